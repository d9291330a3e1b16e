"""Equilibrium in the displaced shape, P-Δ and P-δ, for one case at a time.

The axial forces lean on the displaced members. Once that shape is known, the leaning is one more load: a pair of
forces on each member's ends, and a moment N δ along it. So the linear method then gives every result.

A member that turns also draws its ends together. P-Δ leaves that out, but a shallow arch or a sagging tie cannot do
without it. There it is one load more: a misfit.
"""

from contextlib import suppress
from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np
from scipy import sparse

from sheettruss.model.curves import added
from sheettruss.model.results import Response
from sheettruss.model.truss import Flags, Floats, Loading
from sheettruss.stiffness.buckling import FEWEST_SHAPES, FOR_A_KINK, shapes_for
from sheettruss.stiffness.eigen import largest_eigenvalues
from sheettruss.stiffness.inner import Inner
from sheettruss.stiffness.leaning import displaced, displaced_afresh, leaning_of, shortening_of
from sheettruss.stiffness.one_way import NoEquilibrium
from sheettruss.stiffness.recovery import recover, respond
from sheettruss.stiffness.solution import IllConditioned, without
from sheettruss.stiffness.spans import SimpleSpans
from sheettruss.stiffness.structure import Loads, State, Structure, loads_on, solve
from sheettruss.stiffness.ties import with_taut_ties

MOST_PASSES = 60
SHORTENING_MATTERS = 0.01  # the share by which it changes a force; twice that for a rotation
SNAPPED = 6  # times the shortening of P-Δ. A two-bar truss has 2.6 at its limit, and over 18 on the far side


class PastTheLimit(Exception):
    """`case` stands only up to `factor` times its load."""

    def __init__(self, case: int, factor: float) -> None:
        self.case, self.factor = case, factor


class FreeToLean(Exception):
    """In `case` nothing resists a sway until one of the `slack` members takes hold."""

    def __init__(self, case: int, slack: Flags) -> None:
        self.case, self.slack = case, slack


class _Effects(NamedTuple):
    """The loads that stand for the displaced shape. The last axis runs over the cases."""

    leaning: Floats  # (dofs,)
    moments: Floats  # N δ
    shortening: Floats  # (members,)


def respond_second_order(structure: Structure, loading: Loading) -> Response:
    """Raises PastTheLimit, FreeToLean, NoEquilibrium or IllConditioned where there is no answer."""
    if len(structure.truss.axes) == 1:
        return respond(structure, loading)
    loads, found = loads_on(structure, loading, with_spans=True), []
    linear = solve(structure, loads)
    for case in range(len(loading.names)):
        try:
            effects = _effects(structure, loading.one(case))
        except IllConditioned:
            if not linear.has_play[case]:
                raise
            effects = None
        if effects is None and linear.has_play[case]:
            raise FreeToLean(case, linear.slack[:, case])
        if effects is None:
            raise PastTheLimit(case, _reached(structure, loading, case, 1.0))
        found.append(effects)
    leaning, moments, shortening = zip(*found, strict=True)
    highest = np.zeros((max(map(len, moments)), 1, 1, 1))
    effects = _Effects(
        np.hstack(leaning), np.concatenate([added(highest, own) for own in moments], axis=3), np.hstack(shortening)
    )
    bent = _with(structure, loads, effects)
    response = recover(structure, replace(bent, e_0=loads.e_0), solve(structure, bent), effects.leaning)
    assert loads.spans
    assert response.curves
    return replace(response, curves=with_taut_ties(response.curves, loads.spans))


def limit_below(factor: float, structure: Structure, loading: Loading, case: int) -> float:
    """The multiple of the load past which there is no stable state; infinite if it stands at `factor`."""
    stands = _effects(structure, loading.one(case, factor)) is not None
    return np.inf if stands else _reached(structure, loading, case, factor)


