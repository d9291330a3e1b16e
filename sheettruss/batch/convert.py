"""From an input's bytes to an output's bytes. No file, process or cluster is known here."""

import threading
from dataclasses import replace
from importlib import import_module

from sheettruss.batch.outcome import Outcome, Request
from sheettruss.model.problems import ModelError, refusal
from sheettruss.model.provenance import Source
from sheettruss.model.truss import Truss
from sheettruss.reading.build import read_truss
from sheettruss.reading.files.inputs import Input

# The solver and the writers are loaded during the first reading, since parsing a workbook lets go of the interpreter.
_LOADER = threading.Thread(target=import_module, args=["sheettruss.batch.answers"])
_LOADER.start()


def convert(source: Input, request: Request) -> Outcome:
    """Never raises: whatever goes wrong is the outcome."""
    read, named = _read(source), Source(source.name, source.sha256, request.origin)
    _LOADER.join()
    from sheettruss.batch import answers

    try:
        try:
            if isinstance(read, Exception):
                raise read
            return answers.solved(replace(read, source=named), request)
        except ModelError as error:
            return answers.refused(error, named, request)
    except MemoryError:
        problem, fix = (
            "There is not enough memory for this model.",
            "Close other programs, or use fewer cases or --jobs.",
        )
    except Exception as fault:
        problem = f"sheettruss met a fault of its own ({type(fault).__name__}: {fault})."
        fix = "Please report it to the maintainers, with this workbook."
    return answers.failed(refusal(problem, fix), source.name, request)


def _read(source: Input) -> Truss | Exception:
    try:
        return read_truss(source)
    except Exception as error:
        return error
