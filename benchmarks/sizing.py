"""Times the sizing of three published trusses and of a roof grid."""

import sys
from pathlib import Path

import models
import pandas as pd

sys.path.append(str(Path(__file__).parent.parent))

from tests.design.sizing_problems import BEST


def roof(panels=16):
    """A 32 m grid of 2,048 tubes to EN 1993-1-1, in 20 groups: by layer, and by distance from the edge."""
    grid, span = models.roof_grid(panels), 2.0 * panels

    def group(start, end):
        x, y, _ = ((a + b) / 2 for a, b in zip(grid.points[start], grid.points[end], strict=True))
        layer, rings = {"TT": ("Top", 7), "BB": ("Bottom", 7)}.get(start[0] + end[0], ("Web", 6))
        return f"{layer} {1 + min(int(rings * min(x, y, span - x, span - y) / (span / 2)), rings - 1)}"

    members = [[n, a, b, group(a, b), "S355", "Hot"] for n, (a, b) in enumerate(grid.bars, 1)]
    cases = {"Dead": -2, "Snow": -4, "Wind": 4}
    return {
        "Nodes": [["Node", "X [m]", "Y [m]", "Z [m]"], *([node, *point] for node, point in grid.points.items())],
        "Members": [["Member", "Start", "End", "Group", "Material", "Finish"], *members],
        "Supports": [["Node", "Type"], *([node, "Pin"] for node in grid.held)],
        "Loads": [["Node", "Fz [kN]", "Case"], *([n, load, case] for case, load in cases.items() for n in grid.loaded)],
        "Combinations": [
            ["Combination", "Limit state", *cases],
            ["Gravity", "Strength", 1.35, 1.5, 0],
            ["Suction", "Strength", 1, 0, 1.5],
            ["In service", "Service", 1, 1, 0],
        ],
        "Groups": [["Group", "Choose from"], *([name, "CHS"] for name in sorted({row[3] for row in members}))],
        "Settings": [
            ["Setting", "Value"],
            ["Design code", "EN 1993-1-1"],
            ["Self-weight case", "Dead"],
            ["Deflection limit Z", "L/500"],
        ],
    }


def sizing(folder, timed, target):
    """`timed` and `target` are those of run.py."""

    def sized(sheets):
        model, results = models.write(sheets, folder / "sizing.xlsx"), folder / "sized.xlsx"
        seconds, _ = timed(sys.executable, "-m", "sheettruss", "solve", model, "-o", results)
        summary, groups = pd.read_excel(results, ["Summary", "Sizing"], engine="calamine").values()
        return seconds, groups.filter(like="Weight").to_numpy().sum(), "FAILS" in summary.to_csv()

    for problem, best in BEST.items():
        seconds, weight, fails = sized({name: rows for name, rows in problem().items() if rows})
        print(f"Sizing {problem.__name__.replace('_', ' ')}: {weight:.6g} against the best, {best:.6g}")
        target("weight against the best", weight / best, 1.01)
        target("seconds", seconds, 20)
        target("fails a check", fails, 0)
    seconds, weight, fails = sized(sheets := roof())
    members, groups = (len(sheets[name]) - 1 for name in ("Members", "Groups"))
    print(f"Sizing a roof of {members:,} members in {groups} groups: {weight:.1f} kN")
    target("seconds", seconds, 60)
    target("fails a check", fails, 0)
