"""The columns of a table that are not ours: remarks, counts, helpers, and what must not be passed over."""

import re
from itertools import islice

import numpy as np

from sheettruss import schema
from sheettruss.model.problems import Findings, did_you_mean, listed, quoted
from sheettruss.model.truss import Flags
from sheettruss.model.units import Kind, parse_unit
from sheettruss.reading.files.worksheet import Cells
from sheettruss.reading.ledger import OPEN
from sheettruss.reading.table import Table
from sheettruss.reading.tables.columns import is_row_count, is_untitled
from sheettruss.reading.tables.numbers import text_of
from sheettruss.reading.tables.restraints import INSTEAD_OF_A_TURN
from sheettruss.reading.tables.words import flag_in
from sheettruss.schema import spellings
from sheettruss.schema.spellings import simplified, words_of
from sheettruss.schema.vocabulary import ONE_FOR_EACH_CASE, name_and_aside

MOST_JUDGED = 50  # The others are left over, and reported together.
_TELLING = spellings.FIXED | spellings.SUPPORT_TYPES["Roller"] | spellings.BEHAVIOURS[1] | spellings.BEHAVIOURS[-1]
_TELLING |= {"rigid", "hinge", "hinged"}
_ACTING = (schema.SUPPORTS, *ONE_FOR_EACH_CASE)
_FORCE = re.compile(r"(?i)\d ?(k?N|kips?|lbf?s?)\b(?!/)")
_QUALIFIER = re.compile(rf"(?i)^(up|down|left|right|{'|'.join(spellings.CASE_WORDS)}) ?\d*$|\d ?(°|deg)")
_REMEDY = "If it matters, head it as the template does; if not, head it Notes."


def judge_other_columns(table: Table, findings: Findings) -> None:
    for position, title in islice(table.others.items(), MOST_JUDGED):
        _judge(table, position, title, findings)


def _judge(table: Table, position: int, title: str, findings: Findings) -> None:
    ledger, at = table.ledger, table.ledger.at(table.rows, [position])
    header_row, is_open = max(heading.row for heading in table.headings.values()), ledger.fates[at][:, 0] == OPEN
    cells, numbers = ledger.cells[at][:, 0], ledger.is_number[at][:, 0] & is_open
    amounts, rows = numbers & (cells != 0) & (cells != "0"), table.rows[is_open]
    rows = np.append(header_row, rows) if title and header_row not in rows else rows
    is_left = position < min(heading.position for heading in table.headings.values())
    is_remark, name = simplified(title) in spellings.REMARKS, f"the column {quoted(title)}"
    amounts |= (
        _mentions(cells, is_open & ledger.is_word[at][:, 0], _FORCE)
        & (table.kind is schema.LOADS)
        & ~table.filled(*_quantities(table))
    )
    slips = [_slipped(table, position, numbers)] if ledger.sheet.separator else []
    slips.append(_lost(table, title, amounts))
    if is_left and is_row_count(cells) and (is_untitled(title) or simplified(title) in spellings.CATALOGUE_KEY.split()):
        ledger.set_aside(rows, [position], "taken for a count of the rows")
    elif not is_left and (slip := next((slip for slip in slips if slip[0].any()), None)):
        ledger.explain(rows, [position])
        findings.each(table.rows[slip[0]].tolist(), lambda row: (ledger.place(row, position), *slip[1:]))
    elif refusal := _refusal(table, title, cells[is_open], bool(amounts.any())):
        ledger.explain(rows, [position])
        findings.error(ledger.place(header_row, position), *refusal)
    elif is_remark and not (numbers.any() and ledger.sheet.separator):
        ledger.set_aside(rows, [position], "a column of remarks", None)
    elif is_open.any() and table.kind is schema.MEMBERS and (remedy := _frame_remedy(title, cells[is_open])):
        ledger.set_aside(rows, [position], f"{name} is unknown, and may change how the members act", "Warning", remedy)
    elif not title and _mentions(cells, is_open, _QUALIFIER).any() and table.kind in _ACTING:
        ledger.set_aside(rows, [position], "words with no heading, which may change the rows", "Warning", _REMEDY)
    elif numbers.any() or (title and is_open.any() and (table.kind in _ACTING or _is_telling(cells))):
        nearest = did_you_mean(title, (column.name for column in table.kind.columns), likeness=0.75)
        reason = f"{name} is unknown" if title else "numbers with no heading"
        ledger.set_aside(rows, [position], reason, "Warning", nearest + _REMEDY)
    elif title and is_open.any():
        ledger.set_aside(rows, [position], f"{name} holds only text")


def _frame_remedy(title: str, cells: Cells) -> str:
    """For a column that seems to say how members are joined or turned."""
    words, texts = set(words_of(title)), {simplified(text_of(cell)) for cell in cells[:1000]}
    names_ends = words & {"type", "kind"} and any(texts & own for own in spellings.ENDS.values())
    if words & spellings.RELEASE_WORDS or names_ends:
        return f"Head it Ends, and choose {listed(schema.ENDS, joiner='or')}; or head it Notes."
    return "Head it Roll, and type degrees; or head it Notes." * bool(words & spellings.ORIENTATION_WORDS)


