"""Step 2: each member's geometry, and its stiffness matrix and loads in global axes."""

from dataclasses import dataclass
from functools import reduce

import numpy as np

from sheettruss.model.truss import LOCAL
from sheettruss.model.units import Kind
from sheettruss.stiffness.beams import planes_of
from sheettruss.stiffness.elements import bars_of
from sheettruss.writing.steps.beams import Beam, write_rigidities
from sheettruss.writing.steps.canvas import Canvas
from sheettruss.writing.steps.data import Data
from sheettruss.writing.steps.spans import Resultants, write_own_axes, write_resultants
from sheettruss.writing.xlsx.terms import MMULT, SQRT, SUMPRODUCT, SUMSQ, TRANSPOSE, Block, total


@dataclass(frozen=True, eq=False)
class Element:
    names: list[str]  # of its own freedoms
    k_local: Block
    L: Block
    matrix: Block
    fixed: Block | None  # a beam's fixed-end forces
    shares: Block | None  # (2, axes): what goes straight to the nodes, by the lever rule
    loads: Block | None


@dataclass(frozen=True, eq=False)
class Elements:
    """A block, or a list of blocks, with one entry for each member. What the model lacks is None."""

    cosines: Block
    stiffness: Block
    free_elongation: Block | None
    spread: Block | None  # (members, axes): the whole load along the member
    members: list[Element]


def write_elements(page: Canvas, data: Data) -> Elements:
    truss = data.truss
    page.section(
        "Length, direction and axial stiffness",
        f"ℓ = √({' + '.join(f'Δ{axis}²' for axis in truss.axes)})        c = Δ / ℓ        k = EA / ℓ",
        "The direction cosines c are those of the line from Start to End; a spring's k is given"
        + (", and a slack member's is 0." if data.active is not None else "."),
    )
    table = page.table("Member", truss.members.ids)
    start, end = data.points[truss.members.ends.T]
    deltas = table.columns([data.heading(f"Δ{axis}", Kind.LENGTH) for axis in truss.axes], end - start)
    lengths = table.column(data.heading("ℓ", Kind.LENGTH), [SQRT(SUMSQ(delta)) for delta in deltas])
    cosines = table.columns([f"c{axis}" for axis in truss.axes], deltas / lengths[:, None])
    given = data.properties
    axial = np.array(
        [
            given["E"][m] * given["A"][m] / lengths[m] if is_bar else given["k"][m]
            for m, is_bar in enumerate(np.isnan(truss.members.spring))
        ]
    )
    stiffness = table.column(
        data.heading("k", Kind.FORCE_PER_LENGTH), axial if data.active is None else axial * data.active
    )
    free_elongation, spread = _member_loads(page, data, lengths, cosines)

    elements, planes, spans = (
        Elements(cosines, stiffness, free_elongation, spread, []),
        planes_of(truss, bars_of(truss)),
        truss.span_loads,
    )
    has_own_axes = truss.turns or ((spans.frame == LOCAL).any() and len(truss.axes) > 1)
    own_axes = write_own_axes(page, data, planes, cosines) if has_own_axes else cosines[:, None]
    rigidities = write_rigidities(page, data, planes, lengths) if truss.turns else {}
    resultants = write_resultants(page, data, planes, lengths, own_axes) if len(spans.members) else None
    for member in range(len(lengths)):
        beam = (
            Beam(data, member, lengths[member], own_axes[member], planes, rigidities[member])
            if member in rigidities
            else None
        )
        elements.members.append(_one_member(page, data, elements, member, beam, resultants))
    return elements


def _member_loads(page: Canvas, data: Data, lengths: Block, cosines: Block) -> tuple[Block | None, Block | None]:
    truss, loads, count = data.truss, data.member_loads, len(lengths)
    growths = [data.properties["α"] * loads["ΔT"] * lengths] if "ΔT" in loads else []
    growths += [loads["δ"]] if "δ" in loads else []

    def per_length(member: int, axis: int) -> list[object]:
        name = truss.axes[axis]
        parts = [loads["q"][member] * cosines[member, axis]] if "q" in loads else []
        parts += [loads[f"w{name}"][member]] if f"w{name}" in loads else []
        if data.gravity and name == truss.settings.vertical and np.isnan(truss.members.spring[member]):
            parts.append(data.gravity * data.properties["γ"][member] * data.properties["A"][member])
        return parts

    spreads = [[per_length(member, axis) for axis in range(len(truss.axes))] for member in range(count)]
    is_spread = any(parts for row in spreads for parts in row)
    if not growths and not is_spread:
        return None, None
    page.section(
        "Loads on the members",
        "        ".join(["e₀ = α ΔT ℓ + δ"] * bool(growths) + ["W = (q c + w + g γ A) ℓ"] * is_spread),
        " ".join(
            ["e₀ is how much the member would lengthen if nothing held it."] * bool(growths)
            + ["W is the whole of the load that is spread along the member."] * is_spread
        ),
    )
    table, free_elongation, spread = page.table("Member", truss.members.ids), None, None
    if growths:
        free_elongation = table.column(data.heading("e₀", Kind.LENGTH), map(total, zip(*growths, strict=True)))
    if is_spread:
        entries = [[lengths[m] * total(parts) if parts else 0 for parts in row] for m, row in enumerate(spreads)]
        spread = table.columns([data.heading(f"W{axis}", Kind.FORCE) for axis in truss.axes], entries)
    return free_elongation, spread


