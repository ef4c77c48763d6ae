"""The four conditions that the IS Code asks of a cargo ship."""

from stability_wb.errors import InputError
from stability_wb.geometry.arrays import as_point
from stability_wb.geometry.cutting import cut_level
from stability_wb.model.compartment import PURPOSES
from stability_wb.model.condition import Condition, Fill, Weight
from stability_wb.model.ship import Ship
from stability_wb.solver.fills import NOMINALLY_FULL
from stability_wb.solver.load import unchecked_load

_HOLDS = ("dry-cargo", "container", "ro-ro")


def standard_conditions(ship: Ship) -> tuple[Condition, ...]:
    """Make the four conditions that the IS Code asks of a cargo ship.

    The cargo is homogeneous, fills every cargo space, and brings the ship to its design draught at
    departure. In ballast every ballast tank is full.

    Parameters
    ----------
    ship : Ship
        With a lightship, a design draught and compartments for cargo.

    Returns
    -------
    tuple of Condition
        Loaded and in ballast, each at departure and at arrival with a tenth of the consumables.

    Raises
    ------
    InputError
        If the ship lacks one of those, or has no deadweight left for cargo.
    """
    if not ship.lightship or ship.design_draft is None:
        raise InputError(
            f"The standard conditions need the lightship and design draught of {ship.name}."
        )
    rooms = ship.layout.rooms.values()
    stores = [room.name for room in rooms if PURPOSES[room.compartment.purpose].consumable]
    stages = {"departure": NOMINALLY_FULL, "arrival": 0.1}
    consumables = {stage: tuple(Fill(n, share) for n in stores) for stage, share in stages.items()}
    holds = [room for room in rooms if room.compartment.purpose in _HOLDS]
    tanks = [room for room in rooms if room.compartment.purpose == "liquid-cargo"]
    space = sum(room.capacity for room in holds) + NOMINALLY_FULL * sum(r.capacity for r in tanks)
    displacement = ship.density * float(cut_level(ship.hull.mesh, ship.design_draft).volume[0])
    cargo = (
        displacement
        - unchecked_load(ship, Condition("Departure", (), consumables["departure"])).mass
    )
    if not space:
        raise InputError(f"{ship.name} has no cargo space. Give a compartment a cargo purpose.")
    if cargo <= 0:
        raise InputError(
            f"Lightship and consumables alone take {ship.name} past its design draught."
        )
    density = round(cargo / space, 5)
    dry = [
        Weight(f"Cargo in {r.name}", density * r.capacity, as_point(r.mesh.centroid)) for r in holds
    ]
    liquid = [Fill(room.name, NOMINALLY_FULL, density) for room in tanks]
    ballast = [Fill(r.name, 1.0, ship.density) for r in rooms if r.compartment.purpose == "ballast"]
    return tuple(
        Condition(f"{name} {stage}", tuple(weights), (*fills, *consumables[stage]))
        for name, weights, fills in (("Loaded", dry, liquid), ("Ballast", [], ballast))
        for stage in stages
    )
