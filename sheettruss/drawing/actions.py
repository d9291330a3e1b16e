"""Supports, hinges and loads."""

import numpy as np

from sheettruss.drawing import labels, symbols
from sheettruss.drawing.diagrams import on_page
from sheettruss.drawing.scene import GREEN, INK, PURPLE, Layers, Lines, Marks, short
from sheettruss.drawing.view import View
from sheettruss.model.axes import in_space
from sheettruss.model.problems import listed
from sheettruss.model.results import Analysis
from sheettruss.model.truss import Flags, Floats, Ints, Loading, Truss
from sheettruss.model.units import Display, Kind
from sheettruss.stiffness.joints import own_axes
from sheettruss.stiffness.spans import load_directions

HINGES = "Hinges"


def supports(view: View) -> Layers:
    leaving = view.points[view.truss.members.ends][:, [[0, 1], [1, 0]]]
    return [Lines("Supports", grounds(view), GREEN, 1.0), *hinges(view, leaving)]


def grounds(view: View) -> Floats:
    given, size, axes = view.truss.supports, view.symbol_size, len(view.truss.axes)
    directions = own_axes(view.truss)[:, :axes, :axes].transpose(0, 2, 1) @ view.projection
    outwards = view.points - view.points.mean(axis=0)
    drawn = [np.empty((0, 2, 2))]
    for node in np.flatnonzero(given.restrained.any(axis=1)).tolist():
        point = view.points[node]
        if view.truss.turns and given.held[node].all():
            drawn.append(symbols.clamp(point, _behind(view, node), size))
            continue
        drawn += [symbols.lock(point, size)] * bool(given.held[node, axes:].any())
        if given.springs[node, axes:].any():
            drawn.append(symbols.arc(point, 0.25 * size, 4 * np.pi, growth=0.2))
        if given.held[node, :axes].all():
            drawn.append(symbols.pin(point, _clear_side(view, node), size))
            continue
        for axis in np.flatnonzero(given.restrained[node, :axes]):
            line = directions[node, axis]
            # The ground is below, or for a level support on the side away from the truss.
            side = -line[1] if abs(line[1]) > 0.55 else line @ outwards[node]
            symbol = symbols.roller if given.held[node, axis] else symbols.ground_spring
            drawn.append(symbol(point, line if side > 0 else -line, size))
    return np.concatenate(drawn)


def hinged_ends(view: View) -> Flags:
    """(members, 2): those that get a ring."""
    return ~view.truss.members.is_rigid & (bool(view.truss.turns) and view.has_curves)


def hinges(view: View, leaving: Floats) -> Layers:
    """`leaving` is (members, 2 ends, 2, 2): the first stroke from each end."""
    size, (near, far) = view.symbol_size, leaving[hinged_ends(view)].swapaxes(0, 1)
    rings = [symbols.arc(centre, 0.22 * size) for centre in near + 0.5 * size * symbols.unit(far - near)]
    return [Lines(HINGES, np.concatenate(rings), INK, 1.0)] if rings else []


def _behind(view: View, node: int) -> Floats:
    """The side away from the node's members, to the nearest quarter turn."""
    ends, sides = view.truss.members.ends, np.array([[0, -1], [-1, 0], [1, 0], [0, 1.0]])
    members = symbols.unit(view.points[ends[(ends == node).any(axis=1)].ravel()] - view.points[node])
    side: Floats = sides[(members @ sides.T).sum(axis=0).argmin()]
    return side


def _clear_side(view: View, node: int) -> Floats:
    """Below the node, unless members are in the way."""
    sides = np.array([[0, -1], [-1, 0], [1, 0], [0, 1.0]])[[1, 2, 0] if view.is_chain else slice(None)]
    if not view.is_labelled:
        return np.array(sides[0])
    ends = view.truss.members.ends
    members = symbols.unit(view.points[ends[(ends == node).any(axis=1)].ravel()] - view.points[node])
    side: Floats = sides[np.maximum((members @ sides.T).max(axis=0, initial=0), 0.3).argmin()]
    return side


