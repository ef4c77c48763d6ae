"""Roll damping by the simplified Ikeda method (Kawahara, Maekawa and Ikeda, 2009)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np

from stability_wb.geometry.arrays import Floats
from stability_wb.rules.weather import GRAVITY

_VISCOSITY = 1.14e-6
_RANGES = {
    "the block coefficient": (0.5, 0.85),
    "B/d": (2.5, 4.5),
    "the midship coefficient": (0.9, 0.99),
    "(d - KG)/d": (-1.5, 0.2),
    "the reduced frequency": (0.0, 1.0),
    "the bilge keel's width over B": (0.01, 0.06),
    "the bilge keel's length over L": (0.05, 0.4),
}
_A3_BY_HEIGHT = (
    -1.05584, 12.688, -63.70534, 172.84571, -274.05701, 257.68705, -141.40915, 44.13177, -7.1654, 0,
)  # fmt: skip


@dataclass(frozen=True)
class Ikeda:
    """A ship rolling at `frequency` rad/s. Moments are in N·m·s, with `density` in kg/m³."""

    length: float
    breadth: float
    draft: float
    kg: float
    block: float
    midship: float
    frequency: float
    keel_width: float = 0.0
    keel_length: float = 0.0
    density: float = 1025.0

    @property
    def scale(self) -> float:
        """The moment that makes the parts non-dimensional."""
        volume = self.block * self.length * self.breadth * self.draft
        return self.density * volume * self.breadth**2 * math.sqrt(2 * GRAVITY / self.breadth)

    @property
    def _has_keels(self) -> bool:
        return self.keel_width * self.keel_length > 0

    @property
    def _parameters(self) -> list[tuple[str, float, float]]:
        """Each by name, as it is, and brought into the range that the formulas were fitted to."""
        values = (
            self.block,
            self.breadth / self.draft,
            self.midship,
            1 - self.kg / self.draft,
            self.frequency * math.sqrt(self.breadth / (2 * GRAVITY)),
            self.keel_width / self.breadth,
            self.keel_length / self.length,
        )
        return [
            (name, value, min(max(value, low), high))
            for (name, (low, high)), value in zip(_RANGES.items(), values, strict=True)
        ]

    @property
    def outside(self) -> list[str]:
        """The parameters that are out of range, in words."""
        used = self._parameters if self._has_keels else self._parameters[:-2]
        return [
            f"{name} {real:.3g} as {held:g}" for name, real, held in used if abs(real - held) > 1e-6
        ]

    def parts(self, amplitude: Floats) -> dict[str, Floats]:
        """Non-dimensional damping at rest, for amplitudes in radians."""
        cb, b, cm, o, w, u, v = (held for _, _, held in self._parameters)
        keels = _keels(cb, b, cm, o, u, v, np.degrees(amplitude)) if self._has_keels else 0.0
        flat = np.ones_like(amplitude)
        return {
            "friction": flat * self._friction(cb, o) / self.scale,
            "waves": flat * _waves(cb, b, cm, 1 - o, w),
            "eddies": w * amplitude * _eddies(cb, b, cm, o),
            "bilge keels": flat * w * keels,
        }

    def at_rest(self, amplitude: Floats) -> Floats:
        return np.sum(list(self.parts(amplitude).values()), axis=0) * self.scale

    @property
    def lift(self) -> float:
        """What each m/s of speed adds."""
        o, d, length = self._parameters[3][2], self.draft, self.length
        if self.midship <= 0.92:
            fullness = 0.0
        elif self.midship <= 0.97:
            fullness = 0.1
        else:
            fullness = 0.3
        slope = 2 * math.pi * d / length + fullness * (4.1 * self.breadth / length - 0.045)
        return self.density / 2 * length * d**3 * slope * (0.15 - 0.42 * o + 0.7 * o * o)

    def _friction(self, cb: float, o: float) -> float:
        """The amplitude cancels against that in the friction coefficient."""
        d, girth = self.draft, cb * self.breadth
        radius = ((0.887 + 0.145 * cb) * (1.7 * d + girth) - 2 * o * d) / math.pi
        coefficient = 1.328 / math.sqrt(3.22 * self.frequency / (2 * math.pi * _VISCOSITY))
        area = self.length * (1.75 * d + girth)
        return 4 / (3 * math.pi) * self.density * area * radius**2 * self.frequency * coefficient


def _poly(x: float, *coefficients: float) -> float:
    """Highest power first."""
    total = 0.0
    for each in coefficients:
        total = total * x + each
    return total


@cache
def _table(name: str) -> Sequence[Sequence[float]]:
    lines = Path(__file__).with_name(name).read_text("ascii").split()
    return [[float(cell) for cell in line.split(",")[1:]] for line in lines[1:]]


def _waves(cb: float, b: float, cm: float, z: float, w: float) -> float:
    p = [_poly(b, *row) for row in _table("ikeda_p.csv")]
    height = _poly(z, _poly(cb, *p[:3]), _poly(cb, *p[3:7]), _poly(cb, *p[7:11]))
    a1 = height * (1 + (1 - z) * (cm * _poly(cb, *p[11:14]) + _poly(cb, *p[14:])))
    a2 = _poly(z, -1.402, 7.189, -10.993, 9.45)
    fullness = z * _poly(cb, -17.102, 41.495, -33.234, 8.8007)
    fullness += _poly(cb, 36.566, -89.203, 71.8, -18.108)
    shape = _poly(z - _poly(b, -0.0727, 0.7, -1.2818), *_A3_BY_HEIGHT)
    shape += _poly(b, -0.0495, 0.4518, -0.61655)
    a3 = _poly(z, *(_poly(cb, *row) for row in _table("ikeda_q.csv")))
    a3 += _poly(b, -0.3767, 3.39, -10.356, 11.588) * fullness * shape
    return max(0.0, a1 / w * math.exp(-a2 * (math.log(w) - a3) ** 2 / 1.44))


def _eddies(cb: float, b: float, cm: float, o: float) -> float:
    """The fit turns negative above a block coefficient of 0.843."""
    size = (0.0155 - 0.0182 * cb) * (b - 1.8) ** 3
    size += _poly(cb, -79.414, 215.695, -215.883, 93.894, -14.848)
    by_height = o * _poly(cb, 0.9717, -1.55, 0.723) + 0.04567 * cb + 0.9408
    e1 = (1.6 - 0.2 * b) * (3.98 * cb - 5.1525) * o * by_height
    e2 = (0.25 * o + 0.95) * o + _poly(cb, -219.2, 443.7, -283.3, 59.6)
    e3 = (46.5 - 15 * b) * cb + 11.2 * b - 28.6
    return max(0.0, 4 / (3 * math.pi * cb * b**3) * size * math.exp(e1 + e2 * cm**e3))


def _keels(cb: float, b: float, cm: float, o: float, u: float, v: float, degrees: Floats) -> Floats:
    f1 = (0.3907 - 0.3651 * cb) * (b - 2.83) ** 2 - 2.21 * cb + 2.632
    f2 = np.polyval((0.00255, 0.122, 0.4794), degrees)
    f3 = v * v * _poly(u, -0.8913, -0.0733, 0) + v * _poly(u, 5.2857, -0.01185, 0.00189)
    g1 = o * (5 * u + 0.3 * b - 0.2 * v + np.polyval((0.00125, -0.0425, -1.86), degrees))
    g2 = -15 * u + 1.2 * cb - 0.1 * b + _poly(o, -0.0657, 0.0586, 1.6164)
    return np.maximum(0.0, f1 * f2 * f3 * np.exp(g1 + g2 * cm ** (2.5 * o + 15.75)))
