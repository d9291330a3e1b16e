from itertools import product

import numpy as np
import pytest
from pytest import approx

from sheettruss.drawing.elevations import plan_and_elevations
from sheettruss.drawing.scenes import scenes_of
from tests.support import bars, gable, held, model, read, settings, solve, table


def corner(x, y, z, vertical="Z"):
    return model(
        Nodes=table("Node, X, Y, Z", ("A", 0, 0, 0), ("B", x, 0, 0), ("C", 0, y, 0), ("D", 0, 0, z)),
        Members=bars("AB", "AC", "AD", "BC", "BD", "CD"),
        Supports=held(A="xyz", B="yz", C="z"),
        Loads=table("Node, Fx", ("D", 1)),
        Settings=settings(Vertical_axis=vertical),
    )


@pytest.mark.parametrize(("size", "vertical"), list(product([(4, 3, 2), (60, 2, 3), (2, 3, 60)], "YZ")))
def test_three_faces_to_one_scale_and_apart(size, vertical):
    scene, (x, y, z) = plan_and_elevations(read(corner(*size, vertical))._truss), size
    faces = [layer.points for layer in scene.layers[::3]]
    expected = {"Z": [(x, y), (x, z), (y, z)], "Y": [(z, x), (z, y), (x, y)]}[vertical]
    assert np.array([np.ptp(face, axis=0) for face in faces]) == approx(np.array(expected))
    for one, other in zip(faces, faces[1:] + faces[:1], strict=True):
        assert (one.min(axis=0) > other.max(axis=0)).any() or (other.min(axis=0) > one.max(axis=0)).any()
    centre, window = scene.window()
    assert all((np.abs(layer.points - centre) < window / 2).all() for layer in scene.drawn)


def test_only_a_space_model_has_them_and_only_once():
    for sheets, count in ((corner(4, 3, 2), 1), (gable(), 0)):
        assert [scene.title for scene in scenes_of(solve(sheets)._analysis)].count("Plan and elevations") == count
