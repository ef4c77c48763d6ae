"""Names written along curves, each where it has the most room."""

from collections.abc import Iterator, Sequence

import numpy as np

from stability_wb.geometry.arrays import Floats
from stability_wb.geometry.lofting.curves import girths

_LIFT = 0.5  # millimetres between a curve and its name
_ALONE = 0.7  # a curve is named only where no other named one comes this near
_LONG = 250.0  # a curve that spans this much is named at both ends


def places_along(
    named: Sequence[tuple[str, Floats]], grid: Sequence[Floats], height: float
) -> Iterator[tuple[str, Floats, float]]:
    """Each name, the middle of its baseline and its angle. One with no room is left out.

    named: curves (n, 2) on paper; those without a name are only in the way.
    grid: lines that a name avoids where it can.
    """
    from scipy.spatial import cKDTree  # slow to import

    curves = cKDTree(np.vstack([_every(0.4, points) for _, points in named]))
    ruled = cKDTree(np.vstack([_every(0.6, points) for points in grid]))
    rivals = cKDTree(np.vstack([np.zeros((0, 2)), *(_every(0.4, p) for name, p in named if name)]))
    taken = np.full((1, 2), -1e6)
    for name, points, spots in _stretches(named):
        half = 0.42 * height * len(name)
        if len(spots) < 2 * half + 4:
            continue
        own = cKDTree(_every(0.4, points))
        along = np.gradient(spots, axis=0)
        along /= np.maximum(np.linalg.norm(along, axis=1, keepdims=True), 1e-12)
        along *= np.where(along @ (1, 1e-3) < 0, -1, 1)[:, None]  # never upside down
        up = along[:, ::-1] * (-1, 1)
        reach = _LIFT + height / 2
        middles = np.vstack([spots + reach * up, spots - reach * up])
        along, up = np.tile(along, (2, 1)), np.tile(up, (2, 1))
        spine = middles[:, None] + np.linspace(-half, half, 7)[:, None] * along[:, None]
        clear = curves.query(spine)[0].min(axis=1)
        # Room beyond the name, so that it is plain which curve it belongs to.
        beyond = curves.query(2 * middles - np.tile(spots, (2, 1)))[0]
        apart = cKDTree(taken).query(spine)[0].min(axis=1)
        crowd = rivals.query_ball_point(spots, _ALONE, return_length=True)
        is_alone = np.tile(crowd <= own.query_ball_point(spots, _ALONE, return_length=True), 2)
        fits = is_alone & (clear > height / 2 + 0.15) & (apart > 1.3 * height) & (beyond > 0.9)
        off_grid = np.minimum(ruled.query(spine)[0].min(axis=1), 0.7 * height)
        score = np.minimum(beyond, 2.5) + 0.6 * off_grid + 2 * clear + 0.02 * np.minimum(apart, 15)
        if fits.any():
            best = int(np.where(fits, score, -np.inf).argmax())
            taken = np.vstack([taken, spine[best]])
            angle = float(np.degrees(np.arctan2(along[best, 1], along[best, 0])))
            yield name, middles[best] - up[best] * height / 2, angle


def _stretches(named: Sequence[tuple[str, Floats]]) -> Iterator[tuple[str, Floats, Floats]]:
    """A name, its curve, and spots a millimetre apart at one of which the name should stand."""
    for name, points in (each for each in named if each[0]):
        spots = _every(1.0, points)
        x = spots[:, 0] - (points[:, 0].min() + points[:, 0].max()) / 2
        for stretch in (spots[x < 0], spots[x >= 0]) if np.ptp(x) > _LONG else (spots,):
            yield name, points, stretch


def _every(step: float, points: Floats) -> Floats:
    run = girths(points)
    at = np.linspace(0, run[-1], int(run[-1] / step) + 2)
    return np.column_stack([np.interp(at, run, each) for each in points.T])
