"""The settings, as the model holds them."""

from dataclasses import replace

import numpy as np

from sheettruss.model.limits import MOST_MODES
from sheettruss.model.problems import Findings, did_you_mean, listed, quoted
from sheettruss.model.section import EN
from sheettruss.model.truss import AXES, GAMMAS, LARGE_DISPLACEMENT, LINEAR, Label, Limit, Members, Settings
from sheettruss.model.units import Units
from sheettruss.reading.records.cases import case_key
from sheettruss.reading.table import Table
from sheettruss.reading.tables.stated import Stated


def read_settings(stated: Stated, numbers: list[Table], vertical: str, findings: Findings) -> Settings:
    values = {}
    for table in numbers:
        (name,) = table.headings
        problem, fix = f"{name} must be positive.", "Type a value greater than zero, or clear it."
        values[name] = value = float(table.get(name)[0])
        is_wrong = value <= 0
        if name in ("Buckling", "Modes"):
            problem, fix = f"{name} is a count, from 0 to {MOST_MODES}.", "Type how many to find, such as 3."
            is_wrong, values[name] = not np.isnan(value) and value not in range(MOST_MODES + 1), np.nan_to_num(value)
        table.report(findings, np.array([is_wrong]), name, problem, fix)
    return Settings(
        title=stated.words.get("Title", ""),
        vertical=stated.words.get("Vertical axis", vertical).lower(),
        joints=stated.words.get("Joints", "Pinned"),
        analysis=stated.words.get("Analysis", LINEAR),
        buckling=int(values.get("Buckling", 0)),
        modes=int(values.get("Modes", 0)),
        safety_factor=values.get("Safety factor", 1.0),
        limits=tuple(
            Limit(axis, values.get(name) or stated.ratios[name], name in stated.ratios)
            for axis in ("", *AXES)
            if values.get(name := Limit(axis, 0).name) or name in stated.ratios
        ),
        code=stated.words.get("Design code", ""),
        gammas=tuple(values.get(f"Gamma M{index}", usual) for index, usual in enumerate(GAMMAS)),
        steps=stated.words["Steps"] == "Yes" if "Steps" in stated.words else None,
        view=stated.words.get("View") == "Yes",
    )


def with_mass_case(settings: Settings, stated: Stated, names: list[Label], findings: Findings) -> Settings:
    if (typed := stated.words.get("Mass case")) is None:
        return settings
    name = next((name for name in names if case_key(name) == case_key(typed)), None)
    if name is None:
        fix = f"{did_you_mean(typed, names)}The cases and combinations are {listed(names, 20)}."
        findings.error(stated.places["Mass case"], f"There is no case {quoted(typed)}.", fix)
    elif not settings.modes:
        findings.warn(stated.places["Mass case"], "Mass case has no effect without Modes.", "Set Modes, or clear it.")
    return replace(settings, mass_case=name)


def require_what_they_need(
    settings: Settings, stated: Stated, members: Members, units: Units, findings: Findings
) -> None:
    asked = {"Analysis": settings.analysis != LINEAR, "Buckling": settings.buckling, "Modes": settings.modes}
    asked["Design code"] = bool(settings.code)
    for name in [
        name for name, is_asked in asked.items() if is_asked and not (members.has_stiffness or findings.failed)
    ]:
        lacking = "E" if np.isnan(members.modulus).all() else "A"
        problem = f"{name} needs the members' stiffness, and they have no {lacking}."
        findings.error(stated.places[name], problem, "On Members, give each its E and A, or a Material and a Section.")
    if settings.modes and not units.force:
        findings.error(
            stated.places["Modes"],
            "Modes needs units, since a mass cannot be told from a weight without them.",
            "Put a unit in each heading, such as X [m], E [GPa], A [mm²], Density [kg/m³] and Mass [kg].",
        )
    if settings.code and not units.force:
        findings.error(
            stated.places["Design code"],
            "A design code needs units, since its limits are for real steel.",
            "Put a unit in each heading, such as X [m] and Fy [kN].",
        )
    for name in [name for name in stated.places if name.startswith("Gamma") and settings.code != EN]:
        findings.warn(stated.places[name], f"{name} has no effect without {EN}.", "Set Design code, or clear it.")
    for index in np.flatnonzero(np.array(settings.gammas) < 1):
        problem = f"Gamma M{index} is under 1, which raises the resistances."
        findings.warn(stated.places[f"Gamma M{index}"], problem, "The recommended values are 1.0, 1.0 and 1.25.")
    if settings.code and settings.safety_factor != 1:
        problem = "The Safety factor multiplies the forces in the checks, on top of the factors of the design code."
        findings.warn(stated.places["Safety factor"], problem, "Clear it, unless that is meant.")
    if settings.analysis == LARGE_DISPLACEMENT and (members.is_rigid.any() or members.sense.any()):
        findings.error(
            stated.places["Analysis"],
            "Large displacement is only for members that are Pinned and act both ways.",
            "Choose Second order, which takes frames and one-way members.",
        )


def question_limits(settings: Settings, stated: Stated, axes: str, size: float, findings: Findings) -> None:
    for limit in [limit for limit in settings.limits if not limit.is_ratio and limit.size > size / 5]:
        problem = "This limit is over a fifth of the size of the whole model."
        findings.warn(stated.places[limit.name], problem, "Give its unit, as in 20 mm; or type a ratio, as in L/360.")
    for limit in [limit for limit in settings.limits if limit.axis not in axes]:
        findings.error(
            stated.places[limit.name],
            f"This limit is along {limit.axis.upper()}, an axis that the model lacks.",
            f"Give it for {listed(axes.upper(), joiner='or')}, or clear it.",
        )
