"""The mouse in the 3D view, as rays in ship axes."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from typing import Any, NamedTuple

import FreeCAD
import FreeCADGui
import numpy as np
from pivy import coin

from stability_wb.document.solids import to_document
from stability_wb.geometry.arrays import Floats
from stability_wb.geometry.axes import Axes
from stability_wb.geometry.mesh import Mesh
from stability_wb.geometry.rays import first_hit
from stability_wb.gui.scene.overlay import views_of
from stability_wb.model.ship import Ship


class Ray(NamedTuple):
    origin: Floats
    direction: Floats
    pixel: tuple[float, float] = (0.0, 0.0)  # its size at the origin, and its growth with depth

    def pixels_from(self, segments: Floats) -> tuple[float, Floats]:
        """How far on screen the ray passes from the nearest of some segments, and where."""
        offsets = segments - self.origin
        flat = offsets - (offsets @ self.direction)[..., None] * self.direction
        run = flat[:, 1] - flat[:, 0]
        share = np.clip(-(flat[:, 0] * run).sum(axis=1) / ((run * run).sum(axis=1) + 1e-30), 0, 1)
        gaps = np.linalg.norm(flat[:, 0] + share[:, None] * run, axis=1)
        near = gaps.argmin()
        point = segments[near, 0] + share[near] * (segments[near, 1] - segments[near, 0])
        size = self.pixel[0] + self.pixel[1] * abs((point - self.origin) @ self.direction)
        return float(gaps[near] / size), point

    def depth(self, mesh: Mesh) -> float:
        return first_hit(mesh, self.origin, self.direction)

    def point_on(self, meshes: Iterable[Mesh]) -> Floats | None:
        depth = min(map(self.depth, meshes), default=np.inf)
        return self.origin + depth * self.direction if depth < np.inf else None


# Gets the ray, and says whether it has used the event.
Handler = Callable[[Ray], bool]


class Pointer:
    """Hands events of the left button to handlers, until it is released."""

    def __init__(
        self,
        document: str,
        axes: Callable[[], Axes],
        pressed: Handler,
        moved: Handler | None = None,
        released: Handler | None = None,
    ) -> None:
        self._document, self._axes = document, axes
        self._pressed, self._moved, self._released = pressed, moved, released
        self._holding = False
        self._hooks = [
            (view, kind, view.addEventCallbackPivy(kind, self._event))
            for view in views_of(document)
            for kind in (
                coin.SoMouseButtonEvent.getClassTypeId(),
                coin.SoLocation2Event.getClassTypeId(),
            )
        ]

    def release(self) -> None:
        if views_of(self._document):
            for view, kind, hook in self._hooks:
                with suppress(RuntimeError, ReferenceError):  # that view has been closed
                    view.removeEventCallbackPivy(kind, hook)
        self._hooks = []

    def _event(self, callback: Any) -> None:
        event = callback.getEvent()
        if not event.isOfType(coin.SoMouseButtonEvent.getClassTypeId()):
            used = bool(self._holding and self._moved and self._moved(self._ray(event)))
        elif event.getButton() != coin.SoMouseButtonEvent.BUTTON1:
            used = False
        elif event.getState() == coin.SoButtonEvent.DOWN:
            used = self._holding = self._pressed(self._ray(event))
        else:
            used, self._holding = self._holding, False
            if used and self._released:
                self._released(self._ray(event))
        if used:
            callback.setHandled()

    def _ray(self, event: Any) -> Ray:
        view = FreeCADGui.getDocument(self._document).ActiveView
        camera, (width, height) = view.getCameraNode(), view.getSize()
        # Coin fits the camera's height to the window's shorter side.
        place = event.getPosition()  # indexed, as a newer pivy's getValue gives a raw pointer
        x, y = (np.array([place[0], place[1]]) - (width / 2, height / 2)) / min(width, height)
        turn = FreeCAD.Rotation(*camera.orientation.getValue().getValue())
        right, up, back = np.reshape(turn.toMatrix().A, (4, 4))[:3, :3].T
        eye, aside = np.array(camera.position.getValue().getValue()), x * right + y * up
        matrix = np.linalg.inv(to_document(self._axes()))
        if hasattr(camera, "height"):
            span = camera.height.getValue()
            origin, direction = eye + span * aside, -back
            pixel = span * np.linalg.norm(matrix[0, :3]) / min(width, height), 0.0
        else:
            spread = 2 * np.tan(camera.heightAngle.getValue() / 2)
            origin, direction, pixel = (
                eye,
                spread * aside - back,
                (0.0, spread / min(width, height)),
            )
        direction = matrix[:3, :3] @ direction
        origin = matrix[:3, :3] @ origin + matrix[:3, 3]
        return Ray(origin, direction / np.linalg.norm(direction), pixel)


class RoomPicker:
    """Picks the nearest compartment; at the same place again, the one behind it."""

    def __init__(self) -> None:
        self._hit: list[str] = []
        self._turn = 0

    def next(self, ship: Ship, ray: Ray) -> str | None:
        depths = {name: ray.depth(room.mesh) for name, room in ship.layout.rooms.items()}
        hit = sorted((name for name in depths if depths[name] < np.inf), key=depths.__getitem__)
        self._hit, self._turn = hit, self._turn + 1 if hit == self._hit else 0
        return hit[self._turn % len(hit)] if hit else None
