"""Tension (6.2.3) and compression (6.2.4, 6.3.1)."""

import numpy as np

from sheettruss.design.codes.elastic import angle_length, least_radius, twisting_stress
from sheettruss.design.codes.en1993.classes import effective_area, is_slender
from sheettruss.design.codes.en1993.factors import Curve, gamma, strut_curve
from sheettruss.design.codes.member import Axis, Finding, Member, once
from sheettruss.design.codes.values import NO_LIMIT, PI, Value, greatest, least, sqrt, where


def tension(m: Member) -> Finding:
    yielding = (m.A * m.fy / gamma(m, 0)).called("N_pl,Rd", "yield of the gross section", "6.2.3 (6.6)")
    rupture = 0.9 * where(m.has_net_area, m.A_net, m.A) * m.fu / gamma(m, 2)
    rupture = rupture.called("N_u,Rd", "rupture of the net section", "6.2.3 (6.7)")
    lacks_fu = np.isnan(m.fu.number)
    resistance = least(yielding, where(lacks_fu, NO_LIMIT, rupture)).called("N_t,Rd", "resistance in tension")
    omissions = {"rupture of the net section needs the ultimate strength": lacks_fu & m.has_net_area}
    return Finding(m.N_t, resistance, omissions=omissions)


def compression(m: Member) -> Finding:
    buckling = [_angle_resistance(m)] if m.shape == "angle" else [buckling_resistance(m, axis) for axis in m.axes]
    resistance = least(squash_resistance(m), *buckling).called("N_Rd", "resistance in compression")
    has_no_rule = m.shape in ("round tube", "channel", "tee", "double angle")
    return Finding(m.N_c, resistance, {f"a class 4 {m.shape} is not covered": is_slender(m) & has_no_rule})


def squash_resistance(m: Member) -> Value:
    return (effective_area(m) * m.fy / gamma(m, 0)).called("N_c,Rd", "resistance of the cross-section", "6.2.4")


def slenderness(m: Member, axis: Axis) -> Value:
    return _relative(m, axis.L / axis.i).called(f"λ_{axis.letter}", f"slenderness, {axis.name} axis", "6.3.1.3")


def slenderness_between_braces(m: Member) -> Value:
    return _relative(m, m.Lb / m.minor.i).called("λ_z,LT", "minor slenderness over the unbraced length", "6.3.1.3")


@once
def buckling_resistance(m: Member, axis: Axis) -> Value:
    """Twisting goes with the minor axis, whose curve it takes: 6.3.1.4(3)."""
    curve = strut_curve(m, axis)
    flexural = _resistance(m, slenderness(m, axis), curve, axis.letter, f"buckling, {axis.name} axis", "6.3.1.1")
    if axis.is_major or m.shape not in ("I", "channel", "tee", "double angle", "flat"):
        return flexural
    return least(flexural, _twisting_resistance(m))


def _twisting_resistance(m: Member) -> Value:
    stress = twisting_stress(m)
    lam = sqrt(_effective_share(m) * m.fy / stress).called("λ_T", "slenderness in twist", "6.3.1.4")
    resistance = _resistance(m, lam, strut_curve(m, m.minor), "T", "buckling with twist", "6.3.1.4")
    return where(np.isinf(stress.number), NO_LIMIT, resistance)


def _angle_resistance(m: Member) -> Value:
    """BB.1.2 already allows for fixity at the ends, so its length is never less than the member's."""
    curve, i_v, L = strut_curve(m, m.minor), least_radius(m), angle_length(m)
    lam = _relative(m, L / i_v).called("λ_v", "slenderness, weakest axis", "6.3.1.3")
    whole = greatest(L, m.L)
    effective = greatest(0.35 + 0.7 * _relative(m, whole / i_v), 0.5 + 0.7 * _relative(m, whole / m.minor.i))
    effective = effective.called("λ_eff", "slenderness when joined by one leg", "BB.1.2")
    return least(
        _resistance(m, lam, curve, "v", "buckling, weakest axis", "6.3.1.1"),
        _twisting_resistance(m),
        _resistance(m, effective, curve, "eff", "buckling when joined by one leg", "BB.1.2"),
    )


def _relative(m: Member, ratio: Value) -> Value:
    """(6.50) and (6.51)."""
    lam1 = (PI * sqrt(m.E / m.fy)).called("λ_1", "slenderness at which Euler's load is the squash load", "6.3.1.3")
    return ratio / lam1 * where(is_slender(m), sqrt(_effective_share(m)), 1)


def _effective_share(m: Member) -> Value:
    return where(is_slender(m), effective_area(m) / m.A, 1)


def _resistance(m: Member, lam: Value, curve: Curve, suffix: str, mode: str, clause: str) -> Value:
    """(6.47) to (6.49)."""
    phi = 0.5 * (1 + curve.imperfection(suffix) * (lam - 0.2) + lam**2)
    phi = phi.called(f"Φ_{suffix}", "value for the reduction factor", "6.3.1.2")
    chi = least(1 / (phi + sqrt(phi**2 - lam**2)), 1).called(f"χ_{suffix}", "reduction factor", "6.3.1.2")
    resistance = chi * effective_area(m) * m.fy / gamma(m, 1)
    return resistance.called(f"N_b,{suffix},Rd", f"resistance to {mode}", curve.after(clause))
