"""GZ as a continuous curve."""

import math
from bisect import bisect_left, bisect_right
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, pairwise

import numpy as np
from numpy.typing import ArrayLike

from stability_wb.geometry.arrays import Floats

FULL_HEEL = 90.0  # degrees
_Cubic = tuple[float, float, float, float, float, float]  # start, width, factors of 1 to t³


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
    A search asks thousands of small questions of it, for which plain floats are quickest.
    """

    heel: Floats
    gz: Floats
    slope: Floats

    @property
    def first(self) -> float:
        return self._heels[0]

    @property
    def last(self) -> float:
        return self._heels[-1]

    def __call__(self, heel: ArrayLike) -> Floats:
        """GZ; not a number outside the curve."""
        if isinstance(heel, int | float) and self.first <= heel <= self.last:
            return np.array(self._value(heel))
        heel = np.asarray(heel, float)
        piece = self.heel[1:-1].searchsorted(heel, "right")
        start, width, a, b, c, d = np.transpose(self._cubics)[:, piece]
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
        first, last = bisect_left(heels, start), bisect_left(heels, stop)
        best = start, self._value(start)
        if last > first and (highest := max(values[first:last])) > best[1]:
            best = heels[values.index(highest, first)], highest
        return (stop, end) if (end := self._value(stop)) > best[1] else best

    def crossing(self, start: float, *, rising: bool, lever: float = 0.0) -> float | None:
        """The first heel from `start` on where GZ rises, or falls, through a constant lever."""
        heels, values = self._stations
        sign = 1 if rising else -1
        for index in range(max(bisect_left(heels, start), 1), len(heels)):
            if sign * (values[index] - lever) > 0 >= sign * (values[index - 1] - lever):
                root = self._root(heels[index - 1], heels[index], lever, sign)
                if root >= start - 1e-6:
                    return max(root, start)
        return None

    @cached_property
    def _heels(self) -> list[float]:
        return self.heel.tolist()

    @cached_property
    def _cubics(self) -> list[_Cubic]:
        """One for each piece, along which t goes from 0 to 1. As `hermite_terms`."""
        cubics = []
        nodes = zip(self._heels, self.gz.tolist(), self.slope.tolist(), strict=True)
        for (start, gz, slope), (stop, next_gz, next_slope) in pairwise(nodes):
            width, rise = math.radians(stop - start), next_gz - gz
            first, last = width * slope, width * next_slope
            square, cube = 3 * rise - 2 * first - last, first + last - 2 * rise
            cubics.append((start, stop - start, gz, first, square, cube))
        return cubics

    @cached_property
    def _stations(self) -> tuple[list[float], list[float]]:
        """Solved heels and turning points, between which GZ only rises or only falls."""
        heels, values = [], []
        for start, width, a, b, c, d in self._cubics:
            heels.append(start)
            values.append(a)
            if (discriminant := c * c - 3 * b * d) >= 0:
                q = -(c + math.copysign(math.sqrt(discriminant), c))
                one, other = q / (3 * d) if d else 0.0, b / q if q else 0.0
                for t in (one, other) if one < other else (other, one):
                    if 0 < t < 1:
                        heels.append(start + t * width)
                        values.append(a + t * (b + t * (c + t * d)))
        return [*heels, self.last], [*values, float(self.gz[-1])]

    @cached_property
    def _areas(self) -> list[float]:
        """The integral up to the start of each piece."""
        pieces = (width * (a + b / 2 + c / 3 + d / 4) for _, width, a, b, c, d in self._cubics)
        return list(accumulate(pieces, initial=0.0))

    def _piece(self, heel: float) -> int:
        return bisect_right(self._heels, heel, 1, len(self._heels) - 1) - 1

    def _value(self, heel: float) -> float:
        start, width, a, b, c, d = self._cubics[self._piece(heel)]
        t = (heel - start) / width
        return a + t * (b + t * (c + t * d))

    def _integral(self, heel: float) -> float:
        start, width, a, b, c, d = self._cubics[piece := self._piece(heel)]
        t = (heel - start) / width
        return self._areas[piece] + width * t * (a + t * (b / 2 + t * (c / 3 + t * d / 4)))

    def _root(self, low: float, high: float, lever: float, sign: int) -> float:
        start, width, a, b, c, d = self._cubics[self._piece((low + high) / 2)]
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
