"""Making faces share the vertices that they have in common."""

from dataclasses import replace

import numpy as np

from stability_wb.geometry.arrays import Booleans, Floats, Integers
from stability_wb.geometry.mesh import Mesh
from stability_wb.geometry.repair.patchwork import (
    Patchwork,
    Rim,
    are_whole,
    area_vectors,
    cone_volumes,
    dots,
    free_rim,
    lengths,
)
from stability_wb.geometry.repair.proximity import (
    Approaches,
    approaches,
    at_corners,
    chains,
    least_of_each,
    widest_gap,
)
from stability_wb.geometry.repair.topology import components
from stability_wb.progress import checkpoint

_HASH_FACTOR = np.uint64(0x9E3779B97F4A7C15)
# Of the greatest dimension. The last covers coordinates written with six digits.
_SEAM_TOLERANCES = (1e-9, 1e-7, 1e-6, 1e-5)
_LOOSE_TOLERANCES = (3e-5, 1e-4)
_FEWEST_LOOSE = 300
_ROUNDING = 1e-11
_ROUNDS = 6


def distinct_points(points: Floats) -> tuple[Floats, Integers]:
    """The different rows of `points`, (n, 3), and the index among them of each row."""
    # Sorting one hash is several times faster than sorting three coordinates.
    hashes = np.zeros(len(points), np.uint64)
    for column in points.T:
        hashes ^= np.add(column, 0.0, dtype=np.float64).view(np.uint64)  # -0.0 becomes 0.0
        hashes ^= hashes >> np.uint64(31)
        hashes *= _HASH_FACTOR
        hashes ^= hashes >> np.uint64(29)
    order = np.argsort(hashes)
    differs = _differs_from_previous(points, order)
    hashes = hashes[order]
    if (differs[1:] & (hashes[1:] == hashes[:-1])).any():
        order = np.lexsort(points.T)
        differs = _differs_from_previous(points, order)
    # Numbering by first appearance keeps neighbours close in memory.
    firsts = np.minimum.reduceat(order, np.flatnonzero(differs))
    is_first = np.zeros(len(points), bool)
    is_first[firsts] = True
    index = np.empty(len(points), np.int64)
    index[order] = (np.cumsum(is_first) - 1)[firsts][np.cumsum(differs) - 1]
    return points[is_first], index


def _differs_from_previous(points: Floats, order: Integers) -> np.ndarray:
    differs = np.zeros(len(points), bool)
    differs[0] = True
    for column in points.T:
        ordered = column[order]
        differs[1:] |= ordered[1:] != ordered[:-1]
    return differs


def weld_identical(mesh: Mesh) -> Mesh:
    """Merge vertices that differ only by rounding, and drop the faces that this collapses."""
    cell = _ROUNDING * mesh.extents.max() or 1.0
    # The odd offset keeps round coordinates away from the walls of the cells.
    cells, index = distinct_points(np.floor((mesh.vertices - mesh.bounds[0]) / cell + 0.382))
    vertices = np.empty_like(cells)
    vertices[index[::-1]] = mesh.vertices[::-1]
    faces = index[mesh.faces]
    whole = are_whole(faces)
    return Mesh(vertices, faces[whole], mesh.skin[whole])


def degenerate_faces(work: Patchwork) -> Booleans:
    """Faces at an open edge whose corners are in line."""
    corners = work.vertices[work.faces]
    longest = np.max([lengths(corners[:, k] - corners[:, k - 1]) for k in range(3)], axis=0)
    is_at_rim = np.zeros(len(work), bool)
    is_at_rim[work.edges.face[work.edges.first[work.edges.uses == 1]]] = True
    return np.asarray(is_at_rim & (work.areas <= _ROUNDING * work.mesh.extents.max() * longest))


def repeated_faces(work: Patchwork) -> Booleans:
    """All but the first of faces with the same corners, whichever way they face."""
    repeated = np.zeros(len(work), bool)
    if (work.edges.uses > 2).any():
        corners = np.sort(work.faces, axis=1)
        order = np.lexsort(corners.T)
        repeated[order[1:]] = ~np.diff(corners[order], axis=0).any(axis=1)
    return repeated


