"""From a block to its tables: the columns that are ours, their units, and the cells that a merge covers."""

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from sheettruss import schema
from sheettruss.model.problems import Findings, Place, quoted
from sheettruss.model.units import Kind, is_bare_scale, parse_unit
from sheettruss.reading.files.appearance import Fault
from sheettruss.reading.files.worksheet import Cells
from sheettruss.reading.table import Heading, Table
from sheettruss.reading.tables.blocks import Block
from sheettruss.reading.tables.captions import captions_of
from sheettruss.reading.tables.headers import Header
from sheettruss.reading.tables.numbers import looks_numeric, text_of
from sheettruss.reading.tables.words import choice_in
from sheettruss.schema import Column, Sheet, spellings
from sheettruss.schema.spellings import simplified
from sheettruss.schema.vocabulary import Meaning, name_and_aside

_Headings = dict[Sheet, dict[str, Heading]]


def cut_tables(block: Block, findings: Findings) -> Iterator[Table]:
    """The block's own table, then any others whose columns stand in it."""
    assert block.header
    block, header = _with_unit_rows(block, block.header)
    header = _without_namesakes(block, header)
    ledger, kind = block.ledger, header.kind
    headings = _headings(block, header, findings)
    taken = {heading.position for own in headings.values() for heading in own.values()}
    has_cells = ledger.filled[block.body, block.across].any(axis=0)
    others = {
        c: header.titles.get(c, "")
        for c in block.columns[has_cells].tolist()
        if c not in header.meanings and c not in taken
    }
    words = {position for position, title in header.titles.items() if not looks_numeric(title)}
    ledger.explain(ledger.rows[block.top : block.body.start], sorted({*words, *header.meanings, *taken} - set(others)))
    _note_layout(block, header, findings)
    captions = captions_of(block)
    for owner, own in headings.items():
        positions = [heading.position for heading in own.values()]
        cells = ledger.cells[ledger.at(block.rows, positions)]
        _spread_merged_cells(block, cells, list(own.values()), findings)
        if owner is kind or (cells != "").any():
            frame = pd.DataFrame(cells, block.rows, list(own), object, copy=False)
            yield Table(owner, ledger, own, frame, block.naming.case if owner is kind else "", captions, others)


def _without_namesakes(block: Block, header: Header) -> Header:
    """On Nodes, a Type may be that of a support, or anything else. A Finish may be a paint."""
    types = set().union(*spellings.SUPPORT_TYPES.values())

    def is_other(position: int, meaning: Meaning) -> bool:
        is_type = meaning.column.name == "Type" and meaning.owner is not header.kind
        if not (is_type or (meaning.column.choices and meaning.column.part == "steel")):
            return False
        cells = set(block.ledger.cells[block.ledger.at(block.rows, [position])].flat) - {""}
        if is_type:
            return not any(simplified(word) in types for cell in cells for word in text_of(cell).split())
        return bool(cells) and all(choice_in(cell, meaning.column.choices) is None for cell in cells)

    return replace(header, meanings={p: m for p, m in header.meanings.items() if not is_other(p, m)})


