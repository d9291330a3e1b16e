from dataclasses import replace
from math import sqrt

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy.spatial.transform import Rotation

from tests.random_frames import frames
from tests.support import (
    EI,
    SPAN,
    A,
    E,
    I,
    bars,
    beam,
    column,
    model,
    notes,
    portal,
    refusals,
    settings,
    solve,
    table,
    warnings,
)

L, W, P = SPAN, 200, 900
MOVES = ["Ux", "Uy", "Uz", "Rot X [rad]", "Rot Y [rad]", "Rot Z [rad]"]


def moves(frame):
    return solve(frame.sheets()).displacements[MOVES].to_numpy()


def alike(expected):
    return approx(expected, abs=1e-7 * np.abs(expected).max())


@given(frames)
def test_against_the_textbook_matrix(frame):
    results, (d, ends) = solve(frame.sheets()), frame.solved()
    assert results.displacements[MOVES].to_numpy() == alike(d)
    rows = results.member_forces.groupby("Member")[
        ["Axial", "Shear major", "Shear minor", "Torque", "Moment minor", "Moment major"]
    ]
    assert np.hstack([rows.first() * [-1, 1, 1, -1, 1, -1], rows.last() * [1, -1, -1, 1, -1, 1]]) == alike(ends)


@given(frames)
def test_retyping_members_end_for_end_changes_nothing(frame):
    other = replace(frame, members=[member.reversed() for member in frame.members])
    assert moves(other) == alike(moves(frame))
    unrolled = [replace(own, members=[replace(m, roll=0.0) for m in own.members]) for own in (frame, other)]
    sagging = [solve(own.sheets()).envelope["Max moment major"].to_numpy() for own in unrolled]
    assert sagging[0] == alike(sagging[1])


@given(frames, st.integers(0, 2**32))
def test_turning_the_whole_turns_the_answer(frame, seed):
    R = Rotation.random(random_state=seed).as_matrix()
    round_bars = [replace(m, section=(m.section[0], 2, 2, m.section[3])) for m in frame.members]
    turned = [replace(m, line=m.line @ R.T, point=(m.point[0], R @ m.point[1])) for m in round_bars]
    both = np.kron(np.eye(2), R.T)
    other = replace(frame, points=frame.points @ R.T, members=turned, loads=frame.loads @ both)
    assert moves(other) == alike(moves(replace(frame, members=round_bars)) @ both)


@given(frames)
def test_cutting_a_member_at_its_point_load_changes_nothing(frame):
    first, new, nothing = frame.members[0], len(frame.points), (0.5, np.zeros(3))
    share, force = first.point
    middle = first.line[0] + share * (first.line[1] - first.line[0])
    halves = [
        replace(first, end=new, line=np.array([first.line[0], middle]), point=nothing),
        replace(first, start=new, line=np.array([middle, first.line[1]]), point=nothing),
    ]
    start, end = frame.points[[first.start, first.end]]
    cut = replace(
        frame,
        points=np.vstack([frame.points, start + share * (end - start)]),
        members=halves + frame.members[1:],
        loads=np.vstack([frame.loads, [*force, 0, 0, 0]]),
    )
    assert moves(cut)[:-1] == alike(moves(frame))
    whole, parts = (solve(own.sheets()).envelope["Max moment minor"] for own in (frame, cut))
    assert parts[:2].max() == approx(whole[0], abs=1e-7 * whole.abs().max())


def test_the_rows_of_a_propped_beam():
    results = solve(beam("Fixed", Member_Loads=table("Member, Wy", ("AB", -W))))
    rows, x = results.member_forces, np.array([0, 1 / 4, 1 / 2, 5 / 8, 3 / 4, 1]) * L
    assert rows["Position"].to_numpy() == approx(x)
    assert rows["Moment"].to_numpy() == approx(W * (5 * L * x - L**2 - 4 * x**2) / 8)
    assert rows["Deflection"].to_numpy() == approx(-W * x**2 * (3 * L - 2 * x) * (L - x) / (48 * EI))
    assert column(results.envelope, "Max deflection") == approx([(39 + 55 * sqrt(33)) / 65536 * W * L**4 / EI])