def loads(view: View, analysis: Analysis, case: int) -> Layers:
    layers = _loads(view, analysis, case)
    arrows, values = (
        [own for own in layers if isinstance(own, Lines)],
        [own for own in layers if isinstance(own, Marks)],
    )
    if not (texts := [text for own in values for text in own.labels]):
        return [*arrows]
    taken = np.stack([view.label_points] * 2, axis=1)
    obstacles = np.concatenate([view.strokes(), taken, *(own.segments for own in arrows)])
    places = labels.near(np.concatenate([own.points for own in values]), obstacles, view.symbol_size)
    return [*arrows, Marks(places, PURPLE, texts)]


def _loads(view: View, analysis: Analysis, case: int) -> Layers:
    """In a truss, each node has its share of the loads along members. Where members bend, those are drawn on them."""
    truss, axes = view.truss, len(view.truss.axes)
    if case >= len(truss.solved_names):
        return []
    if not analysis.along.stations or not view.is_labelled:
        return _at_nodes(view, analysis.response.loads[:, :axes, case])
    loading, size = truss.solved_loading, view.symbol_size
    moments = loading.forces[:, axes:, case]
    turned = np.flatnonzero(moments.any(axis=1))
    sizes = (
        moments[turned, 0] * np.linalg.det(view.projection) * (-1) ** (truss.turns == "y")
        if axes == 2 and truss.turns
        else np.linalg.norm(moments[turned], axis=1)
    )
    return [
        *_at_nodes(view, loading.forces[:, :axes, case]),
        Lines(truss.units.held(Kind.MOMENT).heading("Moments"), curved_arrows(view, turned, sizes), PURPLE, 1.25),
        Marks(view.points[turned] + [-2 * size, 1.4 * size], PURPLE, list(map(short, np.abs(sizes)))),
        *_on_members(view, loading, case),
    ]


def curved_arrows(view: View, nodes: Ints, senses: Floats) -> Floats:
    """Anticlockwise where positive."""
    arcs = [
        symbols.arc(view.points[n], 1.3 * view.symbol_size, 4.2 * s)
        for n, s in zip(nodes, np.sign(senses), strict=True)
    ]
    heads = [symbols.arrows(arc[-1:, 0], arc[-1:, 1], view.symbol_size) for arc in arcs]
    return np.concatenate([np.empty((0, 2, 2)), *arcs, *heads])


def member_loads(truss: Truss, loading: Loading, case: int) -> tuple[Ints, Floats, Floats, Floats]:
    """Of each: its member, where it starts and stops, its sizes there, and its direction in X, Y and Z.

    Loads that act at one place and along one line are summed.
    """
    spans = truss.span_loads
    along = symbols.unit(in_space(np.diff(truss.nodes.points[truss.members.ends], axis=1)[:, 0], truss.axes))
    uniform = in_space(loading.line_loads[:, :, case], truss.axes)
    even, count = np.flatnonzero(uniform.any(axis=1)), uniform.any(axis=1).sum()
    members, places = np.append(even, spans.members), np.vstack([np.tile([0.0, 1.0], (count, 1)), spans.places])
    sizes = np.vstack(
        [np.linalg.norm(uniform[even], axis=1)[:, None].repeat(2, 1), spans.sizes * loading.span_factors[:, case, None]]
    )
    directions = np.vstack([symbols.unit(uniform[even]), load_directions(truss, along)])
    acts = sizes.any(axis=1) & (np.linalg.norm(directions, axis=1) > 1e-9)
    return _summed(members[acts], places[acts], sizes[acts], directions[acts])


def _summed(members: Ints, places: Floats, sizes: Floats, directions: Floats) -> tuple[Ints, Floats, Floats, Floats]:
    """A Projected load's direction is less than a unit long. Alone, it keeps the size that was typed."""
    scales, senses = np.linalg.norm(directions, axis=1), np.sign(directions @ [1, 1e-3, 1e-6])
    lines = directions * (senses / scales)[:, None]
    keys = np.column_stack([members, places, lines]).round(9) + 0.0
    _, firsts, groups = np.unique(keys, axis=0, return_index=True, return_inverse=True)
    sums, greatest = np.zeros((len(firsts), 2)), np.zeros(len(firsts))
    np.add.at(sums, groups.ravel(), sizes * (senses * scales)[:, None])
    np.maximum.at(greatest, groups.ravel(), scales)
    return members[firsts], places[firsts], sums / greatest[:, None], lines[firsts]


