"""Many files, each from its input to its outputs."""

import os
import time
from collections.abc import Iterator, Mapping
from concurrent.futures import FIRST_COMPLETED, Future, wait
from dataclasses import dataclass, replace
from pathlib import Path

from sheettruss.batch.files import cannot_write, remove_ours, replace_ours
from sheettruss.batch.naming import Outputs, is_our_output
from sheettruss.batch.outcome import Outcome, Report, Request
from sheettruss.batch.ownership import origin_of
from sheettruss.batch.publishing import Destination, publish
from sheettruss.batch.workers import Unavailable, Workers, outcome_of
from sheettruss.model.problems import ModelError, refusal
from sheettruss.reading.files import inputs

PATIENCE = 3.0  # seconds


@dataclass(frozen=True)
class Job:
    """With no outputs, nothing is written."""

    outputs: Outputs | None
    matrix: Path | None = None
    plot: Path | None = None


def run_all(jobs: Mapping[Path, Job], request: Request, workers: Workers) -> Iterator[Report]:
    """Reports each file as it ends. Trouble that is not a file's own is waited out, once for all of them."""
    waiting, deadline = list(jobs), None
    while waiting:
        is_last_try, troubled = deadline is not None and time.monotonic() > deadline, []
        for path, sha256, outcome, may_pass in _attempts(waiting, jobs, request, workers):
            if may_pass and not is_last_try:
                troubled.append(path)
            else:
                yield _finish(path, sha256, jobs[path], outcome)
        waiting, deadline = troubled, deadline or time.monotonic() + PATIENCE
        time.sleep(0.5 * bool(waiting))


def _attempts(
    paths: list[Path], jobs: Mapping[Path, Job], request: Request, workers: Workers
) -> Iterator[tuple[Path, str, Outcome, bool]]:
    """Each file's hash and outcome, and whether trying again may help. Only a few are in memory at a time."""
    waiting, running = paths[::-1], dict[Future[Outcome], tuple[Path, str, Request]]()
    while waiting or running:
        while waiting and len(running) < 2 * workers.capacity and not any(future.done() for future in running):
            path = waiting.pop()
            outputs = jobs[path].outputs
            own = replace(request, origin=origin_of(path, outputs.results.parent)) if outputs else request
            try:
                source = _load(path)
            except _NoModel as error:
                yield path, "", Outcome("refused", error.problems), False
            except (ModelError, OSError) as error:
                yield path, "", unloadable(error, path.name, own), isinstance(error, OSError)
            else:
                running[workers.submit(source, own)] = path, source.sha256, own
        # With a time limit, since Windows cannot interrupt an endless wait.
        for future in wait(running, timeout=0.5, return_when=FIRST_COMPLETED).done:
            path, sha256, own = running.pop(future)
            yield path, sha256, outcome_of(future, path.name, own), isinstance(future.exception(), Unavailable)


class _NoModel(ModelError):
    """There is no input to put an errors workbook beside."""


def _load(path: Path) -> inputs.Input:
    try:
        source = inputs.load(path)
    except OSError as error:
        if os.path.isfile(path):  # noqa: PTH113 - never raises
            raise
        raise _NoModel(inputs.unreadable(error).problems) from None
    if source.content == {}:
        raise _NoModel(
            refusal("The folder holds no workbooks and no CSV files.", "Check the name of the folder.").problems
        )
    if is_our_output(path):
        raise _NoModel(inputs.not_a_model().problems)
    return source


def unloadable(error: ModelError | OSError, name: str, request: Request) -> Outcome:
    from sheettruss.batch.answers import failed

    outcome = failed(inputs.unreadable(error) if isinstance(error, OSError) else error, name, request)
    return replace(outcome, status="refused", blames_input=isinstance(error, ModelError))


def _finish(path: Path, sha256: str, job: Job, outcome: Outcome) -> Report:
    if not job.outputs or not outcome.workbook:
        return Report.of(path, outcome, None, [])
    written, obstacles = publish(outcome, Destination(path, sha256, job.outputs))
    for target, data in ((job.matrix, outcome.matrix), (job.plot, outcome.plot)):
        try:
            if target and data:
                replace_ours(target, data)
            elif target and (written or outcome.blames_input):
                remove_ours(target)
        except OSError as error:
            obstacles.append(cannot_write(target or path, error))
    if job.matrix and outcome.status == "solved" and not outcome.matrix:
        obstacles += refusal(
            "There is no stiffness matrix to export: the members have no E or no A.", "Give both."
        ).problems
    return Report.of(path, outcome, written, obstacles)
