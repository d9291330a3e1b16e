"""Angles, which the model holds in degrees."""

import numpy as np

from sheettruss.model.truss import Floats


def cos_and_sin(degrees: Floats) -> tuple[Floats, Floats]:
    """Exact at right angles, so that a load at 270° has nothing along X."""
    radians, square = np.radians(degrees % 360), degrees % 90 == 0
    c, s = np.cos(radians), np.sin(radians)
    return np.where(square, c.round(), c) + 0.0, np.where(square, s.round(), s) + 0.0
