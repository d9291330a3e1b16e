"""Ready-made content for the template: its small example, and standard shapes from span, height and panels."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise, product
from math import isqrt

from sheettruss.model.limits import MOST_MEMBERS

Content = dict[str, list[dict[str, object]]]
_Point = tuple[float, ...]


@dataclass(frozen=True)
class Frame:
    points: Mapping[str, _Point]
    bars: Sequence[tuple[str, str]]
    held: Mapping[str, str]  # the axes along which each supported node is fixed
    loaded: Sequence[str]
    is_rigid: bool = False
    deck: Sequence[str] = ()  # the nodes that a vehicle would cross

    @property
    def axes(self) -> str:
        return "xyz"[: len(next(iter(self.points.values())))]

    def content(self, is_us: bool = False, load_factor: int = 1) -> Content:
        """In the template's units, with steel bars and a load down on each loaded node."""
        E, A, load = (29000, 3, -2) if is_us else (200, 2000, -10)
        coordinates = self.axes.upper()
        content: Content = {
            "Nodes": [
                {"Node": node, **{axis: round(x, 12) for axis, x in zip(coordinates, point, strict=True)}}
                for node, point in self.points.items()
            ],
            "Members": [{"Member": n, "Start": a, "End": b, "E": E, "A": A} for n, (a, b) in enumerate(self.bars, 1)],
            "Supports": [
                {
                    "Node": node,
                    **{f"Fix {axis}": "Fixed" if axis.lower() in held else "Free" for axis in coordinates},
                }
                for node, held in self.held.items()
            ],
            "Loads": [
                {"Node": node, **{f"F{axis}": 0 for axis in self.axes}, f"F{self.axes[-1]}": load_factor * load}
                for node in self.loaded
            ],
        }
        return self._as_frame(content, is_us) if self.is_rigid else content

    def _as_frame(self, content: Content, is_us: bool) -> Content:
        """With fixed feet, a load along every beam, and the nodal loads pushing sideways."""
        section = {"A": 10, "I": 300, "J": 450, "G": 11200} if is_us else {"A": 6000, "I": 8000, "J": 12000, "G": 80}
        in_space, up = len(self.axes) == 3, self.axes[-1]
        for member in content["Members"]:
            member |= {"Ends": "Rigid", **dict(list(section.items())[: 4 if in_space else 2])}
        for support in content["Supports"]:
            support |= {f"Fix R{axis}": "Fixed" for axis in ("xyz" if in_space else "z")}
        for load in content["Loads"]:
            load |= {"Fx": 2 if is_us else 10, f"F{up}": 0}
        beams = [n for n, (a, b) in enumerate(self.bars, 1) if self.points[a][:-1] != self.points[b][:-1]]
        return content | {"Member Loads": [{"Member": beam, f"W{up}": -0.3 if is_us else -5} for beam in beams]}


def example(in_space: bool, is_us: bool) -> Frame:
    points: dict[str, _Point]
    if in_space:
        points = {"A": (0, 0, 0), "B": (4, 0, 0), "C": (1, 4, 0), "D": (2, 1, 4)}
        bars, held, loaded = ["AD", "BD", "CD"], dict.fromkeys("ABC", "xyz"), "D"
    else:
        points = {"A": (0, 0), "B": (4, 0), "C": (8, 0), "D": (4, 3)}
        bars, held, loaded = ["AB", "BC", "AD", "CD", "BD"], {"A": "xy", "C": "y"}, "B"
    scaled = {node: tuple(x * (3 if is_us else 1) for x in point) for node, point in points.items()}
    return Frame(scaled, [(bar[0], bar[1]) for bar in bars], held, [loaded], deck=() if in_space else tuple("ABC"))


def portal(span: float, height: float, panels: int) -> Frame:
    """`panels` bays, which share the span."""
    columns = range(panels + 1)
    points = {f"{row}{i}": (span * i / panels, y) for row, y in (("B", 0.0), ("T", height)) for i in columns}
    bars = [*((f"B{i}", f"T{i}") for i in columns), *pairwise(f"T{i}" for i in columns)]
    return Frame(points, bars, {f"B{i}": "xy" for i in columns}, ["T0"], is_rigid=True, deck=[f"T{i}" for i in columns])


