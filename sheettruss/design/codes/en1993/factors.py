"""Partial factors (6.1) and buckling curves (6.3.1.2, Tables 6.1 and 6.2)."""

from typing import NamedTuple

import numpy as np

from sheettruss.design.codes.member import Axis, Member
from sheettruss.design.codes.records import Indices, Texts
from sheettruss.design.codes.values import Value, given

A0, A, B, C, D = range(5)
_NAMES, _IMPERFECTIONS = ("a0", "a", "b", "c", "d"), np.array([0.13, 0.21, 0.34, 0.49, 0.76])


class Curve(NamedTuple):
    rank: Indices | int

    def after(self, text: str) -> Texts:
        return np.asarray(np.array([f"{text}, curve {name}" for name in _NAMES], dtype=object)[self.rank], object)

    def imperfection(self, suffix: str) -> Value:
        return given(_IMPERFECTIONS[self.rank], f"α_{suffix}", self.after("imperfection factor"))


def gamma(m: Member, number: int) -> Value:
    rules = m.rules
    return given((rules.gamma_m0, rules.gamma_m1, rules.gamma_m2)[number], f"γ_M{number}", "partial factor")


def strut_curve(m: Member, axis: Axis) -> Curve:
    """Table 6.2."""
    is_s460 = m.fy.number > 459.5e6
    if m.shape in ("box", "round tube"):
        return Curve(np.where(m.is_hot, np.where(is_s460, A0, A), C))
    if m.shape != "I":
        return Curve(B if m.shape in ("angle", "double angle") else C)
    is_deep, is_thick = (m.h / m.b > 1.2).holds & (m.tf.number < 0.04001), m.tf.number > 0.1
    usual = np.where(is_thick, D, np.where(is_deep, A, B) + (not axis.is_major))
    return Curve(np.where(is_s460, np.where(is_thick, C, np.where(is_deep, A0, A)), usual))


def beam_curve(m: Member) -> Curve:
    """Table 6.5 for I sections, and Table 6.4 for others."""
    return Curve(np.where((m.h / m.b > 2).holds, C, B) if m.shape == "I" else D)
