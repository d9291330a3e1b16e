"""Elastic checks of each member: yield, and Euler buckling."""

import numpy as np

from sheettruss.model.problems import Findings, named
from sheettruss.model.results import Along, ElasticChecks, Response
from sheettruss.model.truss import Floats, Members, Truss


def check_elastically(truss: Truss, response: Response, along: Along, findings: Findings) -> ElasticChecks | None:
    """On the worst force along each member in the strength cases; None if no member has a Yield or an I."""
    members, cases, factor = truss.members, truss.strength_cases, truss.settings.safety_factor
    if np.isnan(members.strength).all() and np.isnan(members.inertia).all():
        return None
    forces, stresses = factor * along.force_range[:, :, cases], factor * np.abs(along.stress_range[:, :, cases]).max(0)
    yielding, buckling = elastic_ratios(members, response.lengths, forces, stresses)
    worst = np.fmax(yielding, buckling)
    rows, case = np.arange(len(worst)), np.nan_to_num(worst, nan=-1).argmax(axis=1)
    buckling_load = euler_loads(members, response.lengths)
    checks = ElasticChecks(
        utilisation=worst[rows, case],
        governing=np.where((buckling == worst)[rows, case], "Buckling", "Yield").astype(object),
        case=cases[case],
        gaps={
            "Unchecked for yield, for want of Yield or A": np.isnan(members.strength * members.area),
            "Unchecked in bending, for want of a shape on Sections": (
                members.is_beam & np.isnan(stresses).any(axis=1) & np.isfinite(members.strength)
            ),
            "Unchecked for buckling, for want of I or E": np.isnan(buckling_load)
            & _compression(members, forces).any(1),
        },
        buckling_load=buckling_load,
        slenderness=members.length_factor * response.lengths / np.sqrt(members.inertia / members.area),
    )
    _warn_of_what_is_left_out(truss, along, checks, findings)
    return checks


def euler_loads(members: Members, lengths: Floats) -> Floats:
    return np.pi**2 * members.modulus * members.inertia / (members.length_factor * lengths) ** 2


def _compression(members: Members, forces: Floats) -> Floats:
    """A tie that its own weight compresses near one end sags there; it does not buckle."""
    compression: Floats = np.maximum(-forces[0], 0) * (members.sense <= 0)[:, None]
    return compression


def elastic_ratios(members: Members, lengths: Floats, forces: Floats, stresses: Floats) -> tuple[Floats, Floats]:
    """Of yield and of buckling, from the range of the force, and the greatest stress with bending: (members, cases)."""
    direct, compression = np.abs(forces).max(axis=0) / members.area[:, None], _compression(members, forces)
    yielding = np.fmax(direct, np.where(members.is_beam[:, None], stresses, np.nan)) / members.strength[:, None]
    return yielding, np.where(compression > 0, compression / euler_loads(members, lengths)[:, None], np.nan)


def _warn_of_what_is_left_out(truss: Truss, along: Along, checks: ElasticChecks, findings: Findings) -> None:
    members, cases = truss.members, truss.strength_cases
    is_bent = along.moment_range[..., cases].any(axis=(0, 2, 3)) & np.isfinite(checks.utilisation)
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
            is_twisted & np.isfinite(members.strength),
            "The elastic checks leave out the torque in {}.",
            "Check its shear stress yourself.",
        ),
    ):
        if len(found := np.flatnonzero(which)):
            names = named("member", [members.ids[member] for member in found])
            findings.warn(members.origin.place(found[0]), problem.format(names), fix)
