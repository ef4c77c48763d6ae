"""How far tanks must keep from the shell: MARPOL I/19 and 22, and the IGC and IBC Codes."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from stability_wb.geometry.arrays import Floats
from stability_wb.geometry.distance import Gap
from stability_wb.model import checks
from stability_wb.model.arrangement.layout import Room
from stability_wb.model.ship import Ship
from stability_wb.rules.criterion import Criterion, Requirement, Verdict, overall
from stability_wb.rules.grounds import Grounds, grounds_of, on_every_reading, withheld
from stability_wb.rules.statutory import tanks
from stability_wb.rules.statutory.collision_bulkhead import collision_criteria, collision_span
from stability_wb.rules.statutory.shell import ShellPlating, ShellRegion, shell_of, waterline_gap

WING = Requirement("marpol-19/side", "MARPOL I/19", "Wing space w", "m")
BOTTOM = Requirement("marpol-19/bottom", "MARPOL I/19", "Double bottom h", "m")
FORWARD = Requirement("marpol-19/forward", "MARPOL I/19", "Oil aft of the collision bulkhead", "m")
PUMP_ROOM = Requirement("marpol-22/bottom", "MARPOL I/22", "Pump room double bottom", "m")
CLEARANCES = "clearances"  # its instrument
_ALLOWANCE = 5e-5  # metres: a tank drawn at the limit must not fail by the rounding of a mesh file


@dataclass(frozen=True, eq=False)
class Clearance:
    """One compartment under one requirement.

    Attributes
    ----------
    room : Room
        The compartment.
    criterion : Criterion
        Its distance against the least one, in m.
    gap : Gap
        The line along which it is nearest, in ship axes and m.
    reaches : tuple of ShellRegion
        The parts of the shell that it was measured to.
    """

    room: Room
    criterion: Criterion
    gap: Gap
    reaches: tuple[ShellRegion, ...] = ()


@dataclass(frozen=True, eq=False)
class Clearances:
    """The tanks' distances from the shell, and the place of the collision bulkhead.

    Attributes
    ----------
    ship : Ship
        What was judged.
    codes : tuple of str
        The codes that were applied.
    criteria : tuple of Criterion
        The worst compartment under each requirement, and the collision bulkhead's place.
    rooms : tuple of Clearance
        Every compartment under every requirement.
    offending : list of Clearance
        Those that fail, the worst first.
    verdict : Verdict
        The worst of the criteria.
    grounds : Grounds
        What the verdict rests on.
    """

    ship: Ship
    codes: tuple[str, ...]
    criteria: tuple[Criterion, ...]
    rooms: tuple[Clearance, ...]

    @property
    def verdict(self) -> Verdict:
        return overall(each.verdict for each in self.criteria)

    @cached_property
    def grounds(self) -> Grounds:
        clauses = dict.fromkeys(each.clause for each in self.criteria if each.clause)
        found = (("", each) for each in self.criteria)
        return grounds_of(self.ship, [CLEARANCES], found, rule="; ".join(clauses))

    @property
    def offending(self) -> list[Clearance]:
        """The worst first."""
        failed = (each for each in self.rooms if each.criterion.passed is False)
        return sorted(failed, key=lambda each: each.criterion.severity)

    def patches(self, clearance: Clearance) -> Floats:
        """The plating that a compartment is too near.

        Parameters
        ----------
        clearance : Clearance
            One of `rooms`.

        Returns
        -------
        ndarray, shape (n, 3, 3)
            Triangles of the shell in ship axes, in m.
        """
        shell = shell_of(self.ship)
        limit = (clearance.criterion.limit or 0.0) - _ALLOWANCE
        found = [shell.patches(clearance.room.mesh, each, limit) for each in clearance.reaches]
        return np.concatenate([np.empty((0, 3, 3)), *found])


def clearances(ship: Ship, codes: str | Iterable[str] | None = None) -> Clearances:
    """Judge the location of the tanks and of the collision bulkhead.

    Parameters
    ----------
    ship : Ship
        With its compartments and bulkheads.
    codes : str or iterable of str, optional
        Of "marpol", "igc" and "ibc"; by default those that apply to the ship.

    Returns
    -------
    Clearances
        A criterion that lacks an input is not evaluated.

    Raises
    ------
    InputError
        If a code is unknown, or an input of the ship cannot be meant.
    """
    if codes is None:
        codes = tanks.tank_codes(ship)
    listed = codes.split(",") if isinstance(codes, str) else codes
    chosen = tuple(dict.fromkeys(checks.one_of(tanks.CODES, c.strip(), "code") for c in listed))
    unknown = withheld(ship, [CLEARANCES])
    found = _clearances(ship, chosen)
    criteria = on_every_reading(
        ship,
        [CLEARANCES],
        lambda read: (found if read is ship else _clearances(read, chosen)).criteria,
    )
    return replace(found, criteria=(*criteria, *unknown))


def _clearances(ship: Ship, chosen: tuple[str, ...]) -> Clearances:
    found: list[Clearance | Criterion] = []
    for code in chosen:
        found += _marpol(ship) if code == "marpol" else _gas_or_chemical(ship, code)
    worst: dict[str, Criterion] = {}
    for each in found:
        one = each if isinstance(each, Criterion) else each.criterion
        if one.id not in worst or one.severity < worst[one.id].severity:
            worst[one.id] = one
    rooms = tuple(each for each in found if isinstance(each, Clearance))
    return Clearances(ship, chosen, (*worst.values(), *collision_criteria(ship)), rooms)


def double_hull(deadweight: float, breadth: float) -> tuple[float, float]:
    """The least w and h of regulation 19 for a deadweight."""
    if deadweight >= 5000:
        return min(max(0.5 + deadweight / 20_000, 1.0), 2.0), min(max(breadth / 15, 1.0), 2.0)
    return max(0.76, 0.4 + 2.4 * deadweight / 20_000), max(0.76, breadth / 15)


def gas_tank_distance(volume: float) -> float:
    """The least distance from the shell under the 2014 IGC Code, for a tank's gross volume."""
    if volume < 5000:
        return max(0.8, 0.75 + 0.2 * volume / 4000)
    return min(0.8 + volume / 25_000, 2.0)


