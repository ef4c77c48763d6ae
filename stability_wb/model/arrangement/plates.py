"""Bulkheads as they stand inside the hull, for drawing and picking."""

from typing import NamedTuple

import numpy as np

from stability_wb.geometry.arrays import Floats
from stability_wb.geometry.clipping import clip_box
from stability_wb.geometry.mesh import Mesh
from stability_wb.geometry.sections import section
from stability_wb.model.arrangement.grid import Plate, plates_of
from stability_wb.model.arrangement.shaped import mirrored, rim
from stability_wb.model.compartment import Bulkhead
from stability_wb.store import per_mesh


class Plating(NamedTuple):
    """outline: segments (k, 2, 3)."""

    mesh: Mesh
    outline: Floats


def plating(hull: Mesh, bulkhead: Bulkhead) -> list[Plating]:
    if bulkhead.surface is None:
        return [_plane(hull, plate) for plate in plates_of(bulkhead)]
    surfaces = [bulkhead.surface]
    if bulkhead.mirrored:
        surfaces.append(mirrored(bulkhead.surface))
    return [Plating(surface, rim(surface)) for surface in surfaces]


@per_mesh(512)
def _plane(hull: Mesh, plate: Plate) -> Plating:
    normal, place = np.eye(3)[plate.axis], plate.limits[plate.axis][0]
    thickness = 1e-5 * hull.extents.max()
    low, high = np.transpose(plate.limits)
    # Only the faces that reach the plane are needed, and a thin slab has few others.
    slab = np.where(normal > 0, (low - thickness, high + thickness), [[-np.inf], [np.inf]])
    piece = clip_box(
        clip_box(hull, *slab),
        np.where(normal > 0, -np.inf, low),
        np.where(normal > 0, np.inf, high),
    )
    in_face = (piece.vertices[piece.faces, plate.axis] >= place + 0.99 * thickness).all(axis=1)
    return Plating(Mesh(piece.vertices, piece.faces[in_face]), section(piece, normal, place))
