"""The slider that heels the ship."""

from collections.abc import Callable

from stability_wb.gui.qt import Qt, QtWidgets, tr

_TICKS_A_DEGREE = 2


class HeelSlider(QtWidgets.QWidget):
    """`changed` gets degrees to starboard, or None to let the ship go."""

    def __init__(self, changed: Callable[[float | None], None]) -> None:
        super().__init__()
        self.slider = QtWidgets.QSlider(Qt.Horizontal)
        self.slider.setRange(-90 * _TICKS_A_DEGREE, 90 * _TICKS_A_DEGREE)
        self.slider.setPageStep(5 * _TICKS_A_DEGREE)
        self.slider.setToolTip(tr("Heel the ship: port to the left, starboard to the right"))
        self.slider.valueChanged.connect(lambda ticks: changed(ticks / _TICKS_A_DEGREE))
        self.reading = QtWidgets.QLabel()
        self.reading.setMinimumWidth(self.fontMetrics().horizontalAdvance("88.8° S  GZ -8.888 m "))
        self.let_go = QtWidgets.QToolButton()
        self.let_go.setText(tr("Let go"))
        self.let_go.setToolTip(tr("Return to the free floating position"))
        self.let_go.clicked.connect(lambda *_: changed(None))
        row = QtWidgets.QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.addWidget(QtWidgets.QLabel(tr("Heel")))
        row.addWidget(self.slider, 1)
        row.addWidget(self.reading)
        row.addWidget(self.let_go)

    def show_heel(self, heel: float, reading: str) -> None:
        self.slider.blockSignals(True)
        self.slider.setValue(round(heel * _TICKS_A_DEGREE))
        self.slider.blockSignals(False)
        side = tr(" S") if heel > 0 else tr(" P")
        if abs(heel) < 0.05:
            side = ""
        self.reading.setText(f"{abs(heel):.1f}°{side}  {reading}")
