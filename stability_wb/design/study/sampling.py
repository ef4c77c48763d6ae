"""Designs of experiments, as points (runs, factors) in the unit cube.

A study may be begun in one Python and resumed in another, so chance comes only from
`random.random`, whose sequence for a seed is the same in all.
"""

from itertools import product
from random import Random

import numpy as np

from stability_wb.geometry.arrays import Floats

DESIGNS = {"ccf": "Face-centred composite", "lhs": "Latin hypercube", "sobol": "Sobol sequence"}
_BITS = 30


def sample(design: str, factors: int, runs: int, seed: int) -> Floats:
    if design == "ccf":
        return face_centred(factors)
    return (latin_hypercube if design == "lhs" else sobol)(factors, runs, seed)


def face_centred(factors: int) -> Floats:
    """Corners, the middles of the faces, and the centre.

    From five factors on, half of the corners are enough to tell all products of two apart.
    """
    halved = factors >= 5
    free = factors - 1 if halved else factors
    corners = np.array(list(product((-1.0, 1.0), repeat=free)))
    if halved:
        corners = np.column_stack([corners, corners.prod(axis=1)])
    faces = np.kron(np.eye(factors), [[-1.0], [1.0]])
    parts = (corners, faces) if factors > 1 else (corners,)
    return (np.vstack([*parts, np.zeros(factors)]) + 1) / 2


def latin_hypercube(factors: int, runs: int, seed: int | str) -> Floats:
    """Each factor has one run in each of `runs` equal parts of its range."""
    order, within = _chance(seed, 2 * runs * factors).reshape(2, runs, factors)
    return (order.argsort(axis=0, kind="stable") + within) / max(runs, 1)


def sobol(factors: int, runs: int, seed: int) -> Floats:
    """With a random digital shift, which keeps its balance. That is best at a power of two."""
    from scipy.stats import qmc  # slow to import

    points = qmc.Sobol(factors, scramble=False).random_base2((runs - 1).bit_length())[:runs]
    digits, shift = (
        (each * 2**_BITS).astype(np.int64) for each in (points, _chance(seed, factors))
    )
    return (digits ^ shift) / 2**_BITS


def _chance(seed: int | str, count: int) -> Floats:
    source = Random(seed)
    return np.array([source.random() for _ in range(count)])
