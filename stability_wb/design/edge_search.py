"""The search for the edge between what passes and what fails, which every design aid uses.

A point is judged by its margin: 0 or more passes. An infinite margin gives the verdict with no
measure. The method is false position with the Illinois rule; it gives way to bisection where a
margin is infinite, or where one end of the bracket has moved several times running.
"""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from stability_wb.errors import NoSolutionError
from stability_wb.geometry.arrays import Floats, Integers
from stability_wb.progress import checkpoint

_MAX_STEPS = 200


def signed_margin(passes: bool, margin: float | None = None) -> float:
    """The margin if there is one that agrees with the verdict, and else the verdict alone."""
    if margin is not None and (margin >= 0) == passes:
        return margin
    return math.inf if passes else -math.inf


def find_edges(
    margins_at: Callable[[Integers, Floats], Floats],
    passing: ArrayLike,
    failing: ArrayLike,
    tolerance: float,
    margins: tuple[ArrayLike, ArrayLike] = (math.inf, -math.inf),
    *,
    stride: float = math.inf,
    highest: ArrayLike = math.inf,
    least_step: float = 0.49,
    patience: int = 3,
    aim: Callable[[], float | None] | None = None,
    whole_steps: bool = False,
) -> tuple[Floats, Floats]:
    """Narrow many brackets at once, each to `tolerance`.

    Parameters
    ----------
    margins_at : callable
        Given the numbers of some brackets and a point in each, returns their margins.
    passing, failing : array_like
        The ends of each bracket, in either order, as the caller has judged them. Where no failure
        is known yet, `failing` is infinite and the search climbs by `stride`.
    tolerance : float
        The width at which a bracket is left.
    margins : tuple of array_like
        At `passing` and at `failing`.
    stride : float
        The longest step from a point that passes.
    highest : array_like
        No trial lies above this, and a search ends if it passes there.
    least_step : float
        How far a trial keeps from both ends, as a share of the tolerance. Under a half, a trial
        on either side of a good guess closes the bracket.
    patience : int
        How often one end may move running, before bisection takes over until the other has moved.
    aim : callable, optional
        Returns the caller's own estimate of the edge, or None. It takes the place of false
        position if it lies within a tolerance of the bracket.
    whole_steps : bool
        Try only points that lie a whole number from `passing`, for a tolerance of 1.

    Returns
    -------
    passing, failing : ndarray
        Each passing point has been judged, and passes.

    Raises
    ------
    NoSolutionError
        If a bracket does not close.
    """
    given = np.broadcast_arrays(np.atleast_1d(passing), failing, *margins, highest)
    good, bad, at_good, at_bad, top = np.array(given, float)
    streak = np.zeros(len(good))  # of passes, or if negative of failures
    for _ in range(_MAX_STEPS):
        rows = np.flatnonzero((np.abs(bad - good) > tolerance) & (good < top))
        if not len(rows):
            return good, bad
        checkpoint()
        span = bad[rows] - good[rows]
        width = np.abs(span)
        with np.errstate(invalid="ignore"):
            drop = at_good[rows] - at_bad[rows]
            share = np.where(np.isfinite(drop), at_good[rows] / drop, np.nan)
        if aim and (estimate := aim()) is not None:
            aimed = (estimate - good[rows]) / span
            share = np.where(np.abs(aimed - 0.5) <= 0.5 + tolerance / width, aimed, share)
        is_trusted = np.isfinite(share) & (np.abs(streak[rows]) < patience)
        step = np.where(is_trusted, share, 0.5) * width
        least = np.minimum(least_step * tolerance, width / 2)
        if whole_steps:
            step, least = np.floor(step), np.ones(len(rows))
        step = np.minimum(np.clip(step, least, width - least), stride)
        trial = np.minimum(good[rows] + np.sign(span) * step, top[rows])

        margin = margins_at(rows, trial)
        passes = margin >= 0
        passed, failed = rows[passes], rows[~passes]
        # The Illinois rule: an end that is kept twice counts for half.
        at_bad[passed[streak[passed] > 0]] /= 2
        at_good[failed[streak[failed] < 0]] /= 2
        good[passed], at_good[passed] = trial[passes], margin[passes]
        bad[failed], at_bad[failed] = trial[~passes], margin[~passes]
        streak[passed] = np.where(np.isfinite(bad[passed]), np.maximum(streak[passed], 0) + 1, 0)
        streak[failed] = np.minimum(streak[failed], 0) - 1
    raise NoSolutionError("The search for a limit did not converge.")


def find_edge(
    margin_at: Callable[[float], float],
    passing: float,
    failing: float,
    tolerance: float,
    margins: tuple[float, float] = (math.inf, -math.inf),
    **options: Any,
) -> tuple[float, float]:
    """As `find_edges`, for one bracket."""

    def margins_at(_rows: Integers, points: Floats) -> Floats:
        return np.array([margin_at(points.item())])

    good, bad = find_edges(margins_at, passing, failing, tolerance, margins, **options)
    return good.item(), bad.item()
