"""Comparing the worked solution with the solver's."""

from dataclasses import dataclass

import numpy as np

from sheettruss.model.truss import Floats
from sheettruss.model.units import Display
from sheettruss.writing.steps.assembly import colour_answers
from sheettruss.writing.steps.canvas import WORDS, Canvas, Table
from sheettruss.writing.steps.data import Data
from sheettruss.writing.xlsx.book import Style
from sheettruss.writing.xlsx.terms import (
    ABS,
    IF,
    SUM,
    SUMPRODUCT,
    Block,
    Cell,
    chosen,
    term,
)


@dataclass(frozen=True, eq=False)
class Solver:
    """The hidden sheet with the solver's figures, and a copy of the inputs by which to notice a change."""

    page: Canvas
    data: Data
    changes: Cell

    @classmethod
    def on(cls, page: Canvas, data: Data, inputs: list[Block]) -> "Solver":
        counts = []
        for cells in inputs:
            page.below()
            values = [[cell.value for cell in row] for row in cells]
            copy = page.matrix("As solved", range(len(cells)), range(cells.shape[1]), values)
            counts.append(SUMPRODUCT(term(cells).differs_from(term(copy)) * 1))
        page.below()
        changes = page.table("Input", range(len(counts))).column("Changes", counts)
        return cls(page, data, page.table("All", ["Inputs"]).column("Changes", [SUM(changes)])[0])

    def compare(self, table: Table, cells: Block, figures: Floats, scale: Floats, shown: Display, style: Style) -> None:
        """Adds the solver's figures, (rows, cases), to `table`; they agree to a millionth of `scale`, (cases,)."""
        self.page.below()
        names, cases = self.data.truss.solved_names, self.data.cases
        rows = np.vstack([figures[:, cases], 1e-6 * scale[cases]]) * shown.factor
        stored = self.page.table("Solver", [*range(len(figures)), "Tolerance"])
        values = stored.columns([names[case] for case in cases], rows.tolist())
        *picked, tolerance = stored.column(
            "Chosen", [chosen(self.data.case, stored.headings, row[None]) for row in values]
        )
        theirs = table.column(shown.heading("Solver"), picked, style)
        answers = [
            IF(self.changes.equals(0), IF(ABS(cell - their) <= tolerance, "Yes", "No"), "Data changed")
            for cell, their in zip(cells, theirs, strict=True)
        ]
        colour_answers(table.canvas, table.column("Agrees?", answers, WORDS))
