"""Rolled open sections from their dimensions, fillets included.

Torsion constants are El Darwish and Johnston's. Warping constants and shear centres are those of thin walls.
"""

import cmath
import math
from dataclasses import replace

from sheettruss.design.catalogue.outline import Corner, Outline, bending, moment, rounded, turned
from sheettruss.model.section import Section, Shape


def i_section(name: str, h: float, b: float, tw: float, tf: float, r: float) -> Section:
    quarter = [(tw / 2, h / 2 - tf, r), (b / 2, h / 2 - tf, 0), (b / 2, h / 2, 0)]
    half = _with_mirror_image(quarter)
    outline = rounded([*half, *((-x, -y, radius) for x, y, radius in half)])
    alpha = -0.042 + 0.2204 * tw / tf + 0.1355 * r / tf - 0.0865 * r * tw / tf**2 - 0.0725 * (tw / tf) ** 2
    D = ((tf + r) ** 2 + (r + tw / 4) * tw) / (2 * r + tf)
    J = (2 * b * tf**3 + (h - 2 * tf) * tw**3) / 3 + 2 * alpha * D**4 - 0.42 * tf**4
    section = from_outline(name, "I", outline, h, b, tw, tf, r, J)
    return replace(section, warping=section.inertia_minor * (h - tf) ** 2 / 4)


def channel(name: str, h: float, b: float, tw: float, tf: float, r: float, toe: float = 0) -> Section:
    """One with rounded toes has the tapered flanges of a UPN."""
    slope, gauge = (0, 0) if not toe else (0.08, b / 2) if h < 0.31 else (0.05, (b + tw) / 2)
    at_root, at_toe = tf + slope * (gauge - tw), tf - slope * (b - gauge)
    half = [(tw, h / 2 - at_root, r), (b, h / 2 - at_toe, toe), (b, h / 2, 0), (0, h / 2, 0)]
    outline = rounded(_with_mirror_image(half))
    J = (2 * b * tf**3 + (h - 2 * tf) * tw**3) / 3 + 2 * _corner_torsion(tw, tf, r) - 0.42 * tf**4
    section = from_outline(name, "channel", outline, h, b, tw, tf, r, J)
    c = bending(turned(outline, math.pi / 2)).centroid - tw / 2
    e = c * section.area * (h - tf) ** 2 / (4 * section.inertia_major)
    warping = (h - tf) ** 2 / 4 * (section.inertia_minor - section.area * c * (e - c))
    taper = 0.94 if toe else 1  # the formula is for parallel flanges, and overrates a UPN
    return replace(section, warping=taper * warping, offset_major=c + e)


def angle(name: str, h: float, b: float, t: float, r: float, toe: float = 0) -> Section:
    outline = rounded([(0, 0, 0), (b, 0, 0), (b, t, toe), (t, t, r), (t, h, toe), (0, h, 0)])
    J = (b + h - t) * t**3 / 3 + _corner_torsion(t, t, r) - 0.21 * t**4
    section = from_outline(name, "angle", outline, h, b, t, t, r, J)
    up, diagonal, across = (bending(turned(outline, turn)) for turn in (0, math.pi / 4, math.pi / 2))
    mean = (up.inertia + across.inertia) / 2
    radius, twice = cmath.polar(complex(up.inertia - mean, mean - diagonal.inertia))
    along, aside = angle_offsets(across.centroid, up.centroid, t, twice / 2)
    return replace(section, inertia_least=mean - radius, offset_major=along, offset_minor=aside)


def angle_offsets(x: float, y: float, t: float, inclination: float) -> tuple[float, float]:
    """The shear centre is where the legs' middle lines meet. x and y run from the heel to the centroid."""
    offset = complex(x - t / 2, y - t / 2) * cmath.rect(1, -inclination)
    return abs(offset.real), abs(offset.imag)


def from_outline(
    name: str, shape: Shape, outline: Outline, h: float, b: float, tw: float, tf: float, r: float, J: float
) -> Section:
    major, minor = bending(outline), bending(turned(outline, math.pi / 2))
    return Section(
        name,
        shape,
        height=h,
        width=b,
        web=tw,
        flange=tf,
        root=r,
        area=moment(outline, 0),
        inertia_major=major.inertia,
        inertia_minor=minor.inertia,
        inertia_least=min(major.inertia, minor.inertia),
        torsion=J,
        modulus_major=major.elastic,
        modulus_minor=minor.elastic,
        plastic_major=major.plastic,
        plastic_minor=minor.plastic,
    )


def _with_mirror_image(upper: list[Corner]) -> list[Corner]:
    return [*((x, -y, radius) for x, y, radius in reversed(upper)), *upper]


def _corner_torsion(tw: float, tf: float, r: float) -> float:
    alpha = -0.0908 + 0.2621 * tw / tf + 0.1231 * r / tf - 0.0752 * tw * r / tf**2 - 0.0945 * (tw / tf) ** 2
    D = 2 * (3 * r + tw + tf - math.sqrt(2 * (2 * r + tw) * (2 * r + tf)))
    return alpha * D**4
