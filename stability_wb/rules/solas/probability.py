"""How likely a damage is: p along the ship, r inwards and v upwards.

Lengths along the ship are measured from the aft end of the subdivision length.
"""

from dataclasses import dataclass
from functools import cached_property
from math import inf, sqrt
from typing import NamedTuple

_LONGEST, _KNUCKLE, _SHARE_SHORT = 10 / 33, 5 / 33, 11 / 12
_MOST_METRES, _SCALED_FROM = 60.0, 260.0
_AT_END = 1e-9


@dataclass(frozen=True)
class Statistics:
    """The damages of a ship of this subdivision length and breadth."""

    length: float
    breadth: float

    @property
    def longest(self) -> float:
        """The longest damage, in metres."""
        raise NotImplementedError

    def p(self, x1: float, x2: float) -> float:
        """That the damage lies wholly between x1 and x2."""
        raise NotImplementedError

    def v(self, height: float, draft: float) -> float:
        """That it stays below a deck."""
        raise NotImplementedError

    def r(self, x1: float, x2: float, b: float) -> float:
        """That such a damage goes no deeper than b."""
        if b <= 0:
            return 0.0
        return 1.0 if b >= self.breadth / 2 else self._r(x1, x2, b)

    def _r(self, x1: float, x2: float, b: float) -> float:
        raise NotImplementedError

    def of_group(
        self, aft: tuple[float, float], forward: tuple[float, float], b: float = inf
    ) -> float:
        """That it begins in one zone, ends in another or the same, and goes no deeper than b."""
        spans = (aft[0], forward[1], 1), (aft[0], forward[0], -1)
        inner = (aft[1], forward[1], -1), (aft[1], forward[0], 1)
        return sum(
            sign * self.p(x1, x2) * self.r(x1, x2, b)
            for x1, x2, sign in (*spans, *inner)
            if x2 > x1
        )

    def _ends(self, x1: float, x2: float) -> tuple[bool, bool]:
        return x1 <= _AT_END * self.length, x2 >= (1 - _AT_END) * self.length


class Density(NamedTuple):
    """Of the damage's length over the ship's: b11·J + b12 up to jk, then b21·J + b22 up to jm."""

    jm: float
    jk: float
    b11: float
    b12: float
    b21: float
    b22: float


class Harmonised(Statistics):
    """Regulations 7-1 and 7-2.6 of the 2009 and 2020 editions."""

    @cached_property
    def density(self) -> Density:
        pk, scale = _SHARE_SHORT, min(1.0, _SCALED_FROM / self.length)
        b0 = 2 * (pk / _KNUCKLE - (1 - pk) / (_LONGEST - _KNUCKLE))
        m = min(_LONGEST, _MOST_METRES / min(self.length, _SCALED_FROM))
        knee = m / 2 + (1 - sqrt(1 + (1 - 2 * pk) * b0 * m + (b0 * m) ** 2 / 4)) / b0
        jm, jk = m * scale, knee * scale
        b12 = b0 if scale == 1 else 2 * (pk / jk - (1 - pk) / (jm - jk))
        b11 = 4 * (1 - pk) / ((jm - jk) * jk) - 2 * pk / jk**2
        b21 = -2 * (1 - pk) / (jm - jk) ** 2
        return Density(jm, jk, b11, b12, b21, -b21 * jm)

    @property
    def longest(self) -> float:
        return self.density.jm * self.length

    def p(self, x1: float, x2: float) -> float:
        jm, jk, b11, b12, b21, b22 = self.density
        j = (x2 - x1) / self.length
        q = _fitting(j, 0.0, min(j, jk), b11, b12)
        q += _fitting(j, jk, min(j, jm), b21, b22) if j > jk else 0.0
        return self._by_ends(x1, x2, neither=q, one=(q + j) / 2, both=1.0)

    def _r(self, x1: float, x2: float, b: float) -> float:
        b11, b12 = self.density.b11, self.density.b12
        j, jb = (x2 - x1) / self.length, b / (15 * self.breadth)
        c = 12 * jb * (4 - 45 * jb)
        g1, g2 = b11 * jb**2 / 2 + b12 * jb, _fitting(j, 0.0, min(j, jb), b11, b12)
        g = self._by_ends(x1, x2, neither=g2, one=(g2 + g1 * j) / 2, both=g1)
        return 1 - (1 - c) * (1 - g / self.p(x1, x2))

    def _by_ends(self, x1: float, x2: float, neither: float, one: float, both: float) -> float:
        """The value for a span that reaches so many ends of the subdivision length."""
        aft, forward = self._ends(x1, x2)
        if aft and forward:
            return both
        return one if aft or forward else neither

    def v(self, height: float, draft: float) -> float:
        above = height - draft
        share = 0.8 * above / 7.8 if above <= 7.8 else 0.8 + 0.2 * (above - 7.8) / 4.7
        return min(max(share, 0.0), 1.0)


def _fitting(j: float, low: float, high: float, slope: float, start: float) -> float:
    """The integral of (j - t)·(slope·t + start) from low to high."""
    cubes, squares = high**3 - low**3, high**2 - low**2
    return -slope * cubes / 3 + (slope * j - start) * squares / 2 + start * j * (high - low)


class Of1992(Statistics):
    """Regulations 25-5 and 25-6.3, as recalled."""

    @property
    def longest(self) -> float:
        return min(48.0, 0.24 * self.length)

    def p(self, x1: float, x2: float) -> float:
        aft, forward = self._ends(x1, x2)
        if aft and forward:
            return 1.0
        j, e = (x2 - x1) / self.length, (x1 + x2) / self.length - 1
        a = min(1.2 + 0.8 * e, 1.2)
        f = 0.4 + 0.25 * e * (1.2 + a)
        p, q = self._integrals(j)
        if aft:
            whole = f + a * p / 2 + q
        elif forward:
            whole = 1 - f + a * p / 2
        else:
            whole = a * p
        return whole - self._integrals(max(j - abs(e), 0.0))[1]

    def _integrals(self, j: float) -> tuple[float, float]:
        jx = self.longest / self.length
        if (y := j / jx) < 1:
            return jx * (y**2 - y**3 / 3), 0.4 * jx**2 * (y**3 / 3 - y**4 / 12)
        return jx * (y - 1 / 3), 0.4 * jx**2 * (y**2 / 2 - y / 3 + 1 / 12)

    def _r(self, x1: float, x2: float, b: float) -> float:
        j, beta = (x2 - x1) / self.length, b / self.breadth
        at = max(j, 0.2 * beta) + 0.02
        r = beta * (2.3 + 0.08 / at) + 0.1 if beta <= 0.2 else 0.016 / at + beta + 0.36
        return min(1.0, 1 + (r - 1) * min(1.0, j / (0.2 * beta)))

    def v(self, height: float, draft: float) -> float:
        reach = 0.056 * self.length * (1 - self.length / 500) if self.length <= 250 else 7.0
        return min(max((height - draft) / reach, 0.0), 1.0)
