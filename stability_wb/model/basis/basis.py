"""The facts of one ship, each found when it is first asked for."""

from collections.abc import Collection, Iterator
from dataclasses import replace
from functools import cached_property
from itertools import product
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from stability_wb.errors import InputError
from stability_wb.geometry.arrays import Floats
from stability_wb.geometry.cutting import cut_level
from stability_wb.geometry.sections import station
from stability_wb.model.basis import contradictions, dimensions, listing
from stability_wb.model.basis.deck import Deck, deck_of
from stability_wb.model.basis.facts import Doubt, Fact, Reading, Source, Topic, Weighing
from stability_wb.model.basis.rim import has_invented_deck, rim_of
from stability_wb.model.basis.windage import Windage, outline_of, profile_of, windage_of
from stability_wb.model.compartment import Opening
from stability_wb.model.condition import Condition
from stability_wb.model.measured import Measured

if TYPE_CHECKING:
    from stability_wb.model.ship import Ship

SHORTEST_ASSUMED_DECKED = 24.0  # m of hull
MOST_PASSENGERS_OF_A_CARGO_SHIP = 12  # SOLAS I/2
_USUAL_BILGE_KEEL = 0.3  # of L
_NARROWEST_BILGE_KEEL = 0.01  # of B, where Ikeda's method ends


class BilgeKeels(NamedTuple):
    """area: of all of them, with a bar keel. length, width: of one. source: of those two."""

    area: float
    length: float
    width: float
    source: Source


