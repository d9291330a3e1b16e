"""The governing check of each group or section, step by step, in one consistent set of units."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from sheettruss.design.codes import Step, calculation
from sheettruss.design.demands import Layout, actions_of, rules_of, steel_of
from sheettruss.model.results import Analysis, CodeChecks
from sheettruss.model.truss import Ints
from sheettruss.model.units import Units, unit_named

MOST_CALCULATIONS = 40


class Calculation(NamedTuple):
    subject: str
    row: int  # of the checks
    steps: list[Step]


def working_units(units: Units) -> Units:
    """Those in which stresses come out as engineers know them."""
    is_us = bool(units.force and units.force.is_us)
    return Units(*map(unit_named, ("in", "kip") if is_us else ("mm", "N")))


def governing_rows(analysis: Analysis, checks: CodeChecks) -> dict[str, int]:
    """For each group and section, the row of the checks that is used most; the worst first."""
    members, rows, found = analysis.truss.members, checks.rows, dict[str, int]()
    order: Ints = np.argsort(-rows.utilisation, kind="stable")
    for row in order[np.isfinite(rows.utilisation[order])].tolist():
        group, section = members.groups[rows.members[row]], members.sections[rows.members[row]]
        words = [f"Group {group}"] * (group is not None) + [str(section)] * (section is not None)
        found.setdefault(", ".join(words) or "Members that name no section", row)
    return found


def calculations(analysis: Analysis, checks: CodeChecks) -> Iterator[Calculation]:
    truss, rows, units = analysis.truss, checks.rows, working_units(analysis.truss.units)
    steel = steel_of(truss, truss.members, Layout.of(truss, analysis.response.lengths))
    assert units.length and units.force
    for subject, row in list(governing_rows(analysis, checks).items())[:MOST_CALCULATIONS]:
        member, case = rows.members[[row]], rows.cases[[row]]
        [(_, actions)] = actions_of(truss, analysis.response, analysis.along, member, case)
        steps = calculation(rules_of(truss), steel.take(member), actions, rows.checks[row])
        sizes = [units.length.size ** step.dimension[0] * units.force.size ** step.dimension[1] for step in steps]
        yield Calculation(
            subject, row, [replace(s, value=s.value / size) for s, size in zip(steps, sizes, strict=True)]
        )
