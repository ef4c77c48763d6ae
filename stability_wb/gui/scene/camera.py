"""Aims the 3D views at the ship, and turns them with the sea."""

from itertools import product
from typing import Any

import FreeCAD
import numpy as np
from pivy import coin

from stability_wb.document.solids import to_document
from stability_wb.geometry.arrays import Floats
from stability_wb.geometry.axes import Axes
from stability_wb.gui.scene import nodes
from stability_wb.gui.scene.overlay import views_of

_MARGIN = 1.2


def look_at_bow(document_name: str, axes: Axes | None = None, bounds: Floats | None = None) -> None:
    """From off the starboard bow, frame a box (2, 3) in ship axes, or else everything."""
    matrix = to_document(axes or Axes())
    turn = FreeCAD.Rotation(*(FreeCAD.Vector(*each) for each in matrix[:3, :3].T), "XZY").multiply(
        FreeCAD.Rotation(FreeCAD.Vector(0, 0, 1), 58).multiply(
            FreeCAD.Rotation(FreeCAD.Vector(1, 0, 0), 74)
        )
    )
    for view in views_of(document_name):
        camera, region = view.getCameraNode(), coin.SbViewportRegion(*view.getSize())
        camera.orientation.setValue(*turn.Q)
        if bounds is None:
            camera.viewAll(view.getSceneGraph(), region)
            share = 0.72  # of the sphere round a slender hull
        else:
            corners = np.array(list(product(*bounds.T))) @ matrix[:3, :3].T + matrix[:3, 3]
            camera.viewAll(nodes.dots(corners, "#000000"), region)
            on_screen = corners @ np.reshape(turn.toMatrix().A, (4, 4))[:3, :2]
            diagonal = np.linalg.norm(np.ptp(corners, axis=0))
            share = _MARGIN * np.ptp(on_screen, axis=0).max() / diagonal
        if hasattr(camera, "height"):
            camera.height.setValue(share * camera.height.getValue())


class HeelingCamera:
    """Makes the ship seem to heel, with no object moved."""

    def __init__(self) -> None:
        self._document: str | None = None
        self._heel = 0.0
        self._left: dict[int, Any] = {}  # each view's orientation after the last turn
        self._axis, self._pivot = np.array([1.0, 0, 0]), np.zeros(3)

    def heel_to(self, document: str, matrix: Floats, pivot: Floats, heel: float) -> None:
        """matrix: from ship axes to the document. pivot: in ship axes. heel: degrees."""
        axis, centre = matrix[:3, 0], matrix[:3, :3] @ pivot + matrix[:3, 3]
        if document != self._document or not np.allclose([axis, centre], [self._axis, self._pivot]):
            self.release()
        self._document, self._axis, self._pivot = document, axis, centre
        self._turn(heel)

    def release(self) -> None:
        self._turn(0.0)

    def _turn(self, heel: float) -> None:
        pivot = FreeCAD.Vector(*self._pivot)
        for number, view in enumerate(views_of(self._document) if heel != self._heel else ()):
            camera = view.getCameraNode()
            position = FreeCAD.Vector(*camera.position.getValue().getValue())
            orientation = FreeCAD.Rotation(*camera.orientation.getValue().getValue())
            # A standard view that the user has chosen since has taken the heel out again.
            is_chosen = not orientation.isSame(self._left.get(number, orientation), 1e-9)
            turned = 0.0 if is_chosen and _is_standard(orientation) else self._heel
            turn = FreeCAD.Rotation(FreeCAD.Vector(*self._axis), turned - heel)
            camera.position.setValue(*(pivot + turn.multVec(position - pivot)))
            camera.orientation.setValue(*turn.multiply(orientation).Q)
            self._left[number] = turn.multiply(orientation)
        self._heel = heel


def _is_standard(orientation: Any) -> bool:
    """Along an axis of the document, or isometric, and with nothing askew."""
    right, _, back = np.abs(np.reshape(orientation.toMatrix().A, (4, 4))[:3, :3].T)
    is_square = back.max() > 1 - 1e-7 and right.max() > 1 - 1e-7
    return bool(is_square or (np.ptp(back) < 1e-3 and right[2] < 1e-3))
