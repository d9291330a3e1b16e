"""Files that were written for other programs. Each is the gable, with its nodes numbered 1, 2 and 3."""

from math import pi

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
    gable,
    gable_with_units,
    model,
    refusals,
    solve,
    table,
    warnings,
)

NUMBERED = model(
    Nodes=table("Node, X, Y", (1, 0, 0), (2, 8, 0), (3, 4, 3)),
    Members=table("Member, Start, End, E, A", (1, 1, 2, E, A), (2, 1, 3, E, A), (3, 2, 3, E, A)),
    Supports=table("Node, Fix X, Fix Y", (1, "Fixed", "Fixed"), (2, "Free", "Fixed")),
    Loads=table("Node, Fx, Fy", (3, 0, -600)),
)
ENDS = table("Member, Start, End", (1, 1, 2), (2, 1, 3), (3, 2, 3))


def stacked(captions):
    return [row for name, rows in NUMBERED.items() for row in [*[[name]] * captions, *rows, []]]


def side_by_side(gap):
    padded = [[[name], *rows, [], []] for name, rows in NUMBERED.items()]
    widths = [len(rows[1]) + gap for rows in padded]
    return [
        [cell for rows, width in zip(padded, widths, strict=True) for cell in [*rows[index], *[None] * width][:width]]
        for index in range(5)
    ]


LAYOUTS = {
    "stacked": {"Sheet1": stacked(captions=True)},
    "side by side": {"Sheet1": side_by_side(1)},
    "side by side, touching": {"Sheet1": side_by_side(0)},
    "nodes by their row": model(NUMBERED, Nodes=table("X, Y", (0, 0), (8, 0), (4, 3))),
    "nodes by their row, from 0": model(
        Nodes=table("X, Y", (0, 0), (8, 0), (4, 3)),
        Members=table("Start, End, E, A", (0, 1, E, A), (0, 2, E, A), (1, 2, E, A)),
        Supports=table("Node, Type", (0, "Pin"), (1, "Roller")),
        Loads=table("Node, Fy", (2, -600)),
    ),
    "wordy": model(
        NUMBERED,
        Nodes=[["Node number", "x coordinate of the node", "y coordinate of the node"], *NUMBERED["Nodes"][1:]],
        Loads=[["Loaded node", "Applied force in x direction", "Applied force in y direction"], [3, 0, -600]],
    ),
    "directions in cells": model(
        NUMBERED,
        Supports=table("Node, Direction", (1, "xy"), (2, "y")),
        Loads=table("Node, Load, Direction", (3, 600, "down")),
    ),
    "a legend of directions": model(NUMBERED, Loads=[["Node", "Direction (0 = x, 1 = y)", "Value"], [3, 1, -600]]),
    "spare rows": model(NUMBERED, Nodes=[*NUMBERED["Nodes"], [4], [5]], Members=[*NUMBERED["Members"], [4], [5]]),
    "EA": model(NUMBERED, Members=[[*ENDS[0], "EA"], *([*row, E * A] for row in ENDS[1:])]),
    "E and A once": model(NUMBERED, Members=[["Young's modulus", E], ["Area", A], [], *ENDS]),
    "a counter headed k": model(NUMBERED, Members=[["k", "i", "j", "E", "A"], *NUMBERED["Members"][1:]]),
    "lists and ranges": model(
        NUMBERED,
        Supports=table("Node, Fix X, Fix Y", (1, "Fixed"), ("1-2", None, "Fixed")),
        Loads=table("Node, Fy", ("1, 3", -200), ("1-3", -400)),
    ),
    "dittos and dashes": model(
        NUMBERED,
        Members=[*NUMBERED["Members"][:2], [2, '"', 3, '"', '"'], [3, 2, '"', "ditto", '"']],
        Loads=table("Node, Fx, Fy", (3, "–", -600)),
    ),
    "flags under DX": model(NUMBERED, Supports=table("Node, DX, DY, RZ", (1, 1, 1, 0), (2, 0, 1, 0))),
    "rotations beside flags": model(NUMBERED, Supports=table("Node, Tx, Ty, Rx, Ry", (1, 1, 1, 0, 0), (2, 0, 1, 0, 0))),
}


