"""What a worker is asked, and what it answers. All of it is immutable."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from stability_wb.errors import CancelledError, InputError, StabilityError
from stability_wb.formats.tables.lists import parse_list
from stability_wb.gui.qt import tr
from stability_wb.gui.widgets.form import Field
from stability_wb.model.arrangement.plates import plating
from stability_wb.model.condition import Condition
from stability_wb.model.ship import Ship
from stability_wb.report.sheet import Sheet
from stability_wb.report.units import Units
from stability_wb.solver.loaded_ship import LoadedShip


@dataclass(frozen=True, eq=False)
class Subject:
    """The ship, the name of the chosen condition, and the options of the analysis.

    first: a quick part of the result will do for now. moving: the bulkhead that is being dragged.
    """

    ship: Ship
    condition_name: str | None
    options: Mapping[str, Any]
    units: Units
    first: bool = True
    moving: str | None = None
    compared: Ship | None = None  # the ship that the option "compare" names

    @property
    def condition(self) -> Condition:
        if self.condition_name is None:
            raise InputError(tr("This needs a loading condition. Add one from the toolbar."))
        return self.ship.condition(self.condition_name)

    @cached_property
    def stability(self) -> LoadedShip:
        return LoadedShip(self.ship, self.condition)

    def listed(self, key: str, unit: str) -> list[float] | None:
        """A typed list, in metres or tonnes; None if it is left blank."""
        text = self.options[key]
        return [value * self.units.size(unit) for value in parse_list(text)] if text else None


@dataclass(frozen=True)
class Analysis:
    """One thing that the dock can show.

    floating: the ship that the 3D view shows. draw: nodes to add to it, given the outcome and
    the scene's `Bodies`. look: how to draw the ship. picked: the options that a click on a
    table's cell stands for, given the sheet and the table's, row's and column's numbers.
    """

    title: str
    run: Callable[[Subject], Sheet]
    fields: tuple[Field, ...] = ()
    look: str = "liquids"
    floating: Callable[[Subject], LoadedShip] = lambda subject: subject.stability
    draw: Callable[["Outcome", Any], list[Any]] = lambda *_: []
    picked: Callable[[Sheet, int, int, int], Mapping[str, Any]] = lambda *_: {}
    draggable: bool = False
    heels: bool = False  # it has the heel slider
    listed: bool = True  # in the dock's chooser; if not, a panel shows it
    is_of_this_ship: bool = True  # if not, the banner leaves out how this one floats


@dataclass(frozen=True, eq=False)
class Outcome:
    """stability: None where the ship has no condition, or cannot carry it.

    arranged: it has compartments, and they can be drawn.
    """

    analysis: Analysis
    subject: Subject
    sheet: Sheet | StabilityError
    stability: LoadedShip | None
    arranged: bool

    @property
    def is_partial(self) -> bool:
        return isinstance(self.sheet, Sheet) and bool(self.sheet.pending)


def work_out(analysis: Analysis, subject: Subject) -> Outcome:
    """Does ahead, off the main thread, all that the drawing will ask for."""
    sheet = _attempt(lambda: _with_warnings(analysis.run(subject)))
    stability = _attempt(lambda: _at_rest(analysis.floating(subject)))
    arranged = _attempt(lambda: _arrange(subject.ship)) is True
    floats = not isinstance(stability, StabilityError)
    return Outcome(analysis, subject, sheet, stability if floats else None, arranged)


def _attempt(work: Callable[[], Any]) -> Any:
    try:
        return work()
    except CancelledError:
        raise
    except StabilityError as error:
        return error


def _with_warnings(sheet: Sheet) -> Sheet:
    _ = sheet.warnings
    return sheet


def _at_rest(stability: LoadedShip) -> LoadedShip:
    _ = stability.equilibrium
    return stability


def _arrange(ship: Ship) -> bool:
    for bulkhead in ship.bulkheads:
        plating(ship.hull.mesh, bulkhead)
    return bool([room.mesh for room in ship.layout.rooms.values()])
