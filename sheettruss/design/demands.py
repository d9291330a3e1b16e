"""From an analysis to what the clauses take: each member's steel, and its forces in each case, in N and m."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from sheettruss.analysis import restraint
from sheettruss.analysis.along import stations_at
from sheettruss.analysis.deflections import spans_of
from sheettruss.design.codes import Actions, Rules, Steel
from sheettruss.design.codes.records import NO_LOAD, POINTS, SPREAD
from sheettruss.model.axes import in_space, local_axes
from sheettruss.model.curves import Curves
from sheettruss.model.results import Along, Response, Stations
from sheettruss.model.truss import SECOND_ORDER, Flags, Floats, Ints, Members, Truss
from sheettruss.model.units import Kind

_QUARTERS = np.linspace(0, 1, 5)
_BETWEEN = np.linspace(0, 1, 17)[1:-1]
_AT_ONCE = 400_000  # stations


def rules_of(truss: Truss) -> Rules:
    settings = truss.settings
    m0, m1, m2 = settings.gammas
    return Rules(settings.code, m0, m1, m2, settings.analysis == SECOND_ORDER, len(truss.axes) < 3)


@dataclass(frozen=True, eq=False)
class Layout:
    """What does not depend on the sections."""

    lengths: Floats
    can_sway: Flags
    has_free_end: Flags
    spans: Floats | None  # where a deflection limit is a share of them

    @classmethod
    def of(cls, truss: Truss, lengths: Floats) -> Self:
        spans = spans_of(truss) if any(limit.is_ratio for limit in truss.settings.limits) else None
        return cls(lengths, restraint.can_sway(truss), restraint.in_cantilevers(truss), spans)


def steel_of(truss: Truss, members: Members, layout: Layout, rows: Ints | slice = slice(None)) -> Steel:
    """`members` are those rows of the truss's, perhaps with other sections."""
    metres, area, stress = (truss.units.size(kind) for kind in (Kind.LENGTH, Kind.AREA, Kind.STRESS))
    lengths, numbers = layout.lengths[rows], dict[int, int]()
    which = np.array([numbers.setdefault(id(shape), len(numbers)) for shape in members.shapes], dtype=np.intp)
    usual = (members.length_factor * lengths)[:, None]
    major, minor = metres * np.where(np.isnan(members.buckling_lengths), usual, members.buckling_lengths).T
    return Steel(
        sections=list(members.shapes[np.unique(which, return_index=True)[1]]),
        which=which,
        area=members.area * area,
        modulus=members.modulus * stress,
        shear_modulus=members.shear_modulus * stress,
        strength=members.strength * stress,
        ultimate=members.ultimate * stress,
        net_area=members.net_area * area,
        is_hot=members.finish == 1,
        length=lengths * metres,
        buckling_major=major,
        buckling_minor=minor,
        unbraced=metres * np.where(np.isnan(members.unbraced), lengths, members.unbraced),
        can_sway=layout.can_sway[rows],
        has_free_end=layout.has_free_end[rows],
        is_tie=members.sense > 0,
    )


