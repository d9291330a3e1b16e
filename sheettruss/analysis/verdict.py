"""Whether the truss is good enough, in a word and in a few sentences."""

from dataclasses import replace

import numpy as np

from sheettruss.model.problems import named, quoted
from sheettruss.model.results import Along, Analysis, MemberChecks, Response, Verdict, exceeds_limit
from sheettruss.model.truss import Flags, Truss

_Finding = tuple[Verdict, str]


def judged(analysis: Analysis) -> Analysis:
    truss, checks = analysis.truss, analysis.checks
    found = (_strength(truss, checks) if checks else []) + _buckling(analysis)
    found += _deflection(truss, analysis.response, analysis.along)
    if not found or not analysis.is_loaded:
        return analysis
    if not checks:
        found.append(("Incomplete", "The members are unchecked: they have no Yield and no I."))
    factors = truss.combinations.factors
    if factors.size and (
        unused := [name for name, row in zip(truss.loading.names, factors, strict=True) if not row.any()]
    ):
        found.append(("Incomplete", f"In no combination, and so in no check: {named('case', unused)}."))
    verdict = min((verdict for verdict, _ in found), key=["Fail", "Incomplete", "Pass"].index)
    return replace(analysis, verdict=verdict, verdict_lines=tuple(sentence for _, sentence in found))


def _buckling(analysis: Analysis) -> list[_Finding]:
    truss = analysis.truss
    cases = list(zip(analysis.buckling or [], truss.case_names, strict=False))[truss.design_cases]
    if not (factors := [(own.factors[0], name) for own, name in cases if len(own.factors)]):
        return [("Pass", "No design case has a buckling factor.")] * bool(cases)
    factor, name = min(factors, key=lambda pair: pair[0])
    is_low, beyond = factor < truss.settings.safety_factor, "buckling out of the plane, " * (len(truss.axes) == 2)
    sentence = (
        f"The lowest buckling factor is {factor:.4g}, in case {quoted(name)}{': it BUCKLES' * bool(is_low)}. "
        f"It does not cover {beyond}lateral-torsional or torsional buckling, or that of a section's walls."
    )
    return [("Fail" if is_low else "Pass", sentence)]


def _strength(truss: Truss, checks: MemberChecks) -> list[_Finding]:
    def members(which: Flags) -> str:
        return named("member", [truss.members.ids[member] for member in np.flatnonzero(which)])

    found: list[_Finding] = []
    if checks.failed.any():
        found.append(("Fail", f"Over the limit: {members(checks.failed)}."))
    if np.isfinite(checks.utilisation).any():
        worst = int(np.nanargmax(checks.utilisation))
        sentence = (
            f"The largest utilisation is {checks.utilisation[worst]:.4g} (1 is the limit): member "
            f"{truss.members.ids[worst]}, by {'buckling' if checks.buckling_governs[worst] else 'yield'}, "
            f"in case {quoted(truss.case_names[checks.case[worst]])}."
        )
        found.append(("Pass", sentence))
    if checks.lacks_yield.any():
        found.append(("Incomplete", f"Unchecked for yield, for want of Yield or A: {members(checks.lacks_yield)}."))
    if checks.lacks_shape.any():
        found.append(
            ("Incomplete", f"Unchecked in bending, for want of a shape on Sections: {members(checks.lacks_shape)}.")
        )
    if checks.lacks_buckling.any():
        lacking = members(checks.lacks_buckling)
        found.append(("Incomplete", f"Unchecked for buckling, for want of I or E: {lacking}."))
    return found


def _deflection(truss: Truss, response: Response, along: Along) -> list[_Finding]:
    limit, shown = truss.settings.deflection_limit, truss.units.shown_in(truss.units.displacement)
    if limit is None:
        return []
    if not truss.members.has_stiffness:
        return [("Incomplete", "The deflection is unchecked: the members have no stiffness.")]
    movements = np.vstack([response.movements, *along.reach[:, :1].transpose(1, 0, 2) * (1 - 1e-12)])[
        :, truss.design_cases
    ]
    node, case = np.unravel_index(movements.argmax(), movements.shape)
    nodes = truss.nodes.ids
    where = f"at node {nodes[node]}" if node < len(nodes) else f"along member {truss.members.ids[node - len(nodes)]}"
    failed = exceeds_limit(movements / limit).any()
    sentence = (
        f"The largest displacement, {shown.text(movements[node, case])} {where} in case "
        f"{quoted(truss.case_names[truss.design_cases][case])}, is {'over' if failed else 'within'} the limit of "
        f"{shown.text(limit)}."
    )
    return [("Fail" if failed else "Pass", sentence)]
