"""Where liquids of given volumes stand in their tanks."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from stability_wb.errors import NoSolutionError
from stability_wb.geometry.arrays import Booleans, Floats, Integers
from stability_wb.geometry.cutting import Cuts, Forest, cut, forest_of, tree_of, with_lean_flats
from stability_wb.geometry.mesh import Mesh
from stability_wb.solver.roots import rising_roots
from stability_wb.store import remembered

# Of the liquid or of the ullage, whichever is less. What is left over is added at the surface,
# so the centroid's error is of the order of its square.
_TOLERANCE = 3e-4


def shared_forest(meshes: tuple[Mesh, ...]) -> Forest:
    """The trees of tanks or flooded spaces. Their wetted areas mean nothing."""
    return tree_of(with_lean_flats(meshes[0])) if len(meshes) == 1 else _forest(meshes)


@remembered(32)
def _forest(meshes: tuple[Mesh, ...]) -> Forest:
    return forest_of([with_lean_flats(mesh) for mesh in meshes])


@dataclass(frozen=True, eq=False)
class Surfaces:
    """In each plane's frame, from the middle of the tank's bounding box. inertias: (3, n)."""

    level: Floats
    centroid: Floats
    inertias: Floats


class Liquids:
    """Liquid i is `volumes[i]` in the slack tank `meshes[bodies[i]]`."""

    def __init__(
        self,
        meshes: tuple[Mesh, ...],
        bodies: Integers,
        volumes: Floats,
        tolerance_factor: float = 1.0,
    ) -> None:
        self.forest: Forest = shared_forest(meshes)
        self._bodies, self._volumes = bodies, volumes
        self._whole = np.array([mesh.volume for mesh in meshes])[bodies]
        self._half_sizes = np.array([with_lean_flats(mesh).extents / 2 for mesh in meshes])
        lesser = np.minimum(volumes, self._whole - volumes)
        self._tolerance = np.maximum(tolerance_factor * _TOLERANCE * lesser, 1e-11 * self._whole)
        self._targets = np.arcsin(2 * volumes / self._whole - 1)
        # A surface turns about its own centroid, so the last one predicts the next level.
        self._pivots = np.full((len(bodies), 3), np.nan)

    def settle(self, entries: Integers, frames: Floats) -> Surfaces:
        bodies, volumes, whole = self._bodies[entries], self._volumes[entries], self._whole[entries]
        targets, tolerance, up = self._targets[entries], self._tolerance[entries], frames[:, 2]
        integrals = np.empty((len(entries), 11))

        def probe(some: Integers, level: Floats) -> tuple[Floats, Floats, Booleans]:
            cuts = cut(self.forest, frames[some], level, bodies[some])
            integrals[some] = cuts.integrals
            # The arcsine straightens the wedges at the bottom and the top of a heeled tank.
            sine = np.clip(2 * cuts.volume / whole[some] - 1, -1, 1)
            slope = 2 * cuts.area / (whole[some] * np.sqrt(1 - sine * sine + 1e-30))
            close = np.abs(cuts.volume - volumes[some]) <= tolerance[some]
            return np.arcsin(sine) - targets[some], slope, close

        reach = np.einsum("ij,ij->i", np.abs(up), self._half_sizes[bodies])
        start = np.einsum("ij,ij->i", up, self._pivots[entries])
        first = np.flatnonzero(np.isnan(start))
        start[first] = _box_levels(
            self._half_sizes[bodies[first]] * np.abs(up[first]), (volumes / whole)[first]
        )
        level, found = rising_roots(probe, np.clip(start, -reach, reach), -reach, reach)
        if not found.all():
            raise NoSolutionError("The level in a tank did not converge. Check that it is closed.")
        cuts = Cuts(integrals)
        missing = volumes - cuts.volume
        level = level + missing / np.maximum(cuts.area, np.abs(missing) / (1e-3 * reach) + 1e-300)
        surface = np.column_stack([cuts.area_centre, level])
        self._pivots[entries] = np.einsum("ijk,ij->ik", frames, surface)
        centroid = (cuts.moment + missing[:, None] * surface) / volumes[:, None]
        return Surfaces(level, centroid, cuts.inertias)


def _box_levels(reaches: Floats, fractions: Floats) -> Floats:
    """Levels in heeled boxes, given how far the half sides reach along the vertical."""
    short, middle, tall = np.sort(reaches, axis=1).T
    lesser = np.minimum(fractions, 1 - fractions)
    # The lesser part is a tetrahedron in a corner, a wedge along an edge, or a layer on a face.
    square = 8 * lesser * tall * middle - short * short / 3
    corner = np.cbrt(48 * lesser * tall * middle * short) - short
    wedge = np.where(square < short * short, corner, np.sqrt(np.abs(square)))
    depth = np.where(2 * lesser * tall < middle, tall + middle - wedge, tall * (1 - 2 * lesser))
    return np.copysign(depth, fractions - 0.5)


def settled(meshes: Sequence[Mesh], volumes: ArrayLike, frame: Floats) -> Surfaces:
    """Solved finely in one frame, with levels and centroids from the ship's origin.

    meshes: one for each volume, or one for all. The centroids are in ship axes.
    """
    amounts = np.atleast_1d(np.asarray(volumes, float))
    entries = np.arange(len(amounts))
    places: dict[Mesh, int] = {}
    bodies = np.resize([places.setdefault(mesh, len(places)) for mesh in meshes], len(amounts))
    liquids = Liquids(tuple(places), bodies, amounts, 1e-5)
    found = liquids.settle(entries, np.tile(frame, (len(amounts), 1, 1)))
    centres = liquids.forest.centres[bodies]
    return Surfaces(
        found.level + centres @ frame[2], centres + found.centroid @ frame, found.inertias
    )
