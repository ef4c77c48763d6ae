"""Drags a bulkhead with the display's own mouse."""

import FreeCADGui

from stability_wb.gui.demo import wait_while
from stability_wb.gui.dragging import dragger
from stability_wb.gui.scene.subdivision import under_keel
from stability_wb.gui.session import session
from support import gui


class Drag:
    def __init__(self, x):
        self.corner, self.ship = gui.view_corner(), session().ship
        gui.move_to(under_keel(self.ship, x), self.corner)
        gui.press_button("mousedown")
        assert dragger().drag is not None

    def to(self, x):
        """Returns the first verdict that is shown as current."""
        gui.move_to(under_keel(self.ship, x), self.corner)
        wait_while(lambda: not session().current)
        return session().outcome.sheet.verdict

    def release(self):
        gui.xdotool("mouseup", 1)
        wait_while(lambda: dragger().drag is not None)
        gui.settle()


def tanker_in_profile():
    """The example, in the condition that a damage tries hardest, with its first verdict shown."""
    FreeCADGui.runCommand("Stability_OpenTanker")
    gui.settle()
    session().choose_condition(session().dock.conditions.key_of("Heavy oil, 3 empty, departure"))
    session().show("damage")
    wait_while(lambda: not session().current)
    gui.look("Front", 1.1)
    return session().ship
