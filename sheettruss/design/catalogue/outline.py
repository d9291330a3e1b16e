"""The properties of any shape from its outline, a closed anticlockwise polygon of points, across + i·up."""

import cmath
import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Outline = NDArray[np.complex128]
Corner = tuple[float, float, float]  # across, up, and the radius that rounds it
_CHORDS = 24
_GAUSS = np.array([[-1], [1]]) / math.sqrt(3)


class Bending(NamedTuple):
    """About the horizontal axis."""

    centroid: float
    inertia: float
    elastic: float
    plastic: float


def rounded(corners: Sequence[Corner]) -> Outline:
    points = [complex(x, y) for x, y, _ in corners]
    outline = []
    for n, (point, (*_, radius)) in enumerate(zip(points, corners, strict=True)):
        if not radius:
            outline.append(point)
            continue
        before, after = point - points[n - 1], points[(n + 1) % len(points)] - point
        heading, turn = before / abs(before), cmath.phase(after / before)
        spoke = -1j * heading * math.copysign(radius, turn)
        centre = point - heading * radius * math.tan(abs(turn) / 2) - spoke
        outline += [centre + spoke * cmath.rect(1, turn * step / _CHORDS) for step in range(_CHORDS + 1)]
    return np.array([*outline, outline[0]])


def turned(outline: Outline, angle: float) -> Outline:
    return outline * cmath.rect(1, angle)


def moment(outline: Outline, power: int, above: float = -math.inf) -> float:
    """The integral of up ** power over the area above a level: Green's theorem, with two Gauss points to a side."""
    x, y = outline.real, outline.imag
    rise, clipped = y[1:] - y[:-1], np.maximum(y, above)
    slope = (x[1:] - x[:-1]) / np.where(rise, rise, 1)
    middle, half = (clipped[1:] + clipped[:-1]) / 2, (clipped[1:] - clipped[:-1]) / 2
    at = middle + half * _GAUSS
    return float((half * (x[:-1] + slope * (at - y[:-1])) * at**power).sum())


def bending(outline: Outline) -> Bending:
    area = moment(outline, 0)
    centroid = moment(outline, 1) / area
    centred = outline - 1j * centroid
    low, high = float(centred.imag.min()), float(centred.imag.max())
    inertia, reach = moment(centred, 2), max(high, -low)
    level = (low + high) / 2
    while abs(excess := moment(centred, 0, level) / area - 0.5) > 1e-5 and low < level < high:
        low, high = (level, high) if excess > 0 else (low, level)
        level = (low + high) / 2
    return Bending(centroid, inertia, inertia / reach, 2 * moment(centred, 1, level))
