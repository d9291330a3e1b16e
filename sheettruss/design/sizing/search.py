"""From the heaviest choice to the lightest that an ordinary analysis passes."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from sheettruss.analysis.analyse import analyse, computing
from sheettruss.analysis.extremes import member_weights
from sheettruss.design.demands import Layout
from sheettruss.design.sizing import usage
from sheettruss.design.sizing.forecast import Forecaster, Outlook
from sheettruss.design.sizing.programme import Picks, Step, lightest
from sheettruss.design.sizing.sections import with_choices
from sheettruss.model.problems import ModelError, named, quoted
from sheettruss.model.results import Analysis, Sized, exceeds_limit
from sheettruss.model.truss import Floats, Group, Truss

MOST_STEPS = 40
PATIENCE = 6  # steps near the best weight that bring nothing better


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
    analysis = check(with_choices(truss, best.picks))
    rows = list(_rows(analysis, best))
    return replace(analysis, sizing=rows, verdict_lines=(*_failures(analysis, rows), *analysis.verdict_lines))


def _unchecked(truss: Truss) -> Analysis:
    return analyse(truss, lambda *_: None)


def _search(truss: Truss) -> _Trial:
    first = _unchecked(with_choices(truss, heaviest := tuple(map(_stiffest, truss.groups))))
    lengths, density = first.response.lengths, truss.members.unit_weight
    per_area = lengths * (density if all((density[group.members] > 0).all() for group in truss.groups) else 1)
    weights = [per_area[g.members].sum() * np.array([c.properties[0] for c in g.choices]) for g in truss.groups]
    forecaster = Forecaster(truss, Layout.of(truss, lengths), _unchecked)

    def judged(picks: Picks, analysis: Analysis) -> _Trial:
        outlooks = forecaster.outlooks(analysis)
        weight = float(sum(own[pick] for own, pick in zip(weights, picks, strict=True)))
        return _Trial(_excess(analysis, picks, outlooks), weight, picks, analysis, outlooks)

    best = now = judged(heaviest, first)
    tried, step, idle, forecast = [heaviest], Step(), 0, forecaster.forecast(first, now.outlooks)
    while len(tried) < MOST_STEPS and idle < PATIENCE:
        proposal = lightest(truss.groups, weights, now.picks, forecast, step, tried)
        if not proposal or (not best.excess and (proposal.excess > 1e-6 or proposal.weight >= best.weight)):
            if now is best:
                break
            now, step = best, Step(min(step.reach, 2))
        else:
            tried.append(proposal.picks)
            idle += best.excess > 0 or proposal.weight > 0.9 * best.weight
            try:
                now = judged(proposal.picks, _unchecked(with_choices(truss, proposal.picks)))
                best, idle = (now, 0) if now[:2] < best[:2] else (best, idle)
                step = _next_step(step, now)
            except ModelError:  # so light that it buckles
                now, step = best, Step(min(step.reach, 64) ** 0.5)
        forecast = forecaster.forecast(now.analysis, now.outlooks)
    return best


def _next_step(last: Step, trial: _Trial) -> Step:
    if not trial.excess:
        return Step(last.reach)
    return Step(max(min(last.reach, 5) ** 0.7, 1.3), min(2 * last.margin + 5e-4, 0.05))


def _stiffest(group: Group) -> int:
    inertias = np.nan_to_num([choice.properties[2] for choice in group.choices])
    return len(inertias) - 1 - int(inertias[::-1].argmax()) if inertias.all() else len(inertias) - 1


def _excess(analysis: Analysis, picks: Picks, outlooks: list[Outlook]) -> float:
    ratios = [own.used[:, pick].max(initial=0) for own, pick in zip(outlooks, (*picks, 0), strict=True)]
    over: Floats = np.array([*ratios, usage.of_the_whole(analysis).max(initial=0)])
    avoidable = sum(
        own.is_complete.any() and not own.is_complete[pick] for own, pick in zip(outlooks, picks, strict=False)
    )
    return round(float((over - 1)[exceeds_limit(over)].sum()), 9) + 1000 * avoidable


def _rows(analysis: Analysis, best: _Trial) -> Iterator[Sized]:
    checks, weights = analysis.checks, member_weights(analysis)
    ratios = {"Deflection": usage.of_deflections(analysis), "Buckling factor": usage.of_buckling(analysis)}
    limit, ratio = max(((name, own.max(initial=0)) for name, own in ratios.items()), key=lambda pair: pair[1])
    for group, pick, outlook in zip(analysis.truss.groups, best.picks, best.outlooks, strict=False):
        used = checks.utilisation[group.members] if checks else np.full(len(group.members), np.nan)
        worst = int(np.nan_to_num(used, nan=-1).argmax())
        governing = checks.governing[group.members[worst]] if checks and np.isfinite(used[worst]) else "Unchecked"
        lighter_is_strong = (outlook.is_complete >= outlook.is_complete[pick])[:pick] & (
            outlook.used[:, :pick] <= 1
        ).all(axis=0)
        if lighter_is_strong.any() and ratio > 0.5 and not used[worst] > 1:
            governing = limit
        yield Sized(group.name, group.choices[pick].name, weights[group.members].sum(), used[worst], governing)


def _failures(analysis: Analysis, rows: list[Sized]) -> Iterator[str]:
    for group, row in zip(analysis.truss.groups, rows, strict=True):
        if exceeds_limit(np.array(row.utilisation)):
            yield (
                f"No section from {quoted(group.offer)} was found to pass for the group {quoted(group.name)}. "
                f"The best, {row.section}, is at {row.utilisation:.4g} by {row.governing.lower()}."
            )
    if exceeds_limit(usage.of_the_whole(analysis)).any():
        groups = named("group", [quoted(row.group) for row in rows])
        yield f"No sections for the {groups} were found to make the structure stiff enough. Offer stiffer ones."
