"""The cut-away: a plane that opens the ship towards the viewer."""

from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np

from stability_wb.geometry.arrays import Floats
from stability_wb.geometry.clipping import clip
from stability_wb.geometry.mesh import Mesh
from stability_wb.geometry.sections import section
from stability_wb.gui.scene import nodes

_EDGE = "#202830"


class Cut(NamedTuple):
    """axis: 0, 1 or 2 for x, y or z. place: along it, m."""

    axis: int
    place: float


class CutPlane(NamedTuple):
    """What lies beyond `level` along `normal` is taken away. hair: too little to be seen, m."""

    normal: Floats
    level: float
    hair: float

    @classmethod
    def of(cls, cut: Cut, side: int, hull: Mesh) -> "CutPlane":
        """It lies just within what is kept, so that a cut at a bulkhead opens the spaces behind."""
        hair = 1e-4 * float(hull.extents.max())
        return cls(side * np.eye(3)[cut.axis], side * cut.place - 3 * hair, hair)

    def crosses(self, mesh: Mesh) -> bool:
        low, high = sorted(mesh.bounds @ self.normal)
        return bool(low < self.level < high)

    def keeps(self, point: Any) -> bool:
        return bool(self.normal @ point <= self.level)

    def applied(self, *children: Any) -> Any:
        return nodes.group(nodes.clipping(self.normal, self.level), *children)

    def face(self, mesh: Mesh) -> Floats:
        """The triangles (n, 3, 3) that the cut lays open."""
        triangles = clip(mesh, self.normal, self.level).triangles
        return triangles[(np.abs(triangles @ self.normal - self.level) < self.hair / 100).all(1)]

    def solid(self, face: Floats, colour: str, layer: int = 1) -> Any:
        """A face in a flat colour. A higher layer covers a lower."""
        if not len(face):
            return nodes.group()
        return nodes.polygon(face + layer * self.hair * self.normal, colour, 0.0)

    def edges(self, meshes: Iterable[Mesh]) -> Any:
        found = [section(mesh, self.normal, self.level) for mesh in meshes]
        segments = np.concatenate([np.empty((0, 2, 3)), *found])
        return nodes.lines(segments + 4 * self.hair * self.normal, _EDGE, 1)


def middle_of(face: Floats) -> Floats:
    """A point on a face: its centroid, or if it bends round that, the nearest triangle's."""
    centres = face.mean(axis=1)
    areas = np.linalg.norm(np.cross(face[:, 1] - face[:, 0], face[:, 2] - face[:, 0]), axis=1)
    centroid = areas @ centres / areas.sum()
    spokes = face - centroid
    fans = np.linalg.norm(np.cross(spokes, np.roll(spokes, 1, axis=1)), axis=2).sum(axis=1)
    if (fans <= areas * (1 + 1e-6)).any():
        return centroid
    return centres[np.linalg.norm(centres - centroid, axis=1).argmin()]
