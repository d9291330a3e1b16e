"""Ids that are implied: by the count of the rows, or by lists and ranges such as `3, 4, 6` or `1-5`."""

import re
from collections.abc import Collection
from dataclasses import replace

import numpy as np

from sheettruss import schema
from sheettruss.model.problems import Findings, Place, listed, quoted
from sheettruss.model.truss import Label
from sheettruss.model.units import plain
from sheettruss.reading.table import Table
from sheettruss.reading.tables.numbers import text_of
from sheettruss.reading.tables.words import label_of

_RANGE = re.compile(r"(\D*?)(\d+|[A-Za-z]) ?(?:-|\.\.+|:|\b(?:to|thru|through|bis|a|à)\b) ?(?:\1)?(\d+|[A-Za-z])")
_BETWEEN = re.compile(r"\s*[,;&]\s*(?:and\s+)?|\s+(?:and|und|y|et|e)\s+")


def with_numbers(table: Table, named: Collection[object], findings: Findings) -> Table:
    """Nodes or members with no column of ids. `named` are the ids by which others refer to them."""
    key, first = table.kind.key, 1
    if key in table or not len(table):
        return table
    labels = set(map(label_of, named)) - {""}
    if table.kind is schema.NODES:
        first = int(0 not in labels)
        if not labels <= set(range(first, first + len(table))) or (first and len(table) not in labels):
            findings.error(
                table.heading_place("X"),
                f"The column Node is missing, and the members do not settle how the {len(table):,} rows are numbered: "
                f"they name {listed(sorted(labels, key=lambda label: (isinstance(label, str), label)))}.",
                "Add a column headed Node, with the id of each.",
            )
            findings.raise_if_failed()
    if labels:
        _require_no_rival(table, first, findings)
    findings.note(
        Place(table.sheet), f"There is no {key} column, so the {table.kind.name.lower()} were numbered from {first}."
    )
    lender = min(table.headings.values(), key=lambda heading: heading.position)
    heading = replace(lender, column=table.kind[key], aside="")
    return table.with_columns({key: (heading, np.arange(first, first + len(table)).astype(object))})


def _require_no_rival(table: Table, first: int, findings: Findings) -> None:
    for position, title in list(table.others.items())[:50]:
        cells = table.ledger.cells[table.ledger.at(table.rows, [position])][:, 0]
        numbers = [int(match[1]) for cell in cells if (match := re.fullmatch(r"\D*(\d{1,9})", text_of(cell)))]
        if numbers != sorted(numbers) == list(range(first, first + len(table))):
            findings.error(
                table.ledger.place(table.rows[0], position),
                f"The column {quoted(title)} may hold the ids, which would then not follow the order of the rows.",
                f"Head the column of ids {table.kind.key}.",
            ).raise_if_failed()


def without_spare_rows(table: Table, named: Collection[object]) -> Table:
    """A template's rows that hold only their number, and that nothing refers to."""
    spare = ~table.filled(*(name for name in table.headings if name != table.kind.key))
    if table.kind is schema.MEMBERS:  # E and A may have been filled down past the last.
        spare[np.flatnonzero(table.filled("Start", "End")).max(initial=0) + 1 :] = True
    if spare.any():
        labels = set(map(label_of, named))
        spare[spare] = [label_of(cell) not in labels for cell in table.typed(table.kind.key)[spare]]
        table.set_aside(spare, None, "spare rows of a template")
    return table.only(~spare)


def with_one_id_to_a_row(table: Table, known: Collection[object], findings: Findings) -> Table:
    """A row that names several of `known` is repeated for each."""
    key = table.kind.key
    texts = {cell for cell in set(table.typed(key)) if isinstance(cell, str) and cell and cell not in known}
    labels = dict.fromkeys(map(label_of, known)) if texts else {}
    lists = {text: found for text in texts if label_of(text) not in labels and (found := ids_in(text, labels))}
    if not lists:
        return table
    for row in [row for row, cell in enumerate(table.typed(key)) if cell in lists][:20]:
        text = table.typed(key)[row]
        findings.note(table.place(key, row), f"{quoted(text)} was read as each of {listed(lists[text])}.")
    cells = table.cells.assign(**{key: table.cells[key].map(lambda cell: lists.get(cell, cell))})
    return replace(table, cells=cells.explode(key).astype(object))


def ids_in(text: str, known: Collection[Label]) -> list[Label]:
    """Nothing, unless the text is plainly a list or a range. An id that is not known is kept, to be reported."""
    if re.fullmatch(r"\d+[.,]0+", text):
        return []
    parts, found = _BETWEEN.split(text := plain(text)), list[Label]()
    if len(parts) == 1 and all(label_of(word) in known for word in text.split()):
        parts = text.split()
    for part in filter(None, parts):
        found += [label_of(part)] if label_of(part) in known else _range(part, known) or [label_of(part)]
    return found if len(found) > 1 and any(label in known for label in found) else []


def _range(text: str, known: Collection[Label]) -> list[Label]:
    """Those that there are, between two that there are."""
    if not (match := _RANGE.fullmatch(text)) or match[2].isdigit() != match[3].isdigit():
        return []
    stem, first, last = match.groups()
    if not {label_of(stem + first), label_of(stem + last)} <= set(known):
        return []
    rank = int if first.isdigit() else ord
    tails = {label: str(label)[len(stem) :] for label in known if str(label).startswith(stem)}
    alike = {
        label: tail
        for label, tail in tails.items()
        if (tail.isdecimal() if first.isdigit() else len(tail) == 1 and tail.isalpha())
    }
    return sorted(
        (label for label, tail in alike.items() if rank(first) <= rank(tail) <= rank(last)),
        key=lambda label: rank(alike[label]),
    )
