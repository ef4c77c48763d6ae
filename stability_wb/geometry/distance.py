"""Least distances between sets of triangles that may touch but do not cross."""

import math
from typing import NamedTuple

import numpy as np

from stability_wb.geometry.arrays import Floats, Point, as_point
from stability_wb.geometry.repair.topology import ranges
from stability_wb.progress import checkpoint

_TOLERANCE = 1e-7  # metres: a pair that can be no nearer than this is passed over
_BOXES_A_BLOCK, _PAIRS_A_BLOCK = 100_000, 4096
_NEIGHBOURS = 8


class Gap(NamedTuple):
    """The shortest line from one surface to another. Its width is inf if either is empty."""

    width: float
    start: Point = (math.nan,) * 3
    end: Point = (math.nan,) * 3


def least_gap(first: Floats, second: Floats) -> Gap:
    """The shortest line from the triangles `first` to `second`, each (n, 3, 3)."""
    best = Gap(math.inf)
    if not len(first) or not len(second):
        return best
    own, other = _boxes(first), _boxes(second)
    floor = _box_distances(_boxes(first.reshape(1, -1, 3)), other)[0]
    order, size = floor.argsort(), max(1, _BOXES_A_BLOCK // len(first))
    for start in range(0, len(order), size):
        block = order[start : start + size]
        block = block[floor[block] < best.width - _TOLERANCE]
        if not len(block):
            break
        best = _narrowed(best, first, second[block], _box_distances(own, other[:, block]))
    return best


def _narrowed(best: Gap, first: Floats, second: Floats, floors: Floats) -> Gap:
    """Tries the pairs from the nearest boxes on, for as long as one could be nearer."""
    i, j = np.nonzero(floors < best.width - _TOLERANCE)
    floor, size = floors[i, j], 128
    left = floor.argsort()
    while len(left := left[floor[left] < best.width - _TOLERANCE]):
        checkpoint()
        tried = left[:size]
        left = left[size:]
        size = min(2 * size, _PAIRS_A_BLOCK)
        widths, starts, ends = _pair_gaps(first[i[tried]], second[j[tried]])
        if widths[k := widths.argmin()] < best.width:
            best = Gap(float(widths[k]), as_point(starts[k]), as_point(ends[k]))
    return best


def gap_along(first: Floats, second: Floats, axis: int) -> float:
    """The least distance parallel to an axis; inf if no such line joins the two."""
    # Stretched across the axis, the shortest line is as good as parallel to it.
    stretch = np.where(np.arange(3) == axis, 1.0, 1e4)
    width = least_gap(first * stretch, second * stretch).width
    along = np.append(first[..., axis], second[..., axis])
    return width if math.isfinite(width) and width <= 1.001 * np.ptp(along) else math.inf


def patches_near(surface: Floats, body: Floats, reach: float, size: float) -> Floats:
    """The parts of `surface` nearer than `reach` to `body`, as triangles no longer than `size`.

    It is for drawing: a patch that is barely within reach may be missed.
    """
    from scipy.spatial import KDTree  # slow to import

    patches = _divided(surface, body, reach, size)
    pieces = _divided(body, patches, reach, size)
    if not len(pieces):
        return surface[:0]
    neighbours = KDTree(pieces.mean(axis=1)).query(patches.mean(axis=1), _NEIGHBOURS)[1]
    near = np.zeros(len(patches), bool)
    boxes = _boxes(patches)
    others = _boxes(pieces)
    for column in neighbours.T[: len(pieces)]:
        apart = np.maximum(boxes[0] - others[1, column], others[0, column] - boxes[1]).clip(0)
        undecided = np.flatnonzero(~near & (_dot(apart, apart) < reach**2))
        for start in range(0, len(undecided), _PAIRS_A_BLOCK):
            checkpoint()
            tried = undecided[start : start + _PAIRS_A_BLOCK]
            near[tried] = _pair_gaps(patches[tried], pieces[column[tried]])[0] < reach
    return patches[near]


def _divided(triangles: Floats, other: Floats, reach: float, size: float) -> Floats:
    """Halved until none is longer than `size`, less those out of reach of the other's box."""
    if not len(other):
        return triangles[:0]
    box = _boxes(other.reshape(1, -1, 3))
    found = [triangles[:0]]
    while len(triangles := triangles[_box_distances(box, _boxes(triangles))[0] < reach]):
        checkpoint()
        sides = np.linalg.norm(triangles - np.roll(triangles, -1, axis=1), axis=2)
        small = sides.max(axis=1) <= size
        found.append(triangles[small])
        turn = (sides[~small].argmax(axis=1)[:, None] + np.arange(3)) % 3
        a, b, c = np.take_along_axis(triangles[~small], turn[..., None], 1).transpose(1, 0, 2)
        middle = (a + b) / 2
        triangles = np.concatenate([np.stack([a, middle, c], 1), np.stack([middle, b, c], 1)])
    return np.concatenate(found)


def edges_of(triangles: Floats) -> Floats:
    """The sides (3n, 2, 3) of triangles."""
    return triangles[:, [[0, 1], [1, 2], [2, 0]]].reshape(-1, 2, 3)


def lowest(segments: Floats, places: Floats) -> Floats:
    """The least ordinate of plane segments (n, 2, 2) at sorted abscissae; inf where is none."""
    x, y = segments[..., 0], segments[..., 1]
    which, place = ranges(
        np.searchsorted(places, x.min(axis=1)), np.searchsorted(places, x.max(axis=1), "right")
    )
    (x0, x1), (y0, y1) = x[which].T, y[which].T
    sloped = y0 + (y1 - y0) * (places[place] - x0) / np.where(x0 == x1, 1, x1 - x0)
    least = np.full(len(places), np.inf)
    np.minimum.at(least, place, np.where(x0 == x1, np.minimum(y0, y1), sloped))
    return least


def _boxes(triangles: Floats) -> Floats:
    return np.array([triangles.min(axis=1), triangles.max(axis=1)])


def _box_distances(first: Floats, second: Floats) -> Floats:
    """Between every two boxes, each given as (2, n, 3)."""
    squares = np.zeros((first.shape[1], second.shape[1]))
    for axis in range(3):
        (low, high), (other_low, other_high) = first[:, :, axis, None], second[:, :, axis]
        squares += np.maximum(np.maximum(low - other_high, other_low - high), 0) ** 2
    return np.sqrt(squares)


def _pair_gaps(first: Floats, second: Floats) -> tuple[Floats, Floats, Floats]:
    """For pairs of triangles: the width and the two ends of the shortest line.

    It joins a corner and a face, or two sides.
    """
    own, other = np.divmod(np.arange(9), 3)
    on_first, on_second = _between_segments(
        first[:, own], first[:, (own + 1) % 3], second[:, other], second[:, (other + 1) % 3]
    )
    starts = np.concatenate([on_first, first, _feet(second, first)], axis=1)
    ends = np.concatenate([on_second, _feet(first, second), second], axis=1)
    squares = _dot(ends - starts, ends - starts)
    nearest = np.arange(len(first)), np.nanargmin(squares, axis=1)
    return np.sqrt(squares[nearest]), starts[nearest], ends[nearest]


def _feet(points: Floats, triangles: Floats) -> Floats:
    """The feet of points (n, k, 3) on their triangle's plane; NaN where they miss the triangle."""
    sides = np.roll(triangles, -1, axis=1) - triangles
    normal = np.cross(sides[:, 0], sides[:, 1])[:, None]
    square = _dot(normal, normal)
    # A sliver has no plane to speak of, and its sides stand for it.
    sound = square > 1e-20 * _dot(sides, sides).max(axis=1, keepdims=True) ** 2
    offsets = points[:, :, None] - triangles[:, None]
    inside = (_dot(offsets, np.cross(normal, sides)[:, None]) >= 0).all(axis=2) & sound
    heights = _dot(offsets[:, :, 0], normal) / np.where(sound, square, 1)
    return np.where(inside[..., None], points - heights[..., None] * normal, np.nan)


def _between_segments(a: Floats, b: Floats, c: Floats, d: Floats) -> tuple[Floats, Floats]:
    """The nearest points of the segments ab and cd."""

    def share(part: Floats, whole: Floats) -> Floats:
        return (part / np.where(whole > 0, whole, np.inf)).clip(0, 1)[..., None]

    u, v = b - a, d - c
    normal = np.cross(u, v)
    on_first = a + u * share(_dot(np.cross(c - a, v), normal), _dot(normal, normal))
    on_second = c + v * share(_dot(on_first - c, v), _dot(v, v))
    return a + u * share(_dot(on_second - a, u), _dot(u, u)), on_second


def _dot(first: Floats, second: Floats) -> Floats:
    return np.asarray(np.einsum("...i,...i->...", first, second))
