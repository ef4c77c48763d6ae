"""The facts that the rules rest on, drawn on the hull to be checked by eye."""

from typing import Any

import numpy as np

from stability_wb.geometry.arrays import Floats
from stability_wb.gui.qt import tr
from stability_wb.gui.scene import nodes
from stability_wb.gui.scene.afloat import sea
from stability_wb.gui.scene.overlay import ink
from stability_wb.model.ship import Ship
from stability_wb.report.units import Units

_PERPENDICULAR, _BASELINE, _DIMENSION = "#ff4b2b", "#ffc400", "#19d27a"
_DECK, _WINDAGE, _RIM = "#ff2bd1", "#8f9bff", "#00e5ff"


def particulars(ship: Ship, units: Units) -> Any:
    """The basis, with the perpendiculars, the baseline and the design waterline."""
    aft, forward = ship.ends
    depth, text = ship.basis.depth, ink()
    staves = [[(x, 0, -0.25 * depth), (x, 0, 1.25 * depth)] for x in ship.ends]
    parts = [
        nodes.lines(staves, _PERPENDICULAR),
        nodes.lines([[(aft, 0, 0), (forward, 0, 0)]], _BASELINE),
        nodes.label((aft, 0, 1.25 * depth), "AP", text),
        nodes.label((forward, 0, 1.25 * depth), "FP", text),
        nodes.label((forward, 0, 0), tr("Baseline"), text, "centre", 2),
    ]
    water = [] if ship.design_draft is None else [sea(ship, np.eye(3), ship.design_draft)]
    return nodes.group(*water, nodes.on_top(*parts), basis_nodes(ship, units))


def basis_nodes(ship: Ship, units: Units) -> Any:
    """The deck at side, L, B, D, the windage, and the rim of an open hull."""
    basis, text = ship.basis, ink()
    middle = float(ship.hull.mesh.bounds[:, 1].mean())
    outline = np.insert(basis.outline(), 1, middle, axis=2)
    corners, edge = outline.reshape(-1, 3), basis.deck_edge
    sides = [_along(edge[side * (edge[:, 1] - middle) >= 0]) for side in (1, -1)]
    near_stern = edge[np.abs(edge[:, 0] - ship.midships + 0.3 * ship.length).argmin()]
    top = corners[corners[:, 2] >= corners[:, 2].max() - 1e-6]
    highest = top[np.abs(top[:, 0] - ship.midships).argmin()]
    parts = [
        nodes.lines(outline, _WINDAGE, 1.5),
        nodes.label(highest, tr("Windage"), text),
        nodes.lines(np.vstack(sides), _DECK, 3),
        nodes.label(near_stern, tr("Deck at side"), text, "left"),
        *_dimensions(ship, middle, units),
    ]
    if rim := basis.openings[len(ship.openings) :]:
        parts.append(nodes.dots([each.position for each in rim], _RIM))
        parts.append(nodes.label(rim[0].position, tr("Open rim"), text, drop=1))
    return nodes.on_top(*parts)


def _dimensions(ship: Ship, middle: float, units: Units) -> list[Any]:
    basis, x = ship.basis, ship.midships
    half, ahead = basis.breadth / 2, x + 0.25 * ship.length
    spans = {
        "L": [(end, middle, basis.load_line_draft) for end in basis.length_ends],
        "B": [(ahead, middle + y, basis.depth) for y in (-half, half)],
        "D": [(x, middle - half, z) for z in (basis.keel, basis.depth)],
    }
    parts = [nodes.lines(list(spans.values()), _DIMENSION, 2, dashed=True)]
    parts.append(nodes.dots(np.reshape(list(spans.values()), (-1, 3)), _DIMENSION))
    for name, (start, end) in zip(spans, np.array(list(spans.values())), strict=True):
        size = units.text(float(np.linalg.norm(end - start)), "m", 2)
        parts.append(nodes.label(start + 0.25 * (end - start), f"{name} {size}", ink()))
    return [*parts, nodes.label(spans["D"][1], tr("Depth"), ink(), "left")]


def _along(points: Floats) -> Floats:
    """Segments that join the points from aft."""
    ordered = points[points[:, 0].argsort(kind="stable")]
    return np.stack([ordered[:-1], ordered[1:]], axis=1)
