"""The nodes, and which of them and of the axes the model really has."""

from functools import partial
from typing import NamedTuple

import numpy as np

from sheettruss.model.problems import Findings, Place
from sheettruss.model.truss import AXES, LOCAL, Flags, Floats, Members, Supports
from sheettruss.reading.records.actions import Action
from sheettruss.reading.records.register import UNKNOWN, Register
from sheettruss.reading.records.span_loads import SpanAction
from sheettruss.reading.table import Table


class Orientation(NamedTuple):
    vertical: str
    plane: str  # an Angle runs from its first axis towards its second

    @property
    def axes_by_letter(self) -> list[tuple[str, str]]:
        """A column may be for "v", whichever axis is vertical, or "h", the first of the others."""
        return [*zip(AXES, AXES, strict=True), ("v", self.vertical), ("h", "y" if self.vertical == "x" else "x")]


def read_points(table: Table, nodes: Register, findings: Findings) -> tuple[Floats, str]:
    """(nodes, 3) coordinates, zero along an axis that has no column; and the axes that have one."""
    given = "".join(axis for axis in AXES if axis == "x" or table.filled(axis.upper()).any())
    for name in given.upper():
        problem = partial(_blank_coordinate, nodes, name)
        table.report(findings, ~table.filled(name), name, problem, "Type it, even if it is 0.")
    return np.column_stack([table.get(a.upper()) if a in given else np.zeros(len(table)) for a in AXES]), given


def _blank_coordinate(nodes: Register, axis: str, row: int) -> str:
    return f"Node {nodes.ids[row]} has a blank {axis} coordinate."


def joined_nodes(count: int, members: Members) -> Flags:
    return np.bincount(members.ends[members.ends != UNKNOWN], minlength=count) > 0


def varying_axes(points: Floats) -> Flags:
    """(3,): along which axes the nodes differ by more than round-off."""
    points = points[np.isfinite(points).all(axis=1)]
    extent = np.ptp(points, axis=0) if len(points) else np.zeros(3)
    varies: Flags = extent > 1e-13 * extent.max()
    return varies


def require_lengths(members: Members, nodes: Register, points: Floats, findings: Findings) -> None:
    known = np.flatnonzero((members.ends != UNKNOWN).all(axis=1))
    start, end = points[members.ends[known].T]
    lengths = np.linalg.norm(end - start, axis=1)

    def describe(member: int) -> tuple[Place, str, str]:
        first, second = (nodes.ids[node] for node in members.ends[member])
        why = (
            f"both its ends are node {first}"
            if first == second
            else f"nodes {first} and {second} are at the same place"
        )
        return (
            members.origin.place(member),
            f"Member {members.ids[member]} has zero length: {why}.",
            "Correct its Start or End, or the coordinates on Nodes.",
        )

    findings.each(known[lengths <= 1e-14 * np.abs(start).max(axis=1, initial=0)].tolist(), describe)


def kept_nodes(
    table: Table, nodes: Register, joined: Flags, held: Flags, actions: list[Action], findings: Findings
) -> Flags:
    """A node that no member reaches is left out; if it is loaded, its supports must take the whole load."""
    loaded = np.zeros_like(joined)
    for entry in actions:
        if entry.array == "forces":
            loaded[entry.targets] = True
            _refuse_stray_loads(entry, ~(joined | held), nodes, findings)
    table.report(
        findings,
        ~joined & (held | ~loaded),
        "Node",
        lambda node: (
            f"Node {nodes.ids[node]} is unused: no member is joined to it." + " It was left out." * (not loaded[node])
        ),
        "Join it to the truss, or delete it.",
        "Warning",
    )
    table.set_aside(~joined & ~loaded, None, "no member is joined to these nodes", None)
    return joined | (loaded & held)


def _refuse_stray_loads(loads: Action, stray: Flags, nodes: Register, findings: Findings) -> None:
    findings.each(
        np.flatnonzero(stray[loads.targets]).tolist(),
        lambda entry: (
            loads.place(entry),
            f"Node {nodes.ids[loads.targets[entry]]} is loaded, but no member is joined to it.",
            "Join it to the truss, or move the load.",
        ),
    )


def model_axes(
    given: str,
    varies: Flags,
    kept: Flags,
    supports: Supports,
    turned: dict[int, Place],
    plane: str,
    actions: list[Action],
    findings: Findings,
) -> str:
    """An axis along which the nodes do not differ counts only if every node is supported along it."""
    turned = {node: place for node, place in turned.items() if kept[node]}
    supported = supports.restrained[:, :3]
    supported[list(turned)] |= [axis in plane for axis in AXES]
    has = {axis: bool(varies[i] or (axis in given and supported[kept, i].all())) for i, axis in enumerate(AXES)}
    has["y"] &= plane == "xy" or not turned  # An Angle turns the first two axes.
    for axis in [axis for axis in AXES if not has[axis]]:
        places = [entry.place(i) for entry in actions for i in np.flatnonzero(_acts_along(entry, axis)).tolist()]
        _report_missing_axis(
            axis.upper(), axis in given, [*places, *(turned.values() if axis in plane else ())], findings
        )
    return "".join(axis for axis in AXES if has[axis])


def _acts_along(entry: Action, axis: str) -> Flags:
    if isinstance(entry, SpanAction):
        return np.isin(entry.loads.axis, AXES.index(axis)) & ~np.isin(entry.loads.frame, LOCAL)
    return np.full(len(entry.rows), entry.axis == axis)


def _report_missing_axis(axis: str, is_flat: bool, acting: list[Place], findings: Findings) -> None:
    if is_flat:
        why, fix = (
            f"every node has the same {axis}, so no member can carry it",
            f"hold every node along {axis}",
        )
    else:
        why, fix = f"Nodes has no {axis} coordinates", f"give the nodes their {axis}"
    findings.each(
        range(len(acting)),
        lambda index: (
            acting[index],
            f"This acts along {axis}, an axis that the model lacks: {why}.",
            f"Clear it or move it to another axis; or {fix}.",
        ),
    )
    if is_flat and not acting:
        findings.note(Place("Nodes"), f"Every node has the same {axis} and nothing acts along it, so it was left out.")


def question_the_vertical(
    points: Floats, restrained: Flags, actions: list[Action], self_weight: Place | None, findings: Findings
) -> None:
    """For a model in space whose vertical was taken to be Z, but that may have been drawn with Y up."""
    feet, is_flat = points[restrained.any(axis=1)], not varying_axes(points)[2]
    stands_on_y = len(feet) and np.ptp(points[:, 1]) > 0 and (feet[:, 1] == points[:, 1].min()).all()
    along_y = [entry.place(0) for entry in actions if _acts_along(entry, "y").any()]
    if is_flat and (place := self_weight or next(iter(along_y), None)):
        why = "The model lies in X and Y but can move across that plane too"
    elif (place := self_weight) and stands_on_y and (feet[:, 2] > points[:, 2].min()).any():
        why = "The supports are all at the least Y, but the model is in space"
    else:
        return
    findings.warn(
        place,
        f"{why}, so Z was taken as vertical. That sets which way sections, rollers and self-weight point.",
        "Set Vertical axis on Settings.",
    )
