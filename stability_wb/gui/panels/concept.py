"""Sliders for a concept. It is a window of its own, since a task panel needs a document."""

import math
from functools import cache
from typing import Any

import FreeCAD
import FreeCADGui

from stability_wb.design.concept import (
    PARAMETERS,
    Assumptions,
    ConceptEstimate,
    Metamodel,
    estimate_concept,
    published_model,
)
from stability_wb.design.concept.building import concept_form, concept_ship
from stability_wb.design.concept.published import PUBLISHED
from stability_wb.document import make_hull, make_ship
from stability_wb.errors import InputError, StabilityError
from stability_wb.formats.freecad.generated_form import generated_hull, values_of_form
from stability_wb.formats.freecad.model import CONDITION_KEYS, Edit
from stability_wb.formats.ship.writer import ShipTables
from stability_wb.formats.study.metamodel_file import load_metamodel
from stability_wb.gui.actions import call, errors_shown, open_path, undo_step, user_units, waiting
from stability_wb.gui.jobs import Runner
from stability_wb.gui.panel_place import is_task_open
from stability_wb.gui.panels.editor import apply_edits
from stability_wb.gui.qt import Qt, QtCore, QtGui, QtWidgets, icon_path, plain_label, smaller, tr
from stability_wb.gui.scene.camera import look_at_bow
from stability_wb.gui.session import session
from stability_wb.gui.widgets.banner import Banner, with_warnings
from stability_wb.gui.widgets.form import Choice, Field, Form, Number, OptionalNumber, compact_combo
from stability_wb.gui.widgets.keys import keep_keys
from stability_wb.gui.widgets.layout import discard, push_button
from stability_wb.gui.widgets.range_slider import RangeSlider
from stability_wb.gui.widgets.sheet_view import SheetView
from stability_wb.model.ship import Ship
from stability_wb.report.concept.estimate import concept_sheet, headline, provenance
from stability_wb.report.sheet import Sheet
from stability_wb.rules.criterion import Verdict, overall

_TITLE = "Concept design"
_POLL_MS = 15
_ALONG = "Per cent of L from the aft perpendicular"
_ASSUMED = (
    OptionalNumber("wind_area", "Windage", "Lateral area", unit="m²", blank="bare hull"),
    OptionalNumber("wind_lever", "Its lever", "From the wet side's centre", unit="m", blank="D/2"),
    OptionalNumber("flooding_angle", "Flooding angle", unit="°", blank="none"),
    Number("holds_from", "Holds from", _ALONG, unit="%", digits=1, step=1, low=0, high=100),
    Number("holds_to", "Holds to", _ALONG, unit="%", digits=1, step=1, low=0, high=100),
    Number("permeability", "Permeability", "Of the holds", digits=2, step=0.05, low=0.05, high=1),
    Choice("count", "Flooded", choices=((1, "One compartment"), (2, "Two compartments"))),
)


