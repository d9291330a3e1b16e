"""What the page shows: the model, and its states. A state is a case, a mode, or the motion of a mechanism."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from sheettruss.drawing import actions, overlays
from sheettruss.drawing.diagrams import bent_members
from sheettruss.drawing.graphs import round_down
from sheettruss.drawing.stage import Stage
from sheettruss.model.results import Analysis, MechanismError, Shape, Stations
from sheettruss.model.truss import Floats, Ints, Loading
from sheettruss.model.units import Display, Kind

Content = dict[str, Any]


def model(stage: Stage) -> Content:
    truss, length = stage.truss, stage.truss.units.held(Kind.LENGTH)
    held, springs, freedoms = truss.supports.held, truss.supports.springs > 0, np.array(truss.freedoms)
    return {
        "isFlat": stage.is_flat,
        "axes": {
            axis.upper(): line for axis, line in zip(truss.axes, stage.placed(np.eye(len(truss.axes))), strict=True)
        },
        "extent": stage.extent,
        "symbolSize": stage.size,
        "points": stage.points,
        "ends": truss.members.ends,
        "nodeIds": list(map(str, truss.nodes.ids)),
        "memberIds": list(map(str, truss.members.ids)),
        "sections": ["" if name is None else str(name) for name in truss.members.sections],
        "supports": stage.supports(),
        "hinges": np.argwhere(actions.hinged_ends(stage.view)).tolist(),
        "restraints": {
            node: {"Held": ", ".join(freedoms[held[node]]), "Springs": ", ".join(freedoms[springs[node]])}
            for node in np.flatnonzero(truss.supports.restrained.any(axis=1)).tolist()
        },
        "nodeFigures": _figures(length, list(truss.axes.upper()), truss.nodes.points),
        "memberFigures": {
            length.heading("Length"): np.linalg.norm(np.diff(stage.points[truss.members.ends], axis=1)[:, 0], axis=1)
        },
    }


def checks(analysis: Analysis) -> Content | None:
    found = analysis.checks
    if not found or not (np.isfinite(found.utilisation).any() or found.failed.any()):
        return None
    return {"utilisation": found.utilisation, "failed": found.failed, "incomplete": found.incomplete}


def cases(stage: Stage, analysis: Analysis) -> Iterator[Content]:
    truss, response, loading = stage.truss, analysis.response, stage.truss.solved_loading
    force, moment = truss.units.held(Kind.FORCE), truss.units.held(Kind.MOMENT)
    for case, name in enumerate(truss.case_names if analysis.is_loaded else []):
        forces, reactions = response.forces[:, case], response.reactions[:, :, case]
        supported = np.where(truss.supports.restrained.any(axis=1, keepdims=True), reactions, np.nan)
        # The envelope of a moving load has no one position, and so no loads, shape or resultant of its reactions.
        is_still = case < len(loading.names)
        state: Content = {
            "name": str(name),
            "group": "Cases",
            "forces": forces,
            "forceName": force.heading("Force"),
            "reactions": overlays.at_nodes(stage, "Reaction", reactions, gap=1.6) if is_still else [],
            "diagrams": list(overlays.diagrams(stage, analysis, case)),
            "memberFigures": _figures(
                truss.units.shown_in(truss.units.stress), ["Stress"], (forces / truss.members.area)[:, None]
            )
            | _bending(stage, analysis.along.stations, case),
            "nodeFigures": _figures(force, [f"R{axis}" for axis in truss.axes], supported)
            | _figures(moment, [f"M{axis}" for axis in truss.turns], supported[:, len(truss.axes) :]),
        }
        if is_still:
            _add_loads_and_shape(state, stage, analysis, loading, case)
        yield state


def _add_loads_and_shape(state: Content, stage: Stage, analysis: Analysis, loading: Loading, case: int) -> None:
    truss, response = stage.truss, analysis.response
    state |= {"loads": overlays.loads(stage, analysis, loading, case), "slack": response.slack[:, case]}
    if truss.members.has_stiffness:
        moves, shown = response.translations[:, :, case], truss.units.shown_in(truss.units.displacement)
        bends = bent_members(stage.view, response.curves, case) if response.curves and truss.turns else None
        state["shape"], largest = _shape(stage, moves, bends)
        state["note"] = f"Largest movement: {shown.text(largest)}"
        state["nodeFigures"] = _figures(shown, [f"U{axis}" for axis in truss.axes], moves) | state["nodeFigures"]


def modes(stage: Stage, analysis: Analysis) -> Iterator[Content]:
    """The lowest of every kind come first, in case there is no room for all."""
    truss, found = stage.truss, list[tuple[int, str, str, Shape]]()
    for case, buckled in enumerate(analysis.buckling or []):
        for number, (factor, shape) in enumerate(zip(buckled.factors, buckled.shapes, strict=False), 1):
            found.append((number, "Buckling", f"{number}{stage.view.in_case(case)} (factor {factor:.4g})", shape))
    if analysis.modes:
        for number, (frequency, shape) in enumerate(
            zip(analysis.modes.frequencies, analysis.modes.shapes, strict=True), 1
        ):
            found.append((number, "Vibration", f"{number} ({frequency:.4g} Hz)", shape))
    for _, group, name, shape in sorted(found, key=lambda mode: mode[0]):
        count, shares = len(shape.bows), np.linspace(0, 1, 25 if stage.view.has_curves else 5)
        bends = (np.arange(count), np.tile(shares, (count, 1)), shape.offsets(shares)) if shape.bows.size else None
        moved, _ = _shape(stage, shape.at_nodes[:, : len(truss.axes)], bends)
        yield {"name": f"{group} mode {name}", "group": group, "shape": moved, "isMode": True}


def mechanism(stage: Stage, error: MechanismError) -> Content:
    truss, axes = stage.truss, len(stage.truss.axes)
    moves, turns = error.motion[:, :axes], np.linalg.norm(error.motion[:, axes:], axis=1)
    state: Content = {"name": f"How the {truss.noun} can move", "group": "Mechanism", "isMode": True}
    if np.abs(moves).max() >= 1e-4 * turns.max():
        return state | {"shape": _shape(stage, moves / np.abs(moves).max() * stage.extent, None)[0]}
    nodes = turns > 0.01 * turns.max()
    about = stage.placed(error.motion[nodes, axes:], truss.turns)
    arrows = stage.curved_arrows(stage.points[nodes], about, 1.3 * stage.size)
    return state | {"spins": [overlays.Overlay("Spins", arrows, np.empty((0, 3)), np.empty(0))]}


def _shape(stage: Stage, translations: Floats, bends: tuple[Ints, Floats, Floats] | None) -> tuple[Content, float]:
    """With the largest movement. `bends` is as `bent_members` gives it."""
    moves = everywhere = stage.placed(translations)
    shape: Content = {"moves": moves}
    if bends:
        members, shares, offsets = bends[0], bends[1], bends[2] @ stage.basis
        shape["bends"] = {"members": members, "shares": shares, "offsets": offsets}
        everywhere = offsets + np.stack([1 - shares, shares], axis=2) @ moves[stage.truss.members.ends[members]]
    largest = float(np.linalg.norm(everywhere, axis=-1).max())
    shape["scale"] = round_down(0.08 * stage.extent / largest) if largest > 1e-12 * stage.extent else 1.0
    return shape, largest


def _bending(stage: Stage, stations: Stations | None, case: int) -> Content:
    """Of each member, the value that is largest in size."""
    if not stations:
        return {}
    rows, units = stations.only(np.flatnonzero(stations.cases == case)), stage.truss.units
    planes, found = [""] if stage.is_flat else [" major", " minor"], Content()
    for kind, names, values in (
        (Kind.MOMENT, [f"Peak moment{plane}" for plane in planes], rows.moments),
        (Kind.FORCE, [f"Peak shear{plane}" for plane in planes], rows.shears),
        (Kind.MOMENT, ["Torque"] * (not stage.is_flat), rows.torques[:, None]),
    ):
        least, greatest = np.zeros((2, len(stage.truss.members.ids), values.shape[1]))
        np.minimum.at(least, rows.members, values)
        np.maximum.at(greatest, rows.members, values)
        found |= _figures(units.held(kind), names, np.where(greatest >= -least, greatest, least))
    return found


def _figures(shown: Display, names: list[str], columns: Floats) -> Content:
    return {shown.heading(name): columns[:, index] * shown.factor for index, name in enumerate(names)}
