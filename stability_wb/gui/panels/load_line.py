"""The inputs of the load line."""

from typing import Any

from stability_wb.formats.freecad.model import Edit
from stability_wb.gui.actions import user_units
from stability_wb.gui.panels.editor import Editor
from stability_wb.gui.panels.inputs import InputsForm
from stability_wb.gui.qt import QtWidgets, plain_label, tr
from stability_wb.gui.widgets.layout import page
from stability_wb.gui.widgets.row_editor import Entry, RowEditor
from stability_wb.model.inputs import INPUTS, LOAD_LINE
from stability_wb.model.ship import Ship
from stability_wb.rules.statutory.superstructures import erections_of

_TABLES = {
    "enclosed_superstructures": (
        "Superstructures",
        "Enclosed ones on the freeboard deck. Give the breadth at the middle of each.",
    ),
    "trunks": ("Trunks", "Those that the Convention counts as efficient."),
    "freeboard_deck": ("Deck", "The freeboard deck at side. With no rows, it is the hull's."),
}


class LoadLinePanel(Editor):
    TITLE, ICON = "Freeboard", "Freeboard"
    ANALYSES = ("freeboard",)

    def __init__(self, document: Any, obj: Any = None) -> None:
        super().__init__(document, obj)
        given = self.model.ship["Inputs"]
        shown = LOAD_LINE, "load_line_type", "rule_length"
        self.inputs = InputsForm("ship", given, self.changed, only=shown)
        self.tabs = QtWidgets.QTabWidget()
        self.tables = {}
        page(self.tabs, "Ship", self.inputs)
        for key, (title, hint) in _TABLES.items():
            names = INPUTS[key].choices
            table = self.tables[key] = RowEditor([Entry(n, n, "m") for n in names], self.changed)
            table.set_rows([dict(zip(names, row, strict=True)) for row in given.get(key, ())])
            layout = page(self.tabs, title, plain_label(tr(hint)), table)
            self.add_buttons(layout, {"Remove rows": table.remove_selected})
        self.column.addWidget(self.tabs)

    def edits(self) -> list[Edit]:
        inputs = self.inputs.given() | {
            key: [[row[name] for name in INPUTS[key].choices] for row in table.rows()]
            for key, table in self.tables.items()
        }
        return [Edit("Ship", "", {"Inputs": {key: v for key, v in inputs.items() if v != []}})]

    def describe(self, ship: Ship) -> str:
        aft, forward = ship.basis.length_ends
        erections_of(ship, aft, forward - aft)  # raises at rows that cannot be
        ends = (user_units().text(x, "m", 2) for x in (aft, forward))
        return tr("L runs from x = {} to {}.").format(*ends)
