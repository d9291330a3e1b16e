"""Elastic checks of each member: yield, and Euler buckling."""

import numpy as np

from sheettruss.model.problems import Findings, named
from sheettruss.model.results import Along, MemberChecks, Response
from sheettruss.model.truss import Truss


def check_members(truss: Truss, response: Response, along: Along) -> MemberChecks | None:
    """On the worst force along each member in the design cases; None if no member has a Yield or an I."""
    members, cases = truss.members, truss.design_cases
    if np.isnan(members.strength).all() and np.isnan(members.inertia).all():
        return None
    least, greatest = along.force_range[:, :, cases] * truss.settings.safety_factor
    # A tie that its own weight compresses near one end sags there; it does not buckle.
    compression = np.maximum(-least, 0) * (members.sense <= 0)[:, None]
    effective_lengths = members.length_factor * response.lengths
    buckling_load = np.pi**2 * members.modulus * members.inertia / effective_lengths**2

    yielding = np.maximum(-least, greatest) / (members.strength * members.area)[:, None]
    with_bending = np.abs(along.stress_range[:, :, cases]).max(axis=0) * truss.settings.safety_factor
    yielding = np.fmax(yielding, np.where(members.is_beam[:, None], with_bending / members.strength[:, None], np.nan))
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
        lacks_shape=members.is_beam & np.isnan(with_bending).any(axis=1) & np.isfinite(members.strength),
        lacks_buckling=np.isnan(buckling_load) & compression.any(axis=1),
    )


def warn_of_what_is_left_out(truss: Truss, along: Along, checks: MemberChecks | None, findings: Findings) -> None:
    if checks is None:
        return
    members, cases = truss.members, truss.design_cases
    is_bent = along.moment_range[..., cases].any(axis=(0, 2, 3)) & np.isfinite(checks.utilisation)
    may_sway = -along.force_range[0, :, cases].min(axis=1) > 0.1 * checks.buckling_load
    is_twisted = (
        along.torque[:, cases] > 0.05 * np.abs(along.moment_range[..., cases]).max(axis=(0, 2), initial=0)
    ).any(axis=1)
    for which, problem, fix in (
        (
            is_bent & ~members.is_beam,
            "The elastic checks leave out the bending of {}: Pinned, and loaded across. Member Forces shows it.",
            "Check that bending yourself, or move the loads to the nodes.",
        ),
        (
            may_sway & members.is_beam & (members.length_factor == 1) & (not truss.settings.covers_sway),
            "The buckling length of {} was taken as the length between nodes. In a frame that sways it is more.",
            "Give a Length factor, or set Buckling on Settings.",
        ),
        (
            is_twisted & np.isfinite(members.strength),
            "The elastic checks leave out the torque in {}.",
            "Check its shear stress yourself.",
        ),
    ):
        if len(found := np.flatnonzero(which)):
            names = named("member", [members.ids[member] for member in found])
            findings.warn(members.origin.place(found[0]), problem.format(names), fix)
