"""Plots on screen. They are rendered off the main thread; the marker is painted over them."""

import threading
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from stability_wb.geometry.arrays import Floats
from stability_wb.gui.jobs import Runner
from stability_wb.gui.qt import Qt, QtCore, QtGui, QtWidgets
from stability_wb.progress import checkpoint
from stability_wb.report.plotting.plot import Plot, draw, new_figure
from stability_wb.report.units import METRIC, Units

_DPI = 100
_LULL_MS = 60  # a plot that is replaced sooner is never rendered
_matplotlib = threading.Lock()


@dataclass(frozen=True, eq=False)
class _Picture:
    """pixels: (height, width, RGBA). Then, for the first plot, its frame in pixels and in data."""

    pixels: Any
    frame: Floats
    limits: Floats


def _render(
    plots: Sequence[Plot], units: Units, ink: str, size: tuple[int, int], ratio: float
) -> _Picture:
    with _matplotlib:
        from matplotlib.backends.backend_agg import FigureCanvasAgg  # slow to import

        figure = new_figure((size[0] / _DPI, size[1] / _DPI))
        figure.set(dpi=_DPI * ratio, facecolor="none")
        axes = draw(figure, plots, units, ink)[0]
        canvas = FigureCanvasAgg(figure)
        checkpoint()
        canvas.draw()
        frame = axes.bbox.get_points() / ratio * (1, -1) + (0, size[1])
        scale = units.size(plots[0].x_axis[1]), units.size(plots[0].y_axis[1])
        return _Picture(np.array(canvas.buffer_rgba()), frame, axes.viewLim.get_points() * scale)


class PlotView(QtWidgets.QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.plots: Sequence[Plot] = ()
        self.marker: tuple[float, float] | None = None
        self._runner = Runner()
        self._lull = QtCore.QTimer(self)
        self._lull.setSingleShot(True)
        self._lull.timeout.connect(self._begin)
        self._units = METRIC
        self._picture: _Picture | None = None
        self._image: Any = None
        self._outdated, self._drawn_in = False, ""
        self.setMinimumHeight(150)

    @property
    def busy(self) -> bool:
        return self._lull.isActive() or self._runner.busy

    @property
    def image(self) -> Any:
        """The plots as rendered; None until then."""
        return self._image if self._picture and not self._outdated else None

    def show_plots(self, plots: Sequence[Plot], units: Units) -> None:
        self.plots, self._units, self._outdated = plots, units, True
        self._request()

    def mark(self, point: tuple[float, float] | None) -> None:
        """Mark a point of the first plot, in its metric coordinates."""
        self.marker = point
        self.update()

    def resizeEvent(self, _event: Any) -> None:
        self._request()

    def changeEvent(self, event: Any) -> None:
        recoloured = event.type() == QtCore.QEvent.PaletteChange and self._ink() != self._drawn_in
        if recoloured or (event.type() == QtCore.QEvent.EnabledChange and self._outdated):
            self._request()
        super().changeEvent(event)

    def _ink(self) -> str:
        """The theme's colour for text."""
        return self.palette().color(QtGui.QPalette.Active, QtGui.QPalette.WindowText).name()

    def _request(self) -> None:
        self._runner.cancel()
        self._lull.stop()
        if not self.plots:
            self._receive(None)
        elif self.isEnabled() or not self._outdated:  # or else a newer result is on its way
            self._lull.start(_LULL_MS)
        self.update()

    def _begin(self) -> None:
        self._drawn_in = ink = self._ink()
        size = max(self.width(), 200), max(self.height(), 150)
        job = self.plots, self._units, ink, size, self.devicePixelRatioF()
        self._runner.submit(lambda: _render(*job), self._receive)

    def _receive(self, picture: Any) -> None:
        self._picture, self._outdated = picture if isinstance(picture, _Picture) else None, False
        if self._picture:
            height, width, _ = picture.pixels.shape
            content = picture.pixels.tobytes()
            self._image = QtGui.QImage(content, width, height, QtGui.QImage.Format_RGBA8888).copy()
        self.update()

    def paintEvent(self, _event: Any) -> None:
        if self._picture is None:
            return
        painter = QtGui.QPainter(self)
        painter.setRenderHint(QtGui.QPainter.Antialiasing)
        painter.setOpacity(1.0 if self.isEnabled() and not self._outdated else 0.35)
        # The plots' colours suit light and dark, but not the middle grey of some themes.
        on_light = QtGui.QColor(self._drawn_in).lightness() < 128
        painter.fillRect(self.rect(), QtGui.QColor("#a0ffffff" if on_light else "#60000000"))
        painter.drawImage(self.rect(), self._image)
        if self.marker is not None and not self._outdated:
            frame, limits = self._picture.frame, self._picture.limits
            share = (np.array(self.marker) - limits[0]) / (limits[1] - limits[0])
            x, y = frame[0] + share * (frame[1] - frame[0])
            if -1e-9 <= share[0] <= 1 + 1e-9:
                painter.setPen(
                    QtGui.QPen(self.palette().color(QtGui.QPalette.WindowText), 1, Qt.DashLine)
                )
                painter.drawLine(QtCore.QPointF(x, frame[0, 1]), QtCore.QPointF(x, frame[1, 1]))
                painter.setPen(Qt.NoPen)
                painter.setBrush(self.palette().color(QtGui.QPalette.WindowText))
                if 0 <= share[1] <= 1:
                    painter.drawEllipse(QtCore.QPointF(x, y), 4.5, 4.5)
        painter.end()
