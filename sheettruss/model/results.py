"""What the analysis finds, as arrays in the model's own units. Cases include the combinations."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from typing import Literal, NamedTuple, Self

import numpy as np
from scipy.sparse import csr_array

from sheettruss.model.curves import Curves, inner_shapes
from sheettruss.model.problems import Findings, ModelError, Problem
from sheettruss.model.truss import Flags, Floats, Ints, Label, MovingLoad, Objects, Truss

Verdict = Literal["Pass", "Fail", "Incomplete", "Unchecked"]


@dataclass(frozen=True, eq=False)
class Response:
    """Displacements, elongations and energy are NaN for a truss that was given no stiffness."""

    dimension: int  # how many of a node's freedoms are translations
    stiffness: csr_array  # (dofs, dofs), before any support
    lengths: Floats  # (members,)
    loads: Floats  # (nodes, freedoms, cases), with the members' loads shared between their ends
    displacements: Floats  # (nodes, freedoms, cases); NaN for a rotation that the node does not have
    reactions: Floats  # (nodes, freedoms, cases)
    forces: Floats  # (members, cases), at mid-length
    end_forces: Floats  # (2, members, cases)
    elongations: Floats  # (members, cases)
    slack: Flags  # (members, cases)
    energy: Floats  # (cases,)
    imbalance: Floats  # (cases,): the largest out-of-balance force over the largest force
    has_play: Flags  # (cases,): the truss can move until a slack member takes hold
    curves: Curves | None  # None for a truss that is loaded only at its nodes, or evenly along its members
    envelopes: int = 0  # how many of the cases, at the end, are a max and a min; they are not in `curves`

    @property
    def translations(self) -> Floats:
        return self.displacements[:, : self.dimension]

    @property
    def movements(self) -> Floats:
        """(nodes, cases): the length of each displacement; in an envelope, the bounds that its components set."""
        sizes, first = np.abs(self.translations), self.forces.shape[1] - self.envelopes
        greatest, least = self.translations[..., first::2], self.translations[..., first + 1 :: 2]
        sizes[..., first::2], sizes[..., first + 1 :: 2] = (
            np.maximum(greatest, -least),
            np.maximum(least, -greatest).clip(0),
        )
        lengths: Floats = np.hypot.reduce(sizes, axis=1, initial=0.0)
        return lengths


@dataclass(frozen=True, eq=False)
class Stations:
    """The rows of Member Forces, by case, member and position."""

    cases: Ints
    members: Ints
    shares: Floats  # of the length
    axial: Floats
    shears: Floats  # (rows, planes)
    torques: Floats
    moments: Floats  # (rows, planes)
    deflections: Floats

    def only(self, rows: Ints) -> Self:
        return replace(self, **{own.name: getattr(self, own.name)[rows] for own in fields(self)})

    def twins(self) -> Ints:
        """Among the rows of envelopes: the same station's row in the min for one in the max, and the other way."""
        cases = self.cases - self.cases.min(initial=np.iinfo(np.intp).max)
        twins: Ints = np.arange(len(cases)) + np.where(cases % 2, -1, 1) * np.bincount(cases)[cases]
        return twins

    @classmethod
    def joined(cls, parts: Sequence[Self]) -> Self:
        return cls(*(np.concatenate([getattr(part, own.name) for part in parts]) for own in fields(cls)))


@dataclass(frozen=True, eq=False)
class Along:
    """The extremes anywhere along each member, as (members, cases). A range is its least and then its greatest."""

    force_range: Floats
    stress_range: Floats  # with bending; NaN where that needs a shape which is not known
    moment_range: Floats  # (2, members, planes, cases)
    shear: Floats  # (members, planes, cases), in size
    torque: Floats  # in size
    deflection: Floats  # in size, from the line between the displaced ends
    reach: Floats  # (members, 1 + axes, cases): the most that it moves in all, and along each axis, if that counts
    stations: Stations | None  # None where nothing bends


@dataclass(frozen=True, eq=False)
class Checks:
    """One entry per member, over the strength cases. NaN stands where nothing could be checked."""

    utilisation: Floats
    governing: Objects  # the name of the check
    case: Ints
    gaps: Mapping[str, Flags]  # what was left out and why, and of which members

    @property
    def failed(self) -> Flags:
        return exceeds_limit(self.utilisation)

    @property
    def incomplete(self) -> Flags:
        incomplete: Flags = np.any([np.zeros(len(self.case), dtype=bool), *self.gaps.values()], axis=0)
        return incomplete


