"""Nominal flexural strength (Chapter F) of I shapes, channels, tubes and bars."""

from typing import NamedTuple

import numpy as np

from sheettruss.design.codes.aisc360.factors import limit, wall_ratio
from sheettruss.design.codes.elastic import (
    can_buckle_sideways,
    flat_width,
    is_whole_length,
    quarter_moments,
    web_depth,
)
from sheettruss.design.codes.member import Axis, Member
from sheettruss.design.codes.records import Flags
from sheettruss.design.codes.values import NO_LIMIT, PI, Value, given, least, sqrt, where

_TABLE = "Table B4.1"


class Strength(NamedTuple):
    nominal: Value
    is_beyond: Flags = np.array(False)  # too slender for the clause


def moment_factor(m: Member) -> Value:
    M, (M_A, M_B, M_C) = m.major.M_max, quarter_moments(m)
    own = (12.5 * M / (2.5 * M + 3 * M_A + 4 * M_B + 3 * M_C)).called("C_b", "moment factor", "F1-1")
    return where(is_whole_length(m, m.Lb), own, given(1, "C_b", "moment factor, as the braces are not at the ends"))


def between(top: Value, bottom: Value, x: Value, start: Value, end: Value) -> Value:
    """The straight line by which Chapter F goes from a plastic to an elastic limit."""
    return top - (top - bottom) * (x - start) / (end - start)


def flange_ratio(m: Member) -> Value:
    return ((m.b if m.shape == "channel" else m.b / 2) / m.tf).called("λ_f", "slenderness of the flange", _TABLE)


def open_major(m: Member) -> Strength:
    """F2 and F3."""
    x, flange = m.major, flange_ratio(m)
    M_p, M_r = (m.fy * x.W_pl).called("M_px", "plastic moment", "F2-1"), 0.7 * m.fy * x.W_el
    local = between(M_p, M_r, flange, limit(m, 0.38), limit(m, 1)).called("M_nx,f", "flange local buckling", "F3-1")
    lateral = where(can_buckle_sideways(m), _open_lateral(m, M_p, M_r), NO_LIMIT)
    is_beyond = (flange > limit(m, 1 if m.shape == "I" else 0.38)).holds | (web_depth(m) / m.tw > limit(m, 3.76)).holds
    return Strength(least(M_p, lateral, where(flange <= limit(m, 0.38), NO_LIMIT, local)), is_beyond)


def _open_lateral(m: Member, M_p: Value, M_r: Value) -> Value:
    """F2.2."""
    S, y, C_b, F_L = m.major.W_el, m.minor, moment_factor(m), 0.7 * m.fy
    h_o = (m.h - m.tf).called("h_o", "distance between the flanges' centres")
    c = (h_o / 2 * sqrt(y.I / m.Cw)).called("c", "factor for a channel", "F2-8b") if m.shape == "channel" else 1
    r_ts = sqrt(sqrt(y.I * m.Cw) / S).called("r_ts", "effective radius of gyration", "F2-7")
    j = (m.J * c / (S * h_o)).called("j", "torsion term")
    L_p = (y.i * limit(m, 1.76)).called("L_p", "longest length that yields", "F2-5")
    L_r = 1.95 * r_ts * m.E / F_L * sqrt(j + sqrt(j**2 + 6.76 * (F_L / m.E) ** 2))
    L_r = L_r.called("L_r", "longest length that buckles inelastically", "F2-6")
    F_cr = C_b * PI**2 * m.E / (m.Lb / r_ts) ** 2 * sqrt(1 + 0.078 * j * (m.Lb / r_ts) ** 2)
    elastic = (F_cr.called("F_cr", "critical stress", "F2-4") * S).called(
        "M_n,LT", "lateral-torsional buckling", "F2-3"
    )
    inelastic = (C_b * between(M_p, M_r, m.Lb, L_p, L_r)).called("M_n,LT", "lateral-torsional buckling", "F2-2")
    return where(m.Lb <= L_p, NO_LIMIT, where(m.Lb <= L_r, inelastic, elastic))


