"""How a pane looks. The ship is items of its scene; marks of a fixed size are painted over them."""

from collections.abc import Iterator, Sequence
from itertools import product
from typing import Any

import numpy as np

from stability_wb.geometry.arrays import Floats
from stability_wb.gui.qt import Qt, QtCore, QtGui, flag_value, tr
from stability_wb.gui.strip import STRIP_COLOURS
from stability_wb.model.compartment import Opening
from stability_wb.report.arrangement_cuts import PLAN, PROFILE, SECTION, CutSpace
from stability_wb.report.colours import FLOOD_COLOUR, colour_of
from stability_wb.report.plotting.plot import BLUE, RED

SELECTED = "#e8a400"
EMPTY_ALPHA, _LIQUID_ALPHA = 70, 190
_CENTRED = flag_value(Qt.AlignCenter)
_BAR = 10  # pixels: the width of the strip
# Told apart by shape, as in the booklet.
_OPENINGS = {
    "unprotected": ((0, -5), (4, 3), (-4, 3)),
    "weathertight": ((0, -4), (4, 0), (0, 4), (-4, 0)),
    "watertight": ((-3, -3), (3, -3), (3, 3), (-3, 3)),
}


def ink_of(widget: Any, alpha: int = 255) -> Any:
    return colour(widget.palette().color(QtGui.QPalette.Active, QtGui.QPalette.WindowText), alpha)


def paper_of(widget: Any, alpha: int = 255) -> Any:
    """White or near black, whichever the theme's text is meant for."""
    return colour("#ffffff" if ink_of(widget).lightness() < 128 else "#1e2126", alpha)


def colour(name: Any, alpha: int = 255) -> Any:
    made = QtGui.QColor(name)
    made.setAlpha(alpha)
    return made


def pen(name: Any, width: float = 1.0, style: Any = Qt.SolidLine) -> Any:
    made = QtGui.QPen(QtGui.QColor(name), width, style, Qt.FlatCap)
    made.setCosmetic(True)
    return made


def polygon(points: Any) -> Any:
    return QtGui.QPolygonF([QtCore.QPointF(x, y) for x, y in np.asarray(points).tolist()])


def _path(loops: Sequence[Floats]) -> Any:
    path = QtGui.QPainterPath()
    for loop in loops:
        path.addPolygon(polygon(loop))
    return path


def fill_scene(scene: Any, pane: Any) -> dict[str, Any]:
    """Returns the outline of each space, by name."""
    cut, drawing, paths = pane.cut, pane.marks.drawing, {}
    no_pen, ink = QtGui.QPen(Qt.NoPen), ink_of(pane)
    scene.setBackgroundBrush(paper_of(pane))
    scene.addPath(_path(cut.houses), pen(ink_of(pane, 90)), QtGui.QBrush(ink_of(pane, 15)))
    for space in cut.spaces:
        room = space.room
        paths[room.name] = path = _path(space.loops)
        scene.addPath(
            path, pen(ink_of(pane, 110)), QtGui.QBrush(colour(colour_of(room), EMPTY_ALPHA))
        )
        if room.name in drawing.tanks:
            liquid = _below(path, pane, (0.0, 0.0, 1.0), drawing.liquid_level(room))
            scene.addPath(liquid, no_pen, QtGui.QBrush(colour(colour_of(room), _LIQUID_ALPHA)))
    lines = QtGui.QPainterPath()
    for plate in cut.plates:
        ends = ({plate.axis: plate.position, plate.along: end} for end in plate.ends)
        lines.addPolygon(polygon([[end[axis] for axis in pane.axes] for end in ends]))
    for segments in cut.shaped.values():
        lines.addPath(_path(segments))
    scene.addPath(lines, pen(ink, 1.4))
    scene.addPath(_path(cut.hull), pen(ink, 1.8))
    return paths


def _sea_line(pane: Any, up: Any, level: float) -> Floats | None:
    """Where a level surface crosses the pane, (2, 2) in metres; None in a plan."""
    if pane.axis == PLAN or abs(up[2]) < 1e-6:
        return None
    across = pane.marks.drawing.box[:, pane.axes[0]]
    across = across + np.array([-1, 1]) * np.ptp(across)
    heights = (level - up[pane.axis] * pane.cut.level - up[pane.axes[0]] * across) / up[2]
    return np.column_stack([across, heights])


def _below(path: Any, pane: Any, up: Any, level: float) -> Any:
    """The part of an outline that lies under a level surface. A plan shows all of it or none."""
    if (line := _sea_line(pane, up, level)) is None:
        centre = path.boundingRect().center()
        is_under = np.dot(up, (centre.x(), centre.y(), pane.cut.level)) < level
        return path if is_under else QtGui.QPainterPath()
    bottom = min(line[:, 1].min(), pane.marks.drawing.box[0, 2]) - 1
    return path.intersected(_path([np.array([*line, (line[1, 0], bottom), (line[0, 0], bottom)])]))


