"""What holds each member's ends: whether they can sway, and whether one is free."""

import numpy as np
from scipy import sparse

from sheettruss.model.truss import Flags, Truss
from sheettruss.stiffness.elements import bars_of
from sheettruss.stiffness.joints import own_axes


def can_sway(truss: Truss) -> Flags:
    """Members with a rigid end, whose ends could move across them if every joint were a pin."""
    members, (count, axes) = truss.members, truss.nodes.points.shape
    if not truss.turns:
        return members.is_beam
    from scipy.sparse.linalg import splu

    cosines, turned = bars_of(truss).cosines, own_axes(truss)[:, :axes, :axes]
    entries = np.einsum("ma,meab->meb", cosines, turned[members.ends]) * [[-1], [1]]
    dofs, is_free = members.ends[:, :, None] * axes + np.arange(axes), ~truss.supports.restrained[:, :axes].ravel()
    rows = np.arange(len(cosines)).repeat(2 * axes)
    B = sparse.csc_array((entries.ravel(), (rows, dofs.ravel())), shape=(len(cosines), count * axes))[:, is_free]
    if not is_free.any():
        return np.zeros(len(cosines), dtype=bool)
    # Each pass keeps the part of a random push that stretches no member, and little else.
    slack, motion = 1e-10, np.random.default_rng(0).standard_normal(count * axes) * is_free
    factor = splu(sparse.csc_array(B.T @ B + slack * sparse.eye_array(B.shape[1])))
    for _ in range(4):
        motion[is_free] = slack * factor.solve(motion[is_free])
    moves = np.einsum("nab,nb->na", turned, motion.reshape(count, axes))
    sways: Flags = members.is_beam & (np.linalg.norm(np.diff(moves[members.ends], axis=1)[:, 0], axis=1) > 1e-4)
    return sways


def in_cantilevers(truss: Truss) -> Flags:
    """Members that lead only to a free end."""
    ends, is_held = truss.members.ends, truss.supports.restrained.any(axis=1)
    found = np.zeros(len(ends), dtype=bool)
    while True:
        is_tip = (np.bincount(ends[~found].ravel(), minlength=len(truss.nodes.ids)) == 1) & ~is_held
        if not (last := is_tip[ends].any(axis=1) & ~found).any():
            return found
        found |= last


def end_in_mid_air(truss: Truss) -> Flags:
    """Beams that meet just one other member at a node with no support: nothing in the model braces them there."""
    ends, is_held = truss.members.ends, truss.supports.restrained.any(axis=1)
    is_bare = (np.bincount(ends.ravel(), minlength=len(truss.nodes.ids)) == 2) & ~is_held
    found: Flags = is_bare[ends].any(axis=1) & truss.members.is_beam
    return found
