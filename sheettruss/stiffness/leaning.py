"""One pass of second order: the shape under given axial forces, and what that shape does to the members."""

import numpy as np
from scipy import sparse

from sheettruss.model.curves import Pieces, through, value_at
from sheettruss.model.truss import Floats
from sheettruss.stiffness.assembly import stiffness_matrix
from sheettruss.stiffness.inner import Inner, gauss
from sheettruss.stiffness.solution import positive_factor
from sheettruss.stiffness.structure import Loads

MOST_CORRECTIONS = 400


def _right_side(inner: Inner, G: sparse.csr_array, loads: Loads) -> tuple[Floats, Floats]:
    """The settlements over all unknowns, and the loads on the free ones."""
    assert loads.spans
    assert inner.bending
    parts, spans, bending = inner.structure.parts, loads.spans, inner.bending
    pieces, (s, weights) = spans.pieces, gauss(bending.count + 3)
    widths = (pieces.stops - pieces.starts)[:, None]
    work = (
        value_at(spans.moments[..., None][:, :, :, 0], s)
        * (weights * widths / pieces.member_lengths[pieces.members, None])[:, None]
    )
    on_shapes = np.add.reduceat(work @ bending.shapes(pieces.starts[:, None] + s * widths, 2), pieces.firsts)
    k = inner.system.k
    on_nodes = loads.F[parts.free] - parts.B_F.T @ (k * (parts.B_E @ loads.d[parts.held] - loads.e_0))
    known = np.pad(parts.T @ loads.d, ((0, len(inner.k)), (0, 0)))
    F = np.vstack([on_nodes, (bending.C.T @ on_shapes.ravel())[len(loads.F) :, None]])
    return known, F - inner.expansion.T @ (G @ known)


def displaced_afresh(inner: Inner, G: sparse.csr_array, loads: Loads, more: Floats) -> Floats | None:
    """With `more` on the loads, and by a factor of its own: for a G so large that K's is no guide."""
    (known, F), system = _right_side(inner, G, loads), inner.system
    K = sparse.block_diag([stiffness_matrix(system.B, system.k[:, 0]), sparse.diags_array(inner.k)], format="csr")
    if (factor := positive_factor(K + inner.reduced(G))) is None:
        return None
    x: Floats = (known + inner.expansion @ factor.solve(F + inner.expansion.T @ more))[:, 0]
    return x


def displaced(inner: Inner, G: sparse.csr_array, loads: Loads) -> Floats | None:
    """Solves (K + G) x = F over all unknowns, by conjugate gradients with K's factor. None if K + G gives way."""
    known, F = _right_side(inner, G, loads)
    reduced, x, residual, direction, last = inner.reduced(G), np.zeros_like(F), F, np.zeros_like(F), np.inf
    first = None
    for _ in range(MOST_CORRECTIONS):
        correction = inner.backward(inner.forward(residual))
        energy = float((residual * correction).sum())
        first = energy if first is None else first
        if energy <= 1e-24 * first:
            whole: Floats = (known + inner.expansion @ x)[:, 0]
            return whole
        direction, last = correction + energy / last * direction, energy
        resisted = inner.resisted(direction) + reduced @ direction
        if (stiffness := float((direction * resisted).sum())) <= 0:
            return None
        x, residual = x + energy / stiffness * direction, residual - energy / stiffness * resisted
    return None


def leaning_of(inner: Inner, pieces: Pieces, axial: Floats, x: Floats) -> tuple[Floats, Floats]:
    """∫ N v′ dx along each member: the straight part of it is a couple on the ends, and the rest a moment within."""
    assert inner.bending
    bending, coordinates = inner.bending, inner.bending.of(x)
    s, _ = gauss(bending.count + len(axial))
    shapes = bending.shapes(pieces.starts[:, None] + s * (pieces.stops - pieces.starts)[:, None], 1)
    slopes = (
        np.einsum("sgc,spc->gsp", shapes, coordinates[pieces.members]) / pieces.member_lengths[pieces.members, None]
    )
    values = slopes * value_at(axial[:, None], s[:, None])[:, :, None]
    integral, on_ends = pieces.integral(through(s, values)), np.zeros_like(coordinates)
    on_ends[:, :, :2] = (pieces.at_ends(integral)[1] / pieces.member_lengths[:, None])[:, :, None] * [1, -1]
    leaning = (bending.C.T @ on_ends.ravel())[: len(x) - len(inner.k), None]
    return leaning, (pieces.from_chord(integral) * np.isfinite(inner.structure.planes.rigidity)[pieces.members])[
        ..., None
    ]


def shortening_of(inner: Inner, x: Floats) -> tuple[Floats, sparse.csr_array]:
    """½ ∫ v′² dx, (members, 1), by which turning and a beam's bowing draw the ends together; and its gradient."""
    assert inner.bending
    bending, structure = inner.bending, inner.structure
    coordinates = bending.of(x)
    coordinates[~structure.truss.members.is_beam, :, 2:] = 0
    slopes = coordinates @ bending.even_block(derivative=1) / structure.bars.lengths[:, None, None]
    by_member = sparse.csr_array((slopes.ravel(), np.arange(slopes.size), np.arange(len(slopes) + 1) * slopes[0].size))
    S = sparse.csr_array(by_member @ bending.C)
    return (S @ x)[:, None] / 2, S
