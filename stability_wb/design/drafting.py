"""What a stroke on the arrangement means: where it snaps to, and which bulkhead it makes."""

import math
from collections.abc import Collection, Iterable
from dataclasses import replace
from itertools import count
from typing import Any

from stability_wb.design.travel import step_of
from stability_wb.errors import InputError
from stability_wb.geometry.arrays import Point
from stability_wb.model.arrangement.grid import plates_of
from stability_wb.model.arrangement.naming import proposed_names
from stability_wb.model.compartment import UNLIMITED, Bulkhead, Limits
from stability_wb.model.ship import Ship

KINDS = {"x": "Bulkhead", "y": "Longitudinal", "z": "Deck"}
_TANK_TOP = 0.25  # of the hull's height: the first deck below this is the top of a double bottom


def snapped(ship: Ship, axis: str, place: float, reach: float, without: str = "") -> float:
    """A bulkhead or the centreline within `reach` metres, or else a frame or a round figure.

    without: a bulkhead that does not attract.
    """
    marks = [0.0] if axis == "y" else []
    for each in ship.bulkheads:
        if each.axis == axis and each.surface is None and each.name != without:
            marks += [plate.limits[plate.axis][0] for plate in plates_of(each)]
    nearest = min(marks, key=lambda mark: abs(mark - place), default=math.inf)
    if abs(nearest - place) <= reach:
        return nearest
    if axis == "x" and ship.frame_spacing:
        return ship.frame_x(round((place - ship.ends[0]) / ship.frame_spacing))
    step = step_of(ship, axis)
    return round(round(place / step) * step, 9)


def snapped_end(ship: Ship, axis: str, place: float, reach: float, shell: Limits) -> float:
    """As `snapped`, for an end of a bulkhead. At the shell it is infinite, and follows the hull."""
    end = snapped(ship, axis, place, reach)
    is_on_bulkhead = any(b.axis == axis and abs(b.position) == abs(end) for b in ship.bulkheads)
    margin = 0.0 if is_on_bulkhead else reach / 2
    if place <= shell[0] + margin:
        return -math.inf
    return math.inf if place >= shell[1] - margin else end


def drawn_bulkhead(
    ship: Ship,
    axis: str,
    point: Point,
    extent: dict[str, Limits],
    *,
    mirrored: bool = True,
    taken: Collection[str] = (),
) -> Bulkhead:
    """A new plane bulkhead through `point`, named by its kind.

    extent: as far as it was drawn. Otherwise it reaches the shell, but a longitudinal one stands
    between the decks above and below the point. taken: more names that are not free.
    """
    position = point["xyz".index(axis)]
    low, high = ship.hull.mesh.bounds[:, "xyz".index(axis)]
    if not low < position < high:
        raise InputError(f"{axis} = {position:g} m is outside the hull. Choose a place within it.")
    limits: dict[str, Any] = dict(extent)
    if axis == "y" and "z" not in limits:
        limits["z"] = _between_decks(ship, point)
    taken = {*taken, *(each.name for each in ship.bulkheads)}
    is_tank_top = axis == "z" and position - low < _TANK_TOP * (high - low)
    name = "Tank top" if is_tank_top and "Tank top" not in taken else free_name(KINDS[axis], taken)
    made = Bulkhead(name, axis, position, **limits)
    made = replace(made, mirrored=mirrored and _is_to_one_side(made))
    if made.mirrored and axis == "y":
        made = replace(made, position=abs(position))
    require_clear(ship, made, "Drag its end to lengthen it.")
    return made


def require_clear(ship: Ship, bulkhead: Bulkhead, remedy: str = "Choose another place.") -> None:
    for other in ship.bulkheads:
        if other.name != bulkhead.name and _overlap(other, bulkhead):
            raise InputError(f"'{other.name}' already stands there. {remedy}")


def with_end_at(bulkhead: Bulkhead, axis: str, end: int, place: float) -> Bulkhead:
    """end: 0 for its lower limit on `axis`, 1 for its upper."""
    limits = list(getattr(bulkhead, axis))
    limits[end] = place
    if not limits[0] < limits[1]:
        raise InputError(f"An end of '{bulkhead.name}' cannot pass its other end.")
    extent: dict[str, Any] = {axis: tuple(limits)}
    return replace(bulkhead, **extent)


def free_name(stem: str, taken: Collection[str]) -> str:
    return next(name for number in count(1) if (name := f"{stem} {number}") not in taken)


def new_names(before: Ship, after: Ship) -> dict[str, str]:
    """What to call the spaces of `after` that nobody has named, by their present names.

    A name that was proposed is proposed afresh while the space has no purpose, or if it is divided.
    """
    was_proposed = {name for name, new in proposed_names(before).items() if name == new}
    old, rooms, proposed = before.layout.rooms, after.layout.rooms, proposed_names(after)
    divided = {name: _parent(name, old) for name in proposed if name not in old}
    free = []
    for name in proposed:
        origin = divided.get(name) or name
        is_untouched = rooms[name].compartment.purpose == "void" or origin in divided.values()
        if not rooms[name].named or (origin in was_proposed and is_untouched):
            free.append(name)
    kept = {*rooms, *(each.name for each in after.layout.lost)} - {*free}
    taken, names = {name.casefold() for name in kept}, {}
    for name in free:
        tries = (f"{proposed[name]} ({number})" for number in count(2))
        new = proposed[name]
        while new.casefold() in taken:
            new = next(tries)
        taken.add(new.casefold())
        names[name] = new
    return names


def _parent(part: str, names: Iterable[str]) -> str:
    """The compartment that a part was split from, as 'Hold 1' for 'Hold 1 (2)'."""
    return next((name for name in names if part.rpartition(" (")[0] == name), "")


def _between_decks(ship: Ship, point: Point) -> Limits:
    x, y, z = point
    levels = [
        each.position
        for each in ship.bulkheads
        if each.axis == "z" and each.surface is None
        for plate in plates_of(each)
        if plate.limits[0][0] <= x <= plate.limits[0][1]
        and plate.limits[1][0] <= y <= plate.limits[1][1]
    ]
    below = max((level for level in levels if level <= z), default=UNLIMITED[0])
    return below, min((level for level in levels if level > z), default=UNLIMITED[1])


def _is_to_one_side(bulkhead: Bulkhead) -> bool:
    if bulkhead.axis == "y":
        return bulkhead.position != 0
    return bulkhead.y[0] >= 0 or bulkhead.y[1] <= 0


def _overlap(first: Bulkhead, second: Bulkhead) -> bool:
    """Whether two bulkheads share some of one plane."""
    if first.surface is not None or first.axis != second.axis:
        return False
    return any(
        all(
            abs(a[0] - b[0]) < 1e-6 if axis == one.axis else max(a[0], b[0]) < min(a[1], b[1])
            for axis, (a, b) in enumerate(zip(one.limits, other.limits, strict=True))
        )
        for one in plates_of(first)
        for other in plates_of(second)
    )
