"""Published worked examples. Figures are design resistances in kN and m or kip and ft; Combined is a utilisation.

AISC   Design Examples v16.0, as quoted in the tests of steelsnakes
SCI    P364 and P374, and NSC (New Steel Construction, Technical Digest 2018), as quoted in mCalcCanvas
G&N    Gardner and Nethercot, Designers' Guide to EN 1993-1-1
JRC    Design of steel buildings with worked examples, 2014
SBE    Steel Buildings in Europe

Where a source gives only a resistance, the load is ours.
"""

from math import nan
from typing import NamedTuple

from sheettruss.design.catalogue import section_from
from tests.design.members import ASD, EN, LRFD, figure, member


class Example(NamedTuple):
    source: str
    rows: tuple
    published: dict

    @property
    def section(self):
        return self.rows[1].sections[0].name


def example(source, rows, **published):
    return Example(source, rows, {name.replace("_", " "): value for name, value in published.items()})


TIE = section_from("Flat 200x25", nan, 0.025, 0.2, nan)
HSS = "A500 Gr C"

# fmt: off
EXAMPLES = [
    example("G&N 6.1", member(EN, TIE, (265, 430), 2, 1000, net=4406, gamma_m2=1.1), Tension=1325),
    example("G&N 6.1, net section", member(EN, TIE, (355, 430), 2, 1000, net=4406, gamma_m2=1.1), Tension=1550),
    example("G&N 6.7", member(EN, "CHS 244.5x10", "S355", 4, -1630, hot=True), Compression=2297),
    example("JRC 1", member(EN, "HEB 340", "S355", 4.335, -3326), Compression=4186.2),
    example("JRC 2", member(EN, "IPE 400", "S355", 6, w=25.4, Lb=0), Bending_major=464.0, Shear=875.0),
    example("SBE A.5", member(EN, "HEB 300", "S235", 8, -2000, Lminor=4, Lb=4), Compression=0.808 * 14900 * 0.235),
    example("SBE 2", member(EN, "IPE 450", "S355", 1.7, -127, major=(356, 356)), Bending_major=581, Combined=0.653),
    example("NSC", member(EN, "UB 457x152x82", (345, 470), 4, -800, major=(0, 60), minor=(0, 15)),
            Compression=1200, Bending_major=518, Bending_minor=82.8, Combined=0.97),
    example("SCI P364 3", member(EN, "UB 457x191x67", "S275", 9, w=20, Lb=0), Bending_major=404, Shear=650),
    example("SCI P364 9", member(EN, "UC 356x368x129", (345, 470), 6, -3500), Compression=3678),
    example("SCI P364 10", member(EN, "UC 305x305x97", "S275", 6, -2850, Lminor=3, Lb=3), Compression=2943),
    example("SCI P374 2", member(EN, "SHS 200x200x6.3", "S355", 6, -920, hot=True), Compression=1151),
    example("SCI P374 4", member(EN, "RHS 250x150x16", "S355", 5, w=58, hot=True), Bending_major=322, Shear=1473),
    example("SCI P374 5", member(EN, "SHS 150x150x6.3", "S355", 3.5, -600, major=(0, 20), minor=(0, 5), hot=True),
            Compression=1014, Bending_major=68, Combined=0.86),
    example("SCI P374 6", member(EN, "SHS 150x150x5", "S355", 3.6, -525, major=(5.05, 10.1), Lminor=1.8, hot=True),
            Bending_major=55, Combined=0.85),
    example("AISC D.1", member(LRFD, "W8x21", "A992", 25, 180), Tension=277),
    example("AISC D.1, net section", member(LRFD, "W8x21", "A992", 25, 180, net=4.32), Tension=211),
    example("AISC D.2", member(LRFD, "L4x4x1/2", (50, 65), 15, 120, net=0.869 * 3.31), Tension=140),
    example("AISC E.1C", member(LRFD, "W14x132", "A992", 30, -840), Compression=892),
    example("AISC E.1D", member(LRFD, "W14x90", "A992", 30, -840, Lminor=15, Lb=15), Compression=927),
    example("AISC E.1E", member(LRFD, "W16x31", "A992", 5, -100), Compression=0.9 * 349),
    example("AISC E.5", member(LRFD, "2L4x3-1/2x3/8x3/4LLBB", (50, 65), 8, -100), Compression=157),
    example("AISC E.6", member(LRFD, "2L5x3x1/4x3/4LLBB", (50, 65), 8, -60), Compression=0.9 * 22.9 * 3.58),
    example("AISC E.7", member(LRFD, "WT7x34", "A992", 20, -100), Compression=128),
    example("AISC E.8", member(LRFD, "WT7x15", "A992", 20, -30), Compression=36.6),
    example("AISC E.9", member(LRFD, "HSS12x10x3/8", HSS, 16, -500), Compression=556),
    example("AISC E.10", member(LRFD, "HSS12x8x3/16", HSS, 30, -140, Lmajor=24, Lminor=24), Compression=151),
    example("AISC E.11", member(LRFD, "Pipe10STD", "A53 Gr B", 30, -200, Lminor=15), Compression=221),
    example("AISC E.14A", member(LRFD, "L5x3x1/2", (50, 65), 5, -40), Compression=52.3),
    example("AISC F.1-2B", member(LRFD, "W18x50", "A992", 35, w=1.74, Lb=11.7), Bending_major=0.9 * 4060 / 12),
    example("AISC F.1-3B", member(LRFD, "W18x50", "A992", 17.5, w=1.74, major=(0, 266.4)),
            Bending_major=0.9 * 3840 / 12),
    example("AISC F.2-2B", member(LRFD, "C15x33.9", (50, 65), 25, w=1, Lb=5), Bending_major=0.9 * 2300 / 12),
    example("AISC F.3B, ASD", member(ASD, "W21x48", "A992", 40, w=1.25, Lb=0), Bending_major=5310 / 12 / 1.67),
    example("AISC F.5", member(LRFD, "W12x58", "A992", 15, wz=1), Bending_minor=0.9 * 1630 / 12),
    example("AISC F.6", member(LRFD, "HSS3-1/2x3-1/2x1/8", HSS, 7.5, w=0.5), Bending_major=7.20),
    example("AISC F.7B", member(LRFD, "HSS10x6x3/16", HSS, 21, w=0.8), Bending_major=0.9 * 796 / 12),
    example("AISC F.8B", member(LRFD, "HSS8x8x3/16", HSS, 21, w=0.7), Bending_major=0.9 * 605 / 12),
    example("AISC F.9B", member(LRFD, "Pipe8XS", "A53 Gr B", 16, w=1), Bending_major=81.4),
    example("AISC F.10", member(LRFD, "WT5x6", "A992", 6, w=0.5, Lb=0), Bending_major=0.9 * 97.6 / 12),
    example("AISC F.11A", member(LRFD, "L4x4x1/4", (50, 65), 6, w=0.3), Bending_major=0.9 * 49.2 / 12),
    example("AISC F.12", member(LRFD, "Flat 5x3 in", (50, 65), 12, w=1, Lb=6), Bending_major=0.9 * 938 / 12),
    example("AISC F.13", member(LRFD, "Round 1 in", (50, 65), 2.5, point=0.5), Bending_major=0.9 * 7.86 / 12),
    example("AISC G.1B", member(LRFD, "W24x62", "A992", 4, w=145, Lb=0), Shear=306),
    example("AISC G.2B", member(LRFD, "C15x33.9", (50, 65), 4, w=50), Shear=162),
    example("AISC G.3", member(LRFD, "L5x3x1/4", (50, 65), 2, w=20), Shear=33.8),
    example("AISC G.4", member(LRFD, "HSS6x4x3/8", HSS, 2, w=60), Shear=93.6),
    example("AISC G.5", member(LRFD, "HSS16.000x0.375", HSS, 32, w=2), Shear=232),
    example("AISC G.6", member(LRFD, "W21x48", "A992", 2, wz=100), Shear=189),
    example("AISC G.7", member(LRFD, "C9x20", (50, 65), 2, wz=30), Shear=0.9 * 65.7),
    example("AISC H.1B", member(LRFD, "W14x99", "A992", 14, -400, major=(0, 250), minor=(0, 80)),
            Compression=1130, Bending_minor=311, Combined=0.929),
]
# fmt: on


def table():
    """Rows of source, section, check, the published figure and ours."""
    return [
        (example.source, example.section, name, published, figure(example.rows, name))
        for example in EXAMPLES
        for name, published in example.published.items()
    ]
