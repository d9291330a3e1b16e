"""From bars to the whole truss: the matrices B and K, and the load vector."""

import numpy as np
from scipy import sparse

from sheettruss.model.truss import Floats, Ints
from sheettruss.stiffness.dofs import Numbering


def compatibility_matrix(numbering: Numbering, ends: Ints, cosines: Floats) -> sparse.csr_array:
    """B, (members, dofs): B d is each bar's elongation, and Bᵀ N the nodal loads that forces N balance."""
    entries = np.hstack([-cosines, cosines])
    row_starts = np.arange(0, entries.size + 1, entries.shape[1])
    return sparse.csr_array(
        (entries.ravel(), numbering.at(ends)[:, :, : cosines.shape[1]].ravel(), row_starts),
        shape=(len(ends), numbering.size),
    )


def stiffness_matrix(B: sparse.csr_array, k: Floats) -> sparse.csr_array:
    """K = Bᵀ diag(k) B, which is the sum of every bar's matrix in its place."""
    return sparse.csr_array(B.T @ (sparse.diags_array(k) @ B))


def summed_at_nodes(nodes: int, ends: Ints, values: Floats, shares: tuple[float, float]) -> Floats:
    """(members, axes, cases) -> (nodes, axes, cases), giving each bar's start and end their share."""
    incidence = sparse.csc_array(
        (np.tile(shares, len(ends)), ends.ravel(), np.arange(0, ends.size + 1, 2)), shape=(nodes, len(ends))
    )
    summed: Floats = incidence @ values.reshape(len(ends), -1)
    return summed.reshape(nodes, *values.shape[1:])
