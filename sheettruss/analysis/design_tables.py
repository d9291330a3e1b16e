"""The result tables of the code checks and of sizing."""

import numpy as np

from sheettruss.analysis.tables import Column, numbers, words
from sheettruss.model.results import Analysis, CheckRows, CodeChecks, exceeds_limit
from sheettruss.model.units import Kind


def checks(analysis: Analysis) -> list[Column]:
    """With no rows, where there is no design code."""
    truss, nobody, none, no_words = analysis.truss, np.zeros(0, dtype=np.intp), np.zeros(0), np.zeros(0, dtype=object)
    rows = CheckRows(nobody, no_words, nobody, none, none, none, no_words, no_words)
    rows = analysis.checks.rows if isinstance(analysis.checks, CodeChecks) else rows
    force, moment = (truss.units.symbol(kind) for kind in (Kind.FORCE, Kind.MOMENT))
    outcomes = np.where(exceeds_limit(rows.utilisation), "Fail", "Pass").astype(object)
    return [
        words("Member", np.array(truss.members.ids, dtype=object)[rows.members]),
        words("Check", rows.checks),
        words("Case", truss.names_of(rows.cases)),
        words("Section", np.array(truss.members.sections, dtype=object)[rows.members]),
        words("Clause", rows.clauses),
        numbers("Demand", rows.demands, family="Strength"),
        numbers("Resistance", rows.resistances, family="Strength"),
        words("Unit", ["" if name == "Combined" else moment if "Bending" in name else force for name in rows.checks]),
        numbers("Utilisation", rows.utilisation),
        words("Result", np.where(rows.reasons == "", outcomes, "Not checked: " + rows.reasons)),
    ]


def sizing(analysis: Analysis) -> list[Column]:
    rows = analysis.sizing
    return [
        words("Group", [row.group for row in rows]),
        words("Section", [row.section for row in rows]),
        numbers("Weight", np.array([row.weight for row in rows]), analysis.truss.units.held(Kind.FORCE)),
        numbers("Utilisation", np.array([row.utilisation for row in rows])),
        words("Governed by", [row.governing for row in rows]),
    ]


def sheets(analysis: Analysis) -> dict[str, list[Column]]:
    found = {"Sizing": sizing(analysis)} if analysis.sizing else {}
    return found | ({"Checks": checks(analysis)} if isinstance(analysis.checks, CodeChecks) else {})
