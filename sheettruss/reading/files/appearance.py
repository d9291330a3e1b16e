"""What the user sees of a sheet and pandas does not: errors, units in number formats, raised, struck and hidden."""

import datetime
import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple, Self

from sheettruss.model.units import Unit, parse_unit, raised

DATES = (datetime.date, datetime.time, datetime.timedelta)
# By their number, in every Excel format. The other built-in ones add nothing to a number.
PERCENT_FORMATS = {9: "0%", 10: "0.00%"}
_LITERAL = re.compile(r'"([^"]*)"|\\(.)|\[\$([^\]-]*)[^\]]*\]|\[[^\]]*\]|[_*].')


@dataclass(frozen=True)
class Fault:
    """A cell that has no value, and must not pass for a blank."""

    cause: str
    remedy: str

    def __str__(self) -> str:
        return "an error"


def error_cell(code: str) -> Fault:
    return Fault(f"holds the error {code}", "Mend the formula, or type the value.")


UNCALCULATED = Fault(
    "holds a formula that has no stored value and cannot be worked out here",
    "Open the file in Excel or LibreOffice, recalculate and save it; or type the value.",
)


class Shown(float):
    """A stored number whose format shows it as `number` of `unit`: 3 as 300%, or 1000 as 1 kN."""

    number: float
    unit: Unit

    @classmethod
    def of(cls, stored: float, number: float, unit: Unit) -> Self:
        shown = cls(stored)
        shown.number, shown.unit = number, unit
        return shown


class Font(NamedTuple):
    is_struck: bool = False
    is_raised: bool = False


class Style(NamedTuple):
    number_format: str = ""
    is_struck: bool = False

    @property
    def matters(self) -> bool:
        return self.is_struck or format_unit(self.number_format, False) is not None


class Merge(NamedTuple):
    """Rows and columns of the sheet, counted from 0, ends included."""

    top: int
    left: int
    bottom: int
    right: int


@dataclass(eq=False)
class Appearance:
    """Rows and columns are counted from 0. `cells` stand in place of what pandas read."""

    cells: dict[tuple[int, int], object] = field(default_factory=dict)
    struck: set[tuple[int, int]] = field(default_factory=set)
    merges: list[Merge] = field(default_factory=list)
    hidden_rows: list[range] = field(default_factory=list)
    hidden_columns: list[range] = field(default_factory=list)
    is_hidden: bool = False

    def see(self, place: tuple[int, int], value: object, style: Style) -> None:
        if isinstance(value, int | float) and not isinstance(value, bool):
            factor, unit = format_unit(style.number_format, value < 0) or (1, None)
            value = Shown.of(value, value * factor, unit) if unit else value
        self.cells[place] = value
        if style.is_struck:
            self.struck.add(place)

    def see_runs(self, place: tuple[int, int], runs: Iterable[tuple[str, Font]]) -> None:
        """Text in several fonts. What is struck out beside what is not has been replaced by it."""
        runs = list(runs)
        standing = [(text, font) for text, font in runs if not font.is_struck]
        if any(font.is_struck and text.strip() for text, font in runs):
            self.struck.add(place)
        shown = standing if any(text.strip() for text, _ in standing) else runs
        is_mixed = not all(font.is_raised for _, font in shown)
        self.cells[place] = "".join(raised(text) if font.is_raised and is_mixed else text for text, font in shown)


@lru_cache(maxsize=256)
def format_unit(number_format: str, is_negative: bool) -> tuple[float, Unit] | None:
    """The unit that a format prints beside a number, and what it multiplies the number by."""
    sections = re.findall(r'(?:"[^"]*"|\\.|[^;])+', number_format) or [""]
    section = sections[min(is_negative, len(sections) - 1)]
    code = _LITERAL.sub("", section)
    literals = "".join("".join(parts) for parts in _LITERAL.findall(section))
    text = "%" if "%" in code else (literals + re.sub("[^°²³]", "", code)).strip(" -−+()[]")
    if not re.search("[0#?]|general", code, re.IGNORECASE) or text.lower() == "k" or not (unit := parse_unit(text)):
        return None
    thousands = re.search(r"[0#?](,*)[^0#?]*$", code)
    return (100.0 if "%" in code else 1.0) / 1000 ** len(thousands[1] if thousands else ""), unit
