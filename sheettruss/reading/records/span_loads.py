"""Loads on members that are not simply global and uniform: point, partial, varying, projected and local."""

from dataclasses import dataclass, fields

import numpy as np

from sheettruss.model.axes import UPRIGHT
from sheettruss.model.problems import Findings
from sheettruss.model.truss import AXES, GLOBAL, PROJECTED, Flags, Floats, Ints, Members, SpanLoads
from sheettruss.reading.records.actions import Action
from sheettruss.reading.records.register import UNKNOWN
from sheettruss.reading.table import Table

SAME_LENGTH = 1e-3  # A length that was typed to four figures reaches the end.
_SPREAD = [f"W{axis}{end}" for axis in AXES for end in ("", " end")]
_POINTS = [f"P{axis}" for axis in AXES]


@dataclass(frozen=True, eq=False)
class SpanAction(Action):
    loads: SpanLoads


def is_plain(table: Table, axis: str) -> Flags:
    """The rows whose W along that axis is global and uniform from end to end."""
    plain: Flags = ~table.filled("From", "To", f"W{axis} end") & (table.amounts("Axes") == GLOBAL)
    return plain


def read_span_loads(table: Table, targets: Ints, member_lengths: Floats, findings: Findings) -> list[Action]:
    lengths = np.where(targets == UNKNOWN, np.nan, member_lengths[targets])
    at, start, stop = (_share(table, name, lengths, findings) for name in ("At", "From", "To"))
    start, stop = np.nan_to_num(start), np.nan_to_num(stop, nan=1.0)
    has_point, has_spread = (np.any([table.amounts(name) for name in own], axis=0) for own in (_POINTS, _SPREAD))
    problem, fix = "This point load has no position.", "Fill in At, its distance from Start."
    table.report(findings, has_point & ~table.filled("At"), "At", problem, fix)
    problem, fix = "To must be further from Start than From is.", "Correct them; for a point load use Py and At."
    table.report(findings, has_spread & (stop <= start), "To" if "To" in table else "From", problem, fix)
    problem, fix = "From and To belong to Wx, Wy and Wz, and not to Axial.", "Give it as Wx, with Axes Local."
    table.report(findings, table.filled("From", "To") & (table.amounts("Axial") != 0), "Axial", problem, fix)
    for has_load, names, what in ((has_point, ["At"], "Px, Py or Pz"), (has_spread, ["From", "To"], "Wx, Wy or Wz")):
        table.set_aside(~has_load, names, f"positions with no {what} on their row", "Warning", "Add it, or clear them.")

    actions: list[Action] = []
    for index, axis in enumerate(AXES):
        first, point = table.amounts(f"W{axis}"), table.amounts(f"P{axis}")
        last = np.where(table.filled(f"W{axis} end"), table.amounts(f"W{axis} end"), first)
        for name, which, places, sizes in (
            (f"W{axis}", ~is_plain(table, axis), (start, stop), (first, last)),
            (f"P{axis}", np.isfinite(at), (at, at), (point, point)),
        ):
            if len(rows := np.flatnonzero(which & np.any(sizes, axis=0) & (targets != UNKNOWN))):
                frames, pairs = table.amounts("Axes")[rows].astype(np.intp), np.array([places, sizes])[:, :, rows]
                loads = SpanLoads(targets[rows], np.full(len(rows), index), frames, pairs[0].T, pairs[1].T)
                actions.append(SpanAction(table, name, "span_factors", "", rows, targets[rows], first[rows], loads))
    return actions


def _share(table: Table, name: str, lengths: Floats, findings: Findings) -> Floats:
    shares = table.get(name) / lengths
    table.report(
        findings,
        (shares < 0) | (shares > 1 + SAME_LENGTH),
        name,
        lambda row: f"{name} is {table.get(name)[row]:.6g}, beyond the ends of a member {lengths[row]:.6g} long.",
        "Type a distance from the member's Start, and check its unit.",
    )
    return np.where(shares > 1 - 1e-9, 1.0, np.where(shares < 1e-9, 0.0, shares))


def warn_of_idle_projections(actions: list[Action], members: Members, points: Floats, findings: Findings) -> None:
    for action in [action for action in actions if isinstance(action, SpanAction)]:
        loads, rows = action.loads, np.zeros(len(action.table), dtype=bool)
        spans = np.diff(points[members.ends[loads.members]], axis=1)[:, 0]
        projections = np.linalg.norm(spans * (1 - np.eye(3)[loads.axis]), axis=1)
        is_along = projections < UPRIGHT * np.linalg.norm(spans, axis=1)
        rows[action.rows[is_along & (loads.frame == PROJECTED) & ~loads.is_point]] = True
        problem = "This load comes to nothing: it is Projected, and the member lies along it."
        fix = "For a load per length of the member itself, make Axes Global."
        action.table.report(findings, rows, action.column, problem, fix, "Warning")


def gathered(actions: list[Action]) -> SpanLoads:
    none = SpanLoads(nobody := np.zeros(0, dtype=np.intp), nobody, nobody, np.zeros((0, 2)), np.zeros((0, 2)))
    every = [none, *(action.loads for action in actions if isinstance(action, SpanAction))]
    return SpanLoads(*(np.concatenate([getattr(own, field.name) for own in every]) for field in fields(SpanLoads)))
