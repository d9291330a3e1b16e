"""The results workbook."""

import numpy as np

from sheettruss.analysis import design_tables, stability_tables, tables
from sheettruss.analysis.moving import tables as moving_tables
from sheettruss.drawing.influence import influence_graphs
from sheettruss.model.problems import Findings, Problem, gravest_first
from sheettruss.model.results import Analysis, CodeChecks
from sheettruss.model.stamp import Stamp
from sheettruss.version import __version__
from sheettruss.writing.results import input_sheet
from sheettruss.writing.results.matrix import write_matrix
from sheettruss.writing.results.summary import write_summary
from sheettruss.writing.steps.eligibility import hides_steps, wants_steps
from sheettruss.writing.xlsx.book import Book
from sheettruss.writing.xlsx.charts import Charts
from sheettruss.writing.xlsx.table_sheet import ROWS_PER_SHEET, write_table


def results_workbook(analysis: Analysis, steps: bool | None) -> tuple[bytes, list[Problem]]:
    """The workbook, and the warnings and notes that its Summary lists."""
    truss, findings = analysis.truss, Findings(analysis.remarks)
    with_steps = wants_steps(truss, analysis, steps, findings)
    hidden = with_steps and hides_steps(truss, steps)
    remarks = gravest_first(findings)
    book = Book(
        Stamp("results", truss.source.sha256, input_path=truss.source.path, has_view=truss.settings.view),
        truss.settings.title,
        f"{truss.source.name}  ·  sheettruss {__version__}",
    )
    drawings = Charts(book)
    write_summary(book, analysis, remarks, drawings, hidden)
    write_table(book, "Displacements", tables.displacements(analysis))
    write_table(book, "Stresses", tables.stresses(analysis))
    write_table(book, "Reactions", tables.reactions(analysis))
    write_matrix(book, analysis)
    if tables.has_envelope(analysis):
        _write_envelope(book, analysis)
    for name, columns in design_tables.sheets(analysis).items():
        write_table(book, name, columns)
    if isinstance(analysis.checks, CodeChecks):
        from sheettruss.writing.results.calculation import write_calculation

        write_calculation(book, analysis, analysis.checks)
    if analysis.along.stations:
        _write_member_forces(book, analysis)
    if analysis.crossings:
        write_table(book, "Vehicle Positions", moving_tables.positions(analysis))
        _write_influence_lines(book, analysis, drawings)
    for name, columns in stability_tables.sheets(analysis).items():
        write_table(book, name, columns)
    if len(truss.members.ids) <= input_sheet.MOST_MEMBERS:
        input_sheet.write_input(book, analysis)
    if with_steps:
        from sheettruss.writing.steps.worked import write_steps

        write_steps(book, truss, analysis, hidden)
    drawings.finish()
    return book.to_bytes(), remarks


def _write_envelope(book: Book, analysis: Analysis) -> None:
    """With no checks, two columns say nothing, and stay only for the programs that read them."""
    columns = tables.envelope(analysis)
    sheet, first = write_table(book, "Envelope", columns), [own.name for own in columns].index("Utilisation")
    if not analysis.checks:
        sheet.set_column(first, first + 1, options={"hidden": True})


def _write_member_forces(book: Book, analysis: Analysis) -> None:
    truss, columns = analysis.truss, tables.member_forces(analysis)
    sheet = write_table(book, "Member Forces", columns)
    assert analysis.along.stations
    rows = 1 + np.flatnonzero(np.isin(analysis.along.stations.cases, truss.strength_cases))
    if len(rows) and rows[-1] - rows[0] + 1 < len(columns[0].values) <= ROWS_PER_SHEET:
        sheet.print_area(int(rows[0]), 0, int(rows[-1]), len(columns) - 1)
        sheet.set_header("&L&B&A&R&9 Printed for the strength combinations. The sheet has every case.")


def _write_influence_lines(book: Book, analysis: Analysis, drawings: Charts) -> None:
    columns = moving_tables.influence_lines(analysis)[: moving_tables.MOST_COLUMNS]
    sheet, top = write_table(book, "Influence Lines", columns), len(columns[0].values) + 2
    tops = np.cumsum([top, *drawings.put(sheet, top, influence_graphs(analysis))])
    sheet.set_h_pagebreaks(tops[:-1].tolist())
    sheet.repeat_columns(0, 2)
