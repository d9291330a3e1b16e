"""Writes samples/ and templates/. Run it after changing the schema or the template: python samples/make.py"""

from itertools import pairwise, product
from pathlib import Path

from sheettruss.writing.template import shapes
from sheettruss.writing.template.examples import empty, filled
from sheettruss.writing.template.workbook import Template, template_workbook


def rows(header, *records):
    return [
        {name: cell for name, cell in zip(header.split(", "), record, strict=False) if cell is not None}
        for record in records
    ]


def bars(pairs, **properties):
    return [{"Member": n, "Start": a, "End": b, **properties} for n, (a, b) in enumerate(pairs, 1)]


def pins(*nodes):
    return rows("Node, Fix X, Fix Y", *[(node, "Fixed", "Fixed") for node in nodes])


def sample(title, axes="xy", system="si", settings=None, parts=(), **sheets):
    content = {name.replace("_", " "): table for name, table in sheets.items()}
    return Template(axes, system, content, {"Title": title, **(settings or {})}, parts=parts)


def two_bar():
    return sample(
        "Two-bar bracket",
        Nodes=rows("Node, X, Y", (1, 0, 0), (2, 0, 3), (3, 4, 0)),
        Members=rows("Member, Start, End, E, A", ("a", 1, 3, 200, 400), ("b", 2, 3, 200, 250)),
        Supports=pins(1, 2),
        Loads=rows("Node, Fx, Fy", (3, 0, -30)),
    )


def spring_chain():
    return sample(
        "A chain of springs between two walls",
        axes="x",
        Nodes=rows("Node, X", (1, 0), (2, 1), (3, 2), (4, 3)),
        Members=rows("Member, Start, End, k", ("a", 1, 2, 600), ("b", 2, 3, 100), ("c", 2, 3, 200), ("d", 3, 4, 300)),
        Supports=rows("Node, Fix X", (1, "Fixed"), (4, "Fixed")),
        Loads=rows("Node, Fx", (3, 10)),
    )


def spring_support():
    return sample(
        "Two bars propped by a spring",
        Nodes=rows("Node, X, Y", ("A", 0, 3), ("B", 8, 3), ("C", 4, 0)),
        Members=bars(["AC", "BC"], E=200, A=250),
        Supports=pins("A", "B") + rows("Node, Ky", ("C", 2800)),
        Loads=rows("Node, Fx, Fy", ("C", 0, -50)),
    )


def three_bar_hanger(title, **sheets):
    geometry = {
        "Nodes": rows("Node, X, Y", ("A", 0, 4), ("B", 3, 4), ("C", 6, 4), ("D", 3, 0)),
        "Members": bars(["AD", "BD", "CD"], E=200, A=500, Alpha=1.2e-5),
        "Supports": pins("A", "B", "C"),
    }
    return sample(title, **geometry | sheets)


def settlement():
    supports = pins("A", "B", "C")
    supports[1]["Dy"] = -2
    return three_bar_hanger("Three bars: the middle support settles", Supports=supports)


def temperature():
    return three_bar_hanger("Three bars: the middle one is heated", Member_Loads=rows("Member, Temperature", (2, 50)))


def inclined_roller():
    return sample(
        "A triangle on an inclined roller",
        Nodes=rows("Node, X, Y", ("A", 0, 0), ("B", 8, 0), ("C", 4, 3)),
        Members=bars(["AB", "AC", "BC"], E=200, A=600),
        Supports=pins("A") + rows("Node, Fix X, Fix Y, Angle", ("B", "Free", "Fixed", 30)),
        Loads=rows("Node, Magnitude, Angle", ("C", 60, 270)),
    )


def tripod():
    return sample(
        "A tripod",
        axes="xyz",
        Nodes=rows("Node, X, Y, Z", (1, 3, 0, 0), (2, 0, 3, 0), (3, -3, 0, 0), (4, 0, 0, 4)),
        Members=rows("Member, Start, End, E, A", *[(name, n, 4, 200, 500) for n, name in enumerate("abc", 1)]),
        Supports=rows("Node, Type", (1, "Pin"), (2, "Pin"), (3, "Pin")),
        Loads=rows("Node, Fx, Fy, Fz", (4, 0, 12, -40)),
    )


