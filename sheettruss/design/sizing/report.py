"""What was chosen for each group, what kept it from being lighter, and where nothing passed."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from sheettruss.analysis.extremes import member_weights
from sheettruss.design.demands import Layout
from sheettruss.design.sizing import usage
from sheettruss.design.sizing.forecast import Outlook
from sheettruss.model.problems import named, quoted
from sheettruss.model.results import Analysis, Sized, exceeds_limit
from sheettruss.model.truss import Group


def with_sizing(analysis: Analysis, picks: Sequence[int], outlooks: Sequence[Outlook]) -> Analysis:
    layout, weights = Layout.of(analysis.truss, analysis.response.lengths), member_weights(analysis)
    limits = {"Deflection": usage.of_deflections(analysis, layout), "Buckling factor": usage.of_buckling(analysis)}
    limit, ratio = max(((name, own.max(initial=0)) for name, own in limits.items()), key=lambda pair: pair[1])
    rows = []
    for group, pick, outlook in zip(analysis.truss.groups, picks, outlooks, strict=False):
        used, governing = _worst_check(analysis, group, outlook.used[:, pick].max(initial=0))
        is_strong = (outlook.used[:, :pick] <= 1).all(axis=0)  # of the lighter choices
        can_be_checked = outlook.is_complete[:pick] >= outlook.is_complete[pick]
        if (is_strong & can_be_checked).any() and ratio > 0.5 and not used > 1:
            governing = limit
        elif (is_strong & ~can_be_checked).any() and used < 0.7:
            governing = "What can be checked"
        rows.append(Sized(group.name, group.choices[pick].name, weights[group.members].sum(), used, governing))
    failures = tuple(_failures(analysis.truss.groups, rows, ratio))
    verdict = "Fail" if failures else analysis.verdict
    return replace(analysis, sizing=rows, verdict=verdict, verdict_lines=failures + analysis.verdict_lines)


def _worst_check(analysis: Analysis, group: Group, in_the_search: float) -> tuple[float, str]:
    if not analysis.checks or np.isnan(used := analysis.checks.utilisation[group.members]).all():
        return np.nan, "Unchecked"
    worst = int(np.nanargmax(used))
    if not analysis.truss.settings.code and in_the_search > 1.001 * used[worst]:
        return in_the_search, "Yield with bending"
    return used[worst], analysis.checks.governing[group.members[worst]]


def _failures(groups: Sequence[Group], rows: Sequence[Sized], of_the_whole: float) -> Iterator[str]:
    for group, row in zip(groups, rows, strict=True):
        if exceeds_limit(np.array(row.utilisation)):
            yield (
                f"No section from {quoted(group.offer)} was found to pass for the group {quoted(group.name)}. "
                f"The best, {row.section}, is at {row.utilisation:.4g} by {row.governing.lower()}."
            )
    if exceeds_limit(np.array(of_the_whole)):
        names = named("group", [quoted(row.group) for row in rows])
        yield f"No sections for the {names} were found to make the structure stiff enough. Offer stiffer ones."
