"""A sparse Cholesky factor, K = L Lᵀ, built from dense blocks (the multifrontal method).

SciPy has none: its banded one cannot hold a hub with many spokes, and its sparse LU does twice the
work without the dense kernels.
"""

from collections import defaultdict
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy import sparse
from scipy.linalg.blas import dsyrk, dtrsm
from scipy.linalg.lapack import dpotrf

from sheettruss.model.truss import Floats, Ints


@dataclass(frozen=True, eq=False)
class _Panel:
    """The columns `own` of L: a triangle, and below it a rectangle in the rows `below`."""

    own: slice
    below: Ints
    triangle: Floats
    rectangle: Floats


class Cholesky:
    """The factor of K + diag(shift), with the unknowns eliminated in the order of their `blocks`.

    Where round-off makes a pivot negative the shift there is raised until it is not. So even a
    singular K has a factor, and `solve` is approximate: the caller must iterate on the residual.
    """

    def __init__(self, K: sparse.csr_array, shift: Floats, blocks: Ints) -> None:
        self._order = np.argsort(blocks, kind="stable")
        self._panels: list[_Panel] = []
        blocks, shift = blocks[self._order], shift[self._order]
        lower = sparse.tril(K[self._order][:, self._order], format="csc")
        columns = np.repeat(np.arange(len(blocks)), np.diff(lower.indptr))
        position = np.empty(len(blocks), dtype=np.intp)
        waiting: defaultdict[int, list[tuple[Ints, Floats]]] = defaultdict(list)

        for first, last in pairwise(np.flatnonzero(np.diff(blocks, prepend=-1, append=-1)).tolist()):
            entries, size = slice(lower.indptr[first], lower.indptr[last]), last - first
            rows, updates = lower.indices[entries], waiting.pop(blocks[first], [])
            touched = np.concatenate([rows, *(where for where, _ in updates)], dtype=np.intp)
            below = np.sort(touched[touched >= last])
            below = below[np.diff(below, prepend=-1) > 0]
            position[first:last] = np.arange(size)
            position[below] = np.arange(size, size + len(below))

            front = np.zeros((size + len(below),) * 2)
            front[position[rows], columns[entries] - first] = lower.data[entries]
            while updates:
                where, update = updates.pop()
                _add_lower(front, position[where], update)

            triangle, rectangle = _factor(front[:size, :size], shift[first:last]), front[size:, :size].copy()
            if len(below):
                rectangle = dtrsm(1.0, triangle, rectangle.T, lower=1, overwrite_b=1).T
                update = dsyrk(-1.0, rectangle.T, beta=1.0, c=front[size:, size:].T, trans=1).T
                waiting[blocks[below[0]]].append((below, update))
            self._panels.append(_Panel(slice(first, last), below, triangle, rectangle))

    def solve(self, loads: Floats) -> Floats:
        """(unknowns, cases) -> (unknowns, cases)."""
        return self.backward(self.forward(loads))

    def forward(self, loads: Floats) -> Floats:
        """L⁻¹, into the order of elimination."""
        x = loads[self._order]
        for panel in self._panels:
            x[panel.own] = dtrsm(1.0, panel.triangle, x[panel.own], lower=1)
            x[panel.below] -= panel.rectangle @ x[panel.own]
        return x

    def backward(self, values: Floats) -> Floats:
        """L⁻ᵀ, back from that order."""
        x = values.copy()
        for panel in reversed(self._panels):
            known = x[panel.own] - panel.rectangle.T @ x[panel.below]
            x[panel.own] = dtrsm(1.0, panel.triangle, known, lower=1, trans_a=1)
        solution = np.empty_like(x)
        solution[self._order] = x
        return solution


def _add_lower(front: Floats, where: Ints, update: Floats) -> None:
    """front[where, where] += update, on and below the diagonal, a run of adjacent columns at a time."""
    breaks = (np.flatnonzero(where[1:] - where[:-1] != 1) + 1).tolist()
    if len(breaks) * 16 > len(where):
        front[where[:, None], where] += update
        return
    for first, last in pairwise([0, *breaks, len(where)]):
        front[where[first:], where[first] : where[last - 1] + 1] += update[first:, first:last]


def _factor(block: Floats, shift: Floats) -> Floats:
    for power in range(0, 24, 2):
        triangle: Floats
        triangle, failed_at = dpotrf(block + np.diag(shift * 10.0**power), lower=1)
        if not failed_at:
            return triangle
    raise FloatingPointError("the matrix holds numbers that are not finite")
