"""The arrangement's tab. It shows the session's ship, and edits the same document objects."""

from collections.abc import Callable, Sequence
from typing import Any

from stability_wb.analyses.values import numbers
from stability_wb.design.drafting import snapped
from stability_wb.design.travel import step_of
from stability_wb.errors import StabilityError
from stability_wb.geometry.arrays import as_point
from stability_wb.gui.actions import user_units
from stability_wb.gui.arrangement import editing, keyboard
from stability_wb.gui.arrangement.band import Chart, ChartBand, FrameScale, chart_of
from stability_wb.gui.arrangement.controls import Controls, LevelBox
from stability_wb.gui.arrangement.drawing import ShipDrawing, change_of_liquids, draw_ship
from stability_wb.gui.arrangement.inspector import Inspector
from stability_wb.gui.arrangement.marks import PaneMarks
from stability_wb.gui.arrangement.pane import Pane, Zoom
from stability_wb.gui.arrangement.status import StatusLine
from stability_wb.gui.arrangement.table import BulkheadTable
from stability_wb.gui.arrangement.tools import Mouse, Tool
from stability_wb.gui.jobs import Runner
from stability_wb.gui.panel_place import is_task_open
from stability_wb.gui.qt import QtCore, QtWidgets, tr
from stability_wb.gui.scene.ship_scene import Emphasis
from stability_wb.gui.session import session
from stability_wb.gui.shared_selection import shared_selection
from stability_wb.gui.strip import Strip, chosen_standard
from stability_wb.gui.widgets.keys import keep_keys
from stability_wb.report.arrangement_cuts import PLAN, PROFILE, SECTION
from stability_wb.rules.criterion import Verdict


