"""Objects that stand in the tree for the rows of a ship's compartments and openings.

The ship's tables are the truth: nothing is calculated from these objects. The module and class
names of the proxies are part of the file format.
"""

import re
from collections.abc import Sequence
from typing import Any

from stability_wb.document.proxy import Proxy, assign, owner_of
from stability_wb.errors import InputError
from stability_wb.formats.freecad.rearranging import row_name
from stability_wb.formats.freecad.schema import (
    LISTED_TABLES,
    LISTING,
    Values,
    as_lines,
    kind_of,
    values_of,
)

_NOT_FOR_A_LABEL = re.compile("[\x00-\x1f\ud800-\udfff\ufffe\uffff]")  # XML cannot hold them


class ListingProxy(Proxy):
    """The folder."""

    KIND = LISTING
    TYPE = "App::DocumentObjectGroupPython"

    def allowDuplicateLabel(self, _obj: Any) -> bool:
        return True


class ListedProxy(Proxy):
    """An item of a folder."""

    def allowDuplicateLabel(self, _obj: Any) -> bool:
        return True

    def onDocumentRestored(self, obj: Any) -> None:
        super().onDocumentRestored(obj)
        # The property editor would rename the row at every keystroke, so only the tree may.
        if "Hidden" not in obj.getEditorMode("Label"):
            obj.setEditorMode("Label", ["Hidden"])
        restore_label(obj)  # FreeCAD numbers that of a pasted copy before it has a proxy to ask


class ListedCompartmentProxy(ListedProxy):
    KIND = "ListedCompartment"


class ListedOpeningProxy(ListedProxy):
    KIND = "ListedOpening"


_PROXIES: dict[str, type[ListedProxy]] = {
    "Compartment": ListedCompartmentProxy,
    "Opening": ListedOpeningProxy,
}
_ROW_KINDS = {proxy.KIND: kind for kind, proxy in _PROXIES.items()}


def listed_row(obj: Any) -> tuple[str, str] | None:
    """The kind, "Compartment" or "Opening", and the name of the row that an object stands for."""
    kind = _ROW_KINDS.get(kind_of(obj))
    name = shown_of(obj).get("name") if kind else None
    return (kind, name) if kind and name else None


def listed_object(ship: Any, kind: str, name: str) -> Any:
    """The object that stands for a ship's "Compartment" or "Opening" of this name, or None."""
    items = _items(_folder(ship, kind))
    return next((each for each in items if listed_row(each) == (kind, name)), None)


def is_listed(obj: Any) -> bool:
    """Whether it is an item of these folders, or a stray copy of one."""
    return kind_of(obj) in _ROW_KINDS


def shown_of(item: Any) -> Values:
    """What the tree shows of the row: its name, and a compartment's purpose."""
    try:
        return dict(values_of(item)["Row"])
    except InputError:  # the next edit of the ship writes it afresh
        return {}


def label_of(name: str) -> str:
    """The name and a space.

    The space keeps the name itself free as the label of a bulkhead, a solid or a condition, which
    FreeCAD would otherwise number, and keeps a search for that label from finding this object.
    """
    return _NOT_FOR_A_LABEL.sub(" ", name) + " "


def restore_label(item: Any) -> None:
    if row := listed_row(item):
        assign(item, {"Label": label_of(row[1])})


def listed_objects(ship: Any) -> list[Any]:
    """The folders, and then their items."""
    folders = [each for each in ship.Group if kind_of(each) == LISTING]
    return [*folders, *(item for folder in folders for item in _items(folder))]


def update_listing(ship: Any) -> None:
    """Make the folders match the ship's tables, and change no object that already does."""
    try:
        values = values_of(ship)
    except InputError:  # the ship says so when it is used
        return
    for kind, table in LISTED_TABLES.items():
        _update_folder(ship, kind, _shown_rows(values[table]))


def begin_listing(member: Any) -> None:
    """Give its folders to the ship of a bulkhead or a condition, if it was saved without them."""
    ship = owner_of(member)
    if ship is not None and not any(kind_of(each) == LISTING for each in ship.Group):
        update_listing(ship)


def _shown_rows(rows: Sequence[Values]) -> dict[str, Values]:
    return {
        name: {"name": name, "purpose": row["purpose"]} if "purpose" in row else {"name": name}
        for row in rows
        if (name := row_name(row))
    }


def _update_folder(ship: Any, kind: str, rows: dict[str, Values]) -> None:
    document, folder = ship.Document, _folder(ship, kind)
    if folder is None:
        if not rows:
            return
        folder = ListingProxy.create(document, label_of(LISTED_TABLES[kind]), Lists=kind)
        ship.addObject(folder)
    kept, spare = {}, []
    for item in _items(folder):
        row = listed_row(item)
        if row and row[0] == kind and row[1] in rows and row[1] not in kept:
            kept[row[1]] = item
        else:
            spare.append(item)
    # An item whose name has gone takes a new one, so a renamed row keeps its object.
    reusable = (each for each in spare if kind_of(each) == _PROXIES[kind].KIND)
    items = []
    for name, shown in rows.items():
        item = kept.get(name) or next(reusable, None)
        if item is None:
            item = _PROXIES[kind].create(document, label_of(name), Row=shown)
        assign(item, {"Row": as_lines([shown]), "Label": label_of(name)})
        items.append(item)
    others = [each for each in folder.Group if not is_listed(each)]
    assign(folder, {"Group": items + others})
    for name in {each.Name for each in spare} - {each.Name for each in items}:
        document.removeObject(name)
    if not folder.Group:
        document.removeObject(folder.Name)


def _folder(ship: Any, kind: str) -> Any:
    return next((o for o in ship.Group if kind_of(o) == LISTING and o.Lists == kind), None)


def _items(folder: Any) -> list[Any]:
    return [] if folder is None else list(filter(is_listed, folder.Group))
