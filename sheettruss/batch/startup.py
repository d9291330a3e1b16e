"""Making a process of our own start quickly. A program that imports sheettruss is left as it is."""

import gc
import os
import sys
from collections.abc import Callable
from importlib import util

from sheettruss.batch.outcome import Outcome, Request
from sheettruss.reading.files.inputs import Input

# SciPy takes every name in NumPy, and so loads these: a tenth of a small run.
_SELDOM_USED = ("f2py", "testing", "ctypeslib", "polynomial", "fft")


def tune_process() -> None:
    """Call before NumPy is loaded. One BLAS thread, since the cores are better spent on one file each."""
    # Imports and tables make millions of objects that are not garbage; looking them over so often is time lost.
    gc.set_threshold(100_000)
    for name in ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"):
        os.environ[name] = "1"


def tune_for_one_file() -> None:
    """The process will soon end, so garbage may wait much longer."""
    gc.set_threshold(2_000_000)


def load_converter() -> Callable[[Input, Request], Outcome]:
    import numpy

    for name in _SELDOM_USED:
        if f"numpy.{name}" not in sys.modules and (spec := util.find_spec(f"numpy.{name}")) and spec.loader:
            spec.loader = util.LazyLoader(spec.loader)
            module = sys.modules[spec.name] = util.module_from_spec(spec)
            spec.loader.exec_module(module)
            setattr(numpy, name, module)
    from sheettruss.batch.convert import convert

    return convert
