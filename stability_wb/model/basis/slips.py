"""The ranges beyond which an input cannot be meant for this hull, as in the wrong unit."""

from collections.abc import Iterator, Mapping
from math import inf
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from stability_wb.errors import InputError
from stability_wb.geometry.arrays import Floats
from stability_wb.geometry.mesh import Mesh
from stability_wb.model.basis.facts import Doubt, Topic, Weighing
from stability_wb.model.compartment import PURPOSES
from stability_wb.model.condition import Condition
from stability_wb.model.inputs import INPUTS
from stability_wb.model.solas import DRAFTS

if TYPE_CHECKING:
    from stability_wb.model.ship import Ship

_WATER = 0.3, 3.0  # t/m³
_ANY_FILL = 0.03, 20.0  # from half of liquid hydrogen to beyond mercury
_DENSEST_LIQUID = 4.0


class Range(NamedTuple):
    topic: Topic
    low: float
    high: float


def require_floatable(ship: "Ship", condition: Condition | None = None) -> None:
    """Raise an InputError for a slip that would spoil any floating position."""
    for doubt in (*afloat_slips(ship), *(loading_slips(ship, condition) if condition else ())):
        raise InputError(doubt.text)


def afloat_slips(ship: "Ship") -> Iterator[Doubt]:
    yield from _outside("The water's density", ship.density, "t/m³", Range(Topic.AFLOAT, *_WATER))
    if ship.perpendiculars is not None:
        (aft, forward), (stern, bow) = ship.perpendiculars, ship.hull.mesh.bounds[:, 0]
        length = bow - stern
        if forward - aft < length / 3 or max(stern - aft, forward - bow) > length / 4:
            yield _slip(
                Topic.AFLOAT,
                f"The perpendiculars are at x = {aft:g} and {forward:g} m, but the hull runs from "
                f"{stern:.6g} to {bow:.6g} m.",
            )


def loading_slips(ship: "Ship", condition: Condition) -> Iterator[Doubt]:
    hull = ship.hull.mesh
    where = f"in condition '{condition.name}'"
    lightship = ship.lightship if condition.with_lightship else ()
    weights = (*lightship, *condition.weights)
    if weights:
        # Room for a load on a long boom, or on a keel that is not modelled.
        size = hull.extents.max()
        low, high = hull.bounds + np.array([[-1.0, -1, -0.5], [1, 1, 2]]) * size
        centres = np.array([each.cog for each in weights])
        for number in np.flatnonzero(((centres < low) | (centres > high)).any(axis=1))[:1]:
            what = f"The centre of gravity of '{weights[number].name}' {where}"
            yield _far(Topic.AFLOAT, what, centres[number], hull)
    purposes = {each.name.casefold(): each.purpose for each in ship.compartments}
    for fill in condition.fills:
        if fill.density is not None:
            # Ballast may be solid, and a dry space may hold ore.
            purpose = purposes.get(fill.compartment.strip().casefold(), "void")
            is_liquid = PURPOSES[purpose].density is not None and purpose != "ballast"
            densest = _DENSEST_LIQUID if is_liquid else _ANY_FILL[1]
            limits = Range(Topic.AFLOAT, _ANY_FILL[0], densest)
            what = f"The density in '{fill.compartment}' {where}"
            yield from _outside(what, fill.density, "t/m³", limits)
    yield from _input_slips(ship, condition.inputs, f" {where}")


def ship_slips(ship: "Ship") -> Iterator[Doubt]:
    hull = ship.hull.mesh
    (_, _, keel), (_, _, top) = hull.bounds
    height = top - keel
    size = min(height, hull.extents[1])
    yield from afloat_slips(ship)
    depths = Range(Topic.DECK, keel + 0.08 * size, top + 2 * height)
    yield from _outside("The depth", ship.depth, "m", depths)
    drafts = Range(Topic.DECK, keel + 0.02 * size, top + height)
    yield from _outside("The design draught", ship.design_draft, "m", drafts)
    speeds = Range(Topic.SERVICE, 0, 120)
    yield from _outside("The service speed", ship.service_speed_kn, "kn", speeds)
    yield from _input_slips(ship, ship.inputs, "")
    for each in ship.openings:
        yield from _off_the_ship(Topic.INLETS, f"Opening '{each.name}'", [each.position], ship)
    yield from _off_the_ship(Topic.DECK, "A point of 'deck_edge'", ship.deck_edge, ship)
    for topic, key, rows in (
        (Topic.DECK, "freeboard_deck", ship.inputs.get("freeboard_deck", ())),
        (Topic.WINDAGE, "windage_profile", ship.windage_profile),
    ):
        points = [(x, hull.centroid[1], z) for x, z in rows]
        yield from _off_the_ship(topic, f"A point of '{key}'", points, ship, masts=True)
    middle, reach = hull.bounds.mean(axis=0), np.array([0.65, 0.8, inf]) * hull.extents
    for corner in (corner for house in ship.buoyant_superstructures for corner in house.bounds):
        if (np.abs(corner - middle) > reach).any():
            yield _far(Topic.AFLOAT, "A corner of a buoyant superstructure", corner, hull)
    crew = ship.inputs.get("crew_positions", ())
    yield from _off_the_ship(Topic.WAVES, "A point of 'crew_positions'", crew, ship, masts=True)
    for key in ("enclosed_superstructures", "trunks"):
        for aft, forward, high, wide in ship.inputs.get(key, ()):
            corners = [(x, hull.centroid[1] + wide / 2, top + high) for x in (aft, forward)]
            yield from _off_the_ship(Topic.LOAD_LINE, f"A corner of '{key}'", corners, ship)
    for name in DRAFTS if ship.solas else ():
        given = getattr(ship.solas, name)
        what = f"of the {name} draught in the SOLAS settings"
        heights = Range(Topic.INDEX, keel + 0.05 * size, top + hull.extents[0])
        yield from _outside(f"The KG {what}", given.kg, "m", heights)
        most = 0.2 * hull.extents[0]
        yield from _outside(f"The trim {what}", given.trim, "m", Range(Topic.INDEX, -most, most))


