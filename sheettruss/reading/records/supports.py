"""The supports. Rows for one node merge, and rows that contradict each other are refused."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd

from sheettruss.model.problems import Findings, Place, Severity, quoted
from sheettruss.model.provenance import OtherConvention
from sheettruss.model.truss import AXES, FREEDOMS, Flags, Floats, Ints, Supports
from sheettruss.reading.records.actions import Action, action
from sheettruss.reading.records.cases import case_key
from sheettruss.reading.records.nodes import Orientation
from sheettruss.reading.records.register import UNKNOWN, Register, require_filled
from sheettruss.reading.table import Table
from sheettruss.reading.tables.words import FIXED, FREE, UNSAID, digit_of


class _Statement(NamedTuple):
    """What some cells of a column say of their nodes along an axis."""

    table: Table
    column: str
    topic: str  # "hold", "spring", "displacement" or "angle"
    axis: int
    rows: Ints
    nodes: Ints
    values: Floats
    listed: Ints  # the node of every row of the table


@dataclass(frozen=True, eq=False)
class ReadSupports:
    """In all six freedoms."""

    supports: Supports
    settlements: list[Action]
    statements: list[_Statement]

    @property
    def turned(self) -> dict[int, Place]:
        """The cell of each node's Angle."""
        angles = [said for said in self.statements if said.topic == "angle"]
        return {
            n: s.table.place("Angle", r)
            for s in angles
            for r, n, v in zip(s.rows, s.nodes.tolist(), s.values, strict=True)
            if v
        }

    def places(self, kept: Flags) -> dict[int, list[Place]]:
        """The rows of each node, by its position among those that are kept."""
        found: dict[int, dict[tuple[Table, int], None]] = {}
        numbers = np.cumsum(kept) - 1
        for said in self.statements:
            telling = kept[said.nodes] & ((said.topic != "hold") | (said.values == FIXED))
            for row, node in zip(said.rows[telling].tolist(), numbers[said.nodes[telling]].tolist(), strict=True):
                found.setdefault(node, {})[said.table, row] = None
        return {node: [table.place("Node", row) for table, row in rows] for node, rows in found.items()}

    def set_aside_beyond(self, kept: Flags, axes: list[str], findings: Findings) -> None:
        turning = [said for said in self.statements if said.axis > 2 and (said.values > 0).any()]
        is_frame = any(len(axis) == 2 for axis in axes)
        if turning and not is_frame:
            findings.note(
                turning[0].table.place(turning[0].column, turning[0].rows[0]),
                "Every member is Pinned, so holding a rotation has no effect. "
                "For a frame, set Joints to Rigid on Settings.",
            )
        for said in [said for said in turning if len(axes) == 6 and said.column == "Fix Rz"]:
            if "z" not in (title := said.table.headings[said.column].title).lower():
                problem = f"{quoted(title)} was taken to hold the rotation about Z alone, but the frame is in space."
                findings.warn(said.table.heading_place(said.column), problem, "Use Fix Rx, Fix Ry and Fix Rz.")
        lacks_turns = is_frame and not any(
            FREEDOMS[said.axis] in axes[2:] and said.axis > 2 for said in self.statements
        )
        for said in self.statements:
            is_moot = ~kept[said.nodes] | (
                said.topic != "angle" and FREEDOMS[said.axis] not in axes and said.column != "Type"
            )
            rows = np.zeros(len(said.table), dtype=bool)
            rows[said.rows[is_moot]] = True
            is_doubtful = lacks_turns and (
                said.column in said.table.moved or "r" in said.table.headings[said.column].title.lower()
            )
            severity: Severity = "Warning" if is_doubtful and (said.values[is_moot] > 0).any() else "Note"
            fix = f"To hold the frame's rotation, use Fix R{axes[-1][-1]}." * (severity == "Warning")
            said.table.set_aside(rows, [said.column], "the model has no such node or freedom", severity, fix)

    def other_convention(self, kept: Flags, axes: list[str], findings: Findings) -> OtherConvention | None:
        """Many files have 0 for fixed, and a few have a blank. Only the analysis can tell which is meant."""
        flags = [
            said
            for said in self.statements
            if said.column.startswith("Fix") and said.column not in said.table.moved and FREEDOMS[said.axis] in axes
        ]
        typed = {cell for said in flags for cell in set(said.table.typed(said.column)[said.rows])}
        digits = set(map(digit_of, typed))
        if digits - {None}:
            findings.note(Place(flags[0].table.sheet), "In the supports, 1 was read as fixed and 0 as free.")
        is_marked = len(typed) == 1 and all(len(str(cell)) == 1 or digit_of(cell) == 1 for cell in typed)
        if 0 not in digits and not is_marked:
            return None
        held = self.supports.held.copy()
        for said in flags:
            if 0 in digits:
                is_digit = np.array(
                    [digit_of(cell) is not None for cell in said.table.typed(said.column)[said.rows]], dtype=bool
                )
                held[said.nodes[is_digit], said.axis] = said.values[is_digit] == FREE
            else:
                held[said.listed, said.axis] = ~said.table.filled(said.column)
        own = np.ix_(kept, np.isin(FREEDOMS, axes))
        return OtherConvention(Place(flags[0].table.sheet), "0" if 0 in digits else "a blank", held[own])


