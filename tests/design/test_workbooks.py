"""From a workbook to its checks. Section figures are those of the makers' and AISC's tables."""

import json
from math import pi, sqrt

import openpyxl
import pandas as pd
import pytest
from pytest import approx

import sheettruss
from tests.design.by_hand import aisc_strut, checked, en_strut
from tests.support import ROOT, cells, column, model, refusals, run, save, settings, solve, table, text_of, warnings

EN, LRFD, ASD = "EN 1993-1-1", "AISC 360 LRFD", "AISC 360 ASD"


def bar(section, material="S355", code=None, length=4, axial=0, w=0, more=None, options=None, **sheets):
    """Simply supported, in kN and m; for AISC, in kip and ft."""
    force, unit = ("kip", "ft") if code in (LRFD, ASD) else ("kN", "m")
    row = {"Member": 1, "Start": "A", "End": "B", "Section": section, "Material": material, **(more or {})}
    base = {
        "Nodes": table(f"Node, X [{unit}], Y [{unit}]", ("A", 0, 0), ("B", length, 0)),
        "Members": [list(row), list(row.values())],
        "Supports": table("Node, Type", ("A", "Pin"), ("B", "Roller")),
        "Loads": table(f"Node, Fx [{force}]", ("B", axial)),
        "Member Loads": table(f"Member, Wy [{force}/{unit}]", (1, -w)) if w else None,
        "Settings": settings(Design_code=code, **(options or {})),
    }
    return model(base, **sheets)


def stretch(sheets):
    return column(solve(sheets).displacements, "Ux")[1]


def verdict_lines(results):
    return "\n".join(results._analysis.verdict_lines)


@pytest.mark.parametrize(
    ("section", "material", "EA"),
    [
        ("HE 200 A", "S355J2", 210 * 5383),
        ("114.3x5 CHS", "s275", 210 * 1717),
        ("w14X90", "A992", 29_000 * 26.5 * 4.4482),
    ],
)
def test_the_catalogue_serves_a_plain_analysis(section, material, EA):
    assert stretch(bar(section, material, axial=100)) == approx(100 * 4000 / EA, rel=1e-3)


def test_the_workbooks_own_rows_win():
    own = {
        "Sections": table("Section, A [mm²]", ("IPE 300", 1000)),
        "Materials": table("Material, E [GPa]", ("S355", 100)),
    }
    assert stretch(bar("IPE 300", axial=100, **own)) == approx(4)


@pytest.mark.parametrize(("area", "verdict"), [(5400, "Pass"), (5000, "Incomplete")])
def test_a_shape_is_dropped_where_its_area_is_not_the_one_typed(area, verdict):
    results = solve(bar("IPE 300", code=EN, axial=-50, more={"A [mm²]": area}))
    assert (results.verdict, len(results.warnings)) == (verdict, verdict != "Pass")
    assert column(results.stresses, "Stress") == approx([-50e3 / area])


@pytest.mark.parametrize(
    ("section", "material", "cell", "meant"), [("IPE 310", "S355", "D2", "IPE 300"), ("IPE 300", "S356", "E2", "S355")]
)
def test_an_unknown_name_is_refused_with_the_nearest(section, material, cell, meant):
    message = refusals(bar(section, material, axial=1))
    assert message.startswith(f"Members!{cell}") and f'Did you mean "{meant}"' in message


@pytest.mark.parametrize(("finish", "curve"), [("Hot", "a"), ("Cold", "c"), (None, "c")])
def test_a_tube_takes_the_curve_of_its_finish(finish, curve):
    results = solve(bar("CHS 114.3x5", code=EN, axial=-200, more={"Finish": finish}, options={"Gamma_M1": 1.1}))
    row, resistance = checked(results, 1, "Compression"), en_strut(1717, 38.7, 4000, curve) / 1.1
    assert (row.Demand, row.Resistance, row.Utilisation) == approx((200, resistance, 200 / resistance), rel=3e-3)
    assert len(results.warnings) == (finish is None)


def test_buckling_lengths_reach_their_own_axes():
    lengths = {"Buckling length major [m]": 8, "Buckling length minor [m]": 2, "Unbraced length [m]": 2}
    row = checked(solve(bar("HEB 200", code=EN, axial=-500, more=lengths)), 1, "Compression")
    assert row.Resistance == approx(en_strut(7810, 85.4, 8000, "b"), rel=3e-3)


def test_a_beam_buckles_sideways_to_en_1993():
    results = solve(bar("IPE 300", code=EN, length=6, w=10))
    euler = pi**2 * 210_000 * 604e4 / 6000**2
    slenderness = sqrt(628e3 * 355 / (1.13 * euler * sqrt(126e9 / 604e4 + 81_000 * 20.1e4 / euler)))
    phi = 0.5 * (1 + 0.34 * (slenderness - 0.4) + 0.75 * slenderness**2)
    chi = 1 / (phi + sqrt(phi**2 - 0.75 * slenderness**2))
    bending, shear = checked(results, 1, "Bending major"), checked(results, 1, "Shear")
    assert (bending.Demand, bending.Resistance, bending.Unit) == (approx(45), approx(chi * 628 * 0.355, 0.01), "kN·m")
    assert (shear.Demand, shear.Resistance) == approx((30, 2570 * 0.355 / sqrt(3)), rel=3e-3)