def shown_openings(pane: Any) -> list[Opening]:
    """All in the profile and the plan; in the section, those near it."""
    ship = pane.marks.drawing.ship
    if pane.axis != SECTION:
        return list(ship.openings)
    return [e for e in ship.openings if abs(e.position[0] - pane.cut.level) < 0.1 * ship.length]


def level_grips(pane: Any) -> Iterator[tuple[CutSpace, float, float]]:
    """Each selected tank, with where the grip of its liquid is: across, and z."""
    drawing = pane.marks.drawing
    for space in pane.cut.spaces if pane.axis != PLAN else ():
        if space.room.name in pane.marks.spaces and drawing.is_tank(space.room):
            heights = np.concatenate(space.loops)[:, 1]
            level = min(max(drawing.liquid_level(space.room), heights.min()), heights.max())
            yield space, float(space.label.point[0]), float(level)


def paint_marks(painter: Any, pane: Any) -> None:
    painter.setFont(pane.font())
    _paint_spaces(painter, pane)
    unlettered = QtGui.QRegion(pane.viewport().rect())
    for space in pane.cut.spaces:
        if (lettered := _paint_name(painter, pane, space)) is not None:
            unlettered = unlettered.subtracted(QtGui.QRegion(lettered))
    painter.setClipRegion(unlettered)  # so that the waterline strikes out no name
    _paint_references(painter, pane)
    painter.setClipping(False)
    _paint_openings(painter, pane)


def paint_stroke(painter: Any, pane: Any) -> None:
    """What changes while the mouse moves."""
    painter.setFont(pane.font())
    painter.setRenderHint(QtGui.QPainter.Antialiasing)
    _paint_selection(painter, pane)
    _paint_strip(painter, pane)
    _paint_ghost(painter, pane)


def _paint_spaces(painter: Any, pane: Any) -> None:
    """Those that are flooded, and those that are selected."""
    marks, (across, up) = pane.marks, pane.pixels_a_metre
    to_pixels = QtGui.QTransform(across, 0, 0, up, *pane.origin)
    for name in marks.flooded & pane.paths.keys():
        outline = to_pixels.map(pane.paths[name])
        painter.fillPath(outline, paper_of(pane))
        if marks.position is not None:
            water = _below(pane.paths[name], pane, marks.position.frame[2], marks.position.level)
            painter.fillPath(to_pixels.map(water), colour(FLOOD_COLOUR, 150))
        painter.fillPath(outline, QtGui.QBrush(colour(FLOOD_COLOUR), Qt.BDiagPattern))
        painter.strokePath(outline, pen(RED, 2))
    for name in pane.paths.keys() & set(marks.spaces):
        painter.strokePath(to_pixels.map(pane.paths[name]), pen(SELECTED, 3))


def _paint_references(painter: Any, pane: Any) -> None:
    """The waterline, and where the other panes are cut."""
    marks, width, height = pane.marks, pane.viewport().width(), pane.viewport().height()
    draft = marks.drawing.ship.design_draft
    line, style = None, Qt.SolidLine
    if marks.position is not None:
        line = _sea_line(pane, marks.position.frame[2], marks.position.level)
    elif draft is not None:
        line, style = _sea_line(pane, (0, 0, 1), draft), Qt.DashLine
    if line is not None:
        painter.setPen(pen(BLUE, 1.4, style))
        painter.drawLine(pane.pixel(*line[0]), pane.pixel(*line[1]))
    across, up = (marks.drawing.cuts[axis].level for axis in pane.axes)
    cross = pane.pixel(across, up)
    painter.setPen(pen(ink_of(pane, 150), 2))
    for start in (0, width - 8):
        painter.drawLine(QtCore.QLineF(start, cross.y(), start + 8, cross.y()))
    painter.drawLine(QtCore.QLineF(cross.x(), height - 8, cross.x(), height))
    if pane.axis != SECTION and abs(pane.stretch - 1) > 0.05:
        text = tr("heights × {:.1f}") if pane.axis == PROFILE else tr("breadths × {:.1f}")
        painter.setPen(ink_of(pane, 170))
        corner = flag_value(Qt.AlignRight) | flag_value(Qt.AlignTop)
        painter.drawText(QtCore.QRectF(0, 2, width - 4, 20), corner, text.format(pane.stretch))


def _paint_name(painter: Any, pane: Any, space: CutSpace) -> Any:
    """Returns the rectangle that it takes; None if it fits no way, and is left to the hover."""
    centre, metrics = pane.pixel(*space.label.point), painter.fontMetrics()
    room, line = 2 * space.label.clear * np.abs(pane.pixels_a_metre), metrics.ascent() + 1
    if min(room) < line - 3 or not pane.viewport().rect().contains(centre.toPoint()):
        return None
    for is_upright, lines in product(
        (False, True), ([space.room.name], space.room.name.split(" ", 1))
    ):
        length, height = room[::-1] if is_upright else room
        width, top = max(map(metrics.horizontalAdvance, lines)), -line * len(lines) / 2
        if width <= length - 3 and line * len(lines) <= height + 2:
            painter.save()
            painter.translate(centre)
            painter.rotate(-90 if is_upright else 0)
            painter.setPen(_lettering(pane, space))
            for number, text in enumerate(lines):
                box = QtCore.QRectF(-width, top + number * line - 4, 2 * width, line + 8)
                painter.drawText(box, _CENTRED, text)
            taken = painter.transform().mapRect(QtCore.QRectF(-width / 2, top, width, -2 * top))
            painter.restore()
            return taken.toAlignedRect()
    return None


