"""The supports. Rows for one node merge, and rows that contradict each other are refused."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from sheettruss import spellings
from sheettruss.model import AXES, Floats, Supports
from sheettruss.problems import Findings, Place, quoted
from sheettruss.reading import flags
from sheettruss.reading.actions import Action, action
from sheettruss.reading.flags import FIXED, FREE, UNSAID
from sheettruss.reading.labels import UNKNOWN, Register, read_each, read_labels, require_filled
from sheettruss.reading.numbers import Unreadable, text_of
from sheettruss.reading.table import Table
from sheettruss.spellings import simplified


@dataclass(frozen=True, eq=False)
class ReadSupports:
    """In all three axes."""

    supports: Supports
    settlements: list[Action]
    turned: dict[int, Place]  # the cell of each node's Angle
    by_digit: Floats  # (nodes, 3): 1 or 0 where the flag was typed as that digit, else NaN


def read_supports(tables: list[Table], nodes: Register, vertical: str, findings: Findings) -> ReadSupports:
    merged = _Merged(nodes, findings)
    settlements = [entry for table in tables for entry in _read_table(table, merged, vertical, findings)]
    held, springs, angle = (
        np.zeros((len(nodes.ids), 3), dtype=bool),
        np.zeros((len(nodes.ids), 3)),
        np.zeros(len(nodes.ids)),
    )
    turned = {}
    for (node, topic, axis, _), (value, place) in merged.said.items():
        if topic == "hold" and value == "fixed":
            held[node, axis] = True
        elif topic == "spring":
            springs[node, axis] = value
            if merged.said.get((node, "hold", axis, None), ("",))[0] == "fixed":
                findings.error(
                    place,
                    f"Node {nodes.ids[node]} is on a spring along {AXES[axis].upper()}, but is also fixed that way.",
                    "Make that direction Free, or clear the spring.",
                )
        elif topic == "angle" and value:
            angle[node], turned[node] = value, place
    return ReadSupports(Supports(held, springs, angle), settlements, turned, merged.by_digit)


@dataclass
class _Merged:
    """All that has been said of each node, by (node, topic, axis, case)."""

    nodes: Register
    findings: Findings
    said: dict[tuple[int, str, int, object], tuple[Any, Place]] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.by_digit = np.full((len(self.nodes.ids), 3), np.nan)

    def say(self, node: int, topic: str, axis: int, value: object, place: Place, case: object = None) -> bool:
        """Returns whether this is news."""
        key = (node, topic, axis, case)
        if key not in self.said:
            self.said[key] = value, place
            return True
        before, where = self.said[key]
        along = f"along {AXES[axis].upper()}"
        if before != value:
            what = {
                "hold": f"is {value} {along} here, but {before} in",
                "angle": "has its axes turned by another Angle here than in",
            }.get(topic, f"has another {topic} {along} here than in")
            self.findings.error(
                place,
                f"These contradict each other: node {self.nodes.ids[node]} {what} {where}.",
                "Say it once, on one row; a blank cell contradicts nothing.",
            )
        elif topic in ("spring", "displacement") and value:
            self.findings.warn(
                place,
                f"This repeats the {topic} {along} in {where}, and was counted once.",
                "If the two should add up, type their sum on one row.",
            )
        return False


def _read_table(table: Table, merged: _Merged, vertical: str, findings: Findings) -> list[Action]:
    flags.refuse_mixed_signals(table, findings)
    require_filled(table, "Node", findings)
    nodes = merged.nodes.find(table, "Node", findings, lambda _: "This support is at")
    cases = [simplified(str(case)) for case in read_labels(table, "Case", Findings())]
    angles, by_type = table.amounts("Angle") % 360, _axes_by_type(table, vertical, findings)
    directions = [
        text.replace("v", vertical) for text in read_each(table, "Direction", flags.read_direction, "", findings)
    ]
    by_direction = np.array(read_each(table, "Fix", flags.read_flag, UNSAID, findings), dtype=int)
    require_filled(table, "Direction", findings, table.filled("Value") | table.filled("Fix"))

    settlements = []
    for axis, letter in enumerate(AXES):
        fix, spring, move = f"Fix {letter.upper()}", f"K{letter}", f"D{letter}"
        states = np.array(read_each(table, fix, flags.read_flag, UNSAID, findings), dtype=int)
        named = np.array([letter in direction for direction in directions], dtype=bool)
        moves = {move: table.values(move).copy(), "Value": np.where(named, table.values("Value"), np.nan)}
        # A zero beside Free or a spring only fills the column.
        moves[move][(moves[move] == 0) & ((states == FREE) | (table.values(spring) > 0))] = np.nan
        statements = {
            fix: states,
            "Type": np.array([FIXED if letter in axes else UNSAID for axes in by_type], dtype=int),
            "Direction": np.where(named, np.where(by_direction == FREE, FREE, FIXED), UNSAID),
            move: np.where(np.isnan(moves[move]), UNSAID, FIXED),
        }
        speaks = np.zeros(len(table), dtype=bool)
        for name, said in statements.items():
            for row in np.flatnonzero((said != UNSAID) & (nodes != UNKNOWN)):
                merged.say(
                    nodes[row],
                    "hold",
                    axis,
                    "fixed" if said[row] == FIXED else "free",
                    table.place(name, row),
                )
                speaks[row] |= said[row] == FIXED
                if name == fix and (digit := flags.digit_of(table.cells(fix)[row])) is not None:
                    merged.by_digit[nodes[row], axis] = digit
        for row in np.flatnonzero((table.amounts(spring) != 0) & (nodes != UNKNOWN)):
            speaks[row] = True
            if table.values(spring)[row] < 0:
                findings.error(
                    table.place(spring, row), f"{spring} is negative.", "Type a stiffness greater than zero."
                )
            merged.say(nodes[row], "spring", axis, table.values(spring)[row], table.place(spring, row))
        for row in np.flatnonzero(speaks & (letter != "z")):
            merged.say(nodes[row], "angle", 0, angles[row], table.place("Angle", row))
        for name, amounts in moves.items():
            for row in np.flatnonzero(~np.isnan(amounts) & (nodes != UNKNOWN)):
                amounts[row] *= -1 if name == "Value" and "-" in directions[row] else 1
                if not merged.say(nodes[row], "displacement", axis, amounts[row], table.place(name, row), cases[row]):
                    amounts[row] = 0
            settlements += action(table, name, "settlements", letter, nodes, amounts)
    for row in np.flatnonzero((angles != 0) & (nodes != UNKNOWN)):
        merged.say(nodes[row], "angle", 0, angles[row], table.place("Angle", row))
    return settlements


def _axes_by_type(table: Table, vertical: str, findings: Findings) -> list[str]:
    # Beside XY, an X is an axis; on its own it could be a tick.
    spells_axes = any(simplified(text_of(cell)) in ("xy", "xz", "yz", "xyz") for cell in set(table.cells("Type")))

    def axes(cell: object) -> str:
        word = simplified(text_of(cell))
        for kind, words in spellings.SUPPORT_TYPES.items():
            if word in words or word.removesuffix("support") in words:
                return {"Pin": AXES, "Roller": vertical, "Free": ""}[kind]
        if cell == "-" or (word and set(word) <= set(AXES) and spells_axes):
            return word
        raise Unreadable(f"cannot be {quoted(cell)}", "Choose Pin or Roller, or use Fix X, Fix Y and Fix Z.")

    return read_each(table, "Type", axes, "", findings)
