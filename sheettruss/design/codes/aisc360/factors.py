"""What every chapter uses."""

from sheettruss.design.codes.member import Member
from sheettruss.design.codes.records import ASD
from sheettruss.design.codes.values import Value, given, sqrt

_FACTORS = {
    "t": ("tensile yield", 0.90, 1.67),
    "r": ("rupture", 0.75, 2.00),
    "c": ("compression", 0.90, 1.67),
    "b": ("flexure", 0.90, 1.67),
    "v": ("shear", 0.90, 1.67),
    "vy": ("shear yield", 1.00, 1.50),
}


def available(m: Member, nominal: Value, kind: str) -> Value:
    """B3-1 and B3-2."""
    words, phi, omega = _FACTORS[kind]
    if m.rules.code == ASD:
        return nominal / given(omega, f"Ω_{kind}", f"safety factor, {words}")
    return given(phi, f"φ_{kind}", f"resistance factor, {words}") * nominal


def limit(m: Member, coefficient: float) -> Value:
    """A width-to-thickness limit, as Table B4.1 writes them."""
    return coefficient * sqrt(m.E / m.fy)


def wall_ratio(m: Member) -> Value:
    return (m.h / m.t).called("(D/t)", "slenderness of the wall", "Table B4.1")
