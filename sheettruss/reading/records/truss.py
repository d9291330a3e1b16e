"""Putting the records of every table together as one truss."""

from dataclasses import replace
from itertools import compress

import numpy as np

from sheettruss import schema
from sheettruss.model.limits import MOST_RESULT_ROWS, too_large
from sheettruss.model.problems import NOWHERE, Findings, Place
from sheettruss.model.provenance import Entries, Provenance, Source
from sheettruss.model.truss import AXES, FREEDOMS, Flags, Loading, Members, Nodes, Supports, Truss, turns_of
from sheettruss.model.units import Units
from sheettruss.reading.records import flatness, frames
from sheettruss.reading.records import nodes as geometry
from sheettruss.reading.records.actions import Action
from sheettruss.reading.records.cases import Cases, question_cases, read_cases, read_combinations
from sheettruss.reading.records.loads import read_member_loads, read_nodal_loads
from sheettruss.reading.records.members import read_members
from sheettruss.reading.records.register import Register
from sheettruss.reading.records.settings import (
    question_limits,
    read_settings,
    require_what_they_need,
    with_mass_case,
)
from sheettruss.reading.records.span_loads import gathered, warn_of_idle_projections
from sheettruss.reading.records.supports import read_supports
from sheettruss.reading.records.traffic import (
    question_which_way_is_down,
    read_moving_loads,
    require_influence_lines,
    require_own_names,
    with_moving_cases,
)
from sheettruss.reading.tables.finding import Found
from sheettruss.reading.tables.words import label_of


