"""The cells below a header, column by column."""

from sheettruss.model.problems import Place
from sheettruss.reading.files.grid import Grid, tidied
from sheettruss.reading.tables.header import Header
from sheettruss.reading.tables.table import Field
from sheettruss.schema import Column


class Body:
    """The rows below a header."""

    def __init__(self, grid: Grid, header: Header) -> None:
        self.grid, self.header, self.first = grid, header, header.bottom + 1
        self.rows = grid.rows[self.first :]
        self.columns = [tidied(cells) for cells in grid.cells[self.first :].T]

    def heading_place(self, column: int) -> Place:
        rows = range(self.header.top, self.first)
        return self.grid.place(next((r for r in rows if self.grid.cells[r, column] != ""), rows[-1]), column)

    def field(self, column: int, meaning: Column, aside: str = "") -> Field:
        title = self.header.titles[column] or meaning.name
        position = int(self.grid.columns[column])
        return Field(meaning, title, self.heading_place(column), position, self.columns[column], aside)