def _headings(block: Block, header: Header, findings: Findings) -> _Headings:
    """By the table that they belong to."""
    ledger, kind = block.ledger, header.kind
    found: _Headings = {kind: {}}

    def heading(position: int, column: Column, aside: str = "") -> Heading:
        rows = ledger.rows[block.top : block.body.start]
        row = rows[ledger.filled[ledger.at(rows, [position])].argmax()]
        return Heading(column, header.titles.get(position) or column.name, int(row), position, aside)

    def cells(position: int) -> Cells:
        return ledger.cells[ledger.at(block.rows, [position])][:, 0]

    for position, meaning in header.meanings.items():
        own, new = found.setdefault(meaning.owner, {}), heading(position, meaning.column, meaning.aside)
        name = f"Moment {position}" if meaning.column is schema.MOMENT else meaning.column.name
        if (first := own.setdefault(name, new)) is not new:
            ledger.explain(block.rows, [position])
            findings.error(
                ledger.place(new.row, position),
                f"Two columns mean {name}: {quoted(first.title)} in {ledger.place(first.row, first.position).cell} "
                f"and {quoted(new.title)} here.",
                "Rename or delete one of them.",
            )
    own, left = found[kind], [c for c in block.columns.tolist() if c < block.span.start]
    untitled = [c for c in left if is_untitled(header.titles.get(c, "")) and (cells(c) != "").any()]
    if kind.key not in own and kind is not schema.MEMBERS and untitled:
        own[kind.key] = heading(untitled[-1], kind[kind.key])
        findings.note(
            ledger.place(own[kind.key].row, untitled[-1]), f"The column without a heading was read as {kind.key}."
        )
    if kind is schema.MEMBERS and "k" in own and "Member" not in own and own["k"].position == block.span.start:
        _settle_counter(block, own, cells(own["k"].position), findings)
    for position, title in header.titles.items() if kind is schema.COMBINATIONS else ():
        if position not in header.meanings and _holds_factors(title, cells(position)):
            own[f"Factor {position}"] = heading(position, schema.FACTOR)
    return found


def _settle_counter(block: Block, own: dict[str, Heading], cells: Cells, findings: Findings) -> None:
    """A first column headed k that runs 1, 2, 3 counts the members, if their stiffness is given otherwise."""
    if own["k"].aside or simplified(own["k"].title) != "k" or not is_row_count(cells):
        return
    place = block.ledger.place(own["k"].row, own["k"].position)
    if {"E", "A", "EA", "Material", "Section"} & set(own):
        own["Member"] = replace(own.pop("k"), column=schema.MEMBERS["Member"])
        findings.note(place, "The column k counts the members, and was read as their ids.")
    else:
        findings.warn(
            place,
            "The column k was read as spring stiffnesses, but it runs 1, 2, 3 as a count of the members would.",
            "If it numbers the members, head it Member.",
        )


def is_untitled(title: str) -> bool:
    return not title or title.lower().startswith("unnamed:")


def is_row_count(cells: Cells) -> bool:
    texts = [text_of(cell) for cell in cells if cell != ""]
    return any(texts == list(map(str, range(first, first + len(texts)))) for first in (0, 1))


def _holds_factors(title: str, cells: Cells) -> bool:
    if simplified(title) in spellings.REMARKS or (
        simplified(title) in spellings.CATALOGUE_KEY.split() and is_row_count(cells)
    ):
        return False
    if any(isinstance(cell, str) and re.search(r"[^\W\d].* ?\+ ?\w", cell) for cell in cells):  # 1.2 Dead + 1.6 Live
        return False
    return any(
        isinstance(cell, Fault) or looks_numeric(cell) or text_of(cell)[:3].replace(",", "").replace(".", "").isdigit()
        for cell in cells
    )


def _with_unit_rows(block: Block, header: Header) -> tuple[Block, Header]:
    """Takes in the units that stand in a row of their own, under the names or in a group above them."""
    ledger = block.ledger
    quantities = [position for position, m in header.meanings.items() if isinstance(m.column.holds, Kind)]
    for row in (block.body.start, block.top - 1) if quantities else ():
        is_below = row > block.top
        if not (row < block.body.stop if is_below else row >= 0 and ledger.rows[row] + 1 == ledger.rows[block.top]):
            continue
        texts = dict(zip(block.columns.tolist(), map(text_of, ledger.cells[row, block.across]), strict=True))
        if (units := (_units_below if is_below else _units_above)(texts, header, quantities)) is not None:
            changed = {
                p: replace(header.meanings[p], aside=_together(header.meanings[p].aside, u)) for p, u in units.items()
            }
            header = replace(header, meanings={**header.meanings, **changed})
            ledger.explain(ledger.rows[[row]], list(header.meanings if is_below else units))
            block = replace(block, body=slice(block.body.start + is_below, block.body.stop))
    return block, header


