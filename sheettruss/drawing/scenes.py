"""The drawings: the model, its deformed shape, its forces, its utilisation, and a mechanism's motion."""

from collections.abc import Collection, Iterator

import numpy as np

from sheettruss.analysis.stability_tables import furthest_along
from sheettruss.drawing import actions, diagrams, labels, symbols
from sheettruss.drawing.elevations import plan_and_elevations
from sheettruss.drawing.graphs import graph, round_down
from sheettruss.drawing.scene import (
    BLUE,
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
from sheettruss.drawing.view import View
from sheettruss.model.axes import in_space
from sheettruss.model.results import Analysis, Checks, Shape
from sheettruss.model.truss import Floats, Ints, Truss
from sheettruss.model.units import Kind


def scenes_of(analysis: Analysis) -> list[Scene]:
    cases = range(len(analysis.truss.case_names))
    return [*overview(analysis), *of_stability(analysis), *of_cases(analysis, cases, cases)]


def overview(analysis: Analysis) -> Iterator[Scene]:
    view = View(analysis.truss)
    supports = actions.supports(view)
    yield _model(view, supports, actions.loads(view, analysis, 0))
    if analysis.checks and np.isfinite(analysis.checks.utilisation).any():
        yield _utilisation(view, supports, analysis.checks)
    if len(analysis.truss.axes) == 3:
        yield plan_and_elevations(analysis.truss)


def of_cases(analysis: Analysis, stressed: Collection[int], moved: Collection[int]) -> Iterator[Scene]:
    """The forces of some cases, and the deformed shapes of some."""
    if not ((stressed or moved) and analysis.is_loaded):
        return
    truss, view = analysis.truss, View(analysis.truss)
    supports = actions.supports(view)
    for case in sorted({*stressed, *moved}):
        if case in stressed:
            yield from () if truss.turns else [_forces(view, supports, analysis, case)]
            yield from diagrams.diagrams(view, supports, analysis, case)
        if case in moved and truss.members.has_stiffness and case < len(truss.solved_names):
            yield _deformed(view, supports, analysis, case)


def of_stability(analysis: Analysis) -> Iterator[Scene]:
    if not (analysis.paths or analysis.buckling or analysis.modes):
        return
    truss, view = analysis.truss, View(analysis.truss)
    supports = actions.supports(view)
    if analysis.paths:
        shown, curves = truss.units.shown_in(truss.units.displacement), {}
        for name, path in list(zip(truss.case_names, analysis.paths, strict=True))[-6:]:
            node, moves = furthest_along(truss, path)
            curves[f"{name}, node {node}"] = np.column_stack([moves * shown.factor, path[:, 0]])
        yield graph("Load against displacement", shown.heading("Displacement"), "Factor on the load", curves)
    for case, buckled in analysis.buckling_for_strength.items():
        for number, (factor, shape) in enumerate(zip(buckled.factors[:3], buckled.shapes, strict=False), 1):
            yield _shape(view, supports, f"Buckling mode {number}{view.in_case(case)} (factor {factor:.4g})", shape)
    for index, shape in enumerate(analysis.modes.shapes[:12] if analysis.modes else []):
        frequency = analysis.modes.frequencies[index] if analysis.modes else 0
        yield _shape(view, supports, f"Vibration mode {index + 1} ({frequency:.4g} Hz)", shape)


def _shape(view: View, supports: Layers, title: str, shape: Shape) -> Scene:
    count, shares = len(shape.bows), np.linspace(0, 1, min(4 * shape.bows.shape[2], 40 if view.has_curves else 6) + 1)
    bending = (np.arange(count), np.tile(shares, (count, 1)), shape.offsets(shares)) if shape.bows.size else None
    return Scene(title, displaced(view, supports, shape.at_nodes[:, : len(view.truss.axes)], bending)[0], view.tallest)


def mechanism_scene(truss: Truss, motion: Floats) -> Scene:
    view = View(truss)
    moves, turns = motion[:, : len(truss.axes)], np.linalg.norm(motion[:, len(truss.axes) :], axis=1)
    is_spin = np.abs(moves).max() < 1e-4 * turns.max()
    shift = (
        0 * view.points
        if is_spin
        else moves @ view.projection * 3 * view.symbol_size / np.linalg.norm(moves, axis=1).max()
    )
    moving = np.linalg.norm(shift, axis=1) > 0.5 * view.symbol_size
    start = _beside_chain(view)
    layers: Layers = [
        Lines("As given", view.strokes(), GREY),
        Lines("Moved", view.strokes(points=start + shift), VERMILION, is_dashed=True),
        Lines("", symbols.arrows(start[moving], (start + shift)[moving], view.symbol_size), INK, 1.0),
    ]
    if is_spin:
        spinning = np.flatnonzero(turns > 0.01 * turns.max())
        layers.append(Lines("Spins", actions.curved_arrows(view, spinning, turns[spinning]), VERMILION))
    layers += actions.supports(view)
    return Scene(f"How the {truss.noun} can move", [*layers, *_nodes(view, layers), *_axes(view)], view.tallest)


def _model(view: View, supports: Layers, loads: Layers) -> Scene:
    truss = view.truss
    title = (
        f"Model, with the loads of {truss.case_names[0]}"
        if len(truss.case_names) > 1 and truss.solved_names
        else "Model"
    )
    members = _member_labels(view, list(map(str, truss.members.ids)), BLUE)
    layers = [Lines("Members", view.strokes(), BLUE), *supports, *loads, *members]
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
        *actions.loads(view, analysis, case),
        *_member_labels(view, list(map(short, forces)), INK),
    ]
    return Scene(view.truss.units.held(Kind.FORCE).heading("Member forces") + view.in_case(case), layers, view.tallest)


