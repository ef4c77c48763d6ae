"""Sea states, their spectra, and the regular waves that stand for them."""

from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from stability_wb.errors import InputError
from stability_wb.geometry.arrays import Floats
from stability_wb.rules.sgisc import choices
from stability_wb.rules.weather import GRAVITY
from stability_wb.store import remembered

_MOST_BREAKING = 0.02  # of the time; coarse classes put a few sea states past the limit
_STEEPNESS_PERIODS = (6, 7, 8, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30)
_STEEPNESSES = [each / 1000 for each in (100, 98, 93, 65, 53, 44, 38, 32, 28, 25, 23, 21, 20)]
STEEPNESS = _STEEPNESS_PERIODS, _STEEPNESSES  # MSC.1/Circ.1200, table 4.5.1


@dataclass(frozen=True, eq=False)
class Scatter:
    """The sea states that occur: significant height, zero-crossing period, and share of time."""

    name: str
    hs: Floats
    tz: Floats
    weight: Floats

    def spectra(self, frequency: Floats) -> Floats:
        """(sea states, frequencies)"""
        return wave_spectrum(frequency, self.hs[:, None], self.tz[:, None])


@cache
def north_atlantic() -> Scatter:
    """IACS Recommendation 34 of 2001."""
    table = np.loadtxt(Path(__file__).with_name("north_atlantic.csv"), delimiter=",", skiprows=1)
    hs, tz = np.meshgrid(table[:, 0], np.arange(3.5, 19), indexing="ij")
    return _scatter("North Atlantic", hs.ravel(), tz.ravel(), table[:, 1:].ravel())


@remembered(4)
def scatter_of(rows: tuple[tuple[float, float, float], ...] | None) -> Scatter:
    """From rows of Hs, Tz and occurrences in any unit. With none, the North Atlantic."""
    if not rows:
        return north_atlantic()
    hs, tz, count = np.array(rows, float).T
    if count.min() < 0 or not count.any() or min(hs[count > 0].min(), tz[count > 0].min()) <= 0:
        raise InputError(
            "Each sea state of a scatter table needs a positive height and period, and a number "
            "of occurrences that is not negative. At least one must occur."
        )
    breaking = hs > GRAVITY * tz**2 / (2 * np.pi) / 7
    if count[breaking].sum() > _MOST_BREAKING * count.sum():
        worst = np.argmax(count * breaking)
        raise InputError(
            f"The scatter table has waves {hs[worst]:g} m high with a period of {tz[worst]:g} s, "
            "which would break. Check that Hs and Tz have not changed places, and that Hs is in "
            "metres."
        )
    return _scatter("the user's own", hs, tz, count)


def _scatter(name: str, hs: Floats, tz: Floats, count: Floats) -> Scatter:
    occurs = count > 0
    return Scatter(name, hs[occurs], tz[occurs], count[occurs] / count.sum())


def wave_spectrum(frequency: Floats, hs: ArrayLike, tz: ArrayLike) -> Floats:
    """Bretschneider's, one-sided, per rad/s."""
    ratio = np.square(np.square(2 * np.pi / np.multiply(tz, frequency)))
    return np.square(hs) / (4 * np.pi) * ratio / frequency * np.exp(-ratio / np.pi)


def wind_speed(hs: ArrayLike) -> Floats:
    return np.divide(hs, choices.WIND_SEA) ** (2 / 3)


def gust_spectrum(frequency: Floats, speed: ArrayLike) -> Floats:
    """Davenport's."""
    x_squared = np.square(600 / np.pi * np.divide(frequency, speed))
    shape = x_squared / (1 + x_squared) ** (4 / 3)
    return 4 * choices.GUST_DRAG * np.square(speed) / frequency * shape


@remembered(8)
def grim_deviations(scatter: Scatter, length: float) -> Floats:
    """The standard deviation of Grim's effective wave, as long as the ship, in each sea state."""
    edges = np.sqrt(2 * np.pi * GRAVITY / length) * np.linspace(0.01, 3, 601)
    frequency = (edges[1:] + edges[:-1]) / 2
    q = frequency**2 * length / (2 * GRAVITY)
    fit = 2 * q * np.sinc(1 - q / np.pi) / (np.pi + q)  # 2q sin q / (π² - q²), safe at π
    return np.sqrt(scatter.spectra(frequency) @ (fit**2 * np.diff(edges)))


def grim_steepnesses(scatter: Scatter, length: float, factor: float) -> Floats:
    return np.minimum(factor * grim_deviations(scatter, length) / length, choices.STEEPEST_WAVE)


def wave_cases(scatter: Scatter) -> tuple[Floats, Floats, Floats]:
    """Weight, length and height of one regular wave for each period of the table."""
    periods, column = np.unique(scatter.tz, return_inverse=True)
    weight = np.bincount(column, scatter.weight)
    mean_height = np.bincount(column, scatter.weight * scatter.hs) / weight
    length = GRAVITY * (1.0864 * periods) ** 2 / (2 * np.pi)
    return weight.astype(float), length, np.minimum(0.7 * mean_height, length / 7)
