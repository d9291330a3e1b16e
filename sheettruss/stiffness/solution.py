"""Solving K_FF d_F = F_F - K_FE d_E, and finding out whether it can be solved.

A slender or uneven truss loses digits in K, so one pass through the factor is not enough. The
answer is corrected until the member forces balance the loads. The forces are carried along with
the displacements, never recomputed from them, since a small elongation is the difference of two
large displacements.
"""

from collections.abc import Iterator
from functools import reduce
from itertools import islice
from typing import Any

import numpy as np
from scipy import sparse

from sheettruss.model.truss import Flags, Floats
from sheettruss.stiffness.assembly import stiffness_matrix
from sheettruss.stiffness.cholesky import Cholesky
from sheettruss.stiffness.supports import Partition

EPSILON = float(np.finfo(float).eps)
MOST_CORRECTIONS = 300


class IllConditioned(ArithmeticError):
    """Double precision cannot give an answer that is worth trusting."""


class FreeSystem:
    """K_FF for the bar stiffnesses `k`, factored once for any number of cases."""

    def __init__(self, partition: Partition, k: Floats) -> None:
        self.B, self.k = partition.B_F, k[:, None]
        K = stiffness_matrix(self.B, k)
        # The same shift along every axis of a node, so that turning the truss changes nothing.
        at_node = np.bincount(partition.nodes, K.diagonal())[partition.nodes]
        self.factor = Cholesky(K, EPSILON * np.where(at_node > 0, at_node, k.min()), partition.blocks)

    def solve(self, loads: Floats, locked_forces: Floats) -> tuple[Floats, Floats]:
        """Displacements d_F and bar forces N, from the loads F_F and the bar forces while d_F = 0."""
        previous = locked_forces
        for d, N, residual in self._corrections(loads, np.zeros_like(loads), locked_forces):
            scale = np.maximum(largest(N), largest(loads))
            settled = (largest(N - previous) <= 1e-8 * scale) & (largest(residual) <= 1e-12 * scale)
            unstrained = self._unstrained(loads, d, N, locked_forces)
            if (settled | unstrained).all():
                return d, np.where(unstrained, 0.0, N)
            previous = N
        raise IllConditioned

    def mechanism(self, tolerance: float) -> Floats | None:
        """A motion of unit size that stretches the bars by less than `tolerance`, if there is one.

        Push every node at random and let go. A sound truss springs back to nothing; a mechanism keeps
        the part of the push that stretches no bar. This needs neither a load nor a failed pivot.
        """
        push = np.random.default_rng(0).standard_normal((self.B.shape[1], 1))
        found = False
        for d, _, _ in self._corrections(np.zeros_like(push), push, self.k * (self.B @ push)):
            size = np.linalg.norm(d)
            if size < 1e-6:
                return None
            # One correction more than is needed to find it, so that nodes that stand still show as such.
            if found:
                motion: Floats = d[:, 0] / size
                return motion
            found = bool(np.linalg.norm(self.B @ d) < tolerance * size)
        raise IllConditioned

    def force_error(self, displacements: Floats) -> Floats:
        """(cases,): an estimate of what rounding the displacements costs the forces.

        Rounding acts as a tiny misfit in each bar. That is harmless, unless bars that brace each other
        are very stiff and move very far.
        """
        misfits = EPSILON * (abs(self.B) @ np.abs(displacements))
        signs = np.random.default_rng(0).standard_normal(self.k.shape)
        locked = self.k * signs * misfits
        corrections = self._corrections(np.zeros_like(displacements), np.zeros_like(displacements), locked)
        return reduce(np.minimum, (largest(N) for _, N, _ in islice(corrections, 20)))

    def _corrections(self, loads: Floats, d: Floats, N: Floats) -> Iterator[tuple[Floats, Floats, Floats]]:
        """Ever better displacements and forces, with their residual, by conjugate gradients."""
        residual = loads - self.B.T @ N
        direction, resisted, work = np.zeros_like(d), np.zeros_like(d), np.zeros(d.shape[1])
        for _ in range(MOST_CORRECTIONS):
            correction = self.factor.solve(residual)
            direction = correction - ratio(_dot(correction, resisted), work) * direction
            elongations = self.B @ direction
            forces = self.k * elongations
            resisted, work = self.B.T @ forces, _dot(forces, elongations)
            step = ratio(_dot(residual, direction), work)
            d, N = d + step * direction, N + step * forces
            residual = loads - self.B.T @ N
            yield d, N, residual

    def _unstrained(self, loads: Floats, d: Floats, N: Floats, locked_forces: Floats) -> Flags:
        """(cases,): no load acts, and the truss has taken up all heat and settlement without force."""
        unloaded: Flags = largest(loads) == 0
        if not unloaded.any():
            return unloaded
        reach = np.maximum(largest(d), largest(locked_forces / self.k))
        return unloaded & (largest(N / self.k) <= 100 * EPSILON * reach)


def positive_factor(K: sparse.csr_array) -> Any:
    """A tangent stiffness, factored; None if it is not positive."""
    from scipy.sparse.linalg import splu

    try:
        factor = splu(K.tocsc(), permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})
    except RuntimeError:
        return None
    return factor if (factor.U.diagonal() > 0).all() and (factor.perm_r == factor.perm_c).all() else None


def largest(values: Floats) -> Floats:
    """(..., cases) -> (cases,): the largest magnitude in each case."""
    magnitudes: Floats = np.abs(values).max(axis=tuple(range(values.ndim - 1)), initial=0.0)
    return magnitudes


def without(round_off: Floats | float, values: Floats) -> Floats:
    return np.where(np.abs(values) <= round_off, 0.0, values)


def ratio(above: Floats, below: Floats) -> Floats:
    """above / below, and 0 where `below` is 0."""
    return np.divide(above, below, out=np.zeros(np.broadcast(above, below).shape), where=below != 0)


def _dot(a: Floats, b: Floats) -> Floats:
    products: Floats = np.einsum("ij,ij->j", a, b)
    return products
