"""The supports. Rows for one node merge, and rows that contradict each other are refused."""

from dataclasses import dataclass, field
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sheettruss.model.problems import Findings, Place, quoted
from sheettruss.model.truss import AXES, Flags, Floats, Ints, Supports
from sheettruss.reading.records.actions import Action, action
from sheettruss.reading.records.labels import UNKNOWN, Register, case_key, read_each, read_labels, require_filled
from sheettruss.reading.tables import flags
from sheettruss.reading.tables.flags import FIXED, FREE, UNSAID
from sheettruss.reading.tables.numbers import text_of
from sheettruss.reading.tables.table import Table
from sheettruss.schema import spellings
from sheettruss.schema.spellings import simplified


@dataclass(frozen=True, eq=False)
class ReadSupports:
    """In all three axes."""

    supports: Supports
    settlements: list[Action]
    turned: dict[int, Place]  # the cell of each node's Angle
    by_digit: Floats  # (nodes, 3): 1 or 0 where the flag was typed as that digit, else NaN


def read_supports(tables: list[Table], nodes: Register, vertical: str, findings: Findings) -> ReadSupports:
    merged = _Merged(nodes, findings)
    settlements = [entry for table in tables for entry in _Rows(table, merged, vertical, findings).settlements()]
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


class _Rows:
    """The rows of one table, said to `merged` one axis at a time."""

    def __init__(self, table: Table, merged: _Merged, vertical: str, findings: Findings) -> None:
        flags.refuse_mixed_signals(table, findings)
        require_filled(table, "Node", findings)
        require_filled(table, "Direction", findings, table.filled("Value") | table.filled("Fix"))
        self._table, self._merged, self._findings = table, merged, findings
        self._nodes = merged.nodes.find(table, "Node", findings, lambda _: "This support is at")
        self._cases = list(map(case_key, read_labels(table, "Case", Findings())))
        self._angles = table.amounts("Angle") % 360
        directions = read_each(table, "Direction", flags.read_direction, "", findings)
        self._directions = np.array([text.replace("v", vertical) for text in directions], dtype=str)
        self._direction_flags = self._flags("Fix")
        self._types = self._axes_by_type(vertical)

    def settlements(self) -> list[Action]:
        found = []
        for axis, letter in enumerate(AXES):
            named = np.strings.find(self._directions, letter) >= 0
            is_held, moves = self._say_holds(axis, named)
            is_sprung = self._say_springs(axis)
            # Z is the one axis that an Angle leaves alone.
            for row in self._rows(((is_held | is_sprung) & (letter != "z")) | (self._angles != 0)):
                self._say(row, "angle", 0, self._angles[row], "Angle")
            signs = np.where(np.strings.startswith(self._directions, "-"), -1, 1)
            found += self._displacements(axis, f"D{letter}", moves)
            found += self._displacements(axis, "Value", np.where(named, signs * self._table.values("Value"), np.nan))
        return found

    def _say_holds(self, axis: int, named: Flags) -> tuple[Flags, Floats]:
        """Which rows hold this axis, and their displacements along it."""
        table, letter = self._table, AXES[axis]
        fix, move = f"Fix {letter.upper()}", f"D{letter}"
        states, moves = self._flags(fix), table.values(move).copy()
        # A zero beside Free or a spring only fills the column.
        moves[(moves == 0) & ((states == FREE) | (table.values(f"K{letter}") > 0))] = np.nan
        statements = {
            fix: states,
            "Type": np.where(np.strings.find(self._types, letter) >= 0, FIXED, UNSAID),
            "Direction": np.where(named, np.where(self._direction_flags == FREE, FREE, FIXED), UNSAID),
        }
        is_held = np.sum([said == FIXED for said in statements.values()], axis=0) > 0
        says_how = np.sum([table.filled(name) for name in (*flags.FIX_COLUMNS, "Type")], axis=0) > 0
        problem = f"This 0 holds the node along {letter.upper()}, although nothing else on the row does."
        table.report(
            self._findings,
            (moves == 0) & ~is_held & says_how,
            move,
            problem,
            "If it is free that way, clear the 0.",
            "Warning",
        )
        if letter == "x":
            table.report(
                self._findings,
                (self._types == "y") & (states == FIXED) & ~table.filled("Fix Y"),
                "Type",
                "A Roller is held vertically only, but this one is also fixed along X.",
                "Clear Type, and fill in Fix X and Fix Y.",
            )
        for name, said in (statements | {move: np.where(np.isnan(moves), UNSAID, FIXED)}).items():
            for row in self._rows(said != UNSAID):
                self._say(row, "hold", axis, "fixed" if said[row] == FIXED else "free", name)
        digits = {cell: flags.digit_of(cell) for cell in set(table.cells(fix))}
        for row in self._rows(table.filled(fix)):
            self._merged.by_digit[self._nodes[row], axis] = digits.get(table.cells(fix)[row])
        return is_held | ~np.isnan(moves), moves

    def _say_springs(self, axis: int) -> Flags:
        name = f"K{AXES[axis]}"
        springs = self._table.amounts(name)
        self._table.report(
            self._findings, springs < 0, name, f"{name} is negative.", "Type a stiffness greater than zero."
        )
        for row in self._rows(springs > 0):
            self._say(row, "spring", axis, springs[row], name)
        return springs > 0

    def _displacements(self, axis: int, name: str, amounts: Floats) -> list[Action]:
        for row in self._rows(~np.isnan(amounts)):
            if not self._say(row, "displacement", axis, amounts[row], name, self._cases[row]):
                amounts[row] = 0
        return action(self._table, name, "settlements", AXES[axis], self._nodes, amounts)

    def _axes_by_type(self, vertical: str) -> NDArray[np.str_]:
        table = self._table
        # Beside XY, an X is an axis; on its own it could be a tick.
        spells_axes = any(simplified(text_of(cell)) in ("xy", "xz", "yz", "xyz") for cell in set(table.cells("Type")))
        read = partial(flags.read_support_type, vertical=vertical, spells_axes=spells_axes)
        types = np.array(read_each(table, "Type", read, "", self._findings), dtype="U3")
        for row in np.flatnonzero(table.filled("Type") & (self._directions != "")).tolist():
            word = simplified(text_of(table.cells("Type")[row]))
            if word in (spellings.FIXED | spellings.FREE) - {"pin", "pinned"}:
                types[row], self._direction_flags[row] = "", FIXED if word in spellings.FIXED else FREE
            elif self._directions[row] not in types[row]:
                self._findings.error(
                    table.place("Type", row),
                    f"It is not clear what {quoted(table.cells('Type')[row])} means along this Direction.",
                    "Write Fixed or Free. For a spring, use Kx, Ky or Kz.",
                )
        return types

    def _flags(self, name: str) -> Ints:
        return np.array(read_each(self._table, name, flags.read_flag, UNSAID, self._findings), dtype=np.intp)

    def _rows(self, which: Flags) -> list[int]:
        rows: list[int] = np.flatnonzero(which & (self._nodes != UNKNOWN)).tolist()
        return rows

    def _say(self, row: int, topic: str, axis: int, value: object, column: str, case: str | None = None) -> bool:
        return self._merged.say(int(self._nodes[row]), topic, axis, value, self._table.place(column, row), case)
