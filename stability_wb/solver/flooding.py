"""The flooded ship at rest and beyond, for many cases at once."""

from collections import OrderedDict
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import count
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np

from stability_wb.errors import NoSolutionError
from stability_wb.geometry.arrays import Floats
from stability_wb.geometry.mesh import Mesh
from stability_wb.model.compartment import Opening
from stability_wb.model.condition import Condition
from stability_wb.model.ship import Ship
from stability_wb.solver.equilibrium import FoundersError
from stability_wb.solver.fills import Liquid
from stability_wb.solver.load import Flood, Load, reserve_of
from stability_wb.solver.righting import RightingCurve
from stability_wb.solver.stable_range import (
    Downflooding,
    downflooding,
    low_side,
    range_end,
    stable_range,
)
from stability_wb.solver.sweep import Sweep, is_near_upright, leaning_sweeps

SINKS, CAPSIZES, UPENDS = "sinks", "capsizes", "goes over its end"
LAST_HEEL = 60.0  # no rule lets a ship rest beyond 30°, or asks for levers beyond 50°
_REMEMBERED = 20_000


@dataclass(frozen=True, eq=False)
class Residual:
    """What is left towards one `side`, with that side positive. heel: where the ship rests.

    openings: those that lead to a space which is not flooded.
    """

    ship: Ship
    sweep: Sweep
    side: int
    curve: RightingCurve
    heel: float
    vanishing_angle: float | None
    openings: tuple[Opening, ...]

    @cached_property
    def flooding(self) -> Downflooding | None:
        """The heel at which the first unprotected opening dips, and its name."""
        return downflooding(self.sweep, self.openings, self.side, self.heel)

    @cached_property
    def end(self) -> float:
        """Where the range of stability ends, or the curve does."""
        return range_end(self.curve, self.vanishing_angle, self.flooding and self.flooding.heel)

    @property
    def gm(self) -> float:
        """At the heel of rest."""
        return float(np.diff(self.curve([self.heel, self.heel + 1e-3]))[0] / np.radians(1e-3))

    def heights(self, points: Any) -> Floats:
        """Above the sea, at rest."""
        return np.reshape(points, (-1, 3)) @ self._sea[:3] - self._sea[3]

    @cached_property
    def _sea(self) -> Floats:
        return self.sweep.plane_at(self.side * self.heel)

    @cached_property
    def opening_heights(self) -> dict[Opening, float]:
        leaky = [each for each in self.openings if each.kind != "watertight"]
        heights = self.heights([each.position for each in leaky]).tolist() if leaky else []
        return dict(zip(leaky, heights, strict=True))

    @cached_property
    def freeboard(self) -> float:
        """Least height of the deck edge."""
        return float(self.heights(self.ship.basis.deck_edge).min(initial=np.inf))


@dataclass(frozen=True, eq=False)
class FloodingStage:
    """One state of flooding. loss: empty, or why the ship has no position of rest.

    sides: the low side first, and the other too if the ship rests near upright or can loll to it.
    """

    load: Load
    loss: str
    sweep: Sweep | None = None
    sides: tuple[Residual, ...] = ()


def flooded_stages(
    ship: Ship, condition: Condition, loads: Sequence[Load], last: float = LAST_HEEL
) -> list[FloodingStage]:
    """Solve the loads in one batch. One that has been solved before is not solved again.

    last: the heel to go to. A ship that has not come to rest by then is said to capsize.
    A curve that stops short of the usual is for judging only: it is rough where GZ is adverse.
    """
    keys = [(_key(ship, load), last) for load in loads]
    found = {key: _solved.get(key) for key in keys}
    new = {
        k: load
        for k, load in zip(keys, loads, strict=True)
        if found[k] is None and reserve_of(ship, load) > 0
    }
    every = leaning_sweeps(ship, list(new.values()), last, only_righting=last < LAST_HEEL)
    for key, swept in zip(new, every, strict=True):
        if isinstance(swept, NoSolutionError) and not isinstance(swept, FoundersError):
            raise swept
        found[key] = _solved[key] = UPENDS if isinstance(swept, FoundersError) else swept
    while len(_solved) > _REMEMBERED:
        _solved.popitem(last=False)
    return [
        _stage(ship, load, found[key] or SINKS, last) for load, key in zip(loads, keys, strict=True)
    ]


def _stage(ship: Ship, load: Load, swept: Sweep | str, last: float) -> FloodingStage:
    if isinstance(swept, str):
        return FloodingStage(load, swept)
    openings = tuple(
        each
        for each in ship.basis.openings
        if each.compartment is None
        or not (each in load.ignored or ship.layout.room(each.compartment).name in load.open_to_sea)
    )
    return stage_of(
        ship, load, swept.scaled(load.mass / (load.mass - load.flood_water)), openings, last
    )


def stage_of(
    ship: Ship, load: Load, swept: Sweep, openings: tuple[Opening, ...], last: float
) -> FloodingStage:
    """Where the swept ship comes to rest. last: the heel that the sweep was meant to reach."""
    upright = int(swept.curve.heel.searchsorted(0))
    lever, gm = float(swept.curve.gz[upright]), float(swept.curve.slope[upright])
    low = low_side(lever, ship.breadth)
    is_near = is_near_upright(lever, gm, ship.breadth)
    sides: list[Residual] = []
    for side in (low, -low) if is_near or gm <= 0 else (low,):
        curve = swept.curve if side > 0 else swept.curve.mirrored()
        found = stable_range(curve, ship.breadth)
        if found is None:
            return FloodingStage(load, CAPSIZES if curve.last >= last else UPENDS, swept)
        if is_near or found.equilibrium >= 0:
            sides.append(Residual(ship, swept, side, curve, *found, openings))
    if len(sides) == 2 and sides[0].heel == 0 < sides[1].heel:
        sides.reverse()
    return FloodingStage(load, "", swept, tuple(sides))


# Keys hold numbers in place of meshes, so that remembering a result keeps no geometry alive.
_solved: OrderedDict[Hashable, Sweep | str] = OrderedDict()
_serials: WeakKeyDictionary[Mesh, int] = WeakKeyDictionary()
_next_serial = count()


def serial_of(mesh: Mesh) -> int:
    return _serials.get(mesh) or _serials.setdefault(mesh, next(_next_serial) + 1)


def _key(ship: Ship, load: Load) -> Hashable:
    every: tuple[Liquid | Flood, ...] = (*load.liquids, *load.floods)
    spaces = tuple((serial_of(each.mesh), *each[1:]) for each in every)
    sea = ship.density, load.wave
    return serial_of(ship.envelope), sea, load.mass, load.cog, load.virtual_rise, spaces


def forget_solved() -> None:
    """Start afresh, as a benchmark or a check of the memory must."""
    _solved.clear()
