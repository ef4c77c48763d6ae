"""How the workbench's objects look in the tree. The class names are part of the file format."""

from functools import cache
from typing import Any

from pivy import coin

from stability_wb.document.bulkhead import keep_compartments
from stability_wb.document.listing import is_listed, listed_objects, shown_of
from stability_wb.document.proxy import Stateless, owner_of
from stability_wb.formats.freecad.model import Edit, Model
from stability_wb.formats.freecad.schema import HULL_KINDS, LISTED_TABLES, LISTING, kind_of, members
from stability_wb.gui.actions import warn
from stability_wb.gui.qt import Qt, QtCore, QtGui, icon_path
from stability_wb.gui.tree_edits import follow_label, may_delete
from stability_wb.report.colours import PURPOSE_COLOURS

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

    def canDragObject(self, obj: Any) -> bool:
        return not _is_listing(obj)

    def onDelete(self, view: Any, _subelements: Any) -> bool:
        """A ship takes all that belongs to it, and leaves the user's shapes.

        A bulkhead joins the compartments on either side of it.
        """
        obj, ship = view.Object, owner_of(view.Object)
        if kind_of(obj) == "Bulkhead" and ship is not None:
            before = Model.of(ship)
            after = before.edited([Edit("Bulkhead", obj.Name, None)])
            warn(keep_compartments(ship, before, after))
        if kind_of(obj) == "Ship":
            folders = [o for o in obj.Group if o.Name.startswith(obj.Name) and not _is_listing(o)]
            parts = [*members(obj, "Condition"), *members(obj, "Bulkhead"), *listed_objects(obj)]
            for each in [*parts, *folders]:
                obj.Document.removeObject(each.Name)
        return True


class ListingViewProvider(ViewProvider):
    """Of a compartment, an opening, or a folder of them."""

    def getIcon(self) -> Any:
        obj = self._view.Object
        if kind_of(obj) == "ListedCompartment":
            purpose = str(shown_of(obj).get("purpose")).strip().casefold()
            return _swatch(PURPOSE_COLOURS.get(purpose, PURPOSE_COLOURS["void"]))
        if kind_of(obj) == LISTING:
            return icon_path(LISTED_TABLES.get(obj.Lists, "Compartments"))
        return icon_path("Openings")

    def updateData(self, obj: Any, name: str) -> None:
        document = obj.Document
        if name in ("Row", "Lists"):
            obj.ViewObject.signalChangeIcon()
        elif name == "Label" and not (
            document.Restoring or document.Importing or document.Transacting
        ):
            follow_label(obj)

    def canDropObject(self, _obj: Any) -> bool:
        return False

    def onDelete(self, view: Any, _subelements: Any) -> bool:
        return may_delete(view.Object)


@cache
def _swatch(colour: str) -> Any:
    """With a grey edge, which shows on a light and on a dark theme."""
    picture = QtGui.QPixmap(64, 64)
    picture.fill(Qt.transparent)
    painter = QtGui.QPainter(picture)
    painter.setRenderHint(QtGui.QPainter.Antialiasing)
    painter.setPen(QtGui.QPen(QtGui.QColor("#707070"), 4))
    painter.setBrush(QtGui.QColor(colour))
    painter.drawRoundedRect(QtCore.QRectF(10, 10, 44, 44), 6, 6)
    painter.end()
    return QtGui.QIcon(picture)


def _is_listing(obj: Any) -> bool:
    return is_listed(obj) or kind_of(obj) == LISTING


def _is_drawn(obj: Any) -> bool:
    return hasattr(obj, "Shape") or hasattr(obj, "Mesh")


def attach_view(obj: Any) -> None:
    obj.ViewObject.Proxy = ListingViewProvider() if _is_listing(obj) else ViewProvider()
    obj.ViewObject.signalChangeIcon()
    if kind_of(obj) in HULL_KINDS and hasattr(obj, "Shape"):
        obj.ViewObject.ShapeColor, obj.ViewObject.LineWidth = _HULL_COLOUR, 1
        obj.ViewObject.Deviation = 0.02


def attach_views(document: Any) -> None:
    """Give icons and editors to objects that were saved without a GUI."""
    for obj in document.Objects:
        if kind_of(obj) and not isinstance(obj.ViewObject.Proxy, ViewProvider):
            attach_view(obj)
