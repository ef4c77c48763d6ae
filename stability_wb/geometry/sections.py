"""Curves where planes meet a mesh, and what is measured on them."""

import numpy as np
from numpy.typing import ArrayLike

from stability_wb.geometry.arrays import Floats
from stability_wb.geometry.mesh import Mesh

_UP = (0.0, 0.0, 1.0)


def section(mesh: Mesh, normal: ArrayLike, level: float) -> Floats:
    """Segments (k, 2, 3) where the plane `normal`·x = `level` meets the mesh.

    They run anticlockwise round the body seen from the side that the normal points to.
    A face in the plane counts as above it, as in the cutting kernel.
    """
    heights = mesh.vertices @ np.asarray(normal, float) - level
    heights += 1e-13 * np.abs(mesh.bounds).max()
    below = (heights < 0).view(np.uint8)
    count = below[mesh.faces[:, 0]] + below[mesh.faces[:, 1]] + below[mesh.faces[:, 2]]
    faces = mesh.faces[(count == 1) | (count == 2)]
    start, end = faces, np.roll(faces, -1, axis=1)
    dives, rises = below[start] < below[end], below[start] > below[end]
    wet = np.column_stack([end[dives], start[rises]])
    dry = np.column_stack([start[dives], end[rises]])
    share = heights[wet] / (heights[wet] - heights[dry])
    return mesh.vertices[wet] + share[..., None] * (mesh.vertices[dry] - mesh.vertices[wet])


def waterline_bounds(mesh: Mesh, level: float, normal: ArrayLike = _UP) -> Floats | None:
    """Least and greatest coordinates (2, 3) of a waterline; None if the plane misses the mesh."""
    points = section(mesh, normal, level).reshape(-1, 3)
    return np.array([points.min(axis=0), points.max(axis=0)]) if len(points) else None


def station(mesh: Mesh, x: float) -> Floats:
    """The transverse section at `x`. At the aft end it lies just inside, so a transom shows."""
    inside = mesh.bounds[0, 0] + 1e-9 * mesh.extents[0]
    return section(mesh, (1, 0, 0), max(x, inside) if x >= mesh.bounds[0, 0] else x)


def area_below(segments: Floats, heights: ArrayLike) -> Floats:
    """Area of a transverse section below each of `heights`, by Green's theorem."""
    y, z = segments[:, :, 1], segments[:, :, 2]
    rise = z[:, 1] - z[:, 0]
    slope = (y[:, 1] - y[:, 0]) / np.where(rise == 0, np.inf, rise)
    areas = []
    for height in np.atleast_1d(heights):
        clipped = np.minimum(z, height)
        mean_y = y[:, 0] + slope * (clipped.mean(axis=1) - z[:, 0])
        areas.append(mean_y @ (clipped[:, 1] - clipped[:, 0]))
    return np.array(areas)


def reach_along(mesh: Mesh, axis: int, limits: ArrayLike) -> list[float]:
    """The least and greatest coordinate of what lies within a box that is open along `axis`.

    limits: (3, 2); those of `axis` are ignored. Empty if the box only touches the mesh, or misses.
    """
    box = np.asarray(limits, float) + 1e-9 * mesh.extents.max() * np.array([1, -1])
    first, second = sides = [k for k in range(3) if k != axis]
    points = mesh.vertices
    is_within = ((points[:, sides] >= box[sides, 0]) & (points[:, sides] <= box[sides, 1])).all(1)
    found = [points[is_within, axis]]
    for cut, across in ((first, second), (second, first)):
        for level in box[cut][np.isfinite(box[cut])]:
            segments = section(mesh, np.eye(3)[cut], level)
            start, end = segments[:, :, across].T
            low, high = box[across]
            meets = (np.maximum(start, end) >= low) & (np.minimum(start, end) <= high)
            start, end, (near, far) = start[meets], end[meets], segments[meets][:, :, axis].T
            span = np.where(start == end, 1.0, end - start)
            found += [
                near + (far - near) * (np.clip(start, low, high) - start) / span,
                far + (far - near) * (np.clip(end, low, high) - end) / span,
            ]
    reached = np.concatenate(found)
    return [float(reached.min()), float(reached.max())] if len(reached) else []
