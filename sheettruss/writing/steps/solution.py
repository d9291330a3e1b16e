"""Step 5: displacements, reactions and member forces, each beside the solver's figure."""

from dataclasses import dataclass

import numpy as np

from sheettruss.model.results import Analysis
from sheettruss.model.truss import Floats, turns_of
from sheettruss.model.units import Display, Kind
from sheettruss.writing.steps.canvas import Canvas, Table, like
from sheettruss.writing.steps.data import Data
from sheettruss.writing.steps.elements import Elements
from sheettruss.writing.steps.end_forces import write_end_forces
from sheettruss.writing.steps.partition import Partition
from sheettruss.writing.steps.solver import Solver
from sheettruss.writing.xlsx.book import BAD, GOOD, WRAPPED
from sheettruss.writing.xlsx.terms import (
    IF,
    MINVERSE,
    MMULT,
    SUM,
    SUMPRODUCT,
    Block,
    Term,
    term,
    total,
)

_UNCHANGED = "The data are as they were solved, so the result sheets apply."
_CHANGED = "The data have been CHANGED: this sheet follows them, but the result sheets no longer apply."


def write_solution(
    page: Canvas,
    data: Data,
    elements: Elements,
    F: Block,
    parts: Partition,
    solver: Solver,
    analysis: Analysis,
) -> None:
    banner = page.text(
        IF(solver.changes.equals(0), _UNCHANGED, _CHANGED), WRAPPED | {"bold": True, "valign": "vcenter"}, 22
    )
    page.colour_when(np.array([banner]), 'ISNUMBER(FIND("CHANGED",{cell}))', BAD)
    page.colour_when(np.array([banner]), 'ISERROR(FIND("CHANGED",{cell}))', GOOD)
    page.text(
        "Agrees? compares with the solver. A No is round-off in the inverse, from stiffnesses far apart; "
        "the solver corrects for it."
    )

    response, truss = analysis.response, data.truss
    moved, loads, reactions = (data.by_dof(own) for own in (response.displacements, response.loads, response.reactions))
    reach = np.abs(np.vstack([moved, response.elongations])).max(axis=0)
    stiffest = response.stiffness.diagonal().max()
    force_scale = np.abs(np.vstack([response.forces, loads, reactions])).max(axis=0) + 1e-6 * stiffest * reach
    standing = slice(len(truss.solved_names))
    scales = _Scales((reach + 1e-6 * force_scale / stiffest)[standing], force_scale[standing])
    own = np.empty(len(data.labels), dtype=object)
    own[data.held], own[data.free] = parts.d_E, _free_displacements(page, data, parts)
    d = _displacements(page, data, parts, own, solver, moved, scales.length)
    R = _reactions(page, data, parts, own, solver, reactions, scales.force)
    means = response.forces
    if curves := response.curves:
        means = curves.pieces.at_ends(curves.pieces.integral(curves.axial))[1] / response.lengths[:, None]
    N = _member_forces(page, data, elements, d[data.numbers[:, : len(truss.axes)]], solver, means, scales.force)
    if curves and truss.turns:
        write_end_forces(page, data, elements, d, solver, curves, scales.force)
    elif not len(truss.span_loads.members):
        axial = _stresses(page, data, elements, N, solver, analysis, scales.force)
        _energy(page, data, elements, N, axial, own, solver, response.energy, scales.force * scales.length)
    _equilibrium(page, data, F, R)


@dataclass(frozen=True, eq=False)
class _Scales:
    """(cases,): the size of a displacement and of a force, against which round-off is judged."""

    length: Floats
    force: Floats


def _free_displacements(page: Canvas, data: Data, parts: Partition) -> Block:
    labels = [parts.labels[dof] for dof in data.free]
    page.section(
        "The free displacements",
        "d_F = K_FF⁻¹ (F_F − K_FE d_E)",
        "The lower row of the partition has d_F as its only unknown."
        if labels
        else "Every degree of freedom is held, so there is nothing to solve for.",
    )
    if not labels:
        return np.empty(0, dtype=object)
    inverse = page.matrix("K_FF⁻¹", labels, labels, MINVERSE(parts.K_FF))
    page.below()
    table = page.table("Free", labels)
    loads = table.column(data.mixed("F_F", Kind.FORCE), parts.F_F)
    if len(data.held):
        held = table.column(data.mixed("K_FE d_E", Kind.FORCE), MMULT(parts.K_FE, parts.d_E[:, None]))
        loads = table.column(data.mixed("Difference", Kind.FORCE), loads - held)
    return table.column(data.mixed("d_F", Kind.LENGTH), MMULT(inverse, loads[:, None]))


