"""The template's drawing, which follows the nodes, members, supports and loads as they are typed.

Formulas on a hidden sheet scale the truss into a window of fixed size, which keeps both axes to one
scale. A row with nothing to draw is parked outside the window.
"""

from collections.abc import Mapping
from typing import Any

import numpy as np

from sheettruss import schema
from sheettruss.drawing.scene import BLUE, GREEN, INK, PURPLE, VERMILION
from sheettruss.drawing.view import ISOMETRIC
from sheettruss.schema import Sheet
from sheettruss.writing.results.summary import WIDTHS
from sheettruss.writing.template import symbols
from sheettruss.writing.template.live import INDEX, PARKED, TRIM, Helper, Typed
from sheettruss.writing.template.symbols import Paper, Points
from sheettruss.writing.xlsx.book import Book
from sheettruss.writing.xlsx.charts import dot, equal_scale_chart
from sheettruss.writing.xlsx.page import Page
from sheettruss.writing.xlsx.terms import IF, MAX, MIN, Block, Term, function, term

NODES, MEMBERS, LABELS = 150, 300, 60
_WINDOW = np.array([1.0, 0.6])
_MARGIN = symbols.ARROW + 0.01

_N = function("N", lambda value: 0 if isinstance(value, str) else value)
_ISNUMBER = function("ISNUMBER", lambda value: not isinstance(value, str))


def write_preview(book: Book, axes: str, sheets: Mapping[Sheet, Typed]) -> None:
    page = Page(book, schema.PREVIEW, WIDTHS)
    page.paragraph(
        f"Redrawn as you type, from the first {NODES} rows of Nodes, {MEMBERS} of Members, {symbols.SUPPORTS} of "
        f"Supports, {symbols.LOADS} of Loads and {symbols.MEMBER_LOADS} of Member Loads. The first {LABELS} nodes are "
        "labelled. Arrows show the direction of each load, in every case, and not its size. "
        "Rows that name several ids, and the Angle of a support, are not drawn."
    )
    helper, nodes, members = Helper(book), sheets[schema.NODES], sheets[schema.MEMBERS]
    names = helper.column(TRIM(nodes.cell("Node", row)) for row in range(NODES))
    paper, points = _on_paper(helper, axes, nodes)
    node_ids = term(names)
    member_ids = term(helper.column(TRIM(members.cell("Member", row)) for row in range(MEMBERS)))
    ends = [helper.rows_of((members.cell(end, row) for row in range(MEMBERS)), node_ids) for end in ("Start", "End")]
    rollers, pins, fixed = symbols.supports(paper, sheets[schema.SUPPORTS], node_ids, points)
    forces, moments = symbols.loads(paper, sheets[schema.LOADS], node_ids, points)
    spread, loaded = symbols.member_loads(paper, sheets[schema.MEMBER_LOADS], member_ids, ends, points)
    strokes = _strokes(helper, ends, points)
    labels = helper.column(IF(x.equals(PARKED), " ", name) for name, x in zip(names[:LABELS], points[0], strict=False))

    series = [
        _line("", strokes, BLUE, 1.25),
        _marks("Pin", pins, _marker("triangle", 13, GREEN)),
        _marks("Roller or spring", rollers, _marker("circle", 11, GREEN)),
        _marks("Fixed", fixed, _marker("square", 12, GREEN)),
        _line("Force", forces, VERMILION, 2.25),
        *([_marks("Moment", moments, _marker("circle", 12, VERMILION))] if moments else []),
        _line("", spread, PURPLE, 1.5),
        _marks("Member load", loaded, _marker("diamond", 8, PURPLE)),
        _marks("", points, dot(INK)),
    ]
    unnamed = [index for index, own in enumerate(series) if not own["name"]]
    # A series for each label, since a series' name is the one live text that every version can show.
    for row, label in enumerate(labels):
        unnamed.append(len(series))
        shown = {"data_labels": {"series_name": True, "position": "above", "font": {"size": 9}}}
        series.append(_marks(f"={label.text}", [along[row : row + 1] for along in points], {"type": "none"}) | shown)
    chart, _ = equal_scale_chart(book, "Preview", np.zeros(2), _WINDOW)
    for own in series:
        chart.add_series(own)
    chart.set_legend({"position": "bottom", "delete_series": unnamed, "font": {"size": 9}})
    page.sheet.insert_chart(page.row + 1, 0, chart, {"description": "Preview of the truss"})


