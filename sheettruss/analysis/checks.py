"""Elastic checks of each member: yield, and Euler buckling."""

import numpy as np

from sheettruss.model.results import MemberChecks, Response
from sheettruss.model.truss import Truss


def check_members(truss: Truss, response: Response) -> MemberChecks | None:
    """On the worst force along each member in the design cases; None if no member has a Yield or an I."""
    members, cases = truss.members, truss.design_cases
    if np.isnan(members.strength).all() and np.isnan(members.inertia).all():
        return None
    start, end = (forces[:, cases] * truss.settings.safety_factor for forces in response.end_forces)
    # A tie that its own weight compresses near one end sags there; it does not buckle.
    compression = np.maximum(-np.minimum(start, end), 0) * (members.sense <= 0)[:, None]
    effective_lengths = members.length_factor * response.lengths
    buckling_load = np.pi**2 * members.modulus * members.inertia / effective_lengths**2

    yielding = np.maximum(np.abs(start), np.abs(end)) / (members.strength * members.area)[:, None]
    buckling = np.where(compression > 0, compression / buckling_load[:, None], np.nan)
    worst = np.fmax(yielding, buckling)
    rows, case = np.arange(len(worst)), np.nan_to_num(worst, nan=-1).argmax(axis=1)
    return MemberChecks(
        utilisation=worst[rows, case],
        buckling_governs=(buckling == worst)[rows, case],
        case=case + cases.start,
        buckling_load=buckling_load,
        slenderness=effective_lengths / np.sqrt(members.inertia / members.area),
        lacks_yield=np.isnan(members.strength * members.area),
        lacks_buckling=np.isnan(buckling_load) & compression.any(axis=1),
    )
