"""Bulkheads from what a designer draws: the lines of a sketch, a datum plane, a flat face."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import product

import numpy as np

from stability_wb.geometry.arrays import Floats
from stability_wb.geometry.mesh import Mesh
from stability_wb.geometry.polygons import triangulate_polygon
from stability_wb.geometry.repair.topology import face_areas
from stability_wb.geometry.repair.welding import weld_identical
from stability_wb.model.compartment import Bulkhead

_HAIR = 1e-6  # of the hull's size
WIRE_DEFLECTION = 2e-4  # of a sketch's size, between a curve and its chords


def joined_lines(edges: Sequence[Floats]) -> list[Floats]:
    """Edges, as points (n, 3) in any order and direction, joined where their ends meet."""
    hair = _HAIR * max((float(np.ptp(each, axis=0).max()) for each in edges), default=0.0)
    waiting, lines = list(edges), []
    while waiting:
        line = waiting.pop(0)
        for _ in range(2):
            while (number := _continuing(line[-1], waiting, hair)) is not None:
                edge = waiting.pop(number)
                is_reversed = np.abs(edge[0] - line[-1]).max() > hair
                line = np.vstack([line, (edge[::-1] if is_reversed else edge)[1:]])
            line = line[::-1]
        lines.append(line)
    return lines


def _continuing(end: Floats, edges: Sequence[Floats], hair: float) -> int | None:
    gaps = (np.abs(each[[0, -1]] - end).max(axis=1).min() for each in edges)
    return next((number for number, gap in enumerate(gaps) if gap <= hair), None)


def outlined_surface(hull: Mesh, frame: Floats, lines: Sequence[Floats]) -> Mesh:
    """A closed line is the edge of a plate. An open one is swept through the hull, square to its
    plane. With no lines, the plane itself runs through the hull.

    frame: (4, 4), from the plane's own axes to the ship's. lines: points (n, 3), in ship axes.
    """
    axes = frame[:3, :3] / np.linalg.norm(frame[:3, :3], axis=0)
    corners = (np.array(list(product(*hull.bounds.T))) - frame[:3, 3]) @ axes
    margin = 0.02 * hull.extents.max()
    low, high = corners.min(axis=0) - margin, corners.max(axis=0) + margin
    if not lines:
        square = [(low[0], low[1]), (high[0], low[1]), (high[0], high[1]), (low[0], high[1])]
        return Mesh(square @ axes.T[:2] + frame[:3, 3], [(0, 1, 2), (0, 2, 3)])
    parts = []
    for line in lines:
        if np.linalg.norm(line[0] - line[-1]) <= _HAIR * hull.extents.max():
            parts.append(Mesh(line, triangulate_polygon(line.tolist(), [*range(len(line) - 1)])))
        else:
            near, far = line + low[2] * axes[:, 2], line + high[2] * axes[:, 2]
            quads = np.stack([near[:-1], near[1:], far[1:], far[:-1]], axis=1)
            parts.append(Mesh.from_triangles(quads[:, [0, 1, 2, 0, 2, 3]].reshape(-1, 3, 3)))
    return weld_identical(Mesh.joined(parts))


def as_plane(bulkhead: Bulkhead, hull: Mesh) -> Bulkhead:
    """A plane bulkhead in place of a rectangle that is square to the ship, so that rules which
    look for transverse bulkheads and decks find it. It is fixed, as only its source can move it.
    """
    if (surface := bulkhead.surface) is None:
        return bulkhead
    hair = _HAIR * hull.extents.max()
    across = int(surface.extents.argmin())
    filled = face_areas(surface).sum() / np.delete(surface.extents, across).prod()
    if surface.extents[across] > hair or abs(filled - 1) > 1e-6:
        return bulkhead
    low, high = surface.bounds.round(9)
    low = np.where(low <= hull.bounds[0] + hair, -np.inf, low)
    high = np.where(high >= hull.bounds[1] - hair, np.inf, high)
    x, y, z = (
        (-np.inf, np.inf) if axis == across else (float(low[axis]), float(high[axis]))
        for axis in range(3)
    )
    position = round(float(surface.bounds[:, across].mean()), 9)
    return replace(
        bulkhead, axis="xyz"[across], position=position, x=x, y=y, z=z, surface=None, fixed=True
    )
