"""Quantities that vary along the members, as polynomials on pieces.

A polynomial is an array (powers, pieces, ...) in s, which runs from 0 to 1 along its piece.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from sheettruss.model.truss import Flags, Floats, Ints


def value_at(polynomial: Floats, s: Floats | float) -> Floats:
    value = polynomial[-1] + np.zeros_like(s)
    for coefficient in polynomial[-2::-1]:
        value = value * s + coefficient
    result: Floats = value
    return result


def added(*polynomials: Floats) -> Floats:
    total = np.zeros((max(map(len, polynomials)), *np.broadcast_shapes(*(own.shape[1:] for own in polynomials))))
    for polynomial in polynomials:
        total[: len(polynomial)] += polynomial
    return total


def turning_points(polynomial: Floats) -> tuple[tuple[Ints, ...], Floats]:
    """Where the slope changes sign within a piece: the index of each among (pieces, ...), and its s."""
    curved = np.nonzero(polynomial[2:].any(axis=0))
    if not len(curved[0]):
        return curved, np.zeros(0)
    slope = _picked(polynomial[1:], curved) * np.arange(1, len(polynomial))[:, None]
    samples = np.linspace(-1e-9, 1 + 1e-9, 4 * len(slope) + 1)
    rises = value_at(slope[:, None], samples[:, None]) > 0
    step, which = np.nonzero(rises[1:] != rises[:-1])
    low, width, slope, rises = samples[step], samples[1] - samples[0], slope[:, which], rises[step, which]
    for _ in range(45):
        width /= 2
        low += width * ((value_at(slope, low + width) > 0) == rises)
    return tuple(index[which] for index in curved), low.clip(0, 1)


def _picked(polynomial: Floats, index: tuple[Ints, ...]) -> Floats:
    picked: Floats = np.moveaxis(polynomial, 0, -1)[index].T
    return picked


def through(s: Floats, values: Floats) -> Floats:
    """The polynomial that has `values`, (points, pieces, ...), at the points `s`."""
    powers = np.linalg.solve(np.vander(s, increasing=True), values.reshape(len(s), -1))
    return np.asarray(powers, dtype=float).reshape(values.shape)


def inner_shapes(shares: Floats, count: int, order: int, derivative: int = 0) -> Floats:
    """(..., 2 + count): 1 − ξ, ξ, and shapes that are 0 at both ends, with Legendre derivatives of that order."""
    series = np.zeros((count + 2, count + 2))
    series[:2, :2] = [[0.5, 0.5], [-0.5, 0.5]]
    if count:
        bows = np.polynomial.legendre.legint(np.eye(count + 2 - order)[:, 2 - order :], order, scl=0.5)
        bows[0], bows[1] = -bows[2::2].sum(axis=0), -bows[3::2].sum(axis=0)
        series[:, 2:] = bows
    derived = np.polynomial.legendre.legder(series, derivative, scl=2)
    shapes: Floats = np.polynomial.legendre.legvander(2 * shares - 1, len(derived) - 1) @ derived
    return shapes


def _for_each(values: Floats, like: Floats) -> Floats:
    """(rows,) -> (rows, 1, ...), to go with an array (rows, ...)."""
    return values.reshape(-1, *[1] * (like.ndim - 1))


@dataclass(frozen=True, eq=False)
class Pieces:
    """In order along each member, and cut wherever a load starts, stops or stands. Ends are shares of the length."""

    members: Ints
    starts: Floats
    stops: Floats
    member_lengths: Floats

    @classmethod
    def cut(cls, members: Ints, cuts: Floats, lengths: Floats) -> Self:
        """From cuts in any order, among which is a 0 for each member."""
        order = np.lexsort((cuts, members))
        members, cuts = members[order], cuts[order]
        is_new = ((np.diff(members, prepend=-1) > 0) | (np.diff(cuts, prepend=0) > 1e-12)) & (cuts < 1)
        members, starts = members[is_new], cuts[is_new]
        stops = np.roll(starts, -1)
        return cls(members, starts, np.where(stops == 0, 1.0, stops), lengths)

    @cached_property
    def firsts(self) -> Ints:
        return np.flatnonzero(self.starts == 0)

    @cached_property
    def lasts(self) -> Ints:
        return np.flatnonzero(self.stops == 1)

    @cached_property
    def lengths(self) -> Floats:
        return (self.stops - self.starts) * self.member_lengths[self.members]

    def locate(self, members: Ints, shares: Floats, is_after: Flags | bool = True) -> tuple[Ints, Floats]:
        """The piece, and s along it. At a cut, that is the piece after it or the one before."""
        pieces = self.firsts[members]
        for step in 2 ** np.arange(int((self.lasts - self.firsts).max()).bit_length())[::-1]:
            further = np.minimum(pieces + step, self.lasts[members])
            pieces = np.where(self.starts[further] < shares + np.where(is_after, 1e-12, -1e-12), further, pieces)
        return pieces, (shares - self.starts[pieces]) / (self.stops - self.starts)[pieces]

    def straight(self, at_start: Floats, at_end: Floats) -> Floats:
        """From values (members, ...) at the ends."""
        first, rise = at_start[self.members], (at_end - at_start)[self.members]
        return np.stack([first + rise * _for_each(self.starts, rise), rise * _for_each(self.stops - self.starts, rise)])

    def slope(self, polynomial: Floats) -> Floats:
        powers = _for_each(np.arange(1.0, len(polynomial)), polynomial)
        return polynomial[1:] * powers / _for_each(self.lengths, polynomial[0])

    def integral(self, polynomial: Floats, jumps: Floats | None = None) -> Floats:
        """From the start of each member, with `jumps` at the start of each piece."""
        higher = polynomial * _for_each(self.lengths, polynomial[0])
        higher /= _for_each(np.arange(1.0, len(polynomial) + 1), polynomial)
        constant, later = np.zeros_like(higher[0]) if jumps is None else jumps.copy(), self.firsts
        while len(later := later[self.stops[later] < 1] + 1):
            constant[later] += constant[later - 1] + higher[:, later - 1].sum(axis=0)
        return np.concatenate([constant[None], higher])

    def at_ends(self, polynomial: Floats) -> tuple[Floats, Floats]:
        return polynomial[0, self.firsts], polynomial[:, self.lasts].sum(axis=0)

    def from_chord(self, polynomial: Floats) -> Floats:
        """Less the straight line between its values at the member's ends."""
        return added(polynomial, -self.straight(*self.at_ends(polynomial)))

    def range(self, polynomial: Floats) -> Floats:
        """(2, members, ...): the least and the greatest."""
        ends, (index, s) = np.stack([polynomial[0], polynomial.sum(axis=0)]), turning_points(polynomial)
        values, found = value_at(_picked(polynomial, index), s), []
        for pick in (np.minimum, np.maximum):
            pick.at(extremes := pick(*ends), index, values)
            found.append(pick.reduceat(extremes, self.firsts))
        return np.stack(found)

    def mean_square(self, polynomial: Floats) -> Floats:
        """(members, ...)."""
        powers = np.arange(len(polynomial))
        squares = (polynomial * np.tensordot(1 / (powers + powers[:, None] + 1), polynomial, 1)).sum(axis=0)
        return np.add.reduceat(squares * _for_each(self.stops - self.starts, squares), self.firsts)


@dataclass(frozen=True, eq=False)
class Curves:
    """A plane model bends in one plane; a space model in two, along y and then along z."""

    pieces: Pieces
    across: Floats  # (members, planes, 3): the direction in which each deflects
    axial: Floats  # (powers, pieces, cases)
    moments: Floats  # (powers, pieces, planes, cases)
    deflections: Floats  # likewise, from the line between the displaced ends; NaN for a member with no I
    torques: Floats  # (members, cases)
    is_loaded: Flags  # (members, cases)
    has_point_load: Flags  # (pieces, cases): at its start
