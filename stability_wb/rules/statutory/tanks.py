"""Which compartments carry what, and which codes that brings in."""

from stability_wb.model.arrangement.layout import Room
from stability_wb.model.ship import Ship

OILS = ("liquid-cargo", "fuel", "diesel", "lubricant")
CODES = ("marpol", "igc", "ibc")
_MARPOL_SETS = {"marpol", "marpol-18", "marpol-27", "marpol-28"}
NO_DRAFT = "the design draught"
NO_DEADWEIGHT = "the deadweight, or a lightship and design draught"
TOUCHING = 1e-4  # metres


def rooms_for(ship: Ship, *purposes: str) -> list[Room]:
    return [room for room in ship.layout.rooms.values() if room.compartment.purpose in purposes]


def within_cargo_length(ship: Ship, *purposes: str) -> list[Room]:
    """The rooms with these purposes that reach into the length of the cargo tanks."""
    ends = [x for room in rooms_for(ship, "liquid-cargo") for x in room.mesh.bounds[:, 0]]
    aft, forward = min(ends) + TOUCHING, max(ends) - TOUCHING
    rooms = rooms_for(ship, *purposes)
    return [r for r in rooms if r.mesh.bounds[1, 0] > aft and r.mesh.bounds[0, 0] < forward]


def missing_tanks(ship: Ship) -> str:
    """What is needed if there is no cargo tank, or an oil tank has lost its space; else blank."""
    for each in ship.compartments:
        if each.purpose in OILS and each.name in ship.layout.losses:
            return f"a space for '{each.name}'"
    return "" if rooms_for(ship, "liquid-cargo") else "a compartment whose purpose is liquid-cargo"


def tank_codes(ship: Ship) -> tuple[str, ...]:
    """The codes that the ship's rules and inputs name. Unnamed liquid cargo is taken for oil."""
    kind = ship.basis.ship_type
    rules = {name.strip().lower() for name in ship.rules}
    gas = "igc" in rules or "igc_type" in ship.inputs or kind == "gas-carrier"
    chemicals = "ibc" in rules or "ibc_type" in ship.inputs
    tanker = kind == "tanker" or (
        kind is None and any(each.purpose == "liquid-cargo" for each in ship.compartments)
    )
    oil = (
        bool(rules & _MARPOL_SETS) or "oil" in ship.inputs or (tanker and not gas and not chemicals)
    )
    return tuple(code for code, named in zip(CODES, (oil, gas, chemicals), strict=True) if named)


def overlap(first: Room, second: Room, axis: int) -> bool:
    """Whether two rooms share a stretch of an axis."""
    low, high = first.mesh.bounds[:, axis]
    other_low, other_high = second.mesh.bounds[:, axis]
    return bool(min(high, other_high) - max(low, other_low) > TOUCHING)
