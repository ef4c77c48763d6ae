"""The factor s of sets of flooded rooms. One that has been found before is not found again."""

from collections.abc import Callable, Collection, Hashable, Mapping
from functools import cached_property
from itertools import groupby
from operator import attrgetter, itemgetter
from typing import NamedTuple
from weakref import ref

import numpy as np

from stability_wb.geometry.cutting.mirror import is_symmetric
from stability_wb.geometry.mesh import is_box
from stability_wb.model.arrangement.layout import Room
from stability_wb.model.damage import Damage
from stability_wb.model.ship import Ship
from stability_wb.model.solas import Solas
from stability_wb.rules.envelope_loading import EnvelopeLoading
from stability_wb.rules.solas import editions
from stability_wb.rules.solas.loadings import Loading
from stability_wb.solver.damaged import Flooding, flood
from stability_wb.solver.fate import Fate
from stability_wb.solver.flooding import Residual, swept_loads
from stability_wb.solver.keys import field_values, ship_key
from stability_wb.solver.leaning import Enough
from stability_wb.solver.load import Load, load_of
from stability_wb.solver.shortcuts import takes_shortcuts
from stability_wb.solver.spreading import flooded_load
from stability_wb.store import Shelf

STAGES = 4  # intermediate ones, for passenger ships
_MOST_HEEL = 30.0  # degrees, at which s is 0 for any ship
_BATCH = 2000
# Settings that reach s only through the loading, or not at all.
_LEFT_OUT_OF_SOLAS = {"deepest", "partial", "light", "zones", "persons", "lifeboat_places"}


class SurvivalFactor(NamedTuple):
    """The factor s of regulation 7-2, and how it comes about.

    Attributes
    ----------
    s : float
        The lesser of `intermediate` and `final` times `moment`.
    final, intermediate, moment : float
        The factors of the final stage, the intermediate stages and the heeling moment.
    gz, range, heel : float or None
        The greatest GZ in m, and its range and the equilibrium heel in degrees: in the final stage,
        on its worse side. None if the ship is lost or nothing floods.
    why : str
        What keeps s below 1.
    at_least : bool
        The curve was not followed to its end, so `gz` and `range` may be greater.
    """

    s: float
    final: float = 0.0
    intermediate: float = 1.0
    moment: float = 1.0
    gz: float | None = None
    range: float | None = None
    heel: float | None = None
    why: str = ""
    at_least: bool = False


_factors: Shelf[SurvivalFactor] = Shelf(200_000)


