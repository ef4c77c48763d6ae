"""A ship with bulkheads added or removed, that keeps its compartments and what is in them."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from stability_wb.errors import InputError
from stability_wb.geometry.cutting import cut_level
from stability_wb.geometry.mesh import Mesh
from stability_wb.model.arrangement.layout import Room, lay_out, space_sides
from stability_wb.model.arrangement.succession import common_part, successors
from stability_wb.model.compartment import PURPOSES, Bulkhead, Compartment, Opening
from stability_wb.model.condition import Condition, Fill
from stability_wb.model.measured import Measured
from stability_wb.model.ship import Ship
from stability_wb.solver.fills import TankLoad, tank_load

_NEARLY_LEVEL = 0.02  # parts of a tank that would be filled this much alike are filled alike

Shares = Mapping[str, Mapping[Room, Mesh]]  # by an old room's name, what each new one has of it


class Rearranged(NamedTuple):
    """A ship with other bulkheads, and what became of its compartments.

    Attributes
    ----------
    ship : Ship
        With the new bulkheads.
    notes : tuple of str
        What was split or joined.
    warnings : tuple of str
        What could not be kept as it was.
    is_redivided : bool
        If False, the compartments and the fills are as they were.
    """

    ship: Ship
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    is_redivided: bool = False


def with_bulkheads(ship: Ship, bulkheads: Iterable[Bulkhead]) -> Rearranged:
    """Give a ship other bulkheads, and keep its compartments and what is in them.

    The parts of a divided compartment inherit its purpose, permeability and fills. Compartments
    that are no longer divided become one. Each condition keeps its mass of liquid.

    Parameters
    ----------
    ship : Ship
        It is not changed.
    bulkheads : iterable of Bulkhead
        All that the new ship has. One with the name of an old one is that one, moved.

    Returns
    -------
    Rearranged
        The new ship, with notes and warnings.

    Raises
    ------
    InputError
        If the bulkheads do not make a valid ship.
    """
    plain, old = replace(ship, bulkheads=tuple(bulkheads)), ship.layout
    kept = _names_in_use(ship)
    if not kept or not _is_redivided(ship, plain):
        return Rearranged(plain)
    places = {each.name: each.position for each in ship.bulkheads}
    # One that passes another is as good as removed and added. In a proposal, many move and few go.
    have_moved = places.keys() != {each.name for each in plain.bulkheads} and any(
        places.get(each.name, each.position) != each.position for each in plain.bulkheads
    )
    return _with_contents_shared(ship, plain, successors(old, plain.bulkheads, kept, have_moved))


def with_arrangement_settled(ship: Ship) -> Ship:
    """The same ship, in which compartments and the spaces in use will follow any move.

    A space that is known only by a point, or by its number, learns the bulkheads round it.
    """
    rooms = ship.layout.rooms

    def settled(each: Compartment) -> Compartment:
        is_loose = each.name in rooms and not all(anchor.sides for anchor in each.spaces)
        return rooms[each.name].compartment if is_loose else each

    used = _names_in_use(ship)
    spare = [room.compartment for room in rooms.values() if not room.named and room.name in used]
    compartments = (*map(settled, ship.compartments), *spare)
    return ship if compartments == ship.compartments else replace(ship, compartments=compartments)


def _names_in_use(ship: Ship) -> set[str]:
    used = [each.compartment or "" for each in ship.openings]
    used += [name for each in ship.damages for name in each.compartments]
    used += [fill.compartment for each in ship.conditions for fill in each.fills]
    wanted = {name.strip().casefold() for name in used}
    return {n for n, room in ship.layout.rooms.items() if room.named or n.casefold() in wanted}


def _is_redivided(ship: Ship, plain: Ship) -> bool:
    """Not if each space keeps its bulkheads, as compartments follow a move by themselves."""
    if not any(room.compartment.spaces for room in ship.layout.rooms.values()):
        return False
    if {each.name for each in ship.bulkheads} != {each.name for each in plain.bulkheads}:
        return True
    before, after = (space_sides(ship.hull.mesh, one.bulkheads) for one in (ship, plain))
    return before != after


def _with_contents_shared(
    ship: Ship, plain: Ship, heirs: Mapping[str, list[Compartment]]
) -> Rearranged:
    old = ship.layout
    compartments = (*(each for parts in heirs.values() for each in parts), *old.lost)
    rooms = lay_out(old.hull, plain.bulkheads, compartments).rooms
    shares = {
        name: {
            r: part for r in rooms.values() if r.named and (part := common_part(old.rooms[name], r))
        }
        for name in heirs
    }
    places = {
        name: [rooms[each.name] for each in parts]
        or sorted(shares[name], key=lambda room: shares[name][room].volume)[-1:]
        for name, parts in heirs.items()
    }
    messages = [_note_and_warning(old.rooms[name], found) for name, found in places.items()]
    warnings = [warning for _, warning in messages if warning]
    conditions = []
    for each in ship.conditions:
        fills, spilt = _fills(ship, each, shares)
        conditions.append(replace(each, fills=fills))
        if spilt > 0.05:
            text = "In '{}', {:.1f t} no longer fits in the tanks. Fill them anew."
            warnings.append(Measured(text, each.name, spilt))
    by_key = {name.casefold(): found for name, found in places.items()}

    def names_for(names: Sequence[str]) -> tuple[str, ...]:
        now = (
            [r.name for r in by_key.get(name.strip().casefold(), ())] or [name] for name in names
        )
        return tuple(dict.fromkeys(name for group in now for name in group))

    made = replace(
        plain,
        compartments=compartments,
        conditions=tuple(conditions),
        openings=tuple(_reassigned(each, by_key) for each in ship.openings),
        damages=tuple(replace(d, compartments=names_for(d.compartments)) for d in ship.damages),
    )
    return Rearranged(made, tuple(note for note, _ in messages if note), tuple(warnings), True)


def _note_and_warning(room: Room, places: Sequence[Room]) -> tuple[str, str]:
    """A note of what became of a room, and a warning if it has lost its purpose."""
    if not places:
        return "", f"Compartment '{room.name}' is gone. Name the space that has its place."
    if len(places) > 1:
        return f"'{room.name}' is split off as {', '.join(repr(r.name) for r in places[1:])}.", ""
    if (heir := places[0]).name == room.name:
        return "", ""
    note = f"'{room.name}' is now part of '{heir.name}'."
    was, now = (PURPOSES[each.compartment.purpose].title.lower() for each in (room, heir))
    if was == now:
        return note, ""
    return note, f"{note} It was for {was}, and that is for {now}. Check it."


def _reassigned(opening: Opening, places: Mapping[str, Sequence[Room]]) -> Opening:
    """To the nearest part of its compartment, or to the ship at large if that is gone."""
    if (found := places.get((opening.compartment or "").strip().casefold())) is None:
        return opening

    def distance(room: Room) -> float:
        nearest = np.clip(opening.position, *room.mesh.bounds)
        return float(np.linalg.norm(nearest - opening.position))

    return replace(opening, compartment=min(found, key=distance).name if found else None)


def _fills(ship: Ship, condition: Condition, shares: Shares) -> tuple[tuple[Fill, ...], float]:
    """The fills of the new rooms, and the tonnes that they cannot hold."""
    fills, spilt = [], 0.0
    poured: dict[Room, list[tuple[Fill, TankLoad, float]]] = defaultdict(list)
    for fill in condition.fills:
        try:
            tank = tank_load(ship.layout.room(fill.compartment), fill)
        except InputError:  # it stays as it is, and is named when the condition is used
            fills.append(fill)
            continue
        parts = shares[tank.name]
        spilt += 0.0 if parts else tank.mass
        for room, share in _poured(tank, parts):
            poured[room].append((fill, tank, share))
    for room, sources in poured.items():
        fill, tank, share = sources[0]
        if len(sources) == 1 and (room.name, room.cells) == (tank.name, tank.room.cells):
            fills.append(fill)
            continue
        volume = sum(share * tank.volume for _, tank, share in sources)
        mass = sum(share * tank.mass for _, tank, share in sources)
        density = round(mass / volume, 12) if volume else tank.density
        spilt += max(0.0, volume - room.capacity) * density
        is_usual = not fill.density and density == PURPOSES[room.compartment.purpose].density
        fraction = min(1.0, round(volume / room.capacity, 10))
        held = fraction * room.capacity
        amounts = {"mass": round(held * density, 6), "volume": round(held, 6)}
        measure = fill.amount[0]  # tonnes stay tonnes, which a later move then keeps
        amount = {measure: amounts[measure]} if measure in amounts else {"fraction": fraction}
        fills.append(Fill(room.name, density=None if is_usual else density, **amount))
    return tuple(fills), spilt


def _poured(tank: TankLoad, parts: Mapping[Room, Mesh]) -> Iterator[tuple[Room, float]]:
    """The share of the liquid that each new room gets. It stays where it lies, at its level."""
    purpose = tank.room.compartment.purpose
    parts = {r: m for r, m in parts.items() if r.compartment.purpose == purpose} or parts
    if not parts:
        return
    level = tank.room.mesh.bounds[0, 2] + tank.sounding
    whole = np.array([mesh.volume for mesh in parts.values()])
    wet = np.array([cut_level(mesh, level).volume[0] for mesh in parts.values()])
    is_alike = not wet.sum() > 0 or np.ptp(wet / whole) <= _NEARLY_LEVEL
    amounts = whole if is_alike else wet
    pairs = zip(parts, (amounts / amounts.sum()).tolist(), strict=True)
    yield from ((room, share) for room, share in pairs if share > 1e-9)
