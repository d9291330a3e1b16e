"""Formulas in a workbook that no spreadsheet program has calculated: libraries store no value, or a false 0."""

import re
from collections.abc import Sequence
from contextlib import suppress
from typing import Any, NamedTuple

from sheettruss.model.problems import Findings, counted, place_of
from sheettruss.reading.files.appearance import UNCALCULATED, Fault, Style, error_cell

_ERRORS = {"Div": "#DIV/0!", "Ref": "#REF!", "Value": "#VALUE!", "Na": "#N/A", "Num": "#NUM!"}
_OUTSIDE_THE_FILE = re.compile(r"\[[^\]]+\][^!\[\]()+*,]*!|WEBSERVICE|\|", re.IGNORECASE)


class Formula(NamedTuple):
    """Each cell of an array formula is one, which picks its own entry from the array."""

    sheet: str
    row: int
    column: int
    text: str
    stored: object  # None for no value
    style: Style
    is_of_array: bool = False


def calculate(
    data: bytes, formulas: Sequence[Formula], asks_for_it: bool | None, findings: Findings
) -> dict[Formula, object]:
    """The value of each formula whose stored value will not do. What a spreadsheet program stored always does.

    `asks_for_it` is whether the file asks to be calculated on opening; None if it says nothing of calculation.
    """
    doubtful = [f for f in formulas if f.stored is None or (asks_for_it is not False and f.stored in (0, ""))]
    engine = _calculated(data, formulas, set(doubtful)) if doubtful else None
    values = {formula: _value(engine, formula) for formula in doubtful}
    values = {f: v for f, v in values.items() if asks_for_it or f.stored is None or not isinstance(v, Fault)}
    if changed := [f for f, value in values.items() if not isinstance(value, Fault) and value != f.stored]:
        findings.note(
            place_of(*changed[0][:3]),
            f"Worked out {counted(len(changed), 'formula')} with no stored value or a false 0, from here on.",
        )
    return values


def _calculated(data: bytes, formulas: Sequence[Formula], doubtful: set[Formula]) -> Any:
    """None where the library fails, or is missing, as on Windows for ARM."""
    with suppress(Exception):
        import formualizer

        engine = formualizer.Workbook.from_bytes(data)
        # No link is followed: one that has a stored value keeps it, and the others stay unknown.
        for formula in formulas:
            if _OUTSIDE_THE_FILE.search(formula.text):
                is_number = formula not in doubtful and type(formula.stored) in (int, float)
                replacement = f"={formula.stored}" if is_number else "=UNKNOWN()"
                engine.set_formula(formula.sheet, formula.row + 1, formula.column + 1, replacement)
            elif formula.is_of_array:
                engine.set_formula(formula.sheet, formula.row + 1, formula.column + 1, f"={formula.text}")
        engine.evaluate_all()
        return engine
    return None


def _value(engine: Any, formula: Formula) -> object:
    value = engine and engine.get_value(formula.sheet, formula.row + 1, formula.column + 1)
    if isinstance(value, dict) and value.get("kind") in _ERRORS:
        return error_cell(_ERRORS[value["kind"]])
    return UNCALCULATED if value is None or isinstance(value, dict | list) else value
