from math import pi, radians, tan

import numpy as np
import pytest
from pytest import approx

from tests.published import PROBLEMS
from tests.support import (
    GABLE_FORCES,
    GABLE_SPREAD,
    A,
    E,
    bars,
    cantilever,
    changed,
    column,
    forces,
    gable,
    held,
    model,
    solve,
    table,
)

ROD = model(Nodes=table("Node, X", ("A", 0), ("B", 2)), Members=bars("AB", Alpha=1e-5), Supports=held(A="x"))
CLAMPED = model(ROD, Supports=held(A="x", B="x"))


@pytest.mark.parametrize("problem", PROBLEMS, ids=lambda problem: problem.source.split(",")[0])
def test_published_answers(problem):
    assert problem.ours() == approx(problem.answers, rel=problem.tolerance)


def test_every_column_of_the_gable():
    results = solve(gable())
    assert results.stresses.iloc[0].tolist() == approx(
        ["AB", "Default", "A", "B", 8, 400, 400 / A, 400 / A / E, GABLE_SPREAD, "Tension"]
    )
    assert column(results.stresses, "State") == ["Tension", "Compression", "Compression"]
    assert column(results.reactions, "Ry") == approx([300, 300])
    sag = (400**2 * 8 + 2 * 500**2 * 5) / (600 * E * A)  # by virtual work
    assert results.displacements.iloc[2, 2:].tolist() == approx(
        [GABLE_SPREAD / 2, -sag, np.hypot(GABLE_SPREAD / 2, sag)]
    )


def test_the_matrix_is_that_of_the_members_before_any_support():
    sheets = model(
        Nodes=table("Node, X, Y", ("A", 0, 0), ("B", 3, 4)),
        Members=bars("AB"),
        Supports=table("Node, Type, Kx", ("A", "Pin"), ("B", "Roller", 1e6)),
        Loads=table("Node, Fx", ("B", 1)),
    )
    c = np.array([-0.6, -0.8, 0.6, 0.8])
    assert solve(sheets).stiffness.toarray() == approx(E * A / 5 * np.outer(c, c))


def test_a_load_on_a_support_goes_into_its_reaction():
    results = solve(gable(Loads=table("Node, Fy", ("C", -200), ("C", -400), ("A", -50))))
    assert column(results.reactions, "Ry") == approx([350, 300])


def test_a_spring_support_moves_by_its_reaction_over_its_stiffness():
    results = solve(gable(Supports=table("Node, Type, Ky", ("A", "Pin"), ("B", None, 1e5))))
    assert column(results.reactions, "Ry") == approx([300, 300])
    assert column(results.displacements, "Uy")[1] == approx(-300 / 1e5)


@pytest.mark.parametrize("angle", [30, -45, 180, 390])
def test_an_inclined_roller_pushes_along_its_normal(angle):
    results = solve(
        gable(Supports=table("Node, Fix X, Fix Y, Angle", ("A", "Fixed", "Fixed"), ("B", "", "Fixed", angle)))
    )
    slope = tan(radians(angle))
    assert column(results.reactions, "Rx") == approx([300 * slope, -300 * slope], abs=1e-9)
    _, ux, _ = column(results.displacements, "Ux")
    assert column(results.displacements, "Uy")[1] == approx(ux * slope)


def test_springs_and_displacements_follow_the_turned_axes():
    supports = table("Node, Type, Angle, Kx, Dy", ("A", "Pin"), ("B", None, 90, 1e5, -1e-4))
    results = solve(gable(Supports=supports))
    assert results.displacements.iloc[1, 2:4].tolist() == approx([1e-4, -300 / 1e5])


@pytest.mark.parametrize(
    ("sheets", "force"),
    [
        (model(CLAMPED, Member_Loads=table("Member, Temperature", ("AB", 40))), -E * A * 1e-5 * 40),
        (model(CLAMPED, Member_Loads=table("Member, Misfit", ("AB", -1e-3))), E * A * 1e-3 / 2),
        (model(ROD, Supports=table("Node, Dx", ("A", 0), ("B", 1e-3))), E * A * 1e-3 / 2),
    ],
)
def test_a_bar_with_no_free_degree_of_freedom(sheets, force):
    results = solve(sheets)
    assert column(results.stresses, "Force") == approx([force])
    assert column(results.reactions, "Rx") == approx([-force, force])


