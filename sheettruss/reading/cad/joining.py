"""Loose lines into a structure: near ends meet, a line is split where another ends on it, and doubles go."""

from dataclasses import dataclass

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from sheettruss.analysis.proximity import points_near
from sheettruss.model.truss import Floats, Ints


@dataclass(frozen=True, eq=False)
class Network:
    points: Floats  # (nodes, 3)
    ends: Ints  # (members, 2)
    sources: Ints  # the line that each member comes from
    gaps: Floats  # how far each end was moved, of those that were
    specks: int  # lines too short to keep
    splits: int  # lines that became several members
    doubles: int


def join(lines: Floats, tolerance: float) -> Network:
    """`lines` is (lines, 2 ends, 3). Of two that are the same, the earlier stays."""
    points, nodes = _merged(lines.reshape(-1, 3), tolerance)
    ends = nodes.reshape(-1, 2)
    kept = np.flatnonzero(ends[:, 0] != ends[:, 1])
    used, ends = np.unique(ends[kept], return_inverse=True)
    points, ends = points[used], ends.reshape(-1, 2)
    hosts, guests, along = nodes_on_lines(points, ends, tolerance)
    # The node moves on to the line, since a kink would draw forces that the drawing does not mean.
    start, end = points[ends[hosts].T]
    first = np.unique(guests, return_index=True)[1]
    points[guests[first]] = (start + along[:, None] * (end - start))[first]
    gaps = np.linalg.norm(points[ends] - lines[kept], axis=2)
    pieces, sources = _split(ends, hosts, guests, along)
    pieces.sort(axis=1)
    distinct = np.unique(pieces[:, 0] * len(points) + pieces[:, 1], return_index=True)[1]
    return Network(
        points,
        pieces[distinct],
        kept[sources[distinct]],
        gaps[gaps > 1e-5 * tolerance],
        specks=len(lines) - len(kept),
        splits=len(np.unique(hosts)),
        doubles=len(pieces) - len(distinct),
    )


def clusters(count: int, pairs: Ints) -> Ints:
    """A label for each of `count` things, the same for those that `pairs` link."""
    links = coo_array((np.ones(len(pairs), dtype=bool), tuple(pairs.T)), shape=(count, count))
    labels: Ints = connected_components(links, directed=False)[1].astype(np.intp)
    return labels


def _merged(ends: Floats, tolerance: float) -> tuple[Floats, Ints]:
    """The nodes, and the node of each end. A node is where most of its ends are, so round figures stay round."""
    points, first, nodes, votes = np.unique(ends, axis=0, return_index=True, return_inverse=True, return_counts=True)
    ranking = np.lexsort((first, -votes))
    points, nodes = points[ranking], np.argsort(ranking)[nodes.ravel()]
    while True:
        own, other, is_crowded = points_near(points, points - tolerance, points + tolerance)
        is_near = np.linalg.norm(points[own] - points[other], axis=1) <= tolerance
        labels = clusters(len(points), np.column_stack([own, other])[is_near])
        leaders = np.unique(labels, return_index=True)[1]
        points, nodes = points[leaders], labels[nodes]
        if not is_crowded.any() or len(leaders) == len(labels):
            return points, nodes


def nodes_on_lines(points: Floats, ends: Ints, tolerance: float) -> tuple[Ints, Ints, Floats]:
    """Lines, the nodes on them, and how far along. A stretch among many nodes is halved and tried again."""
    starts, spans = points[ends[:, 0]], points[ends[:, 1]] - points[ends[:, 0]]
    lengths = np.linalg.norm(spans, axis=1)

    def measured(lines: Ints, nodes: Ints) -> tuple[Floats, Floats]:
        offsets, own = points[nodes] - starts[lines], spans[lines]
        along = np.einsum("la,la->l", offsets, own) / lengths[lines] ** 2
        return along, np.linalg.norm(offsets - along[:, None] * own, axis=1)

    lines, middles, half = np.arange(len(ends)), np.full(len(ends), 0.5), 0.5
    found = []
    while len(lines):
        centres, reach = starts[lines] + middles[:, None] * spans[lines], half * np.abs(spans[lines]) + tolerance
        stretches, nodes, is_crowded = points_near(points, centres - reach, centres + reach)
        is_crowded &= half * lengths[lines] > tolerance / 4
        is_due = ~is_crowded[stretches] & (ends[lines[stretches]] != nodes[:, None]).all(axis=1)
        passing, nodes = lines[stretches[is_due]], nodes[is_due]
        along, across = measured(passing, nodes)
        found.append((passing * len(points) + nodes)[(across <= tolerance) & (along > 0) & (along < 1)])
        half /= 2
        lines, middles = lines[is_crowded].repeat(2), (middles[is_crowded, None] + [-half, half]).ravel()
    hosts, guests = np.divmod(np.unique(np.concatenate(found)), len(points))
    return hosts, guests, measured(hosts, guests)[0]


def _split(ends: Ints, hosts: Ints, guests: Ints, along: Floats) -> tuple[Ints, Ints]:
    """The pieces between one node and the next along each line, and the line of each."""
    lines = np.concatenate([np.arange(len(ends)).repeat(2), hosts])
    order = np.lexsort((np.concatenate([np.tile([0.0, 1.0], len(ends)), along]), lines))
    lines, nodes = lines[order], np.concatenate([ends.ravel(), guests])[order]
    is_piece = lines[:-1] == lines[1:]
    return np.column_stack([nodes[:-1], nodes[1:]])[is_piece], lines[1:][is_piece]
