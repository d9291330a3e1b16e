"""Formulas whose stored value is missing, or is the false 0 that some libraries store."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, NamedTuple

from sheettruss.model.problems import Findings, Place, counted, place_of
from sheettruss.reading.files.grid import UNCALCULATED, Fault, error_cell

_ERRORS = {"Div": "#DIV/0!", "Ref": "#REF!", "Value": "#VALUE!", "Na": "#N/A", "Num": "#NUM!"}
_OUTSIDE_THE_FILE = re.compile(r"\[[^\]]+\][^!\[\]()+*,]*!|WEBSERVICE|\|", re.IGNORECASE)


class Formula(NamedTuple):
    sheet: str
    row: int
    column: int
    text: str
    stored: str | None

    @property
    def is_doubtful(self) -> bool:
        return self.stored in (None, "0", "0.0")

    @property
    def place(self) -> Place:
        return place_of(self.sheet, self.row, self.column)


@dataclass(frozen=True)
class Calculator:
    data: bytes
    never_calculated: bool  # the file asks to be calculated on opening, as one that a library wrote does

    def values(self, formulas: Sequence[Formula], findings: Findings) -> dict[Formula, object]:
        """The value of each formula whose stored value will not do."""
        doubtful = [f for f in formulas if f.is_doubtful or (self.never_calculated and not f.stored)]
        if not doubtful:
            return {}
        engine, values = self._engine(formulas), {}
        for formula in doubtful:
            value = _evaluate(engine, formula)
            spreadsheet_knew_better = isinstance(value, Fault) and formula.stored and not self.never_calculated
            if not spreadsheet_knew_better and not (formula.stored and value == 0):
                values[formula] = value
        if worked_out := [formula for formula, value in values.items() if not isinstance(value, Fault)]:
            findings.note(
                worked_out[0].place,
                f"Worked out {counted(len(worked_out), 'formula')} with no stored value or a false 0, from here on.",
            )
        return values

    def _engine(self, formulas: Sequence[Formula]) -> Any:
        import formualizer

        with suppress(Exception):
            engine = formualizer.Workbook.from_bytes(self.data)
            # No link is followed: one that has a stored value keeps it, and the others stay unknown.
            for formula in formulas:
                if _OUTSIDE_THE_FILE.search(formula.text):
                    is_number = not formula.is_doubtful and re.fullmatch(r"[-+.\dEe]+", formula.stored or "")
                    replacement = f"={formula.stored}" if is_number else "=UNKNOWN()"
                    engine.set_formula(formula.sheet, formula.row + 1, formula.column + 1, replacement)
            return engine
        return None


def _evaluate(engine: Any, formula: Formula) -> object:
    if engine is None:
        return UNCALCULATED
    try:
        value = engine.evaluate_cell(formula.sheet, formula.row + 1, formula.column + 1)
    except Exception:
        return UNCALCULATED
    if isinstance(value, dict) and value.get("kind") in _ERRORS:
        return error_cell(_ERRORS[value["kind"]])
    return UNCALCULATED if value is None or isinstance(value, dict | list) else value
