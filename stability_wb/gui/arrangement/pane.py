"""One of the three views of the arrangement. Its scene is in metres."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from stability_wb.geometry.arrays import Floats, Point, as_point
from stability_wb.gui.arrangement import painting
from stability_wb.gui.arrangement.marks import PaneMarks
from stability_wb.gui.qt import Qt, QtCore, QtGui, QtWidgets, event_point, smaller
from stability_wb.report.arrangement_cuts import IN_CUT, SECTION, ArrangementCut, CutPlate, CutSpace

MARGIN = 14  # pixels round the ship
_HEADER = 25  # pixels above it, for the pane's title
_MOST_STRETCH = 3.0
_REACH = 4  # pixels within which a line is under the pointer


class Zoom:
    """How far panes are zoomed in, and the shares of the ship's box that lie in their middle."""

    def __init__(self) -> None:
        self.listeners: list[Callable[[], None]] = []
        self.factor, self.across = 1.0, 0.5

    def set(self, factor: float, across: float) -> None:
        self.factor = min(max(factor, 1.0), 200.0)
        half = 0.5 / self.factor
        self.across = min(max(across, half), 1 - half)
        for listener in self.listeners:
            listener()


class Handle(NamedTuple):
    """What is under the pointer. end: of the plate, 0 or 1. is_level: the space's liquid."""

    plate: CutPlate | None = None
    end: int | None = None
    space: CutSpace | None = None
    is_level: bool = False
    opening: str = ""


