"""Shear and torque in the elastic checks, and frames that are not what they were taken for."""

from math import hypot, pi, sqrt

import pytest
from pytest import approx

from tests.support import A, E, I, bars, beam, column, held, model, portal, refusals, settings, solve, table, warnings

P, YIELD = 1000, 1e8


def stub(section, length=0.001, **load):
    return beam(
        "Fixed",
        None,
        Nodes=table("Node, X [m]", ("A", 0), ("B", length)),
        Members=table(
            "Member, Start, End, E [Pa], G [Pa], Yield [Pa], Ends, Section",
            ("AB", "A", "B", E, E / 2.6, YIELD, "Rigid", section if isinstance(section, str) else "S"),
        ),
        Sections=None if isinstance(section, str) else [["Section", *section], ["S", *section.values()]],
        Loads=[["Node", *(f"{name} [{'N' if name[0] == 'F' else 'N m'}]" for name in load)], ["B", *load.values()]],
    )


ROUND, FLAT = {"Diameter [m]": 0.05}, {"Width [m]": 0.02, "Height [m]": 0.1}
TUBE, BOX = (
    {"Diameter [m]": 0.1, "Thickness [m]": 0.001},
    {"Width [m]": 0.05, "Height [m]": 0.1, "Thickness [m]": 0.002},
)


@pytest.mark.parametrize(
    ("sheets", "stress"),
    [
        (stub(FLAT, Fy=P), 1.5 * P / 0.002),
        (stub(ROUND, Fy=P), 4 / 3 * P / (pi * 0.025**2)),
        (stub(TUBE, Fy=P), 2 * P / (pi * 0.099 * 0.001)),
        (stub(ROUND, Mx=P), 16 * P / (pi * 0.05**3)),
        (stub(FLAT, Mx=P), P / (0.291 * 0.1 * 0.02**2)),
        (stub(BOX, Mx=P), P / (2 * 0.048 * 0.098 * 0.002)),
        (stub("IPE 300", Fy=P), P * 314e-6 / (8356e-8 * 0.0071)),
        (stub("IPE 300", Mx=P / 100), P / 100 * 0.0107 / 20.1e-8),
    ],
)
def test_shear_stress(sheets, stress):
    assert column(solve(sheets).envelope, "Utilisation") == approx([sqrt(3) * stress / YIELD], rel=0.025)


def test_shear_governs_a_stub_and_a_torque_adds_to_bending():
    results = solve(stub(FLAT, Fy=100 * P))
    assert (results.verdict, column(results.envelope, "Governed by")) == ("Fail", ["Shear"])
    shaft = solve(stub(ROUND, Mx=P, Mz=P))
    assert column(shaft.envelope, "Utilisation") == approx([32 * hypot(P, P * sqrt(0.75)) / (pi * 0.05**3) / YIELD])


def test_a_torque_on_an_unknown_shape_does_not_pass():
    assert solve(stub({"A [m2]": A, "I [m4]": I, "J [m4]": I}, Mx=P)).verdict == "Incomplete"


@pytest.mark.parametrize("ends", ["Rigid", "Pinned"])
def test_only_a_round_section_may_be_rolled_askew_in_a_plane(ends):
    sheets = beam(
        Nodes=table("Node, X, Y", ("A", 0, 0), ("B", 6, 0)),
        Members=bars("AB", A=None, Section="S", Ends=ends, Roll=45),
        Member_Loads=table("Member, Wy", ("AB", -8)),
    )
    assert "about both its own axes" in refusals(model(sheets, Sections=table("Section, Width, Height", ("S", 1, 1))))
    results = solve(model(sheets, Sections=table("Section, Diameter", ("S", 1))))
    assert column(results.stresses, "Max stress") == approx([36 * 32 / pi])


