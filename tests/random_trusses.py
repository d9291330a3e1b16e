"""Random trusses, and a plain dense solver that shares no code with the package."""

from dataclasses import dataclass

import numpy as np
from hypothesis import strategies as st

from tests.support import table


@dataclass(frozen=True)
class Random:
    points: np.ndarray
    ends: np.ndarray
    EA: np.ndarray
    held: np.ndarray
    loads: np.ndarray

    @classmethod
    def built(cls, seed, axes, nodes, extra=0):
        """Each node is tied to as many earlier ones as there are axes, which is determinate; then `extra` members."""
        rng = np.random.default_rng(seed)
        points, ends = [*np.eye(axes) * 3], []
        while len(points) < nodes + axes:
            point, anchors = rng.uniform(-5, 5, axes), rng.choice(len(points), axes, replace=False)
            spans = np.array(points)[anchors] - point
            is_apart = np.linalg.norm(np.array(points) - point, axis=1).min() > 0.05
            if is_apart and abs(np.linalg.det(spans / np.linalg.norm(spans, axis=1)[:, None])) > 0.3:
                ends += [(anchor, len(points)) for anchor in anchors]
                points.append(point)
        ends += [rng.choice(len(points), 2, replace=False) for _ in range(extra)]
        held = np.arange(len(points)) < axes
        loads = rng.normal(size=(len(points), axes))
        return cls(np.array(points), np.array(ends), rng.uniform(1e6, 1e7, len(ends)), held, loads)

    def sheets(self):
        axes = "xyz"[: self.points.shape[1]]
        members = zip(self.ends.tolist(), self.EA.tolist(), strict=True)
        return {
            "Nodes": [["Node", *axes], *([n, *point] for n, point in enumerate(self.points.tolist()))],
            "Members": table("Member, Start, End, E, A", *([n, a, b, EA, 1] for n, ((a, b), EA) in enumerate(members))),
            "Supports": table("Node, Type", *([int(n), "Pin"] for n in np.flatnonzero(self.held))),
            "Loads": [["Node", *(f"F{a}" for a in axes)], *([n, *load] for n, load in enumerate(self.loads.tolist()))],
        }

    def compatibility(self):
        """Elongations per free displacement, and each member's stiffness."""
        B, k = np.zeros((len(self.ends), *self.points.shape)), np.zeros(len(self.ends))
        for member, (start, end) in enumerate(self.ends):
            span = self.points[end] - self.points[start]
            B[member, end], B[member, start] = span / np.linalg.norm(span), -span / np.linalg.norm(span)
            k[member] = self.EA[member] / np.linalg.norm(span)
        return B[:, ~self.held].reshape(len(k), -1), k

    def forces(self):
        B, k = self.compatibility()
        return k * (B @ np.linalg.solve(B.T @ (k[:, None] * B), self.loads[~self.held].ravel()))


def trusses(axes=(1, 2, 3), nodes=8, extra=4):
    return st.builds(
        Random.built, st.integers(0, 2**32), st.sampled_from(axes), st.integers(2, nodes), st.integers(0, extra)
    )
