"""Grades of steel: European ones by EN 1993-1-1 Table 3.1, American ones by their ASTM minima."""

import math
import re

from sheettruss.model.section import Band, Grade, Shape
from sheettruss.model.units import STANDARD_GRAVITY

_MPA, _KSI, _INCH = 1e6, 6894757.293168, 0.0254
_HOLLOW: tuple[Shape, ...] = ("round tube", "box")


def _european(name: str, *bands: Band) -> Grade:
    in_si = tuple(Band(t * 1e-3, fy * _MPA, fu * _MPA, shapes) for t, fy, fu, shapes in bands)
    return Grade(name, 210_000 * _MPA, 81_000 * _MPA, 12e-6, 7850 * STANDARD_GRAVITY, in_si)


def _american(name: str, *bands: Band) -> Grade:
    in_si = tuple(Band(t * _INCH, fy * _KSI, fu * _KSI, shapes) for t, fy, fu, shapes in bands)
    return Grade(name, 29_000 * _KSI, 11_200 * _KSI, 11.7e-6, 0.490 * _KSI / 12**3 / _INCH, in_si)


GRADES = {
    grade.name: grade
    for grade in (
        _european("S235", Band(40, 235, 360), Band(80, 215, 340, _HOLLOW), Band(80, 215, 360)),
        _european("S275", Band(40, 275, 430), Band(80, 255, 410)),
        _european("S355", Band(40, 355, 490), Band(80, 335, 470)),
        _european("S420", Band(40, 420, 500, _HOLLOW), Band(40, 420, 520), Band(80, 390, 500)),
        _european("S450", Band(40, 440, 550), Band(80, 410, 550)),
        _european("S460", Band(40, 460, 530, _HOLLOW), Band(40, 460, 540), Band(80, 430, 530)),
        _american("A36", Band(8, 36, 58)),
        _american("A53 Gr B", Band(math.inf, 35, 60)),
        _american("A500 Gr B", Band(math.inf, 42, 58, ("round tube",)), Band(math.inf, 46, 58)),
        _american("A500 Gr C", Band(math.inf, 50, 62)),
        _american("A572 Gr 50", Band(math.inf, 50, 65, ("I", "tee")), Band(4, 50, 65)),
        _american("A588", Band(math.inf, 50, 70, ("I", "tee")), Band(4, 50, 70)),
        _american("A913 Gr 65", Band(math.inf, 65, 80)),
        _american("A992", Band(math.inf, 50, 65)),
        _american("A1085", Band(math.inf, 50, 65)),
    )
}


def grade_named(text: str) -> Grade | None:
    """Also with what does not change the strengths: `S355J2H`, `S460 ML`, `ASTM A572 Grade 50`."""
    return _BY_KEY.get(_key(text)) if len(text) < 40 else None


def _key(text: str) -> str:
    text = re.sub(r"^astm|grade|gr|[\s.,_-]", "", text.casefold())
    quality = r"(s\d{3})(?:jr|j[0o2]|k2)?h?(?:\+(?:n|ar|m))?|(s4[26]0)[nm]l?h?"
    return match[1] or match[2] if (match := re.fullmatch(quality, text)) else text


_BY_KEY = {_key(name): grade for name, grade in GRADES.items()}
