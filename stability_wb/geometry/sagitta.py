"""Giving back to a tessellation the volume that its chords cut off.

A mesher puts vertices on the surface, so the triangles lie wholly inside a convex part and all
their errors add up. Moved out by the mean sagitta round them, the vertices make a mesh that
straddles the surface, and a quarter of the triangles is as accurate.
"""

import numpy as np

from stability_wb.geometry.arrays import Booleans, Floats, Integers
from stability_wb.geometry.mesh import Mesh
from stability_wb.geometry.repair.topology import Edges

_CREASE_COSINE = np.cos(np.radians(25))  # between a triangle's normal and that of its corner
_TINY = 1e-300


def straddling(patch: Mesh, deflection: float) -> Mesh:
    """The mesh of one exact face, with its inner vertices moved by at most `deflection`.

    The outline, creases and the bounding box stay, so seams still meet and flats stay flat.
    """
    faces, count = patch.faces, len(patch.vertices)
    if len(faces) < 3:
        return patch
    edges = Edges(patch)
    free = np.ones(count, bool)
    free[edges.ends[edges.uses != 2]] = False
    if not free[faces].any():
        return patch
    sides = patch.vertices[faces[:, [1, 2, 0]]] - patch.triangles
    facing = np.cross(sides[:, 0], sides[:, 1])
    area = np.linalg.norm(facing, axis=1)
    facing /= area[:, None] + _TINY
    angles = np.arctan2(area[:, None], -np.einsum("ijk,ijk->ij", sides, sides[:, [2, 0, 1]]))
    normals = np.column_stack([_at_vertices(faces, angles * n[:, None], count) for n in facing.T])
    normals /= np.linalg.norm(normals, axis=1, keepdims=True) + _TINY
    corner_normals = normals[faces]
    smooth: Booleans = np.einsum("ijk,ik->ij", corner_normals, facing) >= _CREASE_COSINE
    free[faces[~smooth]] = False
    # A side's sagitta is an eighth of its length times its turn. A triangle's is their mean.
    sagitta = np.einsum("ijk,ijk->i", corner_normals[:, [1, 2, 0]] - corner_normals, sides) / 24
    cut_off = area * np.clip(sagitta, -deflection, deflection) * smooth.all(axis=1)
    share = 3 * cut_off / np.maximum(free[faces].sum(axis=1), 1)
    area_round = _at_vertices(faces, area[:, None], count) + _TINY
    move = _at_vertices(faces, share[:, None], count) / area_round
    move = np.clip(move, -deflection, deflection) * free
    return Mesh(np.clip(patch.vertices + normals * move[:, None], *patch.bounds), faces, patch.skin)


def _at_vertices(faces: Integers, values: Floats, count: int) -> Floats:
    """Sum values given for each corner, (m, 3), or each face, (m, 1)."""
    weights = np.broadcast_to(values, faces.shape).ravel()
    return np.asarray(np.bincount(faces.ravel(), weights, count), np.float64)
