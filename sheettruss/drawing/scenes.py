"""The drawings: the model, its deformed shape, its forces, its utilisation, and a mechanism's motion."""

from collections.abc import Iterator
from math import floor, log10

import numpy as np

from sheettruss.drawing import labels, symbols
from sheettruss.drawing.scene import BLUE, GREEN, GREY, INK, ORANGE, PURPLE, VERMILION, Lines, Marks, Scene
from sheettruss.drawing.view import View
from sheettruss.model.results import Analysis, MemberChecks
from sheettruss.model.truss import Floats, Ints, Truss
from sheettruss.model.units import Display, Kind
from sheettruss.stiffness.supports import own_axes

Layers = list[Lines | Marks]


def scenes_of(analysis: Analysis, most_cases: int) -> Iterator[Scene]:
    view = View(analysis.truss)
    supports = _supports(view)
    yield _model(view, supports, analysis.response.loads[:, :, 0])
    if analysis.checks:
        yield _utilisation(view, supports, analysis.checks)
    for case in range(min(len(analysis.truss.case_names), most_cases)):
        yield _forces(view, supports, analysis, case)
        if analysis.truss.members.has_stiffness:
            yield _deformed(view, supports, analysis, case)


def mechanism_scene(truss: Truss, motion: Floats) -> Scene:
    view = View(truss)
    shift = motion @ view.projection * 3 * view.symbol_size / np.linalg.norm(motion, axis=1).max()
    moving = np.linalg.norm(shift, axis=1) > 0.5 * view.symbol_size
    start = _beside_chain(view)
    layers: Layers = [
        Lines("As given", view.strokes(), GREY),
        Lines("Moved", view.strokes(points=start + shift), VERMILION, is_dashed=True),
        Lines("", symbols.arrows(start[moving], (start + shift)[moving], view.symbol_size), INK, 1.0),
    ]
    layers += _supports(view)
    return Scene("How the truss can move", [*layers, *_nodes(view, layers), *_axes(view)], view.tallest)


def _model(view: View, supports: Layers, loads: Floats) -> Scene:
    truss = view.truss
    title = f"Model, with the loads of {truss.case_names[0]}" if len(truss.case_names) > 1 else "Model"
    members = _member_labels(view, list(map(str, truss.members.ids)), BLUE)
    layers = [Lines("Members", view.strokes(), BLUE), *supports, *_loads(view, loads), *members]
    return Scene(title, [*layers, *_nodes(view, layers), *_axes(view)], view.tallest)


def _forces(view: View, supports: Layers, analysis: Analysis, case: int) -> Scene:
    forces, slack = analysis.response.forces[:, case], analysis.response.slack[:, case]
    weight = 1.0 if view.is_labelled else 0.5
    layers: Layers = [
        Lines("Compression (−)", view.strokes(forces < 0), ORANGE, 4 * weight),
        Lines("Tension (+)", view.strokes(forces > 0), BLUE, 1.5 * weight),
        Lines("Zero", view.strokes((forces == 0) & ~slack), GREY, 0.75),
        Lines("Slack", view.strokes(slack), GREY, 1.0, is_dashed=True),
        *supports,
        *_loads(view, analysis.response.loads[:, :, case]),
        *_member_labels(view, list(map(_short, forces)), INK),
    ]
    return Scene(
        view.truss.units.held(Kind.FORCE).heading("Member forces") + _in_case(view, case), layers, view.tallest
    )


def _deformed(view: View, supports: Layers, analysis: Analysis, case: int) -> Scene:
    largest, units = analysis.response.movements[:, case].max(), view.truss.units
    scale = _round_down(0.06 * view.extent / largest) if largest else 1.0
    points = _beside_chain(view) + scale * analysis.response.displacements[:, :, case] @ view.projection
    layers: Layers = [
        Lines("Original", view.strokes(), GREY, 1.0, is_dashed=True),
        *supports,
        Lines("Deformed", view.strokes(points=points), BLUE, 1.75 if view.is_labelled else 0.75),
        Marks(points if view.is_labelled else points[:0], BLUE, shape="dot"),
    ]
    movement = units.shown_in(units.displacement).text(largest)
    return Scene(
        f"Deformed shape{_in_case(view, case)} (magnified × {scale:,.9g}; largest {movement})", layers, view.tallest
    )


def _utilisation(view: View, supports: Layers, checks: MemberChecks) -> Scene:
    ratios, passed = checks.utilisation, ~checks.failed & ~checks.incomplete
    layers: Layers = [
        Lines("Over 1: fails", view.strokes(checks.failed), VERMILION, 5.0),
        Lines("0.8 to 1", view.strokes(passed & (ratios > 0.8)), ORANGE, 3.5),
        Lines("0.5 to 0.8", view.strokes(passed & (ratios > 0.5) & (ratios <= 0.8)), PURPLE, 2.25),
        Lines("Up to 0.5", view.strokes(passed & (ratios <= 0.5)), BLUE, 1.0),
        Lines("Not fully checked", view.strokes(checks.incomplete & ~checks.failed), GREY, is_dashed=True),
        *supports,
        *_member_labels(view, ["?" if np.isnan(ratio) else f"{ratio:.2f}" for ratio in ratios], INK),
    ]
    return Scene("Utilisation", layers, view.tallest)


