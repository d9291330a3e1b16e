"""Drawings as native Excel charts, with their points on a hidden sheet."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from sheettruss.drawing.scene import Lines, Marks, Scene
from sheettruss.model.problems import printable
from sheettruss.model.truss import Floats
from sheettruss.writing.xlsx.book import LINE_HEIGHT, NAVY, RULE, Book
from sheettruss.writing.xlsx.page import Page

MOST_MEMBERS = 2000
TOO_LARGE = f"A model of more than {MOST_MEMBERS:,} members is not drawn here. Solve with --plot FILE."
DATA_SHEET = "Chart data"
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
        self._series: list[Floats] = []

    def add(self, page: Page, scenes: Iterable[Scene]) -> None:
        for scene in scenes:
            chart, height = equal_scale_chart(self._book, scene.title, *scene.window())
            unnamed = []
            for index, layer in enumerate(scene.drawn):
                chart.add_series(self._lines(layer) if isinstance(layer, Lines) else self._marks(layer))
                unnamed += [] if isinstance(layer, Lines) and layer.legend else [index]
            chart.set_legend({"position": "bottom", "delete_series": unnamed, "font": {"size": 9}})
            options = {
                "y_offset": 6,
                "x_offset": 2,
                "object_position": 2,
                "description": printable(scene.title),
            }
            page.sheet.insert_chart(page.row, 0, chart, options)
            rows = (height + 8) // _ROW + 1
            for row in range(page.row, page.row + rows):
                page.sheet.set_row(row, LINE_HEIGHT + 0.01)  # Set, so that LibreOffice does not choose its own.
            page.advance(rows, rows * LINE_HEIGHT)

    def finish(self) -> None:
        if not self._series:
            return
        sheet = self._book.sheet(DATA_SHEET)
        sheet.hide()
        for index, points in enumerate(self._series):
            drawn = np.flatnonzero(~np.isnan(points[:, 0]))
            for row, (x, y) in zip(drawn.tolist(), points[drawn].tolist(), strict=True):
                sheet.write_number(row, 2 * index, x)
                sheet.write_number(row, 2 * index + 1, y)

    def _stored(self, points: Floats) -> dict[str, Any]:
        # Symbols that every drawing repeats are stored once.
        same = (i for i, other in enumerate(self._series) if np.array_equal(points, other, equal_nan=True))
        if (index := next(same, len(self._series))) == len(self._series):
            self._series.append(points)
        return {
            role: [DATA_SHEET, 0, column, len(points) - 1, column]
            for role, column in (("categories", 2 * index), ("values", 2 * index + 1))
        }

    def _lines(self, layer: Lines) -> dict[str, Any]:
        """One series, with a gap wherever a segment does not start where the last one ended."""
        segments = layer.segments
        # LibreOffice drops a line that starts, after a gap, at the same dot of the page.
        jumps = np.append(False, np.abs(segments[1:, 0] - segments[:-1, 1]).max(axis=1) > 3e-4 * np.ptp(segments))
        points = np.concatenate([np.full((len(segments), 1, 2), np.nan), segments], axis=1)
        wanted = np.column_stack([jumps, jumps, np.ones_like(jumps)])
        wanted[0, 1] = True
        line = {
            "color": layer.colour,
            "width": layer.width,
            "dash_type": "dash" if layer.is_dashed else "solid",
        }
        return self._stored(points[wanted]) | {
            "name": layer.legend or " ",
            "line": line,
            "marker": {"type": "none"},
        }

    def _marks(self, layer: Marks) -> dict[str, Any]:
        series = self._stored(layer.points) | {"name": " ", "line": {"none": True}}
        if layer.shape == "dot":
            return series | {"marker": dot(layer.colour)}
        font = {"size": 9, "color": layer.colour}
        custom = [{"value": _literal(label[:40]), "font": font} for label in layer.labels]
        labels = {"value": True, "custom": custom, "position": "center", "font": font}
        return series | {"marker": {"type": "none"}, "data_labels": labels}


def dot(colour: str) -> dict[str, Any]:
    return {"type": "circle", "size": 5, "fill": {"color": colour}, "border": {"color": colour}}


def _literal(text: str) -> str:
    """A zero-width space keeps XlsxWriter from taking `=A1` or `Sheet!A1` for a formula."""
    text = printable(text[:200]).replace("\ufffe", "").replace("\uffff", "").replace("!", "!\u200b")
    return "\u200b" + text if text.startswith("=") else text
