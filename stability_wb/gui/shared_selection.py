"""One selection for the tree, the tables, the 3D view and the arrangement."""

from functools import cache
from typing import Any

import FreeCADGui

from stability_wb.document.listing import listed_object, listed_row
from stability_wb.document.proxy import owner_of
from stability_wb.formats.freecad.schema import kind_of, members
from stability_wb.gui.panel_place import is_task_open
from stability_wb.gui.qt import QtCore
from stability_wb.gui.scene.ship_scene import Emphasis
from stability_wb.gui.session import session


class SharedSelection:
    """An observer of FreeCAD's selection. A panel has a selection of its own, and is left to it."""

    def __init__(self) -> None:
        self._is_sharing = False
        self._from_tree = Emphasis((), ())
        self._timer = QtCore.QTimer()
        self._timer.setSingleShot(True)
        self._timer.timeout.connect(self._follow_tree)
        FreeCADGui.Selection.addObserver(self)
        session().choosers.append(self.share)

    def share(self, chosen: Emphasis) -> None:
        """Select these everywhere."""
        ship = session().ship_object
        if ship is not None and not is_task_open():
            objects = [obj for obj in members(ship, "Bulkhead") if obj.Label in chosen.bulkheads]
            objects += [listed_object(ship, "Compartment", name) for name in chosen.compartments]
            self._is_sharing = True
            try:
                FreeCADGui.Selection.clearSelection()
                for obj in filter(None, objects):
                    FreeCADGui.Selection.addSelection(obj)
            finally:
                self._is_sharing = False
            self._from_tree = self._selected()
        self._emphasise(chosen)

    def _emphasise(self, chosen: Emphasis) -> None:
        session().ship_view.emphasise(chosen)
        if len(chosen.compartments) == 1:
            session().dock.view.table.select_named(*chosen.compartments)

    def _selected(self) -> Emphasis:
        ship = session().ship_object
        own = [obj for obj in FreeCADGui.Selection.getSelection() if owner_of(obj) == ship]
        rows = filter(None, map(listed_row, own))
        return Emphasis(
            bulkheads=tuple(obj.Label for obj in own if kind_of(obj) == "Bulkhead"),
            compartments=tuple(name for kind, name in rows if kind == "Compartment"),
        )

    def _follow_tree(self) -> None:
        if session().ship_object is None or is_task_open():
            return
        if (chosen := self._selected()) != self._from_tree:
            self._from_tree = chosen
            self._emphasise(chosen)

    def addSelection(self, *_: Any) -> None:
        if not self._is_sharing:
            self._timer.start(0)

    removeSelection = setSelection = clearSelection = addSelection


@cache
def shared_selection() -> SharedSelection:
    return SharedSelection()
