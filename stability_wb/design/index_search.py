"""Moves bulkheads, each within its range, to raise the subdivision index."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import combinations

from stability_wb.errors import InputError, within
from stability_wb.model import checks
from stability_wb.model.compartment import Bulkhead, Limits
from stability_wb.model.ship import Ship, with_bulkhead_at
from stability_wb.progress import watched_part
from stability_wb.rules.solas.index import SubdivisionIndex, subdivision_index

MAX_TRIALS = 2000
_WORTHWHILE = 1e-4  # of A: no bulkhead is moved for less


@dataclass(frozen=True, eq=False)
class IndexImprovement:
    """The subdivision index before and after bulkheads have moved.

    Attributes
    ----------
    before, after : SubdivisionIndex
        Of the given ship, and of the best that was found.
    moves : dict of str to float
        The new position of each bulkhead that moves, in m.
    trials : int
        How many arrangements were tried.
    finished : bool
        No step of one bulkhead raises A further. If False, the trials ran out.
    ship : Ship
        With the bulkheads moved.
    """

    before: SubdivisionIndex
    after: SubdivisionIndex
    moves: dict[str, float]
    trials: int
    finished: bool

    @property
    def ship(self) -> Ship:
        return self.after.ship


def usual_ranges(ship: Ship) -> dict[str, Limits]:
    """For each transverse bulkhead that is not fixed, a quarter of the way to its neighbours."""
    across = [each for each in ship.bulkheads if each.axis == "x" and each.surface is None]
    places = [*ship.hull.mesh.bounds[:, 0].tolist(), *(each.position for each in across)]
    return {
        each.name: (
            x + (max((other for other in places if other < x), default=x) - x) / 4,
            x + (min((other for other in places if other > x), default=x) - x) / 4,
        )
        for each in across
        if not each.fixed and places[0] < (x := each.position) < places[1]
    }


def improve_index(
    ship: Ship, ranges: Mapping[str, Limits] | None = None, *, trials: int = 100
) -> IndexImprovement:
    """Move bulkheads to raise the attained subdivision index A.

    A local search: one bulkhead at a time, in steps that halve. A transverse bulkhead keeps to the
    frames if there are any. No step takes the partial indices further under their minimum.

    Parameters
    ----------
    ship : Ship
        With all that its index needs, and no typed zones.
    ranges : mapping of str to (float, float), optional
        The least and greatest position in m, by the name of a bulkhead or deck. By default each
        transverse bulkhead that is not fixed may go a quarter of the way to its neighbours.
    trials : int
        The most arrangements to try, up to 2000.

    Returns
    -------
    IndexImprovement
        The moves, and the index before and after.

    Raises
    ------
    InputError
        If the index lacks an input, zones are typed, or a bulkhead cannot move in its range.
    """
    most = int(checks.share(trials, "The number of trials", MAX_TRIALS))
    ranges = _checked(ship, usual_ranges(ship) if ranges is None else ranges)
    best = before = subdivision_index(ship)
    if before.missing:
        raise InputError(f"The index of {ship.name} needs {before.missing}. Give that first.")
    start = {each.name: each for each in ship.bulkheads if each.name in ranges}
    places = {name: each.position for name, each in start.items()}
    steps = {name: (high - low) / 2 for name, (low, high) in ranges.items()}
    tried = {tuple(places.values())}
    while steps:
        for name, step in list(steps.items()):
            for sign in (1, -1):
                place = _allowed(ship, start[name], places[name] + sign * step, ranges[name])
                if place is None or (key := tuple((places | {name: place}).values())) in tried:
                    continue
                if len(tried) > most:
                    return IndexImprovement(before, best, _moves(start, places), most, False)
                tried.add(key)
                with watched_part(len(tried) / (most + 1), f"A {best.attained:.4f}, '{name}'"):
                    trial = _moved(best.ship, name, place)
                if trial is not None and _is_better(trial, best):
                    best, places[name] = trial, place
                    steps = {other: _least_step(ship, start[other]) for other in ranges} | steps
                    break
            else:
                least_step = _least_step(ship, start[name])
                steps[name] = max(step / 2, least_step)
                if step <= least_step:
                    del steps[name]
    return IndexImprovement(before, best, _moves(start, places), len(tried) - 1, True)


def _checked(ship: Ship, ranges: Mapping[str, Limits]) -> dict[str, Limits]:
    if ship.solas and ship.solas.zones:
        raise InputError(
            "The typed zones would not follow the bulkheads. Clear them in the SOLAS settings."
        )
    if not ranges:
        raise InputError(f"No bulkhead of {ship.name} may move. Name some, with their ranges.")
    found = {}
    for name, limits in ranges.items():
        bulkhead = checks.named({each.name: each for each in ship.bulkheads}, name, "bulkhead")
        with within(f"Bulkhead '{bulkhead.name}'"):
            if bulkhead.fixed or bulkhead.surface is not None:
                raise InputError("it is fixed, or not a plane. Free it, or leave it out.")
            low, high = found[bulkhead.name] = checks.interval(limits, "its range")
            if not low <= bulkhead.position <= high:
                raise InputError(f"it stands at {bulkhead.position:g} m. Widen its range to that.")
    return found


def _least_step(ship: Ship, bulkhead: Bulkhead) -> float:
    if bulkhead.axis == "x" and ship.frame_spacing:
        return ship.frame_spacing
    return 10.0 ** (round(math.log10(ship.length)) - 3)


def _allowed(ship: Ship, bulkhead: Bulkhead, wanted: float, limits: Limits) -> float | None:
    """The nearest frame or round position within the limits, if there is one."""
    least_step = _least_step(ship, bulkhead)
    zero = ship.ends[0] if bulkhead.axis == "x" and ship.frame_spacing else 0.0
    low, number, high = ((x - zero) / least_step for x in (limits[0], wanted, limits[1]))
    first, last = math.ceil(low - 1e-9), math.floor(high + 1e-9)
    return (
        round(zero + least_step * min(max(round(number), first), last), 9)
        if first <= last
        else None
    )


def _moved(ship: Ship, name: str, place: float) -> SubdivisionIndex | None:
    """None if the move passes another bulkhead, or loses a compartment or a condition."""
    try:
        moved = with_bulkhead_at(ship, name, place)
        if _order(moved) != _order(ship) or moved.layout.rooms.keys() != ship.layout.rooms.keys():
            return None
        index = subdivision_index(moved)
    except InputError:
        return None
    return None if index.missing or moved.layout.losses != ship.layout.losses else index


def _order(ship: Ship) -> list[tuple[bool, bool]]:
    return [
        (a.position < b.position, a.position > b.position)
        for a, b in combinations(ship.bulkheads, 2)
        if a.axis == b.axis and all(_overlap(getattr(a, k), getattr(b, k)) for k in "xyz")
    ]


def _overlap(first: Limits, second: Limits) -> bool:
    return max(first[0], second[0]) < min(first[1], second[1])


def _is_better(trial: SubdivisionIndex, best: SubdivisionIndex) -> bool:
    def shortfall(index: SubdivisionIndex) -> float:
        return sum(max(-(each.margin or 0.0), 0.0) for each in index.criteria[1:])

    gain = (trial.attained or 0.0) - (best.attained or 0.0)
    return gain > _WORTHWHILE and shortfall(trial) <= shortfall(best) + 1e-9


def _moves(start: Mapping[str, Bulkhead], places: Mapping[str, float]) -> dict[str, float]:
    return {name: place for name, place in places.items() if place != start[name].position}
