"""DataFrames, as the sheets that they would be saved as: the header in row 1."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from sheettruss.reading.files.appearance import DATES
from sheettruss.reading.files.worksheet import Worksheet


def worksheet(name: str, table: pd.DataFrame | Mapping[str, object]) -> Worksheet:
    if not isinstance(table, pd.DataFrame):
        table = pd.DataFrame(table.items(), columns=["Setting", "Value"]) if name == "Settings" else pd.DataFrame(table)
    if any(table.index.names):
        table = table.reset_index(drop=set(table.index.names) <= set(table.columns))
    cells = table.astype(object).where(table.notna(), "").to_numpy(copy=True)
    for position, dtype in enumerate(table.dtypes):
        if dtype.kind not in "iuf":
            cells[:, position] = list(map(_plain, cells[:, position]))
    return Worksheet.of(name, pd.DataFrame([list(map(_plain, table.columns)), *cells.tolist()], dtype=object))


def _plain(cell: object) -> object:
    cell = cell.item() if isinstance(cell, np.generic) else cell
    return cell if isinstance(cell, (int, float, str, *DATES)) else str(cell)
