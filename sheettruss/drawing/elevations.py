"""The plan and two elevations of a space model, to one scale in one drawing."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from sheettruss.drawing import actions
from sheettruss.drawing.scene import BLUE, INK, Layers, Lines, Marks, Scene
from sheettruss.drawing.view import View
from sheettruss.model.truss import AXES, Floats, Ints, Truss
from sheettruss.model.units import Kind

# The column and row of the plan and of each elevation: as a draughtsman has them, in a row, or in a column.
_LAYOUTS = np.array([[[0, 1], [0, 0], [1, 0]], [[0, 0], [1, 0], [2, 0]], [[0, 2], [0, 1], [0, 0]]])


@dataclass(frozen=True, eq=False)
class _Face(View):
    across: int
    up: int

    @cached_property
    def projection(self) -> Floats:
        return np.eye(3)[:, [self.across, self.up]]

    @cached_property
    def extent(self) -> float:
        return 1.3 * View(self.truss).extent

    @property
    def is_labelled(self) -> bool:
        """Members lie behind one another here, and so would their labels."""
        return False

    @property
    def has_curves(self) -> bool:
        return False


def plan_and_elevations(truss: Truss) -> Scene:
    x, y, z = np.roll(range(3), 2 - AXES.index(truss.settings.vertical)).tolist()
    faces = [_Face(truss, x, y), _Face(truss, x, z), _Face(truss, y, z)]
    drawn = [[Lines("Members", _seen(face.strokes()), BLUE, 1.0), *actions.supports(face)] for face in faces]
    corners = [np.concatenate([layer.points for layer in layers]) for layers in drawn]
    sizes = np.array([np.ptp(own, axis=0) for own in corners])
    tallest = min(faces[0].tallest, 0.9)
    middles, width = min((_arranged(sizes, cells, tallest) for cells in _LAYOUTS), key=lambda found: found[1])
    layers: Layers = []
    for index, (face, middle, size) in enumerate(zip(faces, middles, sizes, strict=True)):
        shift = middle - corners[index].min(axis=0) - size / 2
        layers += [
            replace(own, legend="" if index else own.legend, segments=own.segments + shift)
            for own in drawn[index]
            if isinstance(own, Lines)
        ]
        below = middle - [0, size[1] / 2] - width * np.array([[0, 0.025], [0, 0.047]])
        layers.append(Marks(below, INK, _caption(face, "Elevation" if index else "Plan")))
    return Scene("Plan and elevations", layers, tallest)


def _caption(face: _Face, name: str) -> list[str]:
    (across, up), length = np.ptp(face.points, axis=0), face.truss.units.held(Kind.LENGTH)
    axes = f"{AXES[face.across]}–{AXES[face.up]}".upper()
    return [f"{name}, {axes}", f"{length.text(across)} × {length.text(up)}"]


def _seen(segments: Floats) -> Floats:
    """Without those that are seen end on, or that lie just behind another."""
    seen: Floats = np.unique(segments[(segments[:, 0] != segments[:, 1]).any(axis=1)], axis=0)
    return seen


def _arranged(sizes: Floats, cells: Ints, tallest: float) -> tuple[Floats, float]:
    """The middle of each face, and the width of page that they need. Each has room for its caption."""
    width, middles = float(sizes.max()), np.zeros((3, 2))
    for _ in range(8):  # Captions keep their size, so the room for them grows with the page.
        rooms, whole = np.maximum(sizes + width * np.array([0.06, 0.09]), [0.2 * width, 0]), []
        for axis, places in enumerate(cells.T):
            lanes = np.array([rooms[places == place, axis].max(initial=0) for place in range(3)])
            middles[:, axis] = (lanes.cumsum() - lanes / 2)[places]
            whole.append(lanes.sum())
        width = max(whole[0], whole[1] / tallest)
    return middles, width
