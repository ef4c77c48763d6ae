import math

import FreeCAD
import Mesh
import numpy as np
import Part
import pytest
from FreeCAD import Placement, Rotation, Vector

from stability_wb.document import meshing
from stability_wb.document.meshing import LiveMesher, Snapshot, fingerprint
from stability_wb.errors import InputError
from stability_wb.formats.freecad import fcstd_geometry
from stability_wb.formats.freecad.fcstd import read_document
from stability_wb.geometry.axes import Axes
from stability_wb.geometry.cutting import cut_level
from stability_wb.model.hull_builder import build_hull
from stability_wb.store import Shelf


@pytest.fixture
def tessellations(monkeypatch):
    calls, original = [], meshing.tessellated
    monkeypatch.setattr(meshing, "tessellated", lambda *a: calls.append(a) or original(*a))
    return calls


def add(document, type_id, name, **properties):
    item = document.addObject(type_id, name)
    for key, value in properties.items():
        setattr(item, key, value)
    document.recompute()
    return item


def pose(number):
    return Placement(Vector(20000 * number, 7000, -3000), Rotation(25 * number, 10, -35))


def barge(document, **properties):
    return add(document, "Part::Box", "Barge", Length=10000, Width=4000, Height=3000, **properties)


def hull_of(*objects):
    return Snapshot(objects).hull("Hull", Axes(), "no")


def saved(document, folder):
    document.saveAs(str(folder / "saved.FCStd"))
    return read_document(folder / "saved.FCStd")


def assert_is_shape(hull, shape):
    corners = np.array([tuple(vertex.Point) for vertex in shape.Vertexes]) / 1000
    np.testing.assert_allclose(hull.mesh.bounds, [corners.min(0), corners.max(0)], atol=1e-5)
    assert hull.mesh.volume == pytest.approx(sum(abs(s.Volume) for s in shape.Solids) / 1e9)


def test_series_60_has_its_reference_volume(shared):
    opened = FreeCAD.openDocument(str(shared / "hulls/brep/s60.fcstd"))
    try:
        hull = hull_of(opened.Scale001)
    finally:
        FreeCAD.closeDocument(opened.Name)
    assert hull.mesh.volume == pytest.approx(113.85, rel=1e-3)
    assert cut_level(hull.mesh, 1.0).volume[0] == pytest.approx(46.324, rel=1e-3)
    assert hull.mesh_error <= 5e-4


def test_catamaran_has_its_reference_volume(document, shared):
    shape = Part.read(str(shared / "hulls/brep/catamaran_2m.step"))
    hull = hull_of(add(document, "Part::Feature", "Catamaran", Shape=shape))
    assert hull.mesh.volume == pytest.approx(0.095311, rel=1e-3)
    assert cut_level(hull.mesh, -0.05).volume[0] == pytest.approx(0.054849, rel=1e-3)
    assert hull.mesh_error <= 5e-4


def test_cylinder_is_within_its_estimated_error_and_is_left_untouched(document):
    pipe = add(document, "Part::Cylinder", "Pipe", Radius=2000, Height=30000)
    pipe.Placement = Placement(Vector(), Rotation(Vector(0, 1, 0), 90))
    document.recompute()
    before = pipe.Shape.exportBrepToString()
    hull = hull_of(pipe)
    cuts = cut_level(hull.mesh, 0.0)
    assert abs(cuts.volume[0] / (60 * math.pi) - 1) <= hull.mesh_error <= 5e-4
    assert abs(cuts.inertia_transverse[0] / 160 - 1) <= hull.mesh_error
    assert pipe.Shape.exportBrepToString() == before
    assert "Touched" not in pipe.State


def test_placements_of_nested_containers_are_honoured(document):
    box = barge(document, Placement=pose(1))
    inner = add(document, "App::Part", "Inner", Placement=pose(2), Group=[box])
    outer = add(document, "App::Part", "Outer", Placement=pose(3), Group=[inner])
    expected = Part.getShape(outer)
    for item in (box, inner, outer):
        assert_is_shape(hull_of(item), expected)


def test_body_counts_once_under_its_placement(document):
    body = add(document, "PartDesign::Body", "Body", Placement=pose(1))
    body.newObject("PartDesign::AdditiveBox", "First").Length = 5000
    tip = body.newObject("PartDesign::AdditiveBox", "Second")
    tip.Width = 3000
    body.newObject("PartDesign::Plane", "Datum")
    container = add(document, "App::Part", "Container", Group=[body])
    for item in (tip, body, container):
        assert_is_shape(hull_of(item), body.Shape)


