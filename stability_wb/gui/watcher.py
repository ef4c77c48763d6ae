"""Tells when the objects behind a result change."""

from collections.abc import Callable
from typing import Any

import FreeCAD

from stability_wb.document.listing import is_listed
from stability_wb.formats.freecad.schema import HULL_KINDS, LISTING, kind_of

_HARMLESS = {"Visibility", "Label2", "Proxy", "Problem", "HullCount", "_GroupTouched"}


def ships_in(document: Any) -> list[Any]:
    return [obj for obj in document.Objects if kind_of(obj) == "Ship"] if document else []


def sources_of(ship: Any) -> list[Any]:
    """All that the ship is made from, with the containers that place it."""
    used = _used_by(ship)
    above = [parent for obj in used if _has_shape(obj) for parent in obj.InListRecursive]
    return [
        ship,
        *used,
        *(obj for obj in above if obj.hasExtension("App::GeoFeatureGroupExtension")),
    ]


def _used_by(ship: Any) -> list[Any]:
    return [obj for obj in ship.OutListRecursive if not is_listed(obj)]


def _has_shape(obj: Any) -> bool:
    return obj.TypeId.startswith(("App::Part", "App::Link")) or bool(
        {"Shape", "Mesh"} & {*obj.PropertiesList}
    )


def awaiting_recompute(ship: Any) -> Any:
    """An object whose shape does not yet match its properties, if there is one."""
    shapes = (obj for obj in _used_by(ship) if _has_shape(obj))
    return next(
        (
            obj
            for obj in shapes
            if obj.TypeId not in ("Part::Feature", "Mesh::Feature", "App::Part", "App::Link")
            and {"Touched", "Invalid"} & {*obj.State}
        ),
        None,
    )


class Watcher:
    """A document observer. `changed` is called in the midst of FreeCAD's work: keep it light.

    It is told whether any shape may have changed, or only the workbench's own data.
    """

    def __init__(self, changed: Callable[[bool], None], shown: Callable[[], None]) -> None:
        self._changed, self._shown = changed, shown
        self._watched: set[str] = set()
        self.waits_for_recompute = False
        FreeCAD.addDocumentObserver(self)

    def watch(self, *ships: Any) -> bool:
        """Whether there is now an object to watch whose earlier changes went unseen."""
        before = self._watched
        self._watched = {obj.FullName for ship in ships if ship for obj in sources_of(ship)}
        return not self._watched <= before

    def slotChangedObject(self, obj: Any, name: str) -> None:
        if is_listed(obj):
            return
        watched = obj.FullName in self._watched
        if watched and name == "Visibility":
            self._shown()
        elif (
            name == "StabilityType" or (watched and name not in _HARMLESS) or self._holds(obj, name)
        ):
            self._changed(kind_of(obj) in ("", *HULL_KINDS))

    def _holds(self, obj: Any, name: str) -> bool:
        """Whether a watched object has been moved into this container."""
        return name == "Group" and any(member.FullName in self._watched for member in obj.Group)

    def slotDeletedObject(self, obj: Any) -> None:
        if kind_of(obj) == LISTING:
            self._changed(False)
        elif obj.FullName in self._watched or (kind_of(obj) and not is_listed(obj)):
            self._changed(True)

    def slotRecomputedDocument(self, _document: Any) -> None:
        if self.waits_for_recompute:
            self._changed(True)

    def slotActivateDocument(self, _document: Any) -> None:
        self._changed(True)

    slotDeletedDocument = slotUndoDocument = slotRedoDocument = slotActivateDocument
