"""Many files, each from its input to its outputs."""

import os
from collections.abc import Iterator, Mapping
from concurrent.futures import FIRST_COMPLETED, Future, wait
from dataclasses import dataclass, replace
from pathlib import Path

from sheettruss.batch.files import cannot_write, remove_ours, replace_ours
from sheettruss.batch.naming import Outputs, is_our_output
from sheettruss.batch.outcome import Outcome, Report, Request
from sheettruss.batch.publishing import publish
from sheettruss.batch.workers import Workers, outcome_of
from sheettruss.model.problems import ModelError, refusal
from sheettruss.reading.files import inputs


@dataclass(frozen=True)
class Job:
    """With no outputs, nothing is written."""

    outputs: Outputs | None
    matrix: Path | None = None
    plot: Path | None = None


def run_all(jobs: Mapping[Path, Job], request: Request, workers: Workers) -> Iterator[Report]:
    """Reports each file as it ends. Only a few are in memory at a time."""
    waiting, running = list(jobs)[::-1], dict[Future[Outcome], Path]()
    while waiting or running:
        while waiting and len(running) < 2 * workers.capacity and not any(future.done() for future in running):
            path = waiting.pop()
            try:
                running[workers.submit(_load(path), request)] = path
            except _NoModel as error:
                yield Report(path, "refused", error.problems)
            except ModelError as error:
                yield _finish(path, jobs[path], unloadable(error, path.name, request))
        # With a time limit, since Windows cannot interrupt an endless wait.
        for future in wait(running, timeout=0.5, return_when=FIRST_COMPLETED).done:
            path = running.pop(future)
            yield _finish(path, jobs[path], outcome_of(future, path.name, request))


class _NoModel(ModelError):
    """There is no input to put an errors workbook beside."""


def _load(path: Path) -> inputs.Input:
    try:
        source = inputs.load(path)
    except OSError as error:
        problems = inputs.unreadable(error).problems
        raise (ModelError if os.path.isfile(path) else _NoModel)(problems) from None  # noqa: PTH113 - never raises
    if source.content == {}:
        raise _NoModel(
            refusal("The folder holds no workbooks and no CSV files.", "Check the name of the folder.").problems
        )
    if is_our_output(path):
        raise _NoModel(inputs.not_a_model().problems)
    return source


def unloadable(error: ModelError, name: str, request: Request) -> Outcome:
    from sheettruss.batch.answers import failed

    return replace(failed(error, name, request), status="refused")


def _finish(path: Path, job: Job, outcome: Outcome) -> Report:
    written, obstacles = publish(outcome, path.name, job.outputs) if job.outputs else (None, [])
    for target, data in ((job.matrix, outcome.matrix), (job.plot, outcome.plot)):
        try:
            if target and data:
                replace_ours(target, data)
            elif target:
                remove_ours(target)
        except OSError as error:
            obstacles.append(cannot_write(target or path, error))
    if job.matrix and outcome.status == "solved" and not outcome.matrix:
        obstacles += refusal(
            "There is no stiffness matrix to export: the members have no E or no A.", "Give both."
        ).problems
    return Report.of(path, outcome, written, obstacles)
