"""Cutting a table out of its sheet."""

from dataclasses import replace

import numpy as np

from sheettruss import schema
from sheettruss.model.problems import Findings, Place, quoted
from sheettruss.model.truss import Flags
from sheettruss.model.units import Kind
from sheettruss.reading.files.grid import Fault, Grid
from sheettruss.reading.tables.body import Body
from sheettruss.reading.tables.captions import question_captions, units_mentioned
from sheettruss.reading.tables.header import Header
from sheettruss.reading.tables.headings import GUESTS
from sheettruss.reading.tables.numbers import looks_numeric, text_of
from sheettruss.reading.tables.table import Field, Table
from sheettruss.reading.tables.unread import (
    heads_a_count,
    is_row_count,
    is_untitled,
    report_layout,
    report_unread_columns,
)
from sheettruss.schema import Sheet, spellings
from sheettruss.schema.spellings import simplified


def cut_tables(grid: Grid, header: Header, sheet: Sheet, findings: Findings) -> list[Table]:
    """The sheet's own table, then any others whose columns stand on it."""
    body = Body(grid, header)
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
    report_unread_columns(body, others, sheet, findings)
    report_layout(body, sheet, findings)

    question_captions(grid, header, sheet, used, findings)

    unread = tuple(header.titles[column] for column in others)
    tables = [
        Table(sheet, grid.name, body.rows, own, "", grid.separator, units_mentioned(grid, header), unread).only(keep)
    ]
    for guest in GUESTS.get(sheet.name, ()):
        if any(field.filled.any() for field in fields.get(guest.name, {}).values()):
            tables.append(replace(tables[0], schema=guest, rows=body.rows, fields=fields[guest.name]).only(keep))
    return tables


def _named_fields(body: Body, sheet: Sheet, findings: Findings) -> dict[str, dict[str, Field]]:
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


def _holds_factors(body: Body, column: int) -> bool:
    title, cells = body.header.titles[column], body.columns[column]
    if not title or simplified(title) in spellings.REMARKS or (heads_a_count(title) and is_row_count(cells)):
        return False
    return any(isinstance(cell, Fault) or any(map(str.isdigit, text_of(cell)[:3])) for cell in cells)


def _unnamed_index(body: Body, others: list[int]) -> int | None:
    left = [c for c in others if c < min(body.header.headings) and is_untitled(body.header.titles[c])]
    return left[-1] if left else None


def is_total(cell: object) -> bool:
    words = cell.split() if isinstance(cell, str) else []
    return bool(words) and simplified(words[0]) in spellings.TOTALS


def _labelled_as_total(body: Body, others: list[int], key: Field | None) -> Flags:
    """Rows with no id, and the word Total beside the table."""
    totals = np.zeros(len(body.rows), dtype=bool)
    for row in np.flatnonzero(key.cells == "") if key and others else ():
        totals[row] = any(is_total(body.columns[column][row]) for column in others)
    return totals


def _spread_merged_cells(body: Body, keep: Flags, fields: list[Field], findings: Findings) -> None:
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
