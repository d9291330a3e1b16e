"""Ways in which a truss can move without stretching a member."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from sheettruss.model.axes import in_space
from sheettruss.model.truss import AXES, Floats, Ints, Truss, turns_of
from sheettruss.stiffness.assembly import summed_at_nodes
from sheettruss.stiffness.dofs import Numbering
from sheettruss.stiffness.elements import Bars, bars_of, geometric_round_off
from sheettruss.stiffness.joints import gripped, own_axes
from sheettruss.stiffness.solution import FreeSystem, IllConditioned
from sheettruss.stiffness.supports import Partition, partition

# Bars that meet within this angle are in line: coordinates typed to six figures cannot say otherwise.
STRAIGHT = 2e-6


class Unstable(Exception):
    """`motion` is (nodes, freedoms), with each rotation times a typical length."""

    def __init__(self, motion: Floats) -> None:
        self.motion = motion


def stable_system(truss: Truss, bars: Bars, parts: Partition) -> FreeSystem:
    """The factored K_FF. Raises Unstable if the truss is a mechanism."""
    if (motion := loose_joints(truss, bars)).any():
        raise Unstable(np.pad(motion, ((0, 0), (0, len(truss.turns)))))
    system = FreeSystem(parts, parts.k)
    tolerance = stretch_tolerance(truss, bars)
    try:
        mode = system.mechanism(tolerance)
    except IllConditioned:
        # Being a mechanism is a matter of geometry alone, and that may yet be clear.
        mode = FreeSystem(parts, np.ones_like(parts.k)).mechanism(tolerance)
    if mode is not None:
        raise Unstable(Numbering.of(truss).by_node(parts.motion(mode)))
    return system


def free_motion(truss: Truss) -> Floats | None:
    """(nodes, freedoms): a motion that stretches no member, if there is one."""
    bars = bars_of(truss)
    try:
        stable_system(truss, bars, partition(truss, bars))
    except Unstable as unstable:
        return unstable.motion
    return None


def stretch_tolerance(truss: Truss, bars: Bars) -> float:
    """Less stretch than this is none. A sound cantilever of 10,000 panels stretches by 2e-8."""
    return min(max(1e-10, 10 * geometric_round_off(truss, bars)), 1e-7)


def joint_bracing(truss: Truss, bars: Bars) -> Floats:
    """(nodes, axes, axes): the stiffness of each node, were its neighbours held and every k equal to 1."""
    dyads = bars.cosines[:, :, None] * bars.cosines[:, None, :]
    dyads[truss.members.is_beam] = np.eye(axes := len(truss.axes))
    supported = (own_axes(truss) * truss.supports.restrained[:, None, :])[:, :axes, :axes]
    from_bars = summed_at_nodes(len(truss.nodes.ids), truss.members.ends, dyads, (1.0, 1.0))
    return from_bars + supported @ supported.transpose(0, 2, 1)


def loose_joints(truss: Truss, bars: Bars, angle: float = STRAIGHT) -> Floats:
    """(nodes, axes): for each node that can move on its own, a way in which it can; zero for the rest."""
    bracing = joint_bracing(truss, bars)
    loose = np.linalg.eigvalsh(bracing)[:, 0] < angle**2
    motion = np.zeros_like(truss.nodes.points)
    motion[loose] = np.linalg.eigh(bracing[loose]).eigenvectors[:, :, 0]
    return motion


@dataclass(frozen=True, eq=False)
class RigidPart:
    """Nodes that are joined to each other, and the ways in which their supports let them move as one body."""

    nodes: Ints
    slides: Floats  # (ways, axes): directions
    motions: Floats  # (nodes, freedoms, ways), the slides among them


def unsupported_parts(truss: Truss) -> Iterator[RigidPart]:
    ends, size = truss.members.ends, len(truss.nodes.ids)
    graph = sparse.csr_array((np.ones(len(ends)), tuple(ends.T)), shape=(size, size))
    _, labels = sparse.csgraph.connected_components(graph, directed=False)
    directions = own_axes(truss).transpose(0, 2, 1)
    restrained, axes, grip = truss.supports.restrained, len(truss.axes), gripped(truss)
    carried = grip @ np.linalg.pinv(grip, rcond=1e-11) if truss.turns else grip
    for nodes in np.split(np.argsort(labels, kind="stable"), np.cumsum(np.bincount(labels))[:-1]):
        motions = _rigid_motions(truss, truss.nodes.points[nodes], carried[nodes])
        allowed = _null_space((directions[nodes] @ motions)[restrained[nodes]])
        if len(allowed):
            slides = _null_space(directions[nodes, :axes, :axes][restrained[nodes, :axes]])
            yield RigidPart(nodes, slides, motions @ allowed.T)


def _rigid_motions(truss: Truss, points: Floats, carried: Floats) -> Floats:
    """(nodes, freedoms, ways): independent slides and turns, each moving the nodes by about 1.

    `carried` takes a turn of the whole onto the rotations that members give to each node.
    """
    nodes, axes = points.shape
    arms = in_space(points - points.mean(axis=0), truss.axes)
    arms /= np.abs(arms).max() or 1.0
    ways = [np.tile(direction, (nodes, 1)) for direction in np.eye(len(truss.freedoms))[:axes]]
    for index, axis in enumerate(turns_of(truss.axes)):
        moved = np.cross(np.eye(3)[AXES.index(axis)], arms)[:, [AXES.index(own) for own in truss.axes]]
        ways.append(np.hstack([moved, carried[:, :, index]]) if truss.turns else moved)
    basis, sizes, _ = np.linalg.svd(np.stack(ways, axis=-1).reshape(-1, len(ways)), full_matrices=False)
    independent: Floats = basis[:, sizes > 1e-9 * sizes[0]] * np.sqrt(nodes)
    return independent.reshape(nodes, len(truss.freedoms), -1)


def _null_space(rows: Floats) -> Floats:
    padded = np.vstack([rows, np.zeros((rows.shape[1],) * 2)])
    _, sizes, directions = np.linalg.svd(padded, full_matrices=False)
    null: Floats = directions[sizes < 1e-8]
    return null
