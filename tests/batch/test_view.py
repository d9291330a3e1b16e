"""The page's life beside its input."""

import errno
import os

import pytest

from sheettruss.batch.convert import convert
from sheettruss.batch.naming import Outputs, plan_outputs
from sheettruss.batch.publishing import Destination, is_current, publish
from sheettruss.batch.scanning import Folder
from sheettruss.reading.files.inputs import Input
from tests.support import bars, changed, gable, run, save, settings, text_of, workbook


def titled(title, view="Yes", **sheets):
    return gable(Settings=settings(Title=title, View=view), **sheets)


def as_input(sheets):
    return Input("a.xlsx", workbook(sheets))


FIRST, SECOND = as_input(titled("First shed")), as_input(titled("Second shed"))


@pytest.fixture
def outputs(tmp_path):
    return Outputs.beside(tmp_path, "a")


def put(source, outputs):
    to = Destination(outputs.results.with_name(source.name), source.sha256, outputs)
    return publish(convert(source, to.request), to)


def test_it_follows_the_input(outputs):
    put(FIRST, outputs)
    first = outputs.view.read_bytes()
    assert put(SECOND, outputs) == (outputs.results, [])
    assert b"Second shed" in outputs.view.read_bytes()
    assert "View: Yes" in text_of(outputs.results, "Input")
    assert is_current(SECOND.sha256, outputs)
    outputs.view.write_bytes(first)
    assert not is_current(SECOND.sha256, outputs)
    outputs.view.unlink()
    assert not is_current(SECOND.sha256, outputs)


@pytest.mark.parametrize(
    "sheets",
    [gable(), titled("T", "No"), changed(titled("T"), "Loads!C2", "x"), titled("T", Members=bars("AC", "BC"))],
    ids=["cleared", "no", "refused", "mechanism"],
)
def test_it_goes_with_the_setting_or_the_results(outputs, sheets):
    put(FIRST, outputs)
    put(source := as_input(sheets), outputs)
    assert not outputs.view.exists()
    assert is_current(source.sha256, outputs)


def test_a_strangers_page_stays_and_costs_only_the_view(outputs, monkeypatch):
    outputs.view.write_text(theirs := "<p>Written by sheettruss? No, by me.</p>")
    to = Destination(outputs.results.with_name("a.xlsx"), FIRST.sha256, outputs)
    outcome = convert(FIRST, to.request)
    _, obstacles = publish(outcome, to)
    assert "a.view.html is in the way" in text_of(outputs.errors, "Problems")
    assert outputs.results.exists()
    assert not is_current(FIRST.sha256, outputs)
    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", None)  # Trying again writes nothing.
        assert publish(outcome, to, explain=False) == (None, obstacles)
    for source in (as_input(changed(gable(), "Loads!C2", "x")), as_input(gable())):
        assert put(source, outputs)[1] == []
        assert is_current(source.sha256, outputs)
    assert outputs.view.read_text() == theirs


def test_a_disk_with_no_room_for_it_leaves_no_old_one(outputs, monkeypatch):
    def nearly_full(descriptor):
        if os.fstat(descriptor).st_size > 1e6:
            raise OSError(errno.ENOSPC, "No space left on device")

    put(FIRST, outputs)
    monkeypatch.setattr(os, "fsync", nearly_full)
    put(SECOND, outputs)
    assert set(outputs.results.parent.iterdir()) == {outputs.results, outputs.errors}
    monkeypatch.undo()
    put(SECOND, outputs)
    assert set(outputs.results.parent.iterdir()) == {outputs.results, outputs.view}


def test_a_scan_notices_it_but_never_takes_it_for_a_model(tmp_path, outputs):
    path = save(tmp_path / "a.xlsx", gable())
    (tmp_path / "orphan.view.html").write_text("")
    before = Folder(tmp_path).scan()
    outputs.view.write_text("")
    assert list(before) == [str(path)]
    assert Folder(tmp_path).scan()[str(path)].namesakes != before[str(path)].namesakes


def test_a_batch_writes_it_for_those_that_ask_and_check_for_none(tmp_path):
    paths = [save(tmp_path / "in" / "a.xlsx", titled("T")), save(tmp_path / "in" / "b.xlsx", gable())]
    assert run("check", paths[0]).returncode == run("solve", *paths, "--out-dir", tmp_path / "out").returncode == 0
    assert list(tmp_path.rglob("*.html")) == [plan_outputs(paths, tmp_path / "out")[paths[0]].view]
    assert (tmp_path / "out" / "a.view.html").exists()