def roof():
    """Trusses at 5 m centres: sheeting 0.3 kN/m², snow 0.8 kN/m² on plan, wind suction 0.9 and 0.5 kN/m².

    Suction puts the bottom chord in compression, so it is braced sideways at each node.
    """
    frame = shapes.fink(18, 3, 6)
    members = bars(frame.bars, Material="S355", Finish="Cold")
    for member, section in zip(
        members, ["SHS 80x80x4"] * 5 + ["SHS 100x100x5"] * 6 + ["CHS 60.3x3.2"] * 8, strict=True
    ):
        member["Section"] = section
    rafters = range(6, 12)
    purlins = {"B0": 1.5, **dict.fromkeys(frame.loaded, 3.0), "B5": 1.5}
    # Suction is normal to the slope of 1 in 3: per node, pressure × 5 m × (1 m across, 3 m up).
    left, right = {"B0": 0.5, "T1": 1, "T2": 1, "T3": 0.5}, {"T3": 0.5, "T4": 1, "T5": 1, "B5": 0.5}
    return sample(
        "Warehouse roof: 18 m double Fink truss",
        parts=("steel",),
        settings={"Design code": "EN 1993-1-1", "Self-weight case": "Dead", "Deflection limit Y": "L/250"},
        Nodes=frame.content()["Nodes"],
        Members=members,
        Supports=frame.content()["Supports"],
        Member_Loads=rows("Member, Wy, Case", *[(rafter, -1.5, "Dead") for rafter in rafters]),
        Loads=rows(
            "Node, Fx, Fy, Case",
            *[(node, 0, -4 * width, "Snow") for node, width in purlins.items()],
            *[(node, -4.5 * share, 13.5 * share, "Wind") for node, share in left.items()],
            *[(node, 2.5 * share, 7.5 * share, "Wind") for node, share in right.items()],
        ),
        Combinations=rows(
            "Combination, Limit state, Dead, Snow, Wind",
            ("Gravity", "Strength", 1.35, 1.5),
            ("Suction", "Strength", 1.0, None, 1.5),
            ("In service", "Service", 1.0, 1.0),
        ),
    )


def role(member):
    """In a girder whose nodes are named B along the bottom and T along the top."""
    return {"BB": "Bottom chord", "TT": "Top chord"}.get(member["Start"][0] + member["End"][0], "Web")


def us_truss():
    """Roof trusses at 20 ft centres, under 20 psf dead and 30 psf of snow. The ties are welded, with U = 0.8."""
    frame = shapes.pratt(60, 7.5, 6)
    content, members = frame.content(), bars(frame.bars, Material="A992")
    for member in members[:6]:
        member |= {"Section": "WT5x11", "Net area": 2.59}
    for member in members[6:12]:
        member["Section"] = "WT6x20"
    for member in members[12:]:
        member |= {"Material": "A36", "Section": "2L2-1/2x2-1/2x3/16x3/8", "Net area": 1.44}
    return sample(
        "A 60 ft Pratt roof truss",
        system="us",
        parts=("steel",),
        settings={"Design code": "AISC 360 LRFD", "Deflection limit Y": "L/360"},
        Nodes=content["Nodes"],
        Members=members,
        Supports=content["Supports"],
        Loads=rows(
            "Node, Fy, Case",
            *[(f"T{i}", load, case) for case, load in (("Dead", -4), ("Snow", -6)) for i in range(1, 6)],
        ),
        Combinations=rows(
            "Combination, Limit state, Dead, Snow",
            ("1.4D", "Strength", 1.4),
            ("1.2D + 1.6S", "Strength", 1.2, 1.6),
            ("D + S", "Service", 1, 1),
        ),
    )


def sized_truss():
    """Girders at 6 m centres, under 0.5 kN/m² dead and 0.75 kN/m² of snow."""
    frame = shapes.warren(24, 2, 8)
    content, members = frame.content(), bars(frame.bars, Material="S355", Finish="Hot")
    for member in members:
        member["Group"] = role(member)
    cases = (("Dead", -9), ("Snow", -13.5))
    return sample(
        "A 24 m Warren girder, to be sized",
        parts=("steel", "sizing"),
        settings={"Design code": "EN 1993-1-1", "Self-weight case": "Dead", "Deflection limit Y": "L/250"},
        Nodes=content["Nodes"],
        Members=members,
        Supports=content["Supports"],
        Loads=rows("Node, Fy, Case", *[(f"T{i}", load, case) for case, load in cases for i in range(1, 9)]),
        Combinations=rows(
            "Combination, Limit state, Dead, Snow", ("Gravity", "Strength", 1.35, 1.5), ("In service", "Service", 1, 1)
        ),
        Groups=rows("Group, Choose from", ("Top chord", "SHS"), ("Bottom chord", "SHS"), ("Web", "CHS")),
    )


