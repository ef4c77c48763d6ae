"""The ship heeling to one side, which is what a rule judges."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from stability_wb.model.basis import Basis, Windage
from stability_wb.model.ship import Ship
from stability_wb.solver.loaded_ship import LoadedShip
from stability_wb.solver.righting import FULL_HEEL, RightingCurve
from stability_wb.solver.stable_range import StableRange, downflooding, range_end, stable_range


@dataclass(frozen=True, eq=False)
class Heeling:
    """One condition heeling to one side, with that side positive. A rule is a function of it.

    Attributes
    ----------
    stability : LoadedShip
        The ship in this condition.
    side : int
        +1 for starboard, -1 for port.
    ship : Ship
        The whole model.
    basis : Basis
        The facts of the ship that rules rest on.
    curve : RightingCurve
        Called with heels in degrees, it gives GZ in m.
    gm, kg : float
        Upright GM, and G above the keel, in m. Both allow for free surfaces.
    length, draft : float
        The load line length L, and the moulded draught amidships, in m.
    mass : float
        The displacement in t.
    windage : Windage
        The area in m² that the wind acts on, and its lever in m.
    flooding_angle, deck_edge_angle, vanishing_angle : float or None
        Degrees at which an opening floods, the deck edge dips, and GZ falls back to zero.
    end : float
        The last heel that counts, in degrees. Beyond it the ship floods or capsizes.
    peak : tuple of float
        The heel in degrees and the size in m of the largest GZ.
    peak_note : str
        Says so if the largest GZ may lie beyond the end of the curve.
    """

    stability: LoadedShip
    side: int

    @cached_property
    def curve(self) -> RightingCurve:
        return self.stability.curve if self.side > 0 else self.stability.curve.mirrored()

    @property
    def gm(self) -> float:
        """Upright GM."""
        return self.stability.gm

    @property
    def ship(self) -> Ship:
        return self.stability.ship

    @property
    def basis(self) -> Basis:
        return self.ship.basis

    @property
    def length(self) -> float:
        """The load line length, which rules call L."""
        return self.basis.length

    @property
    def mass(self) -> float:
        return self.stability.load.mass

    @property
    def kg(self) -> float:
        """Height of G above the keel, with the rise that stands for the free surfaces."""
        load = self.stability.load
        return load.cog[2] + load.free_surface_correction - self.basis.keel

    @property
    def draft(self) -> float:
        """Moulded, amidships and upright."""
        return (self.stability.upright.draft_mid or 0.0) - self.basis.keel

    @property
    def windage(self) -> Windage:
        upright = self.stability.upright
        return self.basis.windage(self.stability.condition, upright.frame[2], upright.level)

    def given(self, key: str) -> Any:
        """An input of the condition or of the ship.

        Parameters
        ----------
        key : str
            Its name in a ship file, such as "wind_pressure".

        Returns
        -------
        object
            Its value in the input's own unit, or None if it is not given.

        Raises
        ------
        InputError
            If no input has this name.
        """
        return self.stability.condition.inputs.get(key, self.ship.inputs.get(key))

    @cached_property
    def _flooding(self) -> tuple[float, str] | None:
        """A weathertight opening may dip, but must be dry where the ship lies."""
        sweep, openings = self.stability.sweep, self.basis.openings
        found = [downflooding(sweep, openings, self.side, 0.0)]
        dips = downflooding(sweep, openings, self.side, 0.0, "weathertight")
        if dips and dips.heel <= max(self.heel_under(0) or 0.0, 0.0):
            found.append(dips)
        return min(filter(None, found), default=None)

    @property
    def flooding_angle(self) -> float | None:
        """Where the first unprotected opening dips; None if none does."""
        return None if self._flooding is None else self._flooding[0]

    def until_flooding(self, heel: float) -> float:
        """The lesser of a heel and the flooding angle.

        Parameters
        ----------
        heel : float
            In degrees.

        Returns
        -------
        float
            In degrees.
        """
        return heel if self.flooding_angle is None else min(heel, self.flooding_angle)

    def flooding_note(self, heel: float) -> str:
        """A note for a value that would run to `heel`, if an opening or the curve ends it.

        Parameters
        ----------
        heel : float
            In degrees.

        Returns
        -------
        str
            Empty if nothing does.
        """
        if self._flooding is not None and self._flooding[0] < heel:
            return f"'{self._flooding[1]}' floods at {self._flooding[0]:.1f}°."
        return self.cut_short(heel)

    @cached_property
    def deck_edge_angle(self) -> float | None:
        found = self.stability.sweep.immersion(self.basis.deck_edge, self.side)
        return None if found is None else found[0]

    def heel_under(self, lever: float, lever_slope: float = 0.0) -> float | None:
        """The equilibrium heel under a heeling lever.

        Parameters
        ----------
        lever : float
            The heeling lever when upright, in m.
        lever_slope : float, optional
            Its change with heel, in m per degree.

        Returns
        -------
        float or None
            In degrees; None if the lever capsizes the ship.
        """
        found = stable_range(self.curve.less(lever, lever_slope), self.ship.basis.size)
        if found is None or found.equilibrium > (self.vanishing_angle or np.inf):
            return None
        return found.equilibrium

    @cached_property
    def _range(self) -> StableRange | None:
        return stable_range(self.curve, self.ship.basis.size)

    @property
    def vanishing_angle(self) -> float | None:
        """Where GZ first falls back to zero; None if it does not within the curve."""
        if self._range is None:  # it capsizes, though perhaps to the other side
            return self.curve.crossing(1e-3, rising=False)
        vanishing = self._range.vanishing
        return None if vanishing is None else max(vanishing, 1e-3)

    @cached_property
    def end(self) -> float:
        """The last heel that counts. Beyond it the ship floods or capsizes."""
        return range_end(self.curve, self.vanishing_angle, self.flooding_angle)

    @cached_property
    def peak(self) -> tuple[float, float]:
        """Heel and size of the largest GZ."""
        return self.curve.peak(0, self.end)

    def area(self, start: float, stop: float) -> float:
        """The area under GZ. Negative levers count; a second range of stability does not.

        Parameters
        ----------
        start, stop : float
            Heels in degrees.

        Returns
        -------
        float
            In m·rad.
        """
        return self.curve.area(start, min(stop, self._second_range))

    @cached_property
    def _second_range(self) -> float:
        vanishing = self.vanishing_angle
        again = None if vanishing is None else self.curve.crossing(vanishing + 1e-3, rising=True)
        return np.inf if again is None else again

    def cut_short(self, heel: float) -> str:
        """A note for a value that needs GZ up to `heel`, if the curve ends before that.

        Parameters
        ----------
        heel : float
            In degrees.

        Returns
        -------
        str
            Empty if the curve reaches that far.
        """
        if self.curve.last >= min(heel, FULL_HEEL):
            return ""
        return f"GZ ends at {self.curve.last:.1f}°, where the ship founders by the head or stern."

    @property
    def peak_note(self) -> str:
        """Says so if the largest GZ may lie beyond the end of the curve."""
        if self.end == self.flooding_angle:
            return self.flooding_note(FULL_HEEL)
        if self.vanishing_angle is not None:
            return ""
        if self.peak[0] >= FULL_HEEL:
            return f"GZ is followed no further than {FULL_HEEL:g}°."
        return self.cut_short(FULL_HEEL)

    def largest_gz_from(self, heel: float) -> float:
        """The largest GZ at `heel` or beyond.

        Parameters
        ----------
        heel : float
            In degrees.

        Returns
        -------
        float
            In m; not above zero if the ship is lost before that heel.
        """
        if self.end >= heel:
            return self.curve.peak(heel, self.end)[1]
        return min(0.0, float(self.curve(min(heel, self.curve.last))))
