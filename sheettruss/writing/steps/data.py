"""Step 1: the inputs, the connectivity and the numbering of the degrees of freedom."""

from dataclasses import dataclass

import numpy as np

from sheettruss.model.results import Response
from sheettruss.model.truss import Floats, Ints, Truss
from sheettruss.model.units import Kind
from sheettruss.stiffness.dofs import Numbering, dof_labels
from sheettruss.writing.steps.canvas import INPUT, WORDS, Canvas
from sheettruss.writing.xlsx.terms import SUMPRODUCT, Block, Cell, Term, chosen


@dataclass(frozen=True, eq=False)
class Data:
    """The cells that later steps refer to. A load is that of the chosen case; `member_loads` has those in use."""

    truss: Truss
    labels: list[str]
    dofs: Ints  # (members, 2 × axes)
    held: Ints
    free: Ints
    case: Cell
    cases: list[int]  # those on offer
    points: Block
    angles: Block | None
    properties: dict[str, Block]
    springs: Block | None
    forces: Block
    settlements: Block
    member_loads: dict[str, Block]
    gravity: Term | None
    active: Block | None

    def heading(self, name: str, kind: Kind) -> str:
        return self.truss.units.held(kind).heading(name)


def write_data(page: Canvas, truss: Truss, response: Response | None) -> Data:
    numbering, labels, loading = Numbering.of(truss), dof_labels(truss), truss.loading
    is_held = numbering.by_dof(truss.supports.held)
    held, free = np.flatnonzero(is_held), np.flatnonzero(~is_held)
    dofs = numbering.at(truss.members.ends).reshape(len(truss.members.ids), -1)
    cases = [c for c in range(len(truss.case_names)) if response is None or not response.has_play[c]]
    page.text(
        "Change any yellow cell, and the four sheets that follow recalculate. Click any number on them to see "
        "where it came from. All values are in one consistent set of units, so no formula needs a conversion."
    )
    case = page.choice("Load case", truss.case_names[cases[0]])
    if len(cases) < len(truss.case_names):
        page.text(
            "Cases in which the slack members leave the truss free to move are not offered: their matrix is singular."
        )
    points, angles = _nodes(page, truss)
    properties = _members(page, truss, dofs)
    springs = _numbering(page, truss, np.concatenate([free, held]))
    loads = _Loads(page, truss, case, cases)

    page.section("Nodal loads", "", "The forces applied at the nodes, in global axes.")
    forces = loads.table("DOF", labels, "P", Kind.FORCE, numbering.by_dof(loading.forces))
    settlements = np.empty(0, dtype=object)
    if len(held):
        page.section(
            "Prescribed displacements",
            "",
            "What is known at each held degree of freedom: zero, unless the support moves.",
        )
        settled = numbering.by_dof(loading.settlements)[held]
        settlements = loads.table("DOF", [labels[dof] for dof in held], "d", Kind.LENGTH, settled)
    member_loads = _member_loads(page, truss, loads)
    gravity = None
    if loading.gravity.any():
        page.section("Self-weight", "", "The weight acts along the vertical axis; −1 is once, downwards.")
        gravity = loads.table(
            "Axis", [truss.settings.vertical.upper()], "g", Kind.NUMBER, loading.gravity.sum(axis=0)[None]
        )[0]
    active = _active_members(page, truss, response, case, cases) if response and truss.members.sense.any() else None
    return Data(
        truss,
        labels,
        dofs,
        held,
        free,
        case,
        cases,
        points,
        angles,
        properties,
        springs,
        forces,
        settlements,
        member_loads,
        gravity,
        active,
    )


def _nodes(page: Canvas, truss: Truss) -> tuple[Block, Block | None]:
    page.section("Nodes", "", "The coordinates fix each member's length and direction.")
    table, length = page.table("Node", truss.nodes.ids), truss.units.held(Kind.LENGTH)
    points = table.columns([length.heading(axis.upper()) for axis in truss.axes], truss.nodes.points.tolist(), INPUT)
    if not truss.supports.angle.any():
        return points, None
    return points, table.column("Support angle θ [°]", [angle or "" for angle in truss.supports.angle.tolist()], INPUT)


def _members(page: Canvas, truss: Truss, dofs: Ints) -> dict[str, Block]:
    members = truss.members
    page.section(
        "Members and connectivity",
        "",
        "A member's two nodes decide the degrees of freedom in which its stiffness acts.",
    )
    table = page.table("Member", members.ids)
    table.columns(["Start", "End"], [[str(truss.nodes.ids[node]) for node in ends] for ends in members.ends], WORDS)
    numbers = [[", ".join(str(dof + 1) for dof in end) for end in np.split(row, 2)] for row in dofs]
    table.columns(["Start DOF", "End DOF"], numbers, WORDS)
    given = {
        "E": (Kind.STRESS, np.where(np.isnan(members.spring), members.modulus, np.nan)),
        "A": (Kind.AREA, members.area),
        "k": (Kind.FORCE_PER_LENGTH, members.spring),
    }
    if truss.loading.temperature.any():
        given["α"] = (Kind.EXPANSION, np.nan_to_num(members.expansion))
    if truss.loading.gravity.any():
        given["γ"] = (Kind.WEIGHT_PER_VOLUME, np.where(np.isnan(members.spring), members.unit_weight, np.nan))
    return {
        name: table.column(
            truss.units.held(kind).heading(name), ["" if np.isnan(v) else v for v in values.tolist()], INPUT
        )
        for name, (kind, values) in given.items()
        if not np.isnan(values).all()
    }


