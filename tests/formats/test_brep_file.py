import gzip
import re

import numpy as np
import pytest

from stability_wb.errors import InputError
from stability_wb.formats.brep.shapes import compound
from stability_wb.formats.hull.any_file import load_hull
from stability_wb.geometry.cutting import cut_level

pytest.importorskip("OCP")

from OCP.BRepBuilderAPI import (
    BRepBuilderAPI_MakeFace,
    BRepBuilderAPI_MakePolygon,
    BRepBuilderAPI_NurbsConvert,
)
from OCP.BRepPrimAPI import BRepPrimAPI_MakeBox, BRepPrimAPI_MakeCylinder, BRepPrimAPI_MakeTorus
from OCP.BRepTools import BRepTools
from OCP.gp import gp_Pnt
from OCP.IGESControl import IGESControl_Writer
from OCP.ShapeFix import ShapeFix_ShapeTolerance
from OCP.STEPControl import STEPControl_AsIs, STEPControl_Writer

FORMATS = ["step", "iges", "brep"]


def write(shape, path):
    if path.suffix == ".step":
        writer = STEPControl_Writer()
        writer.Transfer(shape, STEPControl_AsIs)
        writer.Write(str(path))
    elif path.suffix == ".iges":
        writer = IGESControl_Writer("IN", 0)
        writer.AddShape(shape)
        writer.Write(str(path))
    else:
        BRepTools.Write_s(shape, str(path))
    return path


def barge_in_millimetres():
    return BRepPrimAPI_MakeBox(gp_Pnt(0, -2000, 0), 12345, 4000, 3000).Shape()


@pytest.mark.parametrize("kind", FORMATS)
def test_barge_comes_in_metres_and_in_silence(tmp_path, capfd, kind):
    path = write(barge_in_millimetres(), tmp_path / f"båt.{kind}")
    capfd.readouterr()
    hull = load_hull(path, unit="mm")
    assert hull.mesh.volume == pytest.approx(12.345 * 12, rel=1e-7)
    assert hull.mesh_error == 0
    assert any("states its own unit" in text for text in hull.warnings) == (kind != "brep")
    assert capfd.readouterr().out == ""


def test_step_in_metres_and_gzipped(tmp_path):
    text = write(barge_in_millimetres(), tmp_path / "a.step").read_bytes()
    (tmp_path / "a.stp.gz").write_bytes(gzip.compress(text.replace(b".MILLI.", b"$")))
    assert load_hull(tmp_path / "a.stp.gz").mesh.extents == pytest.approx([12345, 4000, 3000])


@pytest.mark.parametrize("kind", FORMATS)
@pytest.mark.parametrize("share", [0.3, 0.6, 0.97])
def test_truncated_file_is_refused(tmp_path, kind, share):
    path = write(barge_in_millimetres(), tmp_path / f"short.{kind}")
    content = path.read_bytes()
    path.write_bytes(content[: int(share * len(content))])
    with pytest.raises(InputError, match=f"short.{kind}.*cut short.*Export"):
        load_hull(path)


@pytest.mark.parametrize("kind", FORMATS)
def test_coordinate_that_is_not_a_number_is_refused_in_silence(tmp_path, capfd, kind):
    path = write(barge_in_millimetres(), tmp_path / f"nan.{kind}")
    length = rb"1\.2345E\+04|12345\.?|486\.02\d+"
    content, count = re.subn(length, lambda found: b"nan".ljust(len(found[0])), path.read_bytes())
    assert count
    path.write_bytes(content)
    capfd.readouterr()
    with pytest.raises(InputError, match=f"nan.{kind}.*(finite|damaged).*Export"):
        load_hull(path)
    assert capfd.readouterr().out == ""


@pytest.mark.parametrize(("radius", "length"), [(1, 10), (5, 3), (0.05, 40)])
def test_lying_cylinder_is_within_its_estimated_error(tmp_path, radius, length):
    path = write(BRepPrimAPI_MakeCylinder(radius, length).Shape(), tmp_path / "pipe.brep")
    hull = load_hull(path, bow="+z", up="+y")
    z = radius * np.linspace(-0.4, 0.55, 20)
    half_breadth = np.sqrt(radius**2 - z**2)
    volume = length * (radius**2 * np.arccos(-z / radius) + z * half_breadth)
    cuts = cut_level(hull.mesh, z)
    ratios = [
        cuts.volume / volume,
        cuts.inertia_transverse / (length * (2 * half_breadth) ** 3 / 12),
        cuts.inertia_longitudinal / (2 * half_breadth * length**3 / 12),
    ]
    assert np.abs(np.subtract(ratios, 1)).max() <= hull.mesh_error <= 5e-4


