import ezdxf
import numpy as np
import pytest
from ezdxf.xclip import XClip
from pytest import approx

from sheettruss import ModelError
from sheettruss.reading.cad.sketch import read_sketch


@pytest.fixture
def document():
    return ezdxf.new(units=ezdxf.units.M)


@pytest.fixture
def space(document):
    return document.modelspace()


@pytest.fixture
def sketch(document, tmp_path):
    def read(*layers, **options):
        document.saveas(tmp_path / "d.dxf")
        return read_sketch(tmp_path / "d.dxf", layers, **options)

    return read


def bars(sketch):
    return {frozenset(map(tuple, ends)) for ends in sketch.points[sketch.ends].tolist()}


def between(*pairs):
    return set(map(frozenset, pairs))


def said(sketch):
    return "\n".join(f"{remark.severity}: {remark}" for remark in sketch.remarks)


def refused(read, *arguments):
    with pytest.raises(ModelError) as caught:
        read(*arguments)
    assert caught.value.problems[0].fix
    return str(caught.value)


def on(layer, **more):
    return {"dxfattribs": {"layer": layer, **more}}


def test_a_king_post_is_split_and_numbered_in_reading_order(space, sketch):
    space.add_lwpolyline([(8, 0), (0, 0), (4, 3)], close=True, **on("Chords"))
    space.add_line((4, 0.001), (4, 3), **on("Webs"))
    found = sketch()
    assert found.points.tolist() == [[4, 3], [0, 0], [4, 0], [8, 0]]
    assert (found.ends + 1).tolist() == [[1, 2], [1, 3], [1, 4], [2, 3], [3, 4]]
    assert found.groups == ["Chords", "Webs", "Chords", "Chords", "Chords"]
    assert "Merged 1 end that nearly met, moving none more than 0.001 m" in said(found)
    assert "Split 1 line" in said(found)


def test_lines_that_only_cross_are_not_joined(space, sketch):
    space.add_line((0, 0), (4, 4))
    space.add_line((0, 4), (4, 0))
    assert len(sketch().ends) == 2
    assert "Warning: The lines form 2 separate parts" in said(sketch())
    space.add_line((2, 2), (2, 5))
    assert len(sketch().ends) == 5


def test_overlaps_doubles_and_specks_go(space, sketch):
    for start, end in ((0, 6), (6, 0), (3, 9), (9, 9.0001), (20, 20)):
        space.add_line((start, 0), (end, 0))
    space.add_line((0, 0), (3, 0), **on("Tie"))
    found = sketch()
    assert bars(found) == between(((0, 0), (3, 0)), ((3, 0), (6, 0)), ((6, 0), (9, 0)))
    assert found.groups == ["Tie", "0", "0"]
    assert "Removed 4 doubles" in said(found) and "Removed 2 lines too short" in said(found)


def test_a_short_link_is_kept(space, sketch):
    space.add_lwpolyline([(0, 0), (5, 0), (5, 0.02), (10, 0.02)])
    assert len(sketch().ends) == 3


def test_long_chords_far_from_the_origin_are_split_at_every_post(space, sketch):
    origin, along = np.array([500_000, 4_000_000]), np.array([0.8, 0.6])
    for up in (0, 2):
        space.add_line(origin + np.array([0, up]), origin + 500 * along + [0, up])
    for post in range(501):
        space.add_line(origin + post * along, origin + post * along + [0, 2])
    assert (len(sketch().points), len(sketch().ends)) == (1002, 1501)


def test_hundreds_of_untidy_ends_make_one_hub(space, sketch):
    for angle in np.linspace(0, 2 * np.pi, 300, endpoint=False):
        way = np.array([np.cos(angle), np.sin(angle)])
        space.add_line(0.002 * way, 10 * way)
    assert (len(sketch().points), len(sketch().ends)) == (301, 300)


def test_curves_are_counted_and_never_chorded(space, sketch):
    space.add_lwpolyline([(0, 0, 0), (4, 0, 0), (4, 3, 0.5)], "xyb", close=True)
    space.add_polyline2d([(0, 0, 1), (0, 3, 0)], "xyb")
    space.add_polyline2d([(0, 0), (1, 5), (2, 0)], dxfattribs={"flags": 4})
    space.add_arc((0, 0), 1, 0, 90)
    space.add_spline([(0, 0), (1, 1), (2, 0)])
    space.add_text("Roof")
    space.add_polyface().append_face([(0, 0, 0), (1, 0, 0), (1, 1, 1)])
    assert bars(sketch()) == between(((0, 0), (4, 0)), ((4, 0), (4, 3)))
    counts = "2 curved polyline segments, 1 smoothed polyline, 1 arc, 1 spline, 1 text and 1 surface"
    assert f"Warning: Skipped {counts}." in said(sketch())


