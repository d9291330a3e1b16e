"""Buckling, second order, large displacement and vibration, against closed forms. Each member is one row."""

from math import cos, cosh, hypot, pi, sinh, sqrt, tan, tanh

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import brentq

import sheettruss
from tests.support import (
    EI,
    SPAN,
    A,
    E,
    I,
    bars,
    beam,
    column,
    model,
    notes,
    portal,
    refusals,
    settings,
    solve,
    table,
    text_of,
    warnings,
)

L, P, EULER, CLOSE = SPAN, 1000, pi**2 * EI / SPAN**2, 1e-3
DENSITY, G = 7850, 9.80665
PUSHED = table("Node, Fx", ("B", -P))


def factors(sheets):
    return solve(sheets).buckling["Factor"].tolist()


@pytest.mark.parametrize(
    ("left", "right", "ends", "multiples"),
    [
        ("Pin", "Roller", "Rigid", [n**2 for n in range(1, 13)]),
        ("Fixed", None, "Rigid", [0.25, 2.25, 6.25]),
        ("Fixed", "Roller", "Hinge at end", [(4.493409 / pi) ** 2, (7.725252 / pi) ** 2]),
        ("Pin", "Roller", "Pinned", [1, 4, 9]),
    ],
)
def test_euler_columns(left, right, ends, multiples):
    nodes, members = table("Node, X, Y", ("A", 0, 0), ("B", L, 0)), bars("AB", I=I, Ends=ends)
    sheets = beam(left, right, Nodes=nodes, Members=members, Loads=PUSHED, Settings=settings(Buckling=len(multiples)))
    assert factors(sheets) == approx([n * EULER / P for n in multiples], rel=CLOSE)


def test_a_column_under_its_own_weight():
    """Greenhill's, as in Timoshenko and Gere, Theory of Elastic Stability, section 2.13."""
    sheets = beam("Fixed", None, Member_Loads=table("Member, Axial", ("AB", -1)), Settings=settings(Buckling=1))
    assert factors(sheets) == approx([7.837 * EI / L**3], rel=CLOSE)


def test_no_repeated_factor_is_missed():
    rows = range(60)
    sheets = model(
        Nodes=table("Node, X, Y", *((f"{end}{n}", x, n) for n in rows for end, x in (("A", 0), ("B", L)))),
        Members=bars(*((f"A{n}", f"B{n}") for n in rows), I=I, Ends="Rigid"),
        Supports=table("Node, Type", *((f"A{n}", "Fixed") for n in rows)),
        Loads=table("Node, Fx", *((f"B{n}", -P if n < 5 else -P / 2) for n in rows)),
        Settings=settings(Buckling=7),
    )
    assert factors(sheets) == approx([EULER / 4 / P] * 5 + [EULER / 2 / P] * 2, rel=CLOSE)


@pytest.mark.parametrize(
    ("share", "verdict", "words"), [(1.01, "Fail", ""), (0.2, "Incomplete", "second-order effects matter")]
)
def test_what_a_factor_means(share, verdict, words):
    sheets = beam("Fixed", None, Loads=table("Node, Fx", ("B", -share * EULER / 4)), Settings=settings(Buckling=1))
    assert solve(sheets).verdict == verdict
    assert words in warnings(sheets) if words else not warnings(sheets)


def test_tension_has_no_factor():
    sheets = beam(Loads=table("Node, Fx", ("B", P)), Settings=settings(Buckling=2))
    assert factors(sheets) == []
    assert "nothing is in compression" in notes(sheets)


@pytest.mark.parametrize("share", [0.95, 0.3, -2, -30])
def test_a_beam_column(share):
    N, w = share * EULER, 20
    sheets = beam(
        Loads=table("Node, Fx", ("B", -N)),
        Member_Loads=table("Member, Wy", ("AB", -w)),
        Settings=settings(Analysis="Second order"),
    )
    u = L / 2 * sqrt(abs(N) / EI)
    moment, rows = w * EI / N * (1 / (cos(u) if N > 0 else cosh(u)) - 1), solve(sheets).member_forces
    assert rows["Moment"].max() == approx(moment, rel=CLOSE)
    assert rows["Deflection"].min() == approx((w * L**2 / 8 - moment) / N, rel=CLOSE)


