"""Vibration, where it is asked for: the figures, and what the user must know about them."""

import numpy as np

from sheettruss.analysis.stability import note_straight_members
from sheettruss.model.problems import NOWHERE, Findings, ModelError, quoted
from sheettruss.model.results import Modes
from sheettruss.stiffness.masses import downward_loads, downward_span_loads, mass_factors, masses_of
from sheettruss.stiffness.structure import Structure
from sheettruss.stiffness.vibration import vibrate


def find_modes(structure: Structure, findings: Findings) -> Modes | None:
    truss, members = structure.truss, structure.truss.members
    if not truss.settings.modes:
        return None
    if truss.settings.mass_case is not None:
        _question_mass_case(structure, findings)
    place, masses = truss.provenance.settings["Modes"], masses_of(structure)
    modes = vibrate(structure, masses, truss.settings.modes) if masses.total else None
    if modes is None or not len(modes.frequencies):
        fix = "Give the members a Density or Unit weight, the nodes a Mass [kg], or name a Mass case on Settings."
        raise ModelError(findings.error(place, "Modes needs mass that can move, and there is none.", fix))
    if len(modes.frequencies) < truss.settings.modes:
        findings.note(place, f"The model has only {len(modes.frequencies)} of the modes that were asked for.")
    if len(light := np.flatnonzero(np.isnan(members.unit_weight) & np.isnan(members.spring))):
        problem = f"The frequencies leave out the mass of {members.named(light)}."
        findings.warn(members.origin.place(light[0]), problem, "Give a Density or Unit weight, or 0 for none.")
    if members.sense.any():
        problem = "For the frequencies, every one-way member was taken to stay taut, as it does if pretensioned."
        findings.warn(NOWHERE, problem, "If they can go slack, the structure is softer: model one of each pair.")
    note_straight_members(structure, findings)
    return modes


def _question_mass_case(structure: Structure, findings: Findings) -> None:
    truss, typed, on_spans = structure.truss, list(downward_loads(structure)), downward_span_loads(structure)
    name, down = quoted(truss.settings.mass_case), f"−{truss.settings.vertical.upper()}"
    upward = [entries.origin.place(entry) for entries, sizes in typed for entry in np.flatnonzero(sizes < 0)[:1]]
    upward += [truss.provenance.span_loads[load] for load in np.flatnonzero((on_spans < 0).any(axis=1))[:1]]
    is_self_weight = (truss.loading.gravity @ mass_factors(truss)).any()
    if not (is_self_weight or (on_spans > 0).any() or any((sizes > 0).any() for _, sizes in typed)):
        findings.warn(
            truss.provenance.settings["Mass case"],
            f"The Mass case {name} adds no mass: none of its loads acts downwards, along {down}.",
            "Check the signs of its loads, and Vertical axis; or give the nodes a Mass.",
        )
    elif upward:
        findings.warn(
            upward[0],
            f"In the Mass case {name} this load acts upwards. Such loads neither add mass nor take any away.",
            f"If it is a weight, type it along {down}.",
        )
