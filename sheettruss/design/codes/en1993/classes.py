"""Classes of cross-section (5.5, Table 5.2), and what is left of class 4 (EN 1993-1-5, 4.4)."""

from typing import NamedTuple

import numpy as np

from sheettruss.design.codes.elastic import flat_width, web_depth
from sheettruss.design.codes.member import Axis, Member, once
from sheettruss.design.codes.records import Flags
from sheettruss.design.codes.values import STRESS, Value, given, greatest, least, sqrt, where

_TABLE = "Table 5.2"
# A moment that adds less than this share to the axial stress leaves the section classed as a strut.
_SLIGHT_BENDING = 0.1


class Plate(NamedTuple):
    name: str
    c: Value
    t: Value
    copies: int
    web_for: Axis | None = None  # the bending that it resists on edge; None is an outstand

    @property
    def ratio(self) -> Value:
        return (self.c / self.t).called(f"(c/t)_{self.name[0]}", f"slenderness of the {self.name}", _TABLE)


@once
def epsilon(m: Member) -> Value:
    return sqrt(given(235e6, "f_235", "reference strength", STRESS) / m.fy).called("ε", "material factor", _TABLE)


@once
def plates(m: Member) -> list[Plate]:
    def plate(name: str, c: Value, t: Value, copies: int, web_for: Axis | None = None) -> Plate:
        return Plate(name, c.called(f"c_{name[0]}", f"flat width of the {name}", _TABLE), t, copies, web_for)

    half, web = (m.b - m.tw) / 2 - m.r, plate("web", web_depth(m), m.tw, 1, m.major)
    legs = 2 if m.shape == "double angle" else 1
    match m.shape:
        case "I":
            return [plate("flange", half, m.tf, 4), web]
        case "channel":
            return [plate("flange", m.b - m.tw - m.r, m.tf, 2), web]
        case "tee":
            return [plate("flange", half, m.tf, 2), plate("stem", m.h - m.tf - m.r, m.tw, 1)]
        case "angle" | "double angle":
            return [plate("upright leg", m.h, m.t, legs), plate("other leg", m.b, m.t, legs)]
        case "box":
            sides = {"web": m.major, "flange": m.minor}
            return [plate(name, flat_width(m, axis.depth), m.t, 2, axis) for name, axis in sides.items()]
    return []


@once
def section_class(m: Member) -> Value:
    """Under the greatest compression together with the moments."""
    e = epsilon(m)
    if m.shape == "round tube":
        rank = _rank((m.h / m.t).called("(d/t)", "slenderness of the wall", _TABLE), 50 * e**2, 70 * e**2, 90 * e**2)
    elif m.shape in ("angle", "double angle"):
        rank = where(greatest(m.h, m.b) / m.t <= 15 * e, where((m.b + m.h) / (2 * m.t) <= 11.5 * e, 3, 4), 4)
    elif parts := plates(m):
        rank = greatest(*(_plate_class(m, p).called(f"class_{p.name[0]}", f"{p.name} class", _TABLE) for p in parts))
    else:
        return given(1, "class", "a solid bar does not buckle locally")
    return rank.called("class", "class of the cross-section", _TABLE)


def is_slender(m: Member) -> Flags:
    return (section_class(m) > 3).holds


@once
def effective_area(m: Member) -> Value:
    """6.2.2.5: the gross area, unless the section is class 4."""
    area = m.A
    for plate in plates(m):
        area -= _lost_area(m, plate, plate.copies)
    return where(section_class(m) <= 3, m.A, area.called("A_eff", "effective area in compression", "EN 1993-1-5 4.3"))


@once
def section_modulus(m: Member, axis: Axis) -> Value:
    """6.2.5(2). A class 4 box loses the same from both flanges, which is on the safe side."""
    elastic = axis.W_el
    if m.shape == "box":
        flange = next(plate for plate in plates(m) if plate.web_for is not axis)
        effective = elastic - _lost_area(m, flange, 1) * (axis.depth - m.t) ** 2 / axis.depth
        effective = effective.called(f"W_eff,{axis.letter}", "effective modulus", "EN 1993-1-5 4.3")
        elastic = where(flange.ratio <= 42 * epsilon(m), elastic, effective)
    return where(section_class(m) <= 2, axis.W_pl, elastic)


def is_slender_in_bending(m: Member, axis: Axis) -> Flags:
    """Class 4 under this moment alone, in a way that `section_modulus` does not allow for."""
    if m.shape == "round tube":
        return is_slender(m)
    slender = np.array(False)
    for plate in plates(m):
        limit = 14 if plate.web_for is None else 124 if plate.web_for is axis else 42
        if limit != 42 or m.shape == "channel":
            slender = slender | (plate.ratio > limit * epsilon(m)).holds
    return slender


def _plate_class(m: Member, plate: Plate) -> Value:
    e, axis = epsilon(m), plate.web_for
    if axis is None:
        return _rank(plate.ratio, 9 * e, 10 * e, 14 * e)
    alpha = least(0.5 + m.N_c / (2 * plate.copies * plate.c * plate.t * m.fy), 1)
    alpha = alpha.called("α", "share in compression, when plastic", _TABLE)
    psi = least(2 * m.N_c / (m.A * m.fy) - 1, 1).called("ψ_w", "ratio of stresses, at first yield", _TABLE)
    mixed = _rank(plate.ratio, 396 * e / (13 * alpha - 1), 456 * e / (13 * alpha - 1), 42 * e / (0.67 + 0.33 * psi))
    as_web = where(m.is_compressed, mixed, _rank(plate.ratio, 72 * e, 83 * e, 124 * e))
    is_uniform = (m.N_c * _SLIGHT_BENDING / m.A > axis.M_max / axis.W_el).holds
    is_flange = m.across(axis).is_bent & (m.shape != "I")
    as_flange = _rank(plate.ratio, 33 * e, 38 * e, 42 * e)
    return where(is_uniform | is_flange, as_flange, where(axis.is_bent, as_web, 1))


def _rank(ratio: Value, first: Value, second: Value, third: Value) -> Value:
    return where(ratio <= first, 1, where(ratio <= second, 2, where(ratio <= third, 3, 4)))


def _lost_area(m: Member, plate: Plate, copies: int) -> Value:
    """EN 1993-1-5 (4.2) and (4.3), in uniform compression."""
    k, limit, offset = (4, 0.673, 0.22) if plate.web_for else (0.43, 0.748, 0.188)
    clause, n = "EN 1993-1-5 4.4", plate.name[0]
    lam = (plate.ratio / (28.4 * epsilon(m) * sqrt(k))).called(f"λ_p,{n}", f"plate slenderness, {plate.name}", clause)
    rho = least((lam - offset) / lam**2, 1).called(f"ρ_{n}", f"effective share of the {plate.name}", clause)
    return where(lam <= limit, 0, copies * (1 - rho) * plate.c * plate.t)
