"""The workbench's objects without a GUI."""

import FreeCAD
import Mesh
import pytest

from stability_wb import InputError, floating_position, load_ship
from stability_wb.document import edit, make_condition, make_hull, make_ship, ship_of
from stability_wb.geometry.mesh import box_mesh
from support.documents import add_barge, add_box


@pytest.fixture
def new_document():
    yield FreeCAD.newDocument()
    for name in list(FreeCAD.listDocuments()):
        FreeCAD.closeDocument(name)


def test_the_perpendiculars_follow_the_hull_until_they_are_set(new_document):
    barge = add_barge(new_document)
    new_document.Box.Length = 120_000
    new_document.recompute()
    assert ship_of(barge).ends == pytest.approx((0, 120))
    edit(barge, FollowHull=False, AftPerpendicular=2, ForwardPerpendicular=98)
    assert ship_of(barge).ends == (2, 98)


def test_a_string_of_rules_or_faces_is_names_and_not_letters(new_document):
    box = add_box(new_document, 20, 4, 2)
    new_document.recompute()
    ship = make_ship([(box, "Solid1")], Rules="is-code")
    assert ship_of(ship).rules == ("is-code",)
    assert ship_of(ship).hull.mesh.volume == pytest.approx(160)
    assert edit(ship, Rules="is-code, marpol-28").Rules == ["is-code", "marpol-28"]


def test_deleting_one_of_two_hulls_is_an_error_and_not_a_smaller_ship(new_document):
    hulls = [add_box(new_document, 20, 2, 2), add_box(new_document, 20, 2, 2)]
    hulls[1].Placement.Base.y = 6000
    new_document.recompute()
    catamaran = make_ship(hulls)
    assert ship_of(catamaran).hull.mesh.volume == pytest.approx(160)
    new_document.removeObject(hulls[1].Name)
    new_document.recompute()
    with pytest.raises(InputError, match="has been deleted"):
        ship_of(catamaran)


def test_a_generated_hull_that_cannot_be_made_leaves_no_old_shape(new_document):
    hull = make_hull(new_document, Length=100, Breadth=16, Depth=9, Draft=6)
    new_document.recompute()
    ship = make_ship([hull])
    assert ship_of(ship).design_draft == 6
    hull.BlockCoefficient = 0.99
    new_document.recompute()
    assert hull.Shape.isNull()
    with pytest.raises(InputError, match="can be"):
        ship_of(ship)


def test_a_bad_weight_is_named(new_document):
    barge = add_barge(new_document)
    make_condition(barge, "Bad", [{"name": "Crane", "mass": -1, "cog": [0, 0, 0]}])
    with pytest.raises(InputError, match="condition 'Bad': The mass of 'Crane'"):
        ship_of(barge)


def test_a_missing_property_is_added_on_opening(new_document, tmp_path):
    add_barge(new_document).removeProperty("WaterDensity")
    new_document.saveAs(path := str(tmp_path / "old.FCStd"))
    FreeCAD.closeDocument(new_document.Name)
    assert floating_position(ship_of(FreeCAD.openDocument(path).Ship)).draft_mid == pytest.approx(5)


def test_a_later_format_is_refused(new_document):
    barge = add_barge(new_document)
    barge.FormatVersion = 99
    with pytest.raises(InputError, match="later release"):
        ship_of(barge)


def test_a_saved_ship_is_read_without_freecad(new_document, tmp_path):
    mesh = new_document.addObject("Mesh::Feature", "Hull")
    mesh.Mesh = Mesh.Mesh(
        box_mesh((-500, -100, -50), (500, 100, 50)).triangles.reshape(-1, 3).tolist()
    )
    ship = make_ship([mesh], "Model", Scale=100, Origin=(-50, 0, -5), WaterDensity=1)
    make_condition(ship, "Solid", [{"name": "All", "mass": 8000, "cog": [50, 0, 5]}])
    new_document.saveAs(path := str(tmp_path / "model.FCStd"))
    position = floating_position(load_ship(path))
    assert (position.draft_mid, position.trim) == pytest.approx((4, 0), abs=1e-5)