def _reached(structure: Structure, loading: Loading, case: int, high: float) -> float:
    low = 0.0
    while high - low > 2e-3 * high and high > 1e-9:
        middle = (low + high) / 2
        low, high = (low, middle) if _effects(structure, loading.one(case, middle)) is None else (middle, high)
    return low


def _with(structure: Structure, loads: Loads, effects: _Effects) -> Loads:
    assert loads.spans
    parts, pieces, e_0 = structure.parts, loads.spans.pieces, loads.e_0.copy()
    is_bent = np.logical_or.reduceat(effects.moments.any(axis=(0, 2)), pieces.firsts)
    moments = added(loads.spans.moments, effects.moments)
    spans = replace(loads.spans, moments=moments, is_loaded=loads.spans.is_loaded | is_bent)
    e_0[: len(pieces.firsts)] -= effects.shortening
    if parts.beams:
        e_0[len(pieces.firsts) : parts.B.shape[0]] = parts.beams.free_deformations(spans.tangents)
    return replace(loads, F=loads.F + parts.T.T @ effects.leaning, e_0=e_0, spans=spans)


@dataclass(frozen=True, eq=False)
class _Stressed:
    """One case, with the members' mean forces at `N`, (members, 1)."""

    whole: Inner
    inner: Inner  # without the slack members
    loads: Loads
    spans: SimpleSpans
    is_bent: Flags
    N: Floats
    slack: Flags

    @classmethod
    def of(cls, structure: Structure, loading: Loading) -> Self:
        loads, L = loads_on(structure, loading, with_spans=True), structure.bars.lengths
        assert loads.spans
        state, spans, count = solve(structure, loads), loads.spans, len(L)
        is_bent = np.logical_or.reduceat(spans.moments.any(axis=(0, 2, 3)), spans.pieces.firsts)
        is_bent |= structure.truss.members.is_beam
        least, greatest = spans.pieces.range(spans.axial) + state.N[:count]
        waves = L[:, None] * np.sqrt(np.maximum(-least, greatest) / structure.planes.rigidity)
        bends = max(shapes_for(waves[is_bent | (least < 0)[:, 0]]), FEWEST_SHAPES)
        whole = Inner.of(structure, min(bends + 2 + 4 * (len(spans.pieces.members) > count), FOR_A_KINK))
        return cls(whole, whole, loads, spans, is_bent, state.N[:count], np.zeros(count, dtype=bool)).at(state)

    def under(self, N: Floats, slack: Flags) -> Self:
        inner = self.inner if (slack == self.slack).all() else self.whole.without(slack)
        return replace(self, inner=inner, N=N * ~slack[:, None], slack=slack)

    def at(self, state: State) -> Self:
        return self.under(without(state.noise, state.N)[: len(self.N)], state.slack[: len(self.N), 0])

    @property
    def axial(self) -> Floats:
        members = self.spans.pieces.members
        axial: Floats = added(self.spans.axial, self.N[None, members])[:, :, 0] * ~self.slack[members]
        return axial

    def geometric_stiffness(self) -> sparse.csr_array:
        assert self.inner.bending
        pieces, sense = self.spans.pieces, self.inner.structure.truss.members.sense
        blocks = self.inner.geometric_blocks(pieces, self.axial)
        # A tie that nothing bends stays straight.
        is_straight = ~self.is_bent & ((pieces.range(self.axial)[0] >= 0) | (sense > 0))
        blocks[is_straight, 2:] = blocks[is_straight, :, 2:] = 0
        return self.inner.bending.matrix(blocks)

    def effects(self, x: Floats) -> _Effects:
        leaning, moments = leaning_of(self.inner, self.spans.pieces, self.axial, x)
        moments[:, ~self.is_bent[self.spans.pieces.members]] = 0
        return _Effects(leaning, moments, np.zeros_like(self.N))

    def state(self, x: Floats) -> State:
        return solve(self.inner.structure, _with(self.inner.structure, self.loads, self.effects(x)))


