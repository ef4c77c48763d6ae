"""The deck at side, as the hull's geometry alone shows it."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from stability_wb.geometry.arrays import Floats
from stability_wb.geometry.mesh import Mesh
from stability_wb.geometry.sections import station
from stability_wb.model.basis.ledges import HalfSection, Ledge
from stability_wb.model.basis.steps import lowest_line, over_recesses, runs_of, steps_of
from stability_wb.progress import checkpoint
from stability_wb.store import per_mesh

SIDES = (1, -1)
_STATIONS = 81
# As shares of the overall breadth.
_NARROWEST_DECK = 0.005
_SUPERSTRUCTURE_SET_IN = 0.04  # ICLL 3(10): sides no further inboard may count as the ship's
_CENTRAL = 0.2
# As shares of the length.
_LONGEST_RECESS, _END = 0.12, 0.15
_LEAST_STEP = 0.02  # of the depth


class Raised(NamedTuple):
    """A part of the hull that stands above the deck from side to side, such as a forecastle."""

    aft: float
    forward: float
    height: float


@dataclass(frozen=True, eq=False)
class Sections:
    """The hull's sections at the stations `x`, by side and station."""

    x: Floats
    middle: float
    breadth: float
    halves: tuple[tuple[HalfSection, ...], ...]

    @cached_property
    def ledges(self) -> list[list[list[Ledge]]]:
        return [[half.ledges() for half in side] for side in self.halves]

    def edge_at(self, heights: Floats) -> Floats:
        """Points (sides, stations, 3) on the side at these heights; NaN where there is no side."""
        out = [
            [half.side_at(z) for half, z in zip(side, levels.tolist(), strict=True)]
            for side, levels in zip(self.halves, heights, strict=True)
        ]
        return self.points(np.array(out), heights)

    def points(self, out: Floats, z: Floats) -> Floats:
        y = self.middle + np.array(SIDES)[:, None] * out
        points = np.stack(np.broadcast_arrays(self.x, y, z), axis=-1)
        return np.where(np.isfinite(points).all(axis=-1, keepdims=True), points, np.nan)


@dataclass(frozen=True, eq=False)
class DeckSurvey:
    """Each line is (sides, stations, 3), with NaN where the station has no deck.

    exposed: the first deck that is met going up the side. rim: the top of the side there.
    deck: the same, continued under what is raised. It keeps its short recesses.
    lowest, bridged: with those recesses taken for the deck itself, and for no deck at all.
    """

    exposed: Floats
    rim: Floats
    deck: Floats
    lowest: Floats
    bridged: Floats
    raised: tuple[Raised, ...]


@per_mesh(1)
def sections_of(hull: Mesh) -> Sections:
    x = np.linspace(hull.bounds[0, 0], hull.bounds[1, 0], _STATIONS)
    middle, breadth = float(hull.bounds[:, 1].mean()), float(hull.extents[1])
    cuts = []
    for here in x:
        checkpoint()
        cuts.append(station(hull, here))
    halves = (tuple(HalfSection(cut, middle, side, breadth) for cut in cuts) for side in SIDES)
    return Sections(x, middle, breadth, tuple(halves))


@per_mesh(8)
def survey_of(hull: Mesh, draft: float | None, over_narrow_decks: bool = False) -> DeckSurvey:
    """draft: the design draught, which tells bulbs and pontoons from decks if it is known.

    over_narrow_decks: take a side that is set in as little as a superstructure's for the ship's.
    """
    sections, keel = sections_of(hull), float(hull.bounds[0, 2])
    narrowest = _SUPERSTRUCTURE_SET_IN + 1e-6 if over_narrow_decks else _NARROWEST_DECK
    floor = _underside_of_deck_box(sections, draft)

    def wide_enough(ledges: list[Ledge]) -> list[Ledge]:
        """On a round top there is none, and the highest will do."""
        above = [each for each in ledges if each.z >= floor]
        return [each for each in above if each.set_in >= narrowest * sections.breadth] or above[-1:]

    candidates = [[wide_enough(ledges) for ledges in side] for side in sections.ledges]
    depth = _usual_depth(candidates, sections.breadth, float(hull.bounds[1, 2]))
    least_step = _LEAST_STEP * (depth - keel)
    figures = np.full((4, len(SIDES), _STATIONS), np.nan)
    for side, by_station in enumerate(candidates):
        for number, ledge in _decks(sections, by_station, keel, depth, draft).items():
            figures[:, side, number] = ledge.out, ledge.z, *ledge.rim
    out, z, rim_out, rim_z = figures
    exposed = sections.points(out, z)
    heights = np.stack(
        [_lines(sections, out[side], z[side], least_step) for side in range(len(SIDES))], axis=1
    )
    deck, lowest, bridged = (
        np.where(np.isclose(line, z, 0, 1e-9)[..., None], exposed, sections.edge_at(line))
        for line in heights
    )
    raised = _raised(hull, sections, (z - heights[0]).min(axis=0), z.min(axis=0), least_step)
    return DeckSurvey(exposed, sections.points(rim_out, rim_z), deck, lowest, bridged, raised)


def _usual_depth(candidates: list[list[list[Ledge]]], breadth: float, top: float) -> float:
    """The height of the lower decks of the middle body, to judge other heights by."""
    middle = [ledges for side in candidates for ledges in side[8:-8]]
    firsts = [next((e.z for e in each if e.out >= 0.3 * breadth), None) for each in middle]
    heights = [z for z in firsts if z is not None] or [each[-1].z for each in middle if each]
    return float(np.quantile(heights, 0.2)) if heights else top


