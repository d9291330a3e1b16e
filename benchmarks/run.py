"""Times whole processes, workbook in to workbook out. Usage: python benchmarks/run.py [PART ...]

Parts: peers, frames, modes, moving, sizing, solver, shapes, scaling, batch, drawing (all by default).
Exits with 1 if a target is missed.
"""

import compileall
import shutil
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path
from statistics import median

import drawing as drawings
import models
import numpy as np
import pandas as pd
import sizing as sizings

import sheettruss

HERE = Path(__file__).parent
SOLVE = [sys.executable, "-m", "sheettruss", "solve"]
OPENSEES, PYNITE = ([sys.executable, HERE / "peers" / f"with_{peer}.py"] for peer in ("opensees", "pynite"))
missed = []


def timed(*command):
    """Seconds and peak megabytes."""
    seconds, megabytes, code = subprocess.check_output([sys.executable, HERE / "timed.py", *command]).split()
    if int(code):
        sys.exit(f"failed: {' '.join(map(str, command))}")
    return float(seconds), float(megabytes)


def in_turn(commands, rounds):
    """The median seconds and megabytes of each, run alternately so that all meet the same noise."""
    runs = np.array([[timed(*command) for command in commands] for _ in range(rounds)])
    return np.median(runs, axis=0)


def target(name, value, most):
    print(f"  {name}: {value:.3g} (at most {most:.3g}){'' if value <= most else '  MISSED'}", flush=True)
    if not value <= most:
        missed.append(name)


def disagreement(first, second, sheet="Stresses", column="Force"):
    ours, theirs = (pd.read_excel(path, sheet, engine="calamine")[column] for path in (first, second))
    return float((ours - theirs).abs().max(skipna=False) / theirs.abs().max())


def peers(folder):
    for panels, most, rounds in ((2, 1.5, 11), (35, 0.9, 7), (112, 0.5, 3)):
        model = models.save(models.roof_grid(panels), folder / "grid.xlsx")
        ours, theirs = folder / "ours.xlsx", folder / "theirs.xlsx"
        (seconds, memory), (peer, peer_memory) = in_turn(
            [[*SOLVE, model, "-o", ours], [*OPENSEES, model, theirs]], rounds
        )
        print(
            f"{8 * panels**2:,} members: {seconds:.2f} s, {memory:.0f} MB; OpenSees {peer:.2f} s, {peer_memory:.0f} MB"
        )
        target("time against OpenSeesPy", seconds / peer, most)
        target("megabytes", memory, 500)
        target("forces differ from OpenSeesPy's by", disagreement(ours, theirs), 1e-7)
        if panels < 100:
            print(f"  Pynite: {timed(*PYNITE, model, theirs)[0]:.2f} s")
            target("forces differ from Pynite's by", disagreement(ours, theirs), 1e-7)


def frames(folder):
    for bays, storeys, most, rounds in ((14, 16, 0.7, 5), (32, 31, None, 1)):
        sheets, ours, theirs = models.building(bays, storeys), folder / "ours.xlsx", folder / "theirs.xlsx"
        model = models.write(sheets, folder / "building.xlsx")
        script = [sys.executable, HERE / "peers" / "frame_with_opensees.py"]
        (seconds, memory), (peer, peer_memory) = in_turn(
            [[*SOLVE, model, "-o", ours], [*script, model, theirs]], rounds
        )
        print(f"A frame of {len(sheets['Members']) - 1:,} members: {seconds:.2f} s, {memory:.0f} MB; ", end="")
        print(f"OpenSees {peer:.2f} s, {peer_memory:.0f} MB")
        if most:
            target("time against OpenSeesPy", seconds / peer, most)
        target("forces differ from OpenSeesPy's by", disagreement(ours, theirs), 1e-7)


def modes(folder):
    small, large = (
        models.write(models.with_mass(models.sheets_of(models.roof_grid(n))), folder / f"{n}.xlsx") for n in (35, 112)
    )
    ours, theirs = folder / "ours.xlsx", folder / "theirs.xlsx"
    script = [sys.executable, HERE / "peers" / "modes_with_opensees.py"]
    (seconds, _), (peer, _) = in_turn([[*SOLVE, small, "-o", ours], [*script, small, theirs]], 3)
    print(f"Ten modes of 9,800 members: {seconds:.2f} s; OpenSees {peer:.2f} s")
    target("time against OpenSeesPy", seconds / peer, 0.5)
    target("frequencies differ by", disagreement(ours, theirs, "Modes", "Frequency [Hz]"), 5e-3)
    seconds, memory = timed(*SOLVE, large)
    print(f"Ten modes of 100,352 members: {seconds:.2f} s")
    target("megabytes", memory, 1500)