def assemble(found: Found, source: Source, findings: Findings) -> Truss | None:
    """None once an error has been found, and all others that can be."""
    tables, stated, units = found
    nodes, member_ids = (Register.of(tables[kind][0], findings) for kind in (schema.NODES, schema.MEMBERS))
    points, given_axes = geometry.read_points(nodes.table, nodes, findings)
    members, groups, properties = read_members(found, member_ids, nodes, points, findings)
    geometry.require_lengths(members, nodes, points, findings)
    joined = geometry.joined_nodes(len(points), members)
    varies = geometry.varying_axes(points[joined])
    is_frame = members.is_rigid.any()
    has_z = varies[2] or (is_frame and (given_axes == "xz" or frames.is_loaded_along_z(tables)))
    settings = read_settings(stated, tables[schema.SETTINGS], "z" if has_z else "y", findings)
    drawn = geometry.Orientation(settings.vertical, "xz" if has_z and not varies[1] else "xy")

    read = read_supports(tables.get(schema.SUPPORTS, []), nodes, drawn, findings)
    lengths = np.linalg.norm(np.diff(points[members.ends], axis=1)[:, 0], axis=1)
    lengths[(members.ends < 0).any(axis=1)] = np.nan
    actions = list(read.settlements)
    for table in tables.get(schema.LOADS, []):
        actions += read_nodal_loads(table, nodes, drawn, findings)
    for table in tables.get(schema.MEMBER_LOADS, []):
        actions += read_member_loads(table, member_ids, members, lengths, findings)
    acting = [table for kind in (schema.LOADS, schema.MEMBER_LOADS, schema.SUPPORTS) for table in tables.get(kind, [])]
    name = "Self-weight case"
    self_weight = (label_of(stated.words[name]), stated.places[name]) if name in stated.words else None
    cases = read_cases(acting, actions, self_weight and self_weight[0], findings)
    combining = next(iter(tables.get(schema.COMBINATIONS, [])), None)
    moving = read_moving_loads(tables, nodes, points, joined, units, findings)
    if not (cases.names or any(map(len, tables.get(schema.MOVING_LOADS, [])))):
        cases.add("Default")
    every_case = with_moving_cases(cases, tables, findings)
    combinations = read_combinations(combining, every_case, len(cases.names), findings)
    question_cases(cases, combinations, self_weight, findings)
    settings = with_mass_case(
        settings, stated, [*cases.names, *compress(combinations.names, ~combinations.is_moving)], findings
    )
    require_what_they_need(settings, stated, members, units, findings)
    weights = nodes.table.amounts("Mass")
    nodes.table.report(findings, weights < 0, "Mass", "Mass is negative.", "Type a mass greater than zero.")

    # With a member or a coordinate in doubt, so is the shape; only what does not depend on it can be judged.
    if not ((members.ends >= 0).all() and np.isfinite(points).all() and nodes.is_sound and varies.any()):
        joined[:], varies = True, np.array([axis in given_axes for axis in AXES])
    held_every_way = read.supports.restrained[:, :3][:, varies].sum(axis=1) == varies.sum()
    kept = geometry.kept_nodes(nodes.table, nodes, joined, held_every_way, actions, findings)
    span_loads = gathered(actions)
    restrained, may_lose_a_mode = read.supports.restrained, bool(flatness.asked_for(settings)) and not findings.failed
    if is_frame:
        weighed = varies | [bool(self_weight or moving) and axis == settings.vertical for axis in AXES]
        axes = frames.frame_axes(given_axes, weighed, settings.vertical, actions, span_loads, members, points)
        if len(axes) == 3 and not findings.failed:
            flat = frames.frame_axes(given_axes, weighed, settings.vertical, actions, gathered([]), members, points)
            if len(flat) == 2:
                stands = flatness.is_held_across(flat, points[kept], restrained[kept])
                frames.question_local_loads(flat, stands, settings.vertical, actions, members, points, findings)
    else:
        axes = geometry.model_axes(given_axes, varies, kept, read.supports, read.turned, drawn.plane, actions, findings)
        frames.refuse_what_only_frames_carry(axes, settings.vertical, actions, members, points, findings)
    if may_lose_a_mode:
        axes = flatness.widened(axes, given_axes, members, points, restrained, kept)
        flatness.question_what_is_lost(axes, given_axes, varies, members, settings, stated, findings)
    if is_frame:
        frames.require_beam_properties(member_ids.table, members, axes, settings.vertical, findings)
    frames.require_square_rolls(member_ids.table, members, axes, actions, findings)
    if len(axes) == 3 and settings.vertical == "z" and "Vertical axis" not in stated.words and not findings.failed:
        weight = self_weight[1] if self_weight else None
        geometry.question_the_vertical(points[kept], restrained[kept], actions, weight, findings)
    warn_of_idle_projections(actions, members, points, findings)
    freedoms = [*axes, *(f"r{axis}" for axis in turns_of(axes) if is_frame)]
    question_limits(settings, stated, axes, float(np.ptp(points, axis=0).max()), findings)
    if moving:
        require_influence_lines(moving[0], settings, members, axes, findings)
    if self_weight:
        _require_weights(members, axes, settings.vertical, self_weight[1], units, findings)
    if findings.failed:
        return None
    if (
        rows := max(len(members.ids), len(points))
        * (2 * len(every_case.names) - len(cases.names) + len(combinations.names) + combinations.is_moving.sum())
    ) > MOST_RESULT_ROWS:
        raise too_large(f"Members times cases make {rows:,} rows of results; the limit is {MOST_RESULT_ROWS:,}.")

    read.set_aside_beyond(kept, freedoms, findings)
    own, numbers = np.ix_(kept, np.isin(FREEDOMS, freedoms)), np.cumsum(kept) - 1
    entries = tuple(_entries(action, cases, kept) for action in actions)
    loading = _loading(cases, entries, int(kept.sum()), len(members.ids), freedoms)
    if self_weight:
        loading.gravity[axes.index(settings.vertical), cases.add(self_weight[0])] = -1.0
    elif not (actions or moving or settings.modes):
        findings.warn(NOWHERE, "Nothing acts on the truss, so every result is zero.", "Fill in Loads.")
    truss = Truss(
        axes=axes,
        nodes=Nodes(
            list(compress(nodes.ids, kept)),
            nodes.table.origin(kept.nonzero()[0]),
            points[kept][:, np.isin(list(AXES), list(axes))],
            weights[kept],
        ),
        members=replace(members, ends=numbers[members.ends]),
        supports=Supports(read.supports.held[own], read.supports.springs[own], read.supports.angle[kept]),
        span_loads=span_loads,
        loading=loading,
        combinations=combinations,
        settings=settings,
        units=units,
        source=source,
        provenance=Provenance(
            supports=read.places(kept),
            properties=properties,
            entries=entries,
            span_loads=tuple(
                e.origin.place(i) for e in entries if e.array == "span_factors" for i in range(len(e.cases))
            ),
            combinations=combining.origin() if combining else None,
            settings=stated.places,
            other_convention=read.other_convention(kept, freedoms, findings),
        ),
        remarks=(),
        groups=groups,
        moving_loads=tuple(
            load._replace(case=every_case.names[every_case.add(load.case)], path=numbers[load.path]) for load in moving
        ),
    )
    require_own_names(truss, findings)
    if moving and "z" in given_axes and "Vertical axis" not in stated.words:
        question_which_way_is_down(truss, findings)
    return truss


