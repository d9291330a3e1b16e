"""Joints that look joined on a drawing and are not."""

import numpy as np
from scipy.spatial import KDTree

from sheettruss.model.problems import Findings, Place, named
from sheettruss.model.truss import Floats, Ints, Truss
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
        names = named("member", [members.ids[member] for member in doubles])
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
    distances, nearest = _tree(points).query(points, k=2)
    own = np.arange(len(points))
    other = np.where(nearest[:, 1] == own, nearest[:, 0], nearest[:, 1])
    close = distances[:, 1] <= nearness * np.nan_to_num(np.minimum(shortest, shortest[other]), posinf=0.0)
    return np.unique(np.sort(np.column_stack([own, other])[close], axis=1), axis=0)


def nodes_on_members(truss: Truss) -> Ints:
    """(pairs, 2): a node and a bar that passes through it.

    A stretch of a bar with no node within its own radius is clear; any other is halved and tried again.
    """
    points, ends = truss.nodes.points, truss.members.ends
    tree, starts, spans = _tree(points), points[ends[:, 0]], points[ends[:, 1]] - points[ends[:, 0]]
    lengths = np.linalg.norm(spans, axis=1)
    # In a chain, springs side by side have no choice but to pass each other's nodes.
    members = np.flatnonzero(np.isnan(truss.members.spring) | (len(truss.axes) > 1))
    middles, half = np.full(len(members), 0.5), 0.5 - 2 * NEAR
    found = [np.empty((0, 2), dtype=np.intp)]
    while len(members) and half > NEAR / 2:
        distances, nodes = tree.query(starts[members] + middles[:, None] * spans[members])
        crowded = distances <= (half + NEAR) * lengths[members]
        members, middles, nodes = members[crowded], middles[crowded], nodes[crowded]
        offsets = points[nodes] - starts[members]
        along = np.einsum("ma,ma->m", offsets, spans[members]) / lengths[members] ** 2
        touching = np.linalg.norm(offsets - along[:, None] * spans[members], axis=1) <= NEAR * lengths[members]
        found.append(np.column_stack([nodes, members])[touching])
        half /= 2
        members = np.repeat(members[~touching], 2)
        middles = (middles[~touching, None] + [-half, half]).ravel()
    return np.unique(np.concatenate(found), axis=0)


def _tree(points: Floats) -> KDTree:
    return KDTree(points, balanced_tree=False, compact_nodes=False)
