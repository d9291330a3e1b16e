"""The watched folder under strain: kills, memory, an idle folder, and the wait for an answer. Linux.

Usage: python benchmarks/soak.py. Takes about five minutes, and fails on a wrong or missing output.
"""

import random
import shutil
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path
from statistics import median

import psutil
import xlsxwriter
from python_calamine import CalamineWorkbook

FILES, IDLE_FILES, KILLS = 2000, 10_000, 12


def save(path, load):
    """One spring, whose force is the load."""
    sheets = {
        "Nodes": [["Node", "X"], [1, 0], [2, 1]],
        "Members": [["Member", "Start", "End", "k"], [1, 1, 2, 1e6]],
        "Supports": [["Node", "Fix X"], [1, "Fixed"]],
        "Loads": [["Node", "Fx"], [2, load]],
    }
    with xlsxwriter.Workbook(path) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)


def start(folder):
    return psutil.Popen([sys.executable, "-m", "sheettruss", "watch", folder], stdout=subprocess.DEVNULL)


def answered(folder):
    """How many are answered; each must be whole and right."""
    outputs = list(folder.glob("*.results.xlsx"))
    for path in outputs:
        force = CalamineWorkbook.from_path(path).get_sheet_by_name("Stresses").to_python()[1][5]
        assert abs(force - int(path.name.split(".")[0])) < 1e-6, path
    return len(outputs)


def megabytes(watcher):
    total = 0
    for process in [watcher, *watcher.children()]:
        with suppress(psutil.NoSuchProcess):
            total += process.memory_info().rss / 1e6
    return round(total)


def waits(folder, name):
    seconds = []
    for number in range(10):
        time.sleep(random.uniform(1, 2))
        save(folder / f"{name}{number}.xlsx", 1)
        saved = time.monotonic()
        while not (folder / f"{name}{number}.results.xlsx").exists():
            assert time.monotonic() < saved + 60
            time.sleep(0.01)
        seconds.append(time.monotonic() - saved)
    return f"from saving to results, median {median(seconds):.2f} s, longest {max(seconds):.2f} s"


def with_kills(folder):
    for number in range(1, FILES + 1):
        save(folder / f"{number}.xlsx", number)
    for _ in range(KILLS):
        watcher = start(folder)
        time.sleep(random.uniform(0.5, 4))
        watcher.kill()
        watcher.wait()
        before = answered(folder)
    watcher, memory, deadline = start(folder), [], time.monotonic() + 900
    try:
        while len(list(folder.glob("*.results.xlsx"))) < FILES and time.monotonic() < deadline:
            time.sleep(10)
            memory.append(megabytes(watcher))
        assert answered(folder) == FILES
        assert len(list(folder.iterdir())) == 2 * FILES
        print(f"{FILES:,} files, {before} of them between {KILLS} kills: all right. Megabytes every 10 s: {memory}")
    finally:
        watcher.terminate()
        assert watcher.wait() == 0


def at_rest(folder, files):
    watcher = start(folder)
    try:
        time.sleep(3)
        print(f"Empty folder: {waits(folder, 'first')}")
        for number in range(files):
            for ending in (".xlsx", ".results.xlsx"):
                shutil.copy(folder / f"first0{ending}", folder / f"{number}{ending}")
        time.sleep(60)
        read = watcher.io_counters().read_chars
        share = watcher.cpu_percent(20)
        read = watcher.io_counters().read_chars - read
        print(f"{files:,} files, idle for 20 s: {read} bytes read, {share:.0f}% of a core")
        print(f"{files:,} files: {waits(folder, 'later')}")
    finally:
        watcher.terminate()
        watcher.wait()


if __name__ == "__main__":
    random.seed(0)
    with tempfile.TemporaryDirectory() as first, tempfile.TemporaryDirectory() as second:
        with_kills(Path(first))
        at_rest(Path(second), IDLE_FILES)
