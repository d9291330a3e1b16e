"""A cross-section and a grade of steel, in newtons and metres."""

import math
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

CODES = EN, LRFD, ASD = "EN 1993-1-1", "AISC 360 LRFD", "AISC 360 ASD"
Shape = Literal["I", "channel", "tee", "angle", "double angle", "round tube", "box", "round", "flat"]


@dataclass(frozen=True)
class Section:
    """The height lies along the member's y, and `major` is bending in its x-y plane, even where that is the weaker.

    A tee or a double angle has its flange on the +y side. An angle's long leg is its height, and its major and minor
    axes are parallel to its legs.
    """

    name: str
    shape: Shape
    height: float
    width: float  # of a double angle, one outstanding leg
    web: float  # thicknesses: both are the wall of a tube, and the least size of a solid bar
    flange: float
    area: float
    inertia_major: float
    inertia_minor: float
    inertia_least: float  # about the weakest principal axis
    torsion: float
    modulus_major: float  # elastic, to the farthest fibre
    modulus_minor: float
    plastic_major: float
    plastic_minor: float
    root: float = 0.0  # the radius of the fillets, or of a box's inner corners
    warping: float = 0.0
    # From the centroid to the shear centre, along the major and the minor axis; of an angle, the principal ones.
    offset_major: float = 0.0
    offset_minor: float = 0.0

    @property
    def thickness(self) -> float:
        """That which governs the strength of the steel."""
        return max(self.web, self.flange)

    @property
    def is_hollow(self) -> bool:
        return self.shape in ("round tube", "box")

    def properties(self, metre: float) -> tuple[float, ...]:
        """A, the least I, I major, I minor, J, the reach along y and z, and 1 if round. A metre is that many units."""
        inertias = (self.inertia_least, self.inertia_major, self.inertia_minor, self.torsion)
        # An angle does not bend about the axes of its legs, so no distance to an edge gives its stress.
        reach = math.nan if self.shape == "angle" else metre
        return (
            self.area * metre**2,
            *(inertia * metre**4 for inertia in inertias),
            self.inertia_major / self.modulus_major * reach,
            self.inertia_minor / self.modulus_minor * reach,
            float(self.shape in ("round", "round tube")),
        )

    @property
    def torsion_modulus(self) -> float:
        """The torque for a unit of St Venant shear stress."""
        if self.shape == "box":
            return 2 * (self.height - self.web) * (self.width - self.web) * self.web
        return self.torsion / (self.height / 2 if self.shape in ("round", "round tube") else self.thickness)

    def turned(self) -> "Section":
        """A box or a flat, turned through a right angle."""
        return replace(
            self,
            height=self.width,
            width=self.height,
            inertia_major=self.inertia_minor,
            inertia_minor=self.inertia_major,
            modulus_major=self.modulus_minor,
            modulus_minor=self.modulus_major,
            plastic_major=self.plastic_minor,
            plastic_minor=self.plastic_major,
        )


class Band(NamedTuple):
    """The strengths of a grade up to a thickness: in the given shapes, or else in any."""

    thickness: float
    strength: float
    ultimate: float
    shapes: tuple[Shape, ...] = ()


@dataclass(frozen=True)
class Grade:
    name: str
    modulus: float
    shear_modulus: float
    expansion: float  # per kelvin
    unit_weight: float
    bands: tuple[Band, ...]  # the first that fits holds

    def strengths(self, section: Section | None) -> tuple[float, float]:
        """Yield and ultimate: nominal where the section is unknown, and NaN where it is thicker than is tabulated."""
        thickness, shape = (section.thickness, section.shape) if section else (0.0, None)
        for band in self.bands:
            if thickness <= band.thickness * (1 + 1e-9) and (not band.shapes or shape in band.shapes):
                return band.strength, band.ultimate
        return math.nan, math.nan
