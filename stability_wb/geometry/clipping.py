"""The closed part of a closed mesh on one side of planes.

A mesh need only be closed in the sense of integrals: it may be unwelded and have T-junctions, as
the results do.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from stability_wb.errors import InputError
from stability_wb.geometry.arrays import Booleans, Floats, Integers
from stability_wb.geometry.keys import edge_keys, renumbered
from stability_wb.geometry.mesh import Mesh
from stability_wb.geometry.trapezoids import fill

EMPTY = Mesh(np.empty((0, 3)), np.empty((0, 3)))

_ROUNDING = 1e-13  # Of the greatest coordinate. A vertex so near a plane is in it.
# Of the greatest coordinate. Faces so near a plane may have a crack that runs along it.
_GRAZING = 2e-5
_LEAK = 1e-7  # Of its square.
# A face's code is the sum of its corners' codes.
_BELOW, _ON, _ABOVE = 1, 4, 16
_TURNS = np.array([[0, 1, 2], [1, 2, 0], [2, 0, 1]])
# The axes across and along which a cap is swept, so that port and starboard share their slabs.
_CAP_AXES = ([1, 2], [2, 0], [1, 0])


class _RawMesh(NamedTuple):
    """The arrays of a Mesh, without the cost of copying and checking them after each plane."""

    vertices: Floats
    faces: Integers
    skin: Booleans


def clip(mesh: Mesh, normal: ArrayLike, level: float) -> Mesh:
    """The part where `normal`·x <= `level`, which may be empty. The cap's faces are not skin."""
    direction = np.asarray(normal, float)
    length = float(np.linalg.norm(direction))
    if direction.shape != (3,) or not 0 < length < np.inf or np.isnan(level):
        raise InputError(
            f"Cannot clip by the plane with normal {direction.tolist()} and level {level}. "
            "Give a level and a normal of three finite numbers that are not all zero."
        )
    return _clipped(mesh, [(direction / length, level / length)])


def clip_box(mesh: Mesh, low: ArrayLike, high: ArrayLike) -> Mesh:
    """The part between two corners, whose coordinates may be infinite. It may be empty."""
    least, greatest = np.asarray(low, float), np.asarray(high, float)
    if not least.shape == greatest.shape == (3,) or np.isnan([least, greatest]).any():
        raise InputError(
            f"Cannot clip to the box from {least.tolist()} to {greatest.tolist()}. "
            "Give three numbers for each corner."
        )
    if (least >= greatest).any():
        return EMPTY
    planes: list[tuple[Floats, float]] = []
    for axis, normal in enumerate(np.eye(3)):
        if greatest[axis] < mesh.bounds[1, axis]:
            planes.append((normal, greatest[axis]))
        if least[axis] > mesh.bounds[0, axis]:
            planes.append((-normal, -least[axis]))
    return _clipped(mesh, planes)


def _clipped(mesh: Mesh, planes: list[tuple[Floats, float]]) -> Mesh:
    whole = body = _RawMesh(mesh.vertices, mesh.faces, mesh.skin)
    size = float(np.abs(mesh.bounds).max())
    for normal, level in planes:
        body = _below(body, normal, level, size)
        if not len(body.faces):
            return EMPTY
    if body is whole:
        return mesh
    used, faces = renumbered(body.faces, len(body.vertices))
    return Mesh(body.vertices.take(used, axis=0), faces, body.skin)


