"""Hulls whose hydrostatics have closed forms. x starts at 0, y is centred, the keel is at z = 0."""

from functools import cache

import numpy as np
from numpy.typing import ArrayLike

from stability_wb.geometry.mesh import Mesh, box_mesh
from stability_wb.model.condition import Condition, Weight
from stability_wb.model.hull import Hull
from stability_wb.model.ship import as_ship
from stability_wb.solver.loaded_ship import LoadedShip

DENSITY = 1.025


def box(length: float = 100, breadth: float = 20, depth: float = 16) -> Hull:
    return Hull(box_mesh((0, -breadth / 2, 0), (length, breadth / 2, depth)), "Box")


def catamaran(length: float = 40, breadth: float = 3, depth: float = 4, apart: float = 10) -> Hull:
    """Two boxes, each of `breadth`, with their centrelines `apart`."""
    demihull = box(length, breadth, depth)
    meshes = [moved(demihull, (0, side * apart / 2, 0)).mesh for side in (1, -1)]
    return Hull(Mesh.joined(meshes), "Catamaran")


def prism(outline: ArrayLike, length: float, name: str = "Prism") -> Hull:
    """A constant section: (y, z) points, anticlockwise, all in sight of the first."""
    section = np.asarray(outline, float)
    rings = [np.column_stack([np.full(len(section), x), section]) for x in (0, length)]
    return Hull(_lofted(np.array(rings)), name)


@cache
def cylinder(length: float = 60, radius: float = 5, sides: int = 1440) -> Hull:
    angle = 2 * np.pi * np.arange(sides) / sides
    return prism(radius * np.column_stack([np.sin(angle), 1 - np.cos(angle)]), length, "Cylinder")


@cache
def wigley(
    length: float = 100,
    breadth: float = 10,
    draft: float = 6.25,
    depth: float = 10,
    steps: int = 80,
) -> Hull:
    """Parabolic waterlines and sections, wall-sided above `draft`; 2 `steps` stations."""
    z = np.append(np.linspace(0, draft, steps + 1), depth)
    half = breadth / 2 * (1 - (1 - np.minimum(z / draft, 1)) ** 2)
    y, z = np.concatenate([half, -half[:0:-1]]), np.concatenate([z, z[:0:-1]])
    along = np.linspace(-1, 1, 2 * steps + 1)[:, None]
    rings = np.broadcast_arrays(length / 2 * (along + 1), y * (1 - along**2), z)
    return Hull(_lofted(np.stack(rings, axis=2), capped=False), "Wigley")


def moved(hull: Hull, offset: ArrayLike = (0, 0, 0), scale: ArrayLike = 1.0) -> Hull:
    """The hull scaled about the origin, by one factor or three, and then shifted."""
    matrix = np.diag(np.append(np.broadcast_to(scale, 3), 1.0))
    matrix[:3, 3] = offset
    return Hull(hull.mesh.transformed(matrix), hull.name)


def loaded(hull: Hull, mass: float, cog: tuple[float, float, float]) -> LoadedShip:
    return LoadedShip(as_ship(hull), Condition("Test", (Weight("All", mass, cog),)))


def _lofted(rings: np.ndarray, capped: bool = True) -> Mesh:
    """Skin rings (stations, points, 3). The diagonals mirror about the centreplane."""
    index = np.arange(rings.shape[0] * rings.shape[1]).reshape(rings.shape[:2])
    following = np.roll(index, -1, axis=1)
    quads = np.stack([index[:-1], following[:-1], following[1:], index[1:]], axis=2)
    starboard = slice(rings.shape[1] // 2, None)
    quads[:, starboard] = np.roll(quads[:, starboard], 1, axis=2)
    faces = [quads[:, :, [0, 1, 2, 0, 2, 3]].reshape(-1, 3)]
    if capped:
        for ring in (index[0, ::-1], index[-1]):
            faces.append(np.column_stack([np.full(len(ring) - 2, ring[0]), ring[1:-1], ring[2:]]))
    return Mesh(rings.reshape(-1, 3), np.vstack(faces))
