"""Puts the arrangement's tab among FreeCAD's windows, and takes it out again."""

from functools import cache
from types import SimpleNamespace
from typing import Any

import FreeCAD
import FreeCADGui

from stability_wb.gui.arrangement.tab import ArrangementTab
from stability_wb.gui.qt import QtCore, QtGui, QtWidgets, icon_path, tr
from stability_wb.gui.session import session

_STIRS_THE_TREE = (
    "addSelection", "removeSelection", "setSelection", "clearSelection", "slotCreatedObject",
    "slotDeletedObject", "slotChangedObject", "slotRecomputedDocument",
)  # fmt: skip


def window_area() -> Any:
    """Found afresh, because PySide drops its wrapper with that of a window."""
    return FreeCADGui.getMainWindow().findChild(QtWidgets.QMdiArea)


class _Window(QtWidgets.QMdiSubWindow):
    """It stays in front, though FreeCAD 1.1's tree raises the 3D view after any change.

    Qt does not raise a window that is disabled, so the others are, until the tree has had its turn.
    """

    def __init__(self) -> None:
        super().__init__()
        self._timer = QtCore.QTimer(self)
        self._timer.setSingleShot(True)
        self._timer.timeout.connect(self.let_others_rise)
        self._observer = SimpleNamespace(**dict.fromkeys(_STIRS_THE_TREE, self._stay_in_front))
        FreeCADGui.Selection.addObserver(self._observer)
        FreeCAD.addDocumentObserver(self._observer)

    def _stay_in_front(self, *_: Any) -> None:
        if not self._timer.isActive():
            if (area := window_area()).currentSubWindow() is not self:
                return
            for window in area.subWindowList():
                window.setEnabled(window is self)
        tree = FreeCAD.ParamGet("User parameter:BaseApp/Preferences/TreeView")
        delays = (tree.GetInt(key, 100) for key in ("StatusTimeout", "SelectionTimeout"))
        self._timer.start(sum(delays) + 100)

    def let_others_rise(self) -> None:
        area = window_area()
        windows, tabs = area.subWindowList(), area.findChild(QtWidgets.QTabBar)
        for window in windows:
            window.setEnabled(True)
        if tabs and 0 <= tabs.currentIndex() < len(windows):  # one may have been clicked meanwhile
            clicked = windows[tabs.currentIndex()]
            if clicked is not area.currentSubWindow():
                area.setActiveSubWindow(clicked)

    def leave(self) -> None:
        FreeCADGui.Selection.removeObserver(self._observer)
        FreeCAD.removeDocumentObserver(self._observer)
        self._timer.stop()
        self.let_others_rise()

    def closeEvent(self, event: Any) -> None:
        event.ignore()
        QtCore.QTimer.singleShot(0, close_arrangement)


@cache
def arrangement() -> ArrangementTab:
    """The one tab, which keeps what stands above the profile while it is closed."""
    return ArrangementTab()


def open_arrangement() -> None:
    tab, area = arrangement(), window_area()
    if not tab.is_open:
        window = _Window()
        window.setWidget(tab)
        window.setWindowTitle(tr("Arrangement"))
        window.setWindowIcon(QtGui.QIcon(icon_path("Arrangement")))
        area.addSubWindow(window)
        tab.show()
        window.showMaximized()
        tab.opened()
    area.setActiveSubWindow(tab.parentWidget())
    tab.panes[0].setFocus()
    session().show(None if session().outcome else "compartments")


def close_arrangement() -> None:
    tab = arrangement()
    if tab.is_open:
        tab.closed()
        window, area = tab.parentWidget(), window_area()
        window.leave()
        window.setWidget(None)
        tab.setParent(None)
        area.removeSubWindow(window)
        window.deleteLater()
        # At once: Qt 6 would show it again, as a window of its own.
        QtWidgets.QApplication.sendPostedEvents(window, QtCore.QEvent.DeferredDelete)
        left = area.subWindowList(QtWidgets.QMdiArea.ActivationHistoryOrder)
        if left and area.viewMode() == QtWidgets.QMdiArea.TabbedView:
            left[-1].showMaximized()  # Qt would leave it floating
