"""Creates or edits a loading condition and the lightship that all share, as one loading sheet."""

from typing import Any

from stability_wb.design.drafting import free_name
from stability_wb.document.meshing import LiveMesher
from stability_wb.errors import InputError, StabilityError
from stability_wb.formats.freecad.model import Edit, Model, prepare_ship
from stability_wb.formats.freecad.schema import Values, defaults
from stability_wb.gui.actions import user_units
from stability_wb.gui.jobs import Runner
from stability_wb.gui.loading.lines import first_lines, stored_rows, stored_tables, weight_line
from stability_wb.gui.loading.table import LoadingTable
from stability_wb.gui.loading.worked import WorkedSheet, worked_out
from stability_wb.gui.panels.editor import Editor
from stability_wb.gui.panels.inputs import InputsForm
from stability_wb.gui.qt import QtCore, QtWidgets, tr
from stability_wb.gui.scene.ship_scene import Emphasis
from stability_wb.gui.selection import selected_shapes
from stability_wb.gui.session import session
from stability_wb.gui.watcher import awaiting_recompute
from stability_wb.gui.widgets.form import Choice, Field, Flag, Form
from stability_wb.gui.widgets.layout import page
from stability_wb.model.condition import FREE_SURFACE_METHODS
from stability_wb.model.ship import Ship
from stability_wb.solver.hydrostatics import hydrostatics
from stability_wb.solver.load import unchecked_load
from stability_wb.solver.loading_sheet import LIGHTSHIP, WEIGHTS

_NAME_WIDTH = 215  # pixels
_OPTIONS = (
    Flag("WithLightship", "Add the lightship"),
    Choice("FreeSurface", "Liquids", choices=tuple(FREE_SURFACE_METHODS.items())),
    Flag(
        "Rule98", "98 % rule", "Tanks at 98 % or more are full; cargo tanks are corrected at 98 %"
    ),
)


