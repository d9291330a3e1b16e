"""The members between their nodes, for buckling, second order and vibration.

A member is not cut up. It gets further unknowns instead: shapes whose curvatures, or strains, are Legendre polynomials.
Those store their energy apart from each other and from the nodes' shapes, so K only gains a diagonal, and the factor
that is already there still serves. The unknowns are the degrees of freedom in global axes, and then these.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
from scipy import sparse

from sheettruss.model.curves import Pieces, inner_shapes, value_at
from sheettruss.model.truss import Flags, Floats, Ints
from sheettruss.stiffness.beams import member_rows, tangent_entries
from sheettruss.stiffness.solution import FreeSystem
from sheettruss.stiffness.structure import Structure

# By which ends are rigid: the first two curvatures from (a₁, a₂); then from the turn of the hinge, and its stiffness.
_FROM_TANGENTS = np.array([[[0, 0], [0, 0]], [[-1.5, 0], [1.5, 0]], [[0, 1.5], [0, 1.5]], [[-1, 1], [3, 3]]])
_FROM_HINGE = np.array([[1, 0], [1, 3], [-1, 3], [0, 0]])
_HINGE_STIFFNESS = np.array([1, 4, 4, 0])


@dataclass(frozen=True, eq=False)
class Field:
    """One kind of movement. Each member has `ways` of it, each given by its two end values and `count` inner shapes."""

    C: sparse.csr_array  # (members × ways × (2 + count), unknowns)
    ways: int
    count: int
    order: int  # 2 for bending, 1 for stretch and twist

    def of(self, x: Floats) -> Floats:
        """(members, ways, 2 + count)."""
        coordinates: Floats = self.C @ x
        return coordinates.reshape(-1, self.ways, 2 + self.count)

    def shapes(self, shares: Floats, derivative: int = 0) -> Floats:
        return inner_shapes(shares, self.count, self.order, derivative)

    def blocks(self, members: Ints, shares: Floats, weights: Floats, derivative: int = 0) -> Floats:
        """For each member, the weighted sum of its shapes' products at the points `shares`, (rows, points)."""
        shapes, blocks = self.shapes(shares, derivative), np.zeros((self._members, 2 + self.count, 2 + self.count))
        np.add.at(blocks, members, (shapes * weights[:, :, None]).transpose(0, 2, 1) @ shapes)
        return blocks

    def even_block(self, derivative: int = 0) -> Floats:
        """For a weight of 1 all along."""
        shares, weights = gauss(self.count + 2)
        return self.shapes(shares, derivative).T * weights @ self.shapes(shares, derivative)

    def matrix(self, blocks: Floats) -> sparse.csr_array:
        rows = np.arange(len(blocks) * self.ways + 1)
        diagonal = sparse.bsr_array((blocks.repeat(self.ways, axis=0), rows[:-1], rows)).tocsr()
        return sparse.csr_array(self.C.T @ (diagonal @ self.C))

    @property
    def _members(self) -> int:
        return int(self.C.shape[0]) // (self.ways * (2 + self.count))


def gauss(count: int) -> tuple[Floats, Floats]:
    """Points and weights on 0 to 1."""
    points, weights = np.polynomial.legendre.leggauss(count)
    return (points + 1) / 2, weights / 2


