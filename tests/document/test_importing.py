"""A ship file into a document, and out again."""

import FreeCAD
import pytest

from stability_wb import gz_curve, hydrostatics, load_ship, save_ship
from stability_wb.document import edit, import_ship, make_ship, ship_of
from support.whole_ship import FUEL, SIDE, whole_ship


@pytest.fixture
def imported(tmp_path):
    save_ship(whole_ship(), tmp_path / "in.toml")
    document = FreeCAD.newDocument()
    yield import_ship(document, tmp_path / "in.toml")
    FreeCAD.closeDocument(document.Name)


def volumes(ship):
    return {name: room.volume for name, room in ship.layout.rooms.items()}


def assert_same(found, ship):
    same = (
        "name design_draft perpendiculars depth density service_speed_kn frame_spacing openings "
        "lightship damages deck_edge windage_profile rules inputs"
    )
    for key in same.split():
        assert getattr(found, key) == getattr(ship, key), key
    for kind, keys in (
        ("bulkheads", "name axis position x y z mirrored fixed"),
        ("compartments", "name purpose permeability steel_deduction"),
        ("conditions", "name fills with_lightship free_surface rule_98 inputs"),
    ):
        for ours, theirs in zip(getattr(found, kind), getattr(ship, kind), strict=True):
            assert [getattr(ours, k) for k in keys.split()] == [
                getattr(theirs, k) for k in keys.split()
            ]
    assert volumes(found) == pytest.approx(volumes(ship))
    above = [[mesh.volume for mesh in each.superstructures] for each in (found, ship)]
    assert above[0] == pytest.approx(above[1])
    assert hydrostatics(found, 5).wetted_area == pytest.approx(hydrostatics(ship, 5).wetted_area)
    for condition in ship.conditions:
        levers = [gz_curve(s, condition=condition.name, heels=[0, 30]).gz for s in (found, ship)]
        assert levers[0] == pytest.approx(levers[1], abs=1e-6)


def test_the_whole_ship_comes_back_from_a_document(imported, tmp_path):
    save_ship(ship_of(imported), tmp_path / "out.toml")
    assert_same(load_ship(tmp_path / "out.toml"), whole_ship())


def test_a_second_import_into_the_document_keeps_its_compartments(imported, tmp_path):
    second = ship_of(import_ship(imported.Document, tmp_path / "in.toml"))
    assert volumes(second) == pytest.approx(volumes(whole_ship()))


def test_edges_and_compartments_follow_a_bulkhead_that_is_moved_and_relabelled(imported):
    (aft,) = imported.Document.getObjectsByLabel("Aft")
    edit(aft, Frame=10, Label="Peak bulkhead")
    ship = ship_of(imported)
    extents = {each.name: each.x for each in ship.bulkheads}
    assert (extents["Tank top"][1], extents[SIDE][0]) == (8, 8)
    assert ship.layout.room(FUEL).volume == pytest.approx(20 * 8 * (2 - 0.04))
    assert ship.layout.warnings == ()


def test_a_depth_alone_does_not_fix_the_perpendiculars(tmp_path):
    (path := tmp_path / "in.toml").write_text("format = 1\ndepth = 9\nhull.box = [100, 20, 10]")
    document = FreeCAD.newDocument()
    imported = import_ship(document, path)
    ships = [ship_of(each) for each in (imported, make_ship(imported.Hull, Depth=9))]
    FreeCAD.closeDocument(document.Name)
    assert [(ship.depth, ship.basis.length) for ship in ships] == [(9, pytest.approx(96))] * 2
