import os
from pathlib import Path

import pytest

from sheettruss.batch.patterns import find_inputs
from tests.support import gable, run, save, settings


@pytest.fixture
def found(tmp_path, monkeypatch):
    for name in ("roof1.xlsx", "shed[1].xlsx", "one.csv", "Job [2041]/a.xlsx", "Job 2/b.xlsx", "Job 2/deep/c.xlsx"):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).touch()
    monkeypatch.chdir(tmp_path)
    return lambda *arguments: [path.as_posix() for path in find_inputs(arguments)]


@pytest.mark.parametrize(
    ("argument", "paths"),
    [
        ("roof[1].xlsx", ["roof[1].xlsx"]),
        ("shed[1].xlsx", ["shed[1].xlsx"]),
        ("*[1].xlsx", ["shed[1].xlsx"]),
        ("*[0-9].xlsx", ["roof1.xlsx"]),
        ("Job [2041]/*.xlsx", ["Job [2041]/a.xlsx"]),
        ("*.csv", ["one.csv"]),
        ("Job 2/**/*.xlsx", ["Job 2/b.xlsx", "Job 2/deep/c.xlsx"]),
    ],
)
def test_patterns(found, argument, paths):
    assert found(argument) == paths


@pytest.mark.skipif(os.name == "nt", reason="links need a privilege there")
def test_links_that_loop(found):
    Path("Job 2/deep/up").symlink_to("..")
    Path("Job 2/self").symlink_to(".")
    assert found("Job 2/**/*") == ["Job 2/b.xlsx", "Job 2/deep/c.xlsx"]


def test_a_tilde_is_the_home_folder(tmp_path):
    save(tmp_path / "a.xlsx", gable())
    run("solve", "~/a.xlsx", "--out-dir=~/out", env=os.environ | dict.fromkeys(("HOME", "USERPROFILE"), str(tmp_path)))
    assert (tmp_path / "out/a.results.xlsx").exists()


def test_our_own_page_is_no_input(tmp_path):
    run("solve", save(tmp_path / "a.xlsx", gable(Settings=settings(View="Yes"))))
    assert (tmp_path / "a.view.html").exists()
    assert find_inputs(list(map(str, tmp_path.iterdir()))) == [tmp_path / "a.xlsx"]