def _to_global(table: Table, data: Data, parts: Partition, name: str, kind: Kind, own: Block) -> Block:
    if parts.T is None:
        return table.column(data.mixed(name, kind), own)
    cells = table.column(data.mixed(f"{name}*", kind), own)
    return table.column(data.mixed(name, kind), MMULT(parts.T, cells[:, None]))


def _in_shown_unit(table: Table, name: str, cells: Block, shown: Display) -> Block:
    return cells if shown.factor == 1 else table.column(shown.heading(name), [cell * shown.factor for cell in cells])


def _displacements(
    page: Canvas, data: Data, parts: Partition, own: Block, solver: Solver, figures: Floats, scale: Floats
) -> Block:
    page.section(
        "All the displacements",
        "d = T d*" if parts.T is not None else "",
        "d_E and d_F, back in the order of the nodes.",
    )
    table, shown = page.table("DOF", data.labels), data.truss.units.shown_in(data.truss.units.displacement)
    shown = Display() if data.truss.turns else shown
    d = _to_global(table, data, parts, "d", Kind.LENGTH, own)
    converted = _in_shown_unit(table, "d", d, shown)
    solver.compare(table, converted, figures, scale, shown, like(converted))
    return d


def _reactions(
    page: Canvas, data: Data, parts: Partition, d: Block, solver: Solver, figures: Floats, scale: Floats
) -> Block:
    page.section(
        "The reactions",
        "r_E = K_EE d_E + K_EF d_F − F_E" + ("        r = −spring × d" if data.springs is not None else ""),
        "With d_F known, the upper row of the partition gives the force that each support exerts.",
    )
    own = np.zeros(len(d), dtype=object)
    if len(data.held):
        forces = MMULT(parts.K_EE, parts.d_E[:, None])
        forces = forces + MMULT(parts.K_EF, d[data.free][:, None]) if len(data.free) else forces
        table = page.table("Held", [parts.labels[dof] for dof in data.held])
        own[data.held] = table.column(data.mixed("r_E", Kind.FORCE), forces - term(parts.F_E[:, None]))
    for dof, spring in enumerate(data.springs if data.springs is not None else ()):
        own[dof] = own[dof] if spring.value == "" else -spring * d[dof]
    table = page.table("DOF", data.labels)
    R = _to_global(table, data, parts, "r", Kind.FORCE, own)
    solver.compare(
        table, R, figures, scale, Display() if data.truss.turns else data.truss.units.held(Kind.FORCE), like(R)
    )
    return R


def _member_forces(
    page: Canvas, data: Data, elements: Elements, d: Block, solver: Solver, figures: Floats, scale: Floats
) -> Block:
    e_0 = elements.free_elongation
    page.section(
        "The axial forces" if data.truss.turns else "The member forces",
        "d′ = L dᵉ        e = d′₂ − d′₁        N = k " + ("e" if e_0 is None else "(e − e₀)"),
        "Each end's displacement along the member gives its elongation e, and so its mean tension N.",
    )
    table = page.table("Member", data.truss.members.ids)
    along = [
        [total(c * d[node]) for node in ends] for c, ends in zip(elements.cosines, data.truss.members.ends, strict=True)
    ]
    local = table.columns([data.heading(name, Kind.LENGTH) for name in ("d′₁", "d′₂")], along)
    e = table.column(data.heading("e", Kind.LENGTH), local[:, 1] - local[:, 0], like(local))
    N = table.column(data.heading("N", Kind.FORCE), elements.stiffness * (e if e_0 is None else e - e_0))
    solver.compare(table, N, figures, scale, data.truss.units.held(Kind.FORCE), like(N))
    return N


