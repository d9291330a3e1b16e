"""Influence lines: every result, for a unit load downwards anywhere on a path.

Between two nodes a line is straight, by the lever rule. Along a beam it is a cubic, which four loads settle, and to
that the beam's own results add those of a simple span.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np
from scipy import sparse

from sheettruss.model.axes import in_space
from sheettruss.model.results import Response
from sheettruss.model.truss import AXES, GLOBAL, Floats, Ints, Loading, SpanLoads, Truss
from sheettruss.stiffness.recovery import respond
from sheettruss.stiffness.structure import Structure

STATIONS, STEPS = 24, 48  # along a beam of the deck: for its results, and for the load's places
HAIR = 1e-9  # of the path's length: across a jump
_SAMPLES = np.linspace(0, 1, 4)


class Results(NamedTuple):
    """The first axis of each runs over the places of the load, or over the least and the greatest."""

    displacements: Floats  # (..., nodes, freedoms)
    reactions: Floats  # (..., supported nodes, freedoms)
    forces: Floats  # (..., members): at mid-length
    axial: Floats  # (..., stations of the beams)
    torques: Floats
    shears: Floats  # (..., stations, planes)
    moments: Floats
    deflections: Floats
    moves: Floats  # (..., stations, axes)


@dataclass(frozen=True, eq=False)
class Grid:
    """The stations of the beams, in order."""

    members: Ints
    shares: Floats

    @classmethod
    def of(cls, truss: Truss, deck: Ints) -> Self:
        counts = np.where(np.isin(np.arange(len(truss.members.ids)), deck), STATIONS, 4)
        beams = np.flatnonzero(truss.members.is_beam)
        shares = [np.arange(count + 1) / count for count in counts[beams]]
        return cls(beams.repeat(counts[beams] + 1), np.concatenate([np.zeros(0), *shares]))


@dataclass(frozen=True, eq=False)
class Deck:
    """A path, and its knots: the places between which its lines are straight."""

    path: Ints
    beams: Ints  # of each step of the path, or -1
    steps: Ints  # of each knot
    along: Floats  # the share of its step
    shares: Floats  # the same, from the Start of the step's beam
    distances: Floats

    @classmethod
    def of(cls, truss: Truss, path: Ints) -> Self:
        ends, lengths = truss.members.ends, np.linalg.norm(np.diff(truss.nodes.points[path], axis=0), axis=1)
        joining = {frozenset(ends[beam].tolist()): beam for beam in np.flatnonzero(truss.members.is_beam)[::-1]}
        beams = np.array(
            [joining.get(frozenset(pair), -1) for pair in zip(path.tolist(), path[1:].tolist(), strict=False)]
        )
        both_sides = (np.arange(STEPS + 1) / STEPS).repeat(2), np.tile([-HAIR, HAIR], STEPS + 1) * lengths.sum()
        inner = [
            np.append(0, (both_sides[0] + both_sides[1] / length)[1:-1]) if beam >= 0 else np.zeros(1)
            for beam, length in zip(beams, lengths, strict=True)
        ]
        inner[-1] = np.append(inner[-1], 1)
        steps, along = np.arange(len(beams)).repeat(list(map(len, inner))), np.concatenate(inner)
        shares = np.where((ends[beams, 0] == path[:-1])[steps], along, 1 - along)
        return cls(path, beams, steps, along, shares, (np.cumsum(lengths) - lengths)[steps] + along * lengths[steps])


def influence_lines(structure: Structure, deck: Deck, grid: Grid) -> tuple[Results, float]:
    """At each knot; and the worst imbalance of the unit loads."""
    truss, carriers = structure.truss, deck.beams[deck.beams >= 0]
    shares = np.where(
        (truss.members.ends[carriers, 0] == deck.path[:-1][deck.beams >= 0])[:, None],
        *(_SAMPLES[1:3], _SAMPLES[2:0:-1]),
    )
    response, weights = _unit_response(structure, deck.path, carriers.repeat(2), shares.ravel()), _weights(deck)

    def at_knots(values: Floats) -> Floats:
        smooth: Floats = (weights @ values.reshape(-1, values.shape[-1]).T).reshape(len(deck.steps), *values.shape[:-1])
        return smooth

    displacements = at_knots(response.displacements)
    reactions = at_knots(response.reactions[truss.supports.restrained.any(axis=1)])
    if not (truss.turns and response.curves):
        none = np.zeros((len(deck.steps), 0, len(truss.axes)))
        of_beams = (none[..., 0], none[..., 0], *[none[..., 1:]] * 3, none)
        return Results(displacements, reactions, at_knots(response.forces), *of_beams), response.imbalance.max()

    planes, curves, m, x = structure.planes, response.curves, grid.members, grid.shares[:, None]
    down, L = AXES.index(truss.settings.vertical), response.lengths[m, None]
    mean = response.end_forces[0].copy()
    mean[carriers.repeat(2), len(deck.path) + np.arange(shares.size)] += planes.along[carriers.repeat(2), down] * (
        1 - shares.ravel()
    )
    forces, (first, last) = at_knots(mean), (at_knots(own[m]) for own in curves.pieces.at_ends(curves.moments))

    is_on = ((deck.beams[deck.steps, None] == m) & (deck.along % 1 > 0)[:, None])[..., None]
    at, p = deck.shares[:, None, None], -planes.across[m, :, down] * is_on
    near, far = np.where(x < at, x, 1 - x), np.where(x < at, 1 - at, at)
    step = np.where(x < at, far, -far)
    axial = forces[:, m] - (planes.along[m, down, None] * is_on * step)[..., 0]
    forces[:, m[grid.shares == 0.5]] = axial[:, grid.shares == 0.5]
    bow = p * L * far * near * (1 - far**2 - near**2) - x * (1 - x) * ((2 - x) * first + (1 + x) * last)
    deflections = bow * L**2 / (6 * planes.rigidity[m])
    start, end = (
        in_space(displacements[:, nodes, : len(truss.axes)].swapaxes(1, 2), truss.axes).swapaxes(1, 2)
        for nodes in truss.members.ends[m].T
    )
    moves = (1 - x) * start + x * end + np.einsum("ksp,spa->ksa", deflections, planes.across[m])
    lines = Results(
        displacements,
        reactions,
        forces,
        axial,
        at_knots(curves.torques[m]),
        shears=(last - first) / L - p * step,
        moments=(1 - x) * first + x * last - p * L * near * far,
        deflections=deflections,
        moves=moves[..., [AXES.index(axis) for axis in truss.axes]] * bool(truss.settings.limits),
    )
    return lines, response.imbalance.max()


def _unit_response(structure: Structure, nodes: Ints, beams: Ints, shares: Floats) -> Response:
    """To a unit load on each of those nodes, and then at each of those shares of a beam."""
    truss, count = structure.truss, len(nodes) + len(beams)
    vertical, nothing = truss.settings.vertical, np.zeros((len(truss.loading.names), count))
    loads = SpanLoads(
        beams,
        np.full(len(beams), AXES.index(vertical)),
        np.full(len(beams), GLOBAL),
        np.column_stack([shares, shares]),
        np.full((len(beams), 2), -1.0),
    )
    loading: Loading = replace(
        truss.loading.combined(list(range(count)), nothing), span_factors=np.eye(count)[len(nodes) :]
    )
    loading.forces[nodes, truss.axes.index(vertical), np.arange(len(nodes))] = -1
    return respond(replace(structure, truss=replace(truss, span_loads=loads)), loading)


def _weights(deck: Deck) -> sparse.csr_array:
    """(knots, unit loads): Lagrange's along a beam, and elsewhere the lever rule's."""
    t, is_beam = deck.along[:, None], (deck.beams >= 0)[deck.steps, None]
    cubic = np.column_stack(
        [np.prod((t - rest) / (own - rest), axis=1) for own in _SAMPLES for rest in [_SAMPLES[own != _SAMPLES]]]
    )
    inner = (len(deck.path) + 2 * (np.cumsum(deck.beams >= 0) - 1))[deck.steps, None] * is_beam
    columns = np.hstack([deck.steps[:, None], inner, inner + 1, deck.steps[:, None] + 1])
    weights = np.where(is_beam, cubic, np.hstack([1 - t, 0 * t, 0 * t, t]))
    return sparse.csr_array(
        (weights.ravel(), (np.arange(len(t)).repeat(4), columns.ravel())),
        shape=(len(t), len(deck.path) + 2 * (deck.beams >= 0).sum()),
    )
