"""NURBS curves and surfaces carried through a map of space, with their parameters kept."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from stability_wb.geometry.arrays import Floats
from stability_wb.progress import checkpoint

PointMap = Callable[[Floats], Floats]

_DEGREE = 3
_ROUNDS = 12
_MOST_POLES = 300  # in one direction; no knots are added beyond it
_EXACT = 1e-5  # of the tolerance
_PROBES = np.array([0.12, 0.37, 0.63, 0.88])


class SplineBasis(NamedTuple):
    """B-splines of one degree. knots: with their repeats."""

    degree: int
    knots: Floats

    @property
    def size(self) -> int:
        return len(self.knots) - self.degree - 1

    @property
    def breaks(self) -> Floats:
        return np.unique(self.knots[self.degree : self.size + 1])

    @property
    def sites(self) -> Floats:
        """The Greville abscissae, at which interpolation is well posed."""
        means = np.convolve(self.knots[1:-1], np.ones(self.degree), "valid") / self.degree
        return np.clip(means, self.knots[0], self.knots[-1])

    @property
    def probes(self) -> Floats:
        breaks = self.breaks
        return (breaks[:-1, None] + np.diff(breaks)[:, None] * _PROBES).ravel()

    def at(self, parameters: Floats) -> Floats:
        """The weight of each pole, (parameters, poles), by the Cox-de Boor recursion."""
        knots, breaks, at = self.knots, self.breaks, parameters[:, None]
        span = np.searchsorted(knots, np.clip(at, breaks[0], breaks[-2]), side="right") - 1
        weights = np.ones_like(at)
        for degree in range(1, self.degree + 1):
            first = span + np.arange(1 - degree, 1)
            rising = weights * (at - knots[first]) / (knots[first + degree] - knots[first])
            falling, weights = weights - rising, np.zeros((len(at), degree + 1))
            weights[:, 1:] = rising
            weights[:, :-1] += falling
        matrix = np.zeros((len(at), self.size))
        np.put_along_axis(matrix, span + np.arange(-self.degree, 1), weights, axis=1)
        return matrix

    def raised(self, least_degree: int) -> "SplineBasis":
        """A clamped basis that holds every spline of this one."""
        degree, breaks = max(self.degree, least_degree), self.breaks
        repeats = (self.knots == breaks[:, None]).sum(axis=1) + degree - self.degree
        repeats[[0, -1]] = degree + 1
        return SplineBasis(degree, np.repeat(breaks, repeats))

    def halved(self, spans: np.ndarray) -> "SplineBasis":
        if self.size >= _MOST_POLES:
            return self
        middles = (self.breaks[1:] + self.breaks[:-1]) / 2
        return SplineBasis(self.degree, np.sort(np.concatenate([self.knots, middles[spans]])))


class Spline(NamedTuple):
    """A curve has one basis and a surface two. poles: (..., 4), as wx, wy, wz and the weight w."""

    bases: tuple[SplineBasis, ...]
    poles: Floats

    def weighted(self, grid: Sequence[Floats]) -> Floats:
        values = self.poles
        for axis, (basis, parameters) in enumerate(zip(self.bases, grid, strict=True)):
            values = _along(axis, basis.at(parameters), values)
        return values

    def points(self, grid: Sequence[Floats]) -> Floats:
        values = self.weighted(grid)
        return values[..., :3] / values[..., 3:]


def _along(axis: int, matrix: Floats, values: Floats) -> Floats:
    return np.moveaxis(np.tensordot(matrix, values, (1, axis)), 0, axis)


def mapped(spline: Spline, move: PointMap, tolerance: float) -> tuple[Spline, float]:
    """The spline whose point at each parameter is the moved one, and its greatest miss.

    Where the map is affine only the poles move. Elsewhere the degree is raised to cubic and
    spans are halved until the miss is within `tolerance`, or the poles become too many.
    """

    def fitted(bases: Sequence[SplineBasis]) -> Spline:
        values = spline.weighted([each.sites for each in bases])
        values[..., :3] = move(values[..., :3] / values[..., 3:]) * values[..., 3:]
        for axis, basis in enumerate(bases):
            values = _along(axis, np.linalg.inv(basis.at(basis.sites)), values)
        return Spline(tuple(bases), values)

    def misses(fit: Spline, grid: Sequence[Floats]) -> Floats:
        return np.asarray(np.linalg.norm(fit.points(grid) - move(spline.points(grid)), axis=-1))

    def worst(fit: Spline) -> float:
        return float(misses(fit, [np.append(b.probes, b.breaks[[0, -1]]) for b in fit.bases]).max())

    def refined(fit: Spline, axis: int) -> SplineBasis:
        # At the other direction's sites the fit is exact, so what is missed is this one's fault.
        grid = [b.probes if n == axis else b.sites for n, b in enumerate(fit.bases)]
        by_span = np.moveaxis(misses(fit, grid), axis, 0).reshape(len(grid[axis]) // 4, -1)
        return fit.bases[axis].halved(by_span.max(axis=1) > tolerance / len(grid))

    fit = fitted([each.raised(1) for each in spline.bases])
    if (miss := worst(fit)) <= _EXACT * tolerance:
        return fit, miss
    fit = fitted([each.raised(_DEGREE) for each in spline.bases])
    for _ in range(_ROUNDS):
        checkpoint()
        bases = [refined(fit, axis) for axis in range(len(fit.bases))]
        if tuple(each.size for each in bases) == fit.poles.shape[:-1]:
            break
        fit = fitted(bases)
    return fit, worst(fit)