class Basis:
    """What every rule knows of a ship. Lengths are in metres, and heights above the baseline.

    Users read the attributes below; the other members serve the rules.

    Attributes
    ----------
    facts : tuple of Fact
        Every fact, with its source.
    length, subdivision_length, breadth : float
        The load line length L, the subdivision length Ls and the moulded breadth B, m.
    depth, keel : float
        The heights of the deck at side and of the moulded keel amidships, m.
    """

    def __init__(self, ship: "Ship") -> None:
        self.ship, self._hull, self._inputs = ship, ship.hull.mesh, ship.inputs
        self._read: dict[frozenset[Topic], list[tuple[str, Ship]]] = {}

    @property
    def size(self) -> float:
        """The hull's overall breadth. It sets steps and tolerances, and is no rule's B."""
        return self.ship.breadth

    @cached_property
    def deck(self) -> Deck:
        return deck_of(self.ship)

    @cached_property
    def deck_edge(self) -> Floats:
        """Points (n, 3) of the deck at side, on both sides. Wings reach out beyond it."""
        edge = self.deck.edge.copy()
        if self.deck.source != Source.TYPED and "moulded_breadth" not in self._inputs:
            edge[:, 1] = edge[:, 1].clip(*self._sides[0])
        return edge

    @property
    def deck_line(self) -> Floats:
        """The same in profile: rows (x, z) from aft, with the lower of the two sides."""
        return self.deck.profile

    @cached_property
    def bulkhead_deck_edge(self) -> Floats:
        """The deck at side, but no higher than the main bulkheads reach."""
        return np.minimum(self.deck_edge, (np.inf, np.inf, self.deck.bulkhead_top))

    @property
    def freeboard_deck_span(self) -> tuple[float, float] | None:
        """From where to where the freeboard deck is typed, if it is."""
        places = [x for x, _ in self._inputs.get("freeboard_deck", ())]
        return (min(places), max(places)) if places else None

    def breadth_below(self, level: float) -> float:
        """The greatest moulded breadth at or below a height, as SOLAS and MARPOL measure it."""
        share = dimensions.breadth_below(self._hull, level) / self.measured_breadth
        return self.breadth * min(share, 1.0) if share else self.breadth

    def breadth_at(self, x: float) -> float:
        """Of the section at x, without wings; 0 off the hull."""
        y = station(self._hull, x)[..., 1]
        return min(float(np.ptp(y)), self.breadth) if y.size else 0.0

    @property
    def depth(self) -> float:
        """The height of the deck at side amidships. It is D if the keel is at 0."""
        return self.deck.depth

    @cached_property
    def keel(self) -> float:
        """The height of the moulded keel amidships."""
        return self._inputs.get("keel_height", dimensions.keel_of(self._hull, self.ship.midships))

    @cached_property
    def _sides(self) -> tuple[Floats, Floats]:
        return dimensions.sides_of(self._hull, self.deck_line.tobytes())

    @cached_property
    def measured_breadth(self) -> float:
        return float(np.ptp(self._sides[0]))

    @cached_property
    def breadth(self) -> float:
        """B: moulded, the greatest up to the deck at side."""
        return self._inputs.get("moulded_breadth") or self.measured_breadth

    @cached_property
    def load_line_draft(self) -> float:
        """The waterline at 85 % of the least moulded depth, on which L is measured: ICLL 3(1)."""
        x, z = self.deck_line.T
        aft, forward = self.ship.ends
        middle = np.abs(x - self.ship.midships) <= 0.3 * (forward - aft)
        return self.keel + 0.85 * (float(z[middle].min(initial=self.depth)) - self.keel)

    @cached_property
    def measured_length(self) -> float:
        """By ICLL 3(1), with the rudder stock at the aft perpendicular if the ship has one."""
        aft, stem = dimensions.waterline_ends(self._hull, self.load_line_draft)
        x, z = self.deck_line.T
        aft = float(x[z < self.load_line_draft].min(initial=aft))  # a low stern lies under it
        perpendiculars = self.ship.perpendiculars
        return max(0.96 * (stem - aft), stem - perpendiculars[0] if perpendiculars else 0.0)

    @cached_property
    def length(self) -> float:
        """L of the Load Line Convention, which the IS Code, MARPOL and SOLAS share."""
        return self._inputs.get("rule_length") or self.measured_length

    @cached_property
    def length_ends(self) -> tuple[float, float]:
        """x of the two ends of L. The forward one is the stem on its waterline."""
        stem = dimensions.waterline_ends(self._hull, self.load_line_draft)[1]
        return stem - self.length, stem

    @property
    def subdivision_length(self) -> float:
        """Ls of SOLAS II-1/2: that of the watertight hull."""
        return self._inputs.get("subdivision_length") or float(self._hull.extents[0])

    @property
    def most_passengers_aboard(self) -> float:
        """In any of the ship's conditions."""
        return max((each.inputs.get("passengers", 0) for each in self.ship.conditions), default=0)

    @cached_property
    def passenger_statement(self) -> str:
        """The input that makes it a passenger ship; empty if none does."""
        ship = self.ship
        most = max(self.most_passengers_aboard, (ship.solas and ship.solas.passengers) or 0)
        statements = {
            "passenger_ship": self._inputs.get("passenger_ship"),
            "rules": "passenger" in (name.strip().casefold() for name in ship.rules),
            "ship_type of [solas]": ship.solas and ship.solas.ship_type == "passenger",
            "passengers": most > MOST_PASSENGERS_OF_A_CARGO_SHIP,
        }
        return next((key for key, is_made in statements.items() if is_made), "")

    @property
    def is_passenger_ship(self) -> bool:
        return bool(self.passenger_statement)

    def carries_passengers(self, condition: Condition) -> bool:
        """Also true of a loading that is not one of the ship's own."""
        aboard = condition.inputs.get("passengers", 0)
        return self.is_passenger_ship or aboard > MOST_PASSENGERS_OF_A_CARGO_SHIP

    @property
    def ship_type(self) -> str | None:
        """The type of cargo ship, as typed."""
        return self._inputs.get("ship_type")

    @cached_property
    def measured_deadweight(self) -> float | None:
        ship = self.ship
        if ship.design_draft is None or not ship.lightship:
            return None
        displacement = ship.density * float(cut_level(self._hull, ship.design_draft).volume[0])
        return displacement - sum(weight.mass for weight in ship.lightship)

    @property
    def deadweight(self) -> float | None:
        """In tonnes: as typed, or else what the ship carries at its design draught."""
        return self._inputs.get("deadweight") or self.measured_deadweight

    @cached_property
    def has_sharp_bilge(self) -> bool:
        if "bilge" in self._inputs:
            return self._inputs["bilge"] == "sharp"
        return dimensions.has_sharp_bilge(self._hull, self.ship.midships, self.depth)

    @cached_property
    def bilge_keels(self) -> BilgeKeels:
        """Keels that are given by their area alone are taken as a pair of the usual length."""
        area, length, width = (
            self._inputs.get(f"bilge_keel_{size}", 0.0) for size in ("area", "length", "width")
        )
        if length and width:
            return BilgeKeels(area or 2 * length * width, length, width, Source.TYPED)
        if not area:
            source = Source.TYPED if "bilge_keel_area" in self._inputs else Source.ASSUMED
            return BilgeKeels(0.0, 0.0, 0.0, source)
        narrowest = _NARROWEST_BILGE_KEEL * self.breadth
        usual = max(area / 2 / (_USUAL_BILGE_KEEL * self.length), narrowest)
        length = length or area / 2 / (width or usual)
        return BilgeKeels(area, length, area / 2 / length, Source.ASSUMED)

    @cached_property
    def is_deck_unknown(self) -> bool:
        """Whether the hull came without a deck, and nobody has said that it has one or not."""
        return "deck" not in self._inputs and has_invented_deck(self.ship.hull)

    @cached_property
    def is_open(self) -> bool:
        if self.is_deck_unknown:
            return bool(self._hull.extents[0] < SHORTEST_ASSUMED_DECKED - 1e-6)
        return self._inputs.get("deck") == "open"

    @cached_property
    def openings(self) -> tuple[Opening, ...]:
        """Where water enters: the ship's openings, and points along the rim of an open hull."""
        rim = rim_of(self.ship.hull, self.ship.design_draft) if self.is_open else ()
        return (*self.ship.openings, *rim)

    @property
    def roofs(self) -> list[tuple[float, float, float]]:
        """The ends of each superstructure's top, on the centreline."""
        return [(x, 0.0, each.bounds[1, 2]) for each in self.ship.houses for x in each.bounds[:, 0]]

    @property
    def is_bare(self) -> bool:
        """Whether nothing but the hull is given for the wind to act on."""
        has_solids = any(each.solid is not None for each in self.ship.lightship)
        return not (self.roofs or self.ship.windage_profile or has_solids)

    def profile(self, condition: Condition | None = None) -> Floats:
        """The side view, above and under water, as rectangles: rows x, width, low, high."""
        return profile_of(self.ship, condition)

    def outline(self, condition: Condition | None = None) -> Floats:
        """The edges of that side view, to be drawn: segments (n, 2, 2) of x and z."""
        return outline_of(self.profile(condition))

    def windage(self, condition: Condition, up: Floats, level: float) -> Windage:
        """Of the upright ship in a condition, whose sea is where `up`·x equals `level`."""
        return windage_of(self.ship, condition, up, level)

    @cached_property
    def facts(self) -> tuple[Fact, ...]:
        """Every fact, with its source."""
        return tuple(listing.facts_of(self))

    def assumptions(self, topics: Collection[Topic]) -> list[str]:
        """What was not typed of these topics, as sentences, with the weightiest first."""
        return list(listing.assumptions_of(self, topics))

    @cached_property
    def doubts(self) -> tuple[Doubt, ...]:
        """Of the ship's own inputs, and not of its loadings."""
        return tuple(contradictions.doubts_of(self))

    def kg_doubts(self, name: str, kg: float) -> list[Doubt]:
        """Of the loading of this name, with G at the height `kg`."""
        return list(contradictions.kg_doubts(self, name, kg))

    def mass_doubts(self, name: str, mass: float) -> list[Doubt]:
        """Of the design draught, beside a loading of this name and of `mass` tonnes."""
        return list(contradictions.mass_doubts(self, name, mass))

    def windage_doubts(self, condition: Condition, up: Floats, level: float) -> list[Doubt]:
        """Of what a condition types, as it floats upright at this waterline."""
        return list(contradictions.windage_doubts(self, condition, up, level))

    def require_plausible(self, topics: Collection[Topic]) -> None:
        """Raise an InputError for an input of these topics that cannot be meant."""
        for doubt in self.doubts:
            if doubt.weighing == Weighing.REFUSES and doubt.topic in {Topic.AFLOAT, *topics}:
                raise InputError(doubt.text)

    @property
    def questions(self) -> tuple[str, ...]:
        """The inputs that would settle each thing that can be read in more than one way."""
        return tuple(dict.fromkeys(each.question for group in self._readings() for each in group))

    def other_readings(self, topics: Collection[Topic]) -> list[tuple[str, "Ship"]]:
        """The ship as it could also be understood, each with the input that would settle it."""
        key = frozenset(topics)
        if key not in self._read:
            groups = ([r for r in group if r.topics & key] for group in self._readings())
            choices = product(*([None, *group] for group in groups))
            chosen = ([each for each in choice if each] for choice in choices)
            self._read[key] = [(some[0].question, self._read_as(some)) for some in chosen if some]
        return self._read[key]

    def _readings(self) -> Iterator[Collection[Reading]]:
        """In groups. Those of one group exclude each other."""
        if self.is_deck_unknown and self.is_open:
            question = "to know whether the hull is decked or open, as its deck was not modelled"
            question += ": give 'deck'"
            yield [Reading(frozenset({Topic.INLETS}), question, inputs={"deck": "decked"})]
        yield self.deck.readings
        moulded, overall = map(float, np.ptp(self._sides, axis=1))
        if "moulded_breadth" not in self._inputs and overall > 1.02 * moulded:
            question = Measured(
                "the ship's moulded_breadth: it is {:.3f m} over the side, and {:.3f m} over wings",
                moulded,
                overall,
            )
            on_the_side = frozenset({Topic.BREADTH, Topic.DECK})
            yield [Reading(on_the_side, question, inputs={"moulded_breadth": overall})]

    def _read_as(self, readings: list[Reading]) -> "Ship":
        changes = {key: value for each in readings for key, value in each.changes.items()}
        inputs = {key: value for each in readings for key, value in each.inputs.items()}
        return replace(self.ship, **changes, inputs={**self._inputs, **inputs})
