"""The two codes' strut formulas, written out apart from the package."""

from math import pi, sqrt


def en_strut(area, radius, length, curve, fy=355):
    """6.3.1: kN, from mm and MPa."""
    slenderness = length / radius / (pi * sqrt(210_000 / fy))
    phi = 0.5 * (1 + {"a": 0.21, "b": 0.34, "c": 0.49}[curve] * (slenderness - 0.2) + slenderness**2)
    return area * fy / 1000 / (phi + sqrt(phi**2 - slenderness**2))


def aisc_strut(area, radius, length, fy):
    """E3, with φ: kip, from in and ksi."""
    Fe = pi**2 * 29_000 / (length / radius) ** 2
    return 0.9 * area * (0.658 ** (fy / Fe) * fy if fy / Fe <= 2.25 else 0.877 * Fe)


def checked(results, member, check):
    """The one row of Checks."""
    rows = results.checks
    (row,) = rows[(rows["Member"] == member) & (rows["Check"] == check)].itertuples()
    return row
