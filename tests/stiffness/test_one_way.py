from itertools import product

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy.optimize import linprog

from tests.random_trusses import trusses
from tests.support import A, E, bars, changed, column, forces, gable, held, model, refusals, solve, table, warnings


def bay(*loads, **sheets):
    """4 wide and 3 high, with ties AC and BD."""
    members = bars("AD", "BC", "DC", Behaviour="") + bars("AC", "BD", Behaviour="Tension only")[1:]
    nodes = table("Node, X, Y", ("A", 0, 0), ("B", 4, 0), ("C", 4, 3), ("D", 0, 3))
    return model(
        Nodes=nodes, Members=members, Supports=held(A="xy", B="xy"), Loads=table("Node, Fx, Fy, Case", *loads), **sheets
    )


def test_each_combination_is_solved_on_its_own():
    sheets = bay(
        ("D", 80, 0, "East"), ("D", -40, 0, "West"), Combinations=table("Combination, East, West", ("Both", 1, 1))
    )
    assert [forces(sheets, case)[3:] for case in ("East", "West", "Both")] == [
        approx([100, 0]),
        approx([0, 50]),
        approx([50, 0]),
    ]


def test_a_bay_stands_under_heavy_gravity_and_slight_wind():
    results = solve(bay(("D", 0.04, -1e5, "G"), ("C", 0, -1e5, "G")))
    assert column(results.stresses, "Force")[3:] == approx([0.05, 0])
    assert column(results.stresses, "State")[3:] == ["Tension", "Slack"]
    assert not results.warnings


def test_under_gravity_alone_both_ties_are_slack_and_the_play_is_said():
    sheets = bay(("D", 0, -1e5, "G"), ("C", 0, -1e5, "G"))
    assert forces(sheets) == approx([-1e5, -1e5, 0, 0, 0], abs=1e-6)
    assert column(solve(sheets).stresses, "Elongation")[3:] == approx([-0.6 * 1e5 * 3 / (E * A)] * 2)
    assert "with members AC and BD slack" in warnings(sheets)


def test_pretension_keeps_both_ties_taut():
    sheets = bay(("D", 8, 0, "W"), Member_Loads=table("Member, Misfit", ("AC", -1e-3), ("BD", -1e-3)))
    *_, first, second = forces(sheets)
    assert second > 0
    assert 0.8 * (first - second) == approx(8)


def test_no_state_is_refused_with_the_case_and_the_slack_members():
    message = refusals(
        gable(
            Members=bars("AB", "AC", "BC", Behaviour="Tension only"), Loads=table("Node, Fy, Case", ("C", -600, "Snow"))
        )
    )
    assert 'In case "Snow"' in message
    assert "members AC and BC slack" in message


def test_every_storey_of_a_tall_frame_finds_its_tie():
    storeys, rng = 60, np.random.default_rng(0)
    winds = rng.normal(size=storeys)
    frame = [
        pair
        for n in range(storeys)
        for pair in ((f"L{n}", f"L{n + 1}"), (f"R{n}", f"R{n + 1}"), (f"L{n + 1}", f"R{n + 1}"))
    ]
    ties = [pair for n in range(storeys) for pair in ((f"L{n}", f"R{n + 1}"), (f"R{n}", f"L{n + 1}"))]
    sheets = model(
        Nodes=table(
            "Node, X, Y", *((f"{side}{n}", x, 3 * n) for n in range(storeys + 1) for side, x in (("L", 0), ("R", 4)))
        ),
        Members=bars(*frame, Behaviour="") + bars(*ties, Behaviour="Tension only")[1:],
        Supports=held(L0="xy", R0="xy"),
        Loads=table("Node, Fx, Fy", *((f"{side}{n + 1}", winds[n] / 2, -1e3) for n in range(storeys) for side in "LR")),
    )
    shear = np.cumsum(winds[::-1])[::-1]
    assert forces(sheets)[len(frame) :] == approx(
        np.maximum(np.column_stack([shear, -shear]), 0).ravel() / 0.8, abs=1e-6
    )


def by_trying_every_set(truss, senses):
    B, k = truss.compatibility()
    loads = truss.loads[~truss.held].ravel()
    for active in product(*([True, False] if sense else [True] for sense in senses)):
        K = B.T @ ((k * active)[:, None] * B)
        if np.linalg.matrix_rank(B[list(active)]) == len(K):
            pulls = k * (B @ np.linalg.solve(K, loads))
            if (np.where(active, 1, -1) * senses * pulls >= -1e-9).all():
                return pulls * active
    return None


@settings(max_examples=max(150, settings().max_examples))
@given(trusses(nodes=4, extra=8), st.integers(0, 2**32))
def test_agrees_with_trying_every_set_of_active_members(truss, seed):
    rng, senses = np.random.default_rng(seed), np.zeros(len(truss.ends), dtype=int)
    chosen = rng.permutation(len(senses))[: rng.integers(1, 8)]
    senses[chosen] = rng.choice([-1, 1], len(chosen))
    sheets = truss.sheets()
    words = ["Behaviour", *({0: "", 1: "Tension only", -1: "Compression only"}[sense] for sense in senses)]
    sheets["Members"] = [[*row, word] for row, word in zip(sheets["Members"], words, strict=True)]

    expected = by_trying_every_set(truss, senses)
    bounds = [{0: (None, None), 1: (0, None), -1: (None, 0)}[sense] for sense in senses]
    statics = linprog(
        np.zeros(len(senses)), A_eq=truss.compatibility()[0].T, b_eq=truss.loads[~truss.held].ravel(), bounds=bounds
    )
    assert statics.success == (expected is not None)
    if expected is None:
        assert "slack" in refusals(sheets)
    else:
        assert forces(sheets) == approx(expected, abs=1e-6 * np.abs(expected).max())


def test_a_single_tie_at_zero_force_leaves_play():
    sheets = bay(("D", 0, -1e4, "G"), ("C", 0, -1e4, "G"))
    assert "with member AC slack" in warnings(sheets | {"Members": sheets["Members"][:-1]})


def test_a_very_stiff_tie_that_goes_slack_does_not_hide_small_forces():
    sheets = model(
        Nodes=table("Node, X", ("A", 0), ("B", 1), ("C", 2)),
        Members=table(
            "Member, Start, End, k, Behaviour", ("tie", "A", "C", 1e15, "Tension only"), ("AB", "A", "B", 1e6)
        ),
        Supports=held(A="x", C="x"),
        Loads=table("Node, Fx", ("B", 5)),
        Member_Loads=table("Member, Misfit", ("tie", 1e-3)),
    )
    assert forces(sheets) == approx([0, 5])
    assert forces(model(sheets, Loads=None, Supports=table("Node, Dx", ("A", 0), ("B", 5e-6), ("C", 0)))) == approx(
        [0, 5]
    )


def test_a_case_that_stands_only_in_its_combinations_is_left_out():
    sheets = model(
        Nodes=table("Node, X", (1, 0), (2, 1)),
        Members=table("Member, Start, End, k, Behaviour", (1, 1, 2, 1e6, "Tension only")),
        Supports=table("Node, Fix X", (1, "Fixed")),
        Loads=table("Node, Fx, Case", (2, 10, "Dead"), (2, -4, "Wind")),
        Combinations=table("Combination, Dead, Wind", ("Both", 1, 1)),
    )
    assert solve(sheets).stresses[["Case", "Force"]].values.tolist() == [["Dead", approx(10)], ["Both", approx(6)]]
    assert '"Wind" cannot stand alone' in warnings(sheets)
    assert 'In case "Both"' in refusals(changed(sheets, "Combinations!C2", 3))
