"""A value's history, for one row at one station, as the steps of a hand calculation."""

import math
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from sheettruss.design.codes.values import Label, Test, Value, clause_of

_SUM, _PRODUCT, _POWER, _ATOM = range(4)
_BINDINGS = {"+": _SUM, "-": _SUM, "*": _PRODUCT, "/": _PRODUCT, "^": _POWER}
_SIGNS = {"+": " + ", "-": " − ", "*": "·", "/": "/", "^": "^"}
_POWERS = {"2": "²", "3": "³", "4": "⁴"}
_FUNCTIONS = {"SQRT": "√({})", "ABS": "|{}|", "MIN": "min({})", "MAX": "max({})", "COS": "cos({})", "ACOS": "acos({})"}


@dataclass(frozen=True)
class Step:
    symbol: str
    meaning: str
    clause: str
    dimension: tuple[int, int]  # powers of length and force
    value: float
    formula: str | None  # None is given. For a spreadsheet, without "=": `{3}` is the cell of steps[3]
    reading: str  # the same in symbols
    condition: str  # why this formula and not another, in symbols; may be empty


class _Text(NamedTuple):
    formula: str
    reading: str
    binding: int = _ATOM

    def within(self, binding: int) -> "_Text":
        return self if self.binding >= binding else _Text(f"({self.formula})", f"({self.reading})")


def steps_of(value: Value, station: int) -> list[Step]:
    page = _Page(station)
    page.text(value, [])
    return page.steps


def _is_idle(text: _Text, operation: str, position: int) -> bool:
    """A plain 0 added, or a plain 1 multiplied."""
    idle = {"+": "0", "MAX": "0", "*": "1", **({"-": "0", "/": "1"} if position else {})}
    return text.formula == idle.get(operation)


class _Page:
    def __init__(self, station: int) -> None:
        self.station = station
        self.steps: list[Step] = []
        self._written: dict[Value, _Text] = {}

    def text(self, value: Value, conditions: list[str]) -> _Text:
        value = self._branch(value, conditions)
        operation = value.operation
        if value.label:
            if value not in self._written:
                self._written[value] = self._step(value, value.label)
            return self._written[value]
        if not value.parts:
            number = f"{self._here(value.number):.10g}"
            return _Text("PI()", "π") if operation else _Text(number, number, _SUM if "-" in number else _ATOM)
        parts = [self._branch(part, conditions) for part in value.parts]
        texts = [self.text(part, conditions) for part in parts if not self._is_no_limit(part, operation)]
        texts = [text for n, text in enumerate(texts) if not _is_idle(text, operation, n)] or texts[:1]
        if len(texts) == 1 and len(parts) > 1:
            return texts[0]
        if operation in _FUNCTIONS:
            formulas, readings, _ = zip(*texts, strict=True)
            return _Text(f"{operation}({','.join(formulas)})", _FUNCTIONS[operation].format(", ".join(readings)))
        binding = _BINDINGS[operation]
        a, b = texts[0].within(binding + (operation == "^")), texts[1].within(binding + (operation not in "+*"))
        tail = _POWERS[b.reading] if operation == "^" and b.reading in _POWERS else _SIGNS[operation] + b.reading
        return _Text(a.formula + operation + b.formula, a.reading + tail, binding)

    def _step(self, value: Value, label: Label) -> _Text:
        conditions: list[str] = []
        text = self.text(value.parts[0], conditions) if value.parts else None
        length, force = value.dimension or (0, 0)
        step = Step(
            label.symbol,
            self._here(label.meaning),
            self._here(clause_of(value)),
            (round(length), round(force)),
            float(self._here(value.number)),
            text.formula if text else None,
            text.reading if text else "given",
            ", ".join(dict.fromkeys(conditions)),
        )
        if step not in self.steps:
            self.steps.append(step)
        return _Text(f"{{{self.steps.index(step)}}}", label.symbol)

    def _branch(self, value: Value, conditions: list[str]) -> Value:
        while value.test:
            if value.test.sign:
                conditions.append(self._statement(value.test, conditions))
            value = value.parts[0 if self._here(value.test.holds) else 1]
        return value

    def _statement(self, test: Test, conditions: list[str]) -> str:
        left, right = (self.text(side, conditions).reading for side in test.sides)
        return f"{left} {'≤' if self._here(test.holds) == (test.sign == '≤') else '>'} {right}"

    def _is_no_limit(self, part: Value, operation: str) -> bool:
        return operation == "MIN" and self._here(part.number) == math.inf

    def _here(self, array: object) -> Any:
        row = np.ravel(np.asarray(array, dtype=object))
        return row[self.station if len(row) > 1 else 0]
