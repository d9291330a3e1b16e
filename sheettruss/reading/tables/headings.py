"""Which column a heading names, and in what unit."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, lru_cache

from sheettruss import schema
from sheettruss.model.units import Kind, parse_unit, plain
from sheettruss.schema import Column, Sheet, spellings
from sheettruss.schema.spellings import expanded, simplified, words_of

# Sheets whose columns may also stand on another, keyed by that one's ids.
GUESTS = {"Nodes": (schema.SUPPORTS, schema.LOADS), "Members": (schema.MEMBER_LOADS,)}

_BRACKETS = re.compile(r"\[([^\[\]]*)\]|\(((?:[^()]|\([^()]*\))*)\)|\{([^{}]*)\}")
_NO_UNIT = {"", "-", "1", "—"}


@dataclass(frozen=True)
class Meaning:
    sheet: str
    column: Column
    is_vague: bool


@dataclass(frozen=True)
class Heading:
    """`aside` is what stood beside the name: a unit, or something that the column may have to explain."""

    meaning: Meaning
    aside: str


@cache
def _vocabulary(sheet: Sheet) -> dict[str, Meaning]:
    found: dict[str, Meaning] = {}
    for owner in (sheet, *GUESTS.get(sheet.name, ())):
        columns = (*owner.columns[owner is not sheet :], *schema.ALSO_READ.get(owner.name, ()))
        # On Members, a column headed Axial is the force that an earlier analysis found.
        for column in [column for column in columns if owner is sheet or column.name != "Axial"]:
            clear, _, vague = _spellings_of(column).partition("|")
            if column.name == owner.key and owner in (schema.MATERIALS, schema.SECTIONS):
                vague = spellings.CATALOGUE_KEY
            if owner is not sheet:
                vague = vague if column.name in ("Type", "Magnitude") else ""
            for is_vague, words in ((False, clear), (True, vague)):
                for word in expanded(words):
                    found.setdefault(word, Meaning(owner.name, column, is_vague))
    return found


def _spellings_of(column: Column) -> str:
    own = "" if column is schema.VALUE else simplified(column.name)
    generic = column.name[:-1] + ("{X}" if column.name[-1].isupper() else "{x}") if column.axis else column.name
    others = spellings.COLUMNS.get(generic, "").replace("{x}", column.axis)
    return f"{own} {others}" if own else f"{others} value"


@lru_cache(maxsize=8192)
def understand(text: str, sheet: Sheet) -> Heading | None:
    vocabulary = _vocabulary(sheet)
    for name, aside in _readings(text[:200]):
        if meaning := next(filter(None, map(vocabulary.get, _keys(name))), None):
            if meaning.column.name == "Section" and _is_unit_of(aside, schema.MEMBERS["A"]):
                meaning = vocabulary.get("a", meaning)
            also = vocabulary.get(simplified(aside))
            if also and also.column == meaning.column and not _is_unit_of(aside, meaning.column):
                aside = ""
            return Heading(meaning, "" if aside in _NO_UNIT else aside)
    return None


def _keys(name: str) -> Iterator[str]:
    yield simplified(name)
    words = words_of(name)
    if len(words) > 2:
        yield "".join([words[0], *(word for word in words[1:-1] if word not in spellings.SMALL_WORDS), words[-1]])
        if words[-1] in ("id", "no", "number"):  # Start node ID
            yield "".join(words[:-1])


def is_heading(text: str) -> bool:
    return any(understand(text, sheet) for sheet in schema.SHEETS)


def name_and_aside(text: str) -> tuple[str, str]:
    """`Limit [mm]` -> `Limit`, `mm`."""
    text = plain(text)
    asides = ["".join(groups).strip() for groups in _BRACKETS.findall(text)]
    return _BRACKETS.sub(" ", text).strip(), " ".join(asides)


def _readings(text: str) -> Iterator[tuple[str, str]]:
    """Ways to part a heading into a name and an aside, the likeliest first."""
    text = plain(text)
    name = _BRACKETS.sub(" ", text).strip()
    asides = [aside for groups in _BRACKETS.findall(text) if (aside := "".join(groups).strip())]
    units = [aside for aside in asides if parse_unit(aside)]
    others = [aside for aside in asides if aside not in units]
    if others:
        yield " ".join([name, *others]), " ".join(units)  # Node (i), Force (X)
    for symbol in others if len(others) == 1 and (units or len(others[0]) == 1) else ():
        if _same_column(name, symbol):
            others = []  # Area (A) [mm²]
    # In "X, m" and "Node N" only one reading has a known name, so their order decides nothing.
    yield name, " ".join(units + others)
    for gap in re.finditer(r"\s+(?:in|en|em)\s+|\s*[,/_:]\s*|\s+", name):
        before, after = name[: gap.start()], name[gap.end() :]
        if not units and parse_unit(after):
            yield before, " ".join([after, *others])
        if _same_column(before, after):  # Area, A
            yield before, " ".join(units + others)


def _same_column(first: str, second: str) -> bool:
    return any(
        (a := vocabulary.get(simplified(first))) and (b := vocabulary.get(simplified(second))) and a.column == b.column
        for vocabulary in map(_vocabulary, schema.SHEETS)
    )


def _is_unit_of(text: str, column: Column) -> bool:
    unit = parse_unit(text)
    return isinstance(column.holds, Kind) and unit is not None and unit.kind is column.holds
