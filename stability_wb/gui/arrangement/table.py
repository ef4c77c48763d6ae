"""One table of all the bulkheads. A cell is stored when it is left, and a paste at once."""

import math
from collections.abc import Callable, Sequence
from typing import Any

from stability_wb.design.drafting import KINDS, free_name, require_clear
from stability_wb.errors import InputError, within
from stability_wb.formats.freecad.model import Edit, Model, extent_of
from stability_wb.formats.freecad.schema import Values
from stability_wb.gui.arrangement.editing import Change, changing
from stability_wb.gui.panels.bulkhead import placed_at
from stability_wb.gui.panels.editor import ENDS, limits_of
from stability_wb.gui.qt import QtGui, QtWidgets, tr
from stability_wb.gui.widgets.row_editor import Entry, RowEditor
from stability_wb.model import checks
from stability_wb.model.ship import Ship

_AXES = {"transverse": "x", "longitudinal": "y", "deck": "z"}
_COLUMNS = (
    Entry("name", "Bulkhead"),
    Entry("kind", "Kind", choices=tuple(_AXES)),
    Entry("frame", "Frame", "", blank=None),
    Entry("position", "At", "m", blank=None),
    *(Entry(end, end, "m", blank=None) for end in ENDS),
    Entry("mirrored", "Mirrored", choices=("no", "yes")),
)


class BulkheadTable(RowEditor):
    """attempt: runs what may raise, and says whether it went well."""

    def __init__(self, attempt: Callable[[Callable[[], None]], bool]) -> None:
        super().__init__(_COLUMNS, self._changed_cell)
        self._attempt = attempt
        self._shown: dict[str, Values] = {}  # each object's row as it was put in
        self.is_unsaved = self._is_opening = False
        self.setMinimumHeight(80)
        header = self.horizontalHeader()
        header.setMinimumSectionSize(34)
        header.setSectionResizeMode(QtWidgets.QHeaderView.ResizeToContents)
        self.setSizePolicy(QtWidgets.QSizePolicy.Ignored, QtWidgets.QSizePolicy.Ignored)

    def show_model(self, model: Model, ship: Ship) -> None:
        """Not over rows that are being typed, or that wait to be completed."""
        positions = model.positions(ship)
        rows = {name: _row(name, each, positions, ship) for name, each in model.bulkheads.items()}
        if self._is_typing or rows == self._shown:
            return
        current = self.currentRow(), self.currentColumn()
        self._shown, self.is_unsaved = rows, False
        self.set_rows(list(rows.values()))
        self.setCurrentCell(*current)

    def discard(self) -> None:
        self.is_unsaved = False
        self.set_rows(list(self._shown.values()))

    @property
    def _is_typing(self) -> bool:
        return self._is_opening or self.state() == QtWidgets.QAbstractItemView.EditingState

    def closeEditor(self, editor: Any, hint: Any) -> None:
        super().closeEditor(editor, hint)
        if self.is_unsaved:
            self._attempt(self._store)

    def keyPressEvent(self, event: Any) -> None:
        is_on_ends = all(_COLUMNS[each.column()].key in ENDS for each in self.selectedIndexes())
        if event.matches(QtGui.QKeySequence.Undo) and not self.is_unsaved:
            event.ignore()  # for the tab, which undoes what is stored
        elif event.matches(QtGui.QKeySequence.Delete) and is_on_ends:
            self._clear_selected()
        else:
            # The key that opens a cell's editor reaches it before the table says it is editing.
            is_text = bool(event.text()) and event.text().isprintable()
            self._is_opening = is_text and not event.matches(QtGui.QKeySequence.Paste)
            super().keyPressEvent(event)
            self._is_opening = False

    def _clear_selected(self) -> None:
        self._filling = True
        for item in self.selectedItems():
            item.setText("")
        self._filling = False
        self._changed_cell()

    def _changed_cell(self) -> None:
        self.is_unsaved = True
        if not self._is_typing:
            self._attempt(self._store)

    def _store(self) -> None:
        rows = self.rows()
        if rows == list(self._shown.values()):
            self.is_unsaved = False
            return
        with changing("Edit bulkheads") as change:
            labels = [obj.Label for obj in change.ship_object.Document.Objects]
            for row in rows:
                row["name"] = row["name"] or free_name(KINDS[_AXES[row["kind"]]], labels)
                labels.append(row["name"])
            checks.unique((row["name"] for row in rows), "bulkheads")
            edits = [self._edit(row, change.model, change.ship) for row in rows]
            kept = {row.get("object") for row in rows}
            gone = [Edit("Bulkhead", name, None) for name in self._shown if name not in kept]
            self._free_names(change, edits)
            change.redivide([*gone, *(each for each in edits if each.values)])
            for row, edit in zip(rows, edits, strict=True):
                if edit.values and edit.values.keys() - {"Label"}:
                    require_clear(change.ship, change.bulkhead(row["name"]))
        self.is_unsaved = False
        self._adopt(change.model, change.ship)

    def _free_names(self, change: Change, edits: Sequence[Edit]) -> None:
        """FreeCAD would add a number to a name that another object still has."""
        wanted = {each.values["Label"] for each in edits if each.values and "Label" in each.values}
        holders = [obj for obj in change.ship_object.Document.Objects if obj.Label in wanted]
        for obj in holders:
            if obj.Name not in self._shown:
                text = tr("'{}' is taken in this document. Choose another name.")
                raise InputError(text.format(obj.Label))
        change.apply([Edit("Bulkhead", obj.Name, {"Label": f"~{obj.Name}"}) for obj in holders])

    def _adopt(self, model: Model, ship: Ship) -> None:
        """At once, so that the next cell is compared with what is now stored."""
        is_typing, current = self._is_typing, self.currentIndex()
        row, column = current.row(), current.column()
        self._shown = {}
        self.reset()  # closes the editor that Tab has opened on the next cell
        self.show_model(model, ship)
        self.setCurrentCell(row, column)
        if is_typing:
            self.edit(self.currentIndex())

    def _edit(self, row: Values, model: Model, ship: Ship) -> Edit:
        """Only what was changed, so that an edge which ends on a moved bulkhead follows it."""
        name = row.get("object", "")
        old, axis = self._shown.get(name, {}), _AXES[row["kind"]]
        changed = {key for key, value in row.items() if key not in old or old[key] != value}
        values: Values = {}
        with within(f"'{row['name']}'"):
            if old and model.bulkheads[name]["Shaped"] and changed - {"name", "mirrored"}:
                raise InputError(tr("It follows a sketch or a surface. Move that."))
            if changed & {"kind", "frame", "position"}:
                values |= {"Axis": axis, **placed_at(ship, _place(row, changed, ship), axis)}
            if changed & {"kind", *ENDS}:
                limits = {each: limits_of(row, each) for each in "xyz" if each != axis}
                values["Extent"] = {each: ends for each, ends in limits.items() if ends}
                if "kind" not in changed and limits_of(row, axis):
                    raise InputError(tr("It has no extent along its own axis. Clear those cells."))
        if "name" in changed:
            values["Label"] = row["name"]
        if "mirrored" in changed:
            values["Mirrored"] = row["mirrored"] == "yes"
        return Edit("Bulkhead", name or f"new {row['name']}", values)


