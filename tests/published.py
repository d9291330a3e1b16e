"""Textbook problems with their printed answers. docs/verification.md lists them beside our figures."""

from dataclasses import dataclass
from math import hypot

from tests.support import bars, beam, column, held, model, settings, solve, table


@dataclass(frozen=True)
class Published:
    source: str
    sheets: dict
    answers: dict  # (table, id, column): the printed figure
    tolerance: float  # relative: the rounding of the printed figures

    def ours(self):
        results = solve(self.sheets)
        frames = {name: getattr(results, name) for name, _, _ in self.answers}
        return {
            (name, label, heading): column(frames[name], heading)[
                frames[name].iloc[:, int(name == "buckling")].tolist().index(label)
            ]
            for name, label, heading in self.answers
        }


def strut(supports, loads, **more):
    """A W14x48, 336 in long, along X. In kip and in."""
    return beam(
        *supports,
        Nodes=table("Node, X", ("A", 0), ("B", 336)),
        Members=bars("AB", E=29e3, A=14.1, I=484, Ends="Rigid"),
        Loads=table("Node, Fx, Fy", ("B", *loads)),
        Settings=settings(**more),
    )


def simple_spans(vehicle, factor, *spans):
    """One above another, in kip and ft."""
    return model(
        Nodes=table("Node, X [ft], Y [ft]", *((f"{end}{L}", x, L) for L in spans for end, x in (("A", 0), ("B", L)))),
        Members=table(
            "Member, Start, End, E [ksi], A [in²], I [in⁴], Ends",
            *((f"{L} ft", f"A{L}", f"B{L}", 29e3, 100, 1e5, "Rigid") for L in spans),
        ),
        Supports=table("Node, Type", *((f"{end}{L}", "Pin") for L in spans for end in "AB")),
        Moving_Loads=table("Case, Vehicle, Path, Factor", *(("Live", vehicle, f"A{L}, B{L}", factor) for L in spans)),
        Settings=settings(Force_unit="kip"),
    )


