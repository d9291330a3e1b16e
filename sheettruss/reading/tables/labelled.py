"""Finding values that stand beside their names: rows of settings, and labelled cells anywhere."""

import difflib
import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import pandas as pd

from sheettruss import schema
from sheettruss.model.problems import Place
from sheettruss.model.units import parse_unit
from sheettruss.reading.ledger import OPEN, Ledger
from sheettruss.reading.table import Heading, Table
from sheettruss.reading.tables.blocks import Block
from sheettruss.reading.tables.numbers import looks_numeric, text_of
from sheettruss.schema import Column, Sheet, spellings
from sheettruss.schema.spellings import simplified, words_of
from sheettruss.schema.vocabulary import OPTIONS, meanings, name_and_aside, naming, option_named

# Each property, and the columns that make it needless.
COMMON = {
    "E": ("k", "EA"),
    "A": ("k", "Diameter", "Width"),
    "EA": ("k", "E"),
    "I": (),
    "I major": (),
    "Yield": (),
    "Alpha": (),
    "Unit weight": ("Density",),
    "Density": ("Unit weight",),
}
_IN_ONE_CELL = re.compile(r"(.+?) ?(?:[=:] ?| (?=[-\d]))(.+)")
_MOST_CELLS_SEARCHED = 2000


class Entry(NamedTuple):
    ledger: Ledger
    row: int  # of the value, on the sheet
    position: int
    label: str
    value: object
    unit: str
    cells: tuple[list[int], list[int]]  # the rows and columns that it takes

    @property
    def place(self) -> Place:
        return self.ledger.place(self.row, self.position)

    def table(self, kind: Sheet, column: Column, aside: str) -> Table:
        """A value that is a number is a table of one cell, and is read like any other."""
        heading = Heading(column, self.label, self.row, self.position, aside or self.unit)
        cells = pd.DataFrame([[self.value]], [self.row], [column.name], object)
        return Table(kind, self.ledger, {column.name: heading}, cells, captions={Place(self.ledger.name): ""})


def is_label(cell: object, kind: Sheet) -> bool:
    """Whether text at the foot of a table of this kind names a single value, and not a record."""
    if not isinstance(cell, str) or kind in (schema.MATERIALS, schema.SECTIONS, schema.COMBINATIONS, schema.GROUPS):
        return False
    return bool(property_named(cell) or option_named(cell) or re.match(r"(?i)(number|no\.?) of ", cell))


def property_named(label: str) -> Column | None:
    meaning = meanings(label.rstrip(" =:")).get(schema.PROPERTIES)
    is_load = simplified(name_and_aside(label)[0]) == "fy" and not label.startswith("f")
    return meaning.column if meaning and meaning.column.name in COMMON and not is_load else None


def rows_of_settings(block: Block) -> Iterator[Entry]:
    """The first text of each row is a name, and its value is under Value or else in the next cell."""
    ledger, headed = block.ledger, None
    for row in range(0 if naming(ledger.name).kind is schema.SETTINGS else block.top, block.body.stop):
        open_cells = np.flatnonzero(ledger.fates[row, block.across] == OPEN) + block.across.start
        cells = dict(zip(ledger.columns[open_cells].tolist(), ledger.cells[row, open_cells], strict=True))
        at, texts = int(ledger.rows[row]), {simplified(text_of(cell)): position for position, cell in cells.items()}
        words = [position for position, cell in cells.items() if not looks_numeric(cell)]
        if headed is None and (header := {"value", "valor", "wert", "valeur"} & set(texts)):
            headed = texts[header.pop()]
            ledger.explain([at], words)
            continue
        name = next((p for p in words if p != headed and isinstance(cells[p], str)), None)
        if name is None:
            continue
        # A number that has strayed from the column headed Value is still the value; a hint there is not.
        after = [
            p for p in cells if p > name and (headed is None or looks_numeric(cells[p])) and cells[p] not in ("=", ":")
        ]
        values = [headed] if headed in cells else after[:1]
        if option_named(cells[name]):
            ledger.explain([at], words)
        if values and values[0] is not None and cells[values[0]] not in spellings.DASHES:
            units = (
                text
                for p, cell in cells.items()
                if p not in (name, values[0]) and parse_unit(text := text_of(cell).strip("[]()"))
            )
            yield Entry(
                ledger, at, values[0], cells[name], cells[values[0]], next(units, ""), ([at], [name, values[0]])
            )
        elif (match := _IN_ONE_CELL.fullmatch(cells[name])) and (property_named(match[1]) or option_meant(match[1])):
            yield Entry(ledger, at, name, match[1], match[2], "", ([at], [name]))