class ConceptWindow(QtWidgets.QDialog):
    """estimate: of the entries as they stand; None while it is worked out, or if there is none."""

    def __init__(self) -> None:
        super().__init__(FreeCADGui.getMainWindow())
        keep_keys(self)
        self.setWindowTitle(tr(_TITLE))
        self.setWindowIcon(QtGui.QIcon(icon_path("Concept")))
        self.estimate: ConceptEstimate | None = None
        self.runner = Runner()
        self._timer = QtCore.QTimer(self)
        self._timer.setInterval(_POLL_MS)
        self._timer.timeout.connect(self._calculate)
        self._units = user_units()
        self._models = {name: published_model(name) for name in PUBLISHED}
        self.models = compact_combo()
        for name, model in self._models.items():
            self.models.addItem(tr(model.name), name)
        self.models.activated.connect(lambda _: self._show_model())
        self.sliders = self._form(_design_fields(self.model), self.model.design().values)
        self.assumed = self._form(_ASSUMED, vars(Assumptions()))
        self.credit = plain_label()
        self.banner = Banner()
        self.credit.setFont(smaller(self.font()))
        self.credit.setSizePolicy(QtWidgets.QSizePolicy.Ignored, QtWidgets.QSizePolicy.Ignored)
        self.credit.setAlignment(Qt.AlignTop)
        self.view = SheetView(QtWidgets.QWidget(), lambda *_: None)
        self.view.setOrientation(Qt.Horizontal)
        self.view.setSizes([420, 480])
        self.make = push_button("Make the ship", self.make_ship)
        self._lay_out()
        self._show_model()

    @property
    def model(self) -> Metamodel:
        return self._models[self.models.currentData()]

    @property
    def busy(self) -> bool:
        return self._timer.isActive() or self.runner.busy or self.view.plot.busy

    def load(self, path: str) -> None:
        if path:
            with errors_shown(), waiting():
                self._offer(f"file:{path}", load_metamodel(path))

    def _offer(self, key: str, model: Metamodel) -> None:
        self._models[key] = model
        self.models.removeItem(self.models.findData(key))
        self.models.addItem(model.name, key)
        self.models.setCurrentIndex(self.models.count() - 1)
        self._show_model()

    def make_ship(self) -> None:
        """Add the hull, ship, bulkheads and condition as one undo step, and solve them."""
        try:
            if is_task_open():
                raise InputError(tr("Close the open task panel first."))
            with waiting():
                estimate = estimate_concept(self.model, **self._entries())
                ship = concept_ship(estimate, generated_hull(concept_form(estimate), "Hull"))
            document = FreeCAD.ActiveDocument or FreeCAD.newDocument("Concept")
            with undo_step(document, tr(_TITLE)):
                made, condition = _add(document, ship)
        except StabilityError as error:
            self.banner.error(error)
            return
        self.hide()
        session().set_options("concept", {"model": self.model, "assumptions": estimate.assumptions})
        session().show("concept", made, condition)
        FreeCADGui.updateGui()
        look_at_bow(document.Name)

    def showEvent(self, event: Any) -> None:
        super().showEvent(event)
        self._changed()

    def _lay_out(self) -> None:
        choosing, buttons = QtWidgets.QHBoxLayout(), QtWidgets.QHBoxLayout()
        choosing.addWidget(self.models, 1)
        choosing.addWidget(
            push_button("Open…", lambda: self.load(open_path(tr("Open a model"), "JSON (*.json)")))
        )
        buttons.addWidget(self.make)
        buttons.addWidget(push_button("Close", self.close))
        entries = QtWidgets.QWidget()
        entries.setFixedWidth(entries.fontMetrics().horizontalAdvance("0" * 38))
        self._column = QtWidgets.QVBoxLayout(entries)
        self._column.setContentsMargins(0, 0, 6, 0)
        self._column.addLayout(choosing)
        for widget in self.sliders, plain_label(tr("Assumed:")), self.assumed:
            self._column.addWidget(widget)
        self._column.addWidget(self.credit, 1)
        self._column.addLayout(buttons)
        results = QtWidgets.QVBoxLayout()
        results.addWidget(self.banner)
        results.addWidget(self.view, 1)
        row = QtWidgets.QHBoxLayout(self)
        row.addWidget(entries)
        row.addLayout(results, 1)
        self.resize(1280, 640)

    def _form(self, fields: tuple[Field, ...], values: dict[str, Any]) -> Form:
        form = Form(fields, lambda _: self._changed())
        form.set_values(values)
        return form

    def _renewed(self, old: Form, fields: tuple[Field, ...], values: dict[str, Any]) -> Form:
        new = self._form(fields, values)
        self._column.replaceWidget(old, new)
        discard(old)
        return new

    def _show_model(self) -> None:
        """The point is kept between models of the same factors, so that they can be compared."""
        model, fields = self.model, _design_fields(self.model)
        if fields != tuple(self.sliders.fields.values()):
            self.sliders = self._renewed(self.sliders, fields, model.design().values)
        self.credit.setText("\n".join(map(tr, provenance(model))))
        self._changed()

    def _follow_units(self) -> None:
        if self._units is not user_units():
            assumed = self.assumed.values()
            self._units = user_units()
            fields = tuple(self.sliders.fields.values())
            self.sliders = self._renewed(self.sliders, fields, self.sliders.values())
            self.assumed = self._renewed(self.assumed, _ASSUMED, assumed)

    def _entries(self) -> dict[str, Any]:
        return {"assumptions": Assumptions(**self.assumed.values()), **self.sliders.values()}

    def _changed(self) -> None:
        self.estimate = None
        if not self._timer.isActive():
            self._timer.start()

    def _calculate(self) -> None:
        """Each result is drawn before the next is begun, so the plots move during a drag."""
        if self.runner.busy or self.view.plot.busy:
            return
        self._timer.stop()
        try:
            entries = self._entries()
            self._follow_units()
        except StabilityError as error:
            self._receive(error)
            return
        model, units = self.model, self._units

        def work() -> tuple[ConceptEstimate, Sheet]:
            estimate = estimate_concept(model, **entries)
            return estimate, concept_sheet(estimate, units=units)

        self.runner.submit(work, self._receive)

    def _receive(self, result: tuple[ConceptEstimate, Sheet] | StabilityError) -> None:
        self.view.setEnabled(not isinstance(result, StabilityError))
        if isinstance(result, StabilityError):
            self.banner.error(result)
            return
        estimate, sheet = result
        self.estimate = None if self._timer.isActive() else estimate
        self.view.show_sheet(sheet, self._units)
        text = with_warnings(headline(estimate, self._units), sheet.warnings[:1])
        if len(sheet.warnings) > 1:
            text += tr(" ({} more under Notes)").format(len(sheet.warnings) - 1)
        verdicts = [estimate.verdict, *(each.verdict for each in estimate.responses)]
        if sheet.warnings or estimate.holds.reason:
            verdicts.append(Verdict.NOT_EVALUATED)
        self.banner.say(text, overall(verdicts))


