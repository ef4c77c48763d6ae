"""Aims the 3D views at the ship, and turns them with the sea."""

from dataclasses import dataclass
from functools import cached_property
from itertools import product
from typing import Any

import FreeCAD
import FreeCADGui
import numpy as np
from pivy import coin

from stability_wb.document.solids import to_document
from stability_wb.geometry.arrays import Floats
from stability_wb.geometry.axes import Axes
from stability_wb.gui.scene.overlay import views_of

_MARGIN = 1.12
_BEARING, _TILT = 40, 68  # degrees: forward of the beam, and down from overhead
_aimed: dict[str, "Sight | None"] = {}  # by document, as `look_at_bow` left it


@dataclass(frozen=True)
class Sight:
    """How a view sees the ship. span: of its shorter side; in perspective, at unit distance."""

    axes: Axes
    eye: tuple[float, ...]
    turn: tuple[float, ...]
    span: float
    in_perspective: bool
    size: tuple[int, int]

    @cached_property
    def _to_camera(self) -> Floats:
        rotation, matrix = _matrix_of(FreeCAD.Rotation(*self.turn)), to_document(self.axes)[:3]
        return rotation.T @ np.column_stack([matrix[:, :3], matrix[:, 3] - self.eye])

    @property
    def towards_viewer(self) -> Floats:
        return self._to_camera[2, :3] / np.linalg.norm(self._to_camera[2, :3])

    def pixel_of(self, point: Floats) -> Floats:
        """From the bottom left corner."""
        seen = self._to_camera @ (*point, 1)
        return seen[:2] / self._pixel_size(seen) + np.divide(self.size, 2)

    def point_at(self, pixel: Floats, near: Floats) -> Floats:
        """The point under a pixel that is as far off as `near`."""
        seen = self._to_camera @ (*near, 1)
        seen[:2] = (pixel - np.divide(self.size, 2)) * self._pixel_size(seen)
        return np.linalg.solve(self._to_camera[:, :3], seen - self._to_camera[:, 3])

    def _pixel_size(self, seen: Floats) -> float:
        return self.span * (max(-seen[2], 1e-9) if self.in_perspective else 1) / min(self.size)


def sight_of(document_name: str, axes: Axes) -> Sight | None:
    """That of the document's active 3D view, or else of its first."""
    if not (views := views_of(document_name)):
        return None
    active = FreeCADGui.getDocument(document_name).ActiveView
    view = active if hasattr(active, "getCameraNode") else views[0]
    camera, (width, height) = view.getCameraNode(), view.getSize()
    in_perspective = not hasattr(camera, "height")
    return Sight(
        axes,
        tuple(camera.position.getValue().getValue()),
        tuple(camera.orientation.getValue().getValue()),
        _spread(camera) if in_perspective else max(camera.height.getValue(), 1e-9),
        in_perspective,
        (max(width, 1), max(height, 1)),
    )


def look_at_bow(document_name: str, axes: Axes | None = None) -> None:
    """From off the starboard bow, frame everything. The next ship to be drawn is framed closer."""
    for view in views_of(document_name):
        action = coin.SoGetBoundingBoxAction(coin.SbViewportRegion(*view.getSize()))
        action.apply(view.getSceneGraph())
        box = action.getBoundingBox()
        view.getCameraNode().orientation.setValue(*_off_the_bow(axes or Axes()).Q)
        if not box.isEmpty():
            limits = zip(box.getMin().getValue(), box.getMax().getValue(), strict=True)
            _fit(view, np.array(list(product(*limits))))
    _aimed[document_name] = sight_of(document_name, Axes())


def awaits_ship(document_name: str) -> bool:
    """Whether the camera is still where `look_at_bow` put it. That is answered once."""
    if (then := _aimed.pop(document_name, None)) is None:
        return False
    now = sight_of(document_name, Axes())
    return now is not None and (now.eye, now.turn, now.span) == (then.eye, then.turn, then.span)


def frame_ship(document_name: str, axes: Axes, points: Floats) -> None:
    """From off the starboard bow, fill the view with these points in ship axes."""
    matrix = to_document(axes)
    for view in views_of(document_name):
        view.getCameraNode().orientation.setValue(*_off_the_bow(axes).Q)
        _fit(view, points @ matrix[:3, :3].T + matrix[:3, 3])


def _off_the_bow(axes: Axes) -> Any:
    ship = FreeCAD.Rotation(*(FreeCAD.Vector(*each) for each in to_document(axes)[:3, :3].T), "XZY")
    bearing = FreeCAD.Rotation(FreeCAD.Vector(0, 0, 1), _BEARING)
    return ship.multiply(bearing).multiply(FreeCAD.Rotation(FreeCAD.Vector(1, 0, 0), _TILT))


def _fit(view: Any, points: Floats) -> None:
    """points: in the document's axes."""
    camera, size = view.getCameraNode(), np.maximum(view.getSize(), 1)
    rotation = _matrix_of(FreeCAD.Rotation(*camera.orientation.getValue().getValue()))
    seen = points @ rotation
    middle = (seen.min(axis=0) + seen.max(axis=0)) / 2
    reach = max(float(np.linalg.norm(np.ptp(seen, axis=0))), 1e-6)
    # Coin fits the camera's height to the window's shorter side.
    spans = 2 * _MARGIN * (np.abs(seen - middle)[:, :2] * size.min() / size).max(axis=1)
    if hasattr(camera, "height"):
        camera.height.setValue(max(float(spans.max()), 1e-6))
        distance = reach
    else:
        distance = float((spans / _spread(camera) + seen[:, 2] - middle[2]).max())
    camera.position.setValue(*(rotation @ middle + distance * rotation[:, 2]).tolist())
    camera.focalDistance.setValue(distance)
    camera.nearDistance.setValue(max(distance - reach, 0.01 * distance))
    camera.farDistance.setValue(distance + reach)


def _spread(camera: Any) -> float:
    return 2 * float(np.tan(camera.heightAngle.getValue() / 2))


def _matrix_of(rotation: Any) -> Floats:
    """Its columns point to the right, up and back."""
    return np.reshape(rotation.toMatrix().A, (4, 4))[:3, :3]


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
    right, _, back = np.abs(_matrix_of(orientation).T)
    is_square = back.max() > 1 - 1e-7 and right.max() > 1 - 1e-7
    return bool(is_square or (np.ptp(back) < 1e-3 and right[2] < 1e-3))
