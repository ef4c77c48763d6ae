"""All that the panes show of a ship, worked out off the main thread."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from stability_wb.errors import InputError
from stability_wb.geometry.arrays import Floats
from stability_wb.gui.qt import tr
from stability_wb.model.arrangement.layout import Room
from stability_wb.model.compartment import PURPOSES, Bulkhead
from stability_wb.model.ship import Ship
from stability_wb.report.arrangement_cuts import (
    ArrangementCut,
    arrangement_cut,
    just_off,
    profile_level,
)
from stability_wb.report.colours import purpose_of
from stability_wb.report.units import Units
from stability_wb.solver.fills import TankLoad, tank_load


@dataclass(frozen=True, eq=False)
class ShipDrawing:
    """cuts: by axis. tanks: those that the chosen condition fills. box: (2, 3), round it all.

    led: the bulkheads that follow a sketch or a surface, and so cannot be dragged.
    """

    ship: Ship
    cuts: tuple[ArrangementCut, ...]
    tanks: dict[str, TankLoad]
    box: Floats
    led: frozenset[str]

    def bulkhead(self, name: str) -> Bulkhead | None:
        return next((each for each in self.ship.bulkheads if each.name == name), None)

    def is_tank(self, room: Room) -> bool:
        return room.name in self.tanks or bool(PURPOSES[room.compartment.purpose].density)

    def liquid_level(self, room: Room) -> float:
        """Its z, upright and on even keel; the bottom of a tank that is empty."""
        tank = self.tanks.get(room.name)
        return float(room.mesh.bounds[0, 2]) + (tank.sounding if tank else 0.0)


def draw_ship(
    ship: Ship, condition: str | None, levels: Sequence[float | None], led: frozenset[str]
) -> ShipDrawing:
    """levels: of the three cuts, by axis; None for the usual."""
    hull = ship.hull.mesh
    low, high = hull.bounds
    usual = (
        ship.midships,
        profile_level(hull),
        low[2] + 0.6 * (min(ship.basis.depth, high[2]) - low[2]),
    )
    cuts = []
    for axis, level in enumerate(levels):
        if level is None:
            level = float(usual[axis])
        within_hull = min(max(level, low[axis]), high[axis] - 2 * just_off(hull)[axis])
        cuts.append(arrangement_cut(ship, axis, float(within_hull)))
    tanks = {}
    for fill in ship.condition(condition).fills if condition else ():
        with suppress(InputError):  # the dock names it
            tank = tank_load(ship.layout.room(fill.compartment), fill)
            tanks[tank.name] = tank
    points = np.vstack([hull.bounds, *([each.position] for each in ship.openings)])
    # A far opening, such as a funnel's, must not shrink the hull to nothing.
    top = min(points[:, 2].max(), high[2] + 0.25 * hull.extents[2])
    return ShipDrawing(ship, tuple(cuts), tanks, np.array([low, (*high[:2], top)]), led)


def space_text(drawing: ShipDrawing, room: Room, units: Units) -> str:
    lcg, _, vcg = room.mesh.centroid
    parts = [
        f"{room.name}: {tr(purpose_of(room))}",
        units.text(room.capacity, "m³", 1),
        f"LCG {units.text(lcg, 'm', 2)}",
        f"VCG {units.text(vcg, 'm', 2)}",
        tr("permeability {:.2f}").format(room.compartment.floodable_share),
    ]
    if tank := drawing.tanks.get(room.name):
        mass, density = units.text(tank.mass, "t", 1), units.text(tank.density, "t/m³", 3)
        parts.append(tr("{:.0%} full, {} at {}").format(tank.fraction, mass, density))
    return "  ·  ".join(parts)


def change_of_liquids(old: ShipDrawing, new: ShipDrawing, units: Units) -> str:
    """What a change of the bulkheads has done to the mass in the tanks, if anything."""
    before, after = (sum(tank.mass for tank in each.tanks.values()) for each in (old, new))
    if old.ship.bulkheads == new.ship.bulkheads or abs(after - before) <= 1e-6 * before:
        return ""
    text = tr("The liquids now weigh {}, not {}: fills follow the size of their tanks.")
    return text.format(units.text(after, "t", 1), units.text(before, "t", 1))


def place_text(ship: Ship, axis: str, place: float, units: Units) -> str:
    """As 'Frame 42, 33.60 m' or 'z 1.50 m'."""
    if not np.isfinite(place):
        return tr("the shell")
    length = units.text(place, "m", 2)
    if axis == "x" and ship.frame_spacing:
        frame = round((place - ship.ends[0]) / ship.frame_spacing, 2) + 0.0
        return tr("Frame {:g}, {}").format(frame, length)
    return f"{axis} {length}"
