"""A sheet as it was saved: cells and their addresses, with no meaning yet."""

import datetime
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from sheettruss.model.limits import MOST_CELLS, MOST_MEMBERS
from sheettruss.model.problems import ModelError, Place, place_of, refusal
from sheettruss.model.truss import Ints

# Each is a number, a text, a date, a Fault, or "" for a blank.
Cells = NDArray[Any]
DATES = (datetime.date, datetime.time, datetime.timedelta)
MOST_ROWS = MOST_MEMBERS + 1


@dataclass(frozen=True)
class Fault:
    """A cell that has no value, and must not pass for a blank."""

    cause: str
    remedy: str

    def __str__(self) -> str:
        return "an error"


def error_cell(code: str) -> Fault:
    return Fault(f"holds the error {code}", "Mend the formula, or type the value.")


UNCALCULATED = Fault(
    "holds a formula that has no stored value and cannot be worked out here",
    "Open the file in Excel or LibreOffice, recalculate and save it; or type the value.",
)


class Merge(NamedTuple):
    """Rows and columns of the sheet, counted from 0, ends included."""

    top: int
    left: int
    bottom: int
    right: int


@dataclass(frozen=True, eq=False)
class Grid:
    """`rows` and `columns` give each cell's place on the sheet, so empty stretches need not be held."""

    name: str
    cells: Cells
    rows: Ints
    columns: Ints
    merges: Sequence[Merge] = ()
    separator: str = ""  # of a CSV file

    @classmethod
    def dense(cls, name: str, rows: Sequence[Sequence[object]], merges: Sequence[Merge] = ()) -> Self:
        """From rows of one length, starting at A1."""
        cells = np.empty((len(rows), len(rows[0]) if rows else 0), dtype=object)
        if cells.size:
            cells[:] = rows
        return cls(name, cells, np.arange(cells.shape[0]), np.arange(cells.shape[1]), merges)

    @classmethod
    def sparse(cls, name: str, values: Mapping[tuple[int, int], object], merges: Sequence[Merge] = ()) -> Self:
        places = np.array(list(values), dtype=np.intp).reshape(-1, 2)
        (rows, down), (columns, across) = (np.unique(index, return_inverse=True) for index in places.T)
        require_within_limits(name, len(rows), len(rows) * len(columns))
        cells = np.full((len(rows), len(columns)), "", dtype=object)
        cells[down, across] = np.fromiter(values.values(), dtype=object, count=len(values))
        return cls(name, cells, rows, columns, merges)

    def place(self, row: int, column: int) -> Place:
        return place_of(self.name, int(self.rows[row]), int(self.columns[column]))

    def span(self, merge: Merge) -> tuple[slice, slice] | None:
        """Where `merge` lies in `cells`; None if its first cell, which holds the value, is not there."""
        top, bottom = np.searchsorted(self.rows, [merge.top, merge.bottom + 1])
        left, right = np.searchsorted(self.columns, [merge.left, merge.right + 1])
        if top >= bottom or left >= right or (self.rows[top], self.columns[left]) != merge[:2]:
            return None
        return slice(top, bottom), slice(left, right)


def tidied(cells: Cells) -> Cells:
    """A copy of a row or column, with texts trimmed and TRUE and FALSE as texts, which 1 and 0 cannot equal."""
    types = set(map(type, cells))
    if bool in types:
        cells = np.array([str(cell).upper() if isinstance(cell, bool) else cell for cell in cells], dtype=object)
    elif str not in types:
        return cells.copy()
    changes = {
        text: trimmed
        for text in set(cells)
        if isinstance(text, str) and (trimmed := text.strip().strip("\u200b\u2060\ufeff").strip()) != text
    }
    return np.fromiter(map(changes.get, cells, cells), dtype=object, count=len(cells))


def require_within_limits(sheet: str, rows: int, cells: int) -> None:
    if rows > MOST_ROWS:
        raise too_large(f"The sheet has {rows:,} rows; the limit is {MOST_MEMBERS:,} and a header.", sheet)
    if cells > MOST_CELLS:
        raise too_large(f"The cells in use spread over {cells:,} places; the limit is {MOST_CELLS:,}.", sheet)


def too_large(problem: str, sheet: str = "") -> ModelError:
    return refusal(problem, "Remove whatever is not part of the model, or split the model.", Place(sheet))
