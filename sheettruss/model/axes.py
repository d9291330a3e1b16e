"""A member's own axes."""

import numpy as np

from sheettruss.model.angles import cos_and_sin
from sheettruss.model.truss import AXES, Floats

UPRIGHT = 1e-3  # radians from the vertical


def in_space(vectors: Floats, axes: str) -> Floats:
    """(rows, axes, ...) -> (rows, 3, ...), with zeros along what the model lacks."""
    whole = np.zeros((len(vectors), 3, *vectors.shape[2:]))
    whole[:, [AXES.index(axis) for axis in axes]] = vectors
    return whole


def pointing_up(x: Floats, vertical: str) -> Floats:
    """(members, 3): what y leans towards. That is the vertical; but for an upright member +X, or else +Y."""
    up, aside = np.eye(3)[[AXES.index(vertical), int(vertical == "x")]]
    leaning: Floats = np.where((1 - (x @ up) ** 2 <= np.sin(UPRIGHT) ** 2)[:, None], aside, up)
    return leaning


def local_axes(spans: Floats, vertical: str, roll: Floats) -> Floats:
    """(members, 3, 3): the rows are x, y and z, for `spans` of (members, 3)."""
    x = spans / np.linalg.norm(spans, axis=1, keepdims=True)
    z = np.cross(x, pointing_up(x, vertical))
    z /= np.linalg.norm(z, axis=1, keepdims=True)
    y, (c, s) = np.cross(z, x), cos_and_sin(roll[:, None])
    return np.stack([x, c * y + s * z, c * z - s * y], axis=1)
