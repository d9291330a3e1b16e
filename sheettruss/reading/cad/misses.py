"""Gaps too wide to close, and too narrow to see. A frame stands in spite of them, with other forces."""

import numpy as np

from sheettruss.analysis.proximity import points_near
from sheettruss.model.truss import Ints
from sheettruss.reading.cad.joining import Network, nodes_on_lines


def near_misses(network: Network, reach: float) -> Ints:
    """The nodes within `reach` of another node or member. The ends of a link as short as that are meant to be."""
    points, ends = network.points, network.ends
    own, other, _ = points_near(points, points - reach, points + reach)
    is_near = (own != other) & (np.linalg.norm(points[own] - points[other], axis=1) <= reach)
    is_link = np.linalg.norm(points[ends[:, 1]] - points[ends[:, 0]], axis=1) <= reach
    return np.setdiff1d(np.union1d(own[is_near], nodes_on_lines(points, ends, reach)[1]), ends[is_link])
