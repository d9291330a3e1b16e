"""Which ways each node can turn. A rotation that no member, spring or support touches is not an unknown."""

from dataclasses import dataclass

import numpy as np

from sheettruss.model.angles import cos_and_sin
from sheettruss.model.truss import Flags, Floats, Ints, Truss
from sheettruss.stiffness.assembly import summed_at_nodes

_UNTOUCHED = 1e-11  # the square of the angle within which hinged members are in line


def own_axes(truss: Truss) -> Floats:
    """(nodes, freedoms, freedoms): the columns of each matrix are that node's axes, in global components."""
    nodes, freedoms = truss.supports.held.shape
    turns = np.tile(np.eye(freedoms), (nodes, 1, 1))
    if truss.supports.angle.any():
        c, s = cos_and_sin(truss.supports.angle)
        for first in (0, 3) if freedoms == 6 else (0,):
            turns[:, first : first + 2, first : first + 2] = np.array([[c, -s], [s, c]]).transpose(2, 0, 1)
    return turns


def gripped(truss: Truss) -> Floats:
    """(nodes, turns, turns): not zero about what a member turns with. At a hinge in space, that is its own axis."""
    members, count = truss.members, len(truss.turns)
    grip = np.bincount(members.ends[members.is_rigid], minlength=len(truss.nodes.ids))[:, None, None] * np.eye(count)
    if count == 3 and (members.is_beam != members.is_rigid.all(axis=1)).any():
        spans = np.diff(truss.nodes.points[members.ends], axis=1)[:, 0]
        x = spans / np.linalg.norm(spans, axis=1, keepdims=True) * members.is_beam[:, None]
        grip += summed_at_nodes(len(grip), members.ends, x[:, :, None] * x[:, None], (1.0, 1.0))
    return grip


@dataclass(frozen=True, eq=False)
class Idle:
    """The rotations that nothing touches, in the nodes' own axes."""

    whole: Flags  # (nodes, freedoms): degrees of freedom that are left out
    nodes: Ints  # and those about a skew axis, which stay among the unknowns,
    skew: Floats  # (skew rotations, freedoms)
    projection: Floats  # (nodes, turns, turns): onto all of them, in global axes


def idle_rotations(truss: Truss) -> Idle:
    axes, whole = len(truss.axes), np.zeros_like(truss.supports.held)
    own = own_axes(truss)[:, axes:, axes:]
    identity = np.eye(len(truss.turns))
    grip = own.transpose(0, 2, 1) @ gripped(truss) @ own + truss.supports.restrained[:, axes:, None] * identity
    whole[:, axes:] = np.einsum("naa->na", grip) < _UNTOUCHED
    hinged = np.flatnonzero((grip != np.einsum("naa->na", grip)[:, :, None] * identity).any(axis=(1, 2)))
    sizes, directions = np.linalg.eigh(grip[hinged] + whole[hinged, axes:, None] * identity)
    rows, which = np.nonzero(sizes < _UNTOUCHED)
    nodes, skew = hinged[rows], directions[rows, :, which]
    projection = whole[:, axes:, None] * identity
    np.add.at(projection, nodes, skew[:, :, None] * skew[:, None])
    return Idle(whole, nodes, np.pad(skew, ((0, 0), (axes, 0))), own @ projection @ own.transpose(0, 2, 1))


def present_dofs(truss: Truss) -> Ints:
    """Those that the stiffness matrix shows."""
    is_present = np.ones_like(truss.supports.held)
    is_present[:, len(truss.axes) :] = np.einsum("naa->na", idle_rotations(truss).projection) < 1 - 1e-9
    return np.flatnonzero(is_present)


def dof_labels(truss: Truss) -> list[str]:
    labels = [f"{node}{freedom}" for node in truss.nodes.ids for freedom in truss.freedoms]
    return [labels[dof] for dof in present_dofs(truss)]


def indeterminacy(truss: Truss) -> int:
    """Unknown forces less equations of equilibrium."""
    members, planes, idle = truss.members, len(truss.axes) - 1, idle_rotations(truss)
    forces = len(members.ids) + planes * members.is_rigid.sum() + (planes == 2) * members.is_beam.sum()
    return int(forces + truss.supports.restrained.sum() - (~idle.whole).sum() + len(idle.nodes))
