"""Round and rectangular bars and tubes from their dimensions."""

import math

import numpy as np

from sheettruss.design.catalogue.outline import Outline, rounded
from sheettruss.design.catalogue.rolled import from_outline
from sheettruss.model.section import Section


def section_from(name: str, diameter: float, thickness: float, width: float, height: float) -> Section:
    """A user's own bar or tube, with sharp corners. Blanks are NaN; Width and Thickness alone are a bar lying flat."""
    if math.isnan(diameter) and math.isnan(height):
        height, thickness = thickness, math.nan
    sides = (width, height) if math.isnan(diameter) else (diameter,)
    if not all(0 < side < math.inf for side in sides) or thickness <= 0 or 2 * thickness > min(sides):
        raise ValueError(f"the dimensions of {name} make no bar or tube")
    is_hollow = 2 * thickness < min(sides)
    if math.isnan(diameter):
        return box(name, height, width, thickness) if is_hollow else flat(name, height, width)
    return circle(name, diameter, thickness if is_hollow else None)


def circle(name: str, D: float, t: float | None = None) -> Section:
    d = D - 2 * t if t else 0
    inertia, plastic = math.pi / 64 * (D**4 - d**4), (D**3 - d**3) / 6
    return Section(
        name,
        "round tube" if t else "round",
        height=D,
        width=D,
        web=t or D,
        flange=t or D,
        area=math.pi / 4 * (D**2 - d**2),
        inertia_major=inertia,
        inertia_minor=inertia,
        inertia_least=inertia,
        torsion=2 * inertia,
        modulus_major=2 * inertia / D,
        modulus_minor=2 * inertia / D,
        plastic_major=plastic,
        plastic_minor=plastic,
    )


def flat(name: str, h: float, b: float) -> Section:
    t, d = sorted((h, b))
    J = d * t**3 * (1 / 3 - 0.21 * t / d * (1 - (t / d) ** 4 / 12))
    return from_outline(name, "flat", _rectangle(h, b, 0), h, b, t, t, 0, J)


def box(name: str, h: float, b: float, t: float, outer: float = 0, inner: float = 0) -> Section:
    outside, inside = _rectangle(h, b, outer), _rectangle(h - 2 * t, b - 2 * t, inner)
    outline = np.concatenate([outside, inside[::-1], outside[:1]])
    r = (outer + inner) / 2
    perimeter = 2 * (h + b - 2 * t) - 2 * r * (4 - math.pi)
    enclosed = (h - t) * (b - t) - r**2 * (4 - math.pi)
    J = perimeter * t**3 / 3 + 4 * enclosed**2 * t / perimeter
    return from_outline(name, "box", outline, h, b, t, t, inner, J)


def corner_radii(t: float, is_hot: bool) -> tuple[float, float]:
    """Outer and inner, by EN 10210-2 or EN 10219-2."""
    if is_hot:
        return 1.5 * t, t
    outer = t * (2 if t < 6.001e-3 else 2.5 if t < 10.001e-3 else 3)
    return outer, outer - t


def _rectangle(h: float, b: float, radius: float) -> Outline:
    return rounded([(x * b / 2, y * h / 2, radius) for x, y in ((1, -1), (1, 1), (-1, 1), (-1, -1))])
