"""Each moving load's crossing: the least and the greatest of every result, and where the vehicle then stood."""

import numpy as np

from sheettruss.analysis.moving.lines import STEPS, Deck, Grid, Results, influence_lines
from sheettruss.analysis.moving.sweep import Extremes, Sweep
from sheettruss.model.limits import too_large
from sheettruss.model.results import Crossing, Stood
from sheettruss.model.truss import Floats, Ints, MovingLoad, Truss
from sheettruss.stiffness.solution import without
from sheettruss.stiffness.structure import Structure

MOST_ORDINATES = 60_000_000
MOST_TRIALS = 20_000_000_000
MOST_BEAMS_LISTED = 200


def cross(structure: Structure, load: MovingLoad, deck: Deck, grid: Grid) -> tuple[Results, Crossing]:
    """The results are (2, ...): the least and the greatest."""
    truss, sweep = structure.truss, Sweep(deck.distances, load.vehicle, load.axle_factor)
    count = 2 * truss.supports.held.size + len(truss.members.ids) + 3 * len(truss.axes) * len(grid.members)
    if count * len(deck.distances) > MOST_ORDINATES or count * sweep.places > MOST_TRIALS:
        raise too_large(
            f"A path of {len(deck.path):,} nodes has too many influence lines on this model.", load.place.sheet
        )
    lines, imbalance = influence_lines(structure, deck, grid)
    lines = _without_round_off(lines, deck.distances[-1])
    found = [sweep.extremes(own.reshape(len(own), own[0].size)) for own in lines]
    results = Results(
        *(load.factor * own.values.reshape(2, *line.shape[1:]) for own, line in zip(found, lines, strict=True))
    )

    members, planes = np.arange(len(truss.members.ids)), lines.moments.shape[2]
    both = np.stack([members, members])
    stood = [_stood("Force", members, np.full(both.shape, 0.5), found[Results._fields.index("forces")], both, load)]
    for plane, name in enumerate(_moments(planes) if len(grid.members) else []):
        beams, firsts = np.unique(grid.members, return_index=True)
        worst = np.stack(
            [
                np.lexsort((sign * results.moments[side, :, plane], grid.members))[firsts]
                for side, sign in enumerate((1, -1))
            ]
        )
        moments = found[Results._fields.index("moments")]
        stood.append(_stood(name, beams, grid.shares[worst], moments, worst * planes + plane, load))
    return results, _listed(truss, load, deck, grid, lines, stood, imbalance)


def _moments(planes: int) -> list[str]:
    return ["Moment major", "Moment minor"] if planes == 2 else ["Moment"]


def _without_round_off(lines: Results, length: float) -> Results:
    """So that a member which the load never reaches, or never reverses, shows as such."""
    force = max(1.0, np.abs(lines.forces).max())
    sizes = {"displacements": 0.0, "deflections": 0.0, "moves": 0.0, "moments": length, "torques": length}
    return Results(*(without(1e-11 * force * sizes.get(name, 1.0), own) for name, own in lines._asdict().items()))


def _stood(quantity: str, members: Ints, shares: Floats, found: Extremes, at: Ints, load: MovingLoad) -> Stood:
    values, fronts, headings, trains, stretches = (np.take_along_axis(own, at, axis=1) for own in found)
    return Stood(quantity, members, shares, load.factor * values, fronts, headings, trains, stretches)


def _listed(
    truss: Truss, load: MovingLoad, deck: Deck, grid: Grid, lines: Results, stood: list[Stood], imbalance: float
) -> Crossing:
    """With the ordinates at the nodes, and at the eighths of each beam."""
    steps = deck.along * STEPS
    is_node, is_eighth = deck.along % 1 == 0, (np.round(steps) % (STEPS // 8) == 0) & (steps < np.round(steps))
    rows = np.flatnonzero(is_node | (is_eighth & (np.round(steps) < STEPS)))
    nodes = np.where(is_node, deck.path[deck.steps + (deck.along == 1)], -1)[rows]
    supported, ids = np.flatnonzero(truss.supports.restrained.any(axis=1)), truss.members.ids
    names = [*(f"R{axis}" for axis in truss.axes), *(f"M{axis}" for axis in truss.turns)]
    others: dict[str, Floats] = {
        f"{names[freedom]} at {truss.nodes.ids[supported[node]]}": lines.reactions[rows, node, freedom]
        for node, freedom in np.argwhere(lines.reactions.any(axis=0))
    }
    stations = np.flatnonzero(grid.shares % 0.5 == 0)
    stations = stations[
        np.argsort(~np.isin(grid.members[stations], deck.beams), kind="stable")[: 3 * MOST_BEAMS_LISTED]
    ]
    others |= {
        f"{name} at {('start', 'middle', 'end')[round(2 * grid.shares[at])]} of {ids[grid.members[at]]}": lines.moments[
            rows, at, plane
        ]
        for at in stations
        for plane, name in enumerate(_moments(lines.moments.shape[2]))
        if lines.moments[:, at, plane].any()
    }
    return Crossing(
        load,
        nodes,
        np.round(deck.distances[rows], 7 - int(np.log10(deck.distances[-1]))),
        lines.forces[rows],
        others,
        stood,
        imbalance,
    )
