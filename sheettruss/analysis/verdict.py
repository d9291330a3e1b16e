"""Whether the truss is good enough, in a word and in a few sentences."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import compress, groupby

import numpy as np

from sheettruss.analysis.deflections import Deflections, deflections
from sheettruss.analysis.moving import doubts
from sheettruss.analysis.stability import SECOND_ORDER_MATTERS
from sheettruss.model.problems import named, quoted
from sheettruss.model.results import Analysis, Checks, Verdict, exceeds_limit
from sheettruss.model.truss import Truss

_Finding = tuple[Verdict, str]


def judged(analysis: Analysis) -> Analysis:
    truss, checks = analysis.truss, analysis.checks
    found = [*(_strength(truss, checks) if checks else ()), *_buckling(analysis), *_deflection(analysis)]
    if not len(truss.strength_cases):
        found.append(("Incomplete", "The members are unchecked: no combination is for Strength."))
    elif found and not checks:
        found.append(("Incomplete", "The members are unchecked: they have no Yield and no I."))
    if not found or not analysis.is_loaded:
        return analysis
    found += [*_cases_left_out(truss), *doubts.left_out(truss)]
    verdict = min((verdict for verdict, _ in found), key=["Fail", "Incomplete", "Pass"].index)
    return replace(analysis, verdict=verdict, verdict_lines=tuple(sentence for _, sentence in found))


def _cases_left_out(truss: Truss) -> Iterator[_Finding]:
    names, factors = truss.combinations.cases, truss.combinations.factors
    if not factors.size:
        return
    is_used = np.count_nonzero(factors, axis=1) > 0
    is_for_strength = (factors != 0) @ truss.combinations.limit_states[:, 0]
    if unused := list(compress(names, ~is_used)):
        yield "Incomplete", f"In no combination, and so in no check: {named('case', unused)}."
    if for_service := list(compress(names, is_used & ~is_for_strength)):
        yield "Pass", f"Only in Service combinations, and so in no member check: {named('case', for_service)}."


def _buckling(analysis: Analysis) -> Iterator[_Finding]:
    truss = analysis.truss
    cases, needed = analysis.buckling_for_strength, truss.settings.safety_factor
    if not cases:
        return
    case = min(cases, key=lambda case: cases[case].lowest)
    factor, name = cases[case].lowest, truss.case_names[case]
    if not truss.settings.buckling and factor >= max(needed, SECOND_ORDER_MATTERS):
        return
    if np.isinf(factor):
        yield "Pass", "No design case has a buckling factor."
        return
    what = "snap-through" if np.isfinite(cases[case].limit) else "buckling"
    outcome = ": it BUCKLES" if factor < 1 else f": under the Safety factor of {needed:g}" * (factor < needed)
    at_once = ", with every member's worst force at once" * (case >= len(truss.solved_names))
    beyond = "buckling out of the plane, " * (len(truss.axes) == 2)
    sentence = (
        f"The lowest {what} factor is {factor:.4g}, in case {quoted(name)}{at_once}{outcome}. "
        f"It does not cover {beyond}lateral-torsional or torsional buckling, or that of a section's walls."
    )
    yield "Fail" if factor < needed else "Pass", sentence


def _strength(truss: Truss, checks: Checks) -> Iterator[_Finding]:
    if checks.failed.any():
        yield "Fail", f"Over the limit: {truss.members.named(checks.failed)}."
    if np.isfinite(checks.utilisation).any():
        worst = int(np.nanargmax(checks.utilisation))
        sentence = (
            f"The largest utilisation is {checks.utilisation[worst]:.4g} (1 is the limit): member "
            f"{truss.members.ids[worst]}, by {checks.governing[worst].lower()}, "
            f"in case {quoted(truss.case_names[checks.case[worst]])}."
        )
        yield "Pass", sentence
    for gap, members in checks.gaps.items():
        if members.any():
            yield "Incomplete", f"{gap}: {truss.members.named(members)}."


def _deflection(analysis: Analysis) -> Iterator[_Finding]:
    truss = analysis.truss
    if not truss.settings.limits:
        return
    if not (truss.members.has_stiffness and len(truss.service_cases)):
        why = "no combination is for Service" if truss.members.has_stiffness else "the members have no stiffness"
        yield "Incomplete", f"The deflection is unchecked: {why}."
        return
    for _, measures in groupby(deflections(truss, analysis.response, analysis.along), lambda own: own.limit):
        yield _worst_deflection(truss, max(measures, key=lambda own: own.ratios.max()))
    sags = analysis.along.deflection[:, truss.service_cases]
    if not truss.settings.limits_sag and (is_bent := (sags != 0).any(axis=1) & ~truss.members.is_beam).any():
        yield "Pass", f"That leaves out the sag between the ends of Pinned {truss.members.named(is_bent)}."
    elif (is_unknown := np.isnan(sags.sum(axis=1))).any():
        yield "Incomplete", f"Unchecked for sag, for want of I: {truss.members.named(is_unknown)}."


def _worst_deflection(truss: Truss, own: Deflections) -> _Finding:
    units, nodes = truss.units, truss.nodes.ids
    shown, (row, case) = units.shown_in(units.displacement), divmod(int(own.ratios.argmax()), own.sizes.shape[1])
    where = f"at node {nodes[row]}" if row < len(nodes) else f"along member {truss.members.ids[row - len(nodes)]}"
    failed, allowed = exceeds_limit(own.ratios).any(), shown.text(own.allowed[row])
    if own.lengths is not None:
        allowed += f" (L/{own.limit.size:g}, with L = {units.shown_in(units.length).text(own.lengths[row])})"
    sentence = (
        f"The {'governing' if own.limit.is_ratio else 'largest'} {own.what}, {shown.text(own.sizes[row, case])} "
        f"{where} in case {quoted(truss.names_of(truss.service_cases)[case])}, is {'over' if failed else 'within'} "
        f"the limit of {allowed}."
    )
    return "Fail" if failed else "Pass", sentence
