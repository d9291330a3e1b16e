"""The errors workbook: every problem, and for a mechanism how it moves and why K is singular."""

from collections.abc import Sequence

from sheettruss.drawing.scenes import mechanism_scene
from sheettruss.model.problems import Findings, ModelError, Problem
from sheettruss.model.provenance import Source
from sheettruss.model.results import MechanismError
from sheettruss.model.stamp import Stamp
from sheettruss.version import __version__
from sheettruss.writing.results.summary import WIDTHS
from sheettruss.writing.steps.eligibility import wants_steps
from sheettruss.writing.xlsx import charts
from sheettruss.writing.xlsx.book import BAD, DOUBTFUL, HEADER, RULED_BELOW, WRAPPED, Book, height_for
from sheettruss.writing.xlsx.page import Page

_COLUMNS = {"Severity": 11, "Sheet": 16, "Cell": 9, "Problem": 70, "Fix": 50}


def errors_workbook(error: ModelError, source: Source, steps: bool | None = None) -> bytes:
    book = Book(
        Stamp("errors", source.sha256, input_path=source.path), footer=f"{source.name}  ·  sheettruss {__version__}"
    )
    _write_problems(book, error.problems)
    if isinstance(error, MechanismError):
        drawings, findings = charts.Charts(book), Findings()
        page = Page(book, "Mechanism", WIDTHS)
        page.title(f"The {error.truss.noun} is a mechanism")
        with_steps = error.is_singular and wants_steps(error.truss, None, steps, findings)
        for remark in findings:
            page.paragraph(str(remark))
        if len(error.truss.members.ids) <= charts.MOST_MEMBERS:
            page.paragraph("Nothing resists the motion that is drawn here. The Problems sheet says how to stop it.")
            drawings.add(page, [mechanism_scene(error.truss, error.motion)])
        else:
            page.paragraph(charts.TOO_LARGE)
        if with_steps:
            from sheettruss.writing.steps.worked import write_steps

            write_steps(book, error.truss, error)
        drawings.finish()
    return book.to_bytes()


def _write_problems(book: Book, problems: Sequence[Problem]) -> None:
    sheet = book.sheet("Problems", landscape=True, gridlines=False)
    for column, (name, width) in enumerate(_COLUMNS.items()):
        sheet.set_column(column, column, width)
        book.put(sheet, 0, column, name, book.format(HEADER | {"indent": 1}))
    ruled = WRAPPED | {"indent": 1} | RULED_BELOW
    for row, problem in enumerate(problems, 1):
        cells = (problem.severity, problem.sheet, problem.cell, problem.problem, problem.fix)
        for column, cell in enumerate(cells):
            colour = {} if column else BAD if problem.severity == "Error" else DOUBTFUL
            book.put(sheet, row, column, cell, book.format(ruled | colour))
        sheet.set_row(row, max(map(height_for, cells, _COLUMNS.values())) + 4)
    sheet.set_row(0, 22)
    sheet.freeze_panes(1, 0)
    sheet.autofilter(0, 0, len(problems), len(_COLUMNS) - 1)
    sheet.repeat_rows(0)
