import hashlib
import zipfile
from io import BytesIO
from xml.etree import ElementTree

import numpy as np
import openpyxl
import pandas as pd
import pytest
from pytest import approx
from python_calamine import CalamineWorkbook

import sheettruss
from sheettruss.batch.convert import convert
from sheettruss.batch.outcome import Request
from sheettruss.reading.files.inputs import Input
from sheettruss.version import FORMAT_VERSION
from sheettruss.writing.xlsx import table_sheet
from tests.support import (
    ROOT,
    bars,
    cantilever,
    cells,
    changed,
    gable,
    gable_with_units,
    portal,
    save,
    solve,
    table,
    text_of,
)

AWKWARD = ["=1+1", "<r>&x</r>", "http://a.example", "_x0041_ %d", "é中\x01", "Sheet1!A1", "007", 7]
CHART = "{http://schemas.openxmlformats.org/drawingml/2006/chart}"


def written(tmp_path, source, name="out.xlsx", **options):
    sheettruss.write(solve(source), tmp_path / name, **options)
    return tmp_path / name


def fan(ids):
    """Bars from the last node to each of the others, with ids for the nodes, members, cases and title."""
    return {
        "Nodes": table("Node, X, Y", *((label, n, 0) for n, label in enumerate(ids[:-1])), (ids[-1], 2, 3)),
        "Members": table(
            "Member, Start, End, E, A, k",
            *((label, label, ids[-1], 2e11, 1e-3) for label in ids[:-1]),
            (ids[-1], ids[0], ids[-1], None, None, 5),
        ),
        "Supports": table("Node, Type", *((label, "Pin") for label in ids[:-1])),
        "Loads": table("Node, Fx, Case", *((ids[-1], 1 / 3, label) for label in ids)),
        "Settings": table("Setting, Value", ("Title", ids[0])),
    }


def test_the_sheets_are_the_dataframes(tmp_path):
    path, results = written(tmp_path, ROOT / "samples" / "roof.xlsx"), solve(ROOT / "samples" / "roof.xlsx")
    sheets = pd.read_excel(path, sheet_name=None, engine="calamine")
    assert list(sheets)[:6] == ["Summary", "Displacements", "Stresses", "Reactions", "Stiffness Matrix", "Envelope"]
    for name in ("Displacements", "Stresses", "Reactions", "Envelope"):
        pd.testing.assert_frame_equal(
            sheets[name], getattr(results, name.lower()), check_dtype=False, rtol=1e-15, atol=0
        )
    matrix = sheets["Stiffness Matrix"].set_index("K [kN/m]")
    assert list(matrix.index[:3]) == list(matrix.columns[:3]) == ["B0x", "B0y", "B1x"]
    assert matrix.fillna(0).to_numpy() == approx(results.stiffness.toarray())


def test_tables_are_ready_to_read_and_print(tmp_path):
    book = openpyxl.load_workbook(written(tmp_path, gable()))
    stresses, matrix = book["Stresses"], book["Stiffness Matrix"]
    assert (stresses.freeze_panes, stresses.auto_filter.ref, stresses.print_title_rows) == ("B2", "A1:J4", "$1:$1")
    assert stresses["F2"].number_format.startswith("#,##0.00")
    is_marked = [cell.fill.fgColor.rgb == matrix["B1"].fill.fgColor.rgb for cell in matrix[1][1:]]
    assert is_marked == [True, True, False, True, False, False]


def test_the_summary(tmp_path):
    loads = table("Joint, Fy, Case, Gust", ("C", -600, "Dead", 1), ("C", 900, "Wind"))
    source = save(tmp_path / "in.xlsx", gable(Loads=loads, Members=bars("AB", "AC", "BC", Unit_weight=1e5, Yield=1e6)))
    path = written(tmp_path, source)
    summary, sha256 = text_of(path, "Summary"), hashlib.sha256(source.read_bytes()).hexdigest()
    in_order = [
        "A check FAILS",
        "not those of a design code",
        '"Gust" is unknown',
        'node A (450 in "Wind")',
        "Dead | 0 | 0 | -600 | 600",
        "Total | 3 | 18 | 900",
        sha256,
        "0 (statically determinate)",
        "Total weight | 900",
        'Read "Joint" as Node',
    ]
    assert sorted(in_order, key=summary.index) == in_order
    properties = {item.name: item.value for item in openpyxl.load_workbook(path).custom_doc_props}
    assert (properties["sheettruss format version"], properties["sheettruss input sha256"]) == (
        str(FORMAT_VERSION),
        sha256,
    )


