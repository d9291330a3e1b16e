import re
import shlex
import shutil
import subprocess
import sys

import openpyxl
import pytest
from pytest import approx

from sheettruss.cli import commands as cli
from tests.doc_tables import refreshed
from tests.support import ROOT, column, run, solve

PAGES = {page.name: page for page in [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]}


def text(name):
    return PAGES[name].read_text(encoding="utf-8")


@pytest.mark.parametrize("name", PAGES)
def test_tables_are_current_and_links_lead_somewhere(name):
    assert text(name) == refreshed(text(name)), "run python -m tests.doc_tables"
    links = re.findall(r"\]\((?!https:)([^)#]+)", text(name))
    assert [link for link in links if not (PAGES[name].parent / link).exists()] == []


@pytest.mark.parametrize("name", [name for name in PAGES if re.search("```(sh|python)\n", text(name))])
def test_examples_run(name, tmp_path):
    for folder in ("samples", "templates"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    for language, code in re.findall(r"(?s)```(sh|python)\n(.*?)```", text(name)):
        if language == "python":
            assert subprocess.run([sys.executable, "-c", code], cwd=tmp_path).returncode == 0
        for line in code.splitlines() if language == "sh" else ():
            assert run(*shlex.split(line)[1:], cwd=tmp_path).returncode == 0, line


def test_every_option_is_documented():
    for name, command in cli.app.commands.items():
        usage = re.search(rf"(?s)sheettruss {name} (.*?)\n(?! )", text("interface.md"))[1]
        assert [p.name for p in command.params if p.opts[0].startswith("-") and p.opts[0] not in usage] == []


def test_the_tutorial_typed_into_a_blank_template(tmp_path):
    path = tmp_path / "bracket.xlsx"
    run("new", path, "--blank")
    book = openpyxl.load_workbook(path)
    for sheet, rows in re.findall(r"(?m)^\| (\w+) \|.*\| (`.*`) \|$", text("tutorial.md")):
        for row in re.findall("`(.*?)`", rows):
            book[sheet].append(row.split(", "))
    book.save(path)
    assert column(solve(path).stresses, "Force") == approx([-40, 50])
    assert solve(path).displacements.iloc[2, 2:4].tolist() == approx([-2, -11])
    book["Members"]["E3"] = 500
    book.save(path)
    assert column(solve(path).displacements, "Uy")[2] == approx(-(2.5 + 1.6) / 0.6)
