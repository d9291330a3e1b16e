import pickle

import pandas as pd
import pytest
from pytest import approx

import sheettruss
from sheettruss.version import FORMAT_VERSION
from tests.support import GABLE_FORCES, ROOT, bars, gable, save


def frames(sheets):
    return {name.lower(): pd.DataFrame(rows[1:], columns=rows[0]) for name, rows in sheets.items()}


def test_the_public_surface():
    assert sorted(sheettruss.__all__) == [
        "Model",
        "ModelError",
        "Problem",
        "Results",
        "__version__",
        "from_frames",
        "read",
        "solve",
        "write",
    ]
    assert {name for name in dir(sheettruss.Results) if name[0] != "_"} == {
        *("displacements", "stresses", "reactions", "envelope", "stiffness", "verdict", "warnings"),
        *("member_forces", "buckling", "checks", "sizing", "influence_lines", "modes"),
    }


def test_from_frames_with_an_index_missing_values_and_settings():
    tables = frames(gable())
    tables["nodes"] = tables["nodes"].set_index("Node")
    tables["supports"] = pd.DataFrame(
        {"Node": ["A", "B"], "Fix X": pd.array([True, None], "boolean"), "Fix Y": [True, True]}
    )
    before = {name: frame.copy() for name, frame in tables.items()}
    model = sheettruss.from_frames(**tables, settings={"Length unit": "m", "Force unit": "N"})
    assert sheettruss.solve(model).stresses["Force [N]"].tolist() == approx(GABLE_FORCES)
    assert all(tables[name].equals(before[name]) for name in tables)


@pytest.mark.parametrize(
    ("members", "place"), [(bars("AB", "AQ"), ("Members", "C3")), (bars("AC", "BC"), ("Nodes", "A3"))]
)
def test_errors_carry_their_problems_across_processes(members, place):
    with pytest.raises(sheettruss.ModelError) as caught:
        sheettruss.solve(sheettruss.from_frames(**frames(gable(Members=members))))
    problem = pickle.loads(pickle.dumps(caught.value)).problems[0]
    assert (problem.severity, problem.sheet, problem.cell) == ("Error", *place)


def test_write_never_replaces_the_input(tmp_path):
    path = save(tmp_path / "model.xlsx", gable())
    with pytest.raises(FileExistsError):
        sheettruss.write(sheettruss.solve(sheettruss.read(str(path))), path)


RELEASED = sorted((ROOT / "tests" / "fixtures").glob("format-*/*.results.xlsx"))
TABLES = ["Displacements", "Stresses", "Reactions", "Stiffness Matrix", "Envelope", "Member Forces"]
TABLES += ["Buckling", "Modes", "Checks", "Sizing", "Influence Lines"]


def test_each_format_has_its_fixtures():
    assert {path.parent.name for path in RELEASED} == {f"format-{n + 1}" for n in range(FORMAT_VERSION)}


@pytest.mark.parametrize("results", RELEASED, ids=lambda path: f"{path.parent.name}/{path.name}")
def test_what_a_release_read_and_wrote_still_holds(results, tmp_path):
    source = results.with_name(results.name.replace(".results", ""))
    sheettruss.write(sheettruss.solve(sheettruss.read(source)), tmp_path / "now.xlsx")
    then, now = (pd.read_excel(path, sheet_name=None, engine="calamine") for path in (results, tmp_path / "now.xlsx"))
    assert set(then) <= set(now)
    # Format 2 has answers that are found by iteration, and so may end on other digits on another machine.
    within = 1e-9 if results.parent.name == "format-1" else 1e-6
    for name in set(TABLES) & set(then):
        pd.testing.assert_frame_equal(
            now[name][then[name].columns], then[name], check_dtype=False, rtol=within, atol=within
        )