@pytest.mark.parametrize(("code", "factor", "alpha"), [(LRFD, 0.9, 1), (ASD, 1 / 1.67, 1.6)])
def test_a_beam_column_to_aisc_360(code, factor, alpha):
    results = solve(bar("W12x58", "A992", code, 20, -100, 1, {"Unbraced length [ft]": 0}))
    strut, beam = factor / 0.9 * aisc_strut(17.0, 2.51, 240, 50), factor * 50 * 86.4 / 12
    moment = 50 / (1 - alpha * 100 / (pi**2 * 29_000 * 475 / 240**2))
    assert checked(results, 1, "Compression").Resistance == approx(strut, rel=3e-3)
    assert checked(results, 1, "Combined").Utilisation == approx(100 / strut + 8 / 9 * moment / beam, rel=3e-3)


def test_a_rolled_beam_is_bent_about_its_minor_axis():
    row = checked(solve(bar("IPE 300", code=EN, w=10, more={"Roll": 90})), 1, "Bending minor")
    assert (row.Demand, row.Resistance) == approx((20, 125.2 * 0.355), rel=3e-3)


def floor_beam(limit, *combinations, **sheets):
    """Under 10 kN/m it sags 9.617 mm, by 5wL⁴/384EI."""
    return bar(
        "IPE 300",
        code=EN,
        length=6,
        more={"Unbraced length [m]": 0},
        options={"Deflection_limit": limit},
        Loads=None,
        Member_Loads=table("Member, Wy [kN/m], Case", (1, -10, "Floor")),
        Combinations=table("Combination, Limit state, Floor", *combinations),
        **sheets,
    )


@pytest.mark.parametrize(
    ("limit", "combinations", "verdict"),
    [
        ("L/620", [("ULS", "Strength", 1.5), ("SLS", "Service", 1)], "Pass"),
        ("L/630", [("ULS", "Strength", 1.5), ("SLS", "Service", 1)], "Fail"),
        ("L/620", [("Both", None, 1.5)], "Fail"),
        ("100 mm", [("ULS", "Strength", 1.5), ("SLS", "Service", 6)], "Pass"),
        ("100 mm", [("ULS", "Strength", 6), ("SLS", "Service", 1)], "Fail"),
        ("L/360", [("ULS", "Strength", 1.5)], "Incomplete"),
        ("L/360", [("SLS", "Service", 1)], "Incomplete"),
    ],
)
def test_each_combination_serves_its_limit_state(limit, combinations, verdict):
    assert solve(floor_beam(limit, *combinations)).verdict == verdict


def frame(nodes, supports, load, limit):
    """A chain of rigid IPE 300 through the nodes, which are numbered from 0."""
    members = [(n, n - 1, n, "IPE 300", "S355", "Rigid") for n in range(1, len(nodes))]
    return model(
        Nodes=table("Node, X [m], Y [m]", *((n, *point) for n, point in enumerate(nodes))),
        Members=table("Member, Start, End, Section, Material, Ends", *members),
        Supports=table("Node, Type", *supports.items()),
        Loads=table("Node, Fx [kN], Fy [kN]", load),
        Settings=settings(**{f"Deflection_limit_{limit}": "L/360"}),
    )


@pytest.mark.parametrize(
    ("sheets", "L"),
    [
        (frame([(0, 0), (2, 0), (4, 3), (8, 0)], {0: "Pin", 3: "Roller"}, (2, 0, -9), "Y"), 8),
        (frame([(0, 0), (3, 0), (6, 0), (16, 0)], {0: "Pin", 2: "Roller", 3: "Roller"}, (1, 0, -9), "Y"), 6),
        (frame([(0, 0), (1, 0), (3, 0)], {0: "Fixed"}, (2, 0, -9), "Y"), 3),
        (frame([(0, 0), (6, 0), (8, 0)], {0: "Pin", 1: "Roller"}, (2, 0, -9), "Y"), 2),
        (frame([(0, 0), (0, 4), (9, 4), (9, 0)], {0: "Pin", 3: "Pin"}, (1, 9, 0), "X"), 4),
    ],
    ids=["span on plan", "own span", "cantilever", "overhang", "height"],
)
def test_what_l_stands_for(sheets, L):
    assert f"(L/360, with L = {L} m)" in verdict_lines(solve(sheets))


