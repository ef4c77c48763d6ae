"""Forms declared as lists of fields. Values are in metres and tonnes, shown in the user's units."""

import dataclasses
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from stability_wb.errors import InputError, within
from stability_wb.formats.tables.cells import parse_number
from stability_wb.gui.actions import user_units
from stability_wb.gui.qt import Qt, QtWidgets, tr
from stability_wb.gui.widgets.layout import page
from stability_wb.model.ship import Ship

Changed = Callable[[], None]


@dataclass(frozen=True)
class Field:
    """A line of text. Subclasses are the other kinds of input."""

    key: str
    label: str
    tip: str = ""
    default: Any = ""
    blank: str = dataclasses.field(default="", kw_only=True)  # what it means when it is left so

    def build(self, changed: Changed) -> Any:
        widget = QtWidgets.QLineEdit()
        widget.setPlaceholderText(tr(self.blank or "automatic"))
        widget.textEdited.connect(lambda _: changed())
        return widget

    def read(self, widget: Any) -> Any:
        return widget.text().strip()

    def write(self, widget: Any, value: Any) -> None:
        widget.setText(value)

    def refresh(self, widget: Any) -> None:
        """Called with each result, for a field that lists things of the document."""


class DecimalBox(QtWidgets.QDoubleSpinBox):
    """Takes a point or a comma as the decimal mark. Qt would drop one, and read 0,5 as 5."""

    def validate(self, text: str, place: int) -> Any:
        mark = self.locale().decimalPoint()
        return super().validate(text.replace(",", mark).replace(".", mark), place)


@dataclass(frozen=True)
class Number(Field):
    default: Any = 0.0
    unit: str = ""
    digits: int = 3
    step: float = 0.1
    low: float = -1e7
    high: float = 1e7

    def build(self, changed: Changed) -> Any:
        units, widget = user_units(), DecimalBox()
        widget.setProperty("unit_size", size := units.size(self.unit))
        widget.setDecimals(self.digits)
        widget.setRange(self.low / size, self.high / size)
        widget.setSingleStep(self.step)
        widget.setSuffix(f" {units.label(self.unit)}".rstrip())
        widget.setMinimumWidth(70)
        widget.valueChanged.connect(lambda _: changed())
        return widget

    def read(self, widget: Any) -> Any:
        return widget.value() * widget.property("unit_size")

    def write(self, widget: Any, value: Any) -> None:
        widget.setValue(value / widget.property("unit_size"))


@dataclass(frozen=True)
class OptionalNumber(Field):
    """None where it is left blank."""

    default: Any = None
    unit: str = ""

    def build(self, changed: Changed) -> Any:
        widget = super().build(changed)
        widget.setPlaceholderText(tr(self.blank))
        widget.setProperty("unit_size", user_units().size(self.unit))
        return widget

    def read(self, widget: Any) -> Any:
        text = widget.text().strip()
        try:
            with within(tr(self.label)):
                return parse_number(text) * widget.property("unit_size") if text else None
        except InputError as error:
            return error

    def write(self, widget: Any, value: Any) -> None:
        widget.setText("" if value is None else f"{value / widget.property('unit_size'):z.7g}")


@dataclass(frozen=True)
class Slider(Field):
    """From -0.5 to 0.5, in hundredths. It takes the rest of its row."""

    default: Any = 0.0

    def build(self, changed: Changed) -> Any:
        widget = QtWidgets.QSlider(Qt.Horizontal)
        widget.setRange(-50, 50)
        widget.valueChanged.connect(lambda _: changed())
        return widget

    def read(self, widget: Any) -> Any:
        return widget.value() / 100

    def write(self, widget: Any, value: Any) -> None:
        widget.setValue(round(100 * value))


@dataclass(frozen=True)
class Hidden(Field):
    """A value of any kind that is set from elsewhere."""

    label: str = ""
    default: Any = None

    def write(self, widget: Any, value: Any) -> None:
        """The form keeps it."""


@dataclass(frozen=True)
class Flag(Field):
    default: Any = False

    def build(self, changed: Changed) -> Any:
        widget = QtWidgets.QCheckBox(tr(self.label))
        widget.toggled.connect(lambda _: changed())
        return widget

    def read(self, widget: Any) -> Any:
        return widget.isChecked()

    def write(self, widget: Any, value: Any) -> None:
        widget.setChecked(value)


@dataclass(frozen=True)
class Choice(Field):
    """choices: pairs of a value and its label. The first is the default.

    offered: in their place, names that depend on the ship.
    """

    choices: Sequence[tuple[Any, str]] = ()
    offered: Callable[[Ship], Sequence[str]] | None = None

    def build(self, changed: Changed) -> Any:
        widget = compact_combo()
        for value, label in self.choices:
            widget.addItem(tr(label), value)
        widget.currentIndexChanged.connect(lambda _: changed())
        return widget

    def read(self, widget: Any) -> Any:
        return widget.currentData()

    def write(self, widget: Any, value: Any) -> None:
        widget.setCurrentIndex(max(0, widget.findData(value)))


