"""Equilibrium in the displaced shape, P-Δ and P-δ, for one case at a time.

The axial forces lean on the displaced members. Once that shape is known, the leaning is one more load: a pair of
forces on each member's ends, and a moment N δ along it. So the linear method then gives every result.
"""

from dataclasses import replace

import numpy as np
from scipy import sparse

from sheettruss.model.curves import Pieces, added, value_at
from sheettruss.model.results import Response
from sheettruss.model.truss import Floats, Loading
from sheettruss.stiffness.buckling import FEWEST_SHAPES, FOR_A_KINK, shapes_for
from sheettruss.stiffness.eigen import largest_eigenvalues
from sheettruss.stiffness.inner import Inner, gauss
from sheettruss.stiffness.one_way import NoEquilibrium
from sheettruss.stiffness.recovery import recover
from sheettruss.stiffness.solution import without
from sheettruss.stiffness.structure import Loads, Structure, loads_on, solve

MOST_PASSES = 60
MOST_CORRECTIONS = 400


class PastTheLimit(Exception):
    """`case` stands only up to `factor` times its load."""

    def __init__(self, case: int, factor: float) -> None:
        self.case, self.factor = case, factor


def respond_second_order(structure: Structure, loading: Loading) -> Response:
    """Raises PastTheLimit, NoEquilibrium or IllConditioned where there is no answer."""
    loads, found = loads_on(structure, loading, with_spans=True), []
    solve(structure, loads)
    for case in range(len(loading.names)):
        if (effects := _effects(structure, loading.one(case))) is None:
            raise PastTheLimit(case, _reached(structure, loading, case))
        found.append(effects)
    leaning, moments = np.hstack([own for own, _ in found]), [own for _, own in found]
    highest = np.zeros((max(map(len, moments)), 1, 1, 1))
    loads = _with(structure, loads, leaning, np.concatenate([added(highest, own) for own in moments], axis=3))
    return recover(structure, loads, solve(structure, loads), leaning)


def _reached(structure: Structure, loading: Loading, case: int) -> float:
    low, high = 0.0, 1.0
    while high - low > 2e-3 * high and high > 1e-9:
        middle = (low + high) / 2
        low, high = (low, middle) if _effects(structure, loading.one(case, middle)) is None else (middle, high)
    return low


def _with(structure: Structure, loads: Loads, leaning: Floats, moments: Floats) -> Loads:
    assert loads.spans
    parts, pieces, e_0 = structure.parts, loads.spans.pieces, loads.e_0.copy()
    is_bent = np.logical_or.reduceat(moments.any(axis=(0, 2)), pieces.firsts)
    spans = replace(loads.spans, moments=added(loads.spans.moments, moments), is_loaded=loads.spans.is_loaded | is_bent)
    if parts.beams:
        e_0[len(pieces.firsts) : parts.B.shape[0]] = parts.beams.free_deformations(spans.tangents)
    return replace(loads, F=loads.F + parts.T.T @ leaning, e_0=e_0, spans=spans)