@pytest.mark.parametrize(
    ("name", "total", "draught", "displaced"),
    [("s60.fcstd", 113.85, 1.0, 46.324), ("catamaran_2m.step", 0.095311, -0.05, 0.054849)],
)
def test_real_solids_have_their_reference_volumes(shared, name, total, draught, displaced):
    hull = load_hull(shared / "hulls/brep" / name)
    assert hull.mesh.volume == pytest.approx(total, rel=1e-3)
    assert cut_level(hull.mesh, draught).volume[0] == pytest.approx(displaced, rel=1e-3)
    assert hull.mesh_error <= 5e-4
    assert {repair.kind for repair in hull.repairs} <= {"welded", "coincident"}


@pytest.mark.parametrize(
    ("name", "draught", "displaced"),
    [("wigley.fcstd", 0.8, 14.611), ("s60_katamaran.fcstd", 1, 92.648)],
)
def test_copies_in_real_documents_count_once(shared, name, draught, displaced):
    hull = load_hull(shared / "hulls/brep" / name)
    assert cut_level(hull.mesh, draught).volume[0] == pytest.approx(displaced, rel=2e-3)
    assert hull.mesh_error <= 5e-4


def test_loose_tolerance_does_not_keep_the_mesh_coarse(tmp_path):
    ring = BRepPrimAPI_MakeTorus(3, 1).Shape()
    ring = BRepBuilderAPI_NurbsConvert(ring).Shape()
    ShapeFix_ShapeTolerance().SetTolerance(ring, 0.05)
    hull = load_hull(write(ring, tmp_path / "ring.brep"))
    assert abs(hull.mesh.volume / (6 * np.pi**2) - 1) <= hull.mesh_error <= 5e-4


def two_barges():
    return compound(
        [barge_in_millimetres(), BRepPrimAPI_MakeBox(gp_Pnt(0, 9000, 0), 1000, 1000, 1000).Shape()]
    )


def test_step_of_two_solids_holds_both(tmp_path):
    hull = load_hull(write(two_barges(), tmp_path / "two.step"))
    assert hull.mesh.volume == pytest.approx(12.345 * 12 + 1)


@pytest.mark.parametrize(
    "record",
    [
        b"MANIFOLD_SOLID_BREP",
        b"CLOSED_SHELL",
        b"ADVANCED_FACE",
        b"PLANE",
        b"NEXT_ASSEMBLY_USAGE_OCCURRENCE",
    ],
)
def test_step_that_has_lost_a_record_is_refused(tmp_path, record):
    path = write(two_barges(), tmp_path / "lost.step")
    content, count = re.subn(rb"#\d+ = %s\([^;]*;" % record, b"", path.read_bytes(), count=1)
    assert count
    path.write_bytes(content)
    with pytest.raises(InputError, match=r"lost\.step.*damaged.*missing"):
        load_hull(path)


def test_face_that_cannot_be_tessellated_is_not_taken_for_an_open_deck(tmp_path):
    corners = [(0, -2, 3), (10, 2, 3), (10, -2, 3), (0, 2, 3), (2, 0, 3)]
    crossed = BRepBuilderAPI_MakePolygon()
    for corner in corners:
        crossed.Add(gp_Pnt(*corner))
    crossed.Close()
    deck = BRepBuilderAPI_MakeFace(crossed.Wire(), True).Face()
    box = BRepPrimAPI_MakeBox(gp_Pnt(0, -2, 0), 10, 4, 2).Shape()
    with pytest.raises(InputError, match=r"1 of its faces cannot be tessellated.*z = 3\.000"):
        load_hull(write(compound([box, deck]), tmp_path / "crossed.brep"))


def test_flat_faced_model_in_small_numbers(tmp_path):
    box = BRepPrimAPI_MakeBox(gp_Pnt(0, -0.1, 0), 1, 0.2, 0.1).Shape()
    assert load_hull(write(box, tmp_path / "model.brep")).mesh.volume == pytest.approx(0.02)