def _stresses(
    page: Canvas, data: Data, elements: Elements, N: Block, solver: Solver, analysis: Analysis, scale: Floats
) -> Block | None:
    """Returns the load along each member's axis, if there is any."""
    members, units, axial = data.truss.members, data.truss.units, None
    share = "" if elements.spread is None else " − W′/2"
    page.section(
        "The end forces",
        f"f′₁ = −N{share}        f′₂ = N{share}",
        "These are the forces of the nodes on the member, along its axis"
        + ("; W′ = c · W is the load along it." if share else "."),
    )
    table, ends = page.table("Member", members.ids), np.column_stack([-N, N])
    if elements.spread is not None:
        along = [SUMPRODUCT(c[None], W[None]) for c, W in zip(elements.cosines, elements.spread, strict=True)]
        axial = table.column(
            data.heading("W′", Kind.FORCE), along if data.active is None else data.active * np.array(along)
        )
        ends = ends - (axial / 2)[:, None]
    table.columns([data.heading(name, Kind.FORCE) for name in ("f′₁", "f′₂")], ends)

    if len(bars := np.flatnonzero(np.isnan(members.spring))):
        page.section(
            "Stress and strain",
            "σ = N / A        ε = σ / E",
            "A spring has neither; the strain is the part that comes from the force.",
        )
        table, shown = page.table("Member", [members.ids[bar] for bar in bars]), units.shown_in(units.stress)
        stress = table.column(data.heading("σ", Kind.STRESS), N[bars] / data.properties["A"][bars])
        table.column("ε", stress / data.properties["E"][bars])
        converted = _in_shown_unit(table, "σ", stress, shown)
        solver.compare(
            table,
            converted,
            analysis.stresses[bars],
            scale / members.area[bars].min(),
            shown,
            like(converted),
        )
    return axial


def _energy(
    page: Canvas,
    data: Data,
    elements: Elements,
    N: Block,
    axial: Block | None,
    d: Block,
    solver: Solver,
    figures: Floats,
    scale: Floats,
) -> None:
    page.section(
        "Strain energy",
        "U = Σ N² / 2k"
        + (" + Σ W′² / 24k" if axial is not None else "")
        + (" + Σ spring × d² / 2" if data.springs is not None else ""),
        "This is the work that is stored in the truss, and would come back if it were unloaded.",
    )
    names, energies = list(map(str, data.truss.members.ids)), []
    for member, k in enumerate(elements.stiffness):
        squares = (
            N[member] * N[member] + axial[member] * axial[member] / 12 if axial is not None else N[member] * N[member]
        )
        energies.append(squares / (k * 2) if data.active is None else _unless_slack(k, squares))
    for dof, spring in enumerate(data.springs if data.springs is not None else ()):
        if spring.value != "":
            names.append(f"Spring {data.labels[dof]}")
            energies.append(spring * d[dof] * d[dof] / 2)
    shown = data.truss.units.held(Kind.MOMENT)
    parts = page.table("Part", names).column(shown.heading("U"), energies)
    table = page.table("Sum", ["Truss"])
    whole = table.column(shown.heading("U"), [SUM(parts)])
    solver.compare(table, whole, figures[None], scale, shown, like(whole))


def _unless_slack(k: Term, squares: Term) -> Term:
    return squares / IF(k.equals(0), 1, k * 2)


def _equilibrium(page: Canvas, data: Data, F: Block, R: Block) -> None:
    axes = data.truss.axes
    page.section(
        "Equilibrium",
        "Σ (F + r) = 0" + ("        Σ x × (F + r) = 0" if len(axes) > 1 else ""),
        "The loads and the reactions must balance"
        + (", in force and in moment about the origin." if len(axes) > 1 else "."),
    )
    names = [data.heading(f"Along {axis}", Kind.FORCE) for axis in axes]
    moved, x = [own[data.numbers[:, : len(axes)]] for own in (F, R)], data.points
    sums = [[total(forces[:, index]) for forces in moved] for index in range(len(axes))]
    for index, axis in enumerate(turns_of(axes), len(axes)):
        a, b = (axes.index("xyzxy"["xyz".index(axis) + step]) for step in (1, 2))
        turning = data.numbers[:, index : index + 1]
        names.append(data.heading(f"About {axis}", Kind.MOMENT))
        sums.append(
            [
                total([*(x[:, a] * forces[:, b] - x[:, b] * forces[:, a]), *own[turning[turning >= 0]]])
                for forces, own in zip(moved, (F, R), strict=True)
            ]
        )
    table = page.table("Sum", names)
    cells = table.columns(["Loads", "Reactions"], sums, like(F, R))
    table.column("Balance", cells[:, 0] + cells[:, 1], like(F, R))
