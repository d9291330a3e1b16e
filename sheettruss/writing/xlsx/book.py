"""A workbook being written: the house style, and the one way in which values reach cells."""

import math
import re
from functools import lru_cache
from io import BytesIO
from typing import Any

import numpy as np
import xlsxwriter

from sheettruss.model.stamp import Stamp
from sheettruss.model.truss import Floats
from sheettruss.writing.xlsx.bulk import BulkRows, completed, writable

Worksheet = Any
Style = dict[str, Any]

NAVY, PALE, RULE, MUTED = "#1F3A5F", "#E8EEF6", "#C5CEDA", "#5F6B7A"
TITLE: Style = {"bold": True, "font_size": 16, "font_color": NAVY, "valign": "vcenter"}
HEADING: Style = {"bold": True, "font_size": 12, "font_color": NAVY, "bottom": 1, "bottom_color": NAVY}
HEADER: Style = {"bold": True, "font_color": "white", "bg_color": NAVY, "valign": "vcenter"}
LABEL: Style = {"bold": True, "font_color": NAVY, "bg_color": PALE, "align": "center", "valign": "vcenter"}
WRAPPED: Style = {"text_wrap": True, "valign": "top", "align": "left"}
RULED_BELOW: Style = {"bottom": 1, "bottom_color": RULE}
GOOD: Style = {"bg_color": "#DDF1E7", "font_color": "#0B5B3F"}
DOUBTFUL: Style = {"bg_color": "#FFF3CD", "font_color": "#664D03"}
BAD: Style = {"bg_color": "#FBE0DA", "font_color": "#9C2A0E"}

LINE_HEIGHT = 15.0  # points


class Book:
    def __init__(self, stamp: Stamp | None = None, title: str = "", footer: str = "") -> None:
        self._buffer = BytesIO()
        self.workbook = xlsxwriter.Workbook(self._buffer, {"in_memory": True})
        self.workbook.set_properties({"title": _xml_safe(title)[:255], "comments": "Written by sheettruss"})
        for name, value in stamp.properties().items() if stamp else ():
            self.workbook.set_custom_property(name, value, "text")
        self.bulk: list[BulkRows] = []
        self.series: list[str] = []  # the XML of each chart's series
        # XlsxWriter takes &G for a picture even in &&G, so bold is switched on and off in between.
        self._footer = re.sub(r"&(?=[G[])", "&&B&B", _xml_safe(footer)[:80].replace("&", "&&"))[:220].rstrip("&")
        self._formats: dict[frozenset[tuple[str, Any]], Any] = {}

    def format(self, style: Style) -> Any:
        if (key := frozenset(style.items())) not in self._formats:
            self._formats[key] = self.workbook.add_format(style)
        return self._formats[key]

    def sheet(self, name: str, landscape: bool = False, gridlines: bool = True) -> Worksheet:
        """A new sheet, set up to print one page wide."""
        sheet = self.workbook.add_worksheet(name)
        sheet.set_paper(9)
        sheet.fit_to_pages(1, 0)
        sheet.set_margins(0.6, 0.6, 0.8, 0.7)
        sheet.set_header("&L&B&A")
        sheet.set_footer(f"&L&9 {self._footer}&R&9 Page &P of &N")
        sheet.hide_gridlines(1 if gridlines else 2)
        sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
        if landscape:
            sheet.set_landscape()
        return sheet

    def put(self, sheet: Worksheet, row: int, column: int, value: object, format: Any = None) -> None:
        """Text stays text, whatever it looks like. NaN, None and "" are blank."""
        if isinstance(value, str) and value:
            text = writable(value)
            if text.startswith("<r>") and text.endswith("</r>"):
                # XlsxWriter would take this for ready-made XML.
                plain = self.format({})
                sheet.write_rich_string(row, column, plain, text[:1], plain, text[1:], format or plain)
            else:
                sheet.write_string(row, column, text, format)
        elif isinstance(value, int | float | np.number) and math.isfinite(value):
            sheet.write_number(row, column, value, format)
        else:
            sheet.write_blank(row, column, None, format)

    def to_bytes(self) -> bytes:
        self.workbook.close()
        return completed(self._buffer.getvalue(), self.bulk, self.series) if self.bulk else self._buffer.getvalue()


def _xml_safe(text: str) -> str:
    return re.sub("[\x00-\x1f\ufffe\uffff]", " ", writable(text))


def number_format(values: Floats) -> str:
    """Five figures for the largest of `values`, and the same decimals for the rest."""
    largest = float(np.abs(values[np.isfinite(values)]).max(initial=0.0))
    if largest and not 1e-3 <= largest < 1e8:
        return "0.000E+00"
    decimals = max(0, 4 - math.floor(math.log10(largest))) if largest else 0
    return "#,##0" + ("." + "0" * decimals if decimals else "")


def text_width(text: str) -> float:
    """In widths of a digit."""
    return (
        len(text) + 0.35 * sum(map(str.isupper, text)) + sum(char in "mwMW" or char > "\u2e7f" for char in text) * 0.6
    )


@lru_cache(maxsize=4096)
def height_for(text: str, width: float) -> float:
    """Of a row in which `text` wraps at `width`; Excel does not fit merged cells by itself."""
    lines = sum(math.ceil(max(text_width(line), 1) * 0.98 / width) for line in text.split("\n"))
    return min(LINE_HEIGHT * lines + 2, 409)


def fitting_scale(width: float, landscape: bool) -> float:
    """At which a sheet `width` digits wide just fits across an A4 page."""
    return (755 if landscape else 509) / (5.25 * width)


def page_height(width: float, landscape: bool) -> float:
    """How many points of that sheet then fit down a page, whether A4 or Letter."""
    return (480 if landscape else 725) / min(1.0, fitting_scale(width, landscape))
