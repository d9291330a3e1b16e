"""A sheet that reads like a page: headings, paragraphs and small tables, from the top down."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from math import inf

from sheettruss.analysis.tables import Column
from sheettruss.writing.xlsx.book import (
    HEADING,
    LABEL,
    LINE_HEIGHT,
    TITLE,
    WRAPPED,
    Book,
    Style,
    Worksheet,
    height_for,
    page_height,
)
from sheettruss.writing.xlsx.table_sheet import column_styles, print_small


@dataclass
class Pagination:
    """Puts page breaks before the blocks that would otherwise be split."""

    sheet: Worksheet
    page_height: float  # in points of the sheet, before it is shrunk to fit the paper
    breaks: list[int] = field(default_factory=list)
    used: float = 0.0

    def keep_together(self, row: int, height: float) -> None:
        if self.used and self.used + height > self.page_height:
            self.breaks.append(row)
            self.sheet.set_h_pagebreaks(self.breaks)
            self.used = 0.0
        self.used = (self.used + height) % self.page_height


class Page:
    def __init__(self, book: Book, name: str, widths: Sequence[float], is_listing: bool = False) -> None:
        """A listing is printed like a table, and its blocks may be split between pages."""
        self.book, self.sheet, self.row = book, book.sheet(name, gridlines=False), 0
        self._widths = widths
        self._pages = Pagination(self.sheet, inf if is_listing else page_height(sum(widths), landscape=False))
        if is_listing:
            print_small(self.sheet, sum(widths))
        self._kept_from, self._kept_height = 0, 0.0
        for column, width in enumerate(widths):
            self.sheet.set_column(column, column, width)

    def title(self, text: str) -> None:
        self._across(0, text, TITLE | {"text_wrap": True}, 1.6 * height_for(text, sum(self._widths) / 1.6))

    def heading(self, text: str) -> None:
        self.advance(1, LINE_HEIGHT, keep_with_next=True)
        self._across(0, text, HEADING, 19, keep_with_next=True)
        self.sheet.set_row(self.row, 4)
        self.advance(1, 4, keep_with_next=True)

    def paragraph(self, text: str, style: Style | None = None, keep_with_next: bool = False) -> None:
        style = WRAPPED | (style or {})
        scale = style.get("font_size", 11) / 11 * (1.06 if style.get("bold") else 1)
        self._across(0, text, style, scale * height_for(text, sum(self._widths) / scale), keep_with_next)

    def facts(self, facts: Iterable[tuple[str, object]], is_bold: bool = True) -> None:
        for name, value in facts:
            self.book.put(
                self.sheet, self.row, 0, name, self.book.format(WRAPPED | {"bold": is_bold, "indent": int(not is_bold)})
            )
            height = max(height_for(str(value), sum(self._widths[1:])), height_for(name, self._widths[0]))
            self._across(1, value, WRAPPED, height)

    def table(self, columns: list[Column]) -> None:
        count, wrap = len(columns[0].values), {"text_wrap": True}
        heights = [LINE_HEIGHT] * (count + 1)
        for index, (column, style) in enumerate(zip(columns, column_styles(columns), strict=True)):
            cells, width = [column.heading, *column.values.tolist()], self._widths[index] - 2
            body = self.book.format(style | {"valign": "top"} | ({} if column.is_numeric else wrap))
            for offset, cell in enumerate(cells):
                format = body if offset else self.book.format(LABEL | style | wrap)
                self.book.put(self.sheet, self.row + offset, index, cell, format)
                if isinstance(cell, str):
                    heights[offset] = max(heights[offset], height_for(cell, width))
        for offset, height in enumerate([*heights, 6]):
            self.sheet.set_row(self.row + offset, height)
        self.advance(count + 2, sum(heights) + 6)

    def end_print(self) -> None:
        self.sheet.print_area(0, 0, self.row - 1, len(self._widths) - 1)

    def advance(self, rows: int, height: float, keep_with_next: bool = False) -> None:
        self.row += rows
        self._kept_height += height
        if not keep_with_next:
            self._pages.keep_together(self._kept_from, self._kept_height)
            self._kept_from, self._kept_height = self.row, 0.0

    def _across(self, column: int, value: object, style: Style, height: float, keep_with_next: bool = False) -> None:
        format = self.book.format(style)
        if column < len(self._widths) - 1:
            self.sheet.merge_range(self.row, column, self.row, len(self._widths) - 1, "", format)
        self.book.put(self.sheet, self.row, column, value, format)
        self.sheet.set_row(self.row, height)
        self.advance(1, height, keep_with_next)
