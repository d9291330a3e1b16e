"""A truss and what acts on it, as arrays in one consistent set of units."""

from dataclasses import dataclass, fields, replace
from typing import Self

import numpy as np
from numpy.typing import NDArray

from sheettruss.model.problems import Place, Problem, place_of
from sheettruss.model.units import Units

Floats = NDArray[np.float64]
Ints = NDArray[np.intp]
Flags = NDArray[np.bool_]
Label = int | str

AXES = "xyz"


@dataclass(frozen=True, eq=False)
class Origin:
    """Where the ids of a table stood in the input."""

    sheet: str
    column: int
    rows: Ints

    def place(self, index: int) -> Place:
        return place_of(self.sheet, int(self.rows[index]), self.column)


@dataclass(frozen=True, eq=False)
class Nodes:
    ids: list[Label]
    origin: Origin
    points: Floats  # (nodes, axes)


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
    inertia: Floats
    length_factor: Floats
    sense: Floats  # +1 takes tension only, -1 compression only, 0 both
    sections: list[Label | None]

    @property
    def has_stiffness(self) -> bool:
        return bool((np.isfinite(self.spring) | np.isfinite(self.modulus + self.area)).all())


@dataclass(frozen=True, eq=False)
class Supports:
    """`held` and `springs` refer to each node's own axes, which are turned about Z by `angle` degrees."""

    held: Flags  # (nodes, axes)
    springs: Floats  # (nodes, axes)
    angle: Floats  # (nodes,)

    @property
    def restrained(self) -> Flags:
        return self.held | (self.springs > 0)


@dataclass(frozen=True, eq=False)
class Loading:
    """The last axis of every array runs over the cases."""

    names: list[Label]
    forces: Floats  # (nodes, axes, cases)
    settlements: Floats  # (nodes, axes, cases), along each node's own axes
    temperature: Floats  # (members, cases)
    misfit: Floats  # (members, cases)
    traction: Floats  # (members, cases)
    line_loads: Floats  # (members, axes, cases)
    gravity: Floats  # (axes, cases): -1 down the vertical axis in the case of self-weight

    def with_combinations(self, combinations: "Combinations") -> Self:
        """These cases, followed by each combination as one more case."""
        if not combinations.names:
            return self
        arrays = {field.name: getattr(self, field.name) for field in fields(self)[1:]}
        extended = {name: np.concatenate([a, a @ combinations.factors], axis=-1) for name, a in arrays.items()}
        return replace(self, names=self.names + combinations.names, **extended)


@dataclass(frozen=True, eq=False)
class Combinations:
    names: list[Label]
    factors: Floats  # (cases, combinations)


@dataclass(frozen=True)
class Settings:
    title: str = ""
    vertical: str = "y"
    safety_factor: float = 1.0
    deflection_limit: float | None = None
    steps: bool | None = None


@dataclass(frozen=True)
class Source:
    name: str = ""
    sha256: str = ""


@dataclass(frozen=True, eq=False)
class Truss:
    axes: str
    nodes: Nodes
    members: Members
    supports: Supports
    loading: Loading
    combinations: Combinations
    settings: Settings
    units: Units
    source: Source
    remarks: tuple[Problem, ...]

    @property
    def case_names(self) -> list[Label]:
        return self.loading.names + self.combinations.names

    @property
    def design_cases(self) -> slice:
        """The cases to design for: the combinations, or every case where there are none."""
        return slice(len(self.loading.names) if self.combinations.names else 0, None)

    @property
    def indeterminacy(self) -> int:
        """Unknown forces less equations of equilibrium."""
        return len(self.members.ids) + int(self.supports.restrained.sum()) - self.nodes.points.size