def test_a_local_load_that_roll_turns_out_of_the_plane():
    def rolled(feet, load):
        members = bars("AB", "BC", "DC", I=I, J=I, G=E / 2.6, Ends="Rigid", Roll=90)
        return portal(feet, Members=members, Member_Loads=table(f"Member, {load}, Axes", ("BC", 1, "Local")))

    assert refusals(rolled("Pin", "Wy")).startswith("Member Loads!B2: This Local load points out of the frame's plane")
    assert "That makes it a space frame" in warnings(rolled("Fixed", "Wy"))
    assert column(solve(rolled("Pin", "Wz")).reactions, "Ry") == approx([3 - 4000 / 6, 3 + 4000 / 6])


def weighed(**sheets):
    members = bars("AB", "BC", "DC", I=I, J=I, G=E / 2.6, Ends="Rigid", Unit_weight=7e4)
    return model(portal("Fixed", Members=members, Settings=settings(**{"Self-weight case": "Default"})), **sheets)


SKEW = table("Node, X, Y, Z", ("A", 0, 0, 0), ("B", 0, 4, 0), ("C", 6, 4, 1), ("D", 6, 0, 1))


@pytest.mark.parametrize(
    ("sheets", "words"),
    [
        (weighed(Loads=table("Node, Fz", ("B", 1))), "Z was taken as vertical"),
        (weighed(Nodes=SKEW), "Z was taken as vertical"),
        (portal(Member_Loads=table("Member, Wy, Axes", ("AB", -1, "Projected"))), "B2: This load comes to nothing"),
        (weighed(Nodes=SKEW, Members=bars("AB", "BC", "DC", I=I, J=I, G=80e3, Ends="Rigid"), Settings=None), "a G of"),
    ],
)
def test_what_is_warned_of(sheets, words):
    assert words in warnings(sheets)


def post(nodes, supports, ends, **asked):
    return model(
        Nodes=nodes,
        Members=bars("AB", I=I, I_major=4 * I, J=I, G=E / 2.6, Ends=ends),
        Supports=supports,
        Loads=table(f"Node, F{nodes[0][-1].lower()}", ("B", -P)),
        Settings=settings(**asked),
    )


LINE, UPRIGHT = table("Node, X", ("A", 0), ("B", 6)), table("Node, X, Y, Z", ("A", 0, 0, 0), ("B", 0, 0, 6))
FOOT, EULER = table("Node, Type", ("A", "Fixed")), pi**2 * E * I / 36 / P


def test_a_column_typed_in_space_buckles_about_its_weak_axis():
    assert solve(post(UPRIGHT, FOOT, "Rigid", Buckling=2)).buckling["Factor"].tolist() == approx(
        [EULER / 4, EULER], 1e-3
    )


def test_a_strut_typed_along_one_axis_bows():
    assert solve(post(LINE, held(A="xyz", B="yz"), "Pinned", Buckling=1)).buckling["Factor"][0] == approx(EULER, 1e-3)


def test_what_a_flat_model_cannot_find_is_told():
    assert "along Z is not found, and may come first" in warnings(post(LINE, FOOT, "Rigid", Buckling=1))
    assert "is not found" in warnings(post(UPRIGHT, held(A="xyz", B="xy"), "Rigid", Analysis="Second order"))
    assert "and so no buckling" in refusals(post(LINE, FOOT, "Pinned", Buckling=1))
    chain = post(LINE, FOOT, "Pinned", Analysis="Second order")
    assert "no sway, bowing" in warnings(chain)
    assert column(solve(chain).displacements, "Ux")[1] == approx(-P * 6 / (E * A))


def test_a_textbook_portal_with_members_that_do_not_stretch_keeps_its_forces():
    results = solve(portal(Members=bars("AB", "BC", "DC", A=1e9, I=2e-5, Ends="Rigid")))
    assert column(results.reactions, "Rx") == approx([-500, -500])
    assert "Mz" not in results.reactions


def test_settings_that_are_probably_slips():
    assert "type a ratio" in warnings(portal(Settings=settings(Deflection_limit=360)))
    assert "under 1" in warnings(portal(Settings=settings(Gamma_M1=0.11)))