def read_supports(tables: list[Table], nodes: Register, drawn: Orientation, findings: Findings) -> ReadSupports:
    statements = [said for table in tables for said in _statements(table, nodes, drawn, findings)]
    count = len(nodes.ids)
    arrays = {topic: np.zeros((count, 6)) for topic in ("hold", "spring", "angle")}
    settlements = []
    for said, is_news in zip(statements, _first_mentions(statements, nodes, findings), strict=True):
        if said.topic == "displacement":
            amounts, targets = np.zeros(len(said.table)), np.full(len(said.table), UNKNOWN)
            amounts[said.rows], targets[said.rows] = said.values * is_news, said.nodes
            settlements += action(said.table, said.column, "settlements", AXES[said.axis], targets, amounts)
        else:
            arrays[said.topic][said.nodes[is_news], said.axis] = said.values[is_news]
    held = arrays["hold"] == FIXED
    for said in [said for said in statements if said.topic == "spring"]:
        for row, node in zip(
            said.rows[held[said.nodes, said.axis]], said.nodes[held[said.nodes, said.axis]], strict=True
        ):
            findings.error(
                said.table.place(said.column, row),
                f"Node {nodes.ids[node]} is on a spring {_way(said.axis)}, but is also fixed that way.",
                "Make that direction Free, or clear the spring.",
            )
    return ReadSupports(Supports(held, arrays["spring"], arrays["angle"][:, 0]), settlements, statements)


def _statements(table: Table, register: Register, drawn: Orientation, findings: Findings) -> Iterator[_Statement]:
    require_filled(table, "Node", findings)
    nodes = register.find(table, "Node", findings, lambda _: "This support is at")
    types = np.strings.replace(np.append(table.get("Type", ""), "").astype("U6"), "v", drawn.vertical)[:-1]
    says_how = table.filled("Fix X", "Fix Y", "Fix Z", "Fix V", "Type")
    acts, in_plane = np.zeros((2, len(table)), dtype=bool)

    def say(column: str, topic: str, axis: str, which: Flags, values: Floats | float) -> Iterator[_Statement]:
        if column in table and (len(rows := (which & (nodes != UNKNOWN)).nonzero()[0]) or column.startswith("Fix")):
            yield _Statement(
                table,
                column,
                topic,
                FREEDOMS.index(axis),
                rows,
                nodes[rows],
                np.broadcast_to(values, len(table))[rows],
                nodes,
            )

    for letter, axis in drawn.axes_by_letter:
        fix, spring, move = f"Fix {letter.upper()}", f"K{letter}", f"D{letter}"
        states, springs, moves = table.get(fix, UNSAID), table.amounts(spring), table.get(move)
        # A zero beside Free or a spring only fills the column.
        is_moved = ~np.isnan(moves) & ~((moves == 0) & ((states == FREE) | (springs > 0)))
        by_type = np.strings.find(types, letter) >= 0
        is_held = (states == FIXED) | by_type
        problem = f"This 0 holds the node along {axis.upper()}, although nothing else on the row does."
        table.report(
            findings,
            is_moved & (moves == 0) & ~is_held & says_how,
            move,
            problem,
            "If it is free that way, clear the 0.",
            "Warning",
        )
        table.report(findings, springs < 0, spring, f"{spring} is negative.", "Type a stiffness greater than zero.")
        yield from say(fix, "hold", axis, states != UNSAID, states)
        yield from say("Type", "hold", axis, by_type, FIXED)
        yield from say(move, "hold", axis, is_moved, FIXED)
        yield from say(move, "displacement", axis, is_moved, moves)
        yield from say(spring, "spring", axis, springs > 0, springs)
        acts |= is_held | is_moved | (springs > 0)
        in_plane |= (is_held | is_moved | (springs > 0)) & (axis in drawn.plane)
    angles = table.amounts("Angle") % 360
    yield from say("Angle" if "Angle" in table else "Node", "angle", "x", in_plane | (angles != 0), angles)
    table.report(
        findings,
        (types == "y") & (table.get("Fix X", UNSAID) == FIXED) & ~table.filled("Fix Y"),
        "Type",
        "A Roller is held vertically only, but this one is also fixed along X.",
        "Clear Type, and fill in Fix X and Fix Y.",
    )
    for axis in AXES:
        states, springs = table.get(f"Fix R{axis}", UNSAID), table.amounts(f"Kr{axis}")
        table.report(
            findings, springs < 0, f"Kr{axis}", f"Kr{axis} is negative.", "Type a stiffness greater than zero."
        )
        yield from say(f"Fix R{axis}", "hold", f"r{axis}", states != UNSAID, states)
        yield from say(
            "Type", "hold", f"r{axis}", (np.strings.find(types, axis.upper()) >= 0) & (states != FREE), FIXED
        )
        yield from say(f"Kr{axis}", "spring", f"r{axis}", springs > 0, springs)
        acts |= (states == FIXED) | (springs > 0)
    if not table.is_guest:
        table.set_aside(~acts & (angles == 0), None, "rows that hold nothing", None)


