"""Small models as sheets of rows, and ways to run them. N and m unless a heading says otherwise."""

import subprocess
import sys
import time
import zipfile
from io import BytesIO
from pathlib import Path

import openpyxl
import pandas as pd
import pytest

import sheettruss
from sheettruss.model.problems import Findings
from sheettruss.model.provenance import Source
from sheettruss.reading.build import build, read_truss
from sheettruss.reading.files.inputs import Input
from sheettruss.reading.files.worksheet import Worksheet

ROOT = Path(__file__).parent.parent
COMMAND = [sys.executable, "-m", "sheettruss"]
E, A = 200e9, 5e-4
# By the method of joints on the 3-4-5 halves of `gable`.
GABLE_FORCES = [400, -500, -500]
GABLE_SPREAD = 400 * 8 / (E * A)


def table(header, *rows):
    return [header.split(", "), *map(list, rows)]


def bars(*pairs, **columns):
    """Members named after their ends, with E, A and any further columns."""
    columns = {
        name.replace("_", " "): value for name, value in ({"E": E, "A": A} | columns).items() if value is not None
    }
    return [["Member", "Start", "End", *columns], *([f"{a}{b}", a, b, *columns.values()] for a, b in pairs)]


def held(**nodes):
    return table(
        "Node, Fix X, Fix Y, Fix Z", *([n, *("Fixed" if a in axes else "" for a in "xyz")] for n, axes in nodes.items())
    )


def model(base=None, **sheets):
    """A keyword adds or replaces a sheet, or with None drops it."""
    merged = (base or {}) | {name.replace("_", " "): rows for name, rows in sheets.items()}
    return {name: rows for name, rows in merged.items() if rows is not None}


def gable(**sheets):
    """8 wide and 3 high, pinned at A, on a roller at B, with 600 down at the ridge C."""
    base = {
        "Nodes": table("Node, X, Y", ("A", 0, 0), ("B", 8, 0), ("C", 4, 3)),
        "Members": bars("AB", "AC", "BC"),
        "Supports": table("Node, Fix X, Fix Y", ("A", "Fixed", "Fixed"), ("B", "Free", "Fixed")),
        "Loads": table("Node, Fx, Fy", ("C", 0, -600)),
    }
    return model(base, **sheets)


def gable_with_units(**sheets):
    base = gable(
        Nodes=table("Node, X [m], Y [m]", ("A", 0, 0), ("B", 8, 0), ("C", 4, 3)),
        Members=bars("AB", "AC", "BC", E=None, A=None, **{"E [GPa]": 200, "A [mm²]": 500}),
        Loads=table("Node, Fx [N], Fy [N]", ("C", 0, -600)),
    )
    return model(base, **sheets)


def cantilever(panels, without=None):
    """Square panels with 1 down at the tip. The first member, the top chord at the wall, carries `panels`."""
    pairs = [
        (f"{a}{i + m}", f"{b}{i + n}")
        for i in range(panels)
        for a, m, b, n in [("T", 0, "T", 1), ("B", 0, "B", 1), ("B", 1, "T", 1), ("B", 0, "T", 1)][: 4 - (i == without)]
    ]
    return model(
        Nodes=table("Node, X, Y", *((f"{row}{i}", i, y) for i in range(panels + 1) for y, row in enumerate("BT"))),
        Members=bars(*pairs),
        Supports=held(B0="xy", T0="xy"),
        Loads=table("Node, Fy", (f"T{panels}", -1)),
    )


def changed(sheets, address, value):
    """With one cell, such as Loads!C2, changed."""
    name, cell = address.split("!")
    row, column = openpyxl.utils.cell.coordinate_to_tuple(cell)
    rows = [list(cells) for cells in sheets[name]]
    rows[row - 1] += [None] * (column - len(rows[row - 1]))
    rows[row - 1][column - 1] = value
    return sheets | {name: rows}


