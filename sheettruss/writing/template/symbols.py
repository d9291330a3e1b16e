"""Supports and loads in the Preview. Each symbol is a pair of columns: its points across and up the window."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from sheettruss.writing.template.live import IFERROR, INDEX, PARKED, TRIM, Helper, Typed
from sheettruss.writing.xlsx.terms import COS, IF, MAX, RADIANS, SIN, SQRT, SUMSQ, Block, Term, function, term, total

SUPPORTS, LOADS, MEMBER_LOADS = 30, 50, 20  # rows
ARROW = 0.065  # of the window's width
_HEAD, _BARB, _BESIDE = 0.75, 0.1, 0.013
_FREE = "||free|0|no|n|false|none|"

Points = Sequence[Block]

_LEFT = function("LEFT", lambda text, count: str(text)[:count])
_LOWER = function("LOWER", str.lower)
_COUNTA = function("COUNTA", lambda *cells: sum(cell != "" for cell in cells))
_OR = function("OR", lambda *conditions: any(conditions))


@dataclass(frozen=True)
class Paper:
    helper: Helper
    axes: str
    projection: Sequence[Sequence[Term | float]]  # across and up, for each axis

    def projected(self, vectors: Sequence[Block]) -> list[Block]:
        """From a column for each axis."""
        if len(self.axes) == 2:
            return list(vectors)
        return [
            self.helper.column(
                total(part * share for part, share in zip(vector, shares, strict=True))
                for vector in zip(*vectors, strict=True)
            )
            for shares in self.projection
        ]

    def places(self, rows: Block, points: Points) -> list[Block]:
        ranges = list(map(term, points))
        return [self.helper.column(IF(row.equals(0), PARKED, INDEX(along, row)) for row in rows) for along in ranges]

    def where(self, conditions: Sequence[Term], points: Points) -> list[Block]:
        """A point that is parked across needs no parking up."""
        pairs = zip(conditions, points[0], strict=True)
        return [self.helper.column(IF(condition, x, PARKED) for condition, x in pairs), points[1]]


def supports(paper: Paper, sheet: Typed, names: Term, nodes: Points) -> list[list[Block]]:
    """Rollers, pins and fixed ends. A roller stands on the side from which it holds, and the others below."""
    column, rows, axes = paper.helper.column, range(SUPPORTS), paper.axes
    at = paper.places(paper.helper.rows_of((sheet.cell("Node", row) for row in rows), names), nodes)
    types = column(_LOWER(_LEFT(TRIM(sheet.cell("Type", row)), 2)) for row in rows)
    held = [column(_holds(sheet, row, f"Fix {a.upper()}", f"K{a}", f"D{a}") for row in rows) for a in axes]
    kinds = column(_kind(sheet, row, types[row], total(own[row] for own in held), len(axes)) for row in rows)
    sides = paper.projected(held)
    reach = column(kinds[row].equals(1) * SQRT(SUMSQ(sides[0][row], sides[1][row])) for row in rows)
    beside = [
        column(
            at[k][row] - IF(reach[row].equals(0), k, sides[k][row] / MAX(reach[row], 1e-9)) * _BESIDE for row in rows
        )
        for k in (0, 1)
    ]
    return [paper.where([own.equals(kind) for own in kinds], beside) for kind in (1, 2, 3)]


def _holds(sheet: Typed, row: int, fix: str, *others: str) -> Term:
    return IF(_is_free(sheet.cell(fix, row)), _COUNTA(*sheet.cells(others, row)).differs_from(0) * 1, 1)


def _kind(sheet: Typed, row: int, word: Term, held: Term, axes: int) -> Term:
    """1 for a roller, 2 for a pin, 3 for a fixed end, and 0 for none."""
    turns = [IF(_is_free(cell), 0, 1) for cell in sheet.cells(("Fix Rx", "Fix Ry", "Fix Rz"), row)]
    whole = MAX(0, *turns) + 2 if turns else 2
    by_axes = IF(held.equals(axes), whole, held.differs_from(0) * 1)
    return IF(
        word.equals("fi"), 3, IF(_OR(word.equals("pi"), word.equals("hi")), whole, IF(word.equals("ro"), 1, by_axes))
    )


def loads(paper: Paper, sheet: Typed, names: Term, nodes: Points) -> list[list[Block]]:
    """Arrows, and the nodes with a moment."""
    column, rows = paper.helper.column, range(LOADS)
    at = paper.places(paper.helper.rows_of((sheet.cell("Node", row) for row in rows), names), nodes)
    size = column(_sum(sheet, row, "Magnitude") for row in rows)
    angle = column(RADIANS(_sum(sheet, row, "Angle")) for row in rows)

    def force(axis: str, row: int) -> Term:
        own, share = _sum(sheet, row, f"F{axis}"), {"x": COS, "y": SIN}.get(axis)
        return own + size[row] * share(angle[row]) if share else own

    arrows = _arrows(paper, at, [column(force(axis, row) for row in rows) for axis in paper.axes])
    moments = [list(map(_number, sheet.cells(("Mx", "My", "Mz"), row))) for row in rows]
    return [arrows, paper.where([SUMSQ(*own).differs_from(0) for own in moments], at) if moments[0] else []]


def member_loads(paper: Paper, sheet: Typed, names: Term, ends: Sequence[Block], nodes: Points) -> list[list[Block]]:
    """Arrows for those along the global axes, and the middles of all that are loaded."""
    column, rows = paper.helper.column, range(MEMBER_LOADS)
    found = paper.helper.rows_of((sheet.cell("Member", row) for row in rows), names)
    start, end = (
        paper.places(column(IF(row.equals(0), 0, INDEX(own, row)) for row in found), nodes) for own in map(term, ends)
    )
    at = [column((first + last) / 2) for first, last in zip(start, end, strict=True)]

    def force(axis: str, row: int) -> Term:
        own = _sum(sheet, row, f"W{axis}", f"W{axis} end", f"P{axis}")
        axes = sheet.cells(["Axes"], row)
        return IF(_LOWER(TRIM(axes[0])).equals("local"), 0, own) if axes else own

    return [_arrows(paper, at, [column(force(axis, row) for row in rows) for axis in paper.axes]), at]


def _arrows(paper: Paper, tails: Points, forces: Sequence[Block]) -> list[Block]:
    """All of one length, so that neither units nor a small load beside a large one matter."""
    column, seen = paper.helper.column, paper.projected(forces)
    scales = column(MAX(SQRT(SUMSQ(*force)), 1e-30) / ARROW for force in zip(*seen, strict=True))
    across, up = (column(along / scales) for along in seen)

    def outline(tail: Term, along: Term, aside: Term) -> list[Term | None]:
        tip, neck = tail + along, tail + along * _HEAD
        return [tail, tip, neck + aside * _BARB, neck - aside * _BARB, tip, None]

    return [
        column(point for arrow in zip(*parts, strict=True) for point in outline(*arrow))
        for parts in ((tails[0], across, up), (tails[1], up, -across))
    ]


def _sum(sheet: Typed, row: int, *columns: str) -> Term:
    return term(total(map(_number, sheet.cells(columns, row))))


def _number(cell: Term) -> Term:
    """Also from a cell such as `-5 kN`."""
    first = str(cell.value).split(" ")[0]
    value = float(first) if re.fullmatch(r"[-+]?\d+\.?\d*(e[-+]?\d+)?", first) else None
    return IFERROR(Term(f'VALUE(LEFT({cell.text},FIND(" ",{cell.text}&" ")-1))', value), 0)


def _is_free(cell: Term) -> Term:
    word = _LOWER(TRIM(cell))
    return Term(f'ISNUMBER(FIND("|"&{word.text}&"|","{_FREE}"))', f"|{word.value}|" in _FREE)
