"""The steps from sheets to tables, in order."""

from collections.abc import Iterable
from dataclasses import replace
from itertools import chain
from typing import NamedTuple

import numpy as np

from sheettruss import schema
from sheettruss.model.limits import MOST_MEMBERS, too_large
from sheettruss.model.problems import Findings
from sheettruss.model.units import Units
from sheettruss.reading.ledger import Ledger
from sheettruss.reading.table import Table, Tables
from sheettruss.reading.tables import captions, ids
from sheettruss.reading.tables.directions import by_axis
from sheettruss.reading.tables.measures import convert_all
from sheettruss.reading.tables.numbers import looks_numeric
from sheettruss.reading.tables.quantities import read_quantities
from sheettruss.reading.tables.restraints import settle_restraints
from sheettruss.reading.tables.rows import records_of, without_shorthand
from sheettruss.reading.tables.selection import select_tables
from sheettruss.reading.tables.stated import Stated, read_stated
from sheettruss.reading.tables.unknown import judge_other_columns
from sheettruss.reading.tables.words import read_words
from sheettruss.schema.vocabulary import GUESTS

_ONLY_FOR = (
    (
        ("G", "J", "Poisson"),
        ("Ends", "Joints", "Design code"),
        "a frame",
        "Give Ends on Members, or Joints on Settings",
    ),
    (
        ("Ultimate", "Net area", "Buckling length major", "Buckling length minor", "Unbraced length"),
        ("Design code",),
        "a design code",
        "Set Design code on Settings",
    ),
    (("Mass",), ("Modes",), "vibration", "Set Modes on Settings"),
)


class Found(NamedTuple):
    """The settings that are numbers are among the tables, as tables of one cell."""

    tables: Tables
    stated: Stated
    units: Units


def find_tables(ledgers: list[Ledger], findings: Findings) -> Found:
    tables, settings = select_tables(ledgers, findings)
    own = _records_only(tables, findings)
    stated = read_stated(ledgers, settings, tables, findings)
    for table in own:
        judge_other_columns(table, findings)
    for kind, found in tables.items():
        found[:] = [
            settle_restraints(t, findings) if kind is schema.SUPPORTS else t for t in map(captions.with_legends, found)
        ]
        for table in found:
            captions.refuse_reversals(table, findings)
    _drop_what_is_not_asked_for(tables, stated)
    tables[schema.SETTINGS] = stated.numbers

    columns = read_quantities([*chain(*tables.values())], findings)
    units, numbers = convert_all(columns, stated.units, findings)
    values = {table: read_words(table, findings) for table in chain(*tables.values())}
    for column, converted in zip(columns, numbers, strict=True):
        values[column.table][column.name] = converted
    for found in tables.values():
        found[:] = [by_axis(replace(table, values=values[table], consulted=set()), findings) for table in found]
    return Found(tables, stated, units)


def _drop_what_is_not_asked_for(tables: Tables, stated: Stated) -> None:
    """In a plain truss, a column headed G or Mass may be anything, and needs no unit."""
    asked = {*stated.places, *(name for table in chain(*tables.values()) for name in table.headings)}
    for columns, needs, what, fix in _ONLY_FOR:
        for found in tables.values() if asked.isdisjoint(needs) else ():
            for index, table in enumerate(found):
                if names := [name for name in columns if name in table]:
                    reason, remedy = f"only {what} has a use for these", f"{fix}; or head them Notes."
                    table.set_aside(table.filled(*names), names, reason, "Warning", remedy)
                    found[index] = table.with_columns(dict.fromkeys(names))


def _named_in(tables: Iterable[Table], *names: str) -> set[object]:
    return set(chain(*(table.typed(name).tolist() for table in tables for name in names if name in table))) - {""}


def _records_only(tables: Tables, findings: Findings) -> list[Table]:
    """Leaves in `tables` only records, each with one id, and claims them. Returns those that are no guests."""
    members = tables.get(schema.MEMBERS, [])
    members[:] = [records_of(table, (), findings) for table in members]
    loaded = _named_in([t for kind in (schema.MEMBER_LOADS, schema.PROPERTIES) for t in tables.get(kind, [])], "Member")
    members[:] = [ids.with_numbers(ids.without_spare_rows(table, loaded), loaded, findings) for table in members]
    if members and len(members[0]) > MOST_MEMBERS:
        raise too_large(f"There are {len(members[0]):,} members; the limit is {MOST_MEMBERS:,}.", members[0].sheet)
    ends = _named_in(members, "Start", "End")
    nodes = tables.get(schema.NODES, [])
    nodes[:] = [ids.without_spare_rows(records_of(table, ends, findings), ends) for table in nodes]
    nodes[:] = [ids.with_numbers(table, ends, findings) for table in nodes if members or "Node" in table]

    named = _named_in([*members, *tables.get(schema.PROPERTIES, [])], "Material", "Section")
    known = {"Node": _named_in(nodes, "Node"), "Member": _named_in(members, "Member") if loaded else set()}
    own = [*members, *nodes]
    for kind, found in [(kind, found) for kind, found in tables.items() if kind not in GUESTS]:
        for index, table in enumerate(found):
            if host := next((host for host in (*nodes, *members) if host.others is table.others), None):
                found[index] = _as_guest(without_shorthand(table, findings), host)
                continue
            table = records_of(table, known.get(kind.key, named), findings)
            if kind is schema.COMBINATIONS:
                table = ids.without_spare_rows(table, [key for key in table.typed(kind.key) if not looks_numeric(key)])
            if kind.key in known:
                table = ids.with_one_id_to_a_row(table, known[kind.key], findings)
            own.append(table)
            found[index] = table
    for table in chain(*tables.values()):
        table.ledger.claim(table.rows, [heading.position for heading in table.headings.values()])
    return own


def _as_guest(guest: Table, host: Table) -> Table:
    """A table whose columns stand among another's has that one's rows and ids."""
    key, guest = host.kind.key, guest.only(np.isin(guest.rows, host.rows))
    heading = replace(host.headings[key], column=guest.kind[key], is_borrowed=True)
    return replace(guest, captions=host.captions).with_columns({key: (heading, host.typed(key))})