class ArrangementTab(QtWidgets.QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.is_open = False
        self.band_key = ""
        self.runner, self.band_runner = Runner(), Runner()
        self.marks = PaneMarks(Strip(self._may_judge))
        self.mouse = Mouse(self, self.marks)
        self._levels: list[float | None] = [None, None, None]
        self._shown_ship = ("", "")
        self._is_drawn = False  # the drawing is of the ship as it now stands
        self.status = StatusLine(self.marks, lambda: tr(self.mouse.tool.hint))
        self.say, self.hint = self.status.tell, self.status.hint
        self._unshared: Emphasis | None = None
        self._build()
        self.marks.strip.listeners.append(self.read_strip)
        session().outdated.append(self._outdate)
        session().asked.append(self._redraw)
        session().listeners.append(self._follow_result)
        session().ship_view.drawn.append(self._follow_view)

    def _build(self) -> None:
        along = Zoom()
        zooms = {SECTION: Zoom(), PROFILE: along, PLAN: along}
        self.panes = [Pane(axis, self.marks, zoom, self.mouse) for axis, zoom in zooms.items()]
        self.levels = [LevelBox(pane, self.cut_at) for pane in self.panes]
        self.controls = Controls(self)
        self.band = ChartBand(self.panes[PROFILE], self.hint, self._show_case)
        self.scale = FrameScale(self.panes[PROFILE], self._move_section)
        self.inspector = Inspector(self, self.marks)
        self.table = BulkheadTable(self.attempt)
        self.table.itemSelectionChanged.connect(self._follow_table)
        self._foot = QtWidgets.QWidget()
        row = QtWidgets.QHBoxLayout(self._foot)
        row.setContentsMargins(0, 0, 0, 0)
        row.addWidget(self.panes[SECTION], 1)
        row.addWidget(self.inspector)
        self.inspector.setFixedWidth(240)
        self._foot.setSizePolicy(QtWidgets.QSizePolicy.Ignored, QtWidgets.QSizePolicy.Ignored)
        column = QtWidgets.QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(1)
        for widget, stretch in (
            (self.controls, 0),
            (self.band, 0),
            (self.panes[PROFILE], 4),
            (self.scale, 0),
            (self.panes[PLAN], 4),
            (self._foot, 5),
            (self.table, 7),
            (self.status, 0),
        ):
            column.addWidget(widget, stretch)
        self.table.hide()
        self.band.hide()
        keep_keys(self)
        self.choose(Tool.SELECT)

    @property
    def busy(self) -> bool:
        return self.runner.busy or self.band_runner.busy

    def opened(self) -> None:
        self.is_open = True
        self._redraw()

    def closed(self) -> None:
        self.is_open = False
        self._shown_ship = "", ""
        self.choose(Tool.SELECT)
        self.controls.row.clear()
        self.controls.table.setChecked(False)
        self.show_table()
        self.runner.cancel()
        self._outdate()
        self._show(None)

    def choose(self, tool: Tool) -> None:
        self.inspector.finish()
        self.mouse.cancel()
        self.mouse.tool, self.mouse.damage = tool, ""
        self.controls.show_tool(tool, self.marks.drawing.ship if self.marks.drawing else None)
        self.panes[PROFILE].setFocus()
        self.say("")

    def choose_band(self, key: str) -> None:
        self.band_key = key
        self.controls.band.setCurrentIndex(self.controls.band.findData(key))
        self.band.setVisible(bool(key))
        self.band.chart = Chart("", [])
        self._chart()
        self._aim_strip()

    def show_table(self) -> None:
        is_shown = self.controls.table.isChecked()
        self.table.discard()
        self.table.setVisible(is_shown)
        self._foot.setVisible(not is_shown)

    def fit(self) -> None:
        self.marks.is_to_scale = self.controls.to_scale.isChecked()
        for pane in self.panes:
            pane.zoom.set(1.0, 0.5)

    def cut_at(self, axis: int, level: float) -> None:
        self._levels[axis] = level
        self._draw()

    def select(
        self, bulkheads: Sequence[str] = (), spaces: Sequence[str] = (), adds: bool = False
    ) -> None:
        """adds: to those of their kind that are selected, or takes them out again."""
        self.inspector.finish()
        if adds and bulkheads:
            bulkheads = sorted({*bulkheads} ^ {*self.marks.bulkheads})
        if adds and spaces:
            spaces = sorted({*spaces} ^ {*self.marks.spaces})
        self._unshared = Emphasis(bulkheads=bulkheads, compartments=spaces)
        self._mark(self._unshared)
        if not self.mouse.is_held:
            self.share_selection()

    def share_selection(self) -> None:
        """Not during a stroke, which drawing the 3D view would hold up."""
        chosen, self._unshared = self._unshared, None
        if chosen is not None:
            shared_selection().share(chosen)

    def offer_name(self) -> None:
        """What is typed next names the space that was clicked."""
        if len(self.marks.spaces) == 1 and self.inspector.isVisible():
            self.inspector.name.setFocus()
            self.inspector.name.selectAll()

    def delete(self) -> None:
        if names := self.marks.bulkheads:
            self.select()
            self.attempt(lambda: editing.remove_bulkheads(names))

    def add_row(self) -> None:
        """Bulkheads of the chosen tool's kind, at the places that are typed."""
        if self.marks.drawing and self.attempt(self._add_row):
            self.controls.row.clear()

    def _add_row(self) -> None:
        drawing, axis = self.marks.drawing, self.mouse.tool.axis or 0
        assert drawing is not None
        by_frames, points = axis == 0 and drawing.ship.frame_spacing, []
        for value in numbers(self.controls.row.text()):
            point = [cut.level for cut in drawing.cuts]
            point[axis] = (
                drawing.ship.frame_x(value) if by_frames else value * user_units().size("m")
            )
            points.append(as_point(point))
        names = editing.add_bulkheads("xyz"[axis], points, {}, self.mouse.is_mirrored)
        self.say(tr("Added {}.").format(", ".join(names)))

    def attempt(self, change: Callable[[], None]) -> bool:
        """Make a change, or say why it cannot be made."""
        self.marks.strip.pause()
        self.say("")
        try:
            change()
        except StabilityError as error:
            self.say(f"✗ {error}", Verdict.FAIL)
            self.inspector.refresh()
            self.marks.strip.resume()
            return False
        return True

    def read_strip(self) -> None:
        strip, ghost = self.marks.strip, self.marks.ghost
        if strip.held is not None and ghost:
            text, verdict = strip.reading(strip.held)
            self.status.say(f"{ghost.text}: {text}", verdict or Verdict.NOT_APPLICABLE)
        self.repaint_stroke()

    def repaint_stroke(self) -> None:
        if self.mouse.is_held:
            self.marks.strip.runner.give_way()
        for widget in (self.band, *(pane.viewport() for pane in self.panes)):
            widget.update()

    def _repaint_all(self) -> None:
        for pane in self.panes:
            pane.repaint_all()

    def event(self, event: Any) -> bool:
        """Escape and typed figures are for the drawing, and not FreeCAD's shortcuts."""
        if event.type() == QtCore.QEvent.ShortcutOverride and keyboard.takes(event):
            event.accept()
            return True
        return super().event(event)

    def keyPressEvent(self, event: Any) -> None:
        keyboard.press(self, event)

    def _outdate(self) -> None:
        self.marks.strip.pause()
        self.band_runner.cancel()
        self.band.show_chart(None)
        if not session().has_ship(self.marks.drawing.ship if self.marks.drawing else None):
            self.runner.cancel()
            self._is_drawn = False
            self.marks.strip.clear()
        self._follow_view()

    def _redraw(self) -> None:
        request = session().request
        if not self.is_open:
            return
        if session().ship_object is None or not session().is_open:
            self.parentWidget().close()
        elif request is not None:
            names = session().document_name, session().ship_object.Name
            if names != self._shown_ship:
                self._shown_ship, self._levels = names, [None, None, None]
                self._show(None)
                self.select()
                self.fit()
            self.parentWidget().setWindowTitle(
                tr("Arrangement of {}").format(session().ship_object.Label)
            )
            self._draw()
            self._chart()
        else:
            self._show(None)
            self.status.say(session().dock.banner.text(), Verdict.NOT_EVALUATED)

    def _draw(self) -> None:
        if (request := session().request) is None:
            return
        levels = tuple(self._levels)
        led = frozenset(
            each["Label"] for each in request.model.bulkheads.values() if each["Shaped"]
        )

        def receive(drawing: ShipDrawing | StabilityError) -> None:
            if isinstance(drawing, StabilityError):
                self._show(None)
                self.say(f"✗ {drawing}", Verdict.FAIL)
            else:
                self._show(drawing)
                self.table.show_model(request.model, drawing.ship)

        self.runner.submit(
            lambda: draw_ship(request.make_ship(), request.condition, levels, led), receive
        )

    def _show(self, drawing: ShipDrawing | None) -> None:
        old, self.marks.drawing, self._is_drawn = self.marks.drawing, drawing, drawing is not None
        if drawing is None:
            self.mouse.cancel()
        if old is None:
            self.status.standing = "", Verdict.NOT_APPLICABLE
        elif drawing and (text := change_of_liquids(old, drawing, user_units())):
            self.status.standing = text, Verdict.NOT_APPLICABLE
        for pane, box in zip(self.panes, self.levels, strict=True):
            pane.redraw()
            if drawing and pane.cut:
                box.show_level(
                    drawing.ship, pane.cut.level, step_of(drawing.ship, "xyz"[pane.axis])
                )
        self.scale.update()
        self.controls.show_tool(self.mouse.tool, drawing.ship if drawing else None)
        self._mark(Emphasis(bulkheads=self.marks.bulkheads, compartments=self.marks.spaces))
        if not self.mouse.is_held:
            self.hint("")

    def _chart(self) -> None:
        """If the dock is on the same result, that is awaited and then found in the store."""
        self.band.show_chart(None)
        self.band_runner.cancel()
        is_awaited = session().analysis == self.band_key and not session().is_complete
        if not self.is_open or not self.band_key or is_awaited or session().request is None:
            return

        def receive(chart: Chart | StabilityError) -> None:
            self.band.show_chart(chart if isinstance(chart, Chart) else Chart(str(chart), []))
            self.marks.strip.resume()

        try:
            make_subject = session().prepare_subject(self.band_key)
        except StabilityError as error:
            receive(error)
        else:
            self.band_runner.submit(lambda: chart_of(make_subject()), receive)

    def _follow_result(self) -> None:
        if self.is_open and session().analysis == self.band_key:
            self._chart()
        self._aim_strip()

    def _follow_view(self) -> None:
        """The selection, the sea and the flooded spaces are those of the 3D view."""
        if not self.is_open:
            return
        view, outcome = session().ship_view, session().outcome
        stability = outcome.stability if outcome and session().current else None
        self.marks.position = view.position if stability and not stability.load.wave else None
        self.marks.flooded = frozenset(outcome.breached if outcome and session().current else ())
        self._repaint_all()
        if self._unshared is None:
            self._mark(view.emphasis)

    def _mark(self, chosen: Emphasis) -> None:
        marks = self.marks
        if {*chosen.compartments} != {*marks.spaces}:
            self._repaint_all()
        if ({*chosen.bulkheads}, {*chosen.compartments}) != ({*marks.bulkheads}, {*marks.spaces}):
            self.inspector.finish()
            marks.bulkheads, marks.spaces = list(chosen.bulkheads), list(chosen.compartments)
        self.inspector.refresh()
        self._aim_strip()
        self.repaint_stroke()

    def _follow_table(self) -> None:
        if self.table.hasFocus() and self.marks.drawing:
            self.select([n for n in self.table.selected_names() if self.marks.drawing.bulkhead(n)])

    def _aim_strip(self) -> None:
        """The strip is that of the one bulkhead that is selected."""
        drawing, names = self.marks.drawing, self.marks.bulkheads
        if (
            not self._is_drawn
            or drawing is None
            or len(names) != 1
            or is_task_open()
            or drawing.bulkhead(names[0]) is None
            or names[0] in drawing.led
        ):
            self.marks.strip.clear()
        else:
            standard = chosen_standard(drawing.ship, self.band_key)
            self.marks.strip.begin(drawing.ship, names[0], standard, drawing.led)
            self.marks.strip.resume()

    def _may_judge(self) -> bool:
        """Until the bulkhead is held, what the dock and the band show comes first."""
        is_idle = session().is_complete and not self.band_runner.busy and self.isVisible()
        return self.marks.strip.held is not None or is_idle

    def _move_section(self, x: float) -> None:
        if self.marks.drawing:
            self.cut_at(SECTION, snapped(self.marks.drawing.ship, "x", x, 0.0))

    def _show_case(self, case: str) -> None:
        session().show("damage")
        session().set_options("damage", {"case": case})