def _decks(
    sections: Sections,
    by_station: list[list[Ledge]],
    keel: float,
    depth: float,
    draft: float | None,
) -> dict[int, Ledge]:
    """The lowest ledge of each station that is not the top of a bulb, a skeg or a rudder."""
    breadth, last = sections.breadth, len(by_station) - 1
    wet = max(keel + 0.5 * (depth - keel), -np.inf if draft is None else draft)

    def is_appendage(ledge: Ledge, number: int) -> bool:
        at_end = min(number, last - number) <= _END * last
        is_covered = ledge is not by_station[number][-1]
        is_narrow_and_wet = ledge.width < 0.15 * breadth and ledge.z < wet
        is_slight = ledge.out < _CENTRAL * breadth or is_narrow_and_wet
        return ledge.z - keel < 0.8 * (depth - keel) and is_slight and (at_end or is_covered)

    decks = {}
    for number, ledges in enumerate(by_station):
        if ledge := next((each for each in ledges if not is_appendage(each, number)), None):
            decks[number] = ledge
    # A low deck narrows towards its end, and is still the deck there.
    for way, numbers in ((1, range(last + 1)), (-1, range(last, -1, -1))):
        for number in numbers:
            if number not in decks and by_station[number] and number - way in decks:
                z = np.array([decks[number - way].z, by_station[number][-1].z])
                if not steps_of(sections.x[:2], z, _LEAST_STEP * (depth - keel)).any():
                    decks[number] = by_station[number][-1]
    return decks or {number: each[-1] for number, each in enumerate(by_station) if each}


def _lines(sections: Sections, out: Floats, z: Floats, least: float) -> Floats:
    """The heights of `deck`, `lowest` and `bridged` on one side, from those of the exposed deck."""
    lines = np.full((3, len(z)), np.nan)
    known = np.isfinite(z)
    if not known.any():
        return lines
    x, out, z = sections.x[known], out[known], z[known]
    over = over_recesses(x, z, least, _LONGEST_RECESS * float(np.ptp(sections.x)))
    # A raked transom or a notch at the stem falls away from the deck, and is no recess in it.
    is_deck = np.zeros(len(z), bool)
    for first, last in runs_of(steps_of(x, z, least)):
        run = slice(first, last + 1)
        is_deck[run] = last > first and out[run].max() >= _CENTRAL * sections.breadth
    z = np.where(is_deck, z, over)
    bridged = lowest_line(x, over, least)
    deck = np.where(z < bridged - least, z, bridged)
    lines[:, known] = deck, np.minimum(lowest_line(x, z, least), deck), bridged
    return lines


def _raised(
    hull: Mesh, sections: Sections, heights: Floats, z: Floats, least: float
) -> tuple[Raised, ...]:
    """heights: of the exposed deck above the deck at side, at each station. z: of the former."""

    def end(inside: int, outside: int) -> float:
        """Where the step is, or else the station, as at the end of the hull."""
        x = float(sections.x[inside])
        if not 0 <= outside < len(z) or np.isnan(z[outside]):
            return x
        beyond, level = float(sections.x[outside]), z[inside] - 0.1 * heights[inside]
        for _ in range(12):
            middle = (x + beyond) / 2
            is_raised = station(hull, middle)[..., 2].max(initial=-np.inf) >= level
            x, beyond = (middle, beyond) if is_raised else (x, middle)
        return x

    is_raised = heights > least
    parts = []
    for first, last in runs_of(np.diff(is_raised)):
        if is_raised[first] and last > first:
            height = float(np.quantile(heights[first : last + 1], 0.1))
            parts.append(Raised(end(first, first - 1), end(last, last + 1), height))
    return tuple(parts)


def _underside_of_deck_box(sections: Sections, draft: float | None) -> float:
    """Of a hull on pontoons and columns. Minus infinity for any other."""
    halves = sections.halves[0]
    starts, ends = (np.vstack([getattr(h, name) for h in halves]) for name in ("starts", "ends"))
    low, high = starts[:, 1].min(), starts[:, 1].max()
    levels = low + (high - low) * (np.arange(60) + 0.5) / 60
    areas, on_centreline = np.zeros(len(levels)), np.zeros(len(levels))
    for number, level in enumerate(levels):
        crossing = (starts[:, 1] <= level) != (ends[:, 1] <= level)
        (out, z), (across, rise) = starts[crossing].T, (ends[crossing] - starts[crossing]).T
        out = out + across * (level - z) / rise
        areas[number], on_centreline[number] = np.sign(rise) @ out, np.sign(rise) @ (out > 0)
    below, above = np.maximum.accumulate(areas), np.maximum.accumulate(areas[::-1])[::-1]
    columns = np.flatnonzero((areas < 0.7 * np.minimum(below, above)) & (above > 0.4 * below))
    if not len(columns):
        return -np.inf
    # A deck with an awning on pillars has the same waist, but it is whole, and above the water.
    are_pontoons = on_centreline[: columns[0]].max() < len(halves) / 2
    is_immersed = draft is not None and draft > levels[columns[0]]
    top = columns[runs_of(np.diff(columns) > 1)[0][1]]
    return float(levels[top]) if are_pontoons or is_immersed else -np.inf
