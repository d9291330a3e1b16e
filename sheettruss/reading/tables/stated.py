"""What labelled cells state: the settings, and properties that are given once for all members."""

import re
from dataclasses import dataclass, field

from sheettruss import schema
from sheettruss.model.problems import Findings, Place, listed, quoted
from sheettruss.model.units import Kind, Unit, parse_unit, plain
from sheettruss.reading.ledger import Ledger
from sheettruss.reading.table import Table, Tables
from sheettruss.reading.tables.blocks import Block
from sheettruss.reading.tables.labelled import (
    COMMON,
    Entry,
    labelled_cells,
    option_meant,
    property_named,
    rows_of_settings,
)
from sheettruss.reading.tables.numbers import Unreadable, require_value, text_of
from sheettruss.reading.tables.words import choice_in
from sheettruss.schema import Column, spellings
from sheettruss.schema.spellings import simplified, words_of
from sheettruss.schema.vocabulary import meanings, name_and_aside, naming, option_named

_GIVE_PROPERTIES = (schema.MEMBERS, schema.PROPERTIES, schema.SECTIONS, schema.MATERIALS)
_SPAN_RATIO = re.compile(r"(?i)(?:[lh]|span|height) ?/ ?([1-9]\d{0,5}(?:\.\d\d?)?)")
_UNIT_KINDS = {
    "Length unit": Kind.LENGTH,
    "Force unit": Kind.FORCE,
    "Displacement unit": Kind.LENGTH,
    "Stress unit": Kind.STRESS,
}


@dataclass
class Stated:
    """What the labelled cells say."""

    units: dict[str, Unit] = field(default_factory=dict)
    words: dict[str, str] = field(default_factory=dict)
    ratios: dict[str, float] = field(default_factory=dict)  # the 360 of L/360
    numbers: list[Table] = field(default_factory=list)
    places: dict[str, Place] = field(default_factory=dict)


def read_stated(ledgers: list[Ledger], homes: list[Block], tables: Tables, findings: Findings) -> Stated:
    """`homes` are the blocks of settings. Properties are added to `tables`."""
    stated, common = Stated(), list[Entry]()
    for entry in (entry for block in homes for entry in rows_of_settings(block)):
        if option := option_named(entry.label):
            _take_setting(stated, option, entry, findings)
        elif property_named(entry.label):
            common.append(entry)
        else:
            _report_unknown(entry, findings)
    with_tables = {table.ledger for found in tables.values() for table in found}
    for ledger in [ledger for ledger in ledgers if not naming(ledger.name).is_set_aside]:
        for entry in labelled_cells(ledger):
            option = option_named(entry.label)
            may_stray = option and not homes and option.name != "Design code"  # which a title block often names
            if option and may_stray and entry.value != "" and (len(entry.cells[1]) > 1 or ledger not in with_tables):
                findings.warn(
                    entry.place,
                    f"This was read as the setting {option.name}.",
                    "Keep settings on a sheet named Settings.",
                )
                _take_setting(stated, option, entry, findings)
            elif option:
                ledger.set_aside(
                    *entry.cells,
                    "this looks like a setting, but is not on Settings",
                    "Warning",
                    "Move it to a sheet named Settings.",
                )
            else:
                common.append(entry)
    _take_properties(common, {block.ledger for block in homes}, tables, findings)
    return stated


def _is_about_members(ledger: Ledger, sources: list[Table]) -> bool:
    words = set(words_of(ledger.name))
    return (
        any(table.ledger is ledger for table in sources)
        or naming(ledger.name).kind in (*_GIVE_PROPERTIES, schema.SETTINGS)
        or bool(words & {*spellings.LISTINGS, "parameters", "constants", "general"})
    )


