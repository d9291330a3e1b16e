"""The many ways of saying that a direction is held, and of naming a direction."""

import re
from dataclasses import replace

import numpy as np

from sheettruss import schema
from sheettruss.model.problems import Findings, Place, quoted
from sheettruss.model.units import plain
from sheettruss.reading.tables.numbers import Unreadable, text_of
from sheettruss.reading.tables.table import Table
from sheettruss.schema import spellings
from sheettruss.schema.spellings import simplified

FIXED, UNSAID, FREE = 1, 0, -1
FIX_COLUMNS = ("Fix X", "Fix Y", "Fix Z", "Fix")
_AS_FLAG = {
    "Ux": schema.SUPPORTS["Fix X"],
    "Uy": schema.SUPPORTS["Fix Y"],
    "Uz": schema.SUPPORTS["Fix Z"],
    "Value": schema.FLAG,
}
_AS_DISPLACEMENT = {
    "Ux": schema.SUPPORTS["Dx"],
    "Uy": schema.SUPPORTS["Dy"],
    "Uz": schema.SUPPORTS["Dz"],
    "Value": schema.VALUE,
}


def digit_of(cell: object) -> int | None:
    """0 or 1, as a number or as text; None for anything else."""
    match = re.fullmatch(r"'?([01])([.,]0+)?", text_of(cell))
    return int(match[1]) if match else None


def read_flag(cell: object) -> int:
    text, digit = plain(text_of(cell)).rstrip("\ufe0f"), digit_of(cell)
    if digit == 1 or text in spellings.TICKS | spellings.CROSSES or simplified(text) in spellings.FIXED:
        return FIXED
    if digit == 0 or simplified(text) in spellings.FREE:
        return FREE
    if text in ("-", "☐"):
        return UNSAID
    raise Unreadable(f"is {quoted(cell)}, which says neither fixed nor free", "Choose Fixed or Free.")


def read_support_type(cell: object, vertical: str, spells_axes: bool) -> str:
    """The axes that it holds."""
    word = simplified(text_of(cell))
    bare = re.sub("^(apoyo|apoio|appui)|support$", "", word)
    for kind, words in spellings.SUPPORT_TYPES.items():
        if word in words or bare in words:
            return {"Pin": "xyz", "Roller": vertical, "Free": ""}[kind]
    if cell == "-" or (spells_axes and re.fullmatch("[xyz]{1,3}", word)):
        return word
    raise Unreadable(f"cannot be {quoted(cell)}", "Choose Pin or Roller, or use Fix X, Fix Y and Fix Z.")


def read_direction(cell: object) -> str:
    """Axes, such as "y" or "xy", after a minus if the sense is negative. "v" is the vertical; "m" a moment."""
    text = plain(text_of(cell))
    word, sign = simplified(text), "-" if "-" in (text[:1], text[-1:]) else ""
    if axes := re.fullmatch(r"[fudtp]?([xyz]{1,3})(dir|axis|direction)?", word):
        return sign + axes[1]
    if re.fullmatch("m[xyz]?|moment", word):
        return "m"
    for direction, words in spellings.DIRECTIONS.items():
        if word in words and (text.isalnum() or not (word.isdigit() or "-" in direction)):
            return sign + direction
    raise Unreadable(f"is {quoted(cell)}, which is not an axis", "Type X, Y or Z. For an angle, head the column Angle.")


def settle_displacement_columns(table: Table, findings: Findings) -> Table:
    """Ux, Uy, Uz and Value hold displacements in most files, and flags in some: renames them for what they are."""
    names = [name for name in _AS_FLAG if name in table]
    if not names:
        return table
    cells = np.concatenate([table.cells(name) for name in names])
    digits = [digit_of(cell) for cell in cells if cell != ""]
    place, has_unit = table.fields[names[0]].header, any(table.fields[name].aside for name in names)
    are_flags = 1 in digits and None not in digits and not has_unit
    if are_flags and (digits.count(1) < 2 or (0 in digits and "" in cells)):
        findings.error(
            place,
            f"In {table.fields[names[0]].title} and its like, 1 could mean fixed or a displacement of 1.",
            "For supports, head the columns Fix X and Fix Y and write Fixed or Free. "
            "For a displacement, use Dx and Dy.",
        )
    elif are_flags:
        findings.warn(
            place,
            f"In {table.fields[names[0]].title} and its like, 1 was read as fixed and not as a displacement.",
            "Head the columns Fix X and Fix Y, and write Fixed or Free.",
        )
    elif "Value" not in names:
        findings.note(place, "In Ux and its like, a number was read as a held displacement, and a blank as free.")

    fields = {name: field for name, field in table.fields.items() if name not in names}
    for name in names:
        field, column = table.fields[name], (_AS_FLAG if are_flags else _AS_DISPLACEMENT)[name]
        # Beside flags headed Ux, those headed Rx are for rotations, which a pin does not have.
        if column.name in fields and simplified(fields[column.name].title) != f"r{column.axis}":
            findings.error(field.header, f"Two columns mean {column.name}.", "Rename or delete one of them.")
        typed = field.cells if are_flags else np.array(list(map(_as_displacement, field.cells)), dtype=object)
        fields[column.name] = replace(field, column=column, cells=typed)
        if column is schema.VALUE and "Fix" not in fields:
            # A listed Direction is held even if its Value is blank, so Free has to be kept.
            fields["Fix"] = replace(field, column=schema.FLAG, cells=np.where(typed == "", field.cells, ""))
    return replace(table, fields=fields)


def _as_displacement(cell: object) -> object:
    if not isinstance(cell, str) or digit_of(cell) is not None:
        return cell
    try:
        return 0.0 if read_flag(cell) == FIXED else ""
    except Unreadable:
        return "" if cell.lower() == "nan" else cell


def refuse_mixed_signals(table: Table, findings: Findings) -> None:
    fields = [table.fields[name] for name in FIX_COLUMNS if name in table]
    marks = {plain(text_of(cell)).rstrip("\ufe0f") for field in fields for cell in set(field.cells)}
    if marks & spellings.TICKS and marks & spellings.CROSSES:
        findings.error(Place(table.sheet), "Beside ticks, a cross could mean fixed or free.", "Write Fixed or Free.")
    moves = [
        cell
        for name in ("Dx", "Dy", "Dz")
        if name in table and not table.fields[name].aside
        for cell in table.cells(name)
    ]
    digits = [digit_of(cell) for cell in moves if cell != ""]
    if not fields and "Type" not in table and None not in digits and digits.count(1) > 1:
        findings.error(
            Place(table.sheet),
            "In Dx and its like, 1 could mean fixed or a displacement of 1.",
            "For supports, head the columns Fix X and Fix Y. For displacements, add those columns beside them.",
        )
