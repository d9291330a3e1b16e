import re
import zipfile
from io import BytesIO

import numpy as np
import openpyxl
import pandas as pd
import pytest
from pytest import approx

from samples.make import workbooks
from sheettruss import schema
from sheettruss.writing.template import shapes
from sheettruss.writing.template.workbook import Template, template_workbook
from tests.support import ROOT, cells, column, notes, refusals, solve, warnings


def parts(data):
    with zipfile.ZipFile(BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist() if name.startswith("xl/")}


def contents(data):
    book = openpyxl.load_workbook(BytesIO(data))
    return [
        (
            sheet.title,
            [[(cell.value, cell.number_format, cell.fill.fgColor.rgb) for cell in row] for row in sheet],
            [(str(rule.sqref), rule.formula1, rule.prompt) for rule in sheet.data_validations.dataValidation],
        )
        for sheet in book
    ]


@pytest.mark.parametrize("name", workbooks())
def test_the_shipped_workbooks_are_current_and_solve_without_a_warning(name):
    shipped, fresh = (ROOT / name).read_bytes(), template_workbook(workbooks()[name])
    # The bytes are quicker to compare, but another release of XlsxWriter may change them.
    assert parts(shipped) == parts(fresh) or contents(shipped) == contents(fresh), "run samples/make.py"
    assert not solve(ROOT / name).warnings


def test_every_column_has_a_hint_and_there_are_no_macros():
    path = ROOT / "templates" / "space-frame-si.xlsx"
    book = openpyxl.load_workbook(path)
    assert book.sheetnames[:4] == ["Nodes", "Members", "Supports", "Loads"]
    for sheet in [own for own in schema.SHEETS if not own.part][:-1]:
        hints = {rule.prompt for rule in book[sheet.name].data_validations.dataValidation}
        assert {column.help for column in sheet.columns if column.part in ("", "frame", "turn")} <= hints
    lists = {
        rule.promptTitle: rule.formula1
        for rule in book["Supports"].data_validations.dataValidation
        if rule.type == "list"
    }
    assert (lists["Fix X"], lists["Node"]) == ('"Fixed,Free"', "Nodes_ids")
    assert not [name for name in zipfile.ZipFile(path).namelist() if "vba" in name.lower()]


def test_the_drop_downs_offer_the_catalogue_and_refuse_no_name():
    book = openpyxl.load_workbook(ROOT / "samples" / "sized-truss.xlsx")
    rules = {
        rule.promptTitle: rule
        for sheet in ("Members", "Groups")
        for rule in book[sheet].data_validations.dataValidation
        if rule.type == "list"
    }
    for name, offered in (("Section", "IPE 300"), ("Material", "S355"), ("Choose from", "CHS")):
        letter = re.search(r"Dropdowns!\$(\w)", book.defined_names[rules[name].formula1].value)[1]
        assert offered in [cell.value for cell in book["Dropdowns"][letter]]
        assert not rules[name].showErrorMessage
    assert book["Dropdowns"].sheet_state == "hidden"


def test_the_workbooks_own_names_head_the_list_and_no_format_reads_it_as_input(libreoffice, tmp_path):
    book = openpyxl.load_workbook(ROOT / "samples" / "portal.xlsx")
    book["Sections"].append(["Mine", 100])
    book["Dropdowns"]["E1"] = '=INDEX(Section_names,1)&"; "&INDEX(Section_names,2)&"; "&INDEX(Section_names,3)'
    book.save(tmp_path / "typed.xlsx")
    (resaved,) = libreoffice([tmp_path / "typed.xlsx"], "ods")
    assert pd.read_excel(resaved, "Dropdowns", header=None, engine="calamine")[4][0] == "Box 300x200; Mine; IPE 80"
    for path in (resaved, tmp_path / "typed.xlsx"):
        assert "Dropdowns" not in notes(path) + warnings(path)


def test_a_blank_template_asks_to_be_filled():
    assert "There are no nodes" in refusals(template_workbook(Template()))


def test_a_template_with_formulas_typed_by_a_script():
    book = openpyxl.load_workbook(ROOT / "templates" / "plane-si.xlsx")
    book["Loads"]["C2"] = "=-3*Nodes!B3"
    book.save(data := BytesIO())
    assert column(solve(data.getvalue()).reactions, "Ry") == approx([6, 6])


def test_the_preview_follows_what_is_typed(libreoffice, tmp_path):
    plane, space = ROOT / "templates" / "plane-si.xlsx", ROOT / "templates" / "space-si.xlsx"
    book = openpyxl.load_workbook(plane)
    book["Nodes"].append([5, 8, 3])
    book["Members"].append([6, "D", "5"])
    book.save(tmp_path / "typed.xlsx")
    *unchanged, typed = libreoffice([plane, space, tmp_path / "typed.xlsx"])
    for stored, fresh in zip((plane, space), unchanged, strict=True):
        for before, after in zip(cells(stored, "Preview data"), cells(fresh, "Preview data"), strict=True):
            assert [cell or 0 for cell in after] == approx([cell or 0 for cell in before])
    strokes = np.array([row[-3:-1] for row in cells(typed, "Preview data")[:28]], dtype=float)
    drawn = (strokes[2::4] - strokes[1::4]) * 4 / (strokes[2, 0] - strokes[1, 0])
    assert drawn == approx(np.array([(4, 0), (4, 0), (4, 3), (-4, 3), (0, 3), (4, 0), (0, 0)]), abs=1e-3)


def solved_shape(name, panels):
    frame = shapes.SHAPES[name](24, 3, panels)
    return frame, solve(template_workbook(Template(frame.axes, "si", frame.content())))


@pytest.mark.parametrize(
    ("name", "panels"),
    [("pratt", 2), ("pratt", 7), ("howe", 5), ("warren", 1), ("warren", 6), ("fink", 4), ("fink", 8), ("grid", 3)],
)
def test_shapes_stand_and_carry_their_loads(name, panels):
    frame, results = solved_shape(name, panels)
    assert sum(column(results.reactions, f"R{frame.axes[-1]}")) == approx(10 * len(frame.loaded))
    assert len(frame.bars) == (8 * panels**2 if name == "grid" else 2 * len(frame.points) - 3)
    assert np.ptp(list(frame.points.values()), axis=0)[[0, -1]] == approx([24, 3])
    assert not results.warnings


@pytest.mark.parametrize(("name", "state"), [("pratt", "Tension"), ("howe", "Compression")])
def test_pratt_diagonals_pull_and_howe_diagonals_push(name, state):
    assert column(solved_shape(name, 8)[1].stresses, "State")[-6:] == [state] * 6
