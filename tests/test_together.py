"""Every pair of features on one cross-braced bridge, through the watched folder: each works, or says why not."""

import subprocess
from itertools import combinations, pairwise

import pandas as pd
import pytest
from pytest import approx

from tests.support import COMMAND, column, eventually, model, save, settings, table, text_of

CHORDS = [*pairwise("ABCD"), "EF", "AE", "FD", "BE", "CF"]
FEATURES = {
    "frame": {"Joints": "Rigid"},
    "code": {"Design_code": "EN 1993-1-1"},
    "sizing": {},
    "moving": {},
    "ties": {},
    "second order": {"Analysis": "Second order"},
    "large displacement": {"Analysis": "Large displacement"},
    "buckling": {"Buckling": 2},
    "modes": {"Modes": 2, "Mass_case": "Dead"},
    "limit": {"Deflection_limit": "L/500", "View": "Yes"},
}
SHEETS = {
    "frame": "Member Forces",
    "code": "Calculation",
    "sizing": "Sizing",
    "moving": "Influence Lines",
    "large displacement": "Load Path",
    "buckling": "Buckling",
    "modes": "Modes",
}
REFUSED = {
    ("frame", "large displacement"): "Pinned",
    ("moving", "ties"): "do not hold with one-way members",
    ("moving", "second order"): "do not hold in a second order analysis",
    ("moving", "large displacement"): "do not hold in a large displacement analysis",
    ("ties", "large displacement"): "Second order",
}
PAIRS = [pair for pair in combinations(FEATURES, 2) if pair != ("second order", "large displacement")]


def bridge(*features):
    """12 m long, with 100 kN at each third point."""
    chord = (None, None, "Chords") if "sizing" in features else ("SHS 150x150x8", None, None)
    brace = ("Round 30", "Tension only") if "ties" in features else ("SHS 80x80x5", None)
    is_moving, xs = "moving" in features, dict(zip("ABCDEF", (0, 4, 8, 12, 4, 8), strict=True))
    return model(
        Nodes=table("Node, X [m], Y [m]", *((node, x, 3 * (node in "EF")) for node, x in xs.items())),
        Members=table(
            "Member, Start, End, Material, Finish, Section, Behaviour, Group",
            *((a + b, a, b, "S355", "Hot", *chord) for a, b in CHORDS),
            *((a + b, a, b, "S355", None if "ties" in features else "Hot", *brace) for a, b in ("BF", "CE")),
        ),
        Supports=table("Node, Type", ("A", "Pin"), ("D", "Roller")),
        Loads=table("Node, Fy [kN], Case", ("B", -100, "Dead"), ("C", -100, "Dead"), ("B", -30, "Snow")),
        Combinations=table("Combination, Dead, Snow" + ", Cart" * is_moving, ("All", 1, 1, *[1] * is_moving)),
        Groups=table("Group, Choose from", ("Chords", "SHS")) if "sizing" in features else None,
        Moving_Loads=table("Case, Vehicle, Path", ("Cart", "Cart", "A, B, C, D")) if is_moving else None,
        Vehicles=table("Vehicle, Load [kN], Position [m]", ("Cart", 20, 0)) if is_moving else None,
        Settings=settings(Title="Bridge", **{k: v for name in features for k, v in FEATURES[name].items()}),
    )


@pytest.fixture(scope="module")
def inbox(tmp_path_factory):
    folder = tmp_path_factory.mktemp("inbox")
    with subprocess.Popen([*COMMAND, "watch", folder], stdout=subprocess.DEVNULL) as watcher:
        try:
            for pair in PAIRS:
                save(folder / f"{' with '.join(pair)}.xlsx", bridge(*pair))
            eventually(lambda: len(list(folder.glob("[!.]*.*.xlsx"))) == len(PAIRS), seconds=300)
        finally:
            watcher.terminate()
    return folder


def test_each_pair_works_or_is_refused_with_the_reason(inbox):
    for pair in PAIRS:
        name = " with ".join(pair)
        if pair in REFUSED:
            assert REFUSED[pair] in text_of(inbox / f"{name}.errors.xlsx", "Problems"), name
            continue
        sheets = pd.read_excel(inbox / f"{name}.results.xlsx", sheet_name=None, engine="calamine")
        assert {own for own in pair if own in SHEETS} == {own for own in SHEETS if SHEETS[own] in sheets}, name
        case, cart = ("All max", 20) if "moving" in pair else ("All", 0)
        assert column(sheets["Reactions"], "Ry", case) == approx([120 + cart, 110 + cart], rel=2e-3), name
        assert "Every check passes" in sheets["Summary"].iat[0, 0], name
        assert (inbox / f"{name}.view.html").exists() == ("limit" in pair), name
