"""Bounding-box trees whose nodes hold the summed volume integrals of their triangles."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import reduce
from typing import Any

import numpy as np
from numpy.typing import NDArray

from stability_wb.geometry.arrays import Floats, Integers
from stability_wb.geometry.cutting.mirror import FLIP, MirrorImage
from stability_wb.geometry.mesh import Mesh
from stability_wb.progress import checkpoint
from stability_wb.store import per_mesh

BRANCHES = 4
# For a triangle (a, b, c) with N = (b-a)x(c-a), D = a.N and S = a+b+c: D, N, D*S, S(x)N, skin area.
SUMS = 17
_CHUNK = 1 << 12  # triangles whose temporaries fit in the processor's cache
# Waterplanes lie nearly along x, so they meet fewer boxes if those are long and thin.
_WEIGHT_OF_LENGTH = 0.1
_SHORT_ROW = 64  # numpy reduces many rows shorter than this faster as columns


@dataclass(frozen=True, eq=False)
class Forest:
    """The trees of one or more bodies, each in coordinates centred on itself.

    A node has BRANCHES consecutive children: nodes from `children[node]`, or, where that is
    negative, triangles from `~children[node]`. Empty ones fill up the last group.
    """

    centres: Floats  # (bodies, 3)
    radii: Floats  # (bodies,)
    roots: Integers  # (bodies,)
    children: Integers  # (nodes,)
    boxes: Floats  # (nodes, 6): middle, half size
    node_sums: Floats  # (nodes, SUMS)
    corners: Floats  # (triangles, 3, 3)
    triangle_sums: Floats  # (triangles, SUMS)

    @property
    def crossings(self) -> float:
        """About how many triangles one plane meets in one body."""
        return 4 * float(np.sqrt(len(self.corners) / len(self.roots)))


@per_mesh(1)
def tree_of(mesh: Mesh) -> Forest:
    """The tree of one mesh, built once and kept as long as the mesh lives."""
    return _mirrored(tree_of(mesh.original)) if isinstance(mesh, MirrorImage) else _build(mesh)


def _mirrored(tree: Forest) -> Forest:
    signs = np.concatenate([[1], FLIP, FLIP, np.outer(FLIP, FLIP).ravel(), [1]])
    return replace(
        tree,
        centres=tree.centres * FLIP,
        boxes=tree.boxes * (*FLIP, 1, 1, 1),
        node_sums=tree.node_sums * signs,
        corners=np.ascontiguousarray(tree.corners[:, ::-1] * FLIP),
        triangle_sums=tree.triangle_sums * signs,
    )


def forest_of(meshes: Sequence[Mesh]) -> Forest:
    """The trees of several meshes, so that one batch can cut them all."""
    trees = [tree_of(mesh) for mesh in meshes]
    first_node = np.cumsum([0] + [len(tree.children) for tree in trees[:-1]])
    first_triangle = np.cumsum([0] + [len(tree.corners) for tree in trees[:-1]])
    children = [
        tree.children + np.where(tree.children < 0, -triangle, node)
        for tree, node, triangle in zip(trees, first_node, first_triangle, strict=True)
    ]
    stacked = {
        name: np.concatenate([getattr(tree, name) for tree in trees])
        for name in ("centres", "radii", "boxes", "node_sums", "corners", "triangle_sums")
    }
    roots = np.concatenate([tree.roots for tree in trees]) + first_node
    return Forest(roots=roots, children=np.concatenate(children), **stacked)


def _build(mesh: Mesh) -> Forest:
    centre = mesh.bounds.mean(axis=0)
    corners, skin = _ordered_triangles(mesh, centre)
    triangle_sums = np.empty((len(corners), SUMS))
    low: Floats = np.empty((len(corners) // BRANCHES, 3))
    high: Floats = np.empty_like(low)
    for start in range(0, len(corners), _CHUNK):
        part = slice(start, start + _CHUNK)
        xyz = corners[part].transpose(1, 2, 0).copy()
        triangle_sums[part] = _integrals(xyz, skin[part]).T
        leaves = slice(start // BRANCHES, (start + _CHUNK) // BRANCHES)
        low[leaves] = _merged(np.minimum, xyz.min(axis=0).T)
        high[leaves] = _merged(np.maximum, xyz.max(axis=0).T)

    sums = _merged(np.add, triangle_sums)
    children = ~(BRANCHES * np.arange(len(sums)))
    levels, start = [], 0
    # The margin keeps rounding from hiding a vertex that lies across the plane.
    margin = 1e-12 * max(-low.min(), high.max())
    while len(sums) > 1:
        size = len(sums) + -len(sums) % BRANCHES
        rows = np.minimum(np.arange(size), len(sums) - 1)
        low, high, sums = low[rows], high[rows], _filled(sums, size)
        boxes = _boxes(low, high, margin)
        boxes[len(children) :] = _EMPTY
        levels.append((_filled(children, size), boxes, sums))
        children = start + BRANCHES * np.arange(len(sums) // BRANCHES)
        start += len(sums)
        low, high = _merged(np.minimum, low), _merged(np.maximum, high)
        sums = _merged(np.add, sums)
    levels.append((children, _boxes(low, high, margin), sums))
    all_children, all_boxes, all_sums = (np.concatenate(part) for part in zip(*levels, strict=True))
    radius = np.linalg.norm(mesh.extents) / 2
    # One width of integer on every system, or numba would compile the cut again for each.
    return Forest(
        centres=centre[None],
        radii=np.array([radius]),
        roots=np.array([start], np.int64),
        children=all_children.astype(np.int64),
        boxes=all_boxes,
        node_sums=all_sums,
        corners=corners,
        triangle_sums=triangle_sums,
    )


# A box of negative size lies wholly below every plane, so it is added (as zero) and never opened.
_EMPTY = (0, 0, 0, -1e30, -1e30, -1e30)


def _boxes(low: Floats, high: Floats, margin: float) -> Floats:
    return np.concatenate([(low + high) / 2, (high - low) / 2 + margin], axis=1)


def _filled(rows: NDArray[Any], size: int) -> NDArray[Any]:
    """With rows of zeros added. On a tank's few rows np.pad takes ten times as long."""
    filled = np.zeros((size, *rows.shape[1:]), rows.dtype)
    filled[: len(rows)] = rows
    return filled