@pytest.mark.parametrize("transform", [False, True])
@pytest.mark.parametrize("target", ["shape", "container", "link"])
def test_link_lies_where_freecad_puts_it(document, target, transform):
    item = barge(document, Placement=pose(1))
    if target == "container":
        item = add(document, "App::Part", "Container", Placement=pose(2), Group=[item])
    if target == "link":
        item = add(document, "App::Link", "First", LinkedObject=item, Placement=pose(2), Scale=3.0)
    link = add(document, "App::Link", "Link", LinkedObject=item, LinkTransform=transform)
    link.Placement, link.Scale = pose(3), 2.0
    document.recompute()
    assert_is_shape(hull_of(link), Part.getShape(link))


@pytest.mark.parametrize("show_elements", [False, True])
def test_link_array_gives_every_element(document, show_elements):
    array = add(document, "App::Link", "Array", LinkedObject=barge(document, Placement=pose(1)))
    array.ShowElement, array.Placement, array.ElementCount = False, pose(2), 2
    array.PlacementList = [pose(3), pose(4)]
    if show_elements:
        array.ShowElement = True
    document.recompute()
    assert hull_of(array).mesh.volume == pytest.approx(240)
    assert_is_shape(hull_of(array), Part.getShape(array))


def test_mesh_is_placed_alike_live_and_from_the_file(document, tmp_path):
    shape = Part.makeBox(10000, 4000, 3000)
    mesh = add(document, "Mesh::Feature", "Skin", Mesh=Mesh.Mesh(shape.tessellate(1)))
    mesh.Placement = pose(1)
    container = add(document, "App::Part", "Container", Placement=pose(2), Group=[mesh])
    link = add(document, "App::Link", "Link", LinkedObject=container, Placement=pose(3))
    stored = saved(document, tmp_path).objects
    for item, frame in ((mesh, pose(2)), (link, pose(3))):
        shape.Placement = frame.multiply(pose(1))
        assert_is_shape(hull_of(item), shape)
        sources = fcstd_geometry.stored_sources([stored[item.Name]])
        assert_is_shape(build_hull(sources, "Hull", Axes()), shape)
    assert hull_of(mesh).mesh_error is None


def test_inputs_of_a_boolean_are_not_counted(document, tmp_path):
    well = add(document, "Part::Box", "Well", Length=1000, Width=1000, Height=3000)
    cut = add(document, "Part::Cut", "Cut", Base=barge(document), Tool=well)
    assert fcstd_geometry.default_hull_object(saved(document, tmp_path)).Name == "Cut"
    container = add(document, "App::Part", "Container", Group=[cut.Base, well, cut])
    assert hull_of(container).mesh.volume == pytest.approx(117)


def test_mirror_image_stands_beside_its_source(document):
    demihull = barge(document, Placement=Placement(Vector(0, 3000, 0), Rotation()))
    image = add(document, "Part::Mirroring", "Image", Source=demihull, Normal=Vector(0, 1, 0))
    container = add(document, "App::Part", "Container", Group=[demihull, image])
    assert hull_of(container).mesh.volume == pytest.approx(240)


def test_loose_faces_of_a_closed_hull_are_sewn(document):
    faces = [face.copy() for face in Part.makeCylinder(1000, 5000).Faces]
    hull = hull_of(add(document, "Part::Feature", "Faces", Shape=Part.Compound(faces)))
    assert hull.mesh.volume == pytest.approx(5 * math.pi, rel=5e-4)


def test_overlapping_objects_count_once(document):
    other = barge(document, Placement=Placement(Vector(500, 500, 500), Rotation()))
    assert hull_of(barge(document), other).mesh.volume == pytest.approx(240 - 9.5 * 3.5 * 2.5)


def test_empty_objects_are_refused(document):
    box = barge(document)
    with pytest.raises(InputError, match="Empty has no surfaces"):
        hull_of(box, add(document, "Part::Feature", "Empty"))
    with pytest.raises(InputError, match="no geometry"):
        hull_of()


def test_only_a_change_of_shape_tessellates_again(document, tessellations):
    pipe = add(document, "Part::Cylinder", "Pipe", Radius=1234, Height=5000)
    first = hull_of(pipe)
    assert tessellations
    assert hull_of(pipe) is first
    tessellations.clear()
    pipe.Placement = Placement(Vector(5000, 1, 2), Rotation(Vector(0, 0, 1), 90))
    document.recompute()
    assert hull_of(pipe).mesh.centroid[0] == pytest.approx(5, abs=1e-3)
    Snapshot([pipe]).hull("Hull", Axes(bow="-x", origin=(1, 2, 3)), "no")
    assert tessellations == []
    pipe.Height = 10000
    document.recompute()
    assert hull_of(pipe).mesh.volume == pytest.approx(2 * first.mesh.volume, rel=5e-4)


