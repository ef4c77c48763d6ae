"""Works the arrangement view with the display's own mouse, and counts the clicks."""

import FreeCADGui

from stability_wb.gui.arrangement.window import arrangement
from stability_wb.gui.demo import pause, wait_while
from stability_wb.gui.panels.panel import Panel
from stability_wb.gui.qt import QtCore, QtWidgets
from stability_wb.report.arrangement_cuts import PLAN, PROFILE, SECTION
from support import gui

PANES = {"section": SECTION, "profile": PROFILE, "plan": PLAN}


class Hand:
    """Places are (across, up) in metres: (x, z) in the profile, (x, y) in the plan, (y, z)."""

    def __init__(self):
        self.clicks = 0
        self.tab = arrangement()

    def click_on(self, widget):
        self.clicks += 1
        gui.click_on(widget, widget.rect().center())

    def command(self, name):
        """By its button on the toolbar."""
        buttons = FreeCADGui.getMainWindow().findChildren(QtWidgets.QToolButton)
        wanted = f"Stability_{name}"
        (button,) = (
            each
            for each in buttons
            if each.isVisible()
            and each.defaultAction()
            and each.defaultAction().objectName() == wanted
        )
        wait_while(lambda: not button.isEnabled())
        self.click_on(button)

    def ok(self):
        boxes = FreeCADGui.getMainWindow().findChildren(QtWidgets.QDialogButtonBox)
        buttons = (box.button(QtWidgets.QDialogButtonBox.Ok) for box in boxes if box.isVisible())
        self.click_on(next(filter(None, buttons)))
        wait_while(lambda: Panel.active is not None)
        gui.settle()

    def click_in_3d_view(self):
        """In its middle."""
        self.click_on(FreeCADGui.getMainWindow().findChild(QtWidgets.QMdiArea))

    def tool(self, tool):
        self.click_on(self.tab.controls.tools[tool])

    def choose(self, combo, text):
        """A click opens the list, and keys choose from it."""
        self.click_on(combo)
        wait_while(lambda: not combo.view().isVisible(), 20)
        gui.xdotool("key", "Home", *["Down"] * combo.findText(text), "Return")
        wait_while(lambda: combo.view().isVisible())
        gui.settle()
        assert combo.currentText() == text

    def spot(self, pane, place):
        """In the display's pixels."""
        view = self.tab.panes[PANES[pane]]
        corner = QtCore.QPointF(view.viewport().mapToGlobal(QtCore.QPoint()))
        spot = ((corner + view.pixel(*place)) * view.devicePixelRatioF()).toPoint()
        return spot.x(), spot.y()

    def move(self, pane, place):
        gui.xdotool("mousemove", *self.spot(pane, place))

    def press(self, pane, place):
        gui.settle()
        self.clicks += 1
        self.move(pane, place)
        gui.press_button("mousedown")
        assert self.tab.mouse.is_held

    def release(self):
        gui.xdotool("mouseup", 1)
        gui.settle()

    def click(self, pane, place):
        self.press(pane, place)
        self.release()

    def drag(self, pane, start, end):
        self.press(pane, start)
        self.move(pane, [(a + b) / 2 for a, b in zip(start, end, strict=True)])
        self.move(pane, end)
        self.release()

    def type(self, text):
        """A line's end is the Enter key."""
        gui.xdotool("type", "--delay", 20, "--", text.replace("\n", "\r"))
        gui.settle()

    def key(self, *keys):
        gui.xdotool("key", *keys)
        gui.settle()

    @property
    def status(self):
        return self.tab.status.text()

    @property
    def ship(self):
        gui.settle()
        return self.tab.marks.drawing.ship


def opened():
    gui.run("Arrangement")
    FreeCADGui.getMainWindow().activateWindow()
    pause(200)
    QtWidgets.QApplication.sendPostedEvents(None, QtCore.QEvent.LayoutRequest)
    return Hand()
