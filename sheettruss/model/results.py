"""What the analysis finds, as arrays in the model's own units. Cases include the combinations."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy.sparse import csr_array

from sheettruss.model.problems import Findings, ModelError, Problem
from sheettruss.model.truss import Flags, Floats, Ints, Truss

Verdict = Literal["Pass", "Fail", "Incomplete", "Unchecked"]


@dataclass(frozen=True, eq=False)
class Response:
    """Displacements, elongations and energy are NaN for a truss that was given no stiffness."""

    stiffness: csr_array  # (dofs, dofs), before any support
    lengths: Floats  # (members,)
    loads: Floats  # (nodes, axes, cases), with the members' loads shared between their ends
    displacements: Floats  # (nodes, axes, cases)
    reactions: Floats  # (nodes, axes, cases)
    forces: Floats  # (members, cases), at mid-length
    axial_loads: Floats  # (members, cases): the whole load along each member, from start to end
    elongations: Floats  # (members, cases)
    slack: Flags  # (members, cases)
    energy: Floats  # (cases,)
    imbalance: Floats  # (cases,): the largest out-of-balance force over the largest force
    has_play: Flags  # (cases,): the truss can move until a slack member takes hold

    @property
    def end_forces(self) -> tuple[Floats, Floats]:
        return self.forces + self.axial_loads / 2, self.forces - self.axial_loads / 2

    @property
    def movements(self) -> Floats:
        """(nodes, cases): the length of each displacement."""
        lengths: Floats = np.hypot.reduce(self.displacements, axis=1, initial=0.0)
        return lengths


@dataclass(frozen=True, eq=False)
class MemberChecks:
    """One entry per member, over the design cases. NaN stands where a check lacks its data."""

    utilisation: Floats
    buckling_governs: Flags
    case: Ints
    buckling_load: Floats
    slenderness: Floats
    lacks_yield: Flags
    lacks_buckling: Flags

    @property
    def failed(self) -> Flags:
        return exceeds_limit(self.utilisation)

    @property
    def incomplete(self) -> Flags:
        return self.lacks_yield | self.lacks_buckling


def exceeds_limit(ratio: Floats) -> Flags:
    """Whether each ratio is over 1 by more than round-off."""
    return ratio > 1 + 1e-9


@dataclass(frozen=True, eq=False)
class Analysis:
    truss: Truss
    response: Response
    checks: MemberChecks | None
    verdict: Verdict
    verdict_lines: tuple[str, ...]
    remarks: tuple[Problem, ...]

    @property
    def stresses(self) -> Floats:
        return self.response.forces / self.truss.members.area[:, None]


class MechanismError(ModelError):
    """A refusal that can be drawn: `motion` is (nodes, axes), a way of moving that nothing resists.

    `is_singular` is false where K is sound, and the truss gives way only because members go slack.
    """

    def __init__(self, findings: Findings, truss: Truss, motion: Floats, is_singular: bool = True) -> None:
        super().__init__(findings)
        self.truss, self.motion, self.is_singular = truss, motion, is_singular

    def __reduce__(self) -> tuple[type[ModelError], tuple[list[Problem]]]:
        return ModelError, (self.problems,)
