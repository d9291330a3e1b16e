import re

import openpyxl
import pytest
from pytest import approx
from python_calamine import CalamineWorkbook

import sheettruss
from sheettruss.batch.convert import convert
from sheettruss.batch.outcome import Request
from sheettruss.reading.files.inputs import Input
from tests.random_frames import RandomFrame
from tests.support import (
    ROOT,
    I,
    bars,
    cantilever,
    cells,
    changed,
    column,
    gable,
    held,
    model,
    portal,
    solve,
    table,
    text_of,
    workbook,
)

STEPS = ["Data", "Elements", "Assembly", "Partition", "Solution"]
EVERYTHING = model(
    Nodes=table("Node, X, Y, Z", ("A", 0, 0, 0), ("B", 4, 0, 0.5), ("C", 1, 3, 0), ("D", 2, 1, 3)),
    Members=[
        *bars("AB", "BC", "AC", "AD", "BD", "CD", k="", Alpha=1e-5, Unit_weight=7e4),
        ["*?", "A", "D", "", "", 1e6],
    ],
    Supports=table(
        "Node, Type, Angle, Fix Y, Kx, Kz, Dy",
        ("A", "Pin"),
        ("B", "Roller", 25, "", 1e7, "", 1e-4),
        ("C", "", "", "Fixed", "", 1e7),
    ),
    Loads=table("Node, Fx, Fz, Case", ("D", 900, -2000, "P*"), ("C", 50, 0, 2)),
    Member_Loads=table(
        "Member, Temperature, Misfit, Axial, Wy, Case", ("AD", 10, 1e-4, 30, 20, "P*"), ("BC", "", "", 40, "", 2)
    ),
    Combinations=table("Combination, P*, 2, Settlement", ("Both", 1.2, -0.7, 1)),
    Settings=table("Setting, Value", ("Self-weight case", "P*")),
)
MODELS = {
    **{
        name: ROOT / "samples" / f"{name}.xlsx"
        for name in (
            "spring-chain",
            "inclined-roller",
            "tripod",
            "braced-bay",
            "portal",
            "space-frame",
        )
    },
    "everything": EVERYTHING,
    "fifty-two": cantilever(13),
    "random frame": RandomFrame.built(3, 4, 4).sheets(),
    "hinged portal": portal(
        Members=[
            *bars("AB", "DC", I=I, Ends="Hinge at end", Alpha=1e-5),
            *bars("CB", I=I, Ends="Hinge at start", Alpha=0)[1:],
        ],
        Supports=table("Node, Type, Angle, Krz", ("A", "Fixed"), ("D", "Pin", 20, 1e6)),
        Member_Loads=table(
            "Member, Wx, Wy, From, Py, At, Axes, Temperature",
            ("AB", 30, None, None, None, None, None, 10),
            ("CB", 5, -20, 1, -70, 2, "Local"),
            ("CB", None, -9, None, -50, 6, "Projected"),
            ("CB", None, -11),
        ),
    ),
    "loaded truss": gable(Member_Loads=table("Member, Wy, Py, At, Axes", ("AC", -20, -70, 2, "Local"))),
    "nothing free": gable(Supports=table("Node, Dx, Dy", ("A", 0, 0), ("B", 1e-3, 0), ("C", 0, 0))),
    "nothing held": gable(Supports=table("Node, Kx, Ky", ("A", 1e6, 1e6), ("B", None, 1e6))),
    "one bar": model(
        Nodes=table("Node, X", ("A", 0), ("B", 2)),
        Members=bars("AB"),
        Supports=held(A="x"),
        Loads=table("Node, Fx", ("B", 5)),
    ),
}


def converted(sheets, **request):
    return convert(Input("model.xlsx", workbook(sheets)), Request(**request))


def find(sheet, heading, label, after=""):
    """The cell under `heading` in the row that starts with `label`, in the first such table after the text `after`."""
    every = [cell for row in sheet for cell in row]
    start = next(index for index, cell in enumerate(every) if not after or cell.value == after)
    top = next(cell for cell in every[start:] if cell.value == heading)
    return next(row[top.column - 1] for row in sheet.iter_rows(min_row=top.row + 1) if row[0].value == label)


@pytest.fixture(scope="module")
def books(tmp_path_factory):
    folder = tmp_path_factory.mktemp("steps")
    for name, source in MODELS.items():
        sheettruss.write(solve(source), folder / f"{name}.xlsx", steps=True)
    (folder / "mechanism.xlsx").write_bytes(converted(gable(Members=bars("AC", "BC"))).workbook)
    return {path.stem: path for path in folder.iterdir()}


