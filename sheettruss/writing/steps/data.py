"""Step 1: the inputs, the connectivity and the numbering of the degrees of freedom."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sheettruss.model.results import Response
from sheettruss.model.truss import Flags, Floats, Ints, Truss
from sheettruss.model.units import Display, Kind
from sheettruss.schema import ENDS, LOAD_AXES
from sheettruss.stiffness.beams import planes_of
from sheettruss.stiffness.elements import bars_of
from sheettruss.stiffness.joints import dof_labels, present_dofs
from sheettruss.writing.steps.canvas import INPUT, WORDS, Canvas
from sheettruss.writing.xlsx.terms import SUMPRODUCT, Block, Cell, Term, chosen


@dataclass(frozen=True, eq=False)
class Data:
    """The cells that later steps refer to. A load is that of the chosen case; `member_loads` has those in use."""

    truss: Truss
    labels: list[str]
    numbers: Ints  # (nodes, freedoms): of each degree of freedom; -1 for a rotation that a node does not have
    dofs: list[Ints]  # of each member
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
    span_labels: list[str]
    span_loads: Block  # (loads, 5): where each starts and stops, its size there, and its factor

    def heading(self, name: str, kind: Kind) -> str:
        return self.truss.units.held(kind).heading(name)

    def mixed(self, name: str, kind: Kind) -> str:
        return _mixed(self.truss, kind).heading(name)

    def by_dof(self, values: NDArray[Any]) -> NDArray[Any]:
        """(nodes, freedoms, ...) -> (dofs, ...)."""
        picked: NDArray[Any] = values[self.numbers >= 0]
        return picked


def _mixed(truss: Truss, kind: Kind) -> Display:
    """For a vector or a matrix over the degrees of freedom, among which a frame has rotations."""
    symbol, moment = truss.units.symbol(kind), truss.units.symbol(Kind.MOMENT)
    if not truss.turns or not symbol:
        return Display(symbol)
    return Display(
        {Kind.LENGTH: f"{symbol}, rad", Kind.FORCE: f"{symbol}, {moment}"}.get(kind, moment.replace("·", ", "))
    )


def write_data(page: Canvas, truss: Truss, response: Response | None) -> Data:
    labels, loading, numbers = dof_labels(truss), truss.loading, np.full(truss.supports.held.shape, -1)
    numbers.flat[present_dofs(truss)] = np.arange(len(labels))
    is_there = numbers >= 0
    held, free = np.flatnonzero(truss.supports.held[is_there]), np.flatnonzero(~truss.supports.held[is_there])
    ends = [
        numbers[nodes, : None if is_beam else len(truss.axes)]
        for nodes, is_beam in zip(truss.members.ends, truss.members.is_beam, strict=True)
    ]
    dofs = [own[own >= 0] for own in ends]
    cases = [c for c in range(len(truss.solved_names)) if response is None or not response.has_play[c]]
    page.text(
        "Change any yellow cell, and the four sheets that follow recalculate. Click any number on them to see "
        "where it came from. All values are in one consistent set of units, so no formula needs a conversion."
    )
    case = page.choice("Load case", truss.solved_names[cases[0]])
    if len(cases) < len(truss.solved_names):
        page.text(
            "Cases in which the slack members leave the truss free to move are not offered: their matrix is singular."
        )
    points, angles = _nodes(page, truss)
    properties = _members(page, truss, ends)
    springs = _numbering(page, truss, is_there, np.concatenate([free, held]))
    loads = _Loads(page, truss, case, cases)

    page.section("Nodal loads", "", "The forces applied at the nodes, in global axes.")
    forces = loads.table("DOF", labels, "P", _mixed(truss, Kind.FORCE), loading.forces[is_there])
    settlements = np.empty(0, dtype=object)
    if len(held):
        page.section(
            "Prescribed displacements",
            "",
            "What is known at each held degree of freedom: zero, unless the support moves.",
        )
        settled = loading.settlements[is_there][held]
        settlements = loads.table("DOF", [labels[dof] for dof in held], "d", _mixed(truss, Kind.LENGTH), settled)
    member_loads = _member_loads(page, truss, loads)
    gravity = None
    if loading.gravity.any():
        page.section("Self-weight", "", "The weight acts along the vertical axis; −1 is once, downwards.")
        gravity = loads.table(
            "Axis", [truss.settings.vertical.upper()], "g", Display(), loading.gravity.sum(axis=0)[None]
        )[0]
    active = _active_members(page, truss, response, case, cases) if response and truss.members.sense.any() else None
    return Data(
        truss,
        labels,
        numbers,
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
        *_span_loads(page, truss, loads),
    )


def _nodes(page: Canvas, truss: Truss) -> tuple[Block, Block | None]:
    page.section("Nodes", "", "The coordinates fix each member's length and direction.")
    table, length = page.table("Node", truss.nodes.ids), truss.units.held(Kind.LENGTH)
    points = table.columns([length.heading(axis.upper()) for axis in truss.axes], truss.nodes.points.tolist(), INPUT)
    if not truss.supports.angle.any():
        return points, None
    return points, table.column("Support angle θ [°]", [angle or "" for angle in truss.supports.angle.tolist()], INPUT)


def _members(page: Canvas, truss: Truss, dofs: list[Ints]) -> dict[str, Block]:
    members = truss.members
    page.section(
        "Members and connectivity",
        "",
        "A member's two nodes decide the degrees of freedom in which its stiffness acts.",
    )
    table = page.table("Member", members.ids)
    table.columns(["Start", "End"], [[str(truss.nodes.ids[node]) for node in ends] for ends in members.ends], WORDS)
    numbers = [[", ".join(str(dof + 1) for dof in end if dof >= 0) for end in row] for row in dofs]
    table.columns(["Start DOF", "End DOF"], numbers, WORDS)
    given = {
        "E": (Kind.STRESS, np.where(np.isnan(members.spring), members.modulus, np.nan)),
        "A": (Kind.AREA, members.area),
        "k": (Kind.FORCE_PER_LENGTH, members.spring),
    }
    if truss.turns:
        table.column("Ends", [ENDS[code] for code in members.is_rigid @ [1, 2]], WORDS)
        page.below()
        table, only_beams = page.table("Member", members.ids), np.where(members.is_beam, 1, np.nan)
        inertias = planes_of(truss, bars_of(truss)).inertia.T * only_beams
        names = ["I major", "I minor"] if len(inertias) == 2 else ["I"]
        given |= {name: (Kind.SECOND_MOMENT, values) for name, values in zip(names, inertias, strict=True)}
    if len(truss.turns) == 3:
        given["G"], given["J"] = (
            (Kind.STRESS, members.shear_modulus * only_beams),
            (Kind.SECOND_MOMENT, members.torsion * only_beams),
        )
    if len(truss.axes) == 3 and members.roll.any():
        given["Roll"] = (Kind.ANGLE, members.roll)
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


def _numbering(page: Canvas, truss: Truss, is_there: Flags, free_first: Ints) -> Block | None:
    held, springs = truss.supports.held[is_there], truss.supports.springs[is_there]
    page.section(
        "Degrees of freedom",
        "",
        "Here they are numbered node by node; some textbooks number the free ones first, and call those code numbers.",
    )
    table = page.table("DOF", dof_labels(truss))
    table.column("Number", range(1, len(held) + 1), WORDS)
    table.column("Code number", (np.argsort(free_first) + 1).tolist(), WORDS)
    table.column("Support", np.select([held, springs > 0], ["Held", "Spring"], "Free").tolist(), WORDS)
    if not springs.any():
        return None
    return table.column(
        _mixed(truss, Kind.FORCE_PER_LENGTH).heading("Spring"), [k or "" for k in springs.tolist()], INPUT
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
        table = page.table("Case", [truss.solved_names[index] for index in cases])
        factors = truss.case_factors.T[cases]
        cells = table.columns(names, factors.tolist(), INPUT if truss.combinations.names else WORDS)
        page.offer(case, table.labels)
        page.below()
        self._factors = page.matrix(
            "Factor", ["Chosen"], names, [[chosen(case, table.labels, f) for f in cells.T]], WORDS
        )

    def table(self, corner: str, labels: list[str], symbol: str, shown: Display, values: Floats) -> Block:
        table = self._page.table(corner, labels)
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
            found[symbol] = loads.table(
                "Member", list(map(str, truss.members.ids)), symbol, truss.units.held(kind), values
            )
    return found


def _span_loads(page: Canvas, truss: Truss, loads: _Loads) -> tuple[list[str], Block]:
    spans, length = truss.span_loads, truss.units.held(Kind.LENGTH)
    labels = [f"{number} on {truss.members.ids[member]}" for number, member in enumerate(spans.members, 1)]
    if not labels:
        return labels, np.empty((0, 5), dtype=object)
    page.section(
        "Point, partial and other loads",
        "",
        "Distances are from Start. A size is a force, or for a line load a force per length.",
    )
    table, places = page.table("Load", labels), spans.places * bars_of(truss).lengths[spans.members, None]
    table.column("Kind", np.where(spans.is_point, "Point", "Line").tolist(), WORDS)
    table.column(
        "Along",
        [f"{LOAD_AXES[frame]} {'xyz'[axis]}" for frame, axis in zip(spans.frame, spans.axis, strict=True)],
        WORDS,
    )
    columns = []
    for headings, values in (
        ([length.heading("Starts at"), length.heading("Stops at")], places),
        (["Size", "Size at its stop"], spans.sizes),
    ):
        columns.append(table.column(headings[0], values[:, 0].tolist(), INPUT))
        columns.append(
            table.column(
                headings[1],
                ["" if is_point else v for v, is_point in zip(values[:, 1].tolist(), spans.is_point, strict=True)],
                INPUT,
            )
        )
        columns[-1] = np.where(spans.is_point, columns[-2], columns[-1])
    page.below()
    return labels, np.column_stack(
        [*columns, loads.table("Load", labels, "factor", Display(), truss.loading.span_factors)]
    )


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
    names = [truss.solved_names[index] for index in cases]
    flags = table.columns(names, (~response.slack[:, cases]).astype(int).tolist(), INPUT)
    return table.column("Active", [chosen(case, table.headings, row[None]) for row in flags], WORDS)
