"""The deflection limits: what each one measures, and what the L of L/360 is there."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from sheettruss.model.results import Along, Response
from sheettruss.model.truss import Floats, Limit, Truss

_OPPOSITE = -0.7  # the cosine past which two supports have a point between them
_AT_ONCE = 2_000_000


@dataclass(frozen=True, eq=False)
class Deflections:
    """A row for each node and then each member, and a column for each service case."""

    limit: Limit
    what: str
    sizes: Floats
    lengths: Floats | None = None  # the L of each row

    @property
    def allowed(self) -> Floats:
        return np.full(len(self.sizes), self.limit.size) if self.lengths is None else self.lengths / self.limit.size

    @property
    def ratios(self) -> Floats:
        return self.sizes / self.allowed[:, None]


def deflections(truss: Truss, response: Response, along: Along, spans: Floats | None = None) -> Iterator[Deflections]:
    """L is the span for what moves down, the height for what moves sideways, and a member's length for its bow."""
    vertical, cases = truss.settings.vertical, truss.service_cases
    if not (truss.settings.limits and truss.members.has_stiffness and len(cases)):
        return
    of_nodes = np.concatenate([response.movements[:, None], np.abs(response.translations)], axis=1)
    # A little less, so that a node is named before the member that ends at it.
    of_members = (
        along.reach * (1 - 1e-12) if along.reach.size else np.zeros((len(response.lengths), *of_nodes.shape[1:]))
    )
    sizes = dict(zip(["", *truss.axes], np.vstack([of_nodes, of_members])[:, :, cases].swapaxes(0, 1), strict=True))
    for limit in truss.settings.limits:
        what = f"displacement along {limit.axis.upper()}" if limit.axis else "displacement"
        if not limit.is_ratio:
            yield Deflections(limit, what, sizes[limit.axis])
            continue
        spans, height = spans_of(truss) if spans is None else spans, _height(truss)
        if limit.axis != vertical:
            sideways = np.full(len(spans), height) if limit.axis and height else np.maximum(spans, height)
            yield Deflections(limit, what, sizes[limit.axis], sideways)
        if limit.axis in ("", vertical) and vertical in truss.axes:
            yield Deflections(limit, f"displacement along {vertical.upper()}", sizes[vertical], spans)
        cosines = np.abs(np.diff(truss.nodes.points[truss.members.ends], axis=1)[:, 0]) / response.lengths[:, None]
        is_across = cosines[:, truss.axes.index(limit.axis), None] < 0.71 if limit.axis else True
        bows, nodes = np.nan_to_num(along.deflection[:, cases]) * is_across, len(of_nodes)
        lengths = np.pad(response.lengths, (nodes, 0), constant_values=1)
        yield Deflections(limit, "deflection between a member's ends", np.pad(bows, ((nodes, 0), (0, 0))), lengths)


def _height(truss: Truss) -> float:
    """Above the lowest support."""
    if truss.settings.vertical not in truss.axes:
        return 0.0
    levels = truss.nodes.points[:, truss.axes.index(truss.settings.vertical)]
    return float(levels.max() - levels[truss.supports.restrained.any(axis=1)].min())


def spans_of(truss: Truss) -> Floats:
    """At each node and each member's middle: on plan, between the supports on either side; or else the overhang."""
    is_level = np.array([axis != truss.settings.vertical for axis in truss.axes])
    nodes, restrained = truss.nodes.points[:, is_level], truss.supports.restrained[:, : len(truss.axes)]
    points = np.vstack([nodes, nodes[truss.members.ends].mean(axis=1)])
    size = float(np.linalg.norm(np.ptp(truss.nodes.points, axis=0)))
    supports = np.unique(nodes[restrained[:, ~is_level if not is_level.all() else is_level].any(axis=1)], axis=0)
    parts = np.array_split(points, 1 + len(points) * len(supports) // _AT_ONCE)
    nearest, distance, spans = np.hstack([_between(part, supports, 1e-6 * size) for part in parts])
    overhangs = np.zeros(len(supports))
    np.maximum.at(overhangs, own := nearest.astype(np.intp), np.where(np.isinf(spans), distance, 0))
    spans = np.where(np.isinf(spans), overhangs[own], spans)
    return np.where(spans > 1e-6 * size, spans, size)


def _between(points: Floats, supports: Floats, tolerance: float) -> Floats:
    """(3, points): the nearest support, how far that is, and how far it is from the nearest on the other side."""
    arms = supports - points[:, None]
    rows, distances = np.arange(len(points)), np.linalg.norm(arms, axis=2)
    nearest = distances.argmin(axis=1)
    least = distances[rows, nearest]
    cosines = np.einsum("psa,pa->ps", arms, arms[rows, nearest]) / np.maximum(distances * least[:, None], tolerance**2)
    cosines[least < tolerance] = -1  # Over a support, every other one is opposite.
    cosines[rows, nearest] = 1
    is_opposite = np.where((cosines < _OPPOSITE).any(axis=1, keepdims=True), cosines < _OPPOSITE, cosines < 0)
    other = np.where(is_opposite, distances, np.inf).argmin(axis=1)
    spans = np.where(is_opposite.any(axis=1), np.linalg.norm(supports[nearest] - supports[other], axis=1), np.inf)
    return np.stack([nearest, least, spans])
