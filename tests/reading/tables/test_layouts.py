import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from tests.support import (
    GABLE_FORCES,
    GABLE_SPREAD,
    A,
    E,
    bars,
    changed,
    column,
    forces,
    gable,
    gable_with_units,
    model,
    refusals,
    solve,
    table,
    warnings,
    workbook,
)

POINTS, PAIRS = [("A", 0, 0), ("B", 8, 0), ("C", 4, 3)], ["AB", "AC", "BC"]
# The sheet's name, then its headings in the order of `gable`.
LANGUAGES = [
    ["Nodes: Node, X, Y", "Members: Member, Start, End, E, A", "Supports: Node, Fix X, Fix Y", "Loads: Node, Fx, Fy"],
    [
        "Joints: Joint No., x_coord, y_coord",
        "Elements: id, ni, nj, Elasticity, Area",
        "BCs: joint, Xfixed, Yfixed",
        "Forces: Joint #, F_x, F_y",
    ],
    [
        "1. Node data: id, x, y",
        "Bars: No., Node 1, Node 2, Young's modulus (E), Area (A)",
        "Restraints: Node, X, Y",
        "Nodal loads: Node, X-Force, Y-Force",
    ],
    ["Coordinates: Point, X, Y", "Connectivity: Bar, i, j, E, A", "Constraints: Node, rx, ry", "Loading: Node, Px, Py"],
    [
        "Nudos: Nudo, X, Y",
        "Barras: Barra, Nudo inicial, Nudo final, Módulo de elasticidad, Área",
        "Apoyos: Nudo, Restricción X, Restricción Y",
        "Cargas: Nudo, Fuerza X, Fuerza Y",
    ],
    [
        "Nós: Nó, X, Y",
        "Elementos: Elemento, Nó inicial, Nó final, Módulo de elasticidade, Área",
        "Apoios: Nó, Restrição X, Restrição Y",
        "Forças: Nó, Força X, Força Y",
    ],
    [
        "Knoten: Knoten-Nr., X, Y",
        "Stäbe: Stab, von, nach, E-Modul, Fläche",
        "Lager: Knoten, Fest X, Fest Y",
        "Lasten: Knoten, Kraft X, Kraft Y",
    ],
    [
        "Nœuds: Nœud, X, Y",
        "Barres: N°, Début, Fin, Module d'Young, Aire",
        "Appuis: Nœud, Bloqué X, Bloqué Y",
        "Charges: Nœud, Fx, Fy",
    ],
]
FLAGS = [
    ("Fixed", "Free"),
    (1, 0),
    ("1", "0"),
    (True, False),
    ("yes", "no"),
    ("x", None),
    ("✓", "-"),
    ("Sí", "No"),
    ("fest", "frei"),
    (1.0, None),
]
NUMBERS = [
    lambda x: x,
    str,
    lambda x: f" {x:.6e} ",
    lambda x: f"{x:,.4f}".replace(",", "\xa0").replace(".", ",").replace("-", "−"),
]
LAYOUTS = {
    "title": lambda rows: [["Shed roof, revision 2"], ["Checked", "2024"], [], *rows],
    "offset": lambda rows: [[None, None, *row] for row in rows],
    "blank rows": lambda rows: [row for line in rows for row in (line, [" "])],
    "note beside": lambda rows: [*rows[:-1], [*rows[-1], *[None] * 4, "see drawing 12"]],
    "note below": lambda rows: [*rows, [], ["Note: measured on site"]],
}


def assert_is_the_gable(source, scale=1):
    results = solve(source)
    assert column(results.stresses, "Force") == approx(GABLE_FORCES)
    assert column(results.displacements, "Ux")[1] == approx(GABLE_SPREAD * scale)


@settings(max_examples=max(200, settings().max_examples))
@given(st.data())
def test_any_mix_of_ordinary_forms_gives_the_clean_result(data):
    def one_of(options):
        return data.draw(st.sampled_from(options))

    sheets, number, (fixed, free) = {}, one_of(NUMBERS), one_of(FLAGS)
    for index, (_, *rows) in enumerate(gable().values()):
        name, header = one_of([str, str.upper, str.lower])(one_of(LANGUAGES)[index]).split(": ")
        header = header.split(", ")
        rows = [
            [{"Fixed": fixed, "Free": free}.get(c, c) if isinstance(c, str) else number(c) for c in row] for row in rows
        ]
        if index == 3 and data.draw(st.booleans()):
            rows.append(["Total", *rows[0][1:]])
        order = data.draw(st.permutations(range(len(header))))
        rows = [[row[column] for column in order] for row in (header, *rows)]
        if data.draw(st.booleans()):
            rows = [[count - 1 if count else None, *row] for count, row in enumerate(rows)]
        for layout in data.draw(st.lists(st.sampled_from(list(LAYOUTS)), unique=True)):
            rows = LAYOUTS[layout](rows)
        sheets[name] = rows
    assert_is_the_gable(dict(data.draw(st.permutations([*sheets.items(), ("Read me", [["Costs", 12], ["Steel", 5]])]))))


