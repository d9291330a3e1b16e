"""The greatest elastic shear stress in each member, for a unit of shear force and of torque."""

import numpy as np

from sheettruss.model.section import Section
from sheettruss.model.truss import Floats, Members

_OPEN = {"I": (1, 2), "channel": (1, 2), "tee": (1, 1), "angle": (1, 1), "double angle": (2, 1)}  # webs and flanges


def unit_shear_stresses(members: Members) -> Floats:
    """(members, 3): for a shear along y and along z, which is V Q / (I t), and for a torque. NaN without a shape."""
    (h, b), A, is_round = 2 * members.fibres.T, members.area, members.is_round
    # The area of a bar or a tube tells its wall.
    hollow = np.maximum(h * b - A / np.where(is_round, np.pi / 4, 1), 0)
    t = (h + b - np.sqrt((h - b) ** 2 + 4 * hollow)) / 4
    inner_h, inner_b = h - 2 * t, b - 2 * t
    first_moments = np.array([b * h**2 - inner_b * inner_h**2, h * b**2 - inner_h * inner_b**2]) / np.where(
        is_round, 12, 8
    )
    widths = np.where(hollow > 1e-9 * A, 2 * t, [b, h])
    # Bredt's formula for a box, and Roark's for a solid rectangle.
    box, solid = 1 / (2 * (h - t) * (b - t) * t), (3 + 1.8 * np.minimum(b / h, h / b)) / (h * b * np.minimum(h, b))
    twist = np.where(is_round, h / 2 / members.torsion, np.fmax(solid, np.where(hollow > 1e-9 * A, box, np.nan)))
    stresses = np.column_stack([*(first_moments / widths / [members.inertia_major, members.inertia_minor]), twist])
    rolled = [m for m in np.flatnonzero(members.shapes.astype(bool)).tolist() if members.shapes[m].shape in _OPEN]
    if rolled:
        metres = np.sqrt([members.shapes[m].area for m in rolled] / A[rolled])
        stresses[rolled] = [_of_open_section(members.shapes[m]) for m in rolled] * metres[:, None] ** [2, 2, 3]
    return stresses


def by_von_mises(members: Members, edges: Floats, across: Floats, around: Floats) -> tuple[Floats, Floats]:
    """(members, cases): the stress at the edges, and the utilisation in shear.

    A torque stresses the edges, as bending does; a shear force is greatest where bending is nil.
    """
    return np.hypot(edges, 3**0.5 * around), 3**0.5 * (across + around) / members.strength[:, None]


def _of_open_section(section: Section) -> tuple[float, float, float]:
    """Q is half the plastic modulus."""
    webs, flanges = _OPEN[section.shape]
    return (
        section.plastic_major / (2 * section.inertia_major * webs * section.web),
        section.plastic_minor / (2 * section.inertia_minor * flanges * section.flange),
        1 / section.torsion_modulus,
    )
