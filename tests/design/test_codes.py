from dataclasses import replace
from math import nan, pi, sqrt

import numpy as np
import pytest
from pytest import approx

from sheettruss.design.catalogue import section_from, section_named
from sheettruss.design.codes import CODES, Rules, assumptions, calculation, check
from tests.design.members import ASD, EN, INCH, LRFD, figure, member
from tests.design.worked_examples import EXAMPLES


def step(rows, name, symbol):
    [value] = [step.value for step in calculation(*rows, name) if step.symbol == symbol]
    return value


def reasons(rows):
    return {name: result.reason[0] for name, result in check(*rows).checks.items() if result.reason[0]}


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda example: example.source)
def test_published(example):
    assert {name: figure(example.rows, name) for name in example.published} == approx(example.published, rel=0.015)


def test_published_steps():
    column = member(EN, "UC 356x368x129", (345, 470), 6, -3500, Lb=6.01)  # SCI P364 9
    assert step(column, "Compression", "class") == 3
    assert step(column, "Compression", "N_b,T,Rd") == approx(4017e3, rel=0.015)
    rows = member(EN, "UC 203x203x46", "S275", 5, -590, major=(0, 30), minor=(0, 1))  # SCI P364 11
    published = {"M_N,y,Rd": 97.9e3, "M_N,z,Rd": 61.6e3, "k_yy": 0.73, "k_yz": 0.75, "k_zy": 0.78, "k_zz": 1.25}
    assert {symbol: step(rows, "Combined", symbol) for symbol in published} == approx(published, rel=0.015)


def test_a_cold_tube_takes_curve_c():
    rows = member(EN, "SHS 150x150x8", "S355", 4.363, -900)  # a slenderness of 1.0, where the ECCS table has 0.5399
    assert figure(rows, "Compression") == approx(0.5399 * 4320 * 0.355, rel=0.003)
    assert check(*rows).checks["Compression"].clause[0] == "6.3.1.1, curve c"


@pytest.mark.parametrize(
    ("section", "grade", "alphas"),
    [("IPE 300", "S355", (0.21, 0.34)), ("HEB 360", "S355", (0.34, 0.49)), ("HEM 400", "S355", (0.21, 0.34)),
     ("UB 1016x305x584", "S355", (0.34, 0.49)), ("IPE 300", "S460", (0.13, 0.13)), ("UPE 200", "S355", (0.49, 0.49))],
)  # fmt: skip
def test_buckling_curves(section, grade, alphas):
    rows = member(EN, section, grade, 4, -10)
    assert (step(rows, "Compression", "α_y"), step(rows, "Compression", "α_z")) == alphas


@pytest.mark.parametrize("moment", [0, 0.5])
def test_class_4_never_gets_its_gross_area(moment):
    rows = member(EN, "IPE 600", "S355", 0.5, -1000, major=(moment, moment))
    assert figure(rows, "Compression") == approx(14508 * 0.355, rel=0.002)


@pytest.mark.parametrize(
    ("loads", "C1", "Cm"),
    [
        ({"major": (10, 10)}, 1, 1),
        ({"major": (10, 5)}, 1.31, 0.8),
        ({"major": (0, -10)}, 1.77, 0.6),
        ({"major": (-5, 10)}, 2.33, 0.4),
        ({"major": (10, -10)}, 2.55, 0.4),
        ({"w": 3}, 1.13, 0.95),
        ({"point": 3}, 1.35, 0.9),
        ({"w": 3, "major": (-9, -9)}, 4 / sqrt(2.875), 0.5),
        ({"point": 8, "major": (-6, -6)}, sqrt(2), 0.8),
        ({"major": (0, 10), "sway": True}, 1.77, 0.9),
        ({"major": (0, 10), "sway": True, "free": True, "Lmajor": 12}, 1, 0.9),
        ({"major": (0, 10), "Lb": 3, "Lmajor": 3}, 1, 1),
    ],
)
def test_moment_factors(loads, C1, Cm):
    rows = member(EN, "IPE 300", "S235", 6, -50, **loads)
    assert (step(rows, "Combined", "C_1"), step(rows, "Combined", "C_my")) == approx((C1, Cm), rel=0.003)


