"""Names the compartments, gives them their data, and merges them."""

from typing import Any

from stability_wb.design.drafting import free_name
from stability_wb.document.bulkhead import compartment_rows
from stability_wb.errors import InputError
from stability_wb.formats.freecad.model import Edit
from stability_wb.formats.freecad.rearranging import renaming_edits
from stability_wb.formats.freecad.schema import Values
from stability_wb.gui.panels.editor import Editor, without_blanks
from stability_wb.gui.qt import Qt, QtWidgets, tr
from stability_wb.gui.scene.pointer import Ray, RoomPicker
from stability_wb.gui.scene.ship_scene import Emphasis
from stability_wb.gui.selection import selected_shapes
from stability_wb.gui.session import session
from stability_wb.gui.widgets.banner import with_warnings
from stability_wb.gui.widgets.row_editor import Entry, RowEditor
from stability_wb.model.compartment import PURPOSES
from stability_wb.model.ship import Ship

_UNASSIGNED = "unassigned"
_COLUMNS = (
    Entry("name", "Compartment"),
    Entry("purpose", "Purpose", choices=(_UNASSIGNED, *PURPOSES)),
    Entry("permeability", "Perm.", "", blank=None),
    Entry("steel", "Steel", "%", blank=None),
    Entry("volume", "Volume", "m³", blank=None, read_only=True, digits=5),
)


class CompartmentsPanel(Editor):
    """A row remembers in `was` the names that it stands for, so that their uses can follow."""

    TITLE, ICON = "Compartments", "Compartments"
    ANALYSES = ("compartments",)

    def __init__(self, document: Any, obj: Any = None, chosen: str = "") -> None:
        """chosen: the name of the row to select."""
        super().__init__(document, obj)
        self._chosen = chosen
        self.table = RowEditor(_COLUMNS, self.changed, grows=False)
        self.table.setMinimumHeight(330)
        self.table.setToolTip(tr("Click in the 3D view to select, and again for the one behind."))
        self.table.itemSelectionChanged.connect(
            lambda: session().ship_view.emphasise(
                Emphasis(compartments=self.table.selected_names())
            )
        )
        self.column.addWidget(self.table)
        actions = {
            "Merge": self.merge,
            "Split": self.split,
            "Add solid": self.add_solids,
            "Remove": self.remove,
        }
        self.buttons = self.add_buttons(self.column, actions)
        self._picker = RoomPicker()
        ship = self.ship_with([Edit("Ship", "", {"Openings": []})])
        known = {row["name"] for row in self.model.ship["Compartments"]}
        rows = compartment_rows(self.model, ship, ship.layout.rooms)
        self._show([_shown(row, row["name"] in known) for row in rows], ship)

    def opened(self) -> None:
        super().opened()
        self.table.select_name(self._chosen)
        self.pick_with(self._pick)

    def edits(self) -> list[Edit]:
        rows = self.table.rows()
        if not all(row["name"] for row in rows):
            raise InputError(tr("Give every compartment a name."))
        names = {old: row["name"] for row in rows for old in row["was"]}
        kept = [_stored(row) for row in rows if _is_claimed(row)]
        return renaming_edits(self.model, names, {"Compartments": kept})

    def describe(self, ship: Ship) -> str:
        return with_warnings(
            tr("{} compartments.").format(len(ship.layout.rooms)), ship.layout.warnings
        )

    def merge(self) -> None:
        rows, chosen = self.table.rows(), self.table.selected_rows()
        if len(chosen) < 2 or not all(rows[index].get("spaces") for index in chosen):
            raise InputError(tr("Select two or more spaces between bulkheads, with Ctrl."))
        first = rows[chosen[0]]
        for index in chosen[1:]:
            first["spaces"], first["was"] = (
                first["spaces"] + rows[index]["spaces"],
                first["was"] + rows[index]["was"],
            )
        self._update([row for index, row in enumerate(rows) if index not in chosen[1:]])

    def split(self) -> None:
        rows = self.table.rows()
        for row in [rows[index] for index in self.table.selected_rows()]:
            others, row["spaces"] = row.get("spaces", [])[1:], row.get("spaces", [])[:1]
            for space in others:
                rows.append(
                    row
                    | {
                        "name": free_name(row["name"], [r["name"] for r in rows]),
                        "spaces": [space],
                        "was": [],
                    }
                )
        self._update(rows)

    def add_solids(self) -> None:
        hull = self.model.ship["Hull"]
        solids = [obj for obj in selected_shapes() if obj not in hull]
        if not solids:
            raise InputError(tr("Select solids or meshes in the tree first."))
        self.needs(*solids)
        added = [{"name": o.Label, "purpose": "void", "mesh": o.Name, "was": []} for o in solids]
        self._update(self.table.rows() + added)

    def remove(self) -> None:
        """A space between bulkheads is still there afterwards, but unassigned."""
        chosen = self.table.selected_rows()
        self._update([row for index, row in enumerate(self.table.rows()) if index not in chosen])

    def _update(self, rows: list[Values]) -> None:
        self._show(rows, None)
        self.changed()
        self._show(rows, self.ship_with(self.edits()))

    def _show(self, rows: list[Values], ship: Ship | None) -> None:
        rooms = ship.layout.rooms if ship else {}
        self.table.set_rows(
            [r | {"volume": rooms[r["name"]].volume if r["name"] in rooms else None} for r in rows]
        )

    def _pick(self, ray: Ray) -> bool:
        ship = session().ship
        name = self._picker.next(ship, ray) if ship else None
        for item in self.table.findItems(name, Qt.MatchExactly) if name else ():
            if not QtWidgets.QApplication.keyboardModifiers() & Qt.ControlModifier:
                self.table.clearSelection()
            item.setSelected(True)
            self.table.scrollToItem(item)
        return name is not None


def _shown(row: Values, known: bool) -> Values:
    steel = row.get("steel_deduction")
    purpose = row.get("purpose", "void" if known else _UNASSIGNED)
    return row | {"purpose": purpose, "steel": steel and 100 * steel, "was": [row["name"]]}


def _is_claimed(row: Values) -> bool:
    """An unassigned space that the user has not touched is not stored."""
    untouched = row["was"] == [row["name"]] and row["permeability"] is None and not row["steel"]
    return not (row["purpose"] == _UNASSIGNED and untouched)


def _stored(row: Values) -> Values:
    kept = {key: value for key, value in row.items() if key not in ("steel", "volume", "was")}
    purpose = "void" if row["purpose"] == _UNASSIGNED else row["purpose"]
    return without_blanks(
        kept | {"purpose": purpose, "steel_deduction": row["steel"] and row["steel"] / 100}
    )
