"""The benchmark's models, as plain workbooks in N and m with numbered nodes, which the peers can read too."""

from dataclasses import replace
from itertools import pairwise, product
from math import cos, sin, tau

import xlsxwriter

from sheettruss.writing.template import shapes


def roof_grid(panels):
    """8 × panels² members."""
    return shapes.grid(2.0 * panels, 1.5, panels)


def roof_grid_with_a_mechanism(panels):
    """Two joined nodes hang from two members each: neither is loose alone, so only the factor can tell."""
    grid, middle = roof_grid(panels), panels // 2
    x, y, _ = grid.points[f"B{middle}_{middle}"]
    points = {**grid.points, "P": (x + 0.3, y + 1.1, -2.0), "Q": (x + 1.6, y + 0.8, -2.5)}
    hangers = [(node, f"B{middle + i}_{middle + j}") for i, node in enumerate("PQ") for j in (0, 1)]
    return replace(grid, points=points, bars=[*grid.bars, *hangers, ("P", "Q")])


def long_bridge(panels):
    """Continuous, on a pier every 20 panels."""
    bridge = shapes.pratt(3.0 * panels, 4.0, panels)
    return replace(bridge, held={f"B{i}": "y" for i in range(0, panels + 1, 20)} | {"B0": "xy"})


def solid_lattice(cells):
    places = list(product(range(cells + 1), repeat=3))
    steps = [(1, 0, 0), (0, 1, 0), (0, 0, 1), (1, 1, 0), (0, 1, 1), (1, 0, 1)]
    ends = [(p, tuple(map(sum, zip(p, step, strict=True)))) for p in places for step in steps]
    return shapes.Frame(
        {p: p for p in places},
        [(a, b) for a, b in ends if max(b) <= cells],
        {p: "xyz" for p in places if p[2] == 0},
        [p for p in places if p[2] == cells],
    )


def hub(spokes):
    """A wheel whose rim is free, so that every spoke ties two free nodes."""
    rim = {i: (1000 * cos(tau * i / spokes), 1000 * sin(tau * i / spokes)) for i in range(spokes)}
    bars = [*pairwise([*rim, 0]), *(("hub", i) for i in rim)]
    return shapes.Frame({"hub": (0, 0), **rim}, bars, dict.fromkeys(range(0, spokes, spokes // 8), "xy"), ["hub"])


def save(frame, path, cases=1):
    return write(sheets_of(frame, cases), path)


def with_units(sheets):
    units = {**dict.fromkeys("XYZ", "m"), **dict.fromkeys(("Fx", "Fy", "Fz"), "N"), "E": "Pa", "A": "m2"}
    return {
        name: [[f"{h} [{units[h]}]" if h in units else h for h in rows[0]], *rows[1:]] for name, rows in sheets.items()
    }


def with_train(sheets, frame):
    path = ", ".join(str(number) for number, node in enumerate(frame.points, 1) if node.startswith("B"))
    standing = {name: rows for name, rows in with_units(sheets).items() if name != "Loads"}
    return standing | {"Moving Loads": [["Case", "Vehicle", "Path"], ["Train", "Cooper E80", path]]}


def with_mass(sheets):
    sheets = with_units(sheets)
    members = [[*row, 7850 if index else "Density [kg/m3]"] for index, row in enumerate(sheets["Members"])]
    return sheets | {"Members": members, "Settings": [["Setting", "Value"], ["Modes", 10]]}


def sheets_of(frame, cases=1):
    axes, number = frame.axes, {node: n for n, node in enumerate(frame.points, 1)}
    across = [0] * (len(axes) - 1)
    named = [["Case"], *([f"LC{case}"] for case in range(1, cases + 1))] if cases > 1 else [[], []]
    return {
        "Nodes": [["Node", *axes.upper()], *([number[node], *point] for node, point in frame.points.items())],
        "Members": [
            ["Member", "Start", "End", "E", "A"],
            *([n, number[a], number[b], 200e9, 0.002] for n, (a, b) in enumerate(frame.bars, 1)),
        ],
        "Supports": [
            ["Node", *(f"Fix {axis}" for axis in axes.upper())],
            *([number[n], *("Fixed" if a in held else "Free" for a in axes)] for n, held in frame.held.items()),
        ],
        "Loads": [
            ["Node", *(f"F{axis}" for axis in axes), *named[0]],
            *(
                [number[node], *across, -1.0 - (case * number[node]) % 7, *name]
                for case, name in enumerate(named[1:])
                for node in frame.loaded
            ),
        ],
    }


def building(bays, storeys):
    """A rigid space frame with a line load on every beam, and wind on one face."""
    places = list(product(range(storeys + 1), range(bays + 1), range(bays + 1)))
    number = {place: n for n, place in enumerate(places, 1)}
    pairs = [
        (number[before], number[k, i, j], before[0] == k)
        for k, i, j in places
        for before in ((k - 1, i, j), (k, i - 1, j), (k, i, j - 1))
        if k and before in number
    ]
    section = ["Rigid", 200e9, 80e9, 0.02, 4e-4, 2e-4, 1e-4]
    return {
        "Nodes": [["Node", "X", "Y", "Z"], *([n, 6 * i, 5 * j, 3.5 * k] for (k, i, j), n in number.items())],
        "Members": [
            ["Member", "Start", "End", "Ends", "E", "G", "A", "I major", "I", "J"],
            *([n, a, b, *section] for n, (a, b, _) in enumerate(pairs, 1)),
        ],
        "Supports": [["Node", "Type"], *([n, "Fixed"] for (k, _, _), n in number.items() if not k)],
        "Loads": [["Node", "Fx"], *([n, 5e3] for (k, i, _), n in number.items() if k and not i)],
        "Member Loads": [["Member", "Wz"], *([n, -5e3] for n, (*_, is_beam) in enumerate(pairs, 1) if is_beam)],
    }


def write(sheets, path):
    with xlsxwriter.Workbook(path) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for index, row in enumerate(rows):
                sheet.write_row(index, 0, row)
    return path
