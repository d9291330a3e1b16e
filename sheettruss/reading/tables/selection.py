"""Deciding which blocks are the model: those that a name or a caption vouches for, and others for what is missing."""

import re
from collections import defaultdict
from dataclasses import replace

from sheettruss import schema
from sheettruss.model.problems import Findings, ModelError, Place, listed, quoted, refusal
from sheettruss.reading.ledger import Ledger
from sheettruss.reading.table import Tables
from sheettruss.reading.tables.blocks import Block, blocks_of
from sheettruss.reading.tables.columns import cut_tables
from sheettruss.reading.tables.headers import SIGNATURES, readings
from sheettruss.schema import Sheet
from sheettruss.schema.spellings import simplified
from sheettruss.schema.vocabulary import ONE_FOR_EACH_CASE, naming

_EXPORTS = {
    "SAP2000, ETABS or another CSI program": re.compile(
        r'TABLE: +"?(Program Control|Joint Coordinates|Connectivity - )', re.IGNORECASE
    ),
    "a program that writes SAF, the Structural Analysis Format": re.compile("Structural(PointConnection|CurveMember)"),
}


def select_tables(ledgers: list[Ledger], findings: Findings) -> tuple[Tables, list[Block]]:
    """The tables, and the blocks of settings. A kind with no table is there, but has been reported or is empty."""
    exports = {ledger: program for ledger in ledgers if (program := _exported_by(ledger))}
    blocks = [
        block for ledger in ledgers if ledger not in exports and not _is_guide(ledger) for block in blocks_of(ledger)
    ]
    if exports and not any(block.kind is schema.MEMBERS and block.fits for block in blocks):
        raise _foreign(*next(iter(exports.items())))
    rivals: defaultdict[tuple[Sheet | None, str], list[Block]] = defaultdict(list)
    for block in [block for block in blocks if block.is_named and block.kind is not schema.SETTINGS]:
        if block.fits or block.naming.is_binding or (block.header and len(block.header.names) > 1):
            rivals[block.kind, block.ledger.name if block.kind is schema.PROPERTIES else block.naming.case].append(
                block
            )

    tables: Tables = {}
    chosen = [_choose(group, findings) for group in rivals.values()]
    for block in chosen:
        _add(block, tables, findings)
    strangers = [_as_what_it_holds(block) for block in blocks if block.fits and not block.is_named]
    for kind in [kind for kind in SIGNATURES if kind is not schema.SETTINGS]:
        _read_strangers(kind, [block for block in strangers if block.kind is kind], tables, findings)
    return tables, [block for block in blocks if block.kind is schema.SETTINGS and not block.naming.is_set_aside]


def _exported_by(ledger: Ledger) -> str:
    texts = [ledger.name, *map(str, ledger.cells[:1, :1].flat)]
    return next((program for program, sign in _EXPORTS.items() if any(map(sign.match, texts))), "")


def _foreign(ledger: Ledger, program: str) -> ModelError:
    return refusal(
        f"This workbook was exported from {program}. Its releases, local axes and units are not read.",
        'Write a template with "sheettruss new", and copy the coordinates, members, supports and loads into it.',
        Place(ledger.name),
    )


def _is_guide(ledger: Ledger) -> bool:
    if is_guide := ledger.name == schema.GUIDE and "How to use this workbook" in ledger.cells[:1]:
        ledger.explain(ledger.rows, ledger.columns)
    return is_guide


def _choose(rivals: list[Block], findings: Findings) -> Block:
    first, *others = [block for block in rivals if block.fits] or rivals[:1]
    for other in others:
        other.ledger.explain(other.all_rows, other.columns)
    if others and others[0].ledger is first.ledger:
        findings.error(
            others[0].place,
            f"A second table of {first.kind and first.kind.name} starts here; the first is at {first.place.cell}.",
            "Put all the rows under one header; or, if one is not to be read, write Old above it.",
        )
    elif others:
        names = listed([quoted(block.ledger.name) for block in (first, *others)])
        findings.error(
            Place(others[0].ledger.name),
            f"The sheets {names} could each be {first.kind and first.kind.name}.",
            "Put the rows on one sheet; or rename the sheet that is not to be read, for example to Old.",
        )
    return first


def _as_what_it_holds(block: Block) -> Block:
    """Node, Direction and Value head loads and supports alike. Loads are not mostly zero."""
    supports = next((header for header in readings(block.titles) if header.kind is schema.SUPPORTS), None)
    if (
        block.kind is not schema.LOADS
        or block.naming.kind
        or not (supports and {"Direction", "Value"} <= supports.names)
    ):
        return block
    position = next(position for position, meaning in supports.meanings.items() if meaning.column is schema.VALUE)
    values = block.ledger.cells[block.ledger.at(block.rows, [position])].ravel().tolist()
    return (
        replace(block, header=supports) if 2 * sum(value in (0, "0", "") for value in values) > len(values) else block
    )


