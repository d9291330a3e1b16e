"""What makes a model a frame, which axes it then has, and what its beams need."""

from collections.abc import Mapping

import numpy as np

from sheettruss import schema
from sheettruss.model.axes import local_axes
from sheettruss.model.problems import Findings, Place
from sheettruss.model.truss import AXES, LOCAL, Flags, Floats, Members, SpanLoads
from sheettruss.reading.records.actions import Action
from sheettruss.reading.records.span_loads import SpanAction
from sheettruss.reading.table import Table, Tables


def read_ends(table: Table, found: Mapping[str, Floats], joints: str, findings: Findings) -> Flags:
    """(members, 2). Springs and one-way members are always pinned."""
    is_bar = np.isfinite(found["k"]) | (np.abs(found["Behaviour"]) > 0)
    table.report(
        findings,
        is_bar & (found["Ends"] > 0),
        "Ends",
        "A spring, a member with only an EA, or one that acts one way only, cannot bend.",
        "Make it Pinned; or give it E and A, and clear its Behaviour.",
    )
    codes = np.where(is_bar, 0, np.nan_to_num(found["Ends"], nan=schema.ENDS.index(joints))).astype(np.intp)
    if joints == "Rigid" and (is_bar & np.isnan(found["Ends"])).any():
        findings.note(Place(table.sheet), "Springs and one-way members stay Pinned, although Joints is Rigid.")
    return np.column_stack([codes & 1, codes & 2]) > 0


def is_loaded_along_z(tables: Tables) -> bool:
    """Asked before the loads are read, since it settles which axis is vertical."""
    return any(
        (table.amounts(name) != 0)[table.amounts("Axes") != LOCAL].any()
        for kind in (schema.LOADS, schema.MEMBER_LOADS, schema.SUPPORTS)
        for table in tables.get(kind, [])
        for name in ("Fz", "Mx", "My", "Wz", "Wz end", "Pz", "Dz")
        if name in table
    )


def frame_axes(
    given: str, varies: Flags, vertical: str, actions: list[Action], loads: SpanLoads, members: Members, points: Floats
) -> str:
    """At least a plane, however straight; and space, once the nodes or the loads leave that."""
    needed = {axis for axis, is_needed in zip(AXES, varies, strict=True) if is_needed}
    needed |= set(given) if len(given) == 2 else set()
    for action in actions:
        needed |= set(AXES) - {action.axis[1]} if len(action.axis) == 2 else set(action.axis)
    directions = _directions(loads, vertical, members, points)
    needed |= {axis for axis, column in zip(AXES, directions.T, strict=True) if (np.abs(column) > 1e-9).any()}
    for axis in (vertical, *AXES):
        needed |= {axis} if len(needed) < 2 else set()
    return "".join(sorted(needed))


def _directions(loads: SpanLoads, vertical: str, members: Members, points: Floats) -> Floats:
    spans = np.diff(points[members.ends[loads.members]], axis=1)[:, 0]
    own = local_axes(spans, vertical, members.roll[loads.members])[np.arange(len(spans)), loads.axis]
    return np.where((loads.frame == LOCAL)[:, None], own, np.eye(3)[loads.axis])


def _leaves(axes: str, action: SpanAction, vertical: str, members: Members, points: Floats) -> Flags:
    """The rows of its table whose Local load has a part along an axis that is not among those."""
    rows = np.zeros(len(action.table), dtype=bool)
    outside = _directions(action.loads, vertical, members, points)[:, [axis not in axes for axis in AXES]]
    rows[action.rows] = (np.abs(outside) > 1e-9).any(axis=1) & (action.loads.frame == LOCAL)
    return rows


def question_local_loads(
    plane: str, stands: bool, vertical: str, actions: list[Action], members: Members, points: Floats, findings: Findings
) -> None:
    """Where they are all that takes a frame out of its `plane`. It `stands` if it is held across that."""
    outcome = "That makes it a space frame." if stands else "The supports hold the frame only in that plane."
    for action in [action for action in actions if isinstance(action, SpanAction)]:
        action.table.report(
            findings,
            _leaves(plane, action, vertical, members, points),
            action.column,
            f"This Local load points out of the frame's plane; Roll turns a member's y and z with it. {outcome}",
            "For a load in the plane, make Axes Global; or give it along y with Roll 0, and along z with Roll 90.",
            "Warning" if stands else "Error",
        )


def refuse_what_only_frames_carry(
    axes: str, vertical: str, actions: list[Action], members: Members, points: Floats, findings: Findings
) -> None:
    for action in actions:
        if isinstance(action, SpanAction):
            rows = _leaves(axes, action, vertical, members, points)
            problem = "This acts along an axis that the truss lacks."
            fix = "Clear it, or move it to another axis. Roll turns a member's y and z, and a Local load with them."
        else:
            rows = np.zeros(len(action.table), dtype=bool)
            rows[action.rows] = len(action.axis) == 2
            problem = "This is a moment, and the pins of a truss carry none."
            fix = "For a frame, set Joints to Rigid on Settings. Otherwise replace it by a pair of forces on two nodes."
        action.table.report(findings, rows, action.column, problem, fix)


def require_beam_properties(table: Table, members: Members, axes: str, vertical: str, findings: Findings) -> None:
    in_space = len(axes) == 3
    on_side = (members.roll % 180 == 90) != (vertical not in axes)
    lacks = {
        "E": np.isnan(members.modulus),
        "A": np.isnan(members.area),
        "I": np.isnan(members.inertia_major) | (np.isnan(members.inertia_minor) & (in_space | on_side)),
        "J": np.isnan(members.torsion) & in_space,
        "G": np.isnan(members.shear_modulus) & np.isfinite(members.modulus) & in_space,
    }
    sources = {"E": "Material", "G": "Material (or its Poisson)"}
    for name, lacking in lacks.items() if not findings.failed else ():
        if len(rows := np.flatnonzero(lacking & members.is_beam)):
            which, why = members.named(rows), " in a space frame" * (name in "JG")
            findings.error(
                table.place(name if name in table else "Ends", rows[0]),
                f"There is no {name} for {which}, and a member that is not Pinned needs one{why}.",
                f"Give {name} on Members, or through a {sources.get(name, 'Section')}; or make it Pinned.",
            )


def require_square_rolls(table: Table, members: Members, axes: str, actions: list[Action], findings: Findings) -> None:
    """In a plane a member bends about one of its own axes. Only a round one is the same about any."""
    is_bent = members.is_beam
    for action in [action for action in actions if action.array in ("line_loads", "span_factors")]:
        is_bent[action.targets] = True
    differs = (members.inertia_major != members.inertia_minor) & np.isfinite(members.inertia_major)
    has_corners = np.isfinite(members.fibres).any(axis=1) & ~members.is_round
    table.report(
        findings,
        is_bent & (members.roll % 90 != 0) & (differs | has_corners) & (len(axes) == 2),
        "Roll",
        "With this Roll the member bends about both its own axes, which needs a model that can move out of the plane.",
        "Use 0 or 90; or load the frame across its plane as well, which makes it a space frame.",
    )
