"""Leaving out the rows of a table that are not records: totals, remarks and repeated headers."""

from collections.abc import Container
from dataclasses import replace
from itertools import chain

import numpy as np

from sheettruss import schema
from sheettruss.model.limits import MOST_MEMBERS
from sheettruss.model.problems import Findings, Place, quoted
from sheettruss.reading.files.grid import too_large
from sheettruss.reading.tables.layout import is_total
from sheettruss.reading.tables.numbers import looks_numeric
from sheettruss.reading.tables.table import Field, Table

Tables = dict[str, list[Table]]


def records_only(tables: Tables, findings: Findings) -> Tables:
    # A node may be called Total, or "ridge of roof", so long as a member ends at it.
    members = [_records(table, (), findings) for table in tables.get("Members", [])]
    members = [_numbered(table, findings) for table in members]
    ids = set(chain(*(table.cells(name) for table in members for name in ("Member", "Start", "End"))))
    hosts = {
        "Members": members,
        "Nodes": [_records(table, ids, findings) for table in tables.get("Nodes", [])],
    }
    by_sheet = {table.sheet: table for found in hosts.values() for table in found}
    return {
        name: hosts[name]
        if name in hosts
        else [_as_guest(t, by_sheet[t.sheet]) if t.sheet in by_sheet else _records(t, ids, findings) for t in found]
        for name, found in tables.items()
    }


def _records(table: Table, ids: Container[object], findings: Findings) -> Table:
    key = table.schema.key if table.schema.key in table else "Start"
    keys, filled = table.cells(key), np.sum([field.filled for field in table.fields.values()], axis=0)
    keep = np.ones(len(table), dtype=bool)
    if table.schema is schema.MEMBERS:
        doubtful = ~(table.filled("Start") & table.filled("End")) | (table.cells("End") == table.fields["End"].title)
    else:
        texts = {cell for cell in set(keys) if isinstance(cell, str) and cell not in ids}
        doubtful = np.fromiter(map(texts.__contains__, keys), dtype=bool, count=len(keys)) | (keys == "")
    last_record = int(np.flatnonzero(filled > 1).max(initial=-1))
    for row in np.flatnonzero(doubtful).tolist():
        cells = {name: field.cells[row] for name, field in table.fields.items() if field.filled[row]}
        name, first = next(iter(cells.items()), (key, ""))
        place = table.place(name, row)
        if not cells or (len(cells) > 1 and all(cell == table.fields[n].title for n, cell in cells.items())):
            keep[row] = False
        elif _is_total_row(table, keys[row], list(cells.values())):
            keep[row] = False
            findings.note(place, "This row was taken for a total, and not read.")
        elif len(cells) == 1 and _is_remark(first, row > last_record and _follows_gap(table, row)):
            keep[row] = False
            _report_remark(table, place, first, row < last_record, findings)
    return table.only(keep)


def _is_total_row(table: Table, key: object, cells: list[object]) -> bool:
    if key == "":
        return any(map(is_total, cells))
    # A combination may well be called Total.
    return is_total(key) and table.schema is not schema.COMBINATIONS


def _follows_gap(table: Table, row: int) -> bool:
    return row == 0 or bool(table.rows[row] > table.rows[row - 1] + 1)


def _is_remark(cell: object, stands_apart: bool) -> bool:
    if not isinstance(cell, str) or looks_numeric(cell):
        return False
    is_word = stands_apart and len(cell) > 3 and not any(map(str.isdigit, cell))
    return is_word or len(cell.split()) > 1 or cell.endswith(":") or cell.startswith(("#", "*", "//", "--"))


def _report_remark(table: Table, place: Place, text: object, heads_records: bool, findings: Findings) -> None:
    if heads_records and table.schema in (schema.LOADS, schema.MEMBER_LOADS) and "Case" not in table:
        findings.warn(
            place,
            f"{quoted(text)} was taken for a remark: the loads above and below it act together.",
            "If it names a load case, put it in a column headed Case.",
        )
    else:
        findings.note(place, f"{quoted(text)} was taken for a remark.")


def _numbered(members: Table, findings: Findings) -> Table:
    if len(members) > MOST_MEMBERS:
        raise too_large(f"There are {len(members):,} members; the limit is {MOST_MEMBERS:,}.", members.sheet)
    if "Member" in members:
        return members
    findings.note(Place(members.sheet), "There is no Member column, so the members were numbered from 1.")
    numbers = np.arange(1, len(members) + 1).astype(object)
    key = replace(members.fields["Start"], column=schema.MEMBERS["Member"], title="Member", cells=numbers)
    return replace(members, fields={"Member": key, **members.fields})


def _as_guest(guest: Table, host: Table) -> Table:
    """A table whose columns stand on another's sheet has that one's rows and ids."""
    guest = guest.only(np.isin(guest.rows, host.rows))
    key: Field = replace(host.fields[host.schema.key], column=guest.schema.columns[0])
    return replace(guest, fields={guest.schema.key: key, **guest.fields})
