import io
import json
import os
import re
import subprocess
import sys

import openpyxl
import pytest
from click.testing import CliRunner
from pytest import approx
from scipy.io import mmread

from sheettruss.cli import terminal
from sheettruss.cli.commands import app
from tests.support import bars, cells, changed, gable, run, save, solve, text_of

BROKEN = changed(gable(), "Loads!C2", "heavy")


def names(folder):
    return sorted(path.name for path in folder.iterdir())


@pytest.mark.parametrize(
    "options", [[], ["--space", "--units", "us"], ["--shape", "fink", "--span", "12", "--panels", "4", "--space"]]
)
def test_new_writes_a_template_that_solves_and_never_replaces_a_file(tmp_path, options):
    assert run("new", "roof", *options, cwd=tmp_path).returncode == 0
    before = (tmp_path / "roof.xlsx").read_bytes()
    assert run("solve", "roof.xlsx", cwd=tmp_path).stdout.startswith("roof.xlsx: solved -> roof.results.xlsx")
    assert run("new", "roof.xlsx", "--blank", cwd=tmp_path).returncode == 1
    assert (tmp_path / "roof.xlsx").read_bytes() == before


def test_results_are_retired_by_a_failure_and_errors_by_a_success(tmp_path):
    path = save(tmp_path / "roof.xlsx", gable())
    run("solve", path)
    done = run("solve", save(path, BROKEN))
    assert (done.returncode, names(tmp_path)) == (1, ["roof.errors.xlsx", "roof.outdated.xlsx", "roof.xlsx"])
    header, (severity, sheet, cell, problem, fix) = cells(tmp_path / "roof.errors.xlsx", "Problems")
    assert header == ["Severity", "Sheet", "Cell", "Problem", "Fix"]
    assert f"{severity}: {sheet}!{cell}: {problem} {fix}" in done.stdout
    assert (run("solve", save(path, gable())).returncode, names(tmp_path)) == (0, ["roof.results.xlsx", "roof.xlsx"])


def test_check_writes_nothing(tmp_path):
    done = run("check", save(tmp_path / "roof.xlsx", gable(Members=bars("AC", "BC"))))
    assert (done.returncode, names(tmp_path)) == (1, ["roof.xlsx"])
    assert "inner mechanism" in done.stdout


def test_a_file_that_we_did_not_write_is_replaced_only_if_named(tmp_path):
    path, theirs = save(tmp_path / "roof.xlsx", gable()), save(tmp_path / "roof.results.xlsx", {"Mine": [[1]]})
    (tmp_path / "K.mtx").write_text("mine")
    done = run("solve", path, "--matrix", tmp_path / "K.mtx")
    assert (done.returncode, done.stdout.count("is in the way")) == (1, 2)
    assert (cells(theirs, "Mine"), (tmp_path / "K.mtx").read_text()) == ([[1]], "mine")
    assert run("solve", path, "-o", theirs).returncode == 0
    assert "Stresses" in openpyxl.load_workbook(theirs)


@pytest.mark.parametrize(
    "arguments",
    [
        "solve",
        "solve a.xlsx -o a.xlsx",
        "solve a.xlsx --summary a.xlsx",
        "solve a.xlsx --matrix a.results.xlsx",
        "solve a.xlsx b.xlsx -o c.xlsx",
        "solve a.xlsx -o c.xlsx --out-dir d",
        "solve a.xlsx --plot c.gif",
        "solve a.xlsx --output=",
        "solve a.xlsx --timeout nan",
        "new c.xlsx --shape fink --panels 5",
        "new c.xlsx --span 5",
        "watch nowhere",
    ],
)
def test_wrong_usage(tmp_path, arguments):
    save(tmp_path / "a.xlsx", gable())
    assert (run(*arguments.split(), cwd=tmp_path).returncode, names(tmp_path)) == (2, ["a.xlsx"])


def test_a_missing_input_leaves_nothing_behind(tmp_path):
    done = run("solve", "nothing.xlsx", cwd=tmp_path)
    assert (done.returncode, names(tmp_path)) == (1, [])
    assert "no such file" in done.stdout


