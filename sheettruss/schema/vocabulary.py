"""Which column a heading names, and in what unit; which table and load case a name stands for."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from typing import Literal, NamedTuple

from sheettruss.model.units import Kind, parse_unit, plain
from sheettruss.schema import sheets, spellings
from sheettruss.schema.sheets import Column, Sheet
from sheettruss.schema.spellings import expanded, simplified, words_of

KINDS = (*sheets.SHEETS, sheets.PROPERTIES)
# Sheets whose columns may also stand on another, keyed by that one's ids.
GUESTS = {sheets.NODES: (sheets.SUPPORTS, sheets.LOADS), sheets.MEMBERS: (sheets.MEMBER_LOADS,)}
ONE_FOR_EACH_CASE = (sheets.LOADS, sheets.MEMBER_LOADS)

_MAY_BE_OTHER = (sheets.PROPERTIES, sheets.MATERIALS, sheets.SECTIONS, sheets.GROUPS, sheets.VEHICLES)
_BRACKETS = re.compile(r"\[([^\[\]]*)\]|\(((?:[^()]|\([^()]*\))*)\)|\{([^{}]*)\}")
_LEGEND = re.compile(
    r"\b(\d|blank|empty)\s*(?:=|:|-|\bfor\b|\bif\b|\bis\b|\bmeans\b)\s*([-+]?[^\W\d]+)|([^\W\d]+)\s*[=:]\s*(\d)\b(?!\s*[=:.])",
    re.IGNORECASE,
)
_BY_UNIT = {("Section", Kind.AREA): "a", ("k", Kind.FORCE): "ea"}  # headings whose unit shows them to be another
_NO_UNIT = {"", "-", "1", "—"}
_KIND_BY_NAME = {word: kind for kind in KINDS for word in expanded(spellings.SHEETS[kind.name])}
OPTIONS = {
    word: option
    for option in sheets.OPTIONS
    for word in expanded(f"{simplified(option.name)} {spellings.OPTIONS.get(option.name, '')}")
}


@dataclass(frozen=True)
class Meaning:
    """A vague heading gives way to a clear one of its family, and a wordy one to a clear one of its column.

    `aside` is what stood beside the name: a unit, or something that the column may have to explain.
    """

    owner: Sheet
    column: Column
    clarity: Literal["clear", "wordy", "vague"] = "clear"
    aside: str = ""


@cache
def _vocabulary() -> dict[str, dict[Sheet, Meaning]]:
    found: dict[str, dict[Sheet, Meaning]] = {}
    for kind, owner in [(host, own) for host in KINDS for own in (host, *GUESTS.get(host, ()))]:
        columns = (*owner.columns[owner is not kind :], *sheets.ALSO_READ.get(owner.name, ()))
        # On Members, a column headed Axial is the force that an earlier analysis found.
        for column in [column for column in columns if owner is kind or column.name not in ("Axial", "At", "Axes")]:
            clear, _, vague = _spellings_of(column).partition("|")
            if column.name == owner.key and owner in (sheets.MATERIALS, sheets.SECTIONS, sheets.MOVING_LOADS):
                vague = spellings.CATALOGUE_KEY
            if owner is not kind and column.name not in ("Type", "Magnitude"):
                vague = ""
            for meaning, words in ((Meaning(owner, column), clear), (Meaning(owner, column, "vague"), vague)):
                for word in expanded(words):
                    found.setdefault(word, {}).setdefault(kind, meaning)
    return found


def _spellings_of(column: Column) -> str:
    own = "" if column is sheets.VALUE else simplified(column.name)
    generic = column.name[:-1] + ("{X}" if column.name[-1].isupper() else "{x}") if column.axis else column.name
    return f"{own} {spellings.COLUMNS.get(generic, '').replace('{x}', column.axis)}"


@cache
def _openings() -> set[str]:
    """How a heading can start, so that other text is passed over quickly."""
    known = {*_vocabulary(), *spellings.FILLERS, *spellings.NODE_WORDS, *spellings.MEMBER_WORDS}
    return {word[:length] for word in known for length in (1, 2, 3, 4)}


@lru_cache(maxsize=8192)
def meanings(text: str) -> Mapping[Sheet, Meaning]:
    """What `text` would mean as a heading, on each kind of table on which it means anything."""
    text = plain(text[:200])
    if (legend := legend_in(text)) and not simplified(_LEGEND.sub("", text)):
        is_of_axes = all(word.lstrip("+-").lower() in ("x", "y", "z") for word in legend.values())
        return meanings("Direction") if is_of_axes else {}
    first = re.search(r"\w+", _BRACKETS.sub(" ", text).replace("#", "no"))
    if re.match(r"(?i)(no\.?|number) of \w+s\b", text):
        return {}
    if not first or (first[0].isascii() and first[0].lower().split("_")[0][:4] not in _openings()):
        return {}
    found: dict[Sheet, Meaning] = {}
    readings = list(_readings(text))
    for name, aside in readings:
        for key in _keys(name):
            found = {kind: _with_aside(m, aside, kind) for kind, m in _vocabulary().get(key, {}).items()} | found
    for name, aside in readings:
        for kind, meaning in _wordy(name):
            found.setdefault(kind, _with_aside(replace(meaning, clarity="wordy"), aside, kind))
    return found


def _with_aside(meaning: Meaning, aside: str, kind: Sheet) -> Meaning:
    unit = parse_unit(aside)
    by_unit = _BY_UNIT.get((meaning.column.name, unit.kind), "") if unit else ""
    meaning = _vocabulary().get(by_unit, {}).get(kind, meaning)
    also = _vocabulary().get(simplified(aside), {}).get(kind)
    is_symbol = also and also.column == meaning.column and not (unit and unit.kind is meaning.column.holds)
    return replace(meaning, aside="" if is_symbol or aside in _NO_UNIT else aside)


def _keys(name: str) -> Iterator[str]:
    yield simplified(name)
    words = words_of(name)
    if len(words) > 2:
        yield "".join([words[0], *(word for word in words[1:-1] if word not in spellings.SMALL_WORDS), words[-1]])
        if words[-1] in ("id", "no", "number"):  # Start node ID
            yield "".join(words[:-1])


def _wordy(name: str) -> Iterator[tuple[Sheet, Meaning]]:
    """`x coordinate of the node`: without the words that the table's own subject makes needless."""
    words = [word for word in words_of(name) if word not in spellings.FILLERS]
    for subject, key in ((spellings.NODE_WORDS, "Node"), (spellings.MEMBER_WORDS, "Member")):
        for kept in (words, [word for word in words if word not in subject]):
            for kind, meaning in _vocabulary().get("".join(kept), {}).items():
                is_own = meaning.owner is kind or meaning.owner is sheets.LOADS
                if is_own and meaning.clarity == "clear" and (kind.key == "Node") == (key == "Node"):
                    yield kind, meaning


