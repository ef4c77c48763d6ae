"""Finding the vertices of open edges that lie near other open edges."""

from dataclasses import dataclass
from itertools import chain

import numpy as np

from stability_wb.geometry.arrays import Booleans, Floats, Integers
from stability_wb.geometry.keys import pair_keys
from stability_wb.geometry.repair.findings import SurfaceError, describe_region
from stability_wb.geometry.repair.patchwork import dots, lengths
from stability_wb.geometry.repair.topology import ranges

_MAX_PAIRS = 20_000_000
_CORNER = 0.05


@dataclass(frozen=True)
class Approaches:
    """Pairs of a `vertex` and an `edge` that does not end at it.

    share: how far along the edge its nearest point is, from 0 to 1. offset: from there to the
    vertex, (n, 3). distance: the length of that.
    """

    vertex: Integers
    edge: Integers
    share: Floats
    offset: Floats
    distance: Floats

    def only(self, kept: Booleans | Integers) -> "Approaches":
        """The pairs that a mask or a list of indices chooses."""
        return Approaches(*(column[kept] for column in vars(self).values()))

    def nearer_end(self, ends: Integers) -> Integers:
        """The end of each pair's edge that its vertex is nearer to."""
        return ends[self.edge, (self.share > 0.5).astype(int)]


def approaches(vertices: Floats, ends: Integers, reach: float) -> Approaches:
    """Every end of the edges `ends`, (n, 2), with every other of them that is within `reach`."""
    from scipy.spatial import KDTree  # Slow to import, and a sound mesh never needs it.

    loose = np.unique(ends)
    start = vertices[ends[:, 0]]
    run = vertices[ends[:, 1]] - start
    length = lengths(run)
    # A long edge is searched in pieces, or the ball round it would hold half the ship.
    pieces = np.ceil(length / max(length.mean(), reach)).astype(np.int64).clip(1)
    owner, piece = ranges(np.zeros_like(pieces), pieces)
    middles = start[owner] + run[owner] * ((piece + 0.5) / pieces[owner])[:, None]
    radii = (length / pieces)[owner] / 2 + reach
    tree = KDTree(vertices[loose])
    counts = tree.query_ball_point(middles, radii, return_length=True)
    if counts.sum() > _MAX_PAIRS:
        raise SurfaceError(
            f"It is a tangle of {len(ends):,} open edges at {describe_region(vertices[loose])}. "
            "Export the hull alone, as joined surfaces or a solid.",
            vertices[ends],
        )
    found = np.fromiter(chain.from_iterable(tree.query_ball_point(middles, radii)), np.int64)
    vertex, edge = loose[found], np.repeat(owner, counts)
    apart = (vertex != ends[edge, 0]) & (vertex != ends[edge, 1])
    keys = np.unique(pair_keys(edge[apart], vertex[apart], len(vertices)))
    edge, vertex = np.divmod(keys, len(vertices))
    relative = vertices[vertex] - start[edge]
    share = (dots(relative, run[edge]) / np.maximum(length[edge] ** 2, 1e-300)).clip(0, 1)
    offset = relative - share[:, None] * run[edge]
    distance = lengths(offset)
    return Approaches(vertex, edge, share, offset, distance).only(distance <= reach)


def at_corners(vertices: Floats, ends: Integers, pairs: Approaches, reach: float) -> Booleans:
    """Pairs whose vertex is far closer to an end of the edge than either is to a neighbour."""
    shortest = np.full(len(vertices), np.inf)
    np.minimum.at(shortest, ends, lengths(np.subtract(*vertices[ends.T]))[:, None])
    end = pairs.nearer_end(ends)
    limit = np.minimum(_CORNER * np.minimum(shortest[end], shortest[pairs.vertex]), reach)
    return np.asarray(lengths(vertices[end] - vertices[pairs.vertex]) <= limit)


def widest_gap(extents: Floats) -> float:
    """The widest gap that is taken for a seam, in a hull of this size."""
    return float(min(2e-3 * extents.max(), 0.04 * np.median(extents)))


def least_of_each(group: Integers, value: Floats) -> Integers:
    """The index of the least value in each group, in the order of the groups."""
    order = np.lexsort((value, group))
    return order[np.diff(group[order], prepend=-1) != 0]


def chains(ends: Integers, pairs: Approaches) -> tuple[Integers, Integers]:
    """The edges of `pairs` broken at their vertices: each piece's edge, and its ends, (k, 2)."""
    broken = np.unique(pairs.edge)
    edge = np.concatenate([broken, pairs.edge, broken])
    share = np.concatenate([np.full(len(broken), -1.0), pairs.share, np.full(len(broken), 2.0)])
    order = np.lexsort((share, edge))
    edge = edge[order]
    vertex = np.concatenate([ends[broken, 0], pairs.vertex, ends[broken, 1]])[order]
    continues = edge[1:] == edge[:-1]
    return edge[1:][continues], np.column_stack([vertex[:-1], vertex[1:]])[continues]