def test_cache_forgets_the_least_recently_used():
    cache = Shelf(entries=9, size_of=len, most=5)
    for key in ("aa", "bb", "aa", "cc"):
        cache.recall(key, key.upper)
    assert [cache.recall(key, str) for key in ("aa", "bb", "cc")] == ["AA", "", "CC"]


def test_fingerprint_follows_geometry_and_placement_only(document):
    box = barge(document)
    container = add(document, "App::Part", "Container", Group=[box])
    seen = [fingerprint([box])]
    hull_of(box)
    box.Shape.tessellate(1)
    assert fingerprint([box]) == seen[0]
    box.Label, box.Visibility = "Renamed", False
    box.touch()
    document.recompute()
    assert fingerprint([box]) == seen[0]
    for item, key, value in (
        (box, "Length", 10001),
        (box, "Placement", pose(1)),
        (container, "Placement", pose(2)),
    ):
        setattr(item, key, value)
        document.recompute()
        seen.append(fingerprint([box]))
    assert len(set(seen)) == 4


def test_prepared_hull_outlives_its_object(document):
    box = barge(document, Placement=pose(7))
    finish = LiveMesher().hull([box], "Hull", Axes(), "auto")
    document.removeObject(box.Name)
    assert finish().mesh.volume == pytest.approx(120)


PLAIN_VALUES = {
    "Bool": True,
    "BoolList": [True, False, False],
    "Integer": -3,
    "IntegerList": [1, 2],
    "Float": 0.125,
    "Length": 2500.0,
    "Distance": -4.0,
    "Angle": 30.0,
    "String": 'Ballast "å"\n<full>',
    "StringList": ["a", ""],
    "FloatList": [0.1, 1e9],
    "Vector": (1.0, 2.0, 3.0),
    "VectorList": [(0.1, 2.0, 3.0), (4.0, 5.0, 6.0)],
    "Map": {"key": "value"},
}


def test_stored_properties_read_as_freecad_wrote_them(document, tmp_path):
    box = barge(document, Placement=pose(1))
    item = add(document, "App::FeaturePython", "Item", Label="An item")
    links = {"Link": box, "LinkGlobal": box, "LinkListHidden": [box, box]}
    for kind, value in {**PLAIN_VALUES, **links, "Enumeration": ["one", "two"]}.items():
        item.addProperty(f"App::Property{kind}", f"My{kind}")
        setattr(item, f"My{kind}", value)
    item.MyEnumeration = "two"
    item.addProperty("App::PropertyVectorList", "Unset")
    stored, stored_box = map(saved(document, tmp_path).find, ("An item", "Barge"))
    assert {kind: getattr(stored, f"My{kind}") for kind in PLAIN_VALUES} == PLAIN_VALUES
    assert (stored.MyEnumeration, stored.Unset) == ("two", [])
    assert [stored.MyLink, stored.MyLinkGlobal, *stored.MyLinkListHidden] == [stored_box] * 4
    assert stored_box.TypeId == "Part::Box"
    assert stored_box.Placement.Base == tuple(box.Placement.Base)
    np.testing.assert_allclose(stored_box.Placement.Rotation.Q, box.Placement.Rotation.Q)


def test_another_origin_moves_the_repaired_hull_and_the_places_that_it_names(document, monkeypatch):
    box = Part.makeBox(10000, 2000, 3000)
    sides = [each for each in box.Faces if each.BoundBox.YMax > 1 and each.BoundBox.ZMin < 1]
    snapshot = Snapshot([add(document, "Part::Feature", "Half", Shape=Part.Compound(sides))])
    axes = Axes(origin=(4.5, 0, -1.25))
    afresh = build_hull([snapshot.rough()], "Hull", axes)
    snapshot.hull("Hull", Axes(), "auto")
    monkeypatch.delattr(meshing, "build_hull")
    moved = snapshot.hull("Hull", axes, "auto")
    np.testing.assert_allclose(moved.mesh.bounds, [(-4.5, -2, 1.25), (5.5, 2, 4.25)], atol=1e-6)
    assert [each.description for each in moved.repairs] == [r.description for r in afresh.repairs]
    assert "x = -4.500 to 5.500" in moved.repairs[-1].description
    np.testing.assert_allclose(moved.repairs[-1].edges[..., 2], 4.25)


def test_a_refusal_names_its_place_from_the_chosen_origin(document):
    sides = [each for each in Part.makeBox(10000, 2000, 3000).Faces if each.BoundBox.ZMax > 1]
    snapshot = Snapshot([add(document, "Part::Feature", "Lid", Shape=Part.Compound(sides))])
    with pytest.raises(InputError, match=r"x = -4\.000 to 6\.000"):
        snapshot.hull("Hull", Axes(origin=(4, 0, 0)), "no")
