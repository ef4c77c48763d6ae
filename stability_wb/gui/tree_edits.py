"""What renaming or deleting a compartment or an opening in the tree does.

FreeCAD has opened the undo step by the time that it calls these.
"""

from collections.abc import Sequence
from typing import Any

import FreeCADGui

from stability_wb.document import edit, settle_arrangement
from stability_wb.document.listing import label_of, listed_row, restore_label, update_listing
from stability_wb.document.proxy import owner_of
from stability_wb.errors import InputError, StabilityError
from stability_wb.formats.freecad.model import Edit, Model
from stability_wb.formats.freecad.row_edits import row_renamed, rows_removed, uses_unnamed_spaces
from stability_wb.formats.freecad.schema import LISTING, kind_of
from stability_wb.gui.actions import call, waiting, warn
from stability_wb.gui.panel_place import require_no_task
from stability_wb.gui.qt import QtCore, tr

# FreeCAD asks about each selected object in turn, and the user is told once. By the ship's name.
_refusals: dict[str, str] = {}


def follow_label(item: Any) -> None:
    """Rename the row after its item's new label, or else put the label back."""
    row, ship = listed_row(item), owner_of(item)
    if row is None or ship is None or item.Label == label_of(row[1]):
        return
    (kind, old), new = row, item.Label.strip()
    restore_label(item)
    if new == item.Label.strip():
        return
    try:
        require_no_task()  # a panel would write back the tables as it found them
        row_renamed(Model.of(ship), kind, old, new)  # raises before anything is changed
        update_listing(ship)
        _apply(ship, row_renamed(_settled(ship, [kind]), kind, old, new))
    except StabilityError as error:
        _refuse(ship, error)


def may_delete(obj: Any) -> bool:
    """Remove the rows of all the selected items of its ship, or none.

    FreeCAD itself deletes `obj` if this is true. The other items have gone with their rows.
    """
    ship = owner_of(obj)
    if ship is None:
        return True
    if ship.FullName in _refusals:
        return False
    selected = FreeCADGui.Selection.getSelection()
    if ship in selected:  # it takes them all with it
        return False
    if kind_of(obj) == LISTING:
        if not any(each in selected for each in obj.Group):
            text = tr("'{}' goes with its last item. Select the items in it, and delete those.")
            _refuse(ship, InputError(text.format(obj.Label.strip())))
        return False
    names: dict[str, set[str]] = {}
    for each in (obj, *selected):
        if (row := listed_row(each)) and owner_of(each) == ship:
            names.setdefault(row[0], set()).add(row[1])
    try:
        require_no_task()
        rows_removed(Model.of(ship), names)  # raises before anything is changed
        change = rows_removed(_settled(ship, list(names)), names)
    except StabilityError as error:
        _refuse(ship, error)
        return False
    _leave_folder(obj)
    _apply(ship, [change])
    return True


def _settled(ship: Any, kinds: Sequence[str]) -> Model:
    """Unnamed spaces are numbered in turn, so those in use get rows before their numbers shift."""
    if "Compartment" in kinds and uses_unnamed_spaces(Model.of(ship)):
        with waiting():
            call(settle_arrangement, ship)
    return Model.of(ship)


def _leave_folder(item: Any) -> None:
    """So that the edit of the tables does not delete the object that FreeCAD is asking about."""
    if (folder := item.getParentGroup()) is not None:
        find = f"App.getDocument({item.Document.Name!a}).getObject"
        FreeCADGui.doCommand(f"{find}({folder.Name!a}).removeObject({find}({item.Name!a}))")


def _apply(ship: Any, edits: Sequence[Edit]) -> None:
    for kind, name, values in edits:
        call(edit, ship if kind == "Ship" else ship.Document.getObject(name), **values or {})


def _refuse(ship: Any, error: StabilityError) -> None:
    if not _refusals:
        QtCore.QTimer.singleShot(0, _show_refusals)
    _refusals[ship.FullName] = str(error)


def _show_refusals() -> None:
    texts = list(_refusals.values())
    _refusals.clear()
    warn(texts)
