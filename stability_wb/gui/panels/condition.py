"""Creates or edits a loading condition and the lightship that all share."""

from functools import partial
from typing import Any

from stability_wb.errors import InputError
from stability_wb.formats.freecad.model import Edit
from stability_wb.formats.freecad.schema import Values, defaults
from stability_wb.gui.actions import user_units
from stability_wb.gui.panels.editor import Editor, unused, without_blanks
from stability_wb.gui.panels.inputs import InputsForm
from stability_wb.gui.qt import QtWidgets, tr
from stability_wb.gui.scene.ship_scene import Emphasis
from stability_wb.gui.selection import selected_shapes
from stability_wb.gui.session import session
from stability_wb.gui.widgets.form import Choice, Field, Flag, Form
from stability_wb.gui.widgets.layout import page
from stability_wb.gui.widgets.row_editor import Entry, RowEditor
from stability_wb.model.compartment import PURPOSES
from stability_wb.model.condition import FREE_SURFACE_METHODS
from stability_wb.model.ship import Ship
from stability_wb.solver.hydrostatics import hydrostatics
from stability_wb.solver.load import reserve_of, unchecked_load
from stability_wb.solver.position import level_position

_WEIGHTS = (
    Entry("name", "Weight"),
    Entry("mass", "Mass", "t"),
    *(Entry(key, key.upper(), "m", blank=None) for key in ("lcg", "tcg", "vcg")),
)
_CENTRE = ("lcg", "tcg", "vcg")
# How a fill is given: its key in the ship file, and the metric unit that it is typed in.
_MEASURES = {
    "per cent": ("fraction", "%"),
    "mass": ("mass", "t"),
    "volume": ("volume", "m³"),
    "sounding": ("sounding", "m"),
}
_FILLS = (
    Entry("compartment", "Tank"),
    Entry("amount", "Amount", "", blank=None),
    Entry("by", "As", choices=tuple(_MEASURES)),
    Entry("density", "Density", "t/m³", blank=None),
)
_OPTIONS = (
    Flag("WithLightship", "Add the lightship"),
    Choice("FreeSurface", "Liquids", choices=tuple(FREE_SURFACE_METHODS.items())),
    Flag(
        "Rule98", "98 % rule", "Tanks at 98 % or more are full; cargo tanks are corrected at 98 %"
    ),
)


