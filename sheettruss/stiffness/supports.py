"""Supports by partition: turn each node to its own axes, then part the free directions from the held."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from scipy import sparse

from sheettruss.model.angles import cos_and_sin
from sheettruss.model.truss import Floats, Ints, Supports, Truss
from sheettruss.stiffness.assembly import compatibility_matrix
from sheettruss.stiffness.dofs import Numbering
from sheettruss.stiffness.elements import Bars
from sheettruss.stiffness.ordering import elimination_blocks


@dataclass(frozen=True, eq=False)
class Partition:
    """F is free and E is held. A spring to the ground is one more bar, in the rows after the members'."""

    T: sparse.csr_array  # global = T @ own axes
    free: Ints
    held: Ints
    sprung: Ints
    B_F: sparse.csr_array
    B_E: sparse.csr_array
    k: Floats
    nodes: Ints  # the node of each free degree of freedom
    blocks: Ints  # and the block in which it is eliminated

    def of_bars(self, rows: Ints) -> Self:
        return replace(self, B_F=self.B_F[rows], B_E=self.B_E[rows], k=self.k[rows])


def partition(truss: Truss, bars: Bars) -> Partition:
    numbering, supports = Numbering.of(truss), truss.supports
    is_held, springs = numbering.by_dof(supports.held), numbering.by_dof(supports.springs)
    free, held, sprung = np.flatnonzero(~is_held), np.flatnonzero(is_held), np.flatnonzero(springs)
    turns = own_axes(supports)
    T = sparse.bsr_array((turns, np.arange(len(turns)), np.arange(len(turns) + 1))).tocsr()
    T.eliminate_zeros()
    members = compatibility_matrix(numbering, truss.members.ends, bars.cosines) @ T
    B = sparse.vstack([members, sparse.eye_array(numbering.size, format="csr")[sprung]], format="csr")
    k = np.concatenate([bars.stiffness, springs[sprung]])
    nodes = numbering.node_of(free)
    blocks = elimination_blocks(truss.nodes.points, truss.members.ends)[nodes]
    return Partition(T, free, held, sprung, B[:, free], B[:, held], k, nodes, blocks)


def own_axes(supports: Supports) -> Floats:
    """(nodes, axes, axes): the columns of each matrix are that node's axes, in global components."""
    nodes, axes = supports.held.shape
    turns = np.tile(np.eye(axes), (nodes, 1, 1))
    if supports.angle.any():
        c, s = cos_and_sin(supports.angle)
        turns[:, :2, :2] = np.array([[c, -s], [s, c]]).transpose(2, 0, 1)
    return turns
