"""Where a bulkhead is taken hold of in the 3D view, and what is shown along its travel."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Any

import numpy as np

from stability_wb.geometry.arrays import Floats
from stability_wb.gui.scene import nodes
from stability_wb.gui.scene.interior import CHOSEN
from stability_wb.gui.scene.subdivision import STAND_OFF, under_keel
from stability_wb.gui.strip import STRIP_COLOURS, Strip
from stability_wb.model.compartment import Bulkhead
from stability_wb.model.ship import Ship


def grip_of(ship: Ship, bulkhead: Bulkhead, position: float | None = None) -> Floats:
    """Under the keel, astern for a deck, and above the deck for a longitudinal bulkhead.

    position: in place of its own.
    """
    place = bulkhead.position if position is None else position
    low, high = ship.hull.mesh.bounds
    if bulkhead.axis == "x":
        return under_keel(ship, place)
    if bulkhead.axis == "z":
        return np.array([low[0] - STAND_OFF * ship.length, 0, place])
    middle = np.clip(bulkhead.x, low[0], high[0]).mean()
    return np.array([middle, place, high[2] + STAND_OFF * ship.length])


def grips(ship: Ship, bulkheads: Iterable[Bulkhead]) -> Any:
    """Each with a short line towards the hull."""
    low, high = ship.hull.mesh.bounds
    leaders = []
    for each in bulkheads:
        grip = grip_of(ship, each)
        leaders.append([grip, np.clip(grip, low, high)])
    points = np.reshape(leaders, (-1, 2, 3))[:, 0]
    return nodes.on_top(nodes.lines(leaders, CHOSEN, 1), nodes.dots(points, CHOSEN))


def strip_nodes(ship: Ship, bulkhead: Bulkhead, strip: Strip) -> Any:
    """The grip's path, coloured where it has been judged."""
    stretches = defaultdict(list)
    for low, high, verdict in strip.stretches() if strip.positions else ():
        stretches[verdict].append([grip_of(ship, bulkhead, end) for end in (low, high)])
    return nodes.group(
        *(nodes.lines(ends, STRIP_COLOURS[v], 7 if v else 3) for v, ends in stretches.items())
    )
