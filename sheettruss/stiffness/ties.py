"""Slender members in tension under a load across them.

They hang as strings, and bend only close to their ends and to where the load changes. No one polynomial can follow
that, so their moments are put right from the exact solution of M″ − k² M = q, with k² = N/EI, on finer pieces.
"""

from dataclasses import replace

import numpy as np

from sheettruss.model.curves import Curves, Pieces, added, through
from sheettruss.model.truss import Flags, Floats
from sheettruss.stiffness.inner import gauss
from sheettruss.stiffness.spans import SimpleSpans

SLENDER = 5  # k L
EVEN = 0.9  # the least tension along a member over the greatest
DIED_AWAY = 11  # k times the distance
_POINTS = 15


def with_taut_ties(curves: Curves, spans: SimpleSpans) -> Curves:
    """`spans` are those of first order."""
    coarse, (least, greatest) = curves.pieces, curves.pieces.range(curves.axial)
    L, N = coarse.member_lengths[:, None, None], (least + greatest)[:, None] / 2
    waves = np.nan_to_num(L * np.sqrt(N / spans.planes.rigidity[:, :, None]))
    is_tie = (waves > SLENDER) & ((least > EVEN * greatest) & curves.is_loaded)[:, None]
    if not is_tie.any():
        return curves
    fine = _graded(coarse, (waves * is_tie).max(axis=(1, 2)))
    parents, starts = coarse.locate(fine.members, fine.starts)
    s, _ = gauss(max(_POINTS, len(curves.deflections)))
    within = starts + s[:, None] * fine.lengths / coarse.lengths[parents]

    def refined(polynomial: Floats) -> Floats:
        return _part(polynomial[:, parents], starts, fine.lengths / coarse.lengths[parents])

    k = (waves / L)[coarse.members]
    plateau = -added(coarse.slope(coarse.slope(spans.moments)), np.zeros((2, 1, 1, 1))) / k**2
    first, last = coarse.at_ends(curves.moments)
    from_start, from_stop = _amplitudes(coarse, k, plateau, spans.moments, first, last, is_tie)
    widths, layers = (k * coarse.lengths[:, None, None])[parents], np.zeros((len(s), *k[parents].shape))
    for amplitude, share in ((from_start, within), (from_stop, 1 - within)):
        distance = widths * share[:, :, None, None]
        layers += amplitude[parents] * np.exp(-distance) * (distance.min(axis=0) < DIED_AWAY)
    moments, own = added(refined(plateau), through(s, layers)), is_tie[fine.members]
    deflections = added(moments, -refined(spans.moments), -fine.straight(first, last)) / N[fine.members]
    return replace(
        curves,
        pieces=fine,
        axial=refined(curves.axial),
        moments=added(np.where(own, moments, 0), np.where(own, 0, refined(curves.moments))),
        deflections=added(np.where(own, deflections, 0), np.where(own, 0, refined(curves.deflections))),
        has_point_load=curves.has_point_load[parents] & (starts == 0)[:, None],
    )


def _graded(pieces: Pieces, waves: Floats) -> Pieces:
    """Cut at 4/k from both ends of each piece, and again each time that distance doubles."""
    reach = 4 / waves[pieces.members, None] * 2.0 ** np.arange(np.log2(waves.max()))
    which, step = np.nonzero(reach < 0.45 * (pieces.stops - pieces.starts)[:, None])
    cuts = [pieces.starts, pieces.starts[which] + reach[which, step], pieces.stops[which] - reach[which, step]]
    members = np.concatenate([pieces.members, np.tile(pieces.members[which], 2)])
    return Pieces.cut(members, np.concatenate(cuts), pieces.member_lengths)


def _part(polynomial: Floats, starts: Floats, widths: Floats) -> Floats:
    """The same curve, with s running over only that part of each piece."""
    starts, widths = (own.reshape(-1, *[1] * (polynomial.ndim - 2)) for own in (starts, widths))
    part = np.zeros_like(polynomial)
    for coefficient in polynomial[::-1]:
        part = starts * part + widths * np.roll(part, 1, axis=0)
        part[0] += coefficient
    return part


def _amplitudes(
    pieces: Pieces, k: Floats, plateau: Floats, simple: Floats, first: Floats, last: Floats, is_tie: Flags
) -> tuple[Floats, Floats]:
    """Of the exponentials that die away from each piece's start and stop.

    They leave M unbroken, with the kinks that the `simple` span has, and with `first` and `last` at its ends.
    """

    def jumps(polynomial: Floats) -> Floats:
        steps: Floats = polynomial[0] - np.roll(polynomial.sum(axis=0), 1, axis=0)
        return steps

    step, kink = jumps(plateau), (jumps(pieces.slope(simple)) - jumps(pieces.slope(plateau))) / k
    decay, inner = np.exp(-k * pieces.lengths[:, None, None]), np.flatnonzero(pieces.starts > 0)
    forward, backward = np.zeros_like(k), np.zeros_like(k)
    inner = inner[is_tie[pieces.members[inner]].any(axis=(1, 2))]
    for cut in inner:
        forward[cut] = forward[cut - 1] * decay[cut - 1] - (kink[cut] + step[cut]) / 2
    for cut in inner[::-1]:
        backward[cut - 1] = backward[cut] * decay[cut] - (kink[cut] - step[cut]) / 2
    at_start, at_end = pieces.at_ends(plateau)
    a, b = first - at_start - (backward * decay)[pieces.firsts], last - at_end - (forward * decay)[pieces.lasts]
    a, b, waves = a[pieces.members], b[pieces.members], k * pieces.member_lengths[pieces.members, None, None]
    far, (starts, stops) = np.exp(-waves), (own[:, None, None] for own in (pieces.starts, pieces.stops))
    return (
        forward + (a - far * b) / (1 - far**2) * np.exp(-waves * starts),
        backward + (b - far * a) / (1 - far**2) * np.exp(-waves * (1 - stops)),
    )
