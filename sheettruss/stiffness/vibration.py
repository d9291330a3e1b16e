"""Natural frequencies, and the mass that each mode moves."""

import numpy as np
from scipy import sparse

from sheettruss.model.results import Modes
from sheettruss.model.truss import Floats
from sheettruss.model.units import STANDARD_GRAVITY, Kind
from sheettruss.stiffness.buckling import FEWEST_SHAPES, FOR_A_KINK, shape_of, shapes_for
from sheettruss.stiffness.eigen import largest_eigenvalues
from sheettruss.stiffness.inner import Inner
from sheettruss.stiffness.masses import Masses
from sheettruss.stiffness.structure import Structure

_STIFF_ENOUGH = 0.12  # radians of an axial wave along a member: its ends alone then describe it to 0.06%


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
