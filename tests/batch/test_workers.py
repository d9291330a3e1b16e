import multiprocessing
import os
import socket
import subprocess
import sys
import time
from concurrent.futures import wait
from contextlib import closing, suppress

import psutil
import pytest
from distributed import Client
from pytest import approx

from sheettruss.batch.outcome import Request
from sheettruss.batch.workers import LocalWorkers, outcome_of
from sheettruss.reading.files.inputs import Input
from tests.support import COMMAND, cantilever, cells, changed, eventually, gable, run, save, text_of, workbook

SMALL = Input("small.xlsx", workbook(gable()))
SLOW = Input(
    "slow",
    {
        f"{name}.csv": "\n".join(",".join(map(str, row)) for row in rows).encode()
        for name, rows in cantilever(10_000).items()
    },
)


def finished(future):
    wait([future], timeout=120)
    return outcome_of(future, "model.xlsx", Request())


def test_a_crash_costs_one_file():
    with closing(LocalWorkers(1, None)) as workers:
        wait(workers.warm_up())
        (worker,) = multiprocessing.active_children()
        doomed, waiting = workers.submit(SLOW, Request()), workers.submit(SMALL, Request())
        eventually(doomed.running)
        time.sleep(0.1)
        worker.kill()
        assert "crashed" in finished(doomed).problems[0].problem
        assert finished(waiting).status == "solved"


def test_a_time_out_costs_one_file():
    with closing(LocalWorkers(1, 0.001)) as workers:
        doomed = workers.submit(SLOW, Request())
        workers.timeout = None
        waiting = workers.submit(SMALL, Request())
        assert "time limit of 0.001 seconds" in finished(doomed).problems[0].problem
        assert finished(waiting).status == "solved"


def test_a_time_out_gets_its_errors_workbook(tmp_path):
    assert run("solve", save(tmp_path / "slow.xlsx", cantilever(2000)), "--timeout", 0.001).returncode == 1
    assert "time limit" in text_of(tmp_path / "slow.errors.xlsx", "Problems")


def dying(tmp_path, death):
    """An environment in which workers end as they start."""
    (tmp_path / "sitecustomize.py").write_text(
        f"import os, sys\nif '--multiprocessing-fork' in sys.orig_argv:\n {death}"
    )
    return os.environ | {"PYTHONPATH": str(tmp_path)}


def test_workers_that_cannot_start_are_said_to_and_cost_no_answer(tmp_path):
    files = [save(tmp_path / f"{name}.xlsx", gable()) for name in "ab"]
    run("solve", files[0])
    done = run("solve", *files, env=dying(tmp_path, "os._exit(0)"))
    assert done.returncode == 1
    assert done.stdout.count("No worker process can be started") == 2
    assert sorted(path.name for path in tmp_path.glob("*.*.xlsx")) == ["a.results.xlsx", "b.errors.xlsx"]


def test_a_worker_that_dies_once_as_it_starts_costs_nothing(tmp_path):
    files = [save(tmp_path / f"{name}.xlsx", gable()) for name in "abc"]
    once = "if not os.path.exists('died'): open('died', 'w'); os._exit(9)"
    assert run("solve", *files, env=dying(tmp_path, once), cwd=tmp_path).returncode == 0
    assert (tmp_path / "died").exists()


def kill_tree(process):
    for each in [*process.children(recursive=True), process]:
        with suppress(psutil.NoSuchProcess):
            each.kill()


@pytest.fixture
def cluster(tmp_path_factory):
    """A scheduler and two workers on loopback, in a folder where the inputs cannot be seen."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    address, dask = f"tcp://127.0.0.1:{port}", [sys.executable, "-m", "dask"]
    local = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    options = {"cwd": tmp_path_factory.mktemp("cluster"), "stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    processes = [psutil.Popen([*dask, "scheduler", "--port", str(port), *local], **options)]
    processes += [psutil.Popen([*dask, "worker", address, "--nthreads", "1", *local], **options) for _ in range(2)]
    try:
        with Client(address, timeout=90) as client:
            client.wait_for_workers(2, timeout=90)
        yield address, processes[1]
    finally:
        for process in processes:
            with suppress(psutil.NoSuchProcess):
                kill_tree(process)
            process.wait()


def test_a_cluster_finishes_the_batch_when_a_worker_is_killed_midway(cluster, tmp_path):
    address, worker = cluster
    for n in range(1, 31):
        save(tmp_path / f"{n}.xlsx", changed(gable(), "Loads!C2", -600 * n))
    with subprocess.Popen(
        [*COMMAND, "solve", ".", "--scheduler", address], cwd=tmp_path, stdout=subprocess.PIPE, text=True
    ) as batch:
        for _ in range(4):
            batch.stdout.readline()
        kill_tree(worker)
        assert batch.stdout.read().endswith("30 models: 30 solved.\n")
    assert [cells(tmp_path / f"{n}.results.xlsx", "Stresses")[1][5] / n for n in range(1, 31)] == approx([400] * 30)

    save(tmp_path / "slow.xlsx", cantilever(2000))
    assert "time limit" in run("solve", "slow.xlsx", "--scheduler", address, "--timeout", 0.001, cwd=tmp_path).stdout