def labelled_cells(ledger: Ledger) -> Iterator[Entry]:
    """Labels among the cells that no table has claimed: `E | 200 | GPa`, `E` over `200`, or `E = 200 GPa`."""
    is_open = ledger.fates == OPEN
    rows, columns = (found[:_MOST_CELLS_SEARCHED].tolist() for found in (is_open & ledger.is_word).nonzero())

    def cell(row: int, column: int) -> object:
        r, c = ledger.rows.searchsorted(row), ledger.columns.searchsorted(column)
        is_there = (
            r < len(ledger.rows) and c < len(ledger.columns) and (ledger.rows[r], ledger.columns[c]) == (row, column)
        )
        return ledger.cells[r, c] if is_there and is_open[r, c] else ""

    for text, row, column in zip(
        ledger.cells[rows, columns], ledger.rows[rows].tolist(), ledger.columns[columns].tolist(), strict=True
    ):
        option = option_named(text)
        around = (cell(row + down, column + across) for down, across in ((1, 0), (-1, 0), (0, 1), (0, -1)))
        if len(text) == 1 and {"A": "B", "E": "D", "I": "H"}.get(text) in around:
            continue  # One of a list of letters.
        if (option and " " in option.name) or property_named(text):
            right = (
                column
                + 1
                + (
                    cell(row, column + 1) in ("=", ":")
                    or property_named(text_of(cell(row, column + 1))) == property_named(text) is not None
                )
            )
            for at, beyond in (((row, right), (row, right + 1)), ((row + 1, column), (row + 2, column))):
                if (looks_numeric(cell(*at)) or (option and at[0] == row and cell(*at) != "")) and not looks_numeric(
                    cell(*beyond)
                ):
                    unit = text_of(cell(*beyond)).strip("[]()")
                    last = beyond if parse_unit(unit) else at
                    taken = (
                        [r for r in range(row, last[0] + 1) if r in ledger.rows],
                        [c for c in range(column, last[1] + 1) if c in ledger.columns],
                    )
                    yield Entry(ledger, *at, text.rstrip(" =:"), cell(*at), unit if last is beyond else "", taken)
                    break
        elif "=" in text:
            for label, value in re.findall(
                r"(?:^|[,;:] |\band )([^,;:=]+?) ?= ?(-?\d(?:[^,;]|,\d)*?)(?=[,;] | and |\.?$)", text
            ):
                if (property_named(label) or " " in getattr(option_named(label), "name", "")) and looks_numeric(value):
                    yield Entry(ledger, row, column, label, value, "", ([row], [column]))


def option_meant(label: str) -> str:
    """The setting that an unknown name is a slip for."""
    name = name_and_aside(label)[0]
    if near := difflib.get_close_matches(simplified(name), OPTIONS, n=1, cutoff=0.75 if len(name) > 6 else 0.83):
        return OPTIONS[near[0]].name
    telling = {word: option for option, words in spellings.OPTION_WORDS.items() for word in words.split()}
    near = [match for word in words_of(name) for match in difflib.get_close_matches(word, telling, n=1, cutoff=0.85)]
    return telling[near[0]] if near else ""
