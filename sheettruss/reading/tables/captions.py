"""Titles, legends and remarks around a table. Some give its units or codes, and a few reverse what its numbers mean."""

import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from sheettruss import schema
from sheettruss.model.problems import Findings, Place, quoted
from sheettruss.model.units import Kind, Unit, parse_unit, plain
from sheettruss.reading.ledger import OPEN
from sheettruss.reading.table import Table
from sheettruss.reading.tables.blocks import Block
from sheettruss.reading.tables.numbers import text_of
from sheettruss.reading.tables.words import FIXED, FREE, digit_of, flag_in
from sheettruss.schema import spellings
from sheettruss.schema.spellings import words_of
from sheettruss.schema.vocabulary import legend_in, meanings, naming

_DOWN = r"(down|abajo|baixo|unten|vers le bas)"
_DOWN_IS_POSITIVE = re.compile(
    rf"{_DOWN}\w*\W*(is |are |as )?(positi|\+)|(positi\w+|\+(ve)?)\W*(is |hacia |para |nach )?{_DOWN}"
    rf"|(positi\w+|\+ve)( \w+){{0,2}} (act|point)\w* {_DOWN}|gravity( \w+){{0,2}} positi"
)
_POINTS_BACK = re.compile(rf"[↓⬇←⬅]|^-\s*\w|{_DOWN}")
_BEFORE_UNITS = re.compile(
    r"(?i)[(\[]|\b(?:in|en|em)\b(?= \w)|\b(?:units?|unidades|einheiten|unités)\b(?: are| is)?[ :=]*"
)
_GENERAL = spellings.expanded(
    "all are is and dimension dimensions length lengths distances values sizes medidas cotas masse maße angles stress "
    "stresses areas given"
)


def captions_of(block: Block) -> dict[Place, str]:
    """The sheet's name, its title, and the lone texts over and beside this block."""
    ledger, found = block.ledger, {Place(block.ledger.name): block.ledger.name}
    is_text = ledger.is_word & (ledger.fates == OPEN)
    rows = (
        [row for row in range(block.top) if not ledger.is_number[: row + 1, block.across].any()]
        if block.top < 100
        else []
    )
    for row in range(block.top - 1, max(block.top - 5, -1), -1):
        if ledger.is_number[row, block.across].any() or ledger.rows[row + 1] - ledger.rows[row] > 1 + (
            row == block.caption
        ):
            break
        rows.append(row)
    places = [(row, column) for row in rows for column in range(*block.across.indices(len(ledger.columns)))[:50]]
    # The title of a sheet is for all its tables; a caption, only for the one under it.
    places += [
        (row, 0) for row in rows if ledger.filled[row].sum() == 1 and row != block.caption and row < block.top - 1
    ]
    titled = [position for position, _, _ in block.titles]
    for column in np.flatnonzero(~np.isin(block.columns, titled))[:50] + block.across.start:
        places += [
            (block.top + row, column) for row in np.flatnonzero(is_text[block.top : block.body.stop, column])[:20]
        ]
    for row, column in places:
        if is_text[row, column]:
            found[ledger.place(ledger.rows[row], ledger.columns[column])] = ledger.cells[row, column][:500]
    return found


class Mention(NamedTuple):
    """`subject` is the column that a unit is for, "" if it is for any, and None if it is for something else."""

    place: Place
    unit: Unit
    subject: str | None
    is_system: bool  # as in "Units: kN, m", from which others follow


def units_mentioned(table: Table) -> Iterator[Mention]:
    """`Loads (kN)`, `All dimensions in mm`, `E in MPa, A in mm2`."""
    for place, text in table.captions.items():
        text, start = plain(text), 0
        for opening in _BEFORE_UNITS.finditer(text):
            before = re.split(r"[,;.:)\]]", text[start : opening.start()])[-1]
            words = [word for word in words_of(before) if word not in _GENERAL]
            meaning = meanings(" ".join(words)).get(table.kind)
            is_general = not words or naming(before).kind is not None or opening[0][0] not in "iIeE"
            is_one = (
                meaning and isinstance(meaning.column.holds, Kind) and meaning.column.family not in ("point", "force")
            )
            subject = meaning.column.name if meaning and is_one else "" if is_general or meaning else None
            for word in re.split(
                r"\s*[,;&]\s*|\s+and\s+|(?<=[A-Za-z])-(?=[A-Za-z])", re.split(r"[)\]]|\. ", text[opening.end() :])[0]
            ):
                # A single letter is more often a symbol, as G is for dead load and N for north.
                unit = parse_unit(word) or parse_unit(word := word.partition(" ")[0] if " in " not in word else "")
                if not unit or (len(word) == 1 and (word not in "mNt" or not spellings.CASE_WORDS.isdisjoint(words))):
                    break
                yield Mention(place, unit, subject, opening[0][0] in "uU" or bool({"units", "unit"} & set(words)))
            start = opening.end()