@pytest.mark.parametrize(
    "sheets",
    [
        gable(Supports=table("Node, Support", ("A", "Pinned"), ("B", "Roller support"))),
        gable(Supports=table("Node, Restraint", ("A", "XY"), ("B", "Y"))),
        gable(Supports=table("Node, Ux, Uy", ("A", 0, 0), ("B", None, 0))),
        gable(Supports=table("Node, Ux, Uy", ("A", "fixed", 0), ("B", "free", 0))),
        gable(Supports=table("Node, Ux, Uy", ("A", 1, 1), ("B", 0, 1))),
        gable(Supports=table("Node, DOF, Value", ("A", 1, 0), ("A", 2, 0), ("B", 2, 0))),
        gable(
            Supports=table(
                "Node, Direction, Value",
                ("A", "X", "Fixed"),
                ("A", "Y", "Fixed"),
                ("B", "X", "Free"),
                ("B", "Y", "Fixed"),
            )
        ),
        gable(Supports=table("Node, Fix X, Fix Y, Dx, Kx", ("A", 1, 1, 0, 0), ("B", 0, 1, 0, 0))),
        gable(Supports=[["Node", "Restraint"], [None, "X", "Y"], ["A", 1, 1], ["B", 0, 1]]),
        gable(Loads=table("Node, Direction, Value", ("C", "Y", -100), ("C", "-Y", 200), ("C", "down", 300))),
        gable(Loads=table("Node, Load, Angle [rad]", ("C", 600, -1.5707963267949))),
        gable(Loads=table("Node, X, Y, Fy", ("C", 4, 3, -600))),
        gable(Loads=table("No., Node, Fy, Mz", (1, "C", -600, 0))),
        gable(Loads=[["Node", "Fy"], ["C", -200], ["Node", "Fy"], ["C", -400]]),
        gable(Loads=[[None, "Node", "Fy"], [None, "C", -600], ["Sum", None, -600]]),
        gable(Loads=None, Blatt4=table("Node, Fy", ("C", -600))),
        gable(Forces=table("Member, Force", ("AB", 400))),
        gable(Nodes=[[None, "X", "Y"], *POINTS]),
        gable(Nodes=table("Node, X, Y, Z", *((*point, 0) for point in POINTS))),
        gable(Nodes=table("Node, X, Y, Z", *POINTS)),
        gable(Members=[["Member", "Nodes", None, "Properties"], [None, 1, 2, "E", "A"], *gable()["Members"][1:]]),
        gable(Members=table("From, To, E, A", *((*pair, E, A) for pair in PAIRS))),
        gable(Members=table("Near, Far", *PAIRS), Properties=table("Element, E, A", *((n, E, A) for n in (3, 1, 2)))),
        gable(Members=bars(*PAIRS, E=None, A=None), Materials=table("Member, E, A", *((name, E, A) for name in PAIRS))),
        gable(Members=bars(*PAIRS, E=None, A=None, Property=1), Properties=table("Property, E, A", (1, E, A))),
        model(
            Sheet1=table(
                "Node, X, Y, Support, Fy",
                ("A", 0, 0, "Pin", 0),
                ("B", 8, 0, "Roller"),
                ("C", 4, 3, None, -600),
                ("Total", *[None] * 3, -600),
            ),
            Sheet2=gable()["Members"],
        ),
    ],
)
def test_other_layouts(sheets):
    assert_is_the_gable(sheets)


@pytest.mark.parametrize(
    "header",
    [
        [["Node", "X", "Y"], ["-", "[mm]", "(mm)"]],
        [["Node", "Coordinates [mm]"], [None, "X", "Y"]],
        [[None, "Coordinates (mm)"], ["Node", "X", "Y"]],
        [[None, "mm", "mm"], ["Node", "X", "Y"]],
        [["Node", "Coordinates"], [None, "X", "Y"], [None, "mm", "mm"]],
    ],
)
def test_headers_of_several_rows(header):
    assert_is_the_gable(gable_with_units(Nodes=header + [[n, 1000 * x, 1000 * y] for n, x, y in POINTS]), scale=1000)


