"""Axial force with bending: the cross-section (6.2.9, 6.2.10) and the member (6.3.3, Annex B)."""

import numpy as np

from sheettruss.design.codes.elastic import can_buckle_sideways, is_whole_length
from sheettruss.design.codes.en1993 import axial, beams
from sheettruss.design.codes.en1993.classes import section_class, section_modulus
from sheettruss.design.codes.en1993.factors import gamma
from sheettruss.design.codes.member import Axis, Finding, Member, only_where, uncovered
from sheettruss.design.codes.values import MOMENT, Value, given, greatest, least, sqrt, where


def combined(m: Member) -> Finding:
    y, z = m.axes
    if m.shape in beams.UNCOVERED:
        return uncovered(given(np.nan, "", ""), "bending and torsion of tees and angles are not covered")
    gaps = only_where(m.is_compressed, axial.compression(m).gaps)
    for axis in m.axes:
        gaps |= {f"{text} ({axis.name})": rows & axis.is_bent for text, rows in beams.bending(m, axis).gaps.items()}
    if m.shape == "channel":
        gaps["6.3.3 does not cover a channel in compression and bending"] = m.is_compressed & (y.is_bent | z.is_bent)
    can_buckle = m.is_compressed | (can_buckle_sideways(m) & y.is_bent & z.is_bent)
    local, buckling = section_ratio(m), (where(can_buckle, ratio, 0) for ratio in member_ratios(m))
    return Finding(greatest(local, *buckling), gaps=gaps, local=local)


def section_ratio(m: Member) -> Value:
    """At each position. Linear, unless 6.2.9.1 has a plastic rule for the shape."""
    y, z = m.axes
    loss_y, loss_z = (beams.shear_loss(m, axis, beams.shear_area(m, axis) / m.A) for axis in m.axes)
    n = abs(m.N) / (axial.squash_resistance(m) * beams.left_after(loss_y + loss_z))
    n = n.called("n", "share of the axial resistance", "6.2.9")
    M_y, M_z = (beams.moment_resistance(m, axis) for axis in m.axes)
    m_y, m_z = where(y.is_bent, y.M / M_y, 0), where(z.is_bent, z.M / M_z, 0)
    bending = where(y.is_bent & z.is_bent & m.is_round, sqrt(m_y**2 + m_z**2), m_y + m_z)
    linear = (n + bending).called("U_s", "cross-section, by a linear sum", "6.2.1 (6.2)")
    if m.shape == "round tube":
        plastic = bending / (1 - n**1.7)
    elif m.shape in ("I", "box"):
        plastic = _plastic_ratio(m, n, M_y, M_z)
    else:
        return linear
    plastic = plastic.called("U_s", "cross-section, plastic", "6.2.9.1")
    return where((section_class(m) <= 2).holds & (n.number < 1), plastic, linear)


def _plastic_ratio(m: Member, n: Value, M_y: Value, M_z: Value) -> Value:
    """(6.36) to (6.41). The left side of (6.41) is no measure of the margin, so each moment's own ratio counts too."""
    y, z, clause = m.major, m.minor, "6.2.9.1"
    # 6.2.10(3): walls that shear has weakened take less of the axial force off the others.
    webs, flanges = (1 - beams.shear_loss(m, axis, 1) for axis in m.axes)
    a = least(webs * (m.A - 2 * m.b * m.tf) / m.A, 0.5).called("a", "share of the area outside the flanges", clause)
    M_Ny = M_y * least((1 - n) / (1 - 0.5 * a), 1)
    if m.shape == "I":
        M_Nz = M_z * where(n <= a, 1, 1 - ((n - a) / (1 - a)) ** 2)
        alpha, beta = given(2, "α_M", "exponent"), greatest(5 * n, 1).called("β_M", "exponent", clause)
    else:
        a_f = least(flanges * (m.A - 2 * m.h * m.t) / m.A, 0.5)
        a_f = a_f.called("a_f", "share of the area outside the webs", clause)
        M_Nz = M_z * least((1 - n) / (1 - 0.5 * a_f), 1)
        alpha = beta = where(n <= 0.8, 1.66 / (1 - 1.13 * n**2), 6).called("α_M", "exponent", clause)
    m_y = y.M / M_Ny.called("M_N,y,Rd", "major resistance with the axial force", clause)
    m_z = z.M / M_Nz.called("M_N,z,Rd", "minor resistance with the axial force", clause)
    return where(y.is_bent & z.is_bent, greatest(m_y**alpha + m_z**beta, m_y, m_z), where(y.is_bent, m_y, m_z))


def member_ratios(m: Member) -> tuple[Value, Value]:
    """(6.61) and (6.62). Shapes that Annex B does not name take its elastic factors and moduli."""
    y, z = m.axes
    n_y, n_z = (
        (m.N_c / axial.buckling_resistance(m, axis)).called(f"n_{axis.letter}", "share of that resistance", "6.3.3")
        for axis in m.axes
    )
    m_y, m_z = (_bending_share(m, axis) for axis in m.axes)
    k_yy, k_yz, k_zy, k_zz = interaction_factors(m, n_y, n_z)
    first = where(m.is_compressed, n_y, 0) + where(y.is_bent, k_yy * m_y, 0) + where(z.is_bent, k_yz * m_z, 0)
    second = where(m.is_compressed, n_z, 0) + where(y.is_bent, k_zy * m_y, 0) + where(z.is_bent, k_zz * m_z, 0)
    return (
        first.called("U_y", "member, major axis", "6.3.3 (6.61)"),
        second.called("U_z", "member, minor axis", "6.3.3 (6.62)"),
    )


