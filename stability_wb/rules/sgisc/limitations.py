"""What makes a pass a restricted one: a sea other than the North Atlantic, or less wind."""

import numpy as np

from stability_wb.model.measured import Measured
from stability_wb.rules.sgisc.sea import Scatter, north_atlantic

# A table that runs on until the sea does has less than this share of the time in its top class.
_NATURAL_TAIL = 0.005


def is_north_atlantic(scatter: Scatter) -> bool:
    usual = north_atlantic()
    return scatter is usual or (scatter.hs.max() >= usual.hs.max() and _is_part_of(scatter, usual))


def sea_restrictions(scatter: Scatter) -> list[str]:
    """What a pass at Level 2 is limited to."""
    text = Measured("the sea of its own scatter table, with Hs up to {:g m}", scatter.hs.max())
    return [] if is_north_atlantic(scatter) else [text]


def is_cut(scatter: Scatter) -> bool:
    """Whether the table stops at some wave height, as for a ship that stays in port above it."""
    if is_north_atlantic(scatter):
        return False
    top = scatter.weight[scatter.hs == scatter.hs.max()].sum()
    return bool(top > _NATURAL_TAIL) or _is_part_of(scatter, north_atlantic())


def _is_part_of(scatter: Scatter, whole: Scatter) -> bool:
    """Whether it is the whole table up to its own greatest height."""
    kept = whole.hs <= scatter.hs.max()
    if not kept.any():
        return False
    shares = dict(zip(whole.hs[kept] + 1j * whole.tz[kept], whole.weight[kept], strict=True))
    theirs = np.array([shares.get(state, 0.0) for state in scatter.hs + 1j * scatter.tz])
    return bool(np.abs(theirs / whole.weight[kept].sum() - scatter.weight).sum() < 1e-3)