@dataclass(frozen=True, eq=False)
class Inner:
    structure: Structure
    system: FreeSystem
    bending: Field | None  # None in a chain
    stretch: Field | None
    twist: Field | None
    k: Floats  # of the inner unknowns

    @classmethod
    def of(cls, structure: Structure, bends: int, stretches: int | None = None) -> Self:
        """With that many inner shapes. Stretch and twist are wanted only where mass is."""
        truss, L, planes = structure.truss, structure.bars.lengths, structure.planes
        builder, codes = _Builder(structure), truss.members.is_rigid @ [1, 2]
        bends = bends if np.isfinite(planes.rigidity).any() else 0
        if planes.across.shape[1]:
            k = np.nan_to_num(planes.rigidity / L[:, None] ** 3)[:, :, None] / (2 * np.arange(bends) + 1)
            k[:, :, :2] *= np.column_stack([_HINGE_STIFFNESS[codes], codes == 0])[:, None, :bends]
            builder.add(np.pad(planes.across, ((0, 0), (0, 0), (0, 3))), k, codes)
        if stretches is not None:
            series = 1 / (2 * np.arange(1, stretches + 1) + 1)
            is_bar = np.isnan(truss.members.spring)
            builder.add(
                np.pad(planes.along, ((0, 0), (0, 3)))[:, None],
                np.outer(structure.bars.stiffness * is_bar, series)[:, None],
            )
            if len(truss.turns) == 3:
                k = np.where(truss.members.is_beam, truss.members.shear_modulus * truss.members.torsion / L**3, 0)
                about = np.pad(planes.along * (L * truss.members.is_beam)[:, None], ((0, 0), (3, 0)))
                builder.add(about[:, None], np.outer(k, series)[:, None])
        fields: list[Field | None] = [*[None] * (len(truss.axes) == 1), *builder.fields(), None, None, None]
        return cls(structure, structure.system, fields[0], fields[1], fields[2], builder.k)

    def without(self, slack: Flags) -> Self:
        parts = self.structure.parts
        if not slack.any():
            return self
        return replace(self, system=FreeSystem(parts, parts.k * ~np.pad(slack, (0, len(parts.k) - len(slack)))))

    @cached_property
    def expansion(self) -> sparse.csr_array:
        """From the free unknowns to all."""
        parts = self.structure.parts
        return sparse.csr_array(sparse.block_diag([parts.T[:, parts.free], sparse.eye_array(len(self.k))]))

    def reduced(self, matrix: sparse.csr_array) -> sparse.csr_array:
        return sparse.csr_array(self.expansion.T @ matrix @ self.expansion)

    def forward(self, loads: Floats) -> Floats:
        """L⁻¹, where K = L Lᵀ over the free unknowns."""
        nodal, own = np.split(loads, [len(self.structure.parts.free)])
        return np.concatenate([self.system.factor.forward(nodal), own / np.sqrt(self.k)[:, None]])

    def backward(self, values: Floats) -> Floats:
        nodal, own = np.split(values, [len(self.structure.parts.free)])
        return np.concatenate([self.system.factor.backward(nodal), own / np.sqrt(self.k)[:, None]])

    def resisted(self, x: Floats) -> Floats:
        """K x."""
        (nodal, own), B = np.split(x, [len(self.structure.parts.free)]), self.system.B
        return np.concatenate([B.T @ (self.system.k * (B @ nodal)), self.k[:, None] * own])

    def geometric_blocks(self, pieces: Pieces, axial: Floats) -> Floats:
        """∫ N v′² dx, for the axial forces (powers, pieces)."""
        assert self.bending
        s, weights = gauss(self.bending.count + 2)
        widths = (pieces.stops - pieces.starts)[:, None]
        weights = weights * widths * value_at(axial[:, :, None], s) / pieces.member_lengths[pieces.members, None]
        return self.bending.blocks(pieces.members, pieces.starts[:, None] + s * widths, weights, derivative=1)


class _Builder:
    def __init__(self, structure: Structure) -> None:
        self._structure, self.k = structure, np.zeros(0)
        self._parts: list[tuple[sparse.csr_array, tuple[Floats, tuple[Ints, Ints]], tuple[int, ...], int]] = []

    def add(self, directions: Floats, k: Floats, codes: Ints | None = None) -> None:
        """`directions` is (members, ways, 6), and `k` (members, ways, shapes), with 0 for a shape that is not free."""
        structure, (count, ways, shapes) = self._structure, k.shape
        entries = np.zeros((count, ways, 2 + min(shapes, 2), 2, 6))
        entries[:, :, 0, 0] = entries[:, :, 1, 1] = directions
        members, way, shape = np.nonzero(k > 0)
        rows, columns = (members * ways + way) * (2 + shapes) + 2 + shape, len(self.k) + np.arange(len(members))
        values = np.ones(len(rows))
        if codes is not None and shapes:
            each, plane, which = np.indices((count, ways, 2)).reshape(3, -1)
            tangents = tangent_entries(
                structure.planes, structure.bars.lengths, each, plane, _FROM_TANGENTS[codes[each], which]
            )
            entries[:, :, 2:] = tangents.reshape(count, ways, 2, 2, 6)
            hinges = np.flatnonzero(shape == 0)
            values[hinges], also = _FROM_HINGE[codes[members[hinges]]].T
            values, rows, columns = (
                np.append(values, also),
                np.append(rows, rows[hinges] + 1),
                np.append(columns, columns[hinges]),
            )
        nodal = member_rows(
            structure.truss, np.arange(count).repeat(entries[0, :, :, 0, 0].size), entries.reshape(-1, 2, 6)
        ).tocoo()
        group, place = np.divmod(nodal.row, entries.shape[2])
        size = count * ways * (2 + shapes)
        nodal = sparse.csr_array((nodal.data, (group * (2 + shapes) + place, nodal.col)), shape=(size, nodal.shape[1]))
        self._parts.append((nodal, (values, (rows, columns)), k.shape, 1 if codes is None else 2))
        self.k = np.append(self.k, k[k > 0])

    def fields(self) -> list[Field]:
        return [
            Field(
                sparse.hstack([nodal, sparse.csr_array(own, shape=(nodal.shape[0], len(self.k)))], format="csr"),
                shape[1],
                shape[2],
                order,
            )
            for nodal, own, shape, order in self._parts
        ]
