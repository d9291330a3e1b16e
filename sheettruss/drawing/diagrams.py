"""Diagrams along the members: moment on the tension side, shear, torque and axial force; and curved shapes."""

from collections.abc import Iterator

import numpy as np

from sheettruss.analysis.along import stations_at
from sheettruss.drawing import symbols
from sheettruss.drawing.scene import BLUE, INK, ORANGE, Layers, Lines, Marks, Scene, short
from sheettruss.drawing.view import View
from sheettruss.model.curves import Curves, value_at
from sheettruss.model.results import Analysis, Stations
from sheettruss.model.truss import AXES, Floats, Ints
from sheettruss.model.units import Kind

_STEPS = 16  # along a curved piece
_MOST_VALUES = 24  # members whose peaks are all written; past that, only the largest are


def diagrams(view: View, backdrop: Layers, analysis: Analysis, case: int) -> Iterator[Scene]:
    curves, truss = analysis.response.curves, analysis.truss
    if not curves or not analysis.along.stations:
        return
    rows, across = rows_to_draw(view, curves, analysis.along.stations, case), on_page(view, curves.across)
    names = [" major", " minor"] if len(truss.axes) == 3 else [""]
    wanted = [(f"Moment{name}", Kind.MOMENT, rows.moments[:, i], -across[:, i]) for i, name in enumerate(names)]
    wanted += [(f"Shear{name}", Kind.FORCE, rows.shears[:, i], across[:, i]) for i, name in enumerate(names)]
    wanted += [("Torque", Kind.MOMENT, rows.torques, across[:, 0])]
    wanted += [("Axial force", Kind.FORCE, rows.axial, across[:, 0])]
    for name, kind, values, sides in wanted if truss.turns else wanted[: len(names)]:
        if values.any():
            title = truss.units.held(kind).heading(name) + ", on the tension side" * name.startswith("Moment")
            layers = [*_diagram(view, rows, values, sides), Lines("", view.strokes(), INK, 1.5), *backdrop]
            yield Scene(title + view.in_case(case), layers, view.tallest)


def on_page(view: View, directions: Floats) -> Floats:
    projected: Floats = directions[..., [AXES.index(axis) for axis in view.truss.axes]] @ view.projection
    return projected


def rows_to_draw(view: View, curves: Curves, listed: Stations, case: int) -> Stations:
    """Those of Member Forces, which has every peak, and enough between them to draw a curve."""
    own = np.flatnonzero(listed.cases == case)
    if case >= curves.is_loaded.shape[1]:
        return listed.only(own)
    members, shares = listed.members[own], listed.shares[own]
    sides = np.where(np.diff(shares, append=-1) == 0, -1, 0)
    steps, loaded = (
        np.arange(1, _STEPS) / _STEPS + 1e-9,
        np.flatnonzero((curves.is_loaded[:, case] & view.has_curves) | view.is_labelled),
    )
    members, shares = np.append(members, loaded.repeat(len(steps))), np.append(shares, np.tile(steps, len(loaded)))
    sides = np.pad(sides, (0, len(members) - len(sides)))
    order = np.lexsort((sides, shares, members))
    return stations_at(curves, np.full(len(order), case), members[order], shares[order], sides[order])


def _diagram(view: View, rows: Stations, values: Floats, sides: Floats) -> Layers:
    start, end = view.points[view.truss.members.ends[rows.members].T]
    base = start + rows.shares[:, None] * (end - start)
    height = min(0.1 * view.extent, 0.4 * float(np.median(np.linalg.norm(end - start, axis=1))))
    tips = base + sides[rows.members] * (height * values / np.abs(values).max())[:, None]
    is_inner = rows.members[1:] == rows.members[:-1]
    outline, signs = np.stack([tips[:-1], tips[1:]], axis=1)[is_inner], np.sign(values[:-1] + values[1:])[is_inner]
    has_rib = view.is_labelled | (rows.shares == 0) | (rows.shares == 1)
    ribs = np.stack([base, tips], axis=1)
    layers: Layers = []
    for sign, legend, colour in ((1, "Positive", BLUE), (-1, "Negative", ORANGE)):
        layers += [
            Lines("", ribs[has_rib & (sign * values > 0)], colour, 0.5),
            Lines(legend, outline[signs == sign], colour),
        ]
    peaks = _peaks(rows, values)
    inwards = symbols.unit(end - start) * np.select([rows.shares == 0, rows.shares == 1], [1, -1], 0)[:, None]
    outwards = symbols.unit(tips - base)
    places = tips + view.symbol_size * (outwards * [1.1, 0.6] + inwards * [0.9, 0.5])
    peaks = _apart(sorted(peaks, key=lambda row: -abs(values[row])), places / view.symbol_size)
    return [*layers, Marks(places[peaks], INK, list(map(short, values[peaks])))]


def _apart(rows: list[int], places: Floats) -> list[int]:
    """Without the labels that would lie on an earlier one."""
    kept: list[int] = []
    for row in rows:
        kept += [row] * (not (np.abs(places[kept] - places[row]) < [2.2, 0.9]).all(axis=1).any())
    return kept


def _peaks(rows: Stations, values: Floats) -> list[int]:
    """The greatest and least of each member, and its ends; a value that stays the same is written once."""
    found = []
    for own in np.split(np.arange(len(values)), np.flatnonzero(np.diff(rows.members)) + 1):
        if np.ptp(values[own]) < 1e-3 * np.abs(values).max():
            found.append(own[np.abs(rows.shares[own] - 0.5).argmin()])
        else:
            ends = {
                short(values[row]): row
                for row in (own[values[own].argmax()], own[values[own].argmin()], own[0], own[-1])
            }
            found += ends.values()
    found = [row for row in found if abs(values[row]) > 0.01 * np.abs(values).max()]
    if rows.members.max() >= _MOST_VALUES:
        found = [row for row in (int(values.argmax()), int(values.argmin())) if values[row]]
    return found


def bent_members(view: View, curves: Curves, case: int) -> tuple[Ints, Floats, Floats]:
    """Each piece's member, (pieces, steps): shares of its length, and (pieces, steps, 3): offsets from its chord."""
    pieces, s = curves.pieces, np.linspace(0, 1, (_STEPS if view.has_curves else 4) + 1)
    sizes = np.nan_to_num(value_at(curves.deflections[..., case, None], s))
    offsets = np.einsum("spk,spd->skd", sizes, curves.across[pieces.members])
    return pieces.members, pieces.starts[:, None] + s * (pieces.stops - pieces.starts)[:, None], offsets
