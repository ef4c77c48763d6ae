"""Undo, save, reopen, rename and delete."""

import FreeCAD
import FreeCADGui
import pytest

from stability_wb.gui.panels.panel import Panel
from stability_wb.gui.session import session
from stability_wb.gui.view_providers import ViewProvider
from support import gui, loading
from support.documents import add_box

GM = 13 / 6


def gm():
    return gui.criterion("is-code/gm")["value"]


def test_each_command_is_one_undo_step():
    document = FreeCAD.newDocument()
    box = add_box(document)
    steps = document.UndoCount
    for command in ("CreateShip", "AddCondition"):
        gui.run(command, box)
        gui.press("Ok")
    assert document.UndoCount == steps + 2
    before = gm()
    document.undo()
    gui.settle()
    assert "needs a loading condition" in gui.banner()
    document.undo()
    gui.settle()
    assert document.Objects == [box]
    assert not gui.drawn_texts()
    document.redo()
    document.redo()
    assert gm() == before


def test_an_edit_of_the_ship_is_undone(barge):
    panel = gui.double_click(barge)
    gui.type_in(panel.fields.widgets["WaterDensity"], "1.25")
    gui.press("Ok")
    assert session().ship_view.position.draft_mid == pytest.approx(4.1)
    barge.Document.undo()
    assert gm() == pytest.approx(GM)


def test_a_saved_document_reopens_with_the_same_result(barge, tmp_path):
    path = str(tmp_path / "barge.FCStd")
    barge.Document.saveAs(path)
    FreeCAD.closeDocument(barge.Document.Name)
    document = FreeCAD.openDocument(path)
    assert gm() == pytest.approx(GM)
    assert isinstance(document.Ship.ViewObject.Proxy, ViewProvider)
    assert loading.stored(gui.double_click(document.Condition), "Weights")[0]["mass"] == 10250


def test_names_stay_text_and_renaming_breaks_no_link(barge):
    name = "<b>$\\frac{$ 船'\"); raise SystemExit #"
    barge.Hull[0].Label = "Renamed"
    panel = gui.double_click(barge.Document.Condition)
    gui.type_in(panel.fields.widgets["Label"], name)
    gui.press("Ok")
    assert barge.Document.Condition.Label == name
    assert gui.criterion("is-code/gm")["condition"] == name
    assert session().dock.conditions.combo.currentText() == name


def test_deleting_the_hull_gives_a_message_and_undo_brings_it_back(barge):
    document = barge.Document
    document.openTransaction("Delete")
    document.removeObject("Box")
    document.commitTransaction()
    gui.settle()
    assert "has been deleted" in gui.banner()
    assert session().dock.view.sheet is None
    document.undo()
    document.recompute()
    assert gm() == pytest.approx(GM)


def test_deleting_the_ship_takes_its_conditions_and_leaves_the_hull(barge):
    document = barge.Document
    FreeCADGui.Selection.clearSelection()
    FreeCADGui.Selection.addSelection(barge)
    FreeCADGui.runCommand("Std_Delete")
    assert [obj.Name for obj in document.Objects] == ["Box"]


def test_the_ship_follows_a_container_that_its_hull_is_moved_into(barge):
    gui.run("FloatingPosition")
    container = barge.Document.addObject("App::Part", "Yard")
    container.addObject(barge.Hull[0])
    gui.settle()
    container.Placement.Base.z = 1000
    barge.Document.recompute()
    assert gui.result()["draft_m"] == pytest.approx(6)


def test_a_panel_closes_with_its_document(barge):
    gui.double_click(barge.Document.Condition)
    FreeCAD.closeDocument(barge.Document.Name)
    gui.settle()
    assert Panel.active is None
    assert not FreeCADGui.Control.activeDialog()
