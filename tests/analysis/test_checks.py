from math import pi

import pytest
from pytest import approx

from tests.support import (
    GABLE_SPREAD,
    A,
    E,
    bars,
    changed,
    column,
    forces,
    gable,
    gable_with_units,
    held,
    model,
    refusals,
    settings,
    solve,
    table,
    warnings,
)

TWO_CASES = gable(Loads=table("Node, Fy, Case", ("C", -600, "Dead"), ("C", 900, "Wind")))
COMBINED = model(TWO_CASES, Combinations=table("Combination, Dead, Wind", ("Down", 1.5), ("Up", 1, 1)))


def checked(base=None, **columns):
    return model(base or gable(), Members=bars("AB", "AC", "BC", **columns))


def test_the_envelope_is_over_the_combinations_or_else_the_cases():
    assert solve(COMBINED).envelope.iloc[0, :5].tolist() == approx(["AB", 600, "Down", -200, "Up"])
    assert solve(TWO_CASES).envelope.iloc[0, :5].tolist() == approx(["AB", 400, "Dead", -600, "Wind"])


def test_an_unknown_case_is_refused_with_the_nearest_name():
    assert 'Combinations!C1: There is no load case "Wnd". Did you mean "Wind"?' in refusals(
        changed(COMBINED, "Combinations!C1", "Wnd")
    )


def test_a_case_that_no_combination_uses():
    assert 'No combination uses the case "Wind"' in warnings(changed(COMBINED, "Combinations!C3", None))


def test_a_combination_cannot_take_a_case_name_or_be_empty():
    assert "already a load case" in refusals(changed(COMBINED, "Combinations!A2", "dead"))
    assert "has no factors" in refusals(changed(COMBINED, "Combinations!B2", None))


def test_yield_and_buckling_with_the_factors():
    results = solve(model(checked(Yield=2e6, I=1e-9, Length_factor=0.7), Settings=settings(Safety_factor=1.5)))
    euler = pi**2 * E * 1e-9 / 3.5**2
    assert column(results.envelope, "Utilisation") == approx([1.5 * 400 / A / 2e6, *[1.5 * 500 / euler] * 2])
    assert column(results.envelope, "Governed by") == ["Yield", "Buckling", "Buckling"]
    assert column(results.envelope, "Slenderness")[1] == approx(3.5 / (1e-9 / A) ** 0.5)
    assert column(results.envelope, "Check") == ["Pass", "Fail", "Fail"]
    assert results.verdict == "Fail"


def test_uplift_can_make_a_tie_buckle():
    envelope = solve(checked(COMBINED, Yield=250e6, I=1e-8)).envelope
    assert envelope.iloc[0][["Utilisation", "Governed by", "Governing case"]].tolist() == approx(
        [200 * 64 / (pi**2 * E * 1e-8), "Buckling", "Up"]
    )


def test_what_cannot_be_checked_never_passes():
    assert solve(gable()).verdict == "Unchecked"
    assert solve(checked(Yield=250e6, I=1e-6)).verdict == "Pass"
    for columns, words in [
        ({"Yield": 250e6}, ["Pass", "Buckling unchecked", "Buckling unchecked"]),
        ({"I": 1e-6}, ["Unchecked", "Yield unchecked", "Yield unchecked"]),
    ]:
        results = solve(checked(**columns))
        assert (results.verdict, column(results.envelope, "Check")) == ("Incomplete", words)


def test_the_deflection_limit():
    sound = checked(Yield=250e6, I=1e-6)
    assert solve(model(sound, Settings=settings(Deflection_limit=GABLE_SPREAD))).verdict == "Fail"
    assert solve(model(sound, Settings=settings(Deflection_limit=3 * GABLE_SPREAD))).verdict == "Pass"
    assert solve(gable_with_units(Settings=settings(Deflection_limit="0.03 mm"))).verdict == "Fail"
    assert "Deflection limit has no unit" in refusals(gable_with_units(Settings=settings(Deflection_limit=20)))


def test_a_misspelt_setting_is_not_dropped():
    assert 'Did you mean "Safety factor"?' in refusals(gable(Settings=settings(Safty_factor=2)))


def test_self_weight_from_unit_weight_or_density():
    own = settings(**{"Self-weight case": "Own"})
    results = solve(model(checked(Unit_weight=78e3), Settings=own))
    assert column(results.reactions, "Ry", "Own") == approx([78e3 * A * 18 / 2] * 2)
    assert column(results.reactions, "Ry", "Default") == approx([300, 300])
    by_density = changed(changed(gable_with_units(Settings=own), "Members!F1", "Density [kg/m3]"), "Members!F2", 7850)
    assert "no Unit weight or Density for members AC and BC" in refusals(by_density)
    by_density = changed(changed(by_density, "Members!F3", 7850), "Members!F4", "7.85 t/m³")
    assert column(solve(by_density).reactions, "Ry", "Own") == approx([7850 * 9.80665 * A * 9] * 2)


def test_a_hanging_bar_is_checked_where_its_force_is_worst():
    sheets = model(
        Nodes=table("Node, X, Y", ("A", 0, 10), ("B", 0, 0)),
        Members=bars("AB", Unit_weight=8e4, Yield=1e6),
        Supports=held(A="y"),
        Settings=settings(**{"Self-weight case": "Own"}),
    )
    assert forces(sheets) == approx([8e4 * A * 5])
    assert column(solve(sheets).envelope, "Utilisation") == approx([8e4 * 10 / 1e6])


def test_line_loads_go_half_to_each_end():
    results = solve(gable(Loads=None, Member_Loads=table("Member, Wy", ("AC", -100))))
    assert column(results.reactions, "Ry") == approx([375, 125])


@pytest.mark.parametrize(
    ("columns", "words"),
    [
        ({"E [GPa]": 210_000}, "an E greater than that of any material on members AB, AC and BC"),
        ({"Yield [MPa]": 355_000}, "a Yield of more than a tenth of E"),
        ({"I [cm⁴]": 115_900}, "an I far greater"),
        ({"Unit weight [kN/m³]": 7850}, "a weight greater"),
        ({"Section": "Tube"}, "Members!E2: A on the row wins over a different value on Sections, for 3 members"),
    ],
)
def test_slips_that_would_pass_the_checks_are_warned_of(columns, words):
    members = bars("AB", "AC", "BC", E=None, A=None, **{"E [GPa]": 200, "A [mm²]": 500} | columns)
    assert words in warnings(gable_with_units(Members=members, Sections=table("Section, A [mm²]", ("Tube", 300))))


def test_a_mistyped_case_keeps_the_truss_from_passing():
    sheets = checked(model(COMBINED, Loads=[*COMBINED["Loads"], ["C", -5, "Wnd"]]), Yield=250e6, I=1e-6)
    assert solve(sheets).verdict == "Incomplete"
    assert 'Did you mean "Wind"?' in warnings(sheets)
