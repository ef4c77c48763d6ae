"""The immutable triangle mesh."""

from collections.abc import Iterable
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from stability_wb.errors import InputError
from stability_wb.geometry.arrays import Booleans, Floats, Integers


def _frozen(values: ArrayLike, dtype: type) -> NDArray[Any]:
    array: NDArray[Any] = np.array(values, dtype=dtype, order="C")
    array.flags.writeable = False
    return array


class Mesh:
    """An immutable surface of triangles, anticlockwise seen from outside.

    `len(mesh)` is the number of triangles. Volumes hold only if the surface is closed.

    Parameters
    ----------
    vertices : array_like, shape (n, 3)
        Coordinates, m.
    faces : array_like, shape (m, 3)
        The indices of each triangle's vertices.
    skin : array_like of bool, shape (m,), optional
        False for a face that only closes the body and is not wetted area. All True by
        default.

    Attributes
    ----------
    triangles : ndarray, shape (m, 3, 3)
        The corners of each face, m.
    bounds : ndarray, shape (2, 3)
        The least and the greatest coordinates of the faces, m.
    extents : ndarray, shape (3,)
        The size along x, y and z, m.
    volume : float
        Enclosed, m³; negative if the faces point inward.
    centroid : ndarray, shape (3,)
        The centre of that volume, m.

    Raises
    ------
    InputError
        If an array has the wrong shape, a coordinate is not finite or a vertex does not
        exist.
    """

    def __init__(self, vertices: ArrayLike, faces: ArrayLike, skin: ArrayLike | None = None):
        self.vertices: Floats = _frozen(vertices, np.float64)
        self.faces: Integers = _frozen(faces, np.int64)
        if any(a.ndim != 2 or a.shape[1] != 3 for a in (self.vertices, self.faces)):
            raise InputError("A mesh needs vertices of shape (n, 3) and faces of shape (m, 3).")
        if not np.isfinite(self.vertices).all():
            raise InputError("The mesh has a coordinate that is not a finite number.")
        if len(self) and not 0 <= self.faces.min() <= self.faces.max() < len(self.vertices):
            raise InputError("A face of the mesh refers to a vertex that does not exist.")
        self.skin: Booleans = _frozen(np.ones(len(self)) if skin is None else skin, np.bool_)
        if self.skin.shape != (len(self),):
            raise InputError("A mesh needs one skin flag for each face.")

    @classmethod
    def from_triangles(cls, triangles: ArrayLike, skin: ArrayLike | None = None) -> "Mesh":
        """Make a mesh from loose triangles.

        Parameters
        ----------
        triangles : array_like, shape (m, 3, 3)
            The corners of each, m.
        skin : array_like of bool, shape (m,), optional
            As for `Mesh`.

        Returns
        -------
        Mesh
            With three vertices of its own for each face.

        Raises
        ------
        InputError
            If a coordinate is not finite, or `skin` has the wrong length.
        """
        corners = np.reshape(triangles, (-1, 3))
        return cls(corners, np.arange(len(corners)).reshape(-1, 3), skin)

    @classmethod
    def joined(cls, meshes: Iterable["Mesh"]) -> "Mesh":
        """Put the faces of several meshes into one. Overlaps are not removed.

        Parameters
        ----------
        meshes : iterable of Mesh
            One or more.

        Returns
        -------
        Mesh
            All their faces in order, with nothing welded.

        Raises
        ------
        ValueError
            If there is no mesh.
        """
        parts = list(meshes)
        starts = np.cumsum([0] + [len(part.vertices) for part in parts[:-1]])
        return cls(
            np.concatenate([part.vertices for part in parts]),
            np.concatenate([p.faces + start for p, start in zip(parts, starts, strict=True)]),
            np.concatenate([part.skin for part in parts]),
        )

    def __len__(self) -> int:
        return len(self.faces)

    def __repr__(self) -> str:
        return f"<Mesh of {len(self)} triangles>"

    @property
    def triangles(self) -> Floats:
        """Corners, (m, 3, 3)."""
        return self.vertices[self.faces]

    @cached_property
    def bounds(self) -> Floats:
        """Least and greatest coordinates of the faces, (2, 3). Zeros for an empty mesh."""
        used = np.zeros(len(self.vertices), bool)
        used[self.faces] = True
        points = self.vertices[used] if len(self) else np.zeros((1, 3))
        return _frozen([points.min(axis=0), points.max(axis=0)], np.float64)

    @property
    def extents(self) -> Floats:
        """Size along x, y and z."""
        return self.bounds[1] - self.bounds[0]

    @cached_property
    def _volume_and_centroid(self) -> tuple[float, Floats]:
        # The divergence theorem: signed tetrahedra between each face and the middle.
        middle = self.bounds.mean(axis=0)
        a, b, c = (self.vertices[corner] - middle for corner in self.faces.T)
        sixfold = np.einsum("ij,ij->i", a, np.cross(b, c))
        total = float(sixfold.sum())
        offset = sixfold @ (a + b + c) / (4 * total) if total else 0.0
        return total / 6, _frozen(middle + offset, np.float64)

    @property
    def volume(self) -> float:
        """Enclosed volume; negative if the faces point inward."""
        return self._volume_and_centroid[0]

    @property
    def centroid(self) -> Floats:
        """Centre of the enclosed volume."""
        return self._volume_and_centroid[1]

    def transformed(self, matrix: ArrayLike) -> "Mesh":
        """Move, turn, scale or reflect the mesh.

        Parameters
        ----------
        matrix : array_like, shape (4, 4)
            An affine map, with its translation in m.

        Returns
        -------
        Mesh
            A new one. Its faces still point outward after a reflection.

        Raises
        ------
        InputError
            If the map gives a coordinate that is not finite.
        """
        affine = np.asarray(matrix, float)
        linear = affine[:3, :3]
        faces = self.faces if np.linalg.det(linear) > 0 else self.faces[:, ::-1]
        return Mesh(self.vertices @ linear.T + affine[:3, 3], faces, self.skin)


def is_box(mesh: Mesh) -> bool:
    """Whether the mesh is its own bounding box."""
    return bool(abs(mesh.volume - mesh.extents.prod()) < 1e-12 * mesh.volume)


def box_mesh(low: ArrayLike, high: ArrayLike) -> Mesh:
    """The box between two opposite corners."""
    at_high = (np.arange(8)[:, None] >> np.arange(3)) & 1
    quads = np.array(
        [[0, 2, 3, 1], [4, 5, 7, 6], [0, 1, 5, 4], [2, 6, 7, 3], [0, 4, 6, 2], [1, 3, 7, 5]]
    )
    return Mesh(np.where(at_high, high, low), quads[:, [0, 1, 2, 0, 2, 3]].reshape(-1, 3))