def units_in_passing(table: Table) -> list[Unit]:
    """Any that a caption names on its own, and not as the unit of a number."""
    words = re.findall(r"(?<![\w/])(?<!\d )[^\W\d]{2,}(?![\w/])", plain(" | ".join(table.captions.values())))
    return [unit for word in words if word.lower() != "in" and (unit := parse_unit(word))]


def with_legends(table: Table) -> Table:
    """With the codes that a legend explains, such as `0 = x, 1 = y`, in its words."""
    for name in [name for name in ("Direction", "Type", "Behaviour") if name in table]:
        around = (legend_in(text) for text in table.captions.values())
        fitting = (legend for legend in around if len(legend) > 1 and _is_of_axes(legend) == (name == "Direction"))
        if legend := legend_in(table.headings[name].title) or next(fitting, {}):
            texts = map(text_of, table.typed(name))
            cells = [legend.get(text, f"{text} (not in the legend)") if text.isdigit() else text for text in texts]
            table = table.with_columns({name: (table.headings[name], np.array(cells, dtype=object))})
    return table


def _is_of_axes(legend: dict[str, str]) -> bool:
    return all(re.fullmatch("(?i)[-+]?[fud]?[xyz]|horizontal|vertical", word) for word in legend.values())


def refuse_reversals(table: Table, findings: Findings) -> None:
    flags = [name for name in table.headings if name.startswith("Fix")] if table.kind is schema.SUPPORTS else []
    forces = [name for name, h in table.headings.items() if h.column.family == "force" and table.filled(name).any()]
    if not flags and not forces:
        return
    texts = {table.heading_place(name): heading.title for name, heading in table.headings.items()} | _remarks(table)
    has_digits = any(digit_of(cell) is not None for name in flags for cell in set(table.typed(name)))
    for place, text in texts.items():
        legend = {code: flag_in(word) for code, word in legend_in(text).items() if len(word) > 1} if flags else {}
        is_zero = has_digits and (legend.get("0") == FIXED or legend.get("1") == FREE)
        if is_zero or FIXED in (legend.get("blank"), legend.get("empty")):
            findings.error(
                place,
                f"{quoted(text)} has {'0' if is_zero else 'a blank'} for fixed, but sheettruss reads that as free.",
                "Write Fixed or Free in every cell, and delete the legend.",
            )
            return
        if forces and any(map(_DOWN_IS_POSITIVE.search, re.split("[,;/.]| and ", plain(text).lower()))):
            _refuse_sign(place, text, findings)
            return
    for name, text in [(own, over) for own in flags + forces for over in _over(table, own)]:
        words, lowered = set(words_of(text)), plain(text).lower()
        if name in flags and words & spellings.RELEASED and not words & {"fixed", "0", "1", "blank"}:
            findings.error(
                table.heading_place(name),
                f"{quoted(text)} marks the free directions, but sheettruss reads a mark as fixed.",
                "Head the columns Fix X and Fix Y, and write Fixed or Free.",
            )
            return
        if name in forces and _POINTS_BACK.search(lowered) and not re.search("nega|-ve", lowered):
            _refuse_sign(table.heading_place(name), text, findings)
            return
    groups = {text for name in forces for text in _over(table, name)[1:] if table.kind not in meanings(text)}
    if len({text for text in groups if not parse_unit(text.strip("[]()"))}) > 1:
        findings.warn(
            table.heading_place(forces[0]),
            "The forces stand under different captions, and were all taken to act together.",
            "If the captions are load cases, give each force a row of its own and a Case.",
        )


def _remarks(table: Table) -> dict[Place, str]:
    """The captions, and whatever else on the sheet is long enough to be a legend and stands near its top or foot."""
    ledger = table.ledger
    rows, columns = (ledger.is_word & (ledger.fates == OPEN)).nonzero()
    near = [*zip(rows[:200], columns[:200], strict=True), *zip(rows[-50:], columns[-50:], strict=True)]
    texts = {ledger.place(ledger.rows[r], ledger.columns[c]): ledger.cells[r, c] for r, c in near}
    return {place: text for place, text in {**table.captions, **texts}.items() if 5 < len(text) < 500}


def _refuse_sign(place: Place, text: str, findings: Findings) -> None:
    findings.error(
        place,
        f"{quoted(text)} reverses the sign of the forces, but sheettruss takes a force as positive along its axis.",
        "Type a downward force as negative, and delete this.",
    )


def _over(table: Table, name: str) -> list[str]:
    """The column's heading, then what stands directly on top of it, unless that is the table's own title."""
    heading, ledger = table.headings[name], table.ledger
    top = min(other.row for other in table.headings.values())
    rows = [row for row in (top, top - 1) if row in ledger.rows and heading.position > min(table.positions)]
    cells = [ledger.row(row, [heading.position])[0] for row in rows]
    texts = [cell for cell in cells if isinstance(cell, str) and cell != heading.title and cell[:1].isalpha()]
    return [heading.title, *texts]
