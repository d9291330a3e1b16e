"""Step 5, for the members that bend: the forces and moments at their ends."""

import numpy as np

from sheettruss.model.curves import Curves
from sheettruss.model.truss import Floats
from sheettruss.model.units import Display, Kind
from sheettruss.writing.steps.beams import PLACES
from sheettruss.writing.steps.canvas import Canvas, like
from sheettruss.writing.steps.data import Data
from sheettruss.writing.steps.elements import Elements
from sheettruss.writing.steps.solver import Solver
from sheettruss.writing.xlsx.terms import MMULT, Block


def write_end_forces(
    page: Canvas, data: Data, elements: Elements, d: Block, solver: Solver, curves: Curves, scale: Floats
) -> None:
    figures, members = _on_the_ends(curves), data.truss.members
    for member in np.flatnonzero(members.is_beam):
        element = elements.members[member]
        page.section(
            f"The end forces of member {members.ids[member]}",
            "d′ = L dᵉ        f′ = k′ d′" + " + q′" * (element.fixed is not None),
            "These act on the member, in its own axes. On Member Forces, Moment is −f′ at Start and +f′ at End.",
        )
        dofs = data.dofs[member]
        moved = page.table("DOF", [data.labels[dof] for dof in dofs]).column(data.mixed("dᵉ", Kind.LENGTH), d[dofs])
        table = page.table("Own DOF", element.names)
        local = table.column(data.mixed("d′", Kind.LENGTH), MMULT(element.L, moved[:, None]))
        forces = table.column(data.mixed("k′ d′", Kind.FORCE), MMULT(element.k_local, local[:, None]))
        if element.fixed is not None:
            forces = table.column(data.mixed("f′", Kind.FORCE), forces + element.fixed)
        tolerance = np.maximum(scale, np.abs(figures[:, member]).max(axis=0))
        solver.compare(table, forces, figures[:, member], tolerance, Display(), like(forces))


def _on_the_ends(curves: Curves) -> Floats:
    """(own freedoms, members, cases), from the solver's diagrams."""
    pieces, planes = curves.pieces, curves.across.shape[1]
    forces, (first, last) = np.zeros((6 * planes, *curves.torques.shape)), pieces.at_ends(curves.axial)
    forces[[0, 3 * planes]] = -first, last
    if planes == 2:
        forces[[3, 9]] = -curves.torques, curves.torques
    (V_1, V_2), (M_1, M_2) = pieces.at_ends(pieces.slope(curves.moments)), pieces.at_ends(curves.moments)
    for plane, (places, signs) in enumerate(PLACES[planes + 1]):
        forces[places] = np.array([V_1, -M_1, -V_2, M_2])[:, :, plane] * np.array(signs)[:, None, None]
    return forces
