"""Random space frames, and the textbook's dense 12 × 12 solver, which shares no code with the package."""

from dataclasses import dataclass, replace

import numpy as np
from hypothesis import strategies as st

from tests.support import table

E, G = 2e5, 8e4
ENDS = ["Rigid", "Hinge at start", "Hinge at end", "Pinned"]


@dataclass(frozen=True)
class Member:
    start: int
    end: int
    ends: str
    roll: float
    section: tuple  # A, I major, I minor, J
    line: tuple  # the global load per length at each end, (2, 3)
    point: tuple  # its share of the length, and its global force

    def reversed(self):
        ends = {"Hinge at start": "Hinge at end", "Hinge at end": "Hinge at start"}.get(self.ends, self.ends)
        point = (1 - self.point[0], self.point[1])
        return replace(
            self, start=self.end, end=self.start, ends=ends, roll=-self.roll, line=self.line[::-1], point=point
        )


@dataclass(frozen=True)
class RandomFrame:
    points: np.ndarray
    members: list
    loads: np.ndarray  # (nodes, 6). Node 0 is fixed.

    @classmethod
    def built(cls, seed, nodes, extra):
        """A rigid tree, which stands; then `extra` members with any ends."""
        rng = np.random.default_rng(seed)
        pairs = [(int(rng.integers(node)), node, "Rigid") for node in range(1, nodes)]
        pairs += [(*rng.choice(nodes, 2, replace=False).tolist(), str(rng.choice(ENDS))) for _ in range(extra)]
        members = [
            Member(
                *pair,
                rng.uniform(-180, 180),
                tuple(rng.uniform(1, 3, 4)),
                rng.normal(size=(2, 3)),
                (rng.uniform(0.1, 0.9), rng.normal(size=3)),
            )
            for pair in pairs
        ]
        return cls(rng.uniform(-5, 5, (nodes, 3)), members, rng.normal(size=(nodes, 6)))

    def length(self, member):
        return float(np.linalg.norm(self.points[member.end] - self.points[member.start]))

    def sheets(self):
        members = list(enumerate(self.members))
        return {
            "Nodes": table("Node, X, Y, Z", *([n, *point] for n, point in enumerate(self.points.tolist()))),
            "Members": table(
                "Member, Start, End, Ends, Roll, E, G, A, I major, I, J",
                *([n, m.start, m.end, m.ends, m.roll, E, G, *map(float, m.section)] for n, m in members),
            ),
            "Supports": table("Node, Type", (0, "Fixed")),
            "Loads": table("Node, Fx, Fy, Fz, Mx, My, Mz", *([n, *load] for n, load in enumerate(self.loads.tolist()))),
            "Member Loads": table(
                "Member, Wx, Wy, Wz, Wx end, Wy end, Wz end, Px, Py, Pz, At",
                *([n, *m.line.ravel().tolist(), *m.point[1].tolist(), m.point[0] * self.length(m)] for n, m in members),
            ),
            "Settings": table("Setting, Value", ("Vertical axis", "Z")),
        }

    def element(self, member):
        """The rotation into its own axes, and there its matrix and its equivalent loads."""
        L, (A, major, minor, J) = self.length(member), member.section
        x = (self.points[member.end] - self.points[member.start]) / L
        y = np.array([0, 0, 1]) - x[2] * x
        y /= np.linalg.norm(y)
        y = np.cos(np.radians(member.roll)) * y + np.sin(np.radians(member.roll)) * np.cross(x, y)
        R, k, f = np.array([x, y, np.cross(x, y)]), np.zeros((12, 12)), np.zeros(12)
        for at, stiffness in (([0, 6], E * A / L), ([3, 9], G * J / L * (member.ends != "Pinned"))):
            k[np.ix_(at, at)] = stiffness * np.array([[1, -1], [-1, 1]])
        bending = np.array([[12, 6, -12, 6], [6, 4, -6, 2], [-12, -6, 12, -6], [6, 2, -6, 4]])
        s, (w1, w2), P = member.point[0], member.line @ R.T, R @ member.point[1]
        f[[0, 6]] = L * np.array([2 * w1[0] + w2[0], w1[0] + 2 * w2[0]]) / 6 + P[0] * np.array([1 - s, s])
        hermite = np.array([1 - 3 * s**2 + 2 * s**3, s * (1 - s) ** 2, 3 * s**2 - 2 * s**3, s**2 * (s - 1)])
        for way, at, inertia, arm in ((1, [1, 5, 7, 11], major, L), (2, [2, 4, 8, 10], minor, -L)):
            arms = np.array([1, arm, 1, arm])
            k[np.ix_(at, at)] = E * inertia / L**3 * bending * np.outer(arms, arms)
            f[at] = arms * (
                L * (w1[way] * np.array([21, 3, 9, -2]) + w2[way] * np.array([9, 2, 21, -3])) / 60 + P[way] * hermite
            )
        for freed in {"Hinge at start": [4, 5], "Hinge at end": [10, 11], "Pinned": [4, 5, 10, 11]}.get(
            member.ends, []
        ):
            share = k[:, freed] / k[freed, freed]
            k, f = k - np.outer(share, k[freed]), f - share * f[freed]
        return np.kron(np.eye(4), R), k, f

    def solved(self):
        """The displacements, (nodes, 6), and the forces on each member's ends, (members, 12)."""
        K, F = np.zeros((self.loads.size,) * 2), self.loads.ravel().copy()
        elements = [
            (np.r_[6 * m.start : 6 * m.start + 6, 6 * m.end : 6 * m.end + 6], *self.element(m)) for m in self.members
        ]
        for at, T, k, f in elements:
            K[np.ix_(at, at)] += T.T @ k @ T
            F[at] += T.T @ f
        d = np.concatenate([np.zeros(6), np.linalg.solve(K[6:, 6:], F[6:])])
        return d.reshape(-1, 6), np.array([k @ T @ d[at] - f for at, T, k, f in elements])


frames = st.builds(RandomFrame.built, st.integers(0, 2**32), st.integers(3, 6), st.integers(0, 4))