class Survivals:
    """At one loading. A set of rooms is a number, with a bit for each room of the layout.

    solved: how many sets were not known already.
    """

    def __init__(self, ship: Ship, solas: Solas, loading: Loading, breadth: float) -> None:
        self._ship, self._solas, self.loading, self._breadth = ship, solas, loading, breadth
        self._rooms = list(ship.layout.rooms.values())
        # A room's mesh stands for its cells and spaces.
        self._room_keys = [
            (ref(room.mesh), field_values(room.compartment, {"cells", "spaces"}))
            for room in self._rooms
        ]
        self._setting = (
            ship_key(ship),
            field_values(solas, _LEFT_OUT_OF_SOLAS),
            field_values(loading, {"gm", "typed"}),
            tuple(map(field_values, ship.basis.openings)),
            self.heeling_moment,
            takes_shortcuts(),
        )
        # Those that are left when the tanks are full, and take no water.
        self.dry_rooms = sum(
            1 << number
            for number, room in enumerate(self._rooms)
            if not editions.may_be_full(room.compartment, solas.edition)
        )
        self.found: dict[int, SurvivalFactor] = {0: SurvivalFactor(1.0, 1.0)}
        self.solved = 0

    def unknown(self, sets: Collection[int]) -> list[int]:
        """Those that must be solved. Any that are remembered are put in `found`."""
        for bits in sets:
            if bits not in self.found and (known := _factors.get(self._key(bits))) is not None:
                self.found[bits] = known
        return [bits for bits in sets if bits not in self.found]

    def breached_loads(self, sets: Collection[int]) -> list[Load]:
        intact = load_of(self._ship, self.loading.condition)
        every = ([self._rooms[number] for number in numbers_of(bits)] for bits in sets)
        return [flooded_load(intact, rooms, self._permeability) for rooms in every]

    def solve(self, sets: Collection[int]) -> None:
        """Put them in `found`: from short curves where those settle s, and else from whole ones."""
        waiting = list(sets)
        for enough in dict.fromkeys((self.enough, None)):
            for bits, flooding in zip(waiting, self.floodings(waiting, enough), strict=True):
                survival = self._judge(flooding)
                if enough is None or _is_settled(flooding, survival, enough):
                    self.found[bits] = survival
                    if not flooding.inlets:  # or it rests on rooms that its key does not name
                        _factors.put(self._key(bits), survival)
            waiting = [bits for bits in waiting if bits not in self.found]
        self.solved += len(sets)

    def floodings(self, sets: Collection[int], enough: Enough | None = None) -> list[Flooding]:
        names = (tuple(self._rooms[n].name for n in numbers_of(bits)) for bits in sets)
        return flood(
            self._ship,
            self.loading.condition,
            [Damage(" + ".join(each), each) for each in names],
            stages=STAGES if self._solas.ship_type == "passenger" else 0,
            permeability=self._permeability,
            enough=enough,
            only_if_spreading=not self._solas.all_stages,
        )

    @cached_property
    def enough(self) -> Enough | None:
        """The range and GZ at which every factor of s is whole. None without the shortcuts."""
        if not takes_shortcuts():
            return None
        has_ro_ro = any(room.compartment.purpose == "ro-ro" for room in self._rooms)
        gz, gz_range = editions.full_credit(self._solas, has_ro_ro)
        return Enough(gz_range, max(gz, 0.04 + self.heeling_moment / self.loading.mass), _MOST_HEEL)

    @cached_property
    def heeling_moment(self) -> float:
        """The greatest of the passengers', the wind's and the survival craft's, in t·m: 7-2."""
        solas, draft = self._solas, self.loading.draft
        if solas.ship_type != "passenger":
            return 0.0
        wind = EnvelopeLoading(self._ship).windage(draft)
        return max(
            0.075 * (solas.passengers or 0) * 0.45 * self._breadth,
            120 * wind.area * (wind.height + (draft - self._ship.basis.keel) / 2) / 9806,
            solas.craft_moment or 0.0,
        )

    def _permeability(self, room: Room) -> float:
        return editions.permeability(room.compartment, self._solas.edition, self.loading.name)

    def _key(self, bits: int) -> Hashable:
        return self._setting, tuple(self._room_keys[n] for n in numbers_of(bits))

    def _judge(self, flooding: Flooding) -> SurvivalFactor:
        """The least, with the flooding spread and without: Explanatory Notes to 7-2, note 3."""
        return min(map(self._outcome, flooding.outcomes), key=lambda each: each.s)

    def _outcome(self, flooding: Flooding) -> SurvivalFactor:
        if flooding.final.fate is Fate.CAPSIZES:
            return SurvivalFactor(0.0, why="It heels over 30°.")
        if flooding.final.is_lost:
            return SurvivalFactor(0.0, why=f"It {flooding.final.fate_text}.")
        ro_ro = any(room.compartment.purpose == "ro-ro" for room in flooding.rooms)
        worst = min((self._final(side, ro_ro) for side in flooding.final.sides), key=lambda s: s.s)
        on_the_way = min(
            (
                min((editions.s_intermediate(*_measures(s)) for s in stage.sides), default=0.0)
                for stage in flooding.intermediate
            ),
            default=1.0,
        )
        worst = worst._replace(intermediate=on_the_way)
        if on_the_way < worst.s:
            return worst._replace(s=on_the_way, why="An intermediate stage governs.")
        return worst

    def _final(self, residual: Residual, ro_ro: bool) -> SurvivalFactor:
        gz, gz_range, heel = _measures(residual)
        final = editions.s_final(self._solas, gz, gz_range, heel, ro_ro)
        moment = editions.s_moment(gz, self.loading.mass, self.heeling_moment)
        why = ""
        if wet := [each.name for each, above in residual.opening_heights.items() if above <= 0]:
            final, why = 0.0, f"'{wet[0]}' is under water."
        elif final < 1:
            heels = editions.s_final(self._solas, 1, 90, heel) < 1
            why = "It heels too far." if heels else "GZ or its range is too small."
            if residual.flooding and residual.flooding.heel == residual.end:
                why += f" '{residual.flooding.opening}' ends the range."
        elif moment < 1:
            why = "The heeling moment governs."
        return SurvivalFactor(
            s=final * moment,
            final=final,
            moment=moment,
            gz=gz,
            range=gz_range,
            heel=heel,
            why=why,
            at_least=_goes_on(residual),
        )


