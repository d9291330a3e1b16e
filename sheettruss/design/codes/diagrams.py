"""The figures of a moment diagram that the codes' moment factors ask for. Each is (rows, 1)."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from sheettruss.design.codes.records import NO_LOAD, POINTS, Flags, Floats, Indices


@dataclass(frozen=True, eq=False)
class Diagram:
    moments: Floats  # (rows, any), with every extreme
    quarters: Floats  # (rows, 5)
    load: Indices

    @property
    def is_straight(self) -> Flags:
        return np.equal(self.load, NO_LOAD)

    @property
    def has_one_central_load(self) -> Flags:
        """With any end moments: each half of the diagram is then straight."""
        q = self.quarters
        bow = np.abs(q[:, 1::2] - (q[:, 0:3:2] + q[:, 2::2]) / 2).max(axis=1, keepdims=True)
        has_straight_halves: Flags = bow < 0.01 * self.peak
        return np.equal(self.load, POINTS) & has_straight_halves

    @cached_property
    def peak(self) -> Floats:
        return np.abs(_largest(self.moments))

    @cached_property
    def end(self) -> Floats:
        """The larger end moment, with its sign."""
        return _largest(self.quarters[:, ::4])

    @property
    def end_ratio(self) -> Floats:
        """The smaller end moment over the larger: 1 in uniform bending."""
        return np.where(self.end == 0, 1, self.quarters[:, :1] * self.quarters[:, 4:] / self.end**2)

    @property
    def span(self) -> Floats:
        """The largest of the moment at mid-span and the extremes between the ends, with its sign."""
        ends, slack = self.quarters[:, ::4], 1e-9 * self.peak
        low, high = ends.min(axis=1, keepdims=True) - slack, ends.max(axis=1, keepdims=True) + slack
        extremes = np.column_stack([self.moments.min(axis=1), self.moments.max(axis=1)])
        beyond = np.where((extremes < low) | (extremes > high), extremes, 0)
        return _largest(np.hstack([self.quarters[:, 2:3], beyond]))

    @property
    def missed(self) -> Floats:
        """How far an extreme between the ends stands above the moments at the quarter points."""
        excess = np.abs(self.span) - np.abs(self.quarters[:, 1:4]).max(axis=1, keepdims=True)
        return np.where(excess > 1e-9 * self.peak, excess, 0)

    @property
    def is_central_point_load(self) -> Flags:
        misfit = np.abs(np.abs(self.quarters) / self.peak - [0, 0.5, 1, 0.5, 0])
        is_triangle: Flags = misfit.max(axis=1, keepdims=True) < 0.01
        return self.has_one_central_load & is_triangle


def _largest(numbers: Floats) -> Floats:
    return np.take_along_axis(numbers, np.abs(numbers).argmax(axis=1, keepdims=True), axis=1)
