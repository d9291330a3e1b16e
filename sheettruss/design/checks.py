"""Every member against the design code, in every strength case; and what the engineer must be told about that."""

from collections.abc import Iterator

import numpy as np

from sheettruss.analysis.restraint import end_in_mid_air
from sheettruss.design.codes import CHECKS, assumptions, check
from sheettruss.design.demands import Layout, actions_of, rules_of, steel_of
from sheettruss.model.problems import Findings, named
from sheettruss.model.results import Along, CheckRows, CodeChecks, Response, exceeds_limit
from sheettruss.model.section import EN
from sheettruss.model.truss import LINEAR, Flags, Truss
from sheettruss.model.units import Kind

_FIELDS = ("applies", "demand", "resistance", "utilisation", "clause", "reason")


def check_to_code(truss: Truss, response: Response, along: Along, findings: Findings) -> CodeChecks:
    rules, layout, count = rules_of(truss), Layout.of(truss, response.lengths), len(truss.members.ids)
    steel, width = steel_of(truss, truss.members, layout), len(truss.strength_cases)
    members, cases = np.arange(count).repeat(width), np.tile(truss.strength_cases, count)
    found = [np.empty((len(members), len(CHECKS)), kind) for kind in (bool, float, float, float, object, object)]
    advice: dict[str, Flags] = {}
    for pairs, actions in actions_of(truss, response, along, members, cases):
        outcome = check(rules, steel.take(members[pairs]), actions)
        for whole, field in zip(found, _FIELDS, strict=True):
            whole[pairs] = np.column_stack([getattr(result, field) for result in outcome.checks.values()])
        for sentence, flags in outcome.advice.items():
            advice.setdefault(sentence, np.zeros(count, dtype=bool))[members[pairs[flags]]] = True
    applies, demand, resistance, used, clause, reason = (own.reshape(count, width, -1) for own in found)

    # What fails is shown before what is not checked, and that before what passes.
    rank = np.where(reason != "", 1 + np.nan_to_num(demand / (1 + demand)), used + 2 * exceeds_limit(used))
    member, kind = np.nonzero(applies.any(axis=1))
    at = member, np.nan_to_num(rank, nan=-1).argmax(axis=1)[member, kind], kind
    names, units = np.array(CHECKS, dtype=object), truss.units
    size = np.where(np.char.startswith(CHECKS, "Bending"), units.size(Kind.MOMENT), units.size(Kind.FORCE))[kind]
    rows = CheckRows(
        member,
        names[kind],
        truss.strength_cases[at[1]],
        demand[at] / size,
        resistance[at] / size,
        used[at],
        clause[at],
        reason[at],
    )
    case, governing = np.divmod(np.nan_to_num(used, nan=-1).reshape(count, -1).argmax(axis=1), len(CHECKS))
    is_idle = ~applies.any(axis=(1, 2))
    checks = CodeChecks(
        utilisation=np.where(is_idle, 0, used[np.arange(count), case, governing]),
        governing=np.where(is_idle, "No force", names[governing]),
        case=truss.strength_cases[case],
        gaps={f"Not checked, as {why}": (reason == why).any(axis=(1, 2)) for why in sorted(set(reason.flat) - {""})},
        rows=rows,
        assumptions=(*assumptions(rules, {own.shape for own in steel.sections if own}), *_assumptions(truss)),
    )
    for which, problem, fix in [
        *_doubts(truss, layout, rows),
        *((own, text + " That is so for {}.", _ADVICE) for text, own in advice.items()),
    ]:
        if len(own := np.flatnonzero(which)):
            who = truss.members.named(own)
            findings.warn(truss.members.origin.place(own[0]), problem.replace("{}", who), fix)
    return checks


_ADVICE = "Check that this is acceptable."


def _assumptions(truss: Truss) -> Iterator[str]:
    if not truss.combinations.names:
        yield "There are no Combinations, so the loads of each case were taken as factored already."
    if truss.settings.safety_factor != 1:
        yield f"The forces were multiplied by the Safety factor, {truss.settings.safety_factor:g}."
    if truss.traffic and truss.turns:
        yield (
            "Under a moving load, extremes that need not occur together are combined, with C1, Cb and Cm of 1. "
            "That is on the safe side."
        )
    if not truss.members.is_beam.all() and truss.loading.gravity.any():
        yield "A Pinned member is not bent by its own weight."


def _doubts(truss: Truss, layout: Layout, rows: CheckRows) -> Iterator[tuple[Flags, str, str]]:
    members = truss.members

    def is_used_in(check_name: str) -> Flags:
        return np.isin(
            np.arange(len(members.ids)), rows.members[(rows.checks == check_name) & (rows.utilisation > 0.05)]
        )

    yield (
        layout.can_sway
        & is_used_in("Compression")
        & np.isnan(members.buckling_lengths[:, 0])
        & (members.length_factor == 1)
        & (truss.settings.analysis == LINEAR),
        "The buckling length of {} was taken as the length between nodes, but the ends can sway, which makes it more.",
        "Give Buckling length major."
        + " Or set Analysis to Second order, with loads for the imperfections." * (not truss.traffic),
    )
    can_tip = np.array([bool(shape and not shape.is_hollow and shape.shape != "round") for shape in members.shapes])
    yield (
        end_in_mid_air(truss)
        & (
            (can_tip & is_used_in("Bending major") & np.isnan(members.unbraced))
            | (is_used_in("Compression") & np.isnan(members.buckling_lengths[:, 1]) & (members.length_factor == 1))
        ),
        "Each end of {} was taken as braced sideways, also where it meets just one other member and no support.",
        "Give Unbraced length and Buckling length minor: between the real braces.",
    )


def warn_of_blank_finish(truss: Truss, findings: Findings) -> None:
    """Where it changes a number: the corners of an SHS or RHS, and the buckling curve of EN 1993-1-1."""
    members, is_european = truss.members, truss.settings.code == EN
    blank = [
        member
        for member in np.flatnonzero(np.isnan(members.finish) & members.shapes.astype(bool)).tolist()
        if (shape := members.shapes[member]).is_hollow and (is_european or shape.name.startswith(("SHS", "RHS")))
    ]
    if blank:
        findings.warn(
            members.origin.place(blank[0]),
            f"Finish is blank for {named('member', [members.ids[member] for member in blank])}, so the hollow sections "
            "were taken as cold-formed.",
            "Give Finish on Members or Sections: Hot or Cold.",
        )
