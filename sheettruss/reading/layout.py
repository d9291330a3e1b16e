"""Cutting a table out of its sheet, and saying what was left on the sheet unread."""

from dataclasses import replace

import numpy as np

from sheettruss import schema, spellings
from sheettruss.model import Flags
from sheettruss.problems import Findings, Place, column_letters, did_you_mean, quoted
from sheettruss.reading.captions import question_captions, units_mentioned
from sheettruss.reading.grid import Cells, Fault, Grid, tidied
from sheettruss.reading.header import Header
from sheettruss.reading.headings import GUESTS, understand
from sheettruss.reading.numbers import looks_numeric, text_of
from sheettruss.reading.table import Field, Table
from sheettruss.schema import Column, Sheet
from sheettruss.spellings import simplified
from sheettruss.units import Kind, parse_unit

_ACTIONS = ("Supports", "Loads", "Member Loads")


def cut_tables(grid: Grid, header: Header, sheet: Sheet, findings: Findings) -> list[Table]:
    """The sheet's own table, then any others whose columns stand on it."""
    body = _Body(grid, header)
    fields = _named_fields(body, sheet, findings)
    others = [c for c, cells in enumerate(body.columns) if c not in header.headings and (cells != "").any()]
    own = fields.setdefault(sheet.name, {})
    if sheet is not schema.MEMBERS and sheet.key not in own and (index := _unnamed_index(body, others)) is not None:
        own[sheet.key] = body.field(index, sheet[sheet.key])
        others.remove(index)
        findings.note(own[sheet.key].header, f"The column without a heading was read as {sheet.key}.")
    for column in [c for c in others if sheet is schema.COMBINATIONS and _holds_factors(body, c)]:
        own[f"Factor {column}"] = body.field(column, schema.FACTOR)
        others.remove(column)

    used = [field for table in fields.values() for field in table.values()]
    keep = np.any([field.cells != "" for field in used], axis=0) & ~_labelled_as_total(body, others, own.get(sheet.key))
    _spread_merged_cells(body, keep, used, findings)
    _report_unread(body, others, sheet, findings)
    _report_layout(body, sheet, findings)

    question_captions(grid, header, sheet, used, findings)

    unread = tuple(header.titles[column] for column in others)
    tables = [
        Table(sheet, grid.name, body.rows, own, "", grid.separator, units_mentioned(grid, header), unread).only(keep)
    ]
    for guest in GUESTS.get(sheet.name, ()):
        if any(field.filled.any() for field in fields.get(guest.name, {}).values()):
            tables.append(replace(tables[0], schema=guest, rows=body.rows, fields=fields[guest.name]).only(keep))
    return tables


class _Body:
    """The rows below a header."""

    def __init__(self, grid: Grid, header: Header) -> None:
        self.grid, self.header, self.first = grid, header, header.bottom + 1
        self.rows = grid.rows[self.first :]
        self.columns = [tidied(cells) for cells in grid.cells[self.first :].T]

    def heading_place(self, column: int) -> Place:
        rows = range(self.header.top, self.first)
        return self.grid.place(next((r for r in rows if self.grid.cells[r, column] != ""), rows[-1]), column)

    def field(self, column: int, meaning: Column, aside: str = "") -> Field:
        title = self.header.titles[column] or meaning.name
        position = int(self.grid.columns[column])
        return Field(meaning, title, self.heading_place(column), position, self.columns[column], aside)


def _named_fields(body: _Body, sheet: Sheet, findings: Findings) -> dict[str, dict[str, Field]]:
    """By the name of the table that they belong to."""
    fields: dict[str, dict[str, Field]] = {}
    for column, heading in body.header.headings.items():
        owner, meaning = heading.meaning.sheet, heading.meaning.column
        if meaning.name == "Angle" and sheet is schema.NODES and body.header.has("Magnitude"):
            owner, meaning = "Loads", schema.LOADS["Angle"]
        if meaning.name == "Case" and sheet is schema.NODES and body.header.has("Fx", "Fy", "Fz", "Magnitude"):
            owner = "Loads"
        field, table = body.field(column, meaning, heading.aside), fields.setdefault(owner, {})
        name = f"Moment {column}" if meaning is schema.MOMENT else meaning.name
        if name in table:
            findings.error(
                field.header,
                f"Two columns mean {name}: {quoted(table[name].title)} in {table[name].header.cell} and "
                f"{quoted(field.title)} here.",
                "Rename or delete one of them. A second table needs a sheet of its own.",
            )
        else:
            table[name] = field
    return fields


