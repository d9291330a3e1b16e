"""The members: their ends, and their properties from the row, a sheet keyed by member, a Section or a Material."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from sheettruss import schema
from sheettruss.model.problems import Findings, Place, counted
from sheettruss.model.truss import Flags, Floats, Ints, Label, Members, Origin
from sheettruss.model.units import Units
from sheettruss.reading.records.cross_sections import DIMENSIONS, from_shape
from sheettruss.reading.records.frames import read_ends
from sheettruss.reading.records.register import UNKNOWN, Register, require_filled
from sheettruss.reading.table import Table, Tables
from sheettruss.reading.tables.numbers import text_of

# A value that has been reported as wrong: it is neither a number nor a blank to be reported again.
_FAULTY = np.inf
_PROPERTIES: tuple[str, ...] = ("E", "A", "EA", "k", "I", "Alpha", "Unit weight", "Yield", "Length factor", "Behaviour")
_PROPERTIES += ("I major", "J", "G", "Poisson", "Roll", "Ends", "I least", "Fibre y", "Fibre z", "Is round")


class _Source:
    """A table that gives properties. `rows` has its row for each member, or UNKNOWN."""

    def __init__(self, table: Table, rows: Ints, units: Units, findings: Findings) -> None:
        self.table, self.rows = table, rows
        self.own = {name: _given(table, name, findings) for name in (*_PROPERTIES, "Density", *DIMENSIONS)}
        self.derived = from_shape(table, self.own, findings) if any(name in table for name in DIMENSIONS) else {}
        if units.force and "Density" in table:  # Without units there is no telling what g is.
            self.derived["Unit weight"] = self.own["Density"]
        if "I" in table:  # It serves for both axes, unless the row also has I major.
            minor, major = self.own["I"], self.own["I major"]
            for name, values in (("I major", minor), ("I least", np.fmin(minor, major))):
                self.derived[name] = np.where(np.isnan(minor), self.derived.get(name, np.nan), values)
        self.won: dict[str, Flags] = {}  # the members that take each property from here

    def offers(self, name: str) -> bool:
        return name in self.table or name in self.derived

    def for_members(self, name: str) -> Floats:
        values = (
            np.where(np.isnan(self.own[name]), self.derived[name], self.own[name])
            if name in self.derived
            else self.own[name]
        )
        return np.append(values, np.nan)[self.rows]

    def set_aside_the_rest(self) -> None:
        table, taken = self.table, {}
        for name, members in self.won.items():
            taken[name] = np.bincount(self.rows[members], minlength=len(table)) > 0
        none = np.zeros(len(table), dtype=bool)
        derived = {name: taken.get(name, none) & np.isnan(self.own[name]) for name in ("A", "I", "Unit weight")}
        taken |= dict.fromkeys(DIMENSIONS, derived["A"] | derived["I"] | taken.get("Fibre y", none))
        taken["Density"] = derived["Unit weight"]
        is_named = np.bincount(self.rows[self.rows != UNKNOWN], minlength=len(table)) > 0
        table.set_aside(~is_named, None, f"no member names this {table.kind.key}")
        for name in [name for name in self.own if name in table]:
            unused = is_named & ~np.isnan(self.own[name]) & ~taken.get(name, none)
            table.set_aside(unused, [name], "no member takes these values; others stand in their place")


def read_members(
    tables: Tables, register: Register, nodes: Register, points: Floats, units: Units, joints: str, findings: Findings
) -> tuple[Members, tuple[Origin, ...]]:
    """The members, and the rows of other tables that gave them something."""
    table, ids = register.table, register.ids
    require_filled(table, "Start", findings)
    require_filled(table, "End", findings)
    starts = nodes.find(table, "Start", findings, lambda row: f"Member {ids[row]} starts at")
    ends = nodes.find(table, "End", findings, lambda row: f"Member {ids[row]} ends at")

    sources = [_Source(source, rows, units, findings) for source, rows in _sources(tables, register, findings)]
    found = {name: _strongest(name, sources, findings) for name in _PROPERTIES}
    _take_rigidity(table, found, np.linalg.norm(points[ends] - points[starts], axis=1), sources, findings)
    _require_stiffness(table, ids, found, findings)
    sections = np.full(len(table), None, dtype=object)
    for source in sources:
        source.won = {name: won & (np.isnan(found["k"]) | (name != "A")) for name, won in source.won.items()}
        source.set_aside_the_rest()
        if source.table.kind is schema.SECTIONS:
            sections = np.where(source.rows >= 0, source.table.get("Section", "").astype(object)[source.rows], sections)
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
        is_rigid=read_ends(table, found, joints, findings),
        fibres=np.column_stack([found["Fibre y"], found["Fibre z"]]),
        is_round=found["Is round"] == 1,
        length_factor=np.nan_to_num(found["Length factor"], nan=1.0),
        sense=np.nan_to_num(found["Behaviour"]),
        sections=sections.tolist(),
    )
    origins = [(source.table.origin(source.rows), source.rows != UNKNOWN) for source in sources[1:]]
    return members, tuple(replace(origin, rows=np.where(gives, origin.rows, -1)) for origin, gives in origins)


def _sources(tables: Tables, members: Register, findings: Findings) -> Iterator[tuple[Table, Ints]]:
    """Each table that gives properties, the strongest first, with its row for each member."""
    count = len(members.table)
    direct = [(members.table, np.arange(count))]
    for keyed in filter(len, tables.get(schema.PROPERTIES, [])):
        Register.of(keyed, findings)
        owners, rows = members.find(keyed, "Member", findings, lambda _: "These are for"), np.full(count, UNKNOWN)
        rows[owners[owners != UNKNOWN]] = np.flatnonzero(owners != UNKNOWN)
        direct.append((keyed, rows))
    yield from direct
    for kind in (schema.SECTIONS, schema.MATERIALS):
        catalogue = next(filter(len, tables.get(kind, [])), None)
        naming = [(source, rows) for source, rows in direct if source.filled(kind.key).any()]
        if catalogue is None:
            for source, _ in naming:
                source.set_aside(source.filled(kind.key), [kind.key], f"there are no {kind.name} to look these up in")
            continue
        register = Register.of(catalogue, findings)
        if not naming:
            fix = f"To use them, add a column {kind.key} to Members."
            catalogue.set_aside(
                np.ones(len(catalogue), dtype=bool), None, f"no member names a {kind.key}", "Warning", fix
            )
        for source, rows in naming:
            named = register.find(source, kind.key, findings, lambda _: "This member names the")
            yield catalogue, np.append(named, UNKNOWN)[rows]
    for common in tables.get(schema.COMMON, []):
        yield common, np.zeros(count, dtype=np.intp)


def _given(table: Table, name: str, findings: Findings) -> Floats:
    values = table.get(name)
    if name not in table or name in ("Behaviour", "Ends"):
        return values
    # Tables that list every property fill the ones that do not apply with zeros.
    unused = (values == 0) & (name not in ("Alpha", "Unit weight", "Density", "Length factor", "Roll", "Poisson"))
    if name in ("E", "A", "k"):
        unused &= table.get("E" if name == "k" else "k") > 0
    wrong = ~unused & (
        values <= 0 if schema.PROPERTIES[name].positive else (values < 0) & (name not in ("Alpha", "Roll"))
    )
    if name == "Poisson":
        table.report(findings, values > 0.5, name, "Poisson's ratio cannot be over 0.5.", "For steel, type 0.3.")
    table.report(
        findings,
        wrong,
        name,
        lambda row: f"{name} is {text_of(table.typed(name)[row])}, but must be positive.",
        "Type a value greater than zero.",
    )
    return np.where(wrong | (np.isnan(values) & table.filled(name)), _FAULTY, np.where(unused, np.nan, values))


def _strongest(name: str, sources: list[_Source], findings: Findings) -> Floats:
    table = sources[0].table
    found = np.full(len(table), np.nan)
    for source in [source for source in sources if source.offers(name)]:
        theirs = source.for_members(name)
        # It is allowed, but as often it is the template's example, left behind.
        differs = np.flatnonzero((np.abs(found / theirs - 1) > 0.01) & table.filled(name))
        if name in ("E", "A") and len(differs) and not findings.failed:
            findings.warn(
                table.place(name, differs[0]),
                f"{name} on the row wins over a different value on {source.table.sheet}, "
                f"for {counted(len(differs), 'member')} from here on.",
                f"To use the value on {source.table.sheet}, clear {name} here.",
            )
        source.won[name] = np.isnan(found) & ~np.isnan(theirs)
        found = np.where(source.won[name], theirs, found)
    return found


def _take_rigidity(
    table: Table, found: dict[str, Floats], lengths: Floats, sources: list[_Source], findings: Findings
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