def _first_mentions(statements: list[_Statement], nodes: Register, findings: Findings) -> list[Flags]:
    """For each statement, which of its rows are news. The others must agree with what was said first."""
    sizes = [len(said.rows) for said in statements]
    if not sum(sizes):
        return [np.zeros(0, dtype=bool)] * len(statements)
    topics: dict[tuple[str, int, str], int] = {}
    subjects = [
        [
            topics.setdefault((said.topic, said.axis, case_key(case)), len(topics))
            for case in said.table.get("Case", "")[said.rows]
        ]
        if said.topic == "displacement"
        else np.full(len(said.rows), topics.setdefault((said.topic, said.axis, ""), len(topics)))
        for said in statements
    ]
    keys = np.concatenate(subjects).astype(np.intp) * len(nodes.ids) + np.concatenate(
        [said.nodes for said in statements]
    )
    is_repeat = pd.Index(keys).duplicated()
    if is_repeat.any():
        values = np.concatenate([said.values for said in statements])
        firsts = pd.Series(np.arange(len(keys))).groupby(keys).transform("first").to_numpy()
        owners, starts = np.repeat(np.arange(len(sizes)), sizes), np.cumsum([0, *sizes])
        is_amount = np.repeat([said.topic in ("spring", "displacement") for said in statements], sizes) & (values != 0)
        for entry in np.flatnonzero(is_repeat & ((values != values[firsts]) | is_amount))[:1000]:
            now, before = ((statements[owners[e]], e - starts[owners[e]]) for e in (entry, firsts[entry]))
            _report_repeat(*now, *before, nodes, findings)
    return np.split(~is_repeat, np.cumsum(sizes)[:-1])


def _report_repeat(
    said: _Statement, entry: int, first: _Statement, earlier: int, nodes: Register, findings: Findings
) -> None:
    place, where = said.table.place(said.column, said.rows[entry]), first.table.place(first.column, first.rows[earlier])
    along, states = (
        _way(said.axis),
        ["fixed", "free"][:: int(said.values[entry]) or 1] if said.topic == "hold" else ["", ""],
    )
    if said.values[entry] == first.values[earlier]:
        problem = f"This repeats the {said.topic} {along} in {where}, and was counted once."
        findings.warn(place, problem, "If the two should add up, type their sum on one row.")
        return
    what = {
        "hold": f"is {states[0]} {along} here, but {states[1]} in",
        "angle": "has its axes turned by another Angle here than in",
    }.get(said.topic, f"has another {said.topic} {along} here than in")
    findings.error(
        place,
        f"These contradict each other: node {nodes.ids[said.nodes[entry]]} {what} {where}.",
        "Say it once, on one row; a blank cell contradicts nothing.",
    )


def _way(freedom: int) -> str:
    return f"{'along' if freedom < 3 else 'about'} {AXES[freedom % 3].upper()}"
