"""Buckling, where it is asked for or the checks need it: the figures, and what the user must know about them."""

from dataclasses import replace

import numpy as np

from sheettruss.analysis.instability import AGAINST_PLAY
from sheettruss.analysis.plausibility import linear_range
from sheettruss.analysis.restraint import can_sway
from sheettruss.model.problems import NOWHERE, Findings, ModelError, Place, quoted
from sheettruss.model.results import Along, Buckling, Response
from sheettruss.model.truss import LINEAR, Floats, Truss
from sheettruss.stiffness.buckling import buckle
from sheettruss.stiffness.recovery import respond
from sheettruss.stiffness.second_order import limit_below
from sheettruss.stiffness.solution import IllConditioned
from sheettruss.stiffness.structure import Structure

SECOND_ORDER_MATTERS = 10  # EN 1993-1-1, 5.2.1
LARGE_DRIFT = 0.1
SMALL_MODEL = 1000  # members


def find_buckling(structure: Structure, standing: Response, findings: Findings) -> list[Buckling] | None:
    """For each case that stands still."""
    truss = structure.truss
    if not truss.settings.buckling:
        return None
    place, linear, found = truss.provenance.settings["Buckling"], _first_order(structure, standing), {}
    assert linear.curves
    is_compressed = (linear.curves.pieces.range(linear.curves.axial)[0] < 0).any(axis=0)
    for case, name in enumerate(truss.solved_names):
        if linear.has_play[case]:
            why = "the slack members leave some play"
            if case in truss.strength_cases:
                problem = f"In case {quoted(name)} {why}, so there is no buckling factor."
                raise ModelError(findings.error(place, problem, AGAINST_PLAY))
            found[case] = Buckling(np.zeros(0), [], 0.0)
        else:
            found[case] = _buckle_case(structure, linear, case, truss.settings.buckling, bars_bow=True)
            why = "nothing that is compressed can move sideways" if is_compressed[case] else "nothing is in compression"
        if not len(found[case].factors):
            findings.note(place, f"The case {quoted(name)} has no buckling factor: {why}.")
    for_strength = {case: own for case, own in found.items() if case in truss.strength_cases}
    found |= _questioned(structure, linear, for_strength, place, findings)
    note_straight_members(structure, findings)
    if truss.members.sense.any():
        findings.note(place, "For buckling, each one-way member stays taut or slack as it is in that case.")
    return list(found.values())


def find_sway(structure: Structure, standing: Response, along: Along, findings: Findings) -> dict[int, Buckling]:
    """The lowest factor of each strength case, where the checks of single members could pass a structure that falls.

    Pinned members stay straight, since their own check covers their bowing. Where Buckling is asked for, they do not,
    and only the cases with a moving load are left to do.
    """
    truss, is_asked = structure.truss, bool(structure.truss.settings.buckling)
    cases = [case for case in truss.strength_cases.tolist() if case >= len(truss.solved_names) * is_asked]
    if not ((along.force_range[0][:, cases] < 0).any() and (is_asked or _needs_a_factor(truss))):
        return {}
    try:
        return _lowest_factors(structure, standing, along.force_range[0], cases, findings)
    except IllConditioned:
        if is_asked or _is_checked(truss):
            raise
        return {}  # A textbook frame with rigid members keeps its forces, and nothing of it is said to pass.