@pytest.mark.parametrize("name", LAYOUTS)
def test_layouts_with_one_reading(name):
    results = solve(LAYOUTS[name])
    assert column(results.stresses, "Force") == approx(GABLE_FORCES)
    assert column(results.displacements, "Ux")[1] == approx(GABLE_SPREAD)
    assert not results.warnings


@pytest.mark.parametrize("captions", [True, False])
def test_one_csv_file_with_every_table(tmp_path, captions):
    (path := tmp_path / "gable.csv").write_text("\n".join(",".join(map(str, row)) for row in stacked(captions)))
    assert forces(path) == approx(GABLE_FORCES)


@pytest.mark.parametrize(
    ("text", "inches"), [("12'1", 145), ("12'-6 1/2\"", 150.5), ("3 ft 4 in", 40), ("7 3/8 in", 7.375), ("1½ ft", 18)]
)
def test_feet_inches_and_fractions(text, inches):
    sheets = gable_with_units(Nodes=table("Node, X [in], Y [in]", ("A", 0, 0), ("B", text, 0), ("C", 4, 3)))
    assert column(solve(sheets).stresses, "Length")[0] == approx(inches)


def test_a_unit_in_a_title():
    sheets = gable_with_units(
        Nodes=[["All dimensions in mm"], *table("Node, X, Y", ("A", 0, 0), ("B", 8000, 0), ("C", 4000, 3000))]
    )
    assert column(solve(sheets).displacements, "Ux")[1] == approx(1000 * GABLE_SPREAD)


def test_an_angle_in_x_and_z_runs_towards_z():
    sheets = gable(
        Nodes=table("Node, X, Z", ("A", 0, 0), ("B", 8, 0), ("C", 4, 3)),
        Supports=table("Node, Type", ("A", "Pin"), ("B", "Roller")),
        Loads=table("Node, Magnitude, Angle", ("C", 600, 270)),
    )
    assert forces(sheets) == approx(GABLE_FORCES)


def test_sub_headings_are_cases():
    sheets = gable(Loads=table("Node, Fx, Fy", ("Dead load",), ("C", 0, -600), ("Wind",), ("C", 800, 0)))
    assert forces(sheets, "Dead load") == approx(GABLE_FORCES)
    assert forces(sheets, "Wind") == approx([400, 500, -500])


@pytest.mark.parametrize(
    ("other", "is_twin"), [("Snwo", True), ("Snow load", True), ("Snow 2", False), ("Wind", False)]
)
def test_case_names_that_may_be_one(other, is_twin):
    sheets = gable(Loads=table("Node, Fy, Case", ("C", -600, "Snow"), ("C", -1, other)))
    assert ("nearly the same name" in warnings(sheets)) == is_twin


def with_section(header, *row):
    return gable(Members=bars("AB", "AC", "BC", A=None, Section=row[0]), Sections=table(header, row))


def test_a_shape_is_what_its_name_says_or_is_refused():
    assert "not worked out" in refusals(
        with_section("Section, Width, Height, Thickness", "L 50x50x5", 0.05, 0.05, 0.005)
    )
    assert "with no Thickness it would be solid" in refusals(with_section("Section, Diameter", "CHS 60x4", 0.06))
    tube = solve(with_section("Section, Diameter, Thickness", "CHS 60x4", 0.06, 0.004))
    assert column(tube.stresses, "Stress")[0] == approx(400 / (pi * 0.056 * 0.004))


@pytest.mark.parametrize(
    ("sheets", "words"),
    [
        ({"Joint Coordinates": [["TABLE:  Joint Coordinates"], ["Joint", "XorR", "Y"], [1, 0, 0]]}, "SAP2000"),
        ({"StructuralPointConnection": [["Name", "Coordinate X [m]"], ["N1", 0]]}, "SAF"),
        (
            model(NUMBERED, Nodes=table("X, Y", (0, 0), (8, 0), (4, 3), (9, 9))),
            "do not settle how the 4 rows are numbered",
        ),
        (model(NUMBERED, Supports=table("Node, DX, DY", (1, 1, 1), (2, 0, 1))), "1 could mean fixed or a displacement"),
        (
            model(NUMBERED, Supports=table("Node, Fix X, Fix Y", (1, 0, 0), (2, 1, 0), (3, 1, 1))),
            "seem to have 0 for fixed",
        ),
    ],
)
def test_what_has_several_readings_is_refused_once_for_its_cause(sheets, words):
    (error,) = refusals(sheets).splitlines()
    assert words in error
