"""Declared options as the fields of a form, and a form's values as options."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import FreeCAD

from stability_wb.analyses.options import SAME, Numbers, Option, options_in
from stability_wb.analyses.values import numbers, point
from stability_wb.errors import InputError, within
from stability_wb.geometry.arrays import Point
from stability_wb.gui.qt import QtWidgets, tr
from stability_wb.gui.watcher import ships_in
from stability_wb.gui.widgets.form import (
    Changed,
    Choice,
    Field,
    Flag,
    Number,
    OptionalNumber,
    Slider,
)
from stability_wb.model.ship import Ship
from stability_wb.report.units import Units

_LISTS = {Numbers: numbers, Point: point}


def fields_of(declared: type, *keys: str) -> list[Field]:
    """A field for each option of a dataclass that has a label, or for those with these keys."""
    every = options_in(declared)
    return [_field(every[key]) for key in keys or every if every[key].label]


def read_values(declared: type, values: Mapping[str, Any], units: Units) -> dict[str, Any]:
    """Those of a form's values that are options of `declared`, in metres and tonnes.

    A field that is left blank stands for the default.
    """
    read = {}
    for key, option in options_in(declared).items():
        if key in values:
            with within(tr(option.label)):
                read[key] = _value(option, values[key], units)
    return read


def _value(option: Option, value: Any, units: Units) -> Any:
    if value is None or value == "":
        return _default(option)
    if option.kind in _LISTS:
        return tuple(each * units.size(option.unit) for each in _LISTS[option.kind](value))
    if option.kind is int and value != round(value):
        raise InputError(tr("This must be a whole number."))
    if option.kind is int:
        return round(value)
    return option.parse(value) if option.parse and isinstance(value, str) else value


def _default(option: Option) -> Any:
    return option.default if option.dock_default is SAME else option.dock_default


def _field(option: Option) -> Field:
    named = option.key, option.label, option.form_tip
    default = _default(option)
    if option.kind is bool:
        return Flag(*named, default=bool(default))
    if option.kind is Ship:
        return _ShipChoice(*named)
    if callable(option.offered):
        return Choice(*named, offered=option.offered)
    if listed := option.choices or option.offered:
        unchosen = [("", option.blank_text)] if default is None else []
        return Choice(*named, default=default or "", choices=[*unchosen, *listed.items()])
    if option.kind not in (float, int):
        return Field(*named, blank=option.blank_text)
    if option.slider:
        return Slider(*named, default=default)
    if default is None:
        return OptionalNumber(*named, unit=option.unit, blank=option.blank_text)
    low, high, step = option.limits or (-1e7, 1e7, 1 if option.kind is int else 0.1)
    digits = 0 if option.kind is int else 3
    return Number(
        *named, default=default, unit=option.unit, digits=digits, step=step, low=low, high=high
    )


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
