"""ICLL 27(11): the ship at its summer load line, from which that rule's flooding starts."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from stability_wb.geometry.cutting import cut_level
from stability_wb.model.condition import Condition, Weight
from stability_wb.model.measured import Measured
from stability_wb.model.ship import Ship
from stability_wb.solver.load import Load, unchecked_load, with_cargo_tanks_slack

SUMMER = "Summer load line (ICLL 27)"
_AT_THE_MARKS = 0.98  # of the summer displacement
_CARGO_SPACES = ("dry-cargo", "container", "ro-ro", "liquid-cargo")


class Summer(NamedTuple):
    """note: where its KG comes from. is_new: no loading that is judged anyway is the same."""

    condition: Condition
    note: str
    is_new: bool


def summer_of(ship: Ship, judged: Sequence[Load]) -> Summer | None:
    """On an even keel at the design draught. None without one, or with nothing to give a KG.

    judged: the loadings in hand, which come before the ship's own in giving that KG.
    """
    if ship.design_draft is None:
        return None
    wet = cut_level(ship.hull.mesh, ship.design_draft)
    mass = ship.density * float(wet.volume[0])
    lcb, tcb, _ = wet.moment[0] / wet.volume[0]
    if (found := _summer_kg(ship, mass, judged)) is None:
        return None
    kg, source = found
    cog = float(lcb), float(tcb), kg
    is_new = not any(
        not load.tanks
        and np.isclose(load.mass, mass, rtol=1e-4)
        and np.allclose(load.cog, cog, rtol=0, atol=1e-4 * ship.basis.size)
        for load in judged
    )
    note = Measured("At the summer load line KG is {:.3f m}, {}.", kg, source)
    return Summer(
        Condition(SUMMER, (Weight("Ship", mass, cog),), with_lightship=False), note, is_new
    )


def _summer_kg(ship: Ship, mass: float, judged: Sequence[Load]) -> tuple[float, str] | None:
    if "summer_kg" in ship.inputs:
        return ship.inputs["summer_kg"], "as typed"
    own = [with_cargo_tanks_slack(unchecked_load(ship, each), each) for each in ship.conditions]
    for loads in (judged, own):
        if deep := [each for each in loads if each.mass >= _AT_THE_MARKS * mass]:
            highest = max(deep, key=_corrected_kg)
            return _corrected_kg(highest), f"that of '{highest.name}'"
    # Each start is made up with homogeneous cargo, and the highest result is taken.
    starts = [(each.mass, _corrected_kg(each)) for each in (own or judged)]
    starts = [max(starts)] if starts else []
    kgs = [kg for _, kg in starts]
    if light := sum(each.mass for each in ship.lightship):
        starts.append((light, sum(each.mass * each.cog[2] for each in ship.lightship) / light))
    cargo = _cargo_height(ship)
    kgs += [cargo + (kg - cargo) * min(start / mass, 1.0) for start, kg in starts]
    return (max(kgs), "from homogeneous cargo: give summer_kg") if kgs else None


def _corrected_kg(load: Load) -> float:
    return load.cog[2] + load.free_surface_correction


def _cargo_height(ship: Ship) -> float:
    """Of the centre of the cargo spaces, or else of the hull."""
    holds = [r for r in ship.layout.rooms.values() if r.compartment.purpose in _CARGO_SPACES]
    meshes = [room.mesh for room in holds] or [ship.hull.mesh]
    return float(np.average([m.centroid[2] for m in meshes], weights=[m.volume for m in meshes]))
