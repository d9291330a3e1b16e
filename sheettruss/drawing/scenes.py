"""The drawings: the model, its deformed shape, its forces, its utilisation, and a mechanism's motion."""

from collections.abc import Iterator
from math import floor, log10

import numpy as np

from sheettruss.drawing import actions, diagrams, labels, symbols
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
from sheettruss.model.curves import Curves
from sheettruss.model.results import Analysis, MemberChecks
from sheettruss.model.truss import Floats, Truss
from sheettruss.model.units import Kind


def scenes_of(analysis: Analysis, most_cases: int) -> Iterator[Scene]:
    view = View(analysis.truss)
    supports = actions.supports(view)
    yield _model(view, supports, actions.loads(view, analysis, 0))
    if analysis.checks and np.isfinite(analysis.checks.utilisation).any():
        yield _utilisation(view, supports, analysis.checks)
    for case in range(min(len(analysis.truss.case_names), most_cases)):
        if not analysis.truss.turns:
            yield _forces(view, supports, analysis, case)
        yield from diagrams.diagrams(view, supports, analysis, case)
        if analysis.truss.members.has_stiffness:
            yield _deformed(view, supports, analysis, case)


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
    title = f"Model, with the loads of {truss.case_names[0]}" if len(truss.case_names) > 1 else "Model"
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
    bending = (
        (response.curves, response.curves.deflections[..., case]) if response.curves and view.truss.turns else None
    )
    layers, scale, largest = displaced(view, supports, response.translations[:, :, case], bending)
    movement = units.shown_in(units.displacement).text(largest)
    return Scene(
        f"Deformed shape{view.in_case(case)} (magnified × {scale:,.9g}; largest {movement})", layers, view.tallest
    )


def displaced(
    view: View, supports: Layers, translations: Floats, bending: tuple[Curves, Floats] | None
) -> tuple[Layers, float, float]:
    """With the scale, and the largest movement. `bending` has the deflections, (powers, pieces, planes)."""
    largest, moves = float(np.linalg.norm(translations, axis=1).max()), translations @ view.projection
    if bending:
        members, (shares, offsets) = bending[0].pieces.members, diagrams.bent_members(view, *bending)
        weights, ends = np.stack([1 - shares, shares], axis=2), view.truss.members.ends[members]
        offsets += weights @ in_space(translations, view.truss.axes)[ends]
        largest = max(largest, float(np.linalg.norm(offsets, axis=2).max()))
    scale = _round_down((0.08 if bending else 0.06) * view.extent / largest) if largest else 1.0
    points = _beside_chain(view) + scale * moves
    strokes = view.strokes(points=points)
    if bending:
        paths = weights @ view.points[ends] + scale * diagrams.on_page(view, offsets)
        strokes = np.stack([paths[:, :-1], paths[:, 1:]], axis=2).reshape(-1, 2, 2)
    layers: Layers = [
        Lines("Original", view.strokes(), GREY, 1.0, is_dashed=True),
        *supports,
        Lines("Deformed", strokes, BLUE, 1.75 if view.is_labelled else 0.75),
        Marks(points if view.is_labelled else points[:0], BLUE, shape="dot"),
    ]
    return layers, scale, largest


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


def _round_down(value: float) -> float:
    """To 1, 2 or 5 times a power of ten."""
    power = 10.0 ** floor(log10(value))
    return max((step * power for step in (2, 5) if step * power <= value), default=power)