def _on_paper(helper: Helper, axes: str, nodes: Typed) -> tuple[Paper, list[Block]]:
    """The view, and the two coordinates of each node within the window."""
    typed = [[nodes.cell(axis.upper(), row) for row in range(NODES)] for axis in axes]
    is_node = helper.column(IF(_ISNUMBER(x), 1, 0) for x in typed[0])
    coordinates = [helper.column(map(_N, cells)) for cells in typed]
    paper = Paper(helper, axes, _projection(helper, coordinates))
    # A row without a node repeats the first, so that it does not count towards the extent.
    projected = [
        helper.column(IF(flag.equals(1), cell, raw[0]) for flag, cell in zip(is_node, raw, strict=True))
        for raw in paper.projected(coordinates)
    ]
    middles = helper.column((MAX(cells) + MIN(cells)) / 2 for cells in projected)
    room = (_WINDOW - 2 * _MARGIN).tolist()
    extents = [(MAX(cells) - MIN(cells)) / size for cells, size in zip(projected, room, strict=True)]
    scale = helper.column([MAX(*extents, 1e-30)])[0]
    return paper, [
        helper.column(
            IF(flag.equals(1), (cell - middle) / scale, PARKED) for flag, cell in zip(is_node, cells, strict=True)
        )
        for cells, middle in zip(projected, middles, strict=True)
    ]


def _projection(helper: Helper, coordinates: list[Block]) -> list[Any]:
    """Isometric, unless the model lies in the X–Y or the X–Z plane."""
    if len(coordinates) < 3:
        return list(np.eye(2)[:, : len(coordinates)])
    flat_y, flat_z = helper.column(MAX(cells).equals(MIN(cells)) * 1 for cells in coordinates[1:])
    views = (np.eye(3)[[0, 1]], np.eye(3)[[0, 2]], ISOMETRIC.T)
    return [
        helper.column(
            IF(flat_z.equals(1), plan, IF(flat_y.equals(1), elevation, isometric))
            for plan, elevation, isometric in zip(*shares, strict=True)
        )
        for shares in zip(*(view.tolist() for view in views), strict=True)
    ]


def _strokes(helper: Helper, ends: list[Block], points: Points) -> list[Block]:
    ranges = list(map(term, points))
    is_whole = helper.column(
        IF((start * end).equals(0), 0, IF(MIN(INDEX(ranges[0], start), INDEX(ranges[0], end)).equals(PARKED), 0, 1))
        for start, end in zip(*ends, strict=True)
    )
    return [
        helper.column(
            entry
            for row in range(MEMBERS)
            for entry in _stroke(is_whole[row], *(INDEX(along, end[row]) for end in ends))
        )
        for along in ranges
    ]


def _stroke(is_whole: Term, start: Term, end: Term) -> list[Term | None]:
    """Three points and a gap. From the middle, since LibreOffice drops a line that starts where the last ended."""
    return [*(IF(is_whole.equals(1), point, PARKED) for point in ((start + end) / 2, start, end)), None]


def _line(name: str, points: Points, colour: str, width: float) -> dict[str, Any]:
    return _marks(name, points, {"type": "none"}) | {"line": {"color": colour, "width": width}}


def _marks(name: str, points: Points, marker: dict[str, Any]) -> dict[str, Any]:
    x, y = (f"={term(along).text}" for along in points)
    return {"name": name, "categories": x, "values": y, "line": {"none": True}, "marker": marker}


def _marker(shape: str, size: int, colour: str) -> dict[str, Any]:
    return dot(colour) | {"type": shape, "size": size}
