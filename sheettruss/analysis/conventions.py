"""Supports and moments that are in order cell by cell, but that the model as a whole speaks against."""

from dataclasses import replace

import numpy as np

from sheettruss.model.problems import Findings, Place
from sheettruss.model.provenance import OtherConvention
from sheettruss.model.truss import Flags, Floats, Truss
from sheettruss.stiffness.joints import idle_rotations
from sheettruss.stiffness.solution import IllConditioned
from sheettruss.stiffness.stability import free_motion


def question_supports(truss: Truss, findings: Findings) -> None:
    """1 means fixed, but many files have 0 for fixed, and a few a blank."""
    other, loads = truss.provenance.other_convention, np.abs(truss.loading.forces).sum(axis=2)
    if other and (reason := _doubt(truss, loads, other)):
        findings.error(
            other.place,
            f"The supports seem to have {other.sign} for fixed. With {other.sign} for free, as sheettruss reads them, "
            f"{reason}; the other way round, the truss is stable.",
            "Write Fixed or Free in every cell.",
        )
    elif loads.any() and not loads[~truss.supports.held].any() and not truss.turns:
        findings.warn(
            Place("Supports"),
            "Every nodal load falls on a held direction, and goes straight into its support.",
            "Check that only the supported directions are held.",
        )


def require_resisted_moments(truss: Truss, findings: Findings) -> None:
    if not truss.turns:
        return
    moments = truss.loading.forces[:, len(truss.axes) :]
    is_loose = np.abs(idle_rotations(truss).projection @ moments).max(axis=1) > 1e-6 * np.abs(moments).max(axis=1)
    for entries in [own for own in truss.provenance.entries if own.array == "forces" and own.axis[0] == "r"]:
        for entry in np.flatnonzero(is_loose[entries.targets, entries.cases])[:100]:
            findings.error(
                entries.origin.place(entry),
                f"Nothing resists this moment at node {truss.nodes.ids[entries.targets[entry]]}: every member is "
                "pinned or hinged there.",
                "Make a member Rigid at that node, or clear the moment.",
            )


def _doubt(truss: Truss, loads: Floats, other: OtherConvention) -> str:
    held, opposite, is_zero = truss.supports.held, other.held, other.sign == "0"
    if not _stands(truss, opposite):
        return ""
    if loads[held].sum() > 2 * max(loads[~held].sum(), loads[opposite].sum()) and (is_zero or not loads[~held].any()):
        return f"{'most of the' if loads[~held].any() else 'every'} load falls on held directions"
    if not _stands(truss, held):
        return "the truss is a mechanism"
    if is_zero and len(truss.axes) > 1 and not truss.turns and held.sum() > 2 * opposite.sum():
        return "most of the truss is held"
    return ""


def _stands(truss: Truss, held: Flags) -> bool:
    try:
        return free_motion(replace(truss, supports=replace(truss.supports, held=held))) is None
    except (IllConditioned, FloatingPointError):
        return False
