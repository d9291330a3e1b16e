"""The cases "max" and "min" of each moving case, and of each combination that holds one."""

from dataclasses import fields, replace
from typing import Any

import numpy as np

from sheettruss.analysis.along import along_members, stations_at
from sheettruss.analysis.moving.crossings import cross
from sheettruss.analysis.moving.lines import Deck, Grid, Results
from sheettruss.model.results import Along, Crossing, Response, Stations
from sheettruss.model.truss import Floats, Ints, Traffic, Truss
from sheettruss.stiffness.recovery import respond
from sheettruss.stiffness.structure import Structure


def with_traffic(
    structure: Structure, traffic: Traffic, response: Response, along: Along
) -> tuple[Response, Along, list[Crossing]]:
    truss, decks = structure.truss, [Deck.of(structure.truss, load.path) for load in traffic.loads]
    grid = Grid.of(truss, np.concatenate([deck.beams for deck in decks]))
    extremes, crossings = zip(
        *(cross(structure, *pair, grid) for pair in zip(traffic.loads, decks, strict=True)), strict=True
    )
    owners = [traffic.cases.index(load.case) for load in traffic.loads]
    moving = Results(
        *(_combined(np.stack(own, axis=-1), traffic.factors[owners]) for own in zip(*extremes, strict=True))
    )

    # What stands still, twice: once for the max, and once for the min.
    loading = truss.loading.combined(traffic.case_names, traffic.standing.repeat(2, axis=1))
    standing = respond(structure, loading, with_spans=bool(response.curves))
    still, reactions = along_members(truss, lambda: structure.planes, standing), standing.reactions.copy()
    reactions[truss.supports.restrained.any(axis=1)] += moving.reactions
    more = replace(
        standing,
        displacements=standing.displacements + moving.displacements,
        reactions=reactions,
        forces=standing.forces + moving.forces,
        end_forces=standing.end_forces + moving.forces,
        elongations=standing.elongations + moving.forces / structure.bars.stiffness[:, None],
        energy=np.nan * standing.energy,
        imbalance=np.maximum(standing.imbalance, max(own.imbalance for own in crossings)),
    )
    forces = still.force_range + moving.forces
    added = replace(still, force_range=forces, stress_range=forces / truss.members.area[:, None], stations=None)
    stations = along.stations
    if standing.curves and (stations or still.stations):
        rows = _stations(truss, standing, still, grid, moving)
        added, ends = _along(structure, rows, still, grid, moving), [rows.shares == share for share in (0, 1)]
        more = replace(more, end_forces=np.stack([rows.axial[own].reshape(len(loading.names), -1).T for own in ends]))
        stations = Stations.joined(
            [*filter(None, [stations]), replace(rows, cases=rows.cases + len(truss.solved_names))]
        )
    return (
        replace(response, **_appended(response, more, ("lengths",)), envelopes=len(loading.names)),
        replace(along, **_appended(along, added), stations=stations),
        list(crossings),
    )


def _combined(extremes: Floats, factors: Floats) -> Floats:
    """(2, ..., loads) and (loads, envelopes) -> (..., cases): each envelope's greatest, and then its least."""
    least, greatest = extremes @ np.maximum(factors, 0) + extremes[::-1] @ np.minimum(factors, 0)
    return np.stack([greatest, least], axis=-1).reshape(*least.shape[:-1], 2 * factors.shape[1])


def _appended(first: Response | Along, second: Response | Along, shared: tuple[str, ...] = ()) -> dict[str, Any]:
    names = [
        own.name for own in fields(first) if isinstance(getattr(first, own.name), np.ndarray) and own.name not in shared
    ]
    return {name: np.concatenate([getattr(first, name), getattr(second, name)], axis=-1) for name in names}