def swaying(share):
    return beam(
        "Fixed",
        None,
        Loads=table("Node, Fx, Fy, Case", ("B", -EULER / 4, 0, "Down"), ("B", 0, 10, "Across")),
        Combinations=table("Combination, Down, Across", ("Both", share, 1)),
        Settings=settings(Analysis="Second order"),
    )


def test_a_combination_is_solved_as_a_whole_and_refused_past_buckling():
    k = sqrt(0.8 * EULER / 4 / EI)
    assert column(solve(swaying(0.8)).reactions, "Mz", "Both") == approx([-10 * tan(k * L) / k], rel=1e-5)
    assert 'In case "Both" the frame buckles or snaps through: no stable state was found past 0.5' in refusals(
        swaying(1.99)
    )


def test_second_order_with_ties():
    members = [*bars("AB", "BC", "DC", A=1e3, Behaviour=""), *bars("AC", "BD", A=1e-5, Behaviour="Tension only")[1:]]
    sheets = portal(
        Members=members, Loads=table("Node, Fx, Fy", ("B", 1, -2e5)), Settings=settings(Analysis="Second order")
    )
    results, stiffness = solve(sheets), E * 1e-5 / sqrt(52) * 36 / 52
    assert column(results.displacements, "Ux")[1] == approx(1 / (stiffness - 2e5 / 4), rel=CLOSE)
    assert column(results.stresses, "State")[4] == "Slack"


def shallow(load, rise=0.4, **more):
    return model(
        Nodes=table("Node, X, Y", ("A", 0, 0), ("B", 4, rise), ("C", 8, 0)),
        Members=bars("AB", "BC"),
        Supports=table("Node, Type", ("A, C", "Pin")),
        Loads=table("Node, Fy", ("B", -load)),
        Settings=settings(**more),
    )


def load_at(drop, rise=0.4):
    before, after = hypot(4, rise), hypot(4, rise - drop)
    return 2 * E * A * (before - after) / before * (rise - drop) / after


def limit_of(rise=0.4):
    return max(load_at(drop, rise) for drop in np.linspace(0, rise, 2000))


@pytest.mark.parametrize("drop", [0.16, 0.01, -0.5])
def test_the_von_mises_truss(drop):
    results = solve(shallow(load_at(drop), Analysis="Large displacement"))
    assert column(results.displacements, "Uy")[1] == approx(-drop)
    assert column(results.reactions, "Rx")[0] == approx(load_at(drop) / 2 * 4 / (0.4 - drop))


@pytest.mark.parametrize("times", [1.002, 2, 1000])
@pytest.mark.parametrize("rise", [0.4, 0.05])
def test_no_state_beyond_a_snap_through(times, rise):
    refusal = refusals(shallow(times * limit_of(rise), rise, Analysis="Large displacement"))
    assert float(refusal.split("past ")[1].split()[0]) == approx(1 / times, rel=5e-3)


@pytest.mark.parametrize("times", [1.02, 1.25, 1.5, 100])
def test_second_order_stops_at_a_snap_through(times):
    refusal = refusals(shallow(times * limit_of(0.1), 0.1, Analysis="Second order"))
    assert float(refusal.split("past ")[1].split()[0]) == approx(1 / times, rel=5e-3)


@pytest.mark.parametrize(("drop", "rise"), [(0.04, 0.1), (0.015, 0.1), (-0.05, 0.1), (-0.2, 0.01)])
def test_second_order_follows_a_shallow_truss_down_and_up(drop, rise):
    results = solve(shallow(load_at(drop, rise), rise, Analysis="Second order"))
    assert column(results.displacements, "Uy")[1] == approx(-drop, rel=5e-3)
    assert column(results.stresses, "Elongation")[0] == approx(hypot(4, rise - drop) - hypot(4, rise), rel=5e-3)


