"""The spaces that plane bulkheads enclose.

Every bulkhead's position and edges make a grid. Cells that share an open face inside the hull
are one space. Only sections of the hull are needed, so this is quick enough for a drag.
"""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise, product
from typing import Any

import numpy as np

from stability_wb.errors import InputError
from stability_wb.geometry.arrays import Booleans, Floats, Integers, Point, as_point
from stability_wb.geometry.mesh import Mesh
from stability_wb.geometry.repair.topology import components
from stability_wb.geometry.sections import section
from stability_wb.model.compartment import Anchor, Bulkhead, Cell, Limits, Side
from stability_wb.progress import checkpoint
from stability_wb.store import per_mesh, remembered

MAX_GRID_CELLS, MAX_SPACES = 500_000, 2000
_SAME = 1e-6  # of the hull's size: planes this near are one
_CRACK = 1e-9  # of the size squared: a smaller opening is rounding
_IN_PLANE = [1, 2], [2, 0], [1, 0]  # x comes last, as transverse bulkheads move most
_SPARE_LINES = 200


@dataclass(frozen=True)
class Space:
    cells: tuple[Cell, ...]
    anchor: Anchor


@dataclass(frozen=True)
class Plate:
    """One rectangle of a plane bulkhead. limits: (3, 2), equal along `axis`."""

    bulkhead: str
    axis: int
    limits: tuple[Limits, ...]
    is_mirror_image: bool = False

    def side(self, sign: int) -> Side:
        is_reversed = self.is_mirror_image and self.axis == 1
        return Side(self.bulkhead, -sign if is_reversed else sign, self.is_mirror_image)


def plates_of(bulkhead: Bulkhead) -> Iterator[Plate]:
    axis = "xyz".index(bulkhead.axis)
    x, y, z = (
        (bulkhead.position,) * 2 if index == axis else limits
        for index, limits in enumerate((bulkhead.x, bulkhead.y, bulkhead.z))
    )
    plate = Plate(bulkhead.name, axis, (x, y, z))
    yield plate
    if bulkhead.mirrored and y[0] != -y[1]:
        yield replace(plate, limits=(x, (-y[1], -y[0]), z), is_mirror_image=True)


def enclosed_spaces(hull: Mesh, plates: Sequence[Plate]) -> list[Space]:
    """The spaces from aft to forward, then upward, then from starboard to port."""
    lines = [_grid_lines(hull, plates, axis) for axis in range(3)]
    shape = tuple(len(each) - 1 for each in lines)
    if np.prod(shape, dtype=float) > MAX_GRID_CELLS:
        raise InputError(
            f"The bulkheads and their edges divide the hull into more than {MAX_GRID_CELLS} "
            "cells. Let their extents end on other bulkheads."
        )
    before, after = zip(*(_face_areas(hull, lines, axis) for axis in range(3)), strict=True)
    crack = _CRACK * hull.extents.max() ** 2
    passable = [np.minimum(*pair) > crack for pair in zip(before, after, strict=True)]
    places = [np.clip(lines[axis], *hull.bounds[:, axis]).tolist() for axis in range(3)]
    walls = [(plate, _faces_of(plate, places)) for plate in plates]
    for plate, faces in walls:
        passable[plate.axis][faces] = False
    wall_area = sum(_upper(before[axis], axis) + _lower(after[axis], axis) for axis in range(3))
    labels = _connected(passable, wall_area > crack)
    if labels.max() >= MAX_SPACES:
        raise InputError(
            f"The bulkheads enclose {labels.max() + 1} spaces, and a ship is limited to "
            f"{MAX_SPACES}. Limit their extents."
        )

    sides: list[set[Side]] = [set() for _ in range(labels.max() + 1)]
    padded = np.pad(labels, 1, constant_values=-1)
    beside = [padded[:, 1:-1, 1:-1], padded[1:-1, :, 1:-1], padded[1:-1, 1:-1]]
    for plate, faces in walls:
        behind, ahead = (part(beside[plate.axis], plate.axis)[faces] for part in (_lower, _upper))
        for sign, label, area in ((-1, behind, before), (1, ahead, after)):
            touched = (behind != ahead) & (area[plate.axis][faces] > crack)
            for each in set(label[touched].tolist()) - {-1}:
                sides[each].add(plate.side(sign))
    x, y, z = (each.tolist() for each in lines)
    spaces = []
    for label, boxes in enumerate(_boxes_of_all(labels.tobytes(), labels.shape)):
        cells = tuple(Cell((x[a], x[b]), (y[c], y[d]), (z[e], z[f])) for a, b, c, d, e, f in boxes)
        middle = _middle(np.where(labels == label, wall_area, -1), places)
        spaces.append(Space(cells, Anchor(middle, frozenset(sides[label]))))
    return sorted(spaces, key=lambda s: min((c.x[0], c.z[0], c.y[0]) for c in s.cells))


