"""Step 3: adding the members' matrices into K, and what can be seen in it."""

from collections import defaultdict

import numpy as np

from sheettruss.model.units import Kind
from sheettruss.writing.steps.canvas import WORDS, Canvas, like
from sheettruss.writing.steps.data import Data
from sheettruss.writing.steps.elements import Elements
from sheettruss.writing.xlsx.book import BAD, GOOD
from sheettruss.writing.xlsx.terms import (
    ABS,
    EXACT,
    IF,
    MAX,
    MMULT,
    TRANSPOSE,
    Block,
    Cell,
    largest_size,
    term,
    total,
)

MAP_BESIDE_UP_TO = 8  # degrees of freedom; a larger map goes below K, or neither could be read on a page
_LIT = {"bg_color": "#FFE08A", "bold": True}
_Feeds = list[list[list[tuple[int, Cell]]]]


def write_assembly(page: Canvas, data: Data, elements: Elements) -> tuple[Block, Block]:
    """K and F."""
    labels, ids, feeds = data.labels, data.truss.members.ids, _feeds(data, elements)
    page.section(
        "The stiffness matrix",
        "K = Σ kᵉ",
        "Each entry adds up the entries of the members' matrices that carry the same two labels; the map names those "
        "members. Kᵢⱼ is the force needed at i when j is moved by one unit and all the rest are held still.",
    )
    member = page.choice("Light up", ids[0])
    name = data.mixed("K", Kind.FORCE_PER_LENGTH)
    K = page.matrix(name, labels, labels, [[total(cell for _, cell in feed) for feed in row] for row in feeds])
    if len(labels) > MAP_BESIDE_UP_TO:
        page.below()
    names = [[", ".join(str(ids[m]) for m, _ in feed) for feed in row] for row in feeds]
    members_map = page.matrix("Members", labels, labels, names, WORDS | {"font_size": 9})
    expanded, touched = _one_member_in_place(page, data, feeds, member)
    flags = f"{touched[0].fixed}:{touched[-1].fixed}"
    for block in (K, members_map, expanded):
        page.colour_when(block, f"INDEX({flags},{{down}})*INDEX({flags},{{across}})=1", _LIT)
    F = _load_vector(page, data, elements)
    _checks(page, data, K)
    return K, F


def _feeds(data: Data, elements: Elements) -> _Feeds:
    """For each entry of K, the members that feed it, each with its cell."""
    feeds: _Feeds = [[[] for _ in data.labels] for _ in data.labels]
    for member, (dofs, element) in enumerate(zip(data.dofs, elements.members, strict=True)):
        for (i, j), cell in np.ndenumerate(element.matrix):
            feeds[dofs[i]][dofs[j]].append((member, cell))
    return feeds


def _one_member_in_place(page: Canvas, data: Data, feeds: _Feeds, member: Cell) -> tuple[Block, Block]:
    page.section(
        "One member's share",
        "",
        "The matrix of the member that is chosen above, expanded to the size of K; "
        "K is the sum of these for all members.",
    )
    table = page.table("Member", data.truss.members.ids)
    page.offer(member, table.labels)
    is_chosen = table.column("Chosen", [IF(EXACT(name, member), 1, 0) for name in table.labels], WORDS)
    if len(data.labels) > MAP_BESIDE_UP_TO:
        page.below()
    table = page.table("Expanded", data.labels)
    expanded = table.columns(
        data.labels, [[total(is_chosen[m] * cell for m, cell in feed) for feed in row] for row in feeds]
    )
    at_member = [total(is_chosen[m] for m, _ in row[dof]) for dof, row in enumerate(feeds)]
    return expanded, table.column("Its DOF", at_member, WORDS)


def _load_vector(page: Canvas, data: Data, elements: Elements) -> Block:
    is_loaded = elements.members[0].loads is not None
    page.section(
        "The load vector",
        "F = P + Σ fᵉ" if is_loaded else "F = P",
        "The nodal loads"
        + (", with the members' equivalent loads added by the same labels." if is_loaded else " of the chosen case."),
    )
    shares = defaultdict(list)
    for dofs, element in zip(data.dofs, elements.members, strict=True):
        for dof, cell in zip(dofs, element.loads, strict=True) if element.loads is not None else ():
            shares[dof].append(cell)
    entries = [total([force, *shares[dof]]) for dof, force in enumerate(data.forces)]
    return page.table("DOF", data.labels).column(data.mixed("F", Kind.FORCE), entries)


def _checks(page: Canvas, data: Data, K: Block) -> None:
    axes = data.truss.axes
    page.section(
        "Two checks",
        "K = Kᵀ        K t = 0",
        "K is symmetric, by reciprocity; and moving the whole structure by a translation t takes no force, which is "
        "why K is singular until it is supported.",
    )
    table = page.table("DOF", data.labels)
    translations = np.eye(6, len(axes), dtype=int)[np.nonzero(data.numbers >= 0)[1]].tolist()
    t = table.columns([f"t along {axis}" for axis in axes], translations, WORDS)
    forces = table.columns([f"K t along {axis}" for axis in axes], MMULT(K, t), like(K))
    page.below()
    table = page.table("Check", ["K − Kᵀ = 0", "K t = 0"])
    errors = table.column("Largest entry", [MAX(ABS(term(K) - TRANSPOSE(K))), largest_size(forces)], like(K))
    answers = table.column("Holds?", [IF(error <= MAX(K) * 1e-9, "Yes", "No") for error in errors], WORDS)
    colour_answers(page, answers)


def colour_answers(page: Canvas, answers: Block) -> None:
    page.colour_when(answers, '{cell}="Yes"', GOOD)
    page.colour_when(answers, '{cell}<>"Yes"', BAD)