def _below(body: _RawMesh, normal: Floats, level: float, size: float) -> _RawMesh:
    vertices, faces, skin = body
    tolerance = _ROUNDING * size
    heights = vertices @ normal - level
    is_below, is_above = heights < -tolerance, heights > tolerance
    codes = is_above.view(np.int8) * (_ABOVE - _ON) + is_below.view(np.int8) * (_BELOW - _ON) + _ON
    corners = codes.take(faces)
    code = corners[:, 0] + corners[:, 1] + corners[:, 2]
    reaches_below, reaches_above = code % _ON != 0, code >= _ABOVE
    if not reaches_below.any():
        return _RawMesh(vertices, faces[:0], skin[:0])
    if not reaches_above.any():
        return body
    is_whole = reaches_below & ~reaches_above
    crossing = (reaches_below & reaches_above).nonzero()[0]
    points, parts, source, rim = _split(vertices, faces[crossing], corners[crossing], heights)
    points -= (points @ normal - level)[:, None] * normal

    touching = ((code == 3 * _ON) | (code == 2 * _ON + _BELOW)).nonzero()[0]
    if len(touching):
        # A face in the plane stays, with its skin flag, if the body lies below it.
        looks_out = _area_vectors(vertices, faces[touching]) @ normal > 0
        touching = touching[is_whole[touching] | looks_out]
        is_whole[touching] = True
        is_on, ends = corners[touching] == _ON, faces[touching]
        in_plane = is_on & is_on[:, _TURNS[1]]
        edges = unshared(ends[in_plane], ends[:, _TURNS[1]][in_plane])
        rim = np.concatenate([rim, vertices[edges[:, ::-1]]])

    whole = is_whole.nonzero()[0]
    bowl = _RawMesh(
        np.concatenate([vertices, points]),
        np.concatenate([faces.take(whole, axis=0), parts]),
        np.concatenate([skin[whole], skin[crossing[source]]]),
    )
    closed = _capped(bowl, rim, normal, level, tolerance)
    distances = np.abs(heights)
    is_grazed = (distances[distances < _GRAZING * size] > tolerance).any()
    if is_grazed and abs(_area_vectors(*closed[:2]).sum(axis=0) @ normal) > _LEAK * size**2:
        # The rim is in doubt, but the shadow of all the faces on the plane always closes them.
        distinct, index = np.unique(bowl.vertices, axis=0, return_inverse=True)
        welded = index.ravel()[bowl.faces]
        edges = unshared(welded.ravel(), welded[:, _TURNS[1]].ravel())
        shadow = distinct - (distinct @ normal - level)[:, None] * normal
        return _capped(bowl, shadow[edges[:, ::-1]], normal, level, tolerance)
    return closed


def _area_vectors(vertices: Floats, faces: Integers) -> Floats:
    a, b, c = vertices.take(faces.T, axis=0)
    return np.cross(b - a, c - a) / 2


def _split(
    vertices: Floats, faces: Integers, codes: Integers, heights: Floats
) -> tuple[Floats, Integers, Integers, Floats]:
    """New vertices, the faces left below, the face that each comes from, and the cap's rim."""
    is_above = codes == _ABOVE
    tip_above = ~(is_above[:, 0] & is_above[:, 1] | is_above[:, 2] & is_above[:, :2].any(axis=1))
    rows = np.arange(len(faces))[:, None]
    turn = _TURNS[(is_above == tip_above[:, None]).argmax(axis=1)]
    faces, is_below = faces[rows, turn], codes[rows, turn] == _BELOW
    tip = faces[:, :1]
    base = faces[:, 1:]
    flag = tip_above[:, None]
    # Both faces at an edge work from its lower end, and so find the same point.
    lower, upper = np.where(flag, base, tip), np.where(flag, tip, base)
    depth = heights[lower] * np.where(flag, is_below[:, 1:], True)
    start = vertices.take(lower, axis=0)
    share = depth / (depth - heights[upper])
    points = start + share[:, :, None] * (vertices.take(upper, axis=0) - start)
    ring = np.concatenate([faces, 2 * rows + (len(vertices), len(vertices) + 1)], axis=1)
    # The lower part is the tip, or two faces on the base, of which one may have no area.
    source, kind = (is_below & (flag == (False, True, True))).nonzero()
    parts = ring[source[:, None], np.array([[0, 3, 4], [3, 1, 2], [3, 2, 4]])[kind]]
    rim = np.where(flag[:, :, None], points, points[:, ::-1])
    return points.reshape(-1, 3), parts, source, rim


def unshared(start: Integers, end: Integers) -> Integers:
    """Ends (n, 2) of the edges that are left when those run both ways have cancelled."""
    count = max(start.max(initial=0), end.max(initial=0)) + 1
    keys, edge = np.unique(edge_keys(start, end, count), return_inverse=True)
    surplus = np.bincount(edge, np.sign(end - start)).astype(np.int64)
    ends = np.column_stack(np.divmod(keys, count))
    return np.where(surplus[:, None] > 0, ends, ends[:, ::-1]).repeat(np.abs(surplus), axis=0)


def _capped(
    bowl: _RawMesh, rim: Floats, normal: Floats, level: float, tolerance: float
) -> _RawMesh:
    """The body with faces in the plane that the segments of `rim` bound."""
    steepest = int(np.abs(normal).argmax())
    axes = _CAP_AXES[steepest]
    flat = fill(rim[:, :, axes], tolerance).reshape(-1, 2)
    corners = np.empty((len(flat), 3))
    corners[:, axes] = flat
    corners[:, steepest] = (level - flat @ normal[axes]) / normal[steepest]
    faces = np.arange(len(corners)).reshape(-1, 3) + len(bowl.vertices)
    return _RawMesh(
        np.concatenate([bowl.vertices, corners]),
        np.concatenate([bowl.faces, faces]),
        np.concatenate([bowl.skin, np.zeros(len(faces), bool)]),
    )