TEN_BAR_NODES = {node: (9.144 * (2 - i // 2), 9.144 * (1 - i % 2)) for i, node in enumerate("ABCDEF")}
TEN_BAR_AREAS = {"EC": 32.456, "CA": 16.577, "FD": 32.456, "DB": 16.577, "CD": 2.115, "AB": 4.467}
TEN_BAR_AREAS |= {"ED": 22.81, "FC": 22.81, "CB": 17.49, "DA": 17.49}
PROBLEMS = [
    Published(
        "Logan, A First Course in the Finite Element Method, Example 2.1: three springs",
        model(
            Nodes=table("Node, X", (1, 0), (2, 3), (3, 1), (4, 2)),
            Members=table("Member, Start, End, k", (1, 1, 3, 1000), (2, 3, 4, 2000), (3, 4, 2, 3000)),
            Supports=held(**{"1": "x", "2": "x"}),
            Loads=table("Node, Fx", (4, 5000)),
        ),
        {("displacements", 3, "Ux"): 10 / 11, ("displacements", 4, "Ux"): 15 / 11, ("reactions", 2, "Rx"): -45000 / 11},
        1e-12,
    ),
    Published(
        "Kassimali, Matrix Analysis of Structures, 2nd ed., Example 3.8: three bars",
        model(
            Nodes=table("Node, X [ft], Y [ft]", (1, 12, 16), (2, 0, 0), (3, 12, 0), (4, 24, 0)),
            Members=table(
                "Member, Start, End, E [ksi], A [in²]", (1, 2, 1, 29e3, 8), (2, 3, 1, 29e3, 6), (3, 4, 1, 29e3, 8)
            ),
            Supports=table("Node, Type", (2, "Pin"), (3, "Pin"), (4, "Pin")),
            Loads=table("Node, Fx [kip], Fy [kip]", (1, 150, -300)),
        ),
        {
            ("displacements", 1, "Ux"): 0.21552,
            ("displacements", 1, "Uy"): -0.13995,
            ("reactions", 3, "Ry"): 126.83,
            ("reactions", 4, "Rx"): -139.94,
        },
        1e-4,
    ),
    Published(
        "Felippa, Introduction to Finite Element Methods, ch. 3: the example truss with moved supports",
        model(
            Nodes=table("Node, X, Y", (1, 0, 0), (2, 10, 0), (3, 10, 10)),
            Members=table("Member, Start, End, E, A", (1, 1, 2, 100, 1), (2, 2, 3, 50, 1), (3, 1, 3, 200 * 2**0.5, 1)),
            Supports=table("Node, Dx, Dy", (1, 0, -0.5), (2, None, 0.4)),
            Loads=table("Node, Fx, Fy", (3, 2, 1)),
        ),
        {("displacements", 3, "Ux"): -0.5, ("displacements", 3, "Uy"): 0.2, ("reactions", 1, "Ry"): -2},
        1e-12,
    ),
    Published(
        "Timoshenko, Strength of Materials I, p. 30, problem 9 (ANSYS VM3): three heated wires",
        model(
            Nodes=table("Node, X", (1, 0), (2, 20)),
            Members=table(
                "Member, Start, End, E, A, Alpha",
                *((name, 1, 2, 16e6, 0.1, 9.2e-6) for name in ("copper", "copper 2")),
                ("steel", 1, 2, 30e6, 0.1, 7e-6),
            ),
            Supports=held(**{"1": "x"}),
            Loads=table("Node, Fx", (2, 4000)),
            Member_Loads=table("Member, Temperature", ("copper", 10), ("copper 2", 10), ("steel", 10)),
        ),
        {("stresses", "copper", "Stress"): 10152, ("stresses", "steel", "Stress"): 19695},
        5e-5,
    ),
    Published(
        "Ferreira, MATLAB Codes for Finite Element Analysis, section 5.2: a space truss",
        model(
            Nodes=table("Node, X, Y, Z", (1, 72, 0, 0), (2, 0, 36, 0), (3, 0, 36, 72), (4, 0, 0, -48)),
            Members=table(
                "Member, Start, End, E, A", (1, 1, 2, 1.2e6, 0.302), (2, 1, 3, 1.2e6, 0.729), (3, 1, 4, 1.2e6, 0.187)
            ),
            Supports=held(**{"1": "y", "2": "xyz", "3": "xyz", "4": "xyz"}),
            Loads=table("Node, Fz", (1, -1000)),
        ),
        {("displacements", 1, "Uz"): -0.2662, ("reactions", 1, "Ry"): -223.1632, ("reactions", 3, "Rz"): 702.4491},
        2e-4,
    ),
    Published(
        "OpenSees manual, Example 1.1: the basic truss",
        model(
            Nodes=table("Node, X, Y", (1, 0, 0), (2, 144, 0), (3, 168, 0), (4, 72, 96)),
            Members=table("Member, Start, End, E, A", (1, 1, 4, 3000, 10), (2, 2, 4, 3000, 5), (3, 3, 4, 3000, 5)),
            Supports=table("Node, Type", (1, "Pin"), (2, "Pin"), (3, "Pin")),
            Loads=table("Node, Fx, Fy", (4, 100, -50)),
        ),
        {("displacements", 4, "Ux"): 0.5300927771322838, ("displacements", 4, "Uy"): -0.1778936384693177},
        1e-12,
    ),
    Published(
        "Kassimali, Matrix Analysis of Structures, 2nd ed., Example 6.6: a two-member frame",
        model(
            Nodes=table("Node, X, Y", (1, 0, 0), (2, 120, 240), (3, 360, 240)),
            Members=bars((1, 2), (2, 3), E=29e3, A=11.8, I=310, Ends="Rigid"),
            Supports=table("Node, Type", (1, "Fixed"), (3, "Fixed")),
            Loads=table("Node, Mz", (2, -1500)),
            Member_Loads=table("Member, Wy, Py, At", (12, None, -90, 60 * 5**0.5), (23, -0.125)),
        ),
        {("reactions", 1, "Ry"): 102.09, ("reactions", 1, "Mz"): 1216, ("reactions", 3, "Mz"): -854.07},
        2e-4,
    ),
    Published(
        "Kassimali, Example 8.4: a space frame with rolled members",
        model(
            Nodes=table("Node, X, Y, Z", (1, 0, 0, 0), (2, -240, 0, 0), (3, 0, -240, 0), (4, 0, 0, -240)),
            Members=table(
                "Member, Start, End, Roll, E, G, A, I major, I, J",
                *((n, n + 1, 1, roll, 29e3, 11500, 32.9, 716, 236, 15.1) for n, roll in enumerate((0, 90, 30), 1)),
            ),
            Supports=table("Node, Type", ("2-4", "Fixed")),
            Loads=table("Node, Mx, Mz", (1, -1800, 1800)),
            Member_Loads=table("Member, Wy", (1, -0.25)),
            Settings=settings(Joints="Rigid", Vertical_axis="Y"),
        ),
        {("displacements", 1, "Rot Z"): 0.0064986, ("reactions", 2, "Mz"): 2330.5, ("reactions", 3, "Mx"): -515.55},
        2e-4,
    ),
    Published(
        "Sennett, Matrix Analysis of Structures, section 7.4: a portal with a hinge",
        model(
            Nodes=table("Node, X, Y", (1, 0, 0), (2, 0, 120), (3, 120, 120), (4, 120, 0)),
            Members=[
                *bars((1, 2), (4, 3), E=29e6, A=10, I=100, Ends="Rigid"),
                [23, 2, 3, 29e6, 10, 100, "Hinge at start"],
            ],
            Supports=table("Node, Type", (1, "Pin"), (4, "Pin")),
            Loads=table("Node, Fx", (2, 1000)),
        ),
        {("displacements", 2, "Ux"): 0.3985},
        3e-4,
    ),
    Published(
        "Timoshenko and Gere, Theory of Elastic Stability, section 2.13: a column under its own weight, as qL³/EI",
        beam(
            "Fixed",
            None,
            Nodes=table("Node, X", ("A", 0), ("B", 1)),
            Members=bars("AB", E=1, A=1e6, I=1, Ends="Rigid"),
            Member_Loads=table("Member, Axial", ("AB", -1)),
            Settings=settings(Buckling=1),
        ),
        {("buckling", 1, "Factor"): 7.837},
        1e-3,
    ),
    Published(
        "AISC 360, Commentary to chapter C, benchmark 2: a second-order cantilever under 200 kip",
        strut(("Fixed", None), (-200, -1), Analysis="Second order"),
        {("reactions", "A", "Mz"): 848, ("displacements", "B", "Uy"): -2.56},
        3e-3,
    ),
    Published(
        "The von Mises truss, by its closed form: a span of 8 and a rise of 0.4, pushed down by 0.12",
        model(
            Nodes=table("Node, X, Y", ("A", 0, 0), ("B", 4, 0.4), ("C", 8, 0)),
            Members=bars("AB", "BC", E=1, A=1),
            Supports=table("Node, Type", ("A, C", "Pin")),
            Loads=table("Node, Fy", ("B", -2 * 0.28 * (1 / hypot(4, 0.28) - 1 / hypot(4, 0.4)))),
            Settings=settings(Analysis="Large displacement"),
        ),
        {("displacements", "B", "Uy"): -0.12},
        1e-8,
    ),
    Published(
        "The 10-bar truss with 454 kg at each free node, by OpenSeesPy with consistent mass",
        model(
            Nodes=table(
                "Node, X [m], Y [m], Mass [kg]", *((n, *at, 454 * (n < "E")) for n, at in TEN_BAR_NODES.items())
            ),
            Members=table(
                "Start, End, E [GPa], A [cm2], Density [kg/m3]",
                *((*ends, 68.9, area, 2770) for ends, area in TEN_BAR_AREAS.items()),
            ),
            Supports=table("Node, Type", ("E, F", "Pin")),
            Settings=settings(Modes=3),
        ),
        {("modes", 1, "Frequency"): 7.011, ("modes", 2, "Frequency"): 17.302, ("modes", 3, "Frequency"): 20.001},
        5e-3,
    ),
    Published(
        "Bridge and Highway Structure Rehabilitation and Repair, p. 167: HL-93 on simple spans",
        simple_spans("HL-93", 1, 70, 100, 150, 190),
        {("envelope", f"{L} ft", "Max shear"): V for L, V in {70: 84.8, 100: 97.28, 150: 115.52, 190: 129.26}.items()},
        1e-4,
    ),
    Published(
        "AREMA's table of Cooper E80 on simple spans, for one rail, as the civilpy package quotes it",
        simple_spans("Cooper E80", 0.5, 50, 55),
        {("envelope", "50 ft", "Max moment"): 1901.8, ("envelope", "55 ft", "Max moment"): 2233.1},
        5e-3,
    ),
]
