"""From a model to its state: the factored structure, its loads, and the forces in the rows of B."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from sheettruss.model.truss import Flags, Floats, Loading, Truss
from sheettruss.stiffness import assembly, elements
from sheettruss.stiffness.beams import Planes, planes_of
from sheettruss.stiffness.dofs import Numbering
from sheettruss.stiffness.one_way import OneWayBars
from sheettruss.stiffness.solution import EPSILON, FreeSystem, IllConditioned, largest, without
from sheettruss.stiffness.spans import SimpleSpans, loads_at_nodes, simple_spans
from sheettruss.stiffness.stability import stable_system, stretch_tolerance
from sheettruss.stiffness.supports import Partition, partition


@dataclass(frozen=True, eq=False)
class Structure:
    """All that does not depend on the loads."""

    truss: Truss
    bars: elements.Bars
    parts: Partition
    system: FreeSystem

    @classmethod
    def of(cls, truss: Truss) -> Self:
        """Raises Unstable or IllConditioned."""
        bars = elements.bars_of(truss)
        parts = partition(truss, bars)
        return cls(truss, bars, parts, stable_system(truss, bars, parts))

    @cached_property
    def planes(self) -> Planes:
        return planes_of(self.truss, self.bars)


@dataclass(frozen=True, eq=False)
class Loads:
    """A loading as the method needs it. The last axis of each array runs over the cases."""

    at_nodes: Floats  # (nodes, freedoms), with the members' loads shared between their ends
    F: Floats  # (dofs,): the same in the nodes' own axes
    d: Floats  # (dofs,): the settlements
    e_0: Floats  # (rows of B,): what each would deform by if nothing held it
    axial: Floats  # (members,): the whole of the uniform load along each
    spans: SimpleSpans | None


@dataclass(frozen=True, eq=False)
class State:
    """The free displacements, and a row for each row of B; a column for each case."""

    d_F: Floats
    N: Floats
    stretch: Floats
    slack: Flags
    has_play: Flags
    noise: Floats  # the size of a force that is only round-off


def loads_on(structure: Structure, loading: Loading, with_spans: bool = False) -> Loads:
    truss, bars, parts = structure.truss, structure.bars, structure.parts
    numbering, members = Numbering.of(truss), truss.members
    spread, at_nodes, spans = elements.uniform_loads(members, bars, loading), loading.forces.copy(), None
    at_nodes[:, : len(truss.axes)] += assembly.summed_at_nodes(numbering.nodes, members.ends, spread, (0.5, 0.5))
    e_0 = np.zeros((len(parts.k), len(loading.names)))
    e_0[: len(members.ids)] = elements.free_elongations(members, bars, loading)
    if with_spans or truss.turns or loading.span_factors.any() or (loading.line_loads.any() and len(truss.axes) > 1):
        spans = simple_spans(truss, bars, structure.planes, loading)
        at_nodes[:, : len(truss.axes)] += loads_at_nodes(truss, bars, structure.planes, loading)
        if parts.beams:
            e_0[len(members.ids) : parts.B.shape[0]] = parts.beams.free_deformations(spans.tangents)
    axial = without(1e-13 * largest(spread), np.einsum("ma,mac->mc", bars.cosines, spread))
    F = parts.T.T @ numbering.by_dof(at_nodes)
    return Loads(at_nodes, F, numbering.by_dof(loading.settlements), e_0, axial, spans)


def solve(structure: Structure, loads: Loads) -> State:
    truss, bars, parts = structure.truss, structure.bars, structure.parts
    F_F, locked_stretch = loads.F[parts.free], parts.B_E @ loads.d[parts.held] - loads.e_0
    round_off = 1e-10 + min(10 * elements.geometric_round_off(truss, bars), 1e-7)
    state = _both_ways(structure.system, F_F, parts.k[:, None] * locked_stretch, round_off)
    if not truss.members.sense.any():
        return state
    trace, state = 1e-14 * largest(state.N), _one_way(truss, bars, parts, F_F, state)
    # Members that have gone slack no longer set the scale; with no load, they may leave a trace of round-off.
    load = largest(F_F)
    noise = np.maximum(round_off * np.maximum(largest(state.N), load), np.where(load > 0, 0.0, trace))
    return replace(state, noise=noise)


def _both_ways(system: FreeSystem, F_F: Floats, locked_forces: Floats, round_off: float) -> State:
    d_F, N = system.solve(F_F, locked_forces)
    allowed = np.where(N.any(axis=0), 1e-5 * largest(N), np.inf)
    in_doubt = EPSILON * system.k.max() * largest(d_F) > allowed / 10
    if in_doubt.any() and (system.force_error(d_F) > allowed).any():
        raise IllConditioned
    noise = round_off * np.maximum(largest(N), largest(F_F))
    return State(d_F, N, N / system.k, np.zeros(N.shape, dtype=bool), np.zeros(N.shape[1], dtype=bool), noise)


def _one_way(truss: Truss, bars: elements.Bars, parts: Partition, F_F: Floats, start: State) -> State:
    """Each case on its own, since cases with different slack members do not add up."""
    one_way = OneWayBars(parts, np.pad(truss.members.sense, (0, len(parts.k) - len(bars.lengths))))
    cases = []
    for case in range(F_F.shape[1]):
        d_F, stretch = one_way.settle(case, F_F[:, case], start.d_F[:, case], start.stretch[:, case])
        idle = (one_way.sense != 0) & (parts.k * np.abs(stretch) <= start.noise[case])
        slack = one_way.slack(stretch) & ~idle
        has_play = stretch.any() and one_way.has_play(slack, idle, stretch_tolerance(truss, bars))
        cases.append((d_F, one_way.forces(stretch), stretch, slack, has_play, start.noise[case]))
    return State(*(np.stack(columns, axis=-1) for columns in zip(*cases, strict=True)))
