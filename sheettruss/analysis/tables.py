"""The result tables, in the units in which they are shown. The sheets and the DataFrames both come from here."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sheettruss.model.results import Analysis, Checks, ElasticChecks, Stations
from sheettruss.model.truss import Floats, Label, Truss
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
        *(
            numbers(f"Rot {axis.upper()}", response.displacements[:, i], Display("rad"), "Rot")
            for i, axis in enumerate(truss.turns, len(truss.axes))
        ),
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
    if np.ptp(analysis.along.force_range, axis=0).any() or truss.loading.traction.any():
        start, end = response.end_forces
        columns += [numbers("Start force", start, force, "Force"), numbers("End force", end, force, "Force")]
    if analysis.along.stations and np.isfinite(truss.members.fibres).any():
        (least, greatest), stress = analysis.along.stress_range, units.shown_in(units.stress)
        columns += [numbers("Max stress", greatest, stress, "Stress"), numbers("Min stress", least, stress, "Stress")]
    return columns


def _planes(analysis: Analysis) -> list[str]:
    return [" major", " minor"] if len(analysis.truss.axes) == 3 else [""]


def member_forces(analysis: Analysis) -> list[Column]:
    """With no rows, where nothing bends."""
    truss, units, planes = analysis.truss, analysis.truss.units, list(enumerate(_planes(analysis)))
    nobody, none, pairs = np.zeros(0, dtype=np.intp), np.zeros(0), np.zeros((0, 2))
    rows = analysis.along.stations or Stations(nobody, nobody, none, none, pairs, none, pairs, none)
    force, moment = units.held(Kind.FORCE), units.held(Kind.MOMENT)
    return [
        words("Member", np.array(truss.members.ids, dtype=object)[rows.members]),
        words("Case", np.array(truss.case_names, dtype=object)[rows.cases]),
        numbers("Position", rows.shares * analysis.response.lengths[rows.members], units.held(Kind.LENGTH)),
        numbers("Axial", rows.axial, force),
        *(numbers(f"Shear{name}", rows.shears[:, plane], force, "Shear") for plane, name in planes),
        *[numbers("Torque", rows.torques, moment, "Moment")] * (len(planes) == 2),
        *(numbers(f"Moment{name}", rows.moments[:, plane], moment, "Moment") for plane, name in planes),
        numbers("Deflection", rows.deflections, units.shown_in(units.displacement)),
    ]


def reactions(analysis: Analysis) -> list[Column]:
    truss = analysis.truss
    nodes, force = np.flatnonzero(truss.supports.restrained.any(axis=1)), truss.units.held(Kind.FORCE)
    return [
        *_for_each_case(analysis, "Node", [truss.nodes.ids[node] for node in nodes]),
        *(numbers(f"R{axis}", analysis.response.reactions[nodes, i], force, "R") for i, axis in enumerate(truss.axes)),
        *(
            numbers(f"M{axis}", analysis.response.reactions[nodes, i], truss.units.held(Kind.MOMENT), "M")
            for i, axis in enumerate(truss.turns * holds_rotations(truss), len(truss.axes))
        ),
    ]


def holds_rotations(truss: Truss) -> bool:
    return bool(truss.supports.restrained[:, len(truss.axes) :].any())


def envelope(analysis: Analysis) -> list[Column]:
    return _axial_envelope(analysis) + (_bending_envelope(analysis) if analysis.along.stations else [])


def _bending_envelope(analysis: Analysis) -> list[Column]:
    truss, along, units, cases = analysis.truss, analysis.along, analysis.truss.units, analysis.truss.design_cases
    names, moment, columns = np.array(truss.case_names, dtype=object)[cases], units.held(Kind.MOMENT), []
    for plane, name in enumerate(_planes(analysis)):
        for word, sign, values in (("Max", 1, along.moment_range[1]), ("Min", -1, along.moment_range[0])):
            signed = sign * values[:, plane, cases]
            columns.append(numbers(f"{word} moment{name}", sign * signed.max(axis=1), moment, "Moment"))
            columns.append(words(f"{word} moment{name} case", names[signed.argmax(axis=1)]))
        columns.append(numbers(f"Max shear{name}", along.shear[:, plane, cases].max(axis=1), units.held(Kind.FORCE)))
    if len(truss.turns) == 3:
        columns.append(numbers("Max torque", along.torque[:, cases].max(axis=1), moment, "Moment"))
    return [
        *columns,
        numbers("Max deflection", along.deflection[:, cases].max(axis=1), units.shown_in(units.displacement)),
    ]


def _axial_envelope(analysis: Analysis) -> list[Column]:
    """The extremes anywhere along each member, over the design cases."""
    truss, checks, count = analysis.truss, analysis.checks, len(analysis.truss.members.ids)
    names, force = np.array(truss.case_names, dtype=object), truss.units.held(Kind.FORCE)
    lowest, highest = analysis.along.force_range[:, :, truss.design_cases]
    columns = [
        words("Member", truss.members.ids),
        numbers("Max force", highest.max(axis=1), force, "Force"),
        words("Max case", names[truss.design_cases][highest.argmax(axis=1)]),
        numbers("Min force", lowest.min(axis=1), force, "Force"),
        words("Min case", names[truss.design_cases][lowest.argmin(axis=1)]),
    ]
    if truss.traffic:
        columns.append(words("Reverses", np.where((lowest.min(axis=1) < 0) & (highest.max(axis=1) > 0), "Yes", "No")))
    if checks is None:
        return [
            *columns,
            numbers("Utilisation", np.full(count, np.nan)),
            words("Governed by", ["Unchecked"] * count),
        ]
    unchecked = np.isnan(checks.utilisation)
    columns += [
        numbers("Utilisation", checks.utilisation),
        words("Governed by", np.where(unchecked, "Unchecked", checks.governing)),
        words("Governing case", np.where(unchecked, "", names[checks.case])),
        words("Check", _check_words(checks)),
    ]
    if isinstance(checks, ElasticChecks):
        columns += [numbers("Buckling load", checks.buckling_load, force), numbers("Slenderness", checks.slenderness)]
    return columns


def _check_words(checks: Checks) -> NDArray[np.str_]:
    if not isinstance(checks, ElasticChecks):
        return np.select([checks.failed, checks.incomplete], ["Fail", "Not checked"], "Pass")
    return np.select(
        [checks.failed, np.isnan(checks.utilisation), *checks.gaps.values()],
        ["Fail", "Unchecked", "Yield unchecked", "Bending unchecked", "Buckling unchecked"],
        "Pass",
    )


def has_envelope(analysis: Analysis) -> bool:
    return len(analysis.truss.case_names) > 1 or analysis.checks is not None
