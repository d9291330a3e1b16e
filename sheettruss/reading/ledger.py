"""What has become of each cell of a sheet."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from sheettruss.model.problems import Place, Severity, place_of
from sheettruss.model.truss import Flags, Ints
from sheettruss.reading.files.appearance import DATES
from sheettruss.reading.files.worksheet import Cells, Worksheet, types_of
from sheettruss.reading.tables.numbers import looks_numeric

OPEN, USED, EXPLAINED = range(3)
Labels = Ints | Sequence[int]
_NUMBER, _CODE, _WORD = range(3)
_PLAIN = re.compile(r"(?P<number>-?\d+(?:[.,]\d+)?)|[^\W\d_]{1,2}[-_.]?\d[\d_.-]*")


class Aside(NamedTuple):
    """Cells that are not in the model. With no severity they are only listed on the Input sheet."""

    rows: Ints  # positions in the arrays of the ledger
    columns: Ints
    reason: str
    severity: Severity | None
    fix: str


class Ledger:
    """The arrays have the shape of the sheet's DataFrame. Methods take rows and columns by the sheet's own numbers."""

    def __init__(self, sheet: Worksheet) -> None:
        self.sheet, self.name, self.cells = sheet, sheet.name, sheet.cells.to_numpy()
        self.rows: Ints = sheet.cells.index.to_numpy()
        self.columns: Ints = sheet.cells.columns.to_numpy()
        types = types_of(self.cells)
        is_text = types == str  # noqa: E721 - element by element
        texts = self.cells[is_text].tolist()
        self.texts: set[str] = set(texts)
        sorts = np.full(self.cells.shape, _NUMBER, dtype=np.int8)
        sorts[is_text] = list(map({text: _sort_of(text) for text in self.texts}.__getitem__, texts))
        for date in [kind for kind in set(types.flat) if issubclass(kind, DATES)]:
            sorts[types == date] = _CODE
        self.filled: Flags = sorts >= 0
        self.is_number: Flags = sorts == _NUMBER  # or an error in place of one
        self.is_word: Flags = sorts == _WORD  # text, and more than a code such as N12
        self.fates = np.where(self.filled, OPEN, EXPLAINED).astype(np.int8)
        self.asides: list[Aside] = []

    def at(self, rows: Labels, columns: Labels) -> tuple[Ints, Ints]:
        """The index of those cells in the arrays."""
        return self.rows.searchsorted(rows)[:, None], self.columns.searchsorted(columns)

    def row(self, row: int, columns: Labels) -> Cells:
        cells: Cells = self.cells[self.at([row], columns)][0]
        return cells

    def place(self, row: int | np.integer, column: int | np.integer) -> Place:
        return place_of(self.name, int(row), int(column))

    def claim(self, rows: Labels, columns: Labels) -> None:
        self.fates[self.at(rows, columns)] = USED

    def explain(self, rows: Labels, columns: Labels) -> None:
        """For cells that need no further word: headings, and those of which a problem has been reported."""
        self.fates[self.at(rows, columns)] = EXPLAINED

    def set_aside(
        self, rows: Labels, columns: Labels, reason: str, severity: Severity | None = "Note", fix: str = ""
    ) -> None:
        """`reason` follows "not used:"."""
        down, across = self.at(rows, columns)
        if self.filled[down, across].any():
            self.fates[down, across] = EXPLAINED
            self.asides.append(Aside(down[:, 0], across, reason, severity, fix))


def _sort_of(text: str) -> int:
    if match := _PLAIN.fullmatch(text):
        return _NUMBER if match["number"] else _CODE
    return -1 if not text else _WORD if text[0].isalpha() or not looks_numeric(text) else _NUMBER