def weld_corners(work: Patchwork) -> tuple[Patchwork, float]:
    """Merge ends of open edges that all but coincide. Also gives the tolerance needed."""
    widest, size = 0.0, work.mesh.extents.max()
    for share in (*_SEAM_TOLERANCES, *_LOOSE_TOLERANCES):
        checkpoint(text="Welding the seams of the hull surface")
        if not len(work) or not work.edges.unpaired.any():
            break
        if share in _LOOSE_TOLERANCES and not _may_weld_further(work, share * size):
            break
        loose = np.unique(work.edges.ends[work.edges.unpaired])
        if (merged := _merged(work, loose, share * size)) is not work:
            work, widest = merged, share * size
    return work, float(widest)


def weld_t_junctions(work: Patchwork) -> tuple[Patchwork, float]:
    """Split faces at the corners that lie on their open edges. Also gives the widest gap."""
    widest, size = 0.0, work.mesh.extents.max()
    loose = np.unique(work.edges.ends[work.edges.unpaired])
    for _ in range(_ROUNDS):
        rim = free_rim(work, loose)
        if not len(rim):
            break
        pairs = approaches(work.vertices, rim.ends, _SEAM_TOLERANCES[-1] * size)
        is_corner = (work.faces[rim.face[pairs.edge]] == pairs.vertex[:, None]).any(axis=1)
        # A corner that has only drifted along an edge is no T-junction, and is bridged later.
        is_corner |= (pairs.distance > _SEAM_TOLERANCES[1] * size) & at_corners(
            work.vertices, rim.ends, pairs, widest_gap(work.mesh.extents)
        )
        pairs = pairs.only((pairs.share > 0) & (pairs.share < 1) & ~is_corner)
        if not len(pairs.edge):
            break
        widest = max(widest, pairs.distance.max(), _SEAM_TOLERANCES[0] * size)
        work = _split(work, rim, pairs)
    return work, float(widest)


def is_loose_triangles(work: Patchwork) -> bool:
    """Whether most faces are joined to nothing."""
    return bool((work.edges.uses == 1).sum() >= max(1.5 * len(work), _FEWEST_LOOSE))


def _may_weld_further(work: Patchwork, tolerance: float) -> bool:
    """Loose triangles may be: strips between them all would be a forest of slivers."""
    if not is_loose_triangles(work):
        return False
    short = np.percentile(lengths(np.subtract(*work.vertices[work.edges.ends.T])), 1)
    return bool(4 * tolerance < short)


def moved_to(work: Patchwork, vertices: Floats, faces: Integers) -> Patchwork:
    """The same faces with their corners a little elsewhere, less those that collapse."""
    changed = np.flatnonzero(
        ((vertices != work.vertices).any(axis=1)[faces] | (faces != work.faces)).any(axis=1)
    )
    before, after = work.vertices[work.faces[changed]], vertices[faces[changed]]
    swept = work.swept.copy()
    swept[changed] += (
        dots(area_vectors(before) + area_vectors(after), (after - before).mean(axis=1)) / 2
    )
    return replace(work, vertices=vertices, faces=faces, swept=swept).only(are_whole(faces))


def _merged(work: Patchwork, loose: Integers, tolerance: float) -> Patchwork:
    from scipy.spatial import KDTree  # Slow to import, and a sound mesh never needs it.

    pairs = KDTree(work.vertices[loose]).query_pairs(tolerance, output_type="ndarray")
    if not len(pairs):
        return work
    cluster = components(len(loose), pairs[:, 0], pairs[:, 1])
    index = np.arange(len(work.vertices))
    index[loose] = loose[np.unique(cluster, return_index=True)[1]][cluster]
    return moved_to(work, work.vertices, index[work.faces])


def _split(work: Patchwork, rim: Rim, pairs: Approaches) -> Patchwork:
    """Split faces at the vertices that lie on their edges: one edge of each face at a time."""
    face = rim.face[pairs.edge]
    pairs = pairs.only(np.isin(pairs.edge, pairs.edge[least_of_each(face, pairs.distance)]))
    edge, pieces = chains(rim.ends, pairs)
    parent = rim.face[edge]
    apex = work.faces[parent].sum(axis=1) - rim.ends[edge].sum(axis=1)
    faces = np.column_stack([pieces, apex])
    swept = work.swept[parent] / np.bincount(parent)[parent]
    swept += cone_volumes(work.vertices[faces], work.vertices[rim.ends[edge, 0]])
    is_whole = np.ones(len(work), bool)
    is_whole[parent] = False
    return work.only(is_whole).plus(replace(work.only(parent), faces=faces, swept=swept))
