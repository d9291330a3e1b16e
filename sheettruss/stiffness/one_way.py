"""Members that take only tension or only compression.

The true state is the one of least potential energy, in which a slack bar stores none. That energy
is convex, so going downhill finds the state whenever there is one. Each step is Newton's, with the
slack bars left a trace of stiffness so that K stays regular, and goes only as far as the energy
falls. Merely removing the bars that are loaded the wrong way would not do: a braced bay under
heavy gravity would lose both its ties.
"""

from dataclasses import dataclass

import numpy as np

from sheettruss.model.truss import Flags, Floats
from sheettruss.stiffness.solution import FreeSystem, IllConditioned
from sheettruss.stiffness.supports import Partition

MOST_STEPS = 500
LEAST_TRACE = 1e-9


class NoEquilibrium(Exception):
    """In `case` the loads drive the truss along `motion`, (free dofs,), and only `slack` bars are in the way."""

    def __init__(self, case: int, slack: Flags, motion: Floats) -> None:
        self.case, self.slack, self.motion = case, slack, motion


@dataclass(frozen=True, eq=False)
class OneWayBars:
    parts: Partition
    sense: Floats  # per row of B: +1 takes tension only, -1 compression only, 0 both

    def slack(self, stretch: Floats) -> Flags:
        return self.sense * stretch < 0

    def forces(self, stretch: Floats) -> Floats:
        return np.where(self.slack(stretch), 0.0, self.parts.k * stretch)

    def settle(self, case: int, loads: Floats, d: Floats, stretch: Floats) -> tuple[Floats, Floats]:
        """From the state in which every bar acts both ways to the true one: displacements, and stretches."""
        B, k = self.parts.B_F, self.parts.k
        at_first, least_trace = np.abs(k * stretch).max(), LEAST_TRACE
        for count in range(1, MOST_STEPS + 1):
            N = self.forces(stretch)
            residual = loads - B.T @ N
            scale = max(np.abs(loads).max(initial=0.0), np.abs(N).max())
            if np.abs(residual).max(initial=0.0) <= 1e-13 * scale or (not loads.any() and scale <= 1e-14 * at_first):
                return d, stretch
            trace = max(0.1**count, least_trace)
            softened = np.where(self.slack(stretch), trace * np.minimum(k, np.median(k)), k)
            try:
                steps, forces = FreeSystem(self.parts, softened).solve(residual[:, None], np.zeros((len(k), 1)))
            except IllConditioned:
                if (least_trace := 100 * trace) > 1:
                    raise
                continue
            step, change = steps[:, 0], forces[:, 0] / softened
            work = float(residual @ step)
            if self._runs_away(change, float(loads @ step), work):
                raise NoEquilibrium(case, self.sense * change < -1e-4 * np.abs(change).max(), step)
            length = self._downhill_length(stretch, change, work)
            d, stretch = d + length * step, stretch + length * change
        raise IllConditioned

    def has_play(self, slack: Flags, idle: Flags, tolerance: float) -> bool:
        """Whether the truss can move without its slack bars, or by slackening those that are `idle`, at zero force."""
        if slack.any() and self._motion_without(slack, tolerance) is not None:
            return True
        motion = self._motion_without(slack | idle, tolerance) if idle.any() else None
        if motion is None:
            return False
        tightening = (self.sense * (self.parts.B_F @ motion))[idle]
        return bool(tightening.max() <= 1e-7 or tightening.min() >= -1e-7)

    def _motion_without(self, bars: Flags, tolerance: float) -> Floats | None:
        if bars.all():
            return np.ones(len(self.parts.free)) if len(self.parts.free) else None
        parts = self.parts.of_bars(np.flatnonzero(~bars))
        return FreeSystem(parts, np.ones_like(parts.k)).mechanism(tolerance)

    def _runs_away(self, change: Floats, work_of_loads: float, work: float) -> bool:
        """The loads do work along this step, and however far it is followed no bar resists it."""
        resisted = np.abs(change[~self.slack(change)]).max(initial=0.0)
        return work_of_loads > work / 2 and resisted <= 1e-7 * np.abs(change).max()

    def _downhill_length(self, stretch: Floats, change: Floats, work: float) -> float:
        """The share of `change` at which the energy is least: where its slope, at first -work, reaches zero."""
        before = self.forces(stretch)

        def slope(length: float) -> float:
            return float((self.forces(stretch + length * change) - before) @ change) - work

        near, far = 0.0, 1.0
        # Past the whole step, what is gained along a mechanism is lost in the bars that were already in balance.
        if slope(far) <= 0:
            return far
        while far - near > 1e-14 * far:
            middle = (near + far) / 2
            near, far = (middle, far) if slope(middle) < 0 else (near, middle)
        return far
