"""Bulkheads that follow sketches, datum planes and faces, live and in the saved file."""

import FreeCAD
import pytest

from stability_wb import InputError, load_ship
from stability_wb.document import (
    edit,
    follow_bodies,
    make_bulkhead,
    make_condition,
    make_ship,
    remove,
    settle_arrangement,
    ship_of,
)
from stability_wb.solver.load import load_of
from support.documents import add_barge, add_box
from support.modelling import ACROSS, PROFILE, add_body, add_moonpool, add_sketch, draw, rectangle


def volumes(ship):
    rooms = ship.layout.rooms.values()
    return [room.volume for room in sorted(rooms, key=lambda room: room.mesh.centroid[0])]


@pytest.mark.parametrize(
    ("points", "more", "aft", "is_plane"),
    [
        (rectangle(12, -1, 11), {"x": 15}, 3000, True),
        ([(-30, -1), (30, -1), (0, 30)], {"x": 15}, 3000, False),
        ([], {"x": 15}, 3000, True),
        ([(15, 0), (15, 10)], {"turn": PROFILE, "closed": False}, 3000, True),
        ([(10, -1), (10, 4), (20, 4), (20, 11)], {"turn": PROFILE, "closed": False}, 3200, False),
    ],
)
def test_a_sketch_divides_the_hull_and_is_followed(document, points, more, aft, is_plane):
    ship, sketch = add_barge(document), add_sketch(document, "Sketch", points, **more)
    document.recompute()
    make_bulkhead(ship, "Drawn", Surface=sketch)
    assert volumes(ship_of(ship)) == pytest.approx([aft, 20000 - aft])
    assert (ship_of(ship).bulkheads[0].surface is None) == is_plane
    sketch.Placement.Base.x += 5000
    document.recompute()
    assert volumes(ship_of(ship))[0] == pytest.approx(aft + 1000)


def test_a_datum_plane_in_a_placed_body_and_a_face_of_a_solid(document, tmp_path):
    ship, body = add_barge(document), document.addObject("PartDesign::Body", "Body")
    datum = body.newObject("PartDesign::Plane", "Datum")
    datum.Placement = FreeCAD.Placement(FreeCAD.Vector(15000, 0, 0), ACROSS)
    body.Placement.Base.x = 10000
    plate = add_box(document, 60, 30, 12, "Block")
    make_bulkhead(ship, "By datum", Surface=datum)
    document.recompute()
    document.saveAs(path := str(tmp_path / "datum.FCStd"))
    assert volumes(load_ship(path)) == pytest.approx([5000, 15000])
    make_bulkhead(ship, "By face", Surface=plate, Face="Face2")
    assert [(b.axis, b.position) for b in ship_of(ship).bulkheads] == [("x", 25), ("x", 60)]


def test_a_script_splits_and_joins_a_full_tank(document):
    ship = add_barge(document)
    make_bulkhead(ship, "Aft", Position=20)
    edit(ship, Compartments=[{"name": "Tank", "purpose": "ballast", "at": [30, 0, 1]}])
    make_condition(ship, "Wet", [], Fills=[{"compartment": "Tank", "mass": 4000}])
    settle_arrangement(ship)

    def state():
        built = ship_of(ship)
        return [c.purpose for c in built.compartments], load_of(built, built.conditions[1]).mass

    new = make_bulkhead(ship, "New", Position=50)
    assert state() == (["ballast"] * 2, pytest.approx(4000))
    remove(new)
    assert state() == (["ballast"], pytest.approx(4000))


def test_a_ship_on_a_feature_opens_unchanged_with_a_warning_and_a_remedy(document):
    body = add_body(document)
    ship = make_ship([body.Tip], "Ship")
    add_moonpool(body)
    assert ship_of(ship).hull.mesh.volume == pytest.approx(4320)
    assert "misses any later one of 'Body'" in ship_of(ship).hull.warnings[0]
    follow_bodies(ship)
    assert (ship_of(ship).hull.mesh.volume, ship_of(ship).hull.warnings) == (
        pytest.approx(3600),
        (),
    )


def test_a_sketch_that_is_edited_to_divide_a_tank_loses_none_of_it(document):
    ship, sketch = add_barge(document), add_sketch(document, "Sketch", rectangle(12, -1, 8), 50)
    document.recompute()
    make_bulkhead(ship, "Aft", Position=20)
    make_bulkhead(ship, "Drawn", Surface=sketch)
    edit(ship, Compartments=[{"name": "Tank", "purpose": "ballast", "at": [30, 0, 1]}])
    make_condition(ship, "Wet", [], Fills=[{"compartment": "Tank", "fraction": 0.5}])
    settle_arrangement(ship)
    draw(sketch, rectangle(12, -1, 11))
    document.recompute()
    built = ship_of(ship)
    assert load_of(built, built.conditions[1]).mass == pytest.approx(8200)
    assert "'Drawn' now divides 'Tank'" in built.hull.warnings[0]


def test_a_face_of_a_solid_that_has_gained_faces_must_be_chosen_again(document):
    ship, body = add_barge(document), add_body(document, 60, 30, 12)
    make_bulkhead(ship, "By face", Surface=body, Face="Face2")
    add_moonpool(body)
    with pytest.raises(InputError, match="'Body' has gained or lost faces"):
        ship_of(ship)


def test_the_plane_of_a_bodys_origin_is_a_longitudinal_bulkhead(document, tmp_path):
    ship, body = add_barge(document), document.addObject("PartDesign::Body", "Body")
    body.Placement.Base.y = 2000
    plane = next(each for each in body.Origin.OriginFeatures if each.Role == "XZ_Plane")
    make_bulkhead(ship, "Girder", Surface=plane)
    document.recompute()
    document.saveAs(path := str(tmp_path / "origin.FCStd"))
    for built in (ship_of(ship), load_ship(path)):
        assert [(each.axis, each.position) for each in built.bulkheads] == [("y", pytest.approx(2))]