def _grid_lines(hull: Mesh, plates: Sequence[Plate], axis: int) -> Floats:
    slack = _SAME * hull.extents.max()
    low, high = hull.bounds[:, axis]
    ends = np.unique([end for plate in plates for end in plate.limits[axis]])
    if axis == 1:
        ends = np.union1d(ends, [y for y in _partings(hull) if (abs(ends - y) > 10 * slack).all()])
    ends = ends[(ends > low + slack) & (ends < high - slack)]
    return np.concatenate([[-np.inf], ends[np.diff(ends, prepend=-np.inf) > slack], [np.inf]])


@per_mesh(1)
def _partings(hull: Mesh) -> list[float]:
    """Lines along the ship that keep skegs, and the hulls of a multihull, in cells of their own."""
    y, z = hull.triangles[:, :, 1], hull.triangles[:, :, 2].min(axis=1)
    order = y.min(axis=1).argsort()
    first, last, z = y.min(axis=1)[order], y.max(axis=1)[order], z[order]
    found = [float(hull.bounds[:, 1].mean())]
    for height in np.linspace(hull.bounds[0, 2], hull.bounds[1, 2], 9)[1:]:
        start, reach = first[z <= height], np.maximum.accumulate(last[z <= height])
        gaps = np.flatnonzero(start[1:] - reach[:-1] > 1e-3 * hull.extents[1])
        edges = np.sort([start[0], *reach[gaps], *start[gaps + 1], reach[-1]])
        for low, high in pairwise(edges.tolist()):
            if not any(low < each < high for each in found):
                found.append((low + high) / 2)
    return found


def _faces_of(plate: Plate, places: Sequence[list[float]]) -> tuple[slice, ...]:
    """The plate's part of the array of faces across its axis."""
    slices = []
    for axis, limits in enumerate(plate.limits):
        first, last = (_nearest(places[axis], end) for end in limits)
        slices.append(slice(first, last + (axis == plate.axis)))
    return tuple(slices)


def _nearest(places: list[float], end: float) -> int:
    ahead = min(max(bisect_left(places, end), 1), len(places) - 1)
    return ahead - (end - places[ahead - 1] <= places[ahead] - end)


def _face_areas(hull: Mesh, lines: Sequence[Floats], axis: int) -> tuple[Floats, Floats]:
    """Area of the hull just before and just after each face across `axis`."""
    first, second = _IN_PLANE[axis]
    a, b = (tuple(np.clip(lines[k], *hull.bounds[:, k]).tolist()) for k in (first, second))
    areas = np.zeros((len(lines[axis]), len(b), 2, len(a)))
    for index, place in enumerate(lines[axis][1:-1].tolist(), 1):
        checkpoint()
        known = _known_areas(hull, axis, place, a)
        rows = [known.get(limit) for limit in b]
        for column, (limit, row) in enumerate(zip(b, rows, strict=True)):
            if row is None:
                sections = _sections_beside(hull, axis, place)
                row = np.array([_area_up_to(s, np.array(a), limit) for s in sections])
                known[limit] = row
            areas[index, column] = row
        if len(known) > len(b) + _SPARE_LINES:
            known.clear()
    # The axes x and y in that order would be right-handed, so y and x give negative areas.
    areas = np.diff(np.diff(areas, axis=1), axis=3) * (-1 if axis == 2 else 1)
    before, after = np.moveaxis(areas, (2, 0, 1, 3), (0, axis + 1, second + 1, first + 1))
    return before, after


@per_mesh(256)
def _known_areas(hull: Mesh, axis: int, place: float, a: tuple[float, ...]) -> dict[float, Floats]:
    """Room for `_area_up_to` of both sections by each b, so that a move adds only one."""
    return {}


