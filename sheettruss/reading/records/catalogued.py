"""What the built-in catalogue gives, for the names that the workbook does not define itself."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from sheettruss import schema
from sheettruss.model.problems import Findings, Place, did_you_mean, listed, named, quoted
from sheettruss.model.truss import Flags, Floats, Ints, Label, Objects
from sheettruss.model.units import Kind, Units
from sheettruss.reading.records.sources import FAULTY, OF_SECTION, Names, question_the_row

Found = dict[str, Floats]
_SAME_SECTION = 0.03
NEEDS_UNITS = "Put a unit in each heading, such as X [m] and Fy [kN]."


def has_properties(shapes: Objects, found: Found, units: Units) -> Flags:
    """Whether each A and I that is given is that of the shape."""
    codes, distinct = pd.factorize(shapes)
    table = [*(shape.properties(1 / units.size(Kind.LENGTH)) for shape in distinct), [np.nan] * len(OF_SECTION)]
    theirs, own = np.array(table)[codes], np.column_stack([found[name] for name in OF_SECTION])
    agrees: Flags = ~(np.abs(own / theirs - 1)[:, [0, 2, 3]] > _SAME_SECTION).any(axis=1)
    return agrees


def take_sections(names: Names, found: Found, asking: Flags, units: Units, code: str, findings: Findings) -> Objects:
    """Fills in the blanks of `found`, and returns the shapes."""
    shapes, unknown = np.full(len(asking), None, dtype=object), {}
    if not asking.any():
        return shapes
    from sheettruss.design.catalogue import nearest_sections, section_named

    for label, members in _grouped(names.labels, asking).items():
        if not (cold := section_named(str(label))):
            unknown[label] = members
        elif units.force:
            shapes[members] = np.where(found["Finish"][members] == 1, section_named(str(label), True), cold)  # type: ignore[call-overload]
        else:
            _refuse_without_units(names, members, found["A"], findings)
    _report(names, unknown, found["A"], bool(code), nearest_sections, findings)

    agrees = has_properties(shapes, found, units)
    if len(others := np.flatnonzero(~agrees)) and not findings.failed:
        findings.warn(
            names.place(others[0]),
            f"The A or I that is given is not that of {named('section', list(dict.fromkeys(names.labels[others])))} "
            "in the catalogue. What is given was used, and the shape is not known.",
            "To use the catalogue's section, clear A and I.",
        )
    is_filled = agrees | np.isnan(found["A"])
    for shape, members in _grouped(shapes, is_filled).items():
        for name, value in zip(OF_SECTION, shape.properties(1 / units.size(Kind.LENGTH)), strict=True):
            own = members[np.isnan(found[name][members]) & (agrees[members] | (not name.startswith("Fibre")))]
            found[name][own] = value
    return np.where(agrees, shapes, None)  # type: ignore[call-overload,no-any-return]


def take_grades(
    names: Names, found: Found, asking: Flags, shapes: Objects, units: Units, findings: Findings
) -> Objects:
    """Fills in the blanks of `found`. Returns (members, 2): the grade, where it gave Yield and where Ultimate."""
    grades, unknown, stress = np.full((len(asking), 2), None, dtype=object), {}, units.size(Kind.STRESS)
    if not asking.any():
        return grades
    from sheettruss.design.catalogue import GRADES, grade_named

    theirs = {name: np.full(len(asking), np.nan) for name in ("E", "G", "Unit weight", "Alpha", "Yield", "Ultimate")}
    for label, members in _grouped(names.labels, asking).items():
        if not (grade := grade_named(str(label))):
            unknown[label] = members
        elif not units.force:
            _refuse_without_units(names, members, found["E"], findings)
        else:
            theirs["E"][members], theirs["G"][members] = grade.modulus / stress, grade.shear_modulus / stress
            theirs["Unit weight"][members] = grade.unit_weight / units.size(Kind.WEIGHT_PER_VOLUME)
            theirs["Alpha"][members] = grade.expansion / units.size(Kind.EXPANSION) if units.temperature else np.nan
            strengths = {shape: grade.strengths(shape) for shape in set(shapes[members])}
            theirs["Yield"][members], theirs["Ultimate"][members] = (
                np.array([strengths[s] for s in shapes[members]]).T / stress
            )
            for index, name in enumerate(("Yield", "Ultimate")):
                grades[members[np.isnan(found[name][members])], index] = grade
    _report(names, unknown, found["E"], False, lambda _: list(GRADES), findings)
    question_the_row(names.members, "E", found["E"], theirs["E"], "in the catalogue", findings)
    theirs["G"][np.isfinite(found["Poisson"])] = np.nan
    found |= {name: np.where(np.isnan(found[name]), values, found[name]) for name, values in theirs.items()}
    return grades


def _grouped(keys: Objects, which: Flags) -> dict[Any, Ints]:
    members = np.flatnonzero(which)
    codes, distinct = pd.factorize(keys[members])
    return {key: members[codes == code] for code, key in enumerate(distinct)}


def _refuse_without_units(names: Names, members: Ints, needed: Floats, findings: Findings) -> None:
    if len(lacking := members[np.isnan(needed[members])]):
        problem = (
            f"{quoted(names.labels[members[0]])} is in the catalogue, which can be used only in a model with units."
        )
        findings.error(names.place(lacking[0]), problem, NEEDS_UNITS)
        needed[lacking] = FAULTY
    else:
        _set_aside(names, members, "the catalogue can be used only in a model with units")


def _report(
    names: Names,
    unknown: dict[Label, Ints],
    needed: Floats,
    is_strict: bool,
    nearest: Callable[[str], list[str]],
    findings: Findings,
) -> None:
    """A name may be only a label, for members that have their numbers in a workbook with no such sheet."""
    kind, refused = names.kind, []
    for label, members in unknown.items():
        if names.is_own[members[0]]:
            continue
        if names.register or np.isnan(needed[members]).any() or (is_strict and nearest(str(label))):
            refused.append(members)
        else:
            _set_aside(names, members, f"there are no {kind.name} to look these up in")

    def describe(index: int) -> tuple[Place, str, str]:
        first, *more = refused[index].tolist()
        label, own = names.labels[first], names.register.ids if names.register else []
        also = f" It is also named in {listed([names.place(member).cell for member in more[:9]])}." if more else ""
        near = nearest(str(label))
        guess = did_you_mean(label, own, 0.8) or _question(label, near, kind) or did_you_mean(label, own)
        return (
            names.place(first),
            f"This member names the {kind.key.lower()} {quoted(label)}, which is not on {kind.name} or in the "
            f"catalogue.{also}",
            f'{guess}Correct it, or add it to {kind.name}. "sheettruss sections" lists the catalogue.',
        )

    findings.each(range(len(refused) if not names.register or names.register.is_sound else 0), describe)
    for members in refused:
        needed[members[np.isnan(needed[members])]] = FAULTY


def _question(label: Label, near: list[str], kind: schema.Sheet) -> str:
    if kind is schema.MATERIALS:
        return did_you_mean(label, near)
    return f"Did you mean {listed(list(map(quoted, near)), joiner='or')}? " if near else ""


def _set_aside(names: Names, members: Ints, reason: str) -> None:
    for source in names.naming:
        rows = np.isin(np.arange(len(source.table)), source.rows[members])
        source.table.set_aside(rows, [names.kind.key], reason)
