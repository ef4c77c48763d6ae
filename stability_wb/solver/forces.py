"""Buoyancy against weight for a batch of attitudes."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from stability_wb.geometry.arrays import Floats, Integers
from stability_wb.geometry.cutting import Cuts, cut, tree_of
from stability_wb.geometry.mesh import Mesh
from stability_wb.model.ship import Ship
from stability_wb.solver.first_guess import likely_levels
from stability_wb.solver.liquids import Liquids, shared_forest
from stability_wb.solver.load import Load
from stability_wb.solver.waves import WavyHull

# Radians of pitch over which the liquids follow their surfaces' inertias, with no new cut. The
# error in G is of the order of its square.
_SMALL_TURN = 1e-4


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


class _Spaces:
    """The tanks or flooded spaces of every state, listed one state after another."""

    def __init__(self, of_load: Sequence[Sequence[Mesh]], which: Integers) -> None:
        numbers: dict[Mesh, int] = {}
        bodies = [numbers.setdefault(mesh, len(numbers)) for each in of_load for mesh in each]
        self.meshes = tuple(numbers)
        sizes = np.array([len(each) for each in of_load])
        self._counts = sizes[which]
        self._starts = np.cumsum(self._counts) - self._counts
        # Which of the loads' spaces each entry is.
        self.source = _ranges((np.cumsum(sizes) - sizes)[which], self._counts)[1]
        self.bodies = np.array(bodies, int)[self.source]

    def of(self, rows: Integers) -> tuple[Integers, Integers]:
        """For each space of these states: its state's place in `rows`, and its entry."""
        return _ranges(self._starts[rows], self._counts[rows])


def _ranges(starts: Integers, counts: Integers) -> tuple[Integers, Integers]:
    owners = np.repeat(np.arange(len(counts)), counts)
    return owners, np.arange(len(owners)) + (starts - np.cumsum(counts) + counts)[owners]


def _totals(owners: Integers, values: Floats, count: int) -> Floats:
    return np.array([np.bincount(owners, column, count) for column in values.T], float).T


class States:
    """A batch of floating states of one ship; state i carries `loads[which[i]]`.

    It remembers the last forces of each state and counts its cuts of the hull. A state keeps
    its heel from one call to the next.
    """

    def __init__(
        self, ship: Ship, loads: Sequence[Load], which: Integers, tolerance_factor: float = 1.0
    ) -> None:
        self.mesh = ship.envelope
        self.tree = tree_of(self.mesh)
        self.centre = self.tree.centres[0]
        self.needed = np.array([load.mass / ship.density for load in loads])[which]
        centres = [(*load.cog[:2], load.cog[2] + load.virtual_rise) for load in loads]
        self._cog = (np.array(centres) - self.centre)[which]
        self._integrals = np.zeros((len(which), 11))
        self._gravity = np.zeros((len(which), 3))
        self._free_surfaces = np.zeros((len(which), 3))
        self.evaluations = np.zeros(len(which), int)

        waves = [load.wave for load in loads]
        self.wavy = WavyHull(self.mesh, waves, which) if any(waves) else None
        self._floods = self._tanks = None
        if floods := [flood for load in loads for flood in load.floods]:
            self._floods = _Spaces([[f.mesh for f in load.floods] for load in loads], which)
            self._permeability = np.array([f.permeability for f in floods])[self._floods.source]
        if liquids := [liquid for load in loads for liquid in load.liquids]:
            tanks = self._tanks = _Spaces([[t.mesh for t in load.liquids] for load in loads], which)
            volumes, densities, *upright = np.array(
                [(t.volume, t.density / ship.density, *t.cog) for t in liquids]
            )[tanks.source].T
            self._liquids = Liquids(tanks.meshes, tanks.bodies, volumes, tolerance_factor)
            self._densities, self._displacing = densities, densities * volumes
            self._upright = np.transpose(upright) - self._liquids.forest.centres[tanks.bodies]
            self._small_turn = tolerance_factor * _SMALL_TURN
            # As last cut: the pitch, and the liquids' moment from their upright places.
            self._settled_pitch = np.full(len(which), np.inf)
            self._settled_shift = np.zeros((len(which), 3))

    def likely_levels(self, frames: Floats) -> Floats:
        """A first guess for every state, deeper by what its flooded spaces probably hold."""
        up = frames[:, 2]
        levels = likely_levels(self.mesh, up, self.needed)
        if not self._floods:
            return levels
        owners = self._floods.of(np.arange(len(up)))[0]
        bodies, meshes, normals = self._floods.bodies, self._floods.meshes, up[owners]
        volumes = self._permeability * np.array([mesh.volume for mesh in meshes])[bodies]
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
        if self._floods:
            cuts = Cuts(cuts.integrals - self._lost(self._floods, rows, frames, levels))
        if self._tanks:
            gravity += self._shift(self._tanks, rows, frames) / self.needed[rows, None]
        self._integrals[rows], self._gravity[rows] = cuts.integrals, gravity
        self.evaluations[rows] += 1
        return Forces(cuts, gravity, self._free_surfaces[rows], self.needed[rows])

    def last_forces(self, rows: Integers | slice = slice(None)) -> Forces:
        cuts = Cuts(self._integrals[rows])
        return Forces(cuts, self._gravity[rows], self._free_surfaces[rows], self.needed[rows])

    def _lost(self, floods: _Spaces, rows: Integers, frames: Floats, levels: Floats) -> Floats:
        """The lost buoyancy method: each flooded space's cut, times its permeability."""
        owners, entries = floods.of(rows)
        forest, bodies = shared_forest(floods.meshes), floods.bodies[entries]
        lost = cut(forest, frames[owners], levels[owners], bodies, self.centre).integrals
        lost[:, 10] = 0  # the hull outside a flooded space is still wet
        return _totals(owners, lost * self._permeability[entries, None], len(rows))

    def _shift(self, tanks: _Spaces, rows: Integers, frames: Floats) -> Floats:
        """The liquids' moment from their upright places."""
        pitch = np.arctan2(-frames[:, 2, 0], frames[:, 0, 0])
        far = np.abs(pitch - self._settled_pitch[rows]) > self._small_turn
        if len(moved := rows[far]):
            self._settled_pitch[moved] = pitch[far]
            self._settled_shift[moved], self._free_surfaces[moved] = self._settle(
                tanks, moved, frames[far]
            )
        turn = pitch - self._settled_pitch[rows]
        (u, v, w), (along, _, product) = self._settled_shift[rows].T, self._free_surfaces[rows].T
        return np.column_stack([u + turn * (w + along), v + turn * product, w - turn * u])

    def _settle(self, tanks: _Spaces, rows: Integers, frames: Floats) -> tuple[Floats, Floats]:
        """That moment from new cuts, and the inertias of the surfaces."""
        owners, entries = tanks.of(rows)
        turned = frames[owners]
        surfaces = self._liquids.settle(entries, turned)
        moved = surfaces.centroid - np.einsum("ijk,ik->ij", turned, self._upright[entries])
        return (
            _totals(owners, moved * self._displacing[entries, None], len(rows)),
            _totals(owners, (surfaces.inertias * self._densities[entries]).T, len(rows)),
        )