def bridge():
    """One of the two trusses of a one-lane bridge: half of the lane, times AASHTO's 1.2 for a single lane."""
    content = shapes.pratt(120, 15, 8).content(is_us=True)
    for member in content["Members"]:
        member["A"] = 14 if member["Member"] <= 16 else 8
    content["Loads"] = rows("Node, Fy, Case", *[(f"B{i}", -18, "Deck") for i in range(1, 8)])
    return sample(
        "Pratt bridge, 120 ft",
        system="us",
        parts=("moving",),
        Moving_Loads=rows(
            "Case, Vehicle, Path, Factor, Axle factor",
            ("Truck", "HL-93", ", ".join(f"B{i}" for i in range(9)), 0.6, 1.33),
        ),
        Combinations=rows("Combination, Limit state, Deck, Truck", ("Strength I", "Strength", 1.25, 1.75)),
        **content,
    )


def tower():
    corners = {"A": (-1, -1), "B": (1, -1), "C": (1, 1), "D": (-1, 1)}
    levels, ring = range(4), list(pairwise("ABCDA"))
    legs = [(f"{c}{n}", f"{c}{n + 1}") for n in levels[:-1] for c in corners]
    rings = [(f"{a}{n}", f"{b}{n}") for n in levels[1:] for a, b in ring]
    braces = [(f"{a}{n}", f"{b}{n + 1}") for n in levels[:-1] for a, b in ring]
    members = bars(legs + rings + braces + [("A3", "C3")], E=200, A=600)
    for leg in members[: len(legs)]:
        leg["A"] = 1500
    return sample(
        "A 9 m space tower",
        axes="xyz",
        Nodes=rows(
            "Node, X, Y, Z",
            *[(f"{c}{n}", x * (3 - n / 2), y * (1.5 - n / 4), 3 * n) for n in levels for c, (x, y) in corners.items()],
        ),
        Members=members,
        Supports=rows("Node, Type", *[(f"{c}0", "Pin") for c in corners]),
        Loads=rows(
            "Node, Fx, Fy, Fz, Case",
            *[(f"{c}3", 0, 0, -25, "Tank") for c in corners],
            *[(f"{c}3", 8, 0, 0, "Wind") for c in "AD"],
        ),
    )


def braced_bay():
    members = bars(["AD", "BC", "DC", "AC", "BD"], E=200, A=2000)
    for tie in members[3:]:
        tie.update(A=None, Diameter=16, Behaviour="Tension only")
    return sample(
        "A bay braced by two ties",
        Nodes=rows("Node, X, Y", ("A", 0, 0), ("B", 4, 0), ("C", 4, 3), ("D", 0, 3)),
        Members=members,
        Supports=pins("A", "B"),
        Loads=rows("Node, Fx, Fy", ("D", 8, -200), ("C", 0, -200)),
    )


def steel_frame(title, sections, **more):
    return sample(
        title,
        parts=("frame",),
        Materials=rows("Material, E, Density, Yield", ("Steel", 210, 7850, 355)),
        Sections=rows("Section, Thickness, Width, Height", *sections),
        **more,
    )


def portal():
    return steel_frame(
        "A pitched portal frame",
        [("Box 300x200", 8, 200, 300)],
        Nodes=rows("Node, X, Y", ("A", 0, 0), ("B", 0, 4), ("C", 6, 5.5), ("D", 12, 4), ("E", 12, 0)),
        Members=bars(["AB", "BC", "CD", "ED"], Material="Steel", Section="Box 300x200", Ends="Rigid"),
        Supports=pins("A", "E"),
        Member_Loads=rows(
            "Member, Wx, Wy, Axes, Case",
            (2, None, -6, "Projected", "Snow"),
            (3, None, -6, "Projected", "Snow"),
            (1, 3, None, None, "Wind"),
        ),
        Combinations=rows("Combination, Snow, Wind", ("Storm", 1.5, 0.9)),
    )


