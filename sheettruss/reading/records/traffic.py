"""The moving loads, their paths and their vehicles."""

import re
from collections.abc import Iterator

import numpy as np

from sheettruss import schema
from sheettruss.model.problems import Findings, did_you_mean, listed, named, quoted
from sheettruss.model.truss import LINEAR, Flags, Floats, Ints, Label, Members, MovingLoad, Settings, Truss
from sheettruss.model.units import Units
from sheettruss.model.vehicles import BUILT_IN, Train, Vehicle, built_in
from sheettruss.reading.records.cases import Cases, case_key
from sheettruss.reading.records.catalogued import NEEDS_UNITS
from sheettruss.reading.records.register import UNKNOWN, Register, require_filled
from sheettruss.reading.table import Table, Tables
from sheettruss.reading.tables.ids import ids_in
from sheettruss.reading.tables.numbers import Unreadable
from sheettruss.schema.spellings import simplified

_SPELT = {simplified(name): name for name in BUILT_IN} | {"e80": "Cooper E80"}


def read_moving_loads(
    tables: Tables, nodes: Register, points: Floats, joined: Flags, units: Units, findings: Findings
) -> list[MovingLoad]:
    """Their paths are rows of Nodes."""
    table, fleet = (next(filter(len, tables.get(kind, [])), None) for kind in (schema.MOVING_LOADS, schema.VEHICLES))
    if table is None:
        if fleet:
            fix = "To use them, add a sheet Moving Loads with Case, Vehicle and Path."
            fleet.set_aside(np.ones(len(fleet), dtype=bool), None, "there are no Moving Loads", "Warning", fix)
        return []
    for name in ("Case", "Vehicle", "Path"):
        require_filled(table, name, findings)
    for name in ("Factor", "Axle factor"):
        table.report(
            findings, table.get(name) <= 0, name, f"{name} must be positive.", "Loads act downwards. Blank is 1."
        )
    allowances, fix = table.get("Axle factor"), "It multiplies the axles: for an allowance of 33%, type 1.33."
    is_tiny = (allowances > 0) & (allowances <= 0.4)
    table.report(findings, is_tiny, "Axle factor", "This would take away most of each axle's load.", fix)
    problem = "This makes the axles lighter."
    table.report(findings, (allowances > 0.4) & (allowances < 1), "Axle factor", problem, fix, "Warning")
    names = table.get("Vehicle", "").tolist()
    own, found = dict(_vehicles(fleet, set(map(case_key, names)), findings)) if fleet else {}, []
    factors = [np.nan_to_num(table.get(name), nan=1.0).tolist() for name in ("Factor", "Axle factor")]
    for row, (case, name, text) in enumerate(
        zip(table.get("Case", "").tolist(), names, table.get("Path", ""), strict=True)
    ):
        vehicle = path = None
        try:
            vehicle = _vehicle(name, own, units) if name != "" else None
        except Unreadable as fault:
            findings.error(table.place("Vehicle", row), f"{fault.cause}.", fault.remedy)
        try:
            path = _path(str(text), nodes, points, joined) if text != "" else None
        except Unreadable as fault:
            findings.error(table.place("Path", row), f"{fault.cause}.", fault.remedy)
        if vehicle and path is not None:
            found.append(MovingLoad(case, table.place("Case", row), vehicle, path, factors[0][row], factors[1][row]))
    return found


def _vehicle(name: Label, own: dict[str, Vehicle], units: Units) -> Vehicle:
    if case_key(name) in own:
        return own[case_key(name)]
    if (spelt := _SPELT.get(simplified(str(name)))) is None:
        guess = did_you_mean(name, [*(vehicle.name for vehicle in own.values()), *BUILT_IN])
        raise Unreadable(
            f"The vehicle {quoted(name)} is not on Vehicles, and is not built in",
            f"{guess}Add it to Vehicles, or choose {listed(BUILT_IN, joiner='or')}.",
        )
    if not units.force:
        raise Unreadable(f"{spelt} is built in, and can be used only in a model with units", NEEDS_UNITS)
    return built_in(spelt, units)


def _vehicles(table: Table, wanted: set[str], findings: Findings) -> Iterator[tuple[str, Vehicle]]:
    require_filled(table, "Vehicle", findings)
    labels, (loads, positions, lanes) = (
        table.get("Vehicle", "").tolist(),
        map(table.get, ("Load", "Position", "Lane load")),
    )
    for name, values in (("Load", loads), ("Lane load", lanes), ("Position", positions)):
        fix = (
            "Type the distance behind the first axle." if name == "Position" else "Type it positive: it acts downwards."
        )
        table.report(findings, values < 0, name, f"{name} is negative.", fix)
    is_axle, keys = table.filled("Load"), np.array(list(map(case_key, labels)), dtype=object)
    problem, fix = "This row has a Position but no Load.", "Fill in Load. A lane load has no Position."
    table.report(findings, ~is_axle & (positions > 0), "Position", problem, fix)
    table.report(
        findings,
        ~table.filled("Load", "Lane load", "Position"),
        "Load",
        "This row has no load.",
        "Fill in Load or Lane load.",
    )
    fix = "If they belong to a vehicle that is used, spell its name the same on each row."
    table.set_aside(np.array([key not in wanted for key in keys]), None, "no moving load names this", "Warning", fix)
    for key in dict.fromkeys(keys):
        if key in wanted and (spelt := _SPELT.get(simplified(key))):
            problem, fix = f"These rows take the place of the built-in {spelt}.", "If that is not meant, rename them."
            findings.warn(table.place("Vehicle", list(keys).index(key)), problem, fix)
        axles = np.flatnonzero((keys == key) & is_axle)
        require_filled(table, "Position", findings, np.isin(np.arange(len(table)), axles[1:]))
        if len(unordered := axles[1:][np.diff(positions[axles]) <= 0]):
            findings.warn(
                table.place("Position", unordered[0]),
                "This axle is not behind the one above it.",
                "Position is the distance behind the first axle, and not the spacing.",
            )
        if len(repeats := np.flatnonzero((keys == key) & (lanes > 0))[1:]):
            problem = "The vehicle has more than one Lane load, and they were added up."
            findings.warn(
                table.place("Lane load", repeats[0]), problem, "If it is the same one, give it on one row only."
            )
        train = Train(tuple(loads[axles].tolist()), tuple(np.nan_to_num(positions[axles]).tolist()))
        yield key, Vehicle(str(labels[list(keys).index(key)]), (train,), float(np.nansum(lanes[keys == key])))


