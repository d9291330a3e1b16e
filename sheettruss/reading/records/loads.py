"""Loads on nodes and on members."""

from functools import partial

import numpy as np

from sheettruss import schema
from sheettruss.model.problems import Findings, Place
from sheettruss.model.truss import AXES, Flags, Members
from sheettruss.reading.records.actions import Action, action
from sheettruss.reading.records.labels import Register, read_each, require_filled
from sheettruss.reading.tables.flags import read_direction
from sheettruss.reading.tables.table import Table
from sheettruss.stiffness.supports import cos_and_sin


def read_nodal_loads(table: Table, nodes: Register, vertical: str, findings: Findings) -> list[Action]:
    _refuse_moments(table, findings)
    require_filled(table, "Node", findings, _says_something(table))
    targets = nodes.find(table, "Node", findings, lambda _: "This load is on")
    components = {axis: table.amounts(f"F{axis}") for axis in AXES}
    magnitude, has_components = table.amounts("Magnitude"), np.any(list(components.values()), axis=0)
    directions = np.array(read_each(table, "Direction", read_direction, "", findings), dtype=str)
    directions = np.strings.replace(directions, "v", vertical) if len(table) else directions
    by_angle, by_direction = table.filled("Angle"), table.filled("Direction")

    refuse = partial(table.report, findings)
    sized = magnitude != 0
    refuse(
        sized & ~by_angle & ~by_direction,
        "Magnitude",
        "This force has no direction.",
        "Fill in Angle, or give the force as Fx and Fy.",
    )
    refuse(
        sized & by_angle & by_direction,
        "Angle",
        "This force has both an Angle and a Direction.",
        "Clear one of them.",
    )
    refuse(
        sized & ((components["x"] != 0) | (components["y"] != 0) | (has_components & by_direction)),
        "Magnitude",
        "This row gives a force both by components and by Magnitude: they could be one force or two.",
        "Keep one; or, for two forces, use two rows.",
    )
    refuse(
        ~table.filled("Magnitude") & (table.amounts("Angle") != 0),
        "Angle",
        "Angle is the direction of Magnitude, which is blank; it does not turn Fx and Fy.",
        "Fill in Magnitude, or clear Angle.",
    )
    refuse(
        has_components & by_direction & ~sized,
        "Direction",
        "Direction belongs to Magnitude, which is blank; it does not turn or reverse Fx and Fy.",
        "Give the force its sign, and clear Direction.",
    )
    table.report(
        findings,
        (magnitude < 0) & np.strings.startswith(directions, "-"),
        "Magnitude",
        "This force is negative, so it acts against its Direction.",
        "If it acts along it, drop the minus.",
        "Warning",
    )
    refuse(sized & (directions == "m"), "Magnitude", *_MOMENT)
    axis_of = np.strings.lstrip(directions, "-")
    refuse(
        sized & (np.strings.str_len(axis_of) > 1),
        "Direction",
        "A force has one direction.",
        "Use one row for each axis.",
    )

    turned = dict(zip("xy", cos_and_sin(table.amounts("Angle")), strict=True))
    sign = np.where(axis_of == directions, 1.0, -1.0)
    actions = []
    for axis in AXES:
        share = np.where(by_angle, turned.get(axis, 0.0), sign * (axis_of == axis))
        actions += action(table, f"F{axis}", "forces", axis, targets, components[axis])
        actions += action(table, "Magnitude", "forces", axis, targets, magnitude * share)
    return actions


def read_member_loads(table: Table, register: Register, members: Members, findings: Findings) -> list[Action]:
    _refuse_moments(table, findings)
    require_filled(table, "Member", findings, _says_something(table))
    targets = register.find(table, "Member", findings, lambda _: "This load is on")
    arrays = {"Temperature": ("temperature", ""), "Misfit": ("misfit", ""), "Axial": ("traction", "")}
    arrays |= {f"W{axis}": ("line_loads", axis) for axis in AXES}
    actions = [
        entry
        for name, (array, axis) in arrays.items()
        for entry in action(table, name, array, axis, targets, table.amounts(name))
    ]
    for entry in actions:
        if entry.array == "temperature":
            _require_alpha(entry, members, findings)
        if entry.array == "line_loads":
            findings.note(
                Place(table.sheet),
                "Line loads go half to each end; the bending that they cause is not included.",
            )
    return actions


def _require_alpha(heating: Action, members: Members, findings: Findings) -> None:
    findings.each(
        np.flatnonzero(np.isnan(members.expansion[heating.targets])).tolist(),
        lambda entry: (
            heating.place(entry),
            f"Member {members.ids[heating.targets[entry]]} has a Temperature but no Alpha.",
            "Give it an Alpha on Members, or through its Material.",
        ),
    )


_MOMENT = (
    "This is a moment, and the pins of a truss carry none.",
    "Replace it by a pair of forces on two nodes, or clear it.",
)


def _refuse_moments(table: Table, findings: Findings) -> None:
    for name, field in table.fields.items():
        if field.column is schema.MOMENT:
            table.report(findings, table.amounts(name) != 0, name, *_MOMENT)


def _says_something(table: Table) -> Flags:
    """Rows with any entry but zero."""
    rows = np.zeros(len(table), dtype=bool)
    for name in table.numbers:
        rows |= table.filled(name) & (table.values(name) != 0)
    return rows
