"""Trapezoids that cover the faces with seams on them, and cross no seam."""

import numpy as np

from stability_wb.geometry.arrays import Booleans, Floats, Integers
from stability_wb.geometry.keys import pair_keys
from stability_wb.geometry.solids.seams import Seams
from stability_wb.geometry.trapezoids import Slabs, halved, slabs_of
from stability_wb.progress import checkpoint

# Faces are swept askew, so that no seam runs along a slab and is overlooked.
_SKEW = np.array([[1.0, 0.2718281828], [0.0, 1.0]])
_BORDER = np.array([[[0, 0], [1, 0]], [[1, 0], [0, 1]], [[0, 1], [0, 0]]], float)
_ROUNDING = 1e-13
_ROUNDS_OF_CROSSINGS = 30


class Tiling:
    """trapezoids: (n, 4, 2), each in the coordinates of its `facet`."""

    def __init__(self, seams: Seams):
        cut = np.unique(seams.facet)
        segments = np.concatenate([seams.segments, np.tile(_BORDER, (len(cut), 1, 1))]) @ _SKEW
        facet = np.concatenate([seams.facet, cut.repeat(3)])
        for _ in range(_ROUNDS_OF_CROSSINGS):
            checkpoint()
            slabs = slabs_of(segments, _ROUNDING, facet)
            levels, segment = _crossings(slabs)
            if not len(levels):
                break
            # A segment of no length adds a level and nothing else.
            segments = np.concatenate([segments, np.tile(levels[:, None, None], (1, 2, 2))])
            facet = np.concatenate([facet, facet[segment]])
        self._slabs, self._facet_of_segment = slabs, facet
        self._cells = slabs.cells(_ROUNDING)
        self.trapezoids, self.facet, self._tile = self._stacked(self._cells, self._cells + 1)

    def triangles(self, chosen: Booleans) -> tuple[Floats, Integers]:
        """Triangles (m, 3, 2) that cover the chosen trapezoids, and the facet of each."""
        is_in, slab = chosen[self._tile], self._slabs.slab[self._cells]
        is_joined = np.zeros(len(is_in) + 1, bool)
        is_joined[1:-1] = is_in[:-1] & is_in[1:] & (slab[:-1] == slab[1:])
        left, right = self._cells[is_in & ~is_joined[:-1]], self._cells[is_in & ~is_joined[1:]] + 1
        trapezoids, facet, _ = self._stacked(left, right)
        flat, source = halved(trapezoids, _ROUNDING)
        return flat, facet[source]

    def _stacked(self, left: Integers, right: Integers) -> tuple[Floats, Integers, Integers]:
        segment = self._slabs.segment
        key = pair_keys(segment[left], segment[right], len(self._facet_of_segment))
        corners, tile = self._slabs.stacked(left, right, key)
        corners[:, :, 1] -= _SKEW[0, 1] * corners[:, :, 0]
        facet = np.empty(len(corners), np.int64)
        facet[tile] = self._facet_of_segment[segment[left]]
        return corners, facet, tile


def _crossings(slabs: Slabs) -> tuple[Floats, Integers]:
    """The levels at which neighbours in a slab cross, and a segment of each pair."""
    below, above = np.diff(slabs.lower), np.diff(slabs.upper)
    pair = np.flatnonzero((np.diff(slabs.slab) == 0) & (below * above < 0))
    below, above, slab = np.abs(below[pair]), np.abs(above[pair]), slabs.slab[pair]
    share, height = below / (below + above), slabs.levels[slab + 1] - slabs.levels[slab]
    matters = np.minimum(below, above) * np.minimum(share, 1 - share) * height > 10 * _ROUNDING
    return (slabs.levels[slab] + share * height)[matters], slabs.segment[pair[matters]]
