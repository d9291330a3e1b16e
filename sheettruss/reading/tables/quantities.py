"""Turning the cells of number columns into numbers, each with the unit that was typed for it."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

import numpy as np

from sheettruss.model.problems import NOWHERE, Findings, Place, quoted
from sheettruss.model.truss import Flags, Floats
from sheettruss.model.units import Kind, Unit, is_bare_scale, parse_unit, unit_named
from sheettruss.reading.files.appearance import Shown
from sheettruss.reading.files.worksheet import Cells
from sheettruss.reading.table import Heading, Table
from sheettruss.reading.tables.numbers import LARGEST, Notation, Unreadable, read_number

_PLAIN_TEXT = re.compile(r"[-+\d.eE\n]*", re.ASCII)
_MASSES = {"Density": "kg/m³", "Mass": "kg"}
_EXAMPLES = {
    Kind.LENGTH: "mm",
    Kind.AREA: "mm²",
    Kind.SECOND_MOMENT: "cm⁴",
    Kind.FORCE: "kN",
    Kind.MOMENT: "kN·m",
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
    shown: Mapping[int, Shown]  # the rows whose number format has a unit

    @property
    def heading(self) -> Heading:
        return self.table.headings[self.name]

    @property
    def unit(self) -> Unit | None:
        return self.header_unit or self.cell_unit

    @property
    def is_in_use(self) -> bool:
        return bool((np.abs(self.values) > 0).any())

    @property
    def bare(self) -> Flags:
        """The cells that need a unit from elsewhere. Zero is zero in any."""
        bare: Flags = np.isnan(self.sizes) & (np.abs(self.values) > 0)
        return bare


def example_heading(heading: Heading) -> str:
    if not isinstance(kind := heading.column.holds, Kind) or kind not in _EXAMPLES:
        return heading.title.split()[0]
    return f"{heading.column.name} [{_MASSES.get(heading.column.name, _EXAMPLES[kind])}]"


def read_quantities(tables: list[Table], findings: Findings) -> list[Quantities]:
    columns = [
        (table, name, heading.column.holds, set(map(type, table.typed(name))))
        for table in tables
        for name, heading in table.headings.items()
        if isinstance(heading.column.holds, Kind)
    ]
    texts = (text for table, name, _, types in columns if str in types for text in _telling_texts(table.typed(name)))
    notation = Notation.shown_by(texts, any(table.ledger.sheet.separator == ";" for table in tables))
    if notation.marks == {","}:
        findings.note(NOWHERE, "In numbers typed as text, the comma was read as the decimal mark.")
    return [_read_column(table, name, kind, Shown in types, notation, findings) for table, name, kind, types in columns]


def _telling_texts(cells: Cells) -> Iterable[str]:
    """The texts that may show a decimal mark. In a column of plain numbers, one is enough."""
    texts = [cell for cell in set(cells) if isinstance(cell, str)]
    if _PLAIN_TEXT.fullmatch(joined := "\n".join(texts)) and (
        plainly_decimal := re.search(r"(?m)^-?\d+\.(\d{1,2}|\d{4,})$", joined)
    ):
        return [plainly_decimal[0]]
    return [text for text in texts if "." in text or "," in text]


def _read_column(
    table: Table, name: str, kind: Kind, has_formats: bool, notation: Notation, findings: Findings
) -> Quantities:
    cells, filled, heading = table.typed(name), table.filled(name), table.headings[name]
    values, sizes = np.full((2, len(table)), np.nan)
    values[filled] = _plain_numbers(cells[filled], notation)
    in_range = (values == 0) | ((np.abs(values) >= 1 / LARGEST) & (np.abs(values) <= LARGEST))
    cell_unit, faults = None, {}
    for row in (filled & ~in_range).nonzero()[0].tolist():
        try:
            values[row], unit = read_number(cells[row], kind, notation)
        except Unreadable as fault:
            values[row], faults[row] = (
                np.nan,
                (table.place(name, row), f"{heading.column.name} {fault.cause}.", fault.remedy),
            )
            continue
        sizes[row], cell_unit = unit.size if unit else np.nan, cell_unit or unit
        if kind is Kind.AREA and re.search(r"\d ?[a-z]* ?[x×*] ?(?!10 ?[\^*⁰-⁹¹²³⁻])\d", str(cells[row]).lower()):
            findings.note(Place(table.sheet), "An area typed as two sides was read as a solid rectangle.")
    findings.each(faults, faults.__getitem__)
    if is_bare_scale(heading.aside):
        values *= unit_named(heading.aside).size
    shown = {row: cell for row, cell in enumerate(cells) if isinstance(cell, Shown)} if has_formats else {}
    # A cell that shows 300% holds 3, whatever its heading says.
    sizes[[row for row, cell in shown.items() if cell.unit.symbol == "%" and kind is Kind.NUMBER]] = 1.0
    shown = {row: cell for row, cell in shown.items() if cell.unit.symbol != "%" and abs(cell) > 0}
    return Quantities(table, name, kind, values, sizes, _header_unit(table, name, kind, findings), cell_unit, shown)


def _plain_numbers(cells: Cells, notation: Notation) -> Floats:
    """With no Python call per cell, where all are numbers or all are plain text of numbers. NaN otherwise."""
    types = set(map(type, cells))
    try:
        if types <= {float, int, Shown}:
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


def _header_unit(table: Table, name: str, kind: Kind, findings: Findings) -> Unit | None:
    heading = table.headings[name]
    if (
        not heading.aside
        or is_bare_scale(heading.aside)
        or (kind is Kind.MOMENT and not any(cell not in (0, "0", "") for cell in table.typed(name)))
        or (kind is Kind.NUMBER and heading.aside != "%")
    ):
        return None
    unit = parse_unit(heading.aside)
    if unit and unit.kind is kind:
        return unit
    why = f"is a unit of {unit.kind.words}, not of {kind.words}" if unit else "is not a unit that sheettruss knows"
    findings.error(
        table.heading_place(name),
        f"In the heading {quoted(heading.title)}, {quoted(heading.aside)} {why}.",
        f"Head the column like {example_heading(heading)}."
        + " A load case goes in a column headed Case." * (kind is Kind.FORCE and not unit),
    )
    return None
