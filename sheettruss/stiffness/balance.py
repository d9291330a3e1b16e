"""The check that every answer must pass. It works from the coordinates, and uses none of the solver's matrices."""

import numpy as np

from sheettruss.model.truss import Floats, Truss
from sheettruss.stiffness.assembly import summed_at_nodes
from sheettruss.stiffness.solution import largest, ratio

TOLERANCE = 1e-8


def imbalance(truss: Truss, loads: Floats, forces: Floats, reactions: Floats, noise: Floats) -> Floats:
    """(cases,): the worst out-of-balance, at a node or of the whole in force or moment, over the largest force.

    Where nothing is larger than `noise` there is no force to be out of balance.
    """
    points, ends = truss.nodes.points, truss.members.ends
    spans = points[ends[:, 1]] - points[ends[:, 0]]
    pulls = (spans / np.linalg.norm(spans, axis=1, keepdims=True))[:, :, None] * forces[:, None, :]
    external = loads + reactions
    at_nodes = largest(external + summed_at_nodes(len(points), ends, pulls, (1.0, -1.0)))

    arms = points - points.mean(axis=0)
    moments = np.tensordot(arms / np.abs(arms).max(), external, axes=(0, 0))
    overall = np.maximum(largest(external.sum(axis=0)), largest(moments - moments.transpose(1, 0, 2)))

    scale = np.maximum.reduce([largest(forces), largest(loads), largest(reactions)])
    whole = np.maximum(scale, np.abs(loads).sum(axis=(0, 1)))
    return np.where(scale <= noise, 0.0, np.maximum(ratio(at_nodes, scale), ratio(overall, whole)))
