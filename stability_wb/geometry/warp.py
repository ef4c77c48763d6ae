"""Maps of space that move points along one axis, and meshes carried through them."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from stability_wb.geometry.arrays import Floats
from stability_wb.geometry.keys import pair_keys
from stability_wb.geometry.mesh import Mesh
from stability_wb.store import per_mesh

Planes = tuple[tuple[int, float], ...]  # an axis, and a position on it


class Stretch(NamedTuple):
    """A rising function through points, which runs on straight beyond its ends."""

    old: Floats
    new: Floats

    def __call__(self, values: ArrayLike) -> Floats:
        values, slopes = np.asarray(values, float), self.slopes
        beyond = np.minimum(values - self.old[0], 0) * slopes[0]
        beyond += np.maximum(values - self.old[-1], 0) * slopes[-1]
        return np.interp(values, self.old, self.new) + beyond

    @property
    def slopes(self) -> Floats:
        return np.diff(self.new) / np.diff(self.old)


class LocalStretch(NamedTuple):
    """A stretch of its own from `aft` to `forward`, which fades out over `blend` beyond them."""

    aft: float
    forward: float
    blend: float
    stretch: Stretch

    def weight(self, x: Floats) -> Floats:
        near = np.clip(1 - np.maximum(self.aft - x, x - self.forward) / self.blend, 0, 1)
        return near * near * (3 - 2 * near)


@dataclass(frozen=True, eq=False)
class Shift:
    """Moves points along `axis`. planes: between them it is nearly linear."""

    axis: int
    stretch: Stretch
    planes: Planes = ()
    columns: tuple[LocalStretch, ...] = ()

    def __call__(self, points: Floats) -> Floats:
        moved, along = points.copy(), points[..., self.axis]
        new = self.stretch(along)
        for column in self.columns:
            new = new + column.weight(points[..., 0]) * (column.stretch(along) - new)
        moved[..., self.axis] = new
        return moved

    def mesh(self, mesh: Mesh) -> Mesh:
        fine = divided(mesh, self.planes)
        return Mesh(self(fine.vertices), fine.faces, fine.skin)


@dataclass(frozen=True, eq=False)
class Warp:
    """Shifts, one after another. With none it changes nothing."""

    shifts: Sequence[Shift] = ()

    def __call__(self, points: ArrayLike) -> Floats:
        """Of points (..., 3)."""
        moved = np.array(points, float)
        for shift in self.shifts:
            moved = shift(moved)
        return moved

    def along(self, axis: int, position: float) -> float:
        """Where a plane across an axis goes, away from any column."""
        for shift in self.shifts:
            if shift.axis == axis and np.isfinite(position):
                position = round(float(shift.stretch(position)), 9)
        return position

    def mesh(self, mesh: Mesh) -> Mesh:
        for shift in self.shifts:
            mesh = shift.mesh(mesh)
        return mesh


def divided(mesh: Mesh, planes: Planes) -> Mesh:
    """The same surface with edges along the planes, so that it can bend there."""
    return Mesh(*_divided(mesh, planes))


@per_mesh(2)
def _divided(mesh: Mesh, planes: Planes) -> tuple[Floats, np.ndarray, np.ndarray]:
    vertices, faces, skin = mesh.vertices, mesh.faces, mesh.skin
    slack = 1e-7 * mesh.extents.max()
    for axis, position in planes:
        height = vertices[:, axis] - position
        sides = np.where(np.abs(height) > slack, np.sign(height), 0).astype(np.int8)[faces]
        crossed = sides * np.roll(sides, -1, axis=1) < 0
        if not (hit := crossed.any(axis=1)).any():
            continue
        corners, crossed = faces[hit], crossed[hit]
        ends = np.sort([corners[crossed], np.roll(corners, -1, axis=1)[crossed]], axis=0)
        keys, edge = np.unique(pair_keys(ends[0], ends[1], len(vertices)), return_inverse=True)
        a, b = np.divmod(keys, len(vertices))
        added = np.full(corners.shape, -1)
        added[crossed] = len(vertices) + edge
        share = (height[a] / (height[a] - height[b]))[:, None]
        vertices = np.vstack([vertices, vertices[a] + share * (vertices[b] - vertices[a])])
        # Turn each face so that its first edge is crossed and its last is not.
        first = (crossed & ~np.roll(crossed, 1, axis=1)).argmax(axis=1)
        order = (first[:, None] + np.arange(3)) % 3
        (p, q, r), (pq, qr, _) = (np.take_along_axis(x, order, 1).T for x in (corners, added))
        twice = qr >= 0
        pieces = [p, pq, r], [pq, q, np.where(twice, qr, r)], [pq[twice], qr[twice], r[twice]]
        faces = np.vstack([faces[~hit], *map(np.transpose, pieces)])
        skin = np.concatenate([skin[~hit], skin[hit], skin[hit], skin[hit][twice]])
    return vertices, faces, skin
