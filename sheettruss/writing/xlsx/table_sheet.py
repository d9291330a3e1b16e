"""A result table on a sheet of its own: the header in row 1, and nothing else."""

from dataclasses import replace
from math import ceil
from textwrap import wrap

import numpy as np
from xlsxwriter.utility import xl_rowcol_to_cell

from sheettruss.analysis.tables import Column
from sheettruss.writing.xlsx.book import (
    BAD,
    DOUBTFUL,
    GOOD,
    HEADER,
    LINE_HEIGHT,
    RULED_BELOW,
    Book,
    Style,
    Worksheet,
    fitting_scale,
    number_format,
    text_width,
)
from sheettruss.writing.xlsx.bulk import BulkRows

ROWS_PER_SHEET = 1_048_575
BULK_FROM = 10  # rows
PRINT_SCALE, SMALLEST_SCALE = 0.7, 0.55

_TENSION: Style = {"font_color": "#005A8F", "bg_color": "#E1F0F9"}
_COMPRESSION: Style = {"font_color": "#8A3C00", "bg_color": "#FDE6C8", "bold": True}
_BY_SIGN = ("Force", "Stress", "Start force", "End force", "Max force", "Min force")
_BY_WORD = {
    "State": {"Tension": _TENSION, "Compression": _COMPRESSION},
    "Check": {"Pass": GOOD, "Fail": BAD, "checked": DOUBTFUL},
    "Result": {"Pass": GOOD, "Fail": BAD, "checked": DOUBTFUL},
}


def write_table(book: Book, name: str, columns: list[Column]) -> Worksheet:
    styles = column_styles(columns)
    for number, first in enumerate(range(0, max(len(columns[0].values), 1), ROWS_PER_SHEET), 1):
        sheet = book.sheet(name if number == 1 else f"{name} {number}")
        _fill(
            book,
            sheet,
            [replace(c, values=c.values[first : first + ROWS_PER_SHEET]) for c in columns],
            styles,
        )
    return sheet


def column_styles(columns: list[Column]) -> list[Style]:
    def style(column: Column) -> Style:
        if not column.is_numeric:
            return RULED_BELOW | {"align": "left", "indent": 1}
        if column.family == "As given":
            return RULED_BELOW | {"align": "right", "indent": 1}
        fixed = {
            "Utilisation": "0.000",
            "Strain": "0.000E+00",
            "Slenderness": "0.0",
            "Count": "#,##0",
            "Ordinate": "0.0000",
            "Share": "0.0%",
            "Figures": "[<10]0.0000;[<1000000]#,##0.00;0.000E+00",
        }
        return RULED_BELOW | {
            "align": "right",
            "num_format": (
                fixed.get(column.family)
                or number_format(np.concatenate([c.values for c in columns if c.family == column.family]))
            )
            + "_)",
        }

    return list(map(style, columns))


def _fill(book: Book, sheet: Worksheet, columns: list[Column], styles: list[Style]) -> None:
    count = len(columns[0].values)
    by_cell, widths = count if count < BULK_FROM else 1, list(map(_width, columns))
    for index, (column, style) in enumerate(zip(columns, styles, strict=True)):
        sheet.set_column(index, index, widths[index])
        # Indented, to clear the filter's button.
        book.put(
            sheet,
            0,
            index,
            column.heading,
            book.format(HEADER | {"text_wrap": True, "align": style["align"], "indent": 1 + column.is_numeric}),
        )
        format = book.format(style)
        for row, value in enumerate(column.values[:by_cell].tolist(), 1):
            book.put(sheet, row, index, value, format)
        _colour(book, sheet, column.name, (1, index, count, index))
    if by_cell < count:
        book.bulk.append(BulkRows(sheet.index, [column.values[by_cell:] for column in columns]))
    sheet.set_row(0, 7 + LINE_HEIGHT * max(map(_lines, columns, widths)))
    sheet.freeze_panes(1, 1)
    sheet.autofilter(0, 0, count, len(columns) - 1)
    sheet.repeat_rows(0)
    sheet.repeat_columns(0)
    print_small(sheet, sum(widths))


def print_small(sheet: Worksheet, width: float) -> None:
    """In small type but never in tiny: a very wide table runs over several pages."""
    if fitting_scale(width, landscape=False) > 1.1 * PRINT_SCALE:
        sheet.set_print_scale(round(100 * PRINT_SCALE))
    elif fitting_scale(width, landscape=False) < SMALLEST_SCALE:
        sheet.set_landscape()
        sheet.fit_to_pages(ceil(0.75 * SMALLEST_SCALE / fitting_scale(width, landscape=True)), 0)


def _width(column: Column) -> float:
    """A heading may wrap at any space."""
    heading = max(map(text_width, column.heading.split()), default=0) + 4.5
    if column.is_numeric:
        return max(heading, 12.5)
    longest = max(map(str, set(column.values.tolist())), key=len, default="")
    return min(max(heading, text_width(longest[:80]) + 3), 80)


def _lines(column: Column, width: float) -> int:
    return len(wrap(column.heading, int(width) - 3, break_long_words=False))


def _colour(book: Book, sheet: Worksheet, name: str, cells: tuple[int, int, int, int]) -> None:
    first = xl_rowcol_to_cell(*cells[:2])
    rules = {f"{first}>0": _TENSION, f"{first}<0": _COMPRESSION} if name in _BY_SIGN else {}
    rules |= {f'ISNUMBER(SEARCH("{word}",{first}))': style for word, style in _BY_WORD.get(name, {}).items()}
    if name == "Utilisation":
        bar = {
            "bar_color": "#8DB8DE",
            "bar_solid": True,
            "min_type": "num",
            "max_type": "num",
            "max_value": 1,
        }
        sheet.conditional_format(*cells, {"type": "data_bar", "min_value": 0, **bar})
        rules[f"{first}>1"] = {"font_color": BAD["font_color"], "bold": True}
    for formula, style in rules.items():
        sheet.conditional_format(*cells, {"type": "formula", "criteria": f"={formula}", "format": book.format(style)})
