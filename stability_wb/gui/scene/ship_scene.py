"""The floating ship in the 3D view."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from stability_wb.document.solids import to_document
from stability_wb.geometry.arrays import Floats
from stability_wb.geometry.axes import Axes
from stability_wb.geometry.mesh import Mesh
from stability_wb.gui.outcome import Marks, Outcome
from stability_wb.gui.qt import QtCore
from stability_wb.gui.scene import interior, nodes
from stability_wb.gui.scene.camera import HeelingCamera, Sight, awaits_ship, frame_ship, sight_of
from stability_wb.gui.scene.composition import Composition, Emphasis
from stability_wb.gui.scene.cutting import Cut, CutPlane
from stability_wb.gui.scene.legend import Legend
from stability_wb.gui.scene.overlay import Overlay
from stability_wb.gui.scene.tags import Tag, boxes_of_labels, laid_out
from stability_wb.model.ship import Ship
from stability_wb.report.plotting.plot import GREY
from stability_wb.solver.position import FloatingPosition

__all__ = ["LOOKS", "Emphasis", "ShipScene"]

LOOKS = {
    "focus": "Show result",
    "liquids": "Show liquids",
    "compartments": "Show compartments",
    "bulkheads": "Show bulkheads",
    "outside": "Show outside",
}
_WATCH_MS = 120


class _Place(NamedTuple):
    document: str
    middle: Floats
    size: float


def _place_of(document: str, axes: Axes, hull: Mesh) -> _Place:
    low, high = np.column_stack([hull.bounds, (1, 1)]) @ to_document(axes)[:3].T
    return _Place(document, (low + high) / 2, float(np.linalg.norm(high - low)))


class ShipScene:
    """redraw: called when the camera has passed to the other side of the cut."""

    def __init__(self, redraw: Callable[[], None]) -> None:
        self.overlay = Overlay("StabilityResults")
        self.bodies = interior.Bodies()
        self.legend = Legend()
        self._redraw = redraw
        self._camera = HeelingCamera()
        self._place: _Place | None = None
        self._fading = nodes.override_colour(GREY)
        self._document, self._axes = "", Axes()
        self._cut: Cut | None = None
        self._side = 1
        self._tags: list[Tag] = []
        self._names = nodes.group()
        self._names.ref()
        self._seen: Sight | None = None
        # FreeCAD replaces a view's camera at will, so no sensor can be kept on it.
        self._watch = QtCore.QTimer()
        self._watch.setInterval(_WATCH_MS)
        self._watch.timeout.connect(self._follow_camera)

    @property
    def faded(self) -> bool:
        return self.overlay.root.findChild(self._fading) >= 0

    def show(
        self,
        document: str,
        axes: Axes,
        outcome: Outcome,
        position: FloatingPosition | None,
        look: str,
        emphasis: Emphasis,
        cut: Cut | None = None,
        steady: bool = False,
    ) -> None:
        """steady: for a drag. The camera does not turn with the sea."""
        ship = outcome.subject.ship
        self._document, self._axes, self._cut = document, axes, cut
        self._follow(ship)
        if not steady:
            heel = position.heel if position and Marks.SEA in outcome.presentation.marks else 0.0
            pivot = ship.hull.mesh.bounds.mean(axis=0)
            self._camera.heel_to(document, to_document(axes), pivot, heel)
        sight = sight_of(document, axes)
        self._side = self._open_side(sight)
        plane = CutPlane.of(cut, self._side, ship.hull.mesh) if cut else None
        self.bodies.begin()
        drawn = Composition(outcome, position, self.bodies, plane, steady).compose(look, emphasis)
        self.overlay.show(
            document,
            axes,
            *drawn.parts,
            self._names,
            see_through=drawn.inside,
            cut=(plane.normal, plane.level) if plane else None,
        )
        self.legend.show(document, drawn.keys)
        self._tags = drawn.tags
        self._lay_out(sight)
        if self._tags or cut:
            self._watch.start()
        else:
            self._watch.stop()

    def _follow(self, ship: Ship) -> None:
        """Another ship may lie far from the last, as a full-size hull does from its model."""
        place = _place_of(self._document, self._axes, ship.hull.mesh)
        last, self._place = self._place, place
        is_elsewhere = False
        if last and last.document == place.document:
            shift = float(np.linalg.norm(place.middle - last.middle))
            is_elsewhere = shift > last.size / 2 or not 0.5 < place.size / last.size < 2
        if awaits_ship(self._document) or is_elsewhere:
            self._camera.release()
            points = np.vstack([mesh.vertices for mesh in (ship.hull.mesh, *ship.houses)])
            frame_ship(self._document, self._axes, points)

    def _open_side(self, sight: Sight | None) -> int:
        """The side of the cut that is taken away: the top, or else the viewer's."""
        if self._cut is None or self._cut.axis == 2 or sight is None:
            return 1
        return 1 if sight.towards_viewer[self._cut.axis] > 1e-6 else -1

    def _follow_camera(self) -> None:
        sight = sight_of(self._document, self._axes)
        if sight is None or sight == self._seen:
            return
        if self._open_side(sight) == self._side:
            self._lay_out(sight)
        else:
            self._redraw()

    def _lay_out(self, sight: Sight | None) -> None:
        self._seen = sight
        self._names.removeAllChildren()
        if sight and self._tags:
            (width, height), top = self.legend.size, sight.size[1]
            taken = [(0, top - height, width, top), *boxes_of_labels(self.overlay.root, sight)]
            self._names.addChild(laid_out(self._tags, sight, taken))

    def fade(self) -> None:
        """Turn grey, being out of date."""
        if not self.faded:
            self.overlay.root.insertChild(self._fading, 0)
            nodes.fade_labels(self.overlay.root)

    def clear(self) -> None:
        self._watch.stop()
        self.overlay.clear()
        self.legend.clear()
        self._camera.release()
