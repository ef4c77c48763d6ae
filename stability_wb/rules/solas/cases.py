"""The damage cases of the index at one loading, each with its p, v and s."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from stability_wb.model.ship import Ship
from stability_wb.rules.solas.damages import Penetration, heights, require_few
from stability_wb.rules.solas.loadings import Loading
from stability_wb.rules.solas.probability import Statistics
from stability_wb.rules.solas.survival import SurvivalFactor, Survivals, numbers_of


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
    loading: Loading,
    damages: Sequence[Penetration],
    statistics: Statistics,
    survivals: Survivals,
    done: Callable[[float], None],
) -> list[IndexCase]:
    rooms, found = list(ship.layout.rooms.values()), survivals.found
    dry = survivals.dry_rooms
    every = []
    for damage in damages:
        for height in heights(damage.opened, statistics, loading.draft):
            every.append((damage, height, (*height.extents, *(b & dry for b in height.extents))))
        require_few(len(every))
    survivals.find({sets[0] for _, _, sets in every}, lambda share: done(share / 2))
    # No lesser damage can be worse than one that is not survived.
    every = [(d, h, sets if found[sets[0]].s > 0 else sets[:1]) for d, h, sets in every]
    survivals.find({b for _, _, sets in every for b in sets}, lambda share: done((1 + share) / 2))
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