class ConditionPanel(Editor):
    """The sheet has a worker of its own, so it never waits for the result in the dock."""

    TITLE, ICON = "Loading condition", "AddCondition"
    ANALYSES = ("gz", "position", "loading")
    WIDTH, WIDEST, FILLS_HEIGHT = 560, 780, True

    def __init__(self, document: Any, obj: Any = None, like: Any = None) -> None:
        """like: a condition that a new one starts as a copy of."""
        super().__init__(document, obj)
        values = self._first_values(obj or like)
        if obj is None:
            taken = [each["Label"] for each in self.model.conditions.values()]
            values["Label"] = free_name(f"{like.Label}, copy" if like else "Condition", taken)
        self.runner, self._mesher = Runner(), LiveMesher()
        self._after_change = QtCore.QTimer()
        self._after_change.setSingleShot(True)
        self._after_change.timeout.connect(self._work_out)
        self.fields = Form([Field("Label", "Name")], self.changed)
        self.options = Form(_OPTIONS, self.changed)
        self.inputs = InputsForm("condition", values["Inputs"], self.changed)
        self.fields.set_values(values)
        self.options.set_values(values)
        self.sheet = LoadingTable(first_lines(self.model.ship, values), self.changed)
        self.sheet.selectionModel().selectionChanged.connect(lambda *_: self._emphasise())
        self.tabs = QtWidgets.QTabWidget()
        page(self.tabs, "Sheet", self.sheet, self.sheet.totals).setSpacing(2)
        page(self.tabs, "Options", self.options, self.inputs)
        self.tabs.setCornerWidget(self._name_and_buttons())
        self.column.addWidget(self.tabs, 1)

    @property
    def label(self) -> str:
        return self.fields.values()["Label"] or "Condition"

    def edits(self) -> list[Edit]:
        lightship, weights, fills = stored_tables(self.sheet.lines, self.sheet.units)
        values = {
            "Label": self.label,
            "Weights": weights,
            "Fills": fills,
            "Inputs": self.inputs.given(),
            **self.options.values(),
        }
        return [
            Edit("Condition", self.obj.Name if self.obj else "", values),
            Edit("Ship", "", {"Lightship": lightship}),
        ]

    def describe(self, ship: Ship) -> str:
        """Only refuses a bad load: the banner is written when the sheet is worked out."""
        unchecked_load(ship, ship.condition(self.label))
        return ""

    def changed(self, _key: str = "") -> None:
        super().changed()
        self._work_out()

    def received(self) -> None:
        """The sheet takes nothing from the dock."""

    def end_preview(self) -> None:
        self._after_change.stop()
        self.runner.cancel()
        super().end_preview()

    def add_solids(self) -> None:
        """To the lightship if the cursor is in it, and else to the weights.

        A weight's centre follows its solid's centroid until one is typed.
        """
        solids = selected_shapes()
        if not solids:
            raise InputError(tr("Select a solid in the tree or the 3D view first."))
        self.needs(*solids)
        is_lightship = 0 <= self.sheet.currentIndex().row() < self.sheet.row_of(WEIGHTS)
        group = LIGHTSHIP if is_lightship else WEIGHTS
        added = [weight_line(group, {"name": o.Label, "mass": 0.0, "mesh": o.Name}) for o in solids]
        self.sheet.change((*self.sheet.lines, *added))

    def slotChangedObject(self, obj: Any, name: str) -> None:
        if name != "Visibility":
            self.slotRecomputedDocument(obj.Document)

    def slotRecomputedDocument(self, document: Any) -> None:
        """A hull, a bulkhead or a solid may be changed while the panel is open."""
        if document.Name == self._document_name and not self._after_change.isActive():
            self._mesher = LiveMesher()
            self._outdate()
            self._after_change.start(0)

    def _name_and_buttons(self) -> Any:
        """Beside the tabs, which leaves the height to the sheet."""
        corner = QtWidgets.QWidget()
        row = QtWidgets.QHBoxLayout(corner)
        row.setContentsMargins(0, 0, 0, 2)
        self.fields.setMinimumWidth(_NAME_WIDTH)
        row.addWidget(self.fields, 1)
        actions = {"Remove": self.sheet.remove_selected, "Add solid": self.add_solids}
        self.buttons = self.add_buttons(row, actions)
        self.buttons["Remove"].setToolTip(tr("Removes the selected weights, and empties tanks"))
        self.buttons["Add solid"].setToolTip(tr("Adds the selected solid as a weight"))
        return corner

    def _outdate(self) -> None:
        self.runner.cancel()
        self.sheet.outdate(self.options.widgets["WithLightship"].isChecked())

    def _work_out(self) -> None:
        self._outdate()
        self.banner.setEnabled(True)
        if self._is_orphaned:
            return
        if stale := awaiting_recompute(self.ship_object):
            self.banner.outdated(tr("'{}' has changed and is not recomputed.").format(stale.Label))
            return
        try:
            model = Model.of(self.ship_object).edited(self._linked(self.edits()))
            make_ship = prepare_ship(model, self._mesher)
        except StabilityError as error:
            self.banner.error(error)
            return
        name, lines = self.label, self.sheet.lines
        stored = stored_rows(lines, self.sheet.units).keys()
        self.banner.setEnabled(False)  # grey, as the figures are
        self.runner.submit(lambda: worked_out(make_ship(), name, lines, stored), self._show)

    def _show(self, worked: WorkedSheet | StabilityError) -> None:
        self.banner.setEnabled(True)
        if isinstance(worked, StabilityError):
            self.banner.error(worked)
            return
        self.sheet.show_figures(worked)
        if worked.sheet is None or worked.level_lcg is None:
            self.banner.error(worked.problem)
            return
        text = user_units().text
        words = [tr("It floats level with the LCG at {}.").format(text(worked.level_lcg, "m", 2))]
        judged = text(worked.sheet.fluid_kg_by_the_code, "m", 2)
        if judged != text(worked.sheet.fluid_kg, "m", 2):
            rule = tr("The intact rules correct full cargo tanks as at 98 %: KG fluid {}.")
            words.append(rule.format(judged))
        self.banner.say("\n".join(words))

    def _emphasise(self) -> None:
        names = [line.name for line in self.sheet.selected_lines() if not line.is_weight]
        session().ship_view.emphasise(Emphasis(compartments=names))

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
