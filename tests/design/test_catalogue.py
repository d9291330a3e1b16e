import math
import random
import subprocess
import sys

import pytest
from pytest import approx

from sheettruss.design.catalogue import (
    FAMILIES,
    GRADES,
    bars,
    family,
    grade_named,
    nearest_sections,
    rolled,
    section_from,
    section_named,
)
from sheettruss.design.catalogue.tables import INCH, every_row, table
from tests.support import ROOT

NAN = math.nan
FLEXURAL = "area inertia_major inertia_minor modulus_major modulus_minor plastic_major plastic_minor"

SPELLINGS = {
    "HEA 200": ["HEA200", "HE 200 A", "he200a", "HE-A 200", "IPBl 200"],
    "UB 457x152x82": ["457x152x82 UB", "UKB 457 × 152 × 82", "457x152 UB 82"],
    "UPN 200": ["UNP200", "UPN-200"],
    "CHS 114.3x5": ["114.3x5 CHS", "chs114,3*5,0", "CHS 114.3 x 5 mm", "CHS Ø114.3x5"],
    "SHS 150x150x6.3": ["SHS150x6.3", "150x150x6.3 SHS"],
    "RHS 250x150x16": ["rhs 250X150X16.0"],
    "L 100x100x10": ["L100x10", "100x100x10 EA", "Angle 100x100x10"],
    "W14x90": ["w14X90", "W 14 x 90"],
    "WT10.5x22": ["WT10.5X22"],
    "L4x3-1/2x1/4": ["L4 x 3 1/2 x 1/4", "L4x3.5x.25", "L4x3½x¼"],
    "2L4x4x1/2x3/8": ["2 L4X4X1/2X3/8"],
    "2L6x4x1/2LLBB": ["2L6x4x1/2 llbb"],
    "HSS12x8x3/16": ["HSS 12x8x0.188", "HSS12X8X.1875"],
    "HSS6.625x0.280": ["HSS6.625x.28"],
    "Pipe3-1/2XS": ["Pipe 3 1/2 XS", "pipe 3.5 x-strong"],
    "Round 20": ["Ø20", "RD 20", "rod 20 mm"],
    "Round 0.75 in": ["Rod 3/4", 'Round 0.75"'],
    "Flat 100x10": ["FL 100x10", "PL10x100"],
    "Flat 6x0.5 in": ["PL1/2x6"],
}


@pytest.mark.parametrize("name", SPELLINGS)
def test_names_are_read_as_typed(name):
    assert {section_named(text).name for text in [name, *SPELLINGS[name]]} == {name}


@pytest.mark.parametrize(
    "text",
    [
        "",
        "Chord",
        "Bar 12",
        "Rod 2",
        "W1",
        "L1",
        "IPE",
        "IPE 271",
        "HE 200",
        "HEAA 200",
        "IPE 300 A",
        "2 IPE 300",
        "1/2 IPE 300",
        "CHS 50x25",
        "CHS 100x0",
        "CHS 4x0.25",
        "SHS 100x50x5",
        "RHS 40x20x9",
        "2L6x4x1/2",
        "L4x4x1/0",
        "2L 100x100x10",
        "114.3x5",
        "4 Ø20",
    ],
)
def test_other_text_is_no_section(text):
    assert section_named(text) is None


def test_no_text_raises():
    rng = random.Random(1)
    parts = [*'x/ .,-"0½²', "CHS", "RHS", "SHS", "L", "2L", "W", "Flat", "Round", "1", "20", "300", "9" * 20]
    for _ in range(2000):
        text = "".join(rng.choices(parts, k=rng.randint(1, 8)))
        assert (section := section_named(text)) is None or section.inertia_least > 0
        assert grade_named(text) is None


def test_other_text_reads_no_table():
    code = (
        "import sys; from sheettruss.design.catalogue import section_named, tables; section_named('Chord 1');"
        "assert not tables.table.cache_info().currsize and 'pandas' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", code], cwd=ROOT, check=True)


