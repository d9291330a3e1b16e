"""Arrays that remember how they were worked out, so that one clause gives the check and its hand calculation.

A number is (rows, 1), or (rows, stations) where it changes along the member. Adding or comparing values of different
dimensions raises, which keeps every formula true in any consistent units.
"""

import math
from dataclasses import dataclass
from functools import reduce
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from sheettruss.design.codes.records import Flags, Texts

Dimension = tuple[float, float]  # powers of length and force
NUMBER, LENGTH, AREA, FORCE, MOMENT, STRESS = (0, 0), (1, 0), (2, 0), (0, 1), (1, 1), (-2, 1)
Operand: TypeAlias = "Value | float"


@dataclass(frozen=True, eq=False)
class Label:
    symbol: str
    meaning: str | Texts
    clause: str | Texts


@dataclass(frozen=True, eq=False)
class Test:
    holds: Flags
    sign: str = ""  # none for a plain fact, which a calculation does not show
    sides: tuple["Value", ...] = ()


@dataclass(frozen=True, eq=False)
class Value:
    number: NDArray[Any]
    dimension: Dimension | None  # None for 0 and infinity, which suit any
    operation: str = ""
    parts: tuple["Value", ...] = ()
    label: Label | None = None
    test: Test | None = None

    def called(self, symbol: str, meaning: str | Texts, clause: str | Texts = "") -> "Value":
        """Makes this a step of the calculation. Without a clause it takes that of the part which governs."""
        return Value(self.number, self.dimension, "called", (self,), Label(symbol, meaning, clause))

    def __add__(self, other: Operand) -> "Value":
        return _alike("+", np.add, self, other)

    def __radd__(self, other: float) -> "Value":
        return _value(other) + self

    def __sub__(self, other: Operand) -> "Value":
        return _alike("-", np.subtract, self, other)

    def __rsub__(self, other: float) -> "Value":
        return _value(other) - self

    def __mul__(self, other: Operand) -> "Value":
        b = _value(other)
        return Value(self.number * b.number, _product(self, b, 1), "*", (self, b))

    def __rmul__(self, other: float) -> "Value":
        return _value(other) * self

    def __truediv__(self, other: Operand) -> "Value":
        b = _value(other)
        return Value(self.number / b.number, _product(self, b, -1), "/", (self, b))

    def __rtruediv__(self, other: float) -> "Value":
        return _value(other) / self

    def __pow__(self, other: Operand) -> "Value":
        b = _value(other)
        dimension = NUMBER if self.dimension == NUMBER else _product(_value(1), self, float(b.number))
        return Value(self.number**b.number, dimension, "^", (self, b))

    def __rpow__(self, other: float) -> "Value":
        return _value(other) ** self

    def __abs__(self) -> "Value":
        return Value(np.abs(self.number), self.dimension, "ABS", (self,))

    def __le__(self, other: Operand) -> Test:
        """A limit that is met exactly in millimetres is still met after round-off in metres."""
        compared = _alike("≤", lambda a, b: a <= b * (1 + 1e-12), self, other)
        return Test(compared.number, "≤", compared.parts)

    def __gt__(self, other: Operand) -> Test:
        opposite = self <= other
        return Test(~opposite.holds, ">", opposite.sides)


PI = Value(np.array(math.pi), NUMBER, "PI")


def given(number: object, symbol: str, meaning: str | Texts, dimension: Dimension = NUMBER) -> Value:
    return Value(np.asarray(number, dtype=float), dimension, "given", label=Label(symbol, meaning, ""))


def sqrt(x: Operand) -> Value:
    x = _value(x)
    return Value(np.sqrt(x.number), _product(_value(1), x, 0.5), "SQRT", (x,))


def cos(x: Value) -> Value:
    return Value(np.cos(x.number), NUMBER, "COS", (x,))


def acos(x: Value) -> Value:
    return Value(np.arccos(x.number), NUMBER, "ACOS", (x,))


def least(*operands: Operand) -> Value:
    return _alike("MIN", np.minimum, *operands)


def greatest(*operands: Operand) -> Value:
    return _alike("MAX", np.maximum, *operands)


def where(condition: Test | Flags, then: Operand, otherwise: Operand) -> Value:
    """A calculation shows only the branch that applies. A branch of 0 drops out of a sum, and NO_LIMIT of a least."""
    test = condition if isinstance(condition, Test) else Test(condition)
    both = _alike("where", lambda a, b: np.where(test.holds, a, b), then, otherwise)
    return Value(both.number, both.dimension, "where", both.parts, test=test)


NO_LIMIT = math.inf


def clause_of(value: Value) -> str | Texts:
    """The clause that governs each row."""
    if value.label and (not isinstance(value.label.clause, str) or value.label.clause):
        return value.label.clause
    clauses = [np.asarray(clause_of(part), dtype=object) for part in value.parts]
    if not any(clause.ndim or clause.item() for clause in clauses):
        return ""
    if value.test:
        return np.where(value.test.holds, *clauses)
    if value.operation in ("MIN", "MAX"):
        return np.select([part.number == value.number for part in value.parts], clauses, "")
    return next(clause for clause in clauses if clause.ndim or clause.item())


def _value(x: Operand) -> Value:
    return x if isinstance(x, Value) else Value(np.array(float(x)), None if x in (0, math.inf) else NUMBER)


def _alike(operation: str, work: Any, *operands: Operand) -> Value:
    parts = tuple(map(_value, operands))
    dimensions = {part.dimension for part in parts} - {None}
    if len(dimensions) > 1:
        raise TypeError(f"{operation} of unlike dimensions {dimensions}")
    return Value(reduce(work, (part.number for part in parts)), next(iter(dimensions), None), operation, parts)


def _product(a: Value, b: Value, power: float) -> Dimension | None:
    if a.dimension is None or b.dimension is None:
        return None
    return a.dimension[0] + power * b.dimension[0], a.dimension[1] + power * b.dimension[1]
