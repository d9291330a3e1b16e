"""Buckling, second order, large displacement and vibration, against closed forms. Each member is one row."""

from math import cos, cosh, hypot, pi, sqrt, tan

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
    assert 'In case "Both" the frame buckles: no stable state was found past 0.5' in refusals(swaying(1.99))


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


@pytest.mark.parametrize("drop", [0.16, 0.01, -0.5])
def test_the_von_mises_truss(drop):
    results = solve(shallow(load_at(drop), Analysis="Large displacement"))
    assert column(results.displacements, "Uy")[1] == approx(-drop)
    assert column(results.reactions, "Rx")[0] == approx(load_at(drop) / 2 * 4 / (0.4 - drop))


@pytest.mark.parametrize("times", [1.002, 2, 1000])
@pytest.mark.parametrize("rise", [0.4, 0.05])
def test_no_state_beyond_a_snap_through(times, rise):
    limit = max(load_at(drop, rise) for drop in np.linspace(0, rise, 2000))
    refusal = refusals(shallow(times * limit, rise, Analysis="Large displacement"))
    assert float(refusal.split("past ")[1].split()[0]) == approx(1 / times, rel=5e-3)


def test_linear_buckling_of_a_shallow_truss_is_warned_of_and_that_of_a_portal_is_not():
    assert "snap through" in warnings(shallow(P, Buckling=1))
    assert "snap" not in warnings(
        portal(Loads=table("Node, Fx, Fy", ("B", 100, -P), ("C", 0, -P)), Settings=settings(Buckling=1))
    )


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
