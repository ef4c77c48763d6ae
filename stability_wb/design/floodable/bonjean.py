"""GZ at free trim with a length of the hull flooded, from Bonjean curves of heeled sections.

A search tries some hundred lengths on one hull. Tables make each a sum over sections, where the
cutting kernel would need a new body for each.
"""

from typing import NamedTuple

import numpy as np

from stability_wb.design.floodable.strips import edges_of, strip_volumes
from stability_wb.geometry.arrays import Booleans, Floats, Integers
from stability_wb.geometry.mesh import Mesh
from stability_wb.geometry.sections import station
from stability_wb.model.ship import Ship
from stability_wb.progress import checkpoint
from stability_wb.solver.attitude import frames_of
from stability_wb.solver.equilibrium import MAX_PITCH
from stability_wb.solver.forces import States
from stability_wb.solver.load import Load
from stability_wb.solver.load_arrays import LoadArrays
from stability_wb.store import per_mesh

_SECTIONS, _LEVELS, _STEPS = 64, 128, 80
_STEEPEST, _TURN = np.tan(MAX_PITCH), 0.06  # slopes: where it founders by an end, and of a step
_SLOPES = _STEEPEST * np.sinh(np.linspace(-4.5, 4.5, 19)) / np.sinh(4.5)  # liquids settle at these


class Levers(NamedTuple):
    """One flooding at every heel. gz: not a number where the ship has no equilibrium.

    seas: (heels, 2), level and slope. converged: at each heel it is in equilibrium or founders.
    """

    gz: Floats
    seas: Floats
    sinks: bool
    converged: bool


class HeeledSections:
    """The loaded ship at `heels`, in degrees. The sea stands at w = level + slope·(x - LCG).

    v and w are the port and up directions of a section once it has heeled.
    """

    def __init__(self, ship: Ship, load: Load, heels: Floats, permeabilities: Floats) -> None:
        hull = ship.hull.mesh
        self.heels, self._needed, self._size = heels, load.mass / ship.density, hull.extents
        self._low, self._cell, self._table = _tables(hull, tuple(heels.tolist()))
        self._lcg = load.cog[0]
        self._edges = edges_of(hull, _SECTIONS) - self._lcg
        self._x = (self._edges[:-1] + self._edges[1:]) / 2
        fine = strip_volumes(hull).reshape(_SECTIONS, -1) + 1e-300
        self._volumes = fine.sum(axis=1)
        self._shares = (fine * permeabilities.reshape(fine.shape)).sum(axis=1) / self._volumes
        self._gravity = _gravity(ship, load, np.radians(heels))
        self._gravity[..., 0] -= self._lcg

    def first_guess(self) -> Floats:
        """Level and slope (heels, 2) of the intact ship on even keel."""
        high = self._low + _LEVELS * self._cell
        low, high = self._low.min(axis=1), high.max(axis=1)
        level = low + (high - low) * self._needed / self._volumes.sum()
        return np.column_stack([level, 0 * level])

    def solve(self, aft: Floats, forward: Floats, start: Floats) -> list[Levers]:
        """Flood each length, from the seas (n, heels, 2) of a shorter one."""
        begin, end = (np.clip(x[:, None] - self._lcg, *self._bounds) for x in (aft, forward))
        lost = self._shares * (end - begin) / (self._edges[1] - self._edges[0])
        weights, arms = 1 - lost, self._x - lost * (begin + end) / 2
        sinks = weights @ self._volumes <= self._needed
        sums = np.stack([weights, arms, arms * self._x], axis=1)
        gz, seas = np.full(start.shape[:2], np.nan), start.copy()
        case, heel = np.nonzero(np.broadcast_to(~sinks[:, None], gz.shape))
        for _ in range(_STEPS):
            if not len(case):
                break
            checkpoint()
            step, lever, in_equilibrium = self._newton(sums[case], heel, *seas[case, heel].T)
            gz[case[in_equilibrium], heel[in_equilibrium]] = lever[in_equilibrium]
            seas[case, heel] += step
            going = ~in_equilibrium & (np.abs(seas[case, heel, 1]) < _STEEPEST)
            case, heel = case[going], heel[going]
        seas = np.where(np.isnan(gz)[..., None], start, seas)
        return [Levers(gz[n], seas[n], sinks[n], n not in case) for n in range(len(gz))]

    def attitudes(self, sea: Floats, heel: Floats, centre: Floats) -> tuple[Floats, Floats]:
        """The seas (n, 2) at those heels in degrees, as the level above `centre` and the pitch."""
        pitch = np.arctan(sea[:, 1])
        level = (sea[:, 0] - sea[:, 1] * self._lcg) * np.cos(pitch)
        return level - frames_of(np.radians(heel), pitch)[:, 2] @ centre, pitch

    @property
    def _bounds(self) -> tuple[Floats, Floats]:
        return self._edges[:-1], self._edges[1:]

    def _newton(
        self, sums: Floats, heel: Integers, level: Floats, slope: Floats
    ) -> tuple[Floats, Floats, Booleans]:
        """The next step in level and slope, GZ, and whether this is a stable equilibrium."""
        cell = self._cell[heel]
        place = (level[:, None] + slope[:, None] * self._x - self._low[heel]) / cell
        within = np.clip(place, 0, _LEVELS)
        below = np.minimum(within.astype(int), _LEVELS - 1)
        rows = (heel[:, None] * _SECTIONS + np.arange(_SECTIONS)) * (_LEVELS + 1) + below
        wet = self._table.take(rows, axis=0)
        rise = self._table.take(rows + 1, axis=0) - wet
        wet += (within - below)[..., None] * rise
        (volume, across, above), (along, _, _) = (sums[:, :2] @ wet).transpose(1, 2, 0)
        area, first, second = np.einsum("ijk,ik->ji", sums, rise[..., 0] * (place == within) / cell)

        near = np.clip(_SLOPES.searchsorted(slope), 1, len(_SLOPES) - 1)
        span = (_SLOPES[near] - _SLOPES[near - 1])[:, None]
        drift = (self._gravity[heel, near] - self._gravity[heel, near - 1]) / span
        gravity = self._gravity[heel, near] + drift * (slope - _SLOPES[near])[:, None]
        height = above - self._needed * gravity[:, 2]
        excess = volume - self._needed
        moment = along - self._needed * gravity[:, 0] + slope * height
        by_level = first + slope * (level * area + slope * first)
        by_slope = second + slope * (level * first + slope * second)
        by_slope += height - self._needed * drift[:, 0]

        length, _, depth = self._size
        area = np.maximum(area, 1e-6 * self._needed / depth)
        stiffness = by_slope - by_level * first / area
        turn = (by_level * excess / area - moment) / np.maximum(
            stiffness, 1e-6 * self._needed * length
        )
        # Far from its volume, the ship's trimming moment says little.
        reach = _TURN * (1 + slope**2) * (np.abs(excess) < 0.05 * self._needed)
        turn = np.clip(turn, -reach, reach)
        sink = np.clip(-excess / area, -depth / 4, depth / 4) - turn * first / area
        in_equilibrium = np.maximum(np.abs(excess), np.abs(moment) / length) < 1e-5 * self._needed
        in_equilibrium &= stiffness > 0
        return np.column_stack([sink, turn]), gravity[:, 1] - across / self._needed, in_equilibrium


