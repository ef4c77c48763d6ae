"""The names that a naval architect would give the spaces, from their places alone."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from itertools import count, pairwise

import numpy as np

from stability_wb.geometry.arrays import Booleans, Floats
from stability_wb.model.arrangement.cells import is_empty, mesh_of
from stability_wb.model.arrangement.moving import boxes_of
from stability_wb.model.ship import Ship

X, Y, Z = range(3)
_MAIN_SHARE = 0.4  # of the section, that the bulkheads of a main division close
_LONGEST_PEAK = 0.21  # of the hull's length
_HIGHEST_BOTTOM = 0.31  # of its depth
_HAIR = 1e-5  # of its size
# For two or three spaces that would share a name, in the order in which the axes are tried.
_APART = {
    Z: ("lower", "middle", "upper"),
    X: ("fwd", "mid", "aft"),
    Y: ("inner", "middle", "outer"),
}


@dataclass(frozen=True, eq=False)
class _BoxedRoom:
    """A room by its bounds (2, 3). side: +1 if it is all to port, -1 to starboard, else 0."""

    name: str
    bounds: Floats
    volume: float
    side: int


def proposed_names(ship: Ship) -> dict[str, str]:
    """A name for each room that consists of spaces between bulkheads, by its present one.

    No two are alike in any letter case, and none is that of another compartment.
    """
    rooms = ship.layout.rooms
    renamed = [name for name, room in rooms.items() if not room.compartment.cells]
    if not renamed:
        return {}
    plan = _GeneralArrangement(ship)
    stems = defaultdict(list)
    for each in plan.places:
        if each.name in renamed:
            stems[plan.stem(each)].append(each)
    alike = defaultdict(list)
    for stem, namesakes in stems.items():
        for each in namesakes:
            alike[stem + _side_letter(each, namesakes)].append(each)
    taken = {each.name.casefold() for each in ship.compartments if each.name not in renamed}
    names = {}
    for shared, group in alike.items():
        for each, name in _told_apart(shared, group):
            names[each.name] = free_name(name, taken)
            taken.add(names[each.name].casefold())
    return {name: names[name] for name in renamed if name in names}


def free_name(wanted: str, taken: Collection[str]) -> str:
    """The name, with a number if it is among those `taken`, which are case-folded."""
    if wanted.casefold() not in taken:
        return wanted
    numbered = (f"{wanted} ({number})" for number in count(2))
    return next(name for name in numbered if name.casefold() not in taken)


class _GeneralArrangement:
    """The rooms of a ship, and what each is to the others."""

    def __init__(self, ship: Ship) -> None:
        self._hull = hull = ship.hull.mesh
        self._hair = _HAIR * float(hull.extents.max())
        self.places = []
        for name, room in ship.layout.rooms.items():
            if not is_empty(mesh := mesh_of(hull, room.cells), hull):
                starboard, port = mesh.bounds[:, Y].tolist()
                side = (starboard > -self._hair) - (port < self._hair)
                self.places.append(_BoxedRoom(name, mesh.bounds, mesh.volume, side))
        self._low, self._high = np.stack([each.bounds for each in self.places], axis=1)
        self._volumes = np.array([each.volume for each in self.places])
        self._bottom_top = hull.bounds[0, Z] + _HIGHEST_BOTTOM * hull.extents[Z]
        self._zones = self._main_zones(_main_divisions(ship))
        self._peaks = {
            zone: name
            for zone, name in ((self._zones[0], "Fore peak"), (self._zones[-1], "Aft peak"))
            if zone[1] - zone[0] <= _LONGEST_PEAK * hull.extents[X]
        }
        self._numbered = [zone for zone in self._zones if zone not in self._peaks]

    def stem(self, place: _BoxedRoom) -> str:
        """Its name without its side."""
        zones, kind = self._zones_of(place), self._kind(place)
        if len(zones) == 1 and zones[0] in self._peaks:
            return self._peaks[zones[0]]
        numbers = [n for n, zone in enumerate(self._numbered, 1) if zone in zones]
        if not numbers or (len(numbers) > 1 and len(numbers) == len(self._numbered)):
            return "Deck space" if kind == "Tween deck" else kind
        if len(self._zones) == 1:
            return kind
        return f"{kind} {numbers[0]}" + (f"-{numbers[-1]}" if len(numbers) > 1 else "")

    def _main_zones(self, divisions: Sequence[float]) -> list[tuple[float, float]]:
        """From forward. One that is no room's own is only the step of a bulkhead."""
        aft, forward = self._hull.bounds[:, X].tolist()
        low, high = self._low[:, X], self._high[:, X]
        zones = [
            (start, end)
            for start, end in pairwise([aft, *divisions, forward])
            if (np.minimum(high, end) - np.maximum(low, start) > (high - low) / 2).any()
        ]
        return zones[::-1] or [(aft, forward)]

    def _zones_of(self, place: _BoxedRoom) -> list[tuple[float, float]]:
        """Those of which it runs through more than half, or else the one that has most of it."""
        aft, forward = place.bounds[:, X].tolist()
        shared = {zone: min(forward, zone[1]) - max(aft, zone[0]) for zone in self._zones}
        spanned = [zone for zone, length in shared.items() if length > (zone[1] - zone[0]) / 2]
        return spanned or [max(shared, key=shared.__getitem__)]

    def _kind(self, place: _BoxedRoom) -> str:
        low, high = place.bounds
        if high[Z] <= self._bottom_top:
            return "DB"
        size = high - low
        shared = np.maximum(np.minimum(self._high, high) - np.maximum(self._low, low), 0) / size
        abreast, in_plan = shared[:, X] * shared[:, Z], shared[:, X] * shared[:, Y]
        is_raised = self._low[:, Z] > low[Z] + self._hair
        if place.side:
            inboard = self._inboard_of(place)
            if abreast[inboard].sum() > 0.5:
                runs_under = in_plan[inboard & is_raised & (abreast > 0)].sum() > 0.25
                is_low = low[Z] < self._bottom_top
                has_bottom = in_plan[self._high[:, Z] <= low[Z] + self._hair].sum() > 0.25
                return "Wing and DB" if runs_under and is_low and not has_bottom else "Wing"
        between = (self._low[:, Y] > low[Y] + self._hair) & (
            self._high[:, Y] < high[Y] - self._hair
        )
        held = between & is_raised & (shared[:, Z] > 0.01)
        lengths = self._high[:, X] - self._low[:, X]
        if (self._volumes * shared[:, X] * size[X] / lengths)[held].sum() > place.volume / 2:
            return "Double hull"
        below = (self._high[:, Z] <= low[Z] + self._hair) & (self._high[:, Z] > self._bottom_top)
        return "Tween deck" if in_plan[below].sum() > 0.25 else "Hold"

    def _inboard_of(self, place: _BoxedRoom) -> Booleans:
        """The rooms on its side that stop short of its outer edge, or share it and are wider."""
        inner, outer = np.sort(place.side * np.array([self._low[:, Y], self._high[:, Y]]), axis=0)
        own_inner, own_outer = np.sort(place.side * place.bounds[:, Y])
        slack = np.where(inner < own_inner - self._hair, self._hair, -self._hair)
        return (outer > self._hair) & (outer < own_outer + slack)


