"""Turning the cells of number columns into numbers, each with the unit that was typed for it."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from sheettruss.model.problems import NOWHERE, Findings, Place, quoted
from sheettruss.model.truss import Flags, Floats
from sheettruss.model.units import Kind, Unit, is_bare_scale, parse_unit, unit_named
from sheettruss.reading.files.grid import Cells
from sheettruss.reading.tables.numbers import LARGEST, Notation, Unreadable, read_number
from sheettruss.reading.tables.table import Field, Table

_PLAIN_TEXT = re.compile(r"[-+\d.eE\n]*", re.ASCII)
_EXAMPLES = {
    Kind.LENGTH: "mm",
    Kind.AREA: "mm²",
    Kind.SECOND_MOMENT: "cm⁴",
    Kind.FORCE: "kN",
    Kind.FORCE_PER_LENGTH: "kN/m",
    Kind.STRESS: "MPa",
    Kind.WEIGHT_PER_VOLUME: "kN/m³",
    Kind.TEMPERATURE: "°C",
    Kind.EXPANSION: "1/°C",
    Kind.ANGLE: "°",
}


@dataclass(frozen=True, eq=False)
class Quantities:
    """A number column. A cell's own unit wins over the header's."""

    table: Table
    name: str
    kind: Kind
    values: Floats
    sizes: Floats  # of the unit in each cell; NaN where it has none
    header_unit: Unit | None
    cell_unit: Unit | None  # the first that was typed in a cell

    @property
    def field(self) -> Field:
        return self.table.fields[self.name]

    @property
    def unit(self) -> Unit | None:
        return self.header_unit or self.cell_unit

    @property
    def bare(self) -> Flags:
        """The cells that need a unit from elsewhere. Zero is zero in any."""
        bare: Flags = np.isnan(self.sizes) & (np.nan_to_num(self.values) != 0)
        return bare


def example_heading(field: Field) -> str:
    if not isinstance(kind := field.column.holds, Kind) or kind not in _EXAMPLES:
        return field.title.split()[0]
    return f"{field.column.name} [{'kg/m³' if field.column.name == 'Density' else _EXAMPLES[kind]}]"


def read_quantities(tables: list[Table], findings: Findings) -> list[Quantities]:
    columns = [
        (table, name, field.column.holds)
        for table in tables
        for name, field in table.fields.items()
        if isinstance(field.column.holds, Kind)
    ]
    semicolons = any(table.separator == ";" for table in tables)
    notation = Notation.shown_by((text for t, name, _ in columns for text in _telling_texts(t.cells(name))), semicolons)
    if notation.marks == {","}:
        findings.note(NOWHERE, "In numbers typed as text, the comma was read as the decimal mark.")
    return [_read_column(table, name, kind, notation, findings) for table, name, kind in columns]


def _telling_texts(cells: Cells) -> Iterable[str]:
    """The texts that may show a decimal mark. In a column of plain numbers, one is enough."""
    if str not in set(map(type, cells)):
        return ()
    texts = [cell for cell in set(cells) if isinstance(cell, str)]
    if _PLAIN_TEXT.fullmatch(joined := "\n".join(texts)) and (
        plainly_decimal := re.search(r"(?m)^-?\d+\.(\d{1,2}|\d{4,})$", joined)
    ):
        return [plainly_decimal[0]]
    return [text for text in texts if "." in text or "," in text]


def _read_column(table: Table, name: str, kind: Kind, notation: Notation, findings: Findings) -> Quantities:
    field = table.fields[name]
    values, sizes = np.full((2, len(table)), np.nan)
    values[field.filled] = _plain_numbers(field.cells[field.filled], notation)
    in_range = (values == 0) | ((np.abs(values) >= 1 / LARGEST) & (np.abs(values) <= LARGEST))
    cell_unit, faults = None, {}
    for row in np.flatnonzero(field.filled & ~in_range).tolist():
        values[row] = np.nan
        try:
            number = read_number(field.cells[row], kind, notation)
        except Unreadable as fault:
            faults[row] = (table.place(name, row), f"{field.column.name} {fault.cause}.", fault.remedy)
            continue
        if number is None:
            field.filled[row] = False
        else:
            values[row], unit = number
            sizes[row], cell_unit = unit.size if unit else np.nan, cell_unit or unit
            if re.search(r"\d ?[a-z]* ?[x×*] ?(?!10 ?[\^*⁰-⁹¹²³⁻])\d", str(field.cells[row]).lower()):
                findings.note(Place(table.sheet), "An area typed as two sides was read as a solid rectangle.")
    findings.each(faults, faults.__getitem__)
    if is_bare_scale(field.aside):
        values *= unit_named(field.aside).size
    return Quantities(table, name, kind, values, sizes, _header_unit(field, kind, findings), cell_unit)


def _plain_numbers(cells: Cells, notation: Notation) -> Floats:
    """With no Python call per cell, where all are numbers or all are plain text of numbers. NaN otherwise."""
    types = set(map(type, cells))
    try:
        if types <= {float, int}:
            return cells.astype(float)
        if types == {str}:
            text = "\n".join(cells)
            if notation.marks == {","} and "." not in text:
                text = text.replace(",", ".")
            elif notation.marks != {"."} and "." in text:
                raise ValueError
            if _PLAIN_TEXT.fullmatch(text) and text.count("\n") == len(cells) - 1:
                return np.array(text.split("\n"), dtype=float)
    except (ValueError, OverflowError):
        pass
    return np.full(len(cells), np.nan)


def _header_unit(field: Field, kind: Kind, findings: Findings) -> Unit | None:
    if (
        not field.aside
        or is_bare_scale(field.aside)
        or kind is Kind.MOMENT
        or (kind is Kind.NUMBER and field.aside != "%")
    ):
        return None
    unit = parse_unit(field.aside)
    if unit and unit.kind is kind:
        return unit
    why = f"is a unit of {unit.kind.words}, not of {kind.words}" if unit else "is not a unit that sheettruss knows"
    findings.error(
        field.header,
        f"In the heading {quoted(field.title)}, {quoted(field.aside)} {why}.",
        f"Head the column like {example_heading(field)}."
        + " A load case goes in a column headed Case." * (kind is Kind.FORCE and not unit),
    )
    return None