class ConditionPanel(Editor):
    TITLE, ICON = "Loading condition", "AddCondition"
    ANALYSES = ("gz", "position")

    def __init__(self, document: Any, obj: Any = None, like: Any = None) -> None:
        """like: a condition that a new one starts as a copy of."""
        super().__init__(document, obj)
        values = self._first_values(obj or like)
        if obj is None:
            taken = [each["Label"] for each in self.model.conditions.values()]
            values["Label"] = unused(f"{like.Label}, copy" if like else "Condition", taken)
        self.fields = Form([Field("Label", "Name")], self.changed)
        self.options = Form(_OPTIONS, self.changed)
        self.inputs = InputsForm("condition", values["Inputs"], self.changed)
        self.weights, self.lightship = (RowEditor(_WEIGHTS, self.changed) for _ in range(2))
        self.fills = RowEditor(_FILLS, self.changed)
        self.fills.itemSelectionChanged.connect(
            lambda: session().ship_view.emphasise(
                Emphasis(compartments=self.fills.selected_names())
            )
        )
        self.fields.set_values(values)
        self.options.set_values(values)
        self.weights.set_rows(list(map(_shown_weight, values["Weights"])))
        self.lightship.set_rows(list(map(_shown_weight, self.model.ship["Lightship"])))
        self.fills.set_rows(self._tank_rows(values["Fills"]))
        self.tabs = QtWidgets.QTabWidget()
        for title, table in (
            ("Weights", self.weights),
            ("Tanks", self.fills),
            ("Lightship", self.lightship),
        ):
            buttons = {"Remove rows": table.remove_selected}
            if table is not self.fills:
                buttons["Add selected solid"] = partial(self.add_solids, table)
            self.add_buttons(page(self.tabs, title, table), buttons)
        page(self.tabs, "Options", self.options, self.inputs)
        self.tabs.setCurrentIndex(int(bool(values["Fills"])))
        self.column.addWidget(self.fields)
        self.column.addWidget(self.tabs)

    def edits(self) -> list[Edit]:
        values = {
            "Label": self.fields.values()["Label"] or "Condition",
            "Weights": list(map(_stored_weight, self.weights.rows())),
            "Fills": [_stored_fill(row) for row in self.fills.rows() if row["amount"]],
            "Inputs": self.inputs.given(),
            **self.options.values(),
        }
        lightship = list(map(_stored_weight, self.lightship.rows()))
        return [
            Edit("Condition", self.obj.Name if self.obj else "", values),
            Edit("Ship", "", {"Lightship": lightship}),
        ]

    def describe(self, ship: Ship) -> str:
        load = unchecked_load(ship, ship.condition(self.fields.values()["Label"] or "Condition"))
        text = user_units().text
        lcg, kg = (text(load.cog[axis], "m", 2) for axis in (0, 2))
        totals = tr("Total {}  ·  LCG {}  ·  KG {}").format(text(load.mass, "t", 1), lcg, kg)
        if reserve_of(ship, load) <= 0:
            return totals
        level = text(level_position(ship, load).cob[0], "m", 2)
        return f"{totals}\n" + tr("It floats level with the LCG at {}.").format(level)

    def add_solids(self, table: RowEditor) -> None:
        """A weight's centre follows its solid's centroid while those cells are blank."""
        solids = selected_shapes()
        if not solids:
            raise InputError(tr("Select a solid in the tree or the 3D view first."))
        self.needs(*solids)
        table.set_rows(
            table.rows() + [{"name": o.Label, "mass": 0.0, "mesh": o.Name} for o in solids]
        )
        self.changed()

    def _first_values(self, source: Any) -> Values:
        if source is not None:
            return dict(self.model.conditions[source.Name])
        values = defaults("Condition")
        if self.model.ship["Lightship"] or not self.model.ship["DesignDraft"]:
            return values
        # One weight to start from, which floats the ship level at its design draught.
        draft = self.model.ship["DesignDraft"]
        level = hydrostatics(self.bare_ship(), draft)
        guess = level.displacement[0], level.lcb[0], min(0.85 * level.km[0], 1.5 * draft)
        mass, x, z = (float(f"{value:.5g}") for value in guess)
        return values | {"Weights": [{"name": "Estimate", "mass": mass, "cog": [x, 0.0, z]}]}

    def _tank_rows(self, fills: list[Values]) -> list[Values]:
        """The fills, then an empty row for each other tank."""
        filled = {fill["compartment"] for fill in fills}
        tanks = [
            row["name"]
            for row in self.model.ship["Compartments"]
            if PURPOSES[row.get("purpose", "void")].density and row["name"] not in filled
        ]
        return [
            *map(_shown_fill, fills),
            *({"compartment": name, "by": "per cent"} for name in tanks),
        ]


def _shown_weight(row: Values) -> Values:
    return row | dict(zip(_CENTRE, row.get("cog", ()), strict=False))


def _stored_weight(row: Values) -> Values:
    x, y, z = (row.pop(key) for key in _CENTRE)
    row.pop("cog", None)
    if x is None and y is None and z is None and row.keys() & {"mesh", "x"}:
        return row
    if x is None or z is None:
        raise InputError(tr("{}: enter its LCG and VCG.").format(row["name"] or tr("A weight")))
    return row | {"cog": [x, y or 0.0, z]}


def _size(unit: str) -> float:
    return 0.01 if unit == "%" else user_units().size(unit)


def _shown_fill(fill: Values) -> Values:
    by, (key, unit) = next((by, each) for by, each in _MEASURES.items() if each[0] in fill)
    return {
        "compartment": fill["compartment"],
        "amount": fill[key] / _size(unit),
        "by": by,
        "density": fill.get("density"),
    }


def _stored_fill(row: Values) -> Values:
    key, unit = _MEASURES[row["by"]]
    amount = round(row["amount"] * _size(unit), 12)
    return without_blanks(
        {"compartment": row["compartment"], key: amount, "density": row["density"]}
    )