def _main_divisions(ship: Ship) -> list[float]:
    """The rising x at which bulkheads close much of the section, up to the highest of them."""
    hull, idle = ship.hull.mesh, ship.layout.idle_bulkheads
    boxes = [
        np.clip(box.bounds, *hull.bounds)
        for each in ship.bulkheads
        if each.name not in idle
        for box in boxes_of(each)
        if box.axis == X
    ]
    areas: dict[float, float] = defaultdict(float)
    for low, high in boxes:
        areas[round(float(low[X] + high[X]) / 2, 6)] += (high[Y] - low[Y]) * (high[Z] - low[Z])
    height = max((high[Z] for _, high in boxes), default=0.0) - hull.bounds[0, Z]
    return sorted(x for x, area in areas.items() if area > _MAIN_SHARE * hull.extents[Y] * height)


def _side_letter(place: _BoxedRoom, namesakes: Sequence[_BoxedRoom]) -> str:
    """One on the centreline needs a letter only if a namesake lies beside it."""
    if place.side:
        return " P" if place.side > 0 else " S"
    beside = (each for each in namesakes if each.side)
    is_flanked = any(len(_rows((place, e), X)) == len(_rows((place, e), Z)) == 1 for e in beside)
    return " C" if is_flanked else ""


def _told_apart(name: str, group: Sequence[_BoxedRoom]) -> Iterator[tuple[_BoxedRoom, str]]:
    """Each with the words that set it apart from the rest, as far as there are any."""
    for axis, (first, middle, last) in _APART.items():
        if len(rows := _rows(group, axis)) > 1:
            words = {2: [first, last], 3: [first, middle, last]}.get(len(rows))
            for number, row in enumerate(rows):
                word = words[number] if words else f"{'tier' if axis == Z else 'part'} {number + 1}"
                yield from _told_apart(f"{name} {word}", row)
            return
    for each in sorted(group, key=lambda each: (-round(each.volume, 6), each.bounds.tolist())):
        yield each, name


def _rows(group: Sequence[_BoxedRoom], axis: int) -> list[list[_BoxedRoom]]:
    """Those that are level with each other: from below, from forward or from inboard."""

    def span(place: _BoxedRoom) -> list[float]:
        sign = {X: -1, Y: place.side or 1, Z: 1}[axis]
        return sorted((sign * place.bounds[:, axis]).tolist())

    rows: list[list[_BoxedRoom]] = []
    reach = -np.inf
    for each in sorted(group, key=span):
        start, end = span(each)
        if (start + end) / 2 > reach:
            rows.append([])
        rows[-1].append(each)
        reach = max(reach, end)
    return rows
