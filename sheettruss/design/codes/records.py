"""What goes into the checks and what comes out. A row is one member, with one section, in one load case."""

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from sheettruss.model import section
from sheettruss.model.section import Section

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
Indices = NDArray[np.intp]
Texts = NDArray[np.object_]

CODES = EN, LRFD, ASD = section.CODES
CHECKS = ("Tension", "Compression", "Bending major", "Bending minor", "Shear", "Combined")
NO_LOAD, SPREAD, POINTS = range(3)


@dataclass(frozen=True)
class Rules:
    code: str
    gamma_m0: float = 1.0
    gamma_m1: float = 1.0
    gamma_m2: float = 1.25
    is_second_order: bool = False
    is_plane: bool = False


@dataclass(frozen=True, eq=False)
class _Rows:
    def take(self, rows: Indices | Sequence[int]) -> Self:
        arrays = {name: value for name, value in vars(self).items() if isinstance(value, np.ndarray)}
        return replace(self, **{name: array[rows] for name, array in arrays.items()})

    def with_axes_swapped(self) -> Self:
        swapped: dict[str, Any] = {field.name: getattr(self, other_axis(field.name)) for field in fields(self)}
        return replace(self, **swapped)


@dataclass(frozen=True, eq=False)
class Steel(_Rows):
    """Arrays are (rows,). A length of 0 is held throughout."""

    sections: Sequence[Section | None]  # None is known only by its area
    which: Indices
    area: Floats
    modulus: Floats
    shear_modulus: Floats  # NaN: the code's
    strength: Floats
    ultimate: Floats  # may be NaN
    net_area: Floats  # NaN: the gross area
    is_hot: Flags
    length: Floats
    buckling_major: Floats
    buckling_minor: Floats
    unbraced: Floats
    can_sway: Flags  # it has a rigid end, and only bending keeps its ends from moving across it
    has_free_end: Flags  # part of a cantilever
    is_tie: Flags


@dataclass(frozen=True, eq=False)
class Actions(_Rows):
    axial: Floats  # (rows, stations), like the next five; positive in tension
    shear_major: Floats
    shear_minor: Floats
    torque: Floats
    moment_major: Floats  # positive where it stretches the -y face
    moment_minor: Floats
    quarters_major: Floats  # (rows, 5): the moment at each end and quarter point
    quarters_minor: Floats
    span_load_major: Indices  # (rows,): NO_LOAD, SPREAD or POINTS
    span_load_minor: Indices


@dataclass(frozen=True, eq=False)
class Result:
    """One check, as (rows,) arrays. Where it does not apply, numbers are NaN and texts are empty."""

    applies: Flags
    demand: Floats  # a size, at the worst station; NaN for Combined, as is the resistance
    resistance: Floats
    utilisation: Floats
    clause: Texts
    reason: Texts  # why it is Not checked; resistance and utilisation are then NaN


@dataclass(frozen=True, eq=False)
class Outcome:
    checks: dict[str, Result]  # in the order of CHECKS
    advice: dict[str, Flags]  # a sentence, and the rows of which it is true

    @property
    def utilisation(self) -> Floats:
        """The greatest among the checks that were made; 0 where there is none."""
        worst: Floats = np.fmax.reduce([result.utilisation for result in self.checks.values()], initial=0)
        return worst

    @property
    def is_complete(self) -> Flags:
        complete: Flags = np.all([result.reason == "" for result in self.checks.values()], axis=0)
        return complete


def other_axis(name: str) -> str:
    return name.replace("major", "minor") if "major" in name else name.replace("minor", "major")
