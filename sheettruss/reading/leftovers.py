"""Naming every filled cell that is not in the model, and those that are although the user may not see them."""

import re
from collections import defaultdict
from collections.abc import Iterator
from itertools import chain, groupby, islice

import numpy as np

from sheettruss.model.problems import Findings, Place, Problem, Severity, listed, quoted
from sheettruss.model.provenance import Unused
from sheettruss.model.truss import Flags, Truss
from sheettruss.reading.ledger import OPEN, USED, Ledger
from sheettruss.reading.table import Tables
from sheettruss.reading.tables.numbers import text_of
from sheettruss.schema import spellings
from sheettruss.schema.spellings import simplified, words_of
from sheettruss.schema.vocabulary import naming

MOST_RANGES = 200  # of one reason on one sheet
_Box = tuple[slice, slice]


def report_leftovers(
    ledgers: list[Ledger], tables: Tables, truss: Truss | None, findings: Findings
) -> tuple[Unused, ...]:
    """With no truss, the stages have not finished, and only what may explain that is reported."""
    for table in chain(*tables.values()) if truss else ():
        idle = [name for name in table.headings if name not in table.consulted and name != table.kind.key]
        table.set_aside(
            table.filled(*idle), idle, "these have no part in this model", "Warning", "Clear them, or head them Notes."
        )
    unused: list[Unused] = []
    for ledger in ledgers:
        _set_aside_the_rest(ledger, truss, findings)
        _warn_of_the_unseen(ledger, findings)
        masks: defaultdict[tuple[str, Severity | None, str], Flags] = defaultdict(lambda: np.zeros_like(ledger.filled))  # noqa: B023
        for aside in ledger.asides:
            masks[aside[2:]][np.ix_(aside.rows, aside.columns)] = True
        for (reason, severity, fix), mask in masks.items():
            boxes = list(islice(_boxes(mask & ledger.filled, ledger.filled & ~mask), MOST_RANGES))
            unused += [Unused(_range(ledger, box), _start(ledger, box), reason) for box in boxes]
            if severity == "Warning" or (severity and truss):
                findings.append(_problem(ledger, boxes, severity, f"Not used, in {{}}: {reason}.", fix))
    return tuple(unused)


def _set_aside_the_rest(ledger: Ledger, truss: Truss | None, findings: Findings) -> None:
    """Text is a remark. So are the numbers of a title block, and of a sheet whose name says so."""
    is_open, named = ledger.fates == OPEN, naming(ledger.name)
    is_for_remarks = named.is_set_aside or not spellings.REMARKS.isdisjoint(words_of(ledger.name))
    if not is_open.any():
        return
    if truss and is_open.sum() == ledger.filled.sum() and _are_factors(ledger, truss):
        problem = "This sheet seems to hold the factors of load combinations, but is not named so."
        findings.error(
            Place(ledger.name),
            problem,
            "Name it Combinations, and head its first column Combination; or name it Notes.",
        )
        return
    if truss and not is_for_remarks:
        _question_sentences(ledger, truss, findings)
        is_open = ledger.fates == OPEN
    numbers = is_open & ledger.is_number
    for row, column in np.argwhere(numbers[:, 1:] & ledger.is_word[:, :-1])[:100]:
        label = words_of(ledger.cells[row, column])
        numbers[row, column + 1] = spellings.TITLE_WORDS.isdisjoint(label[:1]) or bool(
            spellings.LOAD_WORDS & set(label)
        )
    is_whole = is_open.sum() == ledger.filled.sum()
    if is_for_remarks:
        _set_aside(
            ledger, is_open, "by its name, this sheet is no part of the model", "Note" if numbers.any() else None
        )
    elif is_whole and (numbers.any() or (named.kind and (is_open.sum(axis=1) > 1).any())):
        fix = "If it is part of the model, name and head it as the template does; if not, put Notes in its name."
        _set_aside(ledger, is_open, "no table of the model was found on this sheet", "Warning", fix)
    else:
        fix = "If they are part of the model, move them under their headings; if not, to a column headed Notes."
        _set_aside(ledger, numbers, "numbers that stand in no table", "Warning", fix)
        _set_aside(ledger, is_open & ~numbers, "a title or a remark", None)