def _path(text: str, nodes: Register, points: Floats, joined: Flags) -> Ints:
    known = dict.fromkeys(nodes.ids)
    if not (ids := ids_in(text, known) or ids_in(re.sub(r"-+>?|[–→>]", ",", text), known)):
        fix = "List the deck's nodes, not its members, in order and with commas: 1, 2, 3."
        raise Unreadable(f"The path {quoted(text)} is not a list of two or more nodes", fix)
    rows = nodes.locate(np.array(ids, dtype=object))
    for label, row in zip(ids, rows, strict=True):
        if row == UNKNOWN:
            fix = f"{did_you_mean(label, nodes.ids)}Correct it, or add it to Nodes."
            raise Unreadable(f"The path has the node {quoted(label)}, which is not on Nodes", fix)
        if not joined[row]:
            raise Unreadable(f"The path has the node {quoted(label)}, which no member joins", "Take it off the path.")
    if repeated := [nodes.ids[row] for row in np.flatnonzero(np.bincount(rows) > 1)]:
        raise Unreadable(
            f"The path repeats {named('node', repeated)}", "List each node once; it is travelled both ways."
        )
    steps = np.diff(points[rows], axis=0)
    if len(still := np.flatnonzero(~steps.any(axis=1))):
        raise Unreadable(
            f"On the path, {named('node', ids[still[0] : still[0] + 2])} are at one point", "Keep one of them."
        )
    if len(back := np.flatnonzero((steps[1:] * steps[:-1]).sum(axis=1) < 0)):
        raise Unreadable(
            f"The path turns back at node {ids[back[0] + 1]}", "List the nodes in their order along the deck."
        )
    return rows


def with_moving_cases(cases: Cases, tables: Tables, findings: Findings) -> Cases:
    every = Cases()
    for name in cases.names:
        every.add(name)
    for table in tables.get(schema.MOVING_LOADS, []):
        is_taken = [name != "" and every.add(name) < len(cases.names) for name in table.get("Case", "").tolist()]
        problem, fix = "This is already a load case that stands still.", "Give the moving case a name of its own."
        table.report(findings, np.array(is_taken, dtype=bool), "Case", problem, fix)
    return every


def require_own_names(truss: Truss, findings: Findings) -> None:
    names = truss.traffic.case_names if truss.traffic else []
    if twice := set(map(case_key, truss.solved_names)) & set(map(case_key, names)):
        problem = f"The results of a moving load are named {quoted(min(twice))}, and so is a case."
        findings.error(truss.moving_loads[0].place, problem, "Rename one.")


def question_which_way_is_down(truss: Truss, findings: Findings) -> None:
    """For nodes that were given a Z, with no Vertical axis: a plan may pass for an elevation, and Y up for Z up."""
    points, loading, load = truss.nodes.points, truss.loading, truss.moving_loads[0]
    if truss.axes == "xyz":
        feet = np.ptp(points[truss.supports.restrained.any(axis=1)], axis=0)
        y, z = (sum(np.abs(own[:, axis]).sum() for own in (loading.forces, loading.line_loads)) for axis in (1, 2))
        is_doubtful = y > z or feet[1] == 0 < feet[2]
    else:
        is_doubtful = truss.axes == "xy" and np.ptp(points[load.path, 1]) > 0
    if is_doubtful:
        problem = f"Vehicles were taken to act along −{truss.settings.vertical.upper()}, which may not be down here."
        findings.warn(load.place, problem, "Set Vertical axis on Settings.")


def require_influence_lines(
    load: MovingLoad, settings: Settings, members: Members, axes: str, findings: Findings
) -> None:
    subject = f"The moving case {quoted(load.case)} needs influence lines, which do not hold"
    if len(one_way := np.flatnonzero(members.sense)):
        which = members.named(one_way)
        fix = "Keep one of each pair of ties, acting both ways; or type a load case for each position."
        findings.error(
            load.place, f"{subject} with one-way members, such as the tension-only or compression-only {which}.", fix
        )
    if settings.analysis != LINEAR:
        findings.error(
            load.place, f"{subject} in a {settings.analysis.lower()} analysis.", "Clear Analysis on Settings."
        )
    if settings.vertical not in axes:
        problem = f"A moving load acts along {settings.vertical.upper()}, an axis that the model lacks."
        findings.error(load.place, problem, "For a beam, make its Ends Rigid. Otherwise set Vertical axis on Settings.")
