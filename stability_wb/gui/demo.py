"""Opens the example, and on request prints its verdicts and photographs the window."""

import sys
import time
from collections.abc import Callable

import FreeCADGui

from stability_wb import check
from stability_wb.document import ship_of
from stability_wb.gui.qt import QtCore, QtGui
from stability_wb.gui.session import session
from stability_wb.report.intact.stability import check_sheet


def run(screenshot: str | None = None) -> None:
    FreeCADGui.activateWorkbench("StabilityWorkbench")
    FreeCADGui.runCommand("Stability_OpenExample")
    if screenshot:
        wait_while(lambda: session().busy)
        ship = ship_of(session().ship_object)
        print(check_sheet(ship, check(ship)).as_text(), file=sys.__stdout__)
        session().ship_view.heel_to(20)
        photograph(screenshot)


def wait_while(is_busy: Callable[[], bool], seconds: float = 120) -> None:
    """Run the event loop until the work is done."""
    deadline = time.monotonic() + seconds
    pause(20)
    while is_busy():
        if time.monotonic() > deadline:
            raise TimeoutError(f"Still busy after {seconds} s")
        pause(20)


def pause(milliseconds: int) -> None:
    loop = QtCore.QEventLoop()
    QtCore.QTimer.singleShot(milliseconds, loop.quit)
    (getattr(loop, "exec", None) or loop.exec_)()


def photograph(path: str) -> None:
    pause(300)
    wait_while(lambda: session().busy)
    pause(100)
    if not QtGui.QGuiApplication.primaryScreen().grabWindow(0).save(path):
        raise OSError(f"Cannot write {path}")
