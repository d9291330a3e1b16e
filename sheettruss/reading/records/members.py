"""The members: their ends, and their properties from the row, a sheet keyed by member, a Section or a Material."""

from collections.abc import Iterator

import numpy as np

from sheettruss import schema
from sheettruss.model.problems import Findings, Place, counted, quoted
from sheettruss.model.truss import Flags, Floats, Ints, Label, Members
from sheettruss.model.units import Units
from sheettruss.reading.records.cross_sections import area_and_inertia
from sheettruss.reading.records.labels import UNKNOWN, Register, read_each, read_labels, require_filled
from sheettruss.reading.tables.numbers import Unreadable, text_of
from sheettruss.reading.tables.rows import Tables
from sheettruss.reading.tables.table import Table
from sheettruss.schema import spellings
from sheettruss.schema.spellings import simplified

# A value that has been reported as wrong: it is neither a number nor a blank to be reported again.
_FAULTY = np.inf


def read_members(tables: Tables, register: Register, nodes: Register, units: Units, findings: Findings) -> Members:
    table, ids = tables["Members"][0], register.ids
    require_filled(table, "Start", findings)
    require_filled(table, "End", findings)
    starts = nodes.find(table, "Start", findings, lambda row: f"Member {ids[row]} starts at")
    ends = nodes.find(table, "End", findings, lambda row: f"Member {ids[row]} ends at")

    found: dict[str, Floats] = {}
    sections = np.full(len(table), None, dtype=object)
    for source, rows in _sources(tables, register, findings):
        for name, values in _properties(source, units, findings).items():
            theirs = np.append(values, np.nan)[rows]
            if name in ("E", "A") and name in found:
                _warn_of_override(table, name, np.abs(found[name] / theirs - 1) > 0.01, source, findings)
            found[name] = np.where(np.isnan(found[name]), theirs, found[name]) if name in found else theirs
        if source.schema is schema.SECTIONS and len(source):
            names = np.array(read_labels(source, "Section", Findings()), dtype=object)
            sections = np.where(rows >= 0, names[np.maximum(rows, 0)], sections)
    _require_stiffness(table, ids, found, findings)
    return Members(
        ids=ids,
        origin=table.origin,
        ends=np.column_stack([starts, ends]),
        modulus=found["E"],
        area=np.where(np.isnan(found["k"]), found["A"], np.nan),
        spring=found["k"],
        expansion=found["Alpha"],
        unit_weight=found["Unit weight"],
        strength=found["Yield"],
        inertia=found["I"],
        length_factor=np.nan_to_num(found["Length factor"], nan=1.0),
        sense=np.nan_to_num(found["Behaviour"]),
        sections=sections.tolist(),
    )


def _warn_of_override(table: Table, name: str, differs: Flags, source: Table, findings: Findings) -> None:
    """It is allowed, but as often it is the template's example, left behind."""
    if len(rows := np.flatnonzero(differs & table.filled(name))) and not findings.failed:
        findings.warn(
            table.place(name, rows[0]),
            f"{name} on the row wins over a different value on {source.sheet}, "
            f"for {counted(len(rows), 'member')} from here on.",
            f"To use the value on {source.sheet}, clear {name} here.",
        )


def _sources(tables: Tables, members: Register, findings: Findings) -> Iterator[tuple[Table, Ints]]:
    """Each table that gives properties, the strongest first, with its row for each member."""
    table = tables["Members"][0]
    direct = [(table, np.arange(len(table)))]
    for keyed in tables.get("Properties", []):
        Register.of(keyed, findings)
        owners, rows = (
            members.find(keyed, "Member", findings, lambda _: "These are for"),
            np.full(len(table), UNKNOWN),
        )
        rows[owners[owners != UNKNOWN]] = np.flatnonzero(owners != UNKNOWN)
        direct.append((keyed, rows))
    yield from direct
    for sheet in (schema.SECTIONS, schema.MATERIALS):
        catalogue = next(iter(tables.get(sheet.name, [])), None)
        naming = [(source, rows) for source, rows in direct if source.filled(sheet.key).any()]
        if catalogue is None or not len(catalogue):
            for source, _ in naming:
                findings.note(
                    source.fields[sheet.key].header,
                    f"{sheet.key} was not read, as there are no {sheet.name}.",
                )
            continue
        register = Register.of(catalogue, findings)
        if not naming:
            findings.note(Place(catalogue.sheet), f"No member names a {sheet.key}, so this sheet was not used.")
        for source, rows in naming:
            named = register.find(source, sheet.key, findings, lambda _: "This member names the")
            yield catalogue, np.append(named, UNKNOWN)[rows]


def _properties(table: Table, units: Units, findings: Findings) -> dict[str, Floats]:
    def given(name: str) -> Floats:
        values = table.values(name)
        # Tables that list every property fill the ones that do not apply with zeros.
        unused = (values == 0) & (name not in ("E", "A", "k", "Alpha", "Unit weight", "Density", "Length factor"))
        if name in ("E", "A", "k"):
            unused = (values == 0) & ((table.values("k") > 0) if name != "k" else (table.values("E") > 0))
        wrong = ~unused & (values <= 0 if schema.PROPERTIES[name].positive else (values < 0) & (name != "Alpha"))
        table.report(
            findings,
            wrong,
            name,
            lambda row: f"{name} is {text_of(table.cells(name)[row])}, but must be positive.",
            "Type a value greater than zero.",
        )
        return np.where(wrong | (np.isnan(values) & table.filled(name)), _FAULTY, np.where(unused, np.nan, values))

    found = {name: given(name) for name in ("E", "k", "Alpha", "Unit weight", "Yield", "Length factor")}
    found["A"], found["I"] = area_and_inertia(table, given, findings)
    density = given("Density")
    if units.force:  # Without units there is no telling what g is.
        found["Unit weight"] = np.where(np.isnan(found["Unit weight"]), density, found["Unit weight"])
    found["Behaviour"] = np.array(read_each(table, "Behaviour", _behaviour, np.nan, findings), dtype=float)
    return found


def _behaviour(cell: object) -> float:
    for sense, words in spellings.BEHAVIOURS.items():
        if simplified(text_of(cell)) in words:
            return float(sense)
    raise Unreadable(f"cannot be {quoted(cell)}", "Choose Tension only or Compression only, or leave it blank.")


def _require_stiffness(table: Table, ids: list[Label], found: dict[str, Floats], findings: Findings) -> None:
    has_e, has_a, has_k = (~np.isnan(found[name]) for name in ("E", "A", "k"))

    def report(rows: Flags, name: str, problem: str, fix: str) -> None:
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
    for name, has, other, table_name in (
        ("E", has_e, "Material", "Materials"),
        ("A", has_a, "Section", "Sections"),
    ):
        named = ~has & ~has_k & table.filled(other)
        lacking = ~has & ~has_k & ~named & (wanted or has.any())
        named[[row for row in np.flatnonzero(named) if table.place(other, row) in reported]] = False
        report(lacking, name, f"has no {name}", f"Fill in {name}, name a {other}, or give k for a spring.")
        report(named, other, f"gets no {name} from its {other}", f"Give that {other} its {name} on {table_name}.")