def _on_members(view: View, loading: Loading, case: int) -> Layers:
    truss, size = view.truss, view.symbol_size
    members, places, sizes, directions = member_loads(truss, loading, case)
    directions = symbols.unit(on_page(view, directions))
    is_point, strokes, spots, texts = places[:, 0] == places[:, 1], [np.empty((0, 2, 2))], [], []
    for load in np.flatnonzero(sizes.any(axis=1)):
        start, end = view.points[truss.members.ends[members[load]]]
        reach = np.linalg.norm(end - start) * np.ptp(places[load])
        steps = np.linspace(0, 1, 1 if is_point[load] else 2 + int(reach / (2 * size)))
        tips = start + np.interp(steps, [0, 1], places[load])[:, None] * (end - start)
        lengths = np.interp(steps, [0, 1], sizes[load]) / np.abs(sizes[is_point == is_point[load]]).max()
        lengths *= (3.2 if is_point[load] else 1.8) * size / max(np.abs(lengths).max(), 1e-9) ** 0.5
        tails = tips - lengths[:, None] * directions[load]
        is_seen = np.abs(lengths) > 0.4 * size
        strokes += [
            symbols.arrows(tails[is_seen], tips[is_seen], 0.8 * size),
            np.stack([tails[:-1], tails[1:]], axis=1),
        ]
        peak = np.abs(lengths).argmax() if np.ptp(lengths) else len(steps) // 3
        spots.append(tails[peak] + symbols.unit(tails[peak] - tips[peak]) * size * [1.3, 0.6])
        texts.append(short(np.abs(sizes[load]).max()))
    units = listed(
        [
            truss.units.symbol(k)
            for k, own in ((Kind.FORCE, is_point), (Kind.FORCE_PER_LENGTH, ~is_point))
            if sizes[own].any()
        ]
    )
    legend = Display(units if truss.units.force else "").heading("Member loads")
    return [
        Lines(legend, np.concatenate(strokes), PURPLE, 0.75),
        Marks(np.reshape(spots, (-1, 2)), PURPLE, texts),
    ]


def _at_nodes(view: View, loads: Floats) -> Layers:
    sizes, size = np.linalg.norm(loads, axis=1), view.symbol_size
    loaded = np.flatnonzero(sizes > 1e-9 * sizes.max())
    directions = symbols.unit(loads[loaded] @ view.projection)
    points = view.points[loaded] - [0, 1.3 * size * view.is_chain]
    lengths = (size * (0.9 + 2.3 * sizes[loaded] / sizes.max()))[:, None] if len(loaded) else 0.0
    # An arrow pushes on its node, unless it would lie across the truss: then it pulls.
    pulls = (_crowding(view, loaded, -directions) > _crowding(view, loaded, directions) + 1e-6)[:, None]
    outer = points + np.where(pulls, 1, -1) * directions * lengths
    arrows = symbols.arrows(np.where(pulls, points, outer), np.where(pulls, outer, points), size)
    beyond = outer + symbols.unit(outer - points) * size * [1.3, 0.6]
    values = [Marks(beyond, PURPLE, list(map(short, sizes[loaded])))] if view.is_labelled else []
    return [Lines(view.truss.units.held(Kind.FORCE).heading("Loads"), arrows, PURPLE, 1.25), *values]


def _crowding(view: View, nodes: Ints, directions: Floats) -> Floats:
    """How nearly a line from each node, in its direction, runs along a member or into a support."""
    towards = np.zeros_like(view.points)
    towards[nodes] = directions
    crowding = np.where(view.truss.supports.restrained.any(axis=1), -1.1 * towards[:, 1], -1.0)
    for near, far in (view.truss.members.ends.T, view.truss.members.ends.T[::-1]):
        np.maximum.at(crowding, near, (symbols.unit(view.points[far] - view.points[near]) * towards[near]).sum(axis=1))
    at_nodes: Floats = crowding[nodes]
    return at_nodes
