"""Times a drawing of 100,000 lines into a template."""

import sys

import ezdxf
import models
import numpy as np
import pandas as pd


def draw(frame, path):
    """As loose lines in mm, in no order, with each end up to 0.05 mm out along each axis."""
    random, document = np.random.default_rng(0), ezdxf.new(units=ezdxf.units.MM)
    lines = 1000 * np.array([[frame.points[node] for node in bar] for bar in frame.bars])
    for start, end in random.permutation(lines + random.uniform(-0.05, 0.05, lines.shape)).tolist():
        document.modelspace().add_line(start, end)
    document.saveas(path)
    return path


def drawing(folder, timed, target):
    """`timed` and `target` are those of run.py."""
    frame, book = models.roof_grid(112), folder / "grid.xlsx"
    path = draw(frame, folder / "grid.dxf")
    seconds, memory = timed(sys.executable, "-m", "sheettruss", "new", book, "--from", path)
    loading, _ = timed(sys.executable, "-c", "import ezdxf, sys; ezdxf.readfile(sys.argv[1])", path)
    print(f"A drawing of {len(frame.bars):,} lines: {seconds:.1f} s, {memory:.0f} MB; ezdxf's load, {loading:.1f} s")
    target("time against loading it with ezdxf", seconds / loading, 2.5)
    for sheet, expected in (("Nodes", frame.points), ("Members", frame.bars)):
        rows = len(pd.read_excel(book, sheet, engine="calamine"))
        target(f"{sheet.lower()} too many or too few", abs(rows - len(expected)), 0)
