"""A ship with other main bulkheads, and as much of its arrangement as can follow them."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import count

import numpy as np

from stability_wb.design.floodable.subdivision import limits_of, main_bulkheads
from stability_wb.design.rearranging import Rearranged, with_bulkheads
from stability_wb.model.compartment import Bulkhead
from stability_wb.model.ship import Ship


def with_main_bulkheads(
    ship: Ship, old: Sequence[Bulkhead], positions: Sequence[float]
) -> Rearranged:
    """The nearest of the `old` ones move to the positions, so that compartments keep their names.

    An edge that ends on one moves with it, or to the nearest that is left, and so stays tight.
    """
    from scipy.optimize import linear_sum_assignment  # slow to import

    # The least total of squared moves never lets two bulkheads pass each other.
    distances = np.subtract.outer([each.position for each in old], positions)
    moves = {old[i]: positions[j] for i, j in np.transpose(linear_sum_assignment(distances**2))}
    staying = [each.position for each in main_bulkheads(ship) if each not in old]
    limits = limits_of(ship, [*staying, *positions])
    places = {
        each.position: moves.get(each, float(limits[np.abs(limits - each.position).argmin()]))
        for each in old
    }
    bulkheads = []
    for each in ship.bulkheads:
        aft, forward = (
            next((new for at, new in places.items() if abs(at - end) < 1e-6), end) for end in each.x
        )
        if each in moves:
            bulkheads.append(replace(each, position=moves[each]))
        elif each not in old:
            bulkheads.append(replace(each, x=(aft, forward)) if aft < forward else each)
    taken = {each.name.casefold() for each in ship.bulkheads}
    names = (name for n in count(1) if (name := f"Bulkhead {n}").casefold() not in taken)
    bulkheads += [Bulkhead(next(names), "x", x) for x in positions if x not in moves.values()]
    return with_bulkheads(ship, bulkheads)