def _judged(
    rule: Requirement, room: Room, gap: Gap, limit: float, reaches: tuple[ShellRegion, ...] = ()
) -> Clearance:
    if math.isinf(gap.width):
        return Clearance(room, rule.not_evaluated(f"shell plating round '{room.name}'"), gap)
    width = limit if abs(gap.width - limit) < _ALLOWANCE else gap.width
    criterion = rule.judge(width, limit, f"At '{room.name}'.")
    place = dict(zip("xyz", map(float, gap.start), strict=True))
    return Clearance(room, replace(criterion, details=place), gap, reaches)


def _normal(
    ship: Ship, rule: Requirement, room: Room, limit: float, *reaches: ShellRegion
) -> Clearance:
    gap = min(shell_of(ship).gap(room.mesh, each) for each in reaches)
    return _judged(rule, room, gap, limit, reaches)


def _marpol(ship: Ship) -> Iterator[Clearance | Criterion]:
    every = (WING, BOTTOM, FORWARD, PUMP_ROOM)
    deadweight = ship.basis.deadweight
    if missing := tanks.missing_tanks(ship):
        yield from (each.not_evaluated(missing) for each in every)
    elif deadweight is None:
        yield from (each.not_evaluated(tanks.NO_DEADWEIGHT) for each in every)
    elif deadweight < 600:
        yield from (each.not_applicable("The deadweight is under 600 t.") for each in every)
    else:
        # A space that holds oil protects nothing, so bunkers there must keep clear as cargo does.
        yield from _double_hull(ship, tanks.within_cargo_length(ship, *tanks.OILS), deadweight)
        yield _oil_forward(ship)
        yield from _pump_rooms(ship, deadweight)


def _double_hull(ship: Ship, cargo: list[Room], deadweight: float) -> list[Clearance | Criterion]:
    if deadweight >= 5000:
        return [*_large_tanker(ship, cargo, deadweight)]
    small = list(_small_tanker(ship, cargo, deadweight))
    if all(each.criterion.passed for each in small if isinstance(each, Clearance)):
        return small
    large = list(_large_tanker(ship, cargo, 5000))  # which a small tanker may follow instead
    return [*large] if all(each.criterion.passed for each in large) else small


def _large_tanker(ship: Ship, cargo: list[Room], deadweight: float) -> Iterator[Clearance]:
    """At the bilge, w governs the part of a tank above 1.5 h, and h the part below."""
    w, h = double_hull(deadweight, ship.basis.breadth)
    upper, lower = (1.5 * h, math.inf), (-math.inf, 1.5 * h)
    wing, bottom = (
        [ShellRegion(ShellPlating.BILGE | ShellPlating.SIDE, upper)],
        [ShellRegion(ShellPlating.BILGE, lower)],
    )
    # An upright side that runs on down, as at a square bilge, asks the lesser of the two.
    lesser = wing if w <= h else bottom
    lesser.append(ShellRegion(ShellPlating.SIDE, lower))
    for room in cargo:
        if w <= h or room.mesh.bounds[1, 2] > 1.5 * h:
            yield _normal(ship, WING, room, w, *wing)
        yield _normal(ship, BOTTOM, room, h, ShellRegion(ShellPlating.BOTTOM), *bottom)


