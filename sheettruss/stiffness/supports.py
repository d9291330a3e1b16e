"""Supports by partition: turn each node to its own axes, then part the free directions from the held."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from scipy import sparse

from sheettruss.model.truss import Floats, Ints, Truss
from sheettruss.stiffness.assembly import compatibility_matrix
from sheettruss.stiffness.beams import Beams, beams_of, planes_of
from sheettruss.stiffness.dofs import Numbering
from sheettruss.stiffness.elements import Bars
from sheettruss.stiffness.joints import idle_rotations, own_axes
from sheettruss.stiffness.ordering import elimination_blocks


@dataclass(frozen=True, eq=False)
class Partition:
    """F is free and E is held. The rows of B are the bars, the beams' bending and twist, and the springs to the ground.

    Each rotation is multiplied by a typical length, so that all unknowns are lengths and all loads are forces.
    """

    T: sparse.csr_array  # global = T @ own axes
    scales: Floats  # (dofs,): that length, or 1
    free: Ints
    held: Ints
    sprung: Ints
    B: sparse.csr_array  # of the members alone, in global axes
    B_F: sparse.csr_array
    B_E: sparse.csr_array
    k: Floats
    beams: Beams | None
    nodes: Ints  # the node of each free degree of freedom
    blocks: Ints  # and the block in which it is eliminated

    def of_bars(self, rows: Ints) -> Self:
        return replace(self, B_F=self.B_F[rows], B_E=self.B_E[rows], k=self.k[rows])

    def motion(self, free: Floats) -> Floats:
        """(dofs,) in global axes, with rotations still as lengths."""
        motion: Floats = self.scales * (self.T[:, self.free] @ free)
        return motion


def partition(truss: Truss, bars: Bars) -> Partition:
    numbering, supports = Numbering.of(truss), truss.supports
    scales = np.tile([1.0] * len(truss.axes) + [np.median(bars.lengths)] * len(truss.turns), numbering.nodes)
    is_held, springs = numbering.by_dof(supports.held), numbering.by_dof(supports.springs) / scales**2
    is_free, sprung = ~is_held, np.flatnonzero(springs)
    turns = own_axes(truss) / scales[: numbering.freedoms]
    T = sparse.bsr_array((turns, np.arange(len(turns)), np.arange(len(turns) + 1))).tocsr()
    T.eliminate_zeros()
    members, beams = compatibility_matrix(numbering, truss.members.ends, bars.cosines), None
    to_ground, k = [sparse.eye_array(numbering.size, format="csr")[sprung]], [bars.stiffness, springs[sprung]]
    if truss.turns:
        beams, idle = beams_of(truss, bars, planes_of(truss, bars)), idle_rotations(truss)
        members = sparse.vstack([members, beams.B], format="csr")
        is_free &= ~numbering.by_dof(idle.whole)
        # An idle rotation about a skew axis cannot be left out, so it gets a spring, which nothing will ever load.
        starts = np.arange(len(idle.nodes) + 1) * numbering.freedoms
        entries = idle.skew.ravel(), numbering.at(idle.nodes).ravel(), starts
        to_ground.append(sparse.csr_array(entries, shape=(len(idle.nodes), numbering.size)))
        k = [k[0], beams.k, k[1], np.full(len(idle.nodes), np.median(beams.k))]
    B = sparse.vstack([members @ T, *to_ground], format="csr")
    free, held = np.flatnonzero(is_free), np.flatnonzero(is_held)
    nodes = numbering.node_of(free)
    blocks = elimination_blocks(truss.nodes.points, truss.members.ends, bool(truss.turns))[nodes]
    return Partition(
        T, scales, free, held, sprung, members, B[:, free], B[:, held], np.concatenate(k), beams, nodes, blocks
    )
