"""Dragging a bulkhead or a deck in the 3D view."""

import gc
from dataclasses import dataclass
from functools import cache
from typing import Any

import FreeCADGui
import numpy as np

from stability_wb.design.travel import bulkheads_after_move
from stability_wb.formats.freecad.model import Model
from stability_wb.formats.freecad.schema import members
from stability_wb.geometry.arrays import Floats
from stability_wb.geometry.sections import section
from stability_wb.gui.actions import errors_shown, user_units
from stability_wb.gui.arrangement.drawing import place_text
from stability_wb.gui.arrangement.editing import edits_for, move_bulkhead
from stability_wb.gui.panel_place import is_task_open
from stability_wb.gui.qt import Qt, QtCore, QtWidgets
from stability_wb.gui.scene import nodes
from stability_wb.gui.scene.grips import grip_of, grips, strip_nodes
from stability_wb.gui.scene.interior import CHOSEN
from stability_wb.gui.scene.overlay import Overlay, ink
from stability_wb.gui.scene.pointer import Pointer, Ray
from stability_wb.gui.session import session
from stability_wb.gui.strip import Strip, chosen_standard
from stability_wb.model.arrangement.plates import plating
from stability_wb.model.compartment import Bulkhead
from stability_wb.model.ship import Ship

_GRIP_PIXELS, _OUTLINE_PIXELS = 10, 4


@dataclass
class _Drag:
    """held: the point that was taken hold of. position: where the bulkhead is held."""

    ship: Ship
    model: Model
    bulkhead: Bulkhead
    held: Floats
    position: float


class Dragger(QtCore.QObject):
    """Offers grips while the dock shows a result that follows a drag, and no panel is open."""

    def __init__(self) -> None:
        super().__init__()
        self.overlay = Overlay("StabilityGrips", ahead=True)
        self.drag: _Drag | None = None
        self._pointer: Pointer | None = None
        self._document = ""
        # The dock's first verdict on each step comes before the strip.
        self.strip = Strip(lambda: session().current)
        self.strip.listeners.append(self._show)
        session().outdated.append(self.strip.pause)
        session().listeners.append(self.strip.resume)
        session().ship_view.drawn.append(self._refresh)

    def _refresh(self) -> None:
        ship, outcome = session().ship, session().outcome
        wanted = (
            session().document_name
            if ship and outcome and outcome.presentation.draggable and session().ship_view.is_drawn
            else ""
        )
        if wanted != self._document and not (
            self.drag and session().document_name == self._document
        ):
            self._end()
            if self._pointer:
                self._pointer.release()
            handlers = self._press, self._move
            self._pointer = Pointer(wanted, lambda: session().axes, *handlers) if wanted else None
            self._document = wanted
        if not self.drag:
            self.overlay.clear()
            if wanted and ship:
                self.overlay.show(wanted, session().axes, grips(ship, _movable(ship)))

    def _press(self, ray: Ray) -> bool:
        ship = session().ship
        if ship is None or not session().current or is_task_open():
            return False
        near = [(*_nearness(ship, each, ray), each) for each in _movable(ship)]
        share, held, bulkhead = min(near, key=lambda found: found[0], default=(np.inf, None, None))
        if share > 1 or bulkhead is None or held is None:
            return False
        self.drag = _Drag(ship, Model.of(session().ship_object), bulkhead, held, bulkhead.position)
        standard = chosen_standard(ship)
        QtWidgets.QApplication.instance().installEventFilter(self)
        gc.freeze()  # a full collection would stall the drag for longer than any drawing
        session().begin_move(bulkhead.name)
        self.strip.begin(ship, bulkhead.name, standard, _led())
        self._show()
        return True

    def _move(self, ray: Ray) -> bool:
        drag, axis, places = self.drag, self.strip.axis, self.strip.positions
        if drag is None:
            return False
        across = 1 - ray.direction[axis] ** 2
        if across < 1e-3:  # seen along its travel, the mouse says nothing of it
            return True
        offset = ray.origin - drag.held
        slide = (offset[axis] - ray.direction[axis] * (offset @ ray.direction)) / across
        wanted = drag.bulkhead.position + slide
        position = min(places, key=lambda each: abs(each - wanted))
        if position != drag.position:
            drag.position = position
            moved = bulkheads_after_move(drag.ship, drag.bulkhead.name, position)
            session().preview(edits_for(drag.model, drag.ship, moved))
            self.strip.hold(position)
            self._show()
        return True

    def _show(self) -> None:
        """At once, ahead of the results."""
        if (drag := self.drag) is None:
            return
        ship, bulkhead, position = drag.ship, drag.bulkhead, drag.position
        grip = grip_of(ship, bulkhead, position)
        text = place_text(ship, bulkhead.axis, position, user_units())
        outline = section(ship.hull.mesh, np.eye(3)[self.strip.axis], position)
        extent = np.transpose([bulkhead.x, bulkhead.y, bulkhead.z])
        extent[:, self.strip.axis] = position
        parts = (
            strip_nodes(ship, bulkhead, self.strip),
            nodes.lines(np.clip(outline, *extent), CHOSEN, 3),
            nodes.dots(grip, CHOSEN),
            nodes.label(grip, text, ink(), "centre", 1),
        )
        self.overlay.show(self._document, session().axes, nodes.on_top(*parts))

    def _commit(self) -> None:
        drag = self.drag
        self._end()
        if drag and drag.position != drag.bulkhead.position:
            FreeCADGui.Selection.clearSelection()
            with errors_shown():
                move_bulkhead(drag.bulkhead.name, drag.position)

    def _end(self) -> None:
        if self.drag:
            self.drag = None
            self.strip.clear()
            gc.unfreeze()
            QtWidgets.QApplication.instance().removeEventFilter(self)
            self.overlay.clear()
            session().end_move()

    def eventFilter(self, _watched: Any, event: Any) -> bool:
        """Escape puts the bulkhead back. FreeCAD would take that key before the 3D view does,
        and would take a release over the hull for a selection.
        """
        if event.type() == QtCore.QEvent.MouseButtonRelease and event.button() == Qt.LeftButton:
            # Not from within Coin's traversal, which a change to the document would disturb.
            QtCore.QTimer.singleShot(0, self._commit)
        keys = QtCore.QEvent.KeyPress, QtCore.QEvent.ShortcutOverride
        if event.type() in keys and event.key() == Qt.Key_Escape:
            self._end()
            return True
        return False


def _led() -> frozenset[str]:
    """The bulkheads that follow a sketch or a face, even if that is a plane."""
    return frozenset(obj.Label for obj in members(session().ship_object, "Bulkhead") if obj.Shaped)


def _movable(ship: Ship) -> list[Bulkhead]:
    led = _led()
    return [each for each in ship.bulkheads if each.surface is None and each.name not in led]


def _nearness(ship: Ship, bulkhead: Bulkhead, ray: Ray) -> tuple[float, Floats]:
    """How near the ray passes, with 1 as the limit of reach, and the point that it passes."""
    grip = grip_of(ship, bulkhead)
    found = [(ray.pixels_from(np.array([[grip, grip]]))[0] / _GRIP_PIXELS, grip)]
    # The long outline of a deck would take clicks that are meant for the hull.
    for plate in plating(ship.hull.mesh, bulkhead) if bulkhead.axis == "x" else ():
        if len(plate.outline):
            pixels, point = ray.pixels_from(plate.outline)
            found.append((pixels / _OUTLINE_PIXELS, point))
    return min(found, key=lambda each: each[0])


@cache
def dragger() -> Dragger:
    return Dragger()
