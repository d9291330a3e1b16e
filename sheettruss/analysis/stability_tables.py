"""The result tables of buckling, vibration and large displacement."""

import numpy as np

from sheettruss.analysis.tables import Column, numbers, words
from sheettruss.model.results import Analysis, Shape
from sheettruss.model.truss import Floats, Label, Truss
from sheettruss.model.units import Display


def _buckled(analysis: Analysis) -> list[tuple[Label, int, float, Shape]]:
    return [
        (case, number, factor, shape)
        for case, own in zip(analysis.truss.case_names, analysis.buckling or [], strict=False)
        for number, (factor, shape) in enumerate(zip(own.factors.tolist(), own.shapes, strict=True), 1)
    ]


def _largest_at(truss: Truss, shape: Shape) -> str:
    at_nodes = np.linalg.norm(shape.at_nodes[:, : len(truss.axes)], axis=1)
    bows = np.linalg.norm(shape.offsets(np.linspace(0, 1, 13)), axis=2).max(axis=1) if shape.bows.size else np.zeros(1)
    if at_nodes.max() > max(bows.max(), 0.5):
        return f"Node {truss.nodes.ids[at_nodes.argmax()]}"
    return f"Within member {truss.members.ids[bows.argmax()]}" if bows.max() > 0.1 else "Along or about the members"


def buckling(analysis: Analysis) -> list[Column]:
    rows = _buckled(analysis)
    return [
        words("Case", [row[0] for row in rows]),
        words("Mode", [row[1] for row in rows]),
        numbers("Factor", np.array([row[2] for row in rows]), family="Figures"),
        words("Largest movement", [_largest_at(analysis.truss, row[3]) for row in rows]),
    ]


def modes(analysis: Analysis) -> list[Column]:
    truss, found = analysis.truss, analysis.modes
    frequencies, shares = (found.frequencies, found.mass_shares) if found else (np.zeros(0), np.zeros((0, 3)))
    return [
        words("Mode", range(1, len(frequencies) + 1)),
        numbers("Frequency", frequencies, Display("Hz"), "Figures"),
        numbers("Period", 1 / frequencies, Display("s"), "Figures"),
        *(numbers(f"Mass {axis.upper()}", shares[:, index], family="Share") for index, axis in enumerate(truss.axes)),
        words("Largest movement", [_largest_at(truss, shape) for shape in (found.shapes if found else [])]),
    ]


def _shapes(truss: Truss, keys: dict[str, list[Label]], shapes: list[Shape]) -> list[Column]:
    moves, ids = np.concatenate([shape.at_nodes for shape in shapes]), np.array(truss.nodes.ids, dtype=object)
    names = [*(f"U{axis}" for axis in truss.axes), *(f"Rot {axis.upper()}" for axis in truss.turns)]
    return [
        *(words(name, np.array(labels, dtype=object).repeat(len(ids))) for name, labels in keys.items()),
        words("Node", np.tile(ids, len(shapes))),
        *(numbers(name, moves[:, index], family=name[0]) for index, name in enumerate(names)),
    ]


def furthest_along(truss: Truss, path: Floats) -> tuple[Label, Floats]:
    """The node that ends up furthest away, and how far it is at each step."""
    moves = np.linalg.norm(path[:, 1:].reshape(len(path), len(truss.nodes.ids), -1), axis=2)
    return truss.nodes.ids[moves[-1].argmax()], moves[:, moves[-1].argmax()]


def _load_path(analysis: Analysis) -> list[Column]:
    truss, counts = analysis.truss, [len(path) for path in analysis.paths]
    nodes, moves = zip(*(furthest_along(truss, path) for path in analysis.paths), strict=True)
    return [
        words("Case", np.array(truss.case_names, dtype=object).repeat(counts)),
        numbers("Factor", np.concatenate([path[:, 0] for path in analysis.paths])),
        words("Node", np.array(nodes, dtype=object).repeat(counts)),
        numbers("Displacement", np.concatenate(moves), truss.units.shown_in(truss.units.displacement)),
    ]


def sheets(analysis: Analysis) -> dict[str, list[Column]]:
    """Those that were asked for."""
    found = {"Load Path": _load_path(analysis)} if analysis.paths else {}
    if analysis.buckling is not None:
        found["Buckling"] = buckling(analysis)
    if rows := _buckled(analysis):
        keys = {"Case": [row[0] for row in rows], "Mode": [row[1] for row in rows]}
        found["Buckling Shapes"] = _shapes(analysis.truss, keys, [row[3] for row in rows])  # type: ignore[arg-type]
    if analysis.modes:
        found["Modes"] = modes(analysis)
        shapes = analysis.modes.shapes
        found["Mode Shapes"] = _shapes(analysis.truss, {"Mode": list(range(1, len(shapes) + 1))}, shapes)
    return found