def read(source):
    """From sheets of rows, the bytes of a workbook, or a path."""
    if isinstance(source, Path):
        return sheettruss.read(source)
    if isinstance(source, bytes):
        return sheettruss.Model(read_truss(Input("model.xlsx", source)))
    return sheettruss.Model(build([worksheet(*sheet) for sheet in source.items()], Source(), Findings()))


def worksheet(name, rows):
    width = max(map(len, rows), default=0)
    cells = [["" if cell is None else cell for cell in row] + [""] * (width - len(row)) for row in rows]
    return Worksheet.of(name, pd.DataFrame(cells, dtype=object))


def solve(source):
    return sheettruss.solve(read(source))


def column(frame, name, case=None):
    """By its name without the unit."""
    frame = frame if case is None else frame[frame["Case"] == case]
    (heading,) = [heading for heading in frame if heading.split(" [")[0] == name]
    return frame[heading].tolist()


def forces(source, case=None):
    return column(solve(source).stresses, "Force", case)


def refusals(source):
    """The errors, one to a line."""
    with pytest.raises(sheettruss.ModelError) as caught:
        solve(source)
    errors = [problem for problem in caught.value.problems if problem.severity == "Error"]
    assert all(error.problem and error.fix for error in errors)
    return "\n".join(map(str, errors))


def warnings(source):
    return "\n".join(map(str, solve(source).warnings))


def workbook(sheets, rework=None):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    if rework:
        rework(book)
    book.save(data := BytesIO())
    return data.getvalue()


def save(path, sheets):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(workbook(sheets))
    return path


def cells(path, sheet):
    return [list(row) for row in openpyxl.load_workbook(path, data_only=True)[sheet].values]


def text_of(path, sheet):
    return "\n".join(" | ".join(str(cell) for cell in row if cell is not None) for row in cells(path, sheet))


def run(*arguments, **options):
    done = subprocess.run(
        [*COMMAND, *map(str, arguments)],
        capture_output=True,
        encoding="utf-8",
        errors="replace",
        timeout=300,
        **options,
    )
    assert "Traceback" not in done.stdout + done.stderr
    return done


def eventually(condition, seconds=60):
    """The limit only keeps a broken build from hanging; speed is the benchmark's business."""
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.05)


def notes(source):
    return "\n".join(str(remark) for remark in solve(source)._analysis.remarks if remark.severity == "Note")


def rezipped(data, change, rename=lambda name: name):
    """`change` takes the name and the bytes of each part of a workbook."""
    with zipfile.ZipFile(BytesIO(data)) as source, zipfile.ZipFile(output := BytesIO(), "w") as target:
        for name in source.namelist():
            target.writestr(rename(name), change(name, source.read(name)), zipfile.ZIP_DEFLATED)
    return output.getvalue()


I, SPAN = 2e-5, 6  # noqa: E741
EI = E * I


def beam(left="Pin", right="Roller", **sheets):
    """One rigid member from A to B, typed with X alone."""
    base = {
        "Nodes": table("Node, X", ("A", 0), ("B", SPAN)),
        "Members": bars("AB", I=I, Ends="Rigid"),
        "Supports": table("Node, Type", *(row for row in (("A", left), ("B", right)) if row[1])),
    }
    return model(base, **sheets)


def portal(feet="Pin", **sheets):
    """6 wide and 4 high, with 1,000 to the right at B."""
    base = {
        "Nodes": table("Node, X, Y", ("A", 0, 0), ("B", 0, 4), ("C", 6, 4), ("D", 6, 0)),
        "Members": bars("AB", "BC", "DC", I=I, Ends="Rigid"),
        "Supports": table("Node, Type", ("A", feet), ("D", feet)),
        "Loads": table("Node, Fx", ("B", 1000)),
    }
    return model(base, **sheets)


def settings(**values):
    return table("Setting, Value", *((name.replace("_", " "), value) for name, value in values.items()))
