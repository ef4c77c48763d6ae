"""GZ as a continuous curve."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from stability_wb.geometry.arrays import Floats

FULL_HEEL = 90.0  # degrees


def hermite_terms(width: Floats, left: Floats, right: Floats) -> tuple[Floats, ...]:
    """Hermite's factors of 1, t, t² and t³ along pieces `width` degrees wide, from t = 0 to 1.

    left, right: rows of GZ and of its slope at their ends.
    """
    rise = right[0] - left[0]
    first, last = np.radians(width) * left[1], np.radians(width) * right[1]
    return left[0], first, 3 * rise - 2 * first - last, first + last - 2 * rise


def turning_points(a: Floats, b: Floats, c: Floats, d: Floats) -> tuple[Floats, Floats]:
    """t and GZ, each (2, pieces), where such cubics turn; NaN where they do not within a piece."""
    with np.errstate(all="ignore"):
        q = -(c + np.copysign(np.sqrt(c * c - 3 * b * d), c))
        t = np.array([q / (3 * d), b / q])
        t[~((t > 0) & (t < 1))] = np.nan
    return t, a + t * (b + t * (c + t * d))


@dataclass(frozen=True, eq=False)
class RightingCurve:
    """A cubic through solved levers and their exact slopes. Degrees, metres, m·rad.

    slope: metres a radian. The curve stops short where the ship founders by the head or stern.
    A search asks thousands of small questions of it, for which scipy's splines are too slow.
    """

    heel: Floats
    gz: Floats
    slope: Floats

    @property
    def first(self) -> float:
        return float(self.heel[0])

    @property
    def last(self) -> float:
        return float(self.heel[-1])

    def __call__(self, heel: ArrayLike) -> Floats:
        """GZ; not a number outside the curve."""
        if isinstance(heel, int | float) and self.first <= heel <= self.last:
            return np.array(self._value(heel))
        heel = np.asarray(heel, float)
        piece = self.heel[1:-1].searchsorted(heel, "right")
        start, width, a, b, c, d = self._cubics[:, piece]
        t = (heel - start) / width
        return np.where((t >= 0) & (t <= 1), a + t * (b + t * (c + t * d)), np.nan)

    def mirrored(self) -> "RightingCurve":
        """The same curve with port taken as positive."""
        return RightingCurve(0.0 - self.heel[::-1], 0.0 - self.gz[::-1], self.slope[::-1])

    def less(self, lever: float, lever_slope: float = 0.0) -> "RightingCurve":
        """GZ less a straight lever, given upright and in metres a degree."""
        gz = self.gz - lever - lever_slope * self.heel
        return RightingCurve(self.heel, gz, self.slope - np.degrees(lever_slope))

    def area(self, start: float, stop: float) -> float:
        """Signed area under the part of the curve between two heels; 0 if there is none."""
        start, stop = max(start, self.first), min(stop, self.last)
        return math.radians(self._integral(stop) - self._integral(start)) if stop > start else 0.0

    def peak(self, start: float, stop: float) -> tuple[float, float]:
        """Heel and value of the greatest GZ between two heels."""
        start, stop = (min(max(end, self.first), self.last) for end in (start, stop))
        heels, values = self._stations
        first, last = heels.searchsorted((start, stop))
        candidates = [(start, self._value(start))]
        if last > first:
            best = first + values[first:last].argmax()
            candidates.append((float(heels[best]), float(values[best])))
        return max([*candidates, (stop, self._value(stop))], key=lambda pair: pair[1])

    def crossing(self, start: float, *, rising: bool, lever: float = 0.0) -> float | None:
        """The first heel from `start` on where GZ rises, or falls, through a constant lever."""
        heels, values = self._stations
        sign = 1 if rising else -1
        beyond = values > lever if rising else values < lever
        for index in (beyond[1:] > beyond[:-1]).nonzero()[0].tolist():
            low, high = float(heels[index]), float(heels[index + 1])
            if high >= start and (root := self._root(low, high, lever, sign)) >= start - 1e-6:
                return max(root, start)
        return None

    @cached_property
    def _cubics(self) -> Floats:
        """For each piece: its start, its width, and the powers of t from 0 to 1 along it."""
        width, ends = self.heel[1:] - self.heel[:-1], np.array([self.gz, self.slope])
        return np.array([self.heel[:-1], width, *hermite_terms(width, ends[:, :-1], ends[:, 1:])])

    @cached_property
    def _stations(self) -> tuple[Floats, Floats]:
        """Solved heels and turning points, between which GZ only rises or only falls."""
        start, width, *terms = self._cubics
        t, turns = turning_points(*terms)
        inside = np.isfinite(t)
        heels = np.concatenate([self.heel, (start + t * width)[inside]])
        values = np.concatenate([self.gz, turns[inside]])
        order = heels.argsort()
        return heels[order], values[order]

    @cached_property
    def _areas(self) -> Floats:
        """The integral up to the start of each piece."""
        pieces = self._cubics[1] * (np.array([1, 1 / 2, 1 / 3, 1 / 4]) @ self._cubics[2:])
        return pieces.cumsum() - pieces

    def _piece(self, heel: float) -> int:
        return int(self.heel[1:-1].searchsorted(heel, "right"))

    def _value(self, heel: float) -> float:
        start, width, a, b, c, d = self._cubics[:, self._piece(heel)].tolist()
        t = (heel - start) / width
        return a + t * (b + t * (c + t * d))

    def _integral(self, heel: float) -> float:
        start, width, a, b, c, d = self._cubics[:, piece := self._piece(heel)].tolist()
        t = (heel - start) / width
        return float(self._areas[piece]) + width * t * (a + t * (b / 2 + t * (c / 3 + t * d / 4)))

    def _root(self, low: float, high: float, lever: float, sign: int) -> float:
        start, width, a, b, c, d = self._cubics[:, self._piece((low + high) / 2)].tolist()
        heel = (low + high) / 2
        while high - low > 1e-9:
            t = (heel - start) / width
            excess = a + t * (b + t * (c + t * d)) - lever
            low, high = (low, heel) if sign * excess > 0 else (heel, high)
            step = -width * excess / (b + t * (2 * c + 3 * t * d) or 1e-300)
            if abs(step) < 1e-10:
                return heel
            heel = heel + step if low < heel + step < high else (low + high) / 2
        return low
