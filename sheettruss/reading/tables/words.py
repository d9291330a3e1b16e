"""Cells that hold an id, or one of the many ways of saying a word: fixed, roller, down, tension only."""

import re
import unicodedata
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sheettruss.model.problems import Findings, listed, quoted
from sheettruss.model.truss import Label
from sheettruss.model.units import plain
from sheettruss.reading.table import Table
from sheettruss.reading.tables.numbers import Unreadable, require_value, text_of
from sheettruss.schema import spellings
from sheettruss.schema.spellings import simplified

FIXED, UNSAID, FREE = 1, 0, -1
_WHOLE = re.compile(r"0|-?[1-9]\d{0,14}", re.ASCII)


def read_words(table: Table, findings: Findings) -> dict[str, NDArray[Any]]:
    """Every column that holds no quantity. A blank or unreadable cell is "", UNSAID or NaN."""
    found = {}
    for name, heading in table.headings.items():
        if heading.column.holds == "id":
            found[name] = _read_labels(table, name, findings)
        elif name.startswith("Fix"):
            found[name] = _read_each(table, name, _read_flag, UNSAID, findings).astype(np.intp)
        elif name in ("Ends", "Axes", "Finish", "Limit state"):
            read = partial(_read_choice, choices=heading.column.choices)
            found[name] = _read_each(table, name, read, np.nan, findings).astype(float)
        elif name == "Behaviour":
            found[name] = _read_each(table, name, _read_behaviour, np.nan, findings).astype(float)
        elif name == "Direction":
            found[name] = _read_each(table, name, _read_direction, "", findings)
        elif name == "Type":
            # Beside XY, an X is an axis; on its own it could be a tick.
            spells_axes = any(simplified(text_of(cell)) in ("xy", "xz", "yz", "xyz") for cell in set(table.typed(name)))
            found[name] = _read_each(table, name, partial(_read_type, spells_axes=spells_axes), "", findings)
    return found


def _read_each(
    table: Table, name: str, read: Callable[[object], object], blank: object, findings: Findings
) -> NDArray[Any]:
    """Reads each distinct cell once."""
    cells, meanings, faults = table.typed(name).tolist(), {}, {}
    for cell in set(cells) - {""}:
        try:
            require_value(cell, "a name")
            meanings[cell] = read(cell)
        except Unreadable as fault:
            faults[cell] = fault
    findings.each(
        [row for row, cell in enumerate(cells) if cell in faults] if faults else [],
        lambda row: (table.place(name, row), f"{name} {faults[cells[row]].cause}.", faults[cells[row]].remedy),
    )
    return np.fromiter((meanings.get(cell, blank) for cell in cells), object, len(cells))


def label_of(cell: object) -> Label:
    """Ids come back as typed. 3 and "3" are one; "007" and "1.10" are their own."""
    text = text_of(cell)
    return int(text) if _WHOLE.fullmatch(text) else unicodedata.normalize("NFC", text)


def _read_labels(table: Table, name: str, findings: Findings) -> NDArray[Any]:
    cells = table.typed(name)
    if len(cells) and set(map(type, cells)) == {int} and max(cells.max(), -cells.min()) < 1e15:
        return cells.astype(np.int64)
    return _read_each(table, name, label_of, "", findings)


def digit_of(cell: object) -> int | None:
    """0 or 1, as a number or as text; None for anything else."""
    match = re.fullmatch(r"'?([01])([.,]0+)?", text_of(cell))
    return int(match[1]) if match else None


def flag_in(cell: object) -> int | None:
    text, digit = plain(text_of(cell)).rstrip("\ufe0f"), digit_of(cell)
    if digit == 1 or text in spellings.TICKS | spellings.CROSSES or simplified(text) in spellings.FIXED:
        return FIXED
    if digit == 0 or simplified(text) in spellings.FREE:
        return FREE
    return UNSAID if text in ("", "☐") else None


def _read_flag(cell: object) -> int:
    if (flag := flag_in(cell)) is None:
        raise Unreadable(f"is {quoted(cell)}, which says neither fixed nor free", "Choose Fixed or Free.")
    return flag


def _read_type(cell: object, spells_axes: bool) -> str:
    """The axes that it holds. "v" is the vertical, and a capital is a rotation."""
    word = simplified(text_of(cell))
    bare = re.sub("^(apoyo|apoio|appui)|support$", "", word)
    for kind, words in spellings.SUPPORT_TYPES.items():
        if word in words or bare in words:
            return {"Pin": "xyz", "Fixed": "xyzXYZ", "Roller": "v", "Free": ""}[kind]
    if spells_axes and re.fullmatch("[xyz]{1,3}", word):
        return word
    raise Unreadable(f"cannot be {quoted(cell)}", "Choose Pin, Roller or Fixed, or use Fix X, Fix Y and Fix Z.")


def _read_direction(cell: object) -> str:
    """Axes, such as "y" or "xy", after a minus if the sense is negative. "v" is the vertical; a capital a rotation."""
    text = plain(text_of(cell))
    word, sign = simplified(text), "-" if "-" in (text[:1], text[-1:]) else ""
    if axes := re.fullmatch(r"(?:global|force|[fudtp])?([xyz]{1,3})(dir|axis|direction)?", word):
        return sign + axes[1]
    if turn := re.fullmatch("(?:m|r(?=z)|rot|theta|moment|rotation)([xyz]?)", word):
        return sign + (turn[1].upper() or "Z")
    for direction, words in spellings.DIRECTIONS.items():
        if word in words and (text.isalnum() or not (word.isdigit() or "-" in direction)):
            return sign + direction
    raise Unreadable(f"is {quoted(cell)}, which is not an axis", "Type X, Y or Z. For an angle, head the column Angle.")


def _read_behaviour(cell: object) -> float:
    for sense, words in spellings.BEHAVIOURS.items():
        if simplified(text_of(cell)) in words:
            return float(sense)
    raise Unreadable(f"cannot be {quoted(cell)}", "Choose Tension only or Compression only, or leave it blank.")


def choice_in(cell: object, choices: tuple[str, ...]) -> int | None:
    word = simplified(text_of(cell))
    return next(
        (i for i, own in enumerate(choices) if word in {simplified(own), *spellings.CHOICES.get(own, ())}), None
    )


def _read_choice(cell: object, choices: tuple[str, ...]) -> float:
    if "Service" in choices and simplified(text_of(cell)) == "both":
        return np.nan
    if (index := choice_in(cell, choices)) is None:
        raise Unreadable(f"cannot be {quoted(cell)}", f"Choose {listed(choices, joiner='or')}.")
    return index
