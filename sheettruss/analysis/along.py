"""What happens along the members: the extremes, and the rows of Member Forces."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from sheettruss.model.axes import in_space
from sheettruss.model.curves import Curves, Pieces, added, turning_points, value_at
from sheettruss.model.results import Along, Response, Stations
from sheettruss.model.truss import AXES, Floats, Ints, Truss
from sheettruss.stiffness.beams import Planes
from sheettruss.stiffness.solution import largest, without

SAME_PLACE = 1e-6  # of a member's length
_SAMPLES = np.linspace(0, 1, 9)


def along_members(truss: Truss, planes: Callable[[], Planes], response: Response) -> Along:
    curves, area = response.curves, truss.members.area[:, None]
    if curves is None or not curves.across.shape[1]:
        forces = np.stack([response.end_forces.min(axis=0), response.end_forces.max(axis=0)])
        forces = forces if curves is None else curves.pieces.range(curves.axial)
        none = np.zeros((len(area), 0, forces.shape[2]))
        return Along(forces, forces / area, np.stack([none, none]), none, 0 * forces[0], 0 * forces[0], none, None)
    pieces, size = curves.pieces, _size_of_forces(curves)
    forces = without(1e-12 * size, pieces.range(curves.axial))
    moments = without(1e-12 * size * pieces.member_lengths[:, None, None], pieces.range(curves.moments))
    bends = bool(truss.turns) or curves.moments.any()
    return Along(
        force_range=forces,
        stress_range=_stress_range(truss, planes(), curves, forces),
        moment_range=moments,
        shear=np.abs(pieces.range(pieces.slope(curves.moments))).max(axis=0),
        torque=np.abs(curves.torques),
        deflection=_peak(pieces, np.moveaxis(curves.deflections, 2, 0), _length),
        reach=_reach(truss, response, curves),
        stations=stations_at(curves, *_places(curves)) if bends else None,
    )


def _size_of_forces(curves: Curves) -> Floats:
    return np.maximum(largest(curves.axial), largest(curves.pieces.slope(curves.moments)))


def _length(values: Floats) -> Floats:
    lengths: Floats = np.sqrt((values**2).sum(axis=0))
    return lengths


def _peak(pieces: Pieces, polynomials: Floats, measure: Callable[[Floats], Floats]) -> Floats:
    """(members, cases): the greatest of a measure that is convex in (quantities, powers, pieces, cases)."""
    polynomials = np.swapaxes(polynomials, 0, 1)
    peaks = np.maximum(measure(polynomials[0]), measure(polynomials.sum(axis=0)))
    curved = np.nonzero(polynomials[2:].any(axis=(0, 1)))
    own = polynomials[:, :, curved[0], curved[1]]
    sampled = np.array([measure(value_at(own, s)) for s in _SAMPLES])
    s, best, width = _SAMPLES[sampled.argmax(axis=0)], sampled.max(axis=0), _SAMPLES[1]
    for _ in range(12):
        width /= 2
        for trial in ((s - width).clip(0, 1), (s + width).clip(0, 1)):
            value = measure(value_at(own, trial))
            s, best = np.where(value > best, trial, s), np.maximum(value, best)
    peaks[curved] = best
    return np.maximum.reduceat(peaks, pieces.firsts)


def _stress_range(truss: Truss, planes: Planes, curves: Curves, forces: Floats) -> Floats:
    members, pieces = truss.members, curves.pieces
    fibres = np.where(planes.major_share > 0.5, members.fibres[:, :1], members.fibres[:, 1:])
    is_bent = np.logical_or.reduceat(curves.moments.any(axis=(0, 2)), pieces.firsts)
    stresses = np.where(is_bent, np.nan, forces / members.area[:, None])
    per_moment = fibres / planes.inertia
    for is_round in {True, False} & set(members.is_round[np.isfinite(per_moment).all(axis=1)].tolist()):
        own = (members.is_round == is_round)[:, None] & is_bent
        bending = np.moveaxis(curves.moments * per_moment[pieces.members, :, None], 2, 0)
        direct = added(curves.axial / members.area[pieces.members, None], 0 * bending[0])
        parts = np.stack([direct, *(added(part, 0 * direct) for part in bending)])
        for index, sign in enumerate((-1, 1)):
            stresses[index][own] = sign * _peak(pieces, parts, partial(_edge_stress, sign, is_round))[own]
    return stresses


def _edge_stress(sign: int, is_round: bool, parts: Floats) -> Floats:
    stress: Floats = sign * parts[0] + (_length(parts[1:]) if is_round else np.abs(parts[1:]).sum(axis=0))
    return stress


def _reach(truss: Truss, response: Response, curves: Curves) -> Floats:
    """Worked out only for the sake of a limit."""
    pieces, members = curves.pieces, truss.members
    counts = members.is_beam | truss.settings.limits_sag
    if not (truss.settings.limits and counts.any()):
        return np.zeros((len(members.ids), 0, curves.torques.shape[1]))
    chords = pieces.straight(*(in_space(response.translations[ends], truss.axes) for ends in members.ends.T))
    moved = added(chords, np.einsum("spa,kspc->ksac", curves.across[pieces.members], np.nan_to_num(curves.deflections)))
    moved = moved[:, :, [AXES.index(axis) for axis in truss.axes]]
    whole = _peak(pieces, np.moveaxis(moved, 2, 0), _length)[:, None]
    return np.concatenate([whole, np.abs(pieces.range(moved)).max(axis=0)], axis=1) * counts[:, None, None]


def _places(curves: Curves) -> tuple[Ints, Ints, Floats, Ints]:
    """Of each row: its case, member and share of the length, and its side of a point load."""
    pieces, every = curves.pieces, np.indices(curves.is_loaded.shape).reshape(2, -1)
    loaded, (cut, cut_cases) = np.nonzero(curves.is_loaded), np.nonzero(curves.has_point_load)
    (turning, _, turning_cases), s = turning_points(curves.moments)
    # Where places coincide, the first of these stands.
    groups: list[tuple[Any, ...]] = [
        (pieces.members[cut], cut_cases, pieces.starts[cut]),
        *((*every, share) for share in (0.0, 1.0)),
        *((*loaded, share) for share in (0.25, 0.5, 0.75)),
        (pieces.members[turning], turning_cases, pieces.starts[turning] + s * (pieces.stops - pieces.starts)[turning]),
    ]
    members, cases, shares = (np.concatenate([np.broadcast_to(g[i], len(g[0])) for g in groups]) for i in range(3))
    order = np.lexsort((shares, members, cases))
    is_new = (np.diff(shares[order], prepend=-1) > SAME_PLACE) | (np.diff(shares[order], prepend=2) < -0.5)
    kept = np.minimum.reduceat(order, np.flatnonzero(is_new))
    rows = kept.repeat(1 + (kept < len(cut)))
    sides = np.where(rows < len(cut), np.where(np.diff(rows, prepend=-1) == 0, 1, -1), 0)
    return cases[rows], members[rows], shares[rows], sides


def stations_at(curves: Curves, cases: Ints, members: Ints, shares: Floats, sides: Ints) -> Stations:
    """A side of -1 is just before a point load."""
    pieces, size = curves.pieces, 1e-12 * _size_of_forces(curves)[cases]
    piece, s = pieces.locate(members, shares, sides >= 0)
    shears, moments, deflections = (
        value_at(own[:, piece, :, cases].transpose(1, 0, 2), s[:, None])
        for own in (pieces.slope(curves.moments), curves.moments, curves.deflections)
    )
    deflections[(shares == 0) | (shares == 1)] = 0
    return Stations(
        cases=cases,
        members=members,
        shares=shares,
        axial=without(size, value_at(curves.axial[:, piece, cases], s)),
        shears=without(size[:, None], shears),
        torques=curves.torques[members, cases],
        moments=without((size * pieces.member_lengths[members])[:, None], moments),
        deflections=deflections[:, 0] if deflections.shape[1] == 1 else _length(deflections.T),
    )
