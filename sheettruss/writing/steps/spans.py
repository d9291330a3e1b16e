"""Step 2, for frames and for loads within members: each member's own axes, and what each such load comes to."""

from dataclasses import dataclass

import numpy as np

from sheettruss.model.axes import pointing_up
from sheettruss.model.truss import AXES, LOCAL, PROJECTED
from sheettruss.model.units import Kind
from sheettruss.stiffness.beams import Planes
from sheettruss.stiffness.spans import load_directions
from sheettruss.writing.steps.canvas import Canvas
from sheettruss.writing.steps.data import Data
from sheettruss.writing.xlsx.terms import COS, RADIANS, SIN, SQRT, SUMSQ, Block, Term, weighted


@dataclass(frozen=True, eq=False)
class Resultants:
    """For each span load."""

    moments: Block  # (loads, 4): the integral of the load times ξ⁰ to ξ³
    directions: Block  # (loads, axes)


def write_own_axes(page: Canvas, data: Data, planes: Planes, cosines: Block) -> Block:
    """(members, axes, axes): the rows are x′ and the directions across."""
    truss, x = data.truss, cosines
    in_space = len(truss.axes) == 3
    page.section(
        "The members' own axes",
        "z′ = x′ × up / |x′ × up|        y′ = z′ × x′" if in_space else "y′ = ±(−c₂, c₁)",
        "x′ runs from Start to End, with the direction cosines above. y′ points up; on a column it is +X.",
    )
    table = page.table("Member", truss.members.ids)

    def columns(name: str, entries: object) -> Block:
        return table.columns([f"{name} along {axis}" for axis in truss.axes], entries)

    if not in_space:
        first, second = (AXES.index(axis) for axis in truss.axes)
        signs = np.sign(
            planes.along[:, first] * planes.across[:, 0, second] - planes.along[:, second] * planes.across[:, 0, first]
        )
        rows = [[weighted([-sign], [c[1]]), weighted([sign], [c[0]])] for sign, c in zip(signs, x, strict=True)]
        return np.stack([x, columns("y′", rows)], axis=1)
    normals = [
        [weighted(row, c) for row in np.cross(np.eye(3), up).T]
        for c, up in zip(x, pointing_up(planes.along, truss.settings.vertical), strict=True)
    ]
    z = columns(
        "z′", [[part / SQRT(SUMSQ(*normal)) if isinstance(part, Term) else 0 for part in normal] for normal in normals]
    )
    y = columns("y′", z[:, [1, 2, 0]] * x[:, [2, 0, 1]] - z[:, [2, 0, 1]] * x[:, [1, 2, 0]])
    if "Roll" in data.properties:
        page.below()
        table = page.table("Rolled", truss.members.ids)
        c, s = (np.array([turn(RADIANS(roll)) for roll in data.properties["Roll"]])[:, None] for turn in (COS, SIN))
        z, y = columns("z′", c * z - s * y), columns("y′", c * y + s * z)
    return np.stack([x, y, z], axis=1)


def write_resultants(page: Canvas, data: Data, planes: Planes, lengths: Block, own_axes: Block) -> Resultants:
    truss, loads = data.truss, data.truss.span_loads
    page.section(
        "Point, partial and other loads",
        "ξ = distance / ℓ        Pₙ = ∫ w ξⁿ dx,  or  P ξⁿ for a point load",
        "P₀ is the whole load, and P₁ the share of a simple span's End. The fixed-end forces follow from all four.",
    )
    table, given = page.table("Load", data.span_labels), data.span_loads
    places = table.columns(["ξ at its start", "ξ at its stop"], given[:, :2] / lengths[loads.members, None])
    integrals = [
        [_integral(power, a, b, first, last, length, is_point) * factor for power in range(4)]
        for (a, b), (first, last, factor), length, is_point in zip(
            places, given[:, 2:], lengths[loads.members], loads.is_point, strict=True
        )
    ]
    moments = table.columns([data.heading(f"P{index}", Kind.FORCE) for index in "₀₁₂₃"], integrals)
    own = np.concatenate([planes.along[:, None], planes.across], axis=1)[loads.members]
    components, rows = np.einsum("lda,la->ld", own, load_directions(truss, planes.along)).round(), []
    for index, (member, axis, frame) in enumerate(zip(loads.members, loads.axis, loads.frame, strict=True)):
        is_along = np.array([name == AXES[axis] for name in truss.axes])
        if frame == LOCAL:
            rows.append([weighted(components[index], column) for column in own_axes[member].T])
        else:
            is_shortened = frame == PROJECTED and not loads.is_point[index]
            size = SQRT(SUMSQ(0, *own_axes[member, 0, ~is_along])) if is_shortened else 1
            rows.append([size if is_own else 0 for is_own in is_along])
    return Resultants(moments, table.columns([f"Share along {axis}" for axis in truss.axes], rows))


def _integral(power: int, a: Term, b: Term, first: Term, last: Term, length: Term, is_point: bool) -> Term:
    if is_point:
        return first * a**power if power else first
    rate = (last - first) / (b - a)
    steady, growing = ((b**n - a**n) / n for n in (power + 1, power + 2))
    return length * ((first - rate * a) * steady + rate * growing)
