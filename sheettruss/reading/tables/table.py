"""A table that has been found on a sheet: named columns of cells that still know their addresses."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Self

import numpy as np

from sheettruss.model.problems import Findings, Place, Severity, place_of
from sheettruss.model.truss import Flags, Floats, Ints, Origin
from sheettruss.model.units import Unit
from sheettruss.reading.files.grid import Cells
from sheettruss.schema import Column, Sheet


@dataclass(frozen=True, eq=False)
class Field:
    """One column of a table."""

    column: Column
    title: str
    header: Place
    position: int  # on the sheet
    cells: Cells
    aside: str = ""  # the unit, as typed

    @cached_property
    def filled(self) -> Flags:
        filled: Flags = self.cells != ""
        return filled


@dataclass(frozen=True, eq=False)
class Table:
    schema: Sheet
    sheet: str
    rows: Ints  # on the sheet
    fields: dict[str, Field]
    case: str = ""  # named by the sheet's own name
    separator: str = ""
    units_mentioned: tuple[Unit, ...] = ()  # in its title, where they are only a hint
    unread: tuple[str, ...] = ()  # the headings of other columns
    numbers: dict[str, Floats] = field(default_factory=dict)  # in the model's units, once the cells are typed

    def __len__(self) -> int:
        return len(self.rows)

    def __contains__(self, name: str) -> bool:
        return name in self.fields

    def cells(self, name: str) -> Cells:
        return self.fields[name].cells if name in self else np.full(len(self), "", dtype=object)

    def filled(self, name: str) -> Flags:
        return self.fields[name].filled if name in self else np.zeros(len(self), dtype=bool)

    def values(self, name: str) -> Floats:
        """NaN where the cell is blank, or has been reported as unreadable."""
        return self.numbers[name] if name in self.numbers else np.full(len(self), np.nan)

    def amounts(self, name: str) -> Floats:
        return np.nan_to_num(self.values(name))

    def place(self, name: str, row: int | np.integer) -> Place:
        """The cell in that column; or, where the table has no such column, the first of the row."""
        column = self.fields.get(name) or next(iter(self.fields.values()))
        return place_of(self.sheet, int(self.rows[row]), column.position)

    def report(
        self,
        findings: Findings,
        rows: Flags,
        name: str,
        problem: str | Callable[[int], str],
        fix: str,
        severity: Severity = "Error",
    ) -> None:
        """One problem at that column's cell in each of `rows`."""
        findings.each(
            np.flatnonzero(rows).tolist(),
            lambda row: (self.place(name, row), problem if isinstance(problem, str) else problem(row), fix),
            severity,
        )

    @property
    def origin(self) -> Origin:
        column = self.fields.get(self.schema.key) or next(iter(self.fields.values()))
        return Origin(self.sheet, column.position, self.rows)

    def only(self, keep: Flags) -> Self:
        if keep.all():
            return self
        fields = {name: replace(column, cells=column.cells[keep]) for name, column in self.fields.items()}
        return replace(self, rows=self.rows[keep], fields=fields)