@pytest.mark.parametrize(("kind", "magic"), [("png", b"\x89PNG"), ("svg", b"<?xml"), ("pdf", b"%PDF")])
def test_matrix_and_plot_and_both_again(tmp_path, kind, magic):
    path = save(tmp_path / "a.xlsx", changed(gable(), "Members!A2", r"$\nosuch$"))
    for _ in range(2):
        assert run("solve", path, "--matrix", "K.mtx", "--plot", f"a.{kind}", cwd=tmp_path).returncode == 0
    assert (tmp_path / f"a.{kind}").read_bytes().startswith(magic)
    assert mmread(tmp_path / "K.mtx").toarray() == approx(solve(gable()).stiffness.toarray())


def test_a_batch_with_patterns_json_and_a_summary(tmp_path):
    save(tmp_path / "one" / "roof #1.xlsx", gable(Members=bars("AB", "AC", "BC", Yield=5e5)))
    save(tmp_path / "two" / "roof #1.xlsx", BROKEN)
    (tmp_path / "one" / "~$roof.xlsx").write_text("lock")
    done = run("solve", "one", "t*/*.xlsx", "--out-dir", "out", "--json", "--summary", "out/all.xlsx", cwd=tmp_path)
    solved, refused = sorted(map(json.loads, done.stdout.splitlines()), key=lambda record: record["input"])
    assert done.returncode == 1
    assert (solved["status"], solved["verdict"], solved["utilisation"], solved["stress"]["value"]) == (
        "solved",
        "Fail",
        approx(2),
        approx(-1e6),
    )
    assert (refused["status"], refused["problems"][0]["cell"]) == ("refused", "C2")
    sheet = openpyxl.load_workbook(tmp_path / "out" / "all.xlsx")["Summary"]
    assert [row[1:4] for row in sheet.values][1:] == [("solved", "Fail", approx(2)), ("refused", None, None)]
    assert sheet["J2"].hyperlink.target.replace("\\", "/") == "one/roof%20%231.results.xlsx"
    assert names(tmp_path / "out" / "one") == ["roof #1.results.xlsx"]


def test_solving_a_folder_twice_takes_no_output_for_an_input(tmp_path):
    for name in ("a.xlsx", "B.XLSX"):
        save(tmp_path / name, gable())
    for _ in range(2):
        assert run("solve", ".", "--summary", "all.xlsx", cwd=tmp_path).stdout.endswith("2 models: 2 solved.\n")


def test_users_text_cannot_drive_or_break_the_terminal(tmp_path):
    (tmp_path / "nodes.csv").write_text("Node,X\n1,[red]\x1b[2J中\n", encoding="utf-8")
    done = run("check", tmp_path, env=os.environ | {"PYTHONIOENCODING": "ascii"})
    assert r"[red]\x1b[2J\u4e2d" in done.stdout


@pytest.mark.parametrize("flag", ["--help", "--version"])
def test_help_loads_no_numerical_library(flag):
    done = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "sheettruss", flag], capture_output=True, text=True, check=True
    )
    assert "sheettruss.cli" in done.stderr
    assert not [name for name in ("numpy", "scipy", "pandas") if name in done.stderr]


def test_an_output_saved_over_an_input_retires_its_results(tmp_path):
    run("solve", save(tmp_path / "a.xlsx", gable()))
    (tmp_path / "a.xlsx").write_bytes((tmp_path / "a.results.xlsx").read_bytes())
    assert "not a model" in run("solve", tmp_path).stdout
    assert names(tmp_path) == ["a.errors.xlsx", "a.outdated.xlsx", "a.xlsx"]


def test_a_matrix_that_cannot_be_given_is_removed_and_costs_no_results(tmp_path):
    run("solve", save(tmp_path / "a.xlsx", gable()), "--matrix", tmp_path / "K.mtx")
    done = run(
        "solve",
        save(tmp_path / "a.xlsx", gable(Members=bars("AB", "AC", "BC", E=None))),
        "--matrix",
        tmp_path / "K.mtx",
    )
    assert (done.returncode, names(tmp_path)) == (1, ["a.results.xlsx", "a.xlsx"])


