"""The ship's main compartments against the floodable length."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from stability_wb.design.floodable.curve import FloodableLength
from stability_wb.errors import InputError
from stability_wb.geometry.arrays import Floats
from stability_wb.geometry.sections import station
from stability_wb.model import checks
from stability_wb.model.compartment import UNLIMITED, Bulkhead
from stability_wb.model.ship import Ship

_SAME = 1e-6  # m
_TRIALS = 25


@dataclass(frozen=True)
class Triangle:
    """`count` adjacent main compartments. allowed: the permissible length at their middle."""

    aft: float
    forward: float
    count: int
    allowed: float

    @property
    def length(self) -> float:
        return self.forward - self.aft

    @property
    def margin(self) -> float:
        """Metres of length to spare."""
        return self.allowed - self.length

    @property
    def passes(self) -> bool:
        return self.margin >= -1e-9


def main_bulkheads(ship: Ship) -> list[Bulkhead]:
    """The plane transverse bulkheads that cross the whole section, from aft."""
    found = (each for each in ship.bulkheads if _is_main(ship, each))
    return sorted(found, key=lambda each: each.position)


def _is_main(ship: Ship, bulkhead: Bulkhead) -> bool:
    aft, forward = ship.hull.mesh.bounds[:, 0]
    if bulkhead.axis != "x" or bulkhead.surface is not None:
        return False
    if not aft + _SAME < bulkhead.position < forward - _SAME:
        return False
    if bulkhead.y == bulkhead.z == UNLIMITED:
        return True
    points = station(ship.hull.mesh, bulkhead.position).reshape(-1, 3)[:, 1:]
    low, high = np.transpose([bulkhead.y, bulkhead.z])
    return bool(((points >= low - _SAME) & (points <= high + _SAME)).all())


def limits_of(ship: Ship, positions: Sequence[float]) -> Floats:
    """The ends of the hull with bulkheads between, from aft and each place once."""
    return _distinct(np.append(ship.hull.mesh.bounds[:, 0], positions))


def _distinct(places: Floats) -> Floats:
    places = np.sort(places)
    return places[np.diff(places, prepend=-np.inf) > _SAME]


def spans_of(limits: Floats, count: int) -> tuple[Floats, Floats]:
    """Aft and forward ends of each run of `count` compartments, or of all if there are fewer."""
    count = min(count, len(limits) - 1)
    return limits[:-count], limits[count:]


def damage_length(length: float, criterion: str) -> float:
    """The length of side damage, in metres: of the IGC Code, or of SOLAS 90 for the margin line."""
    if criterion == "igc":
        return min(length ** (2 / 3) / 3, 14.5)
    return min(3 + 0.03 * length, 11)


def checked_count(count: int) -> int:
    if count not in (1, 2):
        raise InputError(f"The count of compartments that flood must be 1 or 2, not {count!r}.")
    return int(count)


def triangles(ship: Ship, curve: FloodableLength) -> list[Triangle]:
    """Each main compartment from aft, then each adjacent pair, solved at its own middle."""
    bulkheads = [each.position for each in main_bulkheads(ship)]
    limits = (limits_of(ship, bulkheads) if bulkheads else _compartment_limits(ship)).tolist()
    spans = [(a, f, n) for n in (1, 2) for a, f in zip(limits, limits[n:], strict=False)]
    if not spans:
        return []
    allowed = curve.allowed([(aft + forward) / 2 for aft, forward, _ in spans])
    return [Triangle(*span, most) for span, most in zip(spans, allowed.tolist(), strict=True)]


def _compartment_limits(ship: Ship) -> Floats:
    """Where compartments end, unless another runs on past that place."""
    ends = np.reshape([room.mesh.bounds[:, 0] for room in ship.layout.rooms.values()], (-1, 2))
    places = _distinct(ends.ravel())
    crossed = (ends[:, :1] + _SAME < places) & (places < ends[:, 1:] - _SAME)
    return places[~crossed.any(axis=0)]


def standing_range(
    ship: Ship, curve: FloodableLength, bulkhead_name: str, count: int = 1
) -> tuple[float, float] | None:
    """Find where a bulkhead may stand between its neighbours so that what it bounds passes.

    The ends of the range are interpolated between 25 trial positions.

    Parameters
    ----------
    ship : Ship
        Its other bulkheads stay where they are.
    curve : FloodableLength
        Of that ship.
    bulkhead_name : str
        A plane transverse bulkhead that crosses the whole section.
    count : int
        1 for the two compartments that end on it, 2 for the two pairs.

    Returns
    -------
    tuple of float or None
        The least and the greatest x in m, or None if it may stand nowhere.

    Raises
    ------
    InputError
        If there is no such main bulkhead, or `count` is not 1 or 2.
    """
    count, main = checked_count(count), main_bulkheads(ship)
    moving = checks.named({each.name: each for each in ship.bulkheads}, bulkhead_name, "bulkhead")
    if moving not in main:
        raise InputError(
            f"Bulkhead '{moving.name}' is not a plane across the whole section of the hull, "
            "so the floodable length does not place it. Choose a main transverse bulkhead."
        )
    limits = limits_of(ship, [each.position for each in main if each is not moving])
    ahead = int(limits.searchsorted(moving.position))
    places = np.linspace(limits[ahead - 1], limits[ahead], _TRIALS)
    far = limits[[max(ahead - count, 0), min(ahead + count, len(limits)) - 1], None]
    middles = ((places + far) / 2).ravel()
    allowed: Floats
    if curve.criterion == "igc":  # too slow to solve at every trial
        allowed = np.interp(middles, curve.study.stations, curve.allowed(curve.study.stations))
    else:
        allowed = curve.allowed(middles)
    behind, before = allowed.reshape(2, -1) - np.abs(places - far)
    low, high = _last_passing(places[::-1], before[::-1]), _last_passing(places, behind)
    return (low, high) if low <= high else None


def _last_passing(places: Floats, margins: Floats) -> float:
    """Where the margin first runs out; not a number if there is none to begin with."""
    if (margins >= 0).all():
        return float(places[-1])
    if not (first := int((margins < 0).argmax())):
        return np.nan
    return float(np.interp(0, margins[[first, first - 1]], places[[first, first - 1]]))
