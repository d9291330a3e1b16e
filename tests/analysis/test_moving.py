"""Moving loads against statics, and against a vehicle pushed along in small steps. In kip and ft."""

import re
from itertools import pairwise

import numpy as np
import openpyxl
import pytest
from hypothesis import given
from hypothesis import settings as runs
from hypothesis import strategies as st
from pytest import approx

import sheettruss
from tests.support import bars, column, model, refusals, settings, solve, table, text_of, warnings

KIP, FT = 4.4482216152605, 0.3048
ENGINE = [(40, 0), (80, 8), (80, 13), (80, 18), (80, 23), (52, 32), (52, 37), (52, 43), (52, 48)]
# Each train's axles, the lane load, and the stretch behind the first axle that the lane load keeps clear of.
BUILT_IN = {
    "HL-93": ([[(8, 0), (32, 14), (32, rear)] for rear in range(28, 45)] + [[(25, 0), (25, 4)]], 0.64, (0, 0)),
    "LM1": ([[(300 / KIP, 0), (300 / KIP, 1.2 / FT)]], 27 / KIP * FT, (0, 0)),
    "LM71": ([[(250 / KIP, 1.6 * n / FT) for n in range(4)]], 80 / KIP * FT, (-0.8 / FT, 5.6 / FT)),
    "Cooper E80": ([ENGINE + [(load, 56 + x) for load, x in ENGINE]], 8, (-np.inf, 109)),
}
STEEL = {"E": None, "A": None, "E [ksi]": 29e3, "A [in²]": 20}


def crossing(vehicle, path, **columns):
    return [["Case", "Vehicle", "Path", *columns], ["Live", vehicle, ", ".join(path), *columns.values()]]


def own_vehicle(axles, lane=0):
    rows = [("Own", load, x) for load, x in axles] + [("Own", None, None, lane)] * bool(lane)
    return table("Vehicle, Load [kip], Position [ft], Lane load [kip/ft]", *rows)


def warren(xs, piers=(), height=12, **sheets):
    """With the deck's nodes B0, B1 and so on at `xs`."""
    deck, tops = [f"B{i}" for i in range(len(xs))], [f"T{i}" for i in range(len(xs) - 1)]
    nodes = [(node, x, 0) for node, x in zip(deck, xs, strict=True)]
    nodes += [(node, (a + b) / 2, height) for node, (a, b) in zip(tops, pairwise(xs), strict=True)]
    pairs = [*pairwise(deck), *pairwise(tops), *zip(deck, tops, strict=False), *zip(tops, deck[1:], strict=True)]
    base = {
        "Nodes": table("Node, X [ft], Y [ft]", *nodes),
        "Members": bars(*pairs, **STEEL),
        "Supports": table("Node, Type", ("B0", "Pin"), *((deck[i], "Roller") for i in piers or [-1])),
        "Settings": settings(Force_unit="kip"),
        "Moving Loads": crossing("HL-93", deck),
    }
    return model(base, **sheets)


def girder(spans, **sheets):
    """Continuous, with every second span typed backwards."""
    deck = [f"B{i}" for i in range(len(spans) + 1)]
    pairs = [pair[:: (-1) ** n] for n, pair in enumerate(pairwise(deck))]
    base = {
        "Nodes": table("Node, X [ft]", *zip(deck, np.cumsum([0, *spans]).tolist(), strict=True)),
        "Members": bars(*pairs, **STEEL, **{"I [in⁴]": 9000}, Ends="Rigid"),
        "Supports": table("Node, Type", ("B0", "Pin"), *((node, "Roller") for node in deck[1:])),
        "Settings": settings(Force_unit="kip"),
        "Moving Loads": crossing("HL-93", deck),
    }
    return model(base, **sheets)


def swept(xs, line, trains, lane, gap, step):
    """The least and the greatest effect on a line that is straight between `xs`."""
    fine = np.linspace(xs[0], xs[-1], 4001)
    fronts, found = np.arange(xs[0] - 120, xs[-1] + 120, step), []
    for sign in (-1, 1):
        adverse = lane * np.maximum(sign * np.interp(fine, xs, line), 0)
        areas = np.append(0, np.cumsum((adverse[1:] + adverse[:-1]) / 2 * np.diff(fine)))
        effects = [
            sum(sign * load * np.interp(fronts - way * x, xs, line, left=0, right=0) for load, x in axles)
            + areas[-1]
            - np.abs(np.interp(fronts - way * gap[0], fine, areas) - np.interp(fronts - way * gap[1], fine, areas))
            for axles in trains
            for way in (1, -1)
        ]
        found.append(sign * np.max(effects))
    return found


