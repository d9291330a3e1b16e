"""Settling the unit of every number, and bringing all into one consistent set. No unit is ever guessed.

The nearest statement wins: the cell, its heading, its number format, a caption, a sibling column, Settings.
"""

import math
from collections.abc import Callable, Mapping
from dataclasses import replace

import numpy as np

from sheettruss import schema
from sheettruss.model.problems import Findings, Place, listed
from sheettruss.model.truss import Floats
from sheettruss.model.units import Kind, Unit, Units, is_bare_scale, unit_named
from sheettruss.reading.table import Table
from sheettruss.reading.tables.captions import Mention, units_in_passing, units_mentioned
from sheettruss.reading.tables.quantities import Quantities, example_heading

_THERMAL = (Kind.TEMPERATURE, Kind.EXPANSION)


def convert_all(
    columns: list[Quantities], stated: Mapping[str, Unit], findings: Findings
) -> tuple[Units, list[Floats]]:
    """The model's units, and each column in them. `stated` holds the unit settings."""
    mentions = {table: list(units_mentioned(table)) for table in {column.table for column in columns}}
    typed = {
        column.kind.is_mechanical
        for column in columns
        if column.unit and column.is_in_use and column.kind not in (Kind.ANGLE, Kind.NUMBER)
    }
    trial = Findings()
    seen = [
        c if c.kind in _THERMAL and False not in typed else _as_seen(c, _trusted(c, mentions[c.table], stated), trial)
        for c in columns
    ]
    converted = _convert(seen, stated, mentions, trial)
    lent = [new for old, new in zip(columns, seen, strict=True) if new is not old and new.kind.is_mechanical]
    if trial.failed and not stated and True not in typed and _are_of_one_system(lent):
        symbols = listed(sorted({column.unit.symbol for column in lent if column.unit}))
        findings.warn(
            lent[0].table.heading_place(lent[0].name),
            f"Only titles and number formats give units ({symbols}), and not "
            "for every column. So nothing was converted: the numbers were taken as consistent.",
            "Put a unit in every heading, such as X [m].",
        )
        return _convert(
            [old if old.kind.is_mechanical else new for old, new in zip(columns, seen, strict=True)],
            stated,
            mentions,
            findings,
        )
    findings += trial
    return converted


def _trusted(column: Quantities, mentions: list[Mention], stated: Mapping[str, Unit]) -> list[Mention]:
    """A title that disagrees with Settings gives no unit; it only casts doubt on theirs."""
    usual = None if column.header_unit else _from_settings(column, stated)
    return [m for m in mentions if not usual or m.unit.kind is not column.kind or math.isclose(m.unit.size, usual.size)]


def _as_seen(column: Quantities, mentions: list[Mention], findings: Findings) -> Quantities:
    """With the units that its number formats and its table's captions show."""
    table, name, own = column.table, column.heading.column.name, column.header_unit
    for row, cell in column.shown.items():
        if cell.unit.kind is not column.kind or (
            own and not math.isclose(cell.number * cell.unit.size, column.values[row] * own.size)
        ):
            if column.kind is not Kind.NUMBER:
                taken = f"It was read in {own.symbol}, as the heading says" if own else "The format was not followed"
                findings.warn(
                    table.place(column.name, row),
                    f"The number format shows {name} in {cell.unit.symbol}. {taken}.",
                    "Make the format and the heading agree.",
                )
            return column
    if column.shown and not own:
        values, sizes = column.values.copy(), column.sizes.copy()
        for row, cell in column.shown.items():
            values[row], sizes[row] = values[row] * cell.number / cell, cell.unit.size
        first = next(iter(column.shown.values())).unit
        findings.note(
            table.heading_place(column.name),
            f"{name} was read in the unit that its number format shows, such as {first.symbol}.",
        )
        column = replace(column, values=values, sizes=sizes, cell_unit=column.cell_unit or first)
    mention = (
        _mention_for(column, mentions) if mentions and column.bare.any() and column.kind is not Kind.NUMBER else None
    )
    if (
        mention
        and not own
        and not any(
            h.aside
            for h in table.headings.values()
            if h.column.family == column.heading.column.family != "" and not is_bare_scale(h.aside)
        )
    ):
        findings.note(
            table.heading_place(column.name),
            f"{name} has no unit, and was read in {mention.unit.symbol}, from {mention.place}.",
        )
        return replace(column, header_unit=mention.unit)
    if (
        mention
        and own
        and column.heading.column.family in ("point", "force")
        and not math.isclose(own.size, mention.unit.size)
    ):
        problem = f"This says {mention.unit.symbol}, but the numbers were read in {own.symbol}, as their heading says."
        findings.warn(mention.place, problem, "Make the two agree.")
    return column


def _mention_for(column: Quantities, mentions: list[Mention]) -> Mention | None:
    for subject in (column.name, ""):
        if fitting := {m.unit.size: m for m in mentions if m.subject == subject and m.unit.kind is column.kind}:
            return next(iter(fitting.values())) if len(fitting) == 1 else None
    system = {m.unit.kind: m for m in mentions if m.is_system}
    stated = {
        name: system[kind].unit
        for name, kind in (("Length unit", Kind.LENGTH), ("Force unit", Kind.FORCE))
        if kind in system
    }
    unit = _from_settings(column, stated) if stated else None
    return next(iter(system.values()))._replace(unit=unit) if unit else None


