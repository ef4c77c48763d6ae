"""The buttons and fields above the drawing, and the box that says where a pane is cut."""

from collections.abc import Callable
from functools import partial
from typing import Any

from stability_wb.gui.actions import user_units
from stability_wb.gui.arrangement.tools import Tool
from stability_wb.gui.qt import Qt, QtWidgets, smaller, tr
from stability_wb.gui.widgets.form import DecimalBox, compact_combo
from stability_wb.model.ship import Ship

BANDS = {
    "": "Nothing above",
    "floodable": "Floodable length",
    "damage": "Damage cases",
    "solas": "Index zones",
}
_TITLES = ("Section", "Profile", "Plan")


class Controls(QtWidgets.QWidget):
    def __init__(self, tab: Any) -> None:
        super().__init__()
        self.setFont(smaller(self.font()))
        tools, more = QtWidgets.QHBoxLayout(), QtWidgets.QHBoxLayout()
        self.tools = {}
        for tool in Tool:
            self.tools[tool] = _button(tool.title, tool.hint, partial(tab.choose, tool))
            tools.addWidget(self.tools[tool])
        self.mirrored = QtWidgets.QCheckBox(tr("Mirrored"))
        self.mirrored.setToolTip(tr("What is drawn to one side is repeated on the other"))
        self.mirrored.setChecked(True)
        self.mirrored.toggled.connect(lambda on: setattr(tab.mouse, "is_mirrored", on))
        self.table = _button("Table", "All bulkheads, to edit or paste", tab.show_table)
        tools.addWidget(self.mirrored)
        tools.addStretch(1)
        tools.addWidget(self.table)
        self.row = QtWidgets.QLineEdit()
        self.row.setToolTip(tr("A list such as 12,40,68 or first:last:step, and then Enter"))
        self.row.returnPressed.connect(tab.add_row)
        self.band = compact_combo()
        self.band.setMinimumContentsLength(12)
        for key, title in BANDS.items():
            self.band.addItem(tr(title), key)
        self.band.setToolTip(tr("What stands above the profile"))
        self.band.activated.connect(lambda _: tab.choose_band(self.band.currentData()))
        self.to_scale = _button("To scale", "Do not stretch heights and breadths", tab.fit)
        self.fit = _button("Fit", "The wheel zooms, and a drag on a space pans", tab.fit)
        self.fit.setCheckable(False)
        more.addWidget(self.row, 1)
        for widget in (self.band, self.to_scale, self.fit):
            more.addWidget(widget)
        column = QtWidgets.QVBoxLayout(self)
        column.setContentsMargins(2, 2, 2, 2)
        column.setSpacing(2)
        for row in (tools, more):
            row.setSpacing(3)
            column.addLayout(row)

    def show_tool(self, chosen: Tool, ship: Ship | None) -> None:
        for tool, button in self.tools.items():
            button.setChecked(tool is chosen)
        texts = {1: "Longitudinals at y, {}", 2: "Decks at z, {}"}
        text = texts.get(chosen.axis or 0, "Bulkheads at x, {}")
        if not chosen.axis and ship and ship.frame_spacing:
            text = "Bulkheads at frames"
        self.row.setPlaceholderText(tr(text).format(user_units().label("m")) + " …")


def _button(title: str, tip: str, action: Callable[[], None]) -> Any:
    button = QtWidgets.QToolButton()
    button.setText(tr(title))
    button.setToolTip(tr(tip))
    button.setCheckable(True)
    button.setFocusPolicy(Qt.NoFocus)
    button.clicked.connect(lambda *_: action())
    return button


class LevelBox(DecimalBox):
    """In a pane's corner: its title, and where it is cut. A section goes by any frames."""

    def __init__(self, pane: Any, chosen: Callable[[int, float], None]) -> None:
        super().__init__(pane)
        self._axis, self._zero, self._size = pane.axis, 0.0, 1.0
        self.setKeyboardTracking(False)
        self.setFrame(False)
        self.setFixedSize(170, 20)
        self.move(2, 1)
        self.valueChanged.connect(lambda value: chosen(self._axis, self._zero + value * self._size))

    def show_level(self, ship: Ship, level: float, step: float) -> None:
        title, units = tr(_TITLES[self._axis]), user_units()
        self.blockSignals(True)
        if self._axis == 0 and ship.frame_spacing:
            self._zero, self._size, step = ship.ends[0], ship.frame_spacing, ship.frame_spacing
            self.setPrefix(tr("{} at frame").format(title) + " ")
            self.setSuffix("")
        else:
            self._zero, self._size = 0.0, units.size("m")
            self.setPrefix(tr("{} at {}").format(title, "xyz"[self._axis]) + " ")
            self.setSuffix(f" {units.label('m')}")
        self.setDecimals(1 if step / self._size >= 0.1 else 3)
        self.setRange(*((ship.hull.mesh.bounds[:, self._axis] - self._zero) / self._size))
        self.setSingleStep(step / self._size)
        self.setValue((level - self._zero) / self._size)
        self.blockSignals(False)
