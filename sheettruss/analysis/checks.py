"""Elastic checks of each member: yield, shear, and Euler buckling."""

import numpy as np

from sheettruss.analysis.shear import by_von_mises, unit_shear_stresses
from sheettruss.model.problems import Findings
from sheettruss.model.results import Along, ElasticChecks, Response
from sheettruss.model.truss import Floats, Members, Truss
from sheettruss.stiffness.beams import planes_of
from sheettruss.stiffness.elements import bars_of


def check_elastically(truss: Truss, response: Response, along: Along, findings: Findings) -> ElasticChecks | None:
    """On the worst force along each member in the strength cases; None if no member has a Yield or an I."""
    members, cases, factor = truss.members, truss.strength_cases, truss.settings.safety_factor
    if np.isnan(members.strength).all() and np.isnan(members.inertia).all():
        return None
    forces, stresses = factor * along.force_range[:, :, cases], factor * np.abs(along.stress_range[:, :, cases]).max(0)
    across, around = (factor * own[:, cases] for own in _shear_stresses(truss, along))
    stresses, shearing = by_von_mises(members, stresses, across, around)
    yielding, buckling = elastic_ratios(members, response.lengths, forces, stresses)
    shearing[shearing == 0] = np.nan
    worst = np.fmax.reduce([yielding, shearing, buckling])
    rows, case = np.arange(len(worst)), np.nan_to_num(worst, nan=-1).argmax(axis=1)
    buckling_load = euler_loads(members, response.lengths)
    checks = ElasticChecks(
        utilisation=worst[rows, case],
        governing=np.select(
            [(own == worst)[rows, case] for own in (buckling, shearing)], ["Buckling", "Shear"], "Yield"
        ).astype(object),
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
    _warn_of_bent_bars(truss, along, checks, findings)
    return checks


def _shear_stresses(truss: Truss, along: Along) -> tuple[Floats, Floats]:
    """(members, cases): the greatest in each beam from its shear forces, and from its torque."""
    members = truss.members
    if not (truss.turns and np.isfinite(members.strength).any()):
        return along.torque * 0, along.torque * 0
    per_unit, shears = unit_shear_stresses(members), along.shear * members.is_beam[:, None, None]
    is_major = planes_of(truss, bars_of(truss)).major_share > 0.5
    parts = np.where(shears > 0, shears * np.where(is_major, per_unit[:, :1], per_unit[:, 1:2])[:, :, None], 0)
    return np.linalg.norm(parts, axis=1), np.where(along.torque > 0, along.torque * per_unit[:, 2:], 0)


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


def _warn_of_bent_bars(truss: Truss, along: Along, checks: ElasticChecks, findings: Findings) -> None:
    members = truss.members
    is_bent = along.moment_range[..., truss.strength_cases].any(axis=(0, 2, 3)) & np.isfinite(checks.utilisation)
    if len(found := np.flatnonzero(is_bent & ~members.is_beam)):
        names = members.named(found)
        findings.warn(
            members.origin.place(found[0]),
            f"The elastic checks leave out the bending of {names}: Pinned, and loaded across. Member Forces shows it.",
            "Check that bending yourself, or move the loads to the nodes.",
        )
