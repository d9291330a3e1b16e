"""Conversions on a Dask cluster. Bytes go there and bytes come back, so no disk is shared."""

import logging
import multiprocessing
import threading
import time
from concurrent.futures import Future
from contextlib import suppress
from typing import Any

from distributed import Client

from sheettruss.batch.outcome import Outcome, Request
from sheettruss.batch.workers import LocalWorkers, Unavailable, outcome_of
from sheettruss.model.problems import refusal
from sheettruss.reading.files.inputs import Input
from sheettruss.version import __version__

CONNECT_SECONDS = 10
_this_thread = threading.local()


class Cluster:
    """Raises OSError if the scheduler cannot be reached. Dask itself hands the work of a lost worker to another."""

    def __init__(self, address: str, timeout: float | None) -> None:
        logging.disable()  # Dask logs a traceback for each lost connection, which we report in our own words.
        self._address, self._timeout = address, timeout
        self._client = self._connect()
        self._capacity, self._counted_at = 1, -1.0
        self._running: set[Any] = set()
        self._reconnecting: threading.Thread | None = None

    def _connect(self) -> Any:
        return Client(self._address, timeout=CONNECT_SECONDS, set_as_default=False)

    def _start_reconnecting(self) -> None:
        def reconnect() -> None:
            with suppress(Exception):
                self._client.close()
                self._client = self._connect()

        if not (self._reconnecting and self._reconnecting.is_alive()):
            self._reconnecting = threading.Thread(target=reconnect, daemon=True)
            self._reconnecting.start()

    @property
    def capacity(self) -> int:
        if time.monotonic() - self._counted_at > 5 and self._client.status == "running":
            with suppress(OSError):
                self._capacity = max(sum(self._client.nthreads().values()), 1)
            self._counted_at = time.monotonic()
        return self._capacity

    def submit(self, source: Input, request: Request) -> Future[Outcome]:
        """The future raises Unavailable at once while the scheduler is lost."""
        future: Future[Outcome] = Future()

        def relay(remote: Any) -> None:
            try:
                future.set_result(remote.result())
            except BaseException as error:
                lost = remote.status == "cancelled" or self._client.status != "running"
                future.set_exception(
                    _lost() if lost else error if isinstance(error, Unavailable) else RuntimeError(error)
                )
            self._running.discard(remote)

        try:
            if self._client.status != "running":
                self._start_reconnecting()
                raise ConnectionError
            remote = self._client.submit(_convert_there, source, request, self._timeout, __version__, pure=False)
        except Exception:
            future.set_exception(_lost())
        else:
            self._running.add(remote)
            remote.add_done_callback(relay)
        return future

    def close(self) -> None:
        self._client.close()


def _lost() -> Unavailable:
    return Unavailable("The cluster's scheduler cannot be reached.", "Start it again, or solve without --scheduler.")


def _convert_there(source: Input, request: Request, timeout: float | None, version: str) -> Outcome:
    """Runs on a Dask worker, in a process of its own, since a thread could be neither timed out nor lost alone."""
    if version != __version__:
        from sheettruss.batch.answers import failed

        error = refusal(
            f"A cluster worker has sheettruss {__version__}, not {version}.",
            "Install the same version on every machine.",
        )
        return failed(error, source.name, request)
    if not hasattr(_this_thread, "workers"):
        multiprocessing.current_process().daemon = False  # A daemon may start no process; ours end with it anyway.
        _this_thread.workers = LocalWorkers(1, timeout)
    _this_thread.workers.timeout = timeout
    future = _this_thread.workers.submit(source, request)
    if isinstance(trouble := future.exception(), Unavailable):
        raise trouble
    return outcome_of(future, source.name, request)