def _together(own: str, other: str) -> str:
    """Units that disagree make a text that is no unit, and is refused as such."""
    if not own or parse_unit(own) == parse_unit(other):
        return other
    return f"{other} {own}" if is_bare_scale(other) else f"{own} or {other}"


def _units_below(texts: dict[int, str], header: Header, quantities: list[int]) -> dict[int, str] | None:
    bare = {position: texts[position].strip("[]() ") for position in header.meanings}
    units = {position: bare[position] for position in quantities if bare[position] not in {"", *spellings.DASHES}}
    names = [bare[position] for position in header.meanings if position not in quantities]
    # Beside an id, "1e3 N" is a value and not a unit.
    has_id = any(simplified(name) not in {"", *spellings.UNIT_HEADINGS} for name in names)
    is_record = any(char.isdigit() for name in names for char in name) or any(
        unit[0] in "+-.0123456789" and ((has_id and not unit.startswith("1/")) or not parse_unit(unit))
        for unit in units.values()
    )
    is_dashes = not units and not any(names) and any(bare.values())
    return units if is_dashes or (not is_record and any(map(parse_unit, units.values()))) else None


def _units_above(texts: dict[int, str], header: Header, quantities: list[int]) -> dict[int, str] | None:
    units, start = {}, -1
    if any(looks_numeric(text) and not parse_unit(text) for text in texts.values()):  # Span, 8, m
        return None
    for position, text in texts.items():
        start = position if text else start
        # A title starts over the ids; a group starts over a quantity.
        if position in quantities and start in quantities:
            aside = name_and_aside(texts[start])[1] or (text if start == position else "")
            is_title = start == min(header.meanings) and aside != text
            unit, kind = parse_unit(aside), header.meanings[position].column.holds
            if unit and (unit.kind is kind or start == position) and not is_title:
                units[position] = aside
    return units or None


def _note_layout(block: Block, header: Header, findings: Findings) -> None:
    renamed = [
        f"{quoted(header.titles[position])} as {name}"
        for position, meaning in header.meanings.items()
        if not simplified(header.titles[position]).startswith(simplified(name := meaning.column.name))
        or len(name) == 1 < len(header.titles[position].split()[0])
    ]
    if renamed:
        findings.note(Place(block.ledger.name), f"Read {', '.join(renamed)}.")
    first, last = (int(block.ledger.rows[row]) + 1 for row in (block.top, block.body.start - 1))
    if last > 1:
        where = f"row {first}" if first == last else f"rows {first} to {last}"
        findings.note(Place(block.ledger.name), f"The header of {header.kind.name} was found in {where}.")


def _spread_merged_cells(block: Block, cells: Cells, headings: list[Heading], findings: Findings) -> None:
    """A cell merged down stands for each row; one merged across stands for each direction of a support."""
    columns = {heading.position: index for index, heading in enumerate(headings)}
    for merge in [merge for merge in block.ledger.sheet.appearance.merges if merge.left in columns]:
        rows = np.arange(*block.rows.searchsorted([merge.top, merge.bottom + 1]))
        if not len(rows) or block.rows[rows[0]] != merge.top:
            continue
        value, first = cells[rows[0], columns[merge.left]], headings[columns[merge.left]]
        covered = [index for position, index in columns.items() if merge.left <= position <= merge.right]
        rows = rows[(cells[rows] != "").any(axis=1)]
        if len(covered) > 1 and not all(
            headings[index].column.holds == "word" and headings[index].column.axis for index in covered
        ):
            is_ambiguous, covered = looks_numeric(value), [columns[merge.left]]
        else:
            is_ambiguous = len(rows) > 1 and first.column.holds is Kind.FORCE and first.column is not schema.RIGIDITY
        if is_ambiguous and value not in ("", 0):
            findings.error(
                block.ledger.place(merge.top, merge.left),
                f"{quoted(value)} is merged over several cells, and may be meant for each or shared among them.",
                "Unmerge the cells, and type each value.",
            )
        elif len(rows) * len(covered) > 1:
            findings.note(Place(block.ledger.name), "A merged cell was read as its value in each cell that it covers.")
        cells[np.ix_(rows, covered)] = value
