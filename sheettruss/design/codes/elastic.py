"""Geometry and elastic buckling that both codes share. Critical stresses are infinite where a length is 0."""

import numpy as np

from sheettruss.design.codes.member import Axis, Member
from sheettruss.design.codes.records import Flags
from sheettruss.design.codes.values import MOMENT, NO_LIMIT, PI, Value, acos, cos, greatest, least, sqrt, where


def flat_width(m: Member, side: Value) -> Value:
    """Of a box's wall."""
    return where(m.r.number > 0, side - 3 * m.t, side - 2 * m.t)


def web_depth(m: Member) -> Value:
    """Between the fillets."""
    return m.h - 2 * (m.tf + m.r)


def resultant_shear(m: Member) -> Value:
    both = sqrt(m.major.V**2 + m.minor.V**2).called(m.symbol("V_Ed V_r"), "resultant shear at this position")
    return where(m.minor.is_sheared, both, m.major.V)


def is_whole_length(m: Member, length: Value) -> Flags:
    """Whether the member's moment diagram is the one between the braces that are this far apart."""
    return (abs(length - m.L) <= 1e-3 * m.L).holds & ~m.has_free_end


def quarter_moments(m: Member) -> list[Value]:
    """The sizes of the major moment at the quarter point, the middle and the three-quarter point."""
    places = {"M_A": "the quarter point", "M_B": "mid-length", "M_C": "the three-quarter point"}
    return [
        m.given(np.abs(m.major.diagram.quarters[:, n]), symbol, f"moment at {place}", MOMENT)
        for n, (symbol, place) in enumerate(places.items(), 1)
    ]


def can_buckle_sideways(m: Member) -> Flags:
    """Whether major bending can tip it over: never if it is held throughout, round or square."""
    is_deep = (m.major.I > 1.001 * m.minor.I).holds
    return (m.Lb > 0).holds & (is_deep | (m.shape not in ("box", "flat", "round", "round tube")))


def euler_stress(m: Member, axis: Axis) -> Value:
    x = axis.letter
    return (PI**2 * m.E / (axis.L / axis.i) ** 2).called(
        m.symbol(f"σ_cr,{x} F_e{x}"), f"Euler stress, {axis.name} axis", m.symbol("6.3.1.2 E3")
    )


def twisting_stress(m: Member, minor_stress: Value | None = None) -> Value:
    """The critical stress of an open section in torsional or flexural-torsional buckling: AISC E4, EN 6.3.1.4."""
    clause = m.symbol("6.3.1.4 E4")
    polar = (m.major.I + m.minor.I) / m.A
    for axis in m.axes:
        polar += where(axis.offset.number > 0, axis.offset**2, 0)
    r0 = sqrt(polar).called(m.symbol("i_0 r_0"), "polar radius of gyration about the shear centre", clause)
    L = greatest(m.minor.L, m.Lb).called(m.symbol("L_cr,T L_cz"), "length between restraints against twist")
    stiffness = m.G * m.J + (PI**2 * m.E * m.Cw / L**2 if m.shape in ("I", "channel") else 0)
    torsional = (stiffness / (m.A * r0**2)).called(m.symbol("σ_cr,T F_eT"), "torsional buckling stress", clause)
    if m.shape in ("I", "flat"):
        return where(L.number > m.minor.L.number * 1.001, torsional, NO_LIMIT)
    if m.shape == "angle":
        coupled, is_free = _unsymmetric(m, torsional, r0), angle_length(m).number > 0
    else:
        axis = m.major if m.shape == "channel" else m.minor
        flexural = minor_stress or euler_stress(m, axis)
        H = (1 - (axis.offset / r0) ** 2).called(m.symbol("β H"), "flexural constant", clause)
        both = flexural + torsional
        coupled, is_free = both / (2 * H) * (1 - sqrt(1 - 4 * flexural * torsional * H / both**2)), axis.L.number > 0
    coupled = coupled.called(m.symbol("σ_cr,TF F_eFT"), "flexural-torsional buckling stress", clause)
    return where(L.number > 0, where(is_free, coupled, torsional), NO_LIMIT)


def angle_length(m: Member) -> Value:
    """An angle buckles about an inclined axis, which only a brace in both directions is sure to hold."""
    return greatest(m.major.L, m.minor.L).called(m.symbol("L_cr,v L_c"), "buckling length about the principal axes")


def least_radius(m: Member) -> Value:
    return sqrt(m.I_least / m.A).called(m.symbol("i_v r_z"), "least radius of gyration")


def _unsymmetric(m: Member, torsional: Value, r0: Value) -> Value:
    """The lowest root of AISC's cubic E4-4. In s = F_eT/F_e it is s³ − c₁s² + c₂s − c₃ = 0, with three real roots."""
    euler = PI**2 * m.E / (m.A * angle_length(m) ** 2)
    u = (torsional / (euler * (m.major.I + m.minor.I - m.I_least))).called("s_u", "torsional over Euler stress, strong")
    v = (torsional / (euler * m.I_least)).called("s_v", "torsional over Euler stress, weak")
    a, b = (m.major.offset / r0) ** 2, (m.minor.offset / r0) ** 2
    c1 = (1 + u + v).called("c_1", "coefficient of the buckling cubic")
    c2 = (u * v + u * (1 - a) + v * (1 - b)).called("c_2", "coefficient of the buckling cubic")
    c3 = (u * v * (1 - a - b)).called("c_3", "coefficient of the buckling cubic")
    p = sqrt(c1**2 - 3 * c2).called("p", "spread of its roots")
    cosine = greatest(least((2 * c1**3 - 9 * c1 * c2 + 27 * c3) / (2 * p**3), 1), -1)
    return torsional / ((c1 + 2 * p * cos(acos(cosine) / 3)) / 3).called("s", "its greatest root")