def _deformed(view: View, supports: Layers, analysis: Analysis, case: int) -> Scene:
    response, units = analysis.response, view.truss.units
    bending = diagrams.bent_members(view, response.curves, case) if response.curves and view.truss.turns else None
    layers, scale, largest = displaced(view, supports, response.translations[:, :, case], bending)
    movement = units.shown_in(units.displacement).text(largest)
    return Scene(
        f"Deformed shape{view.in_case(case)} (magnified × {scale:,.9g}; largest {movement})", layers, view.tallest
    )


def displaced(
    view: View, supports: Layers, translations: Floats, bending: tuple[Ints, Floats, Floats] | None
) -> tuple[Layers, float, float]:
    """With the scale, and the largest movement. `bending` is as `bent_members` gives it."""
    largest, moves = float(np.linalg.norm(translations, axis=1).max()), translations @ view.projection
    if bending:
        members, shares, offsets = bending
        weights, ends = np.stack([1 - shares, shares], axis=2), view.truss.members.ends[members]
        offsets += weights @ in_space(translations, view.truss.axes)[ends]
        largest = max(largest, float(np.linalg.norm(offsets, axis=2).max()))
    scale = round_down((0.08 if bending else 0.06) * view.extent / largest) if largest > 1e-12 * view.extent else 1.0
    points = _beside_chain(view) + scale * moves
    strokes, leaving = view.strokes(points=points), points[view.truss.members.ends][:, [[0, 1], [1, 0]]]
    if bending:
        paths = weights @ view.points[ends] + scale * diagrams.on_page(view, offsets)
        strokes = np.stack([paths[:, :-1], paths[:, 1:]], axis=2).reshape(-1, 2, 2)
        leaving = np.stack([paths[shares[:, 0] == 0, :2], paths[shares[:, -1] > 1 - 1e-12, :-3:-1]], axis=1)
    layers: Layers = [
        Lines("Original", view.strokes(), GREY, 1.0, is_dashed=True),
        *(own for own in supports if not (isinstance(own, Lines) and own.legend == actions.HINGES)),
        Lines("Deformed", strokes, BLUE, 1.75 if view.is_labelled else 0.75),
        *actions.hinges(view, leaving),
        Marks(points if view.is_labelled else points[:0], BLUE, shape="dot"),
    ]
    return layers, scale, largest


def _utilisation(view: View, supports: Layers, checks: Checks) -> Scene:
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
