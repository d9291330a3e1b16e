"""Step 2, for a member that bends: its matrix in its own axes, its transformation, and its fixed-end forces."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from sheettruss.model.truss import AXES
from sheettruss.model.units import Kind
from sheettruss.stiffness.beams import Planes
from sheettruss.writing.steps.canvas import Canvas
from sheettruss.writing.steps.data import Data
from sheettruss.writing.xlsx.terms import Block, Term, total, weighted

# Over (v₁, θ₁, v₂, θ₂), by which ends are rigid. Each entry multiplies EI over ℓ³, ℓ² or ℓ.
_BENDING = {
    (True, True): [[12, 6, -12, 6], [6, 4, -6, 2], [-12, -6, 12, -6], [6, 2, -6, 4]],
    (True, False): [[3, 3, -3, 0], [3, 3, -3, 0], [-3, -3, 3, 0], [0, 0, 0, 0]],
    (False, True): [[3, 0, -3, 3], [0, 0, 0, 0], [-3, 0, 3, -3], [3, 0, -3, 3]],
}
# The shape functions of (v₁, θ₁, v₂, θ₂), as factors on 1, ξ, ξ² and ξ³; those of θ are also multiplied by ℓ.
_SHAPES: dict[tuple[bool, bool], list[list[float]]] = {
    (True, True): [[1, 0, -3, 2], [0, 1, -2, 1], [0, 0, 3, -2], [0, 0, -1, 1]],
    (True, False): [[1, 0, -1.5, 0.5], [0, 1, -1.5, 0.5], [0, 0, 1.5, -0.5], [0, 0, 0, 0]],
    (False, True): [[1, -1.5, 0, 0.5], [0, 0, 0, 0], [0, 1.5, 0, -0.5], [0, -0.5, 0, 0.5]],
}
# What those come to for a uniform load W: W times the first number over the second.
_UNIFORM = {
    (True, True): [(1, 2), (1, 12), (1, 2), (-1, 12)],
    (True, False): [(5, 8), (1, 8), (3, 8), (0, 1)],
    (False, True): [(3, 8), (0, 1), (5, 8), (-1, 8)],
}
# Where each plane's (v₁, θ₁, v₂, θ₂) stand among the member's freedoms, and their signs: a slope along z′ is −θy′.
PLACES = {2: [([1, 2, 4, 5], [1, 1, 1, 1])], 3: [([1, 5, 7, 11], [1, 1, 1, 1]), ([2, 4, 8, 10], [1, -1, 1, -1])]}


@dataclass(frozen=True, eq=False)
class Beam:
    data: Data
    member: int
    length: Term
    own_axes: Block  # (axes, axes)
    planes: Planes
    rigidities: Block

    @property
    def names(self) -> list[str]:
        ways = ["x′", "y′", "rz′"] if len(self.own_axes) == 2 else ["x′", "y′", "z′", "rx′", "ry′", "rz′"]
        truss = self.data.truss
        return [f"{truss.nodes.ids[node]}{way}" for node in truss.members.ends[self.member] for way in ways]

    @property
    def _kind(self) -> tuple[bool, bool]:
        start, end = self.data.truss.members.is_rigid[self.member].tolist()
        return start, end

    def local_matrix(self, axial: Term) -> Block:
        size, axes = len(self.names), len(self.own_axes)
        entries = np.zeros((size, size), dtype=object)
        for first, k in [(0, axial), *([(3, self.rigidities[-1])] if axes == 3 else [])]:
            entries[np.ix_(*[[first, first + size // 2]] * 2)] = [[k, -k], [-k, k]]
        for plane, (places, signs) in enumerate(PLACES[axes]):
            for (i, j), factor in np.ndenumerate(np.outer(signs, signs) * _BENDING[self._kind]):
                entries[places[i], places[j]] = weighted([factor], [self.rigidities[3 * plane + i % 2 + j % 2]])
        return entries

    def transformation(self) -> Block:
        turns = self.own_axes
        if len(turns) == 2:
            normal = np.cross(self.planes.along[self.member], self.planes.across[self.member, 0])
            turns = np.array([[round(normal[AXES.index(self.data.truss.turns)])]], dtype=object)
        entries, first = np.zeros((len(self.names),) * 2, dtype=object), 0
        for block in (self.own_axes, turns) * 2:
            entries[first : first + len(block), first : first + len(block)] = block
            first += len(block)
        return entries[:, self.data.numbers[self.data.truss.members.ends[self.member]].ravel() >= 0]

    def fixed_end_forces(
        self, push: Term | None, uniform: Block | None, others: Sequence[tuple[Block, Block]]
    ) -> list[object]:
        """`push` is k e₀, `uniform` the whole of the uniform load, and `others` each load's P₀ to P₃ and direction."""
        half = len(self.names) // 2
        loads: list[list[Term]] = [[] for _ in self.names]
        if push:
            loads[0], loads[half] = [-push], [push]
        for way, axis in enumerate(self.own_axes):
            places, signs = PLACES[len(axis)][way - 1] if way else ([0, half], [1, 1])
            shapes = _SHAPES[self._kind] if way else [[1, -1, 0, 0], [0, 1, 0, 0]]
            for index, (place, sign) in enumerate(zip(places, signs, strict=True)):
                above, below = _UNIFORM[self._kind][index] if way else (1, 2)
                parts = [weighted([sign * above], [uniform[way]]) / below] if above and uniform is not None else []
                parts += [
                    total(axis * direction) * weighted(np.multiply(sign, shapes[index]), P)
                    for P, direction in others
                    if above
                ]
                loads[place] += [part * self.length if way and index % 2 else part for part in parts]
        return [-total(parts) if parts else 0 for parts in loads]


def write_rigidities(page: Canvas, data: Data, planes: Planes, lengths: Block) -> dict[int, Block]:
    """For each beam: EI/ℓ³, EI/ℓ² and EI/ℓ in each plane, and in space GJ/ℓ."""
    truss, given = data.truss, data.properties
    beams, names = np.flatnonzero(truss.members.is_beam), ["I major", "I minor"] if len(truss.axes) == 3 else ["I"]
    page.section(
        "Bending stiffness",
        "EI/ℓ³        EI/ℓ²        EI/ℓ" + "        GJ/ℓ" * (len(names) == 2),
        "Every bending entry of a member's matrix is one of these times 12, 6, 4 or 2; or, with a hinge, 3.",
    )
    table, columns, L = page.table("Member", [truss.members.ids[beam] for beam in beams]), [], lengths[beams]
    for name in names:
        for power, below, kind in ((3, "ℓ³", Kind.FORCE_PER_LENGTH), (2, "ℓ²", Kind.FORCE), (1, "ℓ", Kind.MOMENT)):
            values = given["E"][beams] * given[name][beams] / (L**power if power > 1 else L)
            columns.append(table.column(data.heading(f"E{name} / {below}", kind), values))
    if len(names) == 2:
        columns.append(table.column(data.heading("GJ / ℓ", Kind.MOMENT), given["G"][beams] * given["J"][beams] / L))
    return dict(zip(beams.tolist(), np.column_stack(columns), strict=True))
