"""Every filled cell is used, or is plainly a remark, or is named."""

from dataclasses import fields

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from openpyxl.utils import get_column_letter, range_boundaries
from pytest import approx

import sheettruss
from tests.support import (
    GABLE_FORCES,
    A,
    E,
    bars,
    changed,
    forces,
    gable,
    gable_with_units,
    model,
    read,
    refusals,
    table,
    warnings,
)

FULL = gable_with_units(
    Members=table(
        "Member, Start, End, Material, Section, A [mm²], Notes",
        ("AB", "A", "B", "S", "Tube", None, "tie"),
        ("AC", "A", "C", "S", None, 500),
        ("BC", "B", "C", "S", "Tube"),
    ),
    Supports=table(
        "Node, Fix X, Fix Y, Kx [kN/m], Dy [mm], Case", ("A", "Fixed", "Fixed"), ("B", None, None, 9, -2, "Sag")
    ),
    Loads=table(
        "Node, Fx [N], Fy [N], Magnitude [N], Angle, Case",
        ("C", 5, -600, None, None, "Dead"),
        ("C", None, None, 70, 30, "Wind"),
    ),
    Member_Loads=table(
        "Member, Temperature [K], Axial [kN/m], Case", ("AB", 20, None, "Dead"), ("AC", None, -1, "Wind")
    ),
    Materials=table("Material, E [GPa], Alpha [1/K], Yield [MPa]", ("S", 200, 1e-5, 300), ("Spare", 70)),
    Sections=table("Section, Diameter [mm], Thickness [mm]", ("Tube", 60, 4)),
    Combinations=table("Combination, Dead, Wind, Sag", ("ULS", 1.35, 1.5, 1), ("SLS", 1)),
    Settings=table("Setting, Value", ("Safety factor", 1.5), ("Deflection limit", "20 mm")),
)
STACKED = {
    "Truss": [
        ["Shed"],
        ["E", E],
        ["A", A],
        [],
        ["Nodes", None, None, None, "Members"],
        ["Node", "X", "Y", None, "Start", "End"],
        [1, 0, 0, None, 1, 2],
        [2, 8, 0, None, 1, 3],
        [3, 4, 3, None, 2, 3],
        [],
        ["Supports"],
        ["Node", "Direction"],
        [1, "x"],
        [1, "y"],
        [2, "y"],
        [],
        ["Loads"],
        ["Node", "Direction", "Value"],
        [3, "y", -600],
    ]
}
DESIGNED = gable_with_units(
    Nodes=table("Node, X [m], Y [m], Mass [kg]", ("A", 0, 0), ("B", 8, 0), ("C", 4, 3, 50)),
    Members=table(
        "Member, Start, End, Material, Section, Group, Ends, Unbraced length [m], Net area [mm²]",
        ("AB", "A", "B", "S355", "IPE 300", None, "Rigid", 2, 4000),
        ("AC", "A", "C", "S355", None, "Top"),
        ("BC", "B", "C", "S355", None, "Top"),
    ),
    Member_Loads=table(
        "Member, Py [kN], At [m], Wy [kN/m], From [m], To [m], Wy end [kN/m]",
        ("AB", -5, 2),
        ("AB", None, None, -1, 1, 6, -2),
    ),
    Groups=table("Group, Choose from", ("Top", "IPE 100; IPE 200")),
    Moving_Loads=table(
        "Case, Vehicle, Path, Factor, Axle factor", ("Cart", "Own", "A, B", 0.5), ("Cart", "LM1", "A, B")
    ),
    Vehicles=table(
        "Vehicle, Load [kN], Position [m], Lane load [kN/m]", ("Own", 9, 0), ("Own", 8, 2), ("Own", None, None, 1)
    ),
    Combinations=table("Combination, Default, Cart, Limit state", ("ULS", 1.35, 1.5, "Strength")),
    Settings=table("Setting, Value", ("Design code", "EN 1993-1-1"), ("Gamma M1", 1.1), ("Modes", 2)),
)
MODELS = {"plain": gable(), "full": FULL, "stacked": STACKED, "designed": DESIGNED}


def contents(sheets):
    truss = read(sheets)._truss
    parts = (truss.nodes, truss.members, truss.supports, truss.loading, truss.span_loads, truss.combinations)
    return [repr((truss.settings, truss.moving_loads))] + [
        repr(np.asarray(getattr(part, field.name), dtype=object).tolist())
        for part in (*parts, *truss.groups)
        for field in fields(part)
        if field.name not in ("origin", "choices")
    ]


