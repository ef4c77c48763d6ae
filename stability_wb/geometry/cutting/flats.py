"""Covers the flat parts of a body with fewer triangles, for cutting only."""

import numpy as np

from stability_wb.geometry.arrays import Floats, Integers
from stability_wb.geometry.clipping import unshared
from stability_wb.geometry.cutting.mirror import MirrorImage
from stability_wb.geometry.cutting.tree import cross
from stability_wb.geometry.keys import pair_keys
from stability_wb.geometry.mesh import Mesh
from stability_wb.store import per_mesh

_GRAIN = 1e-10  # of the body's size: what counts as one point, or as in line
_FEWEST = 4  # triangles in one plane that are worth replacing


@per_mesh(1)
def with_lean_flats(mesh: Mesh) -> Mesh:
    """A body with the same bounds and the same cuts, but for the wetted area.

    Its triangles may overlap with opposite signs, so it is not for drawing. Faces where two
    cells touch cancel, and a box that was clipped out of a fine hull comes down to twelve.
    """
    if isinstance(mesh, MirrorImage):
        return MirrorImage(with_lean_flats(mesh.original))
    size = mesh.extents.max()
    points = (mesh.vertices - mesh.bounds.mean(axis=0)) / size
    first, same = _distinct(np.rint(points.T / _GRAIN))
    faces = first[same][mesh.faces]
    plane = _planes(points.T.take(faces.T, axis=1))
    flat = np.bincount(plane)[plane] >= _FEWEST
    covers = [
        triangle
        for loop in _outlines(faces[flat], plane[flat], points)
        for triangle in _halved(loop)
    ]
    faces = np.vstack([faces[~flat], np.array(covers, int).reshape(-1, 3)])
    used, renumbered = np.unique(faces, return_inverse=True)
    return Mesh(mesh.vertices[used], renumbered.reshape(-1, 3))


def _distinct(columns: Floats) -> tuple[Integers, Integers]:
    """One column of each kind, and the kind of every column."""
    order = np.lexsort(columns)
    ordered, new = columns.take(order, axis=1), np.ones(len(order), bool)
    new[1:] = (ordered[:, 1:] != ordered[:, :-1]).any(axis=0)
    kinds = np.empty(len(order), int)
    kinds[order] = new.cumsum() - 1
    return order[new], kinds


def _planes(xyz: Floats) -> Integers:
    """Numbers that are equal for triangles in one plane, whichever way they face.

    xyz: (axis, corner, triangle).
    """
    normal = cross(xyz[:, 1] - xyz[:, 0], xyz[:, 2] - xyz[:, 0])
    length = np.sqrt((normal * normal).sum(axis=0))
    normal /= np.copysign(length + 1e-300, np.dot((1, np.e, np.pi), normal))
    keys = np.rint(np.vstack([normal, (normal * xyz[:, 0]).sum(axis=0)]) / _GRAIN / 10)
    keys[0] = np.where(length > 0, keys[0], np.nan)  # which equals nothing
    return _distinct(keys)[1]


def _outlines(faces: Integers, plane: Integers, points: Floats) -> list[list[int]]:
    """The closed runs of edges that are left when opposite edges in each plane cancel.

    Edges that go straight on are joined.
    """
    count = len(points)
    # Numbering the vertices of each plane afresh keeps an edge's key within 64 bits.
    corners = pair_keys(plane.repeat(3), faces.ravel(), count)
    vertices, tails = np.unique(corners, return_inverse=True)
    heads = tails.reshape(-1, 3)[:, [1, 2, 0]].ravel()
    tails, heads = unshared(tails, heads).T
    onward = np.empty(len(tails), int)
    onward[heads.argsort(kind="stable")] = tails.argsort(kind="stable")
    start, stop = vertices[tails] % count, vertices[heads] % count
    run = (points[stop] - points[start]).T
    run /= np.abs(run).sum(axis=0) + 1e-300
    straight = np.abs(cross(run, run[:, onward])).sum(axis=0) <= 1e-2 * _GRAIN
    last = np.where(straight, onward, np.arange(len(onward)))
    for _ in range(len(last).bit_length()):
        last = last[last]
    firsts = onward[~straight]
    following = dict(zip(firsts.tolist(), onward[last[firsts]].tolist(), strict=True))
    loops = []
    vertex = start.tolist()
    while following:
        edge, loop = next(iter(following)), []
        while edge in following:
            loop.append(vertex[edge])
            edge = following.pop(edge)
        loops.append(loop)
    return loops


def _halved(loop: list[int]) -> list[tuple[int, int, int]]:
    """Cut off every other corner, again and again, so that a line crosses few triangles."""
    triangles: list[tuple[int, int, int]] = []
    while len(loop) > 2:
        closed = [*loop, loop[0]]
        triangles += zip(closed[::2], closed[1::2], closed[2::2], strict=False)
        loop = loop[::2]
    return triangles