def test_high_shear_takes_from_the_web():
    """(6.30), for IPE 400: Wpl = 1307 cm³, Vpl = 875 kN and hw = 373 mm."""
    rows, rho = member(EN, "IPE 400", "S355", 1, point=1400, Lb=0), (2 * 700 / 875 - 1) ** 2
    assert figure(rows, "Bending major") == approx((1307e3 - rho * 373**2 * 8.6 / 4) * 355e-6, rel=0.002)
    assert check(*rows).checks["Bending major"].clause[0] == "6.2.8"


def test_the_calculation_is_at_the_worst_position():
    assert step(member(EN, "CHS 114.3x5", "S275", 5, -80, w=2.4), "Combined", "M_y,Ed") == approx(7500)


def test_a_round_tube_bends_about_the_resultant():
    both = member(EN, "CHS 114.3x5", "S275", 3, 100, w=3, wz=4)
    one = member(EN, "CHS 114.3x5", "S275", 3, 100, w=5)
    n, plastic = 100 / (pi * 109.3 * 5 * 0.275), (114.3**3 - 104.3**3) / 6 * 275e-6
    for rows in (both, one):
        assert figure(rows, "Combined") == approx(5 * 9 / 8 / plastic / (1 - n**1.7))
        assert check(*rows).checks["Shear"].demand[0] == approx(7500)


@pytest.mark.parametrize(("code", "alpha"), [(LRFD, 1), (ASD, 1.6)])
def test_moments_are_amplified(code, alpha):
    euler = pi**2 * 29000 * 999 / 360**2
    demand = check(*member(code, "W14x90", "A992", 30, -300, w=1)).checks["Bending major"].demand[0]
    assert demand / 1355.818 == approx(112.5 / (1 - alpha * 300 / euler), rel=1e-4)


def test_second_order_moments_are_not_amplified_again():
    rows = member(LRFD, "W14x90", "A992", 30, -300, w=1, is_second_order=True)
    assert check(*rows).checks["Bending major"].demand[0] / 1355.818 == approx(112.5)


def test_an_angle_buckles_about_its_weakest_axis():
    euler = pi**2 * 29000 / (126 / 0.776) ** 2
    rows = member(LRFD, "L4x4x1/2", (50, 65), 10.5, -40)
    assert figure(rows, "Compression") == approx(0.9 * 0.877 * euler * 3.75, rel=0.01)


def test_a_stocky_angle_is_weakened_by_its_connection():
    slenderness = 0.35 + 0.7 * 1500 / 19.5 / 93.9  # L 100x100x10 has iv = 19.5 mm
    assert step(member(EN, "L 100x100x10", "S235", 1.5, -10), "Compression", "λ_eff") == approx(slenderness, rel=0.005)


@pytest.mark.parametrize("name", ["L 150x90x10", "L 100x100x8", "UPE 200", "WT7x15"])
def test_twisting_is_the_lowest_mode_of_the_coupled_equations(name):
    """Timoshenko and Gere's three equations, as an eigenvalue problem."""
    s, L = section_named(name), 1.5
    rows, polar = member(EN, name, "S235", L, -10), s.inertia_major + s.inertia_minor
    inertias = (polar - s.inertia_least, s.inertia_least) if s.shape == "angle" else (s.inertia_major, s.inertia_minor)
    u, v, warping = s.offset_major, s.offset_minor, s.warping * (s.shape == "channel")
    stiffness = pi**2 * 210e9 / L**2 * np.diag([*inertias, warping]) + np.diag([0, 0, 81e9 * s.torsion])
    geometric = np.array([[1, 0, u], [0, 1, v], [u, v, polar / s.area + u**2 + v**2]])
    kept = {"angle": [0, 1, 2], "channel": [0, 2], "tee": [1, 2]}[s.shape]
    load = np.linalg.eigvals(np.linalg.solve(geometric, stiffness)[np.ix_(kept, kept)]).real.min()
    rows = rows[0], replace(rows[1], strength=np.array([50e6])), rows[2]  # so that nothing is class 4
    assert step(rows, "Compression", "σ_cr,TF") * s.area == approx(load)


