import csv
import io
import zipfile

import pytest
import xlsxwriter
from pytest import approx

from sheettruss.reading.files import inputs, package, worksheet
from sheettruss.reading.tables import finding
from tests.support import (
    GABLE_FORCES,
    ROOT,
    changed,
    column,
    forces,
    gable,
    gable_with_units,
    refusals,
    rezipped,
    save,
    solve,
    table,
    warnings,
    workbook,
)

FIXTURES = ROOT / "tests" / "fixtures"


@pytest.mark.parametrize("kind", ["xlsx", "xlsm", "xls", "ods"])
def test_files_saved_by_libreoffice(libreoffice, tmp_path, kind):
    def awkward(book):
        book["Loads"].merge_cells("A2:A3")
        book["Nodes"]["IV60000"] = "stray"

    sheets = gable(
        Loads=table("Node, Fy", ("C", "=-25*Nodes!B3"), (None, -400)),
        Supports=table("Node, Fix X, Fix Y", ("A", True, True), ("B", False, True)),
    )
    (tmp_path / "good.xlsx").write_bytes(workbook(sheets, awkward))
    broken = save(tmp_path / "broken.xlsx", changed(gable(), "Loads!B2", "=1/0"))
    good, broken, roof = libreoffice([tmp_path / "good.xlsx", broken, ROOT / "samples" / "roof.xlsx"], kind)
    good = good.rename(good.with_suffix(f".{kind.upper()}"))
    assert forces(good) == approx(GABLE_FORCES)
    assert not warnings(good)
    assert "Loads!B2: Fx holds the error #DIV/0!" in refusals(broken)
    assert column(solve(roof).reactions, "Ry", "Snow") == approx([4 * 18 / 2] * 2)


def test_binary_workbooks():
    assert forces(FIXTURES / "gable.xlsb") == approx(GABLE_FORCES)
    assert "Loads!B2: Fx holds the error #REF!" in refusals(FIXTURES / "gable-with-error.xlsb")


def test_a_wrongly_named_workbook_is_read_and_said_to_be():
    data = (FIXTURES / "gable.xlsb").read_bytes()
    assert "wrongly named: it is an .xlsb workbook" in warnings(data)


def csv_folder(folder, sheets, separator=",", encoding="utf-8", decimal=".", prefix=""):
    for name, records in sheets.items():
        with (folder / f"{prefix}{name}.csv").open("w", encoding=encoding, newline="") as file:
            writer = csv.writer(file, delimiter=separator)
            writer.writerows(
                [[str(c).replace(".", decimal) if isinstance(c, float) else c for c in r] for r in records]
            )
    return folder


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
@pytest.mark.parametrize(("separator", "decimal"), [",.", ",,", ";,", ";.", "\t,", "|."])
def test_csv_folders(tmp_path, encoding, separator, decimal):
    sheets = gable_with_units(Loads=[["Dach, Größe 2"], ["Node", "Fy, kN"], ["C", -0.6]])
    results = solve(csv_folder(tmp_path, sheets, separator, encoding, decimal, prefix="my roof - "))
    assert column(results.stresses, "Force") == approx([0.4, -0.5, -0.5])
    assert column(results.stresses, "Stress") == approx([0.8, -1, -1])


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Node,Fx,Fy\nC,0,5,-600,0\n", "more values than the header has columns"),
        ('Node,Fy,Notes\nC,-200,"see A\nC,-400,\n', "quotation mark in row 2"),
        ("Node,Fy,Notes\nC,-1,500,snow\n", "more values than the header has columns"),
        ("Node;Fy\nC;-1.000\n", "ambiguous"),
    ],
)
def test_csv_that_could_be_misread(tmp_path, text, words):
    csv_folder(tmp_path, gable(Members=[row[:3] for row in gable()["Members"]]))
    (tmp_path / "Loads.csv").write_text(text)
    assert words in refusals(tmp_path)


def by_xlsxwriter(sheets):
    data = io.BytesIO()
    with xlsxwriter.Workbook(data) as book:
        for name, records in sheets.items():
            sheet = book.add_worksheet(name)
            for number, record in enumerate(records):
                sheet.write_row(number, 0, record)
    return data.getvalue()


@pytest.mark.parametrize("write", [workbook, by_xlsxwriter], ids=["no stored value", "false zero"])
def test_formulas_that_were_never_calculated(write):
    sheets = gable(
        Loads=table("Node, Fx, Fy", ('="C"', "=1-1", "=-2*Sums!A1")), Sums=[["=SUM(Nodes!C2:C4)*100", "=[1]Other!A1"]]
    )
    assert forces(write(sheets)) == approx(GABLE_FORCES)
    for formula in ("=NOSUCH(1)", "=[1]Other!A1", "=Sums!B1+1", "=C2", '=WEBSERVICE("x")'):
        assert "Loads!C2: Fy holds a formula that has no stored value" in refusals(
            write(changed(sheets, "Loads!C2", formula))
        )
    assert "Loads!C2: Fy holds the error #DIV/0!" in refusals(write(changed(sheets, "Loads!C2", "=1/0")))


@pytest.mark.parametrize("address", ["XFD1048576", "A1048576", "XFD1"])
def test_a_stray_cell_far_away(address):
    sheets = changed(gable(), "Loads!C2", "=-600")
    assert forces(workbook(sheets, lambda book: book["Loads"].__setitem__(address, " "))) == approx(GABLE_FORCES)


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (b"", "empty"),
        (workbook(gable())[:3000], "damaged or incomplete"),
        (
            rezipped(workbook(gable()), lambda name, xml: xml.split(b'<row r="2"')[0] if "sheet4" in name else xml),
            "damaged or incomplete",
        ),
        (b"\xd0\xcf\x11\xe0" + bytes(600), "damaged or incomplete"),
        (b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"), "password-protected"),
        (b"Node,X,Y\n", "plain text, such as CSV, perhaps wrongly named"),
        (b"%PDF-1.7", "a PDF"),
        (
            rezipped(workbook(gable()), lambda _, xml: b'<!DOCTYPE a [<!ENTITY b "c">]>' + xml),
            "XML entities",
        ),
    ],
    ids=lambda value: value if isinstance(value, str) else "file",
)
def test_files_that_are_not_workbooks(data, words):
    assert words in refusals(data)


def test_limits(monkeypatch, tmp_path):
    path = save(tmp_path / "model.xlsx", gable())
    for module, name, limit, words in [
        (inputs, "MOST_BYTES", 100, "The input takes"),
        (package, "MOST_BYTES", 10_000, "The file unpacks to"),
        (worksheet, "MOST_CELLS", 5, "The cells in use"),
        (finding, "MOST_MEMBERS", 2, "There are 3 members; the limit is 2"),
    ]:
        with monkeypatch.context() as patch:
            patch.setattr(module, name, limit)
            assert words in refusals(path)


def test_a_small_ods_cannot_unfold_into_a_huge_one(tmp_path):
    names = " ".join(f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"' for name in ("table", "office"))
    cell = '<table:table-cell table:number-columns-repeated="9000" office:value-type="float" office:value="1"/>'
    with zipfile.ZipFile(tmp_path / "model.ods", "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr(
            "content.xml",
            f'<a {names}><table:table-row table:number-rows-repeated="900000">{cell}</table:table-row></a>',
        )
    assert "the limit is" in refusals(tmp_path / "model.ods")
