"""Reading order: row by row from the top, and from left to right. In space, the highest level comes first."""

from dataclasses import replace

import numpy as np

from sheettruss.model.truss import Floats, Ints
from sheettruss.reading.cad.joining import Network


def in_reading_order(network: Network, tolerance: float) -> Network:
    """Members follow their nodes, and start at the earlier."""
    x, y, z = network.points.T
    order = np.lexsort((x, _levels(-y, tolerance), _levels(-z, tolerance)))
    ends = np.sort(np.argsort(order)[network.ends], axis=1)
    members = np.lexsort(ends.T[::-1])
    return replace(network, points=network.points[order], ends=ends[members], sources=network.sources[members])


def _levels(values: Floats, tolerance: float) -> Ints:
    """The rank of each, with those that are nearly equal sharing one."""
    distinct, which = np.unique(values, return_inverse=True)
    ranks: Ints = np.cumsum(np.diff(distinct, prepend=distinct[0]) > tolerance, dtype=np.intp)
    return ranks[which]