@pytest.mark.parametrize(
    ("text", "meant"),
    [("IPE 271", "IPE 270"), ("W14x91", "W14x90"), ("HE 200", "HEA 200"), ("HSS4x8x1/4", "HSS8x4x1/4"),
     ("IEP 300", "IPE 300"), ("2L6x4x1/2", "2L6x4x1/2LLBB"), ("Pipe 4", "Pipe4STD")],
)  # fmt: skip
def test_nearest(text, meant):
    assert nearest_sections(text)[0] == meant


def test_every_row_is_found_under_its_own_name():
    assert [row["name"] for _, row in every_row() if section_named(row["name"]).name != row["name"]] == []


def test_families():
    for name in FAMILIES:
        areas = [section.area for section in family(name)]
        assert len(areas) > 10 and areas == sorted(areas)
    assert {section.name.split("x")[0] for section in family("w 12")} == {"W12"}
    assert family("L 100")[0].name.startswith("L 100x")
    assert "SHS 100x100x3" in {s.name for s in family("SHS")} - {s.name for s in family("SHS", is_hot=True)}
    assert [family(text) for text in ("IPE 300", "W13", "Sections", "")] == [None] * 4


# Makers' tables, in cm: A, Iy, Iz, Wpl,y, It, and Iw in thousands.
@pytest.mark.parametrize(
    ("name", "is_hot", "figures"),
    [
        ("IPE 300", True, (53.8, 8356, 604, 628, 20.1, 126)),
        ("HEB 340", True, (170.9, 36660, 9690, 2408, 257, 2454)),
        ("UB 457x191x67", True, (85.5, 29400, 1450, 1470, 37.1, 705)),
        ("UC 203x203x46", True, (58.7, 4570, 1550, 497, 22.2, 143)),
        ("PFC 200x90x30", True, (37.9, 2520, 314, 291, 18.3, 19.7)),
        ("UPN 200", True, (32.2, 1910, 148, 228, 11.9, 9.07)),
        ("RHS 250x150x16", True, (115, 8880, 3870, 906, 8870, 0)),
        ("SHS 150x150x8", False, (43.2, 1412, 1412, 226, 2364, 0)),
        ("CHS 244.5x10", True, (73.7, 5073, 5073, 550, 10150, 0)),
    ],
)
def test_european_properties_are_the_published_ones(name, is_hot, figures):
    s = section_named(name, is_hot)
    assert (s.area * 1e4, s.inertia_major * 1e8, s.inertia_minor * 1e8, s.plastic_major * 1e6) == approx(
        figures[:4], rel=0.007
    )
    assert (s.torsion * 1e8, s.warping * 1e9) == approx(figures[4:], rel=0.035)


def test_british_sections_weigh_what_their_names_say():
    for section in (*family("UB"), *family("UC"), *family("PFC")):
        assert section.area * 7850 == approx(float(section.name.split("x")[-1]), rel=0.015, abs=0.6), section.name


def test_european_names_give_their_sizes():
    for (letters, sizes), row in table("european"):
        if letters in ("ipe", "heb", "upn", "upe"):
            assert sizes == (float(row["h"]),)
        if letters == "l":
            assert sizes == tuple(float(row[column]) for column in ("h", "b", "tw"))


def worked_out(s):
    """From the dimensions alone. AISC leaves the fillets out of angles, and rounds a box's corners by 2t."""
    return {
        "I": lambda: rolled.i_section("", s.height, s.width, s.web, s.flange, s.root),
        "channel": lambda: rolled.channel("", s.height, s.width, s.web, s.flange, 0),
        "angle": lambda: rolled.angle("", s.height, s.width, s.web, 0),
        "box": lambda: bars.box("", s.height, s.width, s.web, 2 * s.web, s.web),
        "round tube": lambda: bars.circle("", s.height, s.web),
    }[s.shape]()