def _numbering(page: Canvas, truss: Truss, free_first: Ints) -> Block | None:
    numbering = Numbering.of(truss)
    held, springs = numbering.by_dof(truss.supports.held), numbering.by_dof(truss.supports.springs)
    page.section(
        "Degrees of freedom",
        "",
        "Here they are numbered node by node; some textbooks number the free ones first, and call those code numbers.",
    )
    table = page.table("DOF", dof_labels(truss))
    table.column("Number", range(1, numbering.size + 1), WORDS)
    table.column("Code number", (np.argsort(free_first) + 1).tolist(), WORDS)
    table.column("Support", np.select([held, springs > 0], ["Held", "Spring"], "Free").tolist(), WORDS)
    if not springs.any():
        return None
    return table.column(
        truss.units.held(Kind.FORCE_PER_LENGTH).heading("Spring"), [k or "" for k in springs.tolist()], INPUT
    )


class _Loads:
    """Tables with a column of inputs for each load case, and one for the case or combination that is chosen."""

    def __init__(self, page: Canvas, truss: Truss, case: Cell, cases: list[int]) -> None:
        self._page, self._truss, self._factors = page, truss, None
        names = truss.loading.names
        if len(names) == 1 and not truss.combinations.names:
            page.offer(case, np.array([case]))
            return
        page.section(
            "Load cases",
            "",
            "The chosen case picks its row of factors, and each load below is multiplied by them.",
        )
        table = page.table("Case", [truss.case_names[index] for index in cases])
        factors = truss.case_factors.T[cases]
        cells = table.columns(names, factors.tolist(), INPUT if truss.combinations.names else WORDS)
        page.offer(case, table.labels)
        page.below()
        self._factors = page.matrix(
            "Factor", ["Chosen"], names, [[chosen(case, table.labels, f) for f in cells.T]], WORDS
        )

    def table(self, corner: str, labels: list[str], symbol: str, kind: Kind, values: Floats) -> Block:
        table, shown = self._page.table(corner, labels), self._truss.units.held(kind)
        if self._factors is None:
            return table.column(shown.heading(symbol), values[:, 0].tolist(), INPUT)
        cells = table.columns([shown.heading(str(name)) for name in self._truss.loading.names], values.tolist(), INPUT)
        return table.column(shown.heading(f"Chosen {symbol}"), [SUMPRODUCT(row[None], self._factors) for row in cells])


def _member_loads(page: Canvas, truss: Truss, loads: _Loads) -> dict[str, Block]:
    loading, per_length = truss.loading, Kind.FORCE_PER_LENGTH
    kinds = {
        "ΔT": (
            "Temperature",
            "The rise in each member's temperature.",
            Kind.TEMPERATURE,
            loading.temperature,
        ),
        "δ": ("Misfit", "By how much each member was made too long.", Kind.LENGTH, loading.misfit),
        "q": (
            "Traction",
            "Load per length along each member, from Start to End.",
            per_length,
            loading.traction,
        ),
    }
    for index, axis in enumerate(truss.axes):
        kinds[f"w{axis}"] = (
            f"Line load along {axis.upper()}",
            "Load per length of member.",
            per_length,
            loading.line_loads[:, index],
        )
    found = {}
    for symbol, (heading, sentence, kind, values) in kinds.items():
        if values.any():
            page.section(heading, "", sentence)
            found[symbol] = loads.table("Member", list(map(str, truss.members.ids)), symbol, kind, values)
    return found


def _active_members(page: Canvas, truss: Truss, response: Response, case: Cell, cases: list[int]) -> Block:
    page.section(
        "Active members",
        "",
        "1 is active and 0 is slack, as the solver found them; "
        "if you change the data, see that none is then loaded the wrong way.",
    )
    table = page.table("Member", truss.members.ids)
    kinds = {1: "Tension only", -1: "Compression only", 0: "Both"}
    table.column("Behaviour", [kinds[int(sense)] for sense in truss.members.sense], WORDS)
    names = [truss.case_names[index] for index in cases]
    flags = table.columns(names, (~response.slack[:, cases]).astype(int).tolist(), INPUT)
    return table.column("Active", [chosen(case, table.headings, row[None]) for row in flags], WORDS)
