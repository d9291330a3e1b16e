"""Each sample against statics or a closed form, in its own units."""

from math import hypot, radians, tan

import pytest
from pytest import approx

from tests.design.by_hand import aisc_strut, checked, en_strut
from tests.support import ROOT, column, solve

# The three-bar hanger: the middle bar's stiffness, and that of the other two together along it, in kN/m.
MIDDLE, SIDES = 200 * 500 / 4, 2 * 200 * 500 / 5 * 0.8**2
IN_SERIES = MIDDLE * SIDES / (MIDDLE + SIDES)

EXPECTED = {
    "two-bar": ("stresses", "Force", None, [-40, 50]),
    "spring-chain": ("stresses", "Force", None, [4, 4 / 3, 8 / 3, -6]),
    "tripod": ("stresses", "Force", None, [-15, -20, -15]),
    "spring-support": ("reactions", "Ry", None, [18, 18, 50 * 2800 / (2800 + 2 * 10_000 * 0.6**2)]),
    "settlement": ("stresses", "Force", None, [share * IN_SERIES * 0.002 for share in (1 / 1.6, -1, 1 / 1.6)]),
    "temperature": (
        "stresses",
        "Force",
        None,
        [share * IN_SERIES * 1.2e-5 * 50 * 4 for share in (1 / 1.6, -1, 1 / 1.6)],
    ),
    "inclined-roller": ("stresses", "Force", None, [40 - 30 * tan(radians(30)), -50, -50]),
    "braced-bay": ("stresses", "Force", None, [-200, -206, -8, 10, 0]),
    "roof": ("reactions", "Ry", "Snow", [36, 36]),
    "portal": ("reactions", "Ry", "Wind", [-3 * 4 * 2 / 12, 3 * 4 * 2 / 12]),
    # By the three-moment equation, the inner supports have wL²/10 + 3PL/40.
    "continuous-beam": ("reactions", "Ry", None, [14.5, 55.5, 55.5, 14.5]),
    "continuous-chords": ("reactions", "Ry", None, [(30 + 36) / 2] * 2),
    "bridge": ("reactions", "Ry", "Deck", [63, 63]),
}


@pytest.mark.parametrize("name", EXPECTED)
def test_sample(name):
    sheet, heading, case, expected = EXPECTED[name]
    assert column(getattr(solve(ROOT / "samples" / f"{name}.xlsx"), sheet), heading, case) == approx(expected)


def test_the_tower_resists_the_overturning_moment():
    reactions = solve(ROOT / "samples" / "tower.xlsx").reactions
    assert sum(column(reactions, "Rx", "Wind")) == approx(-16)
    assert sum(x * force for x, force in zip((-3, 3, 3, -3), column(reactions, "Rz", "Wind"), strict=True)) == approx(
        16 * 9
    )


def test_the_roof_passes_to_en_1993():
    """A and i are those of EN 10219-2's tables."""
    results = solve(ROOT / "samples" / "roof.xlsx")
    assert results.verdict == "Pass"
    assert column(results.stresses, "Force", "Snow")[0] == approx((36 - 6) * 3)
    tie, rafter = checked(results, 1, "Compression"), checked(results, 11, "Compression")
    assert (tie.Case, tie.Resistance) == ("Suction", approx(en_strut(1170, 30.7, 3600, "c"), rel=0.01))
    assert rafter.Resistance == approx(en_strut(1840, 38.4, hypot(3000, 1000), "c"), rel=0.01)
    assert checked(results, 11, "Bending major").Demand == approx(1.35 * 1.5 * hypot(3, 1) * 3 / 8)


def test_the_us_truss_passes_to_aisc_360():
    results, load = solve(ROOT / "samples" / "us-truss.xlsx"), 1.2 * 4 + 1.6 * 6
    assert results.verdict == "Pass"
    tie, post = checked(results, 4, "Tension"), checked(results, 14, "Compression")
    assert (tie.Demand, tie.Resistance) == approx(((2.5 * 20 - 10) * load / 7.5, 0.75 * 65 * 2.59))
    assert (post.Demand, post.Resistance) == approx((1.5 * load, aisc_strut(1.80, 0.771, 90, 36)), rel=0.005)


def test_the_sized_truss_takes_the_lightest_ties_and_struts_that_hold():
    results = solve(ROOT / "samples" / "sized-truss.xlsx")
    assert results.verdict == "Pass"
    load = 1.35 * (9 + sum(column(results.sizing, "Weight")) / 8) + 1.5 * 13.5
    tie, strut = checked(results, 4, "Tension"), checked(results, 13, "Compression")
    assert (tie.Demand, strut.Demand) == approx([load * 8 * 24 / 8 / 2] * 2, rel=0.01)
    # By EN 10210-2's tables, the next lighter SHS, 60x60x5 with 1,070 mm², would break.
    assert (tie.Section, tie.Resistance) == ("SHS 80x80x4", approx(0.9 * 1200 * 0.490 / 1.25, rel=0.005))
    assert (strut.Section, strut.Resistance) == ("SHS 100x100x5", approx(en_strut(1870, 38.6, 3000, "a"), rel=0.01))


def test_the_bridge_carries_hl_93():
    """The top chord at mid-span, by its influence line: a triangle, 30 ft high for the moment."""
    results = solve(ROOT / "samples" / "bridge.xlsx")
    truck = 0.6 * (1.33 * (32 * 30 + 32 * 23 + 8 * 23) + 0.64 * 120**2 / 8)
    deck = 63 * 60 - 18 * (15 + 30 + 45)
    assert min(column(results.stresses, "Force", "Truck min")) == approx(-truck / 15)
    assert min(column(results.stresses, "Force", "Strength I min")) == approx(-(1.25 * deck + 1.75 * truck) / 15)


def test_the_space_frame_carries_its_loads():
    reactions = solve(ROOT / "samples" / "space-frame.xlsx").reactions
    assert [sum(column(reactions, name)) for name in ("Rx", "Rz")] == approx([-10, 5 * 20])


def test_the_sway_frame_balances_its_overturning_moment_in_the_displaced_shape():
    results = solve(ROOT / "samples" / "sway-frame.xlsx")
    sways = [ux / 1000 for ux in column(results.displacements, "Ux", "Storm")]
    leaning = 1.35 * 3.5 * (25 * sum(sways[2:4]) + 18 * sum(sways[4:]))
    assert 7 * column(results.reactions, "Ry", "Storm")[1] - 1.35 * 43 * 49 / 2 == approx(1.5 * 84 + leaning, rel=1e-3)


def test_the_footbridge_vibrates_as_its_deflection_says():
    """The rule of thumb for a simple span: f = 17.75 / √δ, with δ in mm under the permanent load."""
    results = solve(ROOT / "samples" / "footbridge.xlsx")
    sag = -min(column(results.displacements, "Uy", "Deck"))
    assert column(results.modes, "Frequency")[0] == approx(17.75 / sag**0.5, rel=0.02)