class Pane(QtWidgets.QGraphicsView):
    """tool: gets `press`, `move`, `release` and `leave`, each with the pane."""

    def __init__(self, axis: int, marks: PaneMarks, zoom: Zoom, tool: Any) -> None:
        super().__init__()
        self.axis, self.axes, self.marks, self.zoom = axis, IN_CUT[axis], marks, zoom
        self.pixels_a_metre = np.ones(2)  # across and up, with their signs
        self.origin = np.zeros(2)
        self.paths: dict[str, Any] = {}
        self._tool, self._up = tool, 0.5
        self._panned_from: Floats | None = None
        self._still: Any = None  # a picture of all that a stroke leaves as it is
        self._scene = QtWidgets.QGraphicsScene(self)
        self._scene.setItemIndexMethod(QtWidgets.QGraphicsScene.NoIndex)
        self.setScene(self._scene)
        self.setFrameShape(QtWidgets.QFrame.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarAlwaysOff)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarAlwaysOff)
        self.setViewportUpdateMode(QtWidgets.QGraphicsView.FullViewportUpdate)
        self.setContextMenuPolicy(Qt.PreventContextMenu)
        self.setInteractive(False)
        self.setFont(smaller(self.font()))
        self.setMinimumSize(120, 70)
        self.setSizePolicy(QtWidgets.QSizePolicy.Ignored, QtWidgets.QSizePolicy.Ignored)
        self.viewport().setMouseTracking(True)
        zoom.listeners.append(self.fit)

    @property
    def cut(self) -> ArrangementCut | None:
        return self.marks.drawing.cuts[self.axis] if self.marks.drawing else None

    @property
    def stretch(self) -> float:
        """How much more its heights are enlarged than its lengths."""
        return float(abs(self.pixels_a_metre[1] / self.pixels_a_metre[0]))

    def redraw(self) -> None:
        self._scene.clear()
        self.paths = painting.fill_scene(self._scene, self) if self.cut else {}
        self.fit()

    def fit(self) -> None:
        """A slender ship's heights are stretched, until the zoom makes that needless."""
        if self.marks.drawing is None:
            self.repaint_all()
            return
        low, high = self.marks.drawing.box[:, self.axes]
        size = np.array([self.viewport().width(), self.viewport().height()], float)
        room = np.maximum(size - (2 * MARGIN, MARGIN + _HEADER), 10)
        across, up = room / (high - low)
        if self.axis == SECTION:
            across = up = self.zoom.factor * min(across, up)
        else:
            across *= self.zoom.factor
            most = across if self.marks.is_to_scale else _MOST_STRETCH * across
            up = max(min(up, most), across) if self.zoom.factor > 1 else min(up, most)
        half = min(0.5, 0.5 * room[1] / (up * (high - low)[1]))
        self._up = min(max(self._up, half), 1 - half)
        # A section is seen from aft, so port is on the left.
        self.pixels_a_metre = np.array([-across if self.axis == SECTION else across, -up])
        middle = low + (self.zoom.across, self._up) * (high - low)
        self.origin = np.add(size, (0, _HEADER - MARGIN)) / 2 - middle * self.pixels_a_metre
        self.setTransform(QtGui.QTransform.fromScale(*self.pixels_a_metre))
        corners = -self.origin / self.pixels_a_metre, (size - self.origin) / self.pixels_a_metre
        self.setSceneRect(QtCore.QRectF(*(QtCore.QPointF(*each) for each in corners)).normalized())
        # Qt scrolls by whole pixels, and the marks must lie on what it draws.
        self.origin = np.array([self.viewportTransform().dx(), self.viewportTransform().dy()])
        self.repaint_all()

    def repaint_all(self) -> None:
        self._still = None
        self.viewport().update()

    def pixel(self, across: float, up: float) -> Any:
        return QtCore.QPointF(*(self.origin + self.pixels_a_metre * (across, up)))

    def pixel_at(self, places: dict[int, float]) -> Any:
        """places: coordinates by the ship's axes."""
        return self.pixel(*(places[axis] for axis in self.axes))

    def point_at(self, pixel: Floats) -> Point:
        point = np.full(3, self.cut.level if self.cut else 0.0)
        point[list(self.axes)] = (pixel - self.origin) / self.pixels_a_metre
        return as_point(point)

    def metres(self, axis: int, pixels: float) -> float:
        return float(pixels / abs(self.pixels_a_metre[self.axes.index(axis)]))

    def space_at(self, point: Point) -> CutSpace | None:
        spot = QtCore.QPointF(*(point[axis] for axis in self.axes))
        spaces = self.cut.spaces if self.cut else []
        return next((s for s in spaces if self.paths[s.room.name].contains(spot)), None)

    def handle_at(self, point: Point) -> Handle:
        """The grips of what is selected come first, then lines, then spaces."""
        drawing, cut = self.marks.drawing, self.cut
        if drawing is None or cut is None:
            return Handle()

        def is_near(places: dict[int, float], pixels: float) -> bool:
            return all(abs(point[a] - at) <= self.metres(a, pixels) for a, at in places.items())

        for plate in (each for each in cut.plates if each.bulkhead in self.marks.bulkheads):
            for end, place in enumerate(plate.ends):
                if is_near({plate.axis: plate.position, plate.along: place}, _REACH + 1):
                    return Handle(plate, end)
        for tank, across, level in painting.level_grips(self):
            if is_near({self.axes[0]: across, 2: level}, _REACH + 3):
                return Handle(space=tank, is_level=True)
        near = [
            each
            for each in cut.plates
            if is_near({each.axis: each.position}, _REACH)
            and each.ends[0] <= point[each.along] <= each.ends[1]
        ]
        if near:
            return Handle(
                min(near, key=lambda p: abs(point[p.axis] - p.position) / self.metres(p.axis, 1))
            )
        space = self.space_at(point)
        if space and 2 in self.axes and space.room.name in drawing.tanks:
            is_slack = drawing.tanks[space.room.name].fraction < 1
            if is_slack and is_near({2: drawing.liquid_level(space.room)}, _REACH):
                return Handle(space=space, is_level=True)
        for each in painting.shown_openings(self):
            if is_near({axis: each.position[axis] for axis in self.axes}, _REACH):
                return Handle(space=space, opening=each.name)
        return Handle(space=space)

    def begin_pan(self, pixel: Floats) -> None:
        self._panned_from = pixel

    def paintEvent(self, _event: Any) -> None:
        self._still = self._still or self._paint_still()
        painter = QtGui.QPainter(self.viewport())
        try:
            painter.drawPixmap(0, 0, self._still)
            if self.cut:
                painting.paint_stroke(painter, self)
        finally:
            painter.end()

    def _paint_still(self) -> Any:
        ratio = self.devicePixelRatioF()
        picture = QtGui.QPixmap(self.viewport().size() * ratio + QtCore.QSize(1, 1))
        picture.setDevicePixelRatio(ratio)
        picture.fill(painting.paper_of(self))
        painter = QtGui.QPainter(picture)
        try:
            painter.setRenderHint(QtGui.QPainter.Antialiasing)
            if self.cut:
                whole = self.viewport().rect()
                self.render(painter, QtCore.QRectF(whole), whole, Qt.IgnoreAspectRatio)
                painting.paint_marks(painter, self)
        finally:
            painter.end()
        return picture

    def resizeEvent(self, event: Any) -> None:
        super().resizeEvent(event)
        self.fit()

    def changeEvent(self, event: Any) -> None:
        super().changeEvent(event)
        if event.type() == QtCore.QEvent.PaletteChange and hasattr(self, "_scene"):
            self.redraw()

    def wheelEvent(self, event: Any) -> None:
        pixel = event_point(event)
        held = self.point_at(pixel)
        self.zoom.set(self.zoom.factor * 1.25 ** (event.angleDelta().y() / 120), self.zoom.across)
        now = self.pixel(*(held[axis] for axis in self.axes))
        self._pan(pixel - (now.x(), now.y()))

    def mousePressEvent(self, event: Any) -> None:
        if event.button() != Qt.LeftButton:
            self.begin_pan(event_point(event))
        elif self.cut:
            adds = bool(event.modifiers() & Qt.ControlModifier)
            self._tool.press(self, event_point(event), adds)

    mouseDoubleClickEvent = mousePressEvent  # two quick clicks are two clicks

    def mouseMoveEvent(self, event: Any) -> None:
        pixel = event_point(event)
        if self._panned_from is not None:
            shift, self._panned_from = pixel - self._panned_from, pixel
            self._pan(shift)
        elif self.cut:
            self._tool.move(self, pixel)

    def mouseReleaseEvent(self, event: Any) -> None:
        self._panned_from = None
        if event.button() == Qt.LeftButton:
            self._tool.release(self, event_point(event))

    def leaveEvent(self, _event: Any) -> None:
        self._tool.leave()

    def keyPressEvent(self, event: Any) -> None:
        event.ignore()  # for the tab

    def _pan(self, pixels: Floats) -> None:
        if self.marks.drawing:
            size = np.ptp(self.marks.drawing.box[:, self.axes], axis=0)
            across, up = pixels / self.pixels_a_metre / size
            self._up -= up
            self.zoom.set(self.zoom.factor, self.zoom.across - across)
