"""Lists the ship's own damage cases, which are made by clicking on it."""

import math
from typing import Any

from stability_wb.design.drafting import free_name
from stability_wb.errors import InputError
from stability_wb.formats.freecad.model import Edit
from stability_wb.formats.freecad.schema import Values
from stability_wb.gui.actions import errors_shown
from stability_wb.gui.panels.editor import ENDS, Editor, limits_of
from stability_wb.gui.qt import tr
from stability_wb.gui.scene.pointer import Ray, RoomPicker
from stability_wb.gui.session import session
from stability_wb.gui.widgets.form import Choice, Form
from stability_wb.gui.widgets.row_editor import Entry, RowEditor
from stability_wb.model.ship import Ship
from stability_wb.rules.damage.extents import extents_of
from stability_wb.rules.sets import damage_rules

_JOIN = " + "
_COLUMNS = (
    Entry("name", "Damage"),
    Entry("flooded", "Compartments"),
    *(Entry(end, end, "m", blank=None, digits=5) for end in ENDS),
)
_CLICKS = (
    ("room", "Add or remove a compartment"),
    ("side", "Place a side damage"),
    ("bottom", "Place a bottom damage"),
)


class DamagePanel(Editor):
    TITLE, ICON, WIDTH = "Damage cases", "AddDamage", 460
    ANALYSES = ("damage",)

    def __init__(self, document: Any, obj: Any = None) -> None:
        super().__init__(document, obj)
        self.fields = Form(
            [Choice("click", "A click on the ship", choices=_CLICKS)], lambda _: None
        )
        self.table = RowEditor(_COLUMNS, self.changed)
        self.table.horizontalHeader().setStretchLastSection(False)
        self.table.set_rows(list(map(_shown, self.model.ship["Damages"])))
        self.table.setCurrentCell(self.table.rowCount() - 1, 0)
        self.table.itemSelectionChanged.connect(self._follow_row)
        self.column.addWidget(self.fields)
        self.column.addWidget(self.table)
        self.add_buttons(self.column, {"Remove rows": self.table.remove_selected})
        self._picker, self._last = RoomPicker(), ""

    def opened(self) -> None:
        super().opened()
        self.pick_with(self._click)

    def edits(self) -> list[Edit]:
        return [Edit("Ship", "", {"Damages": list(map(_stored, self.table.rows()))})]

    def describe(self, ship: Ship) -> str:
        for damage in ship.damages:
            damage.breached(ship.layout)
        return tr(
            "Clicks go to the selected row. Click one place again for the compartment behind."
        )

    def _follow_row(self) -> None:
        names = self.table.selected_names()
        session().set_options("damage", {"case": names[0] if names else ""})

    def _click(self, ray: Ray) -> bool:
        ship = session().ship
        if ship is None or (point := ray.point_on([ship.hull.mesh])) is None:
            return False
        with errors_shown():
            rows, index = self.table.rows(), max(0, self.table.currentRow())
            if index >= len(rows):
                index = len(rows)
                rows.append(
                    {"name": free_name("Damage", [row["name"] for row in rows]), "flooded": ""}
                )
            kind = self.fields.values()["click"]
            rows[index] |= (
                self._toggled(ship, ray, rows[index])
                if kind == "room"
                else _box_at(ship, kind, *point[:2])
            )
            self.table.set_rows(
                [
                    row
                    for row in rows
                    if row["flooded"] or any(row.get(end) is not None for end in ENDS)
                ]
            )
            self.table.setCurrentCell(index, 0)
            self.changed()
        return True

    def _toggled(self, ship: Ship, ray: Ray, row: Values) -> Values:
        name, names = self._picker.next(ship, ray), _names(row)
        if name is None:
            raise InputError(tr("There is no compartment there. Add bulkheads first."))
        return {
            "flooded": _JOIN.join(
                [n for n in names if n != name] if name in names else [*names, name]
            )
        }


def _box_at(ship: Ship, kind: str, x: float, y: float) -> Values:
    """A box of the extent that the ship's rule assumes."""
    extents = extents_of(ship, damage_rules(None, ship)[0])
    across: tuple[float | None, float | None]
    if kind == "side":
        length, inner = extents.side_length, math.copysign(ship.breadth / 2 - extents.side_depth, y)
        across, height = (inner, None) if y > 0 else (None, inner), None
    elif extents.bottoms:
        length, width = extents.bottoms[x > ship.ends[1] - 0.3 * ship.length]
        across, height = (y - width / 2, y + width / 2), extents.bottom_height
    else:
        raise InputError(tr("The ship's rule has no bottom damage. Type the limits of the box."))
    limits = (x - length / 2, x + length / 2, *across, None, height)
    return {
        end: None if limit is None else round(float(limit), 3)
        for end, limit in zip(ENDS, limits, strict=True)
    }


def _names(row: Values) -> list[str]:
    return [name.strip() for name in row["flooded"].split(_JOIN) if name.strip()]


def _shown(row: Values) -> Values:
    ends = [end for axis in "xyz" for end in row.get(axis, (math.inf, math.inf))]
    limits = {key: None if math.isinf(end) else end for key, end in zip(ENDS, ends, strict=True)}
    return {"name": row["name"], "flooded": _JOIN.join(row.get("compartments", ())), **limits}


def _stored(row: Values) -> Values:
    stored: Values = {"name": row["name"] or "Damage", "compartments": _names(row)}
    for axis in "xyz":
        if limits := limits_of(row, axis):
            stored[axis] = limits
    return stored
