"""A model set up to be turned, and the symbols that read from any side. Strokes are (segments, 2, 3)."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from sheettruss.drawing import actions
from sheettruss.drawing.symbols import unit
from sheettruss.drawing.view import View
from sheettruss.model.axes import in_space
from sheettruss.model.truss import AXES, Floats, Truss
from sheettruss.stiffness.joints import own_axes

# Paths as (along a direction, and the two ways across it).
_Paths = list[ArrayLike]
_SQUARE = np.array([(0, 1, 1), (0, -1, 1), (0, -1, -1), (0, 1, -1), (0, 1, 1)])
_BASE = 0.5 * _SQUARE + [0.9, 0, 0]
_PIN: _Paths = [_BASE, *([(0, 0, 0), corner] for corner in _BASE[:4])]
_CLAMP: _Paths = [0.7 * _SQUARE, *([corner, corner + np.array([0.4, 0, 0])] for corner in 0.7 * _SQUARE[:4])]
_ROLLER = [*_PIN, 0.65 * _SQUARE + [1.2, 0, 0]]
_COIL = [(0, 0, 0), *((0.4 + 0.07 * n, 0.3 * np.cos(n), 0.3 * np.sin(n)) for n in range(20)), (2, 0, 0)]
_SPRING: _Paths = [_COIL, 0.5 * _SQUARE + [2, 0, 0]]
_LOCK: _Paths = [0.25 * _SQUARE + [side, 0, 0] for side in (-0.25, 0.25)]


@dataclass(frozen=True, eq=False)
class Stage:
    """Its own axes have a plane model in the first two, and the vertical of a space model along the third."""

    truss: Truss

    @cached_property
    def view(self) -> View:
        return View(self.truss)

    @property
    def is_flat(self) -> bool:
        return len(self.truss.axes) < 3

    @cached_property
    def basis(self) -> Floats:
        """(3, 3): from X, Y and Z to the stage's axes."""
        if not self.is_flat:
            return np.roll(np.eye(3), AXES.index(self.truss.settings.vertical) + 1, axis=0)
        across, up = in_space(self.view.projection.T, self.truss.axes)
        return np.column_stack([across, up, np.cross(across, up)])

    def placed(self, vectors: Floats, axes: str | None = None) -> Floats:
        """(rows, 3), from components along those axes, or along the model's own."""
        return in_space(vectors, axes or self.truss.axes) @ self.basis

    @cached_property
    def points(self) -> Floats:
        return self.placed(self.truss.nodes.points - self.truss.nodes.points.min(axis=0))

    @cached_property
    def extent(self) -> float:
        return float(np.linalg.norm(np.ptp(self.points, axis=0)))

    @property
    def size(self) -> float:
        return self.view.symbol_size

    def arrows(self, tails: Floats, tips: Floats) -> Floats:
        back, sides = tips - 0.5 * self.size * unit(tips - tails), 0.18 * self.size * _across(tips - tails)
        barbs = [back + sign * side for side in sides[: 2 - self.is_flat] for sign in (1, -1)]
        return np.concatenate([np.stack([start, tips], axis=1) for start in (tails, *barbs)])

    def curved_arrows(self, centres: Floats, moments: Floats, radius: float) -> Floats:
        """Right-handed about each moment."""
        (first, second), turn = _across(moments), np.linspace(0, 4.6, 13)[:, None, None]
        arcs = centres + radius * (np.cos(turn) * first + np.sin(turn) * second)
        return np.concatenate([np.stack([arcs[:-2], arcs[1:-1]], axis=2).reshape(-1, 2, 3), self.arrows(*arcs[-2:])])

    def supports(self) -> Floats:
        if self.is_flat:
            return np.pad(actions.grounds(self.view), [(0, 0), (0, 0), (0, 1)])
        given, down = self.truss.supports, np.tile([0, 0, -1.0], (len(self.points), 1))
        is_pinned, is_locked = given.held[:, :3].all(axis=1), given.restrained[:, 3:].any(axis=1)
        is_clamped = given.held.all(axis=1) & is_locked
        wanted = [(_CLAMP, is_clamped, down), (_PIN, is_pinned & ~is_clamped, down)]
        wanted.append((_LOCK, is_locked & ~is_clamped, down))
        outwards = unit(self.points - self.points.mean(axis=0)) + np.array([1e-3, 1e-3, -2])
        for axis, lines in enumerate(own_axes(self.truss)[:, :3, :3].transpose(2, 0, 1) @ self.basis):
            # The ground is below, or for a level support on the side away from the model.
            lines = lines * np.where((lines * outwards).sum(axis=1) < 0, -1, 1)[:, None]
            wanted += [(_ROLLER, given.held[:, axis] & ~is_pinned, lines), (_SPRING, given.springs[:, axis] > 0, lines)]
        drawn = []
        for paths, nodes, lines in wanted:
            frames = self.size * np.stack([lines[nodes], *_across(lines[nodes])], axis=1)
            for path in paths:
                corners = self.points[nodes, None] + np.asarray(path) @ frames
                drawn.append(joined(corners))
        return np.concatenate(drawn)


def joined(paths: Floats) -> Floats:
    """(paths, corners, 3) as strokes."""
    return np.stack([paths[:, :-1], paths[:, 1:]], axis=2).reshape(-1, 2, 3)


def _across(directions: Floats) -> Floats:
    """(2, rows, 3), right-handed with each direction. The first lies in the plane of a flat stage."""
    along = unit(directions)
    first = unit(np.cross(np.where(np.abs(along[:, 2:]) > 0.99, [0, 1.0, 0], [0, 0, 1.0]), along))
    return np.stack([first, np.cross(along, first)])
