"""What stands above the profile, and the frame scale below it. Both follow its zoom."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from stability_wb.design.floodable import triangles
from stability_wb.gui.actions import user_units
from stability_wb.gui.arrangement.painting import colour, ink_of, paper_of, pen, polygon
from stability_wb.gui.arrangement.pane import Pane
from stability_wb.gui.outcome import Subject
from stability_wb.gui.qt import Qt, QtCore, QtGui, QtWidgets, event_point, flag_value, smaller, tr
from stability_wb.gui.strip import STRIP_COLOURS
from stability_wb.report.damage.bands import case_spans, zone_fields
from stability_wb.report.plotting.plot import BLUE, GREEN, GREY, ORANGE, RED, SKY
from stability_wb.report.plotting.ticks import round_step
from stability_wb.rules.criterion import Verdict

_LOST = -0.5  # where a case is drawn in which the ship is lost, or whose margin is lower still


class Figure(NamedTuple):
    """points: (x, value). text: for the hover. case: the damage case that a click shows."""

    points: Any
    colour: str
    is_filled: bool = False
    width: float = 1.2
    text: str = ""
    case: str = ""


class Chart(NamedTuple):
    """values: the least and the greatest that are drawn."""

    title: str
    figures: list[Figure]
    values: tuple[float, float] = (0.0, 1.0)


def chart_of(subject: Subject) -> Chart:
    """Of the floodable length, the damage cases or the index, whichever the subject asks for."""
    return _CHARTS[subject.analysis.key](subject)


def _floodable(subject: Subject) -> Chart:
    curve, units = subject.result(condition=subject.condition_name), subject.units
    allowed, figures = curve.allowed(curve.x), []
    shown = [
        each for each in triangles(subject.ship, curve) if each.count <= subject.values["count"]
    ]
    for each in shown:
        corners = (each.aft, 0), ((each.aft + each.forward) / 2, each.length), (each.forward, 0)
        lengths = (units.text(length, "m", 1) for length in (each.length, each.allowed))
        text = tr("{} long, where {} may flood.").format(*lengths)
        figures.append(Figure(corners, GREEN if each.passes else RED, each.count == 1, text=text))
    figures.append(Figure(np.column_stack([curve.x, allowed]), BLUE, width=2))
    top = max([allowed.max(), *(each.length for each in shown), 1e-9])
    return Chart(tr("Floodable length, to {}").format(units.text(top, "m", 0)), figures, (0, top))


def _cases(subject: Subject) -> Chart:
    _ = subject.condition  # there must be one
    figures = [Figure([(x, 0) for x in subject.ship.hull.mesh.bounds[:, 0]], GREY)]
    for span in sorted(case_spans(subject.result()), key=lambda each: each.verdict == Verdict.FAIL):
        height = _LOST if span.verdict == Verdict.FAIL else 0.0
        if span.margin is not None:
            height = min(max(span.margin, _LOST), 1.0)
        apart = 0.003 * subject.ship.length  # so that neighbours do not run together
        ends = (span.aft + apart, height), (span.forward - apart, height)
        figures.append(
            Figure(
                ends,
                STRIP_COLOURS[span.verdict],
                width=3,
                text=subject.units.words(span.text),
                case=span.name,
            )
        )
    return Chart(tr("Least margin of each case, −50 to +100 %"), figures, (_LOST, 1.0))


def _zones(subject: Subject) -> Chart:
    index = subject.result()
    if index.attained is None:
        return Chart(tr("This needs {}.").format(index.missing), [])
    classes = (0.99, GREEN), (0.7, SKY), (0.3, ORANGE), (-math.inf, RED)
    figures = [
        Figure(
            each.corners, next(c for least, c in classes if each.s >= least), True, text=each.text
        )
        for each in zone_fields(index)
    ]
    top = max(corner[1] for each in figures for corner in each.points)
    title = tr("A {:.4f}; s: green 1, blue over 0.7, orange over 0.3, red").format(index.attained)
    return Chart(title, figures, (0, top))


_CHARTS = {"floodable": _floodable, "damage": _cases, "solas": _zones}


class _Aligned(QtWidgets.QWidget):
    """A widget whose x is that of the profile."""

    def __init__(self, profile: Pane, height: int) -> None:
        super().__init__()
        self._profile = profile
        self.setFont(smaller(self.font()))
        self.setFixedHeight(height)
        self.setMouseTracking(True)
        profile.zoom.listeners.append(self.update)

    def paintEvent(self, _event: Any) -> None:
        painter = QtGui.QPainter(self)
        try:
            painter.fillRect(self.rect(), paper_of(self))
            if self._profile.cut:
                self.paint(painter)
        finally:
            painter.end()

    def paint(self, painter: Any) -> None:
        raise NotImplementedError

    def pixels(self, x: Any) -> Any:
        return self._profile.origin[0] + self._profile.pixels_a_metre[0] * np.asarray(x)


class ChartBand(_Aligned):
    """While a transverse bulkhead is held under the index, it shows A against R instead."""

    def __init__(
        self, profile: Pane, hint: Callable[[str], None], pick: Callable[[str], None]
    ) -> None:
        super().__init__(profile, 84)
        self.chart, self.is_current = Chart("", []), False
        self._hint, self._pick = hint, pick

    def show_chart(self, chart: Chart | None) -> None:
        """With None, the last one is out of date."""
        self.chart, self.is_current = chart or self.chart, chart is not None
        self.update()

    def paint(self, painter: Any) -> None:
        chart = self._index_curve() or self.chart
        is_old = chart is self.chart and not self.is_current
        painter.setRenderHint(QtGui.QPainter.Antialiasing)
        for figure in chart.figures:
            outline, shade = self._outline(chart, figure), GREY if is_old else figure.colour
            painter.setPen(pen(shade, figure.width))
            painter.setBrush(colour(shade, 90))
            if len(figure.points) == 1:
                painter.drawEllipse(outline.at(0), 2.0, 2.0)
            elif figure.is_filled:
                painter.drawPolygon(outline)
            else:
                painter.drawPolyline(outline)
        painter.setPen(ink_of(self))
        title = tr("Calculating…") if is_old else chart.title
        painter.drawText(QtCore.QPointF(4, painter.fontMetrics().ascent() + 1), title)

    def _index_curve(self) -> Chart | None:
        strip = self._profile.marks.strip
        known = sorted((x, p) for x, p in strip.points.items() if p.attained is not None)
        if strip.held is None or strip.axis != 0 or not known:
            return None
        figures = [Figure([(x, p.attained) for x, p in known], GREY)]
        figures += [Figure([(x, p.attained)], STRIP_COLOURS[p.verdict]) for x, p in known]
        values = [point.attained or 0.0 for _, point in known]
        title = tr("A from {:.4f} to {:.4f}").format(min(values), max(values))
        if (required := known[0][1].required) is not None:
            ends = strip.positions[0], strip.positions[-1]
            figures.append(Figure([(x, required) for x in ends], BLUE, width=2))
            values.append(required)
            title += tr(", against R {:.4f} in blue").format(required)
        return Chart(title, figures, (min(values) - 1e-4, max(values) + 1e-4))

    def _outline(self, chart: Chart, figure: Figure) -> Any:
        x, values = np.transpose(np.asarray(figure.points, float))
        share = (values - chart.values[0]) / (chart.values[1] - chart.values[0])
        foot, top = self.height() - 4, self.fontMetrics().height() + 4
        return polygon(np.column_stack([self.pixels(x), foot + share * (top - foot)]))

    def _figure_at(self, event: Any) -> Figure | None:
        spot = QtCore.QPointF(*event_point(event))
        for figure in reversed(self.chart.figures) if self.is_current else ():
            outline = self._outline(self.chart, figure)
            if figure.case and outline.boundingRect().adjusted(0, -3, 0, 3).contains(spot):
                return figure
            if figure.is_filled and outline.containsPoint(spot, Qt.OddEvenFill):
                return figure
        return None

    def mouseMoveEvent(self, event: Any) -> None:
        figure = self._figure_at(event)
        self._hint(figure.text if figure else "")

    def mousePressEvent(self, event: Any) -> None:
        if (figure := self._figure_at(event)) and figure.case:
            self._pick(figure.case)


class FrameScale(_Aligned):
    """Frames, or lengths on a ship that has none. A click on it moves the section there."""

    def __init__(self, profile: Pane, chosen: Callable[[float], None]) -> None:
        super().__init__(profile, 22)
        self._chosen = chosen
        self.setToolTip(tr("Click to move the section here"))
        self.setCursor(Qt.PointingHandCursor)

    def paint(self, painter: Any) -> None:
        assert self._profile.marks.drawing is not None
        drawing, units = self._profile.marks.drawing, user_units()
        spacing = drawing.ship.frame_spacing
        zero, size = (drawing.ship.ends[0], spacing) if spacing else (0.0, units.size("m"))
        pixels_a_unit = size * self._profile.pixels_a_metre[0]
        named, fine = (round_step(least / pixels_a_unit) for least in (36, 5))
        if spacing:
            named, fine = max(named, 1), max(fine, 1)
        seen = [self._profile.point_at(np.array([x, 0.0]))[0] for x in (0, self.width())]
        low, high = (np.clip(seen, *drawing.box[:, 0]) - zero) / size
        painter.setPen(ink_of(self, 200))
        for step, length in ((fine, 3), (named, 7)):
            for number in range(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1):
                x = float(self.pixels(zero + number * step * size))
                painter.drawLine(QtCore.QLineF(x, 0, x, length))
                if length > 3 and x < self.width() - 40:
                    box = QtCore.QRectF(x - 40, 6, 80, 16)
                    painter.drawText(box, flag_value(Qt.AlignCenter), f"{number * step:g}")
        unit = tr("Fr.") if spacing else units.label("m")
        painter.drawText(QtCore.QRectF(0, 6, self.width() - 3, 16), flag_value(Qt.AlignRight), unit)

    def mousePressEvent(self, event: Any) -> None:
        if self._profile.cut:
            self._chosen(self._profile.point_at(event_point(event))[0])

    def mouseMoveEvent(self, event: Any) -> None:
        if event.buttons() & Qt.LeftButton:
            self.mousePressEvent(event)
