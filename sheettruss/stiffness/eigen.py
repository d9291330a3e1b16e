"""The largest μ of A x = μ K x, by Lanczos on L⁻¹ A L⁻ᵀ. For buckling μ is 1/λ, and for vibration 1/ω²."""

from collections.abc import Callable

import numpy as np
from scipy import sparse

from sheettruss.model.truss import Floats
from sheettruss.stiffness.inner import Inner
from sheettruss.stiffness.solution import IllConditioned

DENSE_UP_TO = 250  # unknowns
_NOTHING = 1e-11  # of the largest μ in size
_TOLERANCE = 1e-7


def largest_eigenvalues(inner: Inner, A: sparse.csr_array, count: int) -> tuple[Floats, Floats]:
    """At most `count` that are positive, largest first; and their vectors over all unknowns, with xᵀ K x = 1."""
    A = inner.reduced(A)
    size = A.shape[0]

    def operator(x: Floats) -> Floats:
        return inner.forward(A @ inner.backward(x.reshape(size, -1)))

    if not A.count_nonzero():
        return np.zeros(0), np.zeros((inner.expansion.shape[0], 0))
    if size <= max(DENSE_UP_TO, 5 * count):
        values, vectors = np.linalg.eigh(operator(np.eye(size)))
        scale = np.abs(values).max()
    else:
        values, vectors, scale = _lanczos(operator, size, count)
    wanted = np.argsort(-values, kind="stable")[:count]
    wanted = wanted[values[wanted] > _NOTHING * scale]
    x = inner.backward(vectors[:, wanted])
    # The factor is only approximate. K itself gives the last digits, and shows whether the factor was good enough.
    energies = (x * inner.resisted(x)).sum(axis=0)
    if (np.abs(energies - 1) > 1e-2).any():
        raise IllConditioned
    values = (x * (A @ x)).sum(axis=0) / energies
    order = np.argsort(-values, kind="stable")
    return values[order], inner.expansion @ (x / np.sqrt(energies))[:, order]


def _lanczos(operator: Callable[[Floats], Floats], size: int, count: int) -> tuple[Floats, Floats, float]:
    """One run can miss the twin of a repeated eigenvalue, so those found are taken out until no larger one is left."""
    from scipy.sparse.linalg import ArpackError, LinearOperator, eigsh

    rng, values, vectors = np.random.default_rng(0), np.zeros(0), np.zeros((size, 0))
    probe = rng.standard_normal((size, 1))
    for _ in range(3):
        probe = operator(probe / np.linalg.norm(probe))
    scale, wanted = float(np.linalg.norm(probe)), count

    def shifted(x: Floats) -> Floats:
        """So that the many eigenvalues of 0 can converge."""
        found = vectors @ (values * (vectors.T @ x))
        result: Floats = (operator(x)[:, 0] - found) / scale + 1e-3 * x
        return result

    while True:
        try:
            more, theirs = eigsh(
                LinearOperator((size, size), shifted, dtype=float),
                wanted,
                which="LA",
                v0=rng.standard_normal(size),
                ncv=min(size - 1, max(2 * wanted + 10, 20)),
                tol=_TOLERANCE,
                maxiter=2000,
            )
        except ArpackError:
            raise IllConditioned from None
        more = (more - 1e-3) * scale
        least = np.sort(values)[-count] * (1 + 1e-6) if len(values) >= count else 100 * _NOTHING * scale
        if not (is_new := more > least).any():
            return values, vectors, scale
        wanted = min(count, 2 * wanted) if len(values) and wanted < count else 1
        values, vectors = np.append(values, more[is_new]), np.hstack([vectors, theirs[:, is_new]])