def test_a_tee_is_weaker_with_its_stem_in_compression():
    root = sqrt(29000 / 50)
    stem = (1.43 - 0.515 * 4.94 / 0.19 / root) * 50 * 1.22
    assert figure(member(LRFD, "WT5x6", "A992", 6, w=-0.5, Lb=0), "Bending major") == approx(0.9 * stem / 12)


@pytest.mark.parametrize(
    ("length", "loads", "sign"),
    [(30, {}, 1), (30, {"major": (-0.1, 0)}, -1), (15, {"Lb": 30}, -1)],
)
def test_a_stem_compressed_anywhere_between_braces_weakens_the_whole_tee(length, loads, sign):
    """AISC 360-22 F9-10 to F9-13. WT5x6 has d = 4.94 in, Iy = 1.09 in⁴ and J = 0.0272 in⁴."""
    B = sign * 2.3 * 4.94 / 360 * sqrt(1.09 / 0.0272)
    M_cr = 1.95 * 29000 / 360 * sqrt(1.09 * 0.0272) * (B + sqrt(1 + B**2))
    rows = member(LRFD, "WT5x6", "A992", length, w=0.02, **loads)
    assert figure(rows, "Bending major") == approx(0.9 * M_cr / 12)
    assert step(rows, "Bending major", "M_x") / 1355.818 > 0.5  # it is the sagging moment that governs


def test_a_short_tee_that_hogs_stops_at_first_yield_unless_it_is_held():
    """AISC 360-22 F9-13, and F9-2 where it cannot buckle sideways. WT5x6 has Sx = 1.22 in³."""
    free, held = (member(LRFD, "WT5x6", "A992", 4, w=1, major=(-0.1, 0), Lb=Lb) for Lb in (4, 0))
    assert figure(free, "Bending major") == approx(0.9 * 50 * 1.22 / 12)
    assert figure(held, "Bending major") == approx(1.6 * 0.9 * 50 * 1.22 / 12)


