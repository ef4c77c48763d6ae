"""What the criteria need of the hull at one displacement. One form serves every KG."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from stability_wb.errors import InputError
from stability_wb.geometry.arrays import Floats
from stability_wb.geometry.cutting import cut_level
from stability_wb.geometry.mesh import Mesh
from stability_wb.geometry.sections import area_below, station, waterline_bounds
from stability_wb.rules.sgisc import choices
from stability_wb.rules.sgisc.sea import scatter_of, wave_cases
from stability_wb.rules.weather import GRAVITY
from stability_wb.solver.loaded_ship import LoadedShip
from stability_wb.solver.wave_levers import WaveLevers, wave_gms, wave_levers
from stability_wb.solver.waves import Wave
from stability_wb.store import per_mesh

_STATIONS = 80
_SYMMETRY = 5e-5  # of the breadth, between the levers to port and to starboard


@dataclass(frozen=True, eq=False)
class Stations:
    """Immersed sections, `spacing` apart, with their breadths at the waterline."""

    x: Floats
    spacing: float
    area: Floats
    breadth: Floats
    draft: Floats


class ImmersedHull:
    """The hull at the draught and trim of one condition, with its levers in waves."""

    def __init__(self, stability: LoadedShip, resolution: choices.Resolution) -> None:
        stability = stability.by_the_code
        self.stability, self.resolution = stability, resolution
        ship = self.ship = stability.ship
        self.mesh, self.breadth = ship.hull.mesh, ship.basis.breadth
        self.scatter = scatter_of(ship.inputs.get("scatter"))
        upright = stability.upright
        self.volume = stability.load.mass / ship.density
        self.ends = ship.ends
        if ship.perpendiculars is None and ship.design_draft is None:
            bounds = waterline_bounds(self.mesh, upright.level, upright.frame[2])
            self.ends = self.ends if bounds is None else (float(bounds[0, 0]), float(bounds[1, 0]))
        self.midships = (self.ends[0] + self.ends[1]) / 2
        self.length = ship.basis.length
        self.draft = float(self._water_at(self.midships))
        self.full_draft = max(self.draft, ship.design_draft or 0.0)
        depth = min(ship.basis.depth, self.mesh.bounds[1, 2])
        self.depth = float(depth - 1e-6 * self.breadth)  # just under a deck in single precision
        if self.draft <= 0:
            raise InputError(f"{stability.title} floats below its baseline. Put the keel at z = 0.")

    def _water_at(self, x: ArrayLike) -> Floats:
        up = self.stability.upright.frame[2]
        return (self.stability.upright.level - up[0] * np.asarray(x)) / up[2]

    @property
    def block(self) -> float:
        """No more than 1, which it would be on a box, whose L is less than its waterline."""
        return min(self.volume / (self.length * self.breadth * self.draft), 1.0)

    @cached_property
    def midship_coefficients(self) -> tuple[float, float]:
        """At this draught and at full load."""
        drafts = np.array([self.draft, self.full_draft])
        now, full = area_below(station(self.mesh, self.midships), drafts) / (self.breadth * drafts)
        return float(now), float(full)

    @cached_property
    def volume_ratio(self) -> float:
        """The hull between the waterline and the deck, over that of a wall-sided one."""
        cuts = cut_level(self.mesh, [self.draft, self.depth])
        walled = cuts.area[0] * (self.depth - self.draft)
        # Rounded, so that a wall-sided hull in single precision gives 1.
        return round(float((cuts.volume[1] - cuts.volume[0]) / walled), 5) if walled > 0 else 0.0

    def radii_in(self, steepness: float) -> tuple[float, float]:
        """The metacentric radii of the level waterplanes through a wave's trough and crest."""
        rise = steepness * self.length / 2
        low = self.draft - min(max(self.draft - self.full_draft / 4, 0), rise)
        high = max(min(self.draft + rise, self.depth), self.draft)
        trough, crest = cut_level(self.mesh, [low, high]).inertia_transverse / self.volume
        return float(trough), float(crest)

    @cached_property
    def stations(self) -> Stations:
        x, sections = _sections(self.mesh)
        sizes = np.array(list(map(_immersed, sections, self._water_at(x))))
        wet = sizes[:, 0] > 1e-9 * self.breadth**2
        return Stations(x[wet], self.mesh.extents[0] / len(x), *sizes[wet].T)

    def wave_slope(self, frequency: Floats | float, gm: float) -> Floats:
        """The effective wave slope coefficient r."""
        grid, moment, force, metacentre = self._rectangles
        acting = np.interp(frequency, grid, moment + force * (metacentre - gm))
        return np.asarray(np.abs(acting) / gm)

    @cached_property
    def _rectangles(self) -> tuple[Floats, Floats, Floats, float]:
        """Of the hull as rectangular sections: frequencies, the two terms of the wave's moment,
        and the height of the metacentre above the water.
        """
        area, draft = self.stations.area, self.stations.draft
        breadth = np.maximum(self.stations.breadth, area / draft)
        depth, share = area / breadth, area / area.sum()
        grid = np.sqrt(GRAVITY / self.breadth) * np.linspace(0.02, 4, 400) ** 2
        moment, force = box_terms(grid[:, None] ** 2 / GRAVITY, breadth, depth)
        metacentre = float(share @ (breadth**2 / (12 * depth) - depth / 2))
        return grid, moment @ share, force @ share, metacentre

    @cached_property
    def symmetric(self) -> bool:
        curve = self.stability.curve
        heels = np.linspace(0, min(curve.last, -curve.first, 60), 25)
        return bool(np.abs(curve(heels) + curve(-heels)).max() <= _SYMMETRY * self.breadth)

    @property
    def sides(self) -> tuple[int, ...]:
        return (1,) if self.symmetric else (1, -1)

    def _waves(self, length: float, height: float) -> list[Wave]:
        crests = self.midships + choices.CRESTS * length
        return [Wave(length, height, x, strips=self.resolution.strips) for x in crests]

    @cached_property
    def levers(self) -> WaveLevers:
        """On waves as long as the ship, by `choices.STEEPNESSES` and `choices.CRESTS`."""
        waves = [self._waves(self.length, each * self.length) for each in choices.STEEPNESSES]
        return wave_levers(self.stability, waves, self.resolution.heels, self.symmetric)

    @cached_property
    def case_gms(self) -> Floats:
        """GM by the scatter table's wave cases and `choices.CRESTS`."""
        _, lengths, heights = wave_cases(self.scatter)
        waves = [wave for case in zip(lengths, heights, strict=True) for wave in self._waves(*case)]
        return wave_gms(self.stability, waves).reshape(len(lengths), -1)


