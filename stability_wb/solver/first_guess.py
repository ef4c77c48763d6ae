"""Where the water probably stands, before anything is cut."""

import numpy as np

from stability_wb.geometry.arrays import Floats
from stability_wb.geometry.mesh import Mesh
from stability_wb.store import per_mesh

_CHUNK = 1 << 13  # triangles whose temporaries fit in the processor's cache


def likely_levels(mesh: Mesh, normals: Floats, volumes: Floats) -> Floats:
    """Levels above the middle of the bounding box that hold about `volumes`.

    The body is taken as a slab with the same centroid and the same spread along the normal.
    """
    deviation = np.sqrt(np.abs(np.einsum("ij,jk,ik->i", normals, _covariance(mesh), normals)))
    middle = normals @ (mesh.centroid - mesh.bounds.mean(axis=0))
    return middle + np.sqrt(3) * deviation * (2 * volumes / mesh.volume - 1)


@per_mesh(1)
def _covariance(mesh: Mesh) -> Floats:
    """Of the solid, summed over the tetrahedra between its faces and its centroid."""
    points = (mesh.vertices - mesh.centroid).T.copy()
    total = np.zeros((3, 3))
    for start in range(0, len(mesh), _CHUNK):
        a, b, c = (points.take(corner, axis=1) for corner in mesh.faces[start : start + _CHUNK].T)
        sixfold = np.einsum("ij,ij->j", a, np.cross(b, c, axis=0))
        for p in (a, b, c, a + b + c):
            total += (p * sixfold) @ p.T
    return total / (120 * mesh.volume)