def _design_fields(model: Metamodel) -> tuple[Field, ...]:
    """A slider for each factor, and a box for a length that is not one."""
    ranges = {each.key: each for each in model.factors}
    fields: list[Field] = []
    for key, symbol, title, least, most, unit in PARAMETERS.values():
        common: dict[str, Any] = {"unit": unit, "low": least, "high": most}
        if factor := ranges.get(key):
            size = math.floor(math.log10(factor.high - factor.low) + 1e-9)
            common |= {"digits": max(2, 3 - max(size, 0), 2 - size), "step": 10.0 ** (size - 1)}
            fields.append(
                RangeSlider(key, symbol, title, start=factor.low, stop=factor.high, **common)
            )
        elif key == "length":
            fields.append(Number(key, symbol, title, digits=2, step=1, **common))
    return tuple(fields)


def _add(document: Any, ship: Ship) -> tuple[Any, Any]:
    """The ship's object and its condition's, made through the Python console."""
    assert ship.hull.form is not None
    hull = call(make_hull, document, "Concept hull", **values_of_form(ship.hull.form))
    document.recompute()
    if hull.Problem:
        raise InputError(hull.Problem)
    made = call(
        make_ship,
        [hull],
        ship.name,
        Half="no",
        Unit="mm",
        Scale=1.0,
        Bow="+x",
        Up="+z",
        Origin=(0, 0, 0),
        DesignDraft=ship.design_draft,
        AftPerpendicular=0.0,
        ForwardPerpendicular=ship.length,
        Depth=ship.depth,
    )
    tables = ShipTables(str).ship(ship, without=("hull",))
    loading = tables["condition"][0]
    edits = [
        Edit("Bulkhead", "", {"Label": b.name, "Position": b.position, "Fixed": b.fixed})
        for b in ship.bulkheads
    ]
    edits.append(Edit("Ship", "", {"Compartments": tables["compartment"]}))
    values = {name: loading[key] for name, key in CONDITION_KEYS.items() if key in loading}
    return made, apply_edits(made, [*edits, Edit("Condition", "", values)])[-1]


@cache
def concept_window() -> ConceptWindow:
    """The one window, which keeps its entries while it is closed."""
    return ConceptWindow()
