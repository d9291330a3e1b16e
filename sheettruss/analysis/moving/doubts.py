"""Where a vehicle may not be doing what was meant: paths that miss the deck, and loads that reach no member."""

from collections.abc import Iterator

import numpy as np

from sheettruss.model.problems import Findings, named, quoted
from sheettruss.model.results import Verdict
from sheettruss.model.truss import Flags, Label, MovingLoad, Truss


def question_traffic(truss: Truss, findings: Findings) -> None:
    own, first = truss.combinations, truss.moving_loads[0].place
    if truss.solved_names and not own.names:
        problem = "No result holds the moving load together with the loads that stand still, and each is checked alone."
        findings.warn(first, problem, "Add Combinations, with a factor under each case.")
    for load in truss.moving_loads:
        for_strength, for_service = (own.factors[own.cases.index(load.case)] != 0) @ own.limit_states
        if for_service and not for_strength:
            problem = f"{quoted(load.case)} is in no Strength combination, so no member is checked for it."
            findings.warn(load.place, problem, "Unless it is only for deflection, give it a factor there.")
        for problem, fix in _doubts(truss, load):
            findings.warn(load.place, problem, fix)


def left_out(truss: Truss) -> Iterator[tuple[Verdict, str]]:
    """What the checks under the moving loads do not cover."""
    chords = np.zeros(len(truss.members.ids), dtype=bool)
    for load in truss.moving_loads:
        chords |= _under(truss, load) & ~truss.members.is_beam
        if ends := _between_supports(truss, load):
            yield "Incomplete", f"No member carries {quoted(load.case)} between {named('node', ends)}."
    if chords.any():
        yield (
            "Pass",
            f"Moving loads reach the nodes by stringers, and do not bend Pinned {truss.members.named(chords)}.",
        )


def _doubts(truss: Truss, load: MovingLoad) -> Iterator[tuple[str, str]]:
    points, ends = truss.nodes.points, truss.members.ends
    steps = np.diff(points[load.path], axis=0)
    lengths = np.linalg.norm(steps, axis=1)
    if len(steep := np.flatnonzero(np.abs(steps[:, truss.axes.index(truss.settings.vertical)]) > 0.5 * lengths)):
        which = named("node", truss.nodes.ids_of(load.path[steep[0] : steep[0] + 2]))
        yield f"The path climbs more steeply than 30° between {which}.", "List only the nodes of the deck."
    near = np.setdiff1d(ends[np.isin(ends, load.path).any(axis=1)], load.path)
    distances = np.linalg.norm(points[near, None] - points[load.path], axis=2)
    if len(passed := near[(distances[:, 1:] + distances[:, :-1] < 1.002 * lengths).any(axis=1)]):
        yield (
            f"The path passes over {named('node', truss.nodes.ids_of(passed))}, and puts no load there.",
            "List every node at which the deck bears on the structure.",
        )
    bend_them = "If the vehicle runs on the members themselves, make their Ends Rigid, or hinge one end."
    if supports := _between_supports(truss, load):
        yield (
            f"Between {named('node', supports)} the vehicle goes straight to the supports, and loads no member.",
            f"List every node of the deck. {bend_them}",
        )
    loaded = np.count_nonzero(truss.loading.line_loads, axis=(1, 2)) > 0
    loaded[truss.span_loads.members] = True
    if (bent := _under(truss, load) & ~truss.members.is_beam & loaded).any():
        yield (
            f"Other loads bend Pinned {truss.members.named(bent)}, but the vehicle goes to the nodes alone.",
            bend_them,
        )


def _under(truss: Truss, load: MovingLoad) -> Flags:
    """The members that join one node of the path to the next."""
    ranks = np.full(len(truss.nodes.ids), np.nan)
    ranks[load.path] = np.arange(len(load.path))
    under: Flags = np.ptp(ranks[truss.members.ends], axis=1) == 1
    return under


def _between_supports(truss: Truss, load: MovingLoad) -> list[Label]:
    """The ends of the first step of the path that spans from one support to another without a beam."""
    is_held = truss.supports.restrained[load.path, truss.axes.index(truss.settings.vertical)]
    beams = set(map(frozenset, truss.members.ends[_under(truss, load) & truss.members.is_beam].tolist()))
    steps = (load.path[step : step + 2] for step in np.flatnonzero(is_held[1:] & is_held[:-1]))
    return next((truss.nodes.ids_of(step) for step in steps if frozenset(step.tolist()) not in beams), [])