def _are_of_one_system(columns: list[Quantities]) -> bool:
    """Whether some length and force make all these units, so that numbers in them may be consistent as they stand."""
    sizes = [
        (c.kind.value[:2], size)
        for c in columns
        for size in {*c.sizes[~np.isnan(c.sizes)], *([c.header_unit.size] if c.header_unit else [])}
    ]
    if not sizes or any(cell.number != cell for c in columns for cell in c.shown.values()):
        return False
    powers, logs = np.array([power for power, _ in sizes], dtype=float), np.log([size for _, size in sizes])
    return bool(np.allclose(powers @ np.linalg.lstsq(powers, logs)[0], logs))


def _convert(
    columns: list[Quantities], stated: Mapping[str, Unit], mentions: Mapping[Table, list[Mention]], findings: Findings
) -> tuple[Units, list[Floats]]:
    with_units = [column for column in columns if column.unit]
    # A unit over an empty column says nothing about the numbers in other columns.
    in_use = [column for column in with_units if column.is_in_use]
    is_mechanical = bool(stated) or any(column.kind.is_mechanical for column in in_use)
    units, converted, lacking = _model_units(in_use + with_units, stated, is_mechanical), [], []
    for column in columns:
        needs_unit = is_mechanical if column.kind.is_mechanical else column.kind in _THERMAL and units.temperature
        unit = column.header_unit
        if needs_unit and not unit and column.bare.any():
            unit = _borrowed(column, columns, stated, mentions[column.table], findings)
            # Any other aside has been refused already.
            lacking += [column] * (not unit and (not column.heading.aside or is_bare_scale(column.heading.aside)))
        factors = np.where(np.isnan(column.sizes), unit.size if unit else 1.0, column.sizes) / units.size(column.kind)
        converted.append(column.values * np.where(np.abs(factors - 1) < 1e-14, 1.0, factors))
    for column in lacking:
        example = example_heading(column.heading)
        if column.heading.column.family == "along" and units.length:  # Most likely in the unit of the coordinates.
            example = f"{column.heading.column.name} [{units.length.symbol}]"
        findings.error(
            column.table.place(column.name, int(column.bare.argmax()))
            if column.cell_unit
            else column.table.heading_place(column.name),
            f"{column.heading.column.name} has no unit, although other values have one, and a unit is never guessed.",
            f"Put the unit in the heading, such as {example}.",
        )
    return units, converted


def _model_units(columns: list[Quantities], stated: Mapping[str, Unit], is_mechanical: bool) -> Units:
    def first(wanted: Callable[[Quantities], bool]) -> Unit | None:
        return next((column.unit for column in columns if wanted(column)), None)

    thermal = first(lambda column: column.kind in _THERMAL and column.is_in_use)
    temperature = unit_named("°F" if "F" in thermal.symbol else "°C") if thermal else None
    if not is_mechanical:
        return Units(temperature=temperature)
    length = stated.get("Length unit") or first(lambda column: column.table.kind is schema.NODES) or unit_named("m")
    force = stated.get("Force unit") or first(lambda column: column.heading.column.family == "force")
    return Units(
        length=length,
        force=force or unit_named("kip" if length.is_us else "kN"),
        temperature=temperature,
        displacement=stated.get("Displacement unit") or unit_named("in" if length.is_us else "mm"),
        stress=stated.get("Stress unit") or unit_named("ksi" if length.is_us else "MPa"),
    )


def _siblings(column: Quantities, columns: list[Quantities]) -> list[Quantities]:
    family = column.heading.column.family
    return [
        other
        for other in columns
        if other.table is column.table and other.header_unit and other.heading.column.family == family != ""
    ]


def _borrowed(
    column: Quantities,
    columns: list[Quantities],
    stated: Mapping[str, Unit],
    mentions: list[Mention],
    findings: Findings,
) -> Unit | None:
    siblings = _siblings(column, columns)
    if len({other.header_unit.size for other in siblings if other.header_unit}) == 1:
        borrowed, lender = siblings[0].header_unit, siblings[0].name
    else:
        borrowed, lender = None if siblings else _from_settings(column, stated), "Settings"
    named = [m.unit for m in mentions if m.subject in (None, "", column.name)] or units_in_passing(column.table)
    doubts = [unit.size for unit in named if unit.kind is column.kind]
    if not borrowed or (doubts and not any(math.isclose(size, borrowed.size) for size in doubts)):
        return None
    place: Place = column.table.heading_place(column.name)
    findings.note(place, f"{column.heading.column.name} has no unit, and was read in {borrowed.symbol}, from {lender}.")
    return borrowed


def _from_settings(column: Quantities, stated: Mapping[str, Unit]) -> Unit | None:
    if column.kind is Kind.STRESS and "Stress unit" in stated:
        return stated["Stress unit"]
    if column.heading.column.family == "settlement" and "Displacement unit" in stated:
        return stated["Displacement unit"]
    units = Units(length=stated.get("Length unit"), force=stated.get("Force unit"))
    of_length, of_force = column.kind.value[:2]
    # Settings name no unit of mass or of temperature.
    if column.name in ("Density", "Mass") or not column.kind.is_mechanical:
        return None
    if (of_length and not units.length) or (of_force and not units.force):
        return None
    return Unit(units.symbol(column.kind), units.size(column.kind), column.kind)
