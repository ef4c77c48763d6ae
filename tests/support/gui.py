"""Drives the real GUI the way a user does."""

import math
import os
import subprocess
import time
from pathlib import Path

import FreeCAD
import FreeCADGui
from pivy import coin

from stability_wb.document.solids import to_document
from stability_wb.gui.arrangement.window import arrangement, close_arrangement
from stability_wb.gui.demo import pause, photograph, wait_while
from stability_wb.gui.panels.panel import Panel
from stability_wb.gui.qt import Qt, QtCore, QtGui, QtWidgets
from stability_wb.gui.session import session

after_step = []
_clicked_at = [0.0]


def settle():
    """Wait until the dock and any panel have their results. Their plots may still be to come."""
    wait_while(
        lambda: (
            session().calculating
            or arrangement().busy
            or getattr(getattr(Panel.active, "runner", 0), "busy", False)
        ),
        seconds=math.inf,  # the watchdog ends a hang
    )
    for listener in after_step:
        listener()


def select(*objects):
    FreeCADGui.Selection.clearSelection()
    for obj in objects:
        FreeCADGui.Selection.addSelection(obj)


def start(command, *selected):
    """Run a command on a selection, and at once return the panel that it opens, if any."""
    select(*selected)
    assert FreeCADGui.Command.get(f"Stability_{command}").isActive()
    FreeCADGui.runCommand(f"Stability_{command}")
    return Panel.active


def run(command, *selected):
    start(command, *selected)
    settle()
    return Panel.active


def double_click(obj):
    obj.ViewObject.Proxy.doubleClicked(obj.ViewObject)
    settle()
    return Panel.active


def press(name, wait=True):
    """Click the task panel's Ok or Cancel."""
    wanted = getattr(QtWidgets.QDialogButtonBox, name)
    QtWidgets.QApplication.sendPostedEvents()  # a panel that has only just opened is shown
    boxes = FreeCADGui.getMainWindow().findChildren(QtWidgets.QDialogButtonBox)
    next(box for box in boxes if box.isVisible() and box.button(wanted)).button(wanted).click()
    settle() if wait else pause(1)


def key(widget, code, text="", modifiers=Qt.NoModifier):
    for kind in (QtCore.QEvent.KeyPress, QtCore.QEvent.KeyRelease):
        QtWidgets.QApplication.sendEvent(widget, QtGui.QKeyEvent(kind, code, modifiers, text))


def type_in(widget, text):
    widget.selectAll()
    key(widget, Qt.Key_Backspace)
    for letter in text:
        key(widget, Qt.Key_unknown, letter)


def paste(table, row, column, text):
    table.setCurrentIndex(table.model().index(row, column))
    QtWidgets.QApplication.clipboard().setText(text)
    key(table, Qt.Key_V, "v", Qt.ControlModifier)
    settle()


def pixel_of(point):
    """Where a point in ship axes is in the active 3D view's widget."""
    view = FreeCADGui.ActiveDocument.ActiveView
    # Inverts getPoint, because getPointOnScreen is wrong in a tall view on FreeCAD 0.20.
    corner = view.getPoint(0, 0)
    offset = FreeCAD.Vector(*(to_document(session().axes) @ (*point, 1))[:3]) - corner
    steps = view.getPoint(500, 0) - corner, view.getPoint(0, 500) - corner
    x, y = (round(500 * offset.dot(step) / step.dot(step)) for step in steps)
    return QtCore.QPoint(x, view.getSize()[1] - 1 - y)


def view_corner():
    """Where the 3D view begins on the display, found from a real mouse event."""
    view, seen = FreeCADGui.ActiveDocument.ActiveView, []
    area = FreeCADGui.getMainWindow().findChild(QtWidgets.QMdiArea)
    middle = area.mapToGlobal(area.rect().center())
    hook = view.addEventCallback("SoLocation2Event", lambda event: seen.append(event["Position"]))
    for step in (3, 0):
        xdotool("mousemove", middle.x() + step, middle.y())
    pause(100)
    view.removeEventCallback("SoLocation2Event", hook)
    return middle - QtCore.QPoint(seen[-1][0], view.getSize()[1] - 1 - seen[-1][1])


def xdotool(*words):
    subprocess.run(["xdotool", *map(str, words)], check=True, timeout=20)
    # On a busy machine the events may still be on their way. A reply comes only after them.
    QtGui.QGuiApplication.sync()
    pause(60)


def move_to(point, corner=None):
    """Move the display's real pointer over a point of the model."""
    place = pixel_of(point) + (view_corner() if corner is None else corner)
    xdotool("mousemove", place.x(), place.y())


def _outlast_double_click():
    pause(max(0, round(1000 * (_clicked_at[0] + 0.45 - time.monotonic()))))


def press_button(word):
    """'click' or 'mousedown', late enough not to pair with the last as a double click."""
    _outlast_double_click()
    xdotool(word, 1)
    _clicked_at[0] = time.monotonic()


def click_at(point):
    move_to(point)
    press_button("click")
    settle()


