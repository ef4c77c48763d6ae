"""The floodable length over the profile, the collision bulkhead's range, and a damage's box."""

from collections.abc import Iterable
from itertools import product
from typing import Any

import numpy as np

from stability_wb.design.floodable import Triangle
from stability_wb.geometry.arrays import Floats
from stability_wb.gui.qt import tr
from stability_wb.gui.scene import nodes
from stability_wb.gui.scene.interior import ALARM, CHOSEN, PASSING
from stability_wb.gui.scene.overlay import ink
from stability_wb.model.compartment import Cell
from stability_wb.model.ship import Ship

STAND_OFF = 0.035  # of the ship's length: how far grips and their labels keep from the hull
_CURVE_HEIGHT = 0.2  # of the ship's length: the most that the curve may rise above the deck


def floodable(ship: Ship, x: Floats, allowed: Floats, triangles: Iterable[Triangle]) -> Any:
    """Lengths stand on the deck, in the centreplane. The triangles of pairs are dashed."""
    deck = ship.hull.mesh.bounds[1, 2]
    scale = min(1.0, _CURVE_HEIGHT * ship.length / max(allowed.max(), 1e-9))
    points = np.column_stack([x, 0 * x, deck + scale * allowed])
    parts = [nodes.lines(np.stack([points[:-1], points[1:]], axis=1), ink(), 2)]
    top = points[:, 2].max()
    # One node for all of a kind, since they are drawn at every step of a drag.
    kinds: dict[tuple[bool, int], list[Any]] = {}
    for each in triangles:
        apex = ((each.aft + each.forward) / 2, 0, deck + scale * (each.forward - each.aft))
        top = max(top, apex[2]) if each.count == 1 else top
        corners = (each.aft, 0, deck), apex, (each.forward, 0, deck)
        kinds.setdefault((each.passes, each.count), []).append(corners)
    for (passes, count), found in kinds.items():
        colour, shapes = PASSING if passes else ALARM, np.array(found)
        parts.append(nodes.lines(shapes[:, [[0, 1], [1, 2]]], colour, 3 - count, count > 1))
        if count == 1:
            parts.append(nodes.polygon(shapes, colour, 0.6))
            parts += [
                nodes.label(apex, tr("too long"), ink(), "centre", 1)
                for apex in shapes[:, 1]
                if not passes
            ]
    above = ship.midships, 0, top + 0.02 * ship.length
    parts.append(nodes.label(above, tr("Floodable length"), ink(), "centre"))
    return nodes.on_top(*parts)


def under_keel(ship: Ship, x: float) -> Floats:
    return np.array([x, 0, ship.hull.mesh.bounds[0, 2] - STAND_OFF * ship.length])


def collision_range(ship: Ship, aft: float, forward: float, passes: bool | None) -> Any:
    """A band over the profile, in the centreplane. passes: None if there is no such bulkhead."""
    keel, deck = ship.hull.mesh.bounds[:, 2]
    corners = np.array([(aft, 0, keel), (forward, 0, keel), (forward, 0, deck), (aft, 0, deck)])
    colour = {True: PASSING, False: ALARM, None: CHOSEN}[passes]
    text = tr("Collision bulkhead: OUTSIDE its range" if passes is False else "Collision range")
    return nodes.on_top(
        nodes.polygon(corners, colour, 0.6),
        nodes.lines(corners[[[0, 3], [1, 2]]], colour, 3, dashed=passes is False),
        nodes.label(under_keel(ship, ship.midships), text, ink(), "centre", 3),
    )


def damage_box(ship: Ship, box: Cell) -> Any:
    margin = 0.02 * ship.length
    low, high = np.clip(
        np.transpose([box.x, box.y, box.z]),
        *(ship.hull.mesh.bounds + np.array([[-margin], [margin]])),
    )
    corners = np.where(list(product((0, 1), repeat=3)), high, low)
    edges = [corners[[a, a | bit]] for a in range(8) for bit in (1, 2, 4) if not a & bit]
    return nodes.on_top(nodes.lines(edges, ALARM, 2, dashed=True))
