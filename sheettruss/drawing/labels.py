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


def _clearest(candidates: Floats, obstacles: Floats, enough: float) -> Floats:
    """Of (labels, candidates, 2), the first that is clear enough, or else the clearest."""
    start, along = obstacles[:, 0], obstacles[:, 1] - obstacles[:, 0]
    squares = np.maximum((along**2).sum(axis=1), np.finfo(float).tiny)
    placed = np.full((len(candidates), 2), np.inf)
    for label, tries in enumerate(candidates[:, :, None]):
        nearest = start + (np.clip(((tries - start) * along).sum(axis=2), 0, squares) / squares)[..., None] * along
        to_lines = np.linalg.norm(tries - nearest, axis=2).min(axis=1)
        to_labels = np.linalg.norm((tries - placed) * [0.3, 0.5], axis=2).min(axis=1)
        placed[label] = tries[np.minimum(np.minimum(to_lines, to_labels), enough).argmax(), 0]
    return placed
