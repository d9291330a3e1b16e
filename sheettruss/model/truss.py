"""A truss or frame and what acts on it, as arrays in one consistent set of units."""

from dataclasses import dataclass, fields, replace
from functools import cached_property
from itertools import compress
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from sheettruss.model.problems import Place, Problem, named
from sheettruss.model.provenance import Origin, Provenance, Source
from sheettruss.model.section import Section
from sheettruss.model.units import Units
from sheettruss.model.vehicles import Vehicle

Floats = NDArray[np.float64]
Ints = NDArray[np.intp]
Flags = NDArray[np.bool_]
Objects = NDArray[np.object_]
Label = int | str

AXES = "xyz"
FREEDOMS = ("x", "y", "z", "rx", "ry", "rz")
LINEAR, SECOND_ORDER, LARGE_DISPLACEMENT = "Linear", "Second order", "Large displacement"
GLOBAL, PROJECTED, LOCAL = range(3)
GAMMAS = (1.0, 1.0, 1.25)  # M0, M1 and M2, as EN 1993-1-1 recommends


@dataclass(frozen=True, eq=False)
class Nodes:
    ids: list[Label]
    origin: Origin
    points: Floats  # (nodes, axes)
    weights: Floats  # of the point masses

    def ids_of(self, nodes: Ints) -> list[Label]:
        return [self.ids[node] for node in nodes]


@dataclass(frozen=True, eq=False)
class Members:
    """One entry per member in each array. NaN is a property that was not given."""

    ids: list[Label]
    origin: Origin
    ends: Ints  # (members, 2): positions in Nodes
    modulus: Floats
    area: Floats
    spring: Floats
    expansion: Floats
    unit_weight: Floats
    strength: Floats
    inertia: Floats  # about the weakest axis
    inertia_major: Floats  # for bending in the member's x–y plane
    inertia_minor: Floats
    torsion: Floats
    shear_modulus: Floats
    roll: Floats
    is_rigid: Flags  # (members, 2): at its start, and at its end
    fibres: Floats  # (members, 2): from the centroid to the furthest edge, along y and along z
    is_round: Flags
    length_factor: Floats
    sense: Floats  # +1 takes tension only, -1 compression only, 0 both
    sections: list[Label | None]
    shapes: Objects  # a Section, where the shape is known
    grades: Objects  # (members, 2): a Grade, where that gives the yield strength; and the ultimate
    ultimate: Floats
    net_area: Floats
    finish: Floats  # 1 is hot, 0 cold
    buckling_lengths: Floats  # (members, 2): about the major axis and the minor
    unbraced: Floats
    groups: list[Label | None]

    def named(self, which: Ints | Flags) -> str:
        """Such as `members A and B`."""
        return named("member", [self.ids[member] for member in np.arange(len(self.ids))[which]])

    @property
    def is_beam(self) -> Flags:
        return self.is_rigid[:, 0] | self.is_rigid[:, 1]

    @property
    def has_stiffness(self) -> bool:
        return bool((np.isfinite(self.spring) | np.isfinite(self.modulus + self.area)).all())


@dataclass(frozen=True, eq=False)
class Choice:
    """A section that a group may be given."""

    name: Label
    shape: Section | None
    properties: tuple[float, ...]  # as Section.properties lists them
    finish: float = np.nan


@dataclass(frozen=True, eq=False)
class Group:
    """Members that are to be given one section."""

    name: Label
    place: Place
    offer: str  # as it was typed
    members: Ints
    choices: list[Choice]  # the lightest first


@dataclass(frozen=True, eq=False)
class Supports:
    """`held` and `springs` refer to each node's own axes, which `angle` degrees turn from X towards the next axis."""

    held: Flags  # (nodes, freedoms)
    springs: Floats  # (nodes, freedoms)
    angle: Floats  # (nodes,)

    @property
    def restrained(self) -> Flags:
        return self.held | (self.springs > 0)


@dataclass(frozen=True, eq=False)
class SpanLoads:
    """Loads on members, other than those that are global and uniform from end to end."""

    members: Ints
    axis: Ints  # 0, 1 or 2
    frame: Ints  # GLOBAL, PROJECTED or LOCAL
    places: Floats  # (loads, 2): where each starts and stops, as shares of the length; the same for a point load
    sizes: Floats  # (loads, 2): there

    @property
    def is_point(self) -> Flags:
        points: Flags = self.places[:, 0] == self.places[:, 1]
        return points


@dataclass(frozen=True, eq=False)
class Loading:
    """The last axis of every array runs over the cases."""

    names: list[Label]
    forces: Floats  # (nodes, freedoms, cases)
    settlements: Floats  # (nodes, freedoms, cases), along each node's own axes
    temperature: Floats  # (members, cases)
    misfit: Floats  # (members, cases)
    traction: Floats  # (members, cases)
    line_loads: Floats  # (members, axes, cases)
    gravity: Floats  # (axes, cases): -1 down the vertical axis in the case of self-weight
    span_factors: Floats  # (span loads, cases)

    def combined(self, names: list[Label], factors: Floats) -> Self:
        arrays = {field.name: getattr(self, field.name) @ factors for field in fields(self)[1:]}
        return replace(self, names=names, **arrays)

    def one(self, case: int, factor: float = 1.0) -> Self:
        return self.combined([self.names[case]], factor * np.eye(len(self.names))[:, [case]])


