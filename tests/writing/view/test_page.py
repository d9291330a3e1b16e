from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from pytest import approx

from sheettruss.model.truss import Truss
from sheettruss.writing.view import page as pages
from tests.support import (
    EI,
    GABLE_SPREAD,
    SPAN,
    A,
    E,
    bars,
    beam,
    cantilever,
    eventually,
    gable,
    held,
    model,
    run,
    save,
    settings,
    solve,
    table,
)

MARKUP = "</script><!--<img src=x onerror=alert(1)><b>$title&amp;"
SAGGING = beam(Member_Loads=table("Member, wy", ("AB", -1000)))
# Three bars of length 5 that meet 4 above the ground: each takes 400 × 5 / 4.
TRIPOD = model(
    Nodes=table(
        "Node, X, Y, Z",
        *((n, 3 * np.cos(t), 3 * np.sin(t), 0) for n, t in zip("ABC", np.radians([0, 120, 240]), strict=True)),
        ("D", 0, 0, 4),
    ),
    Members=bars("AD", "BD", "CD"),
    Supports=held(A="xyz", B="xyz", C="xyz"),
    Loads=table("Node, Fz", ("D", -1200)),
)


@pytest.fixture
def show(browser, tmp_path):
    def show(sheets):
        (tmp_path / "view.html").write_bytes(
            pages.page(solve(sheets)._analysis if isinstance(sheets, dict) else sheets)
        )
        browser.open(tmp_path / "view.html")

    yield show
    assert browser.faults == []


def drawn(browser, name):
    """The points of the lines whose legend starts so, from the low corner of a plane model."""
    points = browser.run(f"""plot.data.filter((own) => own.name?.startsWith('{name}')).flatMap(({{x, y}}) =>
        x.flatMap((_, n) => x[n] === null ? [] : [[x[n], y[n]].map((v, a) => v * model.extent + size[a] / 2)]))""")
    return np.reshape(points, (-1, 2))


def point_at(browser, x, y):
    """The tip that comes up over that point of a plane model."""
    place = browser.run(f"""[{x}, {y}].map((value, n) => {{
        const axis = plot._fullLayout[n ? 'yaxis' : 'xaxis'];
        return axis.l2p((value - size[n] / 2) / model.extent) + (n ? 0 : plot.offsetLeft) }})""")
    return tip_at(browser, *place)


def tip_at(browser, x, y):
    browser.mouse("Moved", 400, 60)
    eventually(lambda: not browser.text("tip"))
    eventually(lambda: browser.mouse("Moved", x, y + 1) or browser.mouse("Moved", x, y) or browser.text("tip"))
    return browser.text("tip")


def test_a_plane_truss(browser, show):
    loads = table("Node, Fy, Case", ("C", -600, "Snow"), ("C", 1200, "Wind"))
    show(gable(Loads=loads, Members=bars("AB", "AC", "BC", Yield=900 / A)))
    assert drawn(browser, "Tension") == approx(np.array([[0, 0], [8, 0]]))
    assert {"Member AB", "Force\t400"} <= set(point_at(browser, 2, 0).splitlines())
    assert {"Node B", "Ry\t300"} <= set(point_at(browser, 8, 0).splitlines())
    browser.choose(deformed=True, scale=-1)
    scale = float(browser.text("magnified").removeprefix("× "))
    assert drawn(browser, "Tension")[1] == approx([8 + scale * GABLE_SPREAD, 0])
    browser.choose(state="Wind", deformed=False, reactions=True)
    assert drawn(browser, "Compression") == approx(np.array([[0, 0], [8, 0]]))
    assert drawn(browser, "Reaction")[0, 1] > drawn(browser, "Reaction")[1, 1]
    browser.choose(colour="Utilisation")
    assert drawn(browser, "Over 1") == approx(np.array([[0, 0], [4, 3], [8, 0], [4, 3]]))


def test_a_beam_bends_and_has_its_moment_on_the_tension_side(browser, show):
    show(SAGGING)
    browser.choose(deformed=True, diagram="Moment", colour="Nothing", find="ab")
    scale, curve = float(browser.text("magnified").removeprefix("× ")), drawn(browser, "Members")
    assert curve[curve[:, 1].argmin()] == approx([SPAN / 2, -scale * 5 * 1000 * SPAN**4 / (384 * EI)], rel=1e-5)
    assert drawn(browser, "Moment")[:, 1].max() == approx(0) != drawn(browser, "Moment")[:, 1].min()
    assert f"Peak moment\t{1000 * SPAN**2 // 8}" in browser.text("found")


def test_a_strut_buckles_in_a_half_sine(browser, show):
    show(beam(Loads=table("Node, Fx", ("B", -1000)), Settings=settings(Buckling=1)))
    browser.choose(state=f"Buckling mode 1 (factor {np.pi**2 * EI / SPAN**2 / 1000:.4g})")
    x, y = drawn(browser, "Members").T
    assert np.abs(y) / np.abs(y).max() == approx(np.sin(np.pi * x / SPAN), abs=0.01)