def _effects(structure: Structure, loading: Loading) -> _Effects | None:
    """Of one case; None if it has no stable state."""
    case, passes = _Stressed.of(structure, loading), 0
    with suppress(NoEquilibrium):
        while (x := displaced(case.inner, G := case.geometric_stiffness(), case.loads)) is not None:
            after, passes = case.at(state := case.state(x)), passes + 1
            if np.abs(after.N - case.N).max() <= 1e-8 * np.abs(state.N).max() and (after.slack == case.slack).all():
                if (largest_eigenvalues(case.inner, -G, 1)[0] >= 1).any():
                    return None
                is_shallow = _feel_shortening(case, G, x)
                return _with_shortening(case, x, is_shallow) if is_shallow.any() else case.effects(x)
            if passes == MOST_PASSES:  # The forces hang on the shape, as they do in a sagging tie.
                return _with_shortening(case, x, ~case.slack)
            case = after
    return None


def _feel_shortening(case: _Stressed, G: sparse.csr_array, x: Floats) -> Flags:
    """The members that shortening would turn further, or whose force would change by leaning on that shape.

    The forces that it merely locks in, as in a straight beam between pins, are left out as P-Δ leaves them out.
    """
    structure, e_0, s = case.inner.structure, case.loads.e_0.copy(), shortening_of(case.inner, x)[0]
    e_0[: len(s)] -= s
    further = displaced(case.inner, G, replace(case.loads, e_0=e_0))
    if further is None:
        raise IllConditioned
    # As strains, so that a light arch counts among heavy columns, and a member that is all but idle does not.
    k, L = structure.bars.stiffness[:, None], structure.bars.lengths[:, None]
    strains, changes = np.abs(case.N) / (k * L), np.abs(case.at(case.state(further)).N - case.N) / (k * L)
    least = 0.05 * strains[np.isnan(structure.truss.members.spring)].max(initial=0)
    is_leaning = (strains > least) & (s / L > SHORTENING_MATTERS * strains)
    before, after = (np.sqrt(own / L) * is_leaning for own in (s, shortening_of(case.inner, further)[0]))
    turns = np.abs(after - before) > 2 * SHORTENING_MATTERS * before.max()
    feel: Flags = (turns | (changes > SHORTENING_MATTERS * np.maximum(strains, least))) & (strains > 0)
    return feel[:, 0]


def _with_shortening(case: _Stressed, x: Floats, watched: Flags) -> _Effects | None:
    """By Newton's method from the shape of P-Δ, with N = k (B x + s(x) − e₀)."""
    structure, count = case.inner.structure, len(case.N)
    B = sparse.hstack([structure.parts.B[:count], sparse.csr_array((count, len(case.inner.k)))], format="csr")
    e_0, sense = case.loads.e_0[:count], structure.truss.members.sense
    s, S = shortening_of(case.inner, x)
    ends = structure.truss.members.ends
    around = np.isin(ends, ends[watched]).any(axis=1)  # An arch's tie feels it, but does not itself turn.
    snapped = SNAPPED * s[around].max()
    for _ in range(MOST_PASSES):
        k = (structure.bars.stiffness * ~case.slack)[:, None]
        G = sparse.csr_array(case.geometric_stiffness() + (B + S).T @ S.multiply(k) + S.T @ B.multiply(k))
        further = displaced_afresh(case.inner, G, case.loads, (B + S).T @ (k * s) + S.T @ (k * e_0 + case.N))
        if further is None:
            return None
        stretch = ((B + S) @ further)[:, None] - s - e_0
        before, case = case, case.under(structure.bars.stiffness[:, None] * stretch, sense * stretch[:, 0] < 0)
        step, x, (s, S) = np.abs(further - x).max(), further, shortening_of(case.inner, further)
        if s[around].max() > snapped:
            return None
        if step <= 1e-5 * np.abs(x).max() and np.abs(case.N - before.N).max() <= 1e-5 * np.abs(case.N).max():
            return case.effects(x)._replace(shortening=s)
    return None
