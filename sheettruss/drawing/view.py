"""A truss as seen on paper: where its nodes fall, and the strokes of its members."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from sheettruss.drawing import labels, symbols
from sheettruss.model.truss import Flags, Floats, Truss

MOST_LABELLED = 60  # members
# Where X, Y and Z point on the page, with Z up.
ISOMETRIC = np.array([[0.75**0.5, -0.5], [0.75**0.5, 0.5], [0.0, 1.0]])


@dataclass(frozen=True, eq=False)
class View:
    truss: Truss

    @cached_property
    def projection(self) -> Floats:
        """(axes, 2)."""
        axes, vertical = self.truss.axes, self.truss.settings.vertical
        if len(axes) == 3:
            return np.roll(ISOMETRIC, axes.index(vertical) + 1, axis=0)
        return np.eye(2)[::-1] if len(axes) == 2 and axes[0] == vertical else np.eye(2)[: len(axes)]

    @cached_property
    def points(self) -> Floats:
        points = self.truss.nodes.points
        projected: Floats = (points - points.min(axis=0)) @ self.projection
        return projected

    @property
    def tallest(self) -> float:
        """The most that the drawing's height may be of its width: a simple truss needs no whole page."""
        return 0.54 if len(self.truss.members.ids) <= 12 else 1.1

    @cached_property
    def extent(self) -> float:
        """The width of the page that the truss needs: a tall truss is drawn smaller."""
        return float((np.ptp(self.points, axis=0) * [1, 1.1 / self.tallest]).max()) or float(
            np.ptp(self.truss.nodes.points)
        )

    @cached_property
    def symbol_size(self) -> float:
        lengths = np.linalg.norm(np.diff(self.truss.nodes.points[self.truss.members.ends], axis=1), axis=2)
        return min(0.025 * self.extent, 0.25 * float(np.median(lengths)))

    @property
    def is_labelled(self) -> bool:
        return len(self.truss.members.ids) <= MOST_LABELLED

    @property
    def has_curves(self) -> bool:
        return len(self.truss.members.ids) <= 5 * MOST_LABELLED

    def in_case(self, case: int) -> str:
        return f": {self.truss.case_names[case]}" if len(self.truss.case_names) > 1 else ""

    @property
    def is_chain(self) -> bool:
        return len(self.truss.axes) == 1

    @cached_property
    def _lanes(self) -> Floats:
        """(members, 1, 2): members of a chain that overlap are drawn one above the other."""
        lanes = np.zeros((len(self.truss.members.ids), 1, 2))
        if self.is_chain and self.is_labelled:
            spans, reached = np.sort(self.points[self.truss.members.ends, 0], axis=1), [-np.inf]
            for member in np.lexsort(spans.T[::-1]):
                lane = next(lane for lane, end in enumerate([*reached, -np.inf]) if end <= spans[member, 0])
                reached[lane : lane + 1] = [spans[member, 1]]
                lanes[member, 0, 1] = 2.5 * self.symbol_size * lane
        return lanes

    def strokes(self, which: Flags | None = None, points: Floats | None = None) -> Floats:
        """(segments, 2, 2) for those members, with the nodes at `points`."""
        members = self.truss.members
        which = np.ones(len(members.ids), dtype=bool) if which is None else which
        joints = (self.points if points is None else points)[members.ends]
        spans, raised = joints + self._lanes, which & self._lanes.any(axis=(1, 2))
        coiled = which & np.isfinite(members.spring) & self.is_labelled
        risers = np.stack([joints[raised], spans[raised]], axis=2).reshape(-1, 2, 2)
        coils = [symbols.spring(start, end, self.symbol_size) for start, end in spans[coiled]]
        return np.concatenate([spans[which & ~coiled], risers, *coils])

    @cached_property
    def label_points(self) -> Floats:
        members = self.truss.members
        gap = np.where(np.isfinite(members.spring), 1.0, 0.55) * self.symbol_size
        return labels.beside_members(self.points[members.ends] + self._lanes, self.strokes(), gap)
