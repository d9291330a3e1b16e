"""HiGHS prints a stray line now and then, past Python, which would spoil the JSON on the standard output."""

import ctypes
import os
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from threading import Lock

_ONE_AT_A_TIME = Lock()  # or one thread could put back the null device that another had put in


@contextmanager
def silenced() -> Iterator[None]:
    with _ONE_AT_A_TIME, ExitStack() as stack:
        _flush_c_streams()
        with suppress(OSError):  # There may be no standard output.
            stack.callback(os.close, kept := os.dup(1))
            stack.callback(os.dup2, kept, 1)
            os.dup2(stack.enter_context(Path(os.devnull).open("wb")).fileno(), 1)
        stack.callback(_flush_c_streams)
        yield


def _flush_c_streams() -> None:
    """Into a pipe or a file, C holds its lines back, and would write them once the output had been put back."""
    with suppress(OSError, AttributeError):
        ctypes.CDLL("ucrtbase" if sys.platform == "win32" else None).fflush(None)