@pytest.mark.parametrize("add", ["add_lwpolyline", "add_polyline2d"])
def test_polylines_are_in_their_own_coordinates(space, sketch, add):
    getattr(space, add)([(1, 0), (4, 3)], dxfattribs={"extrusion": (0, 0, -1)})
    assert bars(sketch()) == between(((-1, 0), (-4, 3)))
    elevation = 2 if add == "add_lwpolyline" else (0, 0, 2)
    getattr(space, add)([(1, 0), (4, 3)], dxfattribs={"extrusion": (0, -1, 0), "elevation": elevation})
    assert bars(sketch()) == between(((-1, 0, 0), (-4, 3, 0)), ((1, -2, 0), (4, -2, 3)))


def test_z_comes_by_itself_or_on_request(space, sketch):
    space.add_line((0, 0, 5), (4, 0, 5.000001))
    assert (sketch().axes, sketch(in_space=True).axes) == ("xy", "xyz")
    space.add_polyline3d([(0, 0, 5), (2, 1, 8), (0, 3, 5)])
    assert sketch().points[:3].tolist() == [[2, 1, 8], [0, 3, 5], [0, 0, 5]]


def test_an_elevation_is_kept_in_its_plane(space, sketch):
    space.add_polyline3d([(0, 2, 0), (4, 2.0001, 3), (8, 2, 0)], close=True)
    assert sketch().points.tolist() == [[4, 2, 3], [0, 2, 0], [8, 2, 0]]


def test_nested_blocks_are_turned_scaled_and_mirrored(document, space, sketch):
    document.blocks.new("Bar", base_point=(1, 1)).add_line((1, 1), (3, 2))
    document.blocks.new("Half").add_blockref("Bar", (1, 0), {"rotation": 90})  # (1, 0) to (0, 2)
    space.add_blockref("Half", (10, 0), {"xscale": -2, "yscale": 3})
    space.add_blockref("Half", (10, 0), {"extrusion": (0, 0, -1)})
    assert bars(sketch()) == between(((8, 0), (10, 6)), ((-11, 0), (-10, 2)))


def test_the_grid_of_a_minsert_turns_but_is_not_scaled(document, space, sketch):
    block = document.blocks.new("Bar")
    block.add_line((0, 0), (1, 0))
    block.add_circle((0, 0), 1)
    space.add_blockref("Bar", (0, 0), {"rotation": 90, "xscale": 2}).grid((2, 3), (5, 4))
    assert bars(sketch()) == between(*(((x, y), (x, y + 2)) for x in (0, -5) for y in (0, 4, 8)))
    assert "6 circles" in said(sketch())


def test_layer_0_in_a_block_takes_the_layer_of_the_block(document, space, sketch):
    inner = document.blocks.new("Inner")
    inner.add_line((0, 1), (4, 1))
    inner.add_line((0, 0), (4, 0), **on("Own"))
    document.blocks.new("Outer").add_blockref("Inner", (0, 0))
    space.add_blockref("Outer", (0, 0), **on("Host"))
    assert (sketch().groups, sketch("host").groups, sketch("OWN").groups) == (["Host", "Own"], ["Host"], ["Own"])
    host = document.layers.add("Host")
    host.off()
    assert sketch().groups == ["Own"]
    host.freeze()
    assert "Turn the structure's layers on" in refused(sketch)
    assert sketch("Host", "Own").groups == ["Host", "Own"]


def test_what_does_not_show_is_counted(document, space, sketch):
    document.layers.add("Old").freeze()
    document.paperspace().add_line((0, 0), (297, 0))
    assert "into model space" in refused(sketch)
    space.add_line((0, 0), (4, 0))
    space.add_line((0, 1), (4, 1), **on("OLD"))
    space.add_line((0, 2), (4, 2), **on("0", invisible=1))
    document.add_xref_def("site.dxf", "Site")
    space.add_blockref("Site", (0, 0))
    space.add_blockref("Lost", (0, 0))
    assert bars(sketch()) == between(((0, 0), (4, 0)))
    for words in ("frozen or off", "paper space", "invisible", "1 external reference", "1 missing block"):
        assert words in said(sketch())


def test_a_layer_that_gives_nothing_is_refused_naming_the_others(space, sketch):
    space.add_line((0, 0), (4, 0), **on("Truss"))
    space.add_line((0, 0), (0, 4), **on("Tr\\U+00E4ger"))
    space.add_text("Roof", **on("Notes"))
    assert refused(sketch, "Truss", "Trus") == (
        'There is no layer "Trus". Did you mean "Truss"? Choose from those with lines: "Truss" and "Träger".'
    )
    assert 'Layer "Notes" has no straight lines' in refused(sketch, "Notes")


