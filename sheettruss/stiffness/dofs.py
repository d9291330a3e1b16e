"""The numbering of degrees of freedom: node by node, and within a node its translations and then its rotations."""

from dataclasses import dataclass
from typing import Self, TypeVar

import numpy as np
from numpy.typing import NDArray

from sheettruss.model.truss import Ints, Truss

_Scalar = TypeVar("_Scalar", bound=np.generic)


@dataclass(frozen=True)
class Numbering:
    nodes: int
    freedoms: int

    @classmethod
    def of(cls, truss: Truss) -> Self:
        return cls(*truss.supports.held.shape)

    @property
    def size(self) -> int:
        return self.nodes * self.freedoms

    def at(self, nodes: Ints) -> Ints:
        """(...) nodes -> (..., freedoms) their degrees of freedom."""
        return nodes[..., None] * self.freedoms + np.arange(self.freedoms)

    def node_of(self, dofs: Ints) -> Ints:
        return dofs // self.freedoms

    def by_dof(self, values: NDArray[_Scalar]) -> NDArray[_Scalar]:
        """(nodes, freedoms, ...) -> (dofs, ...)."""
        return values.reshape(self.size, *values.shape[2:])

    def by_node(self, values: NDArray[_Scalar]) -> NDArray[_Scalar]:
        """(dofs, ...) -> (nodes, freedoms, ...)."""
        return values.reshape(self.nodes, self.freedoms, *values.shape[1:])
