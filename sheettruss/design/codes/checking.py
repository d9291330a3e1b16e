"""Runs a code's clauses over rows of any shapes, and says what was left out."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Protocol

import numpy as np

from sheettruss.design.codes import aisc360, en1993
from sheettruss.design.codes.elastic import can_buckle_sideways
from sheettruss.design.codes.member import Axis, Finding, Member, uncovered
from sheettruss.design.codes.records import (
    ASD,
    CHECKS,
    EN,
    LRFD,
    Actions,
    Flags,
    Indices,
    Outcome,
    Result,
    Rules,
    Steel,
    other_axis,
)
from sheettruss.design.codes.steps import Step, steps_of
from sheettruss.design.codes.values import Value, clause_of, given, greatest
from sheettruss.model.section import Shape

# Values keep their history, so rows go in batches to bound the memory.
_BATCH = 8192


class Code(Protocol):
    STRONGEST: float

    def tension(self, m: Member) -> Finding: ...
    def compression(self, m: Member) -> Finding: ...
    def bending(self, m: Member, axis: Axis) -> Finding: ...
    def shear(self, m: Member) -> Finding: ...
    def combined(self, m: Member) -> Finding: ...
    def advice(self, m: Member) -> dict[str, Flags]: ...
    def assumptions(self, rules: Rules) -> list[str]: ...

    OF_SHAPES: dict[tuple[Shape, ...], str]  # assumptions that matter only to those


_CODES: dict[str, Code] = {EN: en1993, LRFD: aisc360, ASD: aisc360}


def check(rules: Rules, steel: Steel, actions: Actions) -> Outcome:
    count = len(steel.which)
    outcome = Outcome({name: _blank(count) for name in CHECKS}, {})
    with np.errstate(all="ignore"):
        for rows, m, is_turned in _members(rules, steel, actions):
            for name, applies in _applicable(m).items():
                if applies.any():
                    whole = outcome.checks[other_axis(name) if is_turned else name]
                    for field, part in vars(_result(m, _finding(m, name))).items():
                        getattr(whole, field)[rows[applies]] = part[applies]
            for sentence, flags in _advice(m, is_turned).items():
                if flags.any():
                    outcome.advice.setdefault(sentence, np.zeros(count, bool))[rows] = flags[:, 0]
    return outcome


def calculation(rules: Rules, steel: Steel, actions: Actions, check_name: str) -> list[Step]:
    """The steps of one row's check, ending in its utilisation; none if it does not apply or is Not checked."""
    if len(steel.which) != 1:
        raise ValueError("a calculation is of one row")
    with np.errstate(all="ignore"):
        [(_, m, is_turned)] = _members(rules, steel, actions)
        name = other_axis(check_name) if is_turned else check_name
        if not _applicable(m)[name][0] or (result := _result(m, finding := _finding(m, name))).reason[0]:
            return []
        return steps_of(finding.ratio.called("U", "utilisation", result.clause[0]), _worst_station(m, finding)[0])


def assumptions(rules: Rules, shapes: set[Shape]) -> list[str]:
    return [
        *_CODES[rules.code].assumptions(rules),
        *(text for about, text in _CODES[rules.code].OF_SHAPES.items() if shapes.intersection(about)),
        "Loads act at the shear centre. A load on the top flange of an unbraced beam is worse.",
        "Unless lengths are given, each end of a member is taken as held against moving sideways and against twist.",
        *["The model is plane: every node is taken as held out of that plane."] * rules.is_plane,
        "Twist is taken as held at the greater of Buckling length minor and Unbraced length.",
        "Where Net area is blank, the gross area is used. Holes are allowed for only in the tension check.",
        "A torque below 5% of that which starts yield is neglected. A greater one is Not checked.",
        "Connections, their eccentricity, webs under local loads, fatigue and fire are not checked.",
    ]


def _members(rules: Rules, steel: Steel, actions: Actions) -> Iterator[tuple[Indices, Member, bool]]:
    """Batches of one shape. A box or flat that is wider than high is turned, so that major is the strong axis."""
    kinds = [
        (s.shape, s.shape in ("box", "flat") and s.width > s.height) if s else (None, False) for s in steel.sections
    ]
    upright = [s.turned() if s and is_wide else s for s, (_, is_wide) in zip(steel.sections, kinds, strict=True)]
    steel, distinct = replace(steel, sections=upright), list(dict.fromkeys(kinds))
    kind_of_row = np.array([distinct.index(kind) for kind in kinds], dtype=int)[steel.which]
    for kind, (_, is_turned) in enumerate(distinct):
        every = np.flatnonzero(kind_of_row == kind)
        for start in range(0, len(every), _BATCH):
            rows = every[start : start + _BATCH]
            own, loads = steel.take(rows), actions.take(rows)
            if is_turned:
                own, loads = own.with_axes_swapped(), loads.with_axes_swapped()
            yield rows, Member(rules, own, loads), is_turned


