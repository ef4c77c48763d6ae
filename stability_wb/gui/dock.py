"""The results dock: what to show at the top, how things stand, then the sheet."""

from collections.abc import Mapping, Sequence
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
from stability_wb.gui.widgets.chooser import Chooser
from stability_wb.gui.widgets.cut_control import CutControl
from stability_wb.gui.widgets.form import Form
from stability_wb.gui.widgets.heel_slider import HeelSlider
from stability_wb.gui.widgets.kernel_line import KernelLine
from stability_wb.gui.widgets.keys import keep_keys
from stability_wb.gui.widgets.layout import discard
from stability_wb.gui.widgets.notice import Notice
from stability_wb.gui.widgets.option_fields import fields_of
from stability_wb.gui.widgets.sheet_view import SheetView
from stability_wb.report.sheet import Sheet
from stability_wb.solver.position import FloatingPosition

_WIDTH = 490
_METHOD = "method"  # the field that is folded away with the details


class ResultsDock(QtWidgets.QDockWidget):
    def __init__(self, session: Any) -> None:
        super().__init__(tr("Stability"))
        self.setObjectName("StabilityResults")
        self._session = session
        self.ships = Chooser(tr("Ship"), session.choose_ship)
        self.conditions = Chooser(tr("Loading condition"), session.choose_condition)
        self.analyses = Chooser(tr("Result"), session.show)
        self.looks = Chooser(tr("What the 3D view shows"), session.ship_view.choose_look)
        self.cut = CutControl(session.ship_view.cut_at)
        self.banner = Banner(session.cancel_or_calculate)
        self.notice = Notice(session.follow_bodies)
        self.kernel = KernelLine()
        self.heel = HeelSlider(session.ship_view.heel_to)
        self.view = SheetView(self.heel, session.pick)
        self.view.notes_page.fold.toggled.connect(lambda _: self._fold_methods())
        self.forms: dict[str, Form] = {}
        self._units = user_units()

        self.setWidget(QtWidgets.QWidget())
        self._column = QtWidgets.QVBoxLayout(self.widget())
        self._column.setContentsMargins(4, 4, 4, 4)
        self._column.setSpacing(4)
        choosers, viewing = QtWidgets.QHBoxLayout(), QtWidgets.QHBoxLayout()
        for chooser, share in ((self.ships, 2), (self.analyses, 3), (self.conditions, 4)):
            choosers.addWidget(chooser, share)
        self.looks.combo.setSizeAdjustPolicy(QtWidgets.QComboBox.AdjustToContents)
        viewing.addWidget(self.looks)
        viewing.addWidget(self.cut, 1)
        self._column.addLayout(choosers)
        self._column.addLayout(viewing)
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
        listed = {
            key: each
            for key, each in analyses().items()
            if Shown.DOCK in each.shown or key == analysis
        }
        titles = {key: tr(each.title) for key, each in listed.items()}
        self.analyses.offer(titles, analysis, {key: tr(each.group) for key, each in listed.items()})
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
            columns = 3 if any(field.key == _METHOD for field in fields) else 2
            form = Form(fields, lambda _: self._session.outdate(), columns)
            self.forms[analysis] = form
            self._fold_methods()
            form.hide()  # until its analysis is shown
            self._column.insertWidget(2, form)
        return self.forms[analysis]

    def _fold_methods(self) -> None:
        """One that is not the usual one stays in sight."""
        is_open = self.view.notes_page.fold.isChecked()
        for form in self.forms.values():
            if _METHOD in form.fields:
                is_usual = form.widgets[_METHOD].currentData() == form.fields[_METHOD].default
                form.show_field(_METHOD, is_open or not is_usual)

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
        """Follow the 3D view's look, cut and heel."""
        heels = bool(outcome and outcome.stability and outcome.presentation.heels)
        self._show_heel(view.position, view.heel or 0.0, heels)
        look = view.look if outcome and outcome.arranged else None
        looks = {key: tr(label) for key, label in LOOKS.items()}
        if outcome and "focus" not in (outcome.presentation.look, look):
            del looks["focus"]
        self.looks.offer(looks, look)
        self.cut.show_cut(outcome.subject.ship if outcome else None, view.cut)
        self.looks.setVisible(look is not None)

    def show_result(self, result: Outcome | StabilityError) -> None:
        sheet = result.sheet if isinstance(result, Outcome) else result
        self.view.setEnabled(True)
        self.view.show_sheet(sheet if isinstance(sheet, Sheet) else None, user_units())
        self.form(self._session.analysis).refresh()
        if isinstance(result, Outcome) and result.arranged:
            self.forms[self._session.analysis].offer(result.subject.ship)
        if isinstance(sheet, Sheet):
            self.banner.sum_up(sheet)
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
        side = plot.plots[0].heel_side if plot.plots and offered else 0
        plot.mark((side * position.heel, side * position.gz) if side else None)

    def closeEvent(self, event: Any) -> None:
        super().closeEvent(event)
        self._session.close()
