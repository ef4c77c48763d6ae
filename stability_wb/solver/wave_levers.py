"""GZ and GM of one load on many waves, solved in batches."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from stability_wb.geometry.arrays import Floats
from stability_wb.progress import checkpoint
from stability_wb.solver.equilibrium import Status, find_equilibria, founders, not_converged
from stability_wb.solver.loaded_ship import LoadedShip
from stability_wb.solver.righting import RightingCurve
from stability_wb.solver.shortcuts import takes_shortcuts
from stability_wb.solver.waves import Wave

_TOLERANCE_FACTOR = 10.0  # leaves GZ within about 0.05 mm
_EXTRAPOLATION = {1: [1], 2: [-1, 2], 3: [1, -3, 3]}  # by Newton's backward differences


@dataclass(frozen=True, eq=False)
class WaveLevers:
    """`gz` and its `slope` by wave height, crest position and `heel`, to both sides.

    They are not numbers from where the ship founders by the head or stern.
    """

    heel: Floats
    gz: Floats
    slope: Floats

    def raised(self, rise: float) -> "WaveLevers":
        """With G higher, leaving out the small change of trim."""
        heel = np.radians(self.heel)
        return WaveLevers(
            self.heel, self.gz - rise * np.sin(heel), self.slope - rise * np.cos(heel)
        )

    def curve(self, height: int, crest: int) -> RightingCurve:
        gz, slope = self.gz[height, crest], self.slope[height, crest]
        known = np.isfinite(gz)
        return RightingCurve(self.heel[known], gz[known], slope[known])

    def at(self, heel: Floats) -> Floats:
        """GZ at other heels, by the Hermite cubics through the solved levers and slopes."""
        left = self.heel[1:-1].searchsorted(heel, "right")
        width = np.diff(self.heel)[left]
        t = (heel - self.heel[left]) / width
        turns = (1 - t) * self.slope[..., left] - t * self.slope[..., left + 1]
        rise = self.gz[..., left + 1] - self.gz[..., left]
        return (
            self.gz[..., left]
            + t * t * (3 - 2 * t) * rise
            + np.radians(width) * t * (1 - t) * turns
        )


def wave_levers(
    stability: LoadedShip, waves: Sequence[Sequence[Wave]], heels: Floats, symmetric: bool
) -> WaveLevers:
    """waves: rows of evenly rising height, each of which starts the search for the next.

    heels: rising from 0. symmetric: the levers to port are those to starboard.
    """
    both = np.concatenate([-heels[:0:-1], heels])
    solved_heels = heels if symmetric else both
    crests = len(waves[0])
    heel = np.tile(np.radians(solved_heels), crests)
    which = np.arange(crests).repeat(len(solved_heels))
    attitudes: list[Floats] = []
    rows = []
    near_upright = np.abs(heel) <= np.radians(heels[1])
    title = f"{stability.title} in waves"
    for number, row in enumerate(waves):
        checkpoint(number / len(waves), "Levers in waves")
        loads = [replace(stability.load, wave=wave if wave.height else None) for wave in row]
        solved = find_equilibria(
            stability.ship,
            loads,
            heel,
            which,
            start=_extrapolated(attitudes),
            tolerance_factor=_TOLERANCE_FACTOR,
            shortcuts=takes_shortcuts(),
        )
        if (failed := solved.status == Status.FAILED).any():
            raise not_converged(title, np.degrees(heel[failed]))
        converged = solved.status == Status.CONVERGED
        if (lost := near_upright & ~converged).any():
            raise founders(title, np.zeros(1), solved.pitch[lost][0])
        attitudes.append(np.where(converged, [solved.level, solved.pitch], np.nan))
        rows.append(np.where(converged, [solved.gz, solved.slope], np.nan))
    gz, slope = np.array(rows).transpose(1, 0, 2).reshape(2, len(waves), crests, -1)
    if symmetric:
        gz[..., 0] *= 0
        gz = np.concatenate([-gz[..., :0:-1], gz], axis=2)
        slope = np.concatenate([slope[..., :0:-1], slope], axis=2)
    upright = len(heels) - 1
    for outwards in (gz[..., upright:], gz[..., upright::-1]):
        outwards[np.isnan(outwards.cumsum(axis=2))] = np.nan
    return WaveLevers(both, gz, slope)


def wave_gms(stability: LoadedShip, waves: Sequence[Wave]) -> Floats:
    """Upright GM on each wave, corrected for free surfaces."""
    loads = [replace(stability.load, wave=wave) for wave in waves]
    solved = find_equilibria(stability.ship, loads, np.zeros(len(loads)), np.arange(len(loads)))
    solved.require_converged(f"{stability.title} in waves")
    return solved.gm + stability.load.gm_correction


def _extrapolated(attitudes: Sequence[Floats]) -> tuple[Floats, Floats] | None:
    """The next levels and pitches, from the polynomial through the last three."""
    if not (last := attitudes[-3:]):
        return None
    level, pitch = np.tensordot(_EXTRAPOLATION[len(last)], last, 1)
    return level, pitch