def moving(folder):
    bridge = models.long_bridge(200)
    sheets = models.sheets_of(bridge)
    still = models.write(models.with_units(sheets), folder / "still.xlsx")
    train = models.write(models.with_train(sheets, bridge), folder / "train.xlsx")
    (one, _), (seconds, memory) = in_turn([[*SOLVE, still], [*SOLVE, train]], 5)
    print(
        f"A bridge of 200 panels under Cooper E80: {seconds:.2f} s, {memory:.0f} MB; with one static case {one:.2f} s"
    )
    target("time against the static case", seconds / one, 3)


def solver_seconds(path):
    model, times = sheettruss.read(path), []
    for _ in range(3):
        started = time.perf_counter()
        with suppress(sheettruss.ModelError):
            sheettruss.solve(model)
        times.append(time.perf_counter() - started)
    return median(times)


def solver(folder):
    path = folder / "grid.xlsx"
    one = solver_seconds(models.save(models.roof_grid(112), path))
    twenty = solver_seconds(models.save(models.roof_grid(112), path, cases=20))
    mechanism = solver_seconds(models.save(models.roof_grid_with_a_mechanism(112), path))
    assert "inner mechanism" in subprocess.run([*SOLVE, path], capture_output=True, text=True).stdout
    print(f"The solver alone, 100,352 members: {one:.2f} s; 20 cases {twenty:.2f} s; a mechanism {mechanism:.2f} s")
    target("20 cases against one", twenty / one, 4)
    target("finding a mechanism against solving", mechanism / one, 2)


def shapes(folder):
    frames = {
        "roof grid": models.roof_grid(112),
        "long bridge": models.long_bridge(25_000),
        "solid lattice": models.solid_lattice(25),
        "hub with 10,000 spokes": models.hub(10_000),
    }
    measured = {name: timed(*SOLVE, models.save(frame, folder / "shape.xlsx")) for name, frame in frames.items()}
    for name, (seconds, memory) in measured.items():
        print(f"{name}, {len(frames[name].bars):,} members: {seconds:.2f} s, {memory:.0f} MB")
        target("time against the roof grid", seconds / measured["roof grid"][0], 2)


def scaling(folder):
    sizes = (35, 112, 353)
    measured = in_turn(
        [[*SOLVE, models.save(models.roof_grid(panels), folder / f"{panels}.xlsx")] for panels in sizes], 3
    )
    for index, (panels, (seconds, memory)) in enumerate(zip(sizes, measured, strict=True)):
        print(f"{8 * panels**2:,} members: {seconds:.2f} s, {memory:.0f} MB")
        if index:
            target("time for ten times the members", seconds / measured[index - 1, 0], 12)


def batch(folder, count=300):
    inbox = folder / "inbox"
    inbox.mkdir()
    model = models.save(models.roof_grid(2), folder / "small.xlsx")
    files = [shutil.copy(model, inbox / f"{n}.xlsx") for n in range(count)]
    seconds, _ = timed(*SOLVE, inbox)
    peer = sum(timed(*OPENSEES, file, folder / "theirs.xlsx")[0] for file in files)
    print(f"{count} workbooks of 32 members: {seconds:.1f} s; the OpenSeesPy script once for each, {peer:.1f} s")
    target("time against the script", seconds / peer, 1 / 20)


def sizing(folder):
    sizings.sizing(folder, timed, target)


def drawing(folder):
    drawings.drawing(folder, timed, target)


if __name__ == "__main__":
    every = (peers, frames, modes, moving, sizing, solver, shapes, scaling, batch, drawing)
    parts = {part.__name__: part for part in every}
    compileall.compile_dir(Path(sheettruss.__file__).parent, quiet=1)  # as pip has done for the peers
    for name in sys.argv[1:] or parts:
        with tempfile.TemporaryDirectory() as scratch:
            parts[name](Path(scratch))
    sys.exit(bool(missed))
