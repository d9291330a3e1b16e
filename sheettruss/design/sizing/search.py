"""From the heaviest choice to the lightest that an ordinary analysis passes."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from sheettruss.analysis.analyse import computing, unjudged
from sheettruss.design.demands import Layout
from sheettruss.design.sizing import usage
from sheettruss.design.sizing.forecast import Forecaster, Outlook
from sheettruss.design.sizing.programme import Picks, Step, lightest, negligible
from sheettruss.design.sizing.report import with_sizing
from sheettruss.design.sizing.sections import with_choices
from sheettruss.model.problems import ModelError
from sheettruss.model.results import Analysis, exceeds_limit
from sheettruss.model.truss import Floats, Group, Truss

MOST_STEPS = 40
# Fewer choices make an easier programme. The forecast errs on the safe side, so a little over its limits may pass;
# and far over them, the forces may find a lighter way to share the load.
_WHEN_STUCK = [Step(2), Step(1.3), Step(2, -0.01), Step(1.3, -0.003)]
_WHEN_STUCK += [Step(margin=-over) for over in (0.05, 0.1, 0.2, 0.3)]


class _Trial(NamedTuple):
    excess: float  # by how much it is over its limits
    weight: float
    picks: Picks
    analysis: Analysis
    outlooks: list[Outlook]


def size(truss: Truss, check: Callable[[Truss], Analysis]) -> Analysis:
    """`check` is the ordinary analysis, and has the last word."""
    with computing():
        best = _search(
            replace(truss, settings=replace(truss.settings, modes=0, buckling=min(truss.settings.buckling, 1)))
        )
    return with_sizing(check(with_choices(truss, best.picks)), best.picks, best.outlooks)


def _search(truss: Truss) -> _Trial:
    first = unjudged(with_choices(truss, heaviest := tuple(map(_stiffest, truss.groups))))
    lengths, density = first.response.lengths, truss.members.unit_weight
    per_area = lengths * (density if all((density[group.members] > 0).all() for group in truss.groups) else 1)
    weights = [per_area[g.members].sum() * np.array([c.properties[0] for c in g.choices]) for g in truss.groups]
    forecaster = Forecaster(truss, layout := Layout.of(truss, lengths))

    def judged(picks: Picks, analysis: Analysis) -> _Trial:
        outlooks = forecaster.outlooks(analysis)
        weight = float(sum(own[pick] for own, pick in zip(weights, picks, strict=True)))
        return _Trial(_excess(usage.of_the_whole(analysis, layout), picks, outlooks), weight, picks, analysis, outlooks)

    best = now = judged(heaviest, first)
    tried, step, idle, forecast = [heaviest], Step(), 0, forecaster.forecast(first, now.outlooks)
    retries, patience = list(_WHEN_STUCK), _patience(truss.groups)
    while len(tried) < MOST_STEPS and idle < patience:
        proposal, before = lightest(truss.groups, weights, now.picks, forecast, step, tried), now
        if not proposal or (not best.excess and (proposal.excess > 1e-6 or proposal.weight >= best.weight)):
            if not retries:
                break
            step, idle = retries.pop(0), idle + 1
            if now is not best:  # Afresh, since other members may have turned out critical in the meantime.
                now = best = judged(best.picks, best.analysis)
        else:
            tried.append(proposal.picks)
            idle += best.excess > 0 or proposal.weight > 0.9 * best.weight
            try:
                now = judged(proposal.picks, unjudged(with_choices(truss, proposal.picks)))
                if now[:2] < (best.excess, best.weight * (1 - negligible(truss.groups))):
                    idle, retries = 0, list(_WHEN_STUCK)
                best, step = min(best, now, key=lambda trial: trial[:2]), _next_step(step, now)
            except ModelError:  # so light that it buckles
                now, step = best, Step(min(step.reach, 64) ** 0.5)
        if now is not before:
            forecast = forecaster.forecast(now.analysis, now.outlooks)
    return best


def _patience(groups: Sequence[Group]) -> int:
    """How many steps near the best weight may bring nothing better. Few groups make a step cheap, and coarse."""
    return 14 if len(groups) <= 5 else 6


def _next_step(last: Step, trial: _Trial) -> Step:
    if not trial.excess:
        return Step(last.reach)
    return Step(max(min(last.reach, 5) ** 0.7, 1.3), min(2 * max(last.margin, 0) + 5e-4, 0.05))


def _stiffest(group: Group) -> int:
    inertias = np.nan_to_num([choice.properties[2] for choice in group.choices])
    return len(inertias) - 1 - int(inertias[::-1].argmax()) if inertias.all() else len(inertias) - 1


def _excess(whole: Floats, picks: Picks, outlooks: list[Outlook]) -> float:
    ratios = [own.used[:, pick].max(initial=0) for own, pick in zip(outlooks, (*picks, 0), strict=True)]
    over: Floats = np.array([*ratios, whole.max(initial=0)])
    avoidable = sum(
        own.is_complete.any() and not own.is_complete[pick] for own, pick in zip(outlooks, picks, strict=False)
    )
    return round(float((over - 1)[exceeds_limit(over)].sum()), 9) + 1000 * avoidable
