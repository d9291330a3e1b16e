"""Step 2: each member's geometry, and its stiffness matrix and loads in global axes."""

from dataclasses import dataclass

import numpy as np

from sheettruss.model.units import Kind
from sheettruss.writing.steps.canvas import Canvas
from sheettruss.writing.steps.data import Data
from sheettruss.writing.xlsx.terms import MMULT, SQRT, SUMSQ, TRANSPOSE, Block, total


@dataclass(frozen=True, eq=False)
class Elements:
    """A block, or a list of blocks, with one entry for each member. What the model lacks is None."""

    cosines: Block
    stiffness: Block
    free_elongation: Block | None
    spread: Block | None  # (members, axes): the whole load along the member
    matrices: list[Block]
    loads: list[Block]  # empty if no member is loaded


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
    spans = table.columns([data.heading(f"Δ{axis}", Kind.LENGTH) for axis in truss.axes], end - start)
    lengths = table.column(data.heading("ℓ", Kind.LENGTH), [SQRT(SUMSQ(span)) for span in spans])
    cosines = table.columns([f"c{axis}" for axis in truss.axes], spans / lengths[:, None])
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

    is_loaded = free_elongation is not None or spread is not None
    elements = Elements(cosines, stiffness, free_elongation, spread, [], [])
    for member in range(len(lengths)):
        _one_member(page, data, elements, member, is_loaded)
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


def _one_member(page: Canvas, data: Data, elements: Elements, member: int, is_loaded: bool) -> None:
    truss, k, c = data.truss, elements.stiffness[member], elements.cosines[member]
    start, end = (truss.nodes.ids[node] for node in truss.members.ends[member])
    local, labels = [f"{start}′", f"{end}′"], [data.labels[dof] for dof in data.dofs[member]]
    page.section(
        f"Member {truss.members.ids[member]}, from node {start} to node {end}",
        "kᵉ = Lᵀ k′ L" + ("        fᵉ = Lᵀ [−k e₀,  k e₀]ᵀ + W / 2 at each end" if is_loaded else ""),
        "k′ is the stiffness along the member's own axis, and L takes global displacements onto that axis"
        + ("; fᵉ is the nodal load that has the same effect as the loads on the member." if is_loaded else "."),
    )
    k_local = page.matrix("k′", local, local, [[k, -k], [-k, k]])
    if len(c) == 3:
        page.below()
    L = page.matrix("L", local, labels, [[*c, *[0] * len(c)], [*[0] * len(c), *c]])
    page.below()
    table = page.table(data.heading("kᵉ", Kind.FORCE_PER_LENGTH), labels)
    elements.matrices.append(table.columns(labels, MMULT(TRANSPOSE(L), MMULT(k_local, L))))
    if is_loaded:
        parts = []
        if elements.free_elongation is not None:
            push = c * k * elements.free_elongation[member]
            parts.append([*-push, *push])
        if elements.spread is not None:
            parts.append([*elements.spread[member] / 2] * 2)
        loads = page.table("DOF", labels).column(data.heading("fᵉ", Kind.FORCE), map(total, zip(*parts, strict=True)))
        elements.loads.append(loads)
