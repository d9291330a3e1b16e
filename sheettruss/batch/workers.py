"""Where conversions run. A crash or a hang costs the one file that caused it."""

import multiprocessing
import multiprocessing.connection
import os
import signal
import sys
import threading
from collections.abc import Iterator
from concurrent.futures import Future
from contextlib import contextmanager, suppress
from multiprocessing import resource_tracker
from typing import TYPE_CHECKING, Protocol

from sheettruss.batch.outcome import Outcome, Request
from sheettruss.batch.startup import load_converter, tune_process
from sheettruss.model.problems import refusal
from sheettruss.reading.files.inputs import Input

if TYPE_CHECKING:
    from pebble import ProcessPool

_FILES_PER_PROCESS = 1000  # then it is replaced, so that nothing can build up over months


class Workers(Protocol):
    @property
    def capacity(self) -> int:
        """How many conversions run at once."""

    def submit(self, source: Input, request: Request) -> Future[Outcome]: ...

    def close(self) -> None:
        """Stops at once, leaving no process behind."""


def core_count() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class InProcess:
    """For a single file, where starting a worker would take longer than the work."""

    capacity = 1

    def submit(self, source: Input, request: Request) -> Future[Outcome]:
        load_converter()
        future: Future[Outcome] = Future()
        future.set_result(_convert(source, request))
        return future

    def close(self) -> None:
        return


class LocalWorkers:
    """Processes that are started on first use and then stay warm."""

    def __init__(self, capacity: int, timeout: float | None) -> None:
        self.capacity, self.timeout = capacity, timeout
        self._pool: ProcessPool | None = None

    def warm_up(self) -> "ProcessPool":
        from pebble import ProcessPool

        if self._pool is None or not self._pool.active:
            self.close()
            context = multiprocessing.get_context("spawn")
            with _interrupts_held_back():
                self._pool = ProcessPool(self.capacity, _FILES_PER_PROCESS, _start_worker, context=context)
                self._pool.schedule(os.getpid)
        return self._pool

    def submit(self, source: Input, request: Request) -> Future[Outcome]:
        future: Future[Outcome] = self.warm_up().schedule(_convert, [source, request], timeout=self.timeout)
        return future

    def close(self) -> None:
        if self._pool:
            self._pool.stop()  # type: ignore[no-untyped-call]
            with suppress(RuntimeError):
                self._pool.join()
            self._pool = None


@contextmanager
def _interrupts_held_back() -> Iterator[None]:
    """Workers inherit this, so that Ctrl-C does not catch one while it is still starting."""
    if sys.platform == "win32":
        yield
        return
    resource_tracker.ensure_running()  # First, since starting it lets interrupts through again.
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def outcome_of(future: Future[Outcome], name: str, request: Request) -> Outcome:
    """Of a future that is done."""
    try:
        return future.result()
    except TimeoutError as timeout:
        error = refusal(
            f"The model was stopped at the time limit of {timeout.args[-1]:g} seconds.",
            "Give it longer with --timeout, or make the model smaller.",
        )
    except ConnectionError:
        error = refusal("The cluster's scheduler cannot be reached.", "Start it again, or solve without --scheduler.")
    except Exception as fault:
        error = refusal(
            f"The worker crashed while solving this model ({type(fault).__name__}).",
            "It may have run out of memory. Save the workbook again to try once more.",
        )
    from sheettruss.batch.answers import failed

    return failed(error, name, request)


def _convert(source: Input, request: Request) -> Outcome:
    from sheettruss.batch.convert import convert

    return convert(source, request)


def _start_worker() -> None:
    tune_process()
    threading.Thread(target=_end_with_parent, daemon=True).start()
    load_converter()


def _end_with_parent() -> None:
    """A parent that is killed outright cannot stop its workers."""
    if parent := multiprocessing.parent_process():
        multiprocessing.connection.wait([parent.sentinel])
        os._exit(1)
