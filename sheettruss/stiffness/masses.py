"""The mass of a model: the members' own, point masses, and the downward loads of a case."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from sheettruss.model.provenance import Entries
from sheettruss.model.truss import AXES, Floats, Ints, Truss
from sheettruss.model.units import STANDARD_GRAVITY, Kind
from sheettruss.stiffness.elements import weights_per_length
from sheettruss.stiffness.inner import Field, gauss
from sheettruss.stiffness.spans import load_directions
from sheettruss.stiffness.structure import Structure


@dataclass(frozen=True, eq=False)
class Masses:
    at_nodes: Floats
    even: Floats  # (members,): the whole of what is spread evenly along each
    members: Ints  # and for each other mass on a member:
    places: Floats  # (masses, 2)
    sizes: Floats  # (masses, 2): at each of those places, the whole that it would be were it even

    @property
    def on_members(self) -> Floats:
        masses: Floats = self.even + np.bincount(self.members, self.sizes.mean(axis=1), len(self.even))
        return masses

    @property
    def total(self) -> float:
        return float(self.at_nodes.sum() + self.on_members.sum())

    def blocks(self, field: Field) -> Floats:
        s, weights = gauss(field.count + 3)
        shares, sizes = (own[:, :1] + s * np.diff(own) for own in (self.places, self.sizes))
        return self.even[:, None, None] * field.even_block() + field.blocks(self.members, shares, sizes * weights)


def mass_factors(truss: Truss) -> Floats:
    """(load cases,): the share of each in the mass case."""
    names, count = [*truss.loading.names, *truss.combinations.names], len(truss.loading.names)
    factors: Floats = np.hstack([np.eye(count), truss.combinations.factors[:count]])
    return np.zeros(count) if truss.settings.mass_case is None else factors[:, names.index(truss.settings.mass_case)]


def downward_loads(structure: Structure) -> Iterator[tuple[Entries, Floats]]:
    """The loads of the mass case that are at nodes or uniform, each as it was typed. Upwards is negative."""
    truss, factors = structure.truss, mass_factors(structure.truss)
    for own in truss.provenance.entries:
        if own.array in ("forces", "line_loads") and own.axis == truss.settings.vertical:
            yield own, -own.amounts * factors[own.cases]
        elif own.array == "traction":
            rises = structure.planes.along[own.targets, AXES.index(truss.settings.vertical)]
            yield own, -own.amounts * factors[own.cases] * np.round(rises, 12)


def downward_span_loads(structure: Structure) -> Floats:
    """(span loads, 2): likewise, where each starts and stops."""
    truss = structure.truss
    rises = load_directions(truss, structure.planes.along)[:, AXES.index(truss.settings.vertical)]
    sizes: Floats = (
        -truss.span_loads.sizes * (np.round(rises, 12) * (truss.loading.span_factors @ mass_factors(truss)))[:, None]
    )
    return sizes


def masses_of(structure: Structure) -> Masses:
    """An upward load takes no mass away. Self-weight is left out, since the members' own mass is there already."""
    truss, L, spans = structure.truss, structure.bars.lengths, structure.truss.span_loads
    g = STANDARD_GRAVITY / truss.units.size(Kind.LENGTH)
    at_nodes, per_length = truss.nodes.weights.copy(), weights_per_length(truss.members)
    for entries, weights in downward_loads(structure):
        np.add.at(at_nodes if entries.array == "forces" else per_length, entries.targets, weights.clip(0))
    sizes = downward_span_loads(structure)
    heavy = (sizes > 0).any(axis=1)
    sizes, places, members = sizes[heavy], spans.places[heavy], spans.members[heavy]
    where_nil = places[:, :1] - np.diff(places) * sizes[:, :1] / np.diff(sizes)
    places = np.where(sizes < 0, where_nil, places)
    lengths = np.where(spans.is_point[heavy], 1, np.diff(places)[:, 0] * L[members])
    return Masses(at_nodes / g, per_length * L / g, members, places, sizes.clip(0) * lengths[:, None] / g)