def test_a_point_load_has_a_row_on_each_side():
    rows = solve(beam(Member_Loads=table("Member, Py, At", ("AB", -P, L / 4), ("AB", -50, L)))).member_forces
    assert rows["Position"].tolist() == approx([0, L / 4, L / 4, L / 2, 3 * L / 4, L])
    assert rows["Shear"].tolist() == approx([3 * P / 4] * 2 + [-P / 4] * 4)


@pytest.mark.parametrize(
    ("load", "reaction"),
    [
        (table("Member, Wy, Wy end", ("AB", 0, -W)), 5 * W * 2 / 3 / 2),
        (table("Member, Wy, From, To", ("AB", -W, 1, 2)), W * 1.5 / 5),
        (table("Member, Wy, Axes", ("AB", -W, "Projected")), 2 * W),
        (table("Member, Wy, Axes", ("AB", -W, "Local")), 5 * W * 2.5 / 4),
        (table("Member, Py, At, Axes", ("AB", -P, 1, "Local")), P / 4),
    ],
)
def test_each_kind_of_load_on_a_rafter(load, reaction):
    rafter = beam(Nodes=table("Node, X, Y", ("A", 0, 0), ("B", 4, 3)), Member_Loads=load)
    assert column(solve(rafter).reactions, "Ry")[1] == approx(reaction)


def test_heat_settlement_and_a_rotational_spring():
    heated = beam(
        "Fixed",
        "Fixed",
        Members=bars("AB", I=I, Ends="Rigid", Alpha=1e-5),
        Member_Loads=table("Member, Temperature", ("AB", 10)),
    )
    assert column(solve(heated).stresses, "Force") == approx([-E * A * 1e-4])
    settled = beam(Supports=table("Node, Type, Dy", ("A", "Fixed"), ("B", "Roller", -0.01)))
    assert column(solve(settled).reactions, "Mz")[0] == approx(0.03 * EI / L**2)
    sprung = beam(Supports=table("Node, Type, Krz", ("A", "Pin", 5e6)), Loads=table("Node, Fy", ("B", -P)))
    assert column(solve(sprung).displacements, "Uy")[1] == approx(-P * L**3 / (3 * EI) - P * L**2 / 5e6)


def test_a_frame_in_x_and_z_and_an_inclined_roller():
    sheets = beam(
        Nodes=table("Node, X, Z", ("A", 0, 0), ("B", L, 0)),
        Supports=table("Node, Type, Angle", ("A", "Pin"), ("B", "Roller", 45)),
        Member_Loads=table("Member, Wz", ("AB", -W)),
    )
    results = solve(sheets)
    assert column(results.stresses, "Force") == approx([-W * L / 2])
    assert results.member_forces["Moment"].max() == approx(W * L**2 / 8)
    assert "Rot Y [rad]" in results.displacements


def test_ties_brace_a_frame_and_stay_pinned():
    members = [
        *bars("AB", "BC", "DC", I=1e-12),
        ["AC", "A", "C", E, A, None, "Tension only"],
        ["BD", "B", "D", E, A, None, "Tension only"],
    ]
    members[0] = ["Member", "Start", "End", "E", "A", "I", "Behaviour"]
    results = solve(portal(Members=members, Settings=settings(Joints="Rigid")))
    assert column(results.stresses, "Force")[3:] == approx([1000 * sqrt(52) / 6, 0], abs=1e-3)


