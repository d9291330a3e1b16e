"""What the user sees is what they mean, in every format."""

import struct
import sys
from io import BytesIO

import pytest
import xlsxwriter
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Font
from pytest import approx

from tests.support import (
    GABLE_FORCES,
    ROOT,
    A,
    bars,
    changed,
    forces,
    gable,
    gable_with_units,
    refusals,
    rezipped,
    solve,
    table,
    warnings,
    workbook,
)


def formatted(address, number_format):
    sheet, cell = address.split("!")
    return lambda book: setattr(book[sheet][cell], "number_format", number_format)


def struck(book):
    book["Loads"]["C2"].font = Font(strike=True)


def hidden_row(book):
    book["Loads"].row_dimensions[2].hidden = True


def hidden_column(book):
    book["Loads"].column_dimensions["C"].hidden = True


def hidden_sheet(book):
    book["Loads"].sheet_state = "hidden"


def runs(*parts):
    return CellRichText(*(TextBlock(InlineFont(**font), text) for text, font in parts))


IN_KILONEWTONS = gable_with_units(Loads=table("Node, Fx, Fy", ("C", 0, -0.6)))
# Each gives the gable's forces, times a factor, and a warning or none.
SEEN = {
    "raised": (
        workbook(changed(gable(), "Loads!C2", runs(("-6 x 10", {}), ("2", {"vertAlign": "superscript"})))),
        1,
        "",
    ),
    "replaced": (
        workbook(changed(gable(), "Loads!C2", runs(("-9", {"strike": True}), (" -600", {})))),
        1,
        "struck out",
    ),
    "unit": (workbook(IN_KILONEWTONS, formatted("Loads!C2", '0.0 "kN"')), 1e-3, ""),
    "thousands": (workbook(changed(IN_KILONEWTONS, "Loads!C2", -600), formatted("Loads!C2", '0.0, "kN"')), 1e-3, ""),
    "other-unit": (workbook(gable_with_units(), formatted("Loads!C2", '0 "kN"')), 1, "Loads!C2: The number format"),
    "struck": (workbook(gable(), struck), 1, "Loads!C2: Used, although struck out"),
    "hidden-row": (workbook(gable(), hidden_row), 1, "hidden or filtered out: A2:C2"),
    "hidden-column": (workbook(gable(), hidden_column), 1, "hidden or filtered out: C2"),
    "hidden-sheet": (workbook(gable(), hidden_sheet), 1, "Loads: This sheet is hidden"),
}


@pytest.fixture(scope="module", params=["as written", "xlsx", "xls", "ods"])
def saved(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp("seen")
    paths = [folder / f"{name}.xlsx" for name in SEEN]
    for path, (data, _, _) in zip(paths, SEEN.values(), strict=True):
        path.write_bytes(data)
    return paths if request.param == "as written" else request.getfixturevalue("libreoffice")(paths, request.param)


def test_what_is_seen_is_read(saved):
    for path, (_, factor, words) in zip(saved, SEEN.values(), strict=True):
        assert forces(path) == approx([force * factor for force in GABLE_FORCES]), path.name
        assert words in warnings(path) if words else not warnings(path), path.name


def test_a_percentage_is_divided_once():
    sheets = gable(
        Members=bars("AB", "AC", "BC", Yield=500 / A, I=1),
        Settings=table("Setting, Value", ("Safety factor [%]", 3)),
    )
    assert solve(workbook(sheets, formatted("Settings!B2", "0%"))).envelope["Utilisation"].max() == approx(3)


def with_formula(write):
    with xlsxwriter.Workbook(data := BytesIO()) as book:
        for name, rows in gable().items():
            sheet = book.add_worksheet(name)
            for index, row in enumerate(rows):
                sheet.write_row(index, 0, row)
        write(sheet)
    return data.getvalue()


def test_a_zero_that_a_spreadsheet_calculated_is_the_truth():
    stored = with_formula(lambda loads: loads.write_formula("B2", "=2*400", None, 0))
    calculated = rezipped(stored, lambda _, xml: xml.replace(b' fullCalcOnLoad="1"', b""))
    assert forces(calculated) == approx(GABLE_FORCES)
    assert forces(stored) == approx([800, 0, -1000])


def test_an_array_formula_gives_every_cell():
    data = with_formula(lambda loads: loads.write_array_formula("B2:C2", "{=Nodes!B4:C4*200-{0,1200}}"))
    assert forces(data) == approx([800, 0, -1000])


def test_without_the_engine_such_formulas_are_refused_by_address(monkeypatch):
    monkeypatch.setitem(sys.modules, "formualizer", None)
    assert "Loads!C2: Fy holds a formula that has no stored value" in refusals(
        workbook(changed(gable(), "Loads!C2", "=-600"))
    )


def test_strict_ooxml_and_parts_under_other_names():
    def strict(_, xml):
        xml = xml.replace(
            b"schemas.openxmlformats.org/spreadsheetml/2006/main", b"purl.oclc.org/ooxml/spreadsheetml/main"
        )
        return xml.replace(b"schemas.openxmlformats.org/officeDocument/2006/", b"purl.oclc.org/ooxml/officeDocument/")

    data = workbook(gable())
    moved = rezipped(
        data, lambda _, xml: xml.replace(b"workbook.xml", b"book.xml"), lambda n: n.replace("workbook.xml", "book.xml")
    )
    assert forces(rezipped(data, strict)) == forces(moved) == approx(GABLE_FORCES)


def test_a_hidden_row_in_a_binary_workbook(tmp_path):
    """[MS-XLSB] 2.4.761: BrtRowHdr is record 0, and its fDyZero is bit 4 of byte 11."""

    def hide_second_row(name, part):
        if not name.endswith("sheet4.bin"):
            return part
        at = part.index(struct.pack("<II", 1, 0), part.index(b"\x91\x01\x00") + 20) + 11
        return part[:at] + bytes([part[at] | 0x10]) + part[at + 1 :]

    (path := tmp_path / "hidden.xlsb").write_bytes(
        rezipped((ROOT / "tests/fixtures/gable.xlsb").read_bytes(), hide_second_row)
    )
    assert "hidden or filtered out: A2:C2" in warnings(path)


@pytest.mark.parametrize(
    ("encoding", "ids"), [("cp1251", ["Левый", "Правый", "Конёк"]), ("cp1252", ["Été", "Ångström", "Faîte"])]
)
def test_ids_in_a_code_page(tmp_path, encoding, ids):
    names = dict(zip("ABC", ids, strict=True))
    for sheet, rows in gable().items():
        lines = [
            ",".join(str(names.get(cell, cell) if index else cell) for cell in row) for index, row in enumerate(rows)
        ]
        (tmp_path / f"{sheet}.csv").write_bytes("\r\n".join(lines).encode(encoding))
    assert solve(tmp_path).displacements["Node"].tolist() == ids
    assert encoding[2:] in warnings(tmp_path)
