"""Putting the stages together: from grids to a truss, or to every problem that can be found."""

from dataclasses import replace
from itertools import chain, compress

import numpy as np

from sheettruss import schema
from sheettruss.model.limits import MOST_RESULT_ROWS
from sheettruss.model.problems import NOWHERE, Findings, ModelError, Place, listed, quoted
from sheettruss.model.truss import AXES, Flags, Loading, Members, Nodes, Source, Supports, Truss
from sheettruss.model.units import Units
from sheettruss.reading.files.grid import Grid, too_large
from sheettruss.reading.files.inputs import Input
from sheettruss.reading.files.opening import grids_of
from sheettruss.reading.records import dimension
from sheettruss.reading.records.actions import Action
from sheettruss.reading.records.cases import Cases, read_cases, read_combinations
from sheettruss.reading.records.labels import Register
from sheettruss.reading.records.loads import read_member_loads, read_nodal_loads
from sheettruss.reading.records.members import read_members
from sheettruss.reading.records.second_thoughts import question_supports
from sheettruss.reading.records.supports import read_supports
from sheettruss.reading.tables import flags
from sheettruss.reading.tables.measures import convert_all
from sheettruss.reading.tables.rows import Tables, records_only
from sheettruss.reading.tables.settings import Stated, read_settings
from sheettruss.reading.tables.sheets import find_tables
from sheettruss.reading.tables.table import Table
from sheettruss.reading.tables.typed import read_quantities


def read_truss(source: Input) -> Truss:
    findings = Findings()
    return build(grids_of(source, findings), Source(source.name, source.sha256), findings)


@np.errstate(all="ignore")
def build(grids: list[Grid], source: Source, findings: Findings) -> Truss:
    found = find_tables(grids, findings)
    stated = read_settings(found.settings, findings) if found.settings else Stated()
    tables = records_only(found.tables, findings)
    if "Supports" in tables:
        tables["Supports"] = [flags.settle_displacement_columns(table, findings) for table in tables["Supports"]]
    columns = read_quantities([*chain(*tables.values()), *stated.numbers.values()], findings)
    units = convert_all(columns, stated.units, findings)
    _require_sheets(tables, stated, grids, findings)
    if not (tables.get("Nodes") and tables.get("Members") and len(tables["Nodes"][0]) and len(tables["Members"][0])):
        raise ModelError(findings)
    return _assemble(tables, stated, units, source, findings)


def _require_sheets(tables: Tables, stated: Stated, grids: list[Grid], findings: Findings) -> None:
    otherwise_loaded = (
        stated.self_weight_case is not None
        or any(map(len, tables.get("Member Loads", [])))
        or any(
            table.amounts(name).any() for table in tables.get("Supports", []) for name in ("Dx", "Dy", "Dz", "Value")
        )
    )
    for sheet in schema.SHEETS[: 3 if otherwise_loaded else 4]:
        if sheet.name not in tables:
            findings.error(
                Place(sheet.name),
                f"The sheet {sheet.name} is missing; there {'is only' if len(grids) == 1 else 'are'} "
                f"{listed([quoted(grid.name) for grid in grids], 12) or 'none'}.",
                f"Add it, with the columns {listed([c.name for c in sheet.columns if c.everyday and c.axis != 'z'])}. "
                'The command "sheettruss new" writes a template.',
            )
    for table in [*tables.get("Nodes", []), *tables.get("Members", [])]:
        if not len(table):
            findings.error(
                Place(table.sheet, "A2"),
                f"There are no {table.schema.name.lower()}.",
                "Fill in a row for each.",
            )
    for name, table in stated.numbers.items():
        if table.values(name)[0] <= 0:
            findings.error(
                table.place(name, 0),
                f"{name} must be positive.",
                "Type a value greater than zero, or clear it.",
            )
    hosts = {table.sheet for table in tables.get("Nodes", [])}
    for name in ("Supports", "Loads"):
        sheets = [table.sheet for table in tables.get(name, []) if len(table)]
        if len(sheets) > 1 and hosts & set(sheets):
            findings.warn(
                Place(sheets[0]),
                f"{name} stand on {listed([quoted(sheet) for sheet in sheets])}, and all were used.",
                "If they are the same ones, or results of an earlier analysis, keep them in one place only.",
            )


