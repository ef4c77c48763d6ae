"""The lines plan, its drawings and its offsets."""

import re
from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import pytest

from stability_wb import (
    Hull,
    HullForm,
    InputError,
    Mesh,
    Ship,
    hydrostatics,
    lines_plan,
    load_hull,
    write_lines,
)
from stability_wb.geometry.lines import section_loops, thinned
from stability_wb.geometry.lofting.curves import area
from stability_wb.geometry.mesh import box_mesh
from stability_wb.report.lines.sheet import body_plan

BOX = Ship(Hull(box_mesh((0, -10, 0), (100, 10, 10)), "Box"), design_draft=5)
TWINS = Hull(Mesh.joined(box_mesh((0, y, 0), (30, y + 2, 3)) for y in (-5, 3)), "Twins")
ASKEW = Hull(box_mesh((0, -3, 0), (40, 5, 4)), "Askew")
ODD_NAME = "<b>&$\\frac$ %%d ^J \\U+0041\n*"


@pytest.fixture(scope="module")
def ship():
    return Ship(Hull(HullForm(100, 16, 9, 6, 0.7).mesh()), design_draft=6)


@pytest.fixture(scope="module")
def wigley(tmp_path_factory):
    x, z = np.linspace(0, 100, 11), np.linspace(0, 6, 5)
    y = 5 * np.outer(1 - (x / 50 - 1) ** 2, 1 - (z / 6 - 1) ** 2)
    path = tmp_path_factory.mktemp("wigley") / "wigley.csv"
    np.savetxt(path, np.block([[0, z], [x[:, None], y]]), delimiter=",")
    return load_hull(path)


@pytest.mark.parametrize(
    ("axis", "level", "expected"),
    [(0, 0, 200), (0, 100, 200), (1, 10, 1000), (2, 0, 2000), (2, 10, 2000), (2, 10 + 1e-6, 2000)],
)
def test_a_plane_on_a_face_gives_that_face_with_its_four_corners(axis, level, expected):
    (loop,) = section_loops(BOX.hull.mesh, axis, level)
    assert len(loop) == 5
    assert area(loop[:, [(axis + 1) % 3, (axis + 2) % 3]]) == pytest.approx(expected)


def test_loose_triangles_that_differ_by_rounding_are_joined():
    corners = BOX.hull.mesh.triangles + np.random.default_rng(1).normal(0, 1e-9, (12, 3, 3))
    (loop,) = section_loops(Mesh.from_triangles(corners), 0, 37)
    assert area(loop[:, 1:]) == pytest.approx(200)


def test_a_thinned_circle_stays_within_the_tolerance():
    angles = np.linspace(0, 2 * np.pi, 2001)
    kept = thinned(np.column_stack([np.cos(angles), np.sin(angles)]), 1e-3)
    assert len(kept) < 150
    assert np.linalg.norm(kept[1:] + kept[:-1], axis=1).min() / 2 > 1 - 1e-3


def test_the_offsets_of_a_wigley_hull_follow_its_formula(wigley):
    x, z = np.array([15, 50, 72]), np.array([1, 3.3, 6])
    plan = lines_plan(wigley, x, z, [2])
    widest = 5 * (1 - (x / 50 - 1) ** 2)
    assert plan.half_breadths == pytest.approx(np.outer(widest, 1 - (z / 6 - 1) ** 2), abs=0.01)
    assert plan.heights[:, 0] == pytest.approx(6 * (1 - np.sqrt(1 - 2 / widest)), abs=0.02)
    assert plan.deck_at_side == pytest.approx(np.column_stack([widest, [6] * 3]), abs=0.01)


def test_a_catamaran_has_two_curves_a_station_and_inner_half_breadths():
    plan = lines_plan(TWINS)
    assert {len(line.curves) for line in plan.stations} == {2}
    assert plan.half_breadths == pytest.approx(5)
    assert plan.inner_half_breadths == pytest.approx(3)


def test_a_bulb_under_an_overhanging_stem_is_a_curve_of_its_own(shared):
    hull = load_hull(shared / "hulls/mesh/dtmb5415.stl")
    dome = hull.mesh.vertices[hull.mesh.vertices[:, 2] < 0, 0].max()
    assert len(lines_plan(hull, dome - 0.2).stations[0].curves) == 2


def test_planes_that_miss_are_named_and_left_out():
    plan = lines_plan(BOX, waterlines=[2, 12])
    assert [line.position for line in plan.waterlines] == [2]
    assert "waterlines at 12 m miss" in plan.warnings[0]


@pytest.mark.parametrize(
    ("asked", "message"),
    [
        ({"buttocks": [11]}, "y from 0.000 to 10.000"),
        ({"stations": np.linspace(0, 100, 201)}, "takes 200 stations"),
        ({"waterlines": [float("nan")]}, "must be a number"),
    ],
)
def test_unusable_positions_are_refused(asked, message):
    with pytest.raises(InputError, match=message):
        lines_plan(BOX, **asked)


