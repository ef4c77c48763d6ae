"""Panels that make a new ship on a reshaped hull: to given targets, or so that it passes."""

from dataclasses import fields, replace
from typing import Any

from stability_wb.analyses.declared.reshaping import SearchLimits, TransformOptions
from stability_wb.design.reshaping.carrying import WEIGHT_RULES
from stability_wb.design.reshaping.passing import Remedy
from stability_wb.design.reshaping.reshape import Reshaping
from stability_wb.document import reshape_ship
from stability_wb.errors import InputError, StabilityError
from stability_wb.formats.freecad.schema import members
from stability_wb.gui.actions import call
from stability_wb.gui.panels.editor import ENDS, Editor, dock_error, limits_of
from stability_wb.gui.qt import QtWidgets, plain_label, tr
from stability_wb.gui.session import session
from stability_wb.gui.widgets.form import Flag, Form, Slider
from stability_wb.gui.widgets.layout import page
from stability_wb.gui.widgets.option_fields import fields_of
from stability_wb.gui.widgets.row_editor import Entry, RowEditor
from stability_wb.model.compartment import UNLIMITED, Cell, Limits
from stability_wb.report.hull.reshaping import outcome_text
from stability_wb.report.sheet import Sheet
from stability_wb.rules.criterion import Verdict
from stability_wb.rules.sgisc.assessment import MODES
from stability_wb.solver.hydrostatics import hydrostatics

_SLIDER_SPAN = 0.2  # of CVP
_ZONE = [Entry(end, end, "m", None) for end in ENDS if end[0] != "y"]
_RULES = {title: key for key, title in WEIGHT_RULES.items()}


def _limits(row: dict[str, Any], axis: str) -> Limits:
    ends = limits_of(row, axis)
    return (ends[0], ends[1]) if ends else UNLIMITED


class _ReshapingPanel(Editor):
    """The dock shows the result of the panel's request."""

    WIDTH = 400

    def __init__(self, document: Any, obj: Any = None) -> None:
        super().__init__(document, obj)
        self.ship = self.ship_with()
        self.common = Form(fields_of(TransformOptions, "draft", "law"), self.changed)
        self.zones = RowEditor(_ZONE, self.changed)
        columns = Entry("name", "Weight", read_only=True), Entry("rule", "Rule", choices=[*_RULES])
        self.weights = RowEditor(columns, self.changed, grows=False)
        weights = (*self.ship.lightship, *(w for c in self.ship.conditions for w in c.weights))
        names = dict.fromkeys(each.name for each in weights)
        self.weights.set_rows([{"name": name, "rule": WEIGHT_RULES["depth"]} for name in names])
        self.tabs = QtWidgets.QTabWidget()
        self.first_page = page(self.tabs, "Form", self.common)
        hint = plain_label(tr("Boxes that keep their shape. A blank is no limit."))
        self.add_buttons(
            page(self.tabs, "Protected", hint, self.zones),
            {"Remove rows": self.zones.remove_selected},
        )
        page(self.tabs, "Weights", self.weights)
        self.column.addWidget(self.tabs)

    def reshaping(self) -> Reshaping:
        zones = [Cell(x=_limits(row, "x"), z=_limits(row, "z")) for row in self.zones.rows()]
        rules = {row["name"]: _RULES[row["rule"]] for row in self.weights.rows()}
        rules = {name: rule for name, rule in rules.items() if rule != "depth"}
        return Reshaping(**self.common.values(), protected=tuple(zones), weights=rules)

    def insert(self, reshaping: Reshaping, **more: Any) -> Any:
        values = {each.name: getattr(reshaping, each.name) for each in fields(reshaping)}
        values["protected"] = [{"x": zone.x, "z": zone.z} for zone in reshaping.protected]
        given = {key: value for key, value in values.items() if value not in (None, [], {})}
        return call(reshape_ship, self.ship_object, **given, **more)

    def end_preview(self) -> None:
        super().end_preview()
        if session().analysis in self.ANALYSES:
            session().show("gz")


