"""The basis in words: each fact with its source, and what a verdict assumes of them."""

from collections.abc import Collection, Iterator
from typing import TYPE_CHECKING

import numpy as np

from stability_wb.model.basis.facts import Fact, Source, Topic
from stability_wb.model.basis.windage import drawn_windage
from stability_wb.model.compartment import PURPOSES
from stability_wb.model.measured import Measured, joined

if TYPE_CHECKING:
    from stability_wb.model.basis.basis import Basis

TYPED, MEASURED, ASSUMED = Source
# By a fact's key: the topic that rests on it, and its short name in a sentence.
_MAIN_DIMENSIONS = {
    "length": (Topic.LENGTH, "L"),
    "subdivision_length": (Topic.INDEX, "Ls"),
    "breadth": (Topic.BREADTH, "B"),
    "depth": (Topic.DECK, "D"),
    "keel": (Topic.KEEL, "keel"),
}
_ASSUMED_DECKED = "The deck was not modelled, and is assumed watertight."
_TAKEN_AS_OPEN = "The deck was not modelled, so a pass must hold with the hull open."
_NO_OPENING = "No unprotected opening is given: the hull is taken as tight at any heel."


def facts_of(basis: "Basis") -> Iterator[Fact]:
    yield from _dimensions(basis)
    yield from _service(basis)
    yield from _windage(basis)
    yield from _bilge(basis)
    yield from _inlets(basis)


def assumptions_of(basis: "Basis", topics: Collection[Topic]) -> Iterator[str]:
    ship, keels = basis.ship, basis.bilge_keels
    if Topic.INLETS in topics:
        if basis.is_deck_unknown:
            yield _TAKEN_AS_OPEN if basis.is_open else _ASSUMED_DECKED
        if not any(each.kind == "unprotected" for each in basis.openings):
            yield _NO_OPENING
    lowered = [c for c in ship.compartments if c.floodable_share < PURPOSES[c.purpose].permeability]
    if Topic.FLOODING in topics and lowered:
        listed = ", ".join(f"'{each.name}' {each.floodable_share:g}" for each in lowered[:4])
        more = " and more" if len(lowered) > 4 else ""
        yield f"Permeabilities are typed below the usual: {listed}{more}."
    if Topic.WINDAGE in topics and ship.buoyant_superstructures:
        yield "Buoyant superstructures are weathertight but for the openings given."
    if Topic.SERVICE in topics and not basis.is_passenger_ship:
        yield "It is not a passenger ship."
    if Topic.DECK in topics and basis.deck.source == ASSUMED:
        yield "The deck at side is level at the typed depth."
    if Topic.BILGE in topics and not basis.has_sharp_bilge and keels.source == ASSUMED:
        if not keels.area:
            yield "It has no bilge keels."
        elif Topic.WAVES in topics:
            yield Measured("Its bilge keels are {:.1f [m]} by {:.2f m}.", keels.length, keels.width)
    facts = {fact.key: fact for fact in _dimensions(basis) if fact.source == MEASURED}
    measured = [
        Measured("{} {:.2f m}", symbol, facts[key].value)
        for key, (topic, symbol) in _MAIN_DIMENSIONS.items()
        if key in facts and topic in topics and (topic != Topic.KEEL or basis.keel)
    ]
    if measured:
        yield Measured("Measured on the hull: {}.", joined(*measured, between=", "))


def _source(is_typed: object) -> Source:
    return TYPED if is_typed else MEASURED


