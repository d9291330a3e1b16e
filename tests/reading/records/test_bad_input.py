import datetime

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import sheettruss
from sheettruss import schema
from sheettruss.writing.results.workbook import results_workbook
from tests.support import bars, changed, gable, gable_with_units, held, model, read, refusals, table


@pytest.mark.parametrize(
    ("address", "value", "words"),
    [
        ("Members!C4", "CC", 'Member BC ends at node "CC", which is not on Nodes. Did you mean "C"?'),
        ("Members!A3", "AB", 'Member "AB" is repeated: it is already in A2'),
        ("Members!B2", None, "Start is blank"),
        ("Members!D2", None, "Member AB has no E"),
        ("Members!E3", 0, "A is 0, but must be positive"),
        ("Members!D3", -1, "E is -1, but must be positive"),
        ("Nodes!C3", None, "Node B has a blank Y coordinate"),
        ("Nodes!B3", datetime.datetime(2024, 5, 1), "X holds a date"),
        ("Nodes!B3", True, 'X is "TRUE", which is not a number'),
        ("Nodes!B3", "nan", 'X is "nan", which is not a number'),
        ("Nodes!B3", 1e200, 'X is "1e+200", which is out of range'),
        ("Loads!C2", "heavy", 'Fy is "heavy", which is not a number'),
        ("Loads!C2", "-1,000", 'Fy is "1,000", which is ambiguous'),
        ("Loads!C2", "5 mm", 'Fy is "5 mm", but mm is not a unit of force'),
        ("Loads!C2", "#N/A", "Fy holds the error #N/A"),
        ("Loads!A2", None, "Node is blank"),
        ("Loads!A2", "Q", 'This load is on node "Q"'),
        ("Supports!B2", "F", 'Fix X is "F", which says neither fixed nor free'),
    ],
)
def test_one_bad_cell_gives_one_error_at_that_cell(address, value, words):
    (message,) = refusals(changed(gable(), address, value)).splitlines()
    assert message.startswith(f"{address}: {words}")


def test_every_problem_comes_in_one_go():
    faults = {"Nodes!B4": "x", "Members!C2": "Z", "Members!E4": -1, "Supports!C3": "maybe", "Loads!C2": "a lot"}
    sheets = gable()
    for address, value in faults.items():
        sheets = changed(sheets, address, value)
    assert {line.partition(":")[0] for line in refusals(sheets).splitlines()} == set(faults)


@pytest.mark.parametrize(
    ("sheets", "words"),
    [
        *((gable(**{name: None}), f"The sheet {name} is missing") for name in gable()),
        (changed(gable(), "Members!C1", "Other"), "The column End is missing"),
        (gable(Nodes=gable()["Nodes"][1:]), "no header row"),
        (gable(Members=bars()), "There are no members"),
        (changed(gable(), "Members!C2", "A"), "Member AB has zero length"),
        (changed(gable(), "Nodes!B3", 0), "nodes A and B are at the same place"),
        (
            gable(Member_Loads=table("Member, Temperature", ("AB", 5))),
            "Member Loads!B2: Member AB has a Temperature but no Alpha",
        ),
        (gable(Loads=table("Node, Fz", ("C", 5))), "Loads!B2: This acts along Z, an axis that the model lacks"),
        (
            gable(
                Nodes=[[*row, 0 if i else "Z"] for i, row in enumerate(gable()["Nodes"])],
                Loads=table("Node, Fz", ("C", 5)),
            ),
            "every node has the same Z",
        ),
        (gable(Loads=table("Node, Fy, Mz [kNm]", ("C", 1, 5))), "Loads!C2: This is a moment"),
        (gable(Loads=table("Node, Magnitude", ("C", 5))), "has no direction"),
        (gable(Loads=table("Node, Fy, Angle", ("C", 5, 30))), "does not turn Fx and Fy"),
        (gable(Loads=table("Node, Fy, Case", ("C", 1, "Dead"), ("C", 2))), "Loads!C3: This row names no Case"),
        (gable(Members=bars("AB", "AC", "BC", k=5)), "has both k, and E and A"),
        (
            gable(Members=bars("AB", E=None, Material="Stel"), Materials=table("Material, E", ("Steel", 1))),
            'Did you mean "Steel"?',
        ),
        (gable(Members=bars("AB", "AC", "BC", E=None, Material="Steel")), "is not on Materials or in the catalogue"),
        (
            gable(Members=bars("AB", A=None, Section="S"), Sections=table("Section, Diameter, Thickness", ("S", 4, 3))),
            "Sections!C2: The wall",
        ),
        (
            gable(Members=bars("AB", "AC", "BC", E=None, A=None), Supports=held(A="xy", B="xy")),
            "indeterminate to degree 1",
        ),
        (gable(Supports=[*gable()["Supports"], ["B", "Fixed"]]), "Supports!B4: These contradict each other"),
        (gable(Supports=table("Node, Fix Y, Dy", ("A", "Free", 0.1))), "contradict"),
        (gable(Supports=table("Node, Dy", ("A", 0.1), ("A", 0.2))), "contradict"),
        (
            gable(Supports=table("Node, Fix X, Fix Y, Angle", ("A", "Fixed", "", 30), ("A", "", "Fixed"))),
            "another Angle",
        ),
        (gable(Supports=table("Node, Type, Ky", ("A", "Pin", 5))), "is also fixed that way"),
        (gable(Supports=table("Node, Kx", ("A", -5))), "Kx is negative"),
        (changed(gable_with_units(), "Members!E1", "A"), "Members!E1: A has no unit"),
        (changed(gable_with_units(), "Members!D1", "E [mm]"), "is a unit of length, not of stress"),
        (changed(gable_with_units(), "Loads!C1", "Fy [tons]"), '"tons" is not a unit that sheettruss knows'),
        (gable(Settings=table("Setting, Value", ("Force unit", "m"))), 'Settings!B2: Force unit cannot be "m"'),
    ],
)
def test_refusals_name_their_cause(sheets, words):
    assert words in refusals(sheets)


