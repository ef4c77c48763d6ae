"""Chooses the rules that apply, and gives them what they need."""

from typing import Any

from stability_wb.errors import InputError
from stability_wb.formats.freecad.model import Edit
from stability_wb.gui.panels.editor import Editor
from stability_wb.gui.panels.inputs import InputsForm
from stability_wb.gui.panels.outlines import WINDAGE_HINT, PointTable
from stability_wb.gui.qt import QtWidgets, plain_label, tr
from stability_wb.gui.selection import selected_shapes
from stability_wb.gui.widgets.form import Flag, Form
from stability_wb.gui.widgets.layout import page
from stability_wb.model.inputs import TANKERS
from stability_wb.model.ship import Ship
from stability_wb.rules.sets import RULE_SETS

_OUTLINES = {
    "deck_edge": ("Deck edge", "xyz", "Points here replace what the geometry gives."),
    "windage_profile": ("Windage", "xz", WINDAGE_HINT),
}
_HOUSES = "Superstructures", "BuoyantSuperstructures"
_HOUSES_HINT = "An enclosed superstructure adds buoyancy too. Give its doors as openings."


class RulesPanel(Editor):
    TITLE, ICON = "Rules", "Rules"
    ANALYSES = ("gz", "conditions", "limits", "damage", "outflow", "clearances", "lightship")

    def __init__(self, document: Any, obj: Any = None) -> None:
        super().__init__(document, obj)
        ship = self.model.ship
        titles = {name: name for name in ship["Rules"]}
        titles |= {name: rules.title for name, rules in RULE_SETS.items()}
        self.rules = Form([Flag(name, title) for name, title in titles.items()], self.changed)
        self.rules.set_values(dict.fromkeys(ship["Rules"] or ["is-code"], True))
        self.inputs = InputsForm("ship", ship["Inputs"], self.changed)
        self.tankers = InputsForm("ship", ship["Inputs"], self.changed, only=(TANKERS,))
        self._houses = {name: list(ship[name]) for name in _HOUSES}
        self.tabs = QtWidgets.QTabWidget()
        self.outlines = {}
        page(self.tabs, "Rules", self.rules)
        page(self.tabs, "Inputs", self.inputs)
        page(self.tabs, "Tankers", self.tankers)
        for key, (title, axes, hint) in _OUTLINES.items():
            self.outlines[key] = PointTable(axes, ship["Outline"].get(key, ()), self.changed)
            layout = page(self.tabs, title, plain_label(tr(hint)), self.outlines[key])
        layout.addWidget(plain_label(tr(_HOUSES_HINT)))
        self.add_buttons(layout, {"Take the selection as superstructures": self.use_selection})
        buttons = {
            "Take it as enclosed and buoyant": self.use_as_buoyant,
            "Remove all": self.clear_houses,
        }
        self.add_buttons(layout, buttons)
        self.column.addWidget(self.tabs)

    def edits(self) -> list[Edit]:
        outline = {key: table.points() for key, table in self.outlines.items()}
        values = {
            "Rules": [name for name, chosen in self.rules.values().items() if chosen],
            "Inputs": self.inputs.given(self.tankers),
            "Outline": {key: points for key, points in outline.items() if points},
        }
        return [Edit("Ship", "", values | self._houses)]

    def describe(self, ship: Ship) -> str:
        above, buoyant = (", ".join(o.Label for o in self._houses[name]) for name in _HOUSES)
        every = ", ".join(filter(None, (above, buoyant)))
        text = tr("Superstructures in the windage: {}").format(every or tr("none"))
        if buoyant:
            text += "\n" + tr("Buoyant too: {}").format(buoyant)
        return text

    def use_selection(self) -> None:
        self._use("Superstructures")

    def use_as_buoyant(self) -> None:
        self._use("BuoyantSuperstructures")

    def clear_houses(self) -> None:
        self._houses = {name: [] for name in _HOUSES}
        self.changed()

    def _use(self, name: str) -> None:
        """They join those that are there. A solid is of one kind only."""
        if not (chosen := selected_shapes()):
            raise InputError(tr("Select a solid in the tree or the 3D view first."))
        self._houses = {
            key: [obj for obj in objects if obj not in chosen]
            for key, objects in self._houses.items()
        }
        self._houses[name] += chosen
        self.needs(*chosen)
        self.changed()