def actions_of(
    truss: Truss, response: Response, along: Along, members: Ints, cases: Ints
) -> Iterator[tuple[Ints, Actions]]:
    """For pairs of a member and a case, in batches that have about as many stations: which pairs, and their forces."""
    force = truss.units.size(Kind.FORCE) * truss.settings.safety_factor
    if not (along.stations and response.curves):
        axial, (none, zero) = force * along.force_range[:, members, cases].T, np.zeros((2, len(members), 5))
        straight, idle = np.full(len(members), NO_LOAD), zero[:, :2]
        yield np.arange(len(members)), Actions(axial, idle, idle, idle, idle, idle, none, none, straight, straight)
        return
    curves, moment = response.curves, force * truss.units.size(Kind.LENGTH)
    pairs, stations = _stations(truss, curves, along.stations, members, cases)
    is_envelope = cases >= len(truss.solved_names)
    quarters, loads = (
        np.zeros((len(members), 5, curves.across.shape[1])),
        np.full((len(members), curves.across.shape[1]), NO_LOAD),
    )
    if not is_envelope.all():
        quarters[~is_envelope], loads[~is_envelope] = _diagrams(curves, members[~is_envelope], cases[~is_envelope])
    order, counts = np.argsort(pairs, kind="stable"), np.bincount(pairs, minlength=len(members))
    firsts, widths = np.cumsum(counts) - counts, 2 ** np.ceil(np.log2(counts)).astype(int)
    for width in np.unique(widths):
        alike = np.flatnonzero(widths == width)
        for own in np.array_split(alike, min(len(alike), 1 + len(alike) * width // _AT_ONCE)):
            at = order[firsts[own, None] + np.minimum(np.arange(counts[own].max()), counts[own, None] - 1)]
            turn = _to_own_axes(truss, curves, members[own])
            (V_y, V_z), (M_y, M_z), (Q_y, Q_z) = (
                size * np.einsum("rsp,rpa->ars", values, turn)
                for size, values in (
                    (force, stations.shears[at]),
                    (moment, stations.moments[at]),
                    (moment, quarters[own]),
                )
            )
            for moments, diagram in ((M_y, Q_y), (M_z, Q_z)):  # An envelope has no one shape: take the worst, uniform.
                diagram[is_envelope[own]] = np.abs(moments[is_envelope[own]]).max(axis=1, keepdims=True)
            load_y, load_z = (loads[own, :, None] * (np.abs(turn) > 1e-9)).max(axis=1).T
            N, T = force * stations.axial[at], moment * stations.torques[at]
            yield own, Actions(N, V_y, V_z, T, M_y, M_z, Q_y, Q_z, load_y, load_z)


def _stations(truss: Truss, curves: Curves, listed: Stations, members: Ints, cases: Ints) -> tuple[Ints, Stations]:
    """Those of Member Forces, and more between them where the forces curve; with the pair to which each belongs."""
    pair_of = np.full((len(truss.members.ids), len(truss.case_names)), -1)
    pair_of[members, cases] = np.arange(len(members))
    # The greatest force of an envelope, and its least, each meet both the greatest and the least of the rest.
    bounds = listed.only(np.flatnonzero(listed.cases >= len(truss.solved_names)))
    listed = Stations.joined([listed, replace(bounds.only(bounds.twins()), cases=bounds.cases, axial=bounds.axial)])
    listed = listed.only(np.flatnonzero(pair_of[listed.members, listed.cases] >= 0))
    pieces, is_curved = curves.pieces, curves.is_loaded | (truss.settings.analysis == SECOND_ORDER)
    curved = is_curved & (pair_of[:, : is_curved.shape[1]] >= 0)
    (own, own_cases), (cuts, cut_cases) = (
        np.nonzero(curved),
        np.nonzero(curved[pieces.members] & (pieces.starts > 0)[:, None]),
    )
    more = stations_at(
        curves,
        np.append(own_cases.repeat(len(_BETWEEN)), cut_cases),
        np.append(own.repeat(len(_BETWEEN)), pieces.members[cuts]),
        shares := np.append(np.tile(_BETWEEN, len(own)), pieces.starts[cuts]),
        np.zeros(len(shares), dtype=np.intp),
    )
    stations = Stations.joined([listed, more])
    return pair_of[stations.members, stations.cases], stations


def _diagrams(curves: Curves, members: Ints, cases: Ints) -> tuple[Floats, Ints]:
    """(pairs, 5, planes): the moments at the ends and quarters; and (pairs, planes): what kind of load bends each."""
    shares, pieces = np.tile(_QUARTERS, len(members)), curves.pieces
    quarters = stations_at(curves, cases.repeat(5), members.repeat(5), shares, np.zeros(len(shares), dtype=np.intp))
    size = np.abs(curves.moments).max(axis=(0, 1, 2))
    is_spread = np.logical_or.reduceat((np.abs(curves.moments[2:]) > 1e-9 * size).any(axis=0), pieces.firsts)
    slopes = pieces.slope(curves.moments)[0] * pieces.member_lengths[pieces.members, None, None]
    kinks = np.maximum.reduceat(slopes, pieces.firsts) - np.minimum.reduceat(slopes, pieces.firsts)
    loads = np.select([is_spread, kinks > 1e-9 * size], [SPREAD, POINTS], NO_LOAD) * curves.is_loaded[:, None]
    return quarters.moments.reshape(len(members), 5, -1), loads[members, :, cases]


def _to_own_axes(truss: Truss, curves: Curves, members: Ints) -> Floats:
    """(members, planes, 2): how much of each plane's bending is along the section's y, and along its z."""
    spans = in_space(np.diff(truss.nodes.points[truss.members.ends[members]], axis=1)[:, 0], truss.axes)
    own = local_axes(spans, truss.settings.vertical, truss.members.roll[members])[:, 1:]
    shares: Floats = np.round(curves.across[members] @ own.swapaxes(1, 2), 12)
    return shares
