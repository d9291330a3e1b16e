"""The three stages in order: from an input to a truss, or to every problem that can be found."""

from dataclasses import replace

import numpy as np

from sheettruss import schema
from sheettruss.model.problems import Findings, ModelError, Place, listed, quoted
from sheettruss.model.provenance import Source
from sheettruss.model.truss import Truss
from sheettruss.reading.files.inputs import Input
from sheettruss.reading.files.opening import worksheets_of
from sheettruss.reading.files.worksheet import Worksheet
from sheettruss.reading.ledger import Ledger
from sheettruss.reading.leftovers import report_leftovers
from sheettruss.reading.records.truss import assemble
from sheettruss.reading.tables.finding import Found, find_tables


def read_truss(source: Input) -> Truss:
    findings = Findings()
    return build(worksheets_of(source, findings), Source(source.name, source.sha256), findings)


@np.errstate(all="ignore")
def build(sheets: list[Worksheet], source: Source, findings: Findings) -> Truss:
    ledgers = list(map(Ledger, sheets))
    found = find_tables(ledgers, findings)
    truss = assemble(found, source, findings) if _has_its_tables(found, sheets, findings) else None
    unused = report_leftovers(ledgers, found.tables, truss, findings)
    if truss is None or findings.failed:
        raise ModelError(findings)
    return replace(truss, provenance=replace(truss.provenance, unused=unused), remarks=tuple(findings))


def _has_its_tables(found: Found, sheets: list[Worksheet], findings: Findings) -> bool:
    """Whether there are nodes and members to go on with."""
    tables = found.tables
    otherwise_loaded = (
        bool({"Self-weight case", "Modes"} & set(found.stated.places))
        or any(len(table) for kind in (schema.MEMBER_LOADS, schema.MOVING_LOADS) for table in tables.get(kind, []))
        or (schema.MEMBER_LOADS in tables and findings.failed)
        or any(table.amounts(f"D{axis}").any() for table in tables.get(schema.SUPPORTS, []) for axis in "xyzv")
    )
    if missing := [kind for kind in schema.SHEETS[: 3 if otherwise_loaded else 4] if kind not in tables]:
        _report_missing(missing, sheets, findings)
    basics = [*tables.get(schema.NODES, []), *tables.get(schema.MEMBERS, [])]
    for table in [table for table in basics if not len(table)]:
        place = table.heading_place(next(iter(table.headings)))
        findings.error(place, f"There are no {table.kind.name.lower()}.", "Fill in a row for each.")
    for kind in (schema.SUPPORTS, schema.LOADS):
        filled = [table for table in tables.get(kind, []) if len(table)]
        if len(filled) > 1 and any(table.is_guest for table in filled):
            findings.warn(
                Place(filled[0].sheet),
                f"{kind.name} stand both in a table of their own and among the columns of Nodes, and all were used.",
                "If they are the same ones, or results of an earlier analysis, keep them in one place only.",
            )
    return len(basics) == 2 and all(len(table) and table.kind.key in table for table in basics)


def _report_missing(missing: list[schema.Sheet], sheets: list[Worksheet], findings: Findings) -> None:
    names = listed([kind.name for kind in missing])
    columns = "; ".join(f"{kind.name} with {listed(kind.plainest)}" for kind in missing)
    if len(sheets) == 1 and sheets[0].separator:
        problem = f"One CSV file is a model only if it holds every table, and this one lacks {names}."
        fix = (
            "Stack the tables in it, each under its header; "
            "or put nodes.csv, members.csv, supports.csv and loads.csv in a folder, and give the folder."
        )
    else:
        present = listed([quoted(sheet.name) for sheet in sheets], 12) or "none"
        there = f"there {'is only' if len(sheets) == 1 else 'are'} {present}"
        problem = f"The sheet{'s' * (len(missing) > 1)} {names} {'are' if len(missing) > 1 else 'is'} missing; {there}."
        fix = f'Add {columns}. The command "sheettruss new" writes a template.'
    findings.error(Place(missing[0].name), problem, fix)
