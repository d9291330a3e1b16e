"""What a drawing is made of."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from sheettruss.model.truss import Floats
from sheettruss.model.units import Display

# Okabe and Ito's colours, which stay apart under colour blindness. For a grey print, weights and dashes differ too.
BLUE, ORANGE, VERMILION, GREEN, PURPLE = "#0072B2", "#E69F00", "#D55E00", "#009E73", "#A4508B"
INK, GREY = "#222222", "#A0A0A0"


@dataclass(frozen=True, eq=False)
class Lines:
    legend: str  # empty for none
    segments: Floats  # (segments, 2 ends, 2)
    colour: str
    width: float = 1.5  # in points
    is_dashed: bool = False

    @property
    def points(self) -> Floats:
        return self.segments.reshape(-1, 2)


@dataclass(frozen=True, eq=False)
class Marks:
    points: Floats  # (points, 2)
    colour: str
    labels: Sequence[str] = ()
    shape: Literal["dot", "text"] = "text"


Layers = list[Lines | Marks]


@dataclass(frozen=True, eq=False)
class Scene:
    title: str
    layers: Sequence[Lines | Marks]
    tallest: float  # height over width

    @property
    def drawn(self) -> list[Lines | Marks]:
        return [layer for layer in self.layers if len(layer.points)]

    def window(self, aspect: float | None = None) -> tuple[Floats, Floats]:
        """The centre and size of a frame around everything, with this height over width if one is given."""
        flattest, tallest = aspect or 0.16, aspect or self.tallest
        points = np.concatenate([layer.points for layer in self.drawn])
        low, high = points.min(axis=0), points.max(axis=0)
        width, height = high - low + 0.1 * (high - low).max()
        return (low + high) / 2, np.array([max(width, height / tallest), max(height, width * flattest)])


def short(value: float) -> str:
    return Display().text(float(f"{value:.3g}")).replace("-", "−")
