"""Keys for the store. A field that is added to an input is in its key unless it is left out here.

Meshes are held by weak reference, so that a remembered result keeps no geometry alive.
"""

from collections.abc import Collection, Hashable
from dataclasses import fields
from typing import Any
from weakref import ref

from stability_wb.model.ship import Ship
from stability_wb.solver.load import Load

# These reach the equilibrium only through the envelope or the load, or not at all.
_LEFT_OUT_OF_SHIP = {
    "hull", "superstructures", "buoyant_superstructures", "name", "design_draft", "perpendiculars",
    "depth", "service_speed_kn", "frame_spacing", "bulkheads", "compartments", "openings", "solas",
    "lightship", "conditions", "damages", "deck_edge", "windage_profile", "rules", "inputs",
}  # fmt: skip
# The spaces are keyed apart. The rest describes the load, or is applied to the solved curve.
_LEFT_OUT_OF_LOAD = {
    "liquids", "floods", "name", "weights", "tanks", "surfaces", "free_surface", "gm_correction",
    "open_to_sea", "ignored", "flood_water",
}  # fmt: skip


def field_values(inputs: Any, left_out: Collection[str] = ()) -> tuple[Hashable, ...]:
    """Those of a dataclass, but for the fields that are known not to matter."""
    return tuple(getattr(inputs, each.name) for each in fields(inputs) if each.name not in left_out)


def ship_key(ship: Ship) -> Hashable:
    """Equal for two ships that float alike under any one load."""
    return ref(ship.envelope), field_values(ship, _LEFT_OUT_OF_SHIP)


def load_key(load: Load) -> Hashable:
    """Equal for two loads that give a ship the same sweep."""
    liquids = tuple((ref(each.mesh), *each[1:]) for each in load.liquids)
    floods = tuple((ref(each.mesh), *each[1:]) for each in load.floods)
    return liquids, floods, field_values(load, _LEFT_OUT_OF_LOAD)
