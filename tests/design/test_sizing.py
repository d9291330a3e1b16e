import json
import os
import subprocess
import sys
from itertools import product

import pandas as pd
import pytest
from pytest import approx

from tests.design.sizing_problems import BEST, sized_weight
from tests.design.test_workbooks import EN, LRFD, bar, verdict_lines
from tests.support import ROOT, column, model, refusals, run, save, settings, solve, table


def sized(offer, *arguments, more=None, **keywords):
    groups = table("Group, Choose from", ("Main", offer))
    return bar(None, *arguments, more={"Group": "Main", **(more or {})}, Groups=groups, **keywords)


@pytest.mark.parametrize("problem", BEST)
def test_the_published_problems_come_within_one_percent(problem):
    assert 0.9999 < sized_weight(problem) / BEST[problem] < 1.01


@pytest.mark.parametrize(
    ("limit", "section", "governing"), [(None, "IPE 270", "Bending major"), ("L/360", "IPE 330", "Deflection")]
)
def test_a_beam_by_hand(limit, section, governing):
    """135 kN·m needs Wpl = 380 cm³, over IPE 240's 367. L/360 needs I = 14,464 cm⁴ at 30 kN/m, and 9,643 at 20."""
    w, options = 20 if limit else 30, {"Deflection_limit": limit}
    results = solve(sized("IPE", "S355", EN, 6, w=w, more={"Unbraced length [m]": 0}, options=options))
    assert results.sizing[["Section", "Governed by"]].values.tolist() == [[section, governing]]


@pytest.mark.parametrize(("offer", "section", "verdict"), [("IPE", "IPE 200", "Pass"), ("IPE 80", "IPE 80", "Fail")])
def test_with_no_code_a_pinned_member_is_still_sized_for_its_bending(offer, section, verdict):
    """60 kN·m needs Wel = 169 cm³; IPE 180 has 146."""
    results = solve(sized(offer, w=30))
    assert (column(results.sizing, "Section"), results.verdict) == ([section], verdict)
    assert column(results.sizing, "Utilisation") == approx([169 / {"IPE 200": 194, "IPE 80": 20}[section]], rel=5e-3)


def test_with_no_code_a_stub_is_sized_for_its_shear():
    """4V/3A = 355/√3 MPa needs a diameter of 28.7 mm for 100 kN. Bending over 2 mm needs only 18 mm."""
    sheets = model(
        Nodes=table("Node, X [mm]", ("A", 0), ("B", 2)),
        Members=table("Member, Start, End, Ends, Material, Group", (1, "A", "B", "Rigid", "S355", "Pin")),
        Supports=table("Node, Type", ("A", "Fixed")),
        Loads=table("Node, Fy [kN]", ("B", -100)),
        Groups=table("Group, Choose from", ("Pin", "Round 20; Round 28; Round 30; Round 36")),
    )
    assert solve(sheets).sizing[["Section", "Governed by"]].values.tolist() == [["Round 30", "Shear"]]


def test_a_column_from_aiscs_example_e_1a():
    results = solve(sized("W14", "A992", LRFD, 30, -840))
    assert (column(results.sizing, "Section"), results.verdict) == (["W14x132"], "Pass")
    assert column(results.sizing, "Weight") == approx([132 * 30 / 1000], rel=0.01)


def hanger(sections, **sheets):
    """Three bars that share a load by their stiffness."""
    members = [(name, name, "D", name, section, "S355", "Hot") for name, section in zip("ABC", sections, strict=True)]
    return model(
        Nodes=table("Node, X [m], Y [m]", ("A", -3, 3), ("B", 0, 3), ("C", 2, 3), ("D", 0, 0)),
        Members=table("Member, Start, End, Group, Section, Material, Finish", *members),
        Supports=table("Node, Type", *((node, "Pin") for node in "ABC")),
        Loads=table("Node, Fx [kN], Fy [kN], Case", ("D", 200, -150, "Right"), ("D", -60, -350, "Left")),
        Settings=settings(Design_code=EN, Deflection_limit="7 mm"),
        **sheets,
    )


def portal(sections, **sheets):
    members = [(a + b, a, b, group, sections[group == "Beam"], "S355") for a, b, group in PORTAL]
    return model(
        Nodes=table("Node, X [m], Y [m]", ("A", 0, 0), ("B", 0, 4), ("C", 8, 4), ("D", 8, 0)),
        Members=table("Member, Start, End, Group, Section, Material", *members),
        Supports=table("Node, Type", ("A", "Pin"), ("D", "Pin")),
        Loads=table("Node, Fx [kN], Case", ("B", 15, "All")),
        Member_Loads=table("Member, Wy [kN/m], Case", ("BC", -12, "All")),
        Settings=settings(
            Design_code=EN,
            Joints="Rigid",
            Analysis="Second order",
            **{"Self-weight case": "All"},
            Deflection_limit_X="L/200",
        ),
        **sheets,
    )


