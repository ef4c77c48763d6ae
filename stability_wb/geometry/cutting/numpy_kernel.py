"""The cut in array operations: all planes descend their trees together."""

import numpy as np

from stability_wb.geometry.arrays import Floats, Integers
from stability_wb.geometry.cutting.threads import in_turns
from stability_wb.geometry.cutting.tree import BRANCHES, SUMS, Forest

_CROSSINGS_A_PASS = 24_000  # keeps the temporaries in the cache, and the threads apart
_MOST_THREADS = 2  # more would only wait for Python between the operations
_SIBLINGS = np.arange(BRANCHES)
# By the bit pattern of submerged corners: the corners starting from the one that is alone on
# its side, and whether that one is submerged (+1) or dry (-1).
_LONE_FIRST = (np.array([0, 0, 1, 2, 2, 1, 0, 0])[:, None] + np.arange(3)) % 3
_LONE_SIGN = np.array([0.0, 1, 1, -1, 1, -1, -1, 0])


def cut(forest: Forest, roots: Integers, frames: Floats, levels: Floats, out: Floats) -> None:
    """Fill `out` (planes, 11) with the integrals of Cuts, about each body's centre."""
    step = max(1, int(_CROSSINGS_A_PASS / forest.crossings))
    starts = range(0, len(levels), step)

    def work(turn: int, turns: int) -> None:
        for start in starts[turn::turns]:
            part = slice(start, start + step)
            out[part] = _cut(forest, roots[part], frames[part], levels[part]).T

    in_turns(work, min(len(starts), _MOST_THREADS))


def _cut(forest: Forest, roots: Integers, frames: Floats, levels: Floats) -> Floats:
    count = len(levels)
    normals = frames[:, 2]
    sums, planes, triangles = _descend(forest, roots, normals, levels)

    corners = forest.corners.take(triangles, axis=0)
    normal = normals.take(planes, axis=0)
    # Written out so that a vertex gets the same height in every triangle that shares it.
    heights = corners[:, :, 0] * normal[:, 0:1]
    heights += corners[:, :, 1] * normal[:, 1:2]
    heights += corners[:, :, 2] * normal[:, 2:3]
    heights -= levels.take(planes)[:, None]
    below = (heights < 0).view(np.uint8)
    pattern = below[:, 0] + 2 * below[:, 1] + 4 * below[:, 2]
    sign = _LONE_SIGN.take(pattern)

    mostly_wet = np.flatnonzero((pattern == 7) | (sign < 0))
    _add_rows(sums, planes[mostly_wet], forest.triangle_sums.take(triangles[mostly_wet], axis=0))

    crossed = np.flatnonzero(sign)
    planes = planes[crossed]
    turned = (3 * crossed[:, None] + _LONE_FIRST.take(pattern[crossed], axis=0)).T
    tips = _tips(
        corners.reshape(-1, 3).T.take(turned, axis=1),
        heights.take(turned),
        frames[:, :2].reshape(-1, 6).T.take(planes, axis=1),
        sign[crossed],
        forest.triangle_sums[triangles[crossed], -1],
    )
    result = np.zeros((count, 11))
    _add_rows(result, planes, tips.T)
    return _combined(result.T, sums, frames, levels)


def _descend(
    forest: Forest, nodes: Integers, normals: Floats, levels: Floats
) -> tuple[Floats, Integers, Integers]:
    """Sums of the submerged nodes, and the (plane, triangle) pairs left over, ordered by plane."""
    sums = np.zeros((len(levels), SUMS))
    planes = np.arange(len(levels))
    nodes = nodes[:, None]
    # Times a box, these give the heights of its top and of its bottom.
    reach = np.stack([np.hstack([normals, s * np.abs(normals)]) for s in (1, -1)], axis=2)
    leaf_planes, leaf_starts = [], []
    while len(planes):
        heights = forest.boxes.take(nodes, axis=0) @ reach.take(planes, axis=0)
        under = heights < levels.take(planes)[:, None, None]
        row, column = np.nonzero(under[:, :, 0])
        _add_rows(sums, planes[row], forest.node_sums.take(nodes[row, column], axis=0))
        row, column = np.nonzero(under[:, :, 1] > under[:, :, 0])
        planes, first = planes[row], forest.children.take(nodes[row, column])
        leaf = first < 0
        leaf_planes.append(planes[leaf])
        leaf_starts.append(~first[leaf])
        planes, nodes = planes[~leaf], first[~leaf, None] + _SIBLINGS
    planes, starts = np.concatenate(leaf_planes), np.concatenate(leaf_starts)
    order = np.argsort(planes, kind="stable")
    return sums, planes[order].repeat(BRANCHES), (starts[order, None] + _SIBLINGS).ravel()


def _add_rows(totals: Floats, planes: Integers, rows: Floats) -> None:
    """Add each row to the total of its plane; `planes` is sorted."""
    if len(planes):
        starts = np.concatenate([[0], np.flatnonzero(planes[1:] != planes[:-1]) + 1])
        totals[planes[starts]] += np.add.reduceat(rows, starts, axis=0)


def _tips(xyz: Floats, heights: Floats, axes: Floats, sign: Floats, area: Floats) -> Floats:
    """Integrals of the tip that the plane cuts off each triangle, without their constant factors.

    xyz: (axis, corner, triangle), the lone corner first.
    """
    u = xyz[0] * axes[0] + xyz[1] * axes[1] + xyz[2] * axes[2]
    v = xyz[0] * axes[3] + xyz[1] * axes[4] + xyz[2] * axes[5]
    share = heights[0] / (heights[0] - heights[1:])
    u1, u2 = u[0] + share * (u[1:] - u[0])
    v1, v2 = v[0] + share * (v[1:] - v[0])
    cross = sign * (u1 * v2 - v1 * u2)
    sixfold = heights[0] * cross
    su, sv = u1 + u2, v1 + v2
    return np.array(
        [
            sixfold,
            sixfold * (u[0] + su),
            sixfold * (v[0] + sv),
            sixfold * heights[0],
            cross,
            cross * su,
            cross * sv,
            cross * (su * su - u1 * u2),
            cross * (sv * sv - v1 * v2),
            cross * (su * sv + u1 * v1 + u2 * v2),
            sign * share[0] * share[1] * area,
        ]
    )


_DIVISORS = np.array([6.0, 24, 24, 24, -2, -6, -6, -12, -12, -24, 1])[:, None]


def _combined(tips: Floats, sums: Floats, frames: Floats, levels: Floats) -> Floats:
    """Add the whole triangles, as tetrahedra with their apex on the plane, to the tips."""
    apex = frames[:, 2] * levels[:, None]
    sixfold = sums[:, 0] - np.einsum("ij,ij->i", apex, sums[:, 1:4])
    moment = sums[:, 4:7] - np.einsum("ijk,ik->ij", sums[:, 7:16].reshape(-1, 3, 3), apex)
    tips[1:4] += np.einsum("ijk,ik->ji", frames, moment)
    tips[3] += (4 * tips[0] + sixfold) * levels
    tips[0] += sixfold
    tips[10] += sums[:, 16]
    return tips / _DIVISORS
