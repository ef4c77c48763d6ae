"""Every field and table gets the display's own clicks and keys, which FreeCAD must not take."""

import FreeCADGui
import pytest

from stability_wb.document import edit, make_bulkhead, settle_arrangement, ship_of
from stability_wb.gui.analyses import ANALYSES
from stability_wb.gui.demo import pause, wait_while
from stability_wb.gui.panels.panel import Panel
from stability_wb.gui.qt import QtCore, QtGui, QtWidgets
from stability_wb.gui.session import session
from stability_wb.gui.widgets.row_editor import RowEditor
from support import gui
from support.panels import each_panel

KEYS = "1", "2", "3", "4", "5", "6", "0", "7", "BackSpace"
TYPED = "1234560"
FIELDS = QtWidgets.QLineEdit, QtWidgets.QAbstractSpinBox, QtWidgets.QComboBox, QtWidgets.QCheckBox


@pytest.fixture
def taken():
    """The shortcuts that have fired. Backspace is made one, as it is on macOS."""
    window, fired = FreeCADGui.getMainWindow(), []
    mac = (getattr(QtGui, "QAction", None) or QtWidgets.QAction)("Delete", window)
    mac.setShortcut(QtGui.QKeySequence("Backspace"))
    window.addAction(mac)

    class Spy(QtCore.QObject):
        def eventFilter(self, _action, event):
            if event.type() == QtCore.QEvent.Shortcut:
                fired.append(event.key().toString())
            return False

    spy = Spy()
    for action in window.findChildren(type(mac)):
        if not action.shortcut().isEmpty():
            action.installEventFilter(spy)
    yield fired
    window.removeAction(mac)


def into_sight(widget):
    child, holder = widget, widget.parentWidget()
    while holder is not None:
        if isinstance(holder, QtWidgets.QStackedWidget):
            holder.parentWidget().setCurrentWidget(child)
        child, holder = holder, holder.parentWidget()
    pause(1)
    holder = widget.parentWidget()
    while holder is not None:
        if isinstance(holder, QtWidgets.QScrollArea):
            holder.ensureWidgetVisible(widget, 0, 10)
        holder = holder.parentWidget()
    return widget.isVisible() and widget.isEnabled()


def send(widget, place, *keys):
    """Nothing is awaited, since only the keys matter here."""
    at = widget.mapToGlobal(place) * widget.devicePixelRatioF()
    click = ("click", 1) * (not isinstance(widget, QtWidgets.QComboBox))
    gui.xdotool("mousemove", at.x(), at.y(), *click, "key", "--delay", 2, *keys)


