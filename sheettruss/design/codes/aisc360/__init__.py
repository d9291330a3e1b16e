"""ANSI/AISC 360-22, by LRFD or ASD. Its axes are x (major) and y (minor)."""

from sheettruss.design.codes.aisc360.axial import compression, tension
from sheettruss.design.codes.aisc360.interaction import bending, combined
from sheettruss.design.codes.aisc360.webs import shear
from sheettruss.design.codes.elastic import angle_length, least_radius
from sheettruss.design.codes.member import Member
from sheettruss.design.codes.records import ASD, Flags, Rules
from sheettruss.design.codes.values import greatest
from sheettruss.model.section import Shape

__all__ = ["OF_SHAPES", "STRONGEST", "advice", "assumptions", "bending", "combined", "compression", "shear", "tension"]

STRONGEST = 690.5e6


def advice(m: Member) -> dict[str, Flags]:
    r = least_radius(m)
    slenderness = angle_length(m) / r if m.shape == "angle" else greatest(*(axis.L / axis.i for axis in m.axes))
    is_rod = m.is_tie | (m.shape == "round")
    return {
        "The slenderness in compression is above the 200 that AISC 360 advises (E2).": (
            m.is_compressed & (slenderness.number > 200)
        ),
        "The slenderness in tension is above the 300 that AISC 360 advises (D1).": (
            m.is_stretched & ~is_rod & ((m.L / r).number > 300)
        ),
        "By ASD, sway must be found at 1.6 times the loads (C2.1), so the moments leave out part of its effect.": (
            m.can_sway & m.is_compressed & (m.rules.code == ASD and m.rules.is_second_order)
        ),
    }


OF_SHAPES: dict[tuple[Shape, ...], str] = {
    ("box", "round tube"): "HSS and pipe from the catalogue have a design wall of 0.93 of the nominal, in A1085 too. "
    "Other tubes have the wall that is given.",
    ("angle",): "A single angle in compression takes the lesser strength of a concentric strut and of E5(a), through "
    "either leg, which needs a weld or two bolts at each end.",
    ("double angle",): "Double angles have welded or pretensioned connectors, at the widest spacing that E6.2 allows.",
    ("tee", "double angle"): "A tee or a double angle has its flange on the member's +y side: on top, unless it is "
    "rolled over.",
}


def assumptions(rules: Rules) -> list[str]:
    factors = "ASD: Ω = 1.67, 2.00 for rupture, 1.50" if rules.code == ASD else "LRFD: φ = 0.90, 0.75 for rupture, 1.00"
    if not rules.is_second_order:
        order = "Moments are amplified by B1 (Appendix 8). Sway (B2) is not included."
    elif rules.code == ASD:
        order = "The second-order analysis is at the loads given, not 1.6 times them (C2.1), so B1 is applied as well."
    else:
        order = "Moments are those of the second-order analysis, and are not amplified again."
    return [
        f"Members are checked to AISC 360-22 by {factors} for shear in stocky rolled webs and solid bars.",
        order,
        "The effective length method is used (Appendix 7): stiffness is not reduced, no notional load is added, "
        "and the buckling lengths are those given.",
        "Cb (F1-1) and Cm come from the member's moment diagram. They are 1.0 for a cantilever, and where the braces "
        "are not at the member's ends.",
    ]
