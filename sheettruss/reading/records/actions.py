"""What acts on the truss, as entries that still know their cell and the case that they name."""

from dataclasses import dataclass

import numpy as np

from sheettruss.model.problems import Place
from sheettruss.model.truss import Floats, Ints
from sheettruss.reading.records.register import UNKNOWN
from sheettruss.reading.table import Table


@dataclass(frozen=True, eq=False)
class Action:
    """The cells of one column that are not zero, bound for the array `array` of the Loading."""

    table: Table
    column: str
    array: str
    axis: str
    rows: Ints
    targets: Ints  # nodes or members
    amounts: Floats

    def place(self, entry: int) -> Place:
        return self.table.place(self.column, self.rows[entry])


def action(table: Table, column: str, array: str, axis: str, targets: Ints, amounts: Floats) -> list[Action]:
    """One action, or none if the column holds nothing."""
    rows = ((np.abs(amounts) > 0) & (targets != UNKNOWN)).nonzero()[0]
    return [Action(table, column, array, axis, rows, targets[rows], amounts[rows])] if len(rows) else []
