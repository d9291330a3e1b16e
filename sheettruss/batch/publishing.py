"""Putting an outcome on the disk, so that what lies beside an input is always the truth about it."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from itertools import count
from pathlib import Path
from typing import NamedTuple

from sheettruss.batch.files import NameTaken, cannot_write, is_ours, remove_ours, replace_ours
from sheettruss.batch.naming import Outputs
from sheettruss.batch.outcome import Outcome, Request
from sheettruss.batch.ownership import origin_of, own_outputs
from sheettruss.model.problems import ModelError, Problem
from sheettruss.model.stamp import Stamp, stamp_of, stamp_of_page


class Destination(NamedTuple):
    """`sha256` is empty for an input that could not be read."""

    source: Path
    sha256: str
    planned: Outputs

    @property
    def request(self) -> Request:
        return Request(origin=origin_of(self.source, self.planned.results.parent))

    def outputs(self) -> Outputs:
        return own_outputs(self.planned, self.source, self.sha256)


def publish(outcome: Outcome, to: Destination, explain: bool = True) -> tuple[Path | None, list[Problem]]:
    """The workbook that was written, and whatever stood in the way.

    The steps are ordered so that a kill between any two leaves `is_current` false. With `explain`, an
    obstacle is also put into the errors workbook, for those who see only the folder.
    """
    while True:
        with suppress(NameTaken):  # by another process, in this very moment
            return _publish(outcome, to, to.outputs(), explain)


def _publish(outcome: Outcome, to: Destination, outputs: Outputs, explain: bool) -> tuple[Path | None, list[Problem]]:
    obstacles: list[Problem] = []

    def attempt(path: Path, step: Callable[[], object]) -> bool:
        try:
            step()
        except NameTaken:
            raise
        except OSError as error:
            obstacles.append(cannot_write(path, error))
            return False
        return True

    for old, new in zip(outputs.former.files, outputs.files, strict=True) if outputs.former else ():
        attempt(old, partial(_move, old, new))
    is_solved = outcome.status == "solved"
    if is_solved:
        attempt(outputs.view, lambda: remove_ours(outputs.view) if _has_stale_view(to.sha256, outputs) else None)
    if is_solved and attempt(outputs.results, lambda: _write_results(outcome, outputs, is_retry=not explain)):
        is_whole = not outcome.view or attempt(outputs.view, lambda: replace_ours(outputs.view, outcome.view))
        attempt(outputs.outdated, lambda: _clear(outputs))
        if is_whole:
            attempt(outputs.errors, lambda: remove_ours(outputs.errors))
            return outputs.results, obstacles
    elif not is_solved and not outcome.blames_input and _still_stand(to, outputs):
        return None, obstacles
    elif (not is_solved and outcome.blames_input) or (to.sha256 and not _still_stand(to, outputs)):
        attempt(outputs.view, lambda: remove_ours(outputs.view) if stamp_of_page(outputs.view) else None)
        attempt(outputs.results, lambda: _retire(outputs))
    obstacles[:] = dict.fromkeys(obstacles)
    if not obstacles:
        workbook = outcome.workbook
    elif explain:
        from sheettruss.batch.answers import failed

        workbook = failed(ModelError([*obstacles, *outcome.problems]), to.source.name, to.request).workbook
    else:
        return None, obstacles
    is_written = attempt(outputs.errors, lambda: replace_ours(outputs.errors, workbook))
    return (outputs.errors if is_written else None), obstacles


def _still_stand(to: Destination, outputs: Outputs) -> bool:
    """Whether the results are of the input as it is now: by its hash or, while it cannot be read, by its time."""
    with suppress(OSError):
        if outputs.results.is_file() and (stamp := stamp_of(outputs.results)):
            is_later = outputs.results.stat().st_mtime >= to.source.stat().st_mtime
            return stamp.input_sha256 == to.sha256 if to.sha256 else is_later
    return False


def _write_results(outcome: Outcome, outputs: Outputs, is_retry: bool) -> None:
    """While only the page is held up, they are not written again at each try."""
    if not (
        is_retry and outcome.view and outputs.results.is_file() and outputs.results.read_bytes() == outcome.workbook
    ):
        replace_ours(outputs.results, outcome.workbook, outputs.is_named_by_user)


def _has_stale_view(sha256: str, outputs: Outputs) -> bool:
    return stamp_of_page(outputs.view) not in (None, Stamp("view", sha256))


def _move(old: Path, new: Path) -> None:
    if is_ours(old) and (not new.exists() or is_ours(new)):
        old.replace(new)


def _outdated_names(outputs: Outputs) -> Iterator[Path]:
    """The usual name, and further ones for as long as each is taken by somebody else's file."""
    stem, path = outputs.outdated.name.removesuffix(".outdated.xlsx"), outputs.outdated
    for number in count(2):
        yield path
        if not path.exists() or is_ours(path):
            return
        path = path.with_name(f"{stem}~old{number}.outdated.xlsx")


def _clear(outputs: Outputs) -> None:
    for path in list(_outdated_names(outputs)):
        remove_ours(path)


def _retire(outputs: Outputs) -> None:
    if is_ours(outputs.results):
        *_, target = _outdated_names(outputs)
        with suppress(FileNotFoundError):  # Another watcher was quicker.
            outputs.results.replace(target)


def is_current(sha256: str, outputs: Outputs) -> bool:
    """Whether this version has already answered the input with this hash, and left nothing stale."""
    if outputs.former:
        return False
    try:
        results, errors = (stamp_of(path) if path.is_file() else None for path in (outputs.results, outputs.errors))
        if _has_stale_view(sha256, outputs) or (results and results.has_view and not stamp_of_page(outputs.view)):
            return False
        if results:
            return results == Stamp("results", sha256) and not errors and not is_ours(outputs.outdated)
    except OSError:
        return False
    return errors == Stamp("errors", sha256)
