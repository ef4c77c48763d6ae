"""Which faces of a welded mesh meet at which edges."""

from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from stability_wb.geometry.arrays import Booleans, Floats, Integers
from stability_wb.geometry.keys import edge_keys
from stability_wb.geometry.mesh import Mesh


class Edges:
    """The edges of a mesh. A side is one face's use of an edge; sides are sorted by edge.

    For each side: `face`, and `ascending` if it runs from the lower vertex index to the higher.
    For each edge: `ends`, (n, 2); `first`, its first side; `uses`, its number of sides.
    """

    def __init__(self, mesh: Mesh):
        start, end = mesh.faces.ravel(), mesh.faces[:, [1, 2, 0]].ravel()
        count = len(mesh.vertices)
        keys = edge_keys(start, end, count)
        order = np.argsort(keys)
        keys = keys[order]
        self.face_count = len(mesh)
        self.ascending: Booleans = (start < end)[order]
        self.face: Integers = (order // 3).astype(np.int32)
        self.first: Integers = np.flatnonzero(np.diff(keys, prepend=-1))
        self.uses: Integers = np.diff(self.first, append=len(keys))
        self.ends: Integers = np.column_stack(np.divmod(keys[self.first], count))

    @cached_property
    def unbalanced(self) -> Booleans:
        """Edges not run equally often each way. A surface with none encloses a volume."""
        ascending = np.add.reduceat(self.ascending, self.first, dtype=np.int32)
        return np.asarray(2 * ascending != self.uses)

    @property
    def unpaired(self) -> Booleans:
        """Edges with a face left over, however the faces are turned."""
        return np.asarray(self.uses % 2 == 1)

    def shells(self) -> Integers:
        """For each face, the number of the set of faces that it is joined to by edges."""
        continues = np.ones(len(self.face), bool)
        continues[self.first] = False
        return components(self.face_count, self.face[:-1][continues[1:]], self.face[continues])


def components(count: int, first: Integers, second: Integers) -> Integers:
    """Number the connected sets among `count` items, where first[i] is joined to second[i]."""
    # Importing scipy's graph routines would take longer than this does on most hulls.
    root = np.arange(count, dtype=np.int32)
    first, second = root[first], root[second]
    while len(first):
        np.minimum.at(root, np.maximum(first, second), np.minimum(first, second))
        while not np.array_equal(above := root[root], root):
            root = above
        first, second = root[first], root[second]
        apart = first != second
        first, second = first[apart], second[apart]
    return np.asarray((np.cumsum(root == np.arange(count)) - 1)[root])


def with_faces(mesh: Mesh, kept: ArrayLike) -> Mesh:
    """The faces that a mask or a list of indices chooses, on the same vertices."""
    chosen = np.asarray(kept)
    return Mesh(mesh.vertices, mesh.faces[chosen], mesh.skin[chosen])


def with_flipped(mesh: Mesh, flipped: Booleans) -> Mesh:
    """The mesh with the chosen faces turned over."""
    faces = np.where(flipped[:, None], mesh.faces[:, ::-1], mesh.faces)
    return Mesh(mesh.vertices, faces, mesh.skin)


def face_areas(mesh: Mesh) -> Floats:
    """The area of each face."""
    a, b, c = (mesh.vertices[corner] for corner in mesh.faces.T)
    return np.asarray(np.linalg.norm(np.cross(b - a, c - a), axis=1) / 2)


def ranges(starts: Integers, stops: Integers) -> tuple[Integers, Integers]:
    """Every whole number of every range, and before it the index of its range."""
    counts = stops - starts
    owner = np.repeat(np.arange(len(counts)), counts)
    return owner, np.arange(len(owner)) + (stops - np.cumsum(counts))[owner]
