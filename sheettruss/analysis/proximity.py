"""Which points lie near which boxes. SciPy's trees would serve, but take a tenth of a small run to import."""

from itertools import product

import numpy as np

from sheettruss.model.truss import Flags, Floats, Ints

MOST_IN_A_CELL = 32
_MIXERS = np.array([0x2545F4914F6CDD1D, 0x1E3779B97F4A7C15, 0x5851F42D4C957F2D])


def points_near(points: Floats, low: Floats, high: Floats) -> tuple[Ints, Ints, Flags]:
    """Pairs of a box and a point that may be in it; and which boxes are too crowded for all theirs to be listed.

    Boxes of like size share a grid that is just coarse enough for each to reach into two cells along an axis.
    """
    sizes, origin = (high - low).max(axis=1), points.min(axis=0)
    levels, is_crowded = np.frexp(sizes)[1], np.zeros(len(low), dtype=bool)
    boxes, found, mixers = [np.empty(0, np.intp)], [np.empty(0, np.intp)], _MIXERS[: points.shape[1]]
    for level in set(levels.tolist()):
        own = np.flatnonzero(levels == level)
        cells, first, last = (
            np.floor(np.clip((corners - origin) / (sizes[own].max() or 1.0), -1, 2.0**62)).astype(np.int64)
            for corners in (points, low[own], high[own])
        )
        order = np.argsort(keys := cells @ mixers)
        keys, starts, counts = np.unique(keys[order], return_index=True, return_counts=True)
        for step in product((0, 1), repeat=len(mixers)):
            reaching = np.flatnonzero((first + step <= last).all(axis=1))
            wanted = (first[reaching] + step) @ mixers
            cell = np.minimum(keys.searchsorted(wanted), len(keys) - 1)
            count = np.where(keys[cell] == wanted, counts[cell], 0)
            is_crowded[own[reaching[count > MOST_IN_A_CELL]]] = True
            count = np.minimum(count, MOST_IN_A_CELL)
            boxes.append(own[reaching].repeat(count))
            found.append(order[(starts[cell] - count.cumsum() + count).repeat(count) + np.arange(count.sum())])
    return np.concatenate(boxes), np.concatenate(found), is_crowded
