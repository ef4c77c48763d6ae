"""Lists the openings, and adds one at each click on the ship."""

from typing import Any

import numpy as np

from stability_wb.design.drafting import free_name
from stability_wb.formats.freecad.model import Edit
from stability_wb.formats.freecad.schema import Values
from stability_wb.geometry.arrays import Floats
from stability_wb.geometry.solids import contains
from stability_wb.gui.actions import errors_shown
from stability_wb.gui.panels.editor import Editor, without_blanks
from stability_wb.gui.qt import tr
from stability_wb.gui.scene.pointer import Ray
from stability_wb.gui.session import session
from stability_wb.gui.widgets.form import Form, Number
from stability_wb.gui.widgets.row_editor import Entry, RowEditor
from stability_wb.model.compartment import OPENING_KINDS
from stability_wb.model.ship import Ship

_NOWHERE = "(the ship)"


class OpeningsPanel(Editor):
    TITLE, ICON, WIDTH = "Openings", "Openings", 460
    ANALYSES = ("gz", "damage")

    def __init__(self, document: Any, obj: Any = None, chosen: str = "") -> None:
        """chosen: the name of the row to select."""
        super().__init__(document, obj)
        self._chosen = chosen
        rooms = self.ship_with([Edit("Ship", "", {"Openings": []})]).layout.rooms
        columns = (
            Entry("name", "Opening"),
            *(Entry(axis, axis, "m") for axis in "xyz"),
            Entry("kind", "Kind", choices=OPENING_KINDS),
            Entry("compartment", "Leads to", choices=(_NOWHERE, *rooms)),
        )
        self.table = RowEditor(columns, self.changed)
        self.table.set_rows(
            [r | dict(zip("xyz", r["position"], strict=True)) for r in self.model.ship["Openings"]]
        )
        self.fields = Form(
            [Number("sill", "Height above the click", "Of a coaming or air pipe", unit="m")],
            lambda _: None,
        )
        self.column.addWidget(self.table)
        self.column.addWidget(self.fields)
        self.add_buttons(
            self.column, {"Mirror rows": self.mirror, "Remove rows": self.table.remove_selected}
        )

    def opened(self) -> None:
        super().opened()
        self.table.select_name(self._chosen)
        self.pick_with(self._add)

    def edits(self) -> list[Edit]:
        return [Edit("Ship", "", {"Openings": list(map(_stored, self.table.rows()))})]

    def describe(self, ship: Ship) -> str:
        _ = ship.layout
        return tr("Click on the hull or a superstructure to add an opening.")

    def mirror(self) -> None:
        rows = self.table.rows()
        ship = session().ship
        for row in [rows[index] for index in self.table.selected_rows() if index < len(rows)]:
            leads = _NOWHERE
            if ship and row["compartment"] != _NOWHERE:
                leads = _nearest_room(ship, np.array([row["x"], -row["y"], row["z"]]))
            name = free_name(row["name"], [each["name"] for each in rows])
            rows.append(row | {"name": name, "y": -row["y"], "compartment": leads})
        self.table.set_rows(rows)
        self.changed()

    def _add(self, ray: Ray) -> bool:
        ship = session().ship
        point = ray.point_on([ship.hull.mesh, *ship.houses]) if ship else None
        if ship is None or point is None:
            return False
        with errors_shown():
            rows = self.table.rows()
            sill = np.array([0, 0, self.fields.values()["sill"]])
            x, y, z = (point + sill).round(3).tolist()
            name = free_name("Opening", [row["name"] for row in rows])
            leads = _nearest_room(ship, point)
            kind = OPENING_KINDS[0]
            added = {"name": name, "x": x, "y": y, "z": z, "kind": kind, "compartment": leads}
            self.table.set_rows([*rows, added])
            self.changed()
        return True


def _nearest_room(ship: Ship, point: Floats) -> str:
    """The compartment straight below a point, or else the one that it is nearest."""
    rooms = ship.layout.rooms
    reach = 1e-4 * ship.length
    down = Ray(point + np.array([0, -np.sign(point[1]) * reach, 0]), np.array([0, 0, -1.0]))
    below = down.origin - (0, 0, reach)
    inside = [name for name, room in rooms.items() if contains(room.mesh, [below])[0]]

    def distance(name: str) -> tuple[float, float]:
        mesh = rooms[name].mesh
        return abs(down.depth(mesh)), float(np.linalg.norm(mesh.vertices - point, axis=1).min())

    return inside[0] if inside else min(rooms, key=distance, default=_NOWHERE)


def _stored(row: Values) -> Values:
    leads = None if row["compartment"] == _NOWHERE else row["compartment"]
    name = row["name"] or "Opening"
    position = [row[axis] for axis in "xyz"]
    stored = {"name": name, "position": position, "kind": row["kind"], "compartment": leads}
    return without_blanks(stored)
