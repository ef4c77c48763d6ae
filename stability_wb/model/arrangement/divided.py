"""Compartments that a bulkhead has come to divide unannounced, as when its sketch is edited."""

from collections.abc import Iterator
from dataclasses import replace

from stability_wb.model.arrangement.grid import Space
from stability_wb.model.arrangement.layout import Room, lay_out
from stability_wb.model.arrangement.matching import holds
from stability_wb.model.compartment import Anchor, Compartment
from stability_wb.model.ship import Ship


def with_divided_kept(ship: Ship) -> tuple[Ship, tuple[str, ...]]:
    """The ship in which such a compartment has both its parts, and a warning of each.

    Otherwise one part would be unassigned, and its share of every fill would leave the ship.
    """
    rooms = ship.layout.rooms
    spare = [room.compartment.spaces[0] for room in rooms.values() if not room.named]
    compartments, warnings = list(ship.compartments), []
    for number, each in enumerate(ship.compartments):
        if not spare or each.name not in rooms:
            continue
        if found := list(_parts(ship, each, rooms[each.name], spare)):
            parts = tuple(anchor for anchor, _ in found)
            spare = [anchor for anchor in spare if anchor not in parts]
            compartments[number] = replace(
                each, spaces=(*rooms[each.name].compartment.spaces, *parts)
            )
            warnings.append(
                f"Bulkhead '{found[0][1]}' now divides '{each.name}', whose parts still count as "
                "one compartment. Split it under Compartments."
            )
    return (replace(ship, compartments=tuple(compartments)) if warnings else ship), tuple(warnings)


def _parts(
    ship: Ship, stored: Compartment, room: Room, spare: list[Anchor]
) -> Iterator[tuple[Anchor, str]]:
    """The spare spaces that, but for a bulkhead new to it, would be the compartment's own."""
    before = {anchor.sides for anchor in stored.spaces if anchor.sides}
    known = {side.bulkhead for sides in before for side in sides}
    new = {side.bulkhead for each in room.compartment.spaces for side in each.sides} - known
    if not (before and new):
        return
    others = [each for each in ship.bulkheads if each.name not in new]
    for whole in lay_out(room.hull, others, (), True).rooms.values():
        space = Space(whole.cells, whole.compartment.spaces[0])
        is_own = any(holds(space, each.point) for each in room.compartment.spaces)
        if is_own and space.anchor.sides in before:
            yield from ((anchor, min(new)) for anchor in spare if holds(space, anchor.point))
