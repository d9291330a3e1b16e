"""Tension (Chapter D) and compression (Chapter E)."""

from typing import NamedTuple

import numpy as np

from sheettruss.design.codes.aisc360.factors import available, limit, wall_ratio
from sheettruss.design.codes.elastic import (
    angle_length,
    euler_stress,
    flat_width,
    least_radius,
    twisting_stress,
    web_depth,
)
from sheettruss.design.codes.member import Finding, Member
from sheettruss.design.codes.values import NO_LIMIT, PI, Value, clause_of, greatest, least, sqrt, where


class Element(NamedTuple):
    name: str
    b: Value
    t: Value
    copies: int
    slender: float  # λr of Table B4.1a, over √(E/Fy)
    c1: float = 0.22  # Table E7.1
    c2: float = 1.49


def tension(m: Member) -> Finding:
    yielding = available(m, m.fy * m.A, "t").called("P_cy", "yield of the gross section", "D2-1")
    rupture = available(m, m.fu * where(m.has_net_area, m.A_net, m.A), "r")
    lacks_fu = np.isnan(m.fu.number)
    rupture = where(lacks_fu, NO_LIMIT, rupture.called("P_cr", "rupture of the net section", "D2-2"))
    strength = least(yielding, rupture).called("P_ct", "available strength in tension")
    return Finding(m.N_t, strength, omissions={"rupture needs the ultimate strength": lacks_fu})


def compression(m: Member) -> Finding:
    F_e = elastic_stress(m)
    F_n = where(m.fy / F_e <= 2.25, 0.658 ** (m.fy / F_e) * m.fy, 0.877 * F_e)
    F_n = where(np.isinf(F_e.number), m.fy, F_n).called("F_n", "nominal stress", "E3")
    A_e = effective_area(m, F_n)
    mode = np.where(np.isinf(F_e.number), "E3", np.asarray(clause_of(F_e), dtype=object))
    clause = np.where(A_e.number < m.A.number, mode + ", E7", mode)
    strength = available(m, (F_n * A_e).called("P_n", "nominal strength in compression", clause), "c")
    gaps, omissions = {}, {}
    if m.shape == "round tube":
        gaps["the wall is thinner than E7 covers"] = (wall_ratio(m) > 0.45 * m.E / m.fy).holds
    if m.shape == "angle":
        omissions["E5 does not cover an angle whose legs differ by 1.7 or more"] = (m.h / m.b).number > 1.6999
        omissions["E5 does not cover an angle with a slenderness above 200"] = (one_leg_slenderness(m) > 200).holds
    return Finding(m.N_c, strength.called("P_c", "available strength in compression"), gaps, omissions)


def elastic_stress(m: Member) -> Value:
    """The least of every mode that the shape has."""
    if m.shape == "angle":
        modes = _angle_modes(m)
    else:
        modes = [euler_stress(m, axis) for axis in m.axes]
        if m.shape == "double angle":
            modes.append(twisting_stress(m, _built_up_stress(m)))
        elif m.shape in ("I", "channel", "tee", "flat"):
            modes.append(twisting_stress(m))
    return least(*modes).called("F_e", "elastic buckling stress")


def one_leg_slenderness(m: Member) -> Value:
    """E5(a), through whichever leg is worse. It already allows for fixity, so L is never less than the member's."""
    L = greatest(angle_length(m), m.L)

    def equivalent(ratio: Value) -> Value:
        return where(ratio <= 80, 72 + 0.75 * ratio, 32 + 1.25 * ratio)

    short = greatest(equivalent(L / m.major.i) + 4 * ((m.h / m.b) ** 2 - 1), 0.95 * L / least_radius(m))
    worse = greatest(equivalent(L / m.minor.i), where((m.h > m.b).holds, short, 0))
    return worse.called("(L_c/r)", "slenderness when joined by one leg", "E5")


def _angle_modes(m: Member) -> list[Value]:
    return [
        (PI**2 * m.E / (angle_length(m) / least_radius(m)) ** 2).called("F_ez", "Euler stress, weakest axis", "E3"),
        (PI**2 * m.E / one_leg_slenderness(m) ** 2).called("F_e5", "Euler stress when joined by one leg", "E5"),
        where(m.h / m.t > limit(m, 0.71), twisting_stress(m), NO_LIMIT),
    ]


def _built_up_stress(m: Member) -> Value:
    """E6-2, with connectors at the widest spacing that E6.2 allows."""
    x, y = (axis.L / axis.i for axis in m.axes)
    part = (0.75 * greatest(x, y)).called("(a/r_i)", "slenderness of one angle between connectors", "E6.2")
    modified = where(part <= 40, y, sqrt(y**2 + (0.5 * part) ** 2)).called("(L_c/r)_m", "modified slenderness", "E6")
    return (PI**2 * m.E / modified**2).called("F_ey,m", "Euler stress, minor axis, as built up", "E6")


def effective_area(m: Member, F_n: Value) -> Value:
    """E7."""
    area = m.A
    if m.shape == "round tube":
        reduced = least(0.038 * m.E / (m.fy * wall_ratio(m)) + 2 / 3, 1) * m.A
        area = where(wall_ratio(m) <= 0.11 * m.E / m.fy, m.A, reduced)
    for name, b, t, copies, slender, c1, c2 in _elements(m):
        n = name[0]
        lam = (b / t).called(f"λ_{n}", f"slenderness of the {name}", "Table B4.1")
        lam_r = limit(m, slender).called(f"λ_r{n},c", f"limit for the {name} in compression", "Table B4.1a")
        F_el = ((c2 * lam_r / lam) ** 2 * m.fy).called(f"F_el,{n}", f"local buckling stress of the {name}", "E7-5")
        share = least((1 - c1 * sqrt(F_el / F_n)) * sqrt(F_el / F_n), 1)
        share = share.called(f"(b_e/b)_{n}", f"effective share of the {name}", "E7-3")
        area -= where(lam <= lam_r * sqrt(m.fy / F_n), 0, copies * (1 - share) * b * t)
    return area.called("A_e", "effective area", "E7")


def _elements(m: Member) -> list[Element]:
    web, legs = Element("web", web_depth(m), m.tw, 1, 1.49, 0.18, 1.31), 2 if m.shape == "double angle" else 1
    match m.shape:
        case "I":
            return [Element("flange", m.b / 2, m.tf, 4, 0.56), web]
        case "channel":
            return [Element("flange", m.b, m.tf, 2, 0.56), web]
        case "tee":
            return [Element("flange", m.b / 2, m.tf, 2, 0.56), Element("stem", m.h, m.tw, 1, 0.75)]
        case "angle" | "double angle":
            return [Element("upright leg", m.h, m.t, legs, 0.45), Element("other leg", m.b, m.t, legs, 0.45)]
        case "box":
            sides = {"web": m.h, "flange": m.b}
            return [Element(name, flat_width(m, side), m.t, 2, 1.40, 0.20, 1.38) for name, side in sides.items()]
    return []