def test_a_truss_drawn_in_x_and_z():
    sheets = gable(
        Nodes=table("Node, X, Y, Z", *((n, x, 7, z) for n, x, z in POINTS)),
        Supports=table("Node, Type", ("A", "Pin"), ("B", "Roller")),
        Loads=table("Node, Fz", ("C", -600)),
    )
    assert_is_the_gable(sheets)
    assert list(solve(sheets).reactions) == ["Node", "Case", "Rx", "Rz"]


def test_one_sheet_for_each_case():
    sheets = gable(Loads=None) | {
        name: table("Node, Fy", ("C", -600 * n)) for n, name in enumerate(["Loads Dead", "Forces_LC2", "Wind loads"], 1)
    }
    assert [forces(sheets, case)[0] for case in ("Dead", "LC2", "Wind")] == approx([400, 800, 1200])


@pytest.mark.parametrize(
    ("cases", "expected"),
    [
        ([None], ["Default"]),
        (["Dead", "DEAD"], ["Dead"]),
        (["Dead", "Wind"], ["Dead", "Wind", "Default", "Settlement"]),
    ],
)
def test_a_sheet_that_names_no_case(cases, expected):
    sheets = gable(
        Loads=table("Node, Fy, Case", *(("C", -600, case) for case in cases)),
        Supports=table("Node, Type, Dy", ("A", "Pin"), ("B", "Roller", -0.01)),
        Member_Loads=table("Member, Misfit", ("AB", 1e-3)),
    )
    moved = solve(sheets).displacements
    assert list(moved["Case"].unique()) == expected
    assert moved[moved["Node"] == "B"]["Uy"].sum() == approx(-0.01)


@pytest.mark.parametrize(
    ("sheets", "words"),
    [
        (
            gable(Loads=table("Node, Fy, Gust", ("C", -600, 5))),
            'Loads!C1: Not used, in C1:C2: the column "Gust" is unknown',
        ),
        (gable(Loads=[["Node", "Fy"], ["C", -600, 5]]), "C2: numbers with no heading"),
        (
            gable(Loads=[["A", -5], ["Node", "Fy"], ["C", -600]]),
            "Loads!B1: Not used, in B1: numbers that stand in no table",
        ),
        (gable(Loads=table("Node, Fy", ["Left half"], ("C", -200), ["Right half"], ("C", -400))), "act together"),
        (changed(changed(gable(), "Supports!D1", "Hold"), "Supports!D3", "sideways"), '"Hold" is unknown'),
        (gable(Extra=table("Node, Fx", ("C", 5))), "Extra!A1: Not used, in A1:B2: this looks like Loads"),
        (gable() | {"Loads (2)": gable()["Loads"]}, "Loads (2)!A1: Not used"),
        (gable(Loads_old=gable()["Loads"]), "Loads old!A1: Not used"),
        (gable(Loads=None, Blatt4=gable()["Loads"]), "was read as Loads"),
        (
            gable(Wind_loads=[["Where", "How much"], ["C", 5]]),
            "Wind loads!A1: Not used, in A1:B2: no table of the model",
        ),
    ],
)
def test_nothing_that_could_be_a_load_or_a_support_is_dropped_in_silence(sheets, words):
    assert forces(sheets) == approx(GABLE_FORCES)
    assert words in warnings(sheets)


@pytest.mark.parametrize(
    ("sheets", "words"),
    [
        (
            gable(Supports=table("Node, Fix X, Fix Y", ("A", 0, 0), ("B", 1, 0), ("C", 1, 1))),
            "every load falls on held",
        ),
        (gable(Supports=table("Node, Fix X, Fix Y", ("A", 0, 0), ("B", 1, 0))), "the truss is a mechanism"),
        (gable(Supports=table("Node, X (0 = fixed), Y (0 = fixed)", ("A", 1, 1), ("B", 0, 1))), "has 0 for fixed"),
        (gable(Supports=table("Node, Fix X, Fix Y", ("A", "✓", "✓"), ("B", "x", "✓"))), "a cross could mean"),
        (gable(Supports=table("Node, Ux, Uy", ("A", 0, 0), ("B", None, 1))), "fixed or a displacement of 1"),
        (gable(Forces=gable()["Loads"]), "could each be Loads"),
        (gable(Loads=None, Reactions=table("Node, Fy", ("A", 300))), "The sheet Loads is missing"),
        (gable(Nodes=[["Node", "X", "Y", "Joint"], *POINTS]), "Two columns mean Node"),
    ],
)
def test_what_is_ambiguous_is_refused(sheets, words):
    assert words in refusals(sheets)


