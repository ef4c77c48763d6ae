"""Judges a bulkhead along its whole travel on a worker, so that a drag need never wait."""

from bisect import bisect_left
from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import Any, NamedTuple

from stability_wb.analyses.declared.damage import DamageOptions
from stability_wb.design.travel import (
    TravelPoint,
    bulkheads_after_move,
    judge_position,
    judging_order,
    travel_of,
)
from stability_wb.errors import InputError, StabilityError
from stability_wb.gui.actions import user_units
from stability_wb.gui.jobs import Runner
from stability_wb.gui.qt import tr
from stability_wb.gui.session import session
from stability_wb.gui.widgets.option_fields import read_values
from stability_wb.model.ship import Ship
from stability_wb.report.plotting.plot import GREEN, ORANGE, RED
from stability_wb.report.table import VERDICT_TEXT
from stability_wb.rules.criterion import Verdict
from stability_wb.rules.damage.survival import SURVIVAL, UNCHOSEN
from stability_wb.rules.sets import damage_rules, rule_sets

# None is not yet judged.
STRIP_COLOURS = {
    None: "#9a9a9a",
    Verdict.PASS: GREEN,
    Verdict.FAIL: RED,
    Verdict.NOT_EVALUATED: ORANGE,
    Verdict.NOT_APPLICABLE: "#c8c8c8",
}
_SCREENED = 12  # places that get a quick look for a failure, before any is judged in full


class Standard(NamedTuple):
    """What the strip judges by. condition: the one that is tried first."""

    rules: str | None = None
    stages: int | None = None
    by_index: bool = False
    condition: str | None = None


def chosen_standard(ship: Ship, shown: str = "") -> Standard:
    """The index or the damage rule: whichever is `shown` or in the dock, or else the ship's."""
    wanted = next((key for key in (shown, session().analysis) if key in ("damage", "solas")), "")
    options = DamageOptions()
    with suppress(InputError):  # the dock names it
        typed = session().dock.form("damage").values()
        options = DamageOptions(**read_values(DamageOptions, typed, user_units()))
    by_index = wanted == "solas"
    if not wanted and ship.solas is not None and options.rules is None:
        by_index = not any(each.damage for each in rule_sets(None, ship))
    request = session().request
    return Standard(options.rules, options.stages, by_index, request.condition if request else None)


class Strip:
    """may_work: whether the worker is wanted now. listeners: called as places are judged."""

    def __init__(self, may_work: Callable[[], bool]) -> None:
        self.listeners: list[Callable[[], None]] = []
        self.runner = Runner()
        self._may_work = may_work
        self.clear()

    def clear(self) -> None:
        self.runner.cancel()
        self.bulkhead, self.axis, self.standard = "", -1, Standard()
        self.positions: tuple[float, ...] = ()
        self.points: dict[float, TravelPoint] = {}
        self.held: float | None = None
        self.obstacle = ""  # why nothing is judged
        self._ship: Ship | None = None
        self._waiting: list[tuple[float, bool]] = []  # each place, and whether only to screen it
        self._is_working = False

    def begin(self, ship: Ship, name: str, standard: Standard, led: frozenset[str]) -> None:
        """led: the bulkheads that follow a sketch, whose edges cannot follow this one."""
        if (ship, name, standard) == (self._ship, self.bulkhead, self.standard):
            return
        self.clear()
        bulkhead = next(each for each in ship.bulkheads if each.name == name)
        self._ship, self.bulkhead, self.standard = ship, name, standard
        self.axis, self.positions = "xyz".index(bulkhead.axis), travel_of(ship, name)
        order = judging_order(self.positions, bulkhead.position)
        moved = {
            each.name for each in {*bulkheads_after_move(ship, name, order[-1])} - {*ship.bulkheads}
        }
        if moved & led:
            self.obstacle = tr("Not judged along the way, as a sketched bulkhead ends on it.")
        elif not standard.by_index and UNCHOSEN in damage_rules(standard.rules, ship):
            self.obstacle = tr(
                "Choose the damage rule, in the dock or under Rules, to see where it passes."
            )
        elif not ship.conditions and not standard.by_index:
            self.obstacle = tr("Add a loading condition to see where it passes.")
        else:
            screened = order[1:_SCREENED] if standard.condition and not standard.by_index else []
            self._waiting = [(place, True) for place in screened]
            self._waiting += [(place, False) for place in order]
        self.resume()

    @property
    def is_complete(self) -> bool:
        return all(place in self.points for place, _ in self._waiting)

    def hold(self, position: float | None) -> None:
        """The place that the bulkhead is held at is judged next."""
        self.held = position
        self.resume()

    def pause(self) -> None:
        """What was solved on the way is remembered, so little is lost."""
        self.runner.cancel()
        self._is_working = False

    def resume(self) -> None:
        if self._ship is None or self._is_working or not self._may_work():
            return
        self._waiting = [each for each in self._waiting if each[0] not in self.points]
        if not self._waiting:
            return
        task = next((each for each in self._waiting if each[0] == self.held), self._waiting[0])
        (place, screens), ship, name, standard = task, self._ship, self.bulkhead, self.standard
        self._is_working = True
        self.runner.submit(
            lambda: judge_position(
                ship,
                name,
                place,
                standard.rules,
                by_index=standard.by_index,
                stages=standard.stages,
                screen=standard.condition if screens else None,
            ),
            lambda found: self._receive(task, found),
        )

    def _receive(self, task: tuple[float, bool], found: Any) -> None:
        self._is_working = False
        self._waiting.remove(task)
        if isinstance(found, StabilityError):
            found = TravelPoint(task[0], Verdict.NOT_EVALUATED, None, None, None, str(found))
        if found is not None:
            self.points[task[0]] = found
        for listener in self.listeners:
            listener()
        self.resume()

    def stretches(self) -> Iterator[tuple[float, float, Verdict | None]]:
        """The whole travel as not judged, and then the stretch round each place that is."""
        places = self.positions
        yield places[0], places[-1], None
        for place, point in self.points.items():
            at = bisect_left(places, place)
            before, after = places[max(at - 1, 0)], places[min(at + 1, len(places) - 1)]
            yield (before + place) / 2, (place + after) / 2, point.verdict

    def reading(self, position: float) -> tuple[str, Verdict | None]:
        """What is known of one place, in words."""
        if (point := self.points.get(position)) is None:
            return self.obstacle or tr("Not yet judged here."), None
        text = VERDICT_TEXT[point.verdict]
        if point.attained is not None and point.required is not None:
            text += f", A {point.attained:.4f} against R {point.required:.4f}"
        elif point.margin is not None:
            text += f", {point.margin:+.0%}"
        if not self.standard.by_index and self._ship is not None:
            rules = damage_rules(self.standard.rules, self._ship)
            text += f" ({', '.join(SURVIVAL[each].clause for each in rules)})"
        return f"{text}. {user_units().words(point.reason)}".strip(), point.verdict
