"""The correction of the freeboard for sheer: regulation 38."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from stability_wb.geometry.arrays import Floats
from stability_wb.rules.statutory.superstructures import Erection, cover

STATIONS = np.arange(7) / 6
_STANDARD = np.array([25, 11.1, 2.8, 0, 5.6, 22.2, 50]) / 1000
_WEIGHTS = np.array([1, 3, 3, 1]) / 8


class Sheer(NamedTuple):
    """actual, standard: ordinates at `STATIONS`. aft, forward: the deficiency counted for each
    half, which is negative for an excess. correction: what is added to the freeboard.
    """

    actual: Floats
    standard: Floats
    aft: float
    forward: float
    correction: float


def standard_sheer(length: float) -> Floats:
    return (length / 3 + 10) * _STANDARD


def sheer_correction(length: float, actual: Floats, erections: Sequence[Erection]) -> Sheer:
    standard = standard_sheer(length)
    enclosed = [e for e in erections if e.kind != "trunk"]
    due_aft, due_forward = _halves(standard)
    has_aft, has_forward = _halves(actual)
    aft = due_aft - has_aft - sum(_credit(e) for e in enclosed if e.is_poop)
    forward = (
        due_forward - has_forward - sum(_credit(each) for each in enclosed if each.is_forecastle)
    )
    if aft < 0 < forward:
        aft = 0.0
    elif forward < 0 < aft:
        forward *= float(np.interp(1 - aft / due_aft, (0.5, 0.75), (0, 1)))
    correction = (aft + forward) / 2 * (0.75 - sum(each.length for each in enclosed) / 2)
    if correction < 0:
        share, height = cover(enclosed, 0.4, 0.6)
        correction = max(correction * share * height, -1.25e-3 * length)
    return Sheer(actual, standard, aft, forward, correction)


def _halves(ordinates: Floats) -> tuple[float, float]:
    """The mean sheer aft and forward."""
    return float(_WEIGHTS @ ordinates[:4]), float(_WEIGHTS @ ordinates[3:])


def _credit(end: Erection) -> float:
    """y·L'/(3L) is a mean over the whole length, so it is twice that over its own half."""
    return 2 * max(end.height - end.standard, 0) * min(end.length, 0.5) / 3
