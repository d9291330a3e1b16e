"""The usual discrete sizing benchmarks, with the best published weights.

10 and 25 bars: Rajeev and Krishnamoorthy, J. Struct. Eng. 118(5), 1992. 52 bars: Wu and Chow, Computers & Structures
56(6), 1995. The best weights are those that later papers share, such as
Sadollah et al., Computers & Structures 102, 2012.
"""

from functools import cache

from tests.support import column, model, settings, solve, table

INCH = 25.4


def benchmark(force, length, points, groups, pins, loads, areas, material, limit=None):
    axes = "xyz"[: len(points[0])]
    bars = [(number, *pair) for number, pairs in enumerate(groups, 1) for pair in pairs]
    return model(
        Nodes=[["Node", *(f"{a.upper()} [{length}]" for a in axes)], *([n, *at] for n, at in enumerate(points, 1))],
        Members=table("Member, Group, Start, End, Material", *((n, *bar, "Metal") for n, bar in enumerate(bars, 1))),
        Supports=table("Node, Type", *((node, "Pin") for node in pins)),
        Loads=[["Node", *(f"F{a} [{force}]" for a in axes)], *([node, *load] for node, load in loads.items())],
        Materials=table("Material, E, Yield, Unit weight", ("Metal", *material)),
        Sections=table(f"Section, A [{length}²]", *((f"Area {area:g}", area) for area in areas)),
        Groups=table("Group, Choose from", *((number + 1, "Sections") for number in range(len(groups)))),
        Settings=limit and settings(**{f"Deflection_limit_{a}": f"{limit} {length}" for a in axes}),
    )


def numbers(text):
    return list(map(float, text.split()))


def pairs(text):
    return [[tuple(map(int, pair.split("-"))) for pair in group.split()] for group in text.split(";")]


def ten_bars():
    areas = numbers(
        "1.62 1.8 1.99 2.13 2.38 2.62 2.63 2.88 2.93 3.09 3.13 3.38 3.47 3.55 3.63 3.84 3.87 3.88 4.18 4.22 4.49 4.59 "
        "4.8 4.97 5.12 5.74 7.22 7.97 11.5 13.5 13.9 14.2 15.5 16 16.9 18.8 19.9 22 22.9 26.5 30 33.5"
    )
    points = [(x, y) for x in (720, 360, 0) for y in (360, 0)]
    groups, loads = pairs("3-5; 1-3; 4-6; 2-4; 3-4; 1-2; 4-5; 3-6; 2-3; 1-4"), dict.fromkeys((2, 4), (0, -1e5))
    return benchmark("lbf", "in", points, groups, (5, 6), loads, areas, ("10000 ksi", "25 ksi", "0.1 pci"), 2)


def twenty_five_bars():
    ring = ((-1, 1), (1, 1), (1, -1), (-1, -1))
    points = [
        (-37.5, 0, 200),
        (37.5, 0, 200),
        *((r * x, r * y, z) for r, z in ((37.5, 100), (100, 0)) for x, y in ring),
    ]
    groups = pairs(
        "1-2; 1-4 2-3 1-5 2-6; 2-5 2-4 1-3 1-6; 3-6 4-5; 3-4 5-6; 3-10 6-7 4-9 5-8; 3-8 4-7 6-9 5-10; 3-7 4-8 5-9 6-10"
    )
    loads = {1: (1e3, -1e4, -1e4), 2: (0, -1e4, -1e4), 3: (500, 0, 0), 6: (600, 0, 0)}
    areas = [tenths / 10 for tenths in (*range(1, 27), 28, 30, 32, 34)]
    return benchmark("lbf", "in", points, groups, range(7, 11), loads, areas, ("10000 ksi", "40 ksi", "0.1 pci"), 0.35)


def fifty_two_bars():
    inches = numbers(
        "0.111 0.141 0.196 0.25 0.307 0.391 0.442 0.563 0.602 0.766 0.785 0.994 1 1.228 1.266 1.457 1.563 1.62 1.8 "
        "1.99 2.13 2.38 2.62 2.63 2.88 2.93 3.09 3.13 3.38 3.47 3.55 3.63 3.84 3.87 3.88 4.18 4.22 4.49 4.59 4.8 4.97 "
        "5.12 5.74 7.22 7.97 8.53 9.3 10.85 11.5 13.5 13.9 14.2 15.5 16 16.9 18.8 19.9 22 22.9 24.5 26.5 28 30 33.5"
    )
    groups = [
        [(first + a, first + b) for a, b in bars]
        for first in (1, 5, 9, 13)
        for bars in pairs("0-4 1-5 2-6 3-7; 0-5 1-4 1-6 2-5 2-7 3-6; 4-5 5-6 6-7")
    ]
    points, loads = [(2000 * x, 3000 * y) for y in range(5) for x in range(4)], dict.fromkeys(range(17, 21), (1e5, 2e5))
    areas, material = [area * INCH**2 for area in inches], ("207 GPa", "180 MPa", "7860 kg/m³")
    return benchmark("N", "mm", points, groups, range(1, 5), loads, areas, material)


BEST = {ten_bars: 5490.74, twenty_five_bars: 484.85, fifty_two_bars: 1902.605 * 9.80665}


@cache
def sized_weight(problem):
    results = solve(problem())
    assert results.verdict != "Fail"
    return sum(column(results.sizing, "Weight"))
