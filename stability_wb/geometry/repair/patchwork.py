"""A surface under repair, in which every face remembers what has been done to it."""

from dataclasses import KW_ONLY, InitVar, dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from stability_wb.geometry.arrays import Booleans, Floats, Integers
from stability_wb.geometry.mesh import Mesh
from stability_wb.geometry.repair.topology import Edges

# The values of `Patchwork.role`.
GIVEN, BRIDGE, HOLE, TRANSOM, DECK, JOINT = range(6)
Numbers = Integers | int  # one for each face, or one for all


@dataclass(frozen=True, eq=False)
class _FaceGeometry:
    """What is costly to work out of the faces, and does not depend on their patches."""

    vertices: Floats
    faces: Integers
    skin: Booleans

    @cached_property
    def mesh(self) -> Mesh:
        return Mesh(self.vertices, self.faces, self.skin)

    @cached_property
    def edges(self) -> Edges:
        return Edges(self.mesh)

    @cached_property
    def area_vectors(self) -> Floats:
        return area_vectors(self.vertices.take(self.faces, axis=0))


@dataclass(frozen=True, eq=False)
class Patchwork:
    """Faces that need be neither closed nor agreed on their outside. For each face:

    patch: the number of a set of faces that are joined and face the same way.
    role: GIVEN, or why it was added. turned: whether it has been turned over.
    swept: the volume that welding has moved it through, positive towards its front.
    """

    vertices: Floats
    faces: Integers
    skin: Booleans
    patch: Integers
    role: Integers
    turned: Booleans
    swept: Floats
    _: KW_ONLY
    same_faces: InitVar["Patchwork | None"] = None  # whose geometry need not be worked out again
    _shape: _FaceGeometry = field(init=False)

    def __post_init__(self, same_faces: "Patchwork | None") -> None:
        own = _FaceGeometry(self.vertices, self.faces, self.skin)
        object.__setattr__(self, "_shape", own if same_faces is None else same_faces._shape)

    @classmethod
    def of(cls, mesh: Mesh) -> "Patchwork":
        """`mesh` before any repair, as one patch."""
        return cls._untouched(mesh.vertices, mesh.faces, mesh.skin, patch=0, role=GIVEN)

    @classmethod
    def _untouched(
        cls, vertices: Floats, faces: Integers, skin: Booleans, patch: Numbers, role: Numbers
    ) -> "Patchwork":
        count = len(faces)
        patch, role = np.full(count, patch, np.int64), np.full(count, role, np.int64)
        return cls(vertices, faces, skin, patch, role, np.zeros(count, bool), np.zeros(count))

    def __len__(self) -> int:
        return len(self.faces)

    @property
    def mesh(self) -> Mesh:
        """The faces alone."""
        return self._shape.mesh

    @property
    def edges(self) -> Edges:
        """Which faces meet at which edges."""
        return self._shape.edges

    @property
    def area_vectors(self) -> Floats:
        """The normal of each face, as long as the face is large."""
        return self._shape.area_vectors

    @cached_property
    def areas(self) -> Floats:
        """The area of each face."""
        return lengths(self.area_vectors)

    def cone_volumes(self, apex: Floats) -> Floats:
        """The signed volume between each face and `apex`, which is one point or one a face."""
        return dots(self.area_vectors, self.vertices.take(self.faces[:, 0], axis=0) - apex) / 3

    def triangles(self, chosen: Booleans) -> Floats:
        """The corners of the chosen faces, (k, 3, 3)."""
        return self.vertices[self.faces[chosen]]

    def only(self, kept: Booleans | Integers) -> "Patchwork":
        """The faces that a mask or a list of indices chooses."""
        if kept.dtype == bool and kept.all():
            return self
        return Patchwork(self.vertices, *(column[kept] for column in self._columns()))

    def flipped(self, chosen: Booleans) -> "Patchwork":
        """With the chosen faces turned over."""
        if not chosen.any():
            return self
        return replace(
            self,
            faces=np.where(chosen[:, None], self.faces[:, ::-1], self.faces),
            turned=self.turned ^ chosen,
            swept=np.where(chosen, -self.swept, self.swept),
        )

    def in_patches(self, patch: Integers) -> "Patchwork":
        """The same faces with new patch numbers. What is known of their shape is kept."""
        return replace(self, patch=patch, same_faces=self)

    def plus(self, other: "Patchwork") -> "Patchwork":
        """With the faces of `other`, whose vertices must begin with these."""
        columns = zip(self._columns(), other._columns(), strict=True)
        return Patchwork(other.vertices, *(np.concatenate(pair) for pair in columns))

    def with_added(self, faces: Integers, patch: Numbers, role: Numbers) -> "Patchwork":
        """With new faces on the same vertices. All but decks and joints are wetted."""
        skin = ~np.isin(np.full(len(faces), role), (DECK, JOINT))
        return self.plus(self._untouched(self.vertices, faces, skin, patch, role))

    def _columns(self) -> list[Any]:
        return [self.faces, self.skin, self.patch, self.role, self.turned, self.swept]


@dataclass(frozen=True)
class Rim:
    """Edges that have one face. `ends`, (n, 2), run as they do in that `face`.

    onward: (n, 3), the direction in which the face would continue beyond the edge.
    """

    ends: Integers
    face: Integers
    onward: Floats

    def __len__(self) -> int:
        return len(self.face)


def free_rim(work: Patchwork, among: Integers | None = None) -> Rim:
    """The edges with one face. It is quicker if their vertices are known to be `among` a few."""
    if among is None:
        edges, numbers = work.edges, np.arange(len(work))
        free = edges.uses == 1
    else:
        is_loose = np.zeros(len(work.vertices), bool)
        is_loose[among] = True
        numbers = np.flatnonzero(is_loose[work.faces].sum(axis=1) > 1)
        edges = Edges(Mesh(work.vertices, work.faces[numbers]))
        free = (edges.uses == 1) & is_loose[edges.ends].all(axis=1)
    side = edges.first[free]
    ends = np.where(edges.ascending[side, None], edges.ends[free], edges.ends[free, ::-1])
    face = numbers[edges.face[side]]
    along = work.vertices[ends[:, 1]] - work.vertices[ends[:, 0]]
    return Rim(ends, face, unit(np.cross(along, area_vectors(work.vertices[work.faces[face]]))))


def area_vectors(triangles: Floats) -> Floats:
    """The normal of each of `triangles`, (k, 3, 3), as long as the triangle is large."""
    (x, y, z), (u, v, w) = ((triangles[:, corner] - triangles[:, 0]).T for corner in (1, 2))
    return np.column_stack([y * w - z * v, z * u - x * w, x * v - y * u]) / 2


def cone_volumes(triangles: Floats, apex: Floats) -> Floats:
    """The signed volume between each triangle and `apex`."""
    return dots(area_vectors(triangles), triangles[:, 0] - apex) / 3


def dots(first: Floats, second: Floats) -> Floats:
    """The scalar product of each pair of rows."""
    return np.asarray(np.einsum("ij,ij->i", first, second))


def lengths(vectors: Floats) -> Floats:
    """The length of each row."""
    return np.sqrt(dots(vectors, vectors))


def unit(vectors: Floats) -> Floats:
    """Each row scaled to length one; zero stays zero."""
    return vectors / np.maximum(lengths(vectors), 1e-300)[:, None]


def are_whole(faces: Integers) -> Booleans:
    """Faces with three different corners."""
    return np.asarray((faces != faces[:, [1, 2, 0]]).all(axis=1))
