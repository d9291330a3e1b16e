"""What can be said about a model: errors, warnings and notes, each with its place and its remedy."""

import difflib
import re
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Literal, NamedTuple, Self

Severity = Literal["Error", "Warning", "Note"]

MOST_OF_A_KIND = 1000
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


class Place(NamedTuple):
    sheet: str = ""
    cell: str = ""

    def __str__(self) -> str:
        return "!".join(filter(None, self))


NOWHERE = Place()


@dataclass(frozen=True)
class Problem:
    """One row of the Problems sheet. `sheet` and `cell` are empty where no single one is at fault."""

    severity: Severity
    sheet: str
    cell: str
    problem: str
    fix: str

    def __str__(self) -> str:
        place = str(Place(self.sheet, self.cell))
        return printable(f"{place}{': ' if place else ''}{self.problem} {self.fix}".strip())


class ModelError(Exception):
    """The model cannot be read or solved. `problems` lists every error found, then the warnings."""

    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = [problem for problem in gravest_first(problems) if problem.severity != "Note"]
        super().__init__(self.problems)

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


class DamagedFileError(ModelError):
    """The file cannot be opened, as one that is still being copied cannot."""


class Findings(list[Problem]):
    """Problems as they are found, so that all can be reported in one go."""

    def error(self, place: Place, problem: str, fix: str) -> Self:
        self.append(Problem("Error", *place, problem, fix))
        return self

    def warn(self, place: Place, problem: str, fix: str) -> None:
        self.append(Problem("Warning", *place, problem, fix))

    def note(self, place: Place, interpretation: str) -> None:
        self.append(Problem("Note", *place, interpretation, ""))

    def each(
        self,
        indices: Collection[int],
        describe: Callable[[int], tuple[Place, str, str]],
        severity: Severity = "Error",
    ) -> None:
        """One problem for each index, up to the number past which only their count is of use."""
        for index in islice(indices, MOST_OF_A_KIND):
            place, problem, fix = describe(index)
            self.append(Problem(severity, *place, problem, fix))
        if (more := len(indices) - MOST_OF_A_KIND) > 0:
            self.append(Problem(severity, place.sheet, "", f"{more:,} more of that kind are not listed.", fix))

    @property
    def failed(self) -> bool:
        return any(problem.severity == "Error" for problem in self)

    def raise_if_failed(self) -> None:
        if self.failed:
            raise ModelError(self)


def refusal(problem: str, fix: str, place: Place = NOWHERE) -> ModelError:
    return ModelError(Findings().error(place, problem, fix))


def damaged(problem: str, fix: str) -> DamagedFileError:
    return DamagedFileError(Findings().error(NOWHERE, problem, fix))


def gravest_first(problems: Iterable[Problem]) -> list[Problem]:
    return sorted(dict.fromkeys(problems), key=lambda p: ("Error", "Warning", "Note").index(p.severity))


def printable(text: str) -> str:
    """`text` on one line, with nothing left in it that a terminal would obey."""
    return _UNPRINTABLE.sub(lambda match: ascii(match[0])[1:-1], text)


def quoted(value: object) -> str:
    text = f"{value:.15g}" if isinstance(value, float) else str(value)
    return f'"{text if len(text) <= 60 else text[:57] + "..."}"'


def listed(items: Sequence[object], most: int = 8, joiner: str = "and") -> str:
    """Such as `A, B and C`, or `A, B and 7 more`."""
    words = [str(item) for item in items[:most]]
    if len(items) > most:
        words.append(f"{len(items) - most:,} more")
    return f"{', '.join(words[:-1])} {joiner} {words[-1]}" if len(words) > 1 else "".join(words)


def counted(count: int, noun: str, plural: str = "") -> str:
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def named(noun: str, items: Sequence[object], most: int = 8) -> str:
    """Such as `node A`, or `nodes A and B`."""
    return f"{noun}{'' if len(items) == 1 else 's'} {listed(items, most)}"


def did_you_mean(name: object, known: Iterable[object], likeness: float = 0.5) -> str:
    """A question naming the nearest of `known`, with a space after it; or nothing."""
    by_spelling = {str(other).casefold()[:60]: other for other in islice(known, 500)}
    nearest = difflib.get_close_matches(str(name).casefold()[:60], by_spelling, n=1, cutoff=likeness)
    return f"Did you mean {quoted(by_spelling[nearest[0]])}? " if nearest else ""


def column_letters(column: int) -> str:
    """The letters of a column counted from 0."""
    before, letter = divmod(column, 26)
    return (column_letters(before - 1) if before else "") + chr(ord("A") + letter)


def place_of(sheet: str, row: int, column: int) -> Place:
    """The place of a cell whose row and column are counted from 0."""
    return Place(sheet, f"{column_letters(column)}{row + 1}")