def _stations(truss: Truss, standing: Response, still: Along, grid: Grid, moving: Results) -> Stations:
    """Those of the grid and those of the standing loads. Between the grid's, the moving part is taken as straight."""
    assert standing.curves
    count, bars = standing.forces.shape[1], np.flatnonzero(~truss.members.is_beam)
    places = np.tile(np.append(2 * grid.members + grid.shares, (2 * bars[:, None] + [0, 1]).ravel()), count)
    cases, sides = np.arange(count).repeat(len(places) // count), np.zeros(len(places), dtype=np.intp)
    if own := still.stations:
        theirs, apart = 2 * own.members + own.shares, 2 * len(truss.members.ids)
        is_new = ~np.isin(np.round(cases * apart + places, 6), np.round(own.cases * apart + theirs, 6))
        places, cases = np.append(places[is_new], theirs), np.append(cases[is_new], own.cases)
        sides = np.append(sides[is_new], np.where(np.diff(theirs, append=-1) == 0, -1, 0))
    order = np.lexsort((sides, places, cases))
    places, cases = places[order], cases[order]
    rows = stations_at(standing.curves, cases, (places // 2).astype(np.intp), places % 2, sides[order])
    is_beam = truss.members.is_beam[rows.members]

    def between(values: Floats) -> Floats:
        """(stations, ..., cases) -> (rows, ...)."""
        found, knots = np.zeros((len(cases), *values.shape[1:-1])), 2 * grid.members + grid.shares
        before = np.searchsorted(knots, places[is_beam], side="right").clip(max=len(knots) - 1) - 1
        share = ((places[is_beam] - knots[before]) / np.diff(knots)[before]).reshape(-1, *[1] * (values.ndim - 2))
        found[is_beam] = (1 - share) * values[before, ..., cases[is_beam]] + share * values[
            before + 1, ..., cases[is_beam]
        ]
        return found

    if len(truss.axes) == 2:
        bows = between(moving.deflections)[:, 0]
    else:  # a size, which the vehicle can raise by no more than its own
        bows = between(np.linalg.norm(_larger(moving.deflections), axis=1)) * (cases % 2 == 0)
    return replace(
        rows,
        axial=rows.axial + np.where(is_beam, between(moving.axial), moving.forces[rows.members, cases]),
        shears=rows.shears + between(moving.shears),
        torques=rows.torques + between(moving.torques),
        moments=rows.moments + between(moving.moments),
        deflections=rows.deflections + bows,
    )


def _larger(values: Floats) -> Floats:
    """(..., cases): in each case, the larger size of the max and the min."""
    larger: Floats = np.maximum(np.abs(values[..., ::2]), np.abs(values[..., 1::2])).repeat(2, axis=-1)
    return larger


def _along(structure: Structure, rows: Stations, still: Along, grid: Grid, moving: Results) -> Along:
    members, planes, count = structure.truss.members, structure.planes, moving.forces.shape[1]
    firsts: Ints = np.flatnonzero(rows.shares == 0)

    def span(values: Floats) -> Floats:
        """(rows, ...) -> (2, members, ..., cases): the least and the greatest."""
        ends = np.stack([pick.reduceat(values, firsts) for pick in (np.minimum, np.maximum)])
        return np.moveaxis(ends.reshape(2, count, len(members.ids), *values.shape[1:]), 1, -1)

    moments = np.maximum(np.abs(rows.moments), np.abs(rows.moments[rows.twins()]))
    per_moment = (np.where(planes.major_share > 0.5, members.fibres[:, :1], members.fibres[:, 1:]) / planes.inertia)[
        rows.members
    ]
    parts = np.where(moments > 0, moments * per_moment, 0)
    bending = np.where(members.is_round[rows.members], np.linalg.norm(parts, axis=1), parts.sum(axis=1))
    direct, reach = rows.axial / members.area[rows.members], still.reach.copy()
    if reach.size and len(grid.members):
        beams, starts = np.unique(grid.members, return_index=True)
        moves = _larger(moving.moves)
        reach[beams] += np.maximum.reduceat(
            np.concatenate([np.linalg.norm(moves, axis=1)[:, None], moves], axis=1), starts
        )
    return Along(
        force_range=span(rows.axial),
        stress_range=np.stack([span(direct - bending)[0], span(direct + bending)[1]]),
        moment_range=span(rows.moments),
        shear=span(np.abs(rows.shears))[1],
        torque=span(np.abs(rows.torques))[1],
        deflection=span(np.abs(rows.deflections))[1],
        reach=reach,
        stations=None,
    )
