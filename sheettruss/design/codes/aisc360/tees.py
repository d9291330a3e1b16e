"""Nominal flexural strength of tees and double angles (F9), and of equal angles (F10)."""

from sheettruss.design.codes.aisc360.factors import limit
from sheettruss.design.codes.aisc360.flexure import Strength, between, flange_ratio, moment_factor
from sheettruss.design.codes.member import Axis, Member
from sheettruss.design.codes.records import Flags
from sheettruss.design.codes.values import NO_LIMIT, Value, least, sqrt, where


def tee(m: Member) -> Strength:
    """F9. Sagging stretches the stem. Yield and local buckling go by the moment at each position."""
    M_y = (m.fy * m.major.W_el).called("M_yx", "yield moment", "F9.1")
    nominal = where(m.major.is_sagging, _stem_in_tension(m, M_y), _stem_in_compression(m, M_y))
    nominal = least(nominal, where(_can_hog_between_braces(m), _hogging_lateral(m, M_y), NO_LIMIT))
    return Strength(nominal, (flange_ratio(m) > limit(m, 1)).holds & (m.shape == "tee"))


def _stem_in_tension(m: Member, M_y: Value) -> Value:
    x, y = m.axes
    M_p = least(m.fy * x.W_pl, 1.6 * M_y).called("M_px", "plastic moment, stem in tension", "F9.1")
    L_p = (y.i * limit(m, 1.76)).called("L_p", "longest length that yields", "F9-8")
    L_r = 1.95 * m.E / m.fy * sqrt(y.I * m.J) / x.W_el * sqrt(2.36 * m.fy / m.E * m.h * x.W_el / m.J + 1)
    L_r = L_r.called("L_r", "longest length that buckles inelastically", "F9-9")
    lateral = where(m.Lb <= L_r, between(M_p, M_y, m.Lb, L_p, L_r), _critical_moment(m, 2.3))
    lateral = where(m.Lb <= L_p, NO_LIMIT, lateral.called("M_n,LT", "lateral-torsional buckling", "F9.2"))
    lateral = where(_can_hog_between_braces(m), NO_LIMIT, lateral)
    S_c = (x.I / (y.offset + m.tf / 2)).called("S_xc", "elastic modulus to the flange")
    if m.shape == "double angle":
        return least(M_p, lateral, _leg_buckling(m, m.b, S_c, "x"))
    flange = flange_ratio(m)
    local = between(M_p, 0.7 * m.fy * S_c, flange, limit(m, 0.38), limit(m, 1))
    local = where(flange <= limit(m, 0.38), NO_LIMIT, local.called("M_nx,f", "flange local buckling", "F9.3"))
    return least(M_p, lateral, local)


def _stem_in_compression(m: Member, M_y: Value) -> Value:
    S = m.major.W_el
    if m.shape == "double angle":
        M_p = (1.5 * M_y).called("M_px", "plastic moment, legs in compression", "F9.1")
        return least(M_p, _leg_buckling(m, m.h, S, "x"))
    stem = (m.h / m.tw).called("λ_s", "slenderness of the stem", "Table B4.1")
    F_cr = where(stem <= limit(m, 1.52), (1.43 - 0.515 * stem / limit(m, 1)) * m.fy, 1.52 * m.E / stem**2)
    local = where(stem <= limit(m, 0.84), NO_LIMIT, (F_cr * S).called("M_nx,s", "stem local buckling", "F9.4"))
    return least(M_y, local)


def _can_hog_between_braces(m: Member) -> Flags:
    """Beyond the member's ends the moment is not known, so it may hog there."""
    hogs: Flags = m.major.diagram.moments.min(axis=1, keepdims=True) < -m.no_moment
    return (m.Lb > 0).holds & (hogs | (m.Lb > 1.001 * m.L).holds)


def _hogging_lateral(m: Member, M_y: Value) -> Value:
    """F9.2(b), which holds at every position once the stem is compressed anywhere between the braces."""
    M_cr = _critical_moment(m, -2.3)
    if m.shape == "double angle":
        return _angle_lateral(M_y, M_cr)
    return least(M_cr, M_y).called("M_n,LTs", "lateral-torsional buckling, stem in compression", "F9.2")


def _critical_moment(m: Member, coefficient: float) -> Value:
    B = (coefficient * m.h / m.Lb * sqrt(m.minor.I / m.J)).called("B", "effect of the stem's direction", "F9.2")
    M_cr = 1.95 * m.E / m.Lb * sqrt(m.minor.I * m.J) * (B + sqrt(1 + B**2))
    return M_cr.called("M_cr", "elastic critical moment", "F9-10")


def equal_angle(m: Member, axis: Axis) -> Strength:
    """F10, about an axis parallel to a leg, with the toe in compression, which is the worse way round."""
    x, is_free = axis.letter, m.Lb.number > 0
    S_c = (where(is_free, 0.8, 1) * axis.W_el).called("S_c", "elastic modulus, less where it is free to bend sideways")
    C_b = least(moment_factor(m), 1.5) if axis.is_major else 1
    M_cr = 0.58 * m.E * m.b**4 * m.t * C_b / m.Lb**2 * (sqrt(1 + 0.88 * (m.Lb * m.t / m.b**2) ** 2) - 1)
    lateral = _angle_lateral(m.fy * S_c, M_cr.called("M_cr", "elastic critical moment", "F10-5a"))
    yielding = (1.5 * m.fy * axis.W_el).called(f"M_p{x}", "yield", "F10-1")
    return Strength(least(yielding, where(is_free, lateral, NO_LIMIT), _leg_buckling(m, m.b, S_c, x)))


def _angle_lateral(M_y: Value, M_cr: Value) -> Value:
    """F10-2 and F10-3."""
    inelastic = least(1.92 - 1.17 * sqrt(M_y / M_cr), 1.5) * M_y
    moment = where(M_y <= M_cr, inelastic, (0.92 - 0.17 * M_cr / M_y) * M_cr)
    return moment.called("M_n,LT", "lateral-torsional buckling", "F10.2")


def _leg_buckling(m: Member, width: Value, S_c: Value, x: str) -> Value:
    """F10.3."""
    leg = (width / m.t).called("λ_l", "slenderness of the compressed leg", "Table B4.1")
    stress = where(leg <= limit(m, 0.91), m.fy * (2.43 - 1.72 * leg / limit(m, 1)), 0.71 * m.E / leg**2)
    return where(leg <= limit(m, 0.54), NO_LIMIT, (stress * S_c).called(f"M_n{x},l", "leg local buckling", "F10.3"))