def _assemble(tables: Tables, stated: Stated, units: Units, source: Source, findings: Findings) -> Truss:
    node_table = tables["Nodes"][0]
    nodes, member_ids = Register.of(node_table, findings), Register.of(tables["Members"][0], findings)
    points, given_axes = dimension.read_points(node_table, nodes, findings)
    members = read_members(tables, member_ids, nodes, units, findings)
    dimension.require_lengths(members, nodes, points, findings)
    joined = dimension.joined_nodes(len(points), members)
    varies = dimension.varying_axes(points[joined])
    settings = stated.settings("z" if varies[2] else "y")

    supports = read_supports(tables.get("Supports", []), nodes, settings.vertical, findings)
    actions = list(supports.settlements)
    for table in tables.get("Loads", []):
        actions += read_nodal_loads(table, nodes, settings.vertical, findings)
    for table in tables.get("Member Loads", []):
        actions += read_member_loads(table, member_ids, members, findings)
    acting: list[Table] = [t for name in ("Loads", "Member Loads", "Supports") for t in tables.get(name, [])]
    cases = read_cases(acting, actions, stated.self_weight_case, findings)
    combinations = read_combinations(next(iter(tables.get("Combinations", [])), None), cases, findings)

    # With a member or a coordinate in doubt, so is the shape; only what does not depend on it can be judged.
    is_whole = bool((members.ends >= 0).all() and np.isfinite(points).all() and len(nodes.rows) == len(points))
    if not is_whole or not varies.any():
        joined[:], varies = True, np.array([axis in given_axes for axis in AXES])
    held_every_way = supports.supports.restrained[:, varies].sum(axis=1) == varies.sum()
    kept = dimension.kept_nodes(node_table, nodes, joined, held_every_way, actions, findings)
    axes = dimension.model_axes(given_axes, varies, kept, supports, actions, findings)
    if stated.self_weight_case is not None:
        _require_weights(members, axes, settings.vertical, stated.places["Self-weight case"], units, findings)
    findings.raise_if_failed()
    if (rows := max(len(members.ids), len(points)) * (len(cases.names) + len(combinations.names))) > MOST_RESULT_ROWS:
        raise too_large(f"Members times cases make {rows:,} rows of results; the limit is {MOST_RESULT_ROWS:,}.")

    columns = np.array([AXES.index(axis) for axis in axes])
    own, read = np.ix_(np.flatnonzero(kept), columns), supports.supports
    loading = _loading(cases, actions, kept, len(members.ids), axes)
    if stated.self_weight_case is not None:
        loading.gravity[axes.index(settings.vertical), cases.add(stated.self_weight_case)] = -1.0
    elif not actions:
        findings.warn(NOWHERE, "Nothing acts on the truss, so every result is zero.", "Fill in Loads.")
    truss = Truss(
        axes=axes,
        nodes=Nodes(
            list(compress(nodes.ids, kept)),
            replace(node_table.origin, rows=node_table.rows[kept]),
            points[own],
        ),
        members=replace(members, ends=(np.cumsum(kept) - 1)[members.ends]),
        supports=Supports(read.held[own], read.springs[own], read.angle[kept]),
        loading=loading,
        combinations=combinations,
        settings=settings,
        units=units,
        source=source,
        remarks=(),
    )
    place = Place(next((table.sheet for table in tables["Supports"]), "Supports"))
    question_supports(truss, supports.by_digit[own], place, findings)
    findings.raise_if_failed()
    return replace(truss, remarks=tuple(findings))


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
    findings.each(
        np.flatnonzero(is_bar & np.isnan(members.unit_weight * (1 if findings.failed else members.area))).tolist(),
        lambda member: (
            members.origin.place(member),
            f"Self-weight is asked for, but member {members.ids[member]} has no "
            f"{'Unit weight or Density' if np.isnan(members.unit_weight[member]) else 'A'}.",
            f"Give it on Members, or through its Material or Section.{hint}",
        ),
    )
    springs = "" if is_bar.all() else " Springs weigh nothing."
    findings.note(place, f"Self-weight goes half to each end; the bending that it causes is not included.{springs}")


def _loading(cases: Cases, actions: list[Action], kept: Flags, members: int, axes: str) -> Loading:
    count = len(cases.names)
    arrays = {name: np.zeros((len(kept), len(axes), count)) for name in ("forces", "settlements")}
    arrays |= {name: np.zeros((members, count)) for name in ("temperature", "misfit", "traction")}
    arrays |= {"line_loads": np.zeros((members, len(axes), count)), "gravity": np.zeros((len(axes), count))}
    for entry in actions:
        array = arrays[entry.array][:, axes.index(entry.axis)] if entry.axis else arrays[entry.array]
        np.add.at(array, (entry.targets, cases.of_rows[entry.table][entry.rows]), entry.amounts)
    for name in ("forces", "settlements"):
        arrays[name] = arrays[name][kept]
    return Loading(cases.names, **arrays)
