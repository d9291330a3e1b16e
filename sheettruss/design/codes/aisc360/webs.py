"""Shear (Chapter G), with no stiffeners and no tension field."""

from sheettruss.design.codes.aisc360.factors import available, limit, wall_ratio
from sheettruss.design.codes.elastic import flat_width, resultant_shear, web_depth
from sheettruss.design.codes.member import Axis, Finding, Member
from sheettruss.design.codes.values import Value, least, sqrt, where


def shear(m: Member) -> Finding:
    x, y = m.axes
    V_x, V_y = (_strength(m, axis).called(f"V_c{axis.letter}", "available strength in shear") for axis in m.axes)
    if m.is_round:
        return Finding(resultant_shear(m), V_x)
    is_major = (y.V / V_y <= x.V / V_x).holds
    return Finding(where(is_major, x.V, y.V), where(is_major, V_x, V_y))


def _strength(m: Member, axis: Axis) -> Value:
    match m.shape:
        case "I" | "channel" if axis.is_major:
            return _web(m)
        case "tee" if axis.is_major:
            return _plates(m, 1, m.h, m.tw, m.h / m.tw, 1.2, "G3")
        case "I" | "channel" | "tee":
            outstand = m.b if m.shape == "channel" else m.b / 2
            return _plates(m, 1 if m.shape == "tee" else 2, m.b, m.tf, outstand / m.tf, 1.2, "G6")
        case "angle" | "double angle":
            return _plates(m, 1 if m.shape == "angle" else 2, axis.depth, m.t, axis.depth / m.t, 1.2, "G3")
        case "box":
            h = flat_width(m, axis.depth).called("h", "flat depth of the wall")
            return _plates(m, 2, h, m.t, h / m.t, 5, "G4")
        case "round tube":
            # G5-2a could only raise this, and needs a shear span that a member need not show.
            F_cr = least(0.78 * m.E / wall_ratio(m) ** 1.5, 0.6 * m.fy).called("F_cr", "critical shear stress", "G5")
            return available(m, _nominal(F_cr * m.A / 2, "G5"), "v")
    return available(m, _nominal(0.6 * m.fy * m.A, "J4.2"), "vy")


def _web(m: Member) -> Value:
    """G2.1."""
    lam = (web_depth(m) / m.tw).called("λ_w", "slenderness of the web", "Table B4.1")
    C_v1 = least(1.10 * sqrt(5.34 * m.E / m.fy) / lam, 1).called("C_v1", "web shear strength coefficient", "G2.1")
    usual = available(m, _nominal(0.6 * m.fy * m.h * m.tw * C_v1, "G2.1(b)"), "v")
    stocky = available(m, _nominal(0.6 * m.fy * m.h * m.tw, "G2.1(a)"), "vy")
    return where(lam <= limit(m, 2.24), stocky, usual) if m.shape == "I" else usual


def _plates(m: Member, copies: int, width: Value, t: Value, ratio: Value, k_v: float, clause: str) -> Value:
    """With C_v2 of G2.2."""
    lam, scale = ratio.called("λ_v", "slenderness in shear", clause), sqrt(k_v * m.E / m.fy)
    C_v2 = where(lam <= 1.10 * scale, 1, where(lam <= 1.37 * scale, 1.10 * scale / lam, 1.51 * (scale / lam) ** 2))
    C_v2 = C_v2.called("C_v2", "shear buckling coefficient", "G2.2")
    return available(m, _nominal(0.6 * m.fy * copies * width * t * C_v2, clause), "v")


def _nominal(strength: Value, clause: str) -> Value:
    return strength.called("V_n", "nominal strength in shear", clause)
