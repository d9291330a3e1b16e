"""The ids of a table, and looking up those that other tables name."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from sheettruss.model.problems import Findings, Place, did_you_mean, listed, quoted
from sheettruss.model.truss import Flags, Ints, Label
from sheettruss.reading.table import Table

UNKNOWN = -1


def require_filled(table: Table, name: str, findings: Findings, where: Flags | bool = True) -> None:
    table.report(findings, ~table.filled(name) & where, name, f"{name} is blank.", f"Fill in {name}, or clear the row.")


@dataclass(frozen=True, eq=False)
class Register:
    table: Table
    ids: list[Label]
    index: "pd.Index[Label]"  # each id once
    rows: Ints  # of each of those

    @classmethod
    def of(cls, table: Table, findings: Findings) -> Self:
        key = table.kind.key
        require_filled(table, key, findings)
        labels = table.get(key, "")
        index, ids = pd.Index(labels, dtype=labels.dtype), labels.tolist()
        if index.is_unique and "" not in index:
            return cls(table, ids, index, np.arange(len(ids)))
        is_blank, is_repeated = index.isin([""]), index.duplicated()
        rows = np.flatnonzero(~is_blank & ~is_repeated)
        register = cls(table, ids, index[rows], rows)
        table.report(
            findings,
            is_repeated & ~is_blank,
            key,
            lambda row: (
                f"{key} {quoted(ids[row])} is repeated: it is already in {table.place(key, ids.index(ids[row])).cell}."
            ),
            f"Give each {key.lower()} a name of its own, or delete one of the rows.",
        )
        for row in np.flatnonzero(is_blank):
            ids[row] = f"in row {table.rows[row] + 1}"  # for the messages, of which one has been given already
        return register

    @property
    def is_sound(self) -> bool:
        return len(self.rows) == len(self.ids)

    def locate(self, labels: NDArray[Any]) -> Ints:
        """The row here of each id, or UNKNOWN."""
        rows: Ints = np.append(self.rows, UNKNOWN)[self.index.get_indexer(pd.Index(labels, dtype=labels.dtype))]
        for row in (rows == UNKNOWN).nonzero()[0].tolist():
            # A table of floats, saved as text, writes node 3 as 3.0.
            if (whole := re.fullmatch(r"(\d+)[.,]0+", str(labels[row]))) and int(whole[1]) in self.index:
                rows[row] = self.ids.index(int(whole[1]))
        return rows

    def find(self, table: Table, name: str, findings: Findings, subject: Callable[[int], str]) -> Ints:
        """The row here of each id in that column; UNKNOWN for a blank, and for an id that is reported as unknown."""
        labels, unknown = table.get(name, ""), dict[Label, list[int]]()
        rows = self.locate(labels)
        for row in [row for row in (rows == UNKNOWN).nonzero()[0].tolist() if labels[row] != ""]:
            unknown.setdefault(labels[row], []).append(row)
        groups, noun, sheet = list(unknown.values()), self.table.kind.key.lower(), self.table.kind.name

        def describe(group: int) -> tuple[Place, str, str]:
            row, *more = groups[group]
            also = f" It is also named in {listed([table.place(name, other).cell for other in more])}." if more else ""
            nearest = did_you_mean(labels[row], self.ids) if group < 20 else ""
            return (
                table.place(name, row),
                f"{subject(row)} {noun} {quoted(labels[row])}, which is not on {sheet}.{also}",
                f"{nearest}Correct it, or add it to {sheet}.",
            )

        # An id that is blank or repeated here is most likely the very one that is missed there.
        findings.each(range(len(groups) if self.is_sound else 0), describe)
        return rows
