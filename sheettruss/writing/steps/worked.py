"""The sheets of the worked solution, in order."""

from sheettruss.model.results import Analysis, MechanismError
from sheettruss.model.truss import Truss
from sheettruss.writing.steps.assembly import write_assembly
from sheettruss.writing.steps.canvas import Canvas
from sheettruss.writing.steps.data import write_data
from sheettruss.writing.steps.elements import write_elements
from sheettruss.writing.steps.partition import show_singularity, write_partition
from sheettruss.writing.steps.solution import write_solution
from sheettruss.writing.steps.solver import Solver
from sheettruss.writing.xlsx.book import Book

_TITLES = {
    "Data": "Step 1. The data",
    "Elements": "Step 2. The members, one by one",
    "Assembly": "Step 3. Assembly",
    "Partition": "Step 4. The supports",
    "Solution": "Step 5. The solution",
}


def write_steps(book: Book, truss: Truss, outcome: Analysis | MechanismError, hidden: bool = False) -> None:
    """A mechanism gets the first four steps."""
    analysis = outcome if isinstance(outcome, Analysis) else None
    pages = {name: Canvas(book, name, title) for name, title in list(_TITLES.items())[: 5 if analysis else 4]}
    data = write_data(pages["Data"], truss, analysis.response if analysis else None)
    elements = write_elements(pages["Elements"], data)
    K, F = write_assembly(pages["Assembly"], data, elements)
    parts = write_partition(pages["Partition"], data, K, F)
    if isinstance(outcome, Analysis):
        pages["Solver"] = Canvas(book, "Solver")
        pages["Solver"].sheet.hide()
        solver = Solver.on(pages["Solver"], data, pages["Data"].inputs)
        write_solution(pages["Solution"], data, elements, F, parts, solver, outcome)
    else:
        show_singularity(pages["Partition"], data, parts, outcome.motion)
    for page in pages.values():
        page.finish()
        if hidden:
            page.sheet.hide()
