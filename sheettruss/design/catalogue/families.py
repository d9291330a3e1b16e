"""The standard sizes of a family, for sizing and for listing."""

import difflib
from functools import cache

from sheettruss.design.catalogue.lookup import nearest_sections, section_named
from sheettruss.design.catalogue.names import Name, key, parsed
from sheettruss.design.catalogue.tables import Row, every_row, table
from sheettruss.model.section import Section

FAMILIES = {
    "IPE": "European I beams",
    "HEA": "European wide flanges, light",
    "HEB": "European wide flanges, normal",
    "HEM": "European wide flanges, heavy",
    "HE": "HEA, HEB and HEM together",
    "UB": "British universal beams",
    "UC": "British universal columns",
    "UPN": "European channels with tapered flanges",
    "UPE": "European channels with parallel flanges",
    "PFC": "British channels with parallel flanges",
    "EA": "Metric equal angles",
    "UA": "Metric unequal angles",
    "CHS": "Metric circular hollow sections",
    "SHS": "Metric square hollow sections",
    "RHS": "Metric rectangular hollow sections",
    "Round": "Metric round bars",
    "Flat": "Metric flat bars",
    "W": "American wide flanges",
    "M": "American miscellaneous beams",
    "S": "American standard beams",
    "HP": "American bearing piles",
    "C": "American standard channels",
    "MC": "American miscellaneous channels",
    "WT": "Tees cut from W",
    "MT": "Tees cut from M",
    "ST": "Tees cut from S",
    "L": "American angles",
    "2L": "American double angles",
    "HSS": "American square and rectangular hollow sections",
    "HSS square": "American square hollow sections",
    "HSS round": "American round hollow sections",
    "Pipe": "American pipe: STD, XS and XXS",
}
_BY_LETTERS = {parsed(name).letters: name for name in FAMILIES}
_ROUNDS = (8, 10, 12, 14, 16, 18, 20, 22, 24, 25, 28, 30, 32, 36, 40, 45, 50, 55, 60, 65, 70, 75, 80)
_FLAT_WIDTHS = (20, 25, 30, 40, 50, 60, 70, 80, 90, 100, 120, 150, 180, 200)
_FLAT_THICKNESSES = (5, 6, 8, 10, 12, 15, 20, 25, 30, 40)


def family(text: str, is_hot: bool = False) -> list[Section] | None:
    """Lightest first. Leading sizes narrow a family, as in `W12` or `UB 457x191`; a whole name is no family."""
    sections = filter(None, (section_named(name, is_hot) for name in names_in(text, is_hot)))
    return sorted(sections, key=lambda section: (section.area, section.name)) or None


def names_in(text: str, is_hot: bool = False) -> list[str]:
    """Those of a family, in the order of its table."""
    letters, leading = key(parsed(text))
    if letters not in _BY_LETTERS:
        return []
    return [
        row["name"]
        for (_, sizes), row in _rows()
        if _belongs(row, _BY_LETTERS[letters], bool(leading))
        and sizes[: len(leading)] == leading
        and len(sizes) > len(leading)
        and row.get("finish") != ("cold" if is_hot else "hot")
    ]


def sections_for(text: str, is_hot: bool = False) -> list[Section]:
    """The section of that name, or else the family; or none."""
    return [one] if (one := section_named(text, is_hot)) else family(text, is_hot) or []


def nearest_names(text: str) -> list[str]:
    """The sections, or else the families, that may have been meant."""
    letters = difflib.get_close_matches(parsed(text).letters, _BY_LETTERS, cutoff=0.6)
    return nearest_sections(text) or [_BY_LETTERS[own] for own in letters]


def is_american(name: str) -> bool:
    """Whether a section's sizes are in inches."""
    return name.endswith(" in") or any(row["name"] == name for _, row in table("american"))


def _belongs(row: Row, name: str, has_size: bool) -> bool:
    if name == "HSS square":
        return row["family"] == "HSS" and row["h"] == row["b"]
    others = {"HE": ("HEA", "HEB", "HEM"), "L": ("EA", "UA") if has_size else ()}
    return row["family"] in (name, *others.get(name, ()))


@cache
def _rows() -> list[tuple[Name, Row]]:
    bars = [f"Round {d}" for d in _ROUNDS]
    bars += [f"Flat {b}x{t}" for b in _FLAT_WIDTHS for t in _FLAT_THICKNESSES if 2 * t <= b]
    return [*every_row(), *((parsed(name), {"name": name, "family": name.split()[0]}) for name in bars)]