def _require_weights(
    members: Members, axes: str, vertical: str, place: Place, units: Units, findings: Findings
) -> None:
    if vertical not in axes:
        findings.error(
            place,
            f"Self-weight acts along {vertical.upper()}, an axis that the model lacks.",
            "Set Vertical axis, or clear Self-weight case.",
        )
    is_bar = np.isnan(members.spring)
    hint = "" if units.force else " A Density needs units in the headings, since g depends on them."
    lacking = np.flatnonzero(is_bar & np.isnan(members.unit_weight * (1 if findings.failed else members.area)))
    if len(lacking):
        what = "Unit weight or Density" if np.isnan(members.unit_weight[lacking[0]]) else "A"
        which = members.named(lacking)
        findings.error(
            members.origin.place(lacking[0]),
            f"Self-weight is asked for, but there is no {what} for {which}.",
            f"Give it on Members, or through a Material or Section.{hint}",
        )
    springs = "" if is_bar.all() else " Springs, and members with only an EA, weigh nothing."
    if springs or not members.is_beam.all():
        findings.note(place, f"The weight of a Pinned member goes half to each end, and does not bend it.{springs}")


def _entries(action: Action, cases: Cases, kept: Flags) -> Entries:
    is_nodal = action.array in ("forces", "settlements")
    own = kept[action.targets] if is_nodal else np.ones(len(action.rows), dtype=bool)
    targets, rows = (np.cumsum(kept) - 1)[action.targets] if is_nodal else action.targets, action.rows[own]
    return Entries(
        action.table.origin(rows),
        action.array,
        action.axis,
        targets[own],
        cases.of_rows[action.table][rows],
        action.amounts[own],
    )


def _loading(cases: Cases, entries: tuple[Entries, ...], nodes: int, members: int, freedoms: list[str]) -> Loading:
    count, axes = len(cases.names), sum(name in AXES for name in freedoms)
    arrays = {name: np.zeros((nodes, len(freedoms), count)) for name in ("forces", "settlements")}
    arrays |= {name: np.zeros((members, count)) for name in ("temperature", "misfit", "traction")}
    arrays |= {"line_loads": np.zeros((members, axes, count)), "gravity": np.zeros((axes, count))}
    for entry in [entry for entry in entries if entry.array in arrays]:
        array = arrays[entry.array][:, freedoms.index(entry.axis)] if entry.axis else arrays[entry.array]
        np.add.at(array, (entry.targets, entry.cases), entry.amounts)
    of_spans = [case for entry in entries if entry.array == "span_factors" for case in entry.cases.tolist()]
    return Loading(cases.names, **arrays, span_factors=np.eye(count)[of_spans])
