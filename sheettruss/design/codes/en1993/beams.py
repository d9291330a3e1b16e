"""Shear (6.2.6), bending (6.2.5, 6.2.8) and lateral-torsional buckling (6.3.2)."""

import numpy as np

from sheettruss.design.codes.elastic import can_buckle_sideways, is_whole_length, quarter_moments, resultant_shear
from sheettruss.design.codes.en1993.classes import epsilon, is_slender_in_bending, section_modulus
from sheettruss.design.codes.en1993.factors import beam_curve, gamma
from sheettruss.design.codes.member import Axis, Finding, Member, once, uncovered
from sheettruss.design.codes.values import MOMENT, NO_LIMIT, PI, Value, given, greatest, least, sqrt, where

UNCOVERED = ("tee", "angle", "double angle")
# For end-moment ratios from -1 to 1, from the NCCI note SN003.
_C1 = (2.55, 2.57, 2.33, 2.05, 1.77, 1.52, 1.31, 1.14, 1.0)


def shear(m: Member) -> Finding:
    y, z = m.axes
    if m.shape in UNCOVERED:
        return uncovered(greatest(y.V, z.V), "shear in tees and angles is not covered")
    if m.is_round:
        return Finding(resultant_shear(m), shear_resistance(m, y))
    R_y, R_z = shear_resistance(m, y), shear_resistance(m, z)
    is_major = (z.V / R_z <= y.V / R_y).holds
    webs = {"I": [y], "channel": [y], "box": [y, z]}.get(m.shape or "", [])
    buckles = np.array(False)
    for axis in webs:
        buckles = buckles | (axis.is_sheared & ((axis.depth - 2 * m.tf) / m.tw > 72 * epsilon(m)).holds)
    omissions = {"shear buckling of the web (EN 1993-1-5) is not covered": buckles}
    return Finding(where(is_major, y.V, z.V), where(is_major, R_y, R_z), omissions=omissions)


def bending(m: Member, axis: Axis) -> Finding:
    if m.shape in UNCOVERED:
        return uncovered(axis.M, "bending of tees and angles is not covered")
    resistance = moment_resistance(m, axis)
    if axis.is_major:
        resistance = least(resistance, where(can_buckle_sideways(m), lateral_resistance(m), NO_LIMIT))
    gaps = {"the section is class 4 in bending": is_slender_in_bending(m, axis)}
    return Finding(axis.M, resistance.called(f"M_{axis.letter},Rd", "resistance in bending"), gaps)


def shear_area(m: Member, axis: Axis) -> Value:
    """6.2.6(3), with η = 1. Across an I or a channel it is the flanges."""
    if m.shape in ("I", "channel"):
        fillets = 2 * m.r if m.shape == "I" else m.r
        web = greatest(m.A - 2 * m.b * m.tf + (m.tw + fillets) * m.tf, (m.h - 2 * m.tf) * m.tw)
        area = web if axis.is_major else 2 * m.b * m.tf
    else:
        area = {"box": m.A * axis.depth / (m.b + m.h), "round tube": 2 * m.A / PI}.get(m.shape or "", m.A)
    return area.called(f"A_v,{axis.shear_letter}", "shear area", "6.2.6")


@once
def shear_resistance(m: Member, axis: Axis) -> Value:
    resistance = shear_area(m, axis) * m.fy / (sqrt(3) * gamma(m, 0))
    return resistance.called(f"V_pl,{axis.shear_letter},Rd", "resistance in shear", "6.2.6")


def shear_loss(m: Member, axis: Axis, share: Value | float) -> Value:
    """6.2.8(3): ρ times the share that the shear area has in some resistance. A round shape has one shear."""
    V, R = resultant_shear(m) if m.is_round else axis.V, shear_resistance(m, axis)
    rho = least((2 * V / R - 1) ** 2, 1).called(f"ρ_V{axis.shear_letter}", "loss of strength to shear", "6.2.8")
    is_sheared = (m.major.is_sheared | m.minor.is_sheared) & axis.is_major if m.is_round else axis.is_sheared
    return where(is_sheared, where(V <= 0.5 * R, 0, rho * share), 0)


def left_after(loss: Value) -> Value:
    """Never quite nothing, so that a section that has failed in shear still has a utilisation."""
    return where(loss.number < 0.999, 1 - loss, 0.001)