def _place(row: Values, changed: set[str], ship: Ship) -> float:
    """By the frame or the position, whichever was typed."""
    axis, frame, place = _AXES[row["kind"]], row["frame"], row["position"]
    if frame is not None and axis != "x" and "frame" in changed:
        raise InputError(tr("Only a transverse bulkhead stands on a frame. Type it under At."))
    if frame is not None and axis == "x" and ("frame" in changed or place is None):
        on_frame = ship.frame_x(frame)
        if "position" in changed and place is not None and abs(place - on_frame) > 1e-3:
            raise InputError(tr("Its frame and its position disagree. Clear one of them."))
        place = on_frame
    if place is None:
        raise InputError(tr("Enter its frame or its position."))
    low, high = ship.hull.mesh.bounds[:, "xyz".index(axis)]
    if not low < place < high:
        raise InputError(tr("That is outside the hull. Choose a place within it."))
    return place


def _row(name: str, values: Values, positions: dict[str, float], ship: Ship) -> Values:
    position, frame = positions.get(name), None
    if position is not None and values["Axis"] == "x" and ship.frame_spacing:
        frame = round((position - ship.ends[0]) / ship.frame_spacing, 6) + 0.0
    extent = extent_of(values, positions)
    ends = [end for axis in "xyz" for end in extent.get(axis, (math.inf, math.inf))]
    return {
        "object": name,
        "name": values["Label"],
        "kind": next(kind for kind, axis in _AXES.items() if axis == values["Axis"]),
        "frame": frame,
        "position": position,
        **{key: None if math.isinf(end) else end for key, end in zip(ENDS, ends, strict=True)},
        "mirrored": "yes" if values["Mirrored"] else "no",
    }
