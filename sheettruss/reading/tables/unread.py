"""Saying what was left unread beside and above a table, and how its header was understood."""

import numpy as np

from sheettruss.model.problems import Findings, Place, column_letters, did_you_mean, quoted
from sheettruss.model.units import parse_unit
from sheettruss.reading.files.grid import Cells, Fault, tidied
from sheettruss.reading.tables.body import Body
from sheettruss.reading.tables.headings import understand
from sheettruss.reading.tables.numbers import looks_numeric, text_of
from sheettruss.schema import Sheet, spellings
from sheettruss.schema.spellings import simplified

_ACTIONS = ("Supports", "Loads", "Member Loads")


def is_untitled(title: str) -> bool:
    return not title or title.lower().startswith("unnamed:")


def report_unread_columns(body: Body, others: list[int], sheet: Sheet, findings: Findings) -> None:
    for column in others:
        title, cells, place = body.header.titles[column], body.columns[column], body.heading_place(column)
        distinct = [cell for cell in list(dict.fromkeys(cells))[:1000] if cell != ""]
        has_numbers = any(looks_numeric(cell) or isinstance(cell, Fault) for cell in distinct)
        if column < min(body.header.headings) and is_row_count(cells) and (is_untitled(title) or heads_a_count(title)):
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


def _slipped_row(body: Body, column: int) -> int | None:
    """In CSV, a row that reaches past the header with a number, or has a number where the header has a remark."""
    titles = body.header.titles
    if not body.grid.separator or any(titles[column:]):
        return None
    spare = [c for c in range(max(body.header.headings) + 1, column) if simplified(titles[c]) in spellings.REMARKS]
    rows = np.flatnonzero(body.columns[column] != "").tolist()
    return next((row for row in rows if any(looks_numeric(body.columns[c][row]) for c in [*spare, column])), None)


def heads_a_count(title: str) -> bool:
    return simplified(title) in spellings.CATALOGUE_KEY.split()


def is_row_count(cells: Cells) -> bool:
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


def report_layout(body: Body, sheet: Sheet, findings: Findings) -> None:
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
