"""Inputs that are possible in themselves, but disagree with each other or with the hull."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from stability_wb.geometry.arrays import Floats
from stability_wb.geometry.cutting import cut_level
from stability_wb.model.basis.facts import Doubt, Topic, Weighing
from stability_wb.model.basis.slips import ship_slips
from stability_wb.model.basis.windage import drawn_windage, hull_profile
from stability_wb.model.condition import Condition
from stability_wb.model.measured import Measured

if TYPE_CHECKING:
    from stability_wb.model.basis.basis import Basis

WARNS, WITHHOLDS = Weighing.WARNS, Weighing.WITHHOLDS
_NATURAL_WATER = 0.95, 1.25  # t/m³, from hot fresh water to the Dead Sea


def doubts_of(basis: "Basis") -> Iterator[Doubt]:
    """A slip comes alone, since all that is measured from it would be in doubt too."""
    ship = basis.ship
    slips = list(ship_slips(ship))
    yield from slips
    if any(each.topic in (Topic.AFLOAT, Topic.DECK) for each in slips):
        return
    if not _NATURAL_WATER[0] <= ship.density <= _NATURAL_WATER[1]:
        text = Measured("No sea or lake has a density of {:g t/m³}. Check it.", ship.density)
        yield Doubt(Topic.AFLOAT, WITHHOLDS, text)
    # Nothing is measured for a ship that has nothing typed to compare it with.
    if ship.depth is not None or ship.deck_edge or "freeboard_deck" in ship.inputs:
        yield from basis.deck.doubts
    refused = {each.topic for each in slips}
    yield from (each for each in _figures(basis) if each.topic not in refused)
    yield from _statements(basis)
    if "summer_kg" in ship.inputs and Topic.LOAD_LINE not in refused:
        for each in kg_doubts(basis, "summer_kg", ship.inputs["summer_kg"]):
            yield each._replace(topic=Topic.LOAD_LINE)
    for room in ship.compartments:
        if 0 < (room.permeability or 0) < 0.02:
            given = f"The permeability of '{room.name}' is {room.permeability:g}."
            remedy = "Give it as a share, such as 0.95, or as 0 if it is solid."
            yield Doubt(Topic.FLOODING, WITHHOLDS, f"{given} {remedy}")
            break


def _figures(basis: "Basis") -> Iterator[Doubt]:
    """Typed figures against measured ones, with the ratios that warn and that withhold."""
    inputs, hull = basis.ship.inputs, basis.ship.hull.mesh
    for key, topic, unit, measure, (usual, possible) in (
        ("rule_length", Topic.LENGTH, "m", lambda: basis.measured_length, (1.1, 1.35)),
        ("subdivision_length", Topic.INDEX, "m", lambda: hull.extents[0], (1.05, 1.2)),
        ("moulded_breadth", Topic.BREADTH, "m", lambda: basis.measured_breadth, (1.05, 1.6)),
        ("deadweight", Topic.DEADWEIGHT, "t", lambda: basis.measured_deadweight, (1.15, 2.0)),
    ):
        if key in inputs and (measured := measure()) is not None and measured > 0:
            ratio = max(inputs[key] / measured, measured / inputs[key])
            if ratio > usual:
                template = f"'{{}}' is {{:g {unit}}}, but the model gives {{:.5g {unit}}}."
                text: str = Measured(f"{template} Check it.", key, inputs[key], measured)
                yield Doubt(topic, WITHHOLDS if ratio > possible else WARNS, text)
    if "deck_line_depth" in inputs and abs(inputs["deck_line_depth"] / basis.depth - 1) > 0.25:
        text = Measured(
            "'deck_line_depth' is {:g m}, but the deck at side is at {:.3f m}. Check it.",
            inputs["deck_line_depth"],
            basis.depth,
        )
        yield Doubt(Topic.LOAD_LINE, WITHHOLDS, text)
    area, length, width = (inputs.get(f"bilge_keel_{size}") for size in ("area", "length", "width"))
    if area and length and width and area < 0.9 * 2 * length * width:
        text = Measured(
            "'bilge_keel_area' is {:g m²}, but two keels of the given length and width have "
            "{:.4g m²}. Make them agree.",
            area,
            2 * length * width,
        )
        yield Doubt(Topic.BILGE, WARNS, text)
    if not area and bool(length) != bool(width):
        text = "Bilge keels count only when both their length and width, or their area, are given."
        yield Doubt(Topic.BILGE, WARNS, text)


def _statements(basis: "Basis") -> Iterator[Doubt]:
    ship = basis.ship
    if basis.is_passenger_ship and ship.inputs.get("passenger_ship") is False:
        text = f"'passenger_ship' is false, but its {basis.passenger_statement} makes it one."
        yield Doubt(Topic.SERVICE, WARNS, f"{text} It is taken as one.")
    most = basis.most_passengers_aboard
    if ship.solas and ship.solas.passengers is not None and most > ship.solas.passengers:
        text = (
            f"A condition carries {most:g} passengers, but the SOLAS settings have "
            f"{ship.solas.passengers:g}. Make them agree."
        )
        yield Doubt(Topic.INDEX, WITHHOLDS, text)
    if ship.design_draft is not None and ship.depth is not None and ship.design_draft > ship.depth:
        text = Measured(
            "The design draught, {:g m}, is above the depth, {:g m}. Check both.",
            ship.design_draft,
            ship.depth,
        )
        yield Doubt(Topic.DECK, WITHHOLDS, text)


def kg_doubts(basis: "Basis", name: str, kg: float) -> Iterator[Doubt]:
    keel = float(basis.ship.hull.mesh.bounds[0, 2])
    where = f"In condition '{name}'"
    # Structure alone lies higher than a fifth of the depth.
    if (share := (kg - keel) / (basis.depth - keel)) < 0.2:
        text = Measured(
            "{}, KG is {:z.3f m}, which is too low to believe with the deck at {:.3f m}. Check the "
            "heights of the weights, which count from the baseline.",
            where,
            kg,
            basis.depth,
        )
        yield Doubt(Topic.AFLOAT, WITHHOLDS if share < 0.1 else WARNS, text)


def mass_doubts(basis: "Basis", name: str, mass: float) -> Iterator[Doubt]:
    if (draft := basis.ship.design_draft) is None:
        return
    displacement = basis.ship.density * float(cut_level(basis.ship.hull.mesh, draft).volume[0])
    if mass > 1.25 * displacement:
        text = Measured(
            "Condition '{}' weighs {:.0f t}, but the ship displaces {:.0f t} at its design draught "
            "of {:g m}. Check both.",
            name,
            mass,
            displacement,
            draft,
        )
        yield from (Doubt(topic, WITHHOLDS, text) for topic in (Topic.DEADWEIGHT, Topic.LOAD_LINE))


def windage_doubts(
    basis: "Basis", condition: Condition, up: Floats, level: float
) -> Iterator[Doubt]:
    if not condition.inputs.keys() & {"wind_area", "wind_lever"}:
        return
    ship = basis.ship
    where = f"In condition '{condition.name}'"
    bare = drawn_windage(hull_profile(ship.hull.mesh), up, level)
    drawn = drawn_windage(basis.profile(condition), up, level)
    for key, unit, least, shown in (
        ("wind_area", "m²", bare.area, drawn.area),
        ("wind_lever", "m", bare.lever, drawn.lever),
    ):
        if (typed := condition.inputs.get(key, shown)) < 0.9 * shown:
            template = (
                f"{{}}, '{{}}' is {{:g {unit}}}, but the model shows {{:.4g {unit}}}. Check it."
            )
            weighing = WITHHOLDS if typed < max(0.7 * least, 0.5 * shown) else WARNS
            yield Doubt(Topic.WINDAGE, weighing, Measured(template, where, key, typed, shown))
