"""Columns of supports whose heading does not say what they are: flags or displacements, translations or rotations."""

from dataclasses import replace

import numpy as np

from sheettruss import schema
from sheettruss.model.problems import Findings, Place, quoted
from sheettruss.model.units import plain
from sheettruss.reading.table import Table
from sheettruss.reading.tables.numbers import looks_numeric, text_of
from sheettruss.reading.tables.words import FIXED, digit_of, flag_in
from sheettruss.schema import Column, spellings

FLAGS = ("Fix X", "Fix Y", "Fix Z")
_MOVES, _SETTLEMENTS, _RESTRAINTS, _TURNS = ([f"{name}{axis}" for axis in "xyz"] for name in ("U", "D", "R", "Fix R"))
_COLUMNS = {column.name: column for column in (*schema.SUPPORTS.columns, *schema.ALSO_READ["Supports"])}
_USE_FLAGS = "For supports, head the columns Fix X and Fix Y and write Fixed or Free."
INSTEAD_OF_A_TURN = (
    "Hold it with Fix Rz or the like. To turn the node, give it a stiff Krz, and an Mz of Krz × the angle."
)


def settle_restraints(table: Table, findings: Findings) -> Table:
    """With every column under the name of what it holds."""
    table = _refuse_prescribed_turns(_settle_rotation(table, findings), findings)
    table = _settle_settlements(table, findings)
    has_own = sum(name in table for name in (*FLAGS, *_MOVES)) > 1 or any(
        restraint in table and (flag in table or move in table)
        for restraint, flag, move in zip(_RESTRAINTS, FLAGS, _MOVES, strict=True)
    )
    if has_own and not _are_flags(table, _RESTRAINTS):
        every = np.ones(len(table), dtype=bool)
        table.set_aside(
            every, _RESTRAINTS, "beside the supports, these seem to be reactions", "Warning", "Head them Notes."
        )
        table = table.with_columns(dict.fromkeys(_RESTRAINTS))
    table = _renamed(table, dict(zip(_RESTRAINTS, _TURNS if has_own else FLAGS, strict=True)), findings)
    for names, flags, moves in ((_MOVES, FLAGS, _SETTLEMENTS), (["Value"], ["Fix"], ["Value"])):
        if any(name in table for name in names):
            table = _settle_moves(
                table, dict(zip(names, flags, strict=True)), dict(zip(names, moves, strict=True)), findings
            )
    marks = {
        plain(text_of(cell)).rstrip("\ufe0f")
        for name in (*FLAGS, "Fix")
        if name in table
        for cell in set(table.typed(name))
    }
    if marks & spellings.TICKS and marks & spellings.CROSSES:
        findings.error(Place(table.sheet), "Beside ticks, a cross could mean fixed or free.", "Write Fixed or Free.")
    return table


def _filled(table: Table, names: list[str]) -> list[object]:
    return [cell for name in names if name in table for cell in table.typed(name)[table.filled(name)]]


def _are_flags(table: Table, names: list[str]) -> bool:
    return all(flag_in(cell) is not None for cell in set(_filled(table, names)))


def _has_unit(table: Table, names: list[str]) -> bool:
    return any("=" not in table.headings[name].aside != "" for name in names if name in table)


def _renamed(table: Table, names: dict[str, str], findings: Findings) -> Table:
    for old, new in [(old, new) for old, new in names.items() if old in table and old != new]:
        if new in table:
            findings.error(table.heading_place(old), f"Two columns mean {new}.", "Rename or delete one of them.")
        column: Column = _COLUMNS[new]
        table = table.with_columns({old: None, new: (replace(table.headings[old], column=column), table.typed(old))})
    return table


def _settle_rotation(table: Table, findings: Findings) -> Table:
    if "Rotation" in table and (_has_unit(table, ["Rotation"]) or not _are_flags(table, ["Rotation"])):
        if any(digit_of(cell) != 0 for cell in _filled(table, ["Rotation"])):
            findings.error(
                table.heading_place("Rotation"),
                "Rotation could turn the support, or be imposed on the joint.",
                "For an inclined support, head the column Angle. To hold the rotation, head it Fix Rz.",
            )
        return table.with_columns({"Rotation": None})
    return _renamed(table, {"Rotation": "Fix Rz"}, findings)