def test_a_node_among_hinges_has_no_rotation():
    sheets = portal(
        Members=[
            *bars("AB", I=I, Ends="Hinge at end"),
            *bars("BC", I=I, Ends="Hinge at start")[1:],
            *bars("DC", I=I, Ends="Rigid")[1:],
        ]
    )
    results = solve(sheets)
    assert np.isnan(column(results.displacements, "Rot Z")).tolist() == [False, True, False, False]
    assert results.stiffness.shape == (11, 11)
    assert column(results.reactions, "Rx") == approx([0, -1000])
    assert "Loads!A2: Nothing resists this moment at node B" in refusals(
        model(sheets, Loads=table("Node, Mz", ("B", 1)))
    )


def plank(**more):
    return beam(
        "Fixed",
        None,
        Members=bars("AB", A=None, Section="S", Ends="Rigid", Yield=1e8),
        Loads=table("Node, Fx, Fy", ("B", 3000, -P)),
        **more,
    )


def test_the_yield_check_takes_in_bending_or_is_incomplete():
    results = solve(plank(Sections=table("Section, Width, Height", ("S", 0.3, 0.1))))
    assert column(results.stresses, "Max stress") == approx([1e5 + P * L / 5e-4])
    assert (results.verdict, results.envelope["Utilisation"][0]) == ("Pass", approx((1e5 + P * L / 5e-4) / 1e8))
    assert solve(plank(Sections=table("Section, A, I", ("S", A, I)))).verdict == "Incomplete"


def test_a_deflection_limit_holds_between_the_nodes_too():
    sag = 5 * W * L**4 / (384 * EI)
    verdicts = [
        solve(beam(Member_Loads=table("Member, Wy", ("AB", -W)), Settings=settings(Deflection_limit=sag * f))).verdict
        for f in (0.99, 1.01)
    ]
    assert verdicts == ["Fail", "Incomplete"]


def test_no_silent_truss():
    nodes = table("Node, X, Y", ("A", 0, 0), ("B", L, 0))
    pinned = beam(
        "Fixed", Nodes=nodes, Members=bars("AB", I=I, Yield=1e8), Member_Loads=table("Member, Wy", ("AB", -W))
    )
    assert solve(pinned).member_forces["Moment"].max() == approx(W * L**2 / 8)
    assert "leave out the bending of member AB" in warnings(pinned)
    assert "set Joints to Rigid" in notes(pinned)


SIDEWAYS = table("Node, Fy, Fz", ("B", 1, 1))


@pytest.mark.parametrize(
    ("sheets", "words"),
    [
        (portal(Members=bars("AB", "BC", "DC", Ends="Rigid")), "Members!F2: There is no I for members AB, BC and DC"),
        (beam("Fixed", Members=bars("AB", I=I, Ends="Rigid", G=1e9), Loads=SIDEWAYS), "There is no J"),
        (beam("Fixed", Members=bars("AB", I=I, Ends="Rigid", J=I), Loads=SIDEWAYS), "There is no G"),
        (
            beam("Pin", "Pin", Members=bars("AB", I=I, Ends="Rigid", J=I, G=1e9), Loads=SIDEWAYS),
            "spin about its own axis",
        ),
        (beam(Member_Loads=table("Member, Py, At", ("AB", 1, 7))), "Member Loads!C2: At is 7, beyond the ends"),
        (beam(Member_Loads=table("Member, Py", ("AB", 1))), "has no position"),
        (beam(Member_Loads=table("Member, Wy, From, To", ("AB", 1, 3, 2))), "To must be further"),
        (portal(Members=bars("AB", "BC", "DC", I=I, Ends="Hinge at end")), "too many hinges"),
        (portal(Members=bars("AB", "BC", "DC", I=I, Ends="Weak")), "Choose Pinned"),
        (portal(Members=bars("AB", "BC", "DC", I=I, I_major=2 * I, Ends="Rigid", Roll=30)), "out of the plane"),
        (portal(Members=bars("AB", "BC", "DC", I=I, Ends="Rigid", Behaviour="Tension only")), "cannot bend"),
    ],
)
def test_bad_frames(sheets, words):
    assert words in refusals(sheets)