def _input_slips(ship: "Ship", inputs: Mapping[str, Any], where: str) -> Iterator[Doubt]:
    if not inputs:
        return
    hull = ship.hull.mesh
    (length, breadth, height), (keel, top) = hull.extents.tolist(), hull.bounds[:, 2].tolist()
    most_mass = hull.volume * ship.density
    ranges = {
        "rule_length": Range(Topic.LENGTH, length / 5, 3 * length),
        "subdivision_length": Range(Topic.INDEX, length / 2, 2 * length),
        "moulded_breadth": Range(Topic.BREADTH, breadth / 3, 2 * breadth),
        "keel_height": Range(Topic.KEEL, keel - height / 2, (keel + top) / 2),
        "bilge_keel_area": Range(Topic.BILGE, 0, 0.25 * length * breadth),
        "bilge_keel_length": Range(Topic.BILGE, 0, length),
        "bilge_keel_width": Range(Topic.BILGE, 0, 0.25 * breadth),
        "wind_pressure": Range(Topic.WINDAGE, 55, 20_000),
        "wind_area": Range(Topic.WINDAGE, 0, 10 * length**2),
        "wind_lever": Range(Topic.WINDAGE, 0, 3 * length),
        "passengers": Range(Topic.SERVICE, 0, most_mass / 0.075),  # 75 kg each: IS Code A 3.1
        "crowd_lever": Range(Topic.SERVICE, 0, 2 * breadth),
        "stowage_factor": Range(Topic.CARGO, 0.2, 8),
        "coaming_length": Range(Topic.CARGO, 0, length),
        "coaming_breadth": Range(Topic.CARGO, 0, 1.1 * breadth),
        "coaming_height": Range(Topic.CARGO, 0, height),
        "deadweight": Range(Topic.DEADWEIGHT, most_mass / 500, 50 * most_mass),
        "propeller_top": Range(Topic.DEADWEIGHT, -inf, top + height),
        "inert_gas_pressure": Range(Topic.DEADWEIGHT, 0, 500),
        "deck_thickness": Range(Topic.LOAD_LINE, 0, 0.3),
        "deck_line_depth": Range(Topic.LOAD_LINE, keel + height / 10, top + height / 2),
        "quarterdeck_length": Range(Topic.LOAD_LINE, 0, 1.1 * length),
        "quarterdeck_height": Range(Topic.LOAD_LINE, 0, max(height, 3)),
        "summer_kg": Range(Topic.LOAD_LINE, keel + 0.05 * min(height, breadth), top + length),
        "propeller_diameter": Range(Topic.WAVES, 0, max(breadth, height)),
        "roll_period": Range(Topic.WAVES, 0.1, 200),
    }
    for key, value in inputs.items():
        if key in ranges:
            yield from _outside(f"'{key}'{where}", value, INPUTS[key].unit, ranges[key])


def _outside(what: str, value: float | None, unit: str, limits: Range) -> Iterator[Doubt]:
    if value is not None and not limits.low <= value <= limits.high:
        side, limit = ("most", limits.high) if value > limits.high else ("least", limits.low)
        given, possible = (f"{number:.6g} {unit}".strip() for number in (value, round(limit, 3)))
        yield _slip(
            limits.topic,
            f"{what} is {given}, but can be at {side} {possible} here.",
            "Check its unit.",
        )


def _off_the_ship(
    topic: Topic, what: str, points: Any, ship: "Ship", masts: bool = False
) -> Iterator[Doubt]:
    """masts: the points may be as high as a mast, and reach over the ends like a boom."""
    hull = ship.hull.mesh
    points = np.reshape(points, (-1, 3))
    length, breadth, height = hull.extents
    houses = hull, *ship.houses
    low = np.min([each.bounds[0] for each in houses], axis=0)
    high = np.max([each.bounds[1] for each in houses], axis=0)
    along, up = (length / 2, 2 * length) if masts else (length / 5, 2 * max(breadth, height))
    low -= along, breadth / 2, height
    high += np.array([along, breadth / 2, up])
    for point in points[((points < low) | (points > high)).any(axis=1)][:1]:
        yield _far(topic, what, point, hull)


def _far(topic: Topic, what: str, point: Floats, hull: Mesh) -> Doubt:
    place = ", ".join(f"{coordinate:g}" for coordinate in point)
    spans = ", ".join(
        f"{axis} {low:z.4g} to {high:z.4g}"
        for axis, (low, high) in zip("xyz", hull.bounds.T.round(3), strict=True)
    )
    return _slip(topic, f"{what} is at ({place}) m, far from the hull, which spans {spans} m.")


def _slip(topic: Topic, text: str, remedy: str = "Check the unit and the origin.") -> Doubt:
    return Doubt(topic, Weighing.REFUSES, f"{text} {remedy}")