def test_a_flood_of_one_problem_is_counted():
    lines = refusals(gable(Loads=table("Node, Fy", *[(f"Q{n}", 1) for n in range(1500)]))).splitlines()
    assert (len(lines), lines[-1].startswith("Loads: 500 more")) == (1001, True)


FULL = model(
    gable(Members=bars("AB", "AC", "BC", Material="M", Section="S", Behaviour="", k="", Diameter="", Length_factor=1)),
    Supports=table(
        "Node, Fix X, Fix Y, Type, Angle, Kx, Dy, Case", ("A", 1, 1), ("B", "", "", "Roller", 10, 5, 1e-3, "P")
    ),
    Loads=table(
        "Node, Fx, Fy, Magnitude, Angle, Direction, Case", ("C", 1, 2, "", "", "", "P"), ("C", "", "", 5, 30, "", "Q")
    ),
    Member_Loads=table("Member, Temperature, Misfit, Axial, Wy", ("AB", 1, 1e-4, 1, 1)),
    Materials=table("Material, Alpha, Unit weight, Yield", ("M", 1e-5, 1, 1e8)),
    Sections=table("Section, Diameter, Thickness, Width", ("S", 0.1, 0.01)),
    Combinations=table("Combination, P, Q", ("R", 1, 2)),
    Settings=table("Setting, Value", ("Self-weight case", "P"), ("Deflection limit", 1), ("Vertical axis", "Y")),
)
ADDRESSES = [
    f"{name}!{'ABCDEFGHIJKLM'[column]}{row + 1}"
    for name, rows in FULL.items()
    for row in range(len(rows))
    for column in range(len(rows[0]) + 1)
]
WORDS = [column.name for sheet in schema.SHEETS for column in sheet.columns] + [
    option.name for option in schema.OPTIONS
]
WORDS += [
    "",
    "A",
    "C",
    "AB",
    "Total",
    "Fixed",
    "Pin",
    "x",
    "-",
    "down",
    "Ux",
    "Value",
    "Tension only",
    "m",
    "5 kN",
    "X [mm]",
    "1,5",
]
CELLS = st.one_of(
    st.sampled_from(WORDS),
    st.text(max_size=8),
    st.floats(),
    st.integers(),
    st.booleans(),
    st.dates(),
    st.sampled_from([0, 1, 1e59, 1e-59]),
)


@settings(max_examples=max(300, settings().max_examples))
@given(st.dictionaries(st.sampled_from(ADDRESSES), CELLS, max_size=4))
def test_any_cell_contents_give_results_or_problems(edits):
    sheets = FULL
    for address, value in edits.items():
        sheets = changed(sheets, address, value)
    try:
        results = sheettruss.solve(read(sheets))
    except sheettruss.ModelError as error:
        assert edits
        assert error.problems[0].severity == "Error"
    else:
        assert results.stresses.filter(regex="^Force").notna().all(axis=None)
        assert results_workbook(results._analysis, None)[0].startswith(b"PK")