def test_what_is_not_checked_is_said_everywhere(tmp_path):
    results = solve(bar("L 100x100x10", code=EN, axial=20, w=0.1))
    assert results.verdict == "Incomplete"
    row = checked(results, 1, "Bending major")
    assert row.Result.startswith("Not checked: ") and pd.isna(row.Utilisation) and pd.isna(row.Resistance)
    sheettruss.write(results, path := tmp_path / "results.xlsx")
    assert "Not checked in this member: bending major" in text_of(path, "Calculation")
    assert "Not checked, as" in text_of(path, "Summary")


def test_a_failure_outranks_what_is_not_checked():
    assert solve(bar("L 100x100x10", code=EN, axial=2000, w=0.1)).verdict == "Fail"


def test_a_slender_strut_is_only_warned_of():
    sheets = bar("HSS2x2x1/8", "A500 Gr C", LRFD, 20, -0.1)
    assert (solve(sheets).verdict, "above the 200" in warnings(sheets)) == ("Pass", True)


def test_the_json_the_batch_summary_and_the_envelope_follow_the_code(tmp_path):
    """A strut that Euler's formula passes."""
    models = [bar("CHS 114.3x5", code=code, axial=-300, more={"Finish": "Cold"}) for code in (None, EN)]
    paths = [save(tmp_path / f"{n}.xlsx", sheets) for n, sheets in enumerate(models)]
    used = [300 / (pi**2 * 210 * 257e4 / 4000**2), 300 / en_strut(1717, 38.7, 4000, "c")]
    done = run("solve", *paths, "--json", "--jobs", 1, "--summary", tmp_path / "all.xlsx")
    records = sorted(map(json.loads, done.stdout.splitlines()), key=lambda record: record["input"])
    summary = pd.read_excel(tmp_path / "all.xlsx", engine="calamine")
    assert [record["verdict"] for record in records] == summary["Verdict"].tolist() == ["Pass", "Fail"]
    assert [record["utilisation"] for record in records] == approx(used, rel=3e-3)
    assert summary.filter(like="tilisation").iloc[:, 0].tolist() == approx(used, rel=3e-3)
    assert column(solve(models[1]).envelope, "Utilisation") == approx(used[1:], rel=3e-3)


def many_shapes(code, material, *sections):
    """Side by side, each pressed and bent."""
    n = range(len(sections))
    return model(
        Nodes=table("Node, X [m], Y [m]", *((f"{end}{i}", x, i) for i in n for end, x in (("A", 0), ("B", 3)))),
        Members=table(
            "Member, Start, End, Section, Material", *((i, f"A{i}", f"B{i}", sections[i], material) for i in n)
        ),
        Supports=table(
            "Node, Type", *((f"{end}{i}", kind) for i in n for end, kind in (("A", "Pin"), ("B", "Roller")))
        ),
        Loads=table("Node, Fx [kN]", *((f"B{i}", -150) for i in n)),
        Member_Loads=table("Member, Wy [kN/m]", *((i, -8) for i in n[:-1])),
        Settings=settings(Design_code=code),
    )


def test_the_calculation_recalculated_is_the_checks(libreoffice, tmp_path):
    sources = {
        "en": many_shapes(EN, "S355", "IPE 200", "RHS 200x100x4", "CHS 88.9x4", "Flat 100x40", "L 100x100x8"),
        "asd": many_shapes(ASD, "A992", "W8x10", "HSS8x4x1/8", "Pipe4STD", "WT6x20", "C10x20", "L4x4x1/4"),
        "us": ROOT / "samples" / "us-truss.xlsx",
    }
    results = {tmp_path / f"{name}.xlsx": solve(source) for name, source in sources.items()}
    for path, own in results.items():
        sheettruss.write(own, path, steps=False)
    book = openpyxl.load_workbook(tmp_path / "us.xlsx")
    next(row for row in book["Calculation"] if row[0].value == "greatest tension")[3].value = 200
    book.save(tmp_path / "retyped.xlsx")
    *fresh, retyped = libreoffice([*results, tmp_path / "retyped.xlsx"])

    def outcomes(path):
        rows = cells(path, "Calculation")
        return [(row[3], rows[n + 1][3]) for n, row in enumerate(rows) if row[0] == "utilisation"]

    for path, own in zip(fresh, results.values(), strict=True):
        worst = own.checks.groupby("Section")["Utilisation"].max().sort_values(ascending=False)
        assert outcomes(path) == [(approx(used), "FAILS" if used > 1 else "Passes") for used in worst]
    assert (approx(200 / (0.75 * 65 * 2.59)), "FAILS") in outcomes(retyped)


def test_a_power_is_not_part_of_a_subscript(tmp_path):
    sheettruss.write(solve(bar("HEB 200", code=EN, axial=-500)), path := tmp_path / "results.xlsx")
    texts = [cell.value for cell in openpyxl.load_workbook(path, rich_text=True)["Calculation"]["C"]]
    lowered = [run.text for text in texts if isinstance(text, list) for run in text if run.font.vertAlign]
    assert lowered and "²" not in "".join(lowered)
