"""A ship in which every space is a compartment, named by its place."""

from dataclasses import replace

from stability_wb.errors import InputError
from stability_wb.model.arrangement.naming import free_name, proposed_names
from stability_wb.model.ship import Ship


def with_spaces_named(ship: Ship) -> Ship:
    """Make a compartment of each space that none has claimed, named by its place.

    The names are such as "Fore peak", "Hold 2" and "DB 3 P", numbered from forward. The new
    compartments are void. Fills, openings and damages that refer to a space follow it.

    Parameters
    ----------
    ship : Ship
        It is not changed, and its compartments keep their names.

    Returns
    -------
    Ship
        With the new compartments after its own.

    Raises
    ------
    InputError
        If the bulkheads and compartments do not make a valid ship.
    """
    layout = ship.layout
    spare = [room for room in layout.rooms.values() if not room.named]
    if not spare:
        return ship
    proposed, names = proposed_names(ship), {}
    taken = {each.name.strip().casefold() for each in ship.compartments}
    for room in spare:
        names[room.name] = free_name(proposed[room.name], taken)
        taken.add(names[room.name].casefold())

    def renamed(name: str) -> str:
        try:
            return names.get(layout.room(name).name, name)
        except InputError:  # it stays as it is, and is named when it is used
            return name

    added = [replace(room.compartment, name=names[room.name]) for room in spare]
    conditions = [
        replace(
            each, fills=tuple(replace(f, compartment=renamed(f.compartment)) for f in each.fills)
        )
        for each in ship.conditions
    ]
    damages = [
        replace(each, compartments=tuple(map(renamed, each.compartments))) for each in ship.damages
    ]
    return replace(
        ship,
        compartments=(*ship.compartments, *added),
        conditions=tuple(conditions),
        openings=tuple(
            replace(each, compartment=renamed(each.compartment)) if each.compartment else each
            for each in ship.openings
        ),
        damages=tuple(damages),
    )
