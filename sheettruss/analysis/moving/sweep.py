"""The worst place for a vehicle on lines that are straight between their knots.

What axles do is then straight between the places at which one stands over a knot, so only those are tried. The edge
of a lane load that travels with them adds a curve, whose peak is sought wherever it could govern.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np
from scipy import sparse

from sheettruss.analysis.moving.lines import HAIR
from sheettruss.model.truss import Floats, Ints
from sheettruss.model.vehicles import Train, Vehicle

_AT_ONCE = 250_000  # numbers, so that they stay in the cache


class Extremes(NamedTuple):
    """Each is (2, lines): for the least, and for the greatest."""

    values: Floats
    fronts: Floats  # the distance of the first axle along the path; NaN where no axle is needed
    headings: Floats  # 1 towards the path's last node, -1 towards its first
    trains: Floats
    stretches: Floats


@dataclass(frozen=True, eq=False)
class _Gap:
    """What the lane load keeps clear of, at each place of a run."""

    behind: Floats  # (2,): its edges, from the first axle
    edges: Floats  # (places, 2)
    weights: sparse.csr_array  # (places, knots): on the areas, taken as straight between the knots
    panels: Ints  # (edges, places - 1): in which each moves on to the next place

    @classmethod
    def of(cls, knots: Floats, fronts: Floats, behind: Floats) -> Self:
        edges = np.sort(fronts[:, None] - behind)
        panels = _locate(knots, (edges[1:] + edges[:-1])[:, np.isfinite(edges[0])] / 2)[0]
        return cls(behind, edges, _shared(knots, edges, np.array([1.0, -1.0])), panels.T)


@dataclass(frozen=True, eq=False)
class _Run:
    """The places worth trying, for one train on one heading."""

    train: int
    heading: int
    fronts: Floats
    stretches: Floats
    weights: sparse.csr_array | Floats  # (places, knots): what the axles put on each
    gap: _Gap | None


class Sweep:
    def __init__(self, distances: Floats, vehicle: Vehicle, axle_factor: float) -> None:
        hair = HAIR * distances[-1]
        self._knots, self._vehicle = np.concatenate([[-hair], distances, [distances[-1] + hair]]), vehicle
        self._runs = [
            self._run(index, train, heading, axle_factor)
            for index, train in enumerate(vehicle.trains)
            for heading in (1, -1)
            if train.loads
        ]

    @property
    def places(self) -> int:
        return sum(len(run.fronts) for run in self._runs)

    def extremes(self, lines: Floats) -> Extremes:
        """`lines` is (knots, lines). The vehicle may also be absent."""
        sizes = np.abs(lines).max(axis=0, initial=0)
        found = np.full((len(Extremes._fields), 2, len(sizes)), np.nan)
        found[0], alive = 0 * sizes, np.flatnonzero(sizes > 0)
        width = max(_AT_ONCE // max((len(run.fronts) for run in self._runs), default=1), 32)
        for own in np.split(alive, range(width, len(alive), width)):
            found[:, :, own] = self._of_some(np.pad(lines[:, own], ((1, 1), (0, 0))))
        return Extremes(*found)

    def _of_some(self, lines: Floats) -> Floats:
        lanes = [_Lane(self._knots, sign * self._vehicle.lane_load * lines) for sign in (-1, 1)]
        best, columns = np.full((len(Extremes._fields), 2, lines.shape[1]), np.nan), np.arange(lines.shape[1])
        best[0] = [lane.areas[-1] for lane in lanes]
        least_gain = (
            1e-12
            * np.abs(lines).max(axis=0)
            * max((max(own.loads, default=0) for own in self._vehicle.trains), default=0)
        )
        for run in self._runs:
            effects = run.weights @ lines
            for side, (lane, of_axles) in enumerate(zip(lanes, (-effects, effects), strict=True)):
                if run.gap:
                    values, fronts = lane.worst(of_axles, run.fronts, run.gap)
                    stretches = 0 * fronts
                else:
                    at = of_axles.argmax(axis=0)
                    values, fronts, stretches = (
                        of_axles[at, columns] + lane.areas[-1],
                        run.fronts[at],
                        run.stretches[at],
                    )
                here = np.stack(np.broadcast_arrays(values, fronts, run.heading, run.train, stretches))
                best[:, side] = np.where(values > best[0, side] + least_gain, here, best[:, side])
        best[0, 0] *= -1
        return best

    def _run(self, index: int, train: Train, heading: int, factor: float) -> _Run:
        fronts, stretches = map(np.concatenate, zip(*self._places(train, heading), strict=True))
        keys = np.round(np.column_stack([fronts, stretches]) / (0.01 * HAIR * self._knots[-1]))
        kept = np.unique(keys, axis=0, return_index=True)[1]
        behind = np.tile(np.array(train.positions, dtype=float), (len(kept), 1))
        behind[:, -1] += stretches[kept]
        weights = _shared(self._knots, fronts[kept, None] - heading * behind, factor * np.array(train.loads))
        is_dense = len(self._knots) < 30 * len(train.loads)
        gap = self._vehicle.gap and _Gap.of(self._knots, fronts[kept], heading * np.array(self._vehicle.gap))
        return _Run(index, heading, fronts[kept], stretches[kept], weights.toarray() if is_dense else weights, gap)

    def _places(self, train: Train, heading: int) -> Iterator[tuple[Floats, Floats]]:
        """Where the first axle is, and by how much the last is stretched back."""
        knots, (*leading, last) = self._knots, train.positions
        edges = [edge for edge in self._vehicle.gap or () if np.isfinite(edge)]
        for stretch in {0.0, train.stretch}:
            fronts = (knots[:, None] + heading * np.array([*leading, last + stretch, *edges])).ravel()
            yield fronts, np.full(len(fronts), stretch)
        for position in leading if train.stretch else ():
            fronts = knots + heading * position
            stretches = heading * (fronts[:, None] - knots) - last
            rows, columns = np.nonzero((stretches > 0) & (stretches < train.stretch))
            yield fronts[rows], stretches[rows, columns]


def _locate(knots: Floats, places: Floats) -> tuple[Ints, Floats]:
    """The knot before each place, and the share of the way to the next. Round-off never takes it over a jump."""
    before = np.searchsorted(knots, places).clip(1, len(knots) - 1) - 1
    gone, width = (places - knots[before]).clip(min=0), np.diff(knots)[before]
    near = 0.01 * HAIR * knots[-1]
    return before, np.where(gone < near, 0.0, np.where(gone > width - near, 1.0, gone / width))


def _shared(knots: Floats, places: Floats, sizes: Floats) -> sparse.csr_array:
    """(rows, knots): sizes at (rows, places), shared between the knots by the lever rule."""
    (before, share), rows = _locate(knots, places), np.arange(len(places)).repeat(2 * places.shape[1])
    entries = np.hstack([sizes * (1 - share), sizes * share]).ravel()
    return sparse.csr_array((entries, (rows, np.hstack([before, before + 1]).ravel())), shape=(len(places), len(knots)))


def _mean_above_zero(first: Floats, last: Floats) -> Floats:
    """Of a straight line between those values."""
    high, low = np.maximum(np.maximum(first, last), 0), np.minimum(first, last)
    mean: Floats = np.where(low >= 0, (first + last) / 2, high**2 / (2 * np.maximum(high - low, 1e-300)))
    return mean


@dataclass(frozen=True, eq=False)
class _Lane:
    """A lane load on the parts of some lines that are above zero."""

    knots: Floats
    lines: Floats  # times the load

    @cached_property
    def areas(self) -> Floats:
        """(knots, lines): from the start of the path."""
        panels = np.diff(self.knots)[:, None] * _mean_above_zero(self.lines[:-1], self.lines[1:])
        return np.pad(np.cumsum(panels, axis=0), ((1, 0), (0, 0)))

    def outside(self, edges: Floats, columns: Ints) -> Floats:
        """Of those lines: the effect of all but what lies between the `edges`, which are (..., lines, 2)."""
        (before, share), columns = _locate(self.knots, edges), columns[:, None]
        first, last = self.lines[before, columns], self.lines[before + 1, columns]
        part = share * np.diff(self.knots)[before] * _mean_above_zero(first, first + share * (last - first))
        effects: Floats = self.areas[-1, columns[:, 0]] - np.abs(np.diff(self.areas[before, columns] + part)[..., 0])
        return effects

    def worst(self, of_axles: Floats, fronts: Floats, gap: _Gap) -> tuple[Floats, Floats]:
        """For each line the greatest effect with the axles', and where the first axle then is."""
        rough, columns = gap.weights @ self.areas, np.arange(self.lines.shape[1])
        rough += of_axles
        at = rough.argmax(axis=0)
        values, places = of_axles[at, columns] + self.outside(gap.edges[at], columns), fronts[at]

        # How far the true area can be from one that is straight between the knots.
        doubts = np.diff(self.knots)[:, None] * np.abs(np.diff(np.maximum(self.lines, 0), axis=0)) / 2
        most = np.maximum(rough[1:], rough[:-1])
        for own in gap.panels:
            most += doubts[own]
        rows, columns = np.nonzero(most > values * (1 + 1e-9) - self.areas[-1])

        shares = np.full(len(rows), 0.5)
        for width in 0.5 ** np.arange(1, 16):
            trials = (shares + width * np.linspace(-1, 1, 5)[:, None]).clip(0, 1)
            front = fronts[rows] + trials * (fronts[rows + 1] - fronts[rows])
            effects = of_axles[rows, columns] * (1 - trials) + of_axles[rows + 1, columns] * trials
            effects += self.outside(front[..., None] - gap.behind, columns)
            peaks = effects.argmax(axis=0), np.arange(len(rows))
            order = np.argsort(best := effects[peaks], kind="stable")
            order = order[best[order] > values[columns[order]]]  # The last to be put in a place stays there.
            values[columns[order]], places[columns[order]] = best[order], front[peaks][order]
            # Over so short a way the curve rises above its samples by less than their spread.
            kept = best + np.ptp(effects, axis=0) > values[columns] * (1 + 1e-9)
            rows, columns, shares = rows[kept], columns[kept], trials[peaks][kept]
        return values, places
