"""The catalogue as rows of text, each family and grade in the units of its home."""

import math
from collections.abc import Iterator, Sequence

from sheettruss.design.catalogue.families import FAMILIES, is_american, names_in
from sheettruss.design.catalogue.grades import GRADES
from sheettruss.design.catalogue.tables import INCH, MM
from sheettruss.model.section import Band, Grade, Section

Rows = list[tuple[str, ...]]
_KSI, _KG_PER_M3, _LB_PER_FT_IN2 = 6894757.293168, 7850, 490 / 144
_DIMENSIONS = (("h", "height"), ("b", "width"), ("tw", "web"), ("tf", "flange"))
_PROPERTIES = (
    ("A", "area", 2),
    ("I major", "inertia_major", 4),
    ("I minor", "inertia_minor", 4),
    ("Wpl major", "plastic_major", 3),
    ("Wpl minor", "plastic_minor", 3),
    ("J", "torsion", 4),
)


def families() -> Rows:
    rows: Rows = [("Family", "Is", "Such as", "Sizes")]
    for name, meaning in FAMILIES.items():
        names = names_in(name)
        rows.append((name, meaning, names[len(names) // 2], str(len(names))))
    return rows


def grades(only: Grade | None = None) -> Rows:
    rows: Rows = [("Grade", "For", "Yield", "Ultimate")]
    for name, grade in [pair for pair in GRADES.items() if only in (None, pair[1])]:
        stress, unit = (_KSI, "ksi") if name.startswith("A") else (1e6, "MPa")
        for n, band in enumerate(grade.bands):
            strengths = (f"{value / stress:.0f} {unit}" for value in (band.strength, band.ultimate))
            rows.append(
                ("" if n else name, _scope(band, unit == "ksi", bool(n and grade.bands[n - 1].shapes)), *strengths)
            )
    return rows


def _scope(band: Band, is_us: bool, follows_shapes: bool) -> str:
    limit = f"{band.thickness / INCH:g} in" if is_us else f"{band.thickness / MM:g} mm"
    shapes = " or ".join(band.shapes) or ("others" if follows_shapes else "all")
    return shapes + f", up to {limit} thick" * math.isfinite(band.thickness)


def properties(sections: Sequence[Section]) -> Rows:
    """Under two rows of heading: the symbols, then their units."""
    is_us = is_american(sections[0].name)
    (small, small_name), (large, name) = ((INCH, "in"),) * 2 if is_us else ((MM, "mm"), (10 * MM, "cm"))
    mass, density = ("lb/ft", _LB_PER_FT_IN2 / INCH**2) if is_us else ("kg/m", _KG_PER_M3)
    columns = [(("Mass", mass), [own.area * density for own in sections])]
    columns += [((symbol, small_name), [getattr(own, key) / small for own in sections]) for symbol, key in _DIMENSIONS]
    for symbol, key, power in _PROPERTIES:
        heading = (symbol.replace("Wpl", "Z") if is_us else symbol, f"{name}{power}")
        columns.append((heading, [getattr(own, key) / large**power for own in sections]))
    columns.append((("r least", name), [math.sqrt(own.inertia_least / own.area) / large for own in sections]))
    names = ["Section", "", *(own.name for own in sections)]
    return list(zip(names, *([*heading, *map(_figures, values)] for heading, values in columns), strict=True))


def notes(sections: Sequence[Section], is_hot: bool) -> Iterator[str]:
    first = sections[0]
    if first.is_hollow and is_american(first.name):
        yield "The wall is the design wall, 0.93 of the nominal."
    elif first.is_hollow:
        yield "Hot-finished." if is_hot else "Cold-formed. --hot lists the hot-finished ones."
    elif first.shape == "angle":
        yield "Major and minor are parallel to the legs; r least is about the weakest axis."


def _figures(value: float) -> str:
    """Four of them, and never an exponent."""
    decimals = max(0, 3 - math.floor(math.log10(value))) if value > 0 else 0
    text = f"{value:.{decimals}f}"
    return text.rstrip("0").rstrip(".") if decimals else text