def _applicable(m: Member) -> dict[str, Flags]:
    y, z, is_axial = m.major.is_bent, m.minor.is_bent, m.is_stretched | m.is_compressed
    combined = (y & z) | (is_axial & (y | z)) | m.is_twisted | _lacks_numbers(m)
    flags = (m.is_stretched, m.is_compressed, y, z, m.major.is_sheared | m.minor.is_sheared, combined)
    return {name: applies[:, 0] for name, applies in zip(CHECKS, flags, strict=True)}


def _finding(m: Member, name: str) -> Finding:
    code = _CODES[m.rules.code]
    if name == "Tension":
        return code.tension(m)
    if m.shape is None:
        demands = (m.N_t, m.N_c, m.major.M, m.minor.M, greatest(m.major.V, m.minor.V), given(np.nan, "", ""))
        return uncovered(demands[CHECKS.index(name)], "the shape of the section is not known")
    if name == "Combined":
        finding = code.combined(m)
        return replace(finding, omissions={"torsion is not covered": m.is_twisted, **finding.omissions})
    if name.startswith("Bending"):
        return code.bending(m, m.major if name == "Bending major" else m.minor)
    return code.compression(m) if name == "Compression" else code.shear(m)


def _result(m: Member, finding: Finding) -> Result:
    rows, station = np.arange(len(m.N.number)), _worst_station(m, finding)

    def at_worst(array: object) -> np.ndarray:
        return np.broadcast_to(np.asarray(array), m.N.number.shape)[rows, station]

    utilisation = at_worst(finding.ratio.number)
    reasons = [
        *_out_of_scope(m).items(),
        *finding.gaps.items(),
        *((text, flags & ~(utilisation[:, None] > 1)) for text, flags in finding.omissions.items()),
        ("the resistance could not be worked out", ~(np.isfinite(utilisation) & (utilisation >= 0))[:, None]),
    ]
    first = np.select([at_worst(flags) for _, flags in reasons], list(range(1, len(reasons) + 1)), 0)
    reason = np.array(["", *(text for text, _ in reasons)], dtype=object)[first]
    governing: Value = finding.resistance or finding.demand
    demand, resistance = (finding.demand.number, governing.number) if finding.resistance else (np.nan, np.nan)
    return Result(
        np.ones(len(rows), bool),
        at_worst(demand),
        np.where(first, np.nan, at_worst(resistance)),
        np.where(first, np.nan, utilisation),
        np.where(first, "", at_worst(np.asarray(clause_of(governing), dtype=object))),
        reason,
    )


def _worst_station(m: Member, finding: Finding) -> Indices:
    values = (finding.local or finding.ratio, finding.demand)
    ratio, demand = (np.broadcast_to(value.number, m.N.number.shape) for value in values)
    station: Indices = np.where(np.isnan(ratio).all(axis=1), demand.argmax(axis=1), ratio.argmax(axis=1))
    return station


def _lacks_numbers(m: Member) -> Flags:
    a = m.actions
    along = (a.axial + a.shear_major + a.shear_minor + a.torque + a.moment_major + a.moment_minor).sum(axis=1)
    total = along[:, None] + m.no_force + m.Lb.number + m.major.L.number + m.minor.L.number
    return ~np.asarray(np.isfinite(total), bool)


def _out_of_scope(m: Member) -> dict[str, Flags]:
    return {
        "a force, a length, A or E is not known": _lacks_numbers(m),
        "the yield strength is not known, at this thickness": ~(m.fy.number > 0),
        "E is not that of structural steel": (m.E.number < 185e9) | (m.E.number > 220e9),
        "the steel is stronger than the code covers": m.fy.number > _CODES[m.rules.code].STRONGEST,
    }


def _advice(m: Member, is_turned: bool) -> dict[str, Flags]:
    is_first_order = not m.rules.is_second_order

    def is_short(length: Value) -> Flags:
        return (length > 0).holds & (length <= 1.999 * m.L).holds

    free_axes = [m.minor if is_turned else m.major] if m.rules.is_plane else m.axes
    is_bent_at_both_ends = np.abs(m.major.diagram.quarters[:, ::4]).min(axis=1, keepdims=True) > m.no_moment
    return {
        "The analysis is linear, so the moments leave out the effect of sway.": (
            m.can_sway & m.is_compressed & is_first_order
        ),
        "A cantilever's buckling length is at least twice its length, but a shorter one was used.": (
            m.has_free_end & m.is_compressed & np.any([is_short(axis.L) for axis in free_axes], axis=0)
        ),
        "Part of a cantilever is bent at both ends, and both were taken as held against twist. "
        "If they are not, give an Unbraced length of twice the cantilever's.": (
            m.has_free_end & is_bent_at_both_ends & can_buckle_sideways(m) & is_short(m.Lb)
        ),
        **_CODES[m.rules.code].advice(m),
    }


def _blank(count: int) -> Result:
    demand, resistance, utilisation = np.full((3, count), np.nan)
    clause, reason = np.full((2, count), "", dtype=object)
    return Result(np.zeros(count, bool), demand, resistance, utilisation, clause, reason)
