"""The numbering of degrees of freedom: node by node, and within a node axis by axis."""

from dataclasses import dataclass
from typing import Self, TypeVar

import numpy as np
from numpy.typing import NDArray

from sheettruss.model.truss import Ints, Truss

_Scalar = TypeVar("_Scalar", bound=np.generic)


@dataclass(frozen=True)
class Numbering:
    nodes: int
    axes: int

    @classmethod
    def of(cls, truss: Truss) -> Self:
        return cls(*truss.nodes.points.shape)

    @property
    def size(self) -> int:
        return self.nodes * self.axes

    def at(self, nodes: Ints) -> Ints:
        """(...) nodes -> (..., axes) their degrees of freedom."""
        return nodes[..., None] * self.axes + np.arange(self.axes)

    def node_of(self, dofs: Ints) -> Ints:
        return dofs // self.axes

    def by_dof(self, values: NDArray[_Scalar]) -> NDArray[_Scalar]:
        """(nodes, axes, ...) -> (dofs, ...)."""
        return values.reshape(self.size, *values.shape[2:])

    def by_node(self, values: NDArray[_Scalar]) -> NDArray[_Scalar]:
        """(dofs, ...) -> (nodes, axes, ...)."""
        return values.reshape(self.nodes, self.axes, *values.shape[1:])


def dof_labels(truss: Truss) -> list[str]:
    return [f"{node}{axis}" for node in truss.nodes.ids for axis in truss.axes]
