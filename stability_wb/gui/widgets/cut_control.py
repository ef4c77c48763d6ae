"""The control that cuts the ship open in the 3D view."""

import math
from collections.abc import Callable

from stability_wb.gui.actions import user_units
from stability_wb.gui.qt import Qt, QtWidgets, tr
from stability_wb.gui.scene.cutting import Cut
from stability_wb.model.ship import Ship

_KINDS = (("No cut", -1), ("Cut along", 1), ("Cut at height", 2), ("Cut across", 0))


class CutControl(QtWidgets.QWidget):
    """`changed` gets the cut, or None. The slider moves it by frames, or by round steps."""

    def __init__(self, changed: Callable[[Cut | None], None]) -> None:
        super().__init__()
        self._changed = changed
        self._ship: Ship | None = None
        self.kind = QtWidgets.QComboBox()
        for title, axis in _KINDS:
            self.kind.addItem(tr(title), axis)
        self.kind.setToolTip(tr("Cut the ship open in the 3D view. No object is changed."))
        self.kind.activated.connect(lambda _: self._begin())
        self.slider = QtWidgets.QSlider(Qt.Horizontal)
        self.slider.setToolTip(tr("Move the cut"))
        self.slider.valueChanged.connect(self._move)
        self.reading = QtWidgets.QLabel()
        self.reading.setMinimumWidth(self.fontMetrics().horizontalAdvance("y -888.88 m"))
        row = QtWidgets.QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.addWidget(self.kind)
        row.addWidget(self.slider, 1000)
        row.addWidget(self.reading)
        row.addStretch(1)

    def show_cut(self, ship: Ship | None, cut: Cut | None) -> None:
        self._ship = ship
        self.setVisible(ship is not None)
        self.kind.setCurrentIndex(self.kind.findData(cut.axis if cut else -1))
        self.slider.setVisible(cut is not None)
        self.reading.setVisible(cut is not None)
        if ship is None or cut is None:
            self.reading.clear()
            return
        origin, step = _scale(ship, cut.axis)
        low, high = (ship.hull.mesh.bounds[:, cut.axis] - origin) / step
        ticks = round((cut.place - origin) / step)
        self.slider.blockSignals(True)
        self.slider.setRange(math.ceil(low), math.floor(high))
        self.slider.setValue(ticks)
        self.slider.blockSignals(False)
        if cut.axis == 0 and ship.frame_spacing:
            self.reading.setText(tr("Frame {:g}").format(ticks))
        elif cut == (1, 0):
            self.reading.setText(tr("Centreline"))
        else:
            self.reading.setText(f"{'xyz'[cut.axis]} {user_units().text(cut.place, 'm', 2)}")

    def _begin(self) -> None:
        """Through the middle of the ship."""
        axis = self.kind.currentData()
        if self._ship is None or axis < 0:
            self._changed(None)
            return
        origin, step = _scale(self._ship, axis)
        self._move(round((self._ship.hull.mesh.bounds[:, axis].mean() - origin) / step))

    def _move(self, ticks: int) -> None:
        if self._ship is not None and (axis := self.kind.currentData()) >= 0:
            origin, step = _scale(self._ship, axis)
            self._changed(Cut(axis, origin + ticks * step))


def _scale(ship: Ship, axis: int) -> tuple[float, float]:
    """Where the slider's zero is, and its step, m."""
    if axis == 0 and ship.frame_spacing:
        return ship.frame_x(0), ship.frame_spacing
    unit = user_units().size("m")
    return 0.0, unit * 10.0 ** math.floor(math.log10(ship.hull.mesh.extents[axis] / unit / 40))
