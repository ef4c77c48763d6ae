"""The deck at side: one line for freeboard, margin line and deck-edge angle."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from stability_wb.geometry.arrays import Floats
from stability_wb.model.basis.divisions import main_divisions
from stability_wb.model.basis.facts import Doubt, Reading, Source, Topic, Weighing
from stability_wb.model.basis.survey import Raised, Sections, sections_of, survey_of
from stability_wb.model.measured import Measured

if TYPE_CHECKING:
    from stability_wb.model.ship import Ship

# As shares of the depth. Heights within the first agree; within the second they are one deck's.
_AGREEMENT, _SAME_DECK = 0.006, 0.05
_ON_THE_DECK = frozenset({Topic.DECK, Topic.DEPTH, Topic.LENGTH, Topic.BREADTH})


@dataclass(frozen=True, eq=False)
class Deck:
    """edge: points (n, 3), on both sides. depth: its height amidships, above the baseline.

    source, note: of the line. raised: what the hull shows of superstructures on it.
    bulkhead_top: where the main bulkheads end, if that is under a typed deck.
    """

    edge: Floats
    depth: float
    source: Source
    note: str = ""
    raised: tuple[Raised, ...] = ()
    readings: tuple[Reading, ...] = ()
    doubts: tuple[Doubt, ...] = ()
    bulkhead_top: float = np.inf

    @cached_property
    def profile(self) -> Floats:
        return profile_of(self.edge)


def profile_of(edge: Floats) -> Floats:
    """Rows (x, z) from aft, with the lower of the two sides."""
    points = _known(edge)[:, ::2].round(9)
    points = points[np.lexsort(points.T[::-1])]
    return points[np.diff(points[:, 0], prepend=-np.inf) > 0]


def deck_of(ship: "Ship") -> Deck:
    """A typed line comes first, then a typed depth, then the hull and its bulkheads."""
    decks = _Decks(ship)
    if ship.deck_edge or ship.inputs.get("freeboard_deck"):
        return decks.typed()
    return decks.measured() if ship.depth is None else decks.at_depth(ship.depth)


class _Decks:
    def __init__(self, ship: "Ship") -> None:
        self.ship = ship
        hull = ship.hull.mesh
        self.sections: Sections = sections_of(hull)
        self.survey = survey_of(hull, ship.design_draft)
        self.upper = survey_of(hull, ship.design_draft, True)
        self.depth = self.amidships(self.survey.deck)
        size = self.depth - float(hull.bounds[0, 2])
        self.agreement, self.same_deck = _AGREEMENT * size, _SAME_DECK * size

    def amidships(self, edge: Floats) -> float:
        return float(np.interp(self.ship.midships, *profile_of(edge).T))

    def measured(self) -> Deck:
        survey = self.survey
        readings = self.recess_readings()
        note = "The hull's deck, continued under its raised parts." if survey.raised else ""
        deck = Deck(_known(survey.deck), self.depth, Source.MEASURED, note, survey.raised)
        if (upper := self.amidships(self.upper.deck)) > self.depth + self.agreement:
            question = Measured(
                "the ship's depth: its deck at side may be the narrow one at {:.3f m}, or that at "
                "{:.3f m}",
                self.depth,
                upper,
            )
            readings.append(_reading(question, self.upper.deck))
        if (top := self.bulkhead_top(self.depth)) < np.inf:
            question = Measured(
                "the ship's depth: its bulkheads end at {:.3f m}, and its hull at {:.3f m}",
                top,
                self.depth,
            )
            readings = [_reading(question, survey.deck)]
            note = "Level with the tops of the main bulkheads."
            deck = Deck(_known(self.capped(top)), top, Source.MEASURED, note)
        return replace(deck, readings=tuple(readings))

    def recess_readings(self) -> list[Reading]:
        survey = self.survey
        x, z = profile_of(survey.deck).T
        dips = np.interp(x, *profile_of(survey.bridged).T) - z
        if dips.max() <= self.same_deck:
            return []
        question = Measured(
            "the ship's freeboard_deck: the low part near x = {:.1f m} may be the deck at side, or "
            "no deck at all",
            x[dips.argmax()],
        )
        return [_reading(question, line) for line in (survey.lowest, survey.bridged)]

    def at_depth(self, depth: float) -> Deck:
        deck = self.matching(depth) or self.unmatched(depth)
        return self.over_bulkheads(deck)

    def matching(self, depth: float) -> Deck | None:
        """The line of the hull that has this height amidships, if one has."""
        survey, upper = self.survey, self.upper
        stepped = "the ship's freeboard_deck, since its deck steps below the depth that is typed"
        for line, raised, readings in (
            (survey.deck, survey.raised, self.recess_readings()),
            (upper.deck, upper.raised, []),
            (survey.lowest, (), []),
            (survey.exposed, (), [_reading(stepped, survey.lowest)]),
            (upper.exposed, (), [_reading(stepped, survey.lowest)]),
        ):
            if abs(rise := depth - self.amidships(line)) <= self.agreement:
                edge = _known(line) + np.array([0, 0, rise])
                return Deck(edge, depth, Source.MEASURED, raised=raised, readings=tuple(readings))
        return None

    def unmatched(self, depth: float) -> Deck:
        if depth > self.depth:
            text = Measured(
                "The depth is given as {:g m}, but the hull's deck at side is at {:.3f m} "
                "amidships, which is taken. Correct the depth, or model the hull up to its deck.",
                depth,
                self.depth,
            )
            return replace(self.measured(), doubts=(Doubt(Topic.DEPTH, Weighing.WITHHOLDS, text),))
        if depth > self.depth - self.same_deck:
            edge = _known(self.survey.deck) - np.array([0, 0, self.depth - depth])
            note = "The hull's deck, lowered to the typed depth."
            readings = tuple(self.recess_readings())
            return Deck(edge, depth, Source.MEASURED, note, self.survey.raised, readings)
        note = "Level at the typed depth, as the hull is modelled above it."
        return Deck(_known(self.capped(depth), self.survey.deck), depth, Source.ASSUMED, note)

    def capped(self, height: float) -> Floats:
        """The hull's deck, and its side at this height where the deck is higher."""
        deck = self.survey.deck
        level = self.sections.edge_at(np.full(deck.shape[:2], height))
        return np.where(deck[..., 2:] > height, level, deck)

    def typed(self) -> Deck:
        ship = self.ship
        lines = {}
        if ship.deck_edge:
            points = np.vstack([ship.deck_edge, np.multiply(ship.deck_edge, (1, -1, 1))])
            lines["deck_edge"] = np.vstack([points, self.beyond(profile_of(points))])
        if rows := ship.inputs.get("freeboard_deck"):
            profile = np.array(sorted(rows, key=lambda row: row[0]))
            lines["freeboard_deck"] = np.vstack([self.along(profile), self.beyond(profile)])
        doubts = [doubt for key, line in lines.items() for doubt in self.above_hull(key, line)]
        if ship.deck_edge:
            doubts += self.inboard(np.array(ship.deck_edge))
        edge = _lower_of(*lines.values()) if len(lines) == 2 else next(iter(lines.values()))
        depth = self.amidships(edge)
        if ship.depth is not None and abs(ship.depth - depth) > self.agreement:
            text = Measured(
                "The depth is given as {:g m}, but the typed deck at side is at {:.3f m} "
                "amidships. The lower is taken. Make them agree.",
                ship.depth,
                depth,
            )
            doubts.append(Doubt(Topic.DEPTH, Weighing.WARNS, text))
        if ship.depth is not None and ship.depth <= depth + self.agreement:
            edge, depth = edge + np.array([0, 0, ship.depth - depth]), ship.depth
        # What stands on the hull's own deck stands on this one too, if they are the same.
        same = abs(depth - self.depth) <= self.agreement
        raised = self.survey.raised if same and self.follows(edge, self.survey.deck) else ()
        deck = Deck(edge, depth, Source.TYPED, raised=raised, doubts=tuple(doubts))
        return self.over_bulkheads(deck)

    def follows(self, edge: Floats, line: Floats) -> bool:
        x, z = profile_of(line).T
        return bool(np.abs(np.interp(x, *profile_of(edge).T) - z).max() <= self.same_deck)

    def along(self, profile: Floats) -> Floats:
        """Points on the side for a line in profile: at the stations within it, and at its own."""
        hull = profile_of(self.survey.exposed)
        x = self.sections.x
        within = (x >= profile[0, 0]) & (x <= profile[-1, 0])
        x = np.concatenate([x[within], profile[:, 0]])
        z = np.concatenate([np.interp(x[: within.sum()], *profile.T), profile[:, 1]])
        under = np.minimum(*(np.interp(self.sections.x, *line.T) for line in (profile, hull)))
        points = []
        sides = self.sections.edge_at(np.tile(under, (2, 1)))
        for side, exposed in zip(sides, self.survey.exposed, strict=True):
            known = _known(side, exposed)
            points.append(np.column_stack([x, np.interp(x, known[:, 0], known[:, 1]), z]))
        return np.vstack(points)

    def beyond(self, profile: Floats) -> Floats:
        """The rest of a typed line: the hull's deck if the line ends on it, or else level."""
        own = profile_of(self.survey.deck)
        x = self.sections.x
        parts = []
        for (end, z), outside in (
            (profile[0], x < profile[0, 0]),
            (profile[-1], x > profile[-1, 0]),
        ):
            is_on_it = z >= np.interp(end, *own.T) - self.agreement
            parts.append((self.survey.deck if is_on_it else self.capped(z))[:, outside])
        return _known(np.concatenate(parts, axis=1))

    def above_hull(self, key: str, edge: Floats) -> list[Doubt]:
        x, z = profile_of(edge).T
        top = profile_of(self.upper.rim)
        # Either neighbour will do, as a typed step may stand between two stations.
        spacing = self.sections.x[1] - self.sections.x[0]
        tops = np.max([np.interp(x + way * spacing, *top.T) for way in (-1, 0, 1)], axis=0)
        if (z - tops).max() <= self.same_deck:
            return []
        at = (z - tops).argmax()
        text = Measured(
            "'{}' is at z = {:.3f m} near x = {:.1f m}, but the hull's side ends at {:.3f m} "
            "there. Correct it, or model the hull up to its deck.",
            key,
            z[at],
            x[at],
            tops[at],
        )
        return [Doubt(Topic.DECK, Weighing.WITHHOLDS, text)]

    def inboard(self, points: Floats) -> list[Doubt]:
        side = _known(self.survey.deck[0])
        out = np.interp(points[:, 0], side[:, 0], np.abs(side[:, 1]))
        if (np.abs(points[:, 1]) >= 0.7 * out).any():
            return []
        text = "Every point of 'deck_edge' lies well inboard of the hull's side. Give each its y."
        return [Doubt(Topic.DECK, Weighing.WITHHOLDS, text)]

    def over_bulkheads(self, deck: Deck) -> Deck:
        if (top := self.bulkhead_top(deck.depth)) == np.inf:
            return deck
        text = Measured(
            "The main bulkheads end at {:.3f m}, under the deck at side at {:.3f m}. The margin "
            "line follows them. If the freeboard deck does too, give that depth.",
            top,
            deck.depth,
        )
        doubt = Doubt(Topic.DECK, Weighing.WARNS, text)
        return replace(deck, bulkhead_top=top, doubts=(*deck.doubts, doubt))

    def bulkhead_top(self, depth: float) -> float:
        """Where most of the main transverse bulkheads end, if that is below `depth`."""
        keel = self.ship.hull.mesh.bounds[0, 2]
        waterline = self.ship.design_draft or keel + 0.4 * (depth - keel)
        tops: dict[float, float] = {}
        for x, top in main_divisions(self.ship):
            if top > waterline:
                tops[x] = max(tops.get(x, -np.inf), top)
        low = [top for top in tops.values() if top < depth - self.same_deck]
        return min(low) if len(low) > max(1, len(tops) / 2) else np.inf


def _known(points: Floats, otherwise: Floats | None = None) -> Floats:
    """The points (n, 3) that are numbers; if there is none, those of `otherwise`."""
    flat = points.reshape(-1, 3)
    known = flat[np.isfinite(flat).all(axis=1)]
    return known if len(known) or otherwise is None else _known(otherwise)


def _lower_of(first: Floats, second: Floats) -> Floats:
    """The points of two typed lines, each brought down to the other where that is lower."""
    points = np.vstack([first, second])
    for line in (first, second):
        points[:, 2] = np.minimum(points[:, 2], np.interp(points[:, 0], *profile_of(line).T))
    return points


def _reading(question: str, line: Floats) -> Reading:
    changes = {"deck_edge": tuple(map(tuple, _known(line).tolist())), "depth": None}
    return Reading(_ON_THE_DECK, question, changes)
