import os
import re
import signal
import threading
import time
from concurrent.futures import Future
from contextlib import suppress
from types import SimpleNamespace

import psutil
import pytest
from pytest import approx

from sheettruss.batch import watch
from sheettruss.batch.convert import convert
from sheettruss.batch.scanning import Folder
from sheettruss.batch.workers import InProcess, Unavailable
from sheettruss.reading.files import inputs
from tests.support import COMMAND, cells, changed, eventually, gable, run, save, text_of, workbook


def loaded(times):
    return changed(gable(), "Loads!C2", -600 * times)


def shows(path, times):
    with suppress(FileNotFoundError):
        return cells(path, "Stresses")[1][5] == approx(400 * times)
    return False


def is_alive(process):
    with suppress(psutil.NoSuchProcess):
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    return False


@pytest.fixture
def inbox(tmp_path):
    (tmp_path / "inbox").mkdir()
    return tmp_path / "inbox"


@pytest.fixture
def start(inbox):
    """Starts the real command."""
    started = []

    def start(*options):
        path = inbox.parent / f"log{len(started)}"
        with path.open("wb") as log:
            process = psutil.Popen([*COMMAND, "watch", inbox, *options], stdout=log, stderr=log)
        started.append(process)
        eventually(lambda: "is watching" in path.read_text())
        return process, path.read_text

    yield start
    for process in filter(is_alive, started):
        process.kill()
        process.wait()


def test_a_day_in_the_office(inbox, start):
    save(inbox / "early.xlsx", gable())
    (inbox / ".sheettruss-0123456789abcdef.tmp").write_text("left by a kill")
    others = ["~$early.xlsx", ".~lock.early.xlsx#", "notes.txt", "theirs.tmp"]
    for name in others:
        (inbox / name).write_text("not ours")
    _, log = start()
    results, errors = inbox / "early.results.xlsx", inbox / "early.errors.xlsx"
    eventually(lambda: shows(results, 1))

    save(inbox / "B3F1", changed(gable(), "Loads!C2", "heavy")).replace(inbox / "early.xlsx")
    eventually(errors.exists)
    assert not results.exists()
    save(inbox / "early.xlsx", loaded(2))
    eventually(lambda: log().count("early.xlsx:") == 3)
    assert shows(results, 2)
    (inbox / "copy of the answer.xlsx").write_bytes(results.read_bytes())
    results.unlink()
    eventually(lambda: log().count("early.xlsx:") == 4)

    assert {path.name for path in inbox.iterdir()} == {"early.xlsx", results.name, "copy of the answer.xlsx", *others}
    assert all(re.match(r"\d{4}-\d\d-\d\d \d\d:\d\d:\d\d", line) for line in log().splitlines())


def test_after_a_kill_no_worker_is_left_and_the_next_start_finishes(inbox, start):
    for n in range(1, 21):
        save(inbox / f"{n}.xlsx", loaded(n))
    watcher, _ = start()
    eventually(lambda: any(inbox.glob("*.results.xlsx")))
    workers = watcher.children(recursive=True)
    watcher.kill()
    watcher.wait()
    assert workers
    eventually(lambda: not any(map(is_alive, workers)))
    done = {path: path.stat().st_mtime_ns for path in inbox.glob("*.results.xlsx")}

    start(), start()
    eventually(lambda: len(list(inbox.glob("*.results.xlsx"))) == 20)
    assert all(shows(inbox / f"{n}.results.xlsx", n) for n in range(1, 21))
    assert done == {path: path.stat().st_mtime_ns for path in done}


@pytest.mark.skipif(os.name == "nt", reason="Windows has no signals to send")
@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
@pytest.mark.parametrize("at_once", [True, False])
def test_a_signal_to_every_process_stops_it_cleanly(inbox, start, stop, at_once):
    for n in range(20):
        save(inbox / f"{n}.xlsx", gable())
    watcher, log = start()
    eventually(lambda: at_once or any(inbox.glob("*.results.xlsx")))
    workers = watcher.children(recursive=True)
    for process in [watcher, *workers]:
        process.send_signal(stop)
    assert watcher.wait(60) == 0
    eventually(lambda: not any(map(is_alive, workers)))
    assert "Traceback" not in log()
    assert not list(inbox.glob("*.errors.xlsx"))