@once
def moment_resistance(m: Member, axis: Axis) -> Value:
    """Of the cross-section, at each position. For an I with high shear this is (6.30)."""
    x, other = axis.letter, m.across(axis)
    plain = (section_modulus(m, axis) * m.fy / gamma(m, 0)).called(f"M_c,{x},Rd", "cross-section in bending", "6.2.5")
    if m.shape == "box" or (m.shape in ("I", "channel") and axis.is_major):
        webs = shear_area(m, axis) * axis.depth if m.shape == "box" else (m.h - 2 * m.tf) ** 2 * m.tw
        share = webs / (4 * axis.W_pl)
        loss = shear_loss(m, axis, share) + shear_loss(m, other, 1 - share)
    else:
        loss = shear_loss(m, axis, 1) + shear_loss(m, other, 0 if m.shape == "I" else 1)
    clause = np.array(["6.2.5", "6.2.8"], dtype=object)[(loss.number > 0).astype(int)]
    return (plain * left_after(loss)).called(f"M_V,{x},Rd", "the same, with the shear at this position", clause)


@once
def lateral_resistance(m: Member) -> Value:
    """(6.55), with χ by 6.3.2.3 for an I, and by 6.3.2.2 for others."""
    W, C1, curve = section_modulus(m, m.major), moment_factor(m), beam_curve(m)
    clause = "6.3.2.3" if m.shape == "I" else "6.3.2.2"
    lam = sqrt(W * m.fy / critical_moment(m, C1)).called("λ_LT", "slenderness in lateral-torsional buckling", "6.3.2.2")
    plateau, beta = (0.4, 0.75) if m.shape == "I" else (0.2, 1)
    phi = 0.5 * (1 + curve.imperfection("LT") * (lam - plateau) + beta * lam**2)
    phi = phi.called("Φ_LT", "value for the reduction factor", clause)
    chi = least(1 / (phi + sqrt(phi**2 - beta * lam**2)), 1, 1 / lam**2).called("χ_LT", "reduction factor", clause)
    if m.shape == "I":
        f = least(1 - 0.5 * (1 - 1 / sqrt(C1)) * (1 - 2 * (lam - 0.8) ** 2), 1)
        f = f.called("f", "factor for the shape of the moment diagram", clause)
        chi = least(chi / f, 1, 1 / lam**2).called("χ_LT,mod", "modified reduction factor", clause)
    resistance = where(lam <= 0.4, 1, chi) * W * m.fy / gamma(m, 1)
    return resistance.called("M_b,Rd", "resistance to lateral-torsional buckling", curve.after(clause))


def critical_moment(m: Member, C1: Value) -> Value:
    """Between fork supports, loaded at the shear centre."""
    euler = (PI**2 * m.E * m.minor.I / m.Lb**2).called("N_cr,LT", "Euler load between the braces")
    warping = m.Cw / m.minor.I if m.shape in ("I", "channel") else 0
    return (C1 * euler * sqrt(m.G * m.J / euler + warping)).called("M_cr", "elastic critical moment", "6.3.2.2")


def moment_factor(m: Member) -> Value:
    """C1. Under loads along the span it is Wong and Driver's formula, which gives 1.13 for a uniform load.

    That formula overrates a peak between the quarter points, so what they miss of it is added at mid-length.
    """
    diagram, M, (M_A, M_B, M_C) = m.major.diagram, m.major.M_max, quarter_moments(m)
    table = np.interp(diagram.end_ratio, np.linspace(-1, 1, len(_C1)), _C1)
    straight = given(table, "C_1", "moment factor, tabulated for these end moments")
    central = given(1.35, "C_1", "moment factor for a central point load")
    missed = given(diagram.missed, "ΔM", "excess of the peak in the span over the quarter points", MOMENT)
    M_B += where(missed.number > 0, missed, 0)
    general = least(4 * M / sqrt(M**2 + 4 * M_A**2 + 7 * M_B**2 + 4 * M_C**2), 2.5).called("C_1", "moment factor")
    own = where(diagram.is_straight, straight, where(diagram.is_central_point_load, central, general))
    return where(is_whole_length(m, m.Lb), own, given(1, "C_1", "moment factor, as the braces are not at the ends"))
