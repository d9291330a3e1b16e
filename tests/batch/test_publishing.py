import errno
import os
from pathlib import Path

import pytest

from sheettruss.batch.convert import convert
from sheettruss.batch.naming import Outputs, plan_outputs
from sheettruss.batch.outcome import Request
from sheettruss.batch.publishing import is_current, publish
from sheettruss.reading.files.inputs import Input
from tests.support import changed, gable, text_of, workbook

GOOD, BAD = Input("a.xlsx", workbook(gable())), Input("a.xlsx", workbook(changed(gable(), "Loads!C2", "x")))


def put(source, outputs):
    return publish(convert(source, Request(steps=False)), source.name, outputs)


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
    outputs, replace = Outputs.beside(tmp_path, "a"), os.replace
    put(GOOD, outputs)

    def as_windows_does(old, new):
        if outputs.results in (Path(old), Path(new)):
            raise PermissionError(errno.EACCES, "Access is denied")
        replace(old, new)

    monkeypatch.setattr(os, "replace", as_windows_does)
    _, (obstacle,) = put(source, outputs)
    assert obstacle.fix == "Close a.results.xlsx."
    assert "Close a.results.xlsx" in text_of(outputs.errors, "Problems")
    assert not is_current(source.sha256, outputs)


def test_a_full_disk_leaves_no_partial_file_and_no_stale_results(tmp_path, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    outputs = Outputs.beside(tmp_path, "a")
    put(GOOD, outputs)
    monkeypatch.setattr(os, "fsync", full)
    written, obstacles = put(GOOD, outputs)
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
    assert len({str(outputs.results).casefold() for outputs in planned.values()}) == len(inputs)
    assert planned[inputs[0]].results.name == "roof.results.xlsx"
    assert plan_outputs([Path("roof.ods")], None)[Path("roof.ods")].results == Path("roof.ods.results.xlsx")
