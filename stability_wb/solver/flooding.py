"""The flooded ship at its equilibrium and beyond, for many cases at once."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from stability_wb.errors import NoSolutionError
from stability_wb.geometry.arrays import Floats
from stability_wb.model.compartment import Opening
from stability_wb.model.condition import Condition
from stability_wb.model.ship import Ship
from stability_wb.solver.equilibrium import FoundersError
from stability_wb.solver.fate import Fate
from stability_wb.solver.keys import load_key, ship_key
from stability_wb.solver.leaning import LAST_HEEL, Enough, is_near_upright, leaning_sweeps
from stability_wb.solver.load import Load, reserve_of
from stability_wb.solver.righting import RightingCurve
from stability_wb.solver.shortcuts import takes_shortcuts
from stability_wb.solver.stable_range import (
    Downflooding,
    downflooding,
    low_side,
    range_end,
    stable_range,
)
from stability_wb.solver.sweep import Sweep
from stability_wb.store import Shelf

SINKS, UPENDS = "sinks", "goes over its end"  # values of `loss`, which programs compare
_sweeps: Shelf[Sweep | Fate] = Shelf(20_000)


@dataclass(frozen=True, eq=False)
class Residual:
    """The residual stability towards one side, with heels to that side positive.

    Attributes
    ----------
    ship : Ship
        The damaged ship.
    sweep : Sweep
        Its solved heels.
    side : int
        +1 for starboard, -1 for port.
    curve : RightingCurve
        GZ in m by degrees towards that side.
    heel, end : float
        The equilibrium heel and the end of the range of stability, in degrees.
    vanishing_angle : float or None
        In degrees; None if GZ does not vanish within the curve.
    openings : tuple of Opening
        Those that lead to a space which is not flooded.
    flooding : Downflooding or None
        The heel in degrees at which the first unprotected opening dips, and its name.
    gm, freeboard : float
        GM and the least height of the deck edge at equilibrium, in m.
    opening_heights : dict of Opening to float
        Above the sea at equilibrium in m, for those that are not watertight.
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
        """At the equilibrium heel."""
        return float(np.diff(self.curve([self.heel, self.heel + 1e-3]))[0] / np.radians(1e-3))

    def heights(self, points: Any) -> Floats:
        """Heights above the sea at equilibrium.

        Parameters
        ----------
        points : array_like (n, 3)
            In ship axes, in m.

        Returns
        -------
        ndarray (n,)
            In m; negative under water.
        """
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
    """One state of flooding.

    Attributes
    ----------
    load : Load
        The mass on board, and the spaces that are open to the sea.
    fate : Fate
        Whether the ship floats, or how it is lost.
    sweep : Sweep or None
        The solved heels; None if it sinks or founders upright.
    sides : tuple of Residual
        The low side first, and the other too if the ship floats near upright or can loll to it.
        Empty if it is lost.
    inlet : str
        The opening that it floods through, if that is its fate.
    is_lost : bool
        Whether its fate is any but to float.
    fate_text : str
        For people, such as "founders by the head"; empty if it floats.
    loss : str
        For programs: "", "sinks", "capsizes", "goes over its end" or "floods through '<inlet>'".
    """

    load: Load
    fate: Fate
    sweep: Sweep | None = None
    sides: tuple[Residual, ...] = ()
    inlet: str = ""

    @property
    def is_lost(self) -> bool:
        return self.fate is not Fate.FLOATS

    @property
    def fate_text(self) -> str:
        if self.fate is Fate.DOWNFLOODS:
            return f"{self.fate.value} '{self.inlet}'"
        return self.fate.value

    @property
    def loss(self) -> str:
        if self.fate in (Fate.FOUNDERS_BY_THE_HEAD, Fate.FOUNDERS_BY_THE_STERN):
            return UPENDS
        return self.fate_text


def flooded_stages(
    ship: Ship, condition: Condition, loads: Sequence[Load], enough: Enough | None = None
) -> list[FloodingStage]:
    """Solve the loads in one batch. One that has been solved before is not solved again.

    enough: for curves that may stop short, and are for judging only.
    """
    last = enough.heel if enough else LAST_HEEL
    outcomes = swept_loads(ship, loads, enough)
    return [_stage(ship, load, each, last) for load, each in zip(loads, outcomes, strict=True)]


def swept_loads(ship: Ship, loads: Sequence[Load], enough: Enough | None) -> list[Sweep | Fate]:
    """The sweep of each, or how it is lost upright. They are remembered."""
    setting = ship_key(ship), enough, takes_shortcuts()
    keys = [(setting, load_key(load)) for load in loads]
    found = {key: _sweeps.get(key) for key in keys}
    new = {
        key: load
        for key, load in zip(keys, loads, strict=True)
        if found[key] is None and reserve_of(ship, load) > 0
    }
    every = leaning_sweeps(ship, list(new.values()), enough)
    for key, swept in zip(new, every, strict=True):
        if isinstance(swept, NoSolutionError) and not isinstance(swept, FoundersError):
            raise swept
        found[key] = _sweeps.put(key, swept.fate if isinstance(swept, FoundersError) else swept)
    return [found[key] or Fate.SINKS for key in keys]


def _stage(ship: Ship, load: Load, swept: Sweep | Fate, last: float) -> FloodingStage:
    if isinstance(swept, Fate):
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
    """The equilibrium of the swept ship. last: the heel that the sweep was meant to reach."""
    upright = int(swept.curve.heel.searchsorted(0))
    lever, gm = float(swept.curve.gz[upright]), float(swept.curve.slope[upright])
    low = low_side(lever, ship.breadth)
    is_near = is_near_upright(lever, gm, ship.breadth)
    sides: list[Residual] = []
    for side in (low, -low) if is_near or gm <= 0 else (low,):
        curve = swept.curve if side > 0 else swept.curve.mirrored()
        found = stable_range(curve, ship.breadth)
        if found is None:
            fate = Fate.CAPSIZES if curve.last >= last else swept.foundering(side)
            return FloodingStage(load, fate, swept)
        if is_near or found.equilibrium >= 0:
            sides.append(Residual(ship, swept, side, curve, *found, openings))
    if len(sides) == 2 and sides[0].heel == 0 < sides[1].heel:
        sides.reverse()
    return FloodingStage(load, Fate.FLOATS, swept, tuple(sides))