def extremes(results, sheet, name):
    return np.array([column(getattr(results, sheet), name, f"Live {side}") for side in ("min", "max")]).T


axles = st.lists(st.tuples(st.integers(1, 50), st.integers(1, 20)), min_size=1, max_size=4).map(
    lambda own: [(load, sum(gap for _, gap in own[:n])) for n, (load, _) in enumerate(own)]
)


@runs(max_examples=20)
@given(st.lists(st.integers(6, 30), min_size=3, max_size=6), st.data())
def test_a_truss_has_the_extremes_of_a_fine_sweep(panels, data):
    xs, name = np.cumsum([0, *panels]).tolist(), data.draw(st.sampled_from(["Own", *BUILT_IN]))
    piers, deck = data.draw(st.sets(st.integers(1, len(panels)), min_size=1)), [f"B{i}" for i in range(len(xs))]
    vehicle = BUILT_IN.get(name) or ([data.draw(axles)], data.draw(st.integers(0, 2)), (0, 0))
    fleet = None if name in BUILT_IN else own_vehicle(vehicle[0][0], vehicle[1])
    results = solve(warren(xs, piers, Moving_Loads=crossing(name, deck), Vehicles=fleet))
    units = solve(
        warren(xs, piers, Moving_Loads=None, Loads=table("Node, Fy [kip], Case", *((n, -1, n) for n in deck)))
    )
    for sheet, heading in (("stresses", "Force"), ("reactions", "Ry"), ("displacements", "Uy")):
        lines = np.array([column(getattr(units, sheet), heading, node) for node in deck]).T
        # Whole feet are met exactly by quarters. The metric vehicles need a finer step, and still fall a little short.
        step, within = (0.02, 1e-3) if name.startswith("LM") else (0.25, 1e-4)
        expected = np.array([swept(xs, line, *vehicle, step) for line in lines])
        assert extremes(results, sheet, heading) == approx(expected, abs=within * np.abs(expected).max())


def moment_lines(spans, loads, stations):
    """(stations, loads) of a girder of two spans, by the equation of three moments."""
    (a, b), x, at = spans, np.array(stations)[:, None], np.array(loads)
    c, own = np.where(at <= a, at, a + b - at), np.where(at <= a, a, b)
    over_pier = -c * (own**2 - c**2) / (2 * own * (a + b))
    d, span = np.where(x <= a, x, a + b - x), np.where(x <= a, a, b)
    simple = np.minimum(c, d) * (span - np.maximum(c, d)) / span
    return over_pier * d / span + np.where((x <= a) == (at <= a), simple, 0)


@runs(max_examples=10)
@given(st.tuples(st.integers(20, 80), st.integers(20, 80)), axles, st.integers(0, 2))
def test_a_girder_has_the_moments_of_a_fine_sweep(spans, train, lane):
    results = solve(girder(spans, Moving_Loads=crossing("Own", ["B0", "B1", "B2"]), Vehicles=own_vehicle(train, lane)))
    xs, rows = np.arange(0, sum(spans) + 0.1, 0.25), results.member_forces
    for member, stations in (("B0B1", xs[xs <= spans[0]]), ("B2B1", xs[xs >= spans[0]])):
        found = [swept(xs, line, [train], lane, (0, 0), 0.25) for line in moment_lines(spans, xs, stations)]
        moments = column(rows[rows["Member"] == member], "Moment")
        assert [min(moments), max(moments)] == approx([np.min(found), np.max(found)], rel=5e-3)


def test_a_wheel_on_a_simple_span():
    results = solve(girder([40], Moving_Loads=crossing("Own", ["B0", "B1"]), Vehicles=own_vehicle([(10, 0)])))
    rows = results.member_forces
    x = np.array(column(rows, "Position", "Live max"))
    assert column(rows, "Moment", "Live max") == approx(10 * x * (40 - x) / 40, abs=1e-5)
    assert column(rows, "Shear", "Live max") == approx(10 * (40 - x) / 40, abs=1e-5)
    assert column(rows, "Shear", "Live min") == approx(-10 * x / 40, abs=1e-5)
    assert min(column(rows, "Deflection")) == approx(-10 * 480**3 / (48 * 29e3 * 9000))


