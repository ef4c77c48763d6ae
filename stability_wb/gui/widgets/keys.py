"""Keeps keys for the workbench's widgets.

FreeCAD takes 0 to 6 and many letters for its views, Space to hide the selection, and Delete (on
macOS, Backspace) to delete it. A widget keeps a key by accepting the ShortcutOverride before it.
"""

from typing import Any

from stability_wb.gui.qt import Qt, QtCore, QtGui, QtWidgets

_EDITING = (
    Qt.Key_Backspace, Qt.Key_Delete, Qt.Key_Space, Qt.Key_Home, Qt.Key_End, Qt.Key_F2,
    Qt.Key_Left, Qt.Key_Right, Qt.Key_Up, Qt.Key_Down, Qt.Key_PageUp, Qt.Key_PageDown,
)  # fmt: skip
_KEYS = QtGui.QKeySequence
_CLIPBOARD = _KEYS.Copy, _KEYS.Cut, _KEYS.Paste, _KEYS.SelectAll
_TYPED_INTO = QtWidgets.QTableWidget, QtWidgets.QComboBox, QtWidgets.QAbstractSpinBox


def keep_keys(holder: Any) -> None:
    """For every widget within `holder`, to which a key that they leave is passed up."""
    holder.installEventFilter(_Keeper(holder))


class _Keeper(QtCore.QObject):
    def eventFilter(self, _holder: Any, event: Any) -> bool:
        if event.type() != QtCore.QEvent.ShortcutOverride:
            return False
        is_text = bool(event.text()) and event.text().isprintable()
        focus = QtWidgets.QApplication.focusWidget()
        is_kept = (
            event.key() in _EDITING
            or any(map(event.matches, _CLIPBOARD))
            or (is_text and isinstance(focus, _TYPED_INTO))
            or (event.matches(_KEYS.Undo) and isinstance(focus, QtWidgets.QTableWidget))
        )
        if is_kept:
            event.accept()
        return is_kept
