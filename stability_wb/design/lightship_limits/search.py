"""Limits along lines of constant LCG or KG: found on the governing cases, verified on all."""

import math
from collections.abc import Iterable, Sequence
from contextlib import AbstractContextManager
from copy import copy
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

from stability_wb.design.lightship_limits.edge import last_passing_step
from stability_wb.design.lightship_limits.judges import CaseCriterion, Judge, all_met, worst_first
from stability_wb.design.lightship_limits.moving import Centre
from stability_wb.model.ship import Ship
from stability_wb.progress import watched_part

LCG_REACH = 0.15  # of the length, either way
KG_REACH = 1.0  # of the breadth, upwards
_PROBED = (0.125, 0.25, 0.5, 0.75)  # of the way to a limit, where a judge may fail short of it


class Way(NamedTuple):
    """axis: of a `Centre`."""

    axis: int
    sign: int


AFT, FORWARD, UP = Way(0, -1), Way(0, 1), Way(1, 1)


@dataclass(frozen=True)
class CentreLimit:
    """How far the lightship's centre of gravity may go in one direction.

    Attributes
    ----------
    centre : Centre
        The last that passes, in m.
    beyond : Centre or None
        One step further, where it fails; None if it still passes where the search ends.
    governing : CaseCriterion or None
        What fails there.
    """

    centre: Centre
    beyond: Centre | None
    governing: CaseCriterion | None


@dataclass
class Steps:
    """Reports progress through searches, each of which adds `cost` towards `total`."""

    total: int
    cost: int = 1
    done: int = 0

    def aside(self, text: str) -> AbstractContextManager[None]:
        return watched_part(min(1.0, self.done / self.total), text)

    def next(self, text: str) -> AbstractContextManager[None]:
        part = self.aside(text)
        self.done += self.cost
        return part


class Search:
    """digits: limits are found to this many decimals of a metre."""

    def __init__(self, ship: Ship, actual: Centre) -> None:
        self.digits = -round(math.log10(ship.basis.size / 2000))
        self.step = 10.0**-self.digits
        self.breadth, self.keel = ship.basis.size, float(ship.hull.mesh.bounds[0, 2])
        self.ends = {
            AFT: actual.lcg - LCG_REACH * ship.length,
            FORWARD: actual.lcg + LCG_REACH * ship.length,
            UP: actual.kg + KG_REACH * ship.basis.size,
        }
        self._strides = (ship.length / 20, ship.basis.size / 50)
        self._found: dict[tuple[Judge, Way], dict[float, CentreLimit]] = {}

    def coarser(self, times: int) -> "Search":
        """A search with longer steps, which starts from what this one has found."""
        other = copy(self)
        other.step = times * self.step
        other._found = {key: dict(each) for key, each in self._found.items()}
        return other

    def limit(
        self, judges: Sequence[Judge], origin: Centre, way: Way, end: float | None = None
    ) -> CentreLimit | None:
        """The furthest from `origin` that all the judges pass; None if nothing on the way does.

        The first judge sets a limit, and the others draw it in until all agree.
        """
        outer = self._index(self.ends[way] if end is None else end, way)
        limit, agreed, turn = None, 0, 0
        while agreed < len(judges):
            found = self._limit_of(judges[turn % len(judges)], origin, way, outer)
            if found is None:
                return None
            index = self._index(found.centre[way.axis], way)
            if limit is None or index < outer:
                limit, outer, agreed = found, index, 0
            elif limit.governing is None:
                limit = found
            agreed, turn = agreed + 1, turn + 1
        return limit

    def limit_from(self, judges: Sequence[Judge], inside: Centre, way: Way) -> CentreLimit:
        """The same from a centre that passes, which is itself the limit if no step beyond does."""
        limit = self.limit(judges, inside, way)
        if limit and way.sign * (limit.centre[way.axis] - inside[way.axis]) >= -1e-9:
            return limit
        beyond = self._centre(inside, way, self._index(inside[way.axis], way) + 1)
        return CentreLimit(inside, beyond, failure(judges, beyond))

    def _limit_of(self, judge: Judge, origin: Centre, way: Way, outer: int) -> CentreLimit | None:
        centre_at, inner = partial(self._centre, origin, way), self._index(origin[way.axis], way)
        earlier, across = self._found.setdefault((judge, way), {}), origin[1 - way.axis]
        followed = judge.governing_cases
        stride = math.ceil(self._strides[way.axis] / self.step)
        start = inner + stride if outer == self._index(self.ends[way], way) else outer
        if earlier:
            nearest = min(earlier, key=lambda other: abs(other - across))
            start = self._index(earlier[nearest].centre[way.axis], way)
            stride = math.ceil(stride / 4)
            if nearest == across and inner <= start <= outer:
                return earlier[nearest]

        def findings_at(index: int) -> list[CaseCriterion]:
            return judge.some(centre_at(index), followed)

        place = way.sign * origin[way.axis] / self.step
        while inner <= outer:
            known = [(place, judge.some(origin, followed))] if judge.knows(origin, followed) else []
            good, bad = last_passing_step(findings_at, start, inner, outer, stride, known)
            if good is None:
                break
            if judge.may_fail_between and not way.axis:
                within = (inner + round(share * (good - inner)) for share in _PROBED)
                failing_step = next(
                    (n for n in within if n > inner and not all_met(findings_at(n))), None
                )
                if failing_step is not None:
                    start = outer = failing_step
                    continue
            if all_met(every := judge.every(centre_at(good))):
                if bad is None:
                    return CentreLimit(centre_at(good), None, None)
                judge.follow_worst(failing := worst_first(findings_at(bad)), 1)
                earlier[across] = CentreLimit(centre_at(good), centre_at(bad), failing[0])
                return earlier[across]
            followed = list(dict.fromkeys(followed + judge.follow_worst(every, 2)))
            start = outer = good
        return None

    def _index(self, value: float, way: Way) -> int:
        return math.floor(way.sign * value / self.step + 1e-6)

    def _centre(self, origin: Centre, way: Way, index: int) -> Centre:
        value = round(way.sign * index * self.step, self.digits)
        return Centre(origin.lcg, value) if way.axis else Centre(value, origin.kg)


def failure(judges: Iterable[Judge], centre: Centre) -> CaseCriterion | None:
    """A criterion that this lightship does not meet; None if it passes a full check."""
    for judge in judges:
        found = worst_first(judge.some(centre, judge.governing_cases))
        if not all_met(found) or not all_met(found := judge.every(centre)):
            judge.follow_worst(found, 1)
            return found[0]
    return None
