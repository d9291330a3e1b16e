"""The watched folder. All that it must remember across restarts is in the outputs themselves."""

import threading
import time
from collections.abc import Callable
from concurrent.futures import FIRST_COMPLETED, Future, wait
from dataclasses import dataclass, field
from pathlib import Path

from sheettruss.batch.files import clear_temporary_files
from sheettruss.batch.naming import is_our_output
from sheettruss.batch.outcome import Outcome, Report
from sheettruss.batch.publishing import Destination, is_current, publish
from sheettruss.batch.run import unloadable
from sheettruss.batch.scanning import Folder, Sighting
from sheettruss.batch.workers import Unavailable, Workers, outcome_of
from sheettruss.model.problems import ModelError, Problem
from sheettruss.reading.files import inputs

# In seconds.
SCAN_EVERY = 0.5
IDLE_SHARE = 0.015  # of the time, spent listing a large folder in which nothing seems to happen
QUIET = 0.25  # a file is taken up once it has not changed for this long
QUIET_FOR_CSV = 1.0  # nothing in a CSV file shows that it is whole
PATIENCE = 6.0  # with a file that cannot be opened, as one that is being copied cannot
RETRY_EVERY = 1.0
DEFAULT_TIMEOUT = 900.0
LARGE = 200_000  # bytes: from here on a model goes to the workers for large ones


@dataclass(eq=False)
class _Watched:
    """One state of one input; a changed file gets a new one."""

    name: str  # the path, as the scan gives it
    seen: Sighting
    since: float
    due: float | None  # when to look at it next; None while there is nothing to do
    sha256: str = ""
    outcome: Outcome | None = None  # waiting to be written
    is_answered: bool = False
    obstacles: list[Problem] = field(default_factory=list)  # that have been said

    @property
    def path(self) -> Path:
        return Path(self.name)

    @property
    def destination(self) -> Destination:
        return Destination(self.path, self.sha256, self.seen.outputs)


@dataclass(eq=False)
class _Lane:
    workers: Workers
    running: dict[Future[Outcome], _Watched] = field(default_factory=dict)

    @property
    def has_room(self) -> bool:
        return len(self.running) < 2 * self.workers.capacity


