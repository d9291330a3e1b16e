"""From a drawing, through the command and the template, to an answer."""

import re

import ezdxf
import numpy as np
import openpyxl
import pytest
from click.testing import CliRunner
from pytest import approx

from sheettruss.cli.commands import app
from sheettruss.writing.template import workbook
from tests.support import cells, column, solve


@pytest.fixture
def new(tmp_path):
    """Of a 3-4-5 triangle on each side of an 8 m tie."""
    document = ezdxf.new(units=ezdxf.units.MM)
    document.layers.add("1.10")
    document.modelspace().add_lwpolyline([(0, 0), (4000, 3000), (8000, 0)], dxfattribs={"layer": "1.10"})
    document.modelspace().add_line((0, 0), (8000, 0), dxfattribs={"layer": "+R&D Tie"})
    document.saveas(tmp_path / "d.dxf")

    def invoke(*options):
        arguments = ["new", str(tmp_path / "m.xlsx"), "--from", str(tmp_path / "d.dxf"), *options]
        return CliRunner().invoke(app, arguments, catch_exceptions=False)

    return invoke


def fill(path, **sheets):
    book = openpyxl.load_workbook(path)
    for name, rows in sheets.items():
        sheet = book[name.replace("_", " ")]
        columns = {cell.value.split(" [")[0]: cell.column for cell in sheet[1]}
        for number, row in enumerate(rows, 2):
            for heading, value in row.items():
                sheet.cell(number, columns[heading], value)
    book.save(path)
    return path


@pytest.mark.parametrize("many_rows", [5000, 1], ids=["cell by cell", "in bulk"])
def test_a_drawing_is_finished_and_solved(new, tmp_path, monkeypatch, many_rows):
    monkeypatch.setattr(workbook, "_MANY_ROWS", many_rows)
    assert "Overall size 8 × 3 m" in new().output
    assert [row[-1] for row in cells(tmp_path / "m.xlsx", "Members")] == ["Group", "1.10", "1.10", "+R&D Tie"]
    path = fill(
        tmp_path / "m.xlsx",
        Members=[{"E": 200, "A": 1000}] * 3,
        Supports=[{"Node": 2, "Type": "Pin"}, {"Node": 3, "Type": "Roller"}],
        Loads=[{"Node": 1, "Fy": -60}],
    )
    assert column(solve(path).stresses, "Force") == approx([-50, -50, 40])
    assert not solve(path).warnings


def test_a_drawing_in_steel_is_sized_by_layer_for_a_vehicle(new, tmp_path):
    new("--steel", "--moving")
    path = fill(
        tmp_path / "m.xlsx",
        Members=[{"Material": "S355"}] * 2 + [{"Material": "S355", "Section": "Round 20"}],
        Supports=[{"Node": 2, "Type": "Pin"}, {"Node": 3, "Type": "Roller"}],
        Groups=[{"Group": "1.10", "Choose from": "HEA"}],
        Moving_Loads=[{"Case": "Hoist", "Vehicle": "Hook", "Path": "2, 1, 3"}],
        Vehicles=[{"Vehicle": "Hook", "Load": 60}],
    )
    results = solve(path)
    assert (column(results.checks, "Demand"), results.verdict) == (approx([50, 50, 40]), "Pass")


def test_with_the_other_options(new, tmp_path):
    assert new("--frame", "--space", "--units", "us", "--drawing-unit", "in", "--layer", "+r&d tie").exit_code == 0
    nodes = cells(tmp_path / "m.xlsx", "Nodes")
    assert nodes == [["Node", "X [ft]", "Y [ft]", "Z [ft]"], ["1", 0, 0, 0], ["2", approx(8000 / 12), 0, 0]]
    assert ["Joints", "Rigid"] in [row[:2] for row in cells(tmp_path / "m.xlsx", "Settings")]


@pytest.mark.parametrize(("options", "code"), [(["--blank"], 2), (["--shape", "howe"], 2), (["--layer", "Web"], 1)])
def test_a_refusal_writes_nothing(new, tmp_path, options, code):
    assert new(*options).exit_code == code
    assert not (tmp_path / "m.xlsx").exists()


def test_the_preview_shows_the_supports_and_loads_that_are_then_typed(new, tmp_path, libreoffice):
    new("--frame")
    path = fill(
        tmp_path / "m.xlsx",
        Supports=[
            {"Node": 2, "Fix X": "Fixed", "Fix Y": "Fixed", "Fix Rz": "Fixed"},
            {"Node": 3, "Fix X": "Free", "Ky": 500},
            {"Node": 1, "Type": "Pin"},
        ],
        Loads=[{"Node": 1, "Fx": "3 kN", "Fy": -4}, {"Node": 3, "Magnitude": 9, "Angle": 90}, {"Node": 2, "Mz": 1}],
        Member_Loads=[{"Member": 3, "Wy": -2}, {"Member": 99, "Wy": -2}],
    )
    data = openpyxl.load_workbook(libreoffice([path])[0], data_only=True)["Preview data"]

    def shown(series):
        ranges = [re.sub(r".*!|\$", "", own.numRef.f) for own in (series.xVal, series.yVal)]
        points = np.array([[cell.value for (cell,) in data[own]] for own in ranges], dtype=float).T
        return points[(np.abs(points) < 1).all(axis=1)]

    (chart,) = openpyxl.load_workbook(path)["Preview"]._charts
    _, pins, rollers, fixed, forces, moments, _, loaded, (apex, left, right) = map(shown, chart.series[:9])
    for marks, node in ((pins, apex), (rollers, right), (fixed, left), (moments, left), (loaded, (left + right) / 2)):
        assert marks == approx(np.array([node]), abs=0.02)
    tails, shafts = forces[0::5], forces[1::5] - forces[0::5]
    assert tails == approx(np.array([apex, right, left]))
    assert shafts / np.linalg.norm(shafts[0]) == approx(np.array([(0.6, -0.8), (0, 1), (0, 0)]))
