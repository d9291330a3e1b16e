"""Loads on nodes and on members."""

from functools import partial

import numpy as np

from sheettruss import schema
from sheettruss.model.angles import cos_and_sin
from sheettruss.model.problems import Findings
from sheettruss.model.truss import AXES, Floats, Ints, Members
from sheettruss.model.units import Kind
from sheettruss.reading.records.actions import Action, action
from sheettruss.reading.records.nodes import Orientation
from sheettruss.reading.records.register import Register, require_filled
from sheettruss.reading.records.span_loads import is_plain, read_span_loads
from sheettruss.reading.table import Table


def read_nodal_loads(table: Table, nodes: Register, drawn: Orientation, findings: Findings) -> list[Action]:
    targets = _targets(table, nodes, findings)
    actions = [
        entry
        for letter, axis in drawn.axes_by_letter
        if f"F{letter}" in table
        for entry in action(table, f"F{letter}", "forces", axis, targets, table.amounts(f"F{letter}"))
    ]
    normal = {"xy": "z", "xz": "y"}[drawn.plane]
    for name, heading in table.headings.items():
        if heading.column.holds is Kind.MOMENT:
            axis = heading.column.axis or normal
            actions += action(table, name, "forces", f"r{axis}", targets, table.amounts(name))
    if "Magnitude" not in table and "Angle" not in table:
        return actions
    magnitude, angle, refuse = table.amounts("Magnitude"), table.amounts("Angle"), partial(table.report, findings)
    sized, has_components = magnitude != 0, np.any([table.amounts(f"F{axis}") for axis in drawn.plane], axis=0)
    refuse(
        sized & ~table.filled("Angle"),
        "Magnitude",
        "This force has no direction.",
        "Fill in Angle, or give the force as Fx and Fy.",
    )
    refuse(
        sized & has_components & table.filled("Angle"),
        "Magnitude",
        "This row gives a force both by components and by Magnitude: they could be one force or two.",
        "Keep one; or, for two forces, use two rows.",
    )
    refuse(
        ~table.filled("Magnitude") & (angle != 0),
        "Angle",
        "Angle is the direction of Magnitude, which is blank; it does not turn Fx and Fy.",
        "Fill in Magnitude, or clear Angle.",
    )
    table.set_aside(~sized & (angle != 0), ["Angle"], "the direction of a Magnitude of 0")
    for axis, share in zip(drawn.plane, cos_and_sin(angle), strict=True):
        actions += action(table, "Magnitude", "forces", axis, targets, magnitude * share * table.filled("Angle"))
    return actions


def read_member_loads(
    table: Table, register: Register, members: Members, lengths: Floats, findings: Findings
) -> list[Action]:
    targets = _targets(table, register, findings)
    arrays = {"Temperature": ("temperature", ""), "Misfit": ("misfit", ""), "Axial": ("traction", "")}
    arrays |= {f"W{axis}": ("line_loads", axis) for axis in AXES}
    actions = [
        entry
        for name, (array, axis) in arrays.items()
        if name in table
        for entry in action(
            table, name, array, axis, targets, table.amounts(name) * (is_plain(table, axis) if axis else 1)
        )
    ]
    for entry in actions:
        if entry.array == "temperature":
            _require_alpha(entry, members, findings)
    for name in [name for name, heading in table.headings.items() if heading.column is schema.MOMENT]:
        problem, fix = "A moment cannot act within a member.", "Put a node there, and the moment on Loads."
        table.report(findings, table.amounts(name) != 0, name, problem, fix)
    return actions + read_span_loads(table, targets, lengths, findings)


def _targets(table: Table, register: Register, findings: Findings) -> Ints:
    """The node or member of each row."""
    says_something = np.zeros(len(table), dtype=bool)
    for name, heading in table.headings.items():
        if (
            isinstance(heading.column.holds, Kind)
            and heading.column.holds is not Kind.ANGLE
            and heading.column.family != "along"
        ):
            says_something |= table.filled(name) & (table.get(name) != 0)
    require_filled(table, table.kind.key, findings, says_something)
    if not table.is_guest:
        table.set_aside(~says_something, None, "rows with no load")
    return register.find(table, table.kind.key, findings, lambda _: "This load is on")


def _require_alpha(heating: Action, members: Members, findings: Findings) -> None:
    findings.each(
        np.flatnonzero(np.isnan(members.expansion[heating.targets])).tolist(),
        lambda entry: (
            heating.place(entry),
            f"Member {members.ids[heating.targets[entry]]} has a Temperature but no Alpha.",
            "Give it an Alpha on Members, or through its Material.",
        ),
    )
