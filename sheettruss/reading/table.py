"""A table of the input: DataFrames in the schema's own columns, whose cells still know their addresses."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Self

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from sheettruss.model.problems import Findings, Place, Severity
from sheettruss.model.provenance import Origin
from sheettruss.model.truss import Flags, Floats, Ints
from sheettruss.reading.files.worksheet import Cells
from sheettruss.reading.ledger import Ledger
from sheettruss.schema import Column, Sheet


@dataclass(frozen=True)
class Heading:
    column: Column
    title: str
    row: int  # on the sheet, as is the position
    position: int
    aside: str = ""  # the unit, as typed
    is_borrowed: bool = False


@dataclass(frozen=True, eq=False)
class Table:
    """`cells` is what was typed, with the sheet's row numbers as its index; `values` is what that means.

    Numbers are in the model's units, with NaN for a blank or for a cell that has been reported as unreadable.
    """

    kind: Sheet
    ledger: Ledger
    headings: Mapping[str, Heading]
    cells: pd.DataFrame
    case: str = ""  # named by the sheet or by the caption
    captions: Mapping[Place, str] = field(default_factory=dict)
    others: Mapping[int, str] = field(default_factory=dict)  # the titles of the columns beside ours, by position
    values: Mapping[str, NDArray[Any]] = field(default_factory=dict)
    moved: Mapping[str, Ints] = field(default_factory=dict)  # each row's position, where a value came from elsewhere
    consulted: set[str] = field(default_factory=set)

    def __len__(self) -> int:
        return len(self.rows)

    def __contains__(self, name: str) -> bool:
        return name in self.headings

    @property
    def sheet(self) -> str:
        return self.ledger.name

    @cached_property
    def rows(self) -> Ints:
        return self.cells.index.to_numpy()

    @cached_property
    def _columns(self) -> dict[str, tuple[Cells, Flags]]:
        cells = self.cells.to_numpy(object).T
        return dict(zip(self.headings, zip(cells, cells != "", strict=True), strict=True))

    def typed(self, name: str) -> Cells:
        return self._columns[name][0] if name in self else np.full(len(self), "", dtype=object)

    def filled(self, *names: str) -> Flags:
        """Whether any of those columns is."""
        filled = np.zeros(len(self), dtype=bool)
        for name in filter(self.__contains__, names):
            filled |= self._columns[name][1]
        return filled

    def get(self, name: str, blank: object = np.nan) -> NDArray[Any]:
        self.consulted.add(name)
        if name in self.values:
            return self.values[name]
        return np.full(len(self), blank, dtype=object if isinstance(blank, str) else None)

    def amounts(self, name: str) -> Floats:
        values = self.get(name)
        return np.where(np.isnan(values), 0.0, values)

    def with_columns(self, columns: Mapping[str, tuple[Heading, Cells] | None]) -> Self:
        """With those columns added, replaced or, for None, dropped."""
        every = {name: (heading, self.typed(name)) for name, heading in self.headings.items()} | dict(columns)
        kept = {name: column for name, column in every.items() if column}
        cells = np.column_stack([cells for _, cells in kept.values()])
        headings = {name: heading for name, (heading, _) in kept.items()}
        return replace(self, headings=headings, cells=pd.DataFrame(cells, self.cells.index, list(kept), object))

    @property
    def positions(self) -> list[int]:
        """Of its own columns and of the others beside them."""
        return sorted({*self.others, *(heading.position for heading in self.headings.values())})

    @property
    def is_guest(self) -> bool:
        """Whether it stands among the columns of Nodes or Members, whose ids it borrows."""
        return self.kind.key in self and self.headings[self.kind.key].is_borrowed

    def only(self, keep: Flags) -> Self:
        return self if keep.all() else replace(self, cells=self.cells[keep])

    def heading_place(self, name: str) -> Place:
        return self.ledger.place(self.headings[name].row, self.headings[name].position)

    def place(self, name: str, row: int | np.integer) -> Place:
        """The cell in that column; or, where the table has no such column, the first of the row."""
        return self.ledger.place(self.rows[row], self.moved[name][row] if name in self.moved else self._position(name))

    def origin(self, rows: Ints | slice = slice(None)) -> Origin:
        return Origin(self.sheet, self._position(self.kind.key), self.rows[rows])

    def _position(self, name: str) -> int:
        return self.headings[name].position if name in self else min(h.position for h in self.headings.values())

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
            rows.nonzero()[0].tolist(),
            lambda row: (self.place(name, row), problem if isinstance(problem, str) else problem(row), fix),
            severity,
        )

    def set_aside(
        self, rows: Flags, names: list[str] | None, reason: str, severity: Severity | None = "Note", fix: str = ""
    ) -> None:
        """Those cells, or with None those rows, are not in the model after all."""
        own = [name for name in names or self.headings if name in self]
        if own and rows.any():
            if names is None and self.is_guest:
                own.remove(self.kind.key)
            for name in [name for name in own if name in self.moved]:
                for position in set(self.moved[name][rows & self.filled(name)].tolist()):
                    self.ledger.set_aside(
                        self.rows[rows & (self.moved[name] == position)], [position], reason, severity, fix
                    )
            positions = sorted({self._position(name) for name in own if name not in self.moved})
            self.ledger.set_aside(self.rows[rows], positions, reason, severity, fix)


Tables = dict[Sheet, list[Table]]
