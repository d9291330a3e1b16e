"""The result tables, in the units in which they are shown. The sheets and the DataFrames both come from here."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sheettruss.model.results import Analysis, MemberChecks
from sheettruss.model.truss import Floats, Label
from sheettruss.model.units import Display, Kind


@dataclass(frozen=True, eq=False)
class Column:
    """Floats, with NaN for a blank; or objects, for ids and words."""

    name: str
    values: NDArray[Any]
    symbol: str = ""
    family: str = ""  # columns of one family are shown to the same number of decimals

    @property
    def heading(self) -> str:
        return Display(self.symbol).heading(self.name)

    @property
    def is_numeric(self) -> bool:
        return self.values.dtype != object


def words(name: str, values: Sequence[Label | None] | NDArray[Any]) -> Column:
    return Column(name, np.array(values, dtype=object))


def numbers(name: str, values: Floats, shown: Display | None = None, family: str = "") -> Column:
    """A (rows, cases) array is listed case by case."""
    shown = shown or Display()
    return Column(name, values.T.ravel() * shown.factor + 0.0, shown.symbol, family or name)


def _for_each_case(analysis: Analysis, name: str, ids: Sequence[Label]) -> list[Column]:
    cases = np.array(analysis.truss.case_names, dtype=object)
    return [
        words(name, np.tile(np.array(ids, dtype=object), len(cases))),
        words("Case", cases.repeat(len(ids))),
    ]


def displacements(analysis: Analysis) -> list[Column]:
    truss, response = analysis.truss, analysis.response
    shown = truss.units.shown_in(truss.units.displacement)
    return [
        *_for_each_case(analysis, "Node", truss.nodes.ids),
        *(numbers(f"U{axis}", response.displacements[:, i], shown, "U") for i, axis in enumerate(truss.axes)),
        numbers("Total", response.movements, shown, "U"),
    ]


def stresses(analysis: Analysis) -> list[Column]:
    truss, response, units = analysis.truss, analysis.response, analysis.truss.units
    cases, force = len(truss.case_names), units.held(Kind.FORCE)
    starts, ends = np.array(truss.nodes.ids, dtype=object)[np.tile(truss.members.ends.T, cases)]
    states = np.array(["Compression", "Zero", "Tension", "Slack"], dtype=object)
    state = np.where(response.slack, 3, np.sign(response.forces).astype(int) + 1)
    columns = [
        *_for_each_case(analysis, "Member", truss.members.ids),
        words("Start", starts),
        words("End", ends),
        numbers("Length", np.tile(response.lengths, cases), units.held(Kind.LENGTH)),
        numbers("Force", response.forces, force),
        numbers("Stress", analysis.stresses, units.shown_in(units.stress)),
        numbers("Strain", analysis.stresses / truss.members.modulus[:, None]),
        numbers("Elongation", response.elongations, units.shown_in(units.displacement)),
        words("State", states[state.T.ravel()]),
    ]
    if response.axial_loads.any() or truss.loading.traction.any():
        start, end = response.end_forces
        columns += [numbers("Start force", start, force, "Force"), numbers("End force", end, force, "Force")]
    return columns


def reactions(analysis: Analysis) -> list[Column]:
    truss = analysis.truss
    nodes, force = np.flatnonzero(truss.supports.restrained.any(axis=1)), truss.units.held(Kind.FORCE)
    return [
        *_for_each_case(analysis, "Node", [truss.nodes.ids[node] for node in nodes]),
        *(numbers(f"R{axis}", analysis.response.reactions[nodes, i], force, "R") for i, axis in enumerate(truss.axes)),
    ]


def envelope(analysis: Analysis) -> list[Column]:
    """The extremes anywhere along each member, over the design cases."""
    truss, checks, count = analysis.truss, analysis.checks, len(analysis.truss.members.ids)
    names, force = np.array(truss.case_names, dtype=object), truss.units.held(Kind.FORCE)
    start, end = (forces[:, truss.design_cases] for forces in analysis.response.end_forces)
    highest, lowest = np.maximum(start, end), np.minimum(start, end)
    columns = [
        words("Member", truss.members.ids),
        numbers("Max force", highest.max(axis=1), force, "Force"),
        words("Max case", names[truss.design_cases][highest.argmax(axis=1)]),
        numbers("Min force", lowest.min(axis=1), force, "Force"),
        words("Min case", names[truss.design_cases][lowest.argmin(axis=1)]),
    ]
    if checks is None:
        return [
            *columns,
            numbers("Utilisation", np.full(count, np.nan)),
            words("Governed by", ["Unchecked"] * count),
        ]
    unchecked = np.isnan(checks.utilisation)
    return [
        *columns,
        numbers("Utilisation", checks.utilisation),
        words("Governed by", np.select([unchecked, checks.buckling_governs], ["Unchecked", "Buckling"], "Yield")),
        words("Governing case", np.where(unchecked, "", names[checks.case])),
        words("Check", _check_words(checks)),
        numbers("Buckling load", checks.buckling_load, force),
        numbers("Slenderness", checks.slenderness),
    ]


def _check_words(checks: MemberChecks) -> NDArray[np.str_]:
    return np.select(
        [checks.failed, np.isnan(checks.utilisation), checks.lacks_yield, checks.lacks_buckling],
        ["Fail", "Unchecked", "Yield unchecked", "Buckling unchecked"],
        "Pass",
    )


def has_envelope(analysis: Analysis) -> bool:
    return len(analysis.truss.case_names) > 1 or analysis.checks is not None
