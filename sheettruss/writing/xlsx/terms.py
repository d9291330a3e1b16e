"""Spreadsheet formulas that know their own value.

Arithmetic on a Term builds the formula's text and works out its result at once, so a formula is
described once and always stores the right value. Blocks of cells are NumPy arrays of Terms.
Every function here is in both Excel 2010 and LibreOffice.
"""

import operator
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import reduce
from typing import Any

import numpy as np
from numpy.typing import NDArray
from xlsxwriter.utility import quote_sheetname, xl_rowcol_to_cell

Block = NDArray[Any]
_COMPARISON, _SUM, _PRODUCT, _POWER, _ATOM = range(5)


@dataclass(frozen=True, eq=False)
class Term:
    text: str
    value: Any
    binding: int = _ATOM
    is_array: bool = False  # must be entered as an array formula

    def _with(self, sign: str, other: object, work: Callable[[Any, Any], Any], binding: int) -> "Term":
        if isinstance(other, np.ndarray):
            return NotImplemented  # type: ignore[no-any-return]
        right = term(other)
        left_text = self.text if self.binding >= binding else f"({self.text})"
        right_text = right.text if right.binding > binding else f"({right.text})"
        return Term(
            left_text + sign + right_text,
            work(self.value, right.value),
            binding,
            self.is_array or right.is_array,
        )

    def __add__(self, other: object) -> "Term":
        return self._with("+", other, operator.add, _SUM)

    def __sub__(self, other: object) -> "Term":
        return self._with("-", other, operator.sub, _SUM)

    def __mul__(self, other: object) -> "Term":
        return self._with("*", other, operator.mul, _PRODUCT)

    def __truediv__(self, other: object) -> "Term":
        return self._with("/", other, operator.truediv, _PRODUCT)

    def __pow__(self, other: object) -> "Term":
        return self._with("^", other, operator.pow, _POWER)

    def __neg__(self) -> "Term":
        text = f"-{self.text}" if self.binding >= _PRODUCT and "^" not in self.text else f"-({self.text})"
        return Term(text, -self.value, _PRODUCT, self.is_array)

    def __le__(self, other: object) -> "Term":
        return self._with("<=", other, operator.le, _COMPARISON)

    def equals(self, other: object) -> "Term":
        return self._with("=", other, operator.eq, _COMPARISON)

    def differs_from(self, other: object) -> "Term":
        return self._with("<>", other, operator.ne, _COMPARISON)


@dataclass(frozen=True, eq=False)
class Cell(Term):
    sheet: str = ""
    row: int = 0
    column: int = 0

    @classmethod
    def at(cls, sheet: str, row: int, column: int, value: object) -> "Cell":
        return cls(
            f"{quote_sheetname(sheet)}!{xl_rowcol_to_cell(row, column)}",
            value,
            sheet=sheet,
            row=row,
            column=column,
        )

    @property
    def fixed(self) -> str:
        """The address as $A$1, without the sheet."""
        return str(xl_rowcol_to_cell(self.row, self.column, True, True))


def term(value: object) -> Term:
    """A Term as it is, a block of cells as its range, or a constant. Users' text never goes into a formula."""
    if isinstance(value, Term):
        return value
    if isinstance(value, np.ndarray):
        first, last = value.flat[0], value.flat[-1]
        values = np.array([cell.value for cell in value.flat]).reshape(len(value), -1)
        values = values.T if value.ndim == 1 and first.row == last.row else values
        return Term(
            first.text if first is last else f"{first.text}:{xl_rowcol_to_cell(last.row, last.column)}",
            values,
        )
    if isinstance(value, str):
        return Term(f'"{value}"', value)
    return Term(f"{value:.15G}", value)


def function(name: str, work: Callable[..., Any], is_array: bool = False) -> Callable[..., Term]:
    def call(*arguments: object) -> Term:
        terms = list(map(term, arguments))
        text = f"{name}({','.join(argument.text for argument in terms)})"
        return Term(text, work(*(t.value for t in terms)), _ATOM, is_array or any(t.is_array for t in terms))

    return call


def _flat(arrays: Iterable[Any]) -> NDArray[np.float64]:
    return np.concatenate([np.ravel(array) for array in arrays])


ABS = function("ABS", np.abs)
SQRT = function("SQRT", np.sqrt)
COS = function("COS", np.cos)
SIN = function("SIN", np.sin)
RADIANS = function("RADIANS", np.radians)
SUM = function("SUM", lambda *arrays: _flat(arrays).sum())
SUMSQ = function("SUMSQ", lambda *arrays: (_flat(arrays) ** 2).sum())
MAX = function("MAX", lambda *arrays: _flat(arrays).max())
MIN = function("MIN", lambda *arrays: _flat(arrays).min())
SUMPRODUCT = function("SUMPRODUCT", lambda *arrays: reduce(operator.mul, arrays).sum())
EXACT = function("EXACT", np.equal)
IF = function("IF", lambda condition, then, otherwise: then if condition else otherwise)
MMULT = function("MMULT", np.matmul, is_array=True)
MINVERSE = function("MINVERSE", np.linalg.inv, is_array=True)
TRANSPOSE = function("TRANSPOSE", np.transpose, is_array=True)


def total(terms: Iterable[object]) -> Any:
    """a + b + c, or 0 for none."""
    items = list(terms)
    return reduce(operator.add, items[1:], term(items[0])) if items else 0


def weighted(factors: Iterable[float], terms: Iterable[Term]) -> Any:
    """The sum of factors times terms, as a person would write it: with no 0, and no 1."""
    result: Any = 0
    for factor, own in zip(factors, terms, strict=True):
        part = own if abs(factor) == 1 else term(abs(float(factor))) * own
        if factor and isinstance(result, Term):
            result = result + part if factor > 0 else result - part
        elif factor:
            result = part if factor > 0 else -part
    return result


def chosen(choice: Term, names: Block, values: Block) -> Term:
    """The value beside the chosen name. MATCH would take * and ? in a name for wildcards."""
    return SUMPRODUCT(EXACT(names, choice) * term(values))


def largest_size(cells: object) -> Term:
    return MAX(MAX(cells), -MIN(cells))


def write_formula(sheet: Any, cell: Cell, formula: Term, format: Any = None) -> None:
    """Writes `formula` with its value into `cell`; an array formula goes on into the cells below and beside."""
    text, values = "=" + formula.text.replace(f"{quote_sheetname(cell.sheet)}!", ""), formula.value
    if not formula.is_array:
        sheet.write_formula(cell.row, cell.column, text, format, np.asarray(values).item())
        return
    rows = np.atleast_2d(values).tolist()
    last = (cell.row + len(rows) - 1, cell.column + len(rows[0]) - 1)
    sheet.write_array_formula(cell.row, cell.column, *last, f"{{{text}}}", format, rows[0][0])
    for down, row in enumerate(rows):
        for across, value in enumerate(row):
            if down or across:
                sheet.write_number(cell.row + down, cell.column + across, value, format)