@pytest.mark.parametrize("is_classic", [True, False])
def test_no_colour_codes_on_the_classic_console(monkeypatch, is_classic):
    monkeypatch.delenv("NO_COLOR", raising=False)
    monkeypatch.setattr("rich.console.detect_legacy_windows", lambda: is_classic)
    monkeypatch.setattr("sys.stdout", screen := type("Screen", (io.StringIO,), {"isatty": lambda _: True})())
    monkeypatch.setattr(terminal, "_shows_colour", terminal._shows_colour.__wrapped__)
    terminal.say("solved", "green")
    assert ("\x1b" in screen.getvalue()) != is_classic


def invoke(*arguments):
    return CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)


@pytest.mark.parametrize(
    ("options", "verdict"),
    [
        ("--steel", "Pass"),
        ("--steel --units us --space", "Pass"),
        ("--steel --moving --shape howe --space", "Pass"),
        ("--moving --units us", "Unchecked"),
        ("--moving --frame", "Incomplete"),
    ],
)
def test_the_examples_of_steel_and_of_vehicles_work(tmp_path, options, verdict):
    assert invoke("new", tmp_path / "m.xlsx", *options.split()).exit_code == 0
    results = solve(tmp_path / "m.xlsx")
    assert (results.verdict, results.warnings) == (verdict, [])
    assert (len(results.sizing) > 0, len(results.influence_lines) > 0) == ("--steel" in options, "--moving" in options)


def test_a_blank_template_has_the_sheets_of_its_parts_and_no_rows(tmp_path):
    invoke("new", path := tmp_path / "m.xlsx", "--blank", "--steel", "--moving", "--space", "--units", "us")
    assert [len(cells(path, name)) for name in ("Members", "Groups", "Moving Loads", "Vehicles")] == [1] * 4
    assert "Design code | AISC 360 LRFD" in text_of(path, "Settings")


@pytest.mark.parametrize(
    ("options", "reason"),
    [("--space", "needs a deck"), ("--shape grid", "needs a deck"), ("--shape pratt --panels 5000", "fit in a cell")],
)
def test_a_vehicle_needs_a_deck(tmp_path, options, reason):
    done = invoke("new", tmp_path / "m.xlsx", "--moving", *options.split())
    assert (done.exit_code, reason in done.output, names(tmp_path)) == (2, True, [])


def listed(*words):
    return {
        row[0]: row[1:] for row in (re.split(r"  +", line) for line in invoke("sections", *words).output.split("\n"))
    }


def test_sections_lists_families_and_grades():
    rows = listed()
    assert (rows["IPE"][0], rows["A992"][1:]) == ("European I beams", ["50 ksi", "65 ksi"])
    assert "355 MPa" in (one := invoke("sections", "S355").output) and "A992" not in one


def test_sections_lists_a_family_in_the_units_of_its_tables():
    american, metric = listed("w12"), listed("IPE")
    assert american["W12x26"][5:9] == ["7.65", "204", "17.3", "37.2"]
    assert "lb/ft" in invoke("sections", "W12").output
    assert list(map(float, metric["IPE 300"][:9])) == approx([42.2, 300, 150, 7.1, 10.7, 53.8, 8356, 604, 628], 2e-3)
    assert [float(listed("SHS", "100x5", *hot)["SHS 100x100x5"][5]) for hot in ([], ["--hot"])] == approx(
        [18.4, 18.7], abs=0.05
    )


@pytest.mark.parametrize(("typed", "meant"), [("CSH", '"CHS"'), ("IPE 310", '"IPE 300"'), ("=1+1", "lists the")])
def test_an_unknown_family_is_refused_with_the_nearest(typed, meant):
    done = invoke("sections", typed)
    assert (done.exit_code, meant in done.output) == (2, True)
