"""Whether a model gets the worked solution."""

import numpy as np

from sheettruss.model.problems import NOWHERE, Findings
from sheettruss.model.results import Analysis
from sheettruss.model.truss import LINEAR, Truss
from sheettruss.stiffness.elements import bars_of
from sheettruss.stiffness.joints import idle_rotations, present_dofs
from sheettruss.stiffness.supports import partition

SMALL = (24, 30)  # degrees of freedom and members, up to which there are steps unasked; 48 in a space frame
BY_HAND = 16  # degrees of freedom, past which those are hidden: they would be most of the printed report
LARGEST = (60, 300)  # with more members at one node, a formula could pass the 8,192 characters of Excel
WIDEST_STIFFNESS_RATIO = (1e5, 1e12)  # unasked, and asked
MOST_CASES = 500
MOST_FREE = 52  # Microsoft's limit for MINVERSE


def wants_steps(truss: Truss, analysis: Analysis | None, flag: bool | None, findings: Findings) -> bool:
    """The flag wins over the setting. Where the steps are wanted but cannot be given, says why."""
    asked = truss.settings.steps if flag is None else flag
    members = len(truss.members.ids)
    if asked is False or (asked is None and members > SMALL[1]):
        return False
    dofs, idle = len(present_dofs(truss)), idle_rotations(truss)
    if asked is None and dofs > SMALL[0] * (2 if len(truss.turns) == 3 else 1):
        return False
    k = partition(truss, bars_of(truss)).k
    if dofs > LARGEST[0] or members > LARGEST[1]:
        reason = (
            f"the model has {dofs:,} degrees of freedom and {members:,} members, and past {LARGEST[0]} and "
            f"{LARGEST[1]} its matrices are too large to read or to recalculate"
        )
    elif (free := dofs - truss.supports.held.sum()) > MOST_FREE:
        reason = f"the model has {free} free degrees of freedom, and Excel may fail to invert more than {MOST_FREE}"
    elif (
        np.abs(idle.projection - idle.whole[:, len(truss.axes) :, None] * np.eye(len(truss.turns))).max(initial=0)
        > 1e-9
    ):
        reason = "a node among hinges can turn about some skew axes and not others, which has no place in the matrix"
    elif analysis and truss.settings.analysis != LINEAR:
        reason = "they show the linear method, and Analysis asks for another"
    elif not truss.solved_names:
        reason = "they solve a load that stands still, and there is none"
    elif len(truss.solved_names) > MOST_CASES:
        reason = f"there are more than {MOST_CASES} cases"
    elif not truss.members.has_stiffness:
        reason = "the members have no stiffness to assemble"
    elif k.max() > WIDEST_STIFFNESS_RATIO[bool(asked)] * k.min():
        reason = "the stiffnesses are too far apart for a spreadsheet to invert the matrix accurately"
    elif analysis and analysis.response.has_play.all():
        reason = "without its slack members the truss is free to move, so its matrix has no inverse"
    else:
        return True
    if asked:
        findings.warn(NOWHERE, f"There are no step sheets: {reason}.", "Study the steps on a simpler model.")
    else:
        findings.note(NOWHERE, f"There are no step sheets: {reason}.")
    return False


def hides_steps(truss: Truss, flag: bool | None) -> bool:
    return not (flag or truss.settings.steps) and len(present_dofs(truss)) > BY_HAND
