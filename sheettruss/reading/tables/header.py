"""Finding a table's header: below titles, off to one side, in one row or two, with or without a row of units."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from sheettruss import schema
from sheettruss.model.units import Kind, is_bare_scale, parse_unit
from sheettruss.reading.files.grid import Cells, Grid, tidied
from sheettruss.reading.tables.headings import Heading, Meaning, name_and_aside, understand
from sheettruss.reading.tables.numbers import text_of
from sheettruss.schema import Sheet, spellings
from sheettruss.schema.spellings import simplified, words_of

MOST_ROWS_ABOVE = 60


@dataclass(frozen=True, eq=False)
class Header:
    """Rows and columns are positions in the grid."""

    top: int
    bottom: int
    titles: list[str]
    headings: dict[int, Heading]

    def has(self, *names: str, clearly: bool = False, of: str = "") -> bool:
        return any(
            m.column.name in names and not (clearly and m.is_vague) and of in ("", m.sheet)
            for m in (heading.meaning for heading in self.headings.values())
        )

    @property
    def score(self) -> float:
        clear = {heading.meaning.column.name for heading in self.headings.values() if not heading.meaning.is_vague}
        every = {heading.meaning.column.name for heading in self.headings.values()}
        # So that a title such as "Combinations" does not outdo the header below it.
        return len(clear) + 0.9 * len(every - clear) + (sum(map(bool, self.titles)) > 1 if every else 0)


def find_header(grid: Grid, sheet: Sheet) -> Header | None:
    best = max(_candidates(grid, sheet), key=lambda header: header.score, default=None)
    return _with_unit_row(grid, best) if best and best.headings else None


def _candidates(grid: Grid, sheet: Sheet) -> Iterator[Header]:
    """Single rows first, so that two rows are taken together only where that explains more."""
    rows = _top_rows(grid)
    for row, titles in rows.items():
        yield (header := Header(row, row, titles, _headings(titles, sheet)))
        if all(header.has(c.name) for c in sheet.columns if c.required) and len(header.headings) == len(titles) > 1:
            rows = {near: rows[near] for near in rows if near <= row + 1}  # Nothing further down can do better.
            break
    for row, titles in rows.items():
        if row + 1 in rows and sum(map(bool, titles)) and sheet is not schema.COMBINATIONS:
            joined = _joined(titles, rows[row + 1], sheet)
            if len(headings := _headings(joined, sheet)) > 1:
                yield Header(row, row + 1, joined, headings)


@lru_cache(maxsize=2)
def _top_rows(grid: Grid) -> dict[int, list[str]]:
    rows = {}
    for row, cells in enumerate(grid.cells):
        if any(titles := _texts(cells)):
            rows[row] = titles
        if len(rows) == MOST_ROWS_ABOVE:
            break
    # Records of numbers are no headers, and there may be a million.
    worded = {row for row, titles in rows.items() if any(char.isalpha() or char == "#" for char in "".join(titles))}
    return {row: titles for row, titles in rows.items() if {row, row - 1} & worded}


def _texts(cells: Cells) -> list[str]:
    return [text_of(cell) for cell in tidied(cells)]


def _joined(above: list[str], below: list[str], sheet: Sheet) -> list[str]:
    """A heading above stands for the columns to its right as well, whether or not it was merged over them."""
    titles, group = [], ""
    for upper, lower in zip(above, below, strict=True):
        group = upper or (group if lower else "")
        name, aside = name_and_aside(group)
        readings = [f"{name} {lower} [{aside}]" if aside else f"{name} {lower}", lower] if lower else [upper]
        if lower and parse_unit(lower.strip("[]()")):
            readings.append(f"{upper} [{lower.strip('[]()')}]")
        titles.append(next((text for text in readings if understand(text, sheet)), f"{upper} {lower}").strip())
    return titles


def _headings(titles: list[str], sheet: Sheet) -> dict[int, Heading]:
    found = {column: heading for column, title in enumerate(titles) if title and (heading := understand(title, sheet))}
    names = {heading.meaning.column.name for heading in found.values()}
    if "End" in names and "Start" not in names:
        # Beside j, an i is a node and not a second moment of area.
        for column in [column for column in found if simplified(titles[column]) == "i"][:1]:
            found[column] = Heading(Meaning(sheet.name, sheet["Start"], False), "")
    # Beside "Loaded node", a column headed No. only counts the rows.
    for column, title in enumerate(titles if sheet in (schema.SUPPORTS, schema.LOADS) else ()):
        if column not in found and "node" in words_of(title)[1:] and _clear(found).isdisjoint({"Node"}):
            found[column] = Heading(Meaning(sheet.name, sheet["Node"], False), "")
    return {column: heading for column, heading in found.items() if not _gives_way(column, found)}


def _clear(found: dict[int, Heading]) -> set[str]:
    return {_family(heading) for heading in found.values() if not heading.meaning.is_vague}


def _gives_way(column: int, found: dict[int, Heading]) -> bool:
    """Whether a vague heading is better explained as something that is not ours."""
    meaning, names = found[column].meaning, {c: heading.meaning.column.name for c, heading in found.items()}
    if not meaning.is_vague:
        return False
    if meaning.column.name == "Magnitude" and {"Angle", "Direction"} & set(names.values()):
        return any(name == "Magnitude" and (c > column or not found[c].meaning.is_vague) for c, name in names.items())
    if meaning.column.name == "Type" and column == min(found):  # Support, Node, Fix X: it numbers them
        return any(name.startswith("Fix") for name in names.values())
    return _family(found[column]) in _clear(found)


def _family(heading: Heading) -> str:
    column = heading.meaning.column
    return column.name if column.family in ("", "shape") else column.family


def _with_unit_row(grid: Grid, header: Header) -> Header:
    """Takes in the units that stand in a row of their own, under the names or in a group above them."""
    for row in (header.bottom + 1, header.top - 1):
        texts = _texts(grid.cells[row]) if 0 <= row < len(grid.rows) else []
        quantities = [c for c, heading in header.headings.items() if isinstance(heading.meaning.column.holds, Kind)]
        if not texts or not quantities:
            continue
        units = _units_below(texts, header, quantities) if row > header.top else _units_above(texts, header, quantities)
        if units is not None:
            headings = dict(header.headings)
            for column, unit in units.items():
                headings[column] = replace(headings[column], aside=_together(headings[column].aside, unit))
            header = replace(header, bottom=max(row, header.bottom), headings=headings)
    return header


def _together(own: str, other: str) -> str:
    """Units that disagree make a text that is no unit, and is refused as such."""
    if not own or parse_unit(own) == parse_unit(other):
        return other
    return f"{other} {own}" if is_bare_scale(other) else f"{own} or {other}"


def _units_below(texts: list[str], header: Header, quantities: list[int]) -> dict[int, str] | None:
    bare = {column: texts[column].strip("[]() ") for column in header.headings}
    units = {column: bare[column] for column in quantities if bare[column] not in ("", "-", "–")}
    names = [bare[column] for column in header.headings if column not in quantities]
    # Beside an id, "1e3 N" is a value and not a unit.
    has_id = any(simplified(name) not in {"", *spellings.UNIT_HEADINGS} for name in names)
    is_record = any(char.isdigit() for name in names for char in name) or any(
        unit[0] in "+-.0123456789" and ((has_id and not unit.startswith("1/")) or not parse_unit(unit))
        for unit in units.values()
    )
    is_dashes = not units and not any(names) and any(bare.values())
    return units if is_dashes or (not is_record and any(map(parse_unit, units.values()))) else None


def _units_above(texts: list[str], header: Header, quantities: list[int]) -> dict[int, str] | None:
    starts = np.maximum.accumulate([column if text else 0 for column, text in enumerate(texts)])
    units = {}
    for column in quantities:
        # A title starts over the ids; a group starts over a quantity.
        text = texts[starts[column]] if starts[column] in quantities else ""
        aside = name_and_aside(text)[1] or (text if starts[column] == column else "")
        unit, kind = parse_unit(aside), header.headings[column].meaning.column.holds
        if unit and (unit.kind is kind or starts[column] == column):
            units[column] = aside
    return units or None