def shown(path):
    return [sheet.title for sheet in openpyxl.load_workbook(path) if sheet.sheet_state == "visible"]


def test_a_plain_truss_gets_a_short_workbook_with_its_steps_hidden_unless_asked(tmp_path):
    path = written(tmp_path, cantilever(4))
    assert shown(path) == ["Summary", "Displacements", "Stresses", "Reactions", "Stiffness Matrix", "Input"]
    assert "choose Unhide" in text_of(path, "Summary")
    assert "Step 3" in text_of(path, "Assembly")
    assert "Assembly" in shown(written(tmp_path, cantilever(4), steps=True))
    assert "Assembly" in shown(written(tmp_path, cantilever(3)))


def test_an_envelope_shows_its_utilisation_only_with_checks(tmp_path):
    loads = table("Node, Fy, Case", ("C", -600, "Dead"), ("C", 900, "Wind"))
    for strength in (None, 1e6):
        path = written(tmp_path, gable(Loads=loads, Members=bars("AB", "AC", "BC", Yield=strength)))
        sheet = openpyxl.load_workbook(path)["Envelope"]
        assert (sheet["F1"].value, sheet.column_dimensions["F"].hidden) == ("Utilisation", strength is None)


def test_member_forces_are_printed_from_the_first_combination(tmp_path):
    sheets = portal(Combinations=table("Combination, Default", ("Storm", 1.5)))
    sheet = openpyxl.load_workbook(written(tmp_path, sheets))["Member Forces"]
    assert [row[1].value for row in sheet[sheet.print_area.split("!")[1]]] == ["Storm"] * 6


def test_users_text_stays_text(tmp_path):
    path = written(tmp_path, fan(AWKWARD), steps=True)
    book = CalamineWorkbook.from_path(path)
    assert [row[0] for row in book.get_sheet_by_name("Displacements").to_python()[1:9]] == AWKWARD
    assert book.get_sheet_by_name("Summary").to_python()[0][0] == "=1+1"
    with zipfile.ZipFile(path) as archive:
        parts = [ElementTree.fromstring(archive.read(name)) for name in archive.namelist()]
    formulas = [element.text or "" for part in parts for element in part.iterfind(".//{*}f")]
    assert len(formulas) > 1000
    assert not [f for f in formulas if any(word in f for word in ("1+1)", "example", "Sheet1")) or f == "1+1"]
    assert not [link for part in parts for link in part.iterfind(".//{*}hyperlink")]


@pytest.fixture
def both_paths(tmp_path, monkeypatch):
    by_cell = written(tmp_path, fan(AWKWARD), "by_cell.xlsx", steps=False)
    monkeypatch.setattr(table_sheet, "BULK_FROM", 2)
    in_bulk = written(tmp_path, fan(AWKWARD), "in_bulk.xlsx", steps=False)
    with zipfile.ZipFile(in_bulk) as archive:
        assert b"inlineStr" in archive.read("xl/worksheets/sheet3.xml")
    return by_cell, in_bulk


def values_and_formats(path):
    book = openpyxl.load_workbook(path)
    return [
        # openpyxl undoes one of Excel's escapes in shared texts, and none in inline ones.
        (
            str(c.value).replace("_x005F_", "_"),
            c.data_type,
            c.number_format,
            c.alignment.horizontal,
            c.border.bottom.style,
        )
        for name in ("Displacements", "Stresses", "Reactions", "Envelope")
        for row in book[name]
        for c in row
    ]


def test_the_bulk_path_reads_the_same_in_openpyxl_and_calamine(both_paths):
    by_cell, in_bulk = both_paths
    assert values_and_formats(in_bulk) == values_and_formats(by_cell)
    first, second = (CalamineWorkbook.from_path(path).get_sheet_by_name("Stresses").to_python() for path in both_paths)
    assert first == second
    assert openpyxl.load_workbook(in_bulk, read_only=True)["Stresses"].max_row == 1 + len(AWKWARD) ** 2


