"""The lines on each face across which it may enter, leave or touch another surface.

They are given in the face's own coordinates (s, t), for the point a + s (b - a) + t (c - a).
"""

from typing import NamedTuple

import numpy as np

from stability_wb.geometry.arrays import Booleans, Floats, Integers
from stability_wb.geometry.keys import pair_keys
from stability_wb.geometry.solids.boxes import meeting_pairs, widened
from stability_wb.geometry.solids.facets import PARALLEL_COSINE, Facets

_ROUNDING = 1e-12  # Of the greatest coordinate. A corner so near a plane is in it.
_ON_BORDER = 1e-11
_NEXT = [1, 2, 0]
_MIX = np.int64(0x2545F4914F6CDD1D)


class Seams(NamedTuple):
    """segments: (n, 2, 2), each on its `facet`. is_near: for each facet, whether it may touch."""

    segments: Floats
    facet: Integers
    is_near: Booleans


def seams_on(surface: Facets, other: Facets, gap: float, reach: float) -> Seams:
    """Where `other` crosses `surface`, and where it comes within `gap` of lying on it.

    Its cracks are seams too where they run within `reach`, which must be more than `gap`.
    """
    is_near = np.zeros(len(surface), bool)
    found: list[tuple[Floats, Integers]] = [(np.empty((0, 2, 2)), np.empty(0, np.int64))]
    rounding = _ROUNDING * np.abs(surface.boxes).max(initial=0)
    for mine, theirs in meeting_pairs(widened(surface.boxes, reach), other.boxes):
        corners = other.corners.take(theirs, axis=0) - surface.corners[mine, :1]
        normals = surface.normals.take(mine, axis=0)
        heights = np.einsum("ijk,ik->ji", corners, normals)
        near = (heights.min(axis=0) <= reach) & (heights.max(axis=0) >= -reach)
        if surface is other:
            near &= mine != theirs
        mine, theirs, heights = mine[near], theirs[near], heights.T[near]
        is_near[mine] = True
        flat = _in_own_coordinates(corners[near], surface, mine)
        cosine = np.einsum("ij,ij->i", normals[near], other.normals.take(theirs, axis=0))
        parallel = np.abs(cosine) > PARALLEL_COSINE
        crossing = heights[~parallel]
        crossing[np.abs(crossing) < rounding] = 0
        found.append(_contour(flat[~parallel], crossing, mine[~parallel]))
        found.append(_grazing_sides(flat[~parallel], crossing, mine[~parallel], reach))
        if parallel.any():
            kind = 2 * (cosine > 0) + (other.face[theirs] < surface.face[mine])
            flat, heights, mine = flat[parallel], heights[parallel], mine[parallel]
            found += [_contour(flat, heights - level, mine) for level in (gap, -gap)]
            found.append(_outline(flat, mine, kind[parallel]))
    segments, facet = zip(*found, strict=True)
    return Seams(np.concatenate(segments), np.concatenate(facet), is_near)


def _in_own_coordinates(offsets: Floats, surface: Facets, facet: Integers) -> Floats:
    distinct, index = np.unique(facet, return_inverse=True)
    a, b, c = surface.corners[distinct].transpose(1, 0, 2)
    normals = surface.normals[distinct] / (2 * surface.areas[distinct, None])
    duals = np.stack([np.cross(c - a, normals), np.cross(normals, b - a)], axis=1)[index]
    # Written out, so that a corner gets the same bits in every face that shares it.
    x, y, z = (offsets[:, :, None, axis] * duals[:, None, :, axis] for axis in range(3))
    return np.asarray(x + y + z)


def _contour(flat: Floats, heights: Floats, facet: Integers) -> tuple[Floats, Integers]:
    """Where triangles pass from heights of zero or less to greater ones."""
    above = heights > 0
    row, start = np.nonzero(above != above[:, _NEXT])
    end, falls = (start + 1) % 3, above[row, start]
    lower, upper = (row, np.where(falls, end, start)), (row, np.where(falls, start, end))
    share = heights[lower] / (heights[lower] - heights[upper])
    points = flat[lower] + share[:, None] * (flat[upper] - flat[lower])
    segments, kept = _within_face(points.reshape(-1, 2, 2))
    return segments, facet[row[::2][kept]]


def _grazing_sides(
    flat: Floats, heights: Floats, facet: Integers, reach: float
) -> tuple[Floats, Integers]:
    """Sides that lie almost in the plane. A contour breaks off at one that is a crack's lip."""
    distance = np.maximum(np.abs(heights), np.abs(heights[:, _NEXT]))
    row, start = np.nonzero((distance > 0) & (distance <= reach))
    segments, kept = _within_face(np.stack([flat[row, start], flat[row, (start + 1) % 3]], axis=1))
    return segments, facet[row[kept]]


def _outline(flat: Floats, facet: Integers, kind: Integers) -> tuple[Floats, Integers]:
    """The sides of triangles, less those between two of one kind over one facet."""
    sides = np.stack([flat, flat[:, _NEXT]], axis=2).reshape(-1, 2, 2)
    segments, kept = _within_face(sides)
    bits, owner = (sides[kept] + 0.0).view(np.int64), kept // 3
    ends = _mixed(_mixed(bits[:, :, 0]) + bits[:, :, 1])
    key = ends[:, 0] + ends[:, 1] + _mixed(pair_keys(facet[owner], kind[owner], 4))
    edge = np.unique(key, return_inverse=True)[1]
    alone = np.bincount(edge, np.where(ends[:, 0] < ends[:, 1], 1, -1))[edge] != 0
    return segments[alone], facet[owner[alone]]


def _mixed(keys: Integers) -> Integers:
    keys = (keys ^ (keys >> 31)) * _MIX
    return np.asarray((keys ^ (keys >> 29)) * _MIX)


def _within_face(segments: Floats) -> tuple[Floats, Integers]:
    """The parts of segments that are inside the face, and the index of each one's segment."""
    s, t = segments.transpose(2, 1, 0)
    start, end = np.stack([s, t, 1 - s - t], axis=1)
    kept = np.flatnonzero((np.maximum(start, end) > _ON_BORDER).all(axis=0))
    start, end, segments = start[:, kept], end[:, kept], segments[kept]
    border = start / np.where(start == end, 1.0, start - end)
    first = np.where(start < 0, border, 0.0).max(axis=0)
    last = np.where(end < 0, border, 1.0).min(axis=0)
    run = segments[:, 1] - segments[:, 0]
    inside = np.stack(
        [segments[:, 0] + first[:, None] * run, segments[:, 1] - (1 - last)[:, None] * run], axis=1
    )
    has_length = (last - first) * np.abs(run).sum(axis=1) > _ON_BORDER
    return inside[has_length], kept[has_length]