def test_heat_and_settlement_move_a_determinate_truss_without_force():
    sheets = gable(
        Members=bars("AB", "AC", "BC", Alpha=1e-5),
        Supports=table("Node, Type, Dy", ("A", "Pin"), ("B", "Roller", -0.01)),
        Member_Loads=table("Member, Temperature", ("AB", 30), ("AC", 70)),
        Loads=None,
    )
    results = solve(sheets)
    assert column(results.stresses, "State") == ["Zero"] * 3
    assert column(results.reactions, "Ry") == [0, 0]
    assert column(results.stresses, "Elongation") == approx([1e-5 * 30 * 8, 1e-5 * 70 * 5, 0])


def test_traction_varies_the_force_along_the_bar():
    results = solve(model(ROD, Member_Loads=table("Member, Axial", ("AB", 50))))
    assert results.stresses[["Start force", "Force", "End force"]].iloc[0].tolist() == approx([100, 50, 0], abs=1e-9)
    assert column(results.displacements, "Ux")[1] == approx(50 * 2**2 / (2 * E * A))


@pytest.mark.parametrize(
    ("shape", "area", "inertia"),
    [
        ((0.03, None, None, None), pi * 0.03**2 / 4, pi * 0.03**4 / 64),
        ((0.06, 0.004, None, None), pi * (0.06**2 - 0.052**2) / 4, pi * (0.06**4 - 0.052**4) / 64),
        ((None, None, 0.1, 0.02), 0.002, 0.1 * 0.02**3 / 12),
        ((None, 0.02, 0.1, None), 0.002, 0.1 * 0.02**3 / 12),
        ((None, 0.005, 0.05, 0.1), 0.005 - 0.04 * 0.09, (0.1 * 0.05**3 - 0.09 * 0.04**3) / 12),
    ],
)
def test_shapes_of_section(shape, area, inertia):
    results = solve(
        gable(
            Members=bars("AB", "AC", "BC", E=None, A=None, Material="Steel", Section="S"),
            Materials=table("Material, E", ("Steel", E)),
            Sections=table("Section, Diameter, Thickness, Width, Height", ("S", *shape)),
        )
    )
    assert column(results.stresses, "Stress")[0] == approx(400 / area)
    assert column(results.envelope, "Buckling load")[1] == approx(pi**2 * E * inertia / 25)


def test_a_value_on_the_row_wins():
    sheets = gable(
        Members=bars("AB", "AC", "BC", E=None, A=None, Section="S", Diameter=""),
        Sections=table("Section, A, E", ("S", A, E)),
    )
    stresses = column(solve(changed(sheets, "Members!E2", 0.02)).stresses, "Stress")
    assert stresses == approx([400 / (pi * 1e-4), -500 / A, -500 / A])


def test_a_spring_has_no_stress_or_strain():
    results = solve(gable(Members=bars("AB", "AC", "BC", E=None, A=None, k=1e6)))
    assert column(results.stresses, "Elongation") == approx([4e-4, -5e-4, -5e-4])
    assert results.stresses[["Stress", "Strain"]].isna().all(axis=None)


def test_round_off_is_not_a_force():
    nodes = table("Node, X, Y", ("A", 0.1, 0.3), ("B", 8.1, 0.3), ("C", 4.1, 3.3), ("D", 2.8, 0.3))
    results = solve(gable(Nodes=nodes, Members=bars("AD", "DB", "AC", "BC", "CD")))
    assert results.stresses.iloc[-1][["Force", "State"]].tolist() == [0, "Zero"]


@pytest.mark.parametrize("panels", [300, 3000, 10_000])
def test_a_very_long_cantilever(panels):
    found = np.reshape(forces(cantilever(panels)), (panels, 4))
    assert found[:, 0] == approx(np.arange(panels, 0, -1), rel=1e-7)
    assert found[:, 3] == approx(-(2**0.5), rel=1e-7)


@pytest.mark.parametrize("factor", [1e-8, 1e8, 1e12])
def test_one_member_far_stiffer_or_softer(factor):
    assert forces(changed(gable(), "Members!D3", E * factor)) == approx(GABLE_FORCES, rel=1e-9)


def test_a_stiff_member_in_a_long_cantilever():
    assert forces(changed(cantilever(2000), "Members!D6001", E * 1e8))[0] == approx(2000, rel=1e-8)
