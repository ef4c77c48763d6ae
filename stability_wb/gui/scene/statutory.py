"""Clearances and load lines on the ship."""

from collections.abc import Sequence
from typing import Any

from stability_wb.geometry.arrays import Floats
from stability_wb.geometry.mesh import Mesh
from stability_wb.geometry.sections import section
from stability_wb.gui.qt import tr
from stability_wb.gui.scene import nodes
from stability_wb.gui.scene.interior import ALARM, CHOSEN, PASSING
from stability_wb.gui.scene.overlay import ink
from stability_wb.model.ship import Ship
from stability_wb.report.units import Units
from stability_wb.rules.statutory.clearances import Clearance
from stability_wb.rules.statutory.freeboard import Freeboard


def too_near(patches: Floats, offending: Sequence[Clearance]) -> Any:
    """The shell in red where a tank is too near, with a square at each tank's worst point."""
    mesh, ends = Mesh.from_triangles(patches), [(c.gap.start, c.gap.end) for c in offending]
    return nodes.on_top(
        nodes.surface(mesh.vertices, mesh.faces, ALARM, 0.35),
        nodes.lines(ends, ALARM, 3),
        nodes.dots([start for start, _ in ends], ink(), square=True),
    )


def measured(shown: Clearance, units: Units) -> Any:
    """One clearance as a line with its figures."""
    criterion, ends = shown.criterion, (shown.gap.start, shown.gap.end)
    value, limit = (units.text(each or 0.0, "m", 2) for each in (criterion.value, criterion.limit))
    pattern = tr("{}: {}, needs {}") if criterion.passed else tr("{} is TOO NEAR: {}, needs {}")
    return nodes.on_top(
        nodes.lines([ends], CHOSEN, 4),
        nodes.dots(ends, CHOSEN),
        nodes.label(ends[1], pattern.format(shown.room.name, value, limit), ink(), drop=1),
    )


def load_line(ship: Ship, found: Freeboard, units: Units) -> Any:
    """The deepest summer waterline, and the least height of the bow."""
    (aft, forward), draft = ship.basis.length_ends, found.greatest_draft
    colour = ALARM if found.verdict == "fail" else PASSING
    text = tr("Deepest summer draught {}").format(units.text(draft, "m", 2))
    parts = [
        nodes.lines(section(ship.hull.mesh, (0, 0, 1), draft), colour, 2),
        nodes.label((aft + 0.15 * (forward - aft), 0, draft), text, ink()),
    ]
    bow = found.criteria[1]
    if bow.limit is not None and ship.design_draft is not None:
        ends = [(forward, 0, ship.design_draft + rise) for rise in (0, bow.limit)]
        text = tr("Least bow height") if bow.passed else tr("Least bow height: NOT MET")
        parts += [
            nodes.lines([ends], PASSING if bow.passed else ALARM, 4),
            nodes.label(ends[1], text, ink(), side="left"),
        ]
    return nodes.on_top(*parts)
