"""Where a model and each of its parts came from, so that a message or the Input sheet can name the cell."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from sheettruss.model.problems import Place, place_of


@dataclass(frozen=True, eq=False)
class Origin:
    """Where the ids of a table stood in the input."""

    sheet: str
    column: int
    rows: NDArray[np.intp]

    def place(self, index: int) -> Place:
        return place_of(self.sheet, int(self.rows[index]), self.column)


@dataclass(frozen=True)
class Source:
    name: str = ""
    sha256: str = ""
    path: str = ""  # from the folder of the outputs


@dataclass(frozen=True, eq=False)
class Entries:
    """The cells of one column that act on the truss, bound for the array `array` of the Loading."""

    origin: Origin
    array: str
    axis: str
    targets: NDArray[np.intp]  # nodes or members
    cases: NDArray[np.intp]
    amounts: NDArray[np.float64]


class Unused(NamedTuple):
    """A range of the input that is not in the model."""

    place: Place
    start: str  # of what it holds
    reason: str


@dataclass(frozen=True, eq=False)
class OtherConvention:
    """What the supports would hold if their `sign`, a 0 or a blank, meant fixed."""

    place: Place
    sign: str
    held: NDArray[np.bool_]  # (nodes, freedoms)


@dataclass(frozen=True, eq=False)
class Provenance:
    """Where each part of the model stood in the input, and what stood there besides."""

    supports: dict[int, list[Place]]  # the rows of each node
    properties: tuple[Origin, ...]  # of each other table, the row that gave each member something, or -1
    entries: tuple[Entries, ...]
    span_loads: tuple[Place, ...]
    combinations: Origin | None
    settings: dict[str, Place]
    other_convention: OtherConvention | None
    unused: tuple[Unused, ...] = ()