def is_accounted_for(sheets, name, row, column, number):
    edited = sheets | {name: sheets[name] + [[]] * 3}
    edited = changed(edited, f"{name}!{get_column_letter(column)}{row}", number)
    try:
        if contents(edited) != contents(sheets):
            return True
    except sheettruss.ModelError:
        return True
    boxes = [
        range_boundaries(part.place.cell) for part in read(edited)._truss.provenance.unused if part.place.sheet == name
    ]
    return any(left <= column <= right and top <= row <= bottom for left, top, right, bottom in boxes)


@settings(max_examples=max(200, settings().max_examples))
@given(st.data(), st.sampled_from(sorted(MODELS)), st.sampled_from([7, -3.5, 250_000]))
def test_a_number_in_any_cell_changes_the_model_or_is_named(data, which, number):
    sheets = MODELS[which]
    name = data.draw(st.sampled_from(sorted(sheets)))
    row = data.draw(st.integers(1, len(sheets[name]) + 3))
    column = data.draw(st.integers(1, max(map(len, sheets[name])) + 2))
    assert is_accounted_for(sheets, name, row, column, number)


@pytest.mark.parametrize("which", MODELS)
def test_those_models_have_no_warning(which):
    assert not warnings(MODELS[which])


@pytest.mark.parametrize(
    ("sheets", "words"),
    [
        (changed(gable(), "Nodes!F3", 12), "Nodes!F3: Not used, in F3"),
        (gable(Members=bars("AB", "AC", "BC", Cost=3)), 'Members!F1: Not used, in F1:F4: the column "Cost" is unknown'),
        (gable(Survey=[[1, 2], [3, 4]]), "Survey!A1: Not used, in A1:B2"),
        (gable(Settings=table("Setting, Value", ("Colour", 3))), 'there is no setting "Colour"'),
        (gable(Materials=table("Material, E", ("S", 1))), "no member names a Material"),
    ],
)
def test_numbers_that_were_not_used_are_warned_of(sheets, words):
    assert words in warnings(sheets)
    assert forces(sheets) == approx(GABLE_FORCES)


@pytest.mark.parametrize(
    "sheets",
    [
        gable(Members=bars("AB", "AC", "BC", Notes=3, Finish_colour="red")),
        gable(Notes=[["Job", 2041], ["Span", 8]]),
        gable(Nodes=[["Shed"], ["Rev", 2], [], *gable()["Nodes"]]),
    ],
)
def test_remarks_are_not(sheets):
    assert not warnings(sheets)


@pytest.mark.parametrize(
    ("sheets", "words"),
    [
        (
            gable(Loads=table("Node, Fx, Fy", ("C", 0, -600), (None, "B", 50, 0))),
            "Loads!B3: This row seems to stand one",
        ),
        (gable(Loads=table("Node, Fy, Notes", ("C", -600), ("B", None, 50))), "Loads!C3: This row has no load"),
        (gable(Loads=table("Node, Fy, Sideways", ("C", -600), ("B", None, 50))), "Loads!C3: This row has no load"),
        (gable(Members=bars("AB", "AC", "BC", UDL=2)), 'Members!F1: The column "UDL" seems to be a load'),
        (gable(Supports=table("Node, Type, Slope", ("A", "Pin"), ("B", "Roller", 30))), "Supports!C1: The column"),
        (gable(Settings=table("Setting, Value", ("Safty factor", 2))), 'Did you mean "Safety factor"?'),
        (FULL | {"Combinations": [*FULL["Combinations"], ["1.2 Dead + 1.6 Wind"]]}, "typed as text"),
        (
            model(FULL, Combinations=None, Factors=table("Name, Dead, Wind", ("ULS", 1.35, 1.5))),
            "Factors: This sheet seems",
        ),
        (gable(Supports=table("Node, X (0 = fixed), Y (0 = fixed)", ("A", 0, 0), ("B", 1, 0))), "has 0 for fixed"),
    ],
)
def test_what_looks_like_part_of_the_model_and_cannot_be_used_is_one_error(sheets, words):
    (error,) = refusals(sheets).splitlines()
    assert words in error