def _question_sentences(ledger: Ledger, truss: Truss, findings: Findings) -> None:
    """Remarks that say what only a table can."""
    cases = "|".join(re.escape(str(name)) for name in truss.combinations.cases[:50])
    a_sum = re.compile(rf"(?i)\d ?[x×*·]? ?({cases})\b.*[-+].*\b({cases})\b")
    for row, column in np.argwhere((ledger.fates == OPEN) & ledger.is_word)[:500]:
        text, beside = ledger.cells[row, column][:200], map(text_of, ledger.cells[row, column + 1 : column + 2])
        at = [ledger.rows[row]], [ledger.columns[column]]
        if not truss.combinations.names and a_sum.search(text):
            ledger.explain(*at)
            findings.error(
                ledger.place(*at[0], *at[1]),
                f"{quoted(text)} seems to be a combination, typed as text.",
                "On a sheet Combinations, type its name, and each factor under its load case.",
            )
        elif re.search(r"\b[Ff][xz] ?= ?-?\d|\bFy ?= ?-?\d[\d.,]* ?(k?N|kip)\b(?!/)", text):
            ledger.set_aside(*at, "a load typed as text", "Warning", "If it acts, give it a row on Loads.")
        elif re.search("(?i)self.?weight", text) and spellings.YES & set(map(simplified, beside)):
            ledger.set_aside(
                *at, "self-weight is not asked for this way", "Warning", "On Settings, give Self-weight case."
            )


def _set_aside(ledger: Ledger, cells: Flags, reason: str, severity: Severity | None, fix: str = "") -> None:
    for rows, columns in _boxes(cells, ledger.filled & ~cells):
        ledger.set_aside(ledger.rows[rows], ledger.columns[columns], reason, severity, fix)


def _are_factors(ledger: Ledger, truss: Truss) -> bool:
    if truss.combinations.names or not any(
        word.startswith(("factor", "faktor", "comb", "komb")) for word in words_of(ledger.name)
    ):
        return False
    cases = {simplified(str(name)) for name in truss.combinations.cases}
    return any(simplified(text) in cases for text in ledger.cells[:20, :20][ledger.is_word[:20, :20]]) and bool(
        ledger.is_number.any()
    )


def _warn_of_the_unseen(ledger: Ledger, findings: Findings) -> None:
    seen, used = ledger.sheet.appearance, (ledger.fates == USED) & ledger.filled
    if seen.is_hidden and used.any():
        findings.warn(
            Place(ledger.name), "This sheet is hidden, and was used all the same.", "Unhide it, or delete it."
        )
    if not (seen.hidden_rows or seen.hidden_columns or seen.struck):
        return
    hidden, struck = np.zeros((2, *used.shape), dtype=bool)
    for rows in seen.hidden_rows:
        hidden[slice(*ledger.rows.searchsorted([rows.start, rows.stop]))] = True
    for columns in seen.hidden_columns:
        hidden[:, slice(*ledger.columns.searchsorted([columns.start, columns.stop]))] = True
    for row, column in [place for place in seen.struck if seen.cells.get(place, "") != ""]:
        if row in ledger.sheet.cells.index and column in ledger.sheet.cells.columns:
            struck[ledger.at([row], [column])] = True
    for cells, problem, fix in (
        (
            hidden,
            "Used, although hidden or filtered out: {}.",
            "Unhide them; if they are not meant, delete them.",
        ),
        (
            struck,
            "Used, although struck out, wholly or in part: {}.",
            "If they are not meant, delete them.",
        ),
    ):
        if boxes := list(islice(_boxes(cells & used, ledger.filled & ~cells), MOST_RANGES)):
            findings.append(_problem(ledger, boxes, "Warning", problem, fix))


def _boxes(cells: Flags, others: Flags) -> Iterator[_Box]:
    """Rectangles that hold all of `cells` and none of `others`: one, where one will do."""
    rows, columns = np.flatnonzero(cells.any(axis=1)), np.flatnonzero(cells.any(axis=0))
    if not len(rows):
        return
    whole = slice(rows[0], rows[-1] + 1), slice(columns[0], columns[-1] + 1)
    if not others[whole].any():
        yield whole
        return

    def runs(column: int) -> list[tuple[int, int]]:
        own, stretch = cells[:, column].nonzero()[0], np.cumsum(others[:, column])
        starts = np.flatnonzero(np.diff(stretch[own], prepend=-1))
        return list(zip(own[starts].tolist(), (np.append(own[starts[1:] - 1], own[-1:]) + 1).tolist(), strict=True))

    boxes = []
    for same, group in groupby(range(columns[0], columns[-1] + 1), runs):
        across = list(group)
        boxes += [(slice(*run), slice(across[0], across[-1] + 1)) for run in same]
    yield from sorted(boxes, key=lambda box: box[0].start)


def _range(ledger: Ledger, box: _Box) -> Place:
    first, last = (ledger.place(ledger.rows[box[0]][end], ledger.columns[box[1]][end]).cell for end in (0, -1))
    return Place(ledger.name, first if first == last else f"{first}:{last}")


def _start(ledger: Ledger, box: _Box) -> str:
    cells = ledger.cells[box][:8, :8]
    return ", ".join(text_of(cell)[:100] for cell in cells[cells != ""][:8])


def _problem(ledger: Ledger, boxes: list[_Box], severity: Severity, problem: str, fix: str) -> Problem:
    """At the first cell, with all the ranges in place of {}."""
    ranges = [_range(ledger, box).cell for box in boxes]
    return Problem(severity, ledger.name, ranges[0].partition(":")[0], problem.replace("{}", listed(ranges), 1), fix)
