"""Each member as a simply supported span under its own loads. What its end moments add to that is a straight line."""

from dataclasses import dataclass

import numpy as np

from sheettruss.model.axes import in_space, local_axes
from sheettruss.model.curves import Curves, Pieces, added
from sheettruss.model.truss import AXES, LOCAL, PROJECTED, Flags, Floats, Loading, Truss
from sheettruss.stiffness.beams import Planes
from sheettruss.stiffness.elements import Bars, weights_per_length


def load_directions(truss: Truss, along: Floats) -> Floats:
    """(span loads, 3): what a unit of each comes to, in global axes."""
    loads = truss.span_loads
    x, directions = along[loads.members], np.eye(3)[loads.axis]
    local = local_axes(x, truss.settings.vertical, truss.members.roll[loads.members])[np.arange(len(x)), loads.axis]
    shortened = np.linalg.norm(x * (1 - directions), axis=1)
    directions *= np.where((loads.frame == PROJECTED) & ~loads.is_point, shortened, 1)[:, None]
    return np.where((loads.frame == LOCAL)[:, None], local, directions)


def loads_at_nodes(truss: Truss, bars: Bars, planes: Planes, loading: Loading) -> Floats:
    """(nodes, axes, cases): the span loads, shared between the ends by the lever rule."""
    loads = truss.span_loads
    (a, b), (first, last) = loads.places.T, loads.sizes.T
    length = np.where(loads.is_point, 1, (b - a) * bars.lengths[loads.members])
    whole, at_end = length * (first + last) / 2, length * (first * (2 * a + b) + last * (a + 2 * b)) / 6
    directions = load_directions(truss, planes.along)[:, [AXES.index(axis) for axis in truss.axes]]
    summed = np.zeros((*truss.nodes.points.shape, len(loading.names)))
    entries, cases = loading.span_factors.nonzero()
    for nodes, share in zip(truss.members.ends[loads.members].T, (whole - at_end, at_end), strict=True):
        forces = (share[entries] * loading.span_factors[entries, cases])[:, None] * directions[entries]
        np.add.at(summed.transpose(0, 2, 1), (nodes[entries], cases), forces)
    return summed


@dataclass(frozen=True, eq=False)
class SimpleSpans:
    pieces: Pieces
    planes: Planes
    axial: Floats  # with a mean of zero along each member
    moments: Floats
    is_loaded: Flags
    has_point_load: Flags

    def deflections(self, moments: Floats) -> Floats:
        curvatures = moments / self.planes.rigidity[self.pieces.members, :, None]
        curvatures[:, ~moments.any(axis=0)] = 0  # Even with no I, what is not bent stays straight.
        return self.pieces.from_chord(self.pieces.integral(self.pieces.integral(curvatures)))

    @property
    def tangents(self) -> Floats:
        """(members, planes, 2, cases): L times the slope at each end."""
        slopes = self.pieces.at_ends(self.pieces.slope(self.deflections(self.moments)))
        return np.stack(slopes, axis=2) * self.pieces.member_lengths[:, None, None, None]

    def curves(self, mean_forces: Floats, end_moments: Floats, torques: Floats, slack: Flags) -> Curves:
        members = self.pieces.members
        axial = added(self.axial, mean_forces[None, members]) * ~slack[members]
        moments = added(self.moments, self.pieces.straight(*end_moments))
        deflections = self.deflections(moments)
        return Curves(
            self.pieces, self.planes.across, axial, moments, deflections, torques, self.is_loaded, self.has_point_load
        )


def simple_spans(truss: Truss, bars: Bars, planes: Planes, loading: Loading) -> SimpleSpans:
    members, loads = truss.members, truss.span_loads
    pieces, own_axes = _pieces(truss, bars), np.concatenate([planes.along[:, None], planes.across], axis=1)
    weights = own_axes @ in_space(weights_per_length(members)[:, None, None] * loading.gravity, truss.axes)
    weights[~members.is_beam, 1:] = 0  # A bar's own weight does not bend it.
    uniform = own_axes @ in_space(loading.line_loads, truss.axes)
    uniform[:, 0] += loading.traction
    uniform = _significant(uniform)
    is_loaded = uniform.any(axis=1) | (weights.any(axis=1) & members.is_beam[:, None])
    spread = added(np.zeros((2, 1, 1, 1)), (uniform + weights)[None, pieces.members])
    points = np.zeros_like(spread[0])

    entries, cases = loading.span_factors.nonzero()
    components = _significant(np.einsum("lda,la->ld", own_axes[loads.members], load_directions(truss, planes.along)))
    sizes = components[entries] * loading.span_factors[entries, cases, None]
    (a, b), (first, last), owners = loads.places[entries].T, loads.sizes[entries].T, loads.members[entries]
    is_loaded[owners, cases] = True
    piece = pieces.locate(owners, a)[0]
    within = (a == b) & (a > 0) & (a < 1)
    np.add.at(points.transpose(0, 2, 1), (piece[within], cases[within]), (first[:, None] * sizes)[within])
    rate, last_piece = (last - first) / np.where(b > a, b - a, 1), pieces.locate(owners, b, False)[0]
    while len(own := np.flatnonzero((b > a) & (piece <= last_piece))):
        starts, stops = pieces.starts[piece[own]], pieces.stops[piece[own]]
        for power, size in enumerate((first[own] + rate[own] * (starts - a[own]), rate[own] * (stops - starts))):
            np.add.at(spread[power].transpose(0, 2, 1), (piece[own], cases[own]), size[:, None] * sizes[own])
        piece = piece + 1

    moments = pieces.from_chord(pieces.integral(pieces.integral(spread if spread[1].any() else spread[:1], points)))
    return SimpleSpans(
        pieces, planes, -pieces.slope(moments[:, :, 0]), moments[:, :, 1:], is_loaded, points.any(axis=1)
    )


def _significant(components: Floats) -> Floats:
    """Without the round-off that resolving a load leaves across it."""
    return np.where(np.abs(components) > 1e-13 * np.abs(components).max(axis=1, keepdims=True), components, 0.0)


def _pieces(truss: Truss, bars: Bars) -> Pieces:
    count, loads = len(bars.lengths), truss.span_loads
    members = np.concatenate([np.arange(count), loads.members.repeat(2)])
    cuts = np.concatenate([np.zeros(count), loads.places.ravel()])
    return Pieces.cut(members, cuts, bars.lengths)