def _one_member(
    page: Canvas, data: Data, elements: Elements, member: int, beam: Beam | None, resultants: Resultants | None
) -> Element:
    truss, k, c = data.truss, elements.stiffness[member], elements.cosines[member]
    start, end = (truss.nodes.ids[node] for node in truss.members.ends[member])
    names, labels = beam.names if beam else [f"{start}′", f"{end}′"], [data.labels[dof] for dof in data.dofs[member]]
    is_loaded = elements.free_elongation is not None or elements.spread is not None or resultants is not None
    loading = "fᵉ = −Lᵀ q′" if beam else "fᵉ = Lᵀ [−k e₀,  k e₀]ᵀ + W / 2 at each end"
    page.section(
        f"Member {truss.members.ids[member]}, from node {start} to node {end}",
        "kᵉ = Lᵀ k′ L" + f"        {loading}" * is_loaded,
        "k′ is the stiffness in the member's own axes, and L takes global displacements into those axes"
        + "; q′ are the fixed-end forces" * (is_loaded and beam is not None)
        + ("; fᵉ is the nodal load that has the same effect as the loads on the member." if is_loaded else "."),
    )
    k_local = page.matrix("k′", names, names, beam.local_matrix(k) if beam else [[k, -k], [-k, k]])
    if beam or len(c) == 3:
        page.below()
    L = page.matrix("L", names, labels, beam.transformation() if beam else [[*c, *[0] * len(c)], [*[0] * len(c), *c]])
    page.below()
    table = page.table(data.mixed("kᵉ", Kind.FORCE_PER_LENGTH), labels)
    matrix = table.columns(labels, MMULT(TRANSPOSE(L), MMULT(k_local, L)))
    if not is_loaded:
        return Element(names, k_local, L, matrix, None, None, None)

    spans, fixed, shares, parts = truss.span_loads, None, None, []
    is_within = (spans.places[:, 0] < 1) & (spans.places[:, 1] > 0) & (beam is not None)
    within, straight = (
        list(zip(resultants.moments[own], resultants.directions[own], strict=True)) if resultants else []
        for own in ((spans.members == member) & is_within, (spans.members == member) & ~is_within)
    )
    push = None if elements.free_elongation is None else k * elements.free_elongation[member]
    spread = None if elements.spread is None else elements.spread[member]
    if beam:
        page.below()
        if spread is not None:
            along = [SUMPRODUCT(axis[None], spread[None]) for axis in beam.own_axes]
            spread = page.table("Along", ["x′", "y′", "z′"][: len(c)]).column(data.heading("W′", Kind.FORCE), along)
        fixed = page.table("Own DOF", names).column(
            data.mixed("q′", Kind.FORCE), beam.fixed_end_forces(push, spread, within)
        )
        parts.append([-SUMPRODUCT(column, fixed) for column in L.T])
    else:
        parts += [] if push is None else [[*-c * push, *c * push]]
        parts += [] if spread is None else [[*spread / 2] * 2]
    if straight:
        shares = reduce(np.add, (np.outer([P[0] - P[1], P[1]], direction) for P, direction in straight))
        by_dof = dict(zip(data.numbers[truss.members.ends[member], : len(c)].flat, shares.flat, strict=True))
        parts.append([by_dof.get(dof, 0) for dof in data.dofs[member]])
    entries = [total(part[index] for part in parts) for index in range(len(labels))]
    return Element(
        names,
        k_local,
        L,
        matrix,
        fixed,
        shares,
        page.table("DOF", labels).column(data.mixed("fᵉ", Kind.FORCE), entries),
    )