@per_mesh(1024)
def _sections_beside(hull: Mesh, axis: int, place: float) -> tuple[Floats, ...]:
    """They differ where a step of the hull lies in the plane."""
    step, in_plane = 0.4 * _SAME * hull.extents.max(), _IN_PLANE[axis]
    return tuple(section(hull, np.eye(3)[axis], place + s)[:, :, in_plane] for s in (-step, step))


def _area_up_to(segments: Floats, a: Floats, b: float) -> Floats:
    """Area of an outline (k, 2, 2) with first coordinate under each a and second under b.

    By Green's theorem, as the integral of min(u, a) dv round the outline.
    """
    u0, v0, u1, v1 = segments.reshape(-1, 4).T
    low = (np.minimum(v0, v1) < b) & (v0 != v1)
    u0, v0, u1, v1 = u0[low], v0[low], u1[low], v1[low]
    slope, from_v, to_v = (u1 - u0) / (v1 - v0), np.minimum(v0, b), np.minimum(v1, b)
    start, end = u0 + slope * (from_v - v0), u0 + slope * (to_v - v0)
    p, q = a[:, None] - np.minimum(start, end), a[:, None] - np.maximum(start, end)
    # The mean of max(a - u, 0) along each segment.
    short = np.where(q >= 0, p + q, np.maximum(p, 0) ** 2 / np.maximum(p - q, 1e-100)) / 2
    return (a[:, None] - short) @ (to_v - from_v)


def _lower(values: Floats | Integers | Booleans, axis: int) -> Any:
    return values[(slice(None),) * axis + (slice(-1),)]


def _upper(values: Floats | Integers | Booleans, axis: int) -> Any:
    return values[(slice(None),) * axis + (slice(1, None),)]


def _connected(passable: Sequence[Booleans], in_hull: Booleans) -> Integers:
    """The number of each cell's space; -1 outside the hull."""
    numbers = np.arange(in_hull.size).reshape(in_hull.shape)
    inner = [_lower(_upper(passable[axis], axis), axis) for axis in range(3)]
    first, second = (
        np.concatenate([part(numbers, axis)[inner[axis]] for axis in range(3)])
        for part in (_lower, _upper)
    )
    labels = np.full(in_hull.shape, -1, np.int64)
    groups = components(in_hull.size, first, second).reshape(in_hull.shape)
    labels[in_hull] = np.unique(groups[in_hull], return_inverse=True)[1]
    return labels


@remembered(4)
def _boxes_of_all(labelled: bytes, shape: tuple[int, ...]) -> list[list[list[int]]]:
    """By the numbers of their grid lines, which stay the same while a bulkhead is dragged."""
    labels = np.frombuffer(labelled, np.int64).reshape(shape)
    return [list(_boxes(labels == label, labels < 0)) for label in range(labels.max() + 1)]


def _boxes(own: Booleans, outside: Booleans) -> Iterator[list[int]]:
    """A few boxes that cover the space's cells once, grown freely through what is not hull."""
    left = own.copy()
    while left.any():
        checkpoint()
        free = left | outside
        span = [[index, index + 1] for index in np.unravel_index(left.argmax(), left.shape)]
        for axis, (end, step) in product(range(3), ((1, 1), (0, -1))):
            while 0 <= (layer := span[axis][end] + min(step, 0)) < own.shape[axis]:
                index = tuple(layer if k == axis else slice(*span[k]) for k in range(3))
                if not free[index].all():
                    break
                span[axis][end] += step
        box = tuple(slice(*each) for each in span)
        taken = np.zeros_like(left)
        taken[box] = left[box]
        left &= ~taken
        yield _limits_round(taken, span)


def _limits_round(taken: Booleans, span: Sequence[Sequence[Any]]) -> list[int]:
    """Limits that hug the cells taken, so that distant bulkheads do not alter them."""
    limits: list[int] = []
    for axis, (where, (first, last)) in enumerate(zip(np.nonzero(taken), span, strict=True)):
        low = first if first == 0 else where.min()
        high = last if last == taken.shape[axis] else where.max() + 1
        limits += int(low), int(high)
    return limits


def _middle(size: Floats, places: Sequence[list[float]]) -> Point:
    """The middle of the space's largest cell."""
    largest = np.unravel_index(size.argmax(), size.shape)
    return as_point((at[n] + at[n + 1]) / 2 for at, n in zip(places, largest, strict=True))