class TransformPanel(_ReshapingPanel):
    TITLE, ICON, ANALYSES = "Transform hull", "Transform", ("reshape",)

    def __init__(self, document: Any, obj: Any = None) -> None:
        super().__init__(document, obj)
        others = "cp", "lcb", "parallel_body", "length", "breadth", "new_draft"
        self.fields = Form(
            [
                *fields_of(TransformOptions, "cvp"),
                Slider("slider", "", "Lower or raise CVP"),
                *fields_of(TransformOptions, *others),
            ],
            self.changed,
        )
        self.first_page.insertWidget(0, self.fields)

    def reshaping(self) -> Reshaping:
        targets = self.fields.values()
        del targets["slider"]
        return replace(super().reshaping(), **targets)

    def changed(self, key: str = "") -> None:
        try:
            if key == "slider":
                self._slide()
            session().set_options("reshape", {"reshaping": self.reshaping()})
        except StabilityError as error:
            self.banner.error(error)
            session().set_options("reshape", {"reshaping": error})

    def _slide(self) -> None:
        if (draft := self.common.values()["draft"] or self.ship.design_draft) is None:
            raise InputError(tr("Give the draught first."))
        cvp = hydrostatics(self.ship, draft).cvp[0] + _SLIDER_SPAN * self.fields.values()["slider"]
        self.fields.set_values({"cvp": round(float(cvp), 3)})

    def received(self) -> None:
        outcome = session().outcome
        if outcome is None or not isinstance(outcome.sheet, Sheet):
            self.banner.error(dock_error())
        else:
            self.banner.say(tr("OK adds a new hull and ship. The original stays."))

    def apply(self) -> None:
        session().show("gz", self.insert(self.reshaping()))


class MakeItPassPanel(_ReshapingPanel):
    TITLE, ICON, ANALYSES = "Make it pass", "MakeItPass", ("make-it-pass",)

    def __init__(self, document: Any, obj: Any = None) -> None:
        super().__init__(document, obj)
        self.remedy: Remedy | None = None
        self.fields = Form(fields_of(SearchLimits, "cvp_change", "kg_fall", "level"), self.changed)
        self.modes = Form(
            [Flag(k, m.title, default=True) for k, m in MODES.items()], self.changed, 2
        )
        self.first_page.insertWidget(0, self.fields)
        self.first_page.insertWidget(1, self.modes)
        self.add_buttons(self.column, {"Search": self.search})

    def changed(self, _key: str = "") -> None:
        self.remedy = None
        session().set_options("make-it-pass", {"request": None})

    def search(self) -> None:
        modes = tuple(key for key, chosen in self.modes.values().items() if chosen)
        asked = self.fields.values() | {"reshaping": self.reshaping()}
        asked["modes"] = None if len(modes) == len(MODES) else modes
        self.remedy = None
        self.banner.say(tr("Searching. The dock shows the progress, and can cancel it."))
        session().set_options("make-it-pass", {"request": asked})
        session().show("make-it-pass")

    def received(self) -> None:
        outcome, self.remedy = session().outcome, None
        if outcome is None or session().analysis not in self.ANALYSES:
            self.banner.say(tr("Show 'Make it pass' in the dock again by pressing Search."))
        elif not isinstance(outcome.sheet, Sheet):
            self.banner.error(outcome.sheet)
        elif outcome.prepared is None:
            self.banner.say(tr("For '{}'.").format(outcome.subject.condition_name))
        else:
            self.remedy = remedy = outcome.prepared
            self.banner.say(outcome_text(remedy), Verdict.PASS if remedy.passed else Verdict.FAIL)

    def apply(self) -> None:
        remedy = self.remedy
        if remedy is None or remedy.chosen is None or not session().current:
            raise InputError(tr("There is no hull to insert. Search first."))
        lower = remedy.condition, remedy.chosen.fall
        ship = self.insert(remedy.chosen.reshaped.reshaping, lower=lower)
        condition = members(ship, "Condition")[
            [each.name for each in remedy.parent.conditions].index(remedy.condition)
        ]
        asked = {"level": remedy.level, "modes": remedy.modes}
        session().set_options("verified", {"request": asked})
        session().show("verified", ship, condition)
