"""The sharp edges of a hull: deck at side, transom and chines."""

from collections import Counter
from itertools import pairwise

import numpy as np

from stability_wb.geometry.arrays import Floats, Integers
from stability_wb.geometry.keys import pair_keys
from stability_wb.geometry.lines import closeness, thinned
from stability_wb.geometry.mesh import Mesh

_SHARP = np.cos(np.radians(32))
_SHORTEST = 0.06  # of the hull's length; shorter creases are only coarse facets
_SLIVER = 3e-4  # of the length; a short fold beside narrower faces is only a stitched seam
_MOST_RUNS = 40  # a crease with more is a tangle of slivers, of which only the long runs count


def knuckles(mesh: Mesh) -> list[Floats]:
    """Curves (n, 3) along which the surface folds, other than in the centreplane."""
    from scipy.sparse import coo_matrix, csgraph  # slow to import

    points, welded = np.unique(mesh.vertices + 0.0, axis=0, return_inverse=True)
    edges, widths = _sharp_edges(points, welded.ravel()[mesh.faces])
    near = closeness(mesh)
    sound = {frozenset(edge) for edge in edges[widths > _SLIVER * mesh.extents.max()].tolist()}
    edges = edges[np.abs(points[edges, 1]).max(axis=1) > 20 * near]
    links = coo_matrix((np.ones(len(edges)), tuple(edges.T)), (len(points),) * 2)
    creases = csgraph.connected_components(links, directed=False)[1]
    crease = creases[edges[:, 0]]
    shortest = _SHORTEST * mesh.extents.max()
    lengths = np.linalg.norm(points[edges[:, 0]] - points[edges[:, 1]], axis=1)
    is_long = np.bincount(crease, lengths) > 2 * shortest
    runs = [run for chain in _chains(edges[is_long[crease]]) for run in _unfolded(chain, points)]
    counts = Counter(creases[run[0]] for run in runs)

    def is_real(run: list[int]) -> bool:
        if np.ptp(points[run], axis=0).max() > shortest:
            return True
        is_sound = 2 * sum(frozenset(edge) in sound for edge in pairwise(run)) >= len(run) - 1
        return is_sound and counts[creases[run[0]]] <= _MOST_RUNS

    return [thinned(points[run], 2 * near) for run in runs if is_real(run)]


def _unfolded(chain: list[int], points: Floats) -> list[list[int]]:
    """The chain, parted wherever it doubles back."""
    steps = np.diff(points[chain], axis=0)
    steps /= np.linalg.norm(steps, axis=1, keepdims=True)
    hairpins = np.flatnonzero((steps[:-1] * steps[1:]).sum(axis=1) < -0.8) + 1
    return [chain[first : last + 1] for first, last in pairwise([0, *hairpins, len(steps)])]


def _sharp_edges(points: Floats, faces: Integers) -> tuple[Integers, Floats]:
    """Their vertices (n, 2), and the width of the narrower face beside each."""
    a, b, c = points[faces.T]
    normals = np.cross(b - a, c - a)
    sizes = np.linalg.norm(normals, axis=1)
    edges = np.sort(np.stack([faces, np.roll(faces, 1, axis=1)], axis=2).reshape(-1, 2), axis=1)
    keys = pair_keys(edges[:, 0], edges[:, 1], len(points))
    order = np.argsort(keys)
    pairs = np.flatnonzero(np.diff(keys[order]) == 0)
    one, other = order[pairs] // 3, order[pairs + 1] // 3
    folds = (normals[one] * normals[other]).sum(axis=1) < _SHARP * sizes[one] * sizes[other]
    sharp, first = np.unique(edges[order[pairs[folds]]], axis=0, return_index=True)
    lengths = np.linalg.norm(points[sharp[:, 0]] - points[sharp[:, 1]], axis=1)
    return sharp, np.minimum(sizes[one], sizes[other])[folds][first] / np.maximum(lengths, 1e-300)


def _chains(edges: Integers) -> list[list[int]]:
    """Runs of vertices from one end or junction to the next, and then the closed rings."""
    beside: dict[int, set[int]] = {}
    for a, b in edges.tolist():
        beside.setdefault(a, set()).add(b)
        beside.setdefault(b, set()).add(a)
    stops = {vertex for vertex, others in beside.items() if len(others) != 2}
    chains = []
    for start in [*sorted(stops), *beside]:
        while beside[start]:
            chain = [start]
            while beside[chain[-1]] and (len(chain) == 1 or chain[-1] not in stops):
                chain.append(beside[chain[-1]].pop())
                beside[chain[-1]].discard(chain[-2])
            chains.append(chain)
    return chains
