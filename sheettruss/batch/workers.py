"""Where conversions run. A crash or a hang costs the one file that caused it.

The usual pools cannot tell a worker that dies as it starts from one that dies at work: the first hangs them, or
fails files that it never saw.
"""

import multiprocessing
import os
import queue
import signal
import sys
import threading
import time
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from multiprocessing import connection, resource_tracker
from typing import Any, Protocol

from sheettruss.batch.outcome import Outcome, Request
from sheettruss.batch.startup import load_converter, tune_process
from sheettruss.model.problems import refusal
from sheettruss.reading.files.inputs import Input

FILES_PER_PROCESS = 1000  # then it is replaced, so that nothing can build up over months
STARTS = 3  # that may fail in a row
START_SECONDS = 60.0
REST_SECONDS = 2.0  # after those, before another is tried


class Unavailable(ConnectionError):
    """No file can be converted just now. The arguments are the problem and its fix."""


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
        future: Future[Outcome] = Future()
        future.set_result(load_converter()(source, request))
        return future

    def close(self) -> None:
        return


class LocalWorkers:
    """Processes that are started on first use and then stay warm. A thread waits on each."""

    def __init__(self, capacity: int, timeout: float | None) -> None:
        self.capacity, self.timeout = capacity, timeout
        self._all = [_Worker() for _ in range(capacity)]
        self._idle = queue.LifoQueue[_Worker]()
        for worker in self._all:
            self._idle.put(worker)
        self._threads = ThreadPoolExecutor(capacity, initializer=_hold_back_interrupts)

    def warm_up(self) -> list[Future[None]]:
        return [self._threads.submit(self._with_a_worker, None, None) for _ in self._all]

    def submit(self, source: Input, request: Request) -> Future[Outcome]:
        return self._threads.submit(self._with_a_worker, (source, request), self.timeout)

    def _with_a_worker(self, job: tuple[Input, Request] | None, timeout: float | None) -> Any:
        worker = self._idle.get()
        try:
            worker.start()
            return job and worker.convert(job, timeout)
        finally:
            self._idle.put(worker)

    def close(self) -> None:
        self._threads.shutdown(wait=False, cancel_futures=True)
        for worker in self._all:
            worker.close()
        self._threads.shutdown()


class _Worker:
    def __init__(self) -> None:
        self._process: Any = None
        self._pipe: Any = None
        self._lock, self._is_closed = threading.Lock(), False
        self._files, self._failed_at = 0, -REST_SECONDS

    def start(self) -> None:
        if self._process and self._process.is_alive() and self._files < FILES_PER_PROCESS:
            return
        if time.monotonic() > self._failed_at + REST_SECONDS:
            for _ in range(STARTS):
                with suppress(OSError, EOFError):
                    self._spawn()
                    self._receive(START_SECONDS)
                    return
            self._failed_at = time.monotonic()
        raise Unavailable(
            "No worker process can be started.",
            "Check that memory is free, and that no virus scanner stops Python. One file solved alone needs no worker.",
        )

    def _spawn(self) -> None:
        with self._lock:
            self._stop()
            if self._is_closed:
                raise EOFError
            self._pipe, theirs = multiprocessing.Pipe()
            with theirs:
                process = multiprocessing.get_context("spawn").Process(target=_serve, args=[theirs], daemon=True)
                process.start()
            self._process, self._files = process, 0

    def convert(self, job: tuple[Input, Request], timeout: float | None) -> Outcome:
        self._files += 1
        try:
            self._pipe.send(job)
        except OSError:
            raise EOFError from None
        outcome: Outcome = self._receive(timeout)
        return outcome

    def _receive(self, timeout: float | None) -> Any:
        try:
            if self._pipe.poll(timeout and min(timeout, 2e6)):
                return self._pipe.recv()
            fault: Exception = TimeoutError(timeout)
        except (OSError, EOFError):
            fault = EOFError()
        with self._lock:
            self._stop()
        raise fault

    def _stop(self) -> None:
        if self._process:
            self._process.kill()
            self._process.join()
        self._process = None

    def close(self) -> None:
        with self._lock:
            self._is_closed = True
            if self._process:
                self._process.kill()
                self._process.join()


def _hold_back_interrupts() -> None:
    """Workers inherit this from the thread that starts them, so that Ctrl-C does not catch one that is starting."""
    if sys.platform != "win32":
        resource_tracker.ensure_running()  # First, since starting it lets interrupts through again.
        signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})


def _serve(pipe: Any) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    tune_process()
    threading.Thread(target=_end_with_parent, daemon=True).start()
    convert = load_converter()
    import sheettruss.batch.answers  # noqa: F401 - so that a time limit does not count the loading

    with suppress(EOFError, OSError):
        pipe.send("ready")
        while True:
            pipe.send(convert(*pipe.recv()))


def _end_with_parent() -> None:
    """A parent that is killed outright cannot stop its workers."""
    if parent := multiprocessing.parent_process():
        connection.wait([parent.sentinel])
        os._exit(1)


def outcome_of(future: Future[Outcome], name: str, request: Request) -> Outcome:
    """Of a future that is done."""
    try:
        return future.result()
    except TimeoutError as timeout:
        error = refusal(
            f"The model was stopped at the time limit of {timeout.args[-1]:g} seconds.",
            "Give it longer with --timeout, or make the model smaller.",
        )
    except Unavailable as trouble:
        error = refusal(*trouble.args)
    except Exception:
        error = refusal(
            "The worker crashed while solving this model.",
            "It may have run out of memory. Save the workbook again to try once more.",
        )
    from sheettruss.batch.answers import failed

    return failed(error, name, request)
