"""Puts the arrangement's tab among FreeCAD's windows, and takes it out again."""

from functools import cache
from typing import Any

import FreeCADGui

from stability_wb.gui.arrangement.tab import ArrangementTab
from stability_wb.gui.qt import QtCore, QtGui, QtWidgets, icon_path, tr
from stability_wb.gui.session import session


class _Window(QtWidgets.QMdiSubWindow):
    def closeEvent(self, event: Any) -> None:
        event.ignore()
        QtCore.QTimer.singleShot(0, close_arrangement)


@cache
def arrangement() -> ArrangementTab:
    """The one tab, which keeps what stands above the profile while it is closed."""
    return ArrangementTab()


def open_arrangement() -> None:
    tab, area = arrangement(), FreeCADGui.getMainWindow().findChild(QtWidgets.QMdiArea)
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
        window, area = tab.parentWidget(), FreeCADGui.getMainWindow().findChild(QtWidgets.QMdiArea)
        window.setWidget(None)
        tab.setParent(None)
        area.removeSubWindow(window)
        window.deleteLater()
        if area.viewMode() == QtWidgets.QMdiArea.TabbedView and (left := area.currentSubWindow()):
            left.showMaximized()  # Qt would leave it floating
