"""What can be laid over a model on its stage: loads, reactions and diagrams."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from sheettruss.drawing.actions import member_loads
from sheettruss.drawing.diagrams import rows_to_draw
from sheettruss.drawing.stage import Stage, joined
from sheettruss.drawing.symbols import unit
from sheettruss.model.results import Analysis
from sheettruss.model.truss import Floats, Loading
from sheettruss.model.units import Kind

MOST_VALUES = 40  # written on one overlay; past that, only the extremes are


@dataclass(frozen=True, eq=False)
class Overlay:
    name: str
    strokes: Floats
    places: Floats  # (values, 3)
    values: Floats


def _overlay(stage: Stage, name: str, kind: Kind, strokes: Floats, places: Floats, values: Floats) -> Overlay:
    kept = np.arange(len(values)) if len(values) <= MOST_VALUES else np.unique([values.argmin(), values.argmax()])
    return Overlay(stage.truss.units.held(kind).heading(name), strokes, places[kept], values[kept])


def loads(stage: Stage, analysis: Analysis, loading: Loading, case: int) -> list[Overlay]:
    """In a truss or a large frame, each node has its share of the loads along members."""
    if not analysis.along.stations or not stage.view.has_curves:
        return at_nodes(stage, "Load", analysis.response.loads[:, :, case])
    return [*at_nodes(stage, "Load", loading.forces[:, :, case]), *_on_members(stage, loading, case)]


def at_nodes(stage: Stage, name: str, actions: Floats, gap: float = 0.0) -> list[Overlay]:
    """`actions` is (nodes, freedoms). With a `gap`, in symbols, arrows stand clear of the supports."""
    truss, size, axes = stage.truss, stage.size, len(stage.truss.axes)
    points, forces, sizes = _acting(stage, stage.placed(actions[:, :axes]))
    along = unit(forces)
    points[:, 1] += 1.3 * size * stage.view.is_chain  # clear of the members, along which they act
    # An arrow pushes on its node, unless it would come from inside the model: then it pulls.
    outwards = [0, 0, -1] if gap and not stage.is_flat else unit(points - stage.points.mean(axis=0))
    pulls = ((along * outwards).sum(axis=1) > (0 if gap else 0.7))[:, None]
    away, lengths = np.where(pulls, along, -along) * size, 1.2 + 2.3 * sizes[:, None] / sizes.max(initial=0)
    near, far = points + gap * away, points + (gap + lengths) * away
    arrows = stage.arrows(np.where(pulls, near, far), np.where(pulls, far, near))
    found = [_overlay(stage, name, Kind.FORCE, arrows, far + 0.7 * away, sizes)]
    if truss.turns:
        points, moments, sizes = _acting(stage, stage.placed(np.nan_to_num(actions[:, axes:]), truss.turns))
        radius = (1.3 + 0.3 * gap) * size
        arrows = stage.curved_arrows(points, moments, radius)
        found.append(
            _overlay(stage, f"{name} moment", Kind.MOMENT, arrows, points + 1.1 * radius * _aside(stage), sizes)
        )
    return [own for own in found if len(own.strokes)]


def _aside(stage: Stage) -> Floats:
    return np.array([-1.0, 1.0, 0.0] if stage.is_flat else [-1.0, 0.0, 1.0])


def _acting(stage: Stage, vectors: Floats) -> tuple[Floats, Floats, Floats]:
    sizes = np.linalg.norm(vectors, axis=1)
    nodes = sizes > 1e-9 * sizes.max()
    return stage.points[nodes], vectors[nodes], sizes[nodes]


def _on_members(stage: Stage, loading: Loading, case: int) -> Iterator[Overlay]:
    members, places, sizes, directions = member_loads(stage.truss, loading, case)
    is_point, directions = places[:, 0] == places[:, 1], unit(directions @ stage.basis)
    for kind, own, count, reach in ((Kind.FORCE, is_point, 1, 3.2), (Kind.FORCE_PER_LENGTH, ~is_point, 7, 1.8)):
        if (own := own & sizes.any(axis=1)).any():
            steps = np.linspace([1, 0], [0, 1], count).T
            start, end = stage.points[stage.truss.members.ends[members[own]].T][:, :, None]
            tips, peaks = start + (places[own] @ steps)[..., None] * (end - start), np.abs(sizes[own]).max(axis=1)
            lengths = reach * (sizes[own] @ steps) / np.sqrt(peaks * peaks.max())[:, None]
            tails, is_seen = tips - stage.size * lengths[..., None] * directions[own, None], np.abs(lengths) > 0.4
            strokes = np.concatenate([stage.arrows(tails[is_seen], tips[is_seen]), joined(tails)])
            at = np.arange(len(tips)), (np.abs(lengths) - 1e-6 * np.abs(np.arange(count) - 2)).argmax(axis=1)
            labels = tails[at] + 0.6 * stage.size * unit(tails[at] - tips[at])
            yield _overlay(stage, "Member load", kind, strokes, labels, peaks)


def diagrams(stage: Stage, analysis: Analysis, case: int) -> Iterator[Overlay]:
    """Moments are on the tension side. A large model has those alone."""
    curves, stations = analysis.response.curves, analysis.along.stations
    if not curves or not stations:
        return
    rows, across = rows_to_draw(stage.view, curves, stations, case), curves.across @ stage.basis
    planes = list(enumerate([""] if stage.is_flat else [" major", " minor"]))
    wanted = [(f"Moment{name}", Kind.MOMENT, rows.moments[:, i], -across[:, i]) for i, name in planes]
    if stage.view.has_curves:
        wanted += [(f"Shear{name}", Kind.FORCE, rows.shears[:, i], across[:, i]) for i, name in planes]
        wanted += [("Torque", Kind.MOMENT, rows.torques, across[:, 0])]
        wanted += [("Axial force", Kind.FORCE, rows.axial, across[:, 0])]
    start, end = stage.points[stage.truss.members.ends[rows.members].T]
    base, is_inner = start + rows.shares[:, None] * (end - start), rows.members[1:] == rows.members[:-1]
    height = min(0.1 * stage.extent, 0.4 * float(np.median(analysis.response.lengths)))
    for name, kind, values, sides in wanted:
        if values.any():
            tips = base + sides[rows.members] * (height * values / np.abs(values).max())[:, None]
            has_rib = (values != 0) & (stage.view.is_labelled | (rows.shares % 1 == 0))
            has_outline = is_inner & ((values[1:] != 0) | (values[:-1] != 0))
            strokes = [np.stack([tips[:-1], tips[1:]], axis=1)[has_outline], np.stack([base, tips], axis=1)[has_rib]]
            order = np.lexsort((np.abs(values), rows.members))
            peaks = order[np.append(~is_inner, True)]
            peaks = peaks[np.abs(values[peaks]) > 0.01 * np.abs(values).max()]
            places = (tips + 0.7 * stage.size * unit(tips - base))[peaks]
            yield _overlay(stage, name, kind, np.concatenate(strokes), places, values[peaks])
