"""Graphs of the influence lines that govern."""

from collections.abc import Iterator

import numpy as np

from sheettruss.analysis.moving.tables import governing_members
from sheettruss.drawing.graphs import graph
from sheettruss.drawing.scene import Scene
from sheettruss.model.results import Analysis
from sheettruss.model.units import Kind

_MOST_CURVES = 4
_MOST_CROSSINGS = 6


def influence_graphs(analysis: Analysis) -> Iterator[Scene]:
    truss, length = analysis.truss, analysis.truss.units.held(Kind.LENGTH)
    for own in analysis.crossings[:_MOST_CROSSINGS]:
        largest = sorted(own.others, key=lambda name: -round(float(np.abs(own.others[name]).max()), 6))
        members = governing_members(analysis, own, _MOST_CURVES)
        for title, up, lines in (
            ("forces", "Force", {f"Member {truss.members.ids[member]}": own.forces[:, member] for member in members}),
            ("moments", length.heading("Moment"), {name: own.others[name] for name in largest if name.startswith("M")}),
            ("reactions", "Reaction", {name: own.others[name] for name in largest if name.startswith("R")}),
        ):
            if curves := {name: np.column_stack([own.distances, lines[name]]) for name in list(lines)[:_MOST_CURVES]}:
                across = length.heading(f"Distance of a unit load from node {truss.nodes.ids[own.load.path[0]]}")
                yield graph(f"Influence lines of {title}: {own.load.case}", across, up, curves)
