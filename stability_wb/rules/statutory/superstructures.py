"""The enclosed superstructures and trunks that count for the load line: regulations 33 to 37."""

from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import Literal, NamedTuple

import numpy as np

from stability_wb.errors import InputError
from stability_wb.model.measured import Measured, joined
from stability_wb.model.ship import Ship

Kind = Literal["superstructure", "quarterdeck", "trunk"]
_PERCENTAGES = (0, 7, 14, 21, 31, 41, 52, 63, 75.3, 87.7, 100)
_LEAST_BREADTH = {"superstructure": 0.92, "quarterdeck": 0.0, "trunk": 0.6}
_SHORTEST_LONE_TRUNK = 0.6  # of L: regulation 36(1)(h)
_SLACK = 1e-3  # of L: an end this near to another, or to a perpendicular, is at it


class Erection(NamedTuple):
    """aft, forward: its ends within L, as shares of L from aft. height, standard: in metres.

    breadth: as a share of the ship's at the middle of its length.
    """

    kind: Kind
    aft: float
    forward: float
    height: float
    standard: float
    breadth: float = 1.0

    @property
    def length(self) -> float:
        return self.forward - self.aft

    @property
    def height_share(self) -> float:
        return min(1.0, self.height / self.standard)

    @property
    def effective(self) -> float:
        """Its effective length, as a share of L."""
        length = min(self.length, 0.6) if self.kind == "quarterdeck" else self.length
        return length * self.height_share * self.breadth

    @property
    def is_forecastle(self) -> bool:
        return self.kind == "superstructure" and self.forward > 1 - _SLACK

    @property
    def is_poop(self) -> bool:
        return self.kind == "superstructure" and self.aft < _SLACK


def standard_height(kind: Kind, length: float) -> float:
    """Regulation 33, in metres."""
    heights = (0.9, 1.2, 1.8) if kind == "quarterdeck" else (1.8, 1.8, 2.3)
    return float(np.interp(length, (30, 75, 125), heights))


def deduction(length: float, effective: float) -> float:
    """Regulation 37, in metres, for an effective length that is this share of L."""
    whole = np.interp(length, (24, 85, 122), (0.35, 0.86, 1.07))
    return float(whole * np.interp(effective, np.linspace(0, 1, 11), _PERCENTAGES) / 100)


def cover(erections: Iterable[Erection], aft: float, forward: float) -> tuple[float, float]:
    """The share of a stretch that they cover, and the least of their shares of standard height."""
    there = [e for e in erections if e.forward > aft and e.aft < forward]
    share = sum(min(e.forward, forward) - max(e.aft, aft) for e in there) / (forward - aft)
    lowest = min((each.height_share for each in there), default=0.0)
    return 1.0 if share > 1 - _SLACK else share, lowest


def erections_of(ship: Ship, aft: float, length: float) -> tuple[list[Erection], list[str]]:
    """Those that count, from aft, and a note on each that does not."""
    found, notes = [], []
    for kind, start, end, height, breadth in _declared(ship, aft):
        about = Measured("The {} from x = {:g [m]} to {:g m}", kind, start, end)
        if not (start < end and height > 0 and breadth > 0):
            raise InputError(f"{about} needs its aft end first, and a height and breadth above 0.")
        first, last = np.clip((np.array([start, end]) - aft) / length, 0, 1).tolist()
        local = ship.basis.breadth_at(aft + length * (first + last) / 2) or ship.basis.breadth
        share = min(1.0, breadth / local)
        if first == last:
            notes.append(joined(about, "lies outside L, and is not counted."))
        elif share < _LEAST_BREADTH[kind] - 1e-9:
            least = f"{100 * _LEAST_BREADTH[kind]:.0f} %"
            reason = f"is under {least} of the ship's breadth, and is not counted. †"
            notes.append(joined(about, reason))
        else:
            # Regulation 36(2) measures a trunk against B, and not against the breadth beside it.
            share = min(1.0, breadth / ship.basis.breadth) if kind == "trunk" else share
            found.append(Erection(kind, first, last, height, standard_height(kind, length), share))
    found.sort(key=lambda each: each.aft)
    for one, other in pairwise(found):
        if one.forward > other.aft + _SLACK:
            raise InputError(
                f"A {one.kind} and a {other.kind} overlap at x = {aft + length * other.aft:.2f} m. "
                "List only the first tier, and each stretch of it once."
            )
    are_trunks = all(each.kind == "trunk" for each in found)
    if are_trunks and 0 < sum(each.length for each in found) < _SHORTEST_LONE_TRUNK - 1e-9:
        return [], [*notes, "With no superstructure, a trunk under 0.6 L is not counted. †"]
    return found, notes


def _declared(ship: Ship, aft: float) -> Iterator[tuple[Kind, float, float, float, float]]:
    inputs = ship.inputs
    keys: dict[Kind, str] = {"superstructure": "enclosed_superstructures", "trunk": "trunks"}
    for kind, key in keys.items():
        for start, end, high, wide in inputs.get(key, ()):
            yield kind, start, end, high, wide
    length, height = inputs.get("quarterdeck_length"), inputs.get("quarterdeck_height")
    if (length is None) != (height is None):
        raise InputError("Give both 'quarterdeck_length' and 'quarterdeck_height', or neither.")
    if length is not None and height is not None:
        yield "quarterdeck", aft, aft + length, height, np.inf