def _take_properties(entries: list[Entry], homes: set[Ledger], tables: Tables, findings: Findings) -> None:
    """Only those that no table gives. The others are left over: mostly, the members' formulas refer to them."""
    sources = [table for kind in _GIVE_PROPERTIES for table in tables.get(kind, [])]
    taken: dict[str, Entry] = {}
    for entry in entries:
        meaning = meanings(entry.label.rstrip(" =:"))[schema.PROPERTIES]
        name = meaning.column.name
        # A sheet about something else, such as bolts, may lend a stiffness with a warning, but never a strength.
        is_own = entry.ledger in homes or _is_about_members(entry.ledger, sources)
        is_plain = name in ("E", "A", "EA") and (len(entry.label) > 2 or naming(entry.ledger.name).kind is not None)
        if not (is_own or is_plain) or any(table.filled(name, *COMMON[name]).any() for table in sources):
            continue
        entry.ledger.claim(*entry.cells)
        if (first := taken.setdefault(name, entry)) is entry:
            tables.setdefault(schema.COMMON, []).append(entry.table(schema.COMMON, meaning.column, meaning.aside))
            reading = f"This was read as the {name} of every member."
            if is_own:
                findings.note(entry.place, reading)
            else:
                findings.warn(entry.place, reading, f"If it is not, give {name} on Members.")
        elif (first.value, first.unit) != (entry.value, entry.unit):
            findings.error(
                entry.place,
                f"{name} is also given in {first.place}, and nothing says which members have which.",
                f"Give {name} in a column of Members.",
            )


def _take_setting(stated: Stated, option: Column, entry: Entry, findings: Findings) -> None:
    entry.ledger.claim(*entry.cells)
    if (first := stated.places.setdefault(option.name, entry.place)) != entry.place:
        findings.error(entry.place, f"{option.name} is also set in {first}.", "Keep one of them.")
    elif option.holds is Kind.LENGTH and (ratio := _SPAN_RATIO.fullmatch(plain(text_of(entry.value)))):
        stated.ratios[option.name] = float(ratio[1])
    elif isinstance(option.holds, Kind):
        stated.numbers.append(entry.table(schema.SETTINGS, option, name_and_aside(entry.label)[1]))
    else:
        try:
            _take_word(stated, option, entry.value)
        except Unreadable as fault:
            findings.error(entry.place, f"{option.name} {fault.cause}.", fault.remedy)


def _take_word(stated: Stated, option: Column, cell: object) -> None:
    if option.name != "Title":
        require_value(cell, "a word")
    text = text_of(cell)
    word = simplified(text)
    if kind := _UNIT_KINDS.get(option.name):
        if (unit := parse_unit(text)) and unit.kind is kind:
            stated.units[option.name] = unit
            return
    elif option.choices == ("Yes", "No"):
        if word in spellings.YES | spellings.NO | {"0", "1", "auto"}:
            stated.words |= {} if word == "auto" else {option.name: "Yes" if word in spellings.YES | {"1"} else "No"}
            return
    elif (option.holds == "id" or option.name == "Design code") and word in {"no", "none", "false", "off", ""}:
        return
    elif option.holds == "id" and word in {"yes", "true", "on"}:
        raise Unreadable(
            f"is {quoted(text)}, but takes the name of a load case", "Type a name, such as Dead or Default."
        )
    elif (index := choice_in(cell, choices := option.choices or (text,))) is not None:
        stated.words[option.name] = choices[index]
        return
    raise Unreadable(f"cannot be {quoted(text)}", f"Choose {listed(option.choices, joiner='or')}.")


def _report_unknown(entry: Entry, findings: Findings) -> None:
    """A misspelt setting is an error, since the answer would be wrong without it."""
    if meant := option_meant(entry.label):
        entry.ledger.explain(*entry.cells)
        place = entry.ledger.place(entry.row, entry.cells[1][0])
        findings.error(
            place,
            f"There is no setting {quoted(entry.label)}.",
            f"Did you mean {quoted(meant)}? If not, delete the row.",
        )
    else:
        known = listed([option.name for option in schema.OPTIONS], most=30)
        entry.ledger.set_aside(
            *entry.cells, f"there is no setting {quoted(entry.label)}", "Warning", f"The settings are {known}."
        )