def test_merged_cells():
    def merged(sheets, *ranges):
        return workbook(sheets, lambda book: [book[r.split("!")[0]].merge_cells(r.split("!")[1]) for r in ranges])

    sheets = gable(Loads=table("Case, Node, Fy", ("Snow", "C", -200), (None, None, -400)))
    assert_is_the_gable(merged(sheets, "Loads!A2:A3", "Loads!B2:B3", "Members!D2:D4", "Supports!B2:C2"))
    assert_is_the_gable(merged(gable(), "Loads!A2:A3", "Loads!C2:C3"))
    assert "Loads!B2" in refusals(merged(gable(Loads=table("Node, Fy", ("C", -600), ("B",))), "Loads!B2:B3"))


@pytest.mark.parametrize(
    "ids",
    [("NA", "1.10", "1.1"), ("007", 7, "7.0"), ("Total", "ridge of roof", "x"), ("a", "A", 1), ("Node", "m", "Y")],
)
def test_ids_survive(ids):
    names = dict(zip("ABC", ids, strict=True))
    sheets = {
        name: [rows[0], *([names.get(cell, cell) for cell in row] for row in rows[1:])]
        for name, rows in gable().items()
    }
    assert_is_the_gable(sheets)
    assert column(solve(sheets).displacements, "Node") == list(ids)


def test_a_number_and_its_text_are_one_id():
    sheets = changed(changed(changed(gable(), "Nodes!A4", 3), "Members!C3", " 3"), "Members!C4", "3.0")
    assert_is_the_gable(changed(sheets, "Loads!A2", 3.0))


@pytest.mark.parametrize("given_area", [None, A])
def test_a_determinate_truss_needs_no_stiffness(given_area):
    sheets = gable(Members=bars(*PAIRS, E=None, A=given_area))
    results = solve(sheets)
    assert column(results.stresses, "Force") == approx(GABLE_FORCES)
    assert results.displacements["Total"].isna().all()
    assert results.stresses["Stress"].notna().all() == bool(given_area)
    assert "statically determinate" in warnings(sheets)


@pytest.mark.parametrize(
    "sheets",
    [
        gable(
            Supports=table(
                "Node, Direction, Type",
                ("A", "X", "Fixed"),
                ("A", "Y", "Fixed"),
                ("B", "X", "Free"),
                ("B", "Y", "Roller"),
            )
        ),
        gable(Supports=table("No., Support node, Type of support", (1, "B", "Apoyo móvil"), (2, "A", "Appui fixe"))),
        gable(Supports=table("Support, Node, Ux, Uy, Rx, Ry, Rz", (1, "A", 1, 1, 0, 0, 0), (2, "B", 0, 1, 0, 0, 0))),
        gable(
            Supports=table("Node, X, Y", ("A", 1, 1), ("B", 0, 1), ("C", 0, 0)),
            Loads=table("Node, Fy", ("A", -400), ("B", -400), ("C", -600)),
        ),
        gable(Loads=table("Node, Fy, Load, Angle", ("C", -200), ("C", None, 400, 270))),
        gable(Loads=table("Load, Número de nodo, Direction, Value", (1, "C", "Y", -600))),
        gable(Loads=[["Negative downwards, positive upwards"], [None, "Force in Y"], ["C", -600]]),
        gable(Loads=[[None, "x10^3"], ["Node", "Fy"], ["C", -0.6]]),
        gable(Load_Summary=gable()["Loads"], Support_Forces=table("Node, Fy", ("C", 300)), Loads_Old2=gable()["Loads"]),
        gable(Members=bars(*PAIRS, E=None, Axial=400, **{"E (x10^9)": 200})),
        gable(
            Members=[
                ["Start node ID", "Nœud d'arrivée", "E", "Aire de la section"],
                ["", "", "-", "-"],
                *([*pair, E, A] for pair in PAIRS),
            ]
        ),
        gable(Settings=table("Setting, Value", ("Self-weight case", "No"))),
        gable(Loads=table("Node, Fy", ("C", "1e2"), ("C", -700))),
        gable(Materials=table("Item, Quantity", ("Bolts", 12)), Sections=table("Section, Page", ("Roof", 3))),
        gable(
            Supports=None,
            Support_conditions=[["Origin at x=0, y=0"], ["Node", "Fix X", "Fix Y"], ["A", 1, 1], ["B", 0, 1]],
        ),
    ],
)
def test_layouts_that_invite_a_misreading(sheets):
    assert_is_the_gable(sheets)


