"""Vibration, where it is asked for: the figures, and what the user must know about them."""

import numpy as np

from sheettruss.analysis.stability import note_straight_members
from sheettruss.model.problems import NOWHERE, Findings, ModelError, named
from sheettruss.model.results import Modes
from sheettruss.stiffness.structure import Structure
from sheettruss.stiffness.vibration import masses_of, vibrate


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
    note_straight_members(structure, findings)
    return modes
