"""The results dock: what to show at the top, how things stand, then the sheet."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import FreeCADGui

from stability_wb.analyses.declaration import Shown, analyses
from stability_wb.errors import StabilityError
from stability_wb.gui.actions import user_units
from stability_wb.gui.outcome import Outcome
from stability_wb.gui.presentations import presentation_of
from stability_wb.gui.qt import Qt, QtWidgets, tr
from stability_wb.gui.scene.ship_scene import LOOKS
from stability_wb.gui.ship_view import ShipView
from stability_wb.gui.widgets.banner import Banner
from stability_wb.gui.widgets.form import Form, compact_combo
from stability_wb.gui.widgets.heel_slider import HeelSlider
from stability_wb.gui.widgets.kernel_line import KernelLine
from stability_wb.gui.widgets.keys import keep_keys
from stability_wb.gui.widgets.layout import discard
from stability_wb.gui.widgets.notice import Notice
from stability_wb.gui.widgets.option_fields import fields_of
from stability_wb.gui.widgets.sheet_view import SheetView
from stability_wb.report.sheet import Sheet
from stability_wb.report.summary import summary
from stability_wb.rules.criterion import Verdict
from stability_wb.solver.position import FloatingPosition

_WIDTH = 490


class Chooser(QtWidgets.QWidget):
    """A combo box of keys and their labels."""

    def __init__(self, tip: str, chosen: Callable[[str], None]) -> None:
        super().__init__()
        self._labels: Mapping[str, str] = {}
        self.combo = compact_combo()
        self.combo.setToolTip(tip)
        self.combo.activated.connect(lambda index: chosen(self.combo.itemData(index)))
        QtWidgets.QHBoxLayout(self).addWidget(self.combo)
        self.layout().setContentsMargins(0, 0, 0, 0)

    def offer(self, labels: Mapping[str, str], current: str | None) -> None:
        if labels != self._labels:
            self._labels = labels
            self.combo.clear()
            for key, label in labels.items():
                self.combo.addItem(label, key)
        self.combo.setCurrentIndex(self.combo.findData(current))

    def key_of(self, label: str) -> str:
        return next((key for key, each in self._labels.items() if each == label), "")


class ResultsDock(QtWidgets.QDockWidget):
    def __init__(self, session: Any) -> None:
        super().__init__(tr("Stability"))
        self.setObjectName("StabilityResults")
        self._session = session
        self.ships = Chooser(tr("Ship"), session.choose_ship)
        self.conditions = Chooser(tr("Loading condition"), session.choose_condition)
        self.analyses = Chooser(tr("Result"), session.show)
        self.looks = Chooser(tr("What the 3D view shows"), session.ship_view.choose_look)
        self.banner = Banner(session.cancel_or_calculate)
        self.notice = Notice(session.follow_bodies)
        self.kernel = KernelLine()
        self.heel = HeelSlider(session.ship_view.heel_to)
        self.view = SheetView(self.heel, session.pick)
        self.forms: dict[str, Form] = {}
        self._units = user_units()

        self.setWidget(QtWidgets.QWidget())
        self._column = QtWidgets.QVBoxLayout(self.widget())
        self._column.setContentsMargins(4, 4, 4, 4)
        self._column.setSpacing(4)
        choosers = QtWidgets.QHBoxLayout()
        for chooser in (self.ships, self.conditions, self.analyses, self.looks):
            choosers.addWidget(chooser)
        self._column.addLayout(choosers)
        self._column.addWidget(self.banner)
        self._column.addWidget(self.notice)
        self._column.addWidget(self.view, 1000)
        keep_keys(self)
        self._column.addStretch(1)
        self._column.addWidget(self.kernel)
        window = FreeCADGui.getMainWindow()
        window.addDockWidget(Qt.RightDockWidgetArea, self)
        window.resizeDocks([self], [_WIDTH], Qt.Horizontal)
        self.hide()

    def show_options(self, analysis: str) -> None:
        listed = analyses(Shown.DOCK) | {analysis: analyses()[analysis]}
        titles = {key: tr(each.title) for key, each in listed.items()}
        self.analyses.offer(titles, analysis)
        if self._units is not user_units():  # a list typed in metres must not be read in feet
            self._units = user_units()
            old, self.forms = self.forms, {}
            for key, form in old.items():
                discard(form)
                if hidden := form.hidden_values():
                    self.form(key).set_values(hidden)
        shown = self.form(analysis)
        for form in self.forms.values():
            form.setVisible(form is shown and bool(form.fields))

    def form(self, analysis: str) -> Form:
        if analysis not in self.forms:
            declared = analyses()[analysis]
            fields = fields_of(declared.options) if Shown.DOCK in declared.shown else []
            fields += presentation_of(analysis).fields
            form = Form(fields, lambda _: self._session.outdate(), columns=2)
            self.forms[analysis] = form
            form.hide()  # until its analysis is shown
            self._column.insertWidget(1, form)
        return self.forms[analysis]

    def offer_ships(self, labels: Mapping[str, str], current: str) -> None:
        self.ships.offer(labels, current)
        self.ships.setVisible(len(labels) > 1)
        self.conditions.setVisible(bool(labels))

    def show_features(self, linked: Sequence[tuple[Any, Any]]) -> None:
        """linked: features that the ship follows in place of their Bodies."""
        names = ", ".join(f"'{feature.Label}'" for feature, _ in linked)
        text = tr("Features after {} are not part of the ship.").format(names)
        self.notice.advise(text if linked else "", tr("Follow the Body"))

    def show_view(self, view: ShipView, outcome: Outcome | None) -> None:
        """Follow the 3D view's look and heel."""
        heels = bool(outcome and outcome.stability and outcome.presentation.heels)
        self._show_heel(view.position, view.heel or 0.0, heels)
        look = view.look if outcome and outcome.arranged else None
        self.looks.offer({key: tr(label) for key, label in LOOKS.items()}, look)
        self.looks.setVisible(look is not None)

    def show_result(self, result: Outcome | StabilityError) -> None:
        sheet = result.sheet if isinstance(result, Outcome) else result
        self.view.setEnabled(True)
        self.view.show_sheet(sheet if isinstance(sheet, Sheet) else None, user_units())
        self.form(self._session.analysis).refresh()
        if isinstance(result, Outcome) and result.arranged:
            self.forms[self._session.analysis].offer(result.subject.ship)
        if isinstance(sheet, Sheet) and isinstance(result, Outcome):
            afloat = result.stability if result.presentation.is_of_this_ship else None
            tone = Verdict.NOT_EVALUATED if sheet.warnings else Verdict.NOT_APPLICABLE
            self.banner.say(summary(sheet, afloat, user_units()), sheet.verdict or tone)
        else:
            self.banner.error(sheet)

    def _show_heel(self, position: FloatingPosition | None, asked: float, offered: bool) -> None:
        plot = self.view.plot
        self.heel.setVisible(offered)
        if position is None:
            self.heel.show_heel(asked, tr("no equilibrium"))
            plot.mark(None)
            return
        righting = position.gz if position.heel >= 0 else -position.gz
        self.heel.show_heel(position.heel, f"GZ {user_units().text(righting, 'm')}")
        side = plot.plots[0].heel_side if plot.plots else 0
        plot.mark((side * position.heel, side * position.gz) if side else None)

    def closeEvent(self, event: Any) -> None:
        super().closeEvent(event)
        self._session.close()
