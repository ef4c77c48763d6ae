"""Times the main thread during a drag, for `benchmarks/gui_hold.py`. No test run collects it."""

import json
import os
import subprocess
import time
from pathlib import Path

import FreeCAD
import numpy as np

from stability_wb.document import import_ship
from stability_wb.gui.demo import wait_while
from stability_wb.gui.dragging import Dragger
from stability_wb.gui.qt import QtCore
from stability_wb.gui.session import Session, session
from support import gui
from support.arrangement import opened
from support.dragging import Drag, tanker_in_profile


def test_a_drag_is_timed(monkeypatch):
    ship, own, ticks = tanker_in_profile(), [], []
    drag = Drag(ship.frame_x(84))
    drag.to(ship.frame_x(83))

    def timed(method):
        def call(*arguments):
            start = time.perf_counter()
            method(*arguments)
            own.append(time.perf_counter() - start)

        return call

    for owner, name in ((Session, "_calculate"), (Session, "_receive"), (Dragger, "_show")):
        monkeypatch.setattr(owner, name, timed(getattr(owner, name)))
    timer = QtCore.QTimer()
    timer.timeout.connect(lambda: ticks.append(time.perf_counter()))
    timer.start(1)
    for frame in range(82, 72, -1):
        drag.to(ship.frame_x(frame))
    timer.stop()
    holds = {"own": max(own), "all": float(np.diff(ticks).max()), "each": list(own)}
    drag.release()
    assert len(holds["each"]) >= 30
    Path(os.environ["STABILITY_HOLDS"]).write_text(json.dumps(holds))


def test_a_drag_in_the_arrangement_is_timed(shared):
    """The timer's gaps take in Qt's painting, and waiting for the worker that judges the strip."""
    import_ship(FreeCAD.newDocument(), shared / "cases/ropax.toml")
    session().show("compartments")
    hand, ticks = opened(), []
    wait_while(lambda: session().busy)
    gui.screenshot("arrangement-ropax")
    timer = QtCore.QTimer()
    timer.timeout.connect(lambda: ticks.append(time.perf_counter()))
    hand.move("profile", (92, 7.5))
    words = ["sleep", 0.3, "mousedown", 1]
    for x in (*range(92, 103), *range(103, 82, -1)):
        words += ["sleep", 0.1, "mousemove", *hand.spot("profile", (x, 7.5))]
    mouse = subprocess.Popen(["xdotool", *map(str, words)])  # waiting on it would count as a hold
    timer.start(1)
    wait_while(lambda: mouse.poll() is None)
    assert hand.tab.marks.strip.runner.busy
    held, ticks[:] = float(np.diff(ticks).max()), [time.perf_counter()]
    hand.release()
    timer.stop()
    assert hand.tab.marks.drawing.bulkhead("B92").position < 85
    holds = {"held": held, "released": float(np.diff(ticks).max())}
    Path(os.environ["STABILITY_HOLDS"] + ".arrangement").write_text(json.dumps(holds))
