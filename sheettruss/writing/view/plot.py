"""The drawings as a PNG, SVG or PDF file, by Matplotlib."""

import warnings
from collections.abc import Sequence
from io import BytesIO

from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

from sheettruss.drawing.scene import Lines, Scene
from sheettruss.model.problems import printable
from sheettruss.model.stamp import MARKER

_WIDTH = 8.0  # inches, of one drawing
_MOST_PIXELS = 16_000


def picture(scenes: Sequence[Scene], file_format: str) -> bytes:
    columns = 1 if len(scenes) <= 3 else 2 if len(scenes) <= 20 else 4
    rows = -(-len(scenes) // columns)
    aspect = max(size[1] / size[0] for _, size in (scene.window() for scene in scenes))
    figure = Figure(figsize=(columns * _WIDTH, rows * (_WIDTH * aspect + 0.9)), layout="constrained")
    for index, scene in enumerate(scenes, 1):
        _draw(figure.add_subplot(rows, columns, index), scene, aspect)
    output = BytesIO()
    # A glyph that the font lacks is drawn as a box, which says enough.
    with warnings.catch_warnings(action="ignore", category=UserWarning):
        figure.savefig(
            output,
            format=file_format,
            dpi=min(150, _MOST_PIXELS / figure.get_figheight()),
            metadata={"Software" if file_format == "png" else "Creator": MARKER},
        )
    return output.getvalue()


def _draw(axes: Axes, scene: Scene, aspect: float) -> None:
    for layer in scene.drawn:
        if isinstance(layer, Lines):
            style = "dashed" if layer.is_dashed else "solid"
            width = layer.width * min(1.0, 60 / len(layer.segments) ** 0.5)
            lines = LineCollection(list(layer.segments), colors=layer.colour, linewidths=width, linestyles=style)
            lines.set_label(layer.legend)
            axes.add_collection(lines)
        elif layer.shape == "dot":
            axes.plot(*layer.points.T, "o", color=layer.colour, markersize=4)
        else:
            for (x, y), label in zip(layer.points, layer.labels, strict=True):
                axes.text(
                    x,
                    y,
                    printable(label[:40]),
                    color=layer.colour,
                    size=8,
                    ha="center",
                    va="center",
                    parse_math=False,
                )
    centre, size = scene.window(aspect)
    (left, bottom), (right, top) = centre - size / 2, centre + size / 2
    axes.set(xlim=(left, right), ylim=(bottom, top), aspect="equal")
    axes.set_axis_off()
    axes.set_title(printable(scene.title), parse_math=False)
    axes.legend(loc="upper center", bbox_to_anchor=(0.5, 0), ncols=6, frameon=False, fontsize=8)