def _dimensions(basis: "Basis") -> Iterator[Fact]:
    ship, deck = basis.ship, basis.deck

    def length(key: str, title: str, value: float, typed_as: str, note: str) -> Fact:
        if typed_as in ship.inputs:
            return Fact(key, title, value, "m", TYPED, typed_as)
        return Fact(key, title, value, "m", MEASURED, typed_as, note)

    note: str = Measured("On the waterline at {:.3f m}.", basis.load_line_draft)
    yield length("length", "Load line length L", basis.length, "rule_length", note)
    title = "Between perpendiculars Lpp"
    source = _source(ship.perpendiculars)
    note = Measured("From x = {:z.3f [m]} to {:z.3f m}.", *ship.ends)
    yield Fact("lpp", title, ship.length, "m", source, "perpendiculars", note)
    key = "subdivision_length"
    note = "Of the watertight hull."
    yield length(key, "Subdivision length Ls", basis.subdivision_length, key, note)
    note = "The greatest up to the deck at side, without wings or fenders."
    yield length("breadth", "Moulded breadth B", basis.breadth, "moulded_breadth", note)
    source = _source(ship.depth == basis.depth or deck.source == TYPED)
    note = "From the keel to the deck at side, amidships."
    yield Fact("depth", "Moulded depth D", basis.depth - basis.keel, "m", source, "depth", note)
    yield length("keel", "Height of the keel", basis.keel, "keel_height", "Amidships.")
    low, high = basis.deck_line[:, 1].min(), basis.deck_line[:, 1].max()
    line = Measured("z {:.3f [m]} to {:.3f m}", low, high)
    line = Measured("level at {:.3f m}", low) if high - low < 5e-4 else line
    others = (f"Another reading is plausible, and needs {r.question}." for r in deck.readings[:1])
    note = joined(deck.note, *others)
    yield Fact("deck_at_side", "Deck at side", line, "", deck.source, "freeboard_deck", note)


def _service(basis: "Basis") -> Iterator[Fact]:
    statement, inputs = basis.passenger_statement, basis.ship.inputs
    service = "passenger ship" if statement else "not a passenger ship"
    source = TYPED if statement or "passenger_ship" in inputs else ASSUMED
    note = f"By its {statement}." if statement else ""
    yield Fact("service", "Service", service, "", source, "passenger_ship", note)
    source = TYPED if basis.ship_type else ASSUMED
    yield Fact("ship_type", "Type", basis.ship_type or "no special type", "", source, "ship_type")
    if (deadweight := basis.deadweight) is not None:
        source = _source("deadweight" in inputs)
        yield Fact("deadweight", "Deadweight", deadweight, "t", source, "deadweight")


def _windage(basis: "Basis") -> Iterator[Fact]:
    ship = basis.ship
    draft = ship.design_draft or basis.keel + 0.6 * (basis.depth - basis.keel)
    drawn = drawn_windage(basis.profile(), np.array([0.0, 0, 1]), draft)
    source = _source(ship.windage_profile)
    note = Measured("At a draught of {:.3f m}, without deck cargo.", draft)
    yield Fact("wind_area", "Windage area", drawn.area, "m²", source, "windage_profile", note)
    note = Measured("To the centre of the profile under water, {:.3f m} down.", drawn.depth)
    yield Fact("wind_lever", "Windage lever Z", drawn.lever, "m", source, "windage_profile", note)


def _bilge(basis: "Basis") -> Iterator[Fact]:
    inputs, keels = basis.ship.inputs, basis.bilge_keels
    shape = "sharp" if basis.has_sharp_bilge else "round"
    yield Fact("bilge", "Bilge", shape, "", _source("bilge" in inputs), "bilge")
    how = "Two of" if keels.source == TYPED else "Assumed to be two of"
    note: str = Measured("{} {:.1f [m]} by {:.2f m}.", how, keels.length, keels.width)
    source, note = (TYPED, note) if keels.area else (keels.source, "")
    yield Fact("bilge_keels", "Bilge keels", keels.area, "m²", source, "bilge_keel_area", note)


def _inlets(basis: "Basis") -> Iterator[Fact]:
    ship = basis.ship
    state = "open" if basis.is_open else "decked"
    if basis.is_deck_unknown:
        source = ASSUMED
        note = _TAKEN_AS_OPEN if basis.is_open else _ASSUMED_DECKED
    else:
        source = _source("deck" in ship.inputs)
        note = "Water enters at the rim." if basis.is_open else ""
    yield Fact("deck", "Decked or open", state, "", source, "deck", note)
    kinds = [each.kind for each in ship.openings]
    counts = ", ".join(f"{kinds.count(kind)} {kind}" for kind in dict.fromkeys(kinds))
    is_tight = not any(each.kind == "unprotected" for each in basis.openings)
    source = TYPED if kinds else ASSUMED
    note = _NO_OPENING if is_tight else ""
    yield Fact("openings", "Openings", counts or "none", "", source, "opening", note)
    if count := len(ship.buoyant_superstructures):
        note = "They count for the intact ship, and not after damage."
        yield Fact("buoyant", "Buoyant superstructures", str(count), "", TYPED, "buoyant", note)
