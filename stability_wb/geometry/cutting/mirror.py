"""Mirror images in the centreline plane, so that what is known of one side serves the other."""

import numpy as np
from numpy.typing import NDArray

from stability_wb.geometry.arrays import Floats
from stability_wb.geometry.mesh import Mesh
from stability_wb.store import per_mesh

FLIP = np.array([1.0, -1, 1])
_GRAIN = 1e-11  # of the body's size
_ODD = np.uint64(0x9E3779B97F4A7C15)


class MirrorImage(Mesh):
    """The image of `original` in the centreline plane."""

    def __init__(self, original: Mesh) -> None:
        super().__init__(original.vertices * FLIP + 0.0, original.faces[:, ::-1], original.skin)
        self.original = original


@per_mesh(1)
def is_symmetric(mesh: Mesh) -> bool:
    """Whether each face has its image among the faces, but for rounding."""
    grain = _GRAIN * mesh.extents.max()
    if not len(mesh) or abs(mesh.bounds[:, 1].sum()) > grain:
        return False
    points = np.rint((mesh.vertices - mesh.bounds[0] * (1, 0, 1)) / grain)
    return _digest(mesh, points) == _digest(mesh, points * FLIP)


def _digest(mesh: Mesh, points: Floats) -> int:
    """Of the faces and their skin flags, whatever their order and that of their corners."""
    x, y, z = points.astype(np.int64).view(np.uint64).T
    a, b, c = _mixed(_mixed(_mixed(x) + y) + z)[mesh.faces.T]
    return int(_mixed(a + b + c + mesh.skin).sum())


def _mixed(keys: NDArray[np.uint64]) -> NDArray[np.uint64]:
    for shift in np.array([31, 27, 33], np.uint64):
        keys = (keys ^ (keys >> shift)) * _ODD + _ODD
    return keys
