"""The damages that a ship must survive whatever its index: regulation 8, and the fore peak."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from stability_wb.model.measured import Measured, joined
from stability_wb.model.ship import Ship
from stability_wb.model.solas import Solas
from stability_wb.rules.criterion import Criterion, Requirement
from stability_wb.rules.damage.cases import side_damages
from stability_wb.rules.damage.extents import DamageSpan, Extents, Machinery
from stability_wb.rules.solas import editions
from stability_wb.rules.solas.survival import Survivals, find_survivals, numbers_of
from stability_wb.rules.statutory.collision_bulkhead import collision_range, collision_span

_FEW, _MANY = 36, 400  # persons
_ABOVE_THE_WATER = 12.5  # m that a side damage reaches
_TOUCHING = 1e-4  # m
# That a compartment floods if it only reaches into the bow's length is recalled.
BOW = Requirement("solas/bow", "SOLAS II-1/8.1", "s with the bow flooded", "", recalled=True)
SIDE = Requirement("solas/side", "SOLAS II-1/8.2", "s after side damage", "")
_FORE_PEAK = {"1992": ("SOLAS II-1/25-6.2", False), "2020": ("SOLAS II-1/12.2", True)}


class FixedCases(NamedTuple):
    """sets: of rooms, as bits. least: the s that each must have. at_deepest: only there, on an
    even keel or by the bow.
    """

    requirement: Requirement
    least: float
    sets: tuple[int, ...]
    extent: str = ""
    at_deepest: bool = False


def fixed_cases(ship: Ship, solas: Solas, deepest: float, breadth: float) -> Iterator[FixedCases]:
    """deepest: that draught. breadth: the greatest at or below it."""
    basis, persons = ship.basis, solas.persons or 0.0
    if solas.edition in _FORE_PEAK:
        clause, recalled = _FORE_PEAK[solas.edition]
        asked = Requirement(
            "solas/fore-peak", clause, "s with the fore peak flooded", "", recalled=recalled
        )
        # With no bulkhead to be seen, it stands as far forward as one may.
        x = (collision_span(ship) or (collision_range(ship).forward,))[0]
        yield FixedCases(asked, 1.0, (_forward_of(ship, x),), at_deepest=True)
    if solas.ship_type != "passenger":
        return
    if persons >= _MANY:
        yield FixedCases(BOW, 1.0, (_forward_of(ship, basis.length_ends[1] - 0.08 * basis.length),))
    if persons >= _FEW:
        length = basis.length
        if solas.edition == "2009":
            length, persons = basis.subdivision_length, editions.weighted_persons(solas)
        extents = side_extents(length, breadth, persons)
        sets = side_damages(ship, extents, deepest, deepest + _ABOVE_THE_WATER)
        size = Measured(
            "Damage {:.2f m} long, {:.2f m} deep.", extents.side_length, extents.side_depth
        )
        yield FixedCases(SIDE, 0.9, tuple(sets), size)


def side_extents(length: float, breadth: float, persons: float) -> Extents:
    """Regulation 8.3: linear in the persons between those of 36 and of 400."""

    def extent(least: float, at_few: float) -> float:
        return float(
            np.interp(persons, (_FEW, _MANY), (max(least, at_few), max(least, 2 * at_few)))
        )

    along, inward = extent(3.0, 0.015 * length), extent(0.75, 0.05 * breadth)
    span = DamageSpan.ANYWHERE if persons >= _MANY else DamageSpan.BETWEEN_BULKHEADS
    return Extents(span, Machinery.LIKE_THE_REST, along, inward)


def fixed_criteria(
    ship: Ship, cases: Iterable[FixedCases], at_loadings: Sequence[Survivals]
) -> Iterator[Criterion]:
    """Each at its worst damage and loading. A tank is tried full as well as empty."""
    rooms = list(ship.layout.rooms)
    for requirement, least, sets, extent, at_deepest in cases:
        wanted = {}
        for survivals in at_loadings:
            loading = survivals.loading
            is_by_the_stern = loading.trim > 0 and survivals is not at_loadings[0]
            if not at_deepest or (loading.name == "deepest" and not is_by_the_stern):
                wanted[survivals] = {*sets, *(bits & survivals.dry_rooms for bits in sets)}
        find_survivals(ship, wanted, lambda _: None)
        found = [(e.found[bits], bits, e.loading) for e, every in wanted.items() for bits in every]
        worst, bits, loading = min(found, key=lambda each: (each[0].s, -each[1]))
        flooded = " + ".join(rooms[number] for number in numbers_of(bits))
        note = Measured(
            "{}, at the {} draught and a trim of {:z.2f m}. {}",
            flooded,
            loading.name,
            loading.trim,
            joined(worst.why, extent),
        )
        yield requirement.judge(worst.s, least, note if worst.s < 1 else extent)


def _forward_of(ship: Ship, x: float) -> int:
    """The rooms that reach forward of x, at any height."""
    rooms = ship.layout.rooms.values()
    return sum(1 << n for n, room in enumerate(rooms) if room.mesh.bounds[1, 0] > x + _TOUCHING)