def _effects(structure: Structure, loading: Loading) -> tuple[Floats, Floats] | None:
    """The leaning forces (dofs, 1) and the moments N δ of one case; None if it has no stable state."""
    loads = loads_on(structure, loading, with_spans=True)
    assert loads.spans
    state, spans, L = solve(structure, loads), loads.spans, structure.bars.lengths
    pieces, count = spans.pieces, len(L)
    if len(structure.truss.axes) == 1:
        return np.zeros_like(loads.F), spans.moments * 0
    waves = L[:, None] * np.sqrt(np.abs(state.N[:count]) / structure.planes.rigidity)
    is_bent = structure.truss.members.is_beam | np.logical_or.reduceat(spans.moments.any(axis=(0, 2, 3)), pieces.firsts)
    bends = max(shapes_for(waves[is_bent]), FEWEST_SHAPES) + 2 + 4 * (len(pieces.members) > count)
    whole = inner = Inner.of(structure, min(bends, FOR_A_KINK))
    assert whole.bending
    slack = np.zeros(count, dtype=bool)
    for _ in range(MOST_PASSES):
        if (state.slack[:count, 0] != slack).any():
            inner = whole.without(slack := state.slack[:count, 0])
        axial = (
            added(spans.axial, without(state.noise, state.N)[None, pieces.members])[:, :, 0] * ~slack[pieces.members]
        )
        blocks = inner.geometric_blocks(pieces, axial)
        # A tie that nothing bends stays straight.
        is_straight = ~is_bent & ((state.N[:count, 0] >= 0) | (structure.truss.members.sense > 0))
        blocks[is_straight, 2:] = blocks[is_straight, :, 2:] = 0
        G = whole.bending.matrix(blocks)
        if (x := _displaced(inner, G, loads)) is None:
            return None
        leaning, moments = _leaning(inner, pieces, axial, x)
        moments[:, ~is_bent[pieces.members]] = 0
        try:
            before, state = state, solve(structure, _with(structure, loads, leaning, moments))
        except NoEquilibrium:
            return None
        change = np.abs(state.N - before.N)[:count].max()
        if change <= 1e-8 * np.abs(state.N).max() and (state.slack == before.slack).all():
            is_stable = (largest_eigenvalues(inner, -G, 1)[0] < 1).all()
            return (leaning, moments) if is_stable else None
    return None


def _displaced(inner: Inner, G: sparse.csr_array, loads: Loads) -> Floats | None:
    """Solves (K + G) x = F over all unknowns, by conjugate gradients with K's factor. None if K + G gives way."""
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
    F = np.vstack([on_nodes, (bending.C.T @ on_shapes.ravel())[len(loads.F) :, None]]) - inner.expansion.T @ (G @ known)

    reduced, x, residual, direction, last = inner.reduced(G), np.zeros_like(F), F, np.zeros_like(F), np.inf
    first = None
    for _ in range(MOST_CORRECTIONS):
        correction = inner.backward(inner.forward(residual))
        energy = float((residual * correction).sum())
        first = energy if first is None else first
        if energy <= 1e-24 * first:
            displaced: Floats = (known + inner.expansion @ x)[:, 0]
            return displaced
        direction, last = correction + energy / last * direction, energy
        resisted = inner.resisted(direction) + reduced @ direction
        if (stiffness := float((direction * resisted).sum())) <= 0:
            return None
        x, residual = x + energy / stiffness * direction, residual - energy / stiffness * resisted
    return None


def _leaning(inner: Inner, pieces: Pieces, axial: Floats, x: Floats) -> tuple[Floats, Floats]:
    """∫ N v′ dx along each member: the straight part of it is a couple on the ends, and the rest a moment within."""
    assert inner.bending
    bending, coordinates = inner.bending, inner.bending.of(x)
    s, _ = gauss(bending.count + len(axial))
    shapes = bending.shapes(pieces.starts[:, None] + s * (pieces.stops - pieces.starts)[:, None], 1)
    slopes = (
        np.einsum("sgc,spc->gsp", shapes, coordinates[pieces.members]) / pieces.member_lengths[pieces.members, None]
    )
    values = slopes * value_at(axial[:, None], s[:, None])[:, :, None]
    fitted = np.linalg.solve(np.vander(s, increasing=True), values.reshape(len(s), -1)).reshape(values.shape)
    integral, on_ends = pieces.integral(fitted), np.zeros_like(coordinates)
    on_ends[:, :, :2] = (pieces.at_ends(integral)[1] / pieces.member_lengths[:, None])[:, :, None] * [1, -1]
    leaning = (bending.C.T @ on_ends.ravel())[: len(x) - len(inner.k), None]
    return leaning, (pieces.from_chord(integral) * np.isfinite(inner.structure.planes.rigidity)[pieces.members])[
        ..., None
    ]
