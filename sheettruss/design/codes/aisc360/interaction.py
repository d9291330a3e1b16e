"""Required and available moments (Appendix 8, Chapter F), and their interaction with axial force (H1)."""

import numpy as np

from sheettruss.design.codes.aisc360 import axial, flexure, tees
from sheettruss.design.codes.aisc360.factors import available
from sheettruss.design.codes.elastic import is_whole_length
from sheettruss.design.codes.member import Axis, Finding, Member, only_where, uncovered
from sheettruss.design.codes.records import ASD, Flags
from sheettruss.design.codes.values import PI, Value, given, greatest, where


def bending(m: Member, axis: Axis) -> Finding:
    demand, gaps, omissions, x = required_moment(m, axis, axis.M), {}, {}, axis.letter
    match m.shape:
        case "I" | "channel":
            strength = flexure.open_major(m) if axis.is_major else flexure.open_minor(m)
        case "box":
            strength = flexure.box(m, axis)
        case "round tube":
            strength = flexure.round_tube(m, axis)
        case "round" | "flat":
            strength = flexure.bar(m, axis)
        case "angle":
            strength = tees.equal_angle(m, axis)
            gaps["bending of an unequal angle is not covered"] = (m.h > m.b).holds
            omissions["F10-5 does not cover an unbraced angle in compression"] = m.is_compressed & (m.Lb > 0).holds
        case _ if axis.is_major:
            strength = tees.tee(m)
        case _:
            return uncovered(demand, "bending of a tee or double angle out of its plane of symmetry is not covered")
    gaps[f"the flange or web is more slender than is covered in {axis.name} bending"] = strength.is_beyond
    nominal = strength.nominal.called(f"M_n{x}", "nominal flexural strength")
    return Finding(demand, available(m, nominal, "b").called(f"M_c{x}", "available flexural strength"), gaps, omissions)


def required_moment(m: Member, axis: Axis, moment: Value) -> Value:
    """A-8-3. B1 stops at 100 Cm: the strut has long since failed by then."""
    is_asd, x = m.rules.code == ASD, axis.letter
    if m.rules.is_second_order and not is_asd:
        return moment
    psi = given(axis.diagram.end_ratio, f"ψ_{x}", "ratio of the end moments, positive in single curvature")
    C_m = where(axis.diagram.is_straight & is_whole_length(m, axis.L), 0.6 + 0.4 * psi, 1)
    C_m = C_m.called(f"C_m{x}", "equivalent uniform moment factor", "A-8-4")
    P_e1 = (PI**2 * m.E * axis.I / axis.L**2).called(f"P_e1{x}", "Euler load in the plane of bending", "A-8-5")
    margin = 1 - (1.6 if is_asd else 1) * m.N_c / P_e1
    B_1 = greatest(C_m / where(margin.number > 0.01, margin, 0.01), 1).called(f"B_1{x}", "amplifier for P-δ", "A-8-3")
    amplified = (B_1 * moment).called(f"M_r{x}", "required moment", "A-8-1")
    return where(m.is_compressed & (axis.L.number > 0), amplified, moment)


def combined(m: Member) -> Finding:
    """H1-1, with the greatest force and the greatest moments taken together."""
    x, y = m.axes
    if m.shape == "angle":
        return uncovered(given(np.nan, "", ""), "a single angle under combined forces (H2) is not covered")
    pull, push, major, minor = axial.tension(m), axial.compression(m), bending(m, x), bending(m, y)
    gaps: dict[str, Flags] = {}
    omissions: dict[str, Flags] = {}
    for rows, part in ((m.is_stretched, pull), (m.is_compressed, push), (x.is_bent, major), (y.is_bent, minor)):
        gaps |= only_where(rows, part.gaps)
        omissions |= only_where(rows, part.omissions)
    n = greatest(where(m.is_stretched, pull.ratio, 0), where(m.is_compressed, push.ratio, 0))
    n = n.called("n", "share of the axial strength", "H1")
    minor_ratio = Finding(required_moment(m, y, y.M_max), minor.resistance).ratio
    moments = where(x.is_bent, major.ratio, 0) + where(y.is_bent, minor_ratio, 0)
    moments = moments.called("m", "share of the flexural strengths", "H1")
    high = (n + 8 * moments / 9).called("U_H", "interaction", "H1-1a")
    low = (n / 2 + moments).called("U_H", "interaction", "H1-1b")
    return Finding(where(n > 0.2, high, low), None, gaps, omissions)