def test_a_shallow_arch_snaps_through():
    """A pinned sine arch under a sine load: q = a + a (H − a)(2H − a)/4, with all lengths over r."""
    r, H, x = sqrt(I / A), 3, np.linspace(0, 100, 21)
    a = np.linspace(0, H, 1000)
    limit = (a + a * (H - a) * (2 * H - a) / 4).max() * r * EI * (pi / 100) ** 4
    sheets = model(
        Nodes=table("Node, X, Y", *((n, at, H * r * np.sin(pi * at / 100)) for n, at in enumerate(x))),
        Members=table("Member, Start, End, E, A, I, Ends", *((n, n, n + 1, E, A, I, "Rigid") for n in range(20))),
        Supports=table("Node, Type", (0, "Pin"), (20, "Pin")),
        Loads=table("Node, Fy", *((n, -1.1 * limit * 5 * np.sin(pi * x[n] / 100)) for n in range(1, 20))),
        Settings=settings(Analysis="Second order"),
    )
    assert float(refusals(sheets).split("past ")[1].split()[0]) == approx(1 / 1.1, rel=0.01)


def test_a_rigid_toggle():
    """By OpenSees, with twenty corotational elements to a member."""

    def toggle(load):
        return model(
            shallow(load, Analysis="Second order"),
            Nodes=table("Node, X, Y", ("A", 0, 0), ("B", 5, 0.2), ("C", 10, 0)),
            Members=bars("AB", "BC", A=2e-3, I=2e-6, Ends="Rigid"),
            Supports=table("Node, Type", ("A, C", "Fixed")),
        )

    assert column(solve(toggle(8e3)).displacements, "Uy")[1] == approx(-0.02999, rel=5e-3)
    assert float(refusals(toggle(3e4)).split("past ")[1].split()[0]) == approx(0.4825, rel=0.01)


def test_a_shallow_truss_with_a_tie():
    """The rafters are rigid, and the tie spreads by 2 w (h − w/2) / a. Its force is P a / 2 (h − w)."""
    rise, drop = 0.1, 0.03
    sheets = model(
        shallow(E * A * drop * (rise - drop / 2) * (rise - drop) * 2 / 4**3, rise, Analysis="Second order"),
        Members=[*bars("AB", "BC", A=1e3), *bars("AC")[1:]],
        Supports=table("Node, Type", ("A", "Pin"), ("C", "Roller")),
    )
    assert column(solve(sheets).displacements, "Uy")[1] == approx(-drop, rel=5e-3)


def test_a_buckling_factor_gives_way_to_a_lower_snap_through():
    sheets = shallow(2 * limit_of(), Buckling=1)
    assert float(warnings(sheets).split("snap through at ")[1].split()[0]) == approx(0.5, rel=0.01)
    assert solve(sheets).verdict == "Fail"


def test_an_ordinary_frame_is_not_said_to_snap():
    pitched = portal(
        "Fixed",
        Nodes=table("Node, X, Y", ("A", 0, 0), ("B", 0, 5), ("R", 10, 6), ("C", 20, 5), ("D", 20, 0)),
        Members=bars("AB", "BR", "RC", "DC", A=8e-3, I=2e-4, Ends="Rigid"),
        Member_Loads=table("Member, Wy", ("BR, RC", -5000)),
        Settings=settings(Buckling=1),
    )
    assert not warnings(pitched)


def tie(waves, loads, ends="Pinned", analysis="Second order"):
    return beam(
        "Fixed",
        Nodes=table("Node, X, Y", ("A", 0, 0), ("B", L, 0)),
        Members=bars("AB", I=waves and 1e5 * (L / waves) ** 2 / E, Ends=ends),
        Loads=table("Node, Fx", ("B", 1e5)),
        Member_Loads=loads,
        Settings=settings(Analysis=analysis),
    )


UNIFORM = table("Member, Wy", ("AB", -100))


@pytest.mark.parametrize("waves", [6, 40, 300])
def test_tension_relieves_a_slender_tie(waves):
    """From M″ − k² M = q, with M = 0 at both ends."""
    k = waves / L
    rows = solve(tie(waves, UNIFORM)).member_forces
    assert rows["Moment"].max() == approx(moment := 100 / k**2 * (1 - 1 / cosh(waves / 2)), rel=1e-4)
    assert rows["Deflection"].min() == approx((moment - 100 * L**2 / 8) / 1e5, rel=1e-4)
    rows = solve(tie(waves, table("Member, Py, At", ("AB", -100, 2)))).member_forces
    assert rows["Moment"].max() == approx(100 * sinh(2 * k) * sinh(4 * k) / (k * sinh(waves)), rel=1e-4)


