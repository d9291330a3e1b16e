"""Step 4: applying the supports, and parting the held degrees of freedom (E) from the free (F)."""

from dataclasses import dataclass

import numpy as np

from sheettruss.model.truss import Floats
from sheettruss.model.units import Kind
from sheettruss.stiffness.elements import bars_of
from sheettruss.stiffness.joints import own_axes
from sheettruss.writing.steps.canvas import WORDS, Canvas, like
from sheettruss.writing.steps.data import Data
from sheettruss.writing.xlsx.terms import COS, MMULT, RADIANS, SIN, TRANSPOSE, Block

_COLOURS = {"EE": "#E4E4E4", "EF": "#FDE6C8", "FE": "#DDF1E7", "FF": "#D3E6F7"}


@dataclass(frozen=True, eq=False)
class Partition:
    """In the supports' own axes. A block of E or of F is empty where there is no such degree of freedom."""

    T: Block | None
    labels: list[str]
    K_EE: Block
    K_EF: Block
    K_FE: Block
    K_FF: Block
    d_E: Block
    F_E: Block
    F_F: Block


def write_partition(page: Canvas, data: Data, K: Block, F: Block) -> Partition:
    T, labels = None, data.labels
    if data.angles is not None:
        T, labels, K, F = _turned(page, data, data.angles, K, F)
    if data.springs is not None:
        K = _with_springs(page, data, data.springs, labels, K)

    order, split = np.concatenate([data.held, data.free]), len(data.held)
    sides, names = ["E"] * split + ["F"] * len(data.free), [labels[dof] for dof in order]
    page.section(
        "The matrix in four parts",
        "K_EE d_E + K_EF d_F = F_E + r_E        K_FE d_E + K_FF d_F = F_F",
        "Rows and columns are reordered: first the held degrees of freedom (E), where the displacement is known "
        "and the reaction r is not, and then the free ones (F).",
    )
    key = [[f"K_{row}{column}" for column in "EF"] for row in "EF"]
    page.matrix(
        "Key",
        ["E", "F"],
        ["E", "F"],
        key,
        [[WORDS | {"bg_color": _COLOURS[name[2:]]} for name in row] for row in key],
    )
    page.below()
    colours = [[{"bg_color": _COLOURS[row + column]} for column in sides] for row in sides]
    parts = page.matrix(data.mixed("K", Kind.FORCE_PER_LENGTH), names, names, K[np.ix_(order, order)], colours)

    page.section("What is known", "", "The displacements of the held degrees of freedom, and the loads on all of them.")
    d_E = F_E = F_F = np.empty(0, dtype=object)
    if split:
        table = page.table("Held", names[:split])
        d_E = table.column(data.mixed("d_E", Kind.LENGTH), data.settlements, {"bg_color": _COLOURS["EE"]})
        F_E = table.column(data.mixed("F_E", Kind.FORCE), F[data.held], like(F) | {"bg_color": _COLOURS["EE"]})
    if len(data.free):
        table = page.table("Free", names[split:])
        F_F = table.column(data.mixed("F_F", Kind.FORCE), F[data.free], like(F) | {"bg_color": _COLOURS["FF"]})
    held, free = slice(split), slice(split, None)
    return Partition(
        T, labels, parts[held, held], parts[held, free], parts[free, held], parts[free, free], d_E, F_E, F_F
    )


def _turned(page: Canvas, data: Data, angles: Block, K: Block, F: Block) -> tuple[Block, list[str], Block, Block]:
    page.section(
        "Inclined supports",
        "d = T d*        K* = Tᵀ K T        F* = Tᵀ F",
        "T turns the axes of each inclined support (marked *), so that it holds a whole degree of freedom; "
        "K* and F* stand in for K and F from here on.",
    )
    entries, labels = np.eye(len(K), dtype=int).astype(object), list(data.labels)
    for node in np.flatnonzero(data.truss.supports.angle):
        c, s = COS(RADIANS(angles[node])), SIN(RADIANS(angles[node]))
        for x, y in [
            own[:2] for own in (data.numbers[node], data.numbers[node, 3:]) if len(own) > 1 and min(own[:2]) >= 0
        ]:
            entries[x, x], entries[x, y], entries[y, x], entries[y, y] = c, -s, s, c
            labels[x], labels[y] = f"{labels[x]}*", f"{labels[y]}*"
    T = page.matrix("T", data.labels, labels, entries)
    page.below()
    table = page.table(data.mixed("K*", Kind.FORCE_PER_LENGTH), labels)
    turned = table.columns(labels, MMULT(TRANSPOSE(T), MMULT(K, T)))
    return T, labels, turned, table.column(data.mixed("F*", Kind.FORCE), MMULT(TRANSPOSE(T), F[:, None]))


def _with_springs(page: Canvas, data: Data, springs: Block, labels: list[str], K: Block) -> Block:
    page.section(
        "Spring supports",
        "Kᵢᵢ ← Kᵢᵢ + spring",
        "A spring to the ground adds its stiffness to one entry of the diagonal; that degree of freedom stays free.",
    )
    sprung = np.flatnonzero([cell.value != "" for cell in springs])
    table, stiffened = page.table("DOF", [labels[dof] for dof in sprung]), K.copy()
    members = table.column(data.mixed("Members", Kind.FORCE_PER_LENGTH), K[sprung, sprung])
    ground = table.column(data.mixed("Spring", Kind.FORCE_PER_LENGTH), springs[sprung])
    stiffened[sprung, sprung] = table.column(data.mixed("Kᵢᵢ", Kind.FORCE_PER_LENGTH), members + ground)
    return stiffened


def show_singularity(page: Canvas, data: Data, parts: Partition, motion: Floats) -> None:
    page.section(
        "Why there is no solution",
        "K_FF v = 0",
        "The motion v takes no force, so K_FF is singular and has no inverse: it is a mechanism.",
    )
    arms = [1.0] * len(data.truss.axes) + [np.median(bars_of(data.truss).lengths)] * len(data.truss.turns)
    v = data.by_dof((motion[:, None] @ own_axes(data.truss))[:, 0] / arms)[data.free]
    table = page.table("Free", [parts.labels[dof] for dof in data.free])
    cells = table.column("v", ((v / v[np.abs(v).argmax()]).round(13) + 0.0).tolist())
    table.column("K_FF v", MMULT(parts.K_FF, cells[:, None]), like(parts.K_FF))