def cross(a: Floats, b: Floats) -> Floats:
    """Of vectors (3, n)."""
    return np.array(
        [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
    )


def _merged(merge: np.ufunc, rows: Floats) -> Floats:
    """One row for each group of siblings."""
    return reduce(merge, rows.reshape(-1, BRANCHES, rows.shape[1]).swapaxes(0, 1))


def _ordered_triangles(mesh: Mesh, centre: Floats) -> tuple[Floats, Floats]:
    """Centred corners and skin flags, neighbours together, filled up with triangles of no area."""
    if not len(mesh):
        return np.zeros((BRANCHES, 3, 3)), np.zeros(BRANCHES)
    vertices = mesh.vertices - centre
    coarse = (vertices * (_WEIGHT_OF_LENGTH, 1, 1)).T.astype(np.float32, order="C")
    a, b, c = (coarse.take(corner, axis=1) for corner in mesh.faces.T)
    order = _median_order(a + b + c)
    faces = mesh.faces.take(order, axis=0)
    spare = -len(faces) % BRANCHES
    faces = np.vstack([faces, np.full((spare, 3), faces[-1, 0])])
    return vertices.take(faces, axis=0), _filled(mesh.skin[order].astype(float), len(faces))


def _median_order(points: Floats) -> Integers:
    """Order (3, n) points by halving every group across its longest side, a level at a time."""
    count = points.shape[1]
    order = np.arange(count)
    size = 1 << (count - 1).bit_length()
    while size > BRANCHES:
        checkpoint(text="Preparing the hull")
        whole = count - count % size
        for start, stop in ((0, whole), (whole, count)):
            width = min(size, stop - start)
            if width > size // 2:
                groups = points[:, start:stop].reshape(3, -1, width)
                longest = _extents(groups).argmax(axis=0)
                rows = np.arange(len(longest))
                halves = np.argpartition(groups[longest, rows], size // 2, axis=1)
                moved = (halves + (start + width * rows)[:, None]).ravel()
                points[:, start:stop] = points.take(moved, axis=1)
                order[start:stop] = order[moved]
        size //= 2
    return order


def _extents(groups: Floats) -> Floats:
    if groups.shape[2] > _SHORT_ROW:
        return np.ptp(groups, axis=2)
    return np.ptp(groups.transpose(2, 0, 1).copy(), axis=0)


def _integrals(xyz: Floats, skin: Floats) -> Floats:
    """The SUMS of each triangle as rows, from its coordinates as (corner, axis, triangle)."""
    a, b, c = xyz
    normal = cross(b - a, c - a)
    determinant = (a * normal).sum(axis=0)
    total = a + b + c
    outer = (total[:, None] * normal).reshape(9, -1)
    area = skin * np.sqrt((normal * normal).sum(axis=0)) / 2
    return np.vstack([determinant, normal, determinant * total, outer, area])
