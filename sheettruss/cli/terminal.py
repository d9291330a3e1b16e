"""What the command prints. Users' text is never read as markup, and cannot carry control codes."""

import json
import os
import sys
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import asdict, replace
from datetime import datetime
from functools import cache
from pathlib import Path

import click

from sheettruss.batch.outcome import Report
from sheettruss.model.problems import counted, printable

_COLOURS = {"Error": "red", "Warning": "yellow", "solved": "green", "refused": "red", "failed": "red"}


@cache
def _shows_colour() -> bool:
    """The classic console of Windows prints the codes as text."""
    if os.environ.get("NO_COLOR") or not (sys.stdout and sys.stdout.isatty()):
        return False
    from rich.console import detect_legacy_windows

    return not detect_legacy_windows()


def say(text: str, colour: str | None = None) -> None:
    # A closed pipe or a full disk under the log must not stop the work.
    with suppress(OSError):
        click.secho(printable(text), fg=colour if _shows_colour() else None, file=sys.stdout, reset=_shows_colour())


def show(report: Report, in_full: bool) -> None:
    say(_one_line(report), _COLOURS[report.status])
    for sentence in report.headline.sentences if in_full or report.headline.verdict == "Fail" else ():
        say(f"  {sentence}")
    for problem in report.problems:
        if in_full or problem.severity != "Note":
            say(f"  {problem.severity}: {problem}", _COLOURS.get(problem.severity))


def _one_line(report: Report) -> str:
    verdict = {"Pass": ", checks pass", "Fail": ", a check FAILS", "Incomplete": ", checks incomplete"}
    output = f" -> {report.output}" if report.output else ""
    return f"{report.input}: {report.status}{verdict.get(report.headline.verdict or '', '')}{output}"


def show_json(report: Report) -> None:
    headline = report.headline
    record = {
        "input": str(report.input),
        "status": report.status,
        "output": report.output and str(report.output),
        "verdict": headline.verdict,
        "utilisation": headline.utilisation,
        "displacement": headline.displacement and headline.displacement._asdict(),
        "stress": headline.stress and headline.stress._asdict(),
        "problems": [asdict(problem) for problem in report.problems if problem.severity != "Note"],
        "notes": [str(problem) for problem in report.problems if problem.severity == "Note"],
    }
    say(json.dumps(record))


def show_count(reports: Sequence[Report]) -> None:
    counts = Counter(report.status for report in reports)
    failing = sum(report.headline.verdict == "Fail" for report in reports)
    checks = f" A check FAILS in {failing:,}." if failing else ""
    others = "".join(f", {counts[status]:,} {status}" for status in ("refused", "failed") if counts[status])
    say(f"{counted(len(reports), 'model')}: {counts['solved']:,} solved{others}.{checks}")


def with_progress(reports: Iterable[Report], total: int) -> Iterator[Report]:
    """With a bar under the printed lines, on a terminal."""
    if total < 2 or not (sys.stdout.isatty() and sys.stderr.isatty()):
        yield from reports
        return
    from rich.console import Console
    from rich.progress import MofNCompleteColumn, Progress

    console = Console(soft_wrap=True, highlight=False, markup=False, emoji=False)
    with Progress(*Progress.get_default_columns(), MofNCompleteColumn(), console=console, transient=True) as bar:
        yield from bar.track(reports, total, description="Solving")


def log(text: str) -> None:
    say(f"{datetime.now().astimezone().isoformat(' ', 'seconds')}  {text}")


def log_report(report: Report, folder: Path) -> None:
    """With paths from the watched folder, and the first problem."""
    short = replace(report, input=report.input.relative_to(folder), output=report.output and Path(report.output.name))
    problems = [problem for problem in report.problems if problem.severity != "Note"]
    more = f" ({len(problems) - 1:,} more)" if len(problems) > 1 else ""
    log(_one_line(short) + (f"  {problems[0].severity}: {problems[0]}{more}" if problems else ""))
