"""Titles, labels, helpers and remarks around the tables, which must neither change the model nor hide a change."""

import pytest
from pytest import approx

from tests.support import (
    GABLE_FORCES,
    GABLE_SPREAD,
    A,
    E,
    bars,
    column,
    forces,
    model,
    refusals,
    solve,
    table,
    warnings,
)

LOADS = ["Node", "Fx [N]", "Fy [N]"]
BASE = model(
    Nodes=table("Node, X [m], Y [m]", (1, 0, 0), (2, 8, 0), (3, 4, 3)),
    Members=table("Member, Start, End, E [Pa], A [m²]", (1, 1, 2, E, A), (2, 1, 3, E, A), (3, 2, 3, E, A)),
    Supports=table("Node, Fix X, Fix Y", (1, "Fixed", "Fixed"), (2, "Free", "Fixed")),
    Loads=[LOADS, [3, 0, -600]],
)
BARE = table("Node, Fx, Fy", (3, 0, -600))
NEWTONS = table("Setting, Value", ("Force unit", "N"))
TWO_CASES = table("Node, Fy [N], Case", (3, -600, "Dead"), (3, -100, "Live"))


def beside(sheet, heading, *cells):
    return {sheet: [[*row, cell] for row, cell in zip(BASE[sheet], [heading, *cells], strict=True)]}


@pytest.mark.parametrize(
    "sheets",
    [
        {"Nodes": table("#, X [m], Y [m]", (1, 0, 0), (3, 4, 3), (2, 8, 0))},
        {"Members": table("Start, End, EA/L [N/m]", (1, 2, E * A / 8), (1, 3, E * A / 5), (2, 3, E * A / 5))},
        beside("Members", "EA/L [kN/m]", 1, 2, 3),
        beside("Members", "EA", 1, 2, 3),
        beside("Members", "No. of bars", 1, 1, 1),
        beside("Nodes", "Type", "Bottom", "Bottom", "Top"),
        {"Members": [*BASE["Members"], [4, None, None, E, A]]},
        {"Loads": [["Wind (N)"], *BARE], "Settings": table("Setting, Value", ("Force unit", "N"))},
        {"Loads": [["Crane", 5, "t"], *BARE], "Settings": NEWTONS},
        {"Loads": None, "Loads Wind": [LOADS, ["Wind on roof"], [3, 0, -200], ["Wind on wall"], [3, 0, -400]]},
        {"Loads": [["Roof"], LOADS, [3, 0, -200], [], ["Ceiling"], LOADS, [3, 0, -400]]},
        {"Loads": table("Node, Fy [N], Case", (3, -200, "Dead"), (3, -400, "as above"))},
        {"Loads": table("Node, Horizontal [N], Vertical [N]", (3, 0, -600))},
        {"Supports": [["Joints"], *table("Node, X, Y", (1, 1, 1), (2, 0, 1))]},
        {"Supports": table("Node, Restrained", (1, "X, Y"), (2, "Y"))},
    ],
)
def test_they_change_nothing(sheets):
    results = solve(model(BASE | sheets))
    assert column(results.stresses, "Force") == approx(GABLE_FORCES)
    assert column(results.displacements, "Ux")[column(results.displacements, "Node").index(2)] == approx(
        1e3 * GABLE_SPREAD
    )


def test_a_sheet_about_something_else_lends_no_strength():
    assert solve(BASE | {"Bolts": [["Yield strength", 640, "MPa"]]}).verdict == "Unchecked"


def test_cases_named_by_a_letter_or_a_sign():
    sheets = model(BASE, Loads=None, Settings=NEWTONS) | {"Loads Wind (N)": BARE, "Loads Wind (S)": BARE}
    assert forces(sheets, "Wind (N)") == forces(sheets, "Wind (S)") == approx(GABLE_FORCES)
    assert forces(BASE | {"Loads": [*TWO_CASES, [3, -600, "↓"]]}, "↓") == approx(GABLE_FORCES)


@pytest.mark.parametrize(
    ("sheets", "words"),
    [
        (
            {"Members": [row[:3] + row[4:] for row in BASE["Members"]], "Purlins": [["Modulus", 11, "GPa"]]},
            "the E of every",
        ),
        ({"Loads": [LOADS, ["Snow on left"], [3, 0, -1], ["Snow on right"], [3, 0, -1]]}, "were read as load cases"),
        ({"Loads": [[None, *LOADS], ["Dead", 3, 0, -1], ["Live", 3, 0, -2]]}, "words with no heading"),
        (beside("Loads", None, "down"), "words with no heading"),
        (beside("Supports", None, None, "inclined 30°"), "words with no heading"),
        ({"Loads": [*BASE["Loads"], [], ["Node 2: Fx = 10 kN"]]}, "a load typed as text"),
        ({"Members": [["Include self-weight", "Yes"], *BASE["Members"]]}, "Self-weight case"),
        ({"Loads": [["Project load", 50], *BASE["Loads"]]}, "Loads!B1"),
    ],
)
def test_what_may_matter_is_warned_of(sheets, words):
    assert words in warnings(BASE | sheets)


def with_section(header, *row):
    members = bars((1, 2), (1, 3), (2, 3), E=None, A=None, Section=row[0], **{"E [Pa]": E})
    return {"Members": members, "Sections": table(header, row)}


@pytest.mark.parametrize(
    ("sheets", "words"),
    [
        *(
            ({"Loads": [[title], *BARE], "Settings": NEWTONS}, "no unit")
            for title in ("Loads in kN (factored)", "Loads: kN", "Original loads (kips)")
        ),
        *(
            ({"Loads": [[title], *BASE["Loads"]]}, "reverses the sign")
            for title in ("Positive loads act downwards", "Gravity loads are positive")
        ),
        *(
            (with_section("Section, Width [mm], Height [mm], Thickness [mm]", name, 50, 50, 5), "not worked out")
            for name in ("50x50x5 EA", "∠50x5", "100UC15")
        ),
        (with_section("Section, OD [mm], ID [mm]", "S2", 60, 52), "head its wall Thickness"),
        ({"Nodes": table("Ref, X [m], Y [m]", ("N1", 0, 0), ("N3", 4, 3), ("N2", 8, 0))}, "may hold the ids"),
        (beside("Loads", None, "kN"), "Units in a column of their own"),
        ({"Loads": [[*LOADS, "Notes"], [3, 0, -6], [2, None, None, "10 kN to the right"]]}, "This row has no load"),
        ({"Loads": TWO_CASES, "Combinations": [["ULS", "1.35 Dead + 1.5 Live"]]}, "Combinations"),
        ({"Loads": [*TWO_CASES, [], ["ULS = 1.35 Dead + 1.5 Live"]]}, "typed as text"),
        (
            {"Loads": TWO_CASES, "Combinations": table("Combination, Formula", ("U", "1.35 Dead + 1.5 Live"))},
            "no factors",
        ),
        (
            {
                "Loads": TWO_CASES,
                "Combinations": table("Combination, Case, Factor", ("U", "Dead", 1), ("U", "Live", 1)),
            },
            "a row for each case",
        ),
        ({"Supports": table("Node, DX, DY", (1, 1, 1), (2, 0, 1))}, "1 could mean fixed"),
        ({"Members": [*BASE["Members"][:3], [None, *BASE["Members"][3]]]}, "too far to the right"),
    ],
)
def test_what_does_matter_is_one_error(sheets, words):
    (error,) = refusals(BASE | sheets).splitlines()
    assert words in error
