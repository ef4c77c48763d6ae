"""Compartments and openings in FreeCAD's tree, with real keys and clicks."""

import shutil

import FreeCAD
import FreeCADGui
import pytest

from stability_wb.document import edit, ship_of
from stability_wb.document.listing import listed_object, listed_objects
from stability_wb.formats.freecad.schema import values_of
from stability_wb.gui.demo import wait_while
from stability_wb.gui.panels.panel import Panel
from stability_wb.gui.qt import Qt, QtCore, QtWidgets
from stability_wb.gui.selection import selected_hull, selected_shapes
from stability_wb.gui.session import session
from stability_wb.report.colours import PURPOSE_COLOURS
from support import gui
from support.kept_files import DOCUMENT
from support.listing import add_divided, assert_in_step, listed_names


@pytest.fixture
def ship():
    ship = add_divided(FreeCAD.newDocument())
    gui.run("FloatingPosition")
    return ship


def compartment(ship, name):
    return listed_object(ship, "Compartment", name)


def in_tree(obj):
    """The tree, and the place in its model at which it shows the object."""
    trees = FreeCADGui.getMainWindow().findChildren(QtWidgets.QTreeView)
    tree = next(each for each in trees if each.inherits("Gui::TreeWidget") and each.isVisible())
    model = tree.model()

    def found():
        tree.expandAll()
        flags = Qt.MatchExactly | Qt.MatchRecursive
        return model.match(model.index(0, 0), Qt.DisplayRole, obj.Label, 1, flags)

    wait_while(lambda: not found())
    return tree, QtCore.QPersistentModelIndex(found()[0])


def click(obj):
    tree, index = in_tree(obj)
    tree.scrollTo(index)
    box = tree.visualRect(index)
    gui.click_on(tree.viewport(), QtCore.QPoint(box.left() + 55, box.center().y()))
    wait_while(lambda: FreeCADGui.Selection.getSelection() != [obj])
    return tree


def delete(*objects):
    gui.select(*objects)
    FreeCADGui.runCommand("Std_Delete")
    gui.settle()


def relabel(obj, label):
    obj.Label = label
    gui.settle()


def test_f2_renames_a_compartment_and_its_uses_as_one_undo_step(ship):
    document, item, draft = ship.Document, compartment(ship, "Aft"), gui.result()["draft_m"]
    steps, tree = document.UndoCount, click(item)
    FreeCADGui.getMainWindow().activateWindow()
    gui.xdotool("key", "F2")
    wait_while(lambda: not isinstance(tree.focusWidget(), QtWidgets.QLineEdit))
    gui.type_keys("At 20")  # as a bulkhead is called
    gui.xdotool("key", "Return")
    wait_while(lambda: document.UndoCount == steps)
    assert document.UndoCount == steps + 1
    for step, name in ((gui.settle, "At 20"), (document.undo, "Aft"), (document.redo, "At 20")):
        step()
        made = ship_of(ship)
        assert compartment(ship, name) == item
        assert (made.openings[0].compartment, *made.damages[0].compartments) == (name, name)
        assert gui.result()["draft_m"] == pytest.approx(draft)
        assert_in_step(ship)


def test_a_taken_or_empty_name_is_refused(ship):
    for label, words in (("fore", "Another compartment is named 'Fore'"), (" ", "needs a name")):
        relabel(compartment(ship, "Hold"), label)
        assert words in gui.message()
    relabel(listed_object(ship, "Opening", "Door"), "Hold")
    assert listed_names(ship, "Compartment") == ["Aft", "Hold", "Fore"]
    assert listed_names(ship, "Opening") == ["Vent", "Hold"]
    assert_in_step(ship)


def test_delete_removes_all_the_selected_rows_or_none(ship):
    document, steps = ship.Document, ship.Document.UndoCount
    count = len(document.Objects)
    delete(compartment(ship, "Hold"), compartment(ship, "Aft"))
    assert "'Aft' cannot be deleted" in gui.message()
    delete(ship.Group[-1])
    assert "Select the items" in gui.message()
    assert (document.UndoCount, len(document.Objects)) == (steps, count)
    delete(compartment(ship, "Hold"), *ship.Group[-1].Group)
    assert (document.UndoCount, len(document.Objects)) == (steps + 1, count - 4)
    for step, names in ((document.undo, ["Aft", "Hold", "Fore"]), (document.redo, ["Aft", "Fore"])):
        step()
        assert listed_names(ship, "Compartment") == names
        assert_in_step(ship)
    delete(compartment(ship, "Aft"), ship.Group[-1], ship)
    assert [each.Name for each in document.Objects] == ["Box"]
    document.undo()
    assert_in_step(ship)


def test_a_fill_of_an_unnamed_space_stays_in_it(ship):
    edit(ship, Compartments=values_of(ship)["Compartments"][:2])
    edit(ship.Document.Condition, Fills=[{"compartment": "Space 1", "fraction": 0.1}])
    delete(compartment(ship, "Hold"))
    assert ship_of(ship).layout.room("Space 1").mesh.bounds[0][0] == pytest.approx(80)


def test_a_double_click_opens_the_panel_at_its_row(ship):
    for kind, name in (("Opening", "Door"), ("Compartment", "Hold")):
        item = listed_object(ship, kind, name)
        assert gui.double_click(item).table.selected_names() == [name]
        relabel(item, "Other")
        assert "Close the open task panel" in gui.message()
        if kind == "Compartment":
            gui.paste(Panel.active.table, 1, 0, "Tank\tfuel")
        gui.press("Ok")
    _, index = in_tree(item)
    assert compartment(ship, "Tank") == item

    def colour():
        picture = index.data(Qt.DecorationRole).pixmap(64, 64).toImage()
        # FreeCAD 1.0 puts an eye before the icon.
        return picture.pixelColor(picture.width() - picture.height() // 2, picture.height() // 2)

    wait_while(lambda: colour().name() != PURPOSE_COLOURS["fuel"])


def test_an_item_is_no_shape_and_causes_no_calculation(ship):
    item, outcome = compartment(ship, "Hold"), session().outcome
    gui.select(item, ship.Group[-1])
    assert selected_shapes() == selected_hull() == []
    item.Visibility, item.Label2 = False, "A note"
    relabel(item, "Hold")
    assert session().outcome is outcome


def test_documents_open_unmodified(ship, tmp_path):
    add_divided(ship.Document)
    ship.Document.saveAs(path := str(tmp_path / "two.FCStd"))
    FreeCAD.closeDocument(ship.Document.Name)
    document = FreeCAD.openDocument(path)
    gui.settle()
    assert not FreeCADGui.ActiveDocument.Modified
    relabel(compartment(document.Ship001, "Fore"), "Peak")
    assert listed_names(document.Ship, "Compartment") == ["Aft", "Hold", "Fore"]
    assert listed_names(document.Ship001, "Compartment") == ["Aft", "Hold", "Peak"]
    assert_in_step(document.Ship001)
    FreeCAD.openDocument(str(shutil.copy(DOCUMENT, tmp_path)))
    gui.settle()
    assert not listed_objects(session().ship_object)
    assert not FreeCAD.ActiveDocument.UndoCount
