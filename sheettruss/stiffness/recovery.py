"""The whole method in order: from a truss to its displacements, member forces and reactions."""

from dataclasses import dataclass

import numpy as np

from sheettruss.model.results import Response
from sheettruss.model.truss import Flags, Floats, Truss
from sheettruss.stiffness import assembly, elements
from sheettruss.stiffness.balance import imbalance
from sheettruss.stiffness.dofs import Numbering
from sheettruss.stiffness.one_way import OneWayBars
from sheettruss.stiffness.solution import EPSILON, FreeSystem, IllConditioned, largest
from sheettruss.stiffness.stability import stable_system, stretch_tolerance
from sheettruss.stiffness.supports import Partition, partition


@dataclass(frozen=True, eq=False)
class _State:
    """The free displacements, and a row for each member and then each spring; a column for each case."""

    d_F: Floats
    N: Floats
    stretch: Floats
    slack: Flags
    has_play: Flags


def respond(truss: Truss) -> Response:
    """Raises Unstable, NoEquilibrium or IllConditioned where there is no answer."""
    numbering, members, count = Numbering.of(truss), truss.members, len(truss.members.ids)
    loading = truss.solved_loading
    bars = elements.bars_of(truss)
    parts = partition(truss, bars)
    system = stable_system(truss, bars, parts)

    spread = elements.span_loads(members, bars, loading)
    loads = loading.forces + assembly.summed_at_nodes(numbering.nodes, members.ends, spread, (0.5, 0.5))
    F = parts.T.T @ numbering.by_dof(loads)
    d = numbering.by_dof(loading.settlements).copy()
    e_0 = elements.free_elongations(members, bars, loading)
    locked_stretch = parts.B_E @ d[parts.held]
    locked_stretch[:count] -= e_0

    state = _both_ways(system, F[parts.free], parts.k[:, None] * locked_stretch)
    round_off = 1e-10 + min(10 * elements.geometric_round_off(truss, bars), 1e-7)
    noise = round_off * np.maximum(largest(state.N), largest(F[parts.free]))
    if members.sense.any():
        trace = 1e-14 * largest(state.N)
        state = _one_way(truss, bars, parts, F[parts.free], state, noise)
        # Members that have gone slack no longer set the scale; with no load, they may leave a trace of round-off.
        load = largest(F[parts.free])
        noise = np.maximum(round_off * np.maximum(largest(state.N), load), np.where(load > 0, 0.0, trace))

    d[parts.free] = state.d_F
    R = np.zeros_like(F)
    R[parts.held] = parts.B_E.T @ state.N - F[parts.held]
    R[parts.sprung] = -state.N[count:]
    reactions = numbering.by_node(parts.T @ R)
    forces = _without(noise, state.N[:count])
    axial_loads = _without(1e-13 * largest(spread), np.einsum("ma,mac->mc", bars.cosines, spread))
    axial_loads[state.slack[:count]] = 0.0
    energy = (state.N**2).T @ (0.5 / parts.k) + (axial_loads**2).T @ (1 / (24 * bars.stiffness))
    known = 1.0 if members.has_stiffness else np.nan
    B = assembly.compatibility_matrix(numbering, members.ends, bars.cosines)
    return Response(
        stiffness=assembly.stiffness_matrix(B, known * bars.stiffness),
        lengths=bars.lengths,
        loads=loads,
        displacements=known * numbering.by_node(_without(1e-14 * largest(d), parts.T @ d)),
        reactions=_without(noise, reactions),
        forces=forces,
        axial_loads=axial_loads,
        elongations=known * (np.where(state.slack, state.stretch, 0.0)[:count] + forces / parts.k[:count, None] + e_0),
        slack=state.slack[:count],
        energy=known * energy,
        imbalance=imbalance(truss, loads, state.N[:count], reactions, noise),
        has_play=state.has_play,
    )


def _both_ways(system: FreeSystem, F_F: Floats, locked_forces: Floats) -> _State:
    d_F, N = system.solve(F_F, locked_forces)
    allowed = np.where(N.any(axis=0), 1e-5 * largest(N), np.inf)
    in_doubt = EPSILON * system.k.max() * largest(d_F) > allowed / 10
    if in_doubt.any() and (system.force_error(d_F) > allowed).any():
        raise IllConditioned
    return _State(d_F, N, N / system.k, np.zeros(N.shape, dtype=bool), np.zeros(N.shape[1], dtype=bool))


def _one_way(truss: Truss, bars: elements.Bars, parts: Partition, F_F: Floats, start: _State, noise: Floats) -> _State:
    """Each case on its own, since cases with different slack members do not add up."""
    one_way = OneWayBars(parts, np.concatenate([truss.members.sense, np.zeros(len(parts.sprung))]))
    cases = []
    for case in range(F_F.shape[1]):
        d_F, stretch = one_way.settle(case, F_F[:, case], start.d_F[:, case], start.stretch[:, case])
        idle = (one_way.sense != 0) & (parts.k * np.abs(stretch) <= noise[case])
        slack = one_way.slack(stretch) & ~idle
        has_play = stretch.any() and one_way.has_play(slack, idle, stretch_tolerance(truss, bars))
        cases.append((d_F, one_way.forces(stretch), stretch, slack, has_play))
    return _State(*(np.stack(columns, axis=-1) for columns in zip(*cases, strict=True)))


def _without(round_off: Floats, values: Floats) -> Floats:
    return np.where(np.abs(values) <= round_off, 0.0, values)