def compact_combo() -> Any:
    """A combo box that a long name cannot widen."""
    combo = QtWidgets.QComboBox()
    combo.setSizeAdjustPolicy(QtWidgets.QComboBox.AdjustToMinimumContentsLengthWithIcon)
    combo.setMinimumContentsLength(6)
    return combo


class Form(QtWidgets.QWidget):
    """`changed` gets the key of a field that the user has edited.

    headings: titles, by the key of the field that each stands above.
    """

    def __init__(
        self,
        fields: Sequence[Field],
        changed: Callable[[str], None],
        columns: int = 1,
        headings: Mapping[str, str] | None = None,
    ) -> None:
        super().__init__()
        self.fields = {field.key: field for field in fields}
        self.widgets: dict[str, Any] = {}
        self._changed = changed
        # Kept apart from the widgets, so that an untouched value is never rounded.
        self._values: dict[str, Any] = {}
        for field in fields:
            self.widgets[field.key] = field.build(partial(self._edited, field))
            self.widgets[field.key].setToolTip(tr(field.tip))
        self._lay_out(columns, headings or {})
        self.set_values({field.key: field.default for field in fields})

    def _lay_out(self, columns: int, headings: Mapping[str, str]) -> None:
        self._fill(self, self.fields.values(), columns, headings)

    def _fill(
        self, holder: Any, fields: Iterable[Field], columns: int, headings: Mapping[str, str]
    ) -> None:
        grid = QtWidgets.QGridLayout(holder)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setVerticalSpacing(3)
        place = 0
        for field in (each for each in fields if not isinstance(each, Hidden)):
            if field.key in headings:
                row = -(-place // columns)
                grid.addWidget(_heading(headings[field.key]), row, 0, 1, -1)
                place = (row + 1) * columns
            row, column, widget = place // columns, 2 * (place % columns), self.widgets[field.key]
            place += 1
            grid.setColumnStretch(column + 1, 1)
            if isinstance(field, Flag):
                grid.addWidget(widget, row, column, 1, 2)
                continue
            unit = user_units().label(field.unit) if isinstance(field, OptionalNumber) else ""
            label = QtWidgets.QLabel(f"{tr(field.label)}, {unit}" if unit else tr(field.label))
            grid.addWidget(label, row, column)
            grid.addWidget(widget, row, column + 1, 1, -1 if isinstance(field, Slider) else 1)

    def values(self) -> dict[str, Any]:
        """Raises if what has been typed in a field cannot be read."""
        for value in self._values.values():
            if isinstance(value, InputError):
                raise value
        return dict(self._values)

    def hidden_values(self) -> dict[str, Any]:
        return {key: self._values[key] for key, f in self.fields.items() if isinstance(f, Hidden)}

    def refresh(self) -> None:
        for key, field in self.fields.items():
            field.refresh(self.widgets[key])

    def offer(self, ship: Ship) -> None:
        """Fill the choices that depend on the ship."""
        for key, field in self.fields.items():
            if isinstance(field, Choice) and field.offered:
                widget, names = self.widgets[key], field.offered(ship)
                if names != [widget.itemText(index) for index in range(widget.count())]:
                    widget.blockSignals(True)
                    widget.clear()
                    for name in names:
                        widget.addItem(name, name)
                    widget.blockSignals(False)
                    self.set_values({key: self._values[key]})

    def set_values(self, values: Mapping[str, Any]) -> None:
        """Show those of `values` that the form has fields for."""
        for key, field in self.fields.items():
            if key in values:
                widget = self.widgets[key]
                widget.blockSignals(True)
                field.write(widget, values[key])
                widget.blockSignals(False)
                self._values[key] = (
                    values[key]
                    if isinstance(field, Number | OptionalNumber | Hidden)
                    else field.read(widget)
                )

    def show_field(self, key: str, is_shown: bool) -> None:
        """With its label, which stands before it."""
        grid, widget = self.layout(), self.widgets[key]
        grid.itemAt(grid.indexOf(widget) - 1).widget().setVisible(is_shown)
        widget.setVisible(is_shown)

    def enable(self, keys: Iterable[str], enabled: bool) -> None:
        for key in keys:
            self.widgets[key].setEnabled(enabled)

    def _edited(self, field: Field) -> None:
        self._values[field.key] = field.read(self.widgets[field.key])
        self._changed(field.key)


class TabbedForm(Form):
    """One form on several tabs, by their titles."""

    def __init__(
        self, pages: Mapping[str, Sequence[Field]], changed: Callable[[str], None]
    ) -> None:
        self._pages = pages
        super().__init__([field for fields in pages.values() for field in fields], changed)

    def _lay_out(self, columns: int, headings: Mapping[str, str]) -> None:
        self.tabs = QtWidgets.QTabWidget()
        QtWidgets.QVBoxLayout(self).addWidget(self.tabs)
        self.layout().setContentsMargins(0, 0, 0, 0)
        for title, fields in self._pages.items():
            self._fill(holder := QtWidgets.QWidget(), fields, columns, headings)
            page(self.tabs, title, holder)


def _heading(title: str) -> Any:
    label = QtWidgets.QLabel(tr(title))
    label.setStyleSheet("font-weight: bold")
    return label
