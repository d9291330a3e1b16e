"""Joints that look joined on a drawing and are not."""

import numpy as np

from sheettruss.analysis.proximity import points_near
from sheettruss.model.problems import Findings, Place
from sheettruss.model.truss import Ints, Truss
from sheettruss.model.units import Kind

NEAR = 1e-3  # of a member's length


def warn_of_near_misses(truss: Truss, findings: Findings) -> None:
    ids, origin = truss.nodes.ids, truss.nodes.origin
    pairs = coincident_nodes(truss, NEAR)
    findings.each(range(len(pairs)), lambda index: describe_coincidence(truss, *pairs[index]), "Warning")
    touching = nodes_on_members(truss)

    def describe(index: int) -> tuple[Place, str, str]:
        node, member = touching[index]
        return (
            origin.place(node),
            f"Node {ids[node]} lies on member {truss.members.ids[member]} but is not joined to it.",
            f"If they should be joined, split the member in two at {ids[node]}.",
        )

    findings.each(range(len(touching)), describe, "Warning")
    _note_doubled_members(truss, findings)


def _note_doubled_members(truss: Truss, findings: Findings) -> None:
    members = truss.members
    pairs = members.ends.min(axis=1) * len(truss.nodes.ids) + members.ends.max(axis=1)
    order = np.argsort(pairs, kind="stable")
    if len(doubles := np.sort(order[1:][np.diff(pairs[order]) == 0])):
        names = members.named(doubles)
        findings.note(
            members.origin.place(doubles[0]), f"Side by side with an earlier member, and sharing its load: {names}."
        )


def describe_coincidence(truss: Truss, first: int, second: int) -> tuple[Place, str, str]:
    ids, points = truss.nodes.ids, truss.nodes.points
    gap = float(np.linalg.norm(points[first] - points[second]))
    how = f"nearly coincide ({truss.units.held(Kind.LENGTH).text(gap)} apart)" if gap else "coincide"
    return (
        truss.nodes.origin.place(second),
        f"Nodes {ids[first]} and {ids[second]} {how} but are not joined.",
        f"If they are one joint, use {ids[first]} for both and delete {ids[second]}.",
    )


def coincident_nodes(truss: Truss, nearness: float) -> Ints:
    """(pairs, 2): nodes closer to each other than `nearness` times the shortest member at either."""
    points, ends = truss.nodes.points, truss.members.ends
    shortest = np.full(len(points), np.inf)
    np.minimum.at(shortest, ends, np.linalg.norm(points[ends[:, 1]] - points[ends[:, 0]], axis=1)[:, None])
    reach = nearness * np.nan_to_num(shortest, posinf=0.0)
    own, other, _ = points_near(points, points - reach[:, None], points + reach[:, None])
    distances = np.linalg.norm(points[own] - points[other], axis=1)
    close = (own > other) & (distances <= np.minimum(reach[own], reach[other]))
    pairs = np.unique(np.column_stack([other, own])[close], axis=0)
    return pairs[np.sort(np.unique(pairs[:, 1], return_index=True)[1])]


def nodes_on_members(truss: Truss) -> Ints:
    """(pairs, 2): a node and a bar that passes through it. A stretch among many nodes is halved and tried again."""
    points, ends = truss.nodes.points, truss.members.ends
    starts, spans = points[ends[:, 0]], points[ends[:, 1]] - points[ends[:, 0]]
    squares = np.einsum("ma,ma->m", spans, spans)
    # In a chain, springs side by side have no choice but to pass each other's nodes.
    members = np.flatnonzero(np.isnan(truss.members.spring) | (len(truss.axes) > 1))
    middles, half = np.full(len(members), 0.5), 0.5
    found = [np.empty((0, 2), dtype=np.intp)]
    while len(members) and half > NEAR / 2:
        centres = starts[members] + middles[:, None] * spans[members]
        reach = half * np.abs(spans[members]) + NEAR * np.sqrt(squares[members, None])
        stretches, nodes, is_crowded = points_near(points, centres - reach, centres + reach)
        pairs = np.column_stack([nodes, members[stretches]])
        nodes, passing = pairs[(ends[:, 0][pairs[:, 1]] != nodes) & (ends[:, 1][pairs[:, 1]] != nodes)].T
        offsets = points.take(nodes, axis=0) - starts.take(passing, axis=0)
        along = np.einsum("ma,ma->m", offsets, spans.take(passing, axis=0)) / squares[passing]
        across = np.einsum("ma,ma->m", offsets, offsets) / squares[passing] - along**2
        found.append(np.column_stack([nodes, passing])[(across <= NEAR**2) & (np.abs(along - 0.5) <= 0.5 - NEAR)])
        half /= 2
        members, middles = members[is_crowded].repeat(2), (middles[is_crowded, None] + [-half, half]).ravel()
    return np.unique(np.concatenate(found), axis=0)
