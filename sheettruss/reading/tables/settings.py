"""The Settings sheet: a name in one cell and its value in the next."""

import difflib
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from sheettruss import schema
from sheettruss.model.problems import Findings, Place, listed, quoted
from sheettruss.model.truss import Label, Settings
from sheettruss.model.units import Kind, Unit, parse_unit
from sheettruss.reading.files.grid import Cells, Grid, tidied
from sheettruss.reading.records.labels import label_of
from sheettruss.reading.tables.headings import name_and_aside
from sheettruss.reading.tables.numbers import Unreadable, looks_numeric, require_value, text_of
from sheettruss.reading.tables.table import Field, Table
from sheettruss.schema import Column, spellings
from sheettruss.schema.spellings import expanded, simplified

_BY_NAME = {
    word: option
    for option in schema.OPTIONS
    for word in expanded(f"{simplified(option.name)} {spellings.OPTIONS[option.name]}")
}
_UNIT_KINDS = {
    "Length unit": Kind.LENGTH,
    "Force unit": Kind.FORCE,
    "Displacement unit": Kind.LENGTH,
    "Stress unit": Kind.STRESS,
}


@dataclass
class Stated:
    """What the sheet says. A setting that is a number is a table of one cell, and is read like any other."""

    units: dict[str, Unit] = field(default_factory=dict)
    words: dict[str, str] = field(default_factory=dict)
    numbers: dict[str, Table] = field(default_factory=dict)
    places: dict[str, Place] = field(default_factory=dict)

    @property
    def self_weight_case(self) -> Label | None:
        return label_of(self.words["Self-weight case"]) if "Self-weight case" in self.words else None

    def settings(self, default_vertical: str) -> Settings:
        values = {name: float(table.values(name)[0]) for name, table in self.numbers.items()}
        values = {name: value for name, value in values.items() if value > 0}
        return Settings(
            title=self.words.get("Title", ""),
            vertical=self.words.get("Vertical axis", default_vertical).lower(),
            safety_factor=values.get("Safety factor", 1.0),
            deflection_limit=values.get("Deflection limit"),
            steps=self.words["Steps"] == "Yes" if "Steps" in self.words else None,
        )


def holds_settings(grid: Grid) -> bool:
    """Title and Steps could be on any sheet; the other names could not."""
    names = (
        _BY_NAME.get(simplified(name_and_aside(cell)[0])) for cell in grid.cells[:60, :10].flat if isinstance(cell, str)
    )
    return any(option and " " in option.name for option in names)


def read_settings(grid: Grid, findings: Findings) -> Stated:
    stated = Stated()
    for row, cells, name_column, column in _entries(grid):
        name, aside = name_and_aside(cells[name_column])
        if not (option := _BY_NAME.get(simplified(name))):
            _report_unknown(name, grid.place(row, name_column), findings)
            continue
        place = grid.place(row, column)
        if option.name in stated.places:
            findings.error(
                place, f"{option.name} is also set in {stated.places[option.name].cell}.", "Keep one of them."
            )
        stated.places[option.name] = place
        if isinstance(option.holds, Kind):
            beside = (text_of(cell) for index, cell in enumerate(cells) if index != column)
            aside = aside or next(filter(parse_unit, beside), "")
            cell = Field(option, name, place, int(grid.columns[column]), cells[[column]], aside)
            stated.numbers[option.name] = Table(schema.SETTINGS, grid.name, grid.rows[[row]], {option.name: cell})
            continue
        try:
            _take_word(stated, option, cells[column])
        except Unreadable as fault:
            findings.error(place, f"{option.name} {fault.cause}.", fault.remedy)
    return stated


def _entries(grid: Grid) -> Iterator[tuple[int, Cells, int, int]]:
    """Each row that sets something, with the columns of its name and of its value."""
    headed = None
    for row, cells in enumerate(map(tidied, grid.cells)):
        texts = [simplified(text_of(cell)) for cell in cells]
        if headed is None and (header := {"value", "valor", "wert", "valeur"} & set(texts)):
            headed = texts.index(header.pop())
            continue
        filled = np.flatnonzero(cells != "").tolist()
        name = next(
            (c for c in filled if c != headed and isinstance(cells[c], str) and not looks_numeric(cells[c])), None
        )
        after = [c for c in filled if name is not None and c > name]
        # A number that has strayed from the column headed Value is still the value; a hint there is not.
        values = [headed] if headed in filled else [c for c in after if headed is None or looks_numeric(cells[c])]
        if name is not None and values and values[0] is not None:
            yield row, cells, name, values[0]


def _take_word(stated: Stated, option: Column, cell: object) -> None:
    if option.name != "Title":
        require_value(cell, "a word")
    text = text_of(cell)
    if kind := _UNIT_KINDS.get(option.name):
        if (unit := parse_unit(text)) and unit.kind is kind:
            stated.units[option.name] = unit
            return
    elif option.name == "Steps":
        if (word := simplified(text)) in spellings.YES | spellings.NO | {"0", "1", "auto"}:
            stated.words |= {} if word == "auto" else {"Steps": "Yes" if word in spellings.YES | {"1"} else "No"}
            return
    elif option.name == "Self-weight case" and simplified(text) in {"no", "none", "false", "off", ""}:
        return
    elif option.name == "Self-weight case" and simplified(text) in {"yes", "true", "on"}:
        raise Unreadable(
            f"is {quoted(text)}, but takes the name of a load case", "Type a name, such as Dead or Default."
        )
    elif not option.choices or text.upper() in option.choices:
        stated.words[option.name] = text
        return
    raise Unreadable(f"cannot be {quoted(text)}", f"Choose {listed(option.choices, joiner='or')}.")


def _report_unknown(name: str, place: Place, findings: Findings) -> None:
    """A misspelt setting is an error, since the answer would be wrong without it."""
    if near := difflib.get_close_matches(simplified(name), _BY_NAME, n=1, cutoff=0.75):
        findings.error(place, f"There is no setting {quoted(name)}.", f"Did you mean {quoted(_BY_NAME[near[0]].name)}?")
    else:
        known = listed([option.name for option in schema.OPTIONS], most=20)
        findings.warn(place, f"There is no setting {quoted(name)}, so it was not read.", f"The settings are {known}.")