def continuous_beam():
    return steel_frame(
        "A beam over three spans",
        [("Box 200x100", 6, 100, 200)],
        Nodes=rows("Node, X, Y", *[(node, 5 * n, 0) for n, node in enumerate("ABCD")]),
        Members=bars(["AB", "BC", "CD"], Material="Steel", Section="Box 200x100", Ends="Rigid"),
        Supports=rows("Node, Type", ("A", "Pin"), *[(node, "Roller") for node in "BCD"]),
        Member_Loads=rows("Member, Wy, Py, At", (1, -8), (2, -8, -20, 2.5), (3, -8)),
    )


def continuous_chords():
    content = shapes.warren(12, 1.5, 4).content()
    for member in content["Members"]:
        is_chord = member["Start"][0] == member["End"][0]
        member.update(E=None, A=None, Material="Steel", Section="Chord" if is_chord else "Web")
        member["Ends"] = "Rigid" if is_chord else "Pinned"
    top = [member["Member"] for member in content["Members"] if member["Start"][0] == member["End"][0] == "T"]
    content["Member Loads"] = rows("Member, Wy", *[(member, -4) for member in top])
    return steel_frame("A Warren truss with continuous chords", [("Chord", 5, 120, 120), ("Web", 4, 60, 60)], **content)


def space_frame():
    content = shapes.example_frame(True, False).content()
    return sample("A one-bay space frame", axes="xyz", settings={"Steps": "Yes"}, parts=("frame",), **content)


def sway_frame():
    levels = [(f"{side}{level}", x, 3.5 * level) for level in range(3) for side, x in (("L", 0), ("R", 7))]
    columns = [(f"{side}{level}", f"{side}{level + 1}") for level in range(2) for side in "LR"]
    members = bars([*columns, ("L1", "R1"), ("L2", "R2")], Material="Steel", Section="Column", Ends="Rigid")
    for girder in members[4:]:
        girder["Section"] = "Girder"
    return steel_frame(
        "A two-storey sway frame",
        [("Column", 10, 200, 200), ("Girder", 8, 200, 300)],
        settings={"Analysis": "Second order", "Buckling": 2},
        Nodes=rows("Node, X, Y", *levels),
        Members=members,
        Supports=pins("L0", "R0"),
        Loads=rows("Node, Fx, Case", ("L1", 12, "Wind"), ("L2", 6, "Wind")),
        Member_Loads=rows("Member, Wy, Case", (5, -25, "Floors"), (6, -18, "Floors")),
        Combinations=rows("Combination, Floors, Wind", ("Storm", 1.35, 1.5)),
    )


def footbridge():
    """One of two girders, with half of a 2.5 m deck: 1 kN/m² of decking and 4 kN/m² of crowd."""
    content = shapes.warren(30, 2, 10).content()
    for member in content["Members"]:
        member.update(
            E=None, A=None, Material="Steel", Section="Chord" if member["Start"][0] == member["End"][0] else "Web"
        )
    cases = (("Deck", -3.75), ("Crowd", -15))
    content["Loads"] = rows("Node, Fy, Case", *[(f"B{i}", load, case) for case, load in cases for i in range(1, 10)])
    return sample(
        "A 30 m footbridge",
        settings={
            "Self-weight case": "Deck",
            "Modes": 4,
            "Mass case": "Deck",
            "Buckling": 1,
            "Analysis": "Second order",
        },
        Materials=rows("Material, E, Density, Yield", ("Steel", 210, 7850, 355)),
        Sections=rows("Section, Thickness, Width, Height", ("Chord", 6, 140, 140), ("Web", 4, 80, 80)),
        Combinations=rows("Combination, Deck, Crowd", ("Full", 1.35, 1.35)),
        **content,
    )


SAMPLES = [
    *(two_bar, spring_chain, tripod, spring_support, settlement, temperature, inclined_roller),
    *(braced_bay, roof, us_truss, sized_truss, bridge, tower),
    *(portal, continuous_beam, continuous_chords, space_frame, sway_frame, footbridge),
]


def workbooks():
    """Each workbook's template, by its path in the repository."""
    found = {f"samples/{make.__name__.replace('_', '-')}.xlsx": make() for make in SAMPLES}
    for kind, system in product(("plane", "space"), ("si", "us")):
        for name, example, parts in ((kind, shapes.example, ()), (f"{kind}-frame", shapes.example_frame, ("frame",))):
            frame = example(kind == "space", system == "us")
            found[f"templates/{name}-{system}.xlsx"] = filled(empty(frame.axes, system == "us", parts), frame)
    return found


if __name__ == "__main__":
    for name, template in workbooks().items():
        (Path(__file__).parent.parent / name).write_bytes(template_workbook(template))
