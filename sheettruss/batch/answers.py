"""The outcome for a model that is solved, for one that is refused, and for a failure that is not its fault."""

import numpy as np

from sheettruss.analysis.extremes import worst_stresses
from sheettruss.batch.outcome import Headline, Measure, Outcome, Request
from sheettruss.design.solving import solve
from sheettruss.drawing.influence import influence_graphs
from sheettruss.drawing.scene import Scene
from sheettruss.drawing.scenes import mechanism_scene, scenes_of
from sheettruss.model.problems import DamagedFileError, Findings, ModelError, gravest_first
from sheettruss.model.provenance import Source
from sheettruss.model.results import Analysis, MechanismError
from sheettruss.model.truss import Floats, Truss
from sheettruss.model.units import Display
from sheettruss.writing.results.errors import errors_workbook
from sheettruss.writing.results.matrix import matrix_market
from sheettruss.writing.results.workbook import results_workbook
from sheettruss.writing.steps.eligibility import wants_steps


def failed(error: ModelError, name: str, request: Request) -> Outcome:
    """The errors workbook carries no hash, so the input is tried again when a watcher next starts."""
    workbook = errors_workbook(error, Source(name, path=request.origin)) if request.workbook else b""
    return Outcome("failed", error.problems, workbook=workbook, blames_input=False)


def solved(truss: Truss, request: Request) -> Outcome:
    analysis = solve(truss)
    findings = Findings(analysis.remarks)
    if request.workbook:
        workbook, findings[:] = results_workbook(analysis, request.steps)
    else:
        workbook = b""
        wants_steps(analysis.truss, analysis, request.steps, findings)
    has_view = request.workbook and truss.settings.view
    page = _page(analysis) if has_view or request.plot_format == "html" else b""
    plot = page if request.plot_format == "html" else b""
    if request.plot_format and not plot:
        plot = _plot([*scenes_of(analysis), *influence_graphs(analysis)], request.plot_format)
    return Outcome(
        "solved",
        gravest_first(findings),
        _headline(analysis),
        workbook,
        matrix_market(analysis) if request.matrix and analysis.truss.members.has_stiffness else b"",
        plot,
        page if has_view else b"",
    )


def refused(error: ModelError, source: Source, request: Request) -> Outcome:
    plot = b""
    if request.plot_format and isinstance(error, MechanismError):
        is_page = request.plot_format == "html"
        plot = _page(error) if is_page else _plot([mechanism_scene(error.truss, error.motion)], request.plot_format)
    return Outcome(
        "refused",
        error.problems,
        workbook=errors_workbook(error, source, request.steps) if request.workbook else b"",
        plot=plot,
        may_be_incomplete=isinstance(error, DamagedFileError),
    )


def _plot(scenes: list[Scene], file_format: str) -> bytes:
    from sheettruss.writing.view.plot import picture

    return picture(scenes, file_format)


def _page(subject: Analysis | MechanismError) -> bytes:
    from sheettruss.writing.view.page import page

    return page(subject)


def _headline(analysis: Analysis) -> Headline:
    def largest(values: Floats, shown: Display) -> Measure | None:
        known = values[np.isfinite(values)]
        return Measure(float(known[np.abs(known).argmax()] * shown.factor), shown.symbol) if len(known) else None

    cases, units = analysis.truss.design_cases, analysis.truss.units
    utilisation = largest(analysis.checks.utilisation, Display()) if analysis.checks else None
    return Headline(
        analysis.verdict,
        largest(analysis.response.movements[:, cases], units.shown_in(units.displacement)),
        largest(worst_stresses(analysis)[:, cases], units.shown_in(units.stress)),
        utilisation.value if utilisation else None,
        analysis.verdict_lines,
    )
