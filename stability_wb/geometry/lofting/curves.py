"""Cubic curves through points that never overshoot them, as chains of Bézier poles."""

from itertools import pairwise

import numpy as np

from stability_wb.geometry.arrays import Booleans, Floats

# A bend is a corner when its neighbours bend less than this share of it.
_ISOLATION = 0.1
_LEAST_CORNER = np.radians(8)


def fair(at: Floats, values: Floats, corners: Booleans, long_is_straight: bool = False) -> Floats:
    """Poles (3n - 2, ...) through `values` (n, ...), smooth except at `corners` (n,).

    A slope is that of the parabola through three points, cut back so that each coordinate
    stays between its neighbours (Fritsch and Carlson's condition). Flats thus stay flat.
    long_is_straight: a span much longer than the next sets the slope between them.
    """
    poles = np.repeat(values, 3, axis=0)[1:-1].astype(float)
    ends = [0, *(np.flatnonzero(corners[1:-1]) + 1), len(at) - 1]
    for first, last in pairwise(ends):
        if last > first:
            widths = np.diff(at[first : last + 1]).reshape(-1, *[1] * (values.ndim - 1))
            chords = np.diff(values[first : last + 1], axis=0) / widths
            slopes = _slopes(widths, chords, long_is_straight)
            poles[3 * first + 1 : 3 * last : 3] += slopes[:-1] * widths / 3
            poles[3 * first + 2 : 3 * last : 3] -= slopes[1:] * widths / 3
    return poles


def _slopes(widths: Floats, chords: Floats, long_is_straight: bool) -> Floats:
    if len(chords) == 1:
        return np.concatenate([chords, chords])
    share = widths[:-1] / (widths[:-1] + widths[1:])
    if long_is_straight:
        share = np.where(np.abs(share - 0.5) > 0.3, share < 0.5, share)
    inner = chords[:-1] + share * (chords[1:] - chords[:-1])
    slopes = np.concatenate([2 * chords[:1] - inner[:1], inner, 2 * chords[-1:] - inner[-1:]])
    before, after = np.concatenate([chords[:1], chords]), np.concatenate([chords, chords[-1:]])
    lowest = 3 * np.minimum(np.maximum(before, after), 0)
    return np.clip(slopes, lowest, 3 * np.maximum(np.minimum(before, after), 0))


def sample(poles: Floats, at: Floats) -> Floats:
    """Points of a chain at parameters that run from 0 to its number of spans."""
    if len(poles) == 1:
        return np.repeat(poles, len(at), axis=0)
    span = np.minimum(at.astype(int), len(poles) // 3 - 1)
    t = (at - span).reshape(-1, *[1] * (poles.ndim - 1))
    a, b, c, d = (poles[3 * span + step] for step in range(4))
    inside = a + 3 * t * (1 - t) * ((1 - t) * (b - a) + t * (c - a)) + t**3 * (d - a)
    return np.where(t == 1, d, inside)


def girths(points: Floats) -> Floats:
    """Distance along a polyline to each of its points."""
    return np.append(0.0, np.cumsum(np.linalg.norm(np.diff(points, axis=0), axis=1)))


def turns(points: Floats) -> Floats:
    """The angle by which a polyline (n, 2) turns anticlockwise at each point; 0 at its ends."""
    steps = np.diff(points[:, 0] + 1j * points[:, 1])
    angles = np.zeros(len(points))
    angles[1:-1] = np.angle(steps[1:] * steps[:-1].conj())
    return angles


def isolated(bends: Floats, is_straight: Booleans, least: float = _LEAST_CORNER) -> Booleans:
    """Points that bend between two straight runs. is_straight: spans known to be so."""
    bends = np.abs(bends)
    corners = bends > least
    corners[1:] &= is_straight | (bends[:-1] < _ISOLATION * bends[1:])
    corners[:-1] &= is_straight | (bends[1:] < _ISOLATION * bends[:-1])
    return corners


def area(points: Floats) -> float:
    """Of a polygon (n, 2), by the shoelace formula; positive if it runs anticlockwise."""
    y, z = points.T
    return float((y + np.roll(y, -1)) @ (np.roll(z, -1) - z)) / 2
