"""Models that lie on a line or in a plane. Statics loses nothing by that; buckling and vibration can lose a mode."""

import numpy as np

from sheettruss.model.problems import Findings, Place, listed
from sheettruss.model.truss import AXES, LINEAR, Flags, Floats, Members, Settings
from sheettruss.reading.tables.stated import Stated


def asked_for(settings: Settings) -> list[str]:
    """The settings whose answer lies partly across the loads."""
    asked = {"Buckling": settings.buckling, "Modes": settings.modes, "Analysis": settings.analysis != LINEAR}
    return [name for name, is_asked in asked.items() if is_asked]


def is_held_across(axes: str, points: Floats, restrained: Flags) -> bool:
    """Whether supports, (nodes, 6), stop a flat model from leaving its plane as a rigid body."""
    (normal,), within = [i for i, axis in enumerate(AXES) if axis not in axes], [AXES.index(axis) for axis in axes]
    arms = (points - points.mean(axis=0))[:, within] / np.ptp(points, axis=0).max()
    rows = np.column_stack([np.ones(len(points)), arms])[restrained[:, normal]]
    turns = np.eye(3)[[2, 1]][restrained[:, 3:][:, within].any(axis=0)]
    return bool(np.linalg.matrix_rank(np.vstack([np.zeros(3), rows, turns]), tol=1e-6) == 3)


def widened(axes: str, given: str, members: Members, points: Floats, restrained: Flags, kept: Flags) -> str:
    """With the further axes in which the model, as it was typed, can stand."""
    if len(axes) == 1:
        return "".join(axis for i, axis in enumerate(AXES) if axis in axes or restrained[kept, i].all())
    if len(axes) == 3 or given != AXES or not members.is_rigid.any():
        return axes
    is_gripped = restrained[:, [axis not in axes for axis in AXES] + [False] * 3][:, 0]
    is_gripped[members.ends[members.is_rigid.all(axis=1)]] = True
    has_properties = np.isfinite(members.torsion + members.shear_modulus + members.inertia_minor)[members.is_beam].all()
    stands = has_properties and is_gripped[kept].all() and is_held_across(axes, points[kept], restrained[kept])
    return AXES if stands else axes


def question_what_is_lost(
    axes: str, given: str, varies: Flags, members: Members, settings: Settings, stated: Stated, findings: Findings
) -> None:
    asked = asked_for(settings)
    place, lacking = stated.places[asked[0]], listed([axis.upper() for axis in AXES if axis not in axes], joiner="or")
    if len(axes) == 1:
        problem = f"The nodes lie on one line and nothing holds them across it, so no movement along {lacking} is found"
        fix = "For a column or a beam, set Joints to Rigid; or hold every node sideways on Supports."
        if settings.buckling:
            findings.error(place, f"{problem}, and so no buckling.", fix)
        elif settings.analysis != LINEAR or np.isfinite(members.inertia).any():
            findings.warn(place, f"{problem}: no sway, bowing or sideways vibration.", fix)
    elif len(axes) == 2:
        problem = f"The model was solved in its plane. Buckling, sway or vibration along {lacking} is not found"
        fix = "For that, give the nodes X, Y and Z, give beams I, J and G, and hold the model across its plane."
        in_plane = np.where(
            (members.roll % 180 == 90) != (settings.vertical not in axes), members.inertia_minor, members.inertia_major
        )
        if given == AXES or (varies.sum() == 1 and (in_plane > members.inertia).any()):
            findings.warn(place, f"{problem}, and may come first.", fix)
        elif settings.modes:
            findings.note(stated.places["Modes"], f"{problem}.")
    elif varies.sum() < 3:
        findings.note(Place("Nodes"), "The model is flat, but was solved in space.")
