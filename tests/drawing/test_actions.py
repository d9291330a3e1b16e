from itertools import combinations

import numpy as np
from pytest import approx

from sheettruss.drawing import actions, overlays
from sheettruss.drawing.scenes import scenes_of
from sheettruss.drawing.stage import Stage
from sheettruss.drawing.view import View
from tests.support import I, bars, beam, portal, solve, table


def test_loads_at_one_place_are_summed():
    rows = [("AB", -2, None, None, "Global"), ("AB", -3, None, None, "Projected"), ("AB", -4, None, None, "Local")]
    rows += [("AB", None, -10, 2), ("AB", None, -20, 2)]
    analysis = solve(beam(Member_Loads=table("Member, Wy, Py, At, Axes", *rows)))._analysis
    assert sorted(actions.loads(View(analysis.truss), analysis, 0)[-1].labels) == ["30", "9"]
    laid_over = overlays.loads(Stage(analysis.truss), analysis, analysis.truss.loading, 0)
    assert np.concatenate([own.values for own in laid_over]) == approx([30, 9])


def test_the_values_of_loads_keep_apart():
    loads = table("Member, Py, At", *(("AB", -100 - n, 3 + n / 20) for n in range(3)))
    analysis = solve(beam(Member_Loads=loads))._analysis
    view = View(analysis.truss)
    for first, second in combinations(actions.loads(view, analysis, 0)[-1].points, 2):
        assert (np.abs(first - second) > view.symbol_size * np.array([1.7, 1])).any()


def test_a_hinge_moves_with_its_member():
    members = [*bars("AB", "DC", I=I, Ends="Rigid"), *bars("BC", I=I, Ends="Hinge at end")[1:]]
    analysis = solve(portal(Members=members))._analysis
    (scene,) = [scene for scene in scenes_of(analysis) if scene.title.startswith("Deformed")]
    (ring,) = [layer for layer in scene.layers if getattr(layer, "legend", "") == "Hinges"]
    corner, size = scene.layers[-1].points[2], View(analysis.truss).symbol_size
    assert ring.points.mean(axis=0) == approx(corner - [size / 2, 0], abs=0.1 * size)
