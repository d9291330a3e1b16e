"""Putting an outcome on the disk, so that what lies beside an input is always the truth about it."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from itertools import chain, count
from pathlib import Path

from sheettruss.batch.files import cannot_write, is_ours, replace_ours
from sheettruss.batch.naming import Outputs
from sheettruss.batch.outcome import Outcome, Request
from sheettruss.problems import ModelError, Problem
from sheettruss.stamp import Stamp, stamp_of


def publish(outcome: Outcome, name: str, outputs: Outputs, explain: bool = True) -> tuple[Path | None, list[Problem]]:
    """The workbook that was written, and whatever stood in the way.

    The steps are ordered so that a kill between any two leaves `is_current` false. With `explain`, an
    obstacle is also put into the errors workbook, for those who see only the folder.
    """
    obstacles: list[Problem] = []

    def attempt(path: Path, step: Callable[[], object]) -> bool:
        try:
            step()
        except OSError as error:
            obstacles.append(cannot_write(path, error))
            return False
        return True

    is_solved = outcome.status == "solved"
    if is_solved and attempt(
        outputs.results, lambda: replace_ours(outputs.results, outcome.workbook, outputs.is_named_by_user)
    ):
        for stale in (outputs.errors, outputs.outdated):
            attempt(stale, partial(_remove_ours, stale))
        return outputs.results, obstacles
    attempt(outputs.results, lambda: _retire(outputs))
    obstacles[:] = dict.fromkeys(obstacles)
    if not obstacles:
        workbook = outcome.workbook
    elif explain:
        from sheettruss.batch.convert import failed

        workbook = failed(ModelError([*obstacles, *outcome.problems]), name, Request()).workbook
    else:
        return None, obstacles
    is_written = attempt(outputs.errors, lambda: replace_ours(outputs.errors, workbook))
    return (outputs.errors if is_written else None), obstacles


def _remove_ours(path: Path) -> None:
    if is_ours(path):
        path.unlink(missing_ok=True)


def _retire(outputs: Outputs) -> None:
    if not is_ours(outputs.results):
        return
    names = (outputs.outdated.with_suffix("").with_suffix(f".{number}.outdated.xlsx") for number in count(2))
    target = next(path for path in chain([outputs.outdated], names) if not path.exists() or is_ours(path))
    with suppress(FileNotFoundError):  # Another watcher was quicker.
        outputs.results.replace(target)


def is_current(sha256: str, outputs: Outputs) -> bool:
    """Whether this version has already answered the input with this hash, and left nothing stale."""
    try:
        results, errors = (stamp_of(path) if path.is_file() else None for path in (outputs.results, outputs.errors))
        if results:
            return results == Stamp("results", sha256) and not errors and not is_ours(outputs.outdated)
    except OSError:
        return False
    return errors == Stamp("errors", sha256)
