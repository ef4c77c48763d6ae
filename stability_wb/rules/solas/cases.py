"""The damage cases of the index at one loading, each with its p, v and s."""

from collections.abc import Sequence
from typing import NamedTuple

from stability_wb.model.ship import Ship
from stability_wb.progress import checkpoint
from stability_wb.rules.solas.damages import Height, Penetration, heights, require_few
from stability_wb.rules.solas.loadings import Loading
from stability_wb.rules.solas.probability import Statistics
from stability_wb.rules.solas.survival import SurvivalFactor, Survivals, find_survivals, numbers_of

_Extents = tuple[
    Penetration, Height, tuple[int, ...]
]  # the last: its sets of rooms, the whole first


class IndexCase(NamedTuple):
    """One damage at one draught.

    Attributes
    ----------
    draft : str
        "deepest", "partial" or "light".
    zones : tuple of int
        The first and last, counted from 1 aft.
    side : int
        -1 for starboard, +1 for port, or 0 for both.
    b, deck : float
        How far inboard, and up to what height, it goes at most, in m.
    p, v, s : float
        The factors of regulations 7-1 and 7-2. p includes r, and a half for one side.
    flooded : tuple of str
        The compartments of the worst of it and its lesser extents.
    survival : SurvivalFactor
        How s comes about.
    loss : float
        p·v·(1 - s), which it takes from its partial index.
    """

    draft: str
    zones: tuple[int, int]
    side: int
    b: float
    deck: float
    p: float
    v: float
    flooded: tuple[str, ...]
    survival: SurvivalFactor

    @property
    def s(self) -> float:
        return self.survival.s

    @property
    def loss(self) -> float:
        """What it takes from its partial index."""
        return self.p * self.v * (1 - self.survival.s)


def index_cases(
    ship: Ship,
    damages: Sequence[Penetration],
    statistics: Statistics,
    survivals: Sequence[Survivals],
) -> dict[Loading, list[IndexCase]]:
    """At each loading."""
    extents = {each: _extents(damages, statistics, each) for each in survivals}
    whole = {each: {sets[0] for _, _, sets in extents[each]} for each in survivals}
    find_survivals(ship, whole, lambda share: checkpoint(share / 2, "the damages"))
    # No lesser damage can be worse than one that is not survived.
    extents = {
        each: [(d, h, sets if each.found[sets[0]].s > 0 else sets[:1]) for d, h, sets in every]
        for each, every in extents.items()
    }
    lesser = {each: {b for _, _, sets in extents[each] for b in sets} for each in survivals}
    find_survivals(ship, lesser, lambda share: checkpoint((1 + share) / 2, "the lesser damages"))
    return {each.loading: _cases(ship, each, every) for each, every in extents.items()}


def _extents(
    damages: Sequence[Penetration], statistics: Statistics, survivals: Survivals
) -> list[_Extents]:
    every, dry = [], survivals.dry_rooms
    for damage in damages:
        for height in heights(damage.opened, statistics, survivals.loading.draft):
            every.append((damage, height, (*height.extents, *(b & dry for b in height.extents))))
        require_few(len(every))
    return every


def _cases(ship: Ship, survivals: Survivals, every: Sequence[_Extents]) -> list[IndexCase]:
    rooms, found, loading = list(ship.layout.rooms.values()), survivals.found, survivals.loading
    cases = []
    for damage, height, sets in every:
        worst = min(sets, key=lambda bits: found[bits].s)
        case = IndexCase(
            draft=loading.name,
            zones=(damage.first + 1, damage.last + 1),
            side=damage.side,
            b=damage.b,
            deck=height.deck,
            p=damage.p,
            v=height.v,
            flooded=tuple(rooms[number].name for number in numbers_of(worst)),
            survival=found[worst],
        )
        cases.append(case)
    return cases


def merged_sides(cases: Sequence[IndexCase]) -> tuple[IndexCase, ...]:
    """A damage that is the same from either side is listed once."""
    merged: dict[tuple[object, ...], IndexCase] = {}
    for case in cases:
        key = case.draft, case.zones, case.b, case.deck, case.v, case.flooded
        other_side = merged.get(key)
        merged[key] = case if other_side is None else case._replace(side=0, p=case.p + other_side.p)
    return tuple(merged.values())
