"""The factor s of sets of flooded rooms. One that has been found before is not found again."""

from collections import OrderedDict
from collections.abc import Callable, Collection, Hashable
from functools import cached_property
from typing import NamedTuple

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
from stability_wb.solver.flooding import CAPSIZES, LAST_HEEL, Residual, serial_of

STAGES = 4  # intermediate ones, for passenger ships
_FIRST_LOOK = 30.0  # degrees; most cases have shown s = 1 by then, and any that has no rest is lost
_BATCH, _REMEMBERED = 400, 200_000


class Survival(NamedTuple):
    """gz, range and heel: in the final stage, on its worse side. why: what keeps s below 1.

    at_least: the curve was not followed to its end, so gz and range may be greater.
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


_known: OrderedDict[Hashable, Survival] = OrderedDict()


def forget_survivals() -> None:
    """Start afresh, as a benchmark must."""
    _known.clear()


class Survivals:
    """At one loading. A set of rooms is a number, with a bit for each room of the layout.

    solved: how many sets were not known already.
    """

    def __init__(self, ship: Ship, solas: Solas, loading: Loading, breadth: float) -> None:
        self._ship, self._solas, self.loading, self._breadth = ship, solas, loading, breadth
        self._rooms = list(ship.layout.rooms.values())
        self._spaces = [
            (room.name, serial_of(room.mesh), self._permeability(room), room.compartment.purpose)
            for room in self._rooms
        ]
        hull, kind = serial_of(ship.hull.mesh), (solas.ship_type, solas.edition)
        weight = loading.mass, loading.lcg, loading.kg
        self._setting = hull, ship.density, weight, kind, self.heeling_moment
        self._openings = tuple(tuple(vars(each).values()) for each in ship.basis.openings)
        # Those that are left when the tanks are full, and take no water.
        self.dry_rooms = sum(
            1 << number
            for number, room in enumerate(self._rooms)
            if not editions.may_be_full(room.compartment, solas.edition)
        )
        self.found: dict[int, Survival] = {0: Survival(1.0, 1.0)}
        self.solved = 0

    def find(self, sets: Collection[int], done: Callable[[float], None]) -> None:
        """Put these sets in `found`. done: is told the share as the work goes on."""
        keys = {bits: self._key(bits) for bits in sets if bits not in self.found}
        for bits, key in keys.items():
            if (known := _known.get(key)) is not None:
                self.found[bits] = _known[key] = _known.pop(key, known)
        new = [bits for bits in keys if bits not in self.found]
        for start in range(0, len(new), _BATCH):
            done(start / len(new))
            waiting = new[start : start + _BATCH]
            for last in (_FIRST_LOOK, LAST_HEEL):
                for bits, flooding in zip(waiting, self.floodings(waiting, last), strict=True):
                    survival = self._judge(flooding)
                    if last == LAST_HEEL or _is_settled(flooding, survival):
                        self.found[bits] = survival
                        if not flooding.inlets:  # or it rests on rooms that its key does not name
                            _known[keys[bits]] = survival
                waiting = [bits for bits in waiting if bits not in self.found]
        self.solved += len(new)
        while len(_known) > _REMEMBERED:
            _known.popitem(last=False)

    def floodings(self, sets: Collection[int], last: float = LAST_HEEL) -> list[Flooding]:
        names = (tuple(self._rooms[n].name for n in numbers_of(bits)) for bits in sets)
        return flood(
            self._ship,
            self.loading.condition,
            [Damage(" + ".join(each), each) for each in names],
            stages=STAGES if self._solas.ship_type == "passenger" else 0,
            permeability=self._permeability,
            last=last,
        )

    @cached_property
    def heeling_moment(self) -> float:
        """The greatest of the passengers', the wind's and the survival craft's, in t·m."""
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
        return self._setting, self._openings, tuple(self._spaces[n] for n in numbers_of(bits))

    def _judge(self, flooding: Flooding) -> Survival:
        """The least, with the flooding spread and without: Explanatory Notes to 7-2, note 3."""
        return min(map(self._outcome, flooding.outcomes), key=lambda each: each.s)

    def _outcome(self, flooding: Flooding) -> Survival:
        if flooding.final.loss:
            loss = flooding.final.loss
            return Survival(0.0, why=f"It {'heels over 30°' if loss == CAPSIZES else loss}.")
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

    def _final(self, residual: Residual, ro_ro: bool) -> Survival:
        gz, reach, heel = _measures(residual)
        final = editions.s_final(self._solas, gz, reach, heel, ro_ro)
        moment = editions.s_moment(gz, self.loading.mass, self.heeling_moment)
        why = ""
        if wet := [each.name for each, above in residual.opening_heights.items() if above <= 0]:
            final, why = 0.0, f"'{wet[0]}' is under water."
        elif final < 1:
            heels = editions.s_final(self._solas, 1, 90, heel) < 1
            ends = residual.flooding and residual.flooding[0] == residual.end
            why = "It heels too far." if heels else "GZ or its range is too small."
            why += (
                f" '{residual.flooding[1]}' ends the range." if residual.flooding and ends else ""
            )
        elif moment < 1:
            why = "The heeling moment governs."
        return Survival(
            final * moment, final, 1.0, moment, gz, reach, heel, why, _goes_on(residual)
        )


def _is_settled(flooding: Flooding, survival: Survival) -> bool:
    """Whether s is what it would be if the curves went on beyond the first look."""
    stages = [stage for each in flooding.outcomes for stage in (each.final, *each.intermediate)]
    if any(stage.loss for stage in stages):
        return True
    may_loll = any(
        len(s.sides) == 1 and s.sweep and s.sweep.curve.slope[s.sweep.curve.heel == 0][0] <= 0
        for s in stages
    )
    ended = not any(_goes_on(side) for stage in stages for side in stage.sides)
    return not may_loll and (survival.s == 1 or ended)


def _goes_on(residual: Residual) -> bool:
    return residual.end == residual.curve.last


def _measures(residual: Residual) -> tuple[float, float, float]:
    """The greatest GZ within the range, the range, and the heel at rest."""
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
    twins = {room.name: named.get(key(room, -1)) for room in rooms}
    openings = {
        (o.position, o.kind, o.compartment and ship.layout.room(o.compartment).name)
        for o in ship.basis.openings
    }
    return None not in twins.values() and all(
        ((x, -y, z), kind, room and twins[room]) in openings for (x, y, z), kind, room in openings
    )