@pytest.mark.parametrize("code", [EN, LRFD])
def test_a_bar_lying_flat_tips_over_under_its_minor_moment(code):
    upright, lying = section_from("", nan, nan, 0.01, 0.2), section_from("", nan, 0.01, 0.2, nan)
    resistance = figure(member(code, lying, "S355", 6, wz=0.1), "Bending minor")
    assert resistance == approx(figure(member(code, upright, "S355", 6, w=0.1), "Bending major"))
    assert resistance < 0.5 * figure(member(code, lying, "S355", 6, wz=0.1, Lb=0), "Bending minor")


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        (member(EN, None, "S355", 2, 10, area=3000), {}),
        (member(EN, None, "S355", 2, -10, area=3000), {"Compression": "shape"}),
        (
            member(EN, None, "S355", 2, 10, w=1, area=300),
            dict.fromkeys(("Bending major", "Shear", "Combined"), "shape"),
        ),
        (member(EN, "CHS 508x6.3", "S355", 2, -10), {"Compression": "class 4"}),
        (member(EN, "CHS 508x6.3", "S355", 2, major=(1, 1)), {"Bending major": "class 4"}),
        (member(EN, "UPE 200", "S355", 2, -10, w=1), {"Combined": "channel"}),
        (member(EN, "L 100x100x10", "S355", 2, major=(1, 1)), {"Bending major": "angles"}),
        (member(EN, "HEA 1000", "S460", 9, w=1), {"Shear": "shear buckling"}),
        (member(EN, "IPE 300", "S355", 2, torque=1), {"Combined": "torsion"}),
        (member(EN, "IPE 300", "S355", 2, 10, torque=0.01), {}),
        (member(EN, "Round 100", "S355", 2, 10), {"Tension": "yield"}),
        (member(EN, "Round 20", (1500, 1770), 2, 10), {"Tension": "stronger"}),
        (member(EN, "Round 20", (355, nan), 2, 10), {}),
        (member(EN, "Round 20", (355, nan), 2, 10, net=245), {"Tension": "ultimate"}),
        (member(EN, "Round 20", "S355", 2, nan), {"Combined": "not known"}),
        (member(LRFD, "Round 20", (50, nan), 2, 1), {"Tension": "ultimate"}),
        (member(LRFD, "L8x4x1/2", "A36", 5, -1), {"Compression": "legs"}),
        (member(LRFD, "L2x2x1/4", "A36", 10, -0.1), {"Compression": "200"}),
        (member(LRFD, "L2x2x1/4", "A36", 10, -30), {}),  # it fails whatever was left out
        (member(LRFD, "L4x4x1/2", "A36", 5, 1, w=0.1), {"Combined": "H2"}),
        (member(LRFD, "L4x4x1/2", "A36", 5, -1, w=0.1), {"Bending major": "F10-5", "Combined": "H2"}),
        (member(LRFD, "L4x4x1/2", "A36", 5, -1, w=0.1, Lb=0), {"Combined": "H2"}),
        (member(LRFD, "WT5x6", "A992", 5, minor=(1, 1)), {"Bending minor": "symmetry"}),
    ],
)
def test_what_is_left_out_is_named(rows, expected):
    found = reasons(rows)
    assert set(found) == set(expected) and all(expected[name] in found[name] for name in found)
    assert all(np.isnan(check(*rows).checks[name].utilisation[0]) and not calculation(*rows, name) for name in found)


@pytest.mark.parametrize("axis", ["major", "minor"])
def test_webs_spent_on_shear_leave_force_and_moment_to_the_flanges(axis):
    """Two flanges of 192 by 8 mm, 192 mm apart, at half their squash load."""
    box, flange, L = section_from("Box", nan, 0.008, 0.2, 0.2), 192 * 8 * 0.355, 0.1
    M = 0.9999 * 2 * flange / sqrt(3) * L / 2
    rows = member(EN, box, "S355", L, flange, **{axis: (-M, M)})
    assert figure(rows, "Combined") == approx(M / (0.5 * flange * 0.192), rel=0.025)


def test_only_a_member_too_short_to_twist_gets_the_relief_of_table_b2():
    def k_zy(**lengths):
        return step(member(EN, "IPE 300", "S235", 6, -200, major=(50, 50), **lengths), "Combined", "k_zy")

    assert k_zy(Lminor=0, Lb=6) == 1
    assert k_zy(Lminor=0.6, Lb=0.6) == approx(0.6 + 600 / 33.5 / 93.9, rel=0.002)  # iz = 33.5 mm


def test_several_point_loads_are_no_concentrated_load():
    """Equal loads at the quarter points and mid-span, against Table B.3's 0.95 for a uniform load."""
    rules, steel, actions = member(EN, "IPE 300", "S235", 6, -50, point=3)
    M = np.interp(np.arange(41), np.arange(0, 41, 10), [0, 3e3, 4e3, 3e3, 0])[None]
    rows = rules, steel, replace(actions, moment_major=M, quarters_major=M[:, ::10])
    assert step(rows, "Combined", "C_my") == approx(0.95)


@pytest.mark.parametrize(("code", "symbol", "G"), [(EN, "σ_cr,T", 81e9), (LRFD, "F_eT", 77.2e9)])
def test_a_thin_flat_held_only_sideways_twists(code, symbol, G):
    """A thin strip twists at 4G(t/b)², whatever its length."""
    rows = member(code, "Flat 200x4", "S355" if code == EN else "A992", 1, -1, Lminor=0)
    assert step(rows, "Compression", symbol) == approx(4 * G / 50**2, rel=0.02)
    assert check(*rows).checks["Compression"].resistance[0] < 4 * G / 50**2 * 800e-6