def _small_tanker(
    ship: Ship, cargo: list[Room], deadweight: float
) -> Iterator[Clearance | Criterion]:
    """The inner bottom may run straight out to the bilge."""
    w, h = double_hull(deadweight, ship.basis.breadth)
    shell = shell_of(ship)
    wings = any(room.capacity > 700 for room in cargo)
    if not wings:
        yield WING.not_applicable("No tank holds more than 700 m³.")
    for room in cargo:
        if wings:
            yield _normal(ship, WING, room, w, ShellRegion(ShellPlating.BILGE | ShellPlating.SIDE))
        gap = min(shell.gap(room.mesh, ShellRegion(ShellPlating.FLAT)), shell.keel_gap(room.mesh))
        yield _judged(
            replace(BOTTOM, recalled=True), room, gap, h, (ShellRegion(ShellPlating.FLAT),)
        )


def _oil_forward(ship: Ship) -> Clearance | Criterion:
    span = collision_span(ship)
    if span is None:
        return FORWARD.not_evaluated("a collision bulkhead")
    room = max(tanks.rooms_for(ship, *tanks.OILS), key=lambda each: each.mesh.bounds[1, 0])
    x = float(room.mesh.bounds[1, 0])
    _, y, z = room.mesh.centroid.tolist()
    return _judged(FORWARD, room, Gap(span[0] - x, (x, y, z), (span[0], y, z)), 0.0)


def _pump_rooms(ship: Ship, deadweight: float) -> Iterator[Clearance | Criterion]:
    rooms = [room for room in tanks.rooms_for(ship, "machinery") if "pump" in room.name.lower()]
    if deadweight < 5000:
        yield PUMP_ROOM.not_applicable("The deadweight is under 5000 t.")
        return
    if not rooms:
        yield PUMP_ROOM.not_applicable("No machinery space has 'pump' in its name.")
    for room in rooms:
        x, y, _ = room.mesh.centroid.tolist()
        z = float(room.mesh.bounds[0, 2])
        gap = Gap(z - ship.basis.keel, (x, y, z), (x, y, ship.basis.keel))
        yield _judged(PUMP_ROOM, room, gap, double_hull(deadweight, ship.basis.breadth)[1])


def _gas_or_chemical(ship: Ship, code: str) -> Iterator[Clearance | Criterion]:
    """IGC Code 2.4 or IBC Code 2.6: cargo tanks lie inboard of the extent of damage."""
    gas = code == "igc"
    kind = ship.inputs.get(f"{code}_type")
    clause = "IGC 2.4" if gas else "IBC 2.6"
    cargo = tanks.rooms_for(ship, "liquid-cargo")
    name = code.upper()
    side = Requirement(f"{code}/tank-side", clause, f"{name}: tank inboard of the side", "m")
    bottom = Requirement(f"{code}/tank-bottom", clause, f"{name}: tank above the keel", "m")
    anywhere = Requirement(
        f"{code}/tank-shell", clause, f"{name}: tank from the shell", "m", recalled=gas
    )
    every = side, bottom, anywhere
    missing = tanks.missing_tanks(ship)
    if missing or kind is None:
        yield from (each.not_evaluated(missing or f"the ship's {code}_type") for each in every)
        return
    if kind == "3":
        yield from (each.not_applicable("Type 3 has no such rule.") for each in every)
        return
    draft = ship.design_draft
    depth = min(ship.basis.breadth / 5, 11.5)
    if kind not in ("1", "1G"):
        yield side.not_applicable(f"Type {kind} has no such rule.")
    elif draft is None:
        yield side.not_evaluated(tanks.NO_DRAFT)
    else:
        for room in cargo:
            yield _judged(side, room, waterline_gap(ship.hull.mesh, room.mesh, draft), depth)
    height = min(ship.basis.breadth / 15, 2 if gas else 6)
    for room in cargo:
        least = 0.76
        if gas:
            least = 0.8 if kind == "3G" else gas_tank_distance(room.volume)
        yield _judged(bottom, room, shell_of(ship).keel_gap(room.mesh), height)
        yield _normal(ship, anywhere, room, least, ShellRegion(ShellPlating.ALL))
