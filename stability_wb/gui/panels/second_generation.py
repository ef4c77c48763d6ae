"""The inputs of the second generation criteria. A click on the ship adds a crew position."""

from typing import Any

from stability_wb.formats.freecad.model import Edit
from stability_wb.formats.tables.scatter import read_scatter
from stability_wb.gui.actions import errors_shown, open_path
from stability_wb.gui.panels.editor import Editor
from stability_wb.gui.panels.inputs import InputsForm
from stability_wb.gui.qt import QtWidgets, plain_label, tr
from stability_wb.gui.scene.pointer import Ray
from stability_wb.gui.session import session
from stability_wb.gui.widgets.form import Form, Number
from stability_wb.gui.widgets.layout import page
from stability_wb.gui.widgets.row_editor import Entry, RowEditor
from stability_wb.model.inputs import INPUTS, SURF, WAVES
from stability_wb.model.ship import Ship

_GROUPS = WAVES, SURF
_TABLES = {
    "crew_positions": ("Crew", "Click on the hull or a superstructure to add a place."),
    "scatter": ("Sea", "With no rows, the North Atlantic is used."),
    "resistance": ("Resistance", "In calm water. Only Level 2 of surf-riding needs it."),
    "thrust_curve": ("Thrust", "In open water. Only Level 2 of surf-riding needs it."),
}


class SecondGenerationPanel(Editor):
    TITLE, ICON, WIDTH = "Second generation criteria", "SecondGeneration", 440
    ANALYSES = ("sgisc",)

    def __init__(self, document: Any, obj: Any = None) -> None:
        super().__init__(document, obj)
        ship = self.model.ship
        chosen = session().condition_object
        known = chosen and chosen.Name in self.model.conditions
        self._condition = chosen.Name if known else next(iter(self.model.conditions))
        condition = self.model.conditions[self._condition]
        speed = Number("ServiceSpeed", "Service speed", unit="kn", digits=1, step=0.5, low=0)
        self.fields = Form([speed], self.changed)
        self.fields.set_values(ship)
        self.inputs = InputsForm("ship", ship["Inputs"], self.changed, only=_GROUPS)
        self.measured = InputsForm("condition", condition["Inputs"], self.changed, only=_GROUPS)
        self.tabs = QtWidgets.QTabWidget()
        self.tables = {}
        page(self.tabs, "Ship", self.fields, self.inputs)
        about = tr("For '{}'. Blanks are estimated.").format(condition["Label"])
        page(self.tabs, "Roll", plain_label(about), self.measured)
        for key, (title, hint) in _TABLES.items():
            names, unit = INPUTS[key].choices, INPUTS[key].unit
            table = RowEditor([Entry(name, name, unit) for name in names], self.changed)
            self.tables[key] = table
            self._fill(key, ship["Inputs"].get(key, ()))
            buttons = {"Remove rows": table.remove_selected}
            if key == "scatter":
                buttons["Read a table…"] = self.read_scatter
            self.add_buttons(page(self.tabs, title, plain_label(tr(hint)), table), buttons)
        self.column.addWidget(self.tabs)

    def opened(self) -> None:
        super().opened()
        self.pick_with(self._add_crew)

    def edits(self) -> list[Edit]:
        inputs = self.inputs.given() | {key: self._rows(key) for key in _TABLES}
        ship = {"Inputs": {key: value for key, value in inputs.items() if value != []}}
        return [
            Edit("Ship", "", ship | self.fields.values()),
            Edit("Condition", self._condition, {"Inputs": self.measured.given()}),
        ]

    def describe(self, ship: Ship) -> str:
        return tr("Click an entry of the results to see why it passes or fails.")

    def read_scatter(self, path: str = "") -> None:
        if path := path or open_path(tr("Scatter table"), "Tables (*.csv *.xlsx *.txt *.tsv)"):
            self._fill("scatter", read_scatter(path))
            self.changed()

    def _rows(self, key: str) -> list[list[float]]:
        return [[row[name] for name in INPUTS[key].choices] for row in self.tables[key].rows()]

    def _fill(self, key: str, rows: Any) -> None:
        self.tables[key].set_rows([dict(zip(INPUTS[key].choices, r, strict=True)) for r in rows])

    def _add_crew(self, ray: Ray) -> bool:
        ship = session().ship
        point = ray.point_on([ship.hull.mesh, *ship.houses]) if ship else None
        if point is None:
            return False
        with errors_shown():
            self._fill("crew_positions", [*self._rows("crew_positions"), point.round(2).tolist()])
            self.tabs.setCurrentWidget(self.tables["crew_positions"].parentWidget())
            self.changed()
        return True
