"""What the mouse does in a pane, by the tool that is chosen."""

import gc
from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum
from typing import Any

import numpy as np

from stability_wb.design import drafting
from stability_wb.errors import InputError
from stability_wb.geometry.arrays import Floats, as_point
from stability_wb.geometry.cutting import cut_level
from stability_wb.gui.actions import user_units
from stability_wb.gui.arrangement import editing
from stability_wb.gui.arrangement.drawing import ShipDrawing, place_text, space_text
from stability_wb.gui.arrangement.marks import Ghost, PaneMarks
from stability_wb.gui.arrangement.pane import Handle, Pane
from stability_wb.gui.panel_place import is_task_open
from stability_wb.gui.qt import Qt, tr
from stability_wb.gui.session import session
from stability_wb.model.compartment import UNLIMITED, Limits
from stability_wb.report.arrangement_cuts import CutPlate, CutSpace
from stability_wb.rules.criterion import Verdict

_STROKE = 6  # pixels: a shorter drag is a click
_SNAP, _SNAP_END = 3, 8  # pixels within which another bulkhead attracts


class Tool(Enum):
    """Each with its title, the axis of the bulkheads that it draws, and its hint."""

    SELECT = (
        "Select",
        None,
        "Click a space to name it. Drag a bulkhead, its end or a liquid's level.",
    )
    BULKHEAD = "Bulkhead", 0, "Click in the profile or the plan, or drag for part of the section."
    DECK = (
        "Deck",
        2,
        "Drag from end to end in the profile or the section, or click for a whole deck.",
    )
    LONGITUDINAL = "Longit.", 1, "Drag from end to end in the plan or the section, or click."
    FLOOD = "Flood", None, "Click the spaces that a damage opens, and again to close one."

    def __init__(self, title: str, axis: int | None, hint: str) -> None:
        self.title, self.axis, self.hint = title, axis, hint


@dataclass
class _Stroke:
    """finish: makes the change that the ghost shows."""

    pane: Pane
    start: Floats
    handle: Handle
    is_drag: bool = False
    finish: Callable[[], None] | None = None