@dataclass(frozen=True, eq=False)
class ElasticChecks(Checks):
    """The gaps are those of yield, bending and buckling, in that order."""

    buckling_load: Floats
    slenderness: Floats


class CheckRows(NamedTuple):
    """Each member's checks, each at its worst case."""

    members: Ints
    checks: Objects
    cases: Ints
    demands: Floats
    resistances: Floats
    utilisation: Floats
    clauses: Objects
    reasons: Objects  # why it is not checked, or ""


@dataclass(frozen=True, eq=False)
class CodeChecks(Checks):
    rows: CheckRows
    assumptions: tuple[str, ...]


class Sized(NamedTuple):
    group: Label
    section: Label
    weight: float
    utilisation: float
    governing: str


def exceeds_limit(ratio: Floats) -> Flags:
    """Whether each ratio is over 1 by more than round-off."""
    return ratio > 1 + 1e-9


@dataclass(frozen=True, eq=False)
class Shape:
    """A way of buckling or vibrating."""

    at_nodes: Floats  # (nodes, freedoms)
    bows: Floats  # (members, planes, inner shapes)
    across: Floats  # (members, planes, 3)

    def offsets(self, shares: Floats) -> Floats:
        """(members, shares, 3): from the line between each member's displaced ends."""
        offsets: Floats = (self.bows @ inner_shapes(shares, self.bows.shape[2], 2)[:, 2:].T).transpose(
            0, 2, 1
        ) @ self.across
        return offsets


@dataclass(frozen=True, eq=False)
class Buckling:
    """Of one case."""

    factors: Floats
    shapes: list[Shape]
    drift: float  # by what share the displacements at the first factor would raise the forces that cause it
    limit: float = np.inf  # the factor at which it snaps through, where that was found to be well below the first

    @property
    def lowest(self) -> float:
        return float(self.factors.min(initial=self.limit))


@dataclass(frozen=True, eq=False)
class Modes:
    frequencies: Floats
    mass_shares: Floats  # (modes, axes)
    shapes: list[Shape]
    mass: float


class Stood(NamedTuple):
    """Where a vehicle stood. The arrays of numbers are (2, members): for the least, and for the greatest."""

    quantity: str
    members: Ints
    shares: Floats  # of the member's length, at which the extreme is
    values: Floats
    fronts: Floats  # NaN, like those that follow, where no axle is needed
    headings: Floats
    trains: Floats
    stretches: Floats


@dataclass(frozen=True, eq=False)
class Crossing:
    """Of one moving load: its influence lines at some places on its path, and where it stood."""

    load: MovingLoad
    nodes: Ints  # -1 between them
    distances: Floats
    forces: Floats  # (places, members)
    others: Mapping[str, Floats]  # reactions and moments, by their names
    stood: list[Stood]
    imbalance: float


@dataclass(frozen=True, eq=False)
class Analysis:
    truss: Truss
    response: Response
    along: Along
    checks: Checks | None
    remarks: tuple[Problem, ...]
    buckling: list[Buckling] | None = None
    modes: Modes | None = None
    paths: Sequence[Floats] = ()  # for each case of a large displacement: rows of a factor and the displacements
    crossings: Sequence[Crossing] = ()
    sway: Mapping[int, Buckling] = field(default_factory=dict)  # of the strength cases, where Buckling is not set
    verdict: Verdict = "Unchecked"
    verdict_lines: tuple[str, ...] = ()
    sizing: Sequence[Sized] = ()

    @property
    def buckling_for_strength(self) -> dict[int, Buckling]:
        asked = {case: own for case, own in enumerate(self.buckling or []) if case in self.truss.strength_cases}
        return {**asked, **self.sway}

    @property
    def is_loaded(self) -> bool:
        return self.modes is None or bool(self.response.movements.any() or self.response.reactions.any())

    @property
    def stresses(self) -> Floats:
        return self.response.forces / self.truss.members.area[:, None]


class MechanismError(ModelError):
    """A refusal that can be drawn: `motion` is (nodes, freedoms), a way of moving that nothing resists.

    `is_singular` is false where K is sound, and the truss gives way only because members go slack.
    """

    def __init__(self, findings: Findings, truss: Truss, motion: Floats, is_singular: bool = True) -> None:
        super().__init__(findings)
        self.truss, self.motion, self.is_singular = truss, motion, is_singular

    def __reduce__(self) -> tuple[type[ModelError], tuple[list[Problem]]]:
        return ModelError, (self.problems,)
