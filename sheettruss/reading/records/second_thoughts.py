"""Readings that are in order cell by cell, but that the model as a whole speaks against."""

from dataclasses import replace

import numpy as np

from sheettruss.model.problems import Findings, Place
from sheettruss.model.truss import Flags, Floats, Truss
from sheettruss.stiffness.solution import IllConditioned
from sheettruss.stiffness.stability import free_motion


def question_supports(truss: Truss, by_digit: Floats, place: Place, findings: Findings) -> None:
    """1 means fixed, but many files have 0 for fixed. `by_digit` is (nodes, axes): 1, 0, or NaN for neither."""
    held, loads = truss.supports.held, np.abs(truss.loading.forces).sum(axis=2)
    opposite = np.where(np.isnan(by_digit), held, by_digit == 0)
    if (by_digit == 0).any() and (reason := _doubt(truss, loads, opposite)):
        findings.error(
            place,
            f"The 0s and 1s seem to have 0 for fixed. With 1 for fixed, as sheettruss reads them, {reason}; "
            "the other way round, the truss is stable.",
            "Write Fixed or Free in place of the numbers.",
        )
    elif loads.any() and not loads[~held].any():
        findings.warn(
            place,
            "Every nodal load falls on a held direction, and goes straight into its support.",
            "Check that only the supported directions are held.",
        )
    elif not np.isnan(by_digit).all():
        findings.note(place, "In the supports, 1 was read as fixed and 0 as free.")


def _doubt(truss: Truss, loads: Floats, opposite: Flags) -> str:
    held = truss.supports.held
    if not _stands(truss, opposite):
        return ""
    if loads[held].sum() > 2 * max(loads[~held].sum(), loads[opposite].sum()):
        return f"{'most of the' if loads[~held].any() else 'every'} load falls on held directions"
    if not _stands(truss, held):
        return "the truss is a mechanism"
    if len(truss.axes) > 1 and held.sum() > 2 * opposite.sum():
        return "most of the truss is held"
    return ""


def _stands(truss: Truss, held: Flags) -> bool:
    try:
        return free_motion(replace(truss, supports=replace(truss.supports, held=held))) is None
    except (IllConditioned, FloatingPointError):
        return False