def _bending_share(m: Member, axis: Axis) -> Value:
    resistance = section_modulus(m, axis) * m.fy / gamma(m, 1)
    if axis.is_major:
        resistance = where(can_buckle_sideways(m), beams.lateral_resistance(m), resistance)
    shape_factor = 1 if _has_plastic_factors(m) else axis.W_pl / axis.W_el
    shape_factor = where((section_class(m) <= 2).holds, shape_factor, 1)
    share = axis.M_max / resistance * shape_factor
    return share.called(f"m_{axis.letter}", f"share of the resistance in {axis.name} bending", "6.3.3")


def _has_plastic_factors(m: Member) -> bool:
    return m.shape in ("I", "box", "round tube")


def interaction_factors(m: Member, n_y: Value, n_z: Value) -> tuple[Value, Value, Value, Value]:
    """Tables B.1 and B.2. They mean nothing once the strut alone fails, so n stops at 1."""
    y, z = m.axes
    n_y, n_z = (where(m.is_compressed, where(n.number <= 1, n, 1), 0) for n in (n_y, n_z))
    lam_y, lam_z = (axial.slenderness(m, axis) for axis in m.axes)
    is_plastic = (section_class(m) <= 2).holds & _has_plastic_factors(m)

    def direct(axis: Axis, n: Value, lam: Value, plastic: Value) -> Value:
        growth = where(is_plastic, plastic, 0.6 * least(lam, 1))
        k = uniform_moment_factor(m, axis) * (1 + where(m.is_compressed, growth * n, 0))
        return k.called(f"k_{axis.letter * 2}", "interaction factor", "Table B.1")

    k_yy = direct(y, n_y, lam_y, least(lam_y - 0.2, 0.8))
    k_zz = direct(z, n_z, lam_z, least(2 * lam_z - 0.6, 1.4) if m.shape == "I" else least(lam_z - 0.2, 0.8))
    k_yz = (where(is_plastic, 0.6, 1) * k_zz).called("k_yz", "interaction factor", "Table B.1")
    stiff = (where(is_plastic, 0.6, 0.8) * k_yy).called("k_zy", "interaction factor", "Table B.1")

    C_mLT = where(is_whole_length(m, m.Lb), _table_b3(m, y), 1).called("C_mLT", "uniform moment factor", "Table B.3")
    twisting = 1 - where(m.is_compressed, where(is_plastic, 0.1, 0.05) * least(lam_z, 1) * n_z / (C_mLT - 0.25), 0)
    # The relief below a slenderness of 0.4 is for a member that is also too short to twist.
    lam_b = where(m.Lb.number > z.L.number, axial.slenderness_between_braces(m), lam_z)
    twisting = where(is_plastic & m.is_compressed, where(lam_b > 0.4, twisting, least(0.6 + lam_b, twisting)), twisting)
    twists = can_buckle_sideways(m)
    if m.shape == "box":
        twists &= (section_modulus(m, y) * m.fy / gamma(m, 1) > beams.lateral_resistance(m)).holds
    return k_yy, k_yz, where(twists, twisting.called("k_zy", "interaction factor", "Table B.2"), stiff), k_zz


def uniform_moment_factor(m: Member, axis: Axis) -> Value:
    table = _table_b3(m, axis)
    swaying = where(axis.L.number < 0.999 * m.L.number, 1, greatest(table, 0.9))
    factor = where(m.can_sway, swaying, where(is_whole_length(m, axis.L), table, 1))
    return factor.called(f"C_m{axis.letter}", "uniform moment factor", "Table B.3")


def _table_b3(m: Member, axis: Axis) -> Value:
    """The table's concentrated load is one at mid-span. Others take the column of a uniform load, which is higher."""
    diagram, x, is_point = axis.diagram, axis.letter, axis.diagram.has_one_central_load
    psi = given(diagram.end_ratio, f"ψ_{x}", f"ratio of the {axis.name} end moments")
    M_h = given(diagram.end, f"M_h,{x}", f"larger {axis.name} end moment", MOMENT)
    M_s = given(diagram.span, f"M_s,{x}", f"{axis.name} moment in the span", MOMENT)
    reverses, opposes = psi.number < 0, M_h.number * M_s.number < 0
    relief = where(is_point, where(reverses, 0.2 * abs(psi), 0), where(reverses, 0.1 * (1 - psi), 0.1))
    ends_govern = greatest(where(opposes, relief - 0.8 * M_s / M_h, 0.2 + 0.8 * M_s / M_h), 0.4)
    alpha = M_h / M_s * where(opposes & reverses, 1 + 2 * psi, 1)
    span_governs = where(is_point, 0.9 + 0.1 * alpha, 0.95 + 0.05 * alpha)
    loaded = where(abs(M_s) <= abs(M_h), ends_govern, span_governs)
    return where(diagram.is_straight, greatest(0.6 + 0.4 * psi, 0.4), loaded)
