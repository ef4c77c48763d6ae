"""The reshaped hull object, and the ship on it."""

from math import inf

import FreeCAD
import Part
import pytest

from stability_wb import InputError, Reshaping, hydrostatics, load_ship, reshape
from stability_wb.document import (
    edit,
    import_hull,
    make_condition,
    make_hull,
    make_ship,
    open_example,
    reshape_ship,
    ship_of,
)
from stability_wb.document.meshing import fingerprint
from stability_wb.document.reshaped_shape import ParentShape
from stability_wb.formats.freecad.fcstd import read_document
from stability_wb.solver.load import unchecked_load
from support.documents import add_barge


@pytest.fixture(scope="module")
def example():
    old = open_example()
    drawn = fingerprint(old.Hull)
    new = reshape_ship(
        old, cvp=0.82, protected=[{"x": [210, inf], "z": [0, 9]}], lower=("Low-GM arrival", 0.2)
    )
    yield old, new, drawn
    FreeCAD.closeDocument(old.Document.Name)


def test_a_generated_hull_becomes_a_valid_solid_of_as_many_nurbs_faces(example):
    old, new = (ship.Hull[0].Shape for ship in example[:2])
    assert new.ShapeType == "Solid"
    assert new.isValid()
    assert new.Volume > 0
    assert len(new.Faces) == len(old.Faces)
    assert all(isinstance(face.Surface, Part.BSplineSurface) for face in new.Faces)


def test_the_new_ship_has_the_cvp_at_the_same_volume(example):
    old, new = (hydrostatics(ship, ship.design_draft) for ship in map(ship_of, example[:2]))
    assert new.cvp[0] == pytest.approx(0.82, abs=1e-3)
    assert new.volume[0] == pytest.approx(old.volume[0], rel=1e-3)


def test_the_original_stays(example):
    old, new, drawn = example
    assert fingerprint(old.Hull) == drawn
    assert new.Hull[0].Parent is old


def test_members_carry_over_under_their_own_names(example):
    old, new = map(ship_of, example[:2])
    for kind in ("conditions", "bulkheads", "compartments", "openings", "lightship"):
        assert [each.name for each in getattr(new, kind)] == [e.name for e in getattr(old, kind)]


def test_a_condition_is_lowered(document):
    new = ship_of(reshape_ship(add_barge(document), lower=("Solid", 0.25)))
    assert unchecked_load(new, new.condition("Solid")).cog[2] == pytest.approx(6.75)


def test_the_hull_follows_its_targets_and_its_parent(document):
    barge = add_barge(document)
    hull = reshape_ship(barge, breadth=25).Hull[0]
    edit(hull, Breadth=30)
    barge.Hull[0].Height = 12_000
    document.recompute()
    assert hull.Shape.Volume / 1e9 == pytest.approx(100 * 30 * 12)


def test_a_change_of_the_parents_loading_leaves_the_shape_alone(document):
    barge = add_barge(document)
    hull = reshape_ship(barge, breadth=25).Hull[0]
    shape = hull.Shape
    make_condition(barge, "Other", [{"name": "All", "mass": 9000, "cog": [50, 0, 5]}])
    document.recompute()
    assert hull.Shape.isPartner(shape)


def test_a_refused_target_is_a_problem_until_it_is_mended(document):
    ship = reshape_ship(add_barge(document), breadth=25)
    hull = edit(ship.Hull[0], CVP=0.8)
    document.recompute()
    assert hull.Shape.isNull()
    with pytest.raises(InputError, match="CVP of this hull stays"):
        ship_of(ship)
    edit(hull, CVP=0)
    document.recompute()
    assert ship_of(ship).hull.mesh.volume == pytest.approx(25_000)


@pytest.mark.parametrize("asked", [{"cvp": 0.8}, {"cpv": 1}, {"protected": [{"w": [0, 1]}]}])
def test_a_refused_call_adds_nothing(document, asked):
    barge = add_barge(document)
    count = len(document.Objects)
    with pytest.raises(InputError):
        reshape_ship(barge, **asked)
    assert len(document.Objects) == count


def test_a_placed_cylinder_is_stretched_exactly(document):
    tube = document.addObject("Part::Cylinder", "Tube")
    tube.Radius, tube.Height = 4000, 50_000
    tube.Placement = FreeCAD.Placement(
        FreeCAD.Vector(7000, 0, 4000), FreeCAD.Rotation(FreeCAD.Vector(0, 1, 0), 90)
    )
    document.recompute()
    ship = make_ship([tube], Bow="+x", Up="+z", DesignDraft=4)
    new = reshape_ship(ship, length=60, new_draft=6)
    assert new.Hull[0].Shape.isValid()
    assert ship_of(new).hull.mesh.volume == pytest.approx(3.14159 * 4 * 6 * 60, rel=1e-3)


def test_a_mesh_becomes_a_mesh_that_is_read_without_freecad(document, shared, tmp_path):
    mesh = import_hull(document, shared / "hulls/mesh/dtmb5415.stl")
    old = make_ship([mesh], "Frigate", DesignDraft=6.15)
    new = reshape_ship(old, cvp=0.68)
    assert new.Hull[0].TypeId.startswith("Mesh::")
    assert not ParentShape(old).is_brep
    document.saveAs(str(tmp_path / "two.FCStd"))
    stored = load_ship(tmp_path / "two.FCStd", object="Frigate reshaped")
    assert hydrostatics(stored, stored.design_draft).cvp[0] == pytest.approx(0.68, abs=1e-3)


def test_a_saved_hull_is_still_parametric(tmp_path):
    first, file = FreeCAD.newDocument(), str(tmp_path / "barge.FCStd")
    reshape_ship(add_barge(first), breadth=25)
    first.saveAs(file)
    FreeCAD.closeDocument(first.Name)
    assert read_document(file).find("ReshapedHull").Parent.Label == "Barge"
    again = FreeCAD.openDocument(file)
    hull = edit(again.ReshapedHull, Length=120)
    again.recompute()
    volume = hull.Shape.Volume
    FreeCAD.closeDocument(again.Name)
    assert volume / 1e9 == pytest.approx(120 * 25 * 10)


def test_a_prepared_solid_needs_no_document():
    document = FreeCAD.newDocument()
    hull = make_hull(document)
    document.recompute()
    ship = make_ship([hull])
    solid, reshaped = ParentShape(ship).hull, reshape(ship_of(ship), Reshaping(cp=0.68))
    FreeCAD.closeDocument(document.Name)
    made = reshaped.on(solid(reshaped))
    assert hydrostatics(made.ship, made.draft).cp[0] == pytest.approx(0.68, abs=1e-3)


def test_an_open_half_from_iges_meets_its_target(document, shared):
    faces = import_hull(document, shared / "hulls/brep/kcs_half.iges")
    axes = {"Unit": "mm", "Scale": 31.6, "Bow": "-x", "Up": "+z", "Origin": (0, 0, -10.8)}
    new = ship_of(reshape_ship(make_ship([faces], DesignDraft=10.8, **axes), cvp=0.81))
    assert hydrostatics(new, new.design_draft).cvp[0] == pytest.approx(0.81, abs=1e-3)