def find_survivals(
    ship: Ship, wanted: Mapping[Survivals, Collection[int]], done: Callable[[float], None]
) -> None:
    """Put these sets in the `found` of each. done: is told the share as the work goes on.

    The loadings are swept together, as the few cases that founder take many small steps.
    """
    new = [(each, bits) for each, sets in wanted.items() for bits in each.unknown(sets)]
    for start in range(0, len(new), _BATCH):
        done(start / len(new))
        batch = {
            each: [bits for _, bits in pairs]
            for each, pairs in groupby(new[start : start + _BATCH], itemgetter(0))
        }
        for enough, alike in groupby(batch, attrgetter("enough")):
            loads = [load for each in alike for load in each.breached_loads(batch[each])]
            swept_loads(ship, loads, enough)
        for each, sets in batch.items():
            each.solve(sets)


def _is_settled(flooding: Flooding, survival: SurvivalFactor, enough: Enough) -> bool:
    """Whether s is what it would be if the curves went on to their ends."""
    stages = flooding.all_stages
    if any(stage.is_lost for stage in stages):
        return True
    may_loll = any(
        len(s.sides) == 1 and s.sweep and s.sweep.curve.slope[s.sweep.curve.heel == 0][0] <= 0
        for s in stages
    )
    if may_loll or survival.s == 1:
        return not may_loll
    unended = (_measures(side) for stage in stages for side in stage.sides if _goes_on(side))
    return all(gz >= enough.gz and gz_range >= enough.range for gz, gz_range, _ in unended)


def _goes_on(residual: Residual) -> bool:
    return residual.end == residual.curve.last


def _measures(residual: Residual) -> tuple[float, float, float]:
    """The greatest GZ within the range, the range, and the equilibrium heel."""
    heel, end = residual.heel, residual.end
    return residual.curve.peak(heel, end)[1], end - heel, abs(heel)


def numbers_of(bits: int) -> list[int]:
    numbers = []
    while bits:
        numbers.append((lowest := bits & -bits).bit_length() - 1)
        bits ^= lowest
    return numbers


def has_like_sides(ship: Ship) -> bool:
    """Whether damage to port is the mirror image of damage to starboard."""
    rooms, hull = list(ship.layout.rooms.values()), ship.hull.mesh
    shaped = any(cell.inside or cell.outside for room in rooms for cell in room.cells)
    if shaped or not (is_symmetric(hull) or (is_box(hull) and not hull.bounds[:, 1].sum())):
        return False

    def key(room: Room, side: int) -> Hashable:
        """Boxes cut from a symmetric hull that agree in all this are images of each other."""
        mesh, size = room.mesh, hull.extents[0]
        points = np.vstack(
            [np.sort(mesh.bounds * (1, side, 1), axis=0), mesh.centroid * (1, side, 1)]
        )
        numbers = np.append(points / size, mesh.volume / hull.volume).round(8).tolist()
        return *numbers, room.compartment.purpose, room.compartment.permeability

    named = {key(room, 1): room.name for room in rooms}
    mirror_images = {room.name: named.get(key(room, -1)) for room in rooms}
    openings = {
        (o.position, o.kind, o.compartment and ship.layout.room(o.compartment).name)
        for o in ship.basis.openings
    }
    return None not in mirror_images.values() and all(
        ((x, -y, z), kind, room and mirror_images[room]) in openings
        for (x, y, z), kind, room in openings
    )
