"""Telling a table's records from its other rows: totals, remarks, sub-headings, spare rows and slips."""

import re
from collections.abc import Container
from dataclasses import replace
from itertools import combinations

import numpy as np
import pandas as pd

from sheettruss import schema
from sheettruss.model.problems import Findings, Place, quoted
from sheettruss.model.truss import Flags
from sheettruss.reading.table import Table
from sheettruss.reading.tables.labelled import is_label
from sheettruss.reading.tables.numbers import looks_numeric
from sheettruss.reading.tables.words import flag_in, label_of
from sheettruss.schema import spellings
from sheettruss.schema.spellings import simplified, words_of
from sheettruss.schema.vocabulary import ONE_FOR_EACH_CASE, naming

_Slip = tuple[str, str]  # the problem and its fix
_SUM_OF_CASES = re.compile(r"\d ?[x×*·]? ?\w.*[-+]|[-+] ?\d[.,]\d|^\W*\d[.,]\d+ ?[x×*·]? ?[^\W\d]|\w ?\+ ?\w")


def records_of(table: Table, ids: Container[object], findings: Findings) -> Table:
    """`ids` are those that other tables name: a node may be called Total, or "ridge of roof"."""
    table = without_shorthand(table, findings)
    key = table.kind.key if table.kind.key in table else next(iter(table.headings))
    keys, count = table.typed(key), np.sum([table.filled(name) for name in table.headings], axis=0)
    if table.kind is schema.MEMBERS:
        doubtful = ~(table.filled("Start") & table.filled("End")) | (table.typed("End") == table.headings["End"].title)
        doubtful |= ~table.filled(key) & ("" in table.others.values())
    else:
        texts = {cell for cell in set(keys) if isinstance(cell, str) and cell not in ids}
        doubtful = np.fromiter(map(texts.__contains__, keys), bool, len(keys)) if texts else np.zeros(len(keys), bool)
    keep, remarks = count > 0, {}
    last_record, last_full = (
        int(np.flatnonzero(rows).max(initial=-1)) for rows in ((count > 1) & ~doubtful, count > 1)
    )
    for row in np.flatnonzero(doubtful & keep).tolist():
        cells = {name: table.typed(name)[row] for name in _from_the_left(table) if table.typed(name)[row] != ""}
        (name, first), beside, at = next(iter(cells.items())), _beside(table, row), table.rows[[row]]
        is_apart = row == 0 or table.rows[row] > table.rows[row - 1] + 1 or not keep[row - 1]
        keep[row], heads_header = False, table.headings[key].title in keys[row + 1 : row + 2]
        if len(cells) > 1 and all(cell == table.headings[name].title for name, cell in cells.items()):
            table.ledger.set_aside(at, table.positions, "a repeated header", None)
        elif _is_total_row(table, keys[row], [*cells.values(), *beside]):
            table.ledger.set_aside(at, table.positions, "taken for a total")
        elif slip := _slipped(table, cells, beside, ids) or _in_one_cell(table, cells, ids):
            table.ledger.explain(at, table.positions)
            findings.error(table.place(name, row), *slip)
        elif first in ids:
            keep[row] = True
        elif len(cells) == 1 and (heads_header or _is_remark(first, is_apart and row > last_full, table)):
            remarks[row] = (table.place(name, row), first)
        else:
            keep[row] = not (is_apart and row > last_record >= 0 and is_label(first, table.kind))
    if table.kind in ONE_FOR_EACH_CASE and table.kind.key in table:
        table = _with_cases_from_sub_headings(table, keep, remarks, findings)
    return replace(table, captions={**table.captions, **dict(list(remarks.values())[:100])}).only(keep)


def _from_the_left(table: Table) -> list[str]:
    return sorted(table.headings, key=lambda name: table.headings[name].position)


def without_shorthand(table: Table, findings: Findings) -> Table:
    """A dash is a blank, and a ditto mark is the cell above."""
    present = table.ledger.texts
    dashes, dittos = present & spellings.DASHES, {text for text in present if text.lower() in spellings.DITTOS}
    if not dashes and not dittos:
        return table
    if "Value" in table and table.kind is schema.SUPPORTS:
        problem = "A dash could mean that this direction is held, or that it is free."
        is_dash = (
            table.cells["Value"].isin(dashes).to_numpy() & table.filled("Direction") & ~table.filled("Fix", "Type")
        )
        table.report(findings, is_dash, "Value", problem, "Type 0 to hold it, or delete the row.")
    cells = table.cells.mask(table.cells.isin(dashes), "")
    is_ditto = cells.isin(dittos)
    above = cells.mask(is_ditto | (cells == "").all(axis=1).to_numpy()[:, None]).ffill().fillna("")
    for name in cells.columns[is_ditto.any()]:
        is_lost = (is_ditto[name] & (above[name] == "")).to_numpy()
        table.report(findings, is_lost, name, "This ditto mark has no value above it.", "Type the value.")
        findings.note(Place(table.sheet), "A ditto mark was read as the value above it.")
    return replace(table, cells=cells.mask(is_ditto, above).astype(object))


