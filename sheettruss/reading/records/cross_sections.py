"""Area and second moment of area from a shape: round or rectangular, solid or hollow."""

import re
from collections.abc import Callable
from functools import partial

import numpy as np

from sheettruss import schema
from sheettruss.model.problems import Findings
from sheettruss.model.truss import Floats
from sheettruss.reading.tables.table import Table
from sheettruss.schema import spellings
from sheettruss.schema.spellings import simplified

# A catalogue's area differs from the bare shape's by its rounded corners.
SAME_SHAPE = 0.1
_OPEN_SECTION = re.compile(r"(L|UPN|UPE|IPE|IPN|HE ?[ABM]?|UB|UC|PFC|W) ?\d+ ?([xX×]|\d\d)", re.IGNORECASE)


def area_and_inertia(table: Table, given: Callable[[str], Floats], findings: Findings) -> tuple[Floats, Floats]:
    """A and I as given, or else from the shape. I is about the weaker axis."""
    area, inertia = given("A"), given("I")
    if not any(name in table for name in ("Diameter", "Thickness", "Width", "Height")):
        return area, inertia
    D, t, b, h = (given(name) for name in ("Diameter", "Thickness", "Width", "Height"))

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

    is_open = np.array([bool(_OPEN_SECTION.match(str(name))) for name in table.cells("Section")], dtype=bool)
    is_other = is_open & (table.schema is schema.SECTIONS) | any(
        simplified(t) in spellings.OTHER_DIMENSIONS for t in table.unread
    )
    report(
        is_other & np.isnan(area) & np.isfinite(shape_area),
        "A",
        "This seems to be a shape whose area is not worked out: only bars and tubes, round or rectangular, are.",
        "Give A and I. For a round tube, give Diameter and Thickness.",
    )
    disagree = np.isfinite(area + shape_area) & (np.abs(area / shape_area - 1) > SAME_SHAPE)
    report(
        disagree & np.isnan(inertia),
        "A",
        "A does not agree with the dimensions on this row. A was used, and no I was taken from the shape.",
        "Clear whichever is not meant.",
        "Warning",
    )
    return (
        np.where(np.isnan(area), shape_area, area),
        np.where(np.isnan(inertia) & ~disagree, shape_inertia, inertia),
    )