def field_faults(widget):
    place = QtCore.QPoint(8, widget.height() // 2)
    if isinstance(widget, QtWidgets.QCheckBox):
        before = widget.isChecked()
        send(widget, place, "space", "BackSpace")
        return [widget.text()] * (widget.isChecked() != before)
    if isinstance(widget, QtWidgets.QComboBox):
        widget.setFocus()  # a click would open its list
        send(widget, place, "0", "BackSpace")
        return []
    send(widget, place, "ctrl+a", *KEYS)
    if isinstance(widget, QtWidgets.QAbstractSpinBox):  # its range may turn some digits away
        return [widget.text()] * (not widget.hasFocus())
    is_right = widget.text() == TYPED
    fault = f"{widget.toolTip() or widget.placeholderText()}: {widget.text()!r}"
    return [fault] * (not is_right)


def table_faults(table):
    for column, entry in enumerate(table._entries):
        if not (entry.read_only or entry.choices or table.isColumnHidden(column)):
            index = table.model().index(0, column)
            table.setCurrentIndex(QtCore.QModelIndex())
            for _ in range(3):  # a message that grows may move the table from under the pointer
                table.scrollTo(index)
                if table.currentIndex() != index:
                    send(table.viewport(), table.visualRect(index).center(), "shift")
            gui.xdotool("key", "--delay", 2, *KEYS, "Return")
            if (text := table.item(0, column) and table.item(0, column).text()) != TYPED:
                yield f"{entry.title}: {text!r}"


def faults_in(holder):
    """Yields a fault, or None, for each field and table."""
    holder.window().activateWindow()
    pause(150)
    for widget in holder.findChildren(QtWidgets.QWidget):
        is_inner = isinstance(widget.parentWidget(), (*FIELDS, QtWidgets.QAbstractScrollArea))
        if isinstance(widget, RowEditor) and widget.rowCount() and into_sight(widget):
            yield from (None, *table_faults(widget))
        elif isinstance(widget, FIELDS) and not is_inner and into_sight(widget):
            yield from (None, *field_faults(widget))


def test_every_field_and_table_of_every_panel_keeps_its_keys(barge, taken):
    tank = {"name": "Tank", "purpose": "ballast", "x": [35, 65], "y": [-8, 8], "z": [2, 8]}
    edit(barge, Compartments=[tank], FrameSpacing=0.5)
    for x in (30, 70):
        make_bulkhead(barge, f"At {x}", Position=x)
    settle_arrangement(barge)
    barge.Document.recompute()
    found = []
    for name, panel in each_panel(barge):
        found += [f and f"{name}, {f}" for f in faults_in(getattr(panel, "form", panel))]
        assert taken == [], name
        assert Panel.active is (panel if isinstance(panel, Panel) else None), name
    FreeCADGui.getMainWindow().activateWindow()
    assert list(filter(None, found)) == []
    assert len(found) > 150


def test_every_option_of_the_dock_keeps_its_keys(barge, taken):
    found = []
    for name, analysis in ANALYSES.items():
        if analysis.listed and analysis.fields:
            session().dock.show_options(name)
            found += [f and f"{name}, {f}" for f in faults_in(session().dock.form(name))]
            session().close()
            session().dock.show()
    wait_while(lambda: session().busy)
    assert (list(filter(None, found)), taken) == ([], [])
    assert len(found) > 30


def test_typed_weights_are_stored_and_backspace_deletes_no_object(barge, taken):
    condition = barge.Document.Condition
    table = gui.double_click(condition).weights
    gui.select(condition)
    for column, text in ((1, "10250"), (4, "6.5")):
        gui.click_cell(table, 0, column)
        gui.xdotool("key", "BackSpace")
        gui.type_keys(text)
    gui.press("Ok")
    (weight,) = ship_of(barge).conditions[0].weights
    assert (weight.mass, weight.cog[2], taken) == (10250, 6.5, [])


def test_the_3d_view_still_has_its_shortcuts(barge):
    gui.click_at((50, 0, 10))
    gui.type_keys("2")
    pause(1500)  # the view turns slowly
    direction = FreeCADGui.ActiveDocument.ActiveView.getViewDirection()
    assert tuple(direction) == pytest.approx((0, 0, -1), abs=0.05)


@pytest.mark.parametrize("text", ["0,5", "0.5"])
def test_a_box_takes_either_decimal_mark(barge, text):
    panel = gui.run("AddDeck")
    gui.click_on(panel.fields.widgets["Position"])
    gui.xdotool("key", "ctrl+a")
    gui.type_keys(text)
    assert panel.fields.values()["Position"] == 0.5


def test_escape_and_undo_in_a_table_take_back_the_cell_and_nothing_else(barge, taken):
    panel = gui.double_click(barge.Document.Condition)
    table = panel.weights
    before = table.rows()
    for keys in (("4", "Escape"), ("4", "Return", "ctrl+z"), ("Delete", "ctrl+z")):
        gui.click_cell(table, 0, 4)
        gui.type_keys("")
        gui.xdotool("key", "--delay", 60, *keys)
        gui.settle()
        assert (table.rows(), Panel.active, taken) == (before, panel, []), keys
