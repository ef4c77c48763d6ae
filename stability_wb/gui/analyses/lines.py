"""The lines plan."""

from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

import FreeCAD
import numpy as np

from stability_wb.design.lines_plan import LinesPlan, lines_plan
from stability_wb.gui.analyses.fields import LIST
from stability_wb.gui.outcome import Analysis, Outcome, Subject
from stability_wb.gui.qt import QtWidgets, tr
from stability_wb.gui.scene import nodes
from stability_wb.gui.scene.interior import Bodies
from stability_wb.gui.scene.overlay import ink
from stability_wb.gui.watcher import ships_in
from stability_wb.gui.widgets.form import Changed, Choice, Field
from stability_wb.report.lines.sheet import lines_sheet
from stability_wb.report.plotting.plot import BLUE, GREEN, ORANGE
from stability_wb.report.sheet import Sheet

FAMILIES = ("stations", "waterlines", "buttocks")


class _ShipCombo(QtWidgets.QComboBox):
    """Lists the document's ships afresh each time that it opens."""

    def offer(self, chosen: str) -> None:
        was_blocked = self.blockSignals(True)
        self.clear()
        self.addItem(tr("nothing"), "")
        for ship in ships_in(FreeCAD.ActiveDocument):
            self.addItem(ship.Label, ship.Name)
        self.setCurrentIndex(max(0, self.findData(chosen)))
        self.blockSignals(was_blocked)

    def showPopup(self) -> None:
        self.offer(self.currentData())
        super().showPopup()


@dataclass(frozen=True)
class _ShipChoice(Choice):
    def build(self, changed: Changed) -> Any:
        widget = _ShipCombo()
        widget.setSizeAdjustPolicy(QtWidgets.QComboBox.AdjustToMinimumContentsLengthWithIcon)
        widget.activated.connect(lambda _: changed())
        return widget

    def write(self, widget: Any, value: Any) -> None:
        widget.offer(value)

    def refresh(self, widget: Any) -> None:
        if not widget.view().isVisible():
            widget.offer(widget.currentData())


@lru_cache(2)
def _plan(subject: Subject) -> LinesPlan:
    stations, waterlines, buttocks = (subject.listed(family, "m") for family in FAMILIES)
    return lines_plan(subject.ship, stations, waterlines, buttocks, compare=subject.compared)


def _sheet(subject: Subject) -> Sheet:
    sheet = lines_sheet(_plan(subject))
    if view := subject.options["view"]:
        sheet = replace(sheet, plots=tuple(plot for plot in sheet.plots if plot.title == view))
    if subject.options["compare"] and subject.compared is None:
        gone = tr("The ship to overlay is not in this document. Choose another.")
        return replace(sheet, cautions=(*sheet.cautions, gone))
    return sheet


def _segments(plan: LinesPlan, family: str) -> Any:
    curves = [curve for line in getattr(plan, family) for curve in line.curves]
    curves += plan.profile if family == "buttocks" else ()
    return np.vstack([np.zeros((0, 2, 3)), *(np.stack([c[:-1], c[1:]], axis=1) for c in curves)])


def _curves(outcome: Outcome, _bodies: Bodies) -> list[Any]:
    if not isinstance(outcome.sheet, Sheet):
        return []
    plan = _plan(outcome.subject)
    parts = [
        nodes.lines(_segments(plan, family), colour, 1)
        for family, colour in zip(FAMILIES, (ink(), BLUE, GREEN), strict=True)
    ]
    if plan.compared:
        parts.append(nodes.on_top(nodes.lines(_segments(plan.compared, "stations"), ORANGE, 1)))
    return parts


_VIEWS = ("Body plan", "Sheer plan", "Half-breadth plan")
_FIELDS = (
    Field("stations", "Stations", LIST),
    Field("waterlines", "Waterlines", LIST),
    Field("buttocks", "Buttocks", LIST),
    _ShipChoice("compare", "Overlay", "Another ship of this document"),
    Choice("view", "Show", choices=(("", "All three"), *((title, title) for title in _VIEWS))),
)
ANALYSES = {"lines": Analysis("Lines plan", _sheet, _FIELDS, draw=_curves)}
