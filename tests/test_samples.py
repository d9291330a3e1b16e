"""Each sample against statics or a closed form, in its own units."""

from math import radians, tan

import pytest
from pytest import approx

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
    "bridge": ("reactions", "Ry", "Truck", [32 * 9 / 8, 32 * 7 / 8]),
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


def test_the_roof_passes_its_checks():
    assert solve(ROOT / "samples" / "roof.xlsx").verdict == "Pass"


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
