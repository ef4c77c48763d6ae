"""The least number of equal holds that an estimated floodable length allows."""

from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from stability_wb.design.concept.assumptions import AFT_PEAK, COLLISION, Assumptions
from stability_wb.design.concept.metamodel import FloodableSurfaces
from stability_wb.design.floodable.subdivision import Triangle, damage_length
from stability_wb.geometry.arrays import Floats
from stability_wb.model.compartment import PURPOSES

_REACHES_END = 0.01  # of L: how far short of an end a fitted length may stop


class ConceptSpace(NamedTuple):
    name: str
    aft: float
    forward: float
    purpose: str
    permeability: float


@dataclass(frozen=True)
class Holds:
    """The least number of equal holds.

    Attributes
    ----------
    least : int or None
        None if there is no answer.
    spaces : tuple of ConceptSpace
        From aft, with that many holds, or else with the number that came nearest.
    spans : tuple of Triangle
        Each run of them that floods.
    permeabilities : tuple of float
        The mean of each run, by length.
    reason : str
        Why there is no answer.
    """

    least: int | None
    spaces: tuple[ConceptSpace, ...]
    spans: tuple[Triangle, ...] = ()
    permeabilities: tuple[float, ...] = ()
    reason: str = ""


def least_holds(
    fitted: FloodableSurfaces | None, floodable: Floats, length: float, assumptions: Assumptions
) -> Holds:
    """floodable: metres at the model's stations. No hold is shorter than a damage."""
    if fitted is None:
        reason = "The model has no floodable length."
        return Holds(None, _spaces(length, assumptions, 1), reason=reason)
    x = length * np.array(fitted.stations)
    if x[0] > AFT_PEAK / 200 * length or x[-1] < (100 + COLLISION) / 200 * length:
        reason = "The model's floodable length does not reach the ends of the ship."
        return Holds(None, _spaces(length, assumptions, 1), reason=reason)
    shortest = damage_length(length, fitted.criterion)
    if fitted.criterion == "margin-line":
        floodable = _level_at_ends(x, floodable, length)
    cargo = (assumptions.holds_to - assumptions.holds_from) / 100 * length
    tried = []
    for number in range(1, max(1, int(cargo / shortest)) + 1):
        spaces = _spaces(length, assumptions, number)
        spans, means = _spans(spaces, assumptions.count, x, floodable * fitted.permeability)
        if all(each.passes for each in spans):
            return Holds(number, spaces, spans, means)
        tried.append((spaces, spans, means))
    spaces, spans, means = max(tried, key=lambda each: min(span.margin for span in each[1]))
    if not floodable.any():
        return Holds(None, *tried[0], "No number of holds will do, as nothing may flood.")
    first = min(range(len(spans)), key=lambda index: spans[index].margin)
    names = " with ".join(each.name for each in spaces[first : first + assumptions.count])
    return Holds(None, spaces, spans, means, f"No number of holds will do: {names} is too long.")


def _spaces(length: float, assumptions: Assumptions, holds: int) -> tuple[ConceptSpace, ...]:
    """As the paper arranges its test ship, where the forward machinery is the loading turret's."""
    cargo = np.linspace(assumptions.holds_from, assumptions.holds_to, holds + 1)
    limits = np.array([0, AFT_PEAK, *cargo, COLLISION, 100]) * length / 100
    kinds = [("Aft machinery", "machinery"), ("Engine room", "machinery")]
    kinds += [(f"Hold {number}", "stores") for number in range(holds, 0, -1)]
    kinds += [("Forward machinery", "machinery"), ("Fore peak", "void")]
    shares = {key: each.permeability for key, each in PURPOSES.items()}
    shares["stores"] = assumptions.permeability
    return tuple(
        ConceptSpace(name, aft, forward, purpose, shares[purpose])
        for (name, purpose), (aft, forward) in zip(kinds, pairwise(limits.tolist()), strict=True)
        if forward - aft > 1e-6 * length
    )


def _spans(
    spaces: tuple[ConceptSpace, ...], count: int, x: Floats, floodable: Floats
) -> tuple[tuple[Triangle, ...], tuple[float, ...]]:
    """floodable: at a permeability of 1."""
    spans, means = [], []
    for first in range(len(spaces) - count + 1):
        run = spaces[first : first + count]
        aft, forward = run[0].aft, run[-1].forward
        mean = sum(each.permeability * (each.forward - each.aft) for each in run) / (forward - aft)
        allowed = float(np.interp((aft + forward) / 2, x, floodable)) / mean
        spans.append(Triangle(aft, forward, count, allowed))
        means.append(mean)
    return tuple(spans), tuple(means)


def least_floodable(floodable: Floats, length: float, criterion: str | None) -> float:
    """Of the lengths at equal stations, without those that only the hull's ends cut short."""
    if criterion == "margin-line":
        floodable = _level_at_ends(np.linspace(0, length, len(floodable)), floodable, length)
    return float(floodable.min())


def _level_at_ends(x: Floats, floodable: Floats, length: float) -> Floats:
    """The margin line's curve falls to 0 at the ends only because the hull stops there.

    So it is kept at the longest compartment that reaches that end.
    """
    level = floodable.copy()
    for room in x, length - x:
        reaching = (room <= length / 2) & (floodable / 2 >= room - _REACHES_END * length)
        if reaching.any():
            inmost = np.where(reaching, room, -np.inf).argmax()
            level = np.where(room < room[inmost], np.maximum(level, floodable[inmost]), level)
    return level