@pytest.mark.parametrize(
    ("sheets", "words"),
    [
        (gable(Supports=table("Node, Type, Direction", ("A", "Pin"), ("B", "Roller", "X"))), "not clear"),
        (gable(Supports=table("Node, Type, Direction, Value", ("A", "Pin"), ("B", "Spring", "Y", 5))), "not clear"),
        (gable(Supports=table("Node, Type, Fix X", ("A", "Pin"), ("B", "Roller", "x"))), "held vertically only"),
        (gable(Supports=table("Node, DX, DY", ("A", 1, 1), ("B", 0, 1))), "fixed or a displacement"),
        (gable(Supports=table("Node, X (free?), Y (free?)", ("A", "yes", "yes"))), "marks the free directions"),
        (gable(Supports=[["Node", "Released"], [None, "X", "Y"], ["A", "x", "x"]]), "marks the free directions"),
        (gable(Supports=[["0 = fixed, 1 = free"], ["Node", "X", "Y"], ["A", 1, 1], ["B", 0, 1]]), "has 0 for fixed"),
        (gable(Loads=table("Node, Fy, Direction", ("C", 600, "Down"))), "does not turn or reverse"),
        (gable(Loads=table("Node, Fy ↓", ("C", 600))), "reverses the sign"),
        (gable(Loads=table("Node, -Fy", ("C", 600))), "reverses the sign"),
        (gable(Loads=[[None, "Downward load"], ["Node", "Fy"], ["C", 600]]), "reverses the sign"),
        (gable(Loads=[["Downwards is positive"], [], ["Node", "Fy"], ["C", 600]]), "reverses the sign"),
        (gable(Loads=table("Node, Fy, Unit", ("C", -1, "kN"), ("C", -1, "N"))), "Units in a column of their own"),
        (gable(Loads=[["Node", "Fy"], ["C", -600], [], ["Node", "Fx", "Fy"], ["C", 1, 0]]), "A second table"),
        (
            gable(
                Loads=[["Snow in kN, wind in lbf"], *gable()["Loads"]],
                Settings=table("Setting, Value", ("Length unit", "m"), ("Force unit", "N")),
            ),
            "Fy has no unit",
        ),
        (gable(Members=bars(*PAIRS, A=None, OD=0.06, ID=0.05)), "area is not worked out"),
        (
            gable(
                Members=bars(*PAIRS, A=None, Section="L50x5"), Sections=table("Section, b, h, t", ("L50x5", 50, 50, 5))
            ),
            "area is not worked out",
        ),
    ],
)
def test_words_that_change_what_the_numbers_mean_are_not_passed_over(sheets, words):
    assert words in refusals(sheets)


@pytest.mark.parametrize(
    ("sheets", "words"),
    [
        (
            gable(Supports=table("Node, Type, Dx", ("A", "Pin", 0), ("B", "Roller", 0))),
            "Supports!C3: This 0 holds the node along X",
        ),
        (gable(Loads=[[None, "Dead", "Wind"], ["Node", "Fy", "Fx"], ["C", -600, 5]]), "different captions"),
        (gable(Loads=table("Node, Direction, Value", ("C", "down", -600))), "against its Direction"),
        (gable(Viento=table("Nodo, Empuje", ("C", 5))), "Viento!A1: Not used"),
    ],
)
def test_doubtful_readings_are_warned_of(sheets, words):
    assert words in warnings(sheets)


@pytest.mark.parametrize(
    "settings",
    [
        {"Settings": [["Safety factor", None, 2]]},
        {"Settings": [["Setting", "Value"], ["Safety factor", None, 2]]},
        {"Settings": [["No.", "Setting", "Unit", "Value"], [1, "Safety factor", "-", 2]]},
        {"Setup": [["Setting", "Value"], ["Safety factor", 2]]},
    ],
)
def test_a_setting_is_found_wherever_it_stands(settings):
    results = solve(gable(Members=bars(*PAIRS, Yield=1e6)) | settings)
    assert column(results.envelope, "Utilisation")[0] == approx(2 * 400 / A / 1e6)
