"""Parts of objects, loose surfaces and generated hulls, live and from the saved document."""

import math

import numpy as np
import Part
import pytest
from FreeCAD import Placement, Rotation, Vector

from stability_wb.document import meshing
from stability_wb.document.generated_hull import make_hull
from stability_wb.document.meshing import Snapshot, fingerprint
from stability_wb.errors import InputError
from stability_wb.formats.freecad.fcstd import read_document
from stability_wb.formats.freecad.fcstd_geometry import stored_sources
from stability_wb.geometry.axes import Axes
from stability_wb.geometry.cutting import cut_level
from stability_wb.model.hull_builder import build_hull

SECOND_BOX = tuple(f"Face{number}" for number in range(7, 13))


@pytest.fixture
def boxes(document):
    shapes = [Part.makeBox(1000, 1000, 1000), Part.makeBox(2000, 3000, 4000, Vector(5000, 0, 0))]
    return add(document, "Part::Feature", "Boxes", Shape=Part.Compound(shapes), Placement=pose(1))


def add(document, type_id, name, **properties):
    item = document.addObject(type_id, name)
    for key, value in properties.items():
        setattr(item, key, value)
    document.recompute()
    return item


def pose(number):
    return Placement(Vector(20000 * number, 7000, -3000), Rotation(25 * number, 10, -35))


def hull_of(*entries):
    return Snapshot(entries).hull("Hull", Axes(), "no")


def assert_is_solid(hull, shape):
    (solid,) = shape.Solids
    assert hull.mesh.volume == pytest.approx(solid.Volume / 1e9)
    np.testing.assert_allclose(1000 * hull.mesh.centroid, tuple(solid.CenterOfMass), atol=0.01)


@pytest.mark.parametrize("names", [SECOND_BOX, ("Shell2",), ("Solid2",)])
def test_chosen_elements_alone_make_the_hull(boxes, names):
    assert_is_solid(hull_of((boxes, names)), boxes.Shape.Solids[1])


def test_faces_chosen_one_by_one_or_twice_count_once(boxes):
    entries = [(boxes, (name,)) for name in (*SECOND_BOX, "Face7")]
    assert fingerprint(entries) == fingerprint([(boxes, SECOND_BOX)]) != fingerprint([boxes])
    assert fingerprint([(boxes, ("",)), (boxes, SECOND_BOX)]) == fingerprint([boxes])


def test_path_through_a_link_and_a_container_lies_where_freecad_puts_it(document, boxes):
    container = add(document, "App::Part", "Container", Placement=pose(2), Group=[boxes])
    link = add(document, "App::Link", "Link", LinkedObject=container, Placement=pose(3))
    for item in (container, link):
        expected = Part.getShape(item, "Boxes.Solid2", needSubElement=True)
        assert_is_solid(hull_of((item, ("Boxes.Solid2",))), expected)


@pytest.mark.parametrize("transform", [False, True])
def test_link_to_a_member_lies_where_freecad_puts_it(document, boxes, transform):
    boxes.Shape = Part.makeBox(2000, 3000, 4000)
    boxes.Placement = pose(1)
    container = add(document, "App::Part", "Container", Placement=pose(2), Group=[boxes])
    link = add(document, "App::Link", "Link", LinkedObject=(container, "Boxes."))
    link.LinkTransform, link.Placement = transform, pose(3)
    document.recompute()
    assert_is_solid(hull_of(link), Part.getShape(link))


def test_link_to_an_element_lies_where_freecad_puts_it(document, boxes):
    link = add(document, "App::Link", "Link", LinkedObject=(boxes, "Solid2"), Placement=pose(3))
    expected = boxes.Shape.Solids[1]
    expected.Placement = pose(3).multiply(pose(1).inverse()).multiply(expected.Placement)
    assert_is_solid(hull_of(link), expected)


@pytest.mark.parametrize("kind", ["ShapeBinder", "SubShapeBinder"])
def test_binder_of_faces_makes_a_hull(document, boxes, kind):
    binder = add(document, f"PartDesign::{kind}", "Binder", Support=[(boxes, SECOND_BOX)])
    assert hull_of(binder).mesh.volume == pytest.approx(24)


@pytest.mark.parametrize(
    ("name", "cause"),
    [("Face13", "Boxes has no Face13"), ("Edge1", "not a face"), ("Pad.Face1", "no member Pad")],
)
def test_element_that_is_no_surface_of_the_object_is_refused(boxes, name, cause):
    with pytest.raises(InputError, match=cause):
        hull_of((boxes, (name,)))


def test_one_object_a_face_is_sewn_before_tessellation(document):
    objects = []
    for number, face in enumerate(Part.makeCylinder(1000, 5000).Faces):
        own = face.copy()
        own.transformShape(pose(number).inverse().toMatrix(), True)
        objects.append(add(document, "Part::Feature", "Face", Shape=own, Placement=pose(number)))
    hull = hull_of(*objects)
    assert hull.mesh.volume == pytest.approx(5 * math.pi, rel=5e-4)
    assert not {repair.kind for repair in hull.repairs} - {"oriented", "reversed"}


def test_generated_hull_needs_no_kernel_live_or_saved(document, tmp_path, monkeypatch):
    monkeypatch.delattr(meshing, "tessellated")
    generated = make_hull(document)
    generated.Placement.Base = Vector(-1000, 0, 2000)
    document.recompute()
    document.saveAs(str(tmp_path / "ship.FCStd"))
    stored = read_document(tmp_path / "ship.FCStd").objects[generated.Name]
    for hull in (hull_of(generated), build_hull(stored_sources([stored]), "Hull", Axes())):
        volume = cut_level(hull.mesh, 2 + 9.85).volume[0]
        assert abs(volume / (0.65 * 216 * 35 * 9.85) - 1) <= hull.mesh_error <= 5e-4
        assert len(hull.mesh) <= 30_000


def test_generated_hull_that_awaits_a_recompute_is_its_shape_as_drawn(document):
    generated = make_hull(document, Length=20, Breadth=4, Depth=2, Draft=1, Bulb=False)
    document.recompute()
    generated.BlockCoefficient = 0.7
    assert cut_level(hull_of(generated).mesh, 1).volume[0] == pytest.approx(0.65 * 80, rel=5e-4)
