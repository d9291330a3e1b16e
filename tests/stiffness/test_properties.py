from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy import sparse
from scipy.stats import ortho_group

from sheettruss.stiffness.cholesky import Cholesky
from sheettruss.stiffness.ordering import elimination_blocks
from tests.random_trusses import Random, trusses
from tests.support import column, forces, refusals, solve, table

seeds = st.integers(0, 2**32 - 1)


def close_to(expected, tolerance=1e-7):
    return approx(np.asarray(expected), abs=tolerance * np.abs(expected).max())


@given(trusses())
def test_agrees_with_a_dense_solver(truss):
    assert forces(truss.sheets()) == close_to(truss.forces())


@pytest.mark.parametrize("axes", [1, 2, 3])
def test_agrees_with_a_dense_solver_when_the_factor_has_many_blocks(axes):
    truss = Random.built(1, axes, nodes=110 if axes == 1 else 300, extra=900)
    assert forces(truss.sheets()) == close_to(truss.forces())


@given(trusses(axes=(2, 3)), seeds)
def test_turning_changes_no_force(truss, seed):
    turn = ortho_group.rvs(truss.points.shape[1], random_state=seed)
    assert forces(replace(truss, points=truss.points @ turn, loads=truss.loads @ turn).sheets()) == close_to(
        truss.forces()
    )


@given(trusses())
def test_survey_coordinates_change_no_force(truss):
    assert forces(replace(truss, points=truss.points + 5_432_109.8).sheets()) == close_to(truss.forces(), 1e-5)


@given(trusses(), st.randoms())
def test_the_order_of_rows_changes_no_force(truss, random):
    shuffled = {name: [rows[0], *random.sample(rows[1:], len(rows) - 1)] for name, rows in truss.sheets().items()}
    assert solve(shuffled).stresses.sort_values("Member")["Force"].to_numpy() == close_to(truss.forces())


@given(trusses(), st.integers(-9, 9), st.integers(-15, 15), st.integers(-15, 15))
def test_any_scale_of_units(truss, length, stiffness, force):
    scaled = Random(
        truss.points * 10.0**length, truss.ends, truss.EA * 10.0**stiffness, truss.held, truss.loads * 10.0**force
    )
    assert forces(scaled.sheets()) == close_to(truss.forces() * 10.0**force)


def with_cases(truss, **loads):
    sheets = truss.sheets()
    rows = [[node, *load, case] for case, array in loads.items() for node, load in enumerate(array.tolist())]
    return sheets | {"Loads": [[*sheets["Loads"][0], "Case"], *rows]}


@given(trusses(), seeds)
def test_superposition(truss, seed):
    other = np.random.default_rng(seed).normal(size=truss.loads.shape)
    sheets = with_cases(truss, P=truss.loads, Q=other) | {"Combinations": table("Combination, P, Q", ("Both", 2, -3))}
    assert forces(sheets, "Both") == close_to(2 * truss.forces() - 3 * replace(truss, loads=other).forces())


@given(trusses(), seeds)
def test_reciprocity(truss, seed):
    loads = {"P": truss.loads, "Q": np.random.default_rng(seed).normal(size=truss.loads.shape)}
    moved = solve(with_cases(truss, **loads)).displacements
    nodes = column(moved, "Node", "P")
    d = {case: moved[moved["Case"] == case].filter(regex="^U").to_numpy() for case in loads}
    scale = np.abs(loads["P"][nodes] * d["Q"]).sum()
    assert (loads["P"][nodes] * d["Q"]).sum() == approx((loads["Q"][nodes] * d["P"]).sum(), abs=1e-9 * scale)


@given(trusses(axes=(2, 3), nodes=20, extra=0), seeds, st.booleans())
def test_a_determinate_truss_less_one_member_is_always_caught(truss, seed, is_loaded):
    keep = np.arange(len(truss.ends)) != seed % len(truss.ends)
    uneven = truss.EA * 10.0 ** np.random.default_rng(seed).uniform(0, 8, len(keep))
    weakened = replace(truss, ends=truss.ends[keep], EA=uneven[keep], loads=truss.loads * is_loaded)
    assert any(words in refusals(weakened.sheets()) for words in ("inner mechanism", "rigid body"))


def test_the_factor_solves_a_grid_in_one_pass():
    side = 40
    nodes = np.arange(side**2).reshape(side, side)
    ends = np.concatenate([np.stack([a[:-1].ravel(), a[1:].ravel()], axis=1) for a in (nodes, nodes.T)])
    links = sparse.csr_array((np.ones(len(ends)), tuple(ends.T)), shape=(side**2,) * 2)
    K = sparse.csr_array(5 * sparse.eye_array(side**2) - links - links.T)
    blocks = elimination_blocks(np.column_stack(np.divmod(nodes.ravel(), side)).astype(float), ends)
    x = np.random.default_rng(0).normal(size=(side**2, 3))
    assert Cholesky(K, np.zeros(side**2), blocks).solve(K @ x) == approx(x)


def test_a_hub_and_a_chain_with_meaningless_coordinates_are_cut_in_small_blocks():
    rng, rim = np.random.default_rng(0), np.arange(1, 3000)
    ends = np.concatenate([np.column_stack([rim[:-1], rim[1:]]), np.column_stack([0 * rim, rim])])
    for members in (ends, ends[: len(rim) - 1]):
        assert np.bincount(elimination_blocks(rng.normal(size=(3000, 2)), members)).max() < 200