def test_a_mass_on_a_bar_vibrates_with_no_load(browser, show):
    nodes = table("Node, X [m], Mass [kg]", ("A", 0, 0), ("B", 2, 100))
    members = table("Start, End, E [Pa], A [m2]", ("A", "B", E, A))
    units = {"Force_unit": "N", "Modes": 1}
    show(model(Nodes=nodes, Members=members, Supports=held(A="x"), Settings=settings(**units)))
    assert browser.text("state").strip() == f"Vibration mode 1 ({(E * A / 2 / 100) ** 0.5 / 2 / np.pi:.4g} Hz)"


def test_a_space_truss_turns_zooms_and_keeps_its_camera(browser, show):
    def camera():
        return browser.run("""{ const scene = plot._fullLayout.scene._scene;
            [...Object.values(scene.getCamera().eye), scene.glplot.getAspectratio().x] }""")

    show(TRIPOD)
    first = camera()
    browser.drag(500, 200, 150, 30)
    browser.mouse("Wheel", 500, 200, deltaX=0, deltaY=-100)
    eventually(lambda: camera()[0] != approx(first[0]) and camera()[3] > first[3])
    turned = camera()
    browser.choose(reactions=True)
    assert camera() == approx(turned, abs=0.01)
    browser.run("[...byId('cameras').children].find((own) => own.innerText === 'Plan').click()")
    eventually(lambda: camera()[0] == approx(0, abs=1e-6))
    left, width, height, extent = browser.run("[plot.offsetLeft, plot.clientWidth, plot.clientHeight, model.extent]")
    pixels = camera()[3] * height / 8 / extent
    for (name, turn), radius in product(zip("ABC", np.radians([0, 120, 240]), strict=True), (0.5, 2.5)):
        # The middle of the plan is 0.75 along X from the apex.
        x, y = left + width / 2 + (radius * np.cos(turn) - 0.75) * pixels, height / 2 - radius * np.sin(turn) * pixels
        assert {f"Member {name}D", "Force\t−500"} <= set(tip_at(browser, x, y).splitlines())


def test_text_stays_text(browser, show):
    members = table("Member, Start, End, E, A", (MARKUP, "A", "B", E, A), (2, "A", "C", E, A), (3, "B", "C", E, A))
    loads = table("Node, Fy, Case", ("C", -600, MARKUP))
    show(gable(Members=members, Loads=loads, Settings=settings(Title=MARKUP)))
    browser.choose(ids=True, find=MARKUP)
    assert browser.run("document.title") == browser.text("state").strip() == MARKUP
    assert f"Member {MARKUP}" in point_at(browser, 2, 0)
    assert MARKUP in browser.run("[...plot.querySelectorAll('text')].map((own) => own.textContent)")
    assert browser.run("document.images.length") == 0


def test_a_mechanism_from_the_command(browser, tmp_path):
    path = save(tmp_path / "a.xlsx", gable(Members=bars("AC", "BC")))
    assert run("solve", path, "--plot", tmp_path / "v.html").returncode == 1
    browser.open(tmp_path / "v.html")
    _, ridge, _, _ = moved = drawn(browser, "Members")
    # The roller slides twice as far as the ridge does.
    assert moved[2] - [8, 0] == approx([2 * (ridge[0] - 4), 0], abs=1e-5)
    assert (browser.text("verdict"), browser.faults) == ("Mechanism", [])
    assert ridge[1] != approx(3)


def test_ten_thousand_members(browser, show):
    sheets = cantilever(2500)
    pinned = {f"B{n}": "xy" for n in range(0, 2500, 10)}
    show(sheets | {"Supports": held(T0="xy", **pinned)})
    browser.choose(colour="Nothing", find="T2490T2491")
    assert len(drawn(browser, "Members")) == 20_000
    assert "Force\t10\n" in browser.text("found")
    assert browser.run("plot.data.length") < 20


def test_an_envelope_has_forces_but_no_loads_or_shape(browser, show, monkeypatch):
    analysis = solve(beam(Member_Loads=table("Member, wy, Case", ("AB", -1, "Dead"), ("AB", -2, "Max"))))._analysis
    curves, loading = analysis.response.curves, analysis.truss.loading.one(0)
    monkeypatch.setattr(Truss, "solved_loading", loading)
    show(
        replace(
            analysis, response=replace(analysis.response, curves=replace(curves, is_loaded=curves.is_loaded[:, :1]))
        )
    )
    browser.choose(deformed=True, state="Max", diagram="Moment", find="AB")
    assert "Peak moment\t9" in browser.text("found")
    assert [len(drawn(browser, name)) > 0 for name in ("Moment", "Member load", "As given")] == [True, False, False]


def test_a_page_says_what_it_has_no_room_for(monkeypatch):
    monkeypatch.setattr(pages, "MOST_BYTES", 10)
    analysis = solve(gable(Loads=table("Node, Fy, Case", ("C", -1, "Snow"), ("C", 1, "Wind"))))._analysis
    assert b"only the first 1 of the cases" in pages.page(analysis)


def test_a_hinge_is_drawn_on_the_member_as_it_is_posed(browser, show):
    show(beam("Fixed", None, Members=bars("AB", I=1e-5, Ends="Hinge at end"), Loads=table("Node, Fy", ("B", -1000))))
    tip = browser.run("posed(states[0].shape, 2).points[1]")
    ring = browser.run("hinges(posed(states[0].shape, 2).paths).y[0] * model.extent")
    assert ring == approx(tip[1], rel=0.05)
