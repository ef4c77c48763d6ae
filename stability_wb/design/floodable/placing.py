"""The fewest bulkheads that keep every compartment, or pair, within a permissible length."""

from collections.abc import Callable
from itertools import pairwise

import numpy as np

from stability_wb.design.floodable.subdivision import spans_of
from stability_wb.geometry.arrays import Floats
from stability_wb.progress import checkpoint

# The share of the permissible length that is taken by the hull from some x to another.
Use = Callable[[Floats, Floats], Floats]

MAX_HOLDS = 60  # between two fixed bulkheads


def equal_holds(
    fixed: Floats, frames: Floats | None, use: Use, count: int, shortest: float
) -> Floats:
    """All the limits from aft, as far forward as any choice passes.

    A pair reaches across a fixed bulkhead, so each division of a span keeps its best way there.
    """
    ways = [fixed[:1]]
    for aft, forward in pairwise(fixed):
        checkpoint()
        longer = []
        for division in _divisions(aft, forward, frames, shortest):
            joined = (np.append(way, division) for way in ways)
            passing = (each for each in joined if (use(*spans_of(each, count)) <= 1).all())
            if (best := next(passing, None)) is not None:
                longer.append(best)
        if not longer:
            break
        ways = sorted(longer, key=len)
    return ways[0]


def _divisions(aft: float, forward: float, frames: Floats | None, shortest: float) -> list[Floats]:
    found = [np.array([forward])]
    for holds in range(2, MAX_HOLDS + 1):
        inner = np.linspace(aft, forward, holds + 1)[1:-1]
        if frames is not None:
            inner = frames[np.abs(frames - inner[:, None]).argmin(axis=1)]
        if np.diff([aft, *inner, forward]).min() >= shortest:
            found.append(np.append(inner, forward))
    return found


def free_holds(fixed: Floats, places: Floats, use: Use, count: int, shortest: float) -> Floats:
    """The same with bulkheads at any of `places`: the shortest path, by holds and then by use."""
    x = np.union1d(fixed, places[(places > fixed[0]) & (places < fixed[-1])])
    is_fixed, lengths = np.isin(x, fixed), x - x[:, None]
    holds = (lengths > 0) & (x <= np.append(fixed, np.inf)[fixed.searchsorted(x, "right"), None])
    holds &= (lengths >= shortest) | (is_fixed & is_fixed[:, None])
    shares = use(x[:, None], x)
    # High powers even out the use, and all of them together weigh less than one hold.
    cost = np.where(shares <= 1, 1 + np.clip(shares, 0, 1) ** 8 / (2 * len(x)), np.inf)
    single = np.where(holds, cost, np.inf)
    # best[i, j]: the cost of the way whose last hold runs from i to j. before: the limit aft of i.
    best, before = np.full_like(single, np.inf), np.zeros(single.shape, int)
    best[0] = single[0]
    for i in range(1, len(x) - 1):
        checkpoint()
        behind, ahead = (np.flatnonzero(np.isfinite(row)) for row in (best[:, i], single[i]))
        if len(behind) and len(ahead):
            step = cost[np.ix_(behind, ahead)] if count == 2 else 0 * ahead
            ways = best[behind, i, None] + step
            best[i, ahead] = ways.min(axis=0) + single[i, ahead]
            before[i, ahead] = behind[ways.argmin(axis=0)]
    if not len(reached := np.flatnonzero(np.isfinite(best).any(axis=0))):
        return x[:1]
    path = [int(reached[-1]), int(best[:, reached[-1]].argmin())]
    while path[-1]:
        path.append(before[path[-1], path[-2]])
    return x[path[::-1]]