def _quantities(table: Table) -> list[str]:
    """A place along a member is no load."""
    columns = {name: heading.column for name, heading in table.headings.items()}
    return [name for name, column in columns.items() if isinstance(column.holds, Kind) and column.family != "along"]


def _mentions(cells: Cells, which: Flags, pattern: re.Pattern[str]) -> Flags:
    found = np.zeros(len(cells), dtype=bool)
    found[which] = [isinstance(cell, str) and bool(pattern.search(cell)) for cell in cells[which]]
    return found


def _slipped(table: Table, position: int, numbers: Flags) -> tuple[Flags, str, str]:
    """In CSV, rows that reach past the header and have a number here, where the header has nothing or a remark."""
    last_titled = max((at for at, title in table.others.items() if title), default=-1)
    beyond = [at for at in table.others if at >= position and at > last_titled]
    is_spare = position in beyond or simplified(table.others[position]) in spellings.REMARKS
    is_past = position > max(heading.position for heading in table.headings.values())
    reaches = table.ledger.filled[table.ledger.at(table.rows, beyond)].any(axis=1)
    return (
        numbers & reaches & (is_spare and is_past),
        "This row has more values than the header has columns, so they may have slipped sideways.",
        "Look for a decimal comma or a stray separator; or give the column a heading.",
    )


def _lost(table: Table, title: str, amounts: Flags) -> tuple[Flags, str, str]:
    """Rows of loads whose only number stands here. A helper column has numbers beside the loads too."""
    is_empty = ~table.filled(*_quantities(table))
    is_helper = (
        title and simplified(title) not in spellings.REMARKS and (amounts & ~is_empty).any() and not _is_load(title)
    )
    headings = "Fx, Fy or the like" if table.kind is schema.LOADS else "Wy if it is per length, or Py with At"
    return (
        amounts & is_empty & (table.kind in ONE_FOR_EACH_CASE and not is_helper),
        f"This row has no load, but has a number under {quoted(title) if title else 'no heading'}, which is not read.",
        f"If it is a load, move it under {headings}; if not, type 0 there.",
    )


def _is_load(title: str) -> bool:
    return not spellings.LOAD_WORDS.isdisjoint(words_of(title)) or _kind_of(title) is Kind.FORCE


def _kind_of(text: str) -> Kind | None:
    unit = parse_unit(name_and_aside(text)[1] or text.rpartition(" ")[2])
    return unit.kind if unit else None


def _refusal(table: Table, title: str, cells: Cells, has_amounts: bool) -> tuple[str, str] | None:
    units = {parse_unit(cell) for cell in set(cells[:1000]) if isinstance(cell, str)} - {None}
    kinds_held = {heading.column.holds for heading in table.headings.values()}
    stated = {parse_unit(heading.aside) for heading in table.headings.values()}
    contradicts = any(stated) and any(unit and unit.kind in kinds_held for unit in units - stated)
    if (units and simplified(title) in spellings.UNIT_HEADINGS) or (contradicts and not title):
        return (
            "Units in a column of their own are not read, and the numbers would be wrong without them.",
            "Put the unit in the heading, such as Fy [kN], or beside each number; then delete this column.",
        )
    words = set(words_of(name_and_aside(title)[0]))
    if not has_amounts or words & (spellings.NOT_INPUT_WORDS | spellings.RESULTS):
        return None
    if (
        table.kind is schema.SUPPORTS
        and words & spellings.TURN_WORDS
        and "angle" not in words
        and not _are_flags(cells)
    ):
        return f"The column {quoted(title)} seems to prescribe a rotation, which cannot be done.", INSTEAD_OF_A_TURN
    kinds = {_kind_of(text) for text in (title, *(cell for cell in cells[:20] if isinstance(cell, str)))}
    is_load, is_spread = bool(words & spellings.LOAD_WORDS), Kind.FORCE_PER_LENGTH in kinds
    is_member_load = words & {"udl", "prestress", "pretension", "preload"} or (
        is_load + is_spread + bool(words & spellings.SPREAD_WORDS) > 1
    )
    if table.kind is schema.NODES and is_load:
        what, headings = "a load", "Fx, Fy or Fz"
    elif table.kind is schema.MEMBERS and is_member_load:
        what, headings = "a load", "Wx, Wy or Wz for a load per length, or Misfit for a pretension"
    elif table.kind is schema.SUPPORTS and (words & spellings.SUPPORT_WORDS or is_spread or Kind.ANGLE in kinds):
        what, headings = "part of the supports", "Angle, Kx, Ky, Dx or Dy"
    else:
        return None
    return (
        f"The column {quoted(title)} seems to be {what}, but cannot be used as it is.",
        f"Head it {headings}; or, if it is not to be read, Notes.",
    )


def _are_flags(cells: Cells) -> bool:
    return all(flag_in(cell) is not None for cell in cells[:1000])


def _is_telling(cells: Cells) -> bool:
    """Whether any is a word that could mean a support or a one-way member."""
    texts = list(dict.fromkeys(map(text_of, cells[:1000])))
    return any(text in spellings.TICKS | spellings.CROSSES or simplified(text) in _TELLING for text in texts)
