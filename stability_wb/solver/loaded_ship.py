"""The ship under one load, intact or damaged: where it floats and how it rights itself."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from stability_wb.errors import InputError, NoSolutionError
from stability_wb.geometry.arrays import Booleans, Floats, Integers
from stability_wb.model import checks
from stability_wb.model.condition import Condition
from stability_wb.model.ship import Ship
from stability_wb.solver.equilibrium import Equilibria, FoundersError, Status, find_equilibria
from stability_wb.solver.load import Load, load_of, with_cargo_tanks_slack
from stability_wb.solver.position import FloatingPosition, position_of
from stability_wb.solver.righting import RightingCurve
from stability_wb.solver.roots import rising_roots
from stability_wb.solver.stable_range import low_side, negligible_lever, stable_range
from stability_wb.solver.sweep import Sweep
from stability_wb.solver.sweeping import full_sweep, sweeps
from stability_wb.solver.waves import Wave, as_wave

_CLEAR_GM = 0.005  # of the breadth


class LoadedShip:
    """Everything that rules and drawings ask of one condition, each part solved once."""

    def __init__(
        self,
        ship: Ship,
        condition: Condition,
        load: Load | None = None,
        *,
        upright: FloatingPosition | None = None,
        sweep: Sweep | None = None,
    ) -> None:
        """load: in place of the condition's own, such as one with another KG.

        upright, sweep: the solutions for that load, if they are known already.
        """
        self.ship, self.condition = ship, condition
        self.load = load or load_of(ship, condition)
        self.title = f"{ship.name} in condition '{self.load.name}'"
        self._upright, self._sweep = upright, sweep
        self._lever_tolerance = negligible_lever(ship.breadth)

    @property
    def sweep(self) -> Sweep:
        self._sweep = self._sweep or full_sweep(self.ship, self.load)
        return self._sweep

    @property
    def curve(self) -> RightingCurve:
        """GZ at free trim, to 90° on both sides."""
        return self.sweep.curve

    @property
    def upright(self) -> FloatingPosition:
        self._upright = self._upright or self.at(0.0)
        return self._upright

    @property
    def gm(self) -> float:
        """Initial GM, corrected for free surfaces."""
        return self.upright.gm + self.load.gm_correction

    def at(self, heel: float) -> FloatingPosition:
        """The ship held at `heel` degrees, free to sink and trim."""
        solved = self._solve(np.array([checks.finite(heel, "The heel")]))
        return position_of(self.ship, self.load, solved)

    def on_wave(self, wave: Wave | Sequence[float]) -> "LoadedShip":
        """The same condition on a wave. Draughts are then read at the mean level of the sea."""
        if self.load.floods or self.load.open_to_sea:
            raise InputError("A wave is for the intact ship. Leave out the wave or the damage.")
        return LoadedShip(self.ship, self.condition, replace(self.load, wave=as_wave(wave)))

    def raised(self, rise: float) -> "LoadedShip":
        """The same with G higher by `rise`, without solving again. See `Sweep.raised`."""
        x, y, z = self.load.cog
        load = replace(self.load, cog=(x, y, z + rise))
        x, y, z = self.upright.cog
        gm = self.upright.gm - rise * self.upright.frame[2, 2]
        upright = replace(self.upright, gm=gm, cog=(x, y, z + rise))
        sweep = self.sweep.raised(rise)
        return LoadedShip(self.ship, self.condition, load, upright=upright, sweep=sweep)

    @cached_property
    def by_the_code(self) -> "LoadedShip":
        """As the intact rules judge it: with its full cargo tanks corrected as at 98 %."""
        load = with_cargo_tanks_slack(self.load, self.condition)
        return self if load is self.load else LoadedShip(self.ship, self.condition, load)

    def read_as(self, ship: Ship, condition: Condition) -> "LoadedShip":
        """The same solution, for a ship and condition that differ in facts that do not move it."""
        return LoadedShip(ship, condition, self.load, upright=self.upright, sweep=self.sweep)

    @property
    def side(self) -> int:
        """+1 if the ship falls to starboard from upright, or to neither side; -1 to port."""
        return low_side(self.upright.gz, self.ship.breadth)

    @cached_property
    def equilibrium(self) -> FloatingPosition | None:
        """The equilibrium that the ship reaches from upright; None if it capsizes."""
        upright = self.upright
        if abs(upright.gz) <= self._lever_tolerance and upright.gm > _CLEAR_GM * self.ship.breadth:
            return upright  # with no need of a curve
        # With next to no GM, even a negligible lever gives a list.
        side = -1 if upright.gm > 0 and upright.gz > 0 else self.side
        curve = self.curve if side > 0 else self.curve.mirrored()
        if (found := stable_range(curve, self.ship.breadth)) is None:
            return None
        return self._settled(side * found.equilibrium) if found.equilibrium else upright

    @property
    def position(self) -> FloatingPosition:
        if self.equilibrium is None:
            raise NoSolutionError(
                f"{self.title} capsizes: it has no stable position within 90° of upright "
                f"(GM is {self.upright.gm:.3f} m). Lower the centre of gravity, or move it "
                "towards the centreline."
            )
        return self.equilibrium

    def _settled(self, estimate: float) -> FloatingPosition:
        """Polish a root of the curve, so that the position is solved and not interpolated."""
        tried: list[Equilibria] = []

        def probe(_: Integers, heel: Floats) -> tuple[Floats, Floats, Booleans]:
            tried.append(solved := self._solve(heel))
            return solved.gz, np.radians(solved.slope), np.abs(solved.gz) <= self._lever_tolerance

        start = np.array([estimate])
        if not rising_roots(probe, start, start - 1, start + 1)[1].all():
            raise NoSolutionError(f"{self.title}: the equilibrium heel did not converge.")
        return position_of(self.ship, self.load, tried[-1])

    def _solve(self, heel: Floats) -> Equilibria:
        start = self._sweep.solved_at(heel[0]) if self._sweep else None
        solved = find_equilibria(
            self.ship, [self.load], np.radians(heel), start=start, tolerance_factor=0.01
        )
        solved.require_converged(self.title)
        return solved


def solved_together(
    ship: Ship, condition: Condition, loads: Sequence[Load]
) -> list[LoadedShip | None]:
    """Several loads with their sweeps and upright positions found in one batch.

    None for one that founders when upright.
    """
    upright = find_equilibria(
        ship, loads, np.zeros(len(loads)), np.arange(len(loads)), tolerance_factor=0.01
    )
    results: list[LoadedShip | None] = []
    for row, (load, swept) in enumerate(zip(loads, sweeps(ship, loads), strict=True)):
        if isinstance(swept, FoundersError) or upright.status[row] != Status.CONVERGED:
            results.append(None)
        elif isinstance(swept, NoSolutionError):
            raise swept
        else:
            position = position_of(ship, load, upright, row)
            results.append(LoadedShip(ship, condition, load, upright=position, sweep=swept))
    return results