def open_minor(m: Member) -> Strength:
    """F6."""
    y, flange = m.minor, flange_ratio(m)
    M_p = least(m.fy * y.W_pl, 1.6 * m.fy * y.W_el).called("M_py", "plastic moment", "F6-1")
    local = between(M_p, 0.7 * m.fy * y.W_el, flange, limit(m, 0.38), limit(m, 1))
    local = local.called("M_ny,f", "flange local buckling", "F6-2")
    return Strength(where(flange <= limit(m, 0.38), M_p, local), (flange > limit(m, 1)).holds)


def box(m: Member, axis: Axis) -> Strength:
    """F7. A slender section loses the same from both flanges, which is on the safe side."""
    x, b = axis.letter, flat_width(m, axis.breadth)
    flange = (b / m.t).called(f"λ_f{x}", "slenderness of the flange", _TABLE)
    web = (flat_width(m, axis.depth) / m.t).called(f"λ_w{x}", "slenderness of the web", _TABLE)
    M_p, M_y = (m.fy * axis.W_pl).called(f"M_p{x}", "plastic moment", "F7.1"), m.fy * axis.W_el
    b_e = least(m.t * limit(m, 1.92) * (1 - limit(m, 0.38) / flange), b).called(f"b_e{x}", "effective width", "F7.2")
    S_e = (axis.W_el - (b - b_e) * m.t * (axis.depth - m.t) ** 2 / axis.depth).called(f"S_e{x}", "effective modulus")
    of_flange = where(flange <= limit(m, 1.40), between(M_p, M_y, flange, limit(m, 1.12), limit(m, 1.40)), m.fy * S_e)
    of_web = between(M_p, M_y, web, limit(m, 2.42), limit(m, 5.70))
    nominal = least(
        M_p,
        where(flange <= limit(m, 1.12), NO_LIMIT, of_flange.called(f"M_n{x},f", "flange local buckling", "F7.2")),
        where(web <= limit(m, 2.42), NO_LIMIT, of_web.called(f"M_n{x},w", "web local buckling", "F7.3")),
        where(can_buckle_sideways(m), _box_lateral(m, M_p), NO_LIMIT) if axis.is_major else NO_LIMIT,
    )
    return Strength(nominal, (web > limit(m, 5.70)).holds)


def _box_lateral(m: Member, M_p: Value) -> Value:
    """F7.4."""
    stiffness, M_r = m.E * m.minor.i * sqrt(m.J * m.A), 0.7 * m.fy * m.major.W_el
    L_p = (0.13 * stiffness / M_p).called("L_p", "longest length that yields", "F7.4")
    L_r = (2 * stiffness / M_r).called("L_r", "longest length that buckles inelastically", "F7.4")
    moment = moment_factor(m) * where(m.Lb <= L_r, between(M_p, M_r, m.Lb, L_p, L_r), 2 * stiffness / m.Lb)
    return where(m.Lb <= L_p, NO_LIMIT, moment.called("M_n,LT", "lateral-torsional buckling", "F7.4"))


def round_tube(m: Member, axis: Axis) -> Strength:
    """F8."""
    x, wall, scale = axis.letter, wall_ratio(m), m.E / m.fy
    local = where(wall <= 0.31 * scale, 0.021 * m.E / wall + m.fy, 0.33 * m.E / wall) * axis.W_el
    local = where(wall <= 0.07 * scale, NO_LIMIT, local.called(f"M_n{x},w", "local buckling", "F8.2"))
    M_p = (m.fy * axis.W_pl).called(f"M_p{x}", "plastic moment", "F8-1")
    return Strength(least(M_p, local), (wall > 0.45 * scale).holds)


def bar(m: Member, axis: Axis) -> Strength:
    """F11."""
    M_y = m.fy * axis.W_el
    M_p = least(m.fy * axis.W_pl, (1.6 if m.is_round else 1.5) * M_y).called(f"M_p{axis.letter}", "yield", "F11.1")
    if not axis.is_major:
        return Strength(M_p)
    lam = (m.Lb * m.h / m.b**2 * m.fy / m.E).called("λ_LT", "slenderness of the bar, times F_y/E", "F11.2")
    lateral = moment_factor(m) * where(lam <= 1.9, 1.52 - 0.274 * lam, 1.9 / lam) * M_y
    lateral = where(lam <= 0.08, NO_LIMIT, lateral.called("M_n,LT", "lateral-torsional buckling", "F11.2"))
    return Strength(least(M_p, where(can_buckle_sideways(m), lateral, NO_LIMIT)))