def test_the_quick_body_plan_has_the_aft_half_on_the_left():
    shear = np.eye(4)
    shear[2, 0] = 0.1  # the bow is the higher end
    (series,) = body_plan(Hull(BOX.hull.mesh.transformed(shear))).series
    assert np.nanmax(series.y[series.x < 0]) == pytest.approx(15, abs=1e-3)
    assert np.nanmin(series.y[series.x > 0]) == pytest.approx(5, abs=1e-3)


@pytest.mark.parametrize("suffix", [".csv", ".xlsx", ".gf"])
def test_offsets_read_back_within_half_a_per_cent(ship, tmp_path, suffix):
    if suffix == ".xlsx":
        pytest.importorskip("openpyxl")
    path = tmp_path / f"offsets{suffix}"
    assert write_lines(lines_plan(replace(ship, name=ODD_NAME), stations=[50]), path) == ()
    read, own = (hydrostatics(each, [2, 6, 8.5]) for each in (load_hull(path), ship))
    assert read.volume == pytest.approx(own.volume, rel=0.005)
    assert read.lcb == pytest.approx(own.lcb, abs=0.05)


@pytest.mark.parametrize("suffix", [".csv", ".gf"])
@pytest.mark.parametrize("hull", [TWINS, ASKEW], ids=["catamaran", "asymmetric"])
def test_offsets_keep_each_side_in_its_place(hull, tmp_path, suffix):
    write_lines(lines_plan(hull), tmp_path / f"offsets{suffix}")
    read = load_hull(tmp_path / f"offsets{suffix}").mesh
    assert read.volume == pytest.approx(hull.mesh.volume, rel=0.005)
    assert read.bounds == pytest.approx(hull.mesh.bounds, abs=1e-3)


def test_offsets_that_cannot_describe_the_hull_are_warned_of(tmp_path):
    tandem = Hull(Mesh.joined(box_mesh((x, -2, 0), (x + 10, 2, 3)) for x in (0, 20)))
    (warning,) = write_lines(lines_plan(tandem), tmp_path / "offsets.csv")
    assert "+50.0 % off" in warning


def test_the_dxf_is_sound_and_at_full_size_with_joined_curves(ship, tmp_path):
    ezdxf = pytest.importorskip("ezdxf")
    plan = lines_plan(replace(BOX, name=ODD_NAME), [25], [4], [3], compare=ship)
    write_lines(plan, tmp_path / "lines.dxf")
    document = ezdxf.readfile(tmp_path / "lines.dxf")
    audit = document.audit()
    assert (audit.errors, audit.fixes, document.units) == ([], [], ezdxf.units.M)
    on = document.modelspace().groupby("layer")
    ((buttock,), (station,)) = on["BUTTOCKS"], on["STATIONS"]
    assert buttock.closed
    assert sorted(buttock.get_points("xy")) == [(0, 0), (0, 10), (100, 0), (100, 10)]
    assert np.ptp(station.get_points("xy"), axis=0) == pytest.approx((10, 10))
    assert on["COMPARED"]
    assert any(
        "%%%%%%d ^ J \\U+005CU+0041" in e.dxf.text for e in on["LABELS"] if e.dxftype() == "TEXT"
    )


def test_the_svg_is_at_the_scale_that_it_states_and_names_stay_text(tmp_path):
    write_lines(lines_plan(replace(BOX, name=ODD_NAME), buttocks=[3]), tmp_path / "lines.svg")
    root = ElementTree.parse(tmp_path / "lines.svg").getroot()
    texts = [each.text for each in root.findall(".//{*}text")]
    assert ODD_NAME.replace("\n", " ") in texts
    assert "SHEER PLAN  1:150" in texts
    points = root.find("{*}g[@id='BUTTOCKS']/{*}polyline").get("points")
    x = np.array(re.split("[ ,]", points), float)[::2]
    assert np.ptp(x) == pytest.approx(100_000 / 150, abs=0.01)


def test_the_pdf_is_an_a1_sheet(tmp_path):
    write_lines(lines_plan(replace(BOX, name=ODD_NAME)), tmp_path / "lines.pdf")
    size = re.search(rb"/MediaBox \[ 0 0 (\S+) (\S+)", (tmp_path / "lines.pdf").read_bytes())
    assert [float(each) * 25.4 / 72 for each in size.groups()] == pytest.approx([841, 594])


@pytest.mark.filterwarnings("ignore:Glyph")
def test_the_pdf_warns_of_a_letter_that_no_font_has(tmp_path):
    plan = lines_plan(replace(BOX, name="Barge \U00013000\U00018b00"))
    (warning,) = write_lines(plan, tmp_path / "lines.pdf")
    assert "No installed font has" in warning
