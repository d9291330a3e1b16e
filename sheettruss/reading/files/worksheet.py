"""A sheet as it was saved: cells and their addresses, with no meaning yet."""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from sheettruss.model.limits import MOST_CELLS, MOST_MEMBERS, too_large
from sheettruss.reading.files.appearance import Appearance

# Each is a number, a text, a date, a Fault, or "" for a blank.
Cells = NDArray[Any]
MOST_ROWS = MOST_MEMBERS + 1


@dataclass(frozen=True, eq=False)
class Worksheet:
    """The index and columns of `cells` are the sheet's own, counted from 0, so an address survives every slice."""

    name: str
    cells: pd.DataFrame
    appearance: Appearance
    separator: str = ""  # of a CSV file

    @classmethod
    def of(cls, name: str, read: pd.DataFrame | None, seen: Appearance | None = None, separator: str = "") -> Self:
        """What pandas has `read`, if anything, under what else was `seen`. Empty rows and columns are dropped."""
        seen, stored = seen or Appearance(), np.empty((0, 0), dtype=object) if read is None else read.to_numpy(object)
        places = np.array(list(seen.cells), dtype=np.intp).reshape(-1, 2).T
        rows, columns = (np.union1d(np.arange(size), more) for size, more in zip(stored.shape, places, strict=True))
        require_within_limits(name, len(rows), len(rows) * len(columns))
        cells = np.full((len(rows), len(columns)), "", dtype=object)
        cells[: stored.shape[0], : stored.shape[1]] = stored
        cells[rows.searchsorted(places[0]), columns.searchsorted(places[1])] = np.fromiter(seen.cells.values(), object)
        filled = _tidy(cells.reshape(-1)).reshape(cells.shape)
        down, across = filled.any(axis=1), filled.any(axis=0)
        frame = pd.DataFrame(cells[down][:, across], rows[down], columns[across], dtype=object, copy=False)
        return cls(name, frame, seen, separator)


def types_of(cells: Cells) -> Cells:
    return np.fromiter(map(type, cells.flat), object, cells.size).reshape(cells.shape)


def _tidy(cells: Cells) -> NDArray[np.bool_]:
    """Trims texts, and makes TRUE and FALSE texts, which 1 and 0 cannot equal. Returns which cells are filled."""
    types = types_of(cells)
    cells[types == bool] = [str(cell).upper() for cell in cells[types == bool]]  # noqa: E721 - element by element
    filled = np.ones(len(cells), dtype=bool)
    is_text = types == str  # noqa: E721
    texts = cells[is_text].tolist()
    trimmed = {text: text.strip().strip("\u200b\u2060\ufeff").strip() for text in set(texts)}
    cells[is_text] = np.fromiter(map(trimmed.__getitem__, texts), object, len(texts))
    filled[is_text] = cells[is_text] != ""
    return filled


def require_within_limits(sheet: str, rows: int, cells: int) -> None:
    if rows > MOST_ROWS:
        raise too_large(f"The sheet has {rows:,} rows; the limit is {MOST_MEMBERS:,} and a header.", sheet)
    if cells > MOST_CELLS:
        raise too_large(f"The cells in use spread over {cells:,} places; the limit is {MOST_CELLS:,}.", sheet)
