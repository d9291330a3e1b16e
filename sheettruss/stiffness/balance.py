"""The check that every answer must pass. It works from the coordinates, and uses none of the solver's matrices."""

import numpy as np

from sheettruss.model.axes import in_space
from sheettruss.model.curves import Curves
from sheettruss.model.truss import AXES, Floats, Truss
from sheettruss.stiffness.assembly import summed_at_nodes
from sheettruss.stiffness.solution import largest, ratio

TOLERANCE = 1e-8


def imbalance(
    truss: Truss, loads: Floats, forces: Floats, curves: Curves | None, reactions: Floats, noise: Floats
) -> Floats:
    """(cases,): the worst out-of-balance, at a node or of the whole in force or moment, over the largest force.

    `forces` is the mean along each member. A moment counts as a force on a typical member's length.
    Where nothing is larger than `noise` there is no force to be out of balance.
    """
    points, ends, axes = truss.nodes.points, truss.members.ends, len(truss.axes)
    spans = points[ends[:, 1]] - points[ends[:, 0]]
    lengths = np.linalg.norm(spans, axis=1, keepdims=True)
    pulls, arm = (spans / lengths)[:, :, None] * forces[:, None, :], np.median(lengths)
    loads, reactions = (np.concatenate([own[:, :axes], own[:, axes:] / arm], axis=1) for own in (loads, reactions))
    external, sizes = loads + reactions, [largest(forces), largest(loads), largest(reactions)]
    unbalanced = external.copy()
    if truss.turns and curves:
        shears, at_start, at_end = _from_bending(truss, in_space(spans / lengths, truss.axes), curves)
        pulls += shears
        for moments, shares in ((at_start, (1.0, 0.0)), (at_end, (0.0, 1.0))):
            unbalanced[:, axes:] += summed_at_nodes(len(points), ends, moments / arm, shares)
            sizes.append(largest(moments) / arm)
    unbalanced[:, :axes] += summed_at_nodes(len(points), ends, pulls, (1.0, -1.0))

    arms = in_space(points - points.mean(axis=0), truss.axes)
    products = np.tensordot(arms, in_space(external[:, :axes], truss.axes), axes=(0, 0))
    moments = (products - products.transpose(1, 0, 2))[[1, 2, 0], [2, 0, 1]]
    moments[[AXES.index(axis) for axis in truss.turns]] += arm * external[:, axes:].sum(axis=0)
    overall = np.maximum(largest(external[:, :axes].sum(axis=0)), largest(moments) / np.abs(arms).max())

    scale = np.maximum.reduce(sizes)
    whole = np.maximum(scale, np.abs(loads).sum(axis=(0, 1)))
    return np.where(scale <= noise, 0.0, np.maximum(ratio(largest(unbalanced), scale), ratio(overall, whole)))


def _from_bending(truss: Truss, x: Floats, curves: Curves) -> tuple[Floats, Floats, Floats]:
    """What the end moments and torques put on the nodes: a force on the start, and a moment on each end."""
    first, last = curves.pieces.at_ends(curves.moments)
    normals, twists = np.cross(x[:, None], curves.across).transpose(0, 2, 1), x[:, :, None] * curves.torques[:, None]
    shears = curves.across.transpose(0, 2, 1) @ (first - last) / curves.pieces.member_lengths[:, None, None]
    along, about = ([AXES.index(axis) for axis in own] for own in (truss.axes, truss.turns))
    return shears[:, along], (normals @ first + twists)[:, about], -(normals @ last + twists)[:, about]