class Mouse:
    """tab: shows what is said, the selection and the marks, and guards what may raise."""

    def __init__(self, tab: Any, marks: PaneMarks) -> None:
        self.tool, self.is_mirrored = Tool.SELECT, True
        self.damage = ""  # the one that the Flood tool adds to
        self._tab, self._marks = tab, marks
        self._stroke: _Stroke | None = None

    @property
    def is_held(self) -> bool:
        return self._stroke is not None

    @property
    def _drawing(self) -> ShipDrawing:
        assert self._marks.drawing is not None
        return self._marks.drawing

    def press(self, pane: Pane, pixel: Floats, adds: bool) -> None:
        point = pane.point_at(pixel)
        handle = pane.handle_at(point)
        self._stroke = _Stroke(pane, pixel, handle)
        gc.freeze()  # a full collection would stall the stroke for longer than any drawing
        if self.tool is Tool.FLOOD:
            space = pane.space_at(point)
            self._stroke.finish = (lambda: self._flood(space.room.name)) if space else None
        elif self.tool.axis is not None:
            self._draw(self._stroke, pixel)
        elif handle.plate:
            self._tab.select(bulkheads=[handle.plate.bulkhead], adds=adds)
        elif not handle.is_level:
            self._tab.select(spaces=[handle.space.room.name] if handle.space else [], adds=adds)
            self._tab.offer_name()
            pane.begin_pan(pixel)

    def move(self, pane: Pane, pixel: Floats) -> None:
        stroke = self._stroke
        if stroke is None:
            self._hover(pane, pixel)
            return
        stroke.is_drag |= bool(np.abs(pixel - stroke.start).max() >= _STROKE / 2)
        handle = stroke.handle
        if self.tool.axis is not None:
            self._draw(stroke, pixel)
        elif self.tool is Tool.SELECT and stroke.is_drag:
            if is_task_open() and (handle.plate or handle.is_level):
                self._tab.say(tr("Close the open task panel first."), Verdict.NOT_EVALUATED)
            elif handle.plate and handle.plate.bulkhead in self._drawing.led:
                self._tab.say(tr("It follows a sketch or a surface. Move that."))
            elif handle.plate and handle.end is not None:
                self._drag_end(stroke, handle.plate, handle.end, pixel)
            elif handle.plate:
                self._drag_bulkhead(stroke, handle.plate, pixel)
            elif handle.space and handle.is_level:
                self._drag_level(stroke, handle.space, pixel)

    def release(self, pane: Pane, pixel: Floats) -> None:
        if self._stroke is not None and self._marks.drawing:
            self.move(pane, pixel)
        stroke = self._stroke
        self.cancel()
        if stroke and stroke.finish:
            self._tab.attempt(stroke.finish)
        elif stroke and stroke.is_drag:
            self._tab.hint("")

    def cancel(self) -> None:
        if self._stroke is not None:
            gc.unfreeze()
        self._stroke = None
        self._marks.strip.hold(None)
        self._show(None)
        self._tab.share_selection()

    def leave(self) -> None:
        if self._stroke is None:
            self._show(None)
            self._tab.hint("")

    def _show(self, ghost: Ghost | None) -> None:
        if ghost != self._marks.ghost:
            self._marks.ghost = ghost
            self._tab.repaint_stroke()

    def _hover(self, pane: Pane, pixel: Floats) -> None:
        point, units = pane.point_at(pixel), user_units()
        handle, cursor = pane.handle_at(point), Qt.ArrowCursor
        if self.tool.axis is not None:
            cursor = Qt.CrossCursor if self.tool.axis in pane.axes else Qt.ForbiddenCursor
            self._draw(_Stroke(pane, pixel, handle), pixel)
        elif self.tool is Tool.FLOOD:
            handle, cursor = Handle(space=pane.space_at(point)), Qt.PointingHandCursor
        elif handle.plate or handle.is_level:
            axis = 2
            if handle.plate:
                axis = handle.plate.axis if handle.end is None else handle.plate.along
            cursor = Qt.SizeHorCursor if axis == pane.axes[0] else Qt.SizeVerCursor
        pane.viewport().setCursor(cursor)
        text = ""
        if self.tool.axis is not None:
            pass
        elif handle.plate:
            plate = handle.plate
            place = place_text(self._drawing.ship, "xyz"[plate.axis], plate.position, units)
            text = f"{plate.bulkhead}: {place}"
        elif handle.opening:
            text = tr("Opening: {}").format(handle.opening)
        elif handle.space:
            text = space_text(self._drawing, handle.space.room, units)
        self._tab.hint(text)

    def _draw(self, stroke: _Stroke, pixel: Floats) -> None:
        """The bulkhead stands where the stroke began, and runs as far as it goes."""
        pane, axis, ship = stroke.pane, self.tool.axis, self._drawing.ship
        if axis is None or axis not in pane.axes:
            return
        name, along = "xyz"[axis], 3 - pane.axis - axis
        start, end = np.array(pane.point_at(stroke.start)), pane.point_at(pixel)
        start[axis] = drafting.snapped(ship, name, start[axis], pane.metres(axis, _SNAP))
        text, extent = place_text(ship, name, start[axis], user_units()), {}
        if abs(end[along] - start[along]) >= pane.metres(along, _STROKE):
            low, high = sorted((start[along], end[along]))
            limits = self._end(pane, along, low), self._end(pane, along, high)
            if not limits[0] < limits[1]:
                stroke.finish = None
                return
            extent["xyz"[along]] = limits
            start[along] = (low + high) / 2
            ends = (place_text(ship, "xyz"[along], each, user_units()) for each in limits)
            text = tr("{}, from {} to {}").format(text, *ends)
        point = as_point(start)

        def add() -> None:
            names = editing.add_bulkheads(name, [point], extent, self.is_mirrored)
            self._tab.say(tr("Added '{}'.").format(names[0]))

        stroke.finish = add
        try:
            made = drafting.drawn_bulkhead(ship, name, point, extent, mirrored=self.is_mirrored)
        except InputError:  # said if it is tried
            self._show(None)
        else:
            self._show(Ghost(axis, made.position, (made.x, made.y, made.z), text, made.mirrored))

    def _end(self, pane: Pane, axis: int, place: float) -> float:
        ship = self._drawing.ship
        assert pane.cut is not None
        shell: Limits = ship.hull.mesh.bounds[0, axis], ship.hull.mesh.bounds[1, axis]
        if pane.cut.hull:
            seen = np.concatenate(pane.cut.hull)[:, pane.axes.index(axis)]
            shell = seen.min(), seen.max()
        return drafting.snapped_end(ship, "xyz"[axis], place, pane.metres(axis, _SNAP_END), shell)

    def _drag_bulkhead(self, stroke: _Stroke, plate: CutPlate, pixel: Floats) -> None:
        """It stops only where the strip can judge it."""
        pane, strip, name = stroke.pane, self._marks.strip, plate.bulkhead
        bulkhead = self._drawing.bulkhead(name)
        if bulkhead is None or strip.bulkhead != name or not strip.positions:
            return
        slide = pane.point_at(pixel)[plate.axis] - pane.point_at(stroke.start)[plate.axis]
        if plate.is_mirror_image and plate.axis == 1:
            slide = -slide
        position = min(strip.positions, key=lambda each: abs(each - bulkhead.position - slide))
        strip.hold(position)
        text = place_text(self._drawing.ship, bulkhead.axis, position, user_units())
        limits = bulkhead.x, bulkhead.y, bulkhead.z
        self._show(Ghost(plate.axis, position, limits, text, bulkhead.mirrored))
        self._tab.read_strip()
        stroke.finish = None
        if position != bulkhead.position:
            stroke.finish = lambda: editing.move_bulkhead(name, position)

    def _drag_end(self, stroke: _Stroke, plate: CutPlate, end: int, pixel: Floats) -> None:
        pane, axis = stroke.pane, "xyz"[plate.along]
        bulkhead = self._drawing.bulkhead(plate.bulkhead)
        place = self._end(pane, plate.along, pane.point_at(pixel)[plate.along])
        text = tr("To {}").format(place_text(self._drawing.ship, axis, place, user_units()))
        if plate.is_mirror_image and axis == "y":
            end, place = 1 - end, -place
        try:
            assert bulkhead is not None
            moved = drafting.with_end_at(bulkhead, axis, end, place)
        except InputError:  # it waits where it last could be
            return
        self._show(
            Ghost(plate.axis, moved.position, (moved.x, moved.y, moved.z), text, moved.mirrored)
        )
        stroke.finish = None
        if moved != bulkhead:
            stroke.finish = lambda: editing.move_end(plate.bulkhead, axis, end, place)

    def _drag_level(self, stroke: _Stroke, space: CutSpace, pixel: Floats) -> None:
        room = space.room
        level = float(np.clip(stroke.pane.point_at(pixel)[2], *room.mesh.bounds[:, 2]))
        fraction = round(float(cut_level(room.mesh, level).volume[0]) / room.volume, 2)
        limits = [(float(low), float(high)) for low, high in room.mesh.bounds.T]
        self._show(Ghost(2, level, (*limits[:2], UNLIMITED), f"{room.name}: {fraction:.0%}"))
        stroke.finish = lambda: editing.fill_tank(room.name, fraction)

    def _flood(self, name: str) -> None:
        self.damage = editing.toggle_flooding(self.damage, name)
        session().show("damage")
        session().set_options("damage", {"case": self.damage})