def _supports(view: View) -> Layers:
    supports, size = view.truss.supports, view.symbol_size
    directions = own_axes(supports).transpose(0, 2, 1) @ view.projection
    outwards = view.points - view.points.mean(axis=0)
    drawn = [np.empty((0, 2, 2))]
    for node in np.flatnonzero(supports.restrained.any(axis=1)).tolist():
        point = view.points[node]
        if supports.held[node].all():
            drawn.append(symbols.pin(point, _clear_side(view, node), size))
            continue
        for axis in np.flatnonzero(supports.restrained[node]):
            line = directions[node, axis]
            # The ground is below, or for a level support on the side away from the truss.
            side = -line[1] if abs(line[1]) > 0.55 else line @ outwards[node]
            symbol = symbols.roller if supports.held[node, axis] else symbols.ground_spring
            drawn.append(symbol(point, line if side > 0 else -line, size))
    return [Lines("Supports", np.concatenate(drawn), GREEN, 1.0)]


def _clear_side(view: View, node: int) -> Floats:
    """Below the node, unless members are in the way."""
    sides = np.array([[0, -1], [-1, 0], [1, 0], [0, 1.0]])[[1, 2, 0] if view.is_chain else slice(None)]
    if not view.is_labelled:
        return np.array(sides[0])
    ends = view.truss.members.ends
    members = symbols.unit(view.points[ends[(ends == node).any(axis=1)].ravel()] - view.points[node])
    side: Floats = sides[np.maximum((members @ sides.T).max(axis=0, initial=0), 0.3).argmin()]
    return side


def _loads(view: View, loads: Floats) -> Layers:
    sizes, size = np.linalg.norm(loads, axis=1), view.symbol_size
    loaded = np.flatnonzero(sizes > 1e-9 * sizes.max())
    directions = symbols.unit(loads[loaded] @ view.projection)
    points = view.points[loaded] - [0, 1.3 * size * view.is_chain]
    lengths = (size * (0.9 + 2.3 * sizes[loaded] / sizes.max()))[:, None] if len(loaded) else 0.0
    # An arrow pushes on its node, unless it would lie across the truss: then it pulls.
    pulls = (_crowding(view, loaded, -directions) > _crowding(view, loaded, directions) + 1e-6)[:, None]
    outer = points + np.where(pulls, 1, -1) * directions * lengths
    arrows = symbols.arrows(np.where(pulls, points, outer), np.where(pulls, outer, points), size)
    beyond = outer + symbols.unit(outer - points) * size * [1.3, 0.6]
    values = [Marks(beyond, PURPLE, list(map(_short, sizes[loaded])))] if view.is_labelled else []
    return [Lines(view.truss.units.held(Kind.FORCE).heading("Loads"), arrows, PURPLE, 1.25), *values]


def _crowding(view: View, nodes: Ints, directions: Floats) -> Floats:
    """How nearly a line from each node, in its direction, runs along a member or into a support."""
    towards = np.zeros_like(view.points)
    towards[nodes] = directions
    crowding = np.where(view.truss.supports.restrained.any(axis=1), -1.1 * towards[:, 1], -1.0)
    for near, far in (view.truss.members.ends.T, view.truss.members.ends.T[::-1]):
        np.maximum.at(crowding, near, (symbols.unit(view.points[far] - view.points[near]) * towards[near]).sum(axis=1))
    at_nodes: Floats = crowding[nodes]
    return at_nodes


def _nodes(view: View, drawn: Layers) -> Layers:
    if not view.is_labelled:
        return []
    obstacles = [
        layer.segments if isinstance(layer, Lines) else np.stack([layer.points] * 2, axis=1) for layer in drawn
    ]
    places = labels.around_nodes(view.points, np.concatenate(obstacles), view.symbol_size)
    return [Marks(view.points, INK, shape="dot"), Marks(places, INK, list(map(str, view.truss.nodes.ids)))]


def _member_labels(view: View, texts: list[str], colour: str) -> Layers:
    return [Marks(view.label_points, colour, texts)] if view.is_labelled else []


def _axes(view: View) -> Layers:
    size = 0.025 * view.extent
    origins = np.tile(view.points.min(axis=0) - [6 * size, 3 * size], (len(view.projection), 1))
    return [
        Lines("", symbols.arrows(origins, origins + 2 * size * view.projection, size), GREY, 0.75),
        Marks(origins + 2.6 * size * view.projection, GREY, list(view.truss.axes.upper())),
    ]


def _beside_chain(view: View) -> Floats:
    """A chain moves along itself, so its moved shape is drawn below it."""
    drop = 3 * view.symbol_size + float(np.ptp(view.strokes()[:, :, 1])) if view.is_chain else 0.0
    return view.points - [0, drop]


def _in_case(view: View, case: int) -> str:
    return f": {view.truss.case_names[case]}" if len(view.truss.case_names) > 1 else ""


def _short(value: float) -> str:
    return Display().text(float(f"{value:.3g}")).replace("-", "−")


def _round_down(value: float) -> float:
    """To 1, 2 or 5 times a power of ten."""
    power = 10.0 ** floor(log10(value))
    return max((step * power for step in (2, 5) if step * power <= value), default=power)