def _beside(table: Table, row: int) -> list[object]:
    return [cell for cell in table.ledger.row(table.rows[row], list(table.others)[:50]) if cell != ""]


def _is_total(cell: object) -> bool:
    words = cell.split() if isinstance(cell, str) else []
    return bool(words) and (simplified(words[0]) in spellings.TOTALS or words[0][0] in "Σ∑")


def _is_total_row(table: Table, key: object, cells: list[object]) -> bool:
    # A combination may well be called Total.
    return any(map(_is_total, cells)) if key == "" else _is_total(key) and table.kind is not schema.COMBINATIONS


def _slipped(table: Table, cells: dict[str, object], beside: list[object], ids: Container[object]) -> _Slip | None:
    """A record that starts in the column after the ids."""
    (name, first), key = next(iter(cells.items())), table.headings.get(table.kind.key)
    if not key or table.kind.key in cells or table.headings[name].position != key.position + 1:
        return None
    if any(map(looks_numeric, beside)) or (isinstance(first, str) and first in ids and not looks_numeric(first)):
        return "This row seems to stand one column too far to the right.", "Move it under the headings."
    return None


def _in_one_cell(table: Table, cells: dict[str, object], ids: Container[object]) -> _Slip | None:
    text, *others = cells.values()
    if others or not isinstance(text, str) or text in ids:
        return None
    if table.kind is schema.COMBINATIONS and len(text) < 80 and _SUM_OF_CASES.search(text):
        return (
            f"{quoted(text)} seems to be a combination, typed as text.",
            "Type its name, and each factor under its load case.",
        )
    name, *rest = (
        filter(None, re.split(r"[\s;|]+|,(?=\s|-)|(?<=\D),|(?<=\D\d),", f"{text} ")) if simplified(text) else [""]
    )
    are_values = all(looks_numeric(word) or flag_in(word) or word in ids for word in rest)
    if rest and are_values and (len(rest) > 1 or name in ids or label_of(name) in ids):
        return (
            f"{quoted(text)} seems to be a whole row in one cell.",
            "Put each value under its heading: Data, Text to Columns.",
        )
    return None


def _is_remark(cell: object, stands_apart: bool, table: Table) -> bool:
    if not isinstance(cell, str) or looks_numeric(cell):
        return False
    is_word = (stands_apart and len(cell) > 3 and not any(map(str.isdigit, cell))) or (
        table.kind in ONE_FOR_EACH_CASE and bool(_case_in(cell))
    )
    return is_word or len(cell.split()) > 1 or cell.endswith(":") or cell.startswith(("#", "*", "//", "--"))


def _case_in(text: str) -> str:
    """The name of the load case that a sub-heading gives, if it plainly gives one."""
    words = [word.rstrip("0123456789") for word in words_of(text)]
    if len(words) > 5 or spellings.CASE_WORDS.isdisjoint(words):
        return ""
    name = re.sub(r"(?i)^\W*(load ?)?case\s*:\s*", "", text).strip(" :#*")
    return naming(name).case if simplified(name).startswith("loads") and naming(name).case else name


def _with_cases_from_sub_headings(
    table: Table, keep: Flags, remarks: dict[int, tuple[Place, str]], findings: Findings
) -> Table:
    """Groups of loads, each under the name of a case. The first name may stand above the header."""
    ledger, heads, key = table.ledger, dict(remarks), table.headings[table.kind.key]
    for position in [position for position in table.others if position < key.position]:
        for row in np.flatnonzero(~keep & ledger.is_word[ledger.at(table.rows, [position])][:, 0]).tolist():
            if not _is_total(text := ledger.row(table.rows[row], [position])[0]):
                heads[row] = (ledger.place(table.rows[row], position), text)
    records = np.flatnonzero(keep)
    between = [row for row in sorted(heads) if len(records) and records[0] < row < records[-1]]
    if not between or table.filled("Case")[keep].any():
        return table
    above = [text for place, text in table.captions.items() if place.cell and _case_in(text)]
    texts = pd.Series({-1: above[-1] if above else table.case} | {row: text for row, (_, text) in heads.items()})
    names = texts.sort_index().map(_case_in).reindex(range(len(table)), method="ffill").to_numpy(object)
    (place, text), fix = heads[between[0]], "If these are load cases, put their names in a column headed Case."
    telling = [set(words_of(name)) & spellings.CASE_WORDS - {"case", "lc"} for name in set(names[keep])]
    if not any(names[keep]) or table.case:
        findings.warn(place, f"{quoted(text)} was taken for a remark: the loads above and below it act together.", fix)
    elif not all(names[keep]):
        findings.error(
            place, f"It is not clear whether {quoted(text)} starts a load case.", f"{fix} If not, delete it."
        )
    else:
        reading = f"The sub-headings, such as {quoted(text)}, were read as load cases."
        if any(first & second for first, second in combinations(telling, 2)):
            findings.warn(place, reading, "If some of them act together, put the cases in a column headed Case.")
        else:
            findings.note(place, reading)
        ledger.explain(table.rows[list(heads)], table.positions)
        return replace(table, case="").with_columns({"Case": (replace(key, column=table.kind["Case"]), names)})
    return table