def box_terms(number: ArrayLike, breadth: ArrayLike, draft: ArrayLike) -> tuple[Floats, Floats]:
    """A beam wave's roll moment on a rectangle about its waterline, and the factor on the height
    of G: K1 + K2, and F. number: the wave number.
    """
    half = np.multiply(number, breadth) / 2
    deep = np.multiply(number, draft)
    mean = np.sinc(half / np.pi)
    decay = np.exp(-deep)
    sides, bottom = mean * (np.expm1(-deep) + deep * decay), decay * (mean - np.cos(half))
    return (sides + bottom) / (deep * number), mean * np.expm1(-deep) / deep


@per_mesh(1)
def _sections(hull: Mesh) -> tuple[Floats, list[Floats]]:
    x = hull.bounds[0, 0] + hull.extents[0] * (np.arange(_STATIONS) + 0.5) / _STATIONS
    return x, [station(hull, here) for here in x]


def _immersed(section: Floats, water: float) -> tuple[float, float, float]:
    """Area, breadth at the waterline and draught."""
    if not len(section):
        return 0.0, 0.0, 0.0
    draft = water - section[:, :, 2].min()
    lower, area = area_below(section, [water - 1e-5 * draft, water])
    return (area, (area - lower) / (1e-5 * draft), draft) if draft > 0 else (0.0, 0.0, 0.0)
