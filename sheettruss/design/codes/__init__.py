"""Member checks to EN 1993-1-1 and AISC 360, in newtons and metres, for many rows at once."""

from sheettruss.design.codes.checking import assumptions, calculation, check
from sheettruss.design.codes.records import CHECKS, CODES, Actions, Outcome, Result, Rules, Steel
from sheettruss.design.codes.steps import Step

__all__ = [
    "CHECKS",
    "CODES",
    "Actions",
    "Outcome",
    "Result",
    "Rules",
    "Steel",
    "Step",
    "assumptions",
    "calculation",
    "check",
]
