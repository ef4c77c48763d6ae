"""Bridging the gaps between faces that were never sewn, with strips of new triangles.

No vertex is moved: pulling a large flat face across a gap would change the volume behind it.
"""

import numpy as np

from stability_wb.geometry.arrays import Booleans, Integers
from stability_wb.geometry.keys import edge_keys, pair_keys
from stability_wb.geometry.repair.patchwork import (
    BRIDGE,
    Patchwork,
    Rim,
    are_whole,
    dots,
    free_rim,
    lengths,
    unit,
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

# Narrow gaps go first, so that every edge is joined to its nearest partner.
_REACHES = (1 / 81, 1 / 27, 1 / 9, 1 / 3, 1.0)
_ROUNDS = 8
_UPWARD = 0.3
_OWN_OVERLAP = 0.1  # Of the widest gap: how far a patch may be taken to overlap itself.


def bridge_gaps(work: Patchwork) -> tuple[Patchwork, float]:
    """The surface with its gaps bridged, and the width of the widest."""
    bridging = _Bridging(work)
    for reach in np.multiply(_REACHES, bridging.limit):
        for _ in range(_ROUNDS):
            checkpoint(text="Closing gaps in the hull surface")
            if not len(bridging.rim) or not bridging.advance(reach):
                break
    if not bridging.faces:
        return work, 0.0
    faces, parents = np.concatenate(bridging.faces), np.concatenate(bridging.parents)
    whole = are_whole(faces)
    return work.with_added(faces[whole], work.patch[parents[whole]], BRIDGE), bridging.widest


class _Bridging:
    """The open edges, which move out over the triangles added until they meet in pairs."""

    def __init__(self, work: Patchwork):
        self.vertices, self.patch = work.vertices, work.patch
        self.rim = free_rim(work)
        self.faces: list[Integers] = []
        self.parents: list[Integers] = []
        self.widest = 0.0
        self.limit = widest_gap(work.mesh.extents)
        start, end = work.edges.ends.T
        self.joined = edge_keys(start, end, len(work.vertices))  # sorted

    def advance(self, reach: float) -> bool:
        """Join vertices that face each other, or else vertices to edges. False if none do."""
        pairs = self._across_gaps(approaches(self.vertices, self.rim.ends, reach))
        # Where several faces meet, their corners become one before any edge is broken.
        corners = at_corners(self.vertices, self.rim.ends, pairs, self.limit)
        if corners.any() and self._gather(pairs.only(corners), reach):
            return True
        pairs = pairs.only(~corners)
        one, other = self._facing_vertices(pairs)
        if len(one):
            self._join(one, other)
            return True
        pairs = pairs.only((pairs.share > 0) & (pairs.share < 1))
        target = self.patch[self.rim.face[pairs.edge]]
        vertex_and_patch = pair_keys(target, pairs.vertex, len(self.vertices))
        pairs = pairs.only(least_of_each(vertex_and_patch, pairs.distance))
        if len(pairs.edge):
            self._break(pairs)
        return bool(len(pairs.edge))

    def _across_gaps(self, pairs: Approaches) -> Approaches:
        """Leave out neighbours along one rim, the two sides of a strip, and those of a deck."""
        ends, onward, count = self.rim.ends, self.rim.onward, len(self.vertices)
        # Going along a vertex's own rim the distance only grows; another rim has a least one.
        at_end = (pairs.share == 0) | (pairs.share == 1)
        end = pairs.nearer_end(self.rim.ends)[at_end]
        _, group, agreeing = np.unique(
            pair_keys(pairs.vertex[at_end], end, count), return_inverse=True, return_counts=True
        )
        is_least: Booleans = ~at_end
        is_least[at_end] = agreeing[group] == np.bincount(ends.ravel())[end]
        least_rise = np.ones(count)
        np.minimum.at(least_rise, ends, onward[:, 2:])
        is_behind = dots(unit(pairs.offset), onward[pairs.edge]) < -0.7
        own_patch = np.full(count, -1)
        own_patch[ends] = self.patch[self.rim.face, None]
        is_strip = own_patch[pairs.vertex] == self.patch[self.rim.face[pairs.edge]]
        is_strip &= pairs.distance > _OWN_OVERLAP * self.limit
        is_strip |= self._are_joined(pairs.vertex[:, None], ends[pairs.edge]).any(axis=1)
        is_deck = np.minimum(least_rise[pairs.vertex], onward[pairs.edge, 2]) > _UPWARD
        return pairs.only(is_least & ~(is_behind & is_strip) & ~is_deck)

    def _are_joined(self, one: Integers, other: Integers) -> Booleans:
        keys = edge_keys(one, other, len(self.vertices))
        return np.asarray(self.joined.take(self.joined.searchsorted(keys), mode="clip") == keys)

    def _gather(self, pairs: Approaches, reach: float) -> bool:
        end = pairs.nearer_end(self.rim.ends)
        close = lengths(self.vertices[end] - self.vertices[pairs.vertex]) <= reach
        if close.any():
            cluster = components(len(self.vertices), end[close], pairs.vertex[close])
            highest = least_of_each(cluster, -self.vertices[:, 2])
            self._join(highest[cluster], np.arange(len(cluster)))
        return bool(close.any())

    def _facing_vertices(self, pairs: Approaches) -> tuple[Integers, Integers]:
        """Pairs of vertices of which each is the nearest to the other."""
        end = pairs.nearer_end(self.rim.ends)
        apart = lengths(self.vertices[end] - self.vertices[pairs.vertex])
        close = apart <= 2 * pairs.distance
        one = np.concatenate([pairs.vertex[close], end[close]])
        other = np.concatenate([end[close], pairs.vertex[close]])
        nearest = least_of_each(one, np.tile(apart[close], 2))
        one, other = one[nearest], other[nearest]
        partner = np.full(len(self.vertices), -1)
        partner[one] = other
        # The higher is kept, or a seam that ends at the sheer would pull the whole deck down.
        rise = self.vertices[one, 2] - self.vertices[other, 2]
        mutual = (partner[other] == one) & ((rise > 0) | (rise == 0) & (one < other))
        return one[mutual], other[mutual]

    def _join(self, kept: Integers, left: Integers) -> None:
        self.widest = max(self.widest, lengths(self.vertices[kept] - self.vertices[left]).max())
        index = np.arange(len(self.vertices))
        index[left] = kept
        ends = index[self.rim.ends]
        moved = np.flatnonzero((ends != self.rim.ends).any(axis=1))
        (a, b), (new_a, new_b) = self.rim.ends[moved].T, ends[moved].T
        self._add(np.column_stack([b, a, new_a]), moved)
        self._add(np.column_stack([b, new_a, new_b]), moved)
        self._move_rim(np.arange(len(ends)), ends)

    def _break(self, pairs: Approaches) -> None:
        self.widest = max(self.widest, pairs.distance.max())
        edge, pieces = chains(self.rim.ends, pairs)
        intact = np.setdiff1d(np.arange(len(self.rim)), edge)
        owner, links = edge, pieces.copy()
        # Joining the pieces two by two overlaps far less than a fan does on a wavy line.
        while len(owner):
            place = np.arange(len(owner)) - np.searchsorted(owner, owner)
            second = np.flatnonzero(place % 2 == 1)
            self._add(np.column_stack([links[second - 1], links[second, 1]]), owner[second])
            links[second - 1, 1] = links[second, 1]
            remains = (place % 2 == 0) & (np.bincount(owner)[owner] > 2)
            owner, links = owner[remains], links[remains]
        self._move_rim(np.concatenate([intact, edge]), np.vstack([self.rim.ends[intact], pieces]))

    def _add(self, faces: Integers, edge: Integers) -> None:
        self.faces.append(faces)
        self.parents.append(self.rim.face[edge])

    def _move_rim(self, edge: Integers, ends: Integers) -> None:
        """Put `ends` in the place of each `edge`. Those that now coincide are closed."""
        keys = edge_keys(ends[:, 0], ends[:, 1], len(self.vertices))
        _, first, uses = np.unique(keys, return_index=True, return_counts=True)
        kept = first[(uses == 1) & (ends[first, 0] != ends[first, 1])]
        self.rim = Rim(ends[kept], self.rim.face[edge[kept]], self.rim.onward[edge[kept]])
