"""How a shift is shared out along a stretch of the hull."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from stability_wb.errors import InputError
from stability_wb.geometry.arrays import Floats
from stability_wb.model.compartment import Limits

LEAST_SLOPE = 0.1  # planes that close in to less than this share of their spacing count as folded
_STEPS = 240
_TAPER = 0.15  # of the stretch, over which a smooth law sets in


class Shapes(NamedTuple):
    """Two ways to move the planes at `places`, neither of which strains a kept band.

    ramp: from 0 at the first to 1 at the last. bump: none at either end; it draws the planes
    between towards the first. corners: where their slopes may jump.
    """

    places: Floats
    ramp: Floats
    bump: Floats
    corners: tuple[float, ...]


def shapes(start: float, stop: float, kept: Sequence[Limits], law: str) -> Shapes:
    """law: 'linear' gives a bump of two straight lines, 'quadratic' a parabola, and 'smooth' one
    that sets in with no corner.
    """
    edges = np.unique(np.clip([start, stop, *np.ravel(kept)], start, stop))
    places = _with(np.linspace(start, stop, _STEPS + 1), edges)
    free = _free(places, kept, law)
    if not free.any():
        raise InputError("The protected zones leave nothing free to move. Make them smaller.")
    if law == "linear":
        middle = float(np.interp(free.sum() / 2 * (1 + 1e-12), _cumulative(free), places))
        edges, places = np.append(edges, middle), _with(places, np.array([middle]))
        free = _free(places, kept, law)
    ramp = _cumulative(free) / free.sum()
    lean = (ramp[1:] + ramp[:-1]) / 2 - 0.5
    lean = np.sign(lean) if law == "linear" else lean
    bump = _cumulative(free * (lean - free @ lean / free.sum()))
    return Shapes(places, ramp, bump, tuple(np.sort(edges).tolist()))


def _with(places: Floats, more: Floats) -> Floats:
    apart = np.abs(places[:, None] - more).min(axis=1) > 1e-6 * np.ptp(places)
    return np.sort(np.concatenate([places[apart], more]))


def _free(places: Floats, kept: Sequence[Limits], law: str) -> Floats:
    """The length of each step, as far as it takes part."""
    middles = (places[1:] + places[:-1]) / 2
    bands = [(-np.inf, places[0]), (places[-1], np.inf), *kept]
    clear = np.min([np.maximum(low - middles, middles - high) for low, high in bands], axis=0)
    if law != "smooth":
        return np.diff(places) * (clear > 0)
    near = np.clip(clear / (_TAPER * np.ptp(places)), 0, 1)
    return np.diff(places) * near * near * (3 - 2 * near)


def _cumulative(steps: Floats) -> Floats:
    return np.concatenate([[0.0], steps.cumsum()])


def reach(slopes: Floats) -> float:
    """The multiple of a shift, whose slopes these are, at which it begins to fold the hull."""
    return float((1 - LEAST_SLOPE) / max(1 - slopes.min(), 1e-9))
