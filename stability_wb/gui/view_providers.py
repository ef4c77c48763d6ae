"""How the workbench's objects look in the tree. The class name is part of the file format."""

from typing import Any

from pivy import coin

from stability_wb.document.bulkhead import keep_compartments
from stability_wb.document.proxy import Stateless, owner_of
from stability_wb.formats.freecad.model import Edit, Model
from stability_wb.formats.freecad.schema import HULL_KINDS, kind_of, members
from stability_wb.gui.actions import warn
from stability_wb.gui.qt import QtCore, icon_path

_ICONS = {
    "Ship": "CreateShip",
    "Condition": "AddCondition",
    "Hull": "GenerateHull",
    "ReshapedHull": "GenerateHull",
    "x": "AddBulkhead",
    "y": "AddLongitudinal",
    "z": "AddDeck",
}
_HULL_COLOUR = (0.86, 0.87, 0.88)


class ViewProvider(Stateless):
    def attach(self, view: Any) -> None:
        self._view = view
        if not _is_drawn(view.Object):
            view.addDisplayMode(coin.SoGroup(), "Shown")  # without one, the tree greys it out

    def getDisplayModes(self, view: Any) -> list[str]:
        return [] if _is_drawn(view.Object) else ["Shown"]

    def getIcon(self) -> str:
        obj = self._view.Object
        return icon_path(
            _ICONS.get(obj.Axis if kind_of(obj) == "Bulkhead" else kind_of(obj), "Workbench")
        )

    def doubleClicked(self, view: Any) -> bool:
        from stability_wb.gui.panels import open_editor  # slow, and not for opening a document

        # FreeCAD has opened a transaction for the edit; the panel makes its own.
        QtCore.QTimer.singleShot(0, lambda: open_editor(view.Object))
        return True

    def onDelete(self, view: Any, _subelements: Any) -> bool:
        """A ship takes its conditions and bulkheads with it, and leaves the user's shapes.

        A bulkhead joins the compartments on either side of it.
        """
        obj, ship = view.Object, owner_of(view.Object)
        if kind_of(obj) == "Bulkhead" and ship is not None:
            before = Model.of(ship)
            after = before.edited([Edit("Bulkhead", obj.Name, None)])
            warn(keep_compartments(ship, before, after))
        if kind_of(obj) == "Ship":
            folders = [each for each in obj.Group if each.Name.startswith(obj.Name)]
            for each in [*members(obj, "Condition"), *members(obj, "Bulkhead"), *folders]:
                obj.Document.removeObject(each.Name)
        return True


def _is_drawn(obj: Any) -> bool:
    return hasattr(obj, "Shape") or hasattr(obj, "Mesh")


def attach_view(obj: Any) -> None:
    obj.ViewObject.Proxy = ViewProvider()
    obj.ViewObject.signalChangeIcon()
    if kind_of(obj) in HULL_KINDS and hasattr(obj, "Shape"):
        obj.ViewObject.ShapeColor, obj.ViewObject.LineWidth = _HULL_COLOUR, 1
        obj.ViewObject.Deviation = 0.02


def attach_views(document: Any) -> None:
    """Give icons and editors to objects that were saved without a GUI."""
    for obj in document.Objects:
        if kind_of(obj) and not isinstance(obj.ViewObject.Proxy, ViewProvider):
            attach_view(obj)