def _holds_factors(body: _Body, column: int) -> bool:
    title, cells = body.header.titles[column], body.columns[column]
    if not title or simplified(title) in spellings.REMARKS or (_counts(title) and _is_row_count(cells)):
        return False
    return any(isinstance(cell, Fault) or any(map(str.isdigit, text_of(cell)[:3])) for cell in cells)


def _unnamed_index(body: _Body, others: list[int]) -> int | None:
    left = [c for c in others if c < min(body.header.headings) and _is_untitled(body.header.titles[c])]
    return left[-1] if left else None


def _is_untitled(title: str) -> bool:
    return not title or title.lower().startswith("unnamed:")


def is_total(cell: object) -> bool:
    words = cell.split() if isinstance(cell, str) else []
    return bool(words) and simplified(words[0]) in spellings.TOTALS


def _labelled_as_total(body: _Body, others: list[int], key: Field | None) -> Flags:
    """Rows with no id, and the word Total beside the table."""
    totals = np.zeros(len(body.rows), dtype=bool)
    for row in np.flatnonzero(key.cells == "") if key and others else ():
        totals[row] = any(is_total(body.columns[column][row]) for column in others)
    return totals


def _spread_merged_cells(body: _Body, keep: Flags, fields: list[Field], findings: Findings) -> None:
    """A cell merged down stands for each row; one merged across stands for each direction of a support."""
    by_position = {field.position: field for field in fields}
    for merge in body.grid.merges:
        span, field = body.grid.span(merge), by_position.get(merge.left)
        if not span or not field or span[0].start < body.first:
            continue
        rows = np.arange(span[0].start, span[0].stop) - body.first
        value, place = field.cells[rows[0]], body.grid.place(span[0].start, span[1].start)
        covered = [by_position[p] for p in body.grid.columns[span[1]].tolist() if p in by_position]
        rows = rows[keep[rows]]
        if len(covered) > 1 and not all(other.column.name.startswith("Fix") for other in covered):
            is_ambiguous, covered = looks_numeric(value), [field]
        else:
            is_ambiguous = len(rows) > 1 and field.column.holds is Kind.FORCE
        if is_ambiguous and value not in ("", 0):
            findings.error(
                place,
                f"{quoted(value)} is merged over several cells, and may be meant for each or shared among them.",
                "Unmerge the cells, and type each value.",
            )
        elif len(rows) * len(covered) > 1:
            findings.note(Place(body.grid.name), "A merged cell was read as its value in each cell that it covers.")
        for other in covered:
            other.cells[rows] = value


