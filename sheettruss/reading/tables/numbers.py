"""Numbers as people type them: `-1 000,5`, `200 x 10^3`, `150x150`, `210 GPa`, `12'-6 1/2"`."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from sheettruss.model.problems import quoted
from sheettruss.model.units import Kind, Unit, parse_unit, plain, unit_named
from sheettruss.reading.files.appearance import DATES, Fault, error_cell

LARGEST = 1e60

_DIGITS = r"(?:\d{1,3}(?:[ ']\d{3})+(?!\d)(?:[.,]\d+)?|[.,]?\d[\d.,]*)"
_NUMBER = re.compile(
    rf"(?P<sign>[-+]?) ?(?:10 ?(?:\^|\*\*) ?\(?(?P<alone>[-+]?\d{{1,3}})\)?|(?P<digits>{_DIGITS})"
    r"(?: ?[eE](?P<e>[-+]?\d{1,3})| ?[xX×*·⋅] ?10 ?(?:\^|\*\*) ?\(?(?P<power>[-+]?\d{1,3})\)?)?)(?![\d.,])",
    re.ASCII,
)
_GROUPED = {mark: re.compile(rf"[1-9]\d{{0,2}}(?:[{mark}]\d{{2,3}})*[{mark}]\d{{3}}", re.ASCII) for mark in ".,"}
_FRACTION = r"(?:(\d+)[ -])?(\d{1,3})/([1-9]\d{0,2})"
_MIXED_NUMBER = re.compile(rf"([-+]?) ?{_FRACTION}(?![\d.,/])", re.ASCII)
_FEET_AND_INCHES = re.compile(
    rf"""([-+]?) ?(\d+) ?(?:'|ft\.?|feet|foot)[ -]*(?:{_FRACTION}|(\d{{1,2}}(?:\.\d+)?))"""
    r""" ?(?:"|''|in\.?|inch|inches)?""",
    re.ASCII | re.IGNORECASE,
)


class Unreadable(ValueError):
    """`cause` follows the name of the cell's column: "Fy holds a date"."""

    def __init__(self, cause: str, remedy: str) -> None:
        self.cause, self.remedy = cause, remedy


@dataclass(frozen=True)
class Notation:
    """What the file's other numbers show about their decimal mark."""

    marks: frozenset[str] = frozenset()
    semicolons: bool = False  # in CSV these go with a decimal comma, but do not prove one

    @classmethod
    def shown_by(cls, texts: Iterable[str], semicolons: bool = False) -> "Notation":
        digits = (match["digits"] for text in texts if (match := _NUMBER.match(plain(text))) and match["digits"])
        return cls(frozenset(filter(None, map(_certain_mark, digits))), semicolons)

    def mark(self, digits: str) -> str:
        """The decimal mark of `digits`."""
        if certain := _certain_mark(digits):
            return certain
        if not set(digits) & set(".,"):
            return "."
        if len(self.marks) == 1:
            return next(iter(self.marks))
        if "," not in digits and not self.marks and not self.semicolons:
            return "."
        whole, decimal = re.sub("[.,]", "", digits), digits.replace(",", ".").rstrip("0").rstrip(".")
        raise Unreadable(
            f"is {quoted(digits)}, which is ambiguous: it could be {whole} or {decimal}, as nothing else in the file "
            f"shows whether its {'comma' if ',' in digits else 'point'} marks thousands or decimals",
            f"Type {whole}, or {decimal}{'0' if len(decimal.partition('.')[2]) == 3 else ''}.",
        )


def _certain_mark(digits: str) -> str:
    """The decimal mark, where the digits allow only one reading; else nothing."""
    marks = [char for char in digits if char in ".,"]
    if len(marks) == 1:
        return "" if _GROUPED[marks[0]].fullmatch(digits) else marks[0]
    if len(set(marks)) == 1:
        return {".": ",", ",": "."}[marks[0]] if _GROUPED[marks[0]].fullmatch(digits) else ""
    return marks[-1] if marks else ""