@pytest.mark.parametrize(
    ("name", "fields", "tolerance"),
    [
        ("W", f"{FLEXURAL} warping torsion", 0.04),
        ("HP", FLEXURAL, 0.04),
        ("M", "area inertia_major plastic_major", 0.08),
        ("S", "area inertia_major plastic_major", 0.08),
        ("C", "area inertia_major plastic_major", 0.04),
        ("MC", "area inertia_major plastic_major", 0.04),
        ("L", f"{FLEXURAL} inertia_least offset_major", 0.06),
        ("HSS", f"{FLEXURAL} torsion", 0.05),
        ("HSS round", f"{FLEXURAL} torsion", 0.02),
        ("Pipe", f"{FLEXURAL} torsion", 0.04),
    ],
)
def test_american_tables_agree_with_their_dimensions(name, fields, tolerance):
    ratios = {
        (section.name, field): getattr(section, field) / getattr(ours, field)
        for section in family(name)
        for ours in [worked_out(section)]
        for field in fields.split()
    }
    assert {key: round(ratio, 3) for key, ratio in ratios.items() if abs(ratio - 1) > tolerance} == {}


def test_a_tee_is_half_a_beam():
    for tee in (*family("WT"), *family("MT"), *family("ST")):
        depth, weight = map(float, tee.name[2:].split("x"))
        beam = section_named(nearest_sections(f"{tee.name[0]}{2 * depth}x{2 * weight}")[0]) if depth < 4 else None
        beam = beam or section_named(f"{tee.name[0]}{2 * depth}x{2 * weight}")
        halves = (beam.area / 2, beam.inertia_minor / 2, beam.height / 2)
        assert (tee.area, tee.inertia_minor, tee.height) == approx(halves, rel=0.03), tee.name


def test_a_double_angle_is_two_angles():
    for pair in family("2L"):
        sizes = pair.name[1:].removesuffix("LLBB").removesuffix("SLBB").split("x")
        one, is_turned = section_named("x".join(sizes[:3])), pair.name.endswith("SLBB")
        upright = (one.inertia_minor, one.width) if is_turned else (one.inertia_major, one.height)
        assert (pair.area / 2, pair.inertia_major / 2, pair.height) == approx((one.area, *upright), rel=0.015), (
            pair.name
        )


@pytest.mark.parametrize(
    ("name", "polar"), [("C15x50", 5.49), ("L6x4x1/2", 2.91), ("WT22x204", 8.87), ("2L4x4x1/2", 2.28)]
)
def test_shear_centres_give_the_tabulated_polar_radius(name, polar):
    s = section_named(name)
    squared = (s.inertia_major + s.inertia_minor) / s.area + s.offset_major**2 + s.offset_minor**2
    assert math.sqrt(squared) / INCH == approx(polar, rel=0.005)


def test_own_sections():
    lying = section_from("Flat", NAN, 0.025, 0.2, NAN)
    assert (lying.shape, lying.thickness) == ("flat", 0.025)
    assert (lying.inertia_major, lying.plastic_minor) == approx((0.2 * 0.025**3 / 12, 0.025 * 0.2**2 / 4))
    box = section_from("Box", NAN, 1, 20, 10)
    assert (box.area, box.inertia_major, box.plastic_major) == approx((56, (20e3 - 18 * 512) / 12, 500 - 18 * 16))
    assert section_from("Square", NAN, NAN, 1, 1).torsion == approx(0.1406, rel=0.003)
    assert [section_from("Rod", 2, t, NAN, NAN).shape for t in (NAN, 1, 0.5)] == ["round", "round", "round tube"]
    with pytest.raises(ValueError):
        section_from("Nothing", NAN, NAN, 1, NAN)


def test_grades():
    assert all(grade_named(name) is grade for name, grade in GRADES.items())
    typed = ("s 355", "S355J2+N", "S275J0H", "S460ML", "ASTM A572 Grade 50", "A500-C")
    assert [grade_named(text).name for text in typed] == ["S355", "S355", "S275", "S460", "A572 Gr 50", "A500 Gr C"]
    assert [grade_named(text) for text in ("Steel", "A500", "S275M", "S356")] == [None] * 4
    assert GRADES["A992"].unit_weight == approx(76973, rel=1e-4)  # 490 lb/ft³


@pytest.mark.parametrize(
    ("name", "strengths"), [("HEM 400", (355e6, 490e6)), ("Round 45", (335e6, 470e6)), ("Round 90", (NAN, NAN))]
)
def test_strength_falls_with_thickness(name, strengths):
    assert GRADES["S355"].strengths(section_named(name)) == approx(strengths, nan_ok=True)
