"""The members: their ends, and their properties from the strongest source that gives each."""

from dataclasses import replace

import numpy as np

from sheettruss import schema
from sheettruss.model.problems import Findings, Place
from sheettruss.model.provenance import Origin
from sheettruss.model.truss import Flags, Floats, Group, Label, Members, Objects
from sheettruss.model.units import Units
from sheettruss.reading.records import catalogued
from sheettruss.reading.records.frames import read_ends
from sheettruss.reading.records.groups import are_sized, read_groups
from sheettruss.reading.records.register import UNKNOWN, Register, require_filled
from sheettruss.reading.records.sources import LENGTHS, PROPERTIES, Names, Source, sources_of, strongest
from sheettruss.reading.table import Table
from sheettruss.reading.tables.finding import Found


def read_members(
    given: Found, register: Register, nodes: Register, points: Floats, findings: Findings
) -> tuple[Members, tuple[Group, ...], tuple[Origin, ...]]:
    """The members, the groups to be sized, and the rows of other tables that gave them something."""
    (tables, stated, units), table, ids = given, register.table, register.ids
    require_filled(table, "Start", findings)
    require_filled(table, "End", findings)
    starts = nodes.find(table, "Start", findings, lambda row: f"Member {ids[row]} starts at")
    ends = nodes.find(table, "End", findings, lambda row: f"Member {ids[row]} ends at")

    sources, (sections, materials) = sources_of(tables, register, units, findings)
    sizing = next((Register.of(own, findings) for own in tables.get(schema.GROUPS, []) if len(own)), None)
    labels, code = table.get("Group", "").astype(object), stated.words.get("Design code", "")
    is_sized = are_sized(sizing, labels)
    found = {name: strongest(name, sources, is_sized, findings) for name in PROPERTIES}
    is_bar, wants_grade = np.isnan(found["k"]), _is_left_to_the_catalogue(materials, "E")
    wants_section = _is_left_to_the_catalogue(sections, "A") & is_bar & ~is_sized
    shapes = catalogued.take_sections(sections, found, wants_section, units, code, findings)
    if code or wants_grade.any():
        shapes = _with_own_shapes(shapes, sources, found, units)
    grades = catalogued.take_grades(materials, found, wants_grade & is_bar, shapes, units, findings)
    groups = read_groups(sizing, table, sections, found, units, findings) if sizing else ()
    _take_rigidity(table, found, np.linalg.norm(points[ends] - points[starts], axis=1), sources, findings)
    _require_stiffness(table, ids, found, findings)
    problem, fix = "The Net area is more than the section's area.", "Check its unit, or clear it."
    table.report(
        findings, np.isfinite(found["Net area"]) & (found["Net area"] > 1.01 * found["A"]), "Net area", problem, fix
    )
    for source in sources:
        source.won = {name: won & (np.isnan(found["k"]) | (name != "A")) for name, won in source.won.items()}
        source.set_aside_the_rest()
    is_listed = sections.is_own | np.not_equal(shapes, None) & wants_section  # type: ignore[call-overload]
    members = Members(
        ids=ids,
        origin=table.origin(),
        ends=np.column_stack([starts, ends]),
        modulus=found["E"],
        area=np.where(np.isnan(found["k"]), found["A"], np.nan),
        spring=found["k"],
        expansion=found["Alpha"],
        unit_weight=found["Unit weight"],
        strength=found["Yield"],
        inertia=found["I least"],
        inertia_major=found["I major"],
        inertia_minor=found["I"],
        torsion=found["J"],
        shear_modulus=np.where(np.isnan(found["G"]), found["E"] / (2 + 2 * found["Poisson"]), found["G"]),
        roll=np.nan_to_num(found["Roll"]),
        is_rigid=read_ends(table, found, stated.words.get("Joints", "Pinned"), findings),
        fibres=np.column_stack([found["Fibre y"], found["Fibre z"]]),
        is_round=found["Is round"] == 1,
        length_factor=np.nan_to_num(found["Length factor"], nan=1.0),
        sense=np.nan_to_num(found["Behaviour"]),
        sections=_where(is_listed, sections.labels),
        shapes=shapes,
        grades=grades,
        ultimate=found["Ultimate"],
        net_area=found["Net area"],
        finish=found["Finish"],
        buckling_lengths=np.column_stack([found[name] for name in LENGTHS[:2]]),
        unbraced=found["Unbraced length"],
        groups=_where(labels != "", labels),
    )
    origins = [(source.table.origin(source.rows), source.rows != UNKNOWN) for source in sources[1:]]
    return members, groups, tuple(replace(origin, rows=np.where(gives, origin.rows, -1)) for origin, gives in origins)