class Watcher:
    def __init__(
        self,
        folder: Folder,
        small: Workers,
        large: Workers,
        report: Callable[[Report], None],
        say: Callable[[str], None],
    ) -> None:
        self._folder, self._report, self._say = folder, report, say
        self._lanes = _Lane(small), _Lane(large)
        self._watched: dict[str, _Watched] = {}
        self._cleared: set[Path] = set()
        self._events, self._is_lost = threading.Event(), False
        self._scanned_at, self._scan_took = -SCAN_EVERY, 0.0
        self._changed_at, self._polled_at, self._is_active = 0, 0.0, True
        self._is_stopping = False

    def stop(self) -> None:
        """Takes no lock, so a signal handler may call it."""
        self._is_stopping = True

    def run(self) -> None:
        stop = threading.Event()
        listener = threading.Thread(target=self._folder.wake_on_events, args=(self._events, stop), daemon=True)
        listener.start()
        try:
            self._clear(self._folder.out_dir or self._folder.root)
            queue: list[_Watched] = []
            while not self._is_stopping:
                if self._scan_is_due():
                    self._scan()
                    # The newest last, to be taken first: somebody is waiting for it.
                    queue = sorted((w for w in self._watched.values() if w.due is not None), key=lambda w: w.since)
                self._collect()
                self._take_up(queue)
                self._rest(is_busy=bool(queue))
        finally:
            stop.set()
            listener.join(2)

    def _scan_is_due(self) -> bool:
        """A large folder is scanned less often, so that scanning takes only a share of the time."""
        if (now := time.monotonic()) > self._polled_at + SCAN_EVERY:
            before, self._changed_at, self._polled_at = self._changed_at, self._folder.changed_at(), now
            self._is_active |= before != self._changed_at
        if self._events.is_set():
            return now - self._scanned_at >= max(0.05, 2 * self._scan_took)
        return now - self._scanned_at >= max(SCAN_EVERY, self._scan_took / (0.3 if self._is_active else IDLE_SHARE))

    def _rest(self, is_busy: bool) -> None:
        running = [future for lane in self._lanes for future in lane.running]
        if running:
            wait(running, timeout=0.05, return_when=FIRST_COMPLETED)
        else:
            time.sleep(0.01 if is_busy else 0.05)

    def _scan(self) -> None:
        started = time.monotonic()
        self._events.clear()
        try:
            sightings = self._folder.scan()
        except OSError as error:
            if not self._is_lost:
                self._say(f"The folder cannot be read ({error.strerror}); waiting for it to come back.")
            sightings, self._is_lost = {}, True
        else:
            if self._is_lost:
                self._say("The folder is back.")
            self._is_lost = False
        self._is_active = self._is_lost
        self._watched = {name: self._updated(name, seen, started) for name, seen in sightings.items()}
        self._scanned_at = time.monotonic()
        self._scan_took = min(self._scanned_at - started, 2.0)

    def _updated(self, name: str, seen: Sighting, now: float) -> _Watched:
        watched = self._watched.get(name)
        if not watched or (watched.seen.signature, watched.seen.stem) != (seen.signature, seen.stem):
            self._clear(seen.out_folder)
            self._is_active, is_csv = True, seen.is_folder or inputs.is_csv_name(Path(name).name)
            return _Watched(name, seen, now, now + (QUIET_FOR_CSV if is_csv else QUIET))
        if watched.is_answered and watched.seen.namesakes != seen.namesakes:
            # Written by us or by another watcher, or deleted by somebody: see that the answer still stands.
            watched.due = now + RETRY_EVERY
        watched.seen = seen
        return watched

    def _clear(self, folder: Path) -> None:
        if folder not in self._cleared:
            self._cleared.add(folder)
            clear_temporary_files(folder)

    def _take_up(self, queue: list[_Watched]) -> None:
        now, later = time.monotonic(), []
        room = [lane.has_room for lane in self._lanes]
        while queue and time.monotonic() < now + 0.1 and any(room):
            watched = queue.pop()
            lane = int(watched.seen.size >= LARGE)
            if watched.due is None:
                continue
            if watched.due > now or not (room[lane] or watched.outcome):
                later.append(watched)
            elif watched.outcome:
                self._deliver(watched, watched.outcome)
            else:
                self._start(watched, self._lanes[lane])
                room[lane] = self._lanes[lane].has_room
        queue += reversed(later)

    def _start(self, watched: _Watched, lane: _Lane) -> None:
        watched.due = None
        try:
            source = inputs.load(watched.path)
        except FileNotFoundError:
            self._postpone(watched)
        except OSError as error:
            # Windows keeps others out of a file while it is being copied or saved.
            is_news = time.monotonic() > watched.since + PATIENCE and not (watched.is_answered or watched.obstacles)
            reason = unloadable(error, watched.path.name, watched.destination.request) if is_news else None
            self._postpone(watched, reason)
        except ModelError as error:
            if not watched.is_answered:
                watched.outcome = unloadable(error, watched.path.name, watched.destination.request)
                watched.due = watched.since + PATIENCE
        else:
            is_unchanged, watched.sha256 = watched.is_answered and watched.sha256 == source.sha256, source.sha256
            outputs = watched.destination.outputs()
            # A crash or a time-out is not tried again until the file changes, or its errors are deleted.
            has_failed = is_unchanged and outputs.errors.exists() and not outputs.results.exists()
            watched.is_answered = (
                has_failed or is_current(source.sha256, outputs) or is_our_output(watched.path, outputs.results)
            )
            if not watched.is_answered:
                lane.running[lane.workers.submit(source, watched.destination.request)] = watched

    def _postpone(self, watched: _Watched, reason: Outcome | None = None) -> None:
        """Starts again soon. The reason is said once."""
        watched.due = time.monotonic() + RETRY_EVERY
        if reason and not watched.obstacles:
            watched.obstacles = reason.problems
            self._report(Report.of(watched.path, reason, *publish(reason, watched.destination)))

    def _collect(self) -> None:
        for lane in self._lanes:
            for future in [future for future in lane.running if future.done()]:
                watched = lane.running.pop(future)
                # On a stop the workers may be signalled too, and that is no crash of theirs.
                if self._is_stopping or self._watched.get(watched.name) is not watched:
                    continue
                if (is_unavailable := isinstance(future.exception(), Unavailable)) and watched.obstacles:
                    self._postpone(watched)
                    continue
                outcome = outcome_of(future, watched.path.name, watched.destination.request)
                if is_unavailable:
                    self._postpone(watched, outcome)
                elif outcome.may_be_incomplete and time.monotonic() < watched.since + PATIENCE:
                    watched.outcome, watched.due = outcome, watched.since + PATIENCE
                else:
                    self._deliver(watched, outcome)

    def _deliver(self, watched: _Watched, outcome: Outcome) -> None:
        watched.outcome, watched.due = None, time.monotonic() + RETRY_EVERY
        if watched.sha256 and not _still_has(watched.path, watched.sha256):
            return
        outputs = watched.destination.outputs()
        if is_current(watched.sha256, outputs):  # Another watcher was quicker, or somebody was saving the results.
            watched.is_answered, watched.due = True, None
            return
        is_explained = bool(watched.obstacles) and outputs.errors.exists()
        written, obstacles = publish(outcome, watched.destination, explain=not is_explained)
        if not obstacles or not set(obstacles) <= set(watched.obstacles):
            self._report(Report.of(watched.path, outcome, written, obstacles))
        watched.obstacles = [*dict.fromkeys([*watched.obstacles, *obstacles])] if obstacles else []
        if obstacles:
            watched.outcome = outcome
        else:
            watched.is_answered, watched.due = True, None


def _still_has(path: Path, sha256: str) -> bool:
    try:
        return inputs.load(path).sha256 == sha256
    except (OSError, ModelError):
        return False
