"""Linear buckling: the factors λ on a case's axial forces at which K + λ G is singular."""

import numpy as np

from sheettruss.model.axes import in_space
from sheettruss.model.curves import Pieces
from sheettruss.model.results import Buckling, Shape
from sheettruss.model.truss import Flags, Floats
from sheettruss.stiffness.eigen import largest_eigenvalues
from sheettruss.stiffness.inner import Inner
from sheettruss.stiffness.solution import without
from sheettruss.stiffness.structure import Structure

FEWEST_SHAPES = 4
FOR_A_KINK = 16  # shapes, where a force or a mass changes abruptly within a member
MOST_SHAPES = 256


def shapes_for(waves: Floats) -> int:
    """Enough for the largest of `waves`, each member's length in radians of its own wave, to within 0.05%."""
    return int(min(0.6 * np.nan_to_num(waves, posinf=0).max(initial=0) + 2.4, MOST_SHAPES))


def _has_a_kink(pieces: Pieces, axial: Floats) -> bool:
    jumps = (axial[0] - np.roll(axial.sum(axis=0), 1))[pieces.starts > 0]
    return bool((np.abs(jumps) > 1e-6 * np.abs(axial).max()).any())


def shape_of(inner: Inner, x: Floats) -> Shape:
    """Scaled so that the furthest point moves by 1."""
    truss, count = inner.structure.truss, len(inner.structure.bars.lengths)
    nodal = x[: truss.supports.held.size].reshape(truss.supports.held.shape)
    bows = inner.bending.of(x)[:, :, 2:] if inner.bending else np.zeros((count, 0, 0))
    shape = Shape(nodal, bows, inner.structure.planes.across)
    reach = np.array([1.0] * len(truss.axes) + [inner.structure.bars.lengths.max()] * len(truss.turns))
    translations, shares = in_space(nodal[:, : len(truss.axes)], truss.axes), np.linspace(0, 1, 4 * bows.shape[2] + 1)
    moved = np.column_stack([1 - shares, shares]) @ translations[truss.members.ends] + shape.offsets(shares)
    moved = np.vstack([translations, moved.reshape(-1, 3)])
    furthest = moved[np.linalg.norm(moved, axis=1).argmax()]
    size, rest = np.linalg.norm(furthest) * np.sign(furthest[np.abs(furthest).argmax()]), np.abs(x).max()
    if abs(size) < 1e-6 * max(rest, np.abs(nodal * reach).max()):  # It only twists, or stretches between held nodes.
        size = rest
    return Shape(without(1e-7 / reach, nodal / size), without(np.array(1e-7), bows / size), shape.across)


def buckle(
    structure: Structure, pieces: Pieces, axial: Floats, slack: Flags, moves: Floats, count: int, bars_bow: bool = True
) -> Buckling:
    """Under one case's axial forces, (powers, pieces). `moves` are its displacements, (dofs,)."""
    members, extremes = structure.truss.members, pieces.range(axial)
    least, greatest = extremes[0], np.abs(extremes).max(axis=0)
    is_compressed = (least < -1e-9 * greatest.max()) & (members.sense <= 0)
    if not is_compressed.any() or len(structure.truss.axes) == 1:
        return Buckling(np.zeros(0), [], 0.0)
    is_compressed &= members.is_beam | bars_bow
    is_uneven = _has_a_kink(pieces, axial) or axial[2:].any()
    is_bowed, bends = is_compressed | members.is_beam, FOR_A_KINK if is_uneven else FEWEST_SHAPES
    while True:
        inner = Inner.of(structure, bends).without(slack)
        assert inner.bending
        blocks = inner.geometric_blocks(pieces, axial)
        blocks[~is_bowed, 2:] = blocks[~is_bowed, :, 2:] = 0
        values, x = largest_eigenvalues(inner, inner.bending.matrix(-blocks), count)
        waves = structure.bars.lengths[:, None] * np.sqrt(
            greatest[:, None] / structure.planes.rigidity / values[-1:].sum()
        )
        # In tension a member bends only near its ends, which matters little.
        needed = max(shapes_for(waves[is_compressed]), min(shapes_for(waves[members.is_beam]), FOR_A_KINK))
        if len(values) < count and np.isfinite(structure.planes.rigidity[is_compressed]).any():
            needed = min(2 * bends, 4 * count + FOR_A_KINK)
        if needed <= bends or not inner.bending.count:
            break
        bends = min(needed, 2 * bends)
    drift = _drift(inner, blocks, values[0], x[:, 0], moves) if len(values) else 0.0
    return Buckling(1 / values, [shape_of(inner, vector) for vector in x.T], drift)


def _drift(inner: Inner, blocks: Floats, value: float, mode: Floats, moves: Floats) -> float:
    """Linear buckling takes the forces to grow with the load. In a shallow truss they grow faster, as it flattens."""
    assert inner.bending
    structure, bending, count = inner.structure, inner.bending, len(blocks)
    parts, L = structure.parts, structure.bars.lengths
    slopes = np.diff(bending.of(np.pad(moves, (0, len(inner.k))))[:, :, :2] / value, axis=2)[:, :, 0]
    leaning = np.zeros((count, bending.ways, 2 + bending.count))
    leaning[:, :, :2] = (blocks[:, 0, 0] / value)[:, None, None] * slopes[:, :, None] * [1, -1]
    loads = (inner.expansion.T @ (bending.C.T @ leaning.ravel()))[: len(parts.free), None]
    locked = np.pad((slopes**2).sum(axis=1) / (2 * L), (0, len(parts.k) - count))[:, None] * inner.system.k
    more = inner.system.solve(loads, locked)[1][:count, 0]
    shares = bending.of(mode)
    unit = bending.even_block(derivative=1)
    return float(-(more / L) @ ((shares @ unit) * shares).sum(axis=(1, 2)))
