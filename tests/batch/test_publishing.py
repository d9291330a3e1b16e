import errno
import os
from dataclasses import replace
from pathlib import Path

import pytest

from sheettruss.batch.convert import convert
from sheettruss.batch.naming import Outputs, plan_outputs
from sheettruss.batch.publishing import Destination, is_current, publish
from sheettruss.reading.files.inputs import Input
from tests.support import cells, changed, gable, text_of, workbook

GOOD, BAD = Input("a.xlsx", workbook(gable())), Input("a.xlsx", workbook(changed(gable(), "Loads!C2", "x")))
OTHER = Input("a.xlsx", workbook(changed(gable(), "Loads!C2", -1200)))


def put(source, outputs, path=None):
    to = Destination(path or outputs.results.parent / source.name, source.sha256, outputs)
    return publish(convert(source, replace(to.request, steps=False)), to)


def test_current_means_this_input_and_nothing_stale(tmp_path):
    outputs = Outputs.beside(tmp_path, "a")
    put(BAD, outputs)
    errors = outputs.errors.read_bytes()
    assert [is_current(source.sha256, outputs) for source in (GOOD, BAD)] == [False, True]
    put(GOOD, outputs)
    assert [is_current(source.sha256, outputs) for source in (GOOD, BAD)] == [True, False]
    outputs.errors.write_bytes(errors)  # as a kill between two steps would leave it
    assert [is_current(source.sha256, outputs) for source in (GOOD, BAD)] == [False, False]


@pytest.mark.parametrize("source", [GOOD, BAD], ids=["solved", "refused"])
def test_results_that_are_open_in_excel(tmp_path, monkeypatch, source):
    outputs, rename = Outputs.beside(tmp_path, "a"), os.replace
    put(GOOD, outputs)

    def as_windows_does(old, new):
        if outputs.results in (Path(old), Path(new)):
            raise PermissionError(errno.EACCES, "Access is denied")
        rename(old, new)

    monkeypatch.setattr(os, "replace", as_windows_does)
    _, (obstacle,) = put(source, outputs)
    assert obstacle.fix == "Close a.results.xlsx."
    assert "Close a.results.xlsx" in text_of(outputs.errors, "Problems")
    assert not is_current(source.sha256, outputs)
    monkeypatch.setattr(os, "fsync", None)  # Trying again writes nothing.
    to = Destination(tmp_path / "a.xlsx", source.sha256, outputs)
    assert publish(convert(source, to.request), to, explain=False) == (None, [obstacle])


def test_a_full_disk_leaves_no_partial_file_and_no_stale_results(tmp_path, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    outputs = Outputs.beside(tmp_path, "a")
    put(GOOD, outputs)
    monkeypatch.setattr(os, "fsync", full)
    written, obstacles = put(OTHER, outputs)
    assert (written, list(tmp_path.iterdir())) == (None, [outputs.outdated])
    assert "the disk is full" in obstacles[0].problem


def test_other_peoples_files_with_our_names_are_left_alone(tmp_path):
    outputs = Outputs.beside(tmp_path, "a")
    outputs.outdated.write_text("mine")
    put(GOOD, outputs)
    put(BAD, outputs)
    assert not outputs.results.exists()
    outputs.errors.write_text("mine")
    put(GOOD, outputs)
    assert outputs.errors.read_text() == outputs.outdated.read_text() == "mine"
    assert is_current(GOOD.sha256, outputs)


@pytest.mark.parametrize("out_dir", [None, Path("out")])
def test_no_two_inputs_share_an_output(out_dir):
    inputs = list(
        map(
            Path,
            ["a/roof.xlsx", "a/roof.ods", "a/roof.ods.xlsx", "a/ROOF.XLSX", "a/roof", "b/roof.xlsx", "a/b/roof.xlsx"],
        )
    )
    planned = plan_outputs(inputs, out_dir)
    assert len({outputs.results for outputs in planned.values()}) == len(inputs)
    assert planned[inputs[0]].results.name == "roof.results.xlsx"
    assert plan_outputs([Path("roof.ods")], None)[Path("roof.ods")].results == Path("roof.ods.results.xlsx")


def answer(path, source, out_dir=None):
    path.parent.mkdir(exist_ok=True)
    path.write_bytes(source.content)
    return put(source, plan_outputs([path], out_dir)[path], path)[0].name


def test_runs_that_share_a_folder_keep_their_own_names(tmp_path):
    north, south, out = tmp_path / "north/a.xlsx", tmp_path / "south/a.xlsx", tmp_path / "out"
    assert [answer(path, GOOD, out) for path in (north, south, north)] == [
        "a.results.xlsx",
        "a~2.results.xlsx",
        "a.results.xlsx",
    ]
    assert answer(south, BAD, out) == "a~2.errors.xlsx"
    assert cells(out / "a.results.xlsx", "Stresses")[1][5] == pytest.approx(400)
    (out / "a.results.xlsx").unlink()
    assert answer(south, OTHER, out) == "a~2.results.xlsx"


def test_a_name_that_is_taken_at_the_last_moment(tmp_path, monkeypatch):
    def another_run_is_quicker(_):
        monkeypatch.undo()
        answer(tmp_path / "north/a.xlsx", OTHER, tmp_path)

    monkeypatch.setattr(os, "fsync", another_run_is_quicker)
    assert answer(tmp_path / "south/a.xlsx", GOOD, tmp_path) == "a~2.results.xlsx"
    assert cells(tmp_path / "a.results.xlsx", "Stresses")[1][5] == pytest.approx(800)


def test_results_follow_an_input_that_changes_its_letter_case_or_is_moved(tmp_path):
    answer(tmp_path / "roof.xlsx", GOOD)
    answer((tmp_path / "roof.xlsx").rename(tmp_path / "Roof.xlsx"), OTHER)
    assert [path.name.lower() for path in tmp_path.glob("*.*.xlsx")] == ["roof.results.xlsx"]
    assert cells(tmp_path / "Roof.results.xlsx", "Stresses")[1][5] == pytest.approx(800)
    (tmp_path / "Roof.xlsx").unlink()
    assert answer(tmp_path / "moved/Roof.xlsx", OTHER, tmp_path) == "Roof.results.xlsx"


def test_the_temporary_name_is_no_longer_than_any_output(tmp_path, monkeypatch):
    names = []
    monkeypatch.setattr(os, "fsync", lambda _: names.extend(path.name for path in tmp_path.iterdir()))
    written, _ = put(BAD, Outputs.beside(tmp_path, "a"))
    assert len(names[0]) <= len(written.name)


def test_results_that_were_copied_with_their_input_are_replaced(tmp_path):
    answer(tmp_path / "a.xlsx", GOOD)
    (tmp_path / "b.results.xlsx").write_bytes((tmp_path / "a.results.xlsx").read_bytes())
    assert answer(tmp_path / "b.xlsx", OTHER) == "b.results.xlsx"
