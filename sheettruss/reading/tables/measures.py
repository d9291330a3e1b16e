"""Settling the unit of every number, and bringing all into one consistent set. No unit is ever guessed."""

import math
from collections.abc import Callable, Mapping

import numpy as np

from sheettruss import schema
from sheettruss.model.problems import Findings
from sheettruss.model.units import Kind, Unit, Units, is_bare_scale, unit_named
from sheettruss.reading.tables.typed import Quantities, example_heading

_THERMAL = (Kind.TEMPERATURE, Kind.EXPANSION)


def convert_all(columns: list[Quantities], stated: Mapping[str, Unit], findings: Findings) -> Units:
    """Fills in the `numbers` of each column's table. `stated` holds the unit settings."""
    columns_with_units = [column for column in columns if column.unit and column.kind is not Kind.MOMENT]
    # A unit over an empty column says nothing about the numbers in other columns.
    in_use = [column for column in columns_with_units if np.nan_to_num(column.values).any()]
    is_mechanical = bool(stated) or any(column.kind.is_mechanical for column in in_use)
    units = _model_units(in_use + columns_with_units, stated, is_mechanical)
    for column in columns:
        needs_unit = is_mechanical if column.kind.is_mechanical else column.kind in _THERMAL and units.temperature
        default = column.header_unit.size if column.header_unit else 1.0
        if needs_unit and column.kind is not Kind.MOMENT and not column.header_unit and column.bare.any():
            default = _borrowed_size(column, columns, stated, findings)
        factors = np.where(np.isnan(column.sizes), default, column.sizes) / units.size(column.kind)
        column.table.numbers[column.name] = column.values * np.where(np.abs(factors - 1) < 1e-14, 1.0, factors)
    return units


def _model_units(columns: list[Quantities], stated: Mapping[str, Unit], is_mechanical: bool) -> Units:
    def first(wanted: Callable[[Quantities], bool]) -> Unit | None:
        return next((column.unit for column in columns if wanted(column)), None)

    thermal = first(lambda column: column.kind in _THERMAL and bool(np.nan_to_num(column.values).any()))
    temperature = unit_named("°F" if "F" in thermal.symbol else "°C") if thermal else None
    if not is_mechanical:
        return Units(temperature=temperature)
    length = stated.get("Length unit") or first(lambda column: column.table.schema is schema.NODES) or unit_named("m")
    force = stated.get("Force unit") or first(lambda column: column.kind is Kind.FORCE)
    return Units(
        length=length,
        force=force or unit_named("kip" if length.is_us else "kN"),
        temperature=temperature,
        displacement=stated.get("Displacement unit") or unit_named("in" if length.is_us else "mm"),
        stress=stated.get("Stress unit") or unit_named("ksi" if length.is_us else "MPa"),
    )


def _borrowed_size(
    column: Quantities, columns: list[Quantities], stated: Mapping[str, Unit], findings: Findings
) -> float:
    field = column.field
    siblings = [
        other
        for other in columns
        if other.table is column.table and other.header_unit and other.field.column.family == field.column.family != ""
    ]
    if len({other.header_unit.size for other in siblings if other.header_unit}) == 1:
        borrowed, lender = siblings[0].header_unit, siblings[0].name
    else:
        borrowed, lender = None if siblings else _from_settings(column, stated), "Settings"
    mentioned = [unit for unit in column.table.units_mentioned if unit.kind is column.kind]
    if borrowed and (not mentioned or any(math.isclose(unit.size, borrowed.size) for unit in mentioned)):
        findings.note(
            field.header,
            f"{field.column.name} has no unit, and was read in {borrowed.symbol}, from {lender}.",
        )
        return borrowed.size
    place = column.table.place(column.name, int(column.bare.argmax())) if column.cell_unit else field.header
    if not field.aside or is_bare_scale(field.aside):  # Any other aside has been refused already.
        findings.error(
            place,
            f"{field.column.name} has no unit, although other values have one, and a unit is never guessed.",
            f"Put the unit in the heading, such as {example_heading(field)}.",
        )
    return 1.0


def _from_settings(column: Quantities, stated: Mapping[str, Unit]) -> Unit | None:
    if column.kind is Kind.STRESS and "Stress unit" in stated:
        return stated["Stress unit"]
    if column.field.column.family == "settlement" and "Displacement unit" in stated:
        return stated["Displacement unit"]
    units = Units(length=stated.get("Length unit"), force=stated.get("Force unit"))
    of_length, of_force = column.kind.value[:2]
    # Settings name no unit of mass or of temperature.
    if column.name == "Density" or column.kind in _THERMAL:
        return None
    if (of_length and not units.length) or (of_force and not units.force):
        return None
    return Unit(units.symbol(column.kind), units.size(column.kind), column.kind)
