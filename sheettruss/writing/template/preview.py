"""The template's drawing, which follows Nodes and Members as they are typed.

Formulas on a hidden sheet scale the truss into a window of fixed size, which keeps both axes to one
scale. A row with nothing to draw is parked outside the window.
"""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from sheettruss import schema
from sheettruss.drawing.scene import BLUE, INK
from sheettruss.drawing.view import ISOMETRIC
from sheettruss.model.problems import column_letters
from sheettruss.writing.results.summary import WIDTHS
from sheettruss.writing.xlsx.book import Book
from sheettruss.writing.xlsx.charts import dot, equal_scale_chart
from sheettruss.writing.xlsx.page import Page
from sheettruss.writing.xlsx.terms import IF, MAX, MIN, Block, Cell, Term, function, term, write_formula

NODES, MEMBERS, LABELS = 150, 300, 60
_WINDOW = np.array([1.0, 0.6])
_PARKED = -9

_N = function("N", lambda value: 0 if isinstance(value, str) else value)
_ISNUMBER = function("ISNUMBER", lambda value: not isinstance(value, str))
_TRIM = function("TRIM", lambda value: str(value).strip())
_INDEX = function("INDEX", lambda cells, row: cells[int(row) - 1, 0] if row else 0)
_ROW_OF = function("MATCH", lambda name, names, _: [*np.flatnonzero(names == name) + 1, 0][0])
_IFERROR = function("IFERROR", lambda value, _: value)


def write_preview(
    book: Book, axes: str, nodes: Sequence[Mapping[str, object]], members: Sequence[Mapping[str, object]]
) -> None:
    page = Page(book, schema.PREVIEW, WIDTHS)
    page.paragraph(
        f"Redrawn as you type, from the first {NODES} rows of Nodes and {MEMBERS} of Members. "
        f"The first {LABELS} nodes are labelled."
    )
    helper = _Helper(book)
    names = helper.column(_TRIM(_typed(schema.NODES, "Node", nodes, row)) for row in range(NODES))
    points = _on_paper(
        helper, [[_typed(schema.NODES, axis.upper(), nodes, row) for row in range(NODES)] for axis in axes]
    )
    ends = [
        helper.column(
            _IFERROR(_ROW_OF(_TRIM(_typed(schema.MEMBERS, end, members, row)), names, 0), 0) for row in range(MEMBERS)
        )
        for end in ("Start", "End")
    ]
    is_whole = helper.column(
        IF(
            (start * end).equals(0),
            0,
            IF(MIN(_INDEX(points[0], start), _INDEX(points[0], end)).equals(_PARKED), 0, 1),
        )
        for start, end in zip(*ends, strict=True)
    )
    strokes = [
        helper.column(
            entry
            for row in range(MEMBERS)
            for entry in _stroke(is_whole[row], *(_INDEX(along, end[row]) for end in ends))
        )
        for along in points
    ]
    labels = helper.column(IF(x.equals(_PARKED), " ", name) for name, x in zip(names[:LABELS], points[0], strict=False))

    chart, _ = equal_scale_chart(book, "Preview", np.zeros(2), _WINDOW)
    chart.add_series(_series(*strokes) | {"line": {"color": BLUE, "width": 1.5}, "marker": {"type": "none"}})
    chart.add_series(_series(*points) | {"line": {"none": True}, "marker": dot(INK)})
    # A series for each label, since a series' name is the one live text that every version can show.
    for row, label in enumerate(labels):
        shown = {
            "name": f"={label.text}",
            "data_labels": {"series_name": True, "position": "above", "font": {"size": 9}},
        }
        chart.add_series(
            _series(*(along[row : row + 1] for along in points))
            | shown
            | {"line": {"none": True}, "marker": {"type": "none"}}
        )
    chart.set_legend({"none": True})
    page.sheet.insert_chart(page.row + 1, 0, chart, {"description": "Preview of the truss"})


class _Helper:
    def __init__(self, book: Book) -> None:
        self._sheet, self._columns = book.sheet(schema.PREVIEW_DATA), 0
        self._sheet.hide()

    def column(self, entries: Iterable[Term | None]) -> Block:
        cells = []
        for row, entry in enumerate(entries):
            cells.append(
                Cell.at(schema.PREVIEW_DATA, row, self._columns, np.asarray(entry.value).item() if entry else 0)
            )
            if entry:
                write_formula(self._sheet, cells[-1], entry)
        self._columns += 1
        return np.array(cells)


def _typed(sheet: schema.Sheet, name: str, rows: Sequence[Mapping[str, object]], row: int) -> Term:
    """By INDEX into the whole column, which still holds when rows are deleted or moved."""
    letter = column_letters(sheet.columns.index(sheet[name]))
    return Term(
        f"INDEX({sheet.name}!${letter}:${letter},{row + 2})",
        rows[row].get(name, "") if row < len(rows) else "",
    )


def _on_paper(helper: _Helper, typed: list[list[Term]]) -> list[Block]:
    """The two coordinates of each node within the window."""
    is_node = helper.column(IF(_ISNUMBER(x), 1, 0) for x in typed[0])
    coordinates = [helper.column(map(_N, cells)) for cells in typed]
    # A row without a node repeats the first, so that it does not count towards the extent.
    projected = []
    for formulas in _projected(helper, coordinates):
        raw = helper.column(formulas)
        projected.append(
            helper.column(IF(flag.equals(1), cell, raw[0]) for flag, cell in zip(is_node, raw, strict=True))
        )
    middles = helper.column((MAX(cells) + MIN(cells)) / 2 for cells in projected)
    extents = [
        (MAX(cells) - MIN(cells)) / (0.88 * size) for cells, size in zip(projected, _WINDOW.tolist(), strict=True)
    ]
    scale = helper.column([MAX(*extents, 1e-30)])[0]
    return [
        helper.column(
            IF(flag.equals(1), (cell - middle) / scale, _PARKED) for flag, cell in zip(is_node, cells, strict=True)
        )
        for cells, middle in zip(projected, middles, strict=True)
    ]


def _projected(helper: _Helper, coordinates: list[Block]) -> list[Iterable[Term]]:
    if len(coordinates) < 3:
        return [coordinates[0], coordinates[1] if len(coordinates) == 2 else coordinates[0] * 0]
    x, y, z = coordinates
    flat_y, flat_z = helper.column(MAX(cells).equals(MIN(cells)) * 1 for cells in (y, z))
    across, down = ISOMETRIC[1].tolist()
    return [
        [IF((flat_y + flat_z).equals(0), (a + b) * across, a) for a, b in zip(x, y, strict=True)],
        [IF(flat_z.equals(1), b, IF(flat_y.equals(1), c, c + (b - a) * down)) for a, b, c in zip(x, y, z, strict=True)],
    ]


def _stroke(is_whole: Term, start: Term, end: Term) -> list[Term | None]:
    """Three points and a gap. From the middle, since LibreOffice drops a line that starts where the last ended."""
    return [*(IF(is_whole.equals(1), point, _PARKED) for point in ((start + end) / 2, start, end)), None]


def _series(x: Block, y: Block) -> dict[str, Any]:
    return {"categories": f"={term(x).text}", "values": f"={term(y).text}"}