def test_a_tie_under_part_of_a_varying_load():
    k, x = 8 / L, np.linspace(1, 4, 3001)
    green = np.sinh(k * np.minimum(x, 3)) * np.sinh(k * (L - np.maximum(x, 3))) / (k * sinh(8))
    rows = solve(tie(8, table("Member, Wy, Wy end, From, To", ("AB", -100, -400, 1, 4)))).member_forces
    assert rows[rows["Position"] == 3]["Moment"].tolist() == approx([(100 * x * green)[1:].sum() / 1000], rel=CLOSE)


def test_a_tie_with_a_fixed_end():
    u, k = 15, 30 / L
    fixed = 100 / k**2 * (u - tanh(u)) / (1 / tanh(2 * u) - 1 / (2 * u))
    assert solve(tie(30, UNIFORM, "Rigid")).member_forces["Moment"].min() == approx(-fixed, rel=CLOSE)


@pytest.mark.parametrize(
    ("sheets", "words"),
    [
        (tie(40, UNIFORM, analysis="Large displacement"), "is that of first order"),
        (tie(None, UNIFORM), "is that of first order"),
        (tie(300, UNIFORM, "Rigid"), "may be overstated"),
    ],
)
def test_bending_that_is_not_exact_is_warned_of(sheets, words):
    assert f"The bending of member AB between the nodes {words}" in warnings(sheets)


def test_compression_only_within_a_member():
    """N = −4P ξ (1 − ξ). The factor is by Ritz's method with sines."""
    n, xi = np.arange(1, 12)[:, None], (np.arange(2000) + 0.5) / 2000
    slopes = np.cos(n * pi * xi) / n
    factor = EULER / P / np.linalg.eigvalsh(2 * (slopes * 4 * xi * (1 - xi)) @ slopes.T / 2000).max()
    loads = table("Member, Wx, Wx end", ("AB", 4 * P / L, -4 * P / L))
    assert factors(beam(Member_Loads=loads, Settings=settings(Buckling=1))) == approx([factor], rel=CLOSE)
    pinned = tie(None, table("Member, Wx, Wx end", ("AB", 8 * factor * P / L, -8 * factor * P / L)))
    assert "past 0.5" in refusals(model(pinned, Members=bars("AB", I=I * 1.005), Loads=None))


def braced(*combinations, **asked):
    return portal(
        Members=[*bars("AB", "BC", "DC", Behaviour=""), *bars("AC", "BD", A=1e-5, Behaviour="Tension only")[1:]],
        Loads=table("Node, Fx, Fy, Case", ("B, C", 0, -P, "Dead"), ("B", P, 0, "Wind")),
        Combinations=table("Combination, Dead, Wind", ("Both", 1, 1), *combinations),
        Settings=settings(**asked),
    )


@pytest.mark.parametrize("asked", [{"Buckling": 1}, {"Analysis": "Second order"}])
def test_play_is_refused_only_in_a_design_case(asked):
    assert column(solve(braced(**asked)).stresses, "Force", "Both")[3] == approx(P * sqrt(52) / 6, rel=0.01)
    assert "Add a small sideways load" in refusals(braced(("Alone", 1.4, 0), **asked))


def mast(share, combinations=None, **asked):
    return beam(
        "Fixed",
        None,
        Members=bars("AB", I=I, Ends="Rigid", Yield=2e9),
        Loads=table("Node, Fx, Case", ("B", -share * EULER / 4, "Dead")),
        Combinations=combinations,
        Settings=settings(**asked),
    )


@pytest.mark.parametrize(
    ("sheets", "verdict", "words"),
    [
        (mast(2), "Fail", 'factor is 0.5, in case "Dead": it BUCKLES'),
        (mast(1, table("Combination, Dead", ("Low", 0.01), ("High", 2))), "Fail", 'factor is 0.5, in case "High"'),
        (mast(0.8, Analysis="Second order", Safety_factor=2), "Fail", '1.25, in case "Dead": under the Safety factor'),
        (mast(0.2), "Pass", "second-order effects matter"),
        (mast(0.05, table("Combination, Dead", ("Low", 1), ("High", 1.5))), "Pass", ""),
    ],
)
def test_a_frame_that_can_sway_is_checked_for_it_unasked(sheets, verdict, words):
    results = solve(sheets)
    assert results.verdict == verdict
    assert words in " ".join([*results._analysis.verdict_lines, warnings(sheets)]) if words else not warnings(sheets)