def test_the_lines_are_those_of_the_method_of_sections():
    lines = solve(warren([0, 18, 36, 54])).influence_lines
    assert (column(lines, "Node"), column(lines, "Distance")) == (["B0", "B1", "B2", "B3"], [0, 18, 36, 54])
    assert column(lines, "T0T1") == approx([0, -12 / 12, -6 / 12, 0])
    assert column(lines, "B1T1") == approx([0, 1 / 3 * 15 / 12, -1 / 3 * 15 / 12, 0])
    assert column(lines, "Ry at B0") == approx([1, 2 / 3, 1 / 3, 0])


def test_the_vehicle_gives_its_extreme_where_it_is_said_to_stand(tmp_path):
    xs, train, deck = [0, 18, 36, 54], [(10, 0), (30, 7)], ["B0", "B1", "B2", "B3"]
    results = solve(warren(xs, Moving_Loads=crossing("Own", deck), Vehicles=own_vehicle(train)))
    sheettruss.write(results, path := tmp_path / "out.xlsx")
    book, reversing = openpyxl.load_workbook(path), []
    for member, _, _, _, most, front, vehicle, *_, reverses in list(book["Vehicle Positions"].values)[1:]:
        line, way = column(results.influence_lines, member), 1 if vehicle.endswith("B3") else -1
        assert most == approx(sum(p * np.interp(front - way * x, xs, line) for p, x in train) if front else 0)
        reversing += [member] * (reverses == "Yes")
    assert reversing == ["B1T1", "T1B2"]
    assert book["Influence Lines"]._charts


def test_the_results_say_what_a_built_in_vehicle_leaves_out(tmp_path):
    sheettruss.write(solve(warren([0, 18, 36])), path := tmp_path / "out.xlsx")
    assert "dynamic allowance (1.33) to Axle factor" in text_of(path, "Summary")


def test_the_step_sheets_work_through_the_loads_that_stand_still(tmp_path):
    sheets = girder([30, 40], Member_Loads=table("Member, Wy [kip/ft], Case", ("B0B1", -2, "Dead")))
    sheettruss.write(solve(sheets), path := tmp_path / "out.xlsx")
    answers = re.findall(r"\| (Yes|No)$", text_of(path, "Solution"), re.MULTILINE)
    assert set(answers) == {"Yes"}


def test_the_axle_factor_spares_the_lane_load():
    moving = crossing("HL-93", ["B0", "B1", "B2"], Factor=0.5, **{"Axle factor": 1.33})
    reactions = solve(warren([0, 50, 100], Moving_Loads=moving)).reactions
    assert column(reactions, "Ry", "Live max") == approx([0.5 * (1.33 * (32 + 32 * 0.86 + 8 * 0.72) + 32)] * 2)


def test_a_combination_adds_what_stands_and_a_negative_factor_swaps_the_extremes():
    sheets = warren(
        [0, 50, 100],
        Loads=table("Node, Fy [kip], Case", ("B1", -100, "Dead")),
        Combinations=table("Combination, Dead, Live", ("Up", 1, -1), ("Down", 1.25, 1.75)),
    )
    reactions = solve(sheets).reactions
    found = [column(reactions, "Ry", case)[0] for case in ("Up max", "Up min", "Down max", "Down min")]
    assert found == approx([50, 50 - 97.28, 62.5 + 1.75 * 97.28, 62.5])


def test_two_rows_of_one_case_act_together():
    rows = crossing("HL-93", ["B0", "B1", "B2"])
    reactions = solve(warren([0, 50, 100], Moving_Loads=[*rows, rows[1]])).reactions
    assert column(reactions, "Ry", "Live max") == approx([2 * 97.28] * 2)


