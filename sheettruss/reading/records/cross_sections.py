"""Properties from a shape: round or rectangular, solid or hollow."""

import re
from collections.abc import Mapping
from functools import partial

import numpy as np

from sheettruss.model.problems import Findings
from sheettruss.model.truss import Flags, Floats
from sheettruss.reading.table import Table
from sheettruss.schema import spellings
from sheettruss.schema.spellings import simplified, words_of

DIMENSIONS = ("Diameter", "Thickness", "Width", "Height")
# A catalogue's area differs from the bare shape's by its rounded corners.
SAME_SHAPE = 0.1


def from_shape(table: Table, given: Mapping[str, Floats], findings: Findings) -> dict[str, Floats]:
    """Where the row has a shape that can be trusted. Its Height lies along y."""
    area, inertia = given["A"], given["I"]
    D, t, b, h = (given[name] for name in DIMENSIONS)

    report = partial(table.report, findings)
    is_round, is_flat = ~np.isnan(D), np.isnan(D) & np.isnan(h) & ~np.isnan(b + t)
    h, t = np.where(is_flat, t, h), np.where(is_flat, np.nan, t)
    report(
        is_round & ~np.isnan(np.fmax(b, h)),
        "Diameter",
        "The shape is both round and rectangular.",
        "Keep Diameter, or Width and Height.",
    )
    thin, deep = np.where(is_round, D, np.minimum(b, h)), np.where(is_round, D, np.maximum(b, h))
    report(
        np.isfinite(t) & (2 * t > thin),
        "Thickness",
        "The wall is more than half as thick as the section is wide.",
        "Correct Thickness; for a solid section leave it blank.",
    )
    thin_inside, deep_inside = (np.nan_to_num(side - 2 * t) for side in (thin, deep))
    shape_area = np.where(is_round, np.pi / 4, 1) * (deep * thin - deep_inside * thin_inside)
    shape_inertia = np.where(is_round, np.pi / 64, 1 / 12) * (deep * thin**3 - deep_inside * thin_inside**3)
    shape_area[np.isinf(thin + np.nan_to_num(t, posinf=np.inf))] = np.inf

    is_open, is_hollow, has_more = _signs_of_other_shapes(table, np.isfinite(shape_area))
    is_open &= ~is_round
    lacks_wall = is_hollow & np.isnan(t) & ~is_open & ~has_more
    report(
        (is_open | has_more) & np.isnan(area),
        "Section",
        "This seems to be a shape whose area is not worked out: only bars and tubes, round or rectangular, are.",
        "Give A and I. For a tube, give its outer size and head its wall Thickness.",
    )
    report(
        lacks_wall & np.isnan(area),
        "Section",
        "The name says that this is a tube, but with no Thickness it would be solid.",
        "Give its wall under Thickness; or give A and I.",
    )
    is_other = is_open | lacks_wall | has_more
    disagree = np.isfinite(area + shape_area) & ((np.abs(area / shape_area - 1) > SAME_SHAPE) | is_open)
    report(
        disagree & np.isnan(inertia),
        "A",
        "A does not agree with the dimensions on this row. A was used, and no I was taken from the shape.",
        "Clear whichever is not meant.",
        "Warning",
    )
    is_tall, wall = is_round | (h >= b), np.nan_to_num(t)
    strong = np.where(is_round, np.pi / 64, 1 / 12) * (thin * deep**3 - thin_inside * deep_inside**3)
    # Bredt's formula for a box, and Roark's for a solid rectangle.
    box = 2 * wall * (thin - wall) ** 2 * (deep - wall) ** 2 / (thin + deep - 2 * wall)
    solid = deep * thin**3 * (1 / 3 - 0.21 * thin / deep * (1 - (thin / deep) ** 4 / 12))
    found = {
        "I least": shape_inertia,
        "I": np.where(is_tall, shape_inertia, strong),
        "I major": np.where(is_tall, strong, shape_inertia),
        "J": np.select([is_round, thin_inside > 0], [2 * shape_inertia, box], solid),
        "Fibre y": np.where(is_round, D, h) / 2,
        "Fibre z": np.where(is_round, D, b) / 2,
        "Is round": np.where(np.isnan(shape_area), np.nan, is_round),
    }
    return {"A": np.where(is_other & np.isnan(area), np.inf, shape_area)} | {
        name: np.where(disagree, np.nan, values) for name, values in found.items()
    }


def _signs_of_other_shapes(table: Table, has_shape: Flags) -> tuple[Flags, Flags, Flags]:
    """Rows whose name or type is that of an open section or of a tube, and rows with a dimension that is not read."""
    ledger, others = table.ledger, dict(list(table.others.items())[:50])
    kinds = [
        p
        for p, title in others.items()
        if not {"type", "shape", "kind", "name", "designation"}.isdisjoint(words_of(title))
    ]
    sizes = [
        p
        for p, title in others.items()
        if not spellings.OTHER_DIMENSIONS.isdisjoint([*words_of(title), simplified(title)])
    ]
    names = np.column_stack([table.typed("Section"), ledger.cells[ledger.at(table.rows, kinds)]])
    words = {name: _shape_words(str(name)) for name in set(names[has_shape].flat)}

    def rows_with(shapes: set[str]) -> Flags:
        telling = {name for name, own in words.items() if own & shapes}
        return np.logical_and(has_shape, [not telling.isdisjoint(row) for row in names.tolist()], dtype=bool).astype(
            bool
        )

    is_hollow = rows_with(spellings.HOLLOW_SHAPES)
    has_more = has_shape & ledger.is_number[ledger.at(table.rows, sizes)].any(axis=1)
    return rows_with(spellings.OPEN_SHAPES) & ~is_hollow, is_hollow, has_more


def _shape_words(name: str) -> set[str]:
    """A letter or two, as in W12x26, tells a shape only before its sizes: W1 may be any web member."""
    words = set(re.findall(r"[^\W\d]{3,}", name.casefold()))
    if code := re.match(r"(?i)2?([a-z]{1,2}) ?\d[\d./]* ?([x×]|\d\d)", name):
        words.add(code[1].lower())
    if re.search(r"\d[x×]\d|\d[A-Z]{2}\d", name):
        words |= set(re.findall(r"[a-z]+", name.casefold())) - {"x"}
    words |= {"angle"} if set(name) & set("∠∟") else set()
    return set(map(simplified, words)) | (
        {"tube"} if re.match(r"(?i)[ø⌀d]? ?[\d.,]+ ?[x×] ?\d([.,]\d+)?$", name) and name[0] in "øØ⌀" else set()
    )
