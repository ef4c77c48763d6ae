"""Clamped cubic B-splines on [0, 1]."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from stability_wb.geometry.arrays import Floats

DEGREE = 3


def uniform_knots(pole_count: int) -> Floats:
    """Evenly spaced knots, the first and last repeated so that a curve ends on its end poles."""
    return np.pad(np.linspace(0, 1, pole_count - DEGREE + 1), DEGREE, mode="edge")


def pole_parameters(knots: Floats) -> Floats:
    """The Greville abscissae: the parameter that each pole stands for."""
    return (knots[1:-3] + knots[2:-2] + knots[3:-1]) / DEGREE


def basis(knots: Floats, parameters: ArrayLike) -> Floats:
    """The weight of each pole at each parameter, (parameters, poles), by Cox-de Boor recursion."""
    at = np.atleast_1d(np.asarray(parameters, float))[:, None]
    span = np.minimum(np.searchsorted(knots, at, side="right") - 1, len(knots) - DEGREE - 2)
    weights = (np.arange(len(knots) - 1) == span).astype(float)
    for degree in range(1, DEGREE + 1):
        widths = knots[degree:] - knots[:-degree]
        rising = (at - knots[:-degree]) / np.where(widths > 0, widths, 1)
        weights = (rising * weights)[:, :-1] + ((1 - rising) * weights)[:, 1:]
    return weights


def insert_knots(knots: Floats, poles: Floats, added: ArrayLike) -> tuple[Floats, Floats]:
    """Knots and poles, (n, ...), of the same curves with more knots, by Boehm's algorithm."""
    for knot in np.atleast_1d(np.asarray(added, float)):
        end = int(np.searchsorted(knots, knot, side="right"))
        start = end - DEGREE
        share = (knot - knots[start:end]) / (knots[end : end + DEGREE] - knots[start:end])
        before, after = poles[start - 1 : end - 1], poles[start:end]
        between = before + ((after - before).T * share).T
        poles = np.concatenate([poles[:start], between, poles[end - 1 :]])
        knots = np.insert(knots, end, knot)
    return knots, poles


@dataclass(frozen=True, eq=False)
class Patch:
    """A bicubic piece of the port side.

    poles: (columns, rows, 3). u runs forward along the columns, v up the girth from the edge of
    the flat of bottom to the deck. Knots are listed with their repeats; all weights are 1.
    """

    poles: Floats
    u_knots: Floats
    v_knots: Floats

    def points(self, u: ArrayLike, v: ArrayLike) -> Floats:
        """The surface on a grid of parameters, (u, v, 3)."""
        by_axis = np.moveaxis(self.poles, 2, 0)
        return np.moveaxis(basis(self.u_knots, u) @ by_axis @ basis(self.v_knots, v).T, 0, 2)

    def split(self, knot_index: int) -> tuple["Patch", "Patch"]:
        """The parts abaft and forward of a simple interior knot in u."""
        cut = self.u_knots[knot_index]
        knots, poles = insert_knots(self.u_knots, self.poles, [cut] * (DEGREE - 1))
        aft_knots = np.append(knots[: knot_index + DEGREE], cut) / cut
        fore_knots = (np.append(cut, knots[knot_index:]) - cut) / (1 - cut)
        return (
            Patch(poles[:knot_index], aft_knots, self.v_knots),
            Patch(poles[knot_index - 1 :], fore_knots, self.v_knots),
        )
