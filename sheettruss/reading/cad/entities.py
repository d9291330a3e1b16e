"""The straight pieces of one entity, in the coordinates of the block or the model that holds it."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np
from ezdxf.entities.dxfentity import DXFEntity
from ezdxf.entities.insert import Insert
from ezdxf.entities.line import Line
from ezdxf.entities.lwpolyline import LWPolyline
from ezdxf.entities.polyline import Polyline
from ezdxf.math import Vec3
from ezdxf.xclip import XClip

from sheettruss.model.truss import Floats

Piece = tuple[float, ...] | str  # the six coordinates of a line's ends, or the name of what is no line

CURVES = ("arc", "circle", "ellipse", "spline", "spiral", "curved polyline segment", "smoothed polyline")
_FITTED = Polyline.CURVE_FIT_VERTICES_ADDED | Polyline.SPLINE_FIT_VERTICES_ADDED
_STRAIGHT = 1e-9  # a bulge that is only round-off
_NAMES = {
    **{kind: kind.lower() for kind in ("ARC", "CIRCLE", "ELLIPSE", "SPLINE", "DIMENSION", "POINT")},
    **dict.fromkeys(("TEXT", "MTEXT", "ATTDEF"), "text"),
    **dict.fromkeys(("LEADER", "MULTILEADER"), "leader"),
    **dict.fromkeys(("XLINE", "RAY"), "construction line"),
    **dict.fromkeys(("HATCH", "SOLID"), "fill"),
    **dict.fromkeys(("3DFACE", "MESH", "POLYLINE", "REGION"), "surface"),
    "3DSOLID": "solid",
    "HELIX": "spiral",
    "MLINE": "multiline",
}


def pieces_of(entity: DXFEntity) -> Iterator[Piece]:
    if isinstance(entity, Line):
        if not (entity.dxf.hasattr("start") and entity.dxf.hasattr("end")):
            raise ValueError("an end is missing, and ezdxf would put it at the origin")
        yield entity.dxf.start.xyz + entity.dxf.end.xyz
    elif isinstance(entity, LWPolyline):
        yield from _segments(list(entity.vertices_in_wcs()), [b for (b,) in entity.get_points("b")], entity.closed)
    elif isinstance(entity, Polyline) and (entity.is_2d_polyline or entity.is_3d_polyline):
        if entity.dxf.flags & _FITTED:
            yield "smoothed polyline"
        else:
            bulges = [vertex.dxf.bulge for vertex in entity.vertices]
            yield from _segments(list(entity.points_in_wcs()), bulges, entity.is_closed)
    else:
        yield _NAMES.get(entity.dxftype(), f"{entity.dxftype()} object")


def _segments(points: list[Vec3], bulges: Sequence[float], is_closed: bool) -> Iterator[Piece]:
    is_back = len(points) > 1 and points[0] == points[-1]
    corners = points + points[:1] if is_closed and not is_back else points
    for (start, end), bulge in zip(pairwise(corners), bulges, strict=False):
        yield "curved polyline segment" if abs(bulge) > _STRAIGHT else start.xyz + end.xyz


def is_clipped(insert: Insert) -> bool:
    return insert.has_extension_dict and XClip(insert).is_clipping_enabled


def grid_of(insert: Insert) -> tuple[int, int]:
    """The columns and rows of copies: more than one for a MINSERT."""
    dxf = insert.dxf
    return max(dxf.column_count, 1) if dxf.column_spacing else 1, max(dxf.row_count, 1) if dxf.row_spacing else 1


def placements_of(insert: Insert) -> Floats:
    """(copies, 4, 3): where each copy puts the block's three axes and its origin."""
    dxf, (columns, rows) = insert.dxf, grid_of(insert)
    placements = np.array([row[:3] for row in insert.matrix44().rows()] * (columns * rows)).reshape(-1, 4, 3)
    if len(placements) > 1:
        # The grid turns with the block, but is neither scaled nor mirrored with it.
        steps = Vec3(dxf.column_spacing, 0), Vec3(0, dxf.row_spacing)
        along = np.array([insert.ocs().to_wcs(step.rotate_deg(dxf.rotation)).xyz for step in steps])
        placements[:, 3] += np.indices((columns, rows)).reshape(2, -1).T @ along
    return placements
