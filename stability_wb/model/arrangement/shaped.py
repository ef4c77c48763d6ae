"""Divides spaces by bulkheads that are not planes: stepped, sloping or knuckled surfaces.

The surface is swept along an axis into a solid. If the sides that the sweep makes stay out of a
space, the surface alone parts what is inside that solid from the rest.
"""

from collections.abc import Sequence
from dataclasses import replace
from itertools import product

import numpy as np

from stability_wb.geometry.arrays import Floats, as_point
from stability_wb.geometry.keys import pair_keys
from stability_wb.geometry.mesh import Mesh
from stability_wb.geometry.solids import contains
from stability_wb.model.arrangement.cells import is_empty, mesh_of
from stability_wb.model.arrangement.grid import Plate, Space
from stability_wb.model.compartment import Anchor, Bulkhead, Side
from stability_wb.store import per_mesh

_MIRROR = np.diag([1.0, -1, 1, 1])
_RIM_SAMPLES, _SWEEP_SAMPLES = 240, 24


def divided(
    hull: Mesh, spaces: list[Space], shaped: Sequence[Bulkhead], plates: Sequence[Plate]
) -> list[Space]:
    """Split the spaces until no bulkhead parts any of them.

    Plates take part too, because one may end on a shaped bulkhead.
    """
    dividers = [(Side(b.name, 1), b.surface) for b in shaped if b.surface is not None]
    dividers += [
        (Side(b.name, 1, True), mirrored(b.surface)) for b in shaped if b.surface and b.mirrored
    ]
    flat = [(plate.side(1), _rectangle(hull, plate)) for plate in plates]
    done, waiting = [], [(space, False) for space in reversed(spaces)]
    while waiting:
        space, is_piece = waiting.pop()
        tried = dividers + flat if is_piece else dividers
        usable = (pair for pair in tried if not _bounds(space, pair[0]))
        parts = next(filter(None, (_split(hull, space, *pair) for pair in usable)), None)
        if parts:
            waiting += [(part, True) for part in reversed(parts)]
        else:
            done.append(space)
    return done


def _bounds(space: Space, side: Side) -> bool:
    return any(
        (s.bulkhead, s.is_mirror_image) == (side.bulkhead, side.is_mirror_image)
        for s in space.anchor.sides
    )


def _split(hull: Mesh, space: Space, ahead: Side, surface: Mesh) -> list[Space] | None:
    room = mesh_of(hull, space.cells)
    slack = 1e-6 * hull.extents.max()
    low = np.maximum(room.bounds[0], surface.bounds[0])
    high = np.minimum(room.bounds[1], surface.bounds[1])
    if (high - low < -slack).any():
        return None
    facing = _area_vector(surface)
    for axis, direction in product(np.argsort(-np.abs(facing), kind="stable"), (-1, 1)):
        if abs(facing[axis]) < 1e-3 * np.abs(facing).max():
            break
        if contains(room, _swept_sides(surface, room, int(axis), direction, slack)).any():
            continue
        solid = _swept(hull, surface, int(axis), direction)
        cells = [
            [replace(cell, inside=(*cell.inside, solid)) for cell in space.cells],
            [replace(cell, outside=(*cell.outside, solid)) for cell in space.cells],
        ]
        kept = [tuple(c for c in part if not is_empty(mesh_of(hull, (c,)), hull)) for part in cells]
        if not all(kept):
            return None
        main = int(np.abs(facing).argmax())
        sign = direction * int(np.sign(facing[axis] * facing[main]))
        if ahead.is_mirror_image and main == 1:
            sign = -sign
        sides = ahead._replace(sign=sign), ahead._replace(sign=-sign)
        return [
            Space(part, Anchor(as_point(mesh_of(hull, part).centroid), space.anchor.sides | {side}))
            for part, side in zip(kept, sides, strict=True)
        ]
    return None


def _area_vector(surface: Mesh) -> Floats:
    a, b, c = surface.triangles.transpose(1, 0, 2)
    return np.cross(b - a, c - a).sum(axis=0) / 2


def rim(surface: Mesh) -> Floats:
    """The open edges (k, 2, 3) of a welded surface, in the direction of their faces."""
    edges = np.stack([surface.faces, np.roll(surface.faces, -1, axis=1)], axis=2).reshape(-1, 2)
    (start, end) = edges.T
    count = len(surface.vertices)
    is_shared = np.isin(pair_keys(start, end, count), pair_keys(end, start, count))
    return surface.vertices[edges[~is_shared]]


def _swept_sides(surface: Mesh, room: Mesh, axis: int, direction: int, slack: float) -> Floats:
    """Points a little outside the sides that the sweep makes, as far as the room reaches."""
    edges = rim(surface)
    run = edges[:, 1] - edges[:, 0]
    outward = np.cross(run, np.eye(3)[axis] * np.sign(_area_vector(surface)[axis]))
    length = np.linalg.norm(outward, axis=1)
    ends = np.cumsum(length)
    along = (np.arange(_RIM_SAMPLES) + 0.5) * ends[-1] / _RIM_SAMPLES
    edge = np.searchsorted(ends, along)
    share = ((ends[edge] - along) / length[edge])[:, None]
    # Far enough out that a rim drawn on the exact hull counts as reaching its mesh.
    points = edges[edge, 1] - share * run[edge] + 100 * slack * outward[edge] / length[edge, None]
    far = room.bounds[int(direction > 0), axis]
    swept = np.repeat(points[None], _SWEEP_SAMPLES, axis=0)
    steps = (np.arange(_SWEEP_SAMPLES)[:, None] + 0.5) / _SWEEP_SAMPLES
    reach = direction * np.maximum(direction * (far - points[:, axis]), 200 * slack)
    swept[:, :, axis] += steps * reach
    return swept.reshape(-1, 3)


@per_mesh(256)
def _swept(hull: Mesh, surface: Mesh, axis: int, direction: int) -> Mesh:
    """The solid between the surface and a plane beyond the hull."""
    ends = np.concatenate([hull.bounds[:, axis], surface.bounds[:, axis]])
    far = direction * ((direction * ends).max() + 0.1 * hull.extents[axis])

    def flattened(points: Floats) -> Floats:
        return np.where(np.arange(3) == axis, far, points)

    start, end = rim(surface).transpose(1, 0, 2)
    triangles = np.concatenate(
        [
            surface.triangles,
            flattened(surface.triangles)[:, ::-1],
            np.stack([end, start, flattened(start)], axis=1),
            np.stack([end, flattened(start), flattened(end)], axis=1),
        ]
    )
    is_outward = Mesh.from_triangles(triangles).volume > 0
    return Mesh.from_triangles(triangles if is_outward else triangles[:, ::-1])


@per_mesh(1)
def mirrored(surface: Mesh) -> Mesh:
    return surface.transformed(_MIRROR)


@per_mesh(256)
def _rectangle(hull: Mesh, plate: Plate) -> Mesh:
    margin = 0.01 * hull.extents
    limits = np.clip(np.transpose(plate.limits), hull.bounds[0] - margin, hull.bounds[1] + margin)
    corners = np.roll([[0, 0, 0], [0, 1, 0], [0, 1, 1], [0, 0, 1]], plate.axis, axis=1)
    return Mesh(limits[corners, np.arange(3)], [[0, 1, 2], [0, 2, 3]])
