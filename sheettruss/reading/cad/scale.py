"""The unit in which a drawing is taken to be, and why."""

from typing import NamedTuple

from ezdxf.document import Drawing
from ezdxf.lldxf.const import DXF12

from sheettruss.model.units import Kind, Unit, unit_named

# By the code in $INSUNITS.
_STATED = {
    **{code: unit_named(name) for code, name in {1: "in", 2: "ft", 4: "mm", 5: "cm", 6: "m", 7: "km"}.items()},
    **{code: unit_named(name) for code, name in {10: "yd", 13: "μm", 14: "dm"}.items()},
    21: Unit("US survey ft", 1200 / 3937, Kind.LENGTH),
}
LIKELY_LENGTHS = (0.1, 50.0)  # of a typical member, in metres


class Scale(NamedTuple):
    unit: Unit
    reason: str


def scale_of(drawing: Drawing, given: str | None, typical: float, is_us: bool) -> Scale:
    """`typical` is the length of a line, in the drawing's own numbers."""
    stated = _stated(drawing)
    if given:
        overruled = f", though it states {stated.symbol}" if stated and stated.symbol != given else ""
        return Scale(unit_named(given), f"as you asked{overruled}")
    if stated:
        return Scale(stated, "as it states")
    small, large, longest = ("in", "ft", 30) if is_us else ("mm", "m", 50)
    return Scale(unit_named(small if typical > longest else large), "a guess from its size, since it states no unit")


def _stated(drawing: Drawing) -> Unit | None:
    # For a file with no header ezdxf makes one up, in metres: of release 12, but with later releases' variables.
    is_made_up = drawing.dxfversion == DXF12 and "$SOLIDHIST" in drawing.header
    return None if is_made_up else _STATED.get(drawing.header.get("$INSUNITS", 0))
