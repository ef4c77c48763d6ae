"""Keeps the outcome that the dock and the 3D view show true to the document."""

import threading
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import cache, partial
from typing import Any, NamedTuple

import FreeCAD

from stability_wb.analyses.declaration import analyses
from stability_wb.design.rearranging import Rearranged
from stability_wb.document import follow_bodies
from stability_wb.document.meshing import LiveMesher
from stability_wb.errors import InputError, StabilityError
from stability_wb.formats.freecad.model import Edit, Model, axes_of, linked_features, prepare_ship
from stability_wb.formats.freecad.rearranging import prepare_rearranged
from stability_wb.geometry.axes import Axes
from stability_wb.gui.actions import call, errors_shown, undo_step, user_units
from stability_wb.gui.dock import ResultsDock
from stability_wb.gui.jobs import Runner
from stability_wb.gui.outcome import Outcome, Subject, work_out
from stability_wb.gui.panel_place import require_no_task
from stability_wb.gui.presentations import presentation_of
from stability_wb.gui.qt import QtCore, tr
from stability_wb.gui.scene.ship_scene import Emphasis
from stability_wb.gui.ship_view import ShipView, Showing
from stability_wb.gui.watcher import Watcher, awaiting_recompute, ships_in
from stability_wb.model.ship import Ship
from stability_wb.report.sheet import Sheet

_SETTLE_MS = 15
_LULL_MS = 400  # of a drag, before the rest of a result is begun


class _ShipMaker:
    """Makes a ship once, for whichever worker asks first."""

    def __init__(self, make: Callable[[], Rearranged]) -> None:
        self._make, self._lock = make, threading.Lock()
        self.made: Ship | None = None

    def __call__(self) -> Ship:
        with self._lock:
            self.made = self.made or self._make().ship
            return self.made


class Request(NamedTuple):
    """The ship as the document now has it, with any edits in preview, and the chosen condition."""

    make_ship: Callable[[], Ship]
    model: Model
    condition: str | None