def test_a_space_truss_shares_the_load_between_its_legs():
    sheets = model(
        Nodes=table("Node, X, Y, Z", ("A", 0, -3, 0), ("B", 0, 3, 0), ("C", 10, 0, 0), ("D", 0, 0, 4)),
        Members=bars("AD", "BD", "CD"),
        Supports=table("Node, Type", *((node, "Pin") for node in "ABC")),
        Moving_Loads=crossing("Own", "DC"),
        Vehicles=table("Vehicle, Load, Position", ("Own", 80, 0)),
    )
    assert column(solve(sheets).stresses, "Force", "Live min") == approx([-50, -50, 0], abs=1e-9)


def designed(**members):
    pairs = [row[1:3] for row in warren([0, 18, 36])["Members"][1:]]
    return warren(
        [0, 18, 36],
        Members=bars(*pairs, E=None, A=None, Material="A992", **members),
        Moving_Loads=crossing("Own", ["B0", "B1", "B2"]),
        Vehicles=own_vehicle([(400, 0)]),
        Combinations=table("Combination, Live", ("Strength", 1.5)),
        Settings=settings(Design_code="AISC 360 LRFD", Force_unit="kip"),
    )


def test_a_code_checks_the_worst_place_of_the_vehicle():
    checks = solve(designed(Section="W14x90")).checks.set_index(["Member", "Check"])
    assert checks.loc[("T0T1", "Compression"), ["Case", "Demand"]].tolist() == ["Strength min", approx(600 * 9 / 12)]
    assert checks.loc[("B0B1", "Tension"), "Utilisation"] == approx(600 * 4.5 / 12 / (0.9 * 50 * 26.5))


@pytest.mark.parametrize(("load", "verdict"), [(0.99, "Pass"), (1.01, "Fail")])
def test_buckling_under_a_vehicle(load, verdict):
    """The top chord takes three quarters of it, and is the only member with an I that matters."""
    sheets = warren([0, 18, 36], Moving_Loads=crossing("Own", ["B0", "B1", "B2"]), Settings=settings(Buckling=1))
    sheets["Members"] = [[*sheets["Members"][0], "Yield [ksi]", "I [in⁴]"]] + [
        [*row, 50, 10 if row[0] == "T0T1" else 1e4] for row in sheets["Members"][1:]
    ]
    results = solve(model(sheets, Vehicles=own_vehicle([(load * np.pi**2 * 29e3 * 10 / 216**2 / 0.75, 0)])))
    assert results.verdict == verdict
    assert f"buckling factor is {1 / load:.3g}" in " ".join(results._analysis.verdict_lines)


def test_sizing_follows_the_vehicle():
    """The top chord carries 450 kip over 18 ft. By E3, W14x53 gives 278 kip, W14x61 456."""
    results = solve(model(designed(Group="All"), Groups=table("Group, Choose from", ("All", "W14"))))
    assert (column(results.sizing, "Section"), results.verdict) == (["W14x61"], "Pass")


@pytest.mark.parametrize(
    ("sheets", "said"),
    [
        ({"Moving_Loads": crossing("HL-93", ["B0", "B7"])}, r'Moving Loads!C2.*"B7", which is not on Nodes'),
        ({"Moving_Loads": crossing("HL-93", ["B0", "B1", "B0"])}, r"Moving Loads!C2.*repeats node B0"),
        ({"Moving_Loads": crossing("HL-93", ["B0", "B2", "B1"])}, r"Moving Loads!C2.*turns back at node B2"),
        ({"Moving_Loads": crossing("HL-93", ["B0"])}, r"Moving Loads!C2.*not a list of two or more nodes"),
        ({"Moving_Loads": crossing("HL-39", ["B0", "B1"])}, r'Moving Loads!B2.*Did you mean "HL-93"'),
        ({"Moving_Loads": crossing("LM1", ["B0", "B1"], Factor=-1)}, r"Moving Loads!D2.*must be positive"),
        ({"Moving_Loads": crossing("LM1", ["B0", "B1"], Impact=0.33)}, r"Moving Loads!D2.*type 1.33"),
        ({"Moving_Loads": crossing("Own", ["B0", "B1"]), "Vehicles": own_vehicle([(-5, 0)])}, r"Vehicles!B2.*negative"),
        ({"Moving_Loads": crossing("Own", ["B0", "B1"]), "Vehicles": own_vehicle([(5, 0), (5, None)])}, r"Vehicles!C3"),
        ({"Loads": table("Node, Fy [kip], Case", ("B1", -1, "Live"))}, r"Moving Loads!A2.*stands still"),
        ({"Loads": table("Node, Fy [kip], Case", ("B1", -1, "Live max"))}, r"Moving Loads!A2.*so is a case"),
        ({"Settings": settings(Analysis="Large displacement")}, r"Moving Loads!A2.*do not hold in a large"),
    ],
)
def test_refused_by_cell(sheets, said):
    assert re.search(said, refusals(warren([0, 18, 36], **sheets)))


