"""Graphs of one quantity against another, drawn as scenes like any other."""

from collections.abc import Mapping
from math import floor, log10

import numpy as np

from sheettruss.drawing.scene import (
    BLUE,
    GREEN,
    GREY,
    INK,
    ORANGE,
    PURPLE,
    VERMILION,
    Layers,
    Lines,
    Marks,
    Scene,
    short,
)
from sheettruss.model.truss import Floats

_SIZE = np.array([1.0, 0.42])
_COLOURS = (BLUE, ORANGE, GREEN, PURPLE, VERMILION, INK)


def graph(title: str, across: str, up: str, curves: Mapping[str, Floats]) -> Scene:
    """Each curve is (points, 2), under its legend."""
    every = np.vstack([np.zeros(2), *curves.values()])
    ticks = [_ticks(float(values.min()), float(values.max())) for values in every.T]
    low, high = np.array([[own[0], own[-1]] for own in ticks]).T

    def placed(points: Floats) -> Floats:
        on_page: Floats = (points - low) / (high - low) * _SIZE
        return on_page

    bottom, left = (placed(np.where(np.arange(2) == axis, own[:, None], low)) for axis, own in enumerate(ticks))
    grid = np.concatenate([np.stack([bottom, bottom + _SIZE * [0, 1]], 1), np.stack([left, left + _SIZE * [1, 0]], 1)])
    layers: Layers = [
        Lines("", grid, "#DDDDDD", 0.5),
        Lines("", placed(np.array([[[low[0], 0], [high[0], 0]]])), GREY, 1.0),
        Marks(np.vstack([bottom - [0, 0.02], left - [0.035, 0]]), INK, [short(tick) for own in ticks for tick in own]),
        Marks(np.array([[0.5, -0.055], [0.04, _SIZE[1] + 0.025]]), INK, [across, up]),
    ]
    for index, (legend, points) in enumerate(curves.items()):
        segments = np.stack([placed(points[:-1]), placed(points[1:])], axis=1)
        layers.append(Lines(legend, segments, _COLOURS[index % len(_COLOURS)], 1.75, is_dashed=index % 2 == 1))
    return Scene(title, layers, 0.6)


def _ticks(low: float, high: float) -> Floats:
    step = round_down((high - low) / 4 or 1.0)
    return (
        np.arange(floor(low / step + 1e-9), max(np.ceil(high / step - 1e-9), floor(low / step + 1e-9) + 1) + 1) * step
    )


def round_down(value: float) -> float:
    """To 1, 2 or 5 times a power of ten."""
    power = 10.0 ** floor(log10(value))
    return max((step * power for step in (2, 5) if step * power <= value), default=power)