PORTAL = [("A", "B", "Columns"), ("B", "C", "Beam"), ("D", "C", "Columns")]
TUBES = {"CHS 60.3x3.2": 574, "CHS 88.9x3.2": 862, "CHS 114.3x4": 1386}
BEAMS = {"IPE 270": 4595, "IPE 300": 5381, "IPE 330": 6261, "IPE 360": 7273, "IPE 400": 8446}


@pytest.mark.parametrize(
    ("structure", "lengths", "areas"),
    [(hanger, {"A": 18**0.5, "B": 3, "C": 13**0.5}, TUBES), (portal, {"Columns": 8, "Beam": 8}, BEAMS)],
    ids=["truss", "frame"],
)
def test_against_trying_every_choice(structure, lengths, areas):
    def volume(sections):
        return sum(areas[name] * length for name, length in zip(sections, lengths.values(), strict=True))

    choices = sorted(product(areas, repeat=len(lengths)), key=volume)
    lightest = next(own for own in choices if solve(structure(own)).verdict == "Pass")
    groups = table("Group, Choose from", *((group, "; ".join(areas)) for group in lengths))
    results = solve(structure([None] * len(lengths), Groups=groups))
    chosen = column(results.sizing, "Section")
    assert (results.verdict, volume(chosen)) == ("Pass", approx(volume(lightest)))
    assert lightest != choices[0]
    named = solve(structure(chosen))
    assert results.checks.equals(named.checks) and results.displacements.equals(named.displacements)


def test_where_nothing_is_strong_enough_the_group_is_named():
    results = solve(sized("CHS 60.3x4; CHS 48.3x4", "S355", EN, axial=-500))
    assert (results.verdict, column(results.sizing, "Section")) == ("Fail", ["CHS 60.3x4"])
    assert 'pass for the group "Main"' in verdict_lines(results)


def test_where_nothing_is_stiff_enough_the_group_is_named():
    results = solve(sized("Round", axial=50, options={"Deflection_limit": "0.01 mm"}))
    assert (results.verdict, column(results.sizing, "Section")) == ("Fail", ["Round 80"])
    assert 'group "Main" were found to make the structure stiff enough' in verdict_lines(results)


def test_a_section_that_cannot_be_checked_is_not_chosen():
    """The lighter tube is class 4."""
    results = solve(sized("CHS 323.9x4; CHS 323.9x8", "S355", EN, axial=-100))
    assert results.verdict == "Pass"
    assert results.sizing[["Section", "Governed by"]].values.tolist() == [["CHS 323.9x8", "What can be checked"]]


@pytest.mark.parametrize(
    ("sheets", "message"),
    [
        (sized("CSH", axial=1), '"CHS"'),
        (sized("Sections", axial=1), "no rows on Sections"),
        (sized("CHS", "S355", EN, axial=1, more={"Net area [mm²]": 100}), "cannot have a Net area"),
        (sized("CHS", axial=1, more={"Group": "Mian"}), 'No member is in the group "Main"'),
    ],
)
def test_refusals(sheets, message):
    assert message in refusals(sheets)


def buffered(**more):
    """An environment in which C holds its output back, as it does for most users."""
    return {name: value for name, value in os.environ.items() if name != "PYTHONUNBUFFERED"} | more


def test_another_process_makes_the_same_choice_and_prints_only_json(tmp_path):
    sheets = hanger([None] * 3, Groups=table("Group, Choose from", *((group, "CHS 88.9; SHS 80") for group in "ABC")))
    done = run("solve", save(tmp_path / "hanger.xlsx", sheets), "--json", env=buffered(PYTHONHASHSEED="1"))
    theirs = pd.read_excel(json.loads(done.stdout)["output"], "Sizing", engine="calamine")
    assert column(theirs, "Section") == column(solve(sheets).sizing, "Section")


def test_what_c_prints_while_silenced_never_arrives():
    code = """
import ctypes, sys
from sheettruss.design.sizing.silence import silenced
puts = ctypes.CDLL("ucrtbase" if sys.platform == "win32" else None).puts
puts(b"before")
with silenced():
    puts(b"stray")
puts(b"after")
"""
    assert subprocess.check_output([sys.executable, "-c", code], env=buffered(), cwd=ROOT).split() == [
        b"before",
        b"after",
    ]
