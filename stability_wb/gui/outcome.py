"""What a worker is asked, and what it answers. All of it is immutable."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from enum import Flag, auto
from typing import Any

from stability_wb.analyses.declaration import Analysis
from stability_wb.analyses.runner import result_of, sheet_of
from stability_wb.analyses.shared import InUnits, OneLoading, loaded
from stability_wb.errors import CancelledError, InputError, StabilityError
from stability_wb.gui.qt import tr
from stability_wb.gui.widgets.form import Field
from stability_wb.gui.widgets.option_fields import read_values
from stability_wb.model.arrangement.plates import plating
from stability_wb.model.ship import Ship
from stability_wb.report.sheet import Sheet
from stability_wb.report.units import Units
from stability_wb.solver.loaded_ship import LoadedShip


@dataclass(frozen=True, eq=False, kw_only=True)
class Subject:
    """An analysis of a ship, with the name of the chosen condition and the values of its form.

    first: a quick part of the result will do for now. moving: the bulkhead that is being dragged.
    compared: the ship that the option "compare" names. earlier: what was last `prepared`.
    """

    analysis: Analysis
    ship: Ship
    condition_name: str | None
    values: Mapping[str, Any]
    units: Units
    first: bool = True
    moving: str | None = None
    compared: Ship | None = None
    earlier: Any = None

    @property
    def condition(self) -> str:
        if self.condition_name is None:
            raise InputError(tr("This needs a loading condition. Add one from the toolbar."))
        return self.condition_name

    @property
    def stability(self) -> LoadedShip:
        return loaded(self.ship, condition=self.condition)

    def options(self, **changes: Any) -> Any:
        declared = self.analysis.options
        given = read_values(declared, self.values, self.units)
        if "compare" in given:
            given["compare"] = self.compared
        if issubclass(declared, InUnits):
            given["units"] = self.units
        if issubclass(declared, OneLoading):
            given["condition"] = self.condition
        return declared(**given | changes)

    def result(self, **changes: Any) -> Any:
        return result_of(self.analysis, self.ship, self.options(**changes))

    def sheet(self, **changes: Any) -> Sheet:
        return sheet_of(self.analysis, self.ship, self.options(**changes))


class Marks(Flag):
    """What the 3D view draws besides the ship.

    SEA: as the ship floats in it, heeled and trimmed. CENTRES: B, G and M, and cargo on deck.
    NAMES: of as many compartments as there is room for.
    """

    NONE = 0
    SEA = auto()
    DESIGN_DRAUGHT = auto()
    DRAUGHTS = auto()
    CENTRES = auto()
    OPENINGS = auto()
    NAMES = auto()
    AFLOAT = SEA | DRAUGHTS | CENTRES | OPENINGS


@dataclass(frozen=True, kw_only=True)
class Presentation:
    """What the GUI adds to an analysis. One that has none is shown with these defaults.

    sheet: in place of the analysis's own, as when a quick part comes first.
    fields: more of the form, which only this presentation reads, or which a panel sets.
    floating: the ship that the 3D view shows. look, marks: how to draw it, and with what.
    breached, about: the names of the compartments that are open to the sea, and of others that the
    result is about. The look "focus" draws these alone, or if there are none, all compartments.
    legend: the title, colour and any mark of each thing that `draw` adds.
    prepare: works out, off the main thread, what `draw` and `picked` need.
    draw: nodes to add to the 3D view, given the outcome and the scene's `Bodies`.
    picked: the form's values that a click stands for, given the table, row and column.
    """

    sheet: Callable[[Subject], Sheet] = Subject.sheet
    fields: tuple[Field, ...] = ()
    floating: Callable[[Subject], LoadedShip] = lambda subject: subject.stability
    look: str = "liquids"
    marks: Marks = Marks.SEA
    breached: Callable[[Subject], Collection[str]] = lambda _: ()
    about: Callable[[Subject], Collection[str]] = lambda _: ()
    legend: Callable[["Outcome"], Sequence[tuple[Any, ...]]] = lambda _: ()
    prepare: Callable[[Subject], Any] = lambda _: None
    draw: Callable[["Outcome", Any], list[Any]] = lambda *_: []
    picked: Callable[["Outcome", int, int, int], Mapping[str, Any]] = lambda *_: {}
    draggable: bool = False
    heels: bool = False  # it has the heel slider


@dataclass(frozen=True, eq=False, kw_only=True)
class Outcome:
    """prepared: None if there is no sheet. stability: None where the ship has no condition, or
    cannot carry it. arranged: it has compartments, and they can be drawn.
    """

    presentation: Presentation
    subject: Subject
    sheet: Sheet | StabilityError
    prepared: Any
    stability: LoadedShip | None
    arranged: bool
    breached: Collection[str] = ()
    about: Collection[str] = ()

    @property
    def is_partial(self) -> bool:
        return isinstance(self.sheet, Sheet) and bool(self.sheet.pending)

    def record(self, table: int, row: int) -> dict[str, Any]:
        """A row of the sheet, by the keys of its columns."""
        assert isinstance(self.sheet, Sheet)
        return self.sheet.tables[table].records()[row]


def work_out(presentation: Presentation, subject: Subject) -> Outcome:
    """Does ahead, off the main thread, all that the drawing will ask for."""

    def present() -> tuple[Sheet, Any]:
        sheet = presentation.sheet(subject)
        _ = sheet.warnings
        return sheet, presentation.prepare(subject)

    def float_freely() -> LoadedShip:
        stability = presentation.floating(subject)
        _ = stability.equilibrium
        return stability

    def rooms(named: Callable[[Subject], Collection[str]]) -> Collection[str]:
        names = () if isinstance(sheet, StabilityError) else _attempt(lambda: named(subject))
        return () if isinstance(names, StabilityError) else names

    presented, stability = _attempt(present), _attempt(float_freely)
    sheet, prepared = (presented, None) if isinstance(presented, StabilityError) else presented
    return Outcome(
        presentation=presentation,
        subject=subject,
        sheet=sheet,
        prepared=prepared,
        stability=None if isinstance(stability, StabilityError) else stability,
        arranged=_attempt(lambda: _arrange(subject)) is True,
        breached=rooms(presentation.breached),
        about=rooms(presentation.about),
    )


def _attempt(work: Callable[[], Any]) -> Any:
    try:
        return work()
    except CancelledError:
        raise
    except StabilityError as error:
        return error


def _arrange(subject: Subject) -> bool:
    ship = subject.ship
    for bulkhead in ship.bulkheads:
        plating(ship.hull.mesh, bulkhead)
    rooms = ship.layout.rooms.values()
    return bool([(room.mesh, subject.moving or room.skin) for room in rooms])