@pytest.mark.parametrize(
    ("code", "length", "options", "expected", "words"),
    [
        (4, 6000, {}, 6, "size 6 × 0 m, with the drawing's unit taken as mm (as it states)"),
        (4, 3048, {"is_us": True}, 10, "size 10 × 0 ft"),
        (1, 100, {}, 2.54, "as in (as it states)"),
        (6, 6000, {}, 6000, "Warning: Overall size 6000 × 0 m"),
        (6, 6000, {"unit": "mm"}, 6, "as you asked, though it states m"),
        (0, 6000, {}, 6, "as mm (a guess"),
        (0, 6, {}, 6, "as m (a guess"),
        (0, 120, {"is_us": True}, 10, "as in (a guess"),
    ],
)
def test_units(document, space, sketch, code, length, options, expected, words):
    document.units = code
    space.add_line((0, 0), (length, 0))
    assert sketch(**options).points[1, 0] == approx(expected)
    assert words in said(sketch(**options))


@pytest.mark.parametrize("encoding", ["ascii", "utf-8-sig"])
def test_a_file_with_no_header_states_no_unit(tmp_path, encoding):
    codes = "0 SECTION 2 ENTITIES 0 LINE 10 0 20 0 11 4000 21 0 0 LINE 67 1 10 0 20 0 11 9 21 9 0 ENDSEC 0 EOF"
    (path := tmp_path / "d.dxf").write_text("\n".join(codes.split()), encoding)
    assert read_sketch(path).points.tolist() == [[0, 0], [4, 0]]


@pytest.mark.parametrize("form", ["asc", "bin"])
def test_a_file_that_is_cut_short_is_refused(document, space, tmp_path, form):
    space.add_line((0, 0), (4, 0))
    document.saveas(path := tmp_path / "d.dxf", fmt=form)
    assert len(read_sketch(path).ends) == 1
    whole = path.read_bytes()
    for end in range(100, len(whole) - 20, len(whole) // 12):
        path.write_bytes(whole[:end])
        assert "damaged" in refused(read_sketch, path)


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (None, "cannot be opened"),
        (b"", "is empty"),
        (b"AC1032\0\0\0", "DWG"),
        (b"%PDF-1.7", "not a DXF"),
        (b"0\nSECTION\n2\nENTITIES\n0\nENDSEC\n0\nEOF\n", "no straight lines"),
        (b"0\nSECTION\n2\nENTITIES\n0\nLINE\n10\nfour\n20\n0\n0\nENDSEC\n0\nEOF\n", "damaged near line"),
        (b"0\nSECTION\n2\nENTITIES\n0\nLINE\n10\nnan\n20\n0\n11\n4\n21\n0\n0\nENDSEC\n0\nEOF\n", "not a number"),
        (b"0\nSECTION\n2\nENTITIES\n0\nLINE\n10\n4\n20\n3\n0\nENDSEC\n0\nEOF\n", "damaged"),
    ],
)
def test_bad_files(tmp_path, data, words):
    if data is not None:
        (tmp_path / "d.dxf").write_bytes(data)
    assert words in refused(read_sketch, tmp_path / "d.dxf")


def test_blocks_without_end_are_refused(document, space, sketch):
    block = document.blocks.new("Bar")
    block.add_line((0, 0), (1, 0))
    space.add_blockref("Bar", (0, 0)).grid((30_000, 30_000), (1, 1))
    assert "more than 1,000,000 lines" in refused(sketch)
    block.add_blockref("Bar", (1, 0))
    assert 'Block "Bar" contains itself' in refused(sketch)


def test_what_is_clipped_away_does_not_become_members(document, space, sketch):
    document.blocks.new("Bar").add_line((0, 0), (4, 0))
    XClip(space.add_blockref("Bar", (0, 1))).set_block_clipping_path([(-1, -1), (2, 1)])
    assert "Explode" in refused(sketch)
    space.add_blockref("Bar", (0, 0))
    assert bars(sketch()) == between(((0, 0), (4, 0)))
    assert "Warning: Skipped 1 clipped block" in said(sketch())


@pytest.mark.parametrize(("foot", "nodes"), [((2, 0.01), "node 3"), ((4.01, 0), "nodes 4 and 5"), ((2, 0), None)])
def test_a_gap_too_wide_to_close_is_named(space, sketch, foot, nodes):
    space.add_lwpolyline([(4, 0), (0, 0), (0, 3), (4, 3), foot])
    words = said(sketch())
    assert f"too far off to be joined to it: {nodes}." in words if nodes else "Warning" not in words
