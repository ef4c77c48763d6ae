"""The meshes of cells, each made once for a hull."""

from dataclasses import replace
from functools import reduce

import numpy as np

from stability_wb.geometry.clipping import clip_box
from stability_wb.geometry.cutting.mirror import MirrorImage, is_symmetric
from stability_wb.geometry.mesh import Mesh
from stability_wb.geometry.solids import difference, intersection, union
from stability_wb.model.compartment import UNLIMITED, Cell, Limits
from stability_wb.progress import checkpoint
from stability_wb.store import per_mesh


@per_mesh(1024)
def mesh_of(hull: Mesh, cells: tuple[Cell, ...]) -> Mesh:
    """The cells together. Faces where they touch cancel in every integral."""
    if cells and all(_is_image(hull, cell) for cell in cells):
        return MirrorImage(mesh_of(hull, tuple(map(_opposite, cells))))
    return Mesh.joined(cell_mesh(hull, cell) for cell in cells)


def _is_image(hull: Mesh, cell: Cell) -> bool:
    """Whether the cell lies to starboard, and can be made from its like to port."""
    plain = not cell.inside and not cell.outside
    return plain and cell.y[0] < cell.y[1] <= 0 and is_symmetric(hull)


def _opposite(cell: Cell) -> Cell:
    return replace(cell, y=(0.0 - cell.y[1], 0.0 - cell.y[0]))


@per_mesh(1024)
def skin_of(hull: Mesh, cells: tuple[Cell, ...]) -> Mesh:
    """As `mesh_of`, without the faces between the cells: for drawing."""
    if len(cells) == 1:
        return mesh_of(hull, cells)
    return reduce(union, (cell_mesh(hull, cell) for cell in cells))


def is_empty(mesh: Mesh, hull: Mesh) -> bool:
    return mesh.volume <= 1e-9 * hull.volume


def may_meet(first: Mesh, second: Mesh) -> bool:
    """Whether the bounding boxes share more than a face."""
    low = np.maximum(first.bounds[0], second.bounds[0])
    high = np.minimum(first.bounds[1], second.bounds[1])
    return bool((high - low > 1e-7 * first.extents.max()).all())


@per_mesh(2048)
def cell_mesh(hull: Mesh, cell: Cell) -> Mesh:
    checkpoint()
    if _is_image(hull, cell):
        return MirrorImage(cell_mesh(hull, _opposite(cell)))
    low, high = np.transpose([UNLIMITED, cell.y, UNLIMITED])
    mesh = clip_box(_layer(hull, cell.x, cell.z), low, high)
    for solid in cell.inside:
        mesh = intersection(mesh, solid) if len(mesh) else mesh
    for solid in cell.outside:
        mesh = difference(mesh, solid) if may_meet(mesh, solid) else mesh
    return mesh


@per_mesh(256)
def _layer(hull: Mesh, x: Limits, z: Limits) -> Mesh:
    """Shared by the compartments side by side."""
    low, high = np.transpose([UNLIMITED, UNLIMITED, z])
    return clip_box(_slab(hull, x), low, high)


@per_mesh(128)
def _slab(hull: Mesh, x: Limits) -> Mesh:
    """Shared by the compartments between two bulkheads."""
    low, high = np.transpose([x, UNLIMITED, UNLIMITED])
    return Mesh.joined([clip_box(hull, low, high)])  # a copy, even if nothing is clipped
