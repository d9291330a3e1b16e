"""Warnings about an answer that is right for the model, but may not be right for the structure."""

import numpy as np

from sheettruss.analysis.instability import AGAINST_PLAY
from sheettruss.model.problems import NOWHERE, Findings, named, quoted
from sheettruss.model.results import Along, Response
from sheettruss.model.truss import LARGE_DISPLACEMENT, LINEAR, Floats, Truss
from sheettruss.model.units import Kind
from sheettruss.stiffness.elements import bars_of
from sheettruss.stiffness.stability import loose_joints
from sheettruss.stiffness.ties import EVEN

LARGE_STRAIN = 0.02
LARGE_ROTATION = 0.05  # radians
NEARLY_STRAIGHT = 0.01  # radians
DIAMOND = 1.3e12  # Pa
OSMIUM = 230e3  # N/m³


def _strains_and_rotations(truss: Truss, response: Response) -> tuple[Floats, Floats]:
    members, lengths = truss.members, response.lengths[:, None]
    start, end = response.translations[members.ends.T]
    moved = np.einsum("mac,mac->mc", end - start, end - start)
    # A spring has no strain, and a slack member is not strained.
    strains = np.where(response.slack, 0, np.abs(response.elongations) / lengths)
    strains[np.isfinite(members.spring)] = 0
    return strains, np.sqrt(np.maximum(moved - response.elongations**2, 0)) / lengths


def linear_range(truss: Truss, response: Response) -> Floats:
    """(cases,): the multiple of the load up to which the displacements count as small."""
    strains, rotations = _strains_and_rotations(truss, response)
    multiples: Floats = 1 / np.maximum(strains / LARGE_STRAIN, rotations / LARGE_ROTATION).max(axis=0)
    return multiples


def warn_of_large_displacements(truss: Truss, response: Response, findings: Findings) -> None:
    if not truss.members.has_stiffness or truss.settings.analysis == LARGE_DISPLACEMENT:
        return
    members, (strains, rotations) = truss.members, _strains_and_rotations(truss, response)
    excess = np.maximum(strains / LARGE_STRAIN, rotations / LARGE_ROTATION)
    member, case = np.unravel_index(excess.argmax(), excess.shape)
    if not excess[member, case] > 1:
        return
    if strains[member, case] > LARGE_STRAIN:
        how = f"changes length by {100 * strains[member, case]:.3g}%"
    else:
        how = f"turns by {rotations[member, case]:.3g} radians"
    findings.warn(
        members.origin.place(int(member)),
        f"The displacements are too large for linear theory: in case {quoted(truss.case_names[case])}, "
        f"member {members.ids[member]} {how}.",
        "The usual cause is a slip of units: check E, A and the loads.",
    )


def warn_of_inexact_bending(truss: Truss, response: Response, along: Along, findings: Findings) -> None:
    if truss.settings.analysis == LINEAR:
        return
    members, is_large, (least, greatest) = (
        truss.members,
        truss.settings.analysis == LARGE_DISPLACEMENT,
        along.force_range,
    )
    is_bent = along.moment_range.any(axis=(0, 2))
    waves = response.lengths[:, None] * np.sqrt(greatest / (members.modulus * members.inertia)[:, None])
    is_a_string = waves > np.select([least < EVEN * greatest, members.is_beam[:, None]], [20, 80], np.inf)
    for which, problem, fix in (
        (
            is_bent & (is_large | np.isnan(along.deflection)),
            "is that of first order: compression would raise it, and tension would relieve it",
            "For that, give I and set Analysis to Second order." if is_large else "For that, give I.",
        ),
        (
            is_bent & is_a_string & (not is_large),
            "may be overstated: so slender a tie bends only very near its ends and loads",
            "Make it Pinned, or divide it with further nodes.",
        ),
    ):
        if len(found := np.flatnonzero(which.any(axis=1))):
            names = members.named(found)
            findings.warn(members.origin.place(found[0]), f"The bending of {names} between the nodes {problem}.", fix)


def warn_of_unlikely_properties(truss: Truss, findings: Findings) -> None:
    """Slips of units that make a truss look stronger or stiffer, and so would not show in its displacements."""
    members, units = truss.members, truss.units
    excesses = {
        "a Yield of more than a tenth of E": members.strength > members.modulus / 10,
        "an I far greater than any section of that area has": members.inertia > 200 * members.area**2,
        "a G of more than E, or less than a hundredth of it,": (len(truss.turns) == 3)
        & members.is_beam
        & ((members.shear_modulus > members.modulus) | (members.shear_modulus < members.modulus / 100)),
    }
    if units.force:
        excesses["an E greater than that of any material"] = members.modulus * units.size(Kind.STRESS) > DIAMOND
        excesses["a weight greater than that of any material"] = (
            members.unit_weight * units.size(Kind.WEIGHT_PER_VOLUME) > OSMIUM
        )
    for what, which in excesses.items():
        if len(found := np.flatnonzero(which)):
            findings.warn(
                members.origin.place(found[0]),
                f"There is {what} on {members.named(found)}.",
                "Check the number against the unit in its heading.",
            )


def warn_of_weak_joints(truss: Truss, findings: Findings) -> None:
    """A joint on a straight line, whose coordinates were rounded, is a mechanism in all but its numbers."""
    findings.each(
        np.flatnonzero(loose_joints(truss, bars_of(truss), NEARLY_STRAIGHT).any(axis=1)).tolist(),
        lambda node: (
            truss.nodes.origin.place(node),
            f"The members at node {truss.nodes.ids[node]} barely brace it: they are very nearly "
            f"{'collinear' if len(truss.axes) < 3 else 'in one plane'}, "
            "so the forces hang on the last digits of its coordinates.",
            "Brace the joint with another member; or, if it only divides a straight member, remove it.",
        ),
        "Warning",
    )


def warn_of_play(truss: Truss, response: Response, findings: Findings) -> None:
    for case in np.flatnonzero(response.has_play):
        slack = [
            truss.members.ids[member]
            for member in np.flatnonzero((truss.members.sense != 0) & (response.forces[:, case] == 0))
        ]
        findings.warn(
            NOWHERE,
            f"In case {quoted(truss.case_names[case])}, with {named('member', slack)} slack, the {truss.noun} can move "
            "freely until something takes hold. The forces are exact; the displacements are one position of many.",
            AGAINST_PLAY,
        )