def name_and_aside(text: str) -> tuple[str, str]:
    """`Limit [mm]` -> `Limit`, `mm`."""
    text = plain(text)
    asides = ["".join(groups).strip() for groups in _BRACKETS.findall(text)]
    return _BRACKETS.sub(" ", text).strip(), " ".join(asides)


@lru_cache(maxsize=1024)
def option_named(label: str) -> Column | None:
    return OPTIONS.get(simplified(name_and_aside(label)[0]))


def legend_in(text: str) -> dict[str, str]:
    """`1 = x, 2 = y` -> each digit, or the word blank, and what it stands for."""
    return {(code or after).lower(): word or before for code, word, before, after in _LEGEND.findall(text)}


def _readings(text: str) -> Iterator[tuple[str, str]]:
    """Ways to part a heading into a name and an aside, the likeliest first."""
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
    if legend := re.search(r"[\s:,]\d ?=.*", name):
        yield name[: legend.start()], legend[0][1:]
    for gap in re.finditer(r"\s+(?:in|en|em)\s+|\s*[,/_:]\s*|\s+", name):
        before, after = name[: gap.start()], name[gap.end() :]
        if not units and parse_unit(after):
            yield before, " ".join([after, *others])
        if _same_column(before, after):  # Area, A
            yield before, " ".join(units + others)


def _same_column(first: str, second: str) -> bool:
    a, b = (_vocabulary().get(simplified(text), {}) for text in (first, second))
    return any(kind in b and b[kind].column == meaning.column for kind, meaning in a.items())


class Naming(NamedTuple):
    """What the name of a sheet, or the caption of a table, says of it."""

    kind: Sheet | None = None
    case: str = ""
    is_explicit: bool = False  # as `Loads` is, and `Support conditions` is not
    is_binding: bool = False  # whatever is there must be that table; Materials may be a bill of materials
    is_set_aside: bool = False  # results, or a copy


@lru_cache(maxsize=1024)
def naming(name: str) -> Naming:
    words = [word for word in words_of(name[:200]) if word]
    if any(word.rstrip("0123456789") in spellings.RESULTS | spellings.COPIES for word in words):
        return Naming(is_set_aside=not {"prescribed", "imposed"} & set(words))
    if re.search(r"\(\d+\)$", name):
        return Naming(is_set_aside=True)
    bare, aside = name_and_aside(re.sub(r"(?i)^\s*(table\s*)?\d[\d.]*\W*", "", name[:200]))
    if kind := _KIND_BY_NAME.get("".join(word for word in words_of(bare) if word not in spellings.LISTINGS)):
        case = aside if kind in ONE_FOR_EACH_CASE and not all(map(parse_unit, re.split(", ?", aside))) else ""
        is_optional = kind in _MAY_BE_OTHER or bool(case) or "cases" in words
        return Naming(kind, case, is_explicit=True, is_binding=not is_optional)
    # `Loads Dead`, `Forces_LC2` or `Wind loads`.
    name = bare if parse_unit(aside) and len(aside) > 1 else name[:200]
    parts = [(name[: cut.start()], name[cut.end() :]) for cut in re.finditer(r"[\W_]+|(?<=[a-z])(?=[A-Z\d])", name)]
    for first, case in [*reversed(parts), *((after, before) for before, after in parts)]:
        kind, case = _KIND_BY_NAME.get(simplified(first)), (case if "(" in case else case.strip(" )]"))
        if kind in ONE_FOR_EACH_CASE and case:
            return Naming(is_set_aside=True) if simplified(case) in spellings.NOT_CASES else Naming(kind, case, True)
    mentioned = [_KIND_BY_NAME[word] for word in words if word in _KIND_BY_NAME]
    return Naming(max(mentioned, key=lambda kind: kind in (sheets.SUPPORTS, sheets.LOADS), default=None))
