"""Solving a truss, or refusing it with the reason."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace

import numpy as np
from threadpoolctl import ThreadpoolController

from sheettruss.analysis import conventions, geometry, instability, plausibility, stability
from sheettruss.analysis.along import along_members
from sheettruss.analysis.checks import check_elastically
from sheettruss.analysis.modes import find_modes
from sheettruss.analysis.moving.doubts import question_traffic
from sheettruss.analysis.verdict import judged
from sheettruss.model.problems import NOWHERE, Findings, ModelError, Place, gravest_first, listed, quoted
from sheettruss.model.results import Along, Analysis, Checks, Crossing, Response
from sheettruss.model.truss import LARGE_DISPLACEMENT, LINEAR, Floats, Truss
from sheettruss.stiffness import balance
from sheettruss.stiffness.elements import bars_of
from sheettruss.stiffness.joints import indeterminacy
from sheettruss.stiffness.large_displacement import respond_with_large_displacements
from sheettruss.stiffness.one_way import NoEquilibrium
from sheettruss.stiffness.recovery import respond
from sheettruss.stiffness.second_order import FreeToLean, PastTheLimit, respond_second_order
from sheettruss.stiffness.solution import IllConditioned
from sheettruss.stiffness.stability import Unstable
from sheettruss.stiffness.structure import Structure

Checker = Callable[[Truss, Response, Along, Findings], Checks | None]
_THREADS = ThreadpoolController()


def analyse(truss: Truss, check: Checker = check_elastically) -> Analysis:
    return judged(unjudged(truss, check))


def unjudged(truss: Truss, check: Checker = lambda *_: None) -> Analysis:
    findings = Findings(truss.remarks)
    with computing():
        conventions.question_supports(truss, findings)
        conventions.require_resisted_moments(truss, findings)
        findings.raise_if_failed()
        geometry.warn_of_near_misses(truss, findings)
        with refusing_the_inaccurate(truss, findings):
            structure, response, paths = solved(truss, findings)
            truss = structure.truss
            _require_determinacy(truss, findings)
            along, crossings = along_members(truss, lambda: structure.planes, response), list[Crossing]()
            standing = response
            if truss.traffic and not findings.failed:
                from sheettruss.analysis.moving.envelopes import with_traffic

                question_traffic(truss, findings)
                response, along, crossings = with_traffic(structure, truss.traffic, response, along)
            _require_balance(truss, response, findings)
            findings.raise_if_failed()
            buckling = stability.find_buckling(structure, standing, findings)
            sway = stability.find_sway(structure, standing, along, findings)
            modes = find_modes(structure, findings)
        plausibility.warn_of_large_displacements(truss, response, findings)
        plausibility.warn_of_inexact_bending(truss, response, along, findings)
        plausibility.warn_of_unlikely_properties(truss, findings)
        plausibility.warn_of_weak_joints(truss, findings)
        plausibility.warn_of_play(truss, response, findings)
        checks = check(truss, response, along, findings) if len(truss.strength_cases) else None
    remarks = tuple(gravest_first(findings))
    return Analysis(truss, response, along, checks, remarks, buckling, modes, paths, crossings, sway)


@contextmanager
def computing() -> Iterator[None]:
    # The dense blocks are many and small: a second BLAS thread costs more than it gives.
    with _THREADS.limit(limits=1, user_api="blas"), np.errstate(all="ignore"):
        yield


def solved(truss: Truss, findings: Findings) -> tuple[Structure, Response, list[Floats]]:
    """With the truss as it was solved: a case that stands only within its combinations is left out."""
    try:
        structure, loading = Structure.of(truss), truss.solved_loading
        if truss.settings.analysis == LARGE_DISPLACEMENT:
            return structure, *respond_with_large_displacements(structure, loading)
        return (
            structure,
            (respond if truss.settings.analysis == LINEAR else respond_second_order)(structure, loading),
            [],
        )
    except Unstable as unstable:
        raise instability.explain_mechanism(truss, unstable.motion, findings) from None
    except (NoEquilibrium, PastTheLimit, FreeToLean) as failure:
        name = truss.case_names[failure.case]
        if failure.case in truss.design_cases or not truss.combinations.factors[truss.loading.names.index(name)].any():
            raise instability.explain_failure(truss, failure, findings) from None
        if isinstance(failure, PastTheLimit):
            place, why = truss.provenance.settings["Analysis"], f"it buckles at {failure.factor:.3g} times its load"
        else:
            slack = np.flatnonzero(failure.slack)
            place = truss.members.origin.place(slack[0])
            why = f"with {truss.members.named(slack)} slack"
    rest = solved(replace(truss, left_out=truss.left_out | {name}), findings)
    problem = f"The case {quoted(name)} cannot stand alone ({why}), so it is left out. Every combination stands."
    findings.warn(place, problem, "Check that it never acts alone.")
    return rest


@contextmanager
def refusing_the_inaccurate(truss: Truss, findings: Findings) -> Iterator[None]:
    try:
        yield
    except (IllConditioned, FloatingPointError, np.linalg.LinAlgError):
        k, ids = bars_of(truss).stiffness, truss.members.ids
        findings.error(
            truss.members.origin.place(int(k.argmax())),
            f"No accurate answer can be computed: the {truss.noun} is very nearly a mechanism, or its stiffnesses are "
            f"too far apart (member {ids[k.argmax()]} is {k.max() / k.min():.3g} times as stiff as member "
            f"{ids[k.argmin()]}).",
            "Check the units of E, A and the springs. To make a member rigid, a million times the others is enough.",
        )
        raise ModelError(findings) from None


def _require_determinacy(truss: Truss, findings: Findings) -> None:
    if truss.members.has_stiffness:
        return
    place = Place(truss.members.origin.sheet)
    lacks_area = np.isnan(truss.members.area).all()
    lacking = listed(["E"] * bool(np.isnan(truss.members.modulus).all()) + ["A"] * bool(lacks_area), joiner="or")
    if degree := indeterminacy(truss):
        findings.error(
            place,
            f"The members have no {lacking}, and the truss is statically indeterminate to degree "
            f"{degree}: how its members share the load depends on their stiffness.",
            "Give every member its E and A, or its k.",
        )
    else:
        findings.warn(
            place,
            f"The members have no {lacking}. The truss is statically determinate, so its forces and reactions "
            f"follow from statics alone; there are no displacements{' or stresses' if lacks_area else ''}.",
            "For those, give every member its E and A.",
        )


def _require_balance(truss: Truss, response: Response, findings: Findings) -> None:
    for case in np.flatnonzero(~(response.imbalance <= balance.TOLERANCE)):
        findings.error(
            NOWHERE,
            f"In case {quoted(truss.case_names[case])} the answer fails the check of equilibrium, by "
            f"{response.imbalance[case]:.1e} of the largest force, so it is not given.",
            "Check the units, and look for a stiffness or a load that is out of all proportion to the rest.",
        )