def example_frame(in_space: bool, is_us: bool) -> Frame:
    span, height = (20, 12) if is_us else (6, 4)
    if not in_space:
        return portal(span, height, 1)
    corners = list(enumerate([(0, 0), (span, 0), (span, height), (0, height)]))
    points = {f"{row}{i}": (x, y, z) for row, z in (("B", 0), ("T", height)) for i, (x, y) in corners}
    bars = [*((f"B{i}", f"T{i}") for i, _ in corners), *((f"T{i}", f"T{(i + 1) % 4}") for i, _ in corners)]
    return Frame(points, bars, {f"B{i}": "xyz" for i, _ in corners}, ["T0"], is_rigid=True, deck=["T0", "T1"])


def _girder(span: float, panels: int, top: Mapping[str, _Point], webs: list[tuple[str, str]], loaded: str) -> Frame:
    """A simply supported truss with a bottom chord of equal panels, loaded along the chord `loaded`."""
    bottom = {f"B{i}": (span * i / panels, 0.0) for i in range(panels + 1)}
    chords = [*pairwise(bottom), *pairwise(["B0", *top, f"B{panels}"])]
    return Frame(
        bottom | dict(top),
        chords + webs,
        {"B0": "xy", f"B{panels}": "y"},
        list(top) if loaded == "top" else list(bottom)[1:-1],
        deck=list(bottom),
    )


def _with_verticals(span: float, height: float, panels: int, diagonals_pull: bool) -> Frame:
    if panels < 2:
        raise ValueError("this shape needs at least 2 panels")
    top = {f"T{i}": (span * i / panels, height) for i in range(1, panels)}
    diagonals = [
        (f"T{i}", f"B{i + 1}") if (i < panels / 2) == diagonals_pull else (f"B{i}", f"T{i + 1}")
        for i in range(1, panels - 1)
    ]
    return _girder(span, panels, top, [(f"B{i}", f"T{i}") for i in range(1, panels)] + diagonals, "bottom")


def _zigzag(panels: int) -> list[tuple[str, str]]:
    return [(f"B{i}", f"T{i + step}") for i in range(1, panels) for step in (0, 1)]


def pratt(span: float, height: float, panels: int) -> Frame:
    return _with_verticals(span, height, panels, diagonals_pull=True)


def howe(span: float, height: float, panels: int) -> Frame:
    return _with_verticals(span, height, panels, diagonals_pull=False)


def warren(span: float, height: float, panels: int) -> Frame:
    top = {f"T{i}": (span * (i - 0.5) / panels, height) for i in range(1, panels + 1)}
    return _girder(span, panels, top, _zigzag(panels), "bottom" if panels > 1 else "top")


def fink(span: float, height: float, panels: int) -> Frame:
    """`panels` are those of the rafters: 4 is the W truss, 6 the double W."""
    if panels < 4 or panels % 2:
        raise ValueError("a Fink truss needs an even number of panels, at least 4")
    top = {f"T{i}": (span * i / panels, height * (1 - abs(2 * i / panels - 1))) for i in range(1, panels)}
    return _girder(span, panels - 1, top, _zigzag(panels - 1), "top")


def grid(span: float, height: float, panels: int) -> Frame:
    """A square double-layer roof grid, pinned along the edge of its top layer: 8 × panels² members."""
    if not 2 <= panels <= (most := isqrt(MOST_MEMBERS // 8)):
        raise ValueError(f"a grid needs from 2 to {most} panels")
    points: dict[str, _Point] = {}
    bars = []
    for layer, count, offset, level in (("T", panels + 1, 0.0, height), ("B", panels, 0.5, 0.0)):
        for i, j in product(range(count), repeat=2):
            node = f"{layer}{i}_{j}"
            points[node] = (span * (i + offset) / panels, span * (j + offset) / panels, level)
            bars += [(f"{layer}{a}_{b}", node) for a, b in ((i - 1, j), (i, j - 1)) if min(a, b) >= 0]
            bars += [(node, f"T{i + a}_{j + b}") for a, b in product((0, 1), repeat=2) if layer == "B"]
    is_edge = {f"T{i}_{j}": bool({i, j} & {0, panels}) for i, j in product(range(panels + 1), repeat=2)}
    return Frame(
        points,
        bars,
        {node: "xyz" for node, edge in is_edge.items() if edge},
        [n for n, edge in is_edge.items() if not edge],
    )


SHAPES: dict[str, Callable[[float, float, int], Frame]] = {
    shape.__name__: shape for shape in (pratt, howe, warren, fink, grid, portal)
}