def _gravity(ship: Ship, load: Load, heels: Floats) -> Floats:
    """G as (x, v, w) at each heel and slope, with the real shift of the liquids."""
    slopes = _SLOPES if load.liquids else np.zeros(1)
    heel, pitch = heels.repeat(len(slopes)), np.tile(np.arctan(slopes), len(heels))
    states = States(ship, LoadArrays(ship, [load]), np.zeros(len(heel), int), heel)
    frames = frames_of(heel, pitch)
    forces = states.forces(np.arange(len(heel)), frames, np.zeros(len(heel)))
    centre = states.centre + np.einsum("ijk,ij->ik", frames, forces.gravity)
    turned = np.einsum("ijk,ik->ij", frames_of(heel, 0 * heel), centre).reshape(len(heels), -1, 3)
    return np.broadcast_to(turned, (len(heels), len(_SLOPES), 3)).copy()


@per_mesh(2)
def _tables(hull: Mesh, heels: tuple[float, ...]) -> tuple[Floats, Floats, Floats]:
    """For each heel and section: its lowest w, the step between levels, and a row for each level
    of the strip's volume and its moments in v and w.
    """
    edges = edges_of(hull, _SECTIONS)
    outlines = [station(hull, x)[..., 1:] for x in (edges[:-1] + edges[1:]) / 2]
    outlines = [each if len(each) else np.zeros((1, 2, 2)) for each in outlines]
    counts = np.array([len(each) for each in outlines])
    y, z = np.concatenate(outlines).transpose(2, 1, 0).copy()
    parts = []
    for heel in np.radians(heels):
        checkpoint(text="Preparing the sections")
        sin, cos = np.sin(heel), np.cos(heel)
        parts.append(_curves(y * cos - z * sin, y * sin + z * cos, counts))
    low, cell, table = (np.array(each) for each in zip(*parts, strict=True))
    # Each section stands for the true volume of its strip.
    volumes, areas = strip_volumes(hull).reshape(_SECTIONS, -1).sum(axis=1), table[0, :, -1, 0]
    table *= (volumes / np.where(areas > 0, areas, np.inf))[:, None, None]
    return low, cell, table.reshape(-1, 3)


def _curves(v: Floats, w: Floats, counts: Integers) -> tuple[Floats, Floats, Floats]:
    """By Green's theorem along segments (2, n). A waterline has no rise, and so adds nothing."""
    owner, starts = np.arange(len(counts)).repeat(counts), counts.cumsum() - counts
    rising = w[1] > w[0]
    sign = np.where(rising, 1.0, -1.0)
    (v0, v1), (w0, w1) = np.where(rising, v, v[::-1]), np.where(rising, w, w[::-1])
    low = np.minimum.reduceat(w0, starts)
    cell = np.maximum(np.maximum.reduceat(w1, starts) - low, 1e-9) / _LEVELS
    base, step = low[owner], cell[owner]
    first, past = (
        np.minimum(np.ceil((end - base) / step), _LEVELS).astype(int) for end in (w0, w1)
    )

    def totals(rows: Integers, which: Integers | slice, v_top: Floats, w_top: Floats) -> Floats:
        a, foot = v0[which], w0[which]
        rise = sign[which] * (w_top - foot) / 6
        terms = (
            3 * (a + v_top),
            a * a + v_top * (a + v_top),
            a * (2 * foot + w_top) + v_top * (foot + 2 * w_top),
        )
        rows = rows + owner[which] * (_LEVELS + 1)
        sums = [np.bincount(rows, rise * each, len(counts) * (_LEVELS + 1)) for each in terms]
        return np.stack(sums, axis=1, dtype=float).reshape(len(counts), -1, 3)

    crossed = np.arange(len(owner)).repeat(past - first)
    level = np.arange(len(crossed)) + (past - (past - first).cumsum())[crossed]
    top = base[crossed] + level * step[crossed]
    share = (top - w0[crossed]) / (w1 - w0)[crossed]
    partial = totals(level, crossed, v0[crossed] + share * (v1 - v0)[crossed], top)
    return low, cell, totals(past, slice(None), v1, w1).cumsum(axis=1) + partial
