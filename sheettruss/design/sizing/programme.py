"""The lightest choice that a forecast allows, as a mixed-integer linear programme.

A binary says whether a group takes a choice. With r for a property over its present value, forces are taken as linear
in r, and displacements in 1/r, which is exact for a determinate structure.
"""

from collections.abc import Collection, Sequence
from typing import NamedTuple

import numpy as np
from scipy.linalg import block_diag
from scipy.optimize import Bounds, LinearConstraint, milp

from sheettruss.design.sizing.forecast import Forecast, Outlook
from sheettruss.design.sizing.silence import silenced
from sheettruss.model.truss import Floats, Group, Ints

Picks = tuple[int, ...]
_PENALTY = 100.0  # of passing a limit by its own size, in weights of the structure
_MOST_CHOICES = 30  # of one group, at one step
_milp = silenced()(milp)


class Step(NamedTuple):
    reach: float = np.inf  # the factor by which a property may change
    margin: float = 0.0  # kept under each limit, for what the forecast gets wrong


class Proposal(NamedTuple):
    picks: Picks
    weight: float
    excess: float


def negligible(groups: Sequence[Group]) -> float:
    """The share of the weight that is not worth a search: the more groups, the more choices there are within it."""
    return min(2e-4 * len(groups), 5e-3)


def lightest(
    groups: Sequence[Group],
    weights: list[Floats],
    now: Picks,
    forecast: Forecast,
    step: Step,
    tried: Collection[Picks],
) -> Proposal | None:
    """None, where every choice within reach has been tried."""
    ratios = [_ratios(group, pick) for group, pick in zip(groups, now, strict=True)]
    places = [[place for owner, place in forecast.levers if owner == index] for index in range(len(groups))]
    offered = [
        _worth_trying(own[:, at], pick, outlook, step.reach)
        for own, at, pick, outlook in zip(ratios, places, now, forecast.outlooks, strict=False)
    ]
    owners, choices = np.arange(len(groups)).repeat(list(map(len, offered))), np.concatenate(offered)
    r = np.ones((len(forecast.levers), len(choices)))
    for lever, (group, place) in enumerate(forecast.levers):
        r[lever, owners == group] = ratios[group][offered[group], place]

    # Each lever's change is a variable of its own, which keeps the rows sparse and the solver several times as fast.
    changes = np.vstack([r - 1, 1 - 1 / r, np.where(r < 1, r - 1, 1 - 1 / r)])
    capacities, slopes, bounds, blame = _limits(forecast, offered, owners, changes, step.margin)
    weight = np.concatenate([own[at] for own, at in zip(weights, offered, strict=True)])
    scale = sum(own[pick] for own, pick in zip(weights, now, strict=True))
    slacks = len(groups) + 2
    counts = [len(choices), len(changes), slacks]

    def over_choices(matrix: Floats) -> Floats:
        return np.pad(matrix * 1.0, ((0, 0), (0, sum(counts[1:]))))

    repeats = np.array([choices == np.array(picks)[owners] for picks in tried])
    found = _milp(
        np.append(weight / scale, np.repeat([0, _PENALTY], counts[1:])),
        integrality=np.repeat([1, 0, 0], counts),
        bounds=Bounds(np.repeat([0, -np.inf, 0], counts), np.repeat([1, np.inf, np.inf], counts)),
        constraints=[
            LinearConstraint(over_choices(owners == np.arange(len(groups))[:, None]), 1, 1),
            LinearConstraint(np.hstack([changes, -np.eye(len(changes), sum(counts[1:]))]), 0, 0),
            LinearConstraint(np.hstack([-capacities, slopes, -np.eye(slacks)[blame]]), ub=bounds),
            LinearConstraint(over_choices(repeats), ub=len(groups) - 1),
        ],
        options={"mip_rel_gap": negligible(groups), "node_limit": 50},  # A limit on time would make the answer vary.
    )
    if found.x is None:
        return None
    taken = found.x[: len(choices)] > 0.5
    return Proposal(tuple(choices[taken].tolist()), float(weight[taken].sum()), float(found.x[-slacks:].sum()))


def _ratios(group: Group, pick: int) -> Floats:
    properties = np.array([choice.properties[:5] for choice in group.choices])
    ratios: Floats = np.nan_to_num(properties / properties[pick], nan=1.0)
    return ratios


def _worth_trying(ratios: Floats, pick: int, outlook: Outlook, reach: float) -> Ints:
    """Choices within reach that can be checked and nearly pass: the lightest, the nearest, and a spread of the rest."""
    used, distance = (
        outlook.used.max(axis=0, initial=0),
        np.abs(np.log(ratios) / [1, *[2] * (ratios.shape[1] - 1)]).max(axis=1),
    )
    can = outlook.is_complete | ~outlook.is_complete.any()
    is_near = (distance <= np.log(reach)) | (np.argsort(np.argsort(np.where(can, distance, np.inf))) < 4)
    is_near[np.argmax(can & (used <= 1)) if used[pick] > 1 or not can[pick] else pick] = True
    own = np.flatnonzero(can & is_near)
    own = own[used[own] <= max(2.0, used[own].min())]
    if len(own) <= _MOST_CHOICES:
        return np.array(own)
    third, passing = _MOST_CHOICES // 3, own[used[own] <= 1.05]
    stiffer = passing[ratios[passing, -1] >= np.maximum.accumulate(ratios[passing, -1])] if len(passing) else own
    spread = stiffer[np.linspace(0, len(stiffer) - 1, third).astype(int)]
    kept: Ints = np.unique(
        [*passing[:third], *own[np.argsort(distance[own], kind="stable")[:third]], *spread, own[used[own].argmin()]]
    )
    return kept


def _limits(
    forecast: Forecast, offered: list[Ints], owners: Ints, changes: Floats, margin: float
) -> tuple[Floats, Floats, Floats, Ints]:
    """Rows over the binaries and over the changes, their upper bounds, and the slack that each may draw on."""
    capacities, bounds = [], []
    for index, outlook in enumerate(forecast.outlooks):
        capacity, is_sized = np.zeros((len(outlook.rows), len(owners))), index < len(offered)
        own = np.minimum(1 / np.maximum(outlook.used, 1e-9), 20)
        if is_sized:
            capacity[:, owners == index] = own[:, offered[index]]
        capacities.append(capacity)
        bounds.append(np.full(len(own), -1.0) if is_sized else own[:, 0] - 1)
    stiffens = np.minimum(forecast.limit_slopes, 0)
    moves = np.hstack([stiffens, forecast.limit_slopes - stiffens])
    slopes, held = (
        block_diag(forecast.force_slopes, moves),
        np.vstack([*capacities, np.zeros((len(moves), len(owners)))]),
    )
    rows = slopes @ changes - held
    upper = np.concatenate([*bounds, 1 - forecast.limits]) + 1e-9 - margin
    blame = np.arange(len(offered) + 2).repeat([*map(len, bounds), len(moves)])
    can_bind = np.maximum.reduceat(rows, np.flatnonzero(np.diff(owners, prepend=-1)), axis=1).sum(axis=1) > upper
    return held[can_bind], slopes[can_bind], upper[can_bind], blame[can_bind]
