"""The shell plating in the parts that the rules tell apart, and a tank's distance from them."""

import math
from enum import Flag, auto
from functools import cached_property
from typing import NamedTuple

import numpy as np

from stability_wb.geometry.arrays import Floats
from stability_wb.geometry.clipping import clip_box
from stability_wb.geometry.distance import Gap, edges_of, gap_along, least_gap, lowest, patches_near
from stability_wb.geometry.mesh import Mesh
from stability_wb.geometry.sections import section
from stability_wb.model.compartment import UNLIMITED, Limits
from stability_wb.model.ship import Ship
from stability_wb.store import per_mesh

PORT, STARBOARD = 1, -1
_STATIONS = 201


class ShellPlating(Flag):
    """FLAT: no steeper than the rise of floor. RISE: the rest of the bottom, up to 15°.

    BILGE: from there until the section is upright. END: what faces fore or aft, as a transom.
    """

    FLAT = auto()
    RISE = auto()
    BILGE = auto()
    SIDE = auto()
    END = auto()
    BOTTOM = FLAT | RISE
    ALL = FLAT | RISE | BILGE | SIDE | END


class ShellRegion(NamedTuple):
    """A part of the shell, and the heights of a tank that are measured against it."""

    part: ShellPlating
    heights: Limits = UNLIMITED


class Shell:
    """The hull without its deck and what stands on that."""

    def __init__(self, hull: Mesh, edge: Floats, depth: float) -> None:
        triangles = hull.triangles[hull.skin]
        normals = np.cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0])
        areas = np.linalg.norm(normals, axis=1)
        normals /= np.where(areas > 0, areas, 1)[:, None]
        x, z = triangles[..., 0], triangles[..., 2]
        above = (z >= np.interp(x, *edge.T) - 1e-3 * depth).all(axis=1) & (normals[:, 2] > -0.1)
        deck = (normals[:, 2] > math.sqrt(0.5)) & (z.min(axis=1) > 0.75 * depth)
        kept = ~above & ~deck & (areas > 1e-14 * areas.max())
        self.triangles, self._normals = triangles[kept], normals[kept]
        self._parts = _parts(self._normals, areas[kept])
        # Each shell has its own memory, which goes when a tank's mesh does.
        self.gap = per_mesh(8)(self._gap)
        self.side_gap = per_mesh(2)(self._side_gap)
        self.keel_gap = per_mesh(1)(self._keel_gap)
        self.patches = per_mesh(8)(self._patches)

    def _of(self, part: ShellPlating) -> Floats:
        return self.triangles[(self._parts & part.value) > 0]

    def _gap(self, tank: Mesh, reach: ShellRegion) -> Gap:
        """The shortest line from the tank to the shell, which is normal to the shell."""
        return least_gap(_within(tank, reach.heights), self._of(reach.part))

    def _patches(self, tank: Mesh, reach: ShellRegion, distance: float) -> Floats:
        """The triangles of the shell that are nearer than `distance` to the tank."""
        size = np.ptp(self.triangles[..., 0]) / 100
        return patches_near(self._of(reach.part), _within(tank, reach.heights), distance, size)

    def _side_gap(self, tank: Mesh, side: int) -> float:
        """The least distance athwartships from the tank to one side."""
        return gap_along(tank.triangles, self.triangles[side * self._normals[:, 1] > 1e-6], 1)

    def _keel_gap(self, tank: Mesh) -> Gap:
        """The least height of a section of the tank above the lowest point of the hull there."""
        x, own = _envelope(tank, 2, -1)
        keel = lowest(self._profile, x)
        at = np.where(np.isfinite(keel), own - keel, np.inf).argmin()
        y = float(np.clip(0, *tank.bounds[:, 1]))
        return Gap(max(float(own[at] - keel[at]), 0.0), (x[at], y, own[at]), (x[at], y, keel[at]))

    @cached_property
    def _profile(self) -> Floats:
        return edges_of(self.triangles[self._normals[:, 2] < 0])[..., ::2]


def _parts(normals: Floats, areas: Floats) -> np.ndarray:
    slope = np.degrees(np.arctan2(np.abs(normals[:, 1]), -normals[:, 2]))
    order = slope.argsort()
    floor = np.cumsum((areas * (slope <= 15))[order])
    rise_of_floor = min(slope[order[np.searchsorted(floor, floor[-1] / 2)]], 15)
    tests = {
        ShellPlating.END: np.abs(normals[:, 0]) > 0.98,
        ShellPlating.FLAT: slope <= rise_of_floor + 0.05,
        ShellPlating.RISE: slope <= 15,
        ShellPlating.BILGE: slope < 89,
    }
    return np.select(list(tests.values()), [part.value for part in tests], ShellPlating.SIDE.value)


def shell_of(ship: Ship) -> Shell:
    return _shell(ship.hull.mesh, ship.basis.deck_line.tobytes(), ship.basis.depth)


@per_mesh(2)
def _shell(hull: Mesh, edge: bytes, depth: float) -> Shell:
    return Shell(hull, np.frombuffer(edge).reshape(-1, 2), depth)


def waterline_gap(hull: Mesh, tank: Mesh, draft: float) -> Gap:
    """How far inboard the tank lies, at any height, of the nearer side at this waterline."""
    waterline = section(hull, (0, 0, 1), draft)[..., :2]
    gaps = []
    for side in (STARBOARD, PORT):
        x, own = _envelope(tank, 1, side)
        shell = lowest(waterline * (1, -side), x)
        shell[np.isinf(shell)] = 0.0  # beyond the waterline's ends
        at = (own - shell).argmin()
        ends = [(x[at], -side * y[at], draft) for y in (own, shell)]
        gaps.append(Gap(max(float(own[at] - shell[at]), 0.0), *ends))
    return min(gaps)


def _envelope(tank: Mesh, axis: int, sign: int) -> tuple[Floats, Floats]:
    """Stations along a tank, and at each its outermost coordinate towards `sign`, times −sign."""
    aft, forward = tank.bounds[:, 0] + (1e-7, -1e-7)
    corners = np.unique(tank.triangles[..., 0].round(8)).clip(aft, forward)
    x = np.union1d(np.linspace(aft, forward, _STATIONS), corners[:: 1 + len(corners) // 400])
    own = lowest(edges_of(tank.triangles)[..., [0, axis]] * (1, -sign), x)
    return x[np.isfinite(own)], own[np.isfinite(own)]


def _within(tank: Mesh, heights: Limits) -> Floats:
    return clip_box(tank, *np.transpose([UNLIMITED, UNLIMITED, heights])).triangles
