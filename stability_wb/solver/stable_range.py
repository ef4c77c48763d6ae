"""The equilibrium heel, the angle of vanishing stability and the flooding angle of a GZ curve.

Intact and damaged ships, and the floodable length, all find them here.
"""

from collections.abc import Sequence
from typing import NamedTuple

from stability_wb.model.compartment import Opening
from stability_wb.solver.righting import RightingCurve
from stability_wb.solver.sweep import Sweep

_LEAST_LIST = 0.005  # degrees
# A ship that does not return from a degree of heel has no equilibrium there, and lolls beyond.
_LEAST_RANGE = 1.0


class StableRange(NamedTuple):
    """Degrees towards the curve's positive side.

    equilibrium: the list or loll, which is negative if the ship lies to the other side.
    vanishing: where GZ falls back to zero; None if it does not within the curve.
    """

    equilibrium: float
    vanishing: float | None


class Downflooding(NamedTuple):
    heel: float
    opening: str


def negligible_lever(breadth: float) -> float:
    """In metres. An upright ship with no more than this has no low side."""
    return 1e-6 * min(breadth, 10.0)


def low_side(upright_gz: float, breadth: float) -> int:
    """+1 if the ship falls to starboard from upright, or to neither side; -1 to port."""
    return -1 if upright_gz > negligible_lever(breadth) else 1


def stable_range(curve: RightingCurve, breadth: float) -> StableRange | None:
    """The range about the equilibrium that the ship reaches from upright; None if it capsizes.

    curve: GZ, less any heeling lever. breadth: the ship's, which sets what is negligible.
    """
    upright = float(curve(0.0))
    if low_side(upright, breadth) > 0:
        return _first_range(curve, 0.0 if upright > 0 else curve.crossing(0.0, rising=True))
    if (other := stable_range(curve.mirrored(), breadth)) is None:
        return None
    hump = curve.crossing(-other.equilibrium, rising=False)
    # A roll as large as the list carries an unstable ship over the hump, to loll on this side.
    roll = other.equilibrium if curve(_LEAST_LIST) <= upright else 0.0
    is_passed = hump is not None and hump < max(roll, _LEAST_RANGE)
    if is_passed and (loll := _first_range(curve, curve.crossing(hump or 0.0, rising=True))):
        return loll
    return StableRange(0.0 - other.equilibrium, hump)


def _first_range(curve: RightingCurve, heel: float | None) -> StableRange | None:
    while heel is not None:
        vanishing = curve.crossing(heel, rising=False)
        if vanishing is None or vanishing - heel >= _LEAST_RANGE:
            return StableRange(heel if heel > _LEAST_LIST else 0.0, vanishing)
        heel = curve.crossing(vanishing + 1e-5, rising=True)
    return None


def downflooding(
    sweep: Sweep, openings: Sequence[Opening], side: int, start: float, kind: str = "unprotected"
) -> Downflooding | None:
    """The first heel towards `side`, from `start` on, at which an opening of this kind dips."""
    chosen = [each for each in openings if each.kind == kind]
    found = sweep.immersion([each.position for each in chosen], side, start)
    return None if found is None else Downflooding(found[0], chosen[found[1]].name)


def range_end(curve: RightingCurve, vanishing: float | None, flooding: float | None) -> float:
    """The last heel that counts: beyond it the ship capsizes or floods, or the curve ends."""
    return min(end for end in (curve.last, vanishing, flooding) if end is not None)