def _report_unread(body: _Body, others: list[int], sheet: Sheet, findings: Findings) -> None:
    for column in others:
        title, cells, place = body.header.titles[column], body.columns[column], body.heading_place(column)
        distinct = [cell for cell in list(dict.fromkeys(cells))[:1000] if cell != ""]
        has_numbers = any(looks_numeric(cell) or isinstance(cell, Fault) for cell in distinct)
        if column < min(body.header.headings) and _is_row_count(cells) and (_is_untitled(title) or _counts(title)):
            findings.note(place, "This column was taken for a count of the rows, and not read.")
        elif (row := _slipped_row(body, column)) is not None:
            findings.error(
                body.grid.place(body.first + row, column),
                "This row has more values than the header has columns, so they may have slipped sideways.",
                "Look for a decimal comma or a stray separator; or give the column a heading.",
            )
        elif simplified(title) in spellings.UNIT_HEADINGS and any(parse_unit(str(cell)) for cell in distinct):
            findings.error(
                place,
                "Units in a column of their own are not read, and the numbers would be wrong without them.",
                "Put the unit in the heading, such as Fy [kN], or beside each number; then delete this column.",
            )
        elif (simplified(title) in spellings.REMARKS and not (has_numbers and body.grid.separator)) or not (
            has_numbers or title
        ):
            continue
        elif has_numbers or sheet.name in _ACTIONS or any(map(_is_telling, distinct)):
            what = (
                f"The column {quoted(title)}" if title else f"Column {column_letters(int(body.grid.columns[column]))}"
            )
            findings.warn(
                place,
                f"{what} {'is unknown' if title else 'has numbers but no heading'}, and was not read.",
                did_you_mean(title, (known.name for known in sheet.columns), likeness=0.75)
                + "If it matters, head it as the template does; if not, head it Notes.",
            )
        else:
            findings.note(place, f"The column {quoted(title)} holds only text, and was not read.")


def _slipped_row(body: _Body, column: int) -> int | None:
    """In CSV, a row that reaches past the header with a number, or has a number where the header has a remark."""
    titles = body.header.titles
    if not body.grid.separator or any(titles[column:]):
        return None
    spare = [c for c in range(max(body.header.headings) + 1, column) if simplified(titles[c]) in spellings.REMARKS]
    rows = np.flatnonzero(body.columns[column] != "").tolist()
    return next((row for row in rows if any(looks_numeric(body.columns[c][row]) for c in [*spare, column])), None)


def _counts(title: str) -> bool:
    return simplified(title) in spellings.CATALOGUE_KEY.split()


def _is_row_count(cells: Cells) -> bool:
    texts = [text_of(cell) for cell in cells if cell != ""]
    return any(texts == list(map(str, range(first, first + len(texts)))) for first in (0, 1))


def _is_telling(cell: object) -> bool:
    """Whether the cell is a word that could mean a support or a one-way member."""
    words = (
        spellings.FIXED,
        spellings.SUPPORT_TYPES["Roller"],
        spellings.BEHAVIOURS[1],
        spellings.BEHAVIOURS[-1],
    )
    return cell in spellings.TICKS | spellings.CROSSES or any(simplified(str(cell)) in known for known in words)


def _report_layout(body: _Body, sheet: Sheet, findings: Findings) -> None:
    grid, header = body.grid, body.header
    for row in range(header.top):
        cells = tidied(grid.cells[row])
        filled = [column for column in header.headings if cells[column] != ""]
        numbers = [column for column in filled if looks_numeric(cells[column])]
        if (
            sum(understand(text_of(cell), sheet) is not None for cell in cells) > 1
            and row + 1 < header.top
            and any(map(looks_numeric, grid.cells[row + 1]))
        ):
            findings.error(
                grid.place(row, int((cells != "").argmax())),
                f"A second table starts here, above the one in row {grid.rows[header.top] + 1}.",
                "Put all the rows under one header; another kind of table needs a sheet of its own.",
            )
        elif numbers and len(filled) > max(1, len(header.headings) / 2):
            findings.warn(
                grid.place(row, numbers[0]),
                "This row looks like data, but stands above the header and was not read.",
                "If it belongs to the table, move it below the header.",
            )
    renamed = [
        f"{quoted(header.titles[column])} as {name}"
        for column, heading in header.headings.items()
        if not simplified(header.titles[column]).startswith(simplified(name := heading.meaning.column.name))
        or len(name) == 1 < len(header.titles[column].split()[0])
    ]
    if renamed:
        findings.note(Place(grid.name), f"Read {', '.join(renamed)}.")
    if grid.rows[header.bottom]:
        first, last = (int(grid.rows[row]) + 1 for row in (header.top, header.bottom))
        where = f"row {first}" if first == last else f"rows {first} to {last}"
        findings.note(Place(grid.name), f"The header of {sheet.name} was found in {where}.")
