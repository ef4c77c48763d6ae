"""What the keys do in the arrangement's tab."""

from typing import Any

import FreeCAD

from stability_wb.gui.arrangement.tools import Tool
from stability_wb.gui.panel_place import is_task_open
from stability_wb.gui.qt import Qt, QtGui, QtWidgets


def takes(event: Any) -> bool:
    is_figure = event.text().isdigit() or event.text() in ("-", ".")
    is_history = any(map(event.matches, (QtGui.QKeySequence.Undo, QtGui.QKeySequence.Redo)))
    return is_figure or is_history or event.key() == Qt.Key_Escape


def press(tab: Any, event: Any) -> None:
    document, inspector = FreeCAD.ActiveDocument, tab.inspector
    focus = QtWidgets.QApplication.focusWidget()  # the table passes keys up too
    is_on_drawing = not (focus is not None and tab.table.isAncestorOf(focus))
    if event.key() == Qt.Key_Escape:
        _escape(tab)
    elif tab.mouse.is_held or document is None or is_task_open():
        return
    elif is_on_drawing and event.key() in (Qt.Key_Delete, Qt.Key_Backspace):
        tab.delete()
    elif event.matches(QtGui.QKeySequence.Undo):
        tab.say("")
        document.undo()
    elif event.matches(QtGui.QKeySequence.Redo):
        document.redo()
    elif is_on_drawing and takes(event):  # a figure begins an exact place
        lines = [each for each in (inspector.frame, inspector.position) if each.isVisible()]
        line = lines[0] if lines and tab.mouse.tool is Tool.SELECT else tab.controls.row
        line.setFocus()
        line.selectAll()
        line.insert(event.text())


def _escape(tab: Any) -> None:
    """Drops the stroke in hand, then what is typed, then the tool, then the selection."""
    if tab.mouse.is_held:
        tab.mouse.cancel()
        tab.say("")
    elif tab.table.is_unsaved:
        tab.table.discard()
        tab.say("")
    elif tab.inspector.revert() or tab.mouse.tool is not Tool.SELECT:
        tab.choose(Tool.SELECT)
    else:
        tab.select()
