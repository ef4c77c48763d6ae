"""Dragging a transverse bulkhead in the 3D view."""

import gc
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np

from stability_wb.formats.freecad.model import Edit
from stability_wb.formats.freecad.schema import Values, members
from stability_wb.geometry.arrays import Floats
from stability_wb.geometry.sections import station
from stability_wb.gui.actions import errors_shown, undo_step, user_units
from stability_wb.gui.panel_place import is_task_open
from stability_wb.gui.panels.bulkhead import snapped
from stability_wb.gui.panels.editor import apply_edits
from stability_wb.gui.qt import Qt, QtCore, QtWidgets, tr
from stability_wb.gui.scene import nodes
from stability_wb.gui.scene.interior import CHOSEN
from stability_wb.gui.scene.overlay import Overlay, ink
from stability_wb.gui.scene.pointer import Pointer, Ray
from stability_wb.gui.scene.subdivision import grip_of, grips
from stability_wb.gui.session import session
from stability_wb.model.arrangement.plates import plating
from stability_wb.model.compartment import Bulkhead
from stability_wb.model.ship import Ship

_GRIP_PIXELS, _OUTLINE_PIXELS = 10, 4


@dataclass
class _Drag:
    """held: the point that was taken hold of. limits: its neighbours, which it may not pass."""

    ship: Ship
    bulkhead: Bulkhead
    name: str
    held: Floats
    limits: tuple[float, float]
    values: Values | None = None


class Dragger(QtCore.QObject):
    """Offers grips while the dock shows a result that follows a drag, and no panel is open."""

    def __init__(self) -> None:
        super().__init__()
        self.overlay = Overlay("StabilityGrips", ahead=True)
        self.drag: _Drag | None = None
        self._pointer: Pointer | None = None
        self._document = ""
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
            handlers = self._press, self._move, self._release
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
        name = next(
            o.Name for o in members(session().ship_object, "Bulkhead") if o.Label == bulkhead.name
        )
        self.drag = _Drag(ship, bulkhead, name, held, _neighbours(ship, bulkhead))
        QtWidgets.QApplication.instance().installEventFilter(self)
        gc.freeze()  # a full collection would stall the drag for longer than any drawing
        session().begin_move(bulkhead.name)
        return True

    def _move(self, ray: Ray) -> bool:
        drag = self.drag
        if drag is None:
            return False
        across = 1 - ray.direction[0] ** 2
        if across < 1e-3:  # seen from ahead or astern, the mouse says nothing of x
            return True
        offset = ray.origin - drag.held
        slide = (offset[0] - ray.direction[0] * (offset @ ray.direction)) / across
        values = snapped(drag.ship, "x", drag.bulkhead.position + slide)
        if values != drag.values and drag.limits[0] < values["Position"] < drag.limits[1]:
            drag.values = values
            self._show(drag, values)
            session().preview([Edit("Bulkhead", drag.name, values)])
        return True

    def _show(self, drag: _Drag, values: Values) -> None:
        """At once, ahead of the results."""
        x = values["Position"]
        text = user_units().text(x, "m", 2)
        if values["ByFrame"]:
            text = tr("Frame {:g}, {}").format(values["Frame"], text)
        outline = nodes.lines(station(drag.ship.hull.mesh, x), CHOSEN, 3)
        marks = (
            nodes.dots(grip_of(drag.ship, x), CHOSEN),
            nodes.label(grip_of(drag.ship, x), text, ink(), "centre", 1),
        )
        self.overlay.show(self._document, session().axes, nodes.on_top(outline, *marks))

    def _release(self, _ray: Ray) -> bool:
        # Not from within Coin's traversal, which a change to the document would disturb.
        QtCore.QTimer.singleShot(0, self._commit)
        return True

    def _commit(self) -> None:
        drag, ship = self.drag, session().ship_object
        self._end()
        if (
            drag
            and drag.values
            and ship
            and abs(drag.values["Position"] - drag.bulkhead.position) > 1e-9
        ):
            with errors_shown(), undo_step(ship.Document, tr("Move bulkhead")):
                apply_edits(ship, [Edit("Bulkhead", drag.name, drag.values)])

    def _end(self) -> None:
        if self.drag:
            self.drag = None
            gc.unfreeze()
            QtWidgets.QApplication.instance().removeEventFilter(self)
            self.overlay.clear()
            session().end_move()

    def eventFilter(self, _watched: Any, event: Any) -> bool:
        """Escape puts the bulkhead back. FreeCAD would take that key before the 3D view does."""
        keys = QtCore.QEvent.KeyPress, QtCore.QEvent.ShortcutOverride
        if event.type() in keys and event.key() == Qt.Key_Escape:
            self._end()
            return True
        return False


def _movable(ship: Ship) -> list[Bulkhead]:
    """Not one that follows a sketch or a face, even if that is a plane."""
    led = {obj.Label for obj in members(session().ship_object, "Bulkhead") if obj.Shaped}
    return [each for each in _transverse(ship) if each.name not in led]


def _transverse(ship: Ship) -> list[Bulkhead]:
    return [each for each in ship.bulkheads if each.axis == "x" and each.surface is None]


def _nearness(ship: Ship, bulkhead: Bulkhead, ray: Ray) -> tuple[float, Floats]:
    """How near the ray passes, with 1 as the limit of reach, and the point that it passes."""
    grip = grip_of(ship, bulkhead.position)
    found = [(ray.pixels_from(np.array([[grip, grip]]))[0] / _GRIP_PIXELS, grip)]
    for plate in plating(ship.hull.mesh, bulkhead):
        if len(plate.outline):
            pixels, point = ray.pixels_from(plate.outline)
            found.append((pixels / _OUTLINE_PIXELS, point))
    return min(found, key=lambda each: each[0])


def _neighbours(ship: Ship, bulkhead: Bulkhead) -> tuple[float, float]:
    def faces(other: Bulkhead) -> bool:
        pairs = (bulkhead.y, other.y), (bulkhead.z, other.z)
        return other is not bulkhead and all(max(a[0], b[0]) < min(a[1], b[1]) for a, b in pairs)

    places = [
        *ship.hull.mesh.bounds[:, 0],
        *(each.position for each in _transverse(ship) if faces(each)),
    ]
    slack = 1e-4 * ship.length
    aft = max((x for x in places if x < bulkhead.position), default=-np.inf)
    return aft + slack, min((x for x in places if x > bulkhead.position), default=np.inf) - slack


@cache
def dragger() -> Dragger:
    return Dragger()
