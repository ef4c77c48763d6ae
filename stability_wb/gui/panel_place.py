"""Where a task panel is shown.

FreeCAD 1.1 lays its task view over the 3D view, where it would hide the ship. A panel then gets a
dock of its own beside the tree, and the empty task view is folded away. Neither is a preference, so
the user's layout stays as it is.
"""

from functools import cache
from typing import Any

import FreeCADGui

from stability_wb.errors import InputError
from stability_wb.gui.qt import Qt, QtCore, QtGui, QtWidgets, tr

_BUTTONS = QtWidgets.QDialogButtonBox
_ANY_WIDTH, _POLL_MS = 16_777_215, 150
_MOST_OF_WINDOW = 0.41  # of its width, for a panel that can use more than its least
_LEAST_VIEW, _SPLITTERS = 300, 14  # pixels: of the 3D view, and on both sides of it
_docks: list[Any] = []
_resized: list[tuple[str, int]] = []  # the name of a dock, and the width to give it back


def is_task_open() -> bool:
    return bool(_docks or FreeCADGui.Control.activeDialog())


def require_no_task() -> None:
    if is_task_open():
        raise InputError(tr("Close the open task panel first."))


def is_other_task_open() -> bool:
    """Whether another workbench has begun a task while a panel is in its own dock."""
    return bool(_docks and FreeCADGui.Control.activeDialog())


def open_panel(panel: Any) -> None:
    """panel: a `Panel`."""
    window = FreeCADGui.getMainWindow()
    beside = None
    if _task_overlay() is not None:
        _docks.append(dock := _PanelDock(panel))
        window.addDockWidget(Qt.LeftDockWidgetArea, dock)
        for other in window.findChildren(QtWidgets.QDockWidget):
            is_left = window.dockWidgetArea(other) == Qt.LeftDockWidgetArea
            if other is not dock and is_left and other.isVisible() and not other.isFloating():
                window.tabifyDockWidget(other, dock)
                beside = other
                break
        dock.show()
        dock.raise_()
        QtCore.QTimer.singleShot(0, lambda: _show_tabs(window))
    else:
        FreeCADGui.Control.showDialog(panel)
    FreeCADGui.Command.update()
    holder = panel.form
    while holder is not None and not isinstance(holder, QtWidgets.QDockWidget):
        holder = holder.parentWidget()
    # By default the dock would cut the panel off.
    width = max(panel.WIDTH, min(panel.WIDEST, round(_MOST_OF_WINDOW * window.width())))
    if holder is not None and (_docks or holder.width() < width):
        narrow = beside or holder
        _resized.append((narrow.objectName(), narrow.width()))
        window.resizeDocks([holder], [width], Qt.Horizontal)
        if panel.WIDEST:
            _spare_the_view(window, window.width() - width)


def _spare_the_view(window: Any, room: int) -> None:
    """Narrow the docks on the right, if the 3D view would be squeezed or cut off."""
    views = window.findChild(QtWidgets.QMdiArea).findChildren(QtWidgets.QMdiSubWindow)
    least = max((max(v.minimumWidth(), v.minimumSizeHint().width()) for v in views), default=0)
    most = room - max(least, _LEAST_VIEW) - _SPLITTERS
    for dock in window.findChildren(QtWidgets.QDockWidget):
        is_right = window.dockWidgetArea(dock) == Qt.RightDockWidgetArea
        if is_right and dock.isVisible() and not dock.isFloating() and dock.width() > most:
            _resized.append((dock.objectName(), dock.width()))
            window.resizeDocks([dock], [most], Qt.Horizontal)


def close_panel() -> None:
    if _docks:
        FreeCADGui.getMainWindow().removeDockWidget(dock := _docks.pop())
        dock.deleteLater()
    else:
        FreeCADGui.Control.closeDialog()
    while _resized:
        window, (name, width) = FreeCADGui.getMainWindow(), _resized.pop()
        if (holder := window.findChild(QtWidgets.QDockWidget, name)) is not None:
            window.resizeDocks([holder], [width], Qt.Horizontal)
    FreeCADGui.Command.update()


def fold_empty_overlay(is_wanted: bool) -> None:
    """While it is wanted, the task overlay takes room only when it has a task to show."""
    if is_wanted and _task_overlay() is not None:
        _folding().start(_POLL_MS)
    else:
        _folding().stop()
    _fold()


@cache
def _folding() -> Any:
    timer = QtCore.QTimer()  # FreeCAD does not signal to Python that a task has begun
    timer.timeout.connect(_fold)
    return timer


def _fold() -> None:
    if (overlay := _task_overlay()) is not None:
        is_alone = len(overlay.findChildren(QtWidgets.QDockWidget)) == 1
        is_empty = is_alone and _folding().isActive() and not FreeCADGui.Control.activeDialog()
        if overlay.maximumWidth() != (width := 0 if is_empty else _ANY_WIDTH):
            overlay.setMinimumWidth(0)
            overlay.setMaximumWidth(width)
            # It is laid out anew when the area under it is resized.
            area = FreeCADGui.getMainWindow().findChild(QtWidgets.QMdiArea)
            QtWidgets.QApplication.sendEvent(area, QtGui.QResizeEvent(area.size(), area.size()))


def _task_overlay() -> Any:
    widget = FreeCADGui.getMainWindow().findChild(QtWidgets.QDockWidget, "Tasks")
    while widget is not None and not widget.inherits("Gui::OverlayTabWidget"):
        widget = widget.parentWidget()
    return widget


def _show_tabs(window: Any) -> None:
    """Qt may use a tab bar again that it has hidden, and leave it so."""
    titles = {dock.windowTitle() for dock in _docks}
    for bar in (each for each in window.children() if isinstance(each, QtWidgets.QTabBar)):
        if bar.count() > 1 and titles & {bar.tabText(n) for n in range(bar.count())}:
            bar.show()


class _PanelDock(QtWidgets.QDockWidget):
    def __init__(self, panel: Any) -> None:
        super().__init__(panel.form.windowTitle())
        self.setObjectName("StabilityPanel")
        self.setFeatures(QtWidgets.QDockWidget.NoDockWidgetFeatures)
        self._panel = panel
        usual = _BUTTONS.Ok | _BUTTONS.Cancel
        wanted = panel.getStandardButtons() if hasattr(panel, "getStandardButtons") else usual
        buttons = _BUTTONS(_BUTTONS.StandardButton(wanted))
        buttons.setCenterButtons(True)
        buttons.accepted.connect(lambda: panel.accept())
        buttons.rejected.connect(lambda: panel.reject())
        top = QtWidgets.QWidget()
        column = QtWidgets.QVBoxLayout(top)
        column.setContentsMargins(4, 0, 4, 0)
        column.addWidget(panel.form)
        if not panel.FILLS_HEIGHT:
            column.addStretch(1)
        scrolled = QtWidgets.QScrollArea()
        scrolled.setWidgetResizable(True)
        scrolled.setFrameShape(QtWidgets.QFrame.NoFrame)
        scrolled.setWidget(top)
        self.setWidget(QtWidgets.QWidget())
        whole = QtWidgets.QVBoxLayout(self.widget())
        whole.setContentsMargins(0, 2, 0, 0)
        whole.addWidget(buttons)
        whole.addWidget(scrolled, 1)

    def keyPressEvent(self, event: Any) -> None:
        if event.key() == Qt.Key_Escape:
            self._panel.reject()
        elif event.key() in (Qt.Key_Return, Qt.Key_Enter):
            self._panel.accept()
        else:
            super().keyPressEvent(event)