def vibrating(left, right, count, density=DENSITY, **sheets):
    members = bars(
        "AB", E=None, A=None, Ends="Rigid", **{"E [Pa]": E, "A [m2]": A * 100, "I [m4]": I, "Density [kg/m3]": density}
    )
    base = beam(
        left, right, Nodes=table("Node, X [m]", ("A", 0), ("B", L)), Members=members, Settings=settings(Modes=count)
    )
    return model(base, **sheets)


BEAM = sqrt(EI / (DENSITY * A * 100 * L**4)) / (2 * pi)


def test_a_beam_has_its_bending_and_axial_modes_in_order():
    modes = solve(vibrating("Pin", "Pin", 14)).modes
    expected = sorted([(n * pi) ** 2 * BEAM for n in range(1, 15)] + [sqrt(E / DENSITY) / (2 * L)])[:14]
    assert column(modes, "Frequency") == approx(expected, rel=CLOSE)
    assert modes["Mass Y"][:3].tolist() == approx([8 / pi**2, 0, 8 / (3 * pi) ** 2], abs=1e-4)


def test_a_cantilever():
    roots = [brentq(lambda b: 1 + cos(b) * cosh(b), n * pi + 1, n * pi + 2) for n in range(4)]
    assert column(solve(vibrating("Fixed", None, 4)).modes, "Frequency") == approx(
        [b**2 * BEAM for b in roots], rel=CLOSE
    )


def test_a_point_load_as_the_only_mass():
    loads = table("Member, Py [N], At [m], Case", ("AB", -500 * G, 2, "Plant"))
    sheets = vibrating("Pin", "Pin", 1, 0, Member_Loads=loads, Settings=settings(Modes=1, Mass_case="plant"))
    assert column(solve(sheets).modes, "Frequency") == approx([sqrt(3 * EI * L / (4 * 16) / 500) / (2 * pi)], rel=CLOSE)


def test_upward_loads_take_no_mass_away():
    def weighed(*loads):
        rows = table("Member, Wy [N/m], Wy end [N/m], To [m]", *(("AB", *load) for load in loads))
        return vibrating("Pin", "Pin", 1, 0, Member_Loads=rows, Settings=settings(Modes=1, Mass_case="Default"))

    sheets = weighed((-100 * G,), (30 * G,), (10, 20))
    assert column(solve(sheets).modes, "Frequency") == approx([pi / 2 * sqrt(EI / 100) / L**2], rel=CLOSE)
    assert "this load acts upwards" in warnings(sheets)
    assert solve(weighed((-100 * G, 200 * G)))._analysis.modes.mass == approx(0.1 * L / 3 / 2)  # in tonnes
    assert "adds no mass" in warnings(model(weighed((5,)), Members=vibrating("Pin", "Pin", 1)["Members"]))


def test_self_weight_counts_once():
    sheets = vibrating("Pin", "Pin", 1, Settings=settings(Modes=1, Mass_case="Own", **{"Self-weight case": "Own"}))
    assert column(solve(sheets).modes, "Frequency") == approx([pi**2 * BEAM], rel=CLOSE)


@pytest.mark.parametrize(
    ("sheets", "words"),
    [
        (beam(Settings=settings(Modes=1)), "Modes needs units"),
        (vibrating("Pin", "Pin", 1, None), "Modes needs mass"),
        (vibrating("Pin", "Pin", 1.5), "Modes is a count"),
        (vibrating("Pin", "Pin", 1, Settings=settings(Modes=1, Mass_case="Floor")), 'no case "Floor"'),
        (portal(Settings=settings(Analysis="Large displacement")), "Choose Second order"),
    ],
)
def test_what_is_refused(sheets, words):
    assert words in refusals(sheets)


def test_the_sheets(tmp_path):
    sheettruss.write(solve(shallow(P, Analysis="Large displacement", Buckling=1)), path := tmp_path / "out.xlsx")
    assert "Default | 1 | B |" in text_of(path, "Load Path")
    assert "Default | 1 | B | 0 | 1" in text_of(path, "Buckling Shapes")
    assert "out of the plane" in text_of(path, "Summary")