def read_number(cell: object, kind: Kind, notation: Notation) -> tuple[float, Unit | None]:
    """The cell's number and the unit typed in it, if any. Raises Unreadable."""
    require_value(cell, "a number")
    if isinstance(cell, int | float):
        value, unit = float(min(max(cell, -1e300), 1e300)), None
    else:
        value, unit = _from_text(plain(str(cell)).lstrip("'"), kind, notation)
    if unit and unit.kind is not kind:
        raise Unreadable(f"is {quoted(cell)}, but {unit.symbol} is not a unit of {kind.words}", "Correct the unit.")
    if value != 0 and not 1 / LARGEST <= abs(value) <= LARGEST:
        raise Unreadable(f"is {quoted(value)}, which is out of range", "Type a number between 1e-60 and 1e60 in size.")
    return value, unit


def require_value(cell: object, what: str) -> None:
    """Raises Unreadable for an error cell or a date."""
    if isinstance(cell, str) and re.fullmatch(r"#(N/A|[A-Z/0]{3,}[!?])|Err:\d+", cell):
        cell = error_cell(cell)
    if isinstance(cell, Fault):
        raise Unreadable(cell.cause, cell.remedy)
    if isinstance(cell, DATES):
        raise Unreadable(
            f"holds a date or time where {what} belongs; spreadsheets turn entries such as 1.5 or 1-2 into dates",
            f"Format the cell as {'Number' if what == 'a number' else 'Text'}, and type it again.",
        )


def _from_text(text: str, kind: Kind, notation: Notation) -> tuple[float, Unit | None]:
    if (match := _FEET_AND_INCHES.fullmatch(text)) and (
        inches := _mixed(*match.groups()[2:5]) if match[5] else float(match[6])
    ) < 12:
        return float(f"{match[1]}1") * (float(match[2]) + inches / 12), unit_named("ft")
    try:
        value, rest = _leading_number(text[:200], notation)
        if kind is Kind.AREA and (sides := re.fullmatch(r"([a-zA-Z\"]*) ?[xX×*] ?(\d.*)", rest)):
            return _rectangle(value, sides[1], *_leading_number(sides[2], notation))
        return value, _unit(rest)
    except LookupError:
        raise Unreadable(
            f"is {quoted(text)}, which is not a number",
            "Type a number, with its unit if you like; put remarks in a Notes column.",
        ) from None


def _leading_number(text: str, notation: Notation) -> tuple[float, str]:
    if (match := _MIXED_NUMBER.match(text)) and int(match[3]) < int(match[4]):
        return float(f"{match[1]}1") * _mixed(*match.groups()[1:]), text[match.end() :].strip()
    if not (match := _NUMBER.match(text)):
        raise LookupError
    digits = match["digits"] or "1"
    if len(re.findall("[.,]", digits)) > 1 and not _certain_mark(digits):
        raise LookupError
    mark = notation.mark(digits)
    whole, _, fraction = digits.partition(mark)
    group = {".": ",", ",": "."}[mark]
    if not re.fullmatch(r"\d*", fraction) or (group in whole and not _GROUPED[group].fullmatch(whole)):
        raise LookupError
    power = int(match["alone"] or match["e"] or match["power"] or 0)
    whole = re.sub(r"\D", "", whole)
    return float(f"{match['sign']}0{whole}.{fraction}e{power}"), text[match.end() :].strip()


def _mixed(whole: str | None, above: str, below: str) -> float:
    return float(whole or 0) + int(above) / int(below)


def _unit(text: str) -> Unit | None:
    if not text:
        return None
    # A unit that starts with a digit, as in "5 1e3 N", would be a second number; and "5k" may be 5000.
    if text == "k" or (text[0].isdigit() and not text.startswith("1/")) or not (unit := parse_unit(text.strip("[]()"))):
        raise LookupError
    return unit


def _rectangle(width: float, width_unit: str, height: float, height_unit: str) -> tuple[float, Unit | None]:
    first, second = _unit(width_unit), _unit(height_unit)
    if first and first != second:
        raise LookupError
    is_side = second is not None and second.kind is Kind.LENGTH
    return width * height, _unit(f"{second.symbol}^2") if second and is_side else second


def looks_numeric(cell: object) -> bool:
    if not isinstance(cell, str):
        return isinstance(cell, int | float)
    if _FEET_AND_INCHES.fullmatch(text := plain(cell[:200])):
        return True
    match = _MIXED_NUMBER.match(text) or _NUMBER.match(text)
    return bool(match and (match.end() == len(text) or parse_unit(text[match.end() :])))


def text_of(cell: object) -> str:
    return f"{cell:.15g}" if isinstance(cell, float) else str(cell)
