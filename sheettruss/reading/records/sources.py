"""The tables that give members their properties: their own row, a sheet keyed by member, Sections and Materials."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache

import numpy as np

from sheettruss import schema
from sheettruss.model.problems import Findings, Place, counted
from sheettruss.model.section import Section
from sheettruss.model.truss import Flags, Floats, Ints, Objects
from sheettruss.model.units import Kind, Units
from sheettruss.reading.records.cross_sections import DIMENSIONS, from_shape
from sheettruss.reading.records.register import UNKNOWN, Register
from sheettruss.reading.table import Table, Tables
from sheettruss.reading.tables.numbers import text_of

# In the order of Section.properties.
OF_SECTION = ("A", "I least", "I major", "I", "J", "Fibre y", "Fibre z", "Is round")
LENGTHS = ("Buckling length major", "Buckling length minor", "Unbraced length")
PROPERTIES = (
    *("E", "G", "Poisson", "Alpha", "Unit weight", "Yield", "Ultimate", "EA", "k", *OF_SECTION, "Finish", "Net area"),
    *("Length factor", *LENGTHS, "Behaviour", "Roll", "Ends"),
)
# A value that has been reported as wrong: it is neither a number nor a blank to be reported again.
FAULTY = np.inf
_MAY_BE_ZERO = ("Alpha", "Unit weight", "Density", "Length factor", "Roll", "Poisson", *LENGTHS)


class Source:
    """A table that gives properties. `rows` has its row for each member, or UNKNOWN."""

    def __init__(self, table: Table, rows: Ints, units: Units, findings: Findings) -> None:
        self.table, self.rows, self._metres = table, rows, units.size(Kind.LENGTH)
        self.own = {name: _given(table, name, findings) for name in (*PROPERTIES, "Density", *DIMENSIONS)}
        self.derived = from_shape(table, self.own, findings) if any(name in table for name in DIMENSIONS) else {}
        if units.force and "Density" in table:  # Without units there is no telling what g is.
            self.derived["Unit weight"] = self.own["Density"]
        if "I" in table:  # It serves for both axes, unless the row also has I major.
            minor, major = self.own["I"], self.own["I major"]
            for name, values in (("I major", minor), ("I least", np.fmin(minor, major))):
                self.derived[name] = np.where(np.isnan(minor), self.derived.get(name, np.nan), values)
        self.won: dict[str, Flags] = {}  # the members that take each property from here
        self.offered = np.zeros(len(table), dtype=bool)  # the rows that a group may choose

    def offers(self, name: str) -> bool:
        return name in self.table or name in self.derived

    def values(self, name: str) -> Floats:
        own = self.own[name]
        return np.where(np.isnan(own), self.derived[name], own) if name in self.derived else own

    def for_members(self, name: str) -> Floats:
        return np.append(self.values(name), np.nan)[self.rows]

    def shapes(self, rows: Ints) -> Objects:
        """Of rows whose dimensions can be trusted; None for the others."""
        from sheettruss.design.catalogue import section_from

        @cache
        def shape(*sizes: float) -> Section | None:
            try:
                return section_from("", *(size or np.nan for size in sizes))
            except (ValueError, ArithmeticError):
                return None

        sizes = np.column_stack([self.own[name][rows] for name in DIMENSIONS]) * self._metres
        shapes, is_trusted = np.full(len(rows), None, dtype=object), np.isfinite(self.values("Fibre y")[rows])
        shapes[is_trusted] = [shape(*own) for own in np.nan_to_num(sizes[is_trusted], posinf=np.inf).tolist()]
        return shapes

    def set_aside_the_rest(self) -> None:
        table, taken = self.table, dict.fromkeys((*OF_SECTION, "Finish"), self.offered)
        for name, members in self.won.items():
            taken[name] = taken.get(name, False) | (np.bincount(self.rows[members], minlength=len(table)) > 0)
        none = np.zeros(len(table), dtype=bool)
        derived = {name: taken.get(name, none) & np.isnan(self.own[name]) for name in ("A", "I", "Unit weight")}
        taken |= dict.fromkeys(DIMENSIONS, derived["A"] | derived["I"] | taken["Fibre y"])
        taken["Density"] = derived["Unit weight"]
        is_named = (np.bincount(self.rows[self.rows != UNKNOWN], minlength=len(table)) > 0) | self.offered
        table.set_aside(~is_named, None, f"no member names this {table.kind.key}")
        for name in [name for name in self.own if name in table]:
            unused = is_named & ~np.isnan(self.own[name]) & ~taken.get(name, none)
            table.set_aside(unused, [name], "no member takes these values; others stand in their place")


@dataclass(frozen=True, eq=False)
class Names:
    """The Section, or the Material, that each member names."""

    kind: schema.Sheet
    members: Table
    labels: Objects  # "" for none
    naming: list[Source]  # the tables that name them
    register: Register | None  # the workbook's own rows
    source: Source | None

    @property
    def is_own(self) -> Flags:
        return np.not_equal(self.source.rows, UNKNOWN) if self.source else np.zeros(len(self.labels), dtype=bool)

    def place(self, member: int) -> Place:
        key = self.kind.key
        cells = ((source.table, source.rows[member]) for source in self.naming if source.rows[member] != UNKNOWN)
        return next(table.place(key, row) for table, row in cells if table.typed(key)[row] != "")


def sources_of(tables: Tables, members: Register, units: Units, findings: Findings) -> tuple[list[Source], list[Names]]:
    """The strongest first; and the names of the sections and of the materials."""
    count = len(members.table)
    direct = [Source(table, rows, units, findings) for table, rows in _by_member(tables, members, findings)]
    names = [_names(kind, tables, direct, units, findings) for kind in (schema.SECTIONS, schema.MATERIALS)]
    common = [Source(table, np.zeros(count, dtype=np.intp), units, findings) for table in tables.get(schema.COMMON, [])]
    return [*direct, *(own.source for own in names if own.source), *common], names


def _by_member(tables: Tables, members: Register, findings: Findings) -> Iterator[tuple[Table, Ints]]:
    count = len(members.table)
    yield members.table, np.arange(count)
    for keyed in filter(len, tables.get(schema.PROPERTIES, [])):
        Register.of(keyed, findings)
        owners, rows = members.find(keyed, "Member", findings, lambda _: "These are for"), np.full(count, UNKNOWN)
        rows[owners[owners != UNKNOWN]] = np.flatnonzero(owners != UNKNOWN)
        yield keyed, rows


def _names(kind: schema.Sheet, tables: Tables, direct: list[Source], units: Units, findings: Findings) -> Names:
    naming = [source for source in direct if source.table.filled(kind.key).any()]
    labels = np.full(len(direct[0].rows), "", dtype=object)
    for source in naming:
        theirs = np.append(source.table.get(kind.key, "").astype(object), "")[source.rows]
        if (is_shadowed := (labels != "") & (theirs != "") & (labels != theirs)).any():
            own = np.isin(np.arange(len(source.table)), source.rows[is_shadowed])
            source.table.set_aside(own, [kind.key], f"Members names another {kind.key}", "Warning", "Keep one of them.")
        labels = np.where(labels == "", theirs, labels)
    if (table := next(filter(len, tables.get(kind, [])), None)) is None:
        return Names(kind, direct[0].table, labels, naming, None, None)
    register, rows = Register.of(table, findings), np.full(len(labels), UNKNOWN, dtype=np.intp)
    if naming:
        rows[labels != ""] = register.locate(labels[labels != ""])
    elif not any(map(len, tables.get(schema.GROUPS, []))):
        fix = f"To use them, add a column {kind.key} to Members."
        table.set_aside(np.ones(len(table), dtype=bool), None, f"no member names a {kind.key}", "Warning", fix)
    return Names(kind, direct[0].table, labels, naming, register, Source(table, rows, units, findings))


def _given(table: Table, name: str, findings: Findings) -> Floats:
    values = table.get(name)
    if name not in table or name in ("Behaviour", "Ends", "Finish"):
        return values
    # Tables that list every property fill the ones that do not apply with zeros.
    unused = (values == 0) & (name not in _MAY_BE_ZERO)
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
    return np.where(wrong | (np.isnan(values) & table.filled(name)), FAULTY, np.where(unused, np.nan, values))


def strongest(name: str, sources: list[Source], is_sized: Flags, findings: Findings) -> Floats:
    table = sources[0].table
    found = np.full(len(table), np.nan)
    for source in [source for source in sources if source.offers(name)]:
        theirs = np.where(is_sized & (name in (*OF_SECTION, "EA")), np.nan, source.for_members(name))
        if name in ("E", "A"):
            question_the_row(table, name, found, theirs, f"on {source.table.sheet}", findings)
        source.won[name] = np.isnan(found) & ~np.isnan(theirs)
        found = np.where(source.won[name], theirs, found)
    return found


def question_the_row(table: Table, name: str, own: Floats, other: Floats, where: str, findings: Findings) -> None:
    """It is allowed to differ, but as often it is the template's example, left behind."""
    differs = np.flatnonzero((np.abs(own / other - 1) > 0.01) & table.filled(name))
    if len(differs) and not findings.failed:
        findings.warn(
            table.place(name, differs[0]),
            f"{name} on the row wins over a different value {where}, "
            f"for {counted(len(differs), 'member')} from here on.",
            f"To use the value {where}, clear {name} here.",
        )
