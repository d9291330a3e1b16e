import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from sheettruss.model.units import Kind, parse_unit
from sheettruss.reading.tables.numbers import Notation, Unreadable, read_number
from tests.support import (
    GABLE_FORCES,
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
    solve,
    table,
)


def in_si(text, kind=Kind.NUMBER, others=()):
    value, unit = read_number(text, kind, Notation.shown_by([text, *others]))
    return value * (unit.size if unit else 1)


@pytest.mark.parametrize(
    ("text", "value"),
    {
        "4,5": 4.5,
        "0,001": 0.001,
        "1234,567": 1234.567,
        "1.000": 1,
        ".5": 0.5,
        "5.": 5,
        "+ 7": 7,
        "−2,5": -2.5,
        "1 000,5": 1000.5,
        "1\u202f000": 1000,
        "1\xa0234\xa0567": 1234567,
        "1'000.5": 1000.5,
        "\u200b12 ": 12,
        "1,000.5": 1000.5,
        "1.000,5": 1000.5,
        "1,000,000": 1e6,
        "1.000.000": 1e6,
        "12,34,567": 1234567,
        "200 x 10^3": 2e5,
        "2,1·10⁵": 2.1e5,
        "1.2×10⁻⁵": 1.2e-5,
        "2*10**3": 2000,
        "10^3": 1000,
        "2,5E-3": 0.0025,
    }.items(),
)
def test_numbers_as_typed(text, value):
    assert in_si(text) == approx(value)


@pytest.mark.parametrize(
    "text",
    ["1,000", "1 2", "1/0", "3/2", "1.2.3", "1,00.5", "5-", "(5)", "1e", "2x3", "inf", "1_000", "10-20", "5²", "1e999"],
)
def test_what_is_not_plainly_a_number_is_refused(text):
    with pytest.raises(Unreadable):
        in_si(text)


def test_the_rest_of_the_file_decides_a_comma():
    assert [in_si("1,000", others=[other]) for other in ("2,5", "2.5", "3,000,000")] == [1, 1000, 1000]
    assert in_si("1.000", others=["2,5"]) == 1000
    with pytest.raises(Unreadable):
        in_si("1,000", others=["2,5", "2.5"])


@pytest.mark.parametrize(
    ("text", "kind", "value"),
    [
        ("210 GPa", Kind.STRESS, 2.1e11),
        ("2E5 Mpa", Kind.STRESS, 2e11),
        ("200x10^3 N/mm2", Kind.STRESS, 2e11),
        ("1 ksi", Kind.STRESS, 6894757.293168),
        ("1 kg/cm²", Kind.STRESS, 98066.5),
        ("25KN", Kind.FORCE, 25e3),
        ("1 lb", Kind.FORCE, 4.4482216152605),
        ("1 t", Kind.FORCE, 9806.65),
        ("250 mm²", Kind.AREA, 250e-6),
        ("2 sq in", Kind.AREA, 2 * 0.0254**2),
        ("150x150", Kind.AREA, 22500),
        ("150 × 100 mm", Kind.AREA, 0.015),
        ("10cm x 10cm", Kind.AREA, 0.01),
        ("18 °F", Kind.TEMPERATURE, 10),
        ("12e-6 /ºC", Kind.EXPANSION, 12e-6),
        ("5e-6 1/deg F", Kind.EXPANSION, 9e-6),
        ("3 ft", Kind.LENGTH, 0.9144),
    ],
)
def test_units_in_cells(text, kind, value):
    assert in_si(text, kind) == approx(value)


@pytest.mark.parametrize("text", ["100x100x5", "10 cm x 10 mm", "10 mm x 10"])
def test_a_section_name_is_not_an_area(text):
    with pytest.raises(Unreadable):
        in_si(text, Kind.AREA)


@pytest.mark.parametrize("text", ["mN", "ton", "", "/", "m/", "banana", "kN m m m m m m"])
def test_doubtful_units_are_unknown(text):
    assert parse_unit(text) is None


@given(st.floats(1e-50, 1e50), st.sampled_from([1, -1]))
def test_any_float_survives_as_text(size, sign):
    assert in_si(repr(sign * size)) == sign * size


@pytest.mark.parametrize(
    "heading",
    ["Fy [kN]", "Fy (KN)", "Fy, kN", "Fy / kN", "Fy in kN", "fy_kn", "Force Y (Fy) [kN]", "Fy [10^3 N]", "Fy\n[kN]"],
)
def test_units_in_headings(heading):
    sheets = gable_with_units(
        Loads=[["Node", heading], ["C", -0.6]], Settings=table("Setting, Value", ("Force unit", "N"))
    )
    assert forces(sheets) == approx(GABLE_FORCES)


def test_results_follow_the_input_or_the_settings():
    results = solve(gable_with_units())
    assert results.stresses.iloc[0][["Length [m]", "Force [N]", "Stress [MPa]", "Elongation [mm]"]].tolist() == approx(
        [8, 400, 0.8, 0.032]
    )
    units = table("Setting, Value", ("Length unit", "ft"), ("Force unit", "lbf"))
    found = solve(gable_with_units(Settings=units)).stresses.iloc[0][
        ["Length [ft]", "Force [lbf]", "Stress [ksi]", "Elongation [in]"]
    ]
    assert found.tolist() == approx([8 / 0.3048, 400 / 4.4482216152605, 0.8 / 6.894757293168, 0.032 / 25.4])


def test_a_bare_column_borrows_from_a_sibling_or_the_settings():
    assert forces(changed(gable_with_units(), "Nodes!C1", "Y")) == approx(GABLE_FORCES)
    results = solve(gable(Settings=table("Setting, Value", ("Length unit", "m"), ("Force unit", "N"))))
    assert results.displacements["Ux [mm]"][1] == approx(1000 * GABLE_SPREAD)
    assert "Members!D3: E has no unit" in refusals(
        changed(changed(gable_with_units(), "Members!D1", "E"), "Members!D2", "200 GPa")
    )


def test_a_temperature_is_a_difference():
    sheets = model(
        Nodes=table("Node, X", ("A", 0), ("B", 2)),
        Members=bars("AB", **{"Alpha [1/K]": 1e-5}),
        Supports=held(A="x", B="x"),
        Member_Loads=table("Member, Temperature [°F]", ("AB", 90)),
    )
    assert column(solve(sheets).stresses, "Force") == approx([-E * A * 1e-5 * 50])
    assert "Alpha has no unit" in refusals(changed(sheets, "Members!F1", "Alpha"))