def _lettering(pane: Any, space: CutSpace) -> Any:
    """Black or white on a liquid, whichever can be read, and else the theme's ink."""
    drawing, room = pane.marks.drawing, space.room
    height = pane.cut.level if pane.axis == PLAN else space.label.point[1]
    is_wet = room.name in drawing.tanks and height < drawing.liquid_level(room)
    if not is_wet or room.name in pane.marks.flooded:
        return ink_of(pane)
    return colour("#000000" if QtGui.qGray(colour(colour_of(room)).rgb()) > 120 else "#ffffff")


def _paint_openings(painter: Any, pane: Any) -> None:
    fills = {"unprotected": colour(RED), "weathertight": paper_of(pane), "watertight": ink_of(pane)}
    painter.setPen(pen(ink_of(pane), 0.8))
    for each in shown_openings(pane):
        centre = pane.pixel_at(dict(enumerate(each.position)))
        painter.setBrush(fills[each.kind])
        painter.drawPolygon(polygon(_OPENINGS[each.kind]).translated(centre))


def _paint_selection(painter: Any, pane: Any) -> None:
    painter.setBrush(paper_of(pane))
    for plate in (each for each in pane.cut.plates if each.bulkhead in pane.marks.bulkheads):
        ends = [pane.pixel_at({plate.axis: plate.position, plate.along: e}) for e in plate.ends]
        painter.setPen(pen(SELECTED, 3))
        painter.drawLine(*ends)
        painter.setPen(pen(SELECTED, 2))
        for end in ends if plate.bulkhead not in pane.marks.drawing.led else ():
            painter.drawRect(QtCore.QRectF(end.x() - 3, end.y() - 3, 6, 6))
    painter.setPen(pen(SELECTED, 3))
    for name in pane.cut.shaped.keys() & set(pane.marks.bulkheads):
        for start, end in pane.cut.shaped[name]:
            painter.drawLine(pane.pixel(*start), pane.pixel(*end))
    painter.setPen(pen(ink_of(pane)))
    painter.setBrush(colour(SELECTED))
    for _, across, level in level_grips(pane):
        painter.drawPolygon(
            polygon([(0, 4), (-6, -5), (6, -5)]).translated(pane.pixel(across, level))
        )


def _paint_strip(painter: Any, pane: Any) -> None:
    """Along the pane's foot, or up its right edge. Only a place that was judged has a colour."""
    strip = pane.marks.strip
    if strip.axis not in pane.axes or len(strip.positions) < 2:
        return
    index = pane.axes.index(strip.axis)
    edge = (pane.viewport().height(), pane.viewport().width())[index] - 1
    painter.setRenderHint(QtGui.QPainter.Antialiasing, False)
    for low, high, verdict in strip.stretches():
        start, end = sorted(pane.origin[index] + pane.pixels_a_metre[index] * np.array([low, high]))
        along, thick = (start, max(end - start, 1)), _BAR if verdict else _BAR // 3
        across = edge - (_BAR + thick) / 2, thick
        (x, width), (y, height) = (along, across) if index == 0 else (across, along)
        painter.fillRect(QtCore.QRectF(x, y, width, height), colour(STRIP_COLOURS[verdict]))
    painter.setRenderHint(QtGui.QPainter.Antialiasing)


def _paint_ghost(painter: Any, pane: Any) -> None:
    ghost = pane.marks.ghost
    if ghost is None or ghost.axis not in pane.axes:
        return
    along = 3 - pane.axis - ghost.axis
    ends = np.clip(ghost.limits[along], *pane.marks.drawing.box[:, along])
    points = [{ghost.axis: ghost.position, along: float(end)} for end in ends]
    painter.setPen(pen(SELECTED, 2, Qt.DashLine))
    painter.drawLine(*map(pane.pixel_at, points))
    if ghost.mirrored and 1 in pane.axes:
        painter.drawLine(*(pane.pixel_at(each | {1: -each[1]}) for each in points))
    if pane.underMouse():
        start, end = map(pane.pixel_at, points)
        top = min(start.y(), end.y())
        paint_tag(painter, pane, ghost.text, (start.x() + end.x()) / 2, top - 9)


def paint_tag(painter: Any, pane: Any, text: str, x: float, y: float) -> None:
    """Text on a ground of its own, kept within the pane."""
    metrics = painter.fontMetrics()
    width, height = metrics.horizontalAdvance(text) + 8, metrics.height()
    left = max(0.0, min(x - width / 2, pane.viewport().width() - width))
    box = QtCore.QRectF(left, max(22.0, y - height / 2), width, height)
    painter.fillRect(box, paper_of(pane, 230))
    painter.setPen(ink_of(pane))
    painter.drawText(box, _CENTRED, text)
