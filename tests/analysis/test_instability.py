from math import cos, radians, sin

import pytest
from pytest import approx

from sheettruss.stiffness.solution import FreeSystem
from tests.support import (
    GABLE_FORCES,
    E,
    bars,
    cantilever,
    changed,
    forces,
    gable,
    held,
    model,
    refusals,
    table,
    warnings,
)


def box(degrees=0, **sheets):
    c, s = cos(radians(degrees)), sin(radians(degrees))
    corners = {"A": (0, 0), "B": (4, 0), "C": (4, 3), "D": (0, 3)}
    nodes = table("Node, X, Y", *((n, c * x - s * y, s * x + c * y) for n, (x, y) in corners.items()))
    return model(gable(Nodes=nodes, Members=bars("AB", "BC", "CD", "DA"), Loads=table("Node, Fx")), **sheets)


def test_an_open_box_is_refused_with_no_load_at_all():
    message = refusals(box())
    assert "inner mechanism" in message
    assert "nodes C and D can move along X" in message
    assert "from A to C" in message or "from B to D" in message
    assert "Supports are missing" not in message


def test_a_turned_box_moves_along_its_own_top():
    assert "nodes C and D can move along (X 0.87, Y 0.5)" in refusals(box(30, Supports=held(A="xy", B="xy")))


@pytest.mark.parametrize(
    ("supports", "motion"),
    [
        (held(A="y", B="y"), "can slide along X as"),
        (held(A="xy"), "can turn about node A as"),
        (held(A="xy", B="x"), "can turn about node A as"),
        (held(), "can slide along X and along Y and turn as"),
        (table("Node, Fix Y, Angle", ("A", "Fixed", 30), ("B", "Fixed", 30)), "can slide along (X 0.87, Y 0.5) as"),
    ],
)
def test_rigid_body_motion_asks_for_supports(supports, motion):
    message = refusals(gable(Supports=supports))
    assert f"Supports are missing: the whole truss (nodes A, B and C) {motion} a rigid body" in message
    assert "inner mechanism" not in message


def test_missing_supports_and_a_missing_member_are_both_told():
    message = refusals(box(Supports=held(A="y", B="y")))
    assert "Supports are missing" in message
    assert "inner mechanism" in message


def test_a_part_that_is_not_joined():
    nodes = [*gable()["Nodes"], ["D", 20, 0], ["F", 22, 1]]
    assert "nodes D and F is not joined to the rest" in refusals(
        gable(Nodes=nodes, Members=bars("AB", "AC", "BC", "DF"))
    )


@pytest.mark.parametrize(("offset", "height"), [(0, 1), (5e6 + 0.1, 1), (0, 1 + 4e-7)])
def test_a_joint_between_collinear_bars(offset, height):
    nodes = table(
        "Node, X, Y", *((n, x + offset, y + offset) for n, x, y in [("A", 0, 0), ("B", 4.2, 3), ("C", 1.4, height)])
    )
    assert "At node C, members AC and CB are collinear" in refusals(
        gable(Nodes=nodes, Members=bars("AC", "CB"), Supports=held(A="xy", B="xy"))
    )


def test_a_shallow_arch_solves_with_a_warning():
    sheets = changed(gable(Members=bars("AC", "CB"), Supports=held(A="xy", B="xy")), "Nodes!C4", 0.004)
    assert forces(sheets) == approx([-300 * 1000] * 2, rel=1e-6)
    assert "barely brace" in warnings(sheets)


def test_a_node_whose_members_lie_in_one_plane():
    nodes = table("Node, X, Y, Z", ("A", 0, 0, 0), ("B", 8, 1, 0), ("C", 4, 3, 2), ("D", 0, -1.25, -1))
    sheets = gable(Nodes=nodes, Members=bars("AC", "BC", "DC"), Supports=held(A="xyz", B="xyz", D="xyz"))
    assert "At node C, members AC, BC and DC lie in one plane" in refusals(sheets)


def test_nearly_coincident_nodes_are_the_likely_cause():
    sheets = gable(Nodes=[*gable()["Nodes"], ["D", 4.01, 3]], Members=bars("AB", "AC", "BD"))
    assert "Nodes C and D nearly coincide (0.01 apart)" in refusals(sheets)


@pytest.mark.parametrize(("panels", "without"), [(300, 0), (3000, 1500), (3000, 2990), (10_000, 17)])
def test_one_diagonal_missing_from_a_long_cantilever(panels, without):
    message = refusals(cantilever(panels, without))
    assert "inner mechanism" in message
    assert f"from B{without} to T{without + 1}" in message or f"from T{without} to B{without + 1}" in message


def test_stiff_members_that_brace_each_other_beyond_double_precision_are_refused():
    sheets = box(Members=bars("AB", "BC", "CD", "DA", "AC", "BD", E=1e25), Loads=table("Node, Fx", ("C", 1)))
    sheets["Supports"] = table("Node, Kx, Ky", ("A", 1e6, 1e6), ("B", None, 1e6))
    assert "No accurate answer" in refusals(sheets)


def test_an_answer_out_of_balance_is_refused(monkeypatch):
    solve = FreeSystem.solve
    monkeypatch.setattr(FreeSystem, "solve", lambda *arguments: tuple(1.00001 * x for x in solve(*arguments)))
    assert "fails the check of equilibrium" in refusals(gable())


def test_a_slip_of_units_is_warned_of():
    assert not warnings(gable())
    assert "too large for linear theory" in warnings(gable(Members=bars("AB", "AC", "BC", E=E / 1e9)))


def test_an_unused_node_is_left_out_unless_it_is_loaded():
    sheets = gable(Nodes=[*gable()["Nodes"], ["D", 9, 9]])
    assert forces(sheets) == approx(GABLE_FORCES)
    assert "Nodes!A5: Node D is unused" in warnings(sheets)
    assert "Loads!C2: Node D is loaded, but no member" in refusals(changed(sheets, "Loads!A2", "D"))


@pytest.mark.parametrize("x", [0.1, 2.7, 4, 7.9])
def test_a_node_on_a_member_that_it_does_not_join(x):
    sheets = gable(
        Nodes=[*gable()["Nodes"], ["D", x, 0]],
        Members=bars("AB", "AC", "BC", "CD"),
        Supports=held(A="xy", B="y", D="xy"),
    )
    assert "Node D lies on member AB" in warnings(sheets)
    assert "lies on member AB" not in warnings(changed(sheets, "Nodes!C5", -0.05))


def test_coincident_nodes():
    sheets = gable(
        Nodes=[*gable()["Nodes"], ["D", 8, 0]],
        Members=bars("AB", "AC", "BC", "CD"),
        Supports=held(A="xy", B="y", D="xy"),
    )
    assert "Nodes B and D coincide" in warnings(sheets)


def test_a_joint_on_a_line_with_rounded_coordinates_is_warned_of_whatever_the_load():
    sheets = box(Nodes=[*box()["Nodes"], ["F", 1.333, 1.0]], Members=bars("AB", "BC", "CD", "DA", "BD", "AF", "FC"))
    assert "Nodes!A6: The members at node F barely brace it" in warnings(sheets)