def click_on(widget, place=None):
    """With the display's real pointer, by default at the widget's left end, where a tick is."""

    def aim():
        spot = widget.mapToGlobal(place or QtCore.QPoint(8, widget.height() // 2))
        return spot * widget.devicePixelRatioF()

    settle()
    _outlast_double_click()
    aimed = None
    while aimed != aim():  # a new panel, or a banner above the widget, may still be laid out
        aimed = aim()
        xdotool("mousemove", aimed.x(), aimed.y())
        pause(150)
    press_button("click")
    settle()


def click_tab(tabs, title):
    bar = tabs.tabBar()
    pause(200)
    index = next(n for n in range(bar.count()) if bar.tabText(n) == title)
    click_on(bar, bar.tabRect(index).center())
    assert bar.currentIndex() == index


def click_cell(table, row, column):
    click_on(table.viewport(), table.visualRect(table.model().index(row, column)).center())


def type_keys(text):
    """On the display's real keyboard. A tab moves on."""
    FreeCADGui.getMainWindow().activateWindow()
    pause(50)
    for letter in text:
        xdotool("type", letter)
    settle()


def look(direction, zoom=1):
    """Turn the 3D view to Front, Top and so on, at once."""
    view = FreeCADGui.ActiveDocument.ActiveView
    turn = {"Front": (0, 0, 90), "Rear": (180, 0, 90), "Top": (0, 0, 0)}[direction]
    view.getCameraNode().orientation.setValue(*FreeCAD.Rotation(*turn).Q)
    view.getCameraNode().viewAll(view.getSceneGraph(), coin.SbViewportRegion(*view.getSize()))
    view.getCameraNode().height.setValue(view.getCameraNode().height.getValue() / zoom)
    pause(100)


def banner():
    return session().dock.banner.text()


def message():
    """The text of the one message box that is open, which it closes."""
    boxes = FreeCADGui.getMainWindow().findChildren(QtWidgets.QMessageBox)
    (box,) = [each for each in boxes if each.isVisible()]
    text = box.text()
    box.close()
    return text


def in_view(points):
    """Whether all these points, in ship axes, are within the 3D view."""
    frame = QtCore.QRect(0, 0, *FreeCADGui.ActiveDocument.ActiveView.getSize())
    return all(frame.contains(pixel_of(point)) for point in points)


def result():
    """The JSON form of what the dock shows as current."""
    settle()
    assert session().current
    assert session().dock.view.sheet, banner()
    return session().dock.view.sheet.data


def criterion(name):
    return next(each for each in result()["criteria"] if each["id"] == name)


def drawn_texts():
    """The labels in the active 3D view."""
    search = coin.SoSearchAction()
    search.setName("StabilityText")
    search.setInterest(coin.SoSearchAction.ALL)
    search.apply(FreeCADGui.ActiveDocument.ActiveView.getSceneGraph())
    escaped = [path.getTail().string.getValue().getString() for path in search.getPaths()]
    return [each.encode().decode("unicode_escape") for each in escaped]


def screenshot(name):
    """Kept only if STABILITY_SCREENSHOTS names a folder."""
    if folder := os.environ.get("STABILITY_SCREENSHOTS"):
        Path(folder).mkdir(parents=True, exist_ok=True)
        photograph(f"{folder}/{name}-{'.'.join(FreeCAD.Version()[:2])}.png")


class Film:
    """An animation of the window, kept only if STABILITY_SCREENSHOTS names a folder."""

    def __init__(self, name):
        self.wanted, self.name, self.frames = os.environ.get("STABILITY_SCREENSHOTS"), name, []

    def shoot(self):
        if self.wanted:
            from PIL import Image

            wait_while(lambda: session().dock.view.plot.busy)
            pause(100)
            path = Path(self.wanted, f"{self.name}-frame.png")
            path.parent.mkdir(parents=True, exist_ok=True)
            QtGui.QGuiApplication.primaryScreen().grabWindow(0).save(str(path))
            self.frames.append(Image.open(path).convert("RGB").quantize(255, dither=0))

    def save(self):
        if self.frames:
            path, (first, *rest) = Path(self.wanted, f"{self.name}.gif"), self.frames
            first.save(path, save_all=True, append_images=rest, duration=600, loop=0)


def close_pages():
    """A TechDraw window that outlives its document crashes FreeCAD, and the tests' own event
    loops would put off deleting it.
    """
    for window in FreeCADGui.getMainWindow().findChildren(QtWidgets.QMainWindow):
        if window.inherits("TechDrawGui::MDIViewPage"):
            window.deleteLater()
            QtWidgets.QApplication.sendPostedEvents(window, QtCore.QEvent.DeferredDelete)


def close_everything():
    if (
        QtWidgets.QApplication.mouseButtons() & Qt.LeftButton
    ):  # a failed drag must not fail the rest
        xdotool("mouseup", 1)
    subprocess.run(["xdotool", "mouseup", "1"], check=True, timeout=20)  # after a failed drag
    if Panel.active:
        Panel.active.reject()
    for box in FreeCADGui.getMainWindow().findChildren(QtWidgets.QMessageBox):
        box.close()
    close_pages()
    for name in list(FreeCAD.listDocuments()):
        FreeCAD.closeDocument(name)
    settle()
    close_arrangement()
    arrangement().choose_band("")
    for form in session().dock.forms.values():
        form.set_values({field.key: field.default for field in form.fields.values()})
    FreeCAD.ParamGet("User parameter:BaseApp/Preferences/Mod/Stability/Booklet").Clear()
    pause(10)
