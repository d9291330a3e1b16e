"""The groups that are to be sized, and the sections from which each may choose."""

import re

import numpy as np

from sheettruss.model.problems import Findings, did_you_mean, listed, quoted
from sheettruss.model.truss import Choice, Flags, Group, Label, Objects
from sheettruss.model.units import Kind, Units
from sheettruss.reading.records.catalogued import NEEDS_UNITS, Found, has_properties
from sheettruss.reading.records.register import UNKNOWN, Register, require_filled
from sheettruss.reading.records.sources import FAULTY, OF_SECTION, Names
from sheettruss.reading.table import Table
from sheettruss.reading.tables.numbers import Unreadable
from sheettruss.reading.tables.words import label_of


def are_sized(register: Register | None, labels: Objects) -> Flags:
    return (register.locate(labels) != UNKNOWN) & (labels != "") if register else np.zeros(len(labels), dtype=bool)


def read_groups(
    register: Register, members: Table, sections: Names, found: Found, units: Units, findings: Findings
) -> tuple[Group, ...]:
    """Until they are sized, their members get in `found` the most of each property that every choice has."""
    table, labels, groups = register.table, members.get("Group", "").astype(object), []
    rows, offers = register.locate(labels), table.get("Choose from", "")
    require_filled(table, "Choose from", findings)
    for row in register.rows.tolist():
        own, name = np.flatnonzero(rows == row), register.ids[row]
        for values in [found[name] for name in OF_SECTION]:
            values[own] = FAULTY
        if not len(own):
            fix = f"{did_you_mean(name, set(labels) - {''})}Type its name under Group on Members, or clear this row."
            findings.error(table.place("Group", row), f"No member is in the group {quoted(name)}.", fix)
            continue
        try:
            choices = _choices(str(offers[row]), sections, bool((found["Finish"][own] == 1).all()), units)
        except Unreadable as fault:
            findings.error(table.place("Choose from", row), f"{fault.cause}.", fault.remedy)
            continue
        if choices:
            groups.append(Group(name, table.place("Choose from", row), str(offers[row]), own, choices))
            for key, most in zip(OF_SECTION, np.max([choice.properties for choice in choices], axis=0), strict=True):
                found[key][own] = most
    is_sized = are_sized(register, labels)
    members.report(findings, is_sized & ~np.isnan(found["k"]), "k", "A spring cannot be sized.", "Clear k or Group.")
    members.report(
        findings,
        is_sized & ~np.isnan(found["Net area"]),
        "Net area",
        "A member that is to be sized cannot have a Net area, which depends on its section.",
        "Clear it. Once the section is chosen, name that and give its Net area.",
    )
    members.set_aside(
        is_sized,
        ["Section", "A", "I", "I major", "J", "Diameter", "EA"],
        "these members are sized, and take the section that is chosen",
        "Warning",
        "Clear them; or, to keep them, take the group off Groups.",
    )
    return tuple(groups)


def _choices(text: str, sections: Names, is_hot: bool, units: Units) -> list[Choice]:
    parts = [part.strip() for part in re.split(r"[;\n]|, (?=\D)", text) if part.strip()]
    choices = {choice.name: choice for part in parts for choice in _named(part, sections, is_hot, units)}
    return sorted(choices.values(), key=lambda choice: choice.properties[0])


def _named(text: str, sections: Names, is_hot: bool, units: Units) -> list[Choice]:
    register = sections.register
    if register and (row := register.locate(np.array([label_of(text)], dtype=object))[0]) != UNKNOWN:
        return [_own(row, sections, is_hot, units)]
    if text.casefold() != "sections":
        return _catalogued(text, register.ids if register else [], is_hot, units)
    if not register:
        raise Unreadable(
            "There are no rows on Sections to choose from", "Fill in Sections, or type a family such as CHS."
        )
    return [_own(row, sections, is_hot, units) for row in register.rows.tolist()]


def _own(row: int, sections: Names, is_hot: bool, units: Units) -> Choice:
    source, register = sections.source, sections.register
    assert source and register
    source.offered[row], name, finish = True, register.ids[row], source.own["Finish"][row]
    found = {key: source.values(key)[[row]] for key in OF_SECTION}
    if np.isnan(found["A"]):
        try:
            (choice,) = _catalogued(str(name), [], is_hot if np.isnan(finish) else finish == 1, units)
        except (Unreadable, ValueError):
            raise Unreadable(
                f"The section {quoted(name)} has no A", "Give it on Sections, or give its shape."
            ) from None
        return Choice(name, choice.shape, choice.properties, finish)
    shapes = source.shapes(np.array([row]))
    shape = shapes[0] if has_properties(shapes, found, units)[0] else None
    return Choice(name, shape, tuple(np.concatenate(list(found.values())).tolist()), finish)


def _catalogued(text: str, own: list[Label], is_hot: bool, units: Units) -> list[Choice]:
    from sheettruss.design.catalogue import nearest_names, sections_for

    if not (shapes := sections_for(text, is_hot)):
        near = listed(list(map(quoted, nearest_names(text))), joiner="or")
        guess = did_you_mean(text, own, 0.8) or (near and f"Did you mean {near}? ")
        raise Unreadable(
            f"{quoted(text)} is neither a family nor a section",
            f'{guess}Part the names with semicolons. "sheettruss sections" lists the catalogue.',
        )
    if not units.force:
        raise Unreadable("The catalogue can be used only in a model with units", NEEDS_UNITS)
    return [Choice(shape.name, shape, shape.properties(1 / units.size(Kind.LENGTH))) for shape in shapes]
