"""The Summary sheet: the verdict first, then what an engineer checks before signing."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import islice

import numpy as np

from sheettruss.analysis import design_tables, extremes, stability_tables
from sheettruss.analysis.tables import Column
from sheettruss.drawing import scenes
from sheettruss.model.problems import Problem, counted, listed
from sheettruss.model.results import Analysis, CodeChecks
from sheettruss.model.units import Display, Kind
from sheettruss.stiffness.joints import indeterminacy
from sheettruss.version import __version__
from sheettruss.writing.xlsx import charts
from sheettruss.writing.xlsx.book import BAD, DOUBTFUL, GOOD, MUTED, Book
from sheettruss.writing.xlsx.page import Page

MOST_REMARKS = 200
MOST_CASES_DRAWN = 50
WIDTHS = (24, *[15] * 6)
VERDICTS = {
    "Pass": ("Solved. Every check passes.", GOOD),
    "Fail": ("Solved. A check FAILS.", BAD),
    "Incomplete": ("Solved. No check fails, but not everything could be checked.", DOUBTFUL),
    "Unchecked": (
        "Solved, and in equilibrium. The members are not checked: they have no Yield and no I.",
        GOOD,
    ),
}
_SIGNS = (
    "Tension is positive, and Force is at mid-length. Loads, displacements and reactions are positive along the "
    "global axes. A reaction is the force of the support, spring included, on the structure."
)
_BENDING_SIGNS = (
    " Moments and rotations at nodes are right-handed. In a member, Moment is positive when it stretches the −y face "
    "(sagging, or the −X face of a column), and Shear is its slope from Start to End."
)
_MOVING = (
    'Vehicles act along −{}. In a case "max" or "min", each number is its own extreme, so they do not act together or '
    "balance; Total is a size, so the deepest sag counts under max. Where a check or a total combines extremes, that "
    "is on the safe side. Every axle acts; a lane load acts only where it makes things worse."
)
_HIDDEN_STEPS = "The worked solution is on hidden sheets: right-click a tab and choose Unhide, or set Steps to Yes."
_ASIDE = {"italic": True, "font_color": MUTED}
_MATRIX = "Of all members, in global axes, before any support. Held rows and columns have dark labels and dotted cells."


def write_summary(
    book: Book, analysis: Analysis, remarks: Sequence[Problem], drawings: charts.Charts, hides_steps: bool
) -> None:
    truss = analysis.truss
    page, is_drawn = Page(book, "Summary", WIDTHS), len(truss.members.ids) <= charts.MOST_MEMBERS
    page.title(truss.settings.title or truss.source.name or f"{truss.noun.capitalize()} analysis")
    warnings = [remark for remark in remarks if remark.severity == "Warning"]
    _verdict(page, analysis, len(warnings))
    _remarks(page, "Warnings", warnings)
    if hides_steps:
        page.paragraph(_HIDDEN_STEPS, _ASIDE)
    if is_drawn:
        drawings.add(page, scenes.overview(analysis))
    _design(page, analysis)
    _stability(page, analysis)
    _extremes(page, analysis)
    if take_off := extremes.take_off(analysis):
        page.heading("Take-off")
        page.table(take_off)
    page.heading("Model")
    page.facts(_facts(analysis).items())
    _remarks(page, "How the file was understood", [remark for remark in remarks if remark.severity == "Note"])
    page.heading("Drawings")
    if is_drawn:
        _drawings(page, analysis, drawings)
    else:
        page.paragraph(charts.TOO_LARGE)


def _design(page: Page, analysis: Analysis) -> None:
    if analysis.sizing:
        page.heading("Sizing")
        page.table(_first_rows(design_tables.sizing(analysis)))
        page.paragraph("This is the lightest choice that the search found. A lighter one may exist.")
    if isinstance(analysis.checks, CodeChecks):
        page.heading("What the checks assume")
        for sentence in analysis.checks.assumptions:
            page.paragraph(sentence)
    if analysis.truss.traffic:
        page.heading("Moving loads")
        vehicles = dict.fromkeys(own.vehicle.description for own in analysis.truss.moving_loads)
        for text in filter(None, [*vehicles, _MOVING.format(analysis.truss.settings.vertical.upper())]):
            page.paragraph(text)


def _stability(page: Page, analysis: Analysis) -> None:
    for heading, columns in (
        ("Buckling", stability_tables.buckling(analysis)),
        ("Vibration", stability_tables.modes(analysis)),
    ):
        if len(columns[0].values):
            page.heading(heading)
            page.table(_first_rows(columns))
    if analysis.modes:
        mass = analysis.modes.mass * analysis.truss.units.size(Kind.FORCE_PER_LENGTH)
        page.paragraph(
            f"The whole mass is {Display('kg').text(mass)}. Mass X and its like are effective masses, as shares of "
            "that. No load stiffens or softens the modes."
        )


def _first_rows(columns: list[Column]) -> list[Column]:
    return [replace(column, values=column.values[: extremes.MOST_ROWS]) for column in columns]


def _extremes(page: Page, analysis: Analysis) -> None:
    _envelopes(page, analysis)
    page.heading("Extremes in each case")
    page.table(extremes.forces_by_case(analysis))
    if analysis.along.stations:
        page.table(extremes.bending_by_case(analysis))
    page.table(extremes.movement_by_case(analysis))
    if analysis.truss.solved_names:
        page.heading("Loads against reactions")
        page.table(extremes.balance_by_case(analysis))
    if len(analysis.truss.case_names) == 1:
        _uplift(page, analysis)


def _verdict(page: Page, analysis: Analysis, warnings: int) -> None:
    (sentence, style), code = VERDICTS[analysis.verdict], analysis.truss.settings.code
    if not analysis.is_loaded:
        sentence = "Solved for its modes. There are no loads, so nothing is checked."
    elif analysis.verdict == "Pass":
        sentence += f" They are to {code}." if code else " They are elastic checks, not a design code's."
    if warnings:
        sentence, style = (
            f"{sentence} Read the {counted(warnings, 'warning')} below.",
            DOUBTFUL if style is GOOD else style,
        )
    page.paragraph(sentence, style | {"bold": True, "font_size": 12, "valign": "vcenter"})
    for line in analysis.verdict_lines:
        page.paragraph(line)
    if analysis.verdict_lines and not code:
        page.paragraph(
            "These are elastic checks (yield, shear, Euler buckling and deflection), not those of a design code. "
            f"The safety factor on the forces is {analysis.truss.settings.safety_factor:g}.",
            _ASIDE,
        )


def _remarks(page: Page, heading: str, remarks: Sequence[Problem]) -> None:
    if remarks:
        page.heading(heading)
    for remark in remarks[:MOST_REMARKS]:
        page.paragraph(str(remark), DOUBTFUL if remark.severity == "Warning" else None)
    if len(remarks) > MOST_REMARKS:
        page.paragraph(f'There are {len(remarks) - MOST_REMARKS:,} more; "sheettruss check --json" lists them.')


def _facts(analysis: Analysis) -> dict[str, object]:
    truss, units = analysis.truss, analysis.truss.units
    kind = ("Chain of bars along", f"Plane {truss.noun} in", f"Space {truss.noun} in")[len(truss.axes) - 1]
    held, dofs = int(truss.supports.held.sum()), analysis.response.stiffness.shape[0]
    shown = {
        "Length": units.length,
        "force": units.force,
        "displacement": units.displacement,
        "stress": units.stress,
    }
    facts: dict[str, object] = {
        "Input": truss.source.name or "DataFrames",
        "SHA-256": truss.source.sha256,
        "Version": f"sheettruss {__version__}",
        "Analysis": f"{kind} {listed(truss.axes.upper())}; {truss.settings.analysis.lower()}, elastic, "
        "by the direct stiffness method.",
        "Units": ", ".join(f"{name} {unit.symbol}" for name, unit in shown.items() if unit)
        or "None given: the numbers are taken as consistent, and nothing is converted.",
        "Sign conventions": _SIGNS + _BENDING_SIGNS * bool(analysis.along.stations),
        "Stiffness Matrix": _MATRIX,
        "Nodes": len(truss.nodes.ids),
        "Members": len(truss.members.ids),
        "Degrees of freedom": f"{dofs:,}, of which {dofs - held:,} are free and {held:,} held",
        "Degree of indeterminacy": indeterminacy(truss) or "0 (statically determinate)",
        "Load cases": listed(truss.combinations.cases, 30),
        "Combinations": "\n".join(
            extremes.combination_in_words(truss, index) for index in range(len(truss.combinations.names))[:25]
        ),
    }
    weights = extremes.member_weights(analysis)
    if np.isfinite(weights).all() and weights.any():
        facts["Total weight"] = units.held(Kind.FORCE).text(weights.sum())
    return {name: value for name, value in facts.items() if value != ""}


def _envelopes(page: Page, analysis: Analysis) -> None:
    truss = analysis.truss
    if len(truss.case_names) > 1:
        page.heading(f"Envelope over the {'combinations' if truss.combinations.names else 'cases'}")
        page.table(extremes.envelope_by_component(analysis))
        if by_support := extremes.envelope_by_support(analysis):
            page.table(by_support)
        _uplift(page, analysis)


def _uplift(page: Page, analysis: Analysis) -> None:
    if sentence := extremes.uplift(analysis):
        page.paragraph(sentence, {"bold": True})


def _drawings(page: Page, analysis: Analysis, drawings: charts.Charts) -> None:
    """Forces for strength and shapes for service come first, and only they are printed."""
    truss, count = analysis.truss, len(analysis.truss.case_names)
    most = min(MOST_CASES_DRAWN, 10 * charts.MOST_MEMBERS // len(truss.members.ids))
    if count > most:
        page.paragraph(f"Only {most} of the {count} cases are drawn here. For all, solve with --plot FILE.")
    drawn = set([*dict.fromkeys([*truss.design_cases.tolist(), *range(count)])][:most])
    stressed, moved = (drawn.intersection(cases.tolist()) for cases in (truss.strength_cases, truss.service_cases))
    drawings.add(page, islice(scenes.of_stability(analysis), 2 * most + 20))
    drawings.add(page, scenes.of_cases(analysis, stressed, moved))
    if others := list(scenes.of_cases(analysis, drawn - stressed, drawn - moved)):
        page.end_print()
        page.heading("Further drawings, outside the print area")
        drawings.add(page, others)
