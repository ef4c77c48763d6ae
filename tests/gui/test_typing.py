"""Every field and table gets the display's own clicks and keys, which FreeCAD must not take."""

from functools import partial

import FreeCADGui
import pytest

from stability_wb.analyses.declaration import Shown, analyses
from stability_wb.document import edit, make_bulkhead, settle_arrangement, ship_of
from stability_wb.gui.demo import pause, wait_while
from stability_wb.gui.loading.cells import KEYS as SHEET_KEYS
from stability_wb.gui.loading.table import LoadingTable
from stability_wb.gui.panels.panel import Panel
from stability_wb.gui.qt import Qt, QtCore, QtGui, QtWidgets
from stability_wb.gui.session import session
from stability_wb.gui.widgets.banner import Banner
from stability_wb.gui.widgets.row_editor import RowEditor
from support import gui, loading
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


def into_sight(widget, holder):
    """From the top down, since PySide 2 may drop a wrapper that comes from parentWidget."""
    for tabs in holder.findChildren(QtWidgets.QTabWidget):
        for number in (n for n in range(tabs.count()) if tabs.widget(n).isAncestorOf(widget)):
            tabs.setCurrentIndex(number)
    pause(1)
    for area in holder.findChildren(QtWidgets.QScrollArea):
        if area.isAncestorOf(widget):
            area.ensureWidgetVisible(widget, 0, 10)
    return widget.isVisible() and widget.isEnabled()


def click(widget, place):
    """No result is awaited, since only the keys matter here."""
    at = widget.mapToGlobal(place) * widget.devicePixelRatioF()
    gui.xdotool("mousemove", at.x(), at.y(), "click", 1)


def keys(*names):
    gui.xdotool("key", "--delay", 2, *names)


def focus(widget, place):
    """A busy FreeCAD takes the click late."""
    for _ in range(4):
        click(widget, place)
        if widget.hasFocus():
            return


def field_faults(widget):
    place = QtCore.QPoint(8, widget.height() // 2)
    if isinstance(widget, QtWidgets.QComboBox):
        widget.setFocus()  # a click would open its list
        keys("0", "BackSpace")
        return []
    focus(widget, place)
    if isinstance(widget, QtWidgets.QCheckBox):
        before = widget.isChecked()
        keys("space", "BackSpace")
        return [widget.text()] * (widget.isChecked() == before)
    keys("ctrl+a", *KEYS)
    if isinstance(widget, QtWidgets.QAbstractSpinBox):  # its range may turn some digits away
        return [widget.text()] * (not widget.hasFocus())
    fault = f"{widget.toolTip() or widget.placeholderText()}: {widget.text()!r}"
    return [fault] * (not comes_to(widget.text, TYPED))


def comes_to(read, expected):
    """Keys reach a busy FreeCAD late."""
    for _ in range(50):
        if read() == expected:
            return True
        pause(40)
    return False


def table_faults(table):
    for column, entry in enumerate(table._entries):
        if not (entry.read_only or entry.choices or table.isColumnHidden(column)):
            index = table.model().index(0, column)
            table.setCurrentIndex(QtCore.QModelIndex())
            for _ in range(3):  # the columns are fitted anew to what was typed
                table.scrollTo(index)
                if table.currentIndex() != index:
                    click(table.viewport(), table.visualRect(index).center())
            keys(*KEYS, "Return")
            if not comes_to(index.data, TYPED):
                yield f"{entry.title}: {index.data()!r}"


def sheet_faults(sheet):
    """Each cell that takes keys, in the first line of each group."""
    for group in dict.fromkeys(row.group for row in sheet.cells.rows):
        row = sheet.row_of(group) + 1
        for column, key in enumerate(SHEET_KEYS):
            if sheet.cells.rows[row].line.takes(key):
                index = sheet.cells.index(row, column)
                sheet.setCurrentIndex(QtCore.QModelIndex())
                for _ in range(3):
                    sheet.scrollTo(index)
                    if sheet.currentIndex() != index:
                        click(sheet.viewport(), sheet.visualRect(index).center())
                keys(*KEYS, "Return")
                if not comes_to(partial(index.data, Qt.EditRole), TYPED):
                    yield f"{group}, {key}: {index.data()!r}"


def twice(faults_of, widget, holder):
    """A panel that is still being laid out may miss a click. A stolen key is stolen every time."""
    if not list(faults_of(widget)):
        return []
    pause(1000)
    into_sight(widget, holder)
    return list(faults_of(widget))


def faults_in(holder):
    """Yields a fault, or None, for each field and table."""
    for banner in holder.findChildren(Banner):  # or a message would move the fields under it
        banner.label.setFixedHeight(30)
    holder.window().activateWindow()
    pause(150)
    for table in holder.findChildren(RowEditor):
        if table.rowCount() and into_sight(table, holder):
            yield from (None, *twice(table_faults, table, holder))
    for sheet in holder.findChildren(LoadingTable):
        assert into_sight(sheet, holder)
        yield from (None, *twice(sheet_faults, sheet, holder))
    fields = [widget for kind in FIELDS for widget in holder.findChildren(kind)]
    boxes = [*holder.findChildren(RowEditor), *holder.findChildren(LoadingTable), *fields]
    for widget in [w for w in fields if not any(b is not w and b.isAncestorOf(w) for b in boxes)]:
        if into_sight(widget, holder):
            yield from (None, *twice(field_faults, widget, holder))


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
    for name in analyses(Shown.DOCK):
        if session().dock.form(name).fields:
            session().dock.show_options(name)
            found += [f and f"{name}, {f}" for f in faults_in(session().dock.form(name))]
            session().close()
            session().dock.show()
    wait_while(lambda: session().busy)
    assert (list(filter(None, found)), taken) == ([], [])
    assert len(found) > 30


def test_typed_weights_are_stored_and_backspace_deletes_no_object(barge, taken):
    condition = barge.Document.Condition
    panel = gui.double_click(condition)
    gui.select(condition)
    for column, text in (("Mass", "10250"), ("VCG", "6.5")):
        loading.click(panel, "Everything", column)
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
    before = panel.edits()
    for typed in (("4", "Escape"), ("4", "Return", "ctrl+z"), ("Delete", "ctrl+z")):
        loading.click(panel, "Everything", "VCG")
        gui.type_keys("")
        gui.xdotool("key", "--delay", 60, *typed)
        gui.settle()
        assert (panel.edits(), Panel.active, taken) == (before, panel, []), typed
