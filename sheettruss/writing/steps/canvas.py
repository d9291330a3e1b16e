"""Laying out a step sheet. Blocks go in reading order and hand back their cells, so no address is ever typed."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
from xlsxwriter.utility import xl_rowcol_to_cell

from sheettruss.writing.xlsx import book as house
from sheettruss.writing.xlsx.book import LINE_HEIGHT, Book, Style, height_for, number_format, page_height, text_width
from sheettruss.writing.xlsx.page import Pagination
from sheettruss.writing.xlsx.terms import Block, Cell, Term, write_formula

WIDTH = 13  # of every column
TEXT_COLUMNS = 9
RULED: Style = {"border": 1, "border_color": house.RULE, "valign": "vcenter"}
INPUT: Style = {"bg_color": "#FFF9DB", "font_color": "#0033CC", "num_format": "General"}
WORDS: Style = {"align": "center", "num_format": "General"}
_PROSE: Style = house.WRAPPED | {"valign": "vcenter"}
_EQUATION: Style = {"font_name": "Cambria", "font_size": 12, "italic": True, "indent": 2, "valign": "vcenter"}


def like(*blocks: Block) -> Style:
    """The number format of those blocks, in which the round-off of a sum of their entries shows as zero."""
    return _number_style(cell.value for block in blocks for cell in block.flat)


def _number_style(values: Iterable[object]) -> Style:
    numbers = number_format(np.array([value for value in values if not isinstance(value, str)], dtype=float))
    return {"num_format": numbers if "E" not in numbers else f"{numbers};-{numbers};0"}


class Canvas:
    def __init__(self, book: Book, name: str, title: str = "") -> None:
        self.book, self.name, self.sheet = book, name, book.sheet(name, gridlines=False)
        self.inputs: list[Block] = []
        self._top, self._bottom, self._column, self._widest = 0, 0, 0, TEXT_COLUMNS
        self._heights: dict[int, float] = {}
        self._sections: list[int] = []
        if title:
            self.text(title, house.TITLE, 28)

    def section(self, heading: str, equation: str, sentence: str) -> None:
        self.below()
        self._sections.append(self._top)
        self.text(heading, house.HEADING, 19)
        if equation:
            self._with_subscripts(self.text(equation, _EQUATION, 24), _EQUATION)
        if sentence:
            self._with_subscripts(self.text(sentence), _PROSE)

    def _with_subscripts(self, cell: Cell, style: Style) -> None:
        """Sets K_FF as a book would."""
        if len(parts := re.split(r"_([EF]+)", cell.value)) > 1:
            fonts = [self.book.format(style), self.book.format(style | {"font_script": 2})]
            runs = [item for index, part in enumerate(parts) if part for item in (fonts[index % 2], part)]
            self.sheet.write_rich_string(cell.row, cell.column, *runs, fonts[0])

    def text(self, content: str | Term, style: Style = _PROSE, height: float = 0) -> Cell:
        self._top, self._column = self._bottom, 0
        self.sheet.merge_range(self._top, 0, self._top, TEXT_COLUMNS - 1, "", self.book.format(style))
        cell = self._write(self._top, 0, content, style)
        self._at_least(self._top, height or height_for(cell.value, WIDTH * TEXT_COLUMNS) + 3)
        self._top = self._bottom = self._top + 1
        return cell

    def below(self) -> None:
        """The next block starts a new band, under all before it."""
        self._top = self._bottom = self._bottom + (self._bottom > self._top)
        self._column = 0

    def table(self, corner: str, labels: Sequence[object]) -> "Table":
        """Starts a table beside the last block, or at the margin. Its columns are then added one by one."""
        self._column += self._column > 0
        headings = self._headings([corner], house.HEADER)
        return Table(self, self._place([[str(label)] for label in labels], house.LABEL)[:, 0], headings)

    def matrix(
        self, name: str, rows: Sequence[object], columns: Sequence[object], entries: object, style: Any = None
    ) -> Block:
        return self.table(name, rows).columns(columns, entries, style)

    def choice(self, label: str, value: object) -> Cell:
        """A cell to choose from a drop-down, whose list `offer` gives."""
        self.below()
        self._write(self._top, 0, label, house.HEADER | RULED | WORDS)
        style = RULED | INPUT | {"num_format": "@", "bold": True, "align": "center"}
        self.sheet.merge_range(self._top, 1, self._top, 2, "", self.book.format(style))
        cell = self._write(self._top, 1, str(value), style)
        self._bottom += 1
        self.below()
        return cell

    def offer(self, cell: Cell, names: Block) -> None:
        source = f"={names[0].fixed}:{names[-1].fixed}"
        self.sheet.data_validation(cell.row, cell.column, cell.row, cell.column, {"validate": "list", "source": source})

    def colour_when(self, cells: Block, condition: str, style: Style) -> None:
        """In `condition`, {cell} is each cell, and {down} and {across} its place in the block counted from 1."""
        first, last = cells.flat[0], cells.flat[-1]
        here = xl_rowcol_to_cell(first.row, first.column)
        formula = condition.format(
            cell=here, down=f"ROWS({first.fixed}:{here})", across=f"COLUMNS({first.fixed}:{here})"
        )
        rule = {"type": "formula", "criteria": f"={formula}", "format": self.book.format(style)}
        self.sheet.conditional_format(first.row, first.column, last.row, last.column, rule)

    def finish(self) -> None:
        self.sheet.set_column(0, self._widest, WIDTH)
        is_wide = self._widest > 12
        if is_wide:
            self.sheet.set_landscape()
        for row in range(self._bottom):
            self.sheet.set_row(row, self._heights.setdefault(row, LINE_HEIGHT + 1))
        pages = Pagination(self.sheet, page_height(WIDTH * self._widest, is_wide))
        for first, last in pairwise([0, *self._sections[1:], self._bottom]):
            pages.keep_together(first, sum(self._heights[row] for row in range(first, last)))

    def _headings(self, headings: Sequence[object], style: Style) -> Block:
        style = style | RULED | {"align": "center"}
        return np.array(
            [[self._write(self._top, self._column + i, str(text), style) for i, text in enumerate(headings)]]
        )

    def _place(self, entries: Any, style: Any) -> Block:
        """`entries` are rows of constants and Terms, or one array formula. `style` is one, or one for each entry."""
        top, left = self._top + 1, self._column
        is_whole = isinstance(entries, Term)
        rows = np.atleast_2d(entries.value).tolist() if is_whole else [list(row) for row in entries]
        values = [[entry.value if isinstance(entry, Term) else entry for entry in row] for row in rows]
        base = RULED | _number_style(value for row in values for value in row)
        cells = np.empty((len(rows), len(rows[0])), dtype=object)
        for (down, across), _ in np.ndenumerate(cells):
            if is_whole:
                cells[down, across] = Cell.at(self.name, top + down, left + across, values[down][across])
            else:
                own = style[down][across] if isinstance(style, list) else style
                cells[down, across] = self._write(top + down, left + across, rows[down][across], base | own)
        if is_whole:
            write_formula(self.sheet, cells[0, 0], entries, self.book.format(base | style))
        if style is INPUT:
            self.inputs.append(cells)
        self._column += cells.shape[1]
        self._bottom, self._widest = max(self._bottom, top + len(cells)), max(self._widest, self._column)
        return cells

    def _write(self, row: int, column: int, entry: object, style: Style) -> Cell:
        cell = Cell.at(self.name, row, column, np.asarray(entry.value).item() if isinstance(entry, Term) else entry)
        if isinstance(cell.value, str) and "border" in style and text_width(cell.value) > WIDTH:
            style = style | {"text_wrap": True}
            self._at_least(row, height_for(cell.value, WIDTH - 2))
        if isinstance(entry, Term):
            write_formula(self.sheet, cell, entry, self.book.format(style))
        else:
            self.book.put(self.sheet, row, column, entry, self.book.format(style))
        return cell

    def _at_least(self, row: int, height: float) -> None:
        self._heights[row] = max(self._heights.get(row, 0), height)


@dataclass(eq=False)
class Table:
    canvas: Canvas
    labels: Block
    headings: Block  # of the columns that were added last

    def columns(self, headings: Sequence[object], entries: object, style: Any = None) -> Block:
        self.headings = self.canvas._headings(headings, house.LABEL)
        return self.canvas._place(entries, style or {})

    def column(self, heading: str, entries: Iterable[object] | Term, style: Style | None = None) -> Block:
        """A blank entry, "", is never marked as an input."""
        rows = entries if isinstance(entries, Term) else [[entry] for entry in entries]
        if style is INPUT and isinstance(rows, list) and [""] in rows:
            cells = self.columns([heading], rows, [[{} if row == [""] else INPUT] for row in rows])[:, 0]
            self.canvas.inputs += [cells[index : index + 1, None] for index, row in enumerate(rows) if row != [""]]
            return cells
        return self.columns([heading], rows, style)[:, 0]
