"""Buoyancy against weight for a batch of attitudes."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from stability_wb.geometry.arrays import Floats, Integers
from stability_wb.geometry.cutting import Cuts, cut, tree_of
from stability_wb.geometry.keys import pair_keys
from stability_wb.model.ship import Ship
from stability_wb.solver.attitude import frames_of
from stability_wb.solver.first_guess import likely_levels
from stability_wb.solver.liquids import Liquids, shared_forest
from stability_wb.solver.load import Flood
from stability_wb.solver.load_arrays import LoadArrays, SpaceLists, ranges
from stability_wb.solver.waves import WavyHull

# Radians of pitch over which the liquids follow their surfaces' inertias, with no new cut. The
# error in G is of the order of its square.
_SMALL_TURN = 1e-4
_SHARED_TURN = 1e-3  # radians between the pitches at which states share their liquids


@dataclass(frozen=True, eq=False)
class Forces:
    """The balance of each state in the earth's frame, measured from the hull's centre.

    buoyancy: the cut of the hull less that of flooded spaces. gravity: (n, 3), G.
    free_surfaces: (n, 3), the slack tanks' inertias, weighted by their relative density.
    needed: the volume that carries the mass.
    """

    buoyancy: Cuts
    gravity: Floats
    free_surfaces: Floats
    needed: Floats

    @property
    def excess(self) -> Floats:
        """Displaced volume beyond what is needed."""
        return self.buoyancy.volume - self.needed

    @property
    def levers(self) -> Floats:
        """B - G, (n, 3)."""
        volume = self.buoyancy.integrals[:, :1]
        return self.buoyancy.moment / np.where(volume > 0, volume, np.inf) - self.gravity

    @cached_property
    def inertias(self) -> Floats:
        """The waterplane's longitudinal, transverse and product moments (3, n), less the tanks'."""
        return self.buoyancy.inertias - self.free_surfaces.T


def _totals(owners: Integers, values: Floats, count: int) -> Floats:
    """The sums of the rows of each owner. The owners are in order, and some may have none."""
    totals = np.zeros((count, values.shape[1]))
    if len(owners):
        starts = np.concatenate([[0], np.flatnonzero(owners[1:] != owners[:-1]) + 1])
        totals[owners[starts]] = np.add.reduceat(values, starts, axis=0)
    return totals


class States:
    """A batch of floating states of one ship; state i carries load `which[i]` at `heel[i]`.

    It remembers the last forces of each state and counts its cuts of the hull.
    shares_liquids: heeled states of nearly one pitch share the cuts of the liquids that they share.
    """

    def __init__(
        self,
        ship: Ship,
        loads: LoadArrays,
        which: Integers,
        heel: Floats,
        tolerance_factor: float = 1.0,
        shares_liquids: bool = False,
    ) -> None:
        self.mesh = ship.envelope
        self.tree = tree_of(self.mesh)
        self.centre = self.tree.centres[0]
        self.needed, self._cog = loads.needed[which], loads.cog[which] - self.centre
        self._loads, self._which, self._heel = loads, which, heel
        self._integrals = np.zeros((len(which), 11))
        self._gravity = np.zeros((len(which), 3))
        self._free_surfaces = np.zeros((len(which), 3))
        self.evaluations = np.zeros(len(which), int)

        self.wavy = WavyHull(self.mesh, loads.waves, which) if any(loads.waves) else None
        if tanks := loads.tanks:
            self._counts = tanks.counts[which]
            self._starts = np.cumsum(self._counts) - self._counts
            self._kinds = kinds = tanks.of(which)[1]
            volumes = loads.liquids[kinds, 0]
            self._liquids = Liquids(tanks.meshes, tanks.bodies[kinds], volumes, tolerance_factor)
            self._upright = loads.liquids[:, 2:] - self._liquids.forest.centres[tanks.bodies]
            self._is_sharing = shares_liquids & (heel != 0)
            self._small_turn = np.where(
                self._is_sharing, 0.75 * _SHARED_TURN, tolerance_factor * _SMALL_TURN
            )
            # As last cut: the pitch, and the liquids' moment from their upright places.
            self._settled_pitch = np.full(len(which), np.inf)
            self._settled_shift = np.zeros((len(which), 3))

    def likely_levels(self, frames: Floats) -> Floats:
        """A first guess for every state, deeper by what its flooded spaces probably hold."""
        up, floods = frames[:, 2], self._loads.floods
        levels = likely_levels(self.mesh, up, self.needed)
        if not floods:
            return levels
        owners, kinds = floods.of(self._which)
        bodies, meshes, normals = floods.bodies[kinds], floods.meshes, up[owners]
        volumes = self._loads.permeability[kinds] * np.array([m.volume for m in meshes])[bodies]
        middles = np.array([mesh.centroid for mesh in meshes])[bodies] - self.centre
        heights = np.einsum("ij,ij->i", normals, middles)
        spans = np.linalg.norm(normals * np.array([m.extents for m in meshes])[bodies], axis=1)
        for _ in range(2):
            lost = volumes * np.clip(0.5 + (levels[owners] - heights) / spans, 0, 1)
            carried = self.needed + np.bincount(owners, lost, len(up))
            levels = likely_levels(self.mesh, up, np.minimum(carried, self.mesh.volume))
        return levels

    def forces(self, rows: Integers, frames: Floats, levels: Floats) -> Forces:
        """Cut the hull for these states, with the water `levels` above the hull's centre."""
        cuts = self.wavy.cut(rows, frames, levels) if self.wavy else cut(self.tree, frames, levels)
        gravity = np.einsum("ijk,ik->ij", frames, self._cog[rows])
        if floods := self._loads.floods:
            cuts = Cuts(cuts.integrals - self._lost(floods, rows, frames, levels))
        if self._loads.tanks:
            gravity += self._shift(rows, frames) / self.needed[rows, None]
        self._integrals[rows], self._gravity[rows] = cuts.integrals, gravity
        self.evaluations[rows] += 1
        return Forces(cuts, gravity, self._free_surfaces[rows], self.needed[rows])

    def last_forces(self, rows: Integers | slice = slice(None)) -> Forces:
        cuts = Cuts(self._integrals[rows])
        return Forces(cuts, self._gravity[rows], self._free_surfaces[rows], self.needed[rows])

    def advance(self, rows: Integers, level: Floats, rise: Floats, turn: Floats) -> None:
        """Take a step too small to need a cut: add a layer `rise + turn * u` thick to the last
        waterplane, which was at `level`, and pitch the frame by `turn`.
        """
        integrals, gravity = self._integrals[rows], self._gravity[rows]
        area, au, av, auu, _, auv = integrals.T[4:10]
        layer = rise * area + turn * au
        integrals[:, :4] += np.column_stack(
            [layer, rise * au + turn * auu, rise * av + turn * auv, layer * level]
        )
        along, _, product = self._free_surfaces[rows].T / self.needed[rows]
        gravity[:, :2] += turn[:, None] * np.column_stack([along, product])
        for vectors in (integrals[:, 1:4], gravity):
            u, w = vectors[:, 0].copy(), vectors[:, 2].copy()
            vectors[:, 0], vectors[:, 2] = u + turn * w, w - turn * u
        self._integrals[rows], self._gravity[rows] = integrals, gravity

    def _lost(
        self, floods: SpaceLists[Flood], rows: Integers, frames: Floats, levels: Floats
    ) -> Floats:
        """The lost buoyancy method: each flooded space's cut, times its permeability."""
        owners, kinds = floods.of(self._which[rows])
        forest, bodies = shared_forest(floods.meshes), floods.bodies[kinds]
        lost = cut(forest, frames[owners], levels[owners], bodies, self.centre).integrals
        lost[:, 10] = 0  # the hull outside a flooded space is still wet
        lost *= self._loads.permeability[kinds, None]
        return _totals(owners, lost, len(rows))

    def _shift(self, rows: Integers, frames: Floats) -> Floats:
        """The liquids' moment from their upright places."""
        pitch = np.arctan2(-frames[:, 2, 0], frames[:, 0, 0])
        far = np.abs(pitch - self._settled_pitch[rows]) > self._small_turn[rows]
        if len(moved := rows[far]):
            shared = _SHARED_TURN * np.rint(pitch[far] / _SHARED_TURN)
            self._settled_pitch[moved] = np.where(self._is_sharing[moved], shared, pitch[far])
            settled = self._settle(moved)
            self._settled_shift[moved], self._free_surfaces[moved] = settled[:, :3], settled[:, 3:]
        turn = pitch - self._settled_pitch[rows]
        (u, v, w), (along, _, product) = self._settled_shift[rows].T, self._free_surfaces[rows].T
        return np.column_stack([u + turn * (w + along), v + turn * product, w - turn * u])

    def _settle(self, rows: Integers) -> Floats:
        """That moment from new cuts, and beside it the inertias of the surfaces."""
        heel, pitch = self._heel[rows], self._settled_pitch[rows]
        owners, entries = ranges(self._starts[rows], self._counts[rows])
        chosen: Integers | slice = slice(None)
        like: Integers | slice = slice(None)
        if self._is_sharing[rows].any():
            attitudes = np.unique(heel + 1j * pitch, return_inverse=True)[1]
            keys = pair_keys(attitudes[owners], self._kinds[entries], len(self._upright))
            _, chosen, like = np.unique(keys, return_index=True, return_inverse=True)
        frames, kinds = frames_of(heel, pitch)[owners[chosen]], self._kinds[entries[chosen]]
        surfaces = self._liquids.settle(entries[chosen], frames)
        moved = surfaces.centroid - np.einsum("ijk,ik->ij", frames, self._upright[kinds])
        volumes, densities = self._loads.liquids[kinds, :1], self._loads.liquids[kinds, 1:2]
        found = densities * np.hstack([moved * volumes, surfaces.inertias.T])
        return _totals(owners, found[like], len(rows))
