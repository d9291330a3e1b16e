"""Drawings as native Excel charts, with their points on a hidden sheet."""

from collections.abc import Iterable
from itertools import product
from typing import Any

import numpy as np

from sheettruss.drawing.scene import Lines, Scene
from sheettruss.model.problems import printable
from sheettruss.model.truss import Floats
from sheettruss.writing.xlsx.book import LINE_HEIGHT, NAVY, RULE, Book, Worksheet
from sheettruss.writing.xlsx.bulk import BulkRows
from sheettruss.writing.xlsx.page import Page
from sheettruss.writing.xlsx.series import DATA_SHEET, points_of, references, series

MOST_MEMBERS = 2000
TOO_LARGE = f"A model of more than {MOST_MEMBERS:,} members is not drawn here. Solve with --plot FILE."
WIDTH = 820  # pixels, as are the margins
_SIDE, _TOP, _BOTTOM = 10, 40, 36
_ROW = 20


def equal_scale_chart(book: Book, title: str, centre: Floats, size: Floats) -> tuple[Any, int]:
    """An empty chart, and its height in pixels. The plot area is fixed to the window's own proportions."""
    plot_width = WIDTH - 2 * _SIDE
    plot_height = plot_width * float(size[1] / size[0])
    height = round(plot_height) + _TOP + _BOTTOM
    chart = book.workbook.add_chart({"type": "scatter", "subtype": "straight"})
    chart.set_size({"width": WIDTH, "height": height})
    chart.set_title({"name": _literal(title), "name_font": {"size": 12, "color": NAVY}, "overlay": True})
    layout = {
        "x": _SIDE / WIDTH,
        "y": _TOP / height,
        "width": plot_width / WIDTH,
        "height": plot_height / height,
    }
    chart.set_plotarea({"layout": layout, "fill": {"none": True}})
    chart.set_chartarea({"border": {"color": RULE}})
    for set_axis, middle, length in zip(
        (chart.set_x_axis, chart.set_y_axis), centre.tolist(), size.tolist(), strict=True
    ):
        set_axis(
            {
                "min": middle - length / 2,
                "max": middle + length / 2,
                "visible": False,
                "major_gridlines": {"visible": False},
            }
        )
    chart.show_blanks_as("gap")
    chart.show_hidden_data()
    return chart, height


class Charts:
    """Collects the points of the charts; `finish` puts them on the last sheet."""

    def __init__(self, book: Book) -> None:
        self._book = book
        self._points: list[Floats] = []
        self._stored: dict[bytes, str] = {}  # Symbols that every drawing repeats are stored once.

    def add(self, page: Page, scenes: Iterable[Scene]) -> None:
        for rows in self.put(page.sheet, page.row, scenes):
            page.advance(rows, rows * LINE_HEIGHT)

    def put(self, sheet: Worksheet, top: int, scenes: Iterable[Scene]) -> list[int]:
        """One under another. Returns how many rows each takes."""
        taken: list[int] = []
        for scene in scenes:
            chart, height = equal_scale_chart(self._book, scene.title, *scene.window())
            layers, stand_in = scene.drawn, [DATA_SHEET, 0, 0, 0, 0]
            chart.add_series({"name": f"series {len(self._book.series)}", "categories": stand_in, "values": stand_in})
            self._book.series.append(
                "".join(series(i, own, self._store(points_of(own))) for i, own in enumerate(layers))
            )
            unnamed = [index for index, own in enumerate(layers) if not (isinstance(own, Lines) and own.legend)]
            chart.set_legend({"position": "bottom", "delete_series": unnamed, "font": {"size": 9}})
            options = {
                "y_offset": 6,
                "x_offset": 2,
                "object_position": 2,
                "description": printable(scene.title),
            }
            sheet.insert_chart(top, 0, chart, options)
            taken.append((height + 8) // _ROW + 1)
            for row in range(top, top := top + taken[-1]):
                sheet.set_row(row, LINE_HEIGHT + 0.01)  # Set, so that LibreOffice does not choose its own.
        return taken

    def finish(self) -> None:
        if self._points:
            sheet = self._book.sheet(DATA_SHEET)
            sheet.hide()
            for row, column in product(range(2), repeat=2):
                sheet.write_number(row, column, 0, self._book.format({"num_format": "0.000"}))
            self._book.bulk.append(BulkRows(sheet.index, list(np.concatenate(self._points).T)))

    def _store(self, points: Floats) -> str:
        if (key := points.tobytes()) not in self._stored:
            self._stored[key] = references(points, first_row=3 + sum(map(len, self._points)))
            self._points.append(points)
        return self._stored[key]


def dot(colour: str) -> dict[str, Any]:
    return {"type": "circle", "size": 5, "fill": {"color": colour}, "border": {"color": colour}}


def _literal(text: str) -> str:
    """A zero-width space keeps XlsxWriter from taking `=A1` or `Sheet!A1` for a formula."""
    text = printable(text[:200]).replace("!", "!\u200b")
    return "\u200b" + text if text.startswith("=") else text
