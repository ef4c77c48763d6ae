"""A loading condition as the criteria see it, and how it rolls."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from stability_wb.geometry.arrays import Floats
from stability_wb.rules import weather
from stability_wb.rules.heeling import Heeling
from stability_wb.rules.sgisc import choices
from stability_wb.rules.sgisc.form import ImmersedHull
from stability_wb.rules.sgisc.ikeda import Ikeda
from stability_wb.rules.weather import GRAVITY, KNOT
from stability_wb.solver.loaded_ship import LoadedShip

_FULL_HULL = 0.82  # CB, from which the eddy damping falls towards zero
_MEASURED = ("roll_damping_linear", "roll_damping_quadratic", "roll_damping_cubic")


@dataclass(frozen=True, eq=False)
class Vessel:
    """The form's condition with G higher by `rise`. GM and KG allow for free surfaces."""

    form: ImmersedHull
    rise: float = 0.0

    @cached_property
    def stability(self) -> LoadedShip:
        return self.form.stability.raised(self.rise) if self.rise else self.form.stability

    def heeling(self, side: int) -> Heeling:
        return Heeling(self.stability, side)

    def given(self, key: str) -> Any:
        return Heeling(self.form.stability, 1).given(key)

    @property
    def carries_passengers(self) -> bool:
        return self.form.ship.basis.carries_passengers(self.form.stability.condition)

    @property
    def gm(self) -> float:
        return self.form.stability.gm - self.rise

    @property
    def kg(self) -> float:
        load = self.form.stability.load
        return load.cog[2] + load.free_surface_correction + self.rise

    @property
    def speed(self) -> float | None:
        """In service, m/s."""
        knots = self.form.ship.service_speed_kn
        return None if knots is None else knots * KNOT

    @property
    def froude(self) -> float | None:
        return None if self.speed is None else self.speed / math.sqrt(GRAVITY * self.form.length)

    @property
    def weight(self) -> float:
        """In newtons."""
        return 1000 * GRAVITY * self.form.stability.load.mass

    @property
    def roll_standard(self) -> float:
        """R_PR of MSC.1/Circ.1627, 2.5, which stands for the damping at Level 1."""
        form, basis = self.form, self.form.ship.basis
        if basis.has_sharp_bilge:
            return 1.87
        keels = min(100 * basis.bilge_keels.area / (form.length * form.breadth), 4)
        full = form.midship_coefficients[1]
        return 0.17 + keels * float(np.interp(full, (0.94, 0.96), (0.2125, 0.425)))

    @cached_property
    def rolling(self) -> "Rolling":
        return Rolling(self, self.gm, self.kg)

    @cached_property
    def solid_rolling(self) -> "Rolling":
        """With no correction for free surfaces."""
        correction = self.form.stability.load.free_surface_correction
        return Rolling(self, self.gm + correction, self.kg - correction)


@dataclass(frozen=True, eq=False)
class Rolling:
    """The natural period and the damping, which need a positive GM."""

    vessel: Vessel
    gm: float
    kg: float

    @cached_property
    def period(self) -> float:
        upright = Heeling(self.vessel.form.stability, 1)
        return self.vessel.given("roll_period") or weather.roll_period(upright, self.gm)

    @property
    def frequency(self) -> float:
        return 2 * math.pi / self.period

    @cached_property
    def ikeda(self) -> Ikeda:
        form, keels = self.vessel.form, self.vessel.form.ship.basis.bilge_keels
        return Ikeda(
            length=form.length,
            breadth=form.breadth,
            draft=form.draft,
            kg=self.kg,
            block=form.block,
            midship=form.midship_coefficients[0],
            frequency=self.frequency,
            keel_width=keels.width,
            keel_length=keels.length,
            density=1000 * form.ship.density,
        )

    @property
    def _measured(self) -> Floats | None:
        values = [self.vessel.given(key) for key in _MEASURED]
        return np.array([each or 0.0 for each in values]) if any(values) else None

    def _terms(self, degrees: ArrayLike) -> Floats:
        """What each of the three coefficients adds to the equivalent linear damping."""
        rate = self.frequency * np.radians(degrees)
        return np.stack([np.ones_like(rate), 4 / (3 * np.pi) * rate, 3 / 8 * rate**2], axis=-1)

    def _per_inertia(self, moment: Any) -> Any:
        return moment * self.frequency**2 / (2 * self.vessel.weight * self.gm)

    def damping(self, degrees: ArrayLike) -> Floats:
        """The equivalent linear damping μ at rest, in 1/s, at these amplitudes."""
        if self._measured is not None:
            return self._terms(degrees) @ self._measured
        return self._per_inertia(self.ikeda.at_rest(np.radians(degrees)))

    @property
    def lift(self) -> float:
        """What each m/s of speed adds to μ."""
        return self._per_inertia(self.ikeda.lift)

    @property
    def coefficients(self) -> Floats:
        """μ, β and δ of 2μφ' + βφ'|φ'| + δφ'³."""
        if self._measured is not None:
            return self._measured
        from scipy.optimize import nnls

        amplitudes = choices.FITTED_AMPLITUDES
        return nnls(self._terms(amplitudes), self.damping(amplitudes))[0]

    @property
    def cautions(self) -> tuple[str, ...]:
        if self._measured is not None:
            return ()
        ikeda = self.ikeda
        found = []
        if ikeda.outside:
            found.append(
                "The ship is outside the range of Ikeda's method, which takes "
                f"{'; '.join(ikeda.outside)}. Give a measured damping."
            )
        if self.vessel.form.block > _FULL_HULL and not ikeda.keel_length:
            found.append(
                "Ikeda's method leaves a hull this full next to no damping without bilge keels, "
                "so Level 2 may find it vulnerable. Give its keels, or a measured damping."
            )
        return tuple(found)
