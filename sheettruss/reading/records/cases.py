"""Load cases and their combinations."""

import difflib
import unicodedata
from dataclasses import dataclass, field
from itertools import combinations, compress

import numpy as np

from sheettruss import schema
from sheettruss.model.problems import Findings, Place, did_you_mean, listed, quoted
from sheettruss.model.truss import Combinations, Ints, Label
from sheettruss.reading.records.actions import Action
from sheettruss.reading.records.register import Register
from sheettruss.reading.table import Table
from sheettruss.reading.tables.words import label_of
from sheettruss.schema.spellings import words_of


def case_key(name: Label) -> str:
    """The same for names of one load case that were typed a little differently. `Wind+` and `Wind-` stay apart."""
    return " ".join(unicodedata.normalize("NFKC", str(name)).casefold().split()).rstrip(".")


@dataclass
class Cases:
    """The cases in the order in which they are first named, whatever their letter case."""

    names: list[Label] = field(default_factory=list)
    of_rows: dict[Table, Ints] = field(default_factory=dict)
    places: dict[Label, Place] = field(default_factory=dict)  # where each is first named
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
        labels = [label_of(table.case) if label == "" else label for label in table.get("Case", "").tolist()]
        if table.kind is schema.SUPPORTS:
            labels = _without_idle_cases(table, labels, findings)
        index = {label: cases.add(label) for label in dict.fromkeys(labels or [label_of(table.case)]) if label != ""}
        for label in [label for label in index if label not in cases.places and label in labels]:
            cases.places[label] = table.place("Case", labels.index(label)) if "Case" in table else Place(table.sheet)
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
        own = "Settlement" if named and table.kind is schema.SUPPORTS else "Default"
        case = cases.of_rows[table][:] = 0 if shares_the_case else cases.add(own)
        if named:
            words = f"This sheet names no case, so it acts in {quoted(cases.names[case])}."
            if shares_the_case and any(other.case and other.kind is table.kind for other in tables):
                findings.warn(Place(table.sheet), words, "For a case of its own, add the case's name to the sheet's.")
            else:
                findings.note(Place(table.sheet), words)
    if self_weight is not None:
        cases.add(self_weight)
    return cases


def _without_idle_cases(table: Table, labels: list[Label], findings: Findings) -> list[Label]:
    """On Supports, a Case belongs to the row's displacement."""
    moves = table.filled("Dx", "Dy", "Dz", "Dv")
    table.set_aside(
        ~moves,
        ["Case"],
        "a support holds in every case. Case only says when its prescribed displacement acts, and here there is none",
        "Warning",
        "Clear Case here. For other supports in another case, use a second workbook.",
    )
    return [label if move else "" for label, move in zip(labels, moves, strict=True)]


def read_combinations(table: Table | None, cases: Cases, standing: int, findings: Findings) -> Combinations:
    """Of `cases`, those after the first `standing` move."""
    if not table:
        return Combinations([], cases.names, np.zeros((len(cases.names), 0)), np.zeros((0, 2), bool), np.zeros(0, bool))
    names = Register.of(table, findings).ids
    factors = np.zeros((len(cases.names), len(table)))
    headed: dict[int, Place] = {}
    for name, column in table.headings.items():
        if column.column is not schema.FACTOR:
            continue
        case, place = cases.find(column.title), table.heading_place(name)
        if case is None:
            findings.error(
                place,
                f"There is no load case {quoted(column.title)}.",
                f"{did_you_mean(column.title, cases.names)}The cases are {listed(cases.names, 20)}.",
            )
        elif headed.setdefault(case, place) != place:
            findings.error(place, f"The case also heads {headed[case].cell}.", "Keep one column for each case.")
        else:
            factors[case] = table.amounts(name)
    has_factors = table.filled(*(name for name in table.headings if name.startswith("Factor")))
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
    states, is_moving = table.get("Limit state")[:, None] != [1, 0], np.count_nonzero(factors[standing:], axis=0) > 0
    return Combinations(names, cases.names, factors, states, is_moving)


def question_cases(
    cases: Cases, combined: Combinations, self_weight: tuple[Label, Place] | None, findings: Findings
) -> None:
    """Cases that no combination tells apart, and that may be one."""
    if combined.names:
        return
    if self_weight and len(cases.names) > 1 and case_key(self_weight[0]) not in map(case_key, cases.places):
        others = [name for name in cases.names if name != self_weight[0]]
        findings.warn(
            self_weight[1],
            f"The self-weight is alone in the case {quoted(self_weight[0])}: "
            f"no result holds it together with {listed(others, joiner='or')}.",
            "Name the case of the other permanent loads here, or add Combinations.",
        )
    for first, second in combinations([name for name in cases.names if name in cases.places][:50], 2):
        if _are_twins(str(first), str(second)):
            findings.warn(
                cases.places[second],
                f"{quoted(second)} and {quoted(first)} are nearly the same name, but were solved as two cases.",
                "If they are one case, spell it one way.",
            )


def _are_twins(first: str, second: str) -> bool:
    """Names that differ as a slip would. `Wind X` and `Wind Y`, or `LC1` and `LC2`, differ on purpose."""
    a, b = ("".join(word for word in words_of(name) if word not in ("load", "loads")) for name in (first, second))
    if not (a and b):
        return False
    if a == b:
        return not any(name.rstrip()[-1:] in "+-−" or set(name) & set("+↑↓←→<>") for name in (first, second))
    changes = [
        (a[i:j], b[k:m], i) for tag, i, j, k, m in difflib.SequenceMatcher(None, a, b).get_opcodes() if tag != "equal"
    ]
    letters = "".join(old + new for old, new, _ in changes)
    is_suffix = any(name[-1].isupper() or len(words_of(name)[-1]) < 3 for name in (first, second)) and a[:-1] in (
        b[:-1],
        b,
        b[:-2],
    )
    is_slip = (len(changes) == 1 and max(map(len, changes[0][:2])) == 1) or (
        sorted(a) == sorted(b) and len(letters) == 2
    )
    return min(len(a), len(b)) > 2 and max(len(a), len(b)) > 3 and is_slip and letters.isalpha() and not is_suffix