def test_ties_are_refused():
    sheets = warren([0, 18, 36])
    sheets["Members"][0].append("Behaviour")
    sheets["Members"][1].append("Tension only")
    assert "do not hold with one-way members" in refusals(sheets)


def test_a_built_in_vehicle_needs_units():
    sheets = warren([0, 18], Settings=None, Members=bars(("B0", "B1"), ("B0", "T0"), ("T0", "B1")))
    sheets["Nodes"][0] = ["Node", "X", "Y"]
    assert "Moving Loads!B2" in refusals(sheets)


@pytest.mark.parametrize(
    ("sheets", "said"),
    [
        (warren([0, 18, 36], Loads=table("Node, Fy [kip]", ("B1", -1))), "each is checked alone"),
        (warren([0, 18, 36], Moving_Loads=crossing("LM1", ["B0", "T0", "T1"])), "climbs more steeply"),
        (girder([30, 30], Moving_Loads=crossing("LM1", ["B0", "B2"])), "passes over node B1"),
        (warren([0, 18, 36, 54], Moving_Loads=crossing("LM1", ["B0", "B2", "B3"])), "passes over node B1"),
        (warren([0, 18, 36], Moving_Loads=crossing("LM1", ["B0", "B1"], Impact=0.8)), "makes the axles lighter"),
        (warren([0, 18, 36], Vehicles=own_vehicle([(5, 0)])), "no moving load names this"),
        (warren([0, 18, 36], Vehicles=table("Vehicle, Axle load [kip]", ("HL93", 5), ("HL-93", 5))), "built-in HL-93"),
        (warren([0, 18, 36], Member_Loads=table("Member, Wy [kip/ft]", ("B0B1", -1))), "bend Pinned member B0B1"),
        (
            warren([0, 18, 36], Combinations=table("Combination, Live, Limit state", ("Sag", 1, "Service"))),
            "in no Strength combination",
        ),
        (
            girder(
                [30, 30], Nodes=table("Node, X [ft], Y [ft], Z [ft]", *((f"B{n}", 30 * n, n % 2, 0) for n in range(3)))
            ),
            "act along −Y",
        ),
        (
            girder([30], Moving_Loads=crossing("Own", ["B0", "B1"]), Vehicles=own_vehicle([(5, 0), (5, 4), (5, 4)])),
            "and not the spacing",
        ),
    ],
)
def test_a_likely_slip_is_questioned(sheets, said):
    assert said in warnings(sheets)


def test_a_vehicle_that_no_member_carries_is_no_pass():
    sheets = model(designed(Section="W14x90"), Moving_Loads=crossing("Own", ["B0", "B2"]))
    assert solve(sheets).verdict == "Incomplete"
    assert "goes straight to the supports" in warnings(sheets)


def test_other_words_for_the_columns_and_a_path_with_dashes():
    sheets = warren([0, 50, 100], Moving_Loads=table("Name, Truck, Route", ("Live", "HL-93", "B0-B1-B2")))
    assert column(solve(sheets).reactions, "Ry", "Live max") == approx([97.28] * 2)


def test_a_beam_shows_where_its_extreme_is_and_a_case_which_row(tmp_path):
    rows = crossing("Own", ["B0", "B1"])
    sheets = girder([40], Moving_Loads=[*rows, rows[1]], Vehicles=own_vehicle([(10, 0)]))
    sheettruss.write(solve(sheets), path := tmp_path / "out.xlsx")
    assert "B0B1 | Live | Moving Loads!A3 | Moment | kip·ft | 100 | 20 | 20 |" in rounded(path, "Vehicle Positions")


def rounded(path, sheet):
    return re.sub(r"\d+\.\d+", lambda number: f"{float(number[0]):.6g}", text_of(path, sheet))
