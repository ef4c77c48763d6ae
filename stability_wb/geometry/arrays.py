"""Array types, and small operations on them."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.floating[Any]]
Integers = NDArray[np.integer[Any]]
Booleans = NDArray[np.bool_]
Point = tuple[float, float, float]


def as_point(values: Any) -> Point:
    """Three numbers as a tuple of Python floats."""
    x, y, z = values
    return float(x), float(y), float(z)


def weighted_quantile(values: Floats, weights: Floats, share: float) -> float:
    """The least value at or below which lies this share of the weight."""
    order = np.argsort(values)
    passed = np.cumsum(weights[order])
    return float(values[order][np.searchsorted(passed, share * passed[-1])])