def _lowest_factors(
    structure: Structure, standing: Response, least: Floats, cases: list[int], findings: Findings
) -> dict[int, Buckling]:
    truss, is_asked = structure.truss, bool(structure.truss.settings.buckling)
    linear = _first_order(structure, standing)
    assert linear.curves
    pieces = linear.curves.pieces

    def under(forces: Floats) -> Buckling:
        taut, still = np.zeros(len(forces), dtype=bool), np.zeros(truss.supports.held.size)
        return buckle(structure, pieces, forces[None, pieces.members], taut, still, 1, bars_bow=is_asked)

    # No case buckles sooner than every member's worst force at once does, so one factor often serves for all.
    if len(cases) > 1 and not (is_asked or linear.slack.any()):
        bound = under(least[:, cases].min(axis=1))
        if bound.lowest >= SECOND_ORDER_MATTERS * max(truss.settings.safety_factor, 1):
            return dict.fromkeys(cases, replace(bound, shapes=[]))
    found = {}
    for case in cases:
        if case >= len(truss.solved_names):
            found[case] = under(least[:, case])
        elif linear.has_play[case]:
            found[case] = Buckling(np.zeros(0), [], 0.0)
        else:
            found[case] = _buckle_case(structure, linear, case, 1, bars_bow=False)
    found = _questioned(structure, linear, found, truss.provenance.settings.get("Analysis", NOWHERE), findings)
    return {
        case: own if own.lowest < truss.settings.safety_factor else replace(own, shapes=[])
        for case, own in found.items()
    }


def _is_checked(truss: Truss) -> bool:
    return bool(truss.settings.code or np.isfinite(truss.members.strength).any())


def _needs_a_factor(truss: Truss) -> bool:
    settings = truss.settings
    if len(truss.axes) == 1 or not (_is_checked(truss) or len(truss.members.ids) <= SMALL_MODEL):
        return False
    # A nonlinear analysis has shown that it stands under the load itself.
    return bool(can_sway(truss).any()) if settings.analysis == LINEAR else settings.safety_factor > 1


def _first_order(structure: Structure, response: Response) -> Response:
    if structure.truss.settings.analysis == LINEAR and response.curves:
        return response
    return respond(structure, structure.truss.solved_loading, with_spans=True)


def _buckle_case(structure: Structure, linear: Response, case: int, count: int, bars_bow: bool) -> Buckling:
    assert linear.curves
    axial, moves = linear.curves.axial[:, :, case], np.nan_to_num(linear.displacements[:, :, case]).ravel()
    return buckle(structure, linear.curves.pieces, axial, linear.slack[:, case], moves, count, bars_bow)


def _questioned(
    structure: Structure, linear: Response, found: dict[int, Buckling], place: Place, findings: Findings
) -> dict[int, Buckling]:
    """With the limit load of the case that is the likeliest to snap through."""
    truss, drifting = structure.truss, [case for case, own in found.items() if own.drift > LARGE_DRIFT]
    if drifting:
        # A two-bar truss has a drift of 1, and snaps through at a fifth of its factor.
        case = min(drifting, key=lambda case: found[case].lowest / (1 + 4 * found[case].drift))
        reach = min(0.9 * found[case].lowest, max(linear_range(truss, linear)[case], truss.settings.safety_factor))
        found = found | {case: replace(found[case], limit=limit_below(reach, structure, truss.solved_loading, case))}
        if np.isfinite(found[case].limit) and truss.settings.buckling:
            findings.warn(
                place,
                f"In case {quoted(truss.case_names[case])} the forces grow faster than the load, as in a shallow arch. "
                f"The {truss.noun} would snap through at {found[case].limit:.3g} times the load, below its buckling "
                f"factor of {found[case].factors[0]:.3g}.",
                "Design to the lower figure. Other cases may be overstated as much.",
            )
    case = min(found, key=lambda case: found[case].lowest, default=0)
    if found and 1 <= found[case].lowest < SECOND_ORDER_MATTERS and truss.settings.analysis == LINEAR:
        findings.warn(
            place,
            f"The buckling factor of case {quoted(truss.case_names[case])} is {found[case].lowest:.3g}. Under "
            f"{SECOND_ORDER_MATTERS}, second-order effects matter, and a linear analysis leaves them out.",
            "Stiffen the frame, or allow for them yourself." if truss.traffic else "Set Analysis to Second order.",
        )
    return found


def note_straight_members(structure: Structure, findings: Findings) -> None:
    members = structure.truss.members
    if len(straight := np.flatnonzero(np.isnan(structure.planes.rigidity).any(axis=1) & np.isnan(members.spring))):
        which = members.named(straight)
        findings.note(
            members.origin.place(straight[0]), f"Taken to stay straight between the nodes, for want of I: {which}."
        )
