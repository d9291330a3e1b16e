"""Load cases and their combinations."""

from dataclasses import dataclass, field
from itertools import compress

import numpy as np

from sheettruss import schema
from sheettruss.model.problems import Findings, Place, did_you_mean, listed, quoted
from sheettruss.model.truss import Combinations, Ints, Label
from sheettruss.reading.records.actions import Action
from sheettruss.reading.records.labels import Register, case_key, label_of, read_labels
from sheettruss.reading.tables.table import Table


@dataclass
class Cases:
    """The cases in the order in which they are first named, whatever their letter case."""

    names: list[Label] = field(default_factory=list)
    of_rows: dict[Table, Ints] = field(default_factory=dict)
    _index: dict[str, int] = field(default_factory=dict)

    def find(self, name: Label) -> int | None:
        return self._index.get(case_key(name))

    def add(self, name: Label) -> int:
        if (index := self._index.setdefault(case_key(name), len(self.names))) == len(self.names):
            self.names.append(name)
        return index


def read_cases(tables: list[Table], actions: list[Action], self_weight: Label | None, findings: Findings) -> Cases:
    cases, unnamed = Cases(), []
    for table in tables:
        loaded = np.zeros(len(table), dtype=bool)
        for entry in actions:
            loaded[entry.rows if entry.table is table else []] = True
        labels = [label_of(table.case) if label == "" else label for label in read_labels(table, "Case", findings)]
        if table.schema is schema.SUPPORTS:
            labels = _without_idle_cases(table, labels, findings)
        index = {label: cases.add(label) for label in dict.fromkeys(labels or [label_of(table.case)]) if label != ""}
        for label in [label for label, case in index.items() if cases.names[case] != label]:
            findings.note(Place(table.sheet), f"Case {quoted(label)} was read as {quoted(cases.names[index[label]])}.")
        cases.of_rows[table] = np.array([index.get(label, 0) for label in labels], dtype=np.intp)
        if index and not table.case:
            table.report(
                findings,
                loaded & ~table.filled("Case"),
                "Case",
                "This row names no Case, although other rows of the sheet do.",
                "Name a case on every row, or on none.",
            )
        elif loaded.any() and not index:
            unnamed.append(table)

    named = len(cases.names)
    shares_the_case = named == 1 and (self_weight is None or cases.find(self_weight) is not None)
    for table in unnamed:
        own = "Settlement" if named and table.schema is schema.SUPPORTS else "Default"
        case = cases.of_rows[table][:] = 0 if shares_the_case else cases.add(own)
        if named:
            words = f"This sheet names no case, so it acts in {quoted(cases.names[case])}."
            if shares_the_case and any(other.case and other.schema is table.schema for other in tables):
                findings.warn(Place(table.sheet), words, "For a case of its own, add the case's name to the sheet's.")
            else:
                findings.note(Place(table.sheet), words)
    if self_weight is not None:
        cases.add(self_weight)
    if not cases.names:
        cases.add("Default")
    return cases


def _without_idle_cases(table: Table, labels: list[Label], findings: Findings) -> list[Label]:
    """On Supports, a Case belongs to the row's displacement."""
    moves = np.any([table.filled(name) for name in ("Dx", "Dy", "Dz", "Value")], axis=0)
    for row in np.flatnonzero(table.filled("Case") & ~moves)[:1]:
        findings.warn(
            table.place("Case", row),
            "A support holds in every case: "
            "Case only says when its prescribed displacement acts, and this row has none.",
            "Clear Case here. For other supports in another case, use a second workbook.",
        )
    return [label if move else "" for label, move in zip(labels, moves, strict=True)]


def read_combinations(table: Table | None, cases: Cases, findings: Findings) -> Combinations:
    if not table:
        return Combinations([], np.zeros((len(cases.names), 0)))
    names = Register.of(table, findings).ids
    factors = np.zeros((len(cases.names), len(table)))
    headed: dict[int, Place] = {}
    for name, column in table.fields.items():
        if column.column is not schema.FACTOR:
            continue
        case = cases.find(column.title)
        if case is None:
            findings.error(
                column.header,
                f"There is no load case {quoted(column.title)}.",
                f"{did_you_mean(column.title, cases.names)}The cases are {listed(cases.names, 20)}.",
            )
        elif headed.setdefault(case, column.header) != column.header:
            findings.error(column.header, f"The case also heads {headed[case].cell}.", "Keep one column for each case.")
        else:
            factors[case] = table.amounts(name)
    has_factors = np.sum([column.filled for column in table.fields.values()], axis=0) > 1
    for row, label in enumerate(names):
        if cases.find(label) is not None:
            findings.error(
                table.place("Combination", row),
                f"{quoted(label)} is already a load case.",
                "Rename the combination.",
            )
        elif not has_factors[row]:
            findings.error(
                table.place("Combination", row),
                f"{quoted(label)} has no factors.",
                "Type a factor under a load case.",
            )
    for unused in compress(cases.names, (not row.any() for row in factors)) if not findings.failed else ():
        findings.warn(
            Place(table.sheet),
            f"No combination uses the case {quoted(unused)}, so it is left out of the envelope and the checks.",
            did_you_mean(unused, (cases.names[case] for case in headed if cases.names[case] != unused), likeness=0.7)
            + "Correct its name where it is used, or give it a column of factors.",
        )
    return Combinations(names, factors)