def test_recalculated_from_nothing_every_formula_equals_its_stored_value(books, libreoffice, tmp_path):
    # Saving with openpyxl drops every stored value.
    for name, path in books.items():
        openpyxl.load_workbook(path).save(tmp_path / f"{name}.xlsx")
    for path, fresh in zip(books.values(), libreoffice([tmp_path / f"{name}.xlsx" for name in books]), strict=True):
        stored, recalculated = map(CalamineWorkbook.from_path, (path, fresh))
        for name in {*STEPS, "Solver"} & set(stored.sheet_names):
            first, second = (filled_cells(book.get_sheet_by_name(name)) for book in (stored, recalculated))
            numbers = {place: value for place, value in first.items() if not isinstance(value, str)}
            again, scale = {place: second.pop(place) for place in numbers}, max(map(abs, numbers.values()))
            assert again == approx(numbers, rel=1e-8, abs=1e-12 * scale), f"{path.stem}: {name}"
            assert second == {place: first[place] for place in first.keys() - numbers}, f"{path.stem}: {name}"


def filled_cells(sheet):
    rows = enumerate(sheet.to_python(skip_empty_area=False), 1)
    return {(row, index): cell for row, cells in rows for index, cell in enumerate(cells, 1) if cell != ""}


@pytest.mark.parametrize("name", MODELS)
def test_the_worked_solution_agrees_with_the_solver(books, name):
    answers = [cell for row in cells(books[name], "Solution") + cells(books[name], "Assembly") for cell in row]
    assert answers.count("Yes") >= 9
    assert "No" not in answers


def test_the_solution_follows_the_data_and_the_chosen_case(books, libreoffice, tmp_path):
    book = openpyxl.load_workbook(books["everything"])
    next(row[1] for row in book["Data"] if row[0].value == "Load case").value = "Both"
    book.save(tmp_path / "case.xlsx")
    find(book["Data"], "X", "D").value = 2.5
    find(book["Data"], "E", "AD").value = 7e10
    find(book["Data"], "P*", "Dz", after="Nodal loads").value = -3500
    book.save(tmp_path / "data.xlsx")
    case, data = libreoffice([tmp_path / "case.xlsx", tmp_path / "data.xlsx"])

    assert "result sheets apply" in text_of(case, "Solution")
    assert {"No", "Data changed"}.isdisjoint(cell for row in cells(case, "Solution") for cell in row)
    assert "no longer apply" in text_of(data, "Solution")
    assert "Yes" not in text_of(data, "Solution")
    edited = changed(changed(changed(EVERYTHING, "Nodes!B5", 2.5), "Members!D5", 7e10), "Loads!C2", -3500)
    for path, sheets in ((case, EVERYTHING), (data, edited)):
        sheet, expected = openpyxl.load_workbook(path, data_only=True)["Solution"], solve(sheets)
        members = [find(sheet, "N", member).value for member in column(expected.stresses, "Member", "Both")]
        assert members == approx(column(expected.stresses, "Force", "Both"))
        assert [find(sheet, "d", f"{node}z").value for node in "ABCD"] == approx(
            column(expected.displacements, "Uz", "Both")
        )


def test_each_entry_of_k_is_a_sum_of_references(books):
    assembly = openpyxl.load_workbook(books["inclined-roller"])["Assembly"]
    assert re.fullmatch(r"=Elements!B\d+\+Elements!B\d+", find(assembly, "Ax", "Ax").value)


def test_only_functions_that_excel_2010_has(books):
    book = openpyxl.load_workbook(books["everything"])
    formulas = [
        getattr(cell.value, "text", cell.value)
        for sheet in book
        for row in sheet
        for cell in row
        if cell.data_type == "f"
    ]
    old = {
        "ABS",
        "COS",
        "EXACT",
        "IF",
        "MAX",
        "MIN",
        "MINVERSE",
        "MMULT",
        "RADIANS",
        "SIN",
        "SQRT",
        "SUM",
        "SUMPRODUCT",
        "SUMSQ",
        "TRANSPOSE",
    }
    assert set(re.findall(r"([\w.]+)\(", " ".join(formulas))) == old


def test_a_small_mechanism_gets_four_steps_and_a_drawing(books):
    book = openpyxl.load_workbook(books["mechanism"])
    assert book.sheetnames[:6] == ["Problems", "Mechanism", *STEPS[:4]]
    assert "Solution" not in book
    assert len(book["Mechanism"]._charts) == 1


@pytest.mark.parametrize(
    ("sheets", "flag", "has_steps"),
    [
        (cantilever(5), None, True),
        (cantilever(6), None, False),
        (cantilever(6), True, True),
        (cantilever(5), False, False),
        (model(cantilever(6), Settings=table("Setting, Value", ("Steps", "yes"))), None, True),
        (gable(Settings=table("Setting, Value", ("Steps", True))), False, False),
    ],
)
def test_when_there_are_steps(tmp_path, sheets, flag, has_steps):
    sheettruss.write(solve(sheets), tmp_path / "out.xlsx", steps=flag)
    assert ("Solution" in openpyxl.load_workbook(tmp_path / "out.xlsx", read_only=True)) == has_steps


def test_past_the_limit_it_says_why_not():
    assert "no step sheets: the model has 64 degrees of freedom" in str(
        converted(cantilever(15), steps=True).problems[0]
    )


def test_no_matrix_is_too_large_for_minverse():
    assert "56 free degrees of freedom" in converted(cantilever(14), steps=True).problems[0].problem
