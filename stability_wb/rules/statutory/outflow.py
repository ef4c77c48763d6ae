"""MARPOL I/23: the mean outflow of oil, and the length of a small tanker's tanks."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from stability_wb.geometry.clipping import clip
from stability_wb.geometry.cutting import cut_level
from stability_wb.geometry.mesh import Mesh
from stability_wb.model.arrangement.layout import Room
from stability_wb.model.ship import Ship
from stability_wb.rules.criterion import Criterion, Requirement, Verdict, overall
from stability_wb.rules.grounds import NO_GROUNDS, Grounds, grounds_of, on_every_reading, withheld
from stability_wb.rules.statutory import outflow_probability as probability
from stability_wb.rules.statutory import tanks
from stability_wb.rules.statutory.shell import (
    PORT,
    STARBOARD,
    ShellPlating,
    ShellRegion,
    shell_of,
    waterline_gap,
)
from stability_wb.store import per_mesh

OUTFLOW = "outflow"  # its instrument
_CLAUSE = "MARPOL I/23"
MEAN = Requirement("marpol-23/outflow", _CLAUSE, "Mean outflow parameter OM", "", at_most=True)
LENGTH = Requirement("marpol-23/tank-length", _CLAUSE, "Length of a cargo tank", "m", at_most=True)
FILLING, PERMEABILITY, LEAST_PRESSURE = 0.98, 0.99, 5.0
TIDES, TIDE_WEIGHTS = (0.0, -2.5), (0.7, 0.3)


class OutflowParticulars(NamedTuple):
    """The ship's figures: x of the aft end of L, then L, ds, Ds, Bs, BB and C.

    density: nominal, in t/m³. pressure: of the inert gas, in kPa. c3: the factor on side outflow.
    """

    aft: float
    length: float
    draft: float
    depth: float
    side_breadth: float
    bottom_breadth: float
    capacity: float
    density: float
    pressure: float
    c3: float


@dataclass(frozen=True, eq=False)
class TankOutflow:
    """One tank's part of the mean outflow, in the symbols of MARPOL I/23.

    Attributes
    ----------
    room : Room
        The tank.
    volume : float
        Its oil at 98 %, in m³.
    y, side_probabilities : tuple of float
        Its distance from the side in m, and PS, for damage to starboard and to port.
    z, bottom_probability : float
        Its height above the bottom in m, and PB.
    oil_heights, losses : tuple of float
        hc in m and OB in m³, at tides of 0 and -2.5 m.
    capture, c3 : float
        The factors CDB on bottom outflow and C3 on side outflow.
    side, bottom, mean : float
        Its parts of OMS, of OMB and of their weighted sum, in m³.
    bottoms : tuple of float
        Its part of OMB at each tide, in m³.
    """

    room: Room
    volume: float
    y: tuple[float, ...]
    z: float
    side_probabilities: tuple[float, ...]
    bottom_probability: float
    oil_heights: tuple[float, ...]
    losses: tuple[float, ...]
    capture: float
    c3: float

    @property
    def side(self) -> float:
        """Its part of OMS, in m³: the mean of the two sides."""
        return self.c3 * self.volume * sum(self.side_probabilities) / 2

    @property
    def bottoms(self) -> tuple[float, ...]:
        """Its part of OMB at each tide."""
        return tuple(self.bottom_probability * self.capture * each for each in self.losses)

    @property
    def bottom(self) -> float:
        return float(np.dot(TIDE_WEIGHTS, self.bottoms))

    @property
    def mean(self) -> float:
        return 0.4 * self.side + 0.6 * self.bottom


@dataclass(frozen=True, eq=False)
class Outflow:
    """The mean outflow of oil under MARPOL I/23.

    Attributes
    ----------
    criteria : tuple of Criterion
        The outflow parameter, and the length of the tanks.
    basis : OutflowParticulars or None
        The ship's figures; None where an input is missing.
    tanks : tuple of TankOutflow
        Each tank's part.
    lengths : tuple of (Room, Criterion)
        Each cargo tank's length in m, for a deadweight under 5000 t.
    side, bottom : float
        OMS and OMB, in m³.
    parameter : float or None
        OM: the mean outflow over the capacity.
    verdict : Verdict
        The worst of the criteria.
    grounds : Grounds
        What the verdict rests on.
    """

    criteria: tuple[Criterion, ...]
    basis: OutflowParticulars | None = None
    tanks: tuple[TankOutflow, ...] = ()
    lengths: tuple[tuple[Room, Criterion], ...] = ()
    grounds: Grounds = NO_GROUNDS

    @property
    def verdict(self) -> Verdict:
        return overall(each.verdict for each in self.criteria)

    @property
    def side(self) -> float:
        """OMS, in m³."""
        return sum(each.side for each in self.tanks)

    @property
    def bottom(self) -> float:
        """OMB, in m³."""
        return sum(each.bottom for each in self.tanks)

    @property
    def parameter(self) -> float | None:
        """OM."""
        return sum(each.mean for each in self.tanks) / self.basis.capacity if self.basis else None


def oil_outflow(ship: Ship) -> Outflow:
    """The mean outflow of the cargo tanks, and of the fuel tanks within their length.

    Parameters
    ----------
    ship : Ship
        With its tanks, design draught and deadweight.

    Returns
    -------
    Outflow
        By MARPOL I/23. A criterion that lacks an input is not evaluated.

    Raises
    ------
    InputError
        If an input or a dimension of the ship cannot be meant.
    """
    unknown = withheld(ship, [OUTFLOW])
    found = _outflow(ship)
    criteria = on_every_reading(
        ship, [OUTFLOW], lambda read: (found if read is ship else _outflow(read)).criteria
    )
    criteria += tuple(unknown)
    assumed = {
        "inert_gas_pressure": "The inert gas is at the rule's least pressure, 5 kPa.",
        "two_cargo_bulkheads": "Whether two bulkheads run along the cargo is read off the tanks.",
    }
    assumptions = [text for key, text in assumed.items() if found.basis and key not in ship.inputs]
    grounds = grounds_of(ship, [OUTFLOW], (("", c) for c in criteria), assumptions=assumptions)
    return replace(found, criteria=criteria, grounds=grounds)


def _outflow(ship: Ship) -> Outflow:
    cargo = tanks.rooms_for(ship, "liquid-cargo")
    deadweight = ship.basis.deadweight
    missing = tanks.missing_tanks(ship)
    if missing or ship.design_draft is None:
        return _without(missing or tanks.NO_DRAFT)
    if deadweight is None or deadweight <= 0:
        return _without(tanks.NO_DEADWEIGHT if deadweight is None else "a deadweight above zero")
    rooms = cargo + tanks.within_cargo_length(ship, "fuel", "diesel")
    basis = _basis(ship, ship.design_draft, cargo, rooms, deadweight)
    found = Outflow((), basis, tuple(_tank(ship, basis, room) for room in rooms))
    if deadweight >= 5000:
        combination = ship.inputs.get("combination_carrier", False)
        limit = probability.outflow_limit(basis.capacity, combination)
        criteria = (
            MEAN.judge(found.parameter or 0.0, limit),
            LENGTH.not_applicable("The deadweight is 5000 t or more."),
        )
        return replace(found, criteria=criteria)
    lengths = tuple((room, _length(ship, basis, room, cargo)) for room in cargo)
    worst = min((each for _, each in lengths), key=lambda each: each.severity)
    criteria = MEAN.not_applicable("The deadweight is under 5000 t."), worst
    return replace(found, criteria=criteria, lengths=lengths)


def _without(missing: str) -> Outflow:
    return Outflow((MEAN.not_evaluated(missing), LENGTH.not_evaluated(missing)))


def _basis(
    ship: Ship, draft: float, cargo: list[Room], rooms: list[Room], deadweight: float
) -> OutflowParticulars:
    aft, forward = ship.basis.length_ends
    depth = ship.basis.depth
    keel = ship.basis.keel
    capacity = FILLING * PERMEABILITY * sum(room.volume for room in rooms)
    pressure = ship.inputs.get("inert_gas_pressure", LEAST_PRESSURE)
    stated = ship.inputs.get("two_cargo_bulkheads")
    two = stated == "yes" if stated else min(map(len, _rows(cargo))) >= 3
    return OutflowParticulars(
        aft=aft,
        length=forward - aft,
        draft=draft,
        depth=depth,
        side_breadth=ship.basis.breadth_below(draft),
        bottom_breadth=ship.basis.breadth_below(keel + 0.3 * (depth - keel)),
        capacity=capacity,
        density=deadweight / capacity,
        pressure=max(pressure, LEAST_PRESSURE) if pressure else 0.0,
        c3=0.77 if two else 1.0,
    )


@per_mesh(4)
def _sides_below(mesh: Mesh, level: float) -> tuple[float, float]:
    """The least and greatest y at or below a level; of the whole, if it all lies above."""
    below = clip(mesh, (0, 0, 1), level)
    starboard, port = (below if len(below) else mesh).bounds[:, 1].tolist()
    return starboard, port


def _rows(cargo: list[Room]) -> Iterator[list[Room]]:
    """The tanks that stand abreast, from starboard, in each stretch between their ends."""
    for aft, forward in pairwise(np.unique([room.mesh.bounds[:, 0] for room in cargo])):
        middle = (aft + forward) / 2
        here = [r for r in cargo if r.mesh.bounds[0, 0] < middle < r.mesh.bounds[1, 0]]
        row: list[Room] = []
        for room in sorted(here, key=lambda each: each.mesh.centroid[1]):
            # One that lies over or under the last adds no bulkhead.
            if not row or not _stacked(room, row[-1]):
                row.append(room)
        if row and forward - aft > tanks.TOUCHING:
            yield row


def _stacked(first: Room, second: Room) -> bool:
    return any(
        one.mesh.bounds[0, 1] < other.mesh.centroid[1] < one.mesh.bounds[1, 1]
        for one, other in ((first, second), (second, first))
    )


def _tank(ship: Ship, basis: OutflowParticulars, room: Room) -> TankOutflow:
    shell = shell_of(ship)
    mesh = room.mesh
    keel = ship.basis.keel
    depth = basis.depth - keel
    aft, forward = (mesh.bounds[:, 0] - basis.aft) / basis.length
    low, high = mesh.bounds[:, 2]
    starboard, port = np.divide(_sides_below(mesh, keel + 0.3 * depth), basis.bottom_breadth) + 0.5
    volume, z = FILLING * PERMEABILITY * room.volume, shell.keel_gap(mesh).width
    y = tuple(shell.side_gap(mesh, side) for side in (STARBOARD, PORT))
    sides = tuple(
        probability.side_probability(
            aft, forward, (low - keel) / depth, (high - keel) / depth, each / basis.side_breadth
        )
        for each in y
    )
    # hc of regulation 23: the oil that stays balances the sea outside, less the inert gas.
    head = (basis.draft + np.array(TIDES) - low) * 1.025 - basis.pressure / 9.81
    heights = np.maximum(head / basis.density, 0)
    on_shell = min(z, shell.gap(mesh, ShellRegion(ShellPlating.BOTTOM)).width) < tanks.TOUCHING
    left = PERMEABILITY * cut_level(mesh, low + heights).volume
    least_loss = 0.01 * volume if on_shell else 0.0
    losses = np.clip(volume - left, least_loss, volume)
    return TankOutflow(
        room=room,
        volume=volume,
        y=y,
        z=z,
        side_probabilities=sides,
        bottom_probability=probability.bottom_probability(aft, forward, port, starboard, z / depth),
        oil_heights=tuple(heights.tolist()),
        losses=tuple(losses.tolist()),
        capture=1.0 if on_shell or _over_oil(ship, room) else 0.6,
        c3=basis.c3,
    )


def _over_oil(ship: Ship, room: Room) -> bool:
    floor = room.mesh.bounds[0, 2]
    return any(
        other.mesh.bounds[0, 2] < floor - tanks.TOUCHING
        and other.mesh.bounds[1, 2] > floor - tanks.TOUCHING
        and tanks.overlap(room, other, 0)
        and tanks.overlap(room, other, 1)
        for other in tanks.rooms_for(ship, *tanks.OILS)
    )


def _length(ship: Ship, basis: OutflowParticulars, room: Room, cargo: list[Room]) -> Criterion:
    beta = waterline_gap(ship.hull.mesh, room.mesh, basis.draft).width / ship.basis.breadth
    rows = [row for row in _rows(cargo) if room in row]
    share = min(_length_share(room, row, beta) for row in rows or [[room]])
    note = f"'{room.name}', with bi/B = {beta:.3f}."
    length = round(float(room.mesh.extents[0]), 9)
    return LENGTH.judge(length, round(max(10.0, share * basis.length), 9), note)


def _length_share(room: Room, row: list[Room], beta: float) -> float:
    """The greatest length of a tank under regulation 23, as a share of L."""
    if len(row) >= 3 and (room in (row[0], row[-1]) or beta >= 0.2):
        return 0.2
    on_centreline = np.abs(room.mesh.bounds[:, 1]).min() < 1e-3
    return 0.25 * beta + 0.15 if len(row) > 1 and on_centreline else min(0.5 * beta + 0.1, 0.2)
