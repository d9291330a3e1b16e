"""The largest input that is read. Past these a file is refused before the memory is spent."""

from sheettruss.model.problems import ModelError, Place, refusal

MOST_MEMBERS = 1_000_000
MOST_MODES = 100
MOST_BYTES = 2**30
MOST_CELLS = 40_000_000
MOST_RESULT_ROWS = 20_000_000


def too_large(problem: str, sheet: str = "") -> ModelError:
    return refusal(problem, "Remove whatever is not part of the model, or split the model.", Place(sheet))
