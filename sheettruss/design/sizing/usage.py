"""How much of each limit an analysis uses, and how much its forces would use of other sections."""

import numpy as np

from sheettruss.analysis.checks import elastic_ratios
from sheettruss.analysis.deflections import deflections
from sheettruss.analysis.shear import by_von_mises, unit_shear_stresses
from sheettruss.design.codes import Actions, check
from sheettruss.design.demands import Layout, actions_of, rules_of, steel_of
from sheettruss.design.sizing.sections import only, sized_members
from sheettruss.model.results import Analysis
from sheettruss.model.truss import Flags, Floats, Ints, Members
from sheettruss.model.units import Kind


def of_deflections(analysis: Analysis, layout: Layout) -> Floats:
    measures = deflections(analysis.truss, analysis.response, analysis.along, layout.spans)
    return np.concatenate([np.zeros(0), *(own.ratios.ravel() for own in measures)])


def of_buckling(analysis: Analysis) -> Floats:
    factors = [own.lowest for own in analysis.buckling_for_strength.values()]
    return np.array([analysis.truss.settings.safety_factor / factor for factor in factors], dtype=float)


def of_the_whole(analysis: Analysis, layout: Layout) -> Floats:
    return np.append(of_deflections(analysis, layout), of_buckling(analysis))


def of_members(analysis: Analysis, layout: Layout, rows: Ints, cases: Ints, members: Members) -> tuple[Floats, Flags]:
    """For pairs of a member and a case, each repeated for as many sections as `members` has rows for it.

    Returns (pairs, sections): the utilisation, and whether every check could be made.
    """
    truss, count = analysis.truss, len(members.area) // max(len(rows), 1)
    used, is_complete = np.zeros(len(members.area)), np.ones(len(members.area), dtype=bool)
    is_sized = sized_members(truss)
    for pairs, actions in actions_of(truss, analysis.response, analysis.along, rows, cases) if len(rows) else ():
        at = (pairs[:, None] * count + np.arange(count)).ravel()
        own, repeated, owners = only(members, at), actions.take(np.arange(len(pairs)).repeat(count)), rows[at // count]
        used[at], is_complete[at] = _elastic(analysis, own, layout.lengths[owners], repeated, is_sized[owners])
        if truss.settings.code:
            outcome = check(rules_of(truss), steel_of(truss, own, layout, owners), repeated)
            # Where the code cannot say, the elastic checks keep the choice from being absurd.
            used[at] = np.fmax(outcome.utilisation, np.where(outcome.is_complete, 0, used[at]))
            is_complete[at] = outcome.is_complete
    return used.reshape(len(rows), count), is_complete.reshape(len(rows), count)


def _elastic(
    analysis: Analysis, members: Members, lengths: Floats, actions: Actions, is_sized: Flags
) -> tuple[Floats, Flags]:
    """The elastic checks leave out the bending of a Pinned member, but a choice of its section must not."""
    force, moment = (analysis.truss.units.size(kind) for kind in (Kind.FORCE, Kind.MOMENT))
    axial, per_moment = actions.axial / force, members.fibres.T / [members.inertia_major, members.inertia_minor]
    moments = np.abs([actions.moment_major, actions.moment_minor]) / moment
    bending = np.where(moments > 0, moments * per_moment[:, :, None], 0)
    edge = np.where(members.is_round[:, None], np.hypot(*bending), bending.sum(axis=0))
    stresses = (np.abs(axial) / members.area[:, None] + edge).max(axis=1, keepdims=True)
    shears = (actions.shear_major / force, actions.shear_minor / force, actions.torque / moment)
    stresses, shearing = by_von_mises(members, stresses, *(own[:, None] for own in _shear_stresses(members, *shears)))
    forces = np.stack([axial.min(axis=1), axial.max(axis=1)])[:, :, None]
    yielding, buckling = (own[:, 0] for own in elastic_ratios(members, lengths, forces, stresses))
    yielding = np.fmax(yielding, np.where(is_sized, stresses[:, 0] / members.strength, np.nan))
    lacks_buckling = np.isnan(buckling) & (forces[0, :, 0] < 0) & (members.sense <= 0)
    is_complete = ~(np.isnan(yielding) | lacks_buckling | (members.is_beam & np.isnan(stresses[:, 0])))
    return np.nan_to_num(np.fmax.reduce([yielding, shearing[:, 0], buckling])), is_complete


def _shear_stresses(members: Members, *actions: Floats) -> tuple[Floats, Floats]:
    """The greatest in each beam from its two shear forces, and from its torque."""
    sizes = np.abs(actions).max(axis=2) * members.is_beam
    if not sizes.any():
        return sizes[0], sizes[0]
    y, z, around = np.where(sizes > 0, sizes * unit_shear_stresses(members).T, 0)
    return np.hypot(y, z), around
