"""The Preview's formulas: what is typed on the other sheets, and the hidden sheet that works on it."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from sheettruss import schema
from sheettruss.model.problems import column_letters
from sheettruss.writing.xlsx.book import Book
from sheettruss.writing.xlsx.terms import Block, Cell, Term, function, write_formula

PARKED = -9  # outside the window, where a row with nothing to draw goes

TRIM = function("TRIM", lambda value: str(value).strip())
INDEX = function("INDEX", lambda cells, row: cells[int(row) - 1, 0] if row else 0)
IFERROR = function("IFERROR", lambda value, otherwise: otherwise if value is None else value)
_MATCH = function("MATCH", lambda name, names, _: [*np.flatnonzero(names == name) + 1, None][0])


@dataclass(frozen=True)
class Typed:
    """A sheet of the template, with the columns that it has there and the rows that it starts with."""

    name: str
    columns: Sequence[str]
    rows: Sequence[Mapping[str, object]]

    @cached_property
    def _letters(self) -> dict[str, str]:
        return {column: column_letters(index) for index, column in enumerate(self.columns)}

    def cell(self, column: str, row: int) -> Term:
        """By INDEX into the whole column, which still holds when rows are deleted or moved."""
        letter, sheet = self._letters[column], f"'{self.name}'" if " " in self.name else self.name
        value = self.rows[row].get(column, "") if row < len(self.rows) else ""
        return Term(f"INDEX({sheet}!${letter}:${letter},{row + 2})", value)

    def cells(self, columns: Iterable[str], row: int) -> list[Term]:
        """Of those columns that it has."""
        return [self.cell(column, row) for column in columns if column in self._letters]


class Helper:
    def __init__(self, book: Book) -> None:
        self._sheet, self._columns = book.sheet(schema.PREVIEW_DATA), 0
        self._sheet.hide()

    def column(self, entries: Iterable[Term | None]) -> Block:
        written, cells = list(entries), []
        for row, entry in enumerate(written):
            value = np.asarray(entry.value).item() if entry else 0
            cells.append(Cell.at(schema.PREVIEW_DATA, row, self._columns, value))
            if entry:
                write_formula(self._sheet, cells[-1], entry)
        self._columns += 1
        return np.array(cells)

    def rows_of(self, ids: Iterable[Term], names: Term) -> Block:
        """Where each is among `names`, or 0."""
        return self.column(IFERROR(_MATCH(TRIM(own), names, 0), 0) for own in ids)