@pytest.mark.parametrize(
    ("section", "given", "words"),
    [
        ("RHS 200x100x8", {"axial": -9, "Lmajor": 4}, "buckling length"),
        ("RHS 200x100x8", {"axial": -9, "Lmajor": 4, "is_plane": True}, None),
        ("RHS 100x200x8", {"axial": -9, "Lmajor": 4, "is_plane": True}, None),
        ("RHS 100x200x8", {"axial": -9, "Lminor": 4, "is_plane": True}, "buckling length"),
        ("IPE 300", {"major": (9, 9)}, "Unbraced length"),
        ("IPE 300", {"major": (9, 9), "Lb": 4}, None),
        ("IPE 300", {"major": (9, 0)}, None),
    ],
)
def test_a_cantilever_with_short_lengths_is_warned_of(section, given, words):
    advice = check(*member(EN, section, "S355", 2, free=True, **given)).advice
    assert [words in sentence for sentence in advice] == [True] if words else not advice


def test_asd_warns_that_sway_is_found_at_too_low_a_load():
    def advice(code):
        return " ".join(check(*member(code, "W14x90", "A992", 10, -9, sway=True, is_second_order=True)).advice)

    assert "1.6" in advice(ASD) and not advice(LRFD)


@pytest.mark.parametrize("at", [0.125, 0.3, 0.35, 0.375, 0.4])
@pytest.mark.parametrize("ends", [(0, 0), (-0.5, -0.5), (-0.7, -0.3), (-0.3, -0.7), (-0.6, -0.6), (-1, 0)])
def test_c1_under_a_point_load_stays_near_the_elastic_solution(at, ends):
    """Timoshenko's energy method with a sine series, for a beam with no warping stiffness, whose C1 is least."""
    x, n = np.linspace(0, 1, 401), np.arange(1, 13)[:, None]
    M = np.minimum(x / at, (1 - x) / (1 - at)) + ends[0] * (1 - x) + ends[1] * x
    modes = np.sin(pi * n * x) / n * M / np.abs(M).max()
    elastic = np.linalg.eigvalsh(modes @ modes.T / 200)[-1] ** -0.5
    rules, steel, actions = member(EN, "IPE 300", "S235", 6, point=3)
    actions = replace(actions, moment_major=1e4 * M[None, ::10], quarters_major=1e4 * M[None, ::100])
    assert 0.7 * min(elastic, 2.5) < step((rules, steel, actions), "Bending major", "C_1") < 1.05 * elastic


def test_only_steel_is_checked():
    rules, steel, actions = member(EN, "CHS 114.3x5", (160, 200), 2, -10)
    assert "steel" in reasons((rules, replace(steel, modulus=np.array([70e9])), actions))["Compression"]


def test_round_off_is_no_action():
    outcome = check(*member(EN, "L 100x100x10", "S355", 2, 10, w=1e-12, torque=1e-12))
    assert [name for name, result in outcome.checks.items() if result.applies[0]] == ["Tension"]


def test_slenderness_is_only_advice():
    def advice(section, axial, code=LRFD):
        return " ".join(check(*member(code, section, "A36", 50, axial)).advice)

    assert "200" in advice("HSS4x4x1/4", -0.1) and "300" in advice("HSS4x4x1/4", 1)
    assert advice(section_from("Rod", INCH, nan, nan, nan), 1) == advice("HSS4x4x1/4", -0.1, EN) == ""


def test_assumptions():
    assert "γM2 = 1.1," in assumptions(Rules(EN, gamma_m2=1.1), set())[0]
    for code in CODES:
        assert len(assumptions(Rules(code, is_plane=True), set())) == len(assumptions(Rules(code), set())) + 1
        for shape in ("angle", "I"):
            assert ("single angle" in " ".join(assumptions(Rules(code), {shape}))) == (shape == "angle")
