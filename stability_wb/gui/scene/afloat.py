"""The sea, the waterline, the centres and the draughts."""

from typing import Any

import numpy as np

from stability_wb.geometry.arrays import Floats
from stability_wb.geometry.sections import section, station
from stability_wb.gui.qt import tr
from stability_wb.gui.scene import nodes
from stability_wb.gui.scene.overlay import ink
from stability_wb.model.ship import Ship
from stability_wb.report.units import Units
from stability_wb.solver.position import FloatingPosition

SEA, WATERLINE = "#2f8fd0", "#00b4dc"
_BUOYANCY, _GRAVITY, _METACENTRE, _LEVER = "#00b7ff", "#ff4b2b", "#19d27a", "#ffc400"


def sea(ship: Ship, frame: Floats, level: float, transparency: float = 0.6) -> Any:
    """The sea round the ship, and its line on the hull."""
    return nodes.group(
        nodes.lines(section(ship.hull.mesh, frame[2], level), WATERLINE, 2),
        nodes.polygon(sea_corners(ship, frame, level), SEA, transparency),
    )


def sea_corners(ship: Ship, frame: Floats, level: float) -> Floats:
    """Starboard aft, starboard forward, port forward and port aft."""
    mesh = ship.hull.mesh
    middle, (length, *across) = mesh.bounds.mean(axis=0), mesh.extents
    centre = middle + (level - frame[2] @ middle) * frame[2]
    reach = np.array([0.55 * length, 0.05 * length + 0.75 * max(across)])
    return centre + (np.array([[-1, -1], [1, -1], [1, 1], [-1, 1]]) * reach) @ frame[:2]


def centres(ship: Ship, position: FloatingPosition, units: Units) -> Any:
    """B, G and M in the outline of their section, with the lever between weight and buoyancy."""
    b, g, m = map(np.array, (position.cob, position.cog, position.metacentre))
    z = g - position.gz * position.frame[1]
    text = ink()
    parts = [
        nodes.lines(station(ship.hull.mesh, g[0]), text, 1),
        nodes.lines([[b, m], [m, z]], _BUOYANCY, 1.5, dashed=True),
        nodes.lines([[g, z]], _LEVER, 4),
        nodes.dots([b, m, g], text),
        nodes.dots(b, _BUOYANCY, small=True),
        nodes.dots(m, _METACENTRE, small=True),
        nodes.dots(g, _GRAVITY, small=True),
        nodes.label(b, "B", text, "centre", drop=1),
        nodes.label(g, "G", text, side="left"),
        nodes.label(m, "M", text, "centre", drop=-1),
    ]
    if abs(position.gz) >= 5e-4:
        righting = position.gz if position.heel >= 0 else -position.gz
        parts.append(nodes.label(z, f"GZ {units.text(righting, 'm')}", text))
    return nodes.on_top(*parts)


def draughts(ship: Ship, position: FloatingPosition, units: Units) -> Any:
    """A staff at each perpendicular, from the baseline to the water.

    Its figure is set a little inboard, so that it is in view whenever the ship is.
    """
    parts, drafts = [], (position.draft_aft, position.draft_forward)
    for x, name, draft in zip(ship.ends, (tr("Aft"), tr("Fwd")), drafts, strict=True):
        if draft is not None and 0 <= draft <= ship.hull.mesh.bounds[1, 2]:
            parts.append(nodes.lines([[(x, 0, 0), (x, 0, draft)]], _LEVER, 2))
            inboard, text = x + 0.2 * (ship.midships - x), units.text(draft, "m", 2)
            parts.append(nodes.label((inboard, 0, 0), f"{name} {text}", ink(), "centre", 3))
    return nodes.on_top(*parts)
