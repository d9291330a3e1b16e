"""Putting each label where it is clearest of the lines and of the labels before it."""

import numpy as np

from sheettruss.drawing import symbols
from sheettruss.model.truss import Floats


def beside_members(spans: Floats, obstacles: Floats, gap: Floats) -> Floats:
    """`spans` and `obstacles` are (segments, 2, 2). Above the middle of a member, unless elsewhere is clearer."""
    start, along = spans[:, None, 0], spans[:, None, 1] - spans[:, None, 0]
    across = symbols.normal(along)
    across *= np.where(across @ [0.01, 1] < 0, -1, 1)[..., None]
    across *= gap[:, None, None] * (1 + 0.9 * np.abs(across[..., :1]))
    fractions, sides = np.repeat([0.5, 0.35, 0.65, 0.25, 0.75], 2)[:, None], np.tile([1, -1], 5)[:, None]
    return _clearest(start + fractions * along + sides * across, obstacles, enough=0.99 * gap.min())


def around_nodes(points: Floats, obstacles: Floats, gap: float) -> Floats:
    turn = np.radians(np.arange(45, 405, 22.5))
    return _clearest(points[:, None] + gap * np.column_stack([np.cos(turn), np.sin(turn)]), obstacles, enough=gap)


def near(points: Floats, obstacles: Floats, size: float) -> Floats:
    """At the points themselves, where there is room."""
    turn = np.radians([90, 0, 180, 270, 45, 135, 315, 225])
    ring = size * np.column_stack([2 * np.cos(turn), 1.2 * np.sin(turn)])
    return _clearest(points[:, None] + np.vstack([[0, 0], 0.5 * ring, ring, 2 * ring]), obstacles, enough=0.55 * size)


def _clearest(candidates: Floats, obstacles: Floats, enough: float) -> Floats:
    """Of (labels, candidates, 2), the first that is clear enough, or else the clearest."""
    # As complex numbers, and along each obstacle as if it ran from 0 to its length.
    places, (start, end) = candidates @ [1, 1j], (obstacles @ [1, 1j]).T
    lengths = np.abs(end - start)
    offsets = (places[:, :, None] - start) * np.where(lengths > 0, (end - start).conj() / (lengths + (lengths == 0)), 1)
    beyond = offsets.real - np.clip(offsets.real, 0, lengths)
    clearances = np.minimum(np.sqrt((beyond**2 + offsets.imag**2).min(axis=2)), enough)
    squeezed, chosen = candidates @ [0.3, 0.5j], np.zeros(len(candidates), dtype=np.intp)
    for label in range(len(candidates)):
        chosen[label] = clearances[label].argmax()
        np.minimum(clearances, np.abs(squeezed - squeezed[label, chosen[label]]), out=clearances)
    placed: Floats = candidates[np.arange(len(candidates)), chosen]
    return placed
