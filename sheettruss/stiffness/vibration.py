"""Natural frequencies, from the members' own mass, point masses, and the downward loads of a case."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from sheettruss.model.results import Modes
from sheettruss.model.truss import AXES, Floats, Ints
from sheettruss.model.units import STANDARD_GRAVITY, Kind
from sheettruss.stiffness.buckling import FEWEST_SHAPES, FOR_A_KINK, shape_of, shapes_for
from sheettruss.stiffness.eigen import largest_eigenvalues
from sheettruss.stiffness.elements import weights_per_length
from sheettruss.stiffness.inner import Field, Inner, gauss
from sheettruss.stiffness.spans import load_directions
from sheettruss.stiffness.structure import Structure

_STIFF_ENOUGH = 0.12  # radians of an axial wave along a member: its ends alone then describe it to 0.06%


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


def masses_of(structure: Structure) -> Masses:
    """The self-weight of the mass case is left out, since the members' own mass is there already."""
    truss, L, spans = structure.truss, structure.bars.lengths, structure.truss.span_loads
    g = STANDARD_GRAVITY / truss.units.size(Kind.LENGTH)
    at_nodes, even, sizes = truss.nodes.weights, weights_per_length(truss.members) * L, 0 * spans.sizes
    if truss.settings.mass_case is not None and truss.settings.vertical in truss.axes:
        factors = np.hstack([np.eye(len(truss.loading.names)), truss.combinations.factors])
        case = [*truss.loading.names, *truss.combinations.names].index(truss.settings.mass_case)
        loading, up = truss.loading.combined([case], factors[:, [case]]), truss.axes.index(truss.settings.vertical)
        at_nodes = at_nodes + np.maximum(-loading.forces[:, up, 0], 0)
        even = (
            even
            + np.maximum(-loading.line_loads[:, up, 0] - loading.traction[:, 0] * structure.bars.cosines[:, up], 0) * L
        )
        down = -load_directions(truss, structure.planes.along)[:, AXES.index(truss.settings.vertical)]
        lengths = np.where(spans.is_point, 1, np.diff(spans.places)[:, 0] * L[spans.members])
        sizes = np.maximum(spans.sizes * (down * loading.span_factors[:, 0] * lengths)[:, None], 0)
    heavy = sizes.any(axis=1)
    return Masses(at_nodes / g, even / g, spans.members[heavy], spans.places[heavy], sizes[heavy] / g)


def vibrate(structure: Structure, masses: Masses, count: int) -> Modes:
    L, members, spread = structure.bars.lengths, structure.truss.members, masses.on_members
    is_uneven = (np.diff(masses.places)[:, 0] < 1).any()
    sizes = np.array([FOR_A_KINK + 8, 8] if is_uneven else [FEWEST_SHAPES, 0])
    while True:
        inner = Inner.of(structure, *sizes.tolist())
        M = _mass_matrix(inner, masses)
        values, x = largest_eigenvalues(inner, M, count)
        squared = 1 / values[-1] if len(values) else 0.0
        bending = (squared * (spread * L**3)[:, None] / structure.planes.rigidity) ** 0.25
        axial = np.sqrt(squared * spread / structure.bars.stiffness)
        if inner.twist:
            axial = np.fmax(
                axial, np.sqrt(squared * _polar_masses(structure) * L**3 / (members.shear_modulus * members.torsion))
            )
        needed = np.array([shapes_for(bending), shapes_for(axial) - 1 if axial.max() > _STIFF_ENOUGH else 0])
        if len(values) < count and masses.even.any():
            needed = np.minimum(2 * sizes + 2, 2 * count + FOR_A_KINK)
        needed[0] *= bool(inner.bending and inner.bending.count)
        if (needed <= sizes).all():
            break
        sizes = np.maximum(sizes, np.minimum(needed, 2 * sizes + 4))

    truss = structure.truss
    slides = np.zeros((len(x), len(truss.axes)))
    slides[: truss.supports.held.size] = np.tile(
        np.eye(len(truss.freedoms), len(truss.axes)), (len(truss.nodes.ids), 1)
    )
    x = x / np.sqrt(values)
    # The modes of one frequency may be mixed in any way; this way puts each along an axis.
    for twins in np.split(np.arange(len(values)), np.flatnonzero(np.diff(values) < -1e-7 * values[1:]) + 1):
        if len(twins) > 1:
            x[:, twins] = x[:, twins] @ np.linalg.qr(x[:, twins].T @ (M @ slides), mode="complete")[0]
    shares = (x.T @ (M @ slides)) ** 2 / masses.total
    return Modes(
        1 / (2 * np.pi * np.sqrt(values)),
        np.where(shares > 1e-12, shares, 0.0),
        [shape_of(inner, own) for own in x.T],
        masses.total,
    )


def _polar_masses(structure: Structure) -> Floats:
    """Of a beam about its own axis, over its length squared."""
    truss, members = structure.truss, structure.truss.members
    density = members.unit_weight * truss.units.size(Kind.LENGTH) / STANDARD_GRAVITY
    return np.nan_to_num(
        members.is_beam * density * (members.inertia_major + members.inertia_minor) / structure.bars.lengths
    )


def _mass_matrix(inner: Inner, masses: Masses) -> sparse.csr_array:
    truss = inner.structure.truss
    at_nodes = np.outer(masses.at_nodes, np.arange(len(truss.freedoms)) < len(truss.axes)).ravel()
    M = sparse.diags_array(np.pad(at_nodes, (0, len(inner.k))), format="csr")
    for field in filter(None, (inner.bending, inner.stretch)):
        M += field.matrix(masses.blocks(field))
    if inner.twist:
        polar = Masses(
            masses.at_nodes, _polar_masses(inner.structure), masses.members[:0], masses.places[:0], masses.sizes[:0]
        )
        M += inner.twist.matrix(polar.blocks(inner.twist))
    return sparse.csr_array(M)