def _where(which: Flags, labels: Objects) -> list[Label | None]:
    kept = np.full(len(labels), None, dtype=object)
    kept[which] = labels[which]
    return list(kept)


def _is_left_to_the_catalogue(names: Names, main: str) -> Flags:
    """The workbook's own row of that name wins, unless it lacks even the main property."""
    asking: Flags = (names.labels != "") & (np.isnan(names.source.for_members(main)) if names.source else True)
    return asking


def _with_own_shapes(shapes: Objects, sources: list[Source], found: dict[str, Floats], units: Units) -> Objects:
    for source in [source for source in sources if "Fibre y" in source.won]:
        shapes[source.won["Fibre y"]] = source.shapes(source.rows[source.won["Fibre y"]])
    shapes[~catalogued.has_properties(shapes, found, units)] = None
    return shapes


def _take_rigidity(
    table: Table, found: dict[str, Floats], lengths: Floats, sources: list[Source], findings: Findings
) -> None:
    """EA gives whichever of E and A is missing; with neither, it gives the stiffness EA/L."""
    E, A, EA, k = (found[name] for name in ("E", "A", "EA", "k"))
    if np.isnan(EA).all():
        return
    is_needed = np.isnan(E + A) & np.isnan(k)
    problem = "EA differs from E times A, which were used."
    table.report(findings, np.abs(E * A / EA - 1) > 0.01, "EA", problem, "Clear whichever is not meant.", "Warning")
    found["E"], found["A"] = np.where(is_needed & np.isnan(E), EA / A, E), np.where(is_needed & np.isnan(A), EA / E, A)
    found["k"] = np.where(is_needed & np.isnan(E) & np.isnan(A), EA / lengths, k)
    for source in [source for source in sources if "EA" in source.won]:
        source.won["EA"] &= is_needed


def _require_stiffness(table: Table, ids: list[Label], found: dict[str, Floats], findings: Findings) -> None:
    has_e, has_a, has_k = (~np.isnan(found[name]) for name in ("E", "A", "k"))

    def report(rows: Flags, name: str, problem: str, fix: str) -> None:
        if rows.all() and len(rows) > 1:
            place = table.heading_place(name) if name in table else table.place(name, 0)
            findings.error(place, f"Every member {problem}.", fix)
        else:
            table.report(findings, rows, name, lambda row: f"Member {ids[row]} {problem}.", fix)

    report(
        np.isfinite(found["E"] + found["A"] + found["k"]),
        "k",
        "has both k, and E and A",
        "Clear k, or E and A. For buckling, K is headed Length factor.",
    )
    reported = {Place(problem.sheet, problem.cell) for problem in findings if problem.severity == "Error"}
    # With no E or no A anywhere, statics may still give the forces.
    wanted = has_k.any() or (has_e.any() and has_a.any())
    for name, has, other in (("E", has_e, schema.MATERIALS), ("A", has_a, schema.SECTIONS)):
        named = ~has & ~has_k & table.filled(other.key)
        lacking = ~has & ~has_k & ~named & (wanted or has.any())
        if named.any() and any(
            place.sheet == other.name or table.place(other.key, named.argmax()) == place for place in reported
        ):
            continue
        named[[row for row in np.flatnonzero(named) if table.place(other.key, row) in reported]] = False
        report(lacking, name, f"has no {name}", f"Fill in {name}, name a {other.key}, or give k for a spring.")
        report(
            named,
            other.key,
            f"gets no {name} from its {other.key}",
            f"Give that {other.key} its {name} on {other.name}.",
        )
