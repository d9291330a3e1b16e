"""The whole method in order: from a truss to its displacements, member forces and reactions."""

import numpy as np

from sheettruss.model.curves import Curves, value_at
from sheettruss.model.results import Response
from sheettruss.model.truss import Flags, Floats, Loading
from sheettruss.stiffness import assembly
from sheettruss.stiffness.balance import imbalance
from sheettruss.stiffness.dofs import Numbering
from sheettruss.stiffness.joints import idle_rotations, present_dofs
from sheettruss.stiffness.solution import largest, without
from sheettruss.stiffness.spans import SimpleSpans
from sheettruss.stiffness.structure import Loads, State, Structure, loads_on, solve


def respond(structure: Structure, loading: Loading, with_spans: bool = False) -> Response:
    """Raises NoEquilibrium or IllConditioned where there is no answer."""
    loads = loads_on(structure, loading, with_spans)
    return recover(structure, loads, solve(structure, loads))


def recover(structure: Structure, loads: Loads, state: State, leaning: Floats | float = 0.0) -> Response:
    """`leaning` is (dofs, cases): what the axial forces add to the loads in a displaced structure, in global axes."""
    truss, bars, parts, noise = structure.truss, structure.bars, structure.parts, state.noise
    numbering, count, rows = Numbering.of(truss), len(bars.lengths), parts.B.shape[0]
    d, R, acting = loads.d.copy(), np.zeros_like(loads.F), numbering.by_dof(loads.at_nodes) + leaning
    d[parts.free] = state.d_F
    R[parts.held] = parts.B_E.T @ state.N - (parts.T.T @ acting)[parts.held]
    R[parts.sprung] = -state.N[rows : rows + len(parts.sprung)]
    scales, slack = parts.scales[:, None], state.slack[:count]
    reactions = parts.T @ R * scales**2
    displacements = numbering.by_node(without(1e-14 * largest(d) / scales, parts.T @ d))
    if truss.turns:
        displacements[:, len(truss.axes) :][np.einsum("naa->na", idle_rotations(truss).projection) > 1e-9] = np.nan

    N, axial = without(noise, state.N), loads.axial * ~slack
    forces, end_forces = N[:count], np.stack([N[:count] + axial / 2, N[:count] - axial / 2])
    energies, curves, exact = state.N**2 / (2 * parts.k[:, None]), None, None
    energies[:count] += axial**2 / (24 * bars.stiffness[:, None])
    if loads.spans:
        curves, exact = (_curves(structure, loads.spans, own, slack) for own in (N, state.N))
        pieces, middles = curves.pieces, curves.pieces.locate(np.arange(count), np.full(count, 0.5))
        forces = without(noise, value_at(curves.axial[:, middles[0]], middles[1][:, None]))
        end_forces = without(noise, np.stack(pieces.at_ends(curves.axial)))
        energies[:count] = _member_energies(structure, curves)
        energies[count : count + (len(parts.beams.planes) if parts.beams else 0)] = 0

    known, present = 1.0 if truss.members.has_stiffness else np.nan, present_dofs(truss) if truss.turns else None
    K = assembly.stiffness_matrix(parts.B if present is None else parts.B[:, present], known * parts.k[:rows])
    return Response(
        dimension=len(truss.axes),
        stiffness=K,
        lengths=bars.lengths,
        loads=loads.at_nodes,
        displacements=known * displacements,
        reactions=numbering.by_node(without(noise * scales, reactions)),
        forces=forces,
        end_forces=end_forces,
        elongations=known * (np.where(state.slack, state.stretch, N / parts.k[:, None]) + loads.e_0)[:count],
        slack=slack,
        energy=known * energies.sum(axis=0),
        imbalance=imbalance(
            truss, numbering.by_node(acting), state.N[:count], exact, numbering.by_node(reactions), noise
        ),
        has_play=state.has_play,
        curves=curves,
    )


def _curves(structure: Structure, spans: SimpleSpans, N: Floats, slack: Flags) -> Curves:
    (count, planes, _), parts = spans.planes.across.shape, structure.parts
    moments, torques = np.zeros((2, count, planes, N.shape[1])), np.zeros(slack.shape)
    if parts.beams:
        moments, torques = parts.beams.end_moments(N[count : parts.B.shape[0]], structure.bars.lengths, planes)
    return spans.curves(N[:count], moments, torques, slack)


def _member_energies(structure: Structure, curves: Curves) -> Floats:
    """Of stretching, and of the bending of those that are not Pinned."""
    bars, is_beam = structure.bars, structure.truss.members.is_beam
    flexibility = np.where(is_beam[:, None], bars.lengths[:, None] / structure.planes.rigidity, 0)[:, :, None]
    bending = (curves.pieces.mean_square(curves.moments) * flexibility).sum(axis=1)
    energies: Floats = (curves.pieces.mean_square(curves.axial) / bars.stiffness[:, None] + bending) / 2
    return energies