def test_subfolders_and_csv_models_into_another_folder(inbox, start):
    save(inbox / "job" / "a.xlsx", gable())
    (inbox / "tables").mkdir()
    for name, rows in loaded(2).items():
        (inbox / "tables" / f"{name}.csv").write_text("\n".join(",".join(map(str, row)) for row in rows))
    start("--recursive", "--out-dir", inbox / "out")
    eventually(
        lambda: shows(inbox / "out" / "job" / "a.results.xlsx", 1) and shows(inbox / "out" / "tables.results.xlsx", 2)
    )


class Held(InProcess):
    """Workers that finish when the test says so."""

    def __init__(self):
        self.jobs = []

    def submit(self, source, request):
        self.jobs.append((Future(), convert(source, request)))
        return self.jobs[-1][0]


@pytest.fixture
def watching(inbox, monkeypatch):
    """Runs a watcher in a thread, on a folder that raises no events."""
    monkeypatch.setattr(Folder, "wake_on_events", lambda *_: None)
    monkeypatch.setattr(watch, "SCAN_EVERY", 0.02)
    monkeypatch.setattr(watch, "RETRY_EVERY", 0.02)
    seen, scan, running = SimpleNamespace(reports=[], lines=[], scans=0), Folder.scan, []

    def counted_scan(folder):
        seen.scans += 1
        return scan(folder)

    def some_scans():
        time.sleep(2 * watch.QUIET)
        enough = seen.scans + 10
        eventually(lambda: seen.scans >= enough)

    def watching(small=None, large=None):
        watcher = watch.Watcher(
            Folder(inbox), small or InProcess(), large or InProcess(), seen.reports.append, seen.lines.append
        )
        running.append((watcher, threading.Thread(target=watcher.run)))
        running[-1][1].start()
        return seen

    monkeypatch.setattr(Folder, "scan", counted_scan)
    seen.some_scans = some_scans
    yield watching
    for watcher, thread in running:
        watcher.stop()
        thread.join()


def test_a_half_copied_file_is_waited_out_but_not_for_ever(inbox, watching, monkeypatch):
    monkeypatch.setattr(watch, "PATIENCE", 600)
    data = workbook(gable())
    (inbox / "a.xlsx").write_bytes(data[:2000])
    seen = watching()
    seen.some_scans()
    (inbox / "a.xlsx").write_bytes(data)
    eventually(lambda: seen.reports)
    assert [report.status for report in seen.reports] == ["solved"]
    monkeypatch.setattr(watch, "PATIENCE", 0.5)
    (inbox / "a.xlsx").write_bytes(data[:2000])
    eventually((inbox / "a.errors.xlsx").exists)


def test_an_idle_folder_is_not_read(inbox, watching, monkeypatch):
    save(inbox / "a.xlsx", gable())
    seen, reads = watching(), []
    eventually(lambda: seen.reports)
    seen.some_scans()
    monkeypatch.setattr(inputs, "load", reads.append)
    seen.some_scans()
    assert not reads


def test_an_input_edited_during_its_solve_is_solved_again(inbox, watching):
    save(inbox / "a.xlsx", gable())
    seen = watching(workers := Held())
    eventually(lambda: workers.jobs)
    save(inbox / "a.xlsx", loaded(3))
    Future.set_result(*workers.jobs[0])
    eventually(lambda: len(workers.jobs) == 2)
    assert not seen.reports
    Future.set_result(*workers.jobs[1])
    eventually(lambda: shows(inbox / "a.results.xlsx", 3))


def test_large_models_do_not_hold_up_small_ones(inbox, watching, monkeypatch):
    monkeypatch.setattr(watch, "LARGE", 20_000)
    for n in range(3):
        save(inbox / f"huge{n}.xlsx", gable(Filler=[[os.urandom(1000).hex()] for _ in range(40)]))
    watching(large=(stuck := Held()))
    eventually(lambda: stuck.jobs)
    save(inbox / "small.xlsx", gable())
    eventually(lambda: shows(inbox / "small.results.xlsx", 1))


