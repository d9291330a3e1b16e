"""What other choices would come to, as far as one analysis and its derivatives can tell."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from sheettruss.analysis.analyse import unjudged
from sheettruss.design.demands import Layout
from sheettruss.design.sizing import usage
from sheettruss.design.sizing.sections import given, only, sized_members
from sheettruss.model.results import Analysis
from sheettruss.model.truss import Flags, Floats, Group, Ints, Truss

_PLACES = {"area": 0, "inertia_major": 2, "inertia_minor": 3, "torsion": 4}  # among a Choice's properties
_NUDGE = 0.01
_MOST_PAIRS = 4  # of one group, added at one step
_MOST_LIMITS = 10


@dataclass(frozen=True, eq=False)
class Outlook:
    """Of one group, or of the members in none: its critical members and cases, with the forces as they are."""

    rows: Ints
    cases: Ints
    used: Floats  # (pairs, choices)
    is_complete: Flags  # (choices,)


@dataclass(frozen=True, eq=False)
class Forecast:
    """A lever is one property of one group. Slopes are for a change in it by its own size."""

    outlooks: list[Outlook]
    levers: list[tuple[int, int]]  # the group, and where its choices list the property
    force_slopes: Floats  # (pairs of all outlooks, levers): of each force, as a share of it
    limits: Floats  # the ratios of the deflections and buckling factors that matter
    limit_slopes: Floats  # (limits, levers)


class Forecaster:
    """Remembers which members, cases and limits have been critical, so that the search does not swing between them."""

    def __init__(self, truss: Truss, layout: Layout) -> None:
        self._layout = layout
        self._members = [*(group.members for group in truss.groups), np.flatnonzero(~sized_members(truss))]
        self._pairs: list[dict[tuple[int, int], None]] = [{} for _ in self._members]
        self._limits: dict[int, None] = {}

    def outlooks(self, analysis: Analysis) -> list[Outlook]:
        truss, cases = analysis.truss, analysis.truss.strength_cases
        rows = np.arange(len(truss.members.ids)).repeat(len(cases))
        every = usage.of_members(analysis, self._layout, rows, np.resize(cases, len(rows)), only(truss.members, rows))
        used, is_complete = (own.reshape(len(truss.members.ids), len(cases)) for own in every)
        found = []
        for group, members, pairs in zip([*truss.groups, None], self._members, self._pairs, strict=True):
            forces = analysis.along.force_range[:, members][:, :, cases]
            pressed = np.maximum(-forces[0], 0)
            scores = [
                forces[1],
                pressed,
                pressed * self._layout.lengths[members, None] ** 2,
                ~is_complete[members] * 1.0,
            ]
            critical = _greatest(used[members].ravel(), _MOST_PAIRS)
            critical += [int(score.argmax()) for score in scores if group and score.max(initial=0) > 0]
            pairs |= dict.fromkeys((members[at // len(cases)], cases[at % len(cases)]) for at in critical)
            own, own_cases = np.array([(m, c) for m, c in pairs if c in cases], dtype=np.intp).reshape(-1, 2).T
            found.append(self._outlook(analysis, group, own, own_cases))
        return found

    def _outlook(self, analysis: Analysis, group: Group | None, rows: Ints, cases: Ints) -> Outlook:
        count = len(group.choices) if group else 1
        members = only(analysis.truss.members, rows.repeat(count))
        if not len(rows):
            return Outlook(rows, cases, np.zeros((0, count)), np.ones(count, dtype=bool))
        if group:
            every = np.arange(len(members.area))
            members = given(members, every, group.choices, every % count, analysis.truss.units)
        used, is_complete = usage.of_members(analysis, self._layout, rows, cases, members)
        return Outlook(rows, cases, used, (~is_complete).sum(axis=0) == 0)

    def forecast(self, analysis: Analysis, outlooks: list[Outlook]) -> Forecast:
        rows, cases = (np.concatenate([getattr(own, name) for own in outlooks]) for name in ("rows", "cases"))
        members, whole = only(analysis.truss.members, rows), usage.of_the_whole(analysis, self._layout)
        self._limits |= dict.fromkeys(_greatest(whole, _MOST_LIMITS))
        kept = [limit for limit in self._limits if limit < len(whole) and whole[limit] > 0]

        def measured(own: Analysis) -> Floats:
            used = usage.of_members(own, self._layout, rows, cases, members)[0].ravel()
            return np.append(used, usage.of_the_whole(own, self._layout)[kept])

        now, levers = measured(analysis), dict(_nudged(analysis.truss))
        slopes = np.column_stack([measured(unjudged(truss)) - now for truss in levers.values()]) / _NUDGE
        # A jump is a section that changed its class, or a force that changed its sign: no slope at all.
        shares = np.nan_to_num(slopes[: len(rows)] / np.maximum(now[: len(rows), None], 1e-9))
        shares[(np.abs(shares) > 3) | (np.abs(shares) < 1e-6)] = 0
        return Forecast(outlooks, list(levers), shares, now[len(rows) :], slopes[len(rows) :])


def _greatest(ratios: Floats, count: int) -> list[int]:
    """Where they are. One stands for all that are equal, since symmetry would fill the list with twins."""
    found: list[int] = np.unique(-ratios.round(9), return_index=True)[1][:count].tolist()
    return found


def _nudged(truss: Truss) -> Iterator[tuple[tuple[int, int], Truss]]:
    for index, group in enumerate(truss.groups):
        for name in _levers(truss, group.members):
            values = getattr(truss.members, name).copy()
            values[group.members] *= 1 + _NUDGE
            if np.isfinite(values[group.members]).all():
                yield (index, _PLACES[name]), replace(truss, members=replace(truss.members, **{name: values}))


def _levers(truss: Truss, members: Ints) -> Iterator[str]:
    """The properties of those members on which a force or a displacement can depend."""
    settings, is_in_space, has_beams = truss.settings, len(truss.axes) == 3, truss.members.is_beam[members].any()
    is_loaded = truss.loading.line_loads[members].any() or np.isin(members, truss.span_loads.members).any()
    yield "area"
    if has_beams or settings.covers_sway or (is_loaded and settings.limits):
        if is_in_space or settings.vertical not in truss.axes or truss.members.roll[members].any():
            yield "inertia_minor"
        if is_in_space and has_beams:
            yield "torsion"
        yield "inertia_major"
