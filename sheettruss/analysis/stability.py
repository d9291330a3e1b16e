"""Buckling and vibration, where they are asked for: the figures, and what the user must know about them."""

import numpy as np

from sheettruss.model.problems import NOWHERE, Findings, ModelError, named, quoted
from sheettruss.model.results import Buckling, Modes, Response
from sheettruss.model.truss import LINEAR, Truss
from sheettruss.stiffness.buckling import buckle
from sheettruss.stiffness.recovery import respond
from sheettruss.stiffness.structure import Structure
from sheettruss.stiffness.vibration import masses_of, vibrate

SECOND_ORDER_MATTERS = 10  # EN 1993-1-1, 5.2.1
LARGE_DRIFT = 0.1


def find_buckling(structure: Structure, linear: Response | None, findings: Findings) -> list[Buckling] | None:
    """For each case. `linear` is its first-order response, if that is to hand."""
    truss = structure.truss
    if not truss.settings.buckling:
        return None
    place = truss.provenance.settings["Buckling"]
    response = linear if linear and linear.curves else respond(structure, truss.solved_loading, with_spans=True)
    assert response.curves
    found, moves = (
        [],
        np.nan_to_num(response.displacements).reshape(truss.supports.held.size, -1 if truss.solved_names else 0),
    )
    for case, name in enumerate(truss.solved_names):
        if response.has_play[case]:
            problem = f"In case {quoted(name)} the slack members leave some play, so there is no buckling factor."
            raise ModelError(
                findings.error(
                    place, problem, "Pretension the ties with a negative Misfit, or add a small sideways load."
                )
            )
        found.append(
            buckle(structure, response.curves, case, response.slack[:, case], moves[:, case], truss.settings.buckling)
        )
        if not len(found[-1].factors):
            why = (
                "nothing that is compressed can move sideways"
                if (response.end_forces[..., case] < 0).any()
                else "nothing is in compression"
            )
            findings.note(place, f"The case {quoted(name)} has no buckling factor: {why}.")
    _question_buckling(truss, found, findings)
    _note_straight_members(structure, findings)
    if truss.members.sense.any():
        findings.note(place, "For buckling, each one-way member stays taut or slack as it is in that case.")
    return found


def _question_buckling(truss: Truss, found: list[Buckling], findings: Findings) -> None:
    place = truss.provenance.settings["Buckling"]
    cases = [
        (truss.case_names[case], found[case])
        for case in truss.strength_cases
        if case < len(found) and len(found[case].factors)
    ]
    name, lowest = min(((name, own.factors[0]) for name, own in cases), key=lambda pair: pair[1], default=("", np.inf))
    if 1 <= lowest < SECOND_ORDER_MATTERS and truss.settings.analysis == LINEAR:
        findings.warn(
            place,
            f"The buckling factor of case {quoted(name)} is {lowest:.3g}. Under {SECOND_ORDER_MATTERS}, "
            "second-order effects matter, and a linear analysis leaves them out.",
            "Set Analysis to Second order.",
        )
    if drifting := [name for name, own in cases if own.drift > LARGE_DRIFT]:
        findings.warn(
            place,
            f"In {named('case', drifting)} the displacements at the buckling load are large enough to raise the "
            "forces, as they do in a shallow truss or arch. It may snap through well below the factor that is given.",
            f"Set Analysis to {'Second order' if truss.turns else 'Large displacement'}.",
        )


def _note_straight_members(structure: Structure, findings: Findings) -> None:
    members = structure.truss.members
    if len(straight := np.flatnonzero(np.isnan(structure.planes.rigidity).any(axis=1) & np.isnan(members.spring))):
        which = named("member", [members.ids[member] for member in straight])
        findings.note(
            members.origin.place(straight[0]), f"Taken to stay straight between the nodes, for want of I: {which}."
        )


def find_modes(structure: Structure, findings: Findings) -> Modes | None:
    truss, members = structure.truss, structure.truss.members
    if not truss.settings.modes:
        return None
    place, masses = truss.provenance.settings["Modes"], masses_of(structure)
    modes = vibrate(structure, masses, truss.settings.modes) if masses.total else None
    if modes is None or not len(modes.frequencies):
        fix = "Give the members a Density or Unit weight, the nodes a Mass [kg], or name a Mass case on Settings."
        raise ModelError(findings.error(place, "Modes needs mass that can move, and there is none.", fix))
    if len(modes.frequencies) < truss.settings.modes:
        findings.note(place, f"The model has only {len(modes.frequencies)} of the modes that were asked for.")
    if len(light := np.flatnonzero(np.isnan(members.unit_weight) & np.isnan(members.spring))):
        problem = f"The frequencies leave out the mass of {named('member', [members.ids[member] for member in light])}."
        findings.warn(members.origin.place(light[0]), problem, "Give a Density or Unit weight, or 0 for none.")
    if members.sense.any():
        problem = "For the frequencies, every one-way member was taken to stay taut, as it does if pretensioned."
        findings.warn(NOWHERE, problem, "If they can go slack, the structure is softer: model one of each pair.")
    _note_straight_members(structure, findings)
    return modes
