"""What is asked of a conversion, and what comes of it. Both are plain data that can cross to another process."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal, NamedTuple

from sheettruss.model.problems import Problem

# "refused" is the input's fault; "failed" is not, and may go better next time.
Status = Literal["solved", "refused", "failed"]


@dataclass(frozen=True)
class Request:
    workbook: bool = True
    steps: bool | None = None
    matrix: bool = False
    plot_format: str = ""
    origin: str = ""  # where the input lies, for the output to record


class Measure(NamedTuple):
    value: float
    unit: str


@dataclass(frozen=True)
class Headline:
    """The figures by which variants are compared, over the design cases."""

    verdict: str | None = None
    displacement: Measure | None = None
    stress: Measure | None = None
    utilisation: float | None = None
    sentences: tuple[str, ...] = ()


@dataclass(frozen=True)
class Outcome:
    status: Status
    problems: list[Problem]
    headline: Headline = field(default_factory=Headline)
    workbook: bytes = b""  # of results or of errors
    matrix: bytes = b""
    plot: bytes = b""
    view: bytes = b""  # the page that the setting asks for
    may_be_incomplete: bool = False
    blames_input: bool = True  # or else earlier results of the same input still stand


@dataclass(frozen=True)
class Report:
    """How one input ended."""

    input: Path
    status: Status
    problems: list[Problem]
    headline: Headline = field(default_factory=Headline)
    output: Path | None = None

    @classmethod
    def of(cls, path: Path, outcome: Outcome, output: Path | None, obstacles: list[Problem]) -> "Report":
        status = "failed" if obstacles and outcome.status == "solved" else outcome.status
        return cls(path, status, [*obstacles, *outcome.problems], outcome.headline, output)

    @property
    def first_problem(self) -> Problem | None:
        return next((problem for problem in self.problems if problem.severity != "Note"), None)
