"""Columns of other programs' frames: each is read, or said to matter."""

import pytest
from pytest import approx

from tests.support import SPAN, I, bars, beam, column, gable, portal, refusals, solve, table, warnings

TIP = table("Node, Fy", ("B", -10))


@pytest.mark.parametrize(
    ("title", "cell", "ours"),
    [
        ("Hinge", "Start", "Ends"),
        ("End release", "Mz", "Ends"),
        ("Releases", "Both", "Ends"),
        ("Type", "Truss", "Ends"),
        ("Orientation", "Weak", "Roll"),
    ],
)
def test_a_column_that_would_change_the_members(title, cell, ours):
    assert f"Head it {ours}" in warnings(portal(Members=bars("AB", "BC", "DC", I=I, Ends="Rigid", **{title: cell})))


def test_a_type_that_only_describes():
    assert not warnings(gable(Members=bars("AB", "AC", "BC", Type="Chord")))


@pytest.mark.parametrize("title", ["Rz", "Rz [rad]", "Rot Z", "Drz", "Prescribed rotation"])
def test_a_prescribed_rotation(title):
    supports = table(f"Node, Fix X, Fix Y, {title}", ("A", "Fixed", "Fixed", 0.01), ("B", "Free", "Fixed"))
    (refusal,) = refusals(beam(Supports=supports, Loads=TIP)).splitlines()
    assert "seems to prescribe a rotation" in refusal


@pytest.mark.parametrize("title", ["Fix M", "Fix rotation"])
def test_other_names_for_a_held_rotation(title):
    supports = table(f"Node, Fix X, Fix Y, {title}", ("A", "Fixed", "Fixed", "Fixed"))
    assert column(solve(beam(Supports=supports, Loads=TIP)).reactions, "Mz") == approx([10 * SPAN])


def test_wy_start():
    results = solve(beam(Member_Loads=table("Member, Wy start, Wy end", ("AB", -3, 0))))
    assert column(results.reactions, "Ry") == approx([SPAN, SPAN / 2])


@pytest.mark.parametrize(
    "loads", [table("Member, Fy, At", ("AB", -5, 2)), table("Member, Wy, Fy, At", ("AB", -1), ("AB", None, -5, 2))]
)
def test_a_point_load_headed_as_on_loads(loads):
    (refusal,) = refusals(beam(Member_Loads=loads)).splitlines()
    assert "Py" in refusal


def test_the_unit_that_is_suggested_for_at_is_that_of_the_nodes():
    sheets = beam(Nodes=table("Node, X [ft]", ("A", 0), ("B", 6)), Member_Loads=table("Member, Py, At", ("AB", -5, 2)))
    assert "such as At [ft]" in refusals(sheets)
