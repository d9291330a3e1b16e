"""Supports, springs and arrows, each as (segments, 2, 2)."""

from collections.abc import Iterable
from itertools import pairwise
from math import hypot

import numpy as np
from numpy.typing import ArrayLike

from sheettruss.model.truss import Floats


def unit(vectors: Floats) -> Floats:
    lengths = np.linalg.norm(vectors, axis=-1, keepdims=True)
    units: Floats = vectors / np.where(lengths > 0, lengths, 1)
    return units


def normal(vectors: Floats) -> Floats:
    x, y = np.moveaxis(unit(vectors), -1, 0)
    return np.stack([-y, x], axis=-1)


def _placed(origin: Floats, direction: Floats, size: float, *paths: Iterable[ArrayLike]) -> Floats:
    """Paths given as (along `direction`, across it)."""
    (x, y), segments = direction.tolist(), np.array([pair for path in paths for pair in pairwise(path)])
    placed: Floats = origin + segments @ np.array([[x, y], [-y, x]]) * (size / (hypot(x, y) or 1))
    return placed


def _ground(at: float) -> list[list[tuple[float, float]]]:
    return [
        [(at, -0.8), (at, 0.8)],
        *([(at, side + 0.2), (at + 0.3, side - 0.1)] for side in (-0.7, -0.3, 0.1, 0.5)),
    ]


_TRIANGLE = [(0, 0), (0.9, 0.55), (0.9, -0.55), (0, 0)]


def pin(point: Floats, towards_ground: Floats, size: float) -> Floats:
    return _placed(point, towards_ground, size, _TRIANGLE, *_ground(0.9))


def clamp(point: Floats, towards_ground: Floats, size: float) -> Floats:
    return _placed(point, towards_ground, 1.2 * size, *_ground(0))


def lock(point: Floats, size: float) -> Floats:
    """A square, for a node that may move but not turn."""
    return _placed(point, np.array([1.0, 0.0]), 0.35 * size, [(1, 1), (-1, 1), (-1, -1), (1, -1), (1, 1)])


def arc(centre: Floats, radius: float, sweep: float = 2 * np.pi, growth: float = 0.0) -> Floats:
    """A ring, part of one, or with `growth` a coil."""
    turn = np.linspace(0, sweep, 3 + int(2 * abs(sweep)))
    radii = (1 + growth * np.abs(turn))[:, None]
    return _placed(centre, np.array([1.0, 0.0]), radius, radii * np.column_stack([np.cos(turn), np.sin(turn)]))


def roller(point: Floats, towards_ground: Floats, size: float) -> Floats:
    turn = np.linspace(0, 2 * np.pi, 7)
    wheels = [np.column_stack([1.06 + 0.16 * np.cos(turn), side + 0.16 * np.sin(turn)]) for side in (-0.3, 0.3)]
    return _placed(point, towards_ground, size, _TRIANGLE, *wheels, *_ground(1.22))


def spring(start: Floats, end: Floats, size: float) -> Floats:
    length = float(np.linalg.norm(end - start)) / size
    along = length / 2 + np.array([-6, -5, -3, -1, 1, 3, 5, 6]) / 12 * min(0.6 * length, 3.0)
    coil = np.column_stack([along, 0.4 * np.array([0, 1, -1, 1, -1, 1, -1, 0])])
    return _placed(start, end - start, size, [(0, 0), *coil, (length, 0)])


def ground_spring(point: Floats, towards_ground: Floats, size: float) -> Floats:
    foot = point + 3 * size * unit(towards_ground)
    return np.concatenate([spring(point, foot, size), _placed(point, towards_ground, size, *_ground(3))])


def arrows(tails: Floats, tips: Floats, size: float) -> Floats:
    back, across = -0.5 * size * unit(tips - tails), 0.2 * size * normal(tips - tails)
    return np.concatenate(
        [np.stack([end, tips], axis=1) for end in (tails, tips + back + across, tips + back - across)]
    )