def test_the_bulk_path_reads_the_same_in_libreoffice(both_paths, libreoffice):
    by_cell, in_bulk = libreoffice(both_paths)
    assert values_and_formats(in_bulk) == values_and_formats(by_cell)


def test_rows_past_the_last_go_on_a_further_sheet(tmp_path, monkeypatch):
    monkeypatch.setattr(table_sheet, "ROWS_PER_SHEET", 2)
    path = written(tmp_path, gable())
    assert [[row[0] for row in cells(path, name)] for name in ("Stresses", "Stresses 2")] == [
        ["Member", "AB", "AC"],
        ["Member", "BC"],
    ]


def test_a_large_model_gets_a_map_of_its_matrix_and_no_charts(tmp_path):
    path = written(tmp_path, cantilever(501))
    assert "Degrees of freedom | 2008" in text_of(path, "Stiffness Matrix")
    assert "is not drawn here" in text_of(path, "Summary")
    assert [row[5] for row in cells(path, "Stresses")[1::4]] == approx(list(range(501, 0, -1)))


@pytest.mark.parametrize(("sample", "count"), [("portal", 14), ("tower", 6), ("spring-chain", 3)])
def test_charts_have_equal_scales(tmp_path, sample, count):
    with zipfile.ZipFile(written(tmp_path, ROOT / "samples" / f"{sample}.xlsx")) as archive:
        frames = ElementTree.fromstring(archive.read("xl/drawings/drawing1.xml"))
        charts = [ElementTree.fromstring(archive.read(f"xl/charts/chart{n + 1}.xml")) for n in range(len(frames))]
    assert len(charts) == count
    for frame, chart in zip(frames, charts, strict=True):
        row, offset = (
            [int(frame.find(f"{{*}}{end}/{{*}}{part}").text) for end in ("from", "to")] for part in ("row", "rowOff")
        )
        size = np.array([820, 20 * (row[1] - row[0]) + (offset[1] - offset[0]) / 9525])
        share = [float(chart.find(f".//{CHART}plotArea/{CHART}layout//{CHART}{side}").get("val")) for side in "wh"]
        spans = [
            float(s.find(f"{CHART}max").get("val")) - float(s.find(f"{CHART}min").get("val"))
            for s in chart.iter(f"{CHART}scaling")
        ]
        across, up = size * share / spans
        assert across == approx(up, rel=0.01)


def test_the_input_sheet_shows_the_model_as_understood_and_what_was_not_used(tmp_path):
    sheets = gable_with_units(Loads=table("Node, Magnitude [N], Angle, Notes", ("A, C", "0.6 kN", 270, "snow")))
    sheettruss.write(solve(changed(sheets, "Nodes!F3", 12)), path := tmp_path / "out.xlsx")
    lines = text_of(path, "Input").splitlines()
    assert "Members!A2 | AB | A | B | 8 | 200000 | 500" in lines
    assert "Supports!A3 | B | Free | Fixed" in lines
    assert [line for line in lines if line.startswith("Loads!A2")] == [f"Loads!A2 | {n} | Default | -600" for n in "AC"]
    assert "Nodes!F3 | Numbers with no heading: 12" in lines
    assert "Loads!D1:D2 | A column of remarks: Notes, snow" in lines


def test_awkward_names_leave_every_part_valid_and_the_footer_whole():
    rows = gable(Loads=table("Node, Fy, Case", ("C", -600, "Dead\uffff<&"), ("C", 1, "Wind")))
    files = {f"{name}.csv": "\n".join(",".join(map(str, row)) for row in own).encode() for name, own in rows.items()}
    with zipfile.ZipFile(BytesIO(convert(Input("B&G &[Picture]", files), Request()).workbook)) as archive:
        parts = {name: ElementTree.fromstring(archive.read(name)) for name in archive.namelist()}
    assert "B&&G &&[Picture]" in parts["xl/worksheets/sheet1.xml"].find(".//{*}oddFooter").text.replace("&B&B", "")
