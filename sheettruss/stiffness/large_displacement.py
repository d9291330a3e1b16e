"""Pin-jointed models in their exact displaced shape, with engineering strain. The load is raised step by step.

A step counts only if the tangent stiffness stays positive, and the tangents at both its ends point along it. So no step
can jump a snap-through: at a limit the steps shrink to nothing.
"""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from scipy import sparse

from sheettruss.model.results import Response
from sheettruss.model.truss import Floats, Loading
from sheettruss.stiffness import assembly
from sheettruss.stiffness.dofs import Numbering
from sheettruss.stiffness.recovery import recover
from sheettruss.stiffness.second_order import PastTheLimit
from sheettruss.stiffness.solution import positive_factor
from sheettruss.stiffness.structure import Loads, Structure, loads_on, solve

LONGEST_STEP = 0.05
SHORTEST_STEP = 1e-4  # of the factor that has been reached
MOST_ITERATIONS = 12


@dataclass(frozen=True, eq=False)
class _Point:
    """A state at `factor` times the load. `d` is in the nodes' own axes."""

    factor: float
    d: Floats
    N: Floats  # of the bars, and then the springs
    resisted: Floats  # (dofs,), by the bars, in global axes
    residual: Floats
    tangent: Any  # factored
    rate: Floats  # of d with the factor


def respond_with_large_displacements(structure: Structure, loading: Loading) -> tuple[Response, list[Floats]]:
    """Also each case's path: rows of the factor and then the displacements. Raises PastTheLimit."""
    loads, parts = loads_on(structure, loading), structure.parts
    paths = [_follow(structure, loads, case) for case in range(len(loading.names))]
    d, N, resisted = (np.column_stack([getattr(path[-1], name) for path in paths]) for name in ("d", "N", "resisted"))
    state = replace(solve(structure, loads), d_F=d[parts.free], N=N, stretch=N / parts.k[:, None])
    response = recover(structure, loads, state, parts.B.T @ N[: parts.B.shape[0]] - resisted)
    return response, [np.array([[point.factor, *parts.T @ point.d] for point in path]) for path in paths]


def _follow(structure: Structure, loads: Loads, case: int) -> list[_Point]:
    start = _state(structure, loads, case, 0.0, np.zeros(len(loads.d)))
    if start is None:
        raise PastTheLimit(case, 0.0)
    path, step = [start], LONGEST_STEP
    while (last := path[-1]).factor < 1:
        point = _balanced(structure, loads, case, last, 1.0 if last.factor + step > 1 - 1e-9 else last.factor + step)
        path += [point] if point else []
        step = min(1.5 * step, LONGEST_STEP) if point else step / 2
        if step < max(SHORTEST_STEP * last.factor, 1e-12):
            raise PastTheLimit(case, last.factor)
    return path


def _balanced(structure: Structure, loads: Loads, case: int, last: _Point, factor: float) -> _Point | None:
    step, free = factor - last.factor, structure.parts.free
    d, before = last.d + step * last.rate, np.inf
    for _ in range(MOST_ITERATIONS):
        if (point := _state(structure, loads, case, factor, d)) is None:
            return None
        error, scale = np.abs(point.residual).max(initial=0), max(np.abs(point.N).max(), np.abs(loads.F[:, case]).max())
        round_off = 1e-13 * structure.parts.k.max() * np.abs(d).max()
        if error <= 1e-12 * scale or before / 2 < error <= round_off or not error:
            misses = (np.linalg.norm(d - last.d - step * own.rate) for own in (last, point))
            return point if max(misses) <= 0.25 * np.linalg.norm(d - last.d) else None
        d, before = d.copy(), error
        d[free] += point.tangent.solve(point.residual)
    return None


def _state(structure: Structure, loads: Loads, case: int, factor: float, d: Floats) -> _Point | None:
    """None where the tangent stiffness is not positive."""
    truss, parts, bars = structure.truss, structure.parts, structure.bars
    numbering, ends, count = Numbering.of(truss), truss.members.ends, len(bars.lengths)
    apart = np.diff(numbering.by_node(parts.T @ d)[ends], axis=1)[:, 0]
    spans = bars.cosines * bars.lengths[:, None] + apart
    lengths, e_0 = np.linalg.norm(spans, axis=1), loads.e_0[:count, case]
    # The difference of the squares, since that of the lengths would lose its digits.
    elongations = ((2 * spans - apart) * apart).sum(axis=1) / (lengths + bars.lengths)
    N, springs = bars.stiffness * (elongations - factor * e_0), np.zeros(len(d))
    springs[parts.sprung] = parts.k[count:]
    B = assembly.compatibility_matrix(numbering, ends, spans / lengths[:, None])
    K = assembly.stiffness_matrix(B, bars.stiffness - N / lengths)
    for axis in np.eye(len(truss.axes)):
        K += assembly.stiffness_matrix(
            assembly.compatibility_matrix(numbering, ends, np.tile(axis, (count, 1))), N / lengths
        )
    K = sparse.csr_array(parts.T.T @ K @ parts.T + sparse.diags_array(springs))
    residual = (factor * loads.F[:, case] - parts.T.T @ (B.T @ N) - springs * d)[parts.free]
    rate, tangent = loads.d[:, case].copy(), None
    if len(parts.free):
        if (tangent := positive_factor(K[parts.free][:, parts.free])) is None:
            return None
        pushed = loads.F[:, case] + parts.T.T @ (B.T @ (bars.stiffness * e_0)) - K @ rate
        rate[parts.free] = tangent.solve(pushed[parts.free])
    return _Point(factor, d, np.append(N, (springs * d)[parts.sprung]), B.T @ N, residual, tangent, rate)