class Session:
    """It holds objects by name, never by reference, because any of them may be deleted.

    current: the outcome is that of the document as it now stands, with any edits in preview.
    listeners: called when an outcome has arrived. moving: the bulkhead that is being dragged.
    followers: called with the document of each ship that is about to be calculated.
    outdated: called as soon as anything changes. asked: called once the changes have settled, when
    `request` is None only if there is no ship to be had.
    choosers: get what a click in a table selects.
    """

    def __init__(self) -> None:
        self.analysis = "gz"
        self.outcome: Outcome | None = None
        self.current = False
        self.axes = Axes()
        self.listeners: list[Callable[[], None]] = []
        self.followers: list[Callable[[Any], None]] = []
        self.outdated: list[Callable[[], None]] = []
        self.asked: list[Callable[[], None]] = []
        self.choosers: list[Callable[[Emphasis], None]] = []
        self.request: Request | None = None
        self.moving: str | None = None
        self._prepared: dict[str, Any] = {}  # by the last outcome of each analysis
        self._make_ship: _ShipMaker | None = None
        self.document_name = self._ship_name = self._condition_name = ""
        self._edits: Sequence[Edit] | StabilityError = ()
        self.is_open = False
        self._mesher = LiveMesher()
        self.ship_view = ShipView(self._showing)
        self.dock = ResultsDock(self)
        self.ship_view.drawn.append(lambda: self.dock.show_view(self.ship_view, self.outcome))
        self.runner = Runner(self._progress)
        self._watcher = Watcher(
            self._document_changed, lambda: QtCore.QTimer.singleShot(0, self.ship_view.draw)
        )
        self._timer = QtCore.QTimer()
        self._timer.setSingleShot(True)
        self._timer.timeout.connect(lambda: self._continue() if self.current else self._calculate())

    @property
    def calculating(self) -> bool:
        return self._timer.isActive() or self.runner.busy

    @property
    def busy(self) -> bool:
        return self.calculating or self.dock.view.plot.busy

    @property
    def is_complete(self) -> bool:
        """The whole of the current result is shown."""
        return self.current and not (self.outcome and self.outcome.is_partial)

    @property
    def ship_object(self) -> Any:
        """The chosen ship of the active document, or else its first."""
        ships = ships_in(FreeCAD.ActiveDocument)
        return next((s for s in ships if s.Name == self._ship_name), ships[0] if ships else None)

    @property
    def condition_object(self) -> Any:
        return FreeCAD.ActiveDocument and FreeCAD.ActiveDocument.getObject(self._condition_name)

    @property
    def ship(self) -> Ship | None:
        """The ship that is drawn."""
        return self.outcome.subject.ship if self.outcome else None

    def has_ship(self, ship: Ship | None) -> bool:
        """Whether this is still the ship of the document."""
        return ship is not None and self._make_ship is not None and self._make_ship.made is ship

    def build(self, model: Model) -> Ship:
        """At once, with the meshes that are already known."""
        return prepare_ship(model, self._mesher)()

    def prepare_subject(self, analysis: str) -> Callable[[], Subject]:
        """The request under an analysis and its form, for a worker to make."""
        assert self.request is not None
        make_ship, other = self.request.make_ship, self.compared_object(analysis)
        make_other = prepare_ship(Model.of(other), self._mesher) if other else lambda: None
        subject_of = partial(
            Subject,
            analysis=analyses()[analysis],
            condition_name=self.request.condition,
            values=self.dock.form(analysis).values(),
            units=user_units(),
            moving=self.moving,
            earlier=self._prepared.get(analysis),
        )
        return lambda: subject_of(ship=make_ship(), compared=make_other())

    def compared_object(self, analysis: str) -> Any:
        """The ship that is chosen to be overlaid in an analysis, if any."""
        widget = self.dock.form(analysis).widgets.get("compare")
        name = widget.currentData() if widget else ""
        return next((s for s in ships_in(FreeCAD.ActiveDocument) if s.Name == name), None)

    def show(self, analysis: str | None = None, ship: Any = None, condition: Any = None) -> None:
        """Open the dock, on these if they are given."""
        if analysis and analysis != self.analysis:
            self.analysis = analysis
            self.ship_view.suit(presentation_of(analysis))
        if ship:
            self._ship_name, self._make_ship = ship.Name, None
        self._condition_name = condition.Name if condition else self._condition_name
        self.is_open = True
        self.dock.show()
        self.dock.raise_()
        self.outdate()

    def close(self) -> None:
        self.is_open = False
        self._timer.stop()
        self.runner.cancel()
        self.dock.hide()
        self._forget()
        self.request = None
        _call(self.asked)

    def choose_ship(self, name: str) -> None:
        self._ship_name, self._make_ship = name, None
        self.outdate()

    def choose_condition(self, name: str) -> None:
        self._condition_name = name
        self.set_options(self.analysis, {"summer": False})

    def pick(self, table: int, row: int, column: int) -> None:
        """Act on a click in the sheet."""
        if not (self.current and self.outcome and isinstance(self.outcome.sheet, Sheet)):
            return
        chosen = dict(self.outcome.presentation.picked(self.outcome, table, row, column))
        if "emphasis" in chosen:
            emphasis = Emphasis(compartments=chosen.pop("emphasis"))
            for chooser in self.choosers:
                chooser(emphasis)
        if "condition" in chosen:
            self._condition_name = self.dock.conditions.key_of(chosen["condition"])
        if chosen:
            self.ship_view.heel = None
            self.set_options(self.analysis, chosen)

    def set_options(self, analysis: str, values: Mapping[str, Any]) -> None:
        self.dock.form(analysis).set_values(values)
        self.outdate()

    def begin_move(self, bulkhead: str) -> None:
        """Until `end_move`, the results that this bulkhead touches come first."""
        self.moving = bulkhead
        self.outdate()

    def end_move(self) -> None:
        self.moving = None
        self.preview(())

    def preview(self, edits: Sequence[Edit] | StabilityError) -> None:
        """Show the ship as it would be after `edits`, or why a panel's entries make none."""
        self._edits, self._make_ship = edits, None
        if isinstance(edits, Sequence) and edits and edits[0].kind == "Condition":
            self._condition_name = edits[0].name
        self.outdate()

    def follow_bodies(self) -> None:
        if (ship := self.ship_object) is not None:
            with errors_shown():
                require_no_task()
                with undo_step(ship.Document, tr("Follow the Body")):
                    call(follow_bodies, ship)

    def cancel_or_calculate(self) -> None:
        if self.runner.busy:
            self.runner.cancel()
            self.dock.banner.outdated(tr("cancelled."), tr("Calculate"))
            return
        if FreeCAD.ActiveDocument:
            FreeCAD.ActiveDocument.recompute()
        self.outdate()

    def outdate(self) -> None:
        """Mark the results as old at once, and calculate when the changes have settled."""
        if not self.is_open:
            return
        self.runner.cancel()
        self._timer.start(0 if self.moving else _SETTLE_MS)
        if self.current or not self.dock.banner.is_working:
            self.current = False
            self.dock.banner.working()
            self.dock.view.setEnabled(False)
            self.ship_view.scene.fade()
        self.request = None
        _call(self.outdated)

    def _showing(self) -> Showing:
        ship = self.ship_object
        return Showing(
            outcome=self.outcome,
            document=self.document_name,
            axes=self.axes,
            is_visible=bool(ship and ship.Visibility),
            is_current=self.current,
            is_moving=self.moving is not None,
        )

    def _document_changed(self, shapes: bool) -> None:
        self._make_ship = None
        if shapes:
            self._mesher = LiveMesher()
        self.outdate()

    def _calculate(self) -> None:
        document = FreeCAD.ActiveDocument
        if document and (document.Restoring or document.Recomputing):
            self._timer.start(_SETTLE_MS)
            return
        ship = self.ship_object
        self._follow(ship)
        self.dock.show_options(self.analysis)
        if ship is None:
            self.dock.banner.say(tr("Select a hull and create a ship, or open an example."))
        elif isinstance(self._edits, StabilityError):
            self.dock.banner.outdated(str(self._edits))
        else:
            try:
                self._submit(ship, self._edits)
            except StabilityError as error:
                self._receive(error, self.axes)
        _call(self.asked)

    def _submit(self, ship: Any, edits: Sequence[Edit]) -> None:
        model = (stored := Model.of(ship)).edited(edits)
        self.dock.show_features(linked_features(stored))
        labels = {name: each["Label"] for name, each in model.conditions.items()}
        if self._condition_name not in labels:
            self._condition_name = next(iter(labels), "")
        self.dock.conditions.offer(labels or {"": tr("No condition")}, self._condition_name)
        other = self.compared_object(self.analysis)
        if not self._is_recomputed(ship) or (other and not self._is_recomputed(other)):
            return
        # The same ship for as long as nothing changes, so that what is known of it is kept.
        if self._make_ship is None:
            before = model if self.moving else stored  # a drag stops short of its neighbours
            self._make_ship = _ShipMaker(prepare_rearranged(before, model, self._mesher))
        self.request = Request(self._make_ship, model, labels.get(self._condition_name))
        presentation, axes = presentation_of(self.analysis), axes_of(model.ship)
        make_subject = self.prepare_subject(self.analysis)
        self.runner.submit(
            lambda: work_out(presentation, make_subject()),
            lambda result: self._receive(result, axes),
        )

    def _follow(self, ship: Any) -> None:
        names = (ship.Document.Name, ship.Name) if ship else ("", "")
        if names != (self.document_name, self._ship_name):
            self._make_ship = None
        if ship is None or names[0] != self.document_name:
            self._forget()
        self.document_name, self._ship_name = names
        if self._watcher.watch(ship, self.compared_object(self.analysis)):
            self._mesher, self._make_ship = LiveMesher(), None
        self.dock.offer_ships(
            {s.Name: s.Label for s in ships_in(FreeCAD.ActiveDocument)}, self._ship_name
        )
        if ship:
            for follower in self.followers:
                follower(ship.Document)

    def _is_recomputed(self, ship: Any) -> bool:
        stale = awaiting_recompute(ship)
        self._watcher.waits_for_recompute = stale is not None
        if stale is not None and "Invalid" in stale.State:
            raise InputError(tr("'{}' failed to recompute. Correct it first.").format(stale.Label))
        if stale is not None:
            reason = tr("'{}' has changed and is not recomputed.").format(stale.Label)
            self.dock.banner.outdated(reason, tr("Recompute"))
        return stale is None

    def _receive(self, result: Outcome | StabilityError, axes: Axes) -> None:
        self.outcome, self.axes = result if isinstance(result, Outcome) else None, axes
        self.current = True
        self.dock.show_result(result)
        if self.outcome and self.outcome.prepared is not None:
            self._prepared[self.outcome.subject.analysis.key] = self.outcome.prepared
        if self.outcome:
            self.dock.kernel.job_took(time.monotonic() - self.runner.began)
        self.ship_view.draw()
        _call(self.listeners)
        if self.outcome and self.outcome.is_partial:
            self._timer.start(_LULL_MS if self.moving or self._edits else 0)

    def _continue(self) -> None:
        """Work out the whole of a result of which the first part is shown."""
        if (outcome := self.outcome) is not None:
            subject, axes = replace(outcome.subject, first=False), self.axes
            self.runner.submit(
                lambda: work_out(outcome.presentation, subject),
                lambda done: self._receive(done, axes),
            )

    def _progress(self, fraction: float | None, text: str) -> None:
        self.dock.kernel.job_took(time.monotonic() - self.runner.began)
        if self.current:
            self.dock.banner.following(fraction)
        else:
            self.dock.banner.working(fraction, text)

    def _forget(self) -> None:
        self.outcome, self.current, self.ship_view.heel = None, False, None
        self.dock.view.show_sheet(None, user_units())
        self.dock.show_features(())
        self._prepared.clear()
        self.ship_view.draw()


def _call(listeners: Sequence[Callable[[], None]]) -> None:
    for listener in list(listeners):
        listener()


@cache
def session() -> Session:
    return Session()
