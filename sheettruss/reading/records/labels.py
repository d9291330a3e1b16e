"""Ids: labels that come back as typed. 3 and "3" are one; "007" and "1.10" are their own."""

import re
import unicodedata
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from itertools import repeat
from typing import TypeVar

import numpy as np

from sheettruss.model.problems import Findings, Place, did_you_mean, quoted
from sheettruss.model.truss import Flags, Ints, Label
from sheettruss.reading.tables.numbers import Unreadable, require_value, text_of
from sheettruss.reading.tables.table import Table

UNKNOWN = -1
_Meaning = TypeVar("_Meaning")
_WHOLE = re.compile(r"0|-?[1-9]\d{0,14}", re.ASCII)


def label_of(cell: object) -> Label:
    text = text_of(cell)
    return int(text) if _WHOLE.fullmatch(text) else unicodedata.normalize("NFC", text)


def case_key(name: Label) -> str:
    """The same for names of one load case that were typed a little differently. `Wind+` and `Wind-` stay apart."""
    return " ".join(unicodedata.normalize("NFKC", str(name)).casefold().split()).rstrip(".")


def read_each(
    table: Table, name: str, read: Callable[[object], _Meaning], blank: _Meaning, findings: Findings
) -> list[_Meaning]:
    """A column of words, reading each distinct one once. A cell that `read` finds Unreadable is reported."""
    cells, meanings, faults = table.cells(name).tolist(), {}, {}
    for cell in set(cells) - {""}:
        try:
            require_value(cell, "a name")
            meanings[cell] = read(cell)
        except Unreadable as fault:
            faults[cell] = fault
    findings.each(
        [row for row, cell in enumerate(cells) if cell in faults] if faults else [],
        lambda row: (
            table.place(name, row),
            f"{name} {faults[cells[row]].cause}.",
            faults[cells[row]].remedy,
        ),
    )
    return list(map(meanings.get, cells, repeat(blank)))


def read_labels(table: Table, name: str, findings: Findings) -> list[Label]:
    """With "" for a blank or unreadable cell."""
    cells = table.cells(name)
    if set(map(type, cells)) <= {float, int} and len(cells) and np.abs(cells).max() < 1e15:
        numbers = cells.astype(float)
        if (numbers == numbers.round()).all():
            whole: list[Label] = numbers.astype(np.int64).tolist()
            return whole
    return read_each(table, name, label_of, "", findings)


def require_filled(table: Table, name: str, findings: Findings, where: Flags | bool = True) -> None:
    table.report(findings, ~table.filled(name) & where, name, f"{name} is blank.", f"Fill in {name}, or clear the row.")


@dataclass(frozen=True, eq=False)
class Register:
    """The ids of a table, and the row of each."""

    sheet: str
    noun: str
    ids: list[Label]
    rows: Mapping[Label, int]

    @classmethod
    def of(cls, table: Table, findings: Findings) -> "Register":
        key = table.schema.key
        require_filled(table, key, findings)
        ids = read_labels(table, key, findings)
        rows = dict(zip(reversed(ids), range(len(ids) - 1, -1, -1), strict=True))
        rows.pop("", None)
        findings.each(
            [row for row, label in enumerate(ids) if rows.get(label, row) != row] if len(rows) < len(ids) else [],
            lambda row: (
                table.place(key, row),
                f"{key} {quoted(ids[row])} is repeated: it is already in {table.place(key, rows[ids[row]]).cell}.",
                f"Give each {key.lower()} a name of its own, or delete one of the rows.",
            ),
        )
        for row in [row for row, label in enumerate(ids) if label == ""] if "" in ids else ():
            ids[row] = f"in row {table.rows[row] + 1}"  # for the messages, of which one has been given already
        return cls(table.sheet, key.lower(), ids, rows)

    def find(self, table: Table, name: str, findings: Findings, subject: Callable[[int], str]) -> Ints:
        """The row here of each id in that column; UNKNOWN for a blank, and for an id that is reported as unknown."""
        labels = read_labels(table, name, findings)
        rows = np.fromiter(map(self.rows.get, labels, repeat(UNKNOWN)), dtype=np.intp, count=len(labels))
        for row in np.flatnonzero((rows == UNKNOWN) & table.filled(name)):
            # A table of floats, saved as text, writes node 3 as 3.0.
            if whole := re.fullmatch(r"(\d+)[.,]0+", str(labels[row])):
                rows[row] = self.rows.get(label_of(whole[1]), UNKNOWN)

        unknown = [row for row in np.flatnonzero(rows == UNKNOWN).tolist() if labels[row] != ""]
        suggested = set(unknown[:20])

        def describe(row: int) -> tuple[Place, str, str]:
            nearest = did_you_mean(labels[row], self.rows) if row in suggested else ""
            return (
                table.place(name, row),
                f"{subject(row)} {self.noun} {quoted(labels[row])}, which is not on {self.sheet}.",
                f"{nearest}Correct it, or add it to {self.sheet}.",
            )

        findings.each(unknown, describe)
        return rows