def _refuse_prescribed_turns(table: Table, findings: Findings) -> Table:
    """Where nothing else speaks of Z, an Rz is neither a support along it nor a reaction."""
    is_a_turn = not any(name in table for name in ("Fix Z", "Uz", "Dz", "Rx", "Ry"))
    for name in [*_TURNS, *["Rz"] * is_a_turn]:
        if any(flag_in(cell) is None and looks_numeric(cell) for cell in _filled(table, [name])):
            problem = f"{quoted(table.headings[name].title)} seems to prescribe a rotation, which cannot be done."
            findings.error(table.heading_place(name), problem, INSTEAD_OF_A_TURN)
            table.ledger.explain(table.rows, [table.headings[name].position])
            table = table.with_columns({name: None})
    return table


def _settle_settlements(table: Table, findings: Findings) -> Table:
    """DX, DY and DZ hold flags in the files of frame programs."""
    cells = _filled(table, _SETTLEMENTS)
    if (
        _has_unit(table, _SETTLEMENTS)
        or not _are_flags(table, _SETTLEMENTS)
        or any(name in table for name in (*FLAGS, "Type"))
    ):
        return table
    digits = [digit_of(cell) for cell in cells]
    if None not in digits and 1 not in digits:
        return table
    first = next(name for name in _SETTLEMENTS if name in table)
    if None in digits or (digits.count(1) > 1 and any(name in table for name in (*_RESTRAINTS, *_TURNS))):
        findings.note(table.heading_place(first), "Dx and its like were read as flags: what is marked is fixed.")
        return _renamed(table, dict(zip(_SETTLEMENTS, FLAGS, strict=True)), findings)
    if digits.count(1) > 1:
        problem = "In Dx and its like, 1 could mean fixed or a displacement of 1."
        findings.error(
            table.heading_place(first), problem, f"{_USE_FLAGS} For displacements, add those columns beside them."
        )
        return _renamed(table, dict(zip(_SETTLEMENTS, FLAGS, strict=True)), findings)
    if not any(name in table for name in _RESTRAINTS):
        problem = "In Dx and its like, 1 was read as a displacement of 1, and 0 as held."
        findings.warn(table.heading_place(first), problem, _USE_FLAGS)
    return table


def _settle_moves(table: Table, as_flags: dict[str, str], as_moves: dict[str, str], findings: Findings) -> Table:
    """Ux, Uy, Uz and Value hold displacements in most files, and flags in some."""
    names = [name for name in as_flags if name in table]
    digits, place = [digit_of(cell) for cell in _filled(table, names)], table.heading_place(names[0])
    title = table.headings[names[0]].title
    if 1 in digits and None not in digits and not _has_unit(table, names):
        if digits.count(1) < 2 or (0 in digits and len(digits) < len(names) * len(table)):
            problem = f"In {title} and its like, 1 could mean fixed or a displacement of 1."
            findings.error(place, problem, f"{_USE_FLAGS} For a displacement, use Dx and Dy.")
        else:
            findings.warn(place, f"In {title} and its like, 1 was read as fixed and not as a displacement.", _USE_FLAGS)
        return _renamed(table, as_flags, findings)
    if "Value" not in names:
        findings.note(place, "In Ux and its like, a number was read as a held displacement, and a blank as free.")
    for name in names:
        heading, cells = table.headings[name], table.typed(name)
        moves = np.array(list(map(_as_displacement, cells)), dtype=object)
        table = table.with_columns({name: (heading, moves)})
        if name == "Value" and "Fix" not in table:
            # A listed Direction is held even if its Value is blank, so Free has to be kept.
            flags = np.where((moves == "") & (cells != ""), "Free", "").astype(object)
            table = table.with_columns({"Fix": (replace(heading, column=schema.FLAG), flags)})
    return _renamed(table, as_moves, findings)


def _as_displacement(cell: object) -> object:
    if not isinstance(cell, str) or digit_of(cell) is not None:
        return cell
    if (flag := flag_in(cell)) is None:
        return "" if cell.lower() == "nan" else cell
    return 0.0 if flag == FIXED else ""
