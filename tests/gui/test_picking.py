"""The workbench does what was picked, with the display's own pointer."""

import FreeCAD
import FreeCADGui
import pytest

from stability_wb.document import make_ship, ship_of
from stability_wb.formats.freecad.schema import members
from stability_wb.gui.demo import pause
from stability_wb.gui.panels.panel import Panel
from stability_wb.gui.qt import QtWidgets
from stability_wb.gui.session import session
from support import gui, loading
from support.documents import add_box
from support.modelling import ACROSS, add_body, add_moonpool, add_sketch, draw, rectangle


def run_on_selection(command):
    FreeCADGui.runCommand(f"Stability_{command}")
    gui.settle()
    return Panel.active


def pick_from_above(*points):
    gui.look("Top", 0.8)
    for number, point in enumerate(points):
        gui.move_to(point)
        gui.xdotool(*("keydown", "ctrl") * bool(number), "sleep", 0)
        gui.press_button("click")
        gui.xdotool("keyup", "ctrl")


def mass():
    gui.settle()
    return session().outcome.stability.load.mass


def test_a_body_and_its_link_are_two_hulls_that_follow_later_features():
    document = FreeCAD.newDocument()
    body, twin = add_body(document), document.addObject("App::Link", "Twin")
    twin.LinkedObject, twin.Placement.Base = body, FreeCAD.Vector(0, -20000, 0)
    document.recompute()
    gui.settle()
    pick_from_above((10, 0, 6), (10, -20, 6))
    assert "B 32.00 m" in run_on_selection("CreateShip").banner.text()
    gui.press("Ok")
    assert session().ship_object.Hull == [body, twin]
    add_moonpool(body)
    gui.settle()
    assert session().ship.hull.mesh.volume == pytest.approx(2 * 3600)


def test_one_click_turns_a_ship_from_a_feature_to_its_body():
    body = add_body(FreeCAD.newDocument())
    ship = make_ship([body.Tip], "Ship")
    add_moonpool(body)
    gui.run("Hydrostatics")
    notice = session().dock.notice
    assert notice.isVisible()
    gui.screenshot("picking-feature")
    gui.click_on(notice.button)
    assert (ship.Hull, notice.isVisible()) == ([body], False)
    assert session().ship.hull.mesh.volume == pytest.approx(3600)
    body.Document.undo()
    assert ship.Hull == [body.Document.Box]


def test_a_sketch_a_datum_and_a_face_each_make_a_bulkhead(barge):
    document = barge.Document
    sketch = add_sketch(document, "Sketch", rectangle(12, -1, 11), 15)
    datum = document.addObject("PartDesign::Body", "Body").newObject("PartDesign::Plane", "Datum")
    datum.Placement = FreeCAD.Placement(FreeCAD.Vector(40000, 0, 0), ACROSS)
    block = add_box(document, 70, 30, 12, "Block")
    document.recompute()
    for path, x in ((("Sketch", ""), 15), (("Body", "Datum."), 40), (("Block", "Face2"), 70)):
        FreeCADGui.Selection.clearSelection()
        FreeCADGui.Selection.addSelection(document.Name, *path)
        panel = run_on_selection("AddBulkhead")
        assert panel.fields.values()["Position"] == pytest.approx(x)
        assert not panel.notice.isVisible()
        gui.press("Ok")
    assert [each.Surface for each in members(barge, "Bulkhead")] == [sketch, datum, block]


def test_a_selection_that_is_not_used_is_named(barge):
    block = add_box(barge.Document, 70, 30, 12, "Block")
    for command in ("AddBulkhead", "Openings"):
        assert "not used: 'Block'" in gui.run(command, block).notice.text()
        gui.press("Cancel")
    gui.start("FloatingPosition", block)
    assert "not used: 'Block'" in FreeCADGui.getMainWindow().statusBar().currentMessage()


def test_the_tanker_keeps_its_cargo_as_bulkheads_come_and_go():
    gui.run("OpenTanker")
    ship, before = session().ship_object, mass()
    count = len(session().ship.compartments)
    panel = gui.run("AddBulkhead")
    gui.type_in(panel.fields.widgets["Frame"], "74")
    assert mass() == pytest.approx(before, abs=0.05)
    assert "Split off" in panel.banner.text()
    gui.screenshot("picking-split")
    gui.press("Ok")
    assert (mass(), len(session().ship.compartments)) == (
        pytest.approx(before, abs=0.05),
        count + 4,
    )

    gui.select(members(ship, "Bulkhead")[-1])
    FreeCADGui.runCommand("Std_Delete")
    assert (mass(), len(session().ship.compartments)) == (pytest.approx(before, abs=0.05), count)
    ship.Document.undo()
    assert (mass(), len(session().ship.compartments)) == (
        pytest.approx(before, abs=0.05),
        count + 4,
    )
    ship.Document.undo()

    gui.run("ProposeBulkheads")
    assert mass() == pytest.approx(before, abs=0.05)
    gui.screenshot("picking-proposal")
    gui.press("Ok")
    assert (mass(), session().ship.layout.warnings) == (pytest.approx(before, abs=0.05), ())


def test_a_side_view_that_is_chosen_on_a_heeled_ship_stays_square(barge):
    session().ship_view.heel_to(20)
    gui.look("Front")
    gui.run("FloatingPosition")
    direction = FreeCADGui.ActiveDocument.ActiveView.getViewDirection()
    assert tuple(direction) == pytest.approx((0, 1, 0), abs=1e-5)


def test_from_a_loft_and_sketches_to_a_saved_ship(tmp_path):
    document = FreeCAD.newDocument()
    body = document.addObject("PartDesign::Body", "Body")
    stern = add_sketch(body, "Stern", rectangle(6, 0, 6))
    bow = add_sketch(body, "Bow", rectangle(4, 0, 6), 60)
    loft = body.newObject("PartDesign::AdditiveLoft", "Loft")
    loft.Profile, loft.Sections = stern, [bow]
    plates = [add_sketch(document, "Plate", rectangle(8, -1, 7), x) for x in (15, 45)]
    document.recompute()
    gui.settle()

    pick_from_above((30, 0, 6))
    panel = run_on_selection("CreateShip")
    assert panel.fields.values()["Bow"] == "+x"
    gui.press("Ok")
    for plate in plates:
        gui.run("AddBulkhead", plate)
        gui.press("Ok")
    loading.click(gui.run("AddCondition"), "Estimate", "Mass")
    gui.type_keys("1845\t28\t0\t3.1")
    gui.press("Ok")
    gui.run("FloatingPosition")
    assert gui.result()["draft_m"] == pytest.approx(3, abs=0.001)

    draw(bow, rectangle(6, 0, 6))
    plates[0].Placement.Base.x = 20000
    document.recompute()
    assert gui.result()["draft_m"] == pytest.approx(2.5, abs=0.001)
    gui.screenshot("picking-journey")
    gm = gui.result()["gm_m"]
    document.saveAs(path := str(tmp_path / "journey.FCStd"))
    FreeCAD.closeDocument(document.Name)
    FreeCAD.openDocument(path)
    pause(100)
    gui.run("FloatingPosition")
    assert gui.result()["gm_m"] == pytest.approx(gm)
    rooms = ship_of(session().ship_object).layout.rooms.values()
    assert sorted(room.volume for room in rooms) == pytest.approx([1080, 1440, 1800])
    assert not QtWidgets.QApplication.activeModalWidget()
