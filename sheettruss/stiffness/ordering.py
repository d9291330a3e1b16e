"""The order in which to eliminate the nodes, by nested dissection.

Cut the truss in two along a line of nodes, order each half likewise, and put the cut last. The
halves then never meet in the factor, which stays sparse for grids, towers and hubs alike.
"""

from collections.abc import Iterator

import numpy as np
from scipy import sparse

from sheettruss.model.truss import Flags, Floats, Ints

SMALLEST_PART = 48  # nodes of a truss


def elimination_blocks(points: Floats, ends: Ints, is_frame: bool = False) -> Ints:
    """(nodes,): the number of the block that each node belongs to; lower blocks go first."""
    blocks = np.empty(len(points), dtype=np.intp)
    smallest = SMALLEST_PART // (2 if is_frame else 1)
    degrees = np.bincount(ends.ravel(), minlength=len(points))
    for number, nodes in enumerate(
        _dissect(np.arange(len(points)), points.T, degrees, ends[:, 0], ends[:, 1], smallest)
    ):
        blocks[nodes] = number
    return blocks


def _dissect(
    nodes: Ints, coordinates: Floats, degrees: Ints, starts: Ints, ends: Ints, smallest: int
) -> Iterator[Ints]:
    """`starts` and `ends` are positions in `nodes`."""
    if len(nodes) <= smallest:
        yield nodes
        return
    cuts = []
    for key in _directions(coordinates[:, nodes], starts, ends):
        near = _near_half(key)
        cuts.append((near, _separator(near, degrees[nodes], starts, ends)))
        if cuts[-1][1].sum() <= 2 * np.sqrt(len(nodes)):
            break
    near, separator = min(cuts, key=lambda cut: int(cut[1].sum()))
    for part in (near & ~separator, ~near & ~separator):
        position, inside = np.cumsum(part) - 1, part[starts] & part[ends]
        yield from _dissect(
            nodes[part], coordinates, degrees, position[starts[inside]], position[ends[inside]], smallest
        )
    yield nodes[separator]


def _directions(coordinates: Floats, starts: Ints, ends: Ints) -> Iterator[Floats]:
    """The axes, longest first; then the order along the members, for a net whose geometry says little."""
    yield from coordinates[np.argsort(-np.ptp(coordinates, axis=1))]
    size = coordinates.shape[1]
    graph = sparse.csr_array((np.ones(len(starts)), (starts, ends)), shape=(size, size))
    yield np.argsort(sparse.csgraph.reverse_cuthill_mckee(graph)).astype(float)


def _near_half(key: Floats) -> Flags:
    order = np.argsort(key, kind="stable")
    near: Flags = key < key[order[len(key) // 2]]
    if near.sum() < len(key) // 4:
        near[order[: len(key) // 2]] = True
    return near


def _separator(near: Flags, degrees: Ints, starts: Ints, ends: Ints) -> Flags:
    """One end of each member that crosses the cut: the near end, unless the far one is a hub."""
    crossing = near[starts] != near[ends]
    a, b = starts[crossing], ends[crossing]
    inner, outer = np.where(near[a], a, b), np.where(near[a], b, a)
    separator = np.zeros_like(near)
    separator[np.where(degrees[outer] > 4 * degrees[inner], outer, inner)] = True
    return separator
