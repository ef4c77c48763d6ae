"""Arithmetic on indices: one key for a pair, to sort and look up by, and renumbering."""

import numpy as np

from stability_wb.geometry.arrays import Integers


def pair_keys(first: Integers, second: Integers, count: int | np.integer) -> Integers:
    """Keys that `np.divmod(keys, count)` takes apart again. Each `second` is less than `count`."""
    # Indices may have 32 bits, as on Windows with numpy 1, and would overflow from 46,341 items.
    return np.asarray(first, np.int64) * count + second


def edge_keys(start: Integers, end: Integers, count: int | np.integer) -> Integers:
    """Keys of edges between `count` vertices, which are the same whichever way an edge runs."""
    return pair_keys(np.minimum(start, end), np.maximum(start, end), count)


def renumbered(faces: Integers, vertex_count: int) -> tuple[Integers, Integers]:
    """The vertices that the faces use, and the faces as indices among those."""
    used = np.zeros(vertex_count, bool)
    used[faces] = True
    kept = used.nonzero()[0]
    index = np.empty(vertex_count, np.int64)
    index[kept] = np.arange(len(kept))
    return kept, index[faces]
