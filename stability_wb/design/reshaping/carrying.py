"""Carries the arrangement and the loading over to a reshaped hull."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cache
from typing import Any, TypeVar

from stability_wb.geometry.arrays import Point, as_point
from stability_wb.geometry.warp import Warp
from stability_wb.model.compartment import Bulkhead, Cell, Compartment
from stability_wb.model.condition import Weight
from stability_wb.model.hull import Hull
from stability_wb.model.ship import Ship
from stability_wb.model.solas import DRAFTS, IndexDraft, Solas, Zone

WEIGHT_RULES = {
    "depth": "Height in proportion to the depth",
    "deck": "Keeps its distance from the deck",
    "fixed": "Keeps its height",
    "hull": "Moves with the hull around it",
}
Bounded = TypeVar("Bounded", Cell, Bulkhead)


def carried(ship: Ship, hull: Hull, warp: Warp, rules: Mapping[str, str]) -> Ship:
    """The ship on `hull`, which `warp` has made of its own.

    rules: a key of WEIGHT_RULES by the name of a weight; 'depth' for those not named.
    """
    if not warp.shifts:
        return replace(ship, hull=hull)
    mesh, depth = cache(warp.mesh), ship.basis.depth
    new_depth = warp.along(2, depth)

    def point(old: Point) -> Point:
        return as_point(warp(old))

    def limits(item: Bounded, **more: Any) -> Bounded:
        for axis, name in enumerate("xyz"):
            more[name] = tuple(warp.along(axis, end) for end in getattr(item, name))
        return replace(item, **more)

    def cell(old: Cell) -> Cell:
        return limits(old, inside=[*map(mesh, old.inside)], outside=[*map(mesh, old.outside)])

    def bulkhead(old: Bulkhead) -> Bulkhead:
        position = warp.along("xyz".index(old.axis), old.position)
        return limits(old, position=position, surface=old.surface and mesh(old.surface))

    def compartment(old: Compartment) -> Compartment:
        spaces = tuple(replace(each, point=point(each.point)) for each in old.spaces)
        return replace(old, cells=tuple(map(cell, old.cells)), spaces=spaces)

    def weight(old: Weight) -> Weight:
        (x, y, moved), z = point(old.cog), old.cog[2]
        heights = {"depth": z * new_depth / depth, "deck": z + new_depth - depth, "fixed": z}
        cog = x, y, heights.get(rules.get(old.name, "depth"), moved)
        return replace(old, cog=cog, solid=old.solid and mesh(old.solid))

    inputs = dict(ship.inputs)
    if "crew_positions" in inputs:
        inputs["crew_positions"] = list(map(point, inputs["crew_positions"]))
    if "propeller_top" in inputs:
        inputs["propeller_top"] = point((ship.ends[0], 0, inputs["propeller_top"]))[2]
    ends = warp.along(0, ship.ends[0]), warp.along(0, ship.ends[1])
    for key in inputs.keys() & {"rule_length", "subdivision_length"}:
        inputs[key] *= (ends[1] - ends[0]) / ship.length
    if "moulded_breadth" in inputs:
        inputs["moulded_breadth"] *= hull.mesh.extents[1] / ship.hull.mesh.extents[1]
    if "freeboard_deck" in inputs:
        inputs["freeboard_deck"] = [point((x, 0, z))[::2] for x, z in inputs["freeboard_deck"]]
    for key in inputs.keys() & {"keel_height", "summer_kg", "deck_line_depth"}:
        inputs[key] = warp.along(2, inputs[key])
    return replace(
        ship,
        hull=hull,
        design_draft=ship.design_draft and warp.along(2, ship.design_draft),
        perpendiculars=ship.perpendiculars and ends,
        depth=ship.depth and new_depth,
        bulkheads=tuple(map(bulkhead, ship.bulkheads)),
        compartments=tuple(map(compartment, ship.compartments)),
        openings=tuple(replace(each, position=point(each.position)) for each in ship.openings),
        lightship=tuple(map(weight, ship.lightship)),
        conditions=tuple(
            replace(c, weights=tuple(map(weight, c.weights))) for c in ship.conditions
        ),
        damages=tuple(replace(each, box=each.box and cell(each.box)) for each in ship.damages),
        superstructures=tuple(map(mesh, ship.superstructures)),
        buoyant_superstructures=tuple(map(mesh, ship.buoyant_superstructures)),
        deck_edge=tuple(map(point, ship.deck_edge)),
        windage_profile=tuple(point((x, 0, z))[::2] for x, z in ship.windage_profile),
        inputs=inputs,
        solas=ship.solas and _solas(ship.solas, warp, new_depth / depth),
    )


def _solas(old: Solas, warp: Warp, deeper: float) -> Solas:
    """Typed barriers are left to the arrangement, as the shell has moved."""

    def draft(each: IndexDraft) -> IndexDraft:
        return replace(
            each, draft=each.draft and warp.along(2, each.draft), kg=each.kg and each.kg * deeper
        )

    def zone(each: Zone) -> Zone:
        decks = each.decks and tuple(warp.along(2, z) for z in each.decks)
        return Zone(warp.along(0, each.aft), None, decks)

    drafts: dict[str, Any] = {name: draft(getattr(old, name)) for name in DRAFTS}
    return replace(old, zones=tuple(map(zone, old.zones)), **drafts)
