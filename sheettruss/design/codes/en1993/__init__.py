"""EN 1993-1-1:2005 with its recommended values. Its axes are y (major) and z (minor)."""

from sheettruss.design.codes.en1993.axial import compression, tension
from sheettruss.design.codes.en1993.beams import bending, shear
from sheettruss.design.codes.en1993.interaction import combined
from sheettruss.design.codes.member import Member
from sheettruss.design.codes.records import Flags, Rules
from sheettruss.model.section import Shape

__all__ = ["OF_SHAPES", "STRONGEST", "advice", "assumptions", "bending", "combined", "compression", "shear", "tension"]

STRONGEST = 460.5e6


def advice(m: Member) -> dict[str, Flags]:
    return {}


OF_SHAPES: dict[tuple[Shape, ...], str] = {
    ("angle",): "A single angle in compression takes the lesser resistance of a concentric strut and of Annex BB.1.2, "
    "which needs a weld or two bolts at each end. In class 4, the shift of its centroid is neglected.",
    ("double angle",): "Double angles are taken as joined within 15 times their least radius of gyration (6.4.4).",
}


def assumptions(rules: Rules) -> list[str]:
    return [
        "Members are checked to EN 1993-1-1:2005 with its recommended values, and no national annex: "
        f"γM0 = {rules.gamma_m0:g}, γM1 = {rules.gamma_m1:g}, γM2 = {rules.gamma_m2:g}, η = 1.",
        "Built-in grades have the strengths of Table 3.1, which first fall above 40 mm.",
        "Buckling curves are those of Table 6.2. Hollow sections take a if hot-finished (a0 in S460), and c if cold.",
        "Lateral-torsional buckling follows 6.3.2.3 for I sections, with f from kc = 1/√C1 in place of Table 6.6, "
        "and 6.3.2.2 for others. "
        "Interaction follows Annex B.",
        "C1 and Cm come from the member's moment diagram. They are 1.0 where the braces are not at the member's "
        "ends, as on a cantilever. Where the member can sway, Cm is at least 0.9.",
        "Sway imperfections (5.3.2) are included only if they are among the loads.",
    ]
