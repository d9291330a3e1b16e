"""Every beam at once. Like a bar's elongation, each way in which it can bend or twist is a row of B with its own k.

In each plane, a₁ and a₂ are L times the angles between the chord and the tangents at the ends. The energy is then
½ (3EI/L³)(a₁ + a₂)² + ½ (EI/L³)(a₁ − a₂)²; or with a hinge at the other end, ½ (3EI/L³) a².
"""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from sheettruss.model.angles import cos_and_sin
from sheettruss.model.axes import in_space, local_axes
from sheettruss.model.truss import AXES, FREEDOMS, Floats, Ints, Truss
from sheettruss.stiffness.dofs import Numbering
from sheettruss.stiffness.elements import Bars

# For members that are rigid at (start, end): the factors on a₁ and a₂, and on EI/L³.
_BENDING = (((True, True), 1, 1, 3), ((True, True), 1, -1, 1), ((True, False), 1, 0, 3), ((False, True), 0, 1, 3))


@dataclass(frozen=True, eq=False)
class Planes:
    """The planes in which members bend: none in a chain, one in a plane model, and in space x–y and x–z."""

    along: Floats  # (members, 3)
    across: Floats  # (members, planes, 3)
    major_share: Floats  # (members, planes): 1 where I major resists, 0 where I minor does
    inertia: Floats  # (members, planes)
    rigidity: Floats  # (members, planes): EI


def planes_of(truss: Truss, bars: Bars) -> Planes:
    members, x = truss.members, in_space(bars.cosines, truss.axes)
    if len(truss.axes) == 3:
        across, share = local_axes(x, truss.settings.vertical, members.roll)[:, 1:], np.tile([1.0, 0.0], (len(x), 1))
    else:
        _, y, z = local_axes(x, truss.settings.vertical, np.zeros(len(x))).transpose(1, 0, 2)
        y_is_in_plane = (y[:, [AXES.index(axis) for axis in truss.axes]] ** 2).sum(axis=1) > 0.5
        c, s = cos_and_sin(members.roll)
        across = np.where(y_is_in_plane[:, None], y, z)[:, None][:, : len(truss.axes) - 1]
        share = np.where(y_is_in_plane, c, s)[:, None][:, : len(truss.axes) - 1] ** 2
    inertia = np.where(share > 0, share * members.inertia_major[:, None], 0)
    inertia += np.where(share < 1, (1 - share) * members.inertia_minor[:, None], 0)
    return Planes(x, across, share, inertia, members.modulus[:, None] * inertia)


@dataclass(frozen=True, eq=False)
class Beams:
    """The rows of bending, and then those of twist."""

    B: sparse.csr_array
    k: Floats
    members: Ints
    planes: Ints  # of the rows of bending
    factors: Floats  # (rows of bending, 2): on a₁ and a₂

    def free_deformations(self, tangents: Floats) -> Floats:
        """(members, planes, 2, cases): a₁ and a₂ of each member as a simple span -> (rows, cases)."""
        bent = np.einsum("re,rec->rc", self.factors, tangents[self.members[: len(self.planes)], self.planes])
        return np.concatenate([bent, np.zeros((len(self.k) - len(bent), bent.shape[1]))])

    def end_moments(self, N: Floats, lengths: Floats, planes: int) -> tuple[Floats, Floats]:
        """From the rows' forces: the moments, (2 ends, members, planes, cases), and the torques."""
        count, M = len(self.planes), N * lengths[self.members, None]
        moments, torques = np.zeros((2, len(lengths), planes, N.shape[1])), np.zeros((len(lengths), N.shape[1]))
        for end, sign in enumerate((-1, 1)):
            np.add.at(moments[end], (self.members[:count], self.planes), sign * self.factors[:, end, None] * M[:count])
        torques[self.members[count:]] = M[count:]
        return moments, torques


def beams_of(truss: Truss, bars: Bars, planes: Planes) -> Beams:
    members, L = truss.members, bars.lengths
    kinds = [(plane, *kind) for plane in range(planes.across.shape[1]) for kind in _BENDING]
    groups = [np.flatnonzero((members.is_rigid == rigid).all(axis=1)) for _, rigid, *_ in kinds]
    bent, counts = np.concatenate(groups), list(map(len, groups))
    plane, first, second, multiple = np.repeat([(kind[0], *kind[2:]) for kind in kinds], counts, axis=0).T
    twisted = np.flatnonzero(members.is_beam & (len(truss.axes) == 3))
    twist = np.zeros((len(twisted), 2, 6))
    twist[:, :, 3:] = (L[:, None] * planes.along)[twisted, None] * [[-1], [1]]
    factors, rows = np.column_stack([first, second]).astype(float), np.concatenate([bent, twisted])
    torsional = (members.shear_modulus * members.torsion)[twisted]
    return Beams(
        B=member_rows(truss, rows, np.concatenate([tangent_entries(planes, L, bent, plane, factors), twist])),
        k=np.concatenate([multiple * planes.rigidity[bent, plane], torsional]) / L[rows] ** 3,
        members=rows,
        planes=plane,
        factors=factors,
    )


def tangent_entries(planes: Planes, lengths: Floats, members: Ints, plane: Ints, factors: Floats) -> Floats:
    """(rows, 2 ends, 6): what each displacement and rotation adds to that sum of a₁ and a₂."""
    t = planes.across[members, plane]
    turn = lengths[members, None] * np.cross(planes.along[members], t)
    slide = factors.sum(axis=1)[:, None, None] * t[:, None] * [[1], [-1]]
    return np.concatenate([slide, factors[:, :, None] * turn[:, None]], axis=2)


def member_rows(truss: Truss, members: Ints, entries: Floats) -> sparse.csr_array:
    """A sparse matrix over all degrees of freedom, from `entries` of (rows, 2 ends, 6)."""
    numbering = Numbering.of(truss)
    own = entries[:, :, [FREEDOMS.index(name) for name in truss.freedoms]]
    starts = np.arange(len(members) + 1) * 2 * numbering.freedoms
    matrix = sparse.csr_array(
        (own.ravel(), numbering.at(truss.members.ends[members]).ravel(), starts), shape=(len(members), numbering.size)
    )
    matrix.eliminate_zeros()
    return matrix
