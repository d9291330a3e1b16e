"""From a model to its judged analysis: sized if it has groups, and checked to its code if it has one."""

from dataclasses import replace

from sheettruss.analysis.analyse import analyse
from sheettruss.model.problems import Findings
from sheettruss.model.results import Analysis
from sheettruss.model.truss import Truss


def solve(truss: Truss) -> Analysis:
    if truss.groups:
        from sheettruss.design.sizing.search import size

        return size(truss, _checked)
    return _checked(truss)


def _checked(truss: Truss) -> Analysis:
    if not (truss.settings.code or truss.members.shapes.astype(bool).any()):
        return analyse(truss)
    from sheettruss.design.checks import check_to_code, warn_of_blank_finish

    warn_of_blank_finish(truss, findings := Findings(truss.remarks))
    truss = replace(truss, remarks=tuple(findings))
    return analyse(truss, check_to_code) if truss.settings.code else analyse(truss)
