"""Every bar at once: its length, direction and stiffness, and the loads that act along it."""

from dataclasses import dataclass

import numpy as np

from sheettruss.model.truss import Floats, Loading, Members, Truss


@dataclass(frozen=True, eq=False)
class Bars:
    lengths: Floats  # (members,)
    cosines: Floats  # (members, axes), from start to end
    stiffness: Floats  # (members,): EA/L, or a spring's k


def bars_of(truss: Truss) -> Bars:
    members = truss.members
    start, end = truss.nodes.points[members.ends.T]
    L = np.linalg.norm(end - start, axis=1)
    k = np.where(np.isnan(members.spring), members.modulus * members.area / L, members.spring)
    # The forces in a determinate truss do not depend on k, so any value stands in for an unknown one.
    return Bars(L, (end - start) / L[:, None], k if members.has_stiffness else np.ones_like(L))


def free_elongations(members: Members, bars: Bars, loading: Loading) -> Floats:
    """(members, cases): e₀ = α ΔT L + misfit, by which each bar would grow if nothing held it."""
    return (np.nan_to_num(members.expansion) * bars.lengths)[:, None] * loading.temperature + loading.misfit


def weights_per_length(members: Members) -> Floats:
    return np.nan_to_num(members.unit_weight * members.area)


def uniform_loads(members: Members, bars: Bars, loading: Loading) -> Floats:
    """(members, axes, cases): the whole of the load spread along each bar, in global axes."""
    w = loading.line_loads + weights_per_length(members)[:, None, None] * loading.gravity
    w += bars.cosines[:, :, None] * loading.traction[:, None, :]
    return w * bars.lengths[:, None, None]


def geometric_round_off(truss: Truss, bars: Bars) -> float:
    """The angle by which rounding the coordinates may have turned a typical bar."""
    return float(np.finfo(float).eps * np.abs(truss.nodes.points).max() / np.median(bars.lengths))