@dataclass(frozen=True, eq=False)
class Combinations:
    names: list[Label]
    cases: list[Label]  # the load cases, and then the moving ones
    factors: Floats  # (cases, combinations)
    limit_states: Flags  # (combinations, 2): whether each is for strength, and for service
    is_moving: Flags  # (combinations,): it has a factor under a moving case


class MovingLoad(NamedTuple):
    case: Label
    place: Place
    vehicle: Vehicle
    path: Ints
    factor: float
    axle_factor: float


@dataclass(frozen=True, eq=False)
class Traffic:
    """An envelope is a moving case, or a combination that holds one. Each is reported as two cases."""

    loads: list[MovingLoad]
    cases: list[Label]
    envelopes: list[Label]
    standing: Floats  # (load cases, envelopes)
    factors: Floats  # (moving cases, envelopes)

    @property
    def case_names(self) -> list[Label]:
        return [f"{name} {side}" for name in self.envelopes for side in ("max", "min")]


class Limit(NamedTuple):
    """On the displacement along an axis, or with none on the whole of it."""

    axis: str
    size: float
    is_ratio: bool = False  # the size is then the 360 of L/360

    @property
    def name(self) -> str:
        return f"Deflection limit {self.axis.upper()}".strip()


@dataclass(frozen=True)
class Settings:
    title: str = ""
    vertical: str = "y"
    joints: str = "Pinned"
    safety_factor: float = 1.0
    limits: tuple[Limit, ...] = ()
    code: str = ""
    gammas: tuple[float, ...] = GAMMAS
    steps: bool | None = None
    analysis: str = LINEAR
    buckling: int = 0
    modes: int = 0
    mass_case: Label | None = None
    view: bool = False

    @property
    def limits_sag(self) -> bool:
        """Whether a Pinned member's own sag counts. A plain Deflection limit is only on nodes and beams."""
        return bool(self.code) or any(limit.axis or limit.is_ratio for limit in self.limits)

    @property
    def covers_sway(self) -> bool:
        return bool(self.buckling) or self.analysis != LINEAR


@dataclass(frozen=True, eq=False)
class Truss:
    axes: str
    nodes: Nodes
    members: Members
    supports: Supports
    span_loads: SpanLoads
    loading: Loading
    combinations: Combinations
    settings: Settings
    units: Units
    source: Source
    provenance: Provenance
    remarks: tuple[Problem, ...]
    groups: tuple[Group, ...] = ()
    moving_loads: tuple[MovingLoad, ...] = ()
    left_out: frozenset[Label] = frozenset()  # cases that are solved only within combinations

    @property
    def case_names(self) -> list[Label]:
        return self.solved_names + (self.traffic.case_names if self.traffic else [])

    @property
    def solved_names(self) -> list[Label]:
        """The cases that stand still."""
        alone = [name for name in self.loading.names if name not in self.left_out]
        return alone + list(compress(self.combinations.names, ~self.combinations.is_moving))

    @property
    def case_factors(self) -> Floats:
        """(load cases, cases that are solved): each load case alone, and then each combination."""
        count, combinations = len(self.loading.names), self.combinations
        alone = np.eye(count)[:, [name not in self.left_out for name in self.loading.names]]
        return np.hstack([alone, combinations.factors[:count, ~combinations.is_moving]])

    @property
    def solved_loading(self) -> Loading:
        return self.loading.combined(self.solved_names, self.case_factors) if self.combinations.names else self.loading

    @cached_property
    def traffic(self) -> Traffic | None:
        if not self.moving_loads:
            return None
        count, own = len(self.loading.names), self.combinations
        factors = np.hstack([np.eye(len(own.cases))[:, count:], own.factors[:, own.is_moving]])
        names = [*own.cases[count:], *compress(own.names, own.is_moving)]
        return Traffic(list(self.moving_loads), own.cases[count:], names, factors[:count], factors[count:])

    @property
    def design_cases(self) -> Ints:
        """The cases to design for: the combinations, or every case where there are none."""
        return np.flatnonzero(self._limit_states.any(axis=1))

    @property
    def strength_cases(self) -> Ints:
        return np.flatnonzero(self._limit_states[:, 0])

    @property
    def service_cases(self) -> Ints:
        return np.flatnonzero(self._limit_states[:, 1])

    @cached_property
    def _limit_states(self) -> Flags:
        own, count = self.combinations, len(self.loading.names)
        alone, moving = (np.full((n, 2), not own.names) for n in (count - len(self.left_out), len(own.cases) - count))
        envelopes = np.vstack([moving, own.limit_states[own.is_moving]])
        return np.vstack([alone, own.limit_states[~own.is_moving], envelopes.repeat(2, axis=0)])

    def names_of(self, cases: Ints) -> Objects:
        return np.array(self.case_names, dtype=object)[cases]

    @cached_property
    def turns(self) -> str:
        """The axes about which nodes can turn: none in a truss."""
        return turns_of(self.axes) if self.members.is_rigid.any() else ""

    @property
    def freedoms(self) -> list[str]:
        return [*self.axes, *(f"r{axis}" for axis in self.turns)]

    @property
    def noun(self) -> str:
        return "frame" if self.turns else "truss"


def turns_of(axes: str) -> str:
    return "".join(axis for axis in AXES if set(AXES) - {axis} <= set(axes))