def _read_strangers(kind: Sheet, blocks: list[Block], tables: Tables, findings: Findings) -> None:
    candidates = [block for block in blocks if not block.naming.is_set_aside and len(block.rows)]
    if candidates and kind not in tables:
        _add(chosen := _choose(candidates, findings), tables, findings)
        problem = f"Nothing is named {kind.name}; this table has its headings, and was read as {kind.name}."
        if kind in (schema.SUPPORTS, *ONE_FOR_EACH_CASE):
            findings.warn(chosen.place, problem, f"Name its sheet {kind.name}, or write that above it.")
        else:
            findings.note(chosen.place, problem)
        blocks = [block for block in blocks if block not in candidates]
    for block in blocks:
        also = "Loads or Supports" if block.header and "Direction" in block.header.names else kind.name
        fix = f"If it is part of the model, put its rows with the other {also}."
        block.ledger.set_aside(
            block.all_rows, block.columns, f"this looks like {also}, but is not named so", "Warning", fix
        )


def _add(block: Block, tables: Tables, findings: Findings) -> None:
    kind, ledger = block.kind or schema.NODES, block.ledger
    tables.setdefault(kind, [])
    if not _has_its_columns(block, kind, findings):
        if block.header or findings.failed:
            ledger.explain(block.all_rows, block.columns)
        return
    if block.is_named and simplified(ledger.name) != simplified(kind.name):
        case = f", case {quoted(block.naming.case)}" if block.naming.case else ""
        is_sheet = naming(ledger.name) == block.naming
        place, noun = (Place(ledger.name), "sheet") if is_sheet else (block.place, "table")
        findings.note(place, f"This {noun} was read as {kind.name}{case}.")
    for table in cut_tables(block, findings):
        tables.setdefault(table.kind, []).append(table)
        if table.kind is not kind:
            findings.note(Place(ledger.name), f"{table.kind.name} were read from columns of {kind.name}.")


def _has_its_columns(block: Block, kind: Sheet, findings: Findings) -> bool:
    ledger, everyday = block.ledger, kind.plainest
    holds_data = ledger.is_number[block.body].sum() > 1 or (ledger.filled[block.body].sum(axis=1) > 1).any()
    if not block.header:
        titles = listed([quoted(text) for _, _, text in block.titles])
        if holds_data or kind in (schema.NODES, schema.MEMBERS):
            problem = (
                f"None of the headings {titles} is known."
                if titles
                else "The table has no header row."
                if holds_data
                else "The sheet is empty."
            )
            findings.error(
                block.place,
                problem,
                f"Head the columns {listed(everyday)}, with a row for each {kind.key.lower()}, as the template does.",
            )
        elif kind in ONE_FOR_EACH_CASE:
            findings.warn(block.place, "The sheet is empty.", "If it should hold loads, fill it in or export it again.")
        return False
    if kind is schema.COMBINATIONS and {"factor", "factors"} & set(map(simplified, block.header.titles.values())):
        problem = "The combinations have a row for each case, and are read only with a column for each."
        findings.error(block.place, problem, "Head a column with each load case, and type the factors under them.")
        return False
    groups = SIGNATURES[kind] if holds_data or kind in (schema.NODES, schema.MEMBERS) else ()
    missing = [group for group in groups if block.header.names.isdisjoint(group)]
    if missing and missing[0] == (kind.key,) and block.columns[0] < block.titles[0][0]:
        missing.pop(0)  # It stands in a column without a heading.
    if kind is schema.LOADS and "Moment" in block.header.names:
        missing = [group for group in missing if len(group) == 1]
    if kind is schema.MEMBER_LOADS and missing and all(len(group) > 1 for group in missing):
        titles = listed(list(map(quoted, block.header.titles.values())))
        findings.error(
            block.place,
            f"No column is a load on a member. The header has {titles}.",
            "Head a point load Py, with At, and a load per length Wy, or the like; or use Temperature or Misfit.",
        )
    elif missing:
        names = [group[0] if len(group) == 1 else listed(everyday[1:], joiner="or") for group in missing]
        findings.error(
            block.place,
            f"The column{'s' * (len(names) > 1)} {listed(names)} {'are' if len(names) > 1 else 'is'} missing. "
            f"The header has {listed([quoted(title) for title in block.header.titles.values()])}.",
            f"Head the columns {listed(everyday)}, as the template does.",
        )
    return not missing and (holds_data or block.fits)