def test_an_output_that_cannot_be_written_is_said_once_and_tried_until_it_can(inbox, watching):
    (inbox / "a.results.xlsx").mkdir()
    save(inbox / "a.xlsx", gable())
    seen = watching()
    eventually(lambda: seen.reports)
    seen.some_scans()
    assert "Move or rename a.results.xlsx" in text_of(inbox / "a.errors.xlsx", "Problems")
    (inbox / "a.results.xlsx").rmdir()
    eventually(lambda: len(seen.reports) > 1)
    assert [report.status for report in seen.reports] == ["failed", "solved"]
    assert not (inbox / "a.errors.xlsx").exists()


def test_a_crash_is_not_tried_again_and_again(inbox, watching):
    save(inbox / "a.xlsx", gable())
    seen = watching(workers := Held())
    eventually(lambda: workers.jobs)
    workers.jobs[0][0].set_exception(RuntimeError())
    eventually(lambda: seen.reports)
    seen.some_scans()
    assert len(workers.jobs) == 1
    assert "crashed" in text_of(inbox / "a.errors.xlsx", "Problems")


def test_the_folder_may_vanish_for_a_while(inbox, watching):
    save(inbox / "a.xlsx", gable())
    seen = watching()
    eventually(lambda: seen.reports)
    away = inbox.rename(inbox.with_name("away"))
    save(away / "b.xlsx", gable())
    seen.some_scans()
    assert not inbox.exists()
    away.rename(inbox)
    eventually(lambda: len(seen.reports) == 2)
    assert [report.input.name for report in seen.reports] == ["a.xlsx", "b.xlsx"]
    assert len(seen.lines) == 2


def test_a_file_is_tried_again_while_the_scheduler_is_away(inbox, watching):
    save(inbox / "a.xlsx", gable())
    seen = watching(workers := Held())
    for attempt in range(3):
        eventually(lambda attempt=attempt: len(workers.jobs) > attempt)
        future, outcome = workers.jobs[attempt]
        future.set_result(outcome) if attempt == 2 else future.set_exception(Unavailable("Away.", "Wait."))
    eventually(lambda: len(seen.reports) == 2)
    assert [report.status for report in seen.reports] == ["failed", "solved"]


def test_whatever_spreadsheet_is_dropped_gets_an_answer_or_a_reason(inbox, watching):
    (inbox / "nodes.csv").write_text("Node,X,Y\n1,0,0\n")
    (inbox / "whole.csv").write_text(
        "\n\n".join("\n".join(",".join(map(str, r)) for r in rows) for rows in gable().values())
    )
    (inbox / "apple.numbers").write_text("something else")
    save(inbox / "test.results.xlsx", gable())
    seen = watching()
    eventually(lambda: len(seen.reports) == 4)
    seen.some_scans()
    assert sorted(report.output.name for report in seen.reports) == [
        "apple.numbers.errors.xlsx",
        "nodes.csv.errors.xlsx",
        "test.results.results.xlsx",
        "whole.csv.results.xlsx",
    ]


def test_an_input_that_is_locked_for_a_while_keeps_its_results(inbox, watching, monkeypatch):
    def locked(_):
        raise PermissionError(13, "in use by another process")

    run("solve", save(inbox / "a.xlsx", gable()))
    monkeypatch.setattr(watch, "PATIENCE", 0)
    monkeypatch.setattr(inputs, "load", locked)
    seen = watching()
    eventually(lambda: seen.reports)
    seen.some_scans()
    assert sorted(path.name for path in inbox.iterdir()) == ["a.results.xlsx", "a.xlsx"]


def test_a_deleted_view_is_written_again(inbox, start):
    save(inbox / "a.xlsx", gable(Settings=[["Setting", "Value"], ["View", "Yes"]]))
    start()
    eventually((view := inbox / "a.view.html").exists)
    view.unlink()
    eventually(view.exists)
    save(inbox / "a.xlsx", gable())
    eventually(lambda: not view.exists())
