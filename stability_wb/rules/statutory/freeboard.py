"""The load line of a ship: its freeboard, bow height and reserve buoyancy."""

import math
from dataclasses import dataclass, field, replace
from itertools import pairwise

import numpy as np

from stability_wb.errors import InputError
from stability_wb.geometry.arrays import Floats
from stability_wb.geometry.clipping import clip
from stability_wb.geometry.cutting import cut_level
from stability_wb.geometry.mesh import Mesh
from stability_wb.model.measured import Measured
from stability_wb.model.ship import Ship
from stability_wb.rules.criterion import Criterion, Requirement, Verdict, overall
from stability_wb.rules.grounds import NO_GROUNDS, Grounds, agreed, grounds_of, topics_of, withheld
from stability_wb.rules.statutory import freeboard_rule as rule
from stability_wb.rules.statutory.freeboard_rule import LoadLineShip, Step
from stability_wb.rules.statutory.reduced_freeboard import flooding_criterion
from stability_wb.rules.statutory.sheer import STATIONS
from stability_wb.rules.statutory.superstructures import erections_of
from stability_wb.rules.statutory.tanks import NO_DRAFT, tank_codes
from stability_wb.store import per_mesh

FREEBOARD = Requirement("icll/freeboard", "ICLL 27 to 40", "Summer freeboard", "m", recalled=True)
BOW = Requirement("icll/bow-height", "ICLL 39(1)", "Bow height", "m", recalled=True)
RESERVE = Requirement(
    "icll/reserve-buoyancy", "ICLL 39(5)", "Reserve buoyancy forward", "m²", recalled=True
)
_EVERY = FREEBOARD, BOW, RESERVE
LOAD_LINE = "freeboard"  # its instrument


@dataclass(frozen=True, eq=False)
class Freeboard:
    """The load line of a ship. Lengths are in m.

    Attributes
    ----------
    criteria : tuple of Criterion
        Summer freeboard, bow height, reserve buoyancy, and flooding where it is asked for.
    figures : LoadLineShip or None
        What the calculation starts from. None where the Convention cannot be applied, as the
        criteria then say.
    steps : tuple of Step
        The tabular freeboard and each correction.
    deck : ndarray, shape (n, 2)
        Rows (x, z) of the freeboard deck at side.
    form : tuple of float
        The breadth B, the draught d1, and the forward waterplane coefficient Cwf.
    bow_deck : float
        The height above the baseline that counts as the bow's.
    marks : dict of str to float
        The least freeboard of each load line, such as "summer" or "winter".
    deck_line : float
        The height above the baseline that freeboards are measured down from.
    greatest_draft : float
        The deepest summer draught that the rules allow.
    notes : tuple of str
        What was not counted, and why.
    verdict : Verdict
        The worst of the criteria.
    grounds : Grounds
        What the verdict rests on.
    """

    criteria: tuple[Criterion, ...]
    figures: LoadLineShip | None = None
    steps: tuple[Step, ...] = ()
    deck: Floats = field(default_factory=lambda: np.empty((0, 2)))
    form: tuple[float, float, float] = (math.nan,) * 3
    bow_deck: float = math.nan
    marks: dict[str, float] = field(default_factory=dict)
    notes: tuple[str, ...] = ()
    grounds: Grounds = NO_GROUNDS

    @property
    def verdict(self) -> Verdict:
        return overall(each.verdict for each in self.criteria)

    @property
    def deck_line(self) -> float:
        """The height that freeboards are measured down from."""
        return (self.figures.deck_line or self.figures.depth) if self.figures else math.nan

    @property
    def greatest_draft(self) -> float:
        """The summer draught that the freeboard, the bow height and the reserve buoyancy allow."""
        return self.deck_line - self.marks.get("summer", math.nan)


def freeboard(ship: Ship) -> Freeboard:
    """The least freeboard under the Load Line Convention, regulations 27 to 40.

    Parameters
    ----------
    ship : Ship
        Its design draught, on an even keel, is judged as the summer draught.

    Returns
    -------
    Freeboard
        A criterion that lacks an input is not evaluated.

    Raises
    ------
    InputError
        If the load line inputs contradict each other or the hull.
    """
    unknown = withheld(ship, [LOAD_LINE])
    found = _freeboard(ship)
    readings = [*ship.basis.other_readings(topics_of([LOAD_LINE])), *_with_raised_parts(ship)]
    criteria = agreed(
        found.criteria, [(asked, _freeboard(read).criteria) for asked, read in readings]
    )
    if found.figures and _needs_flooding(ship, found.figures):
        criteria += (flooding_criterion(ship),)
    criteria += tuple(unknown)
    _, assumptions = _kind(ship, ship.basis.length)
    if not _has_superstructures(ship):
        assumptions.append("It has no enclosed superstructure.")
    grounds = grounds_of(ship, [LOAD_LINE], (("", c) for c in criteria), assumptions=assumptions)
    return replace(found, criteria=criteria, grounds=grounds)


def _has_superstructures(ship: Ship) -> bool:
    return bool(ship.inputs.keys() & {"enclosed_superstructures", "quarterdeck_length"})


def _with_raised_parts(ship: Ship) -> list[tuple[str, Ship]]:
    """The reading in which what stands on the hull's deck is enclosed, and so earns its credit."""
    basis = ship.basis
    if not basis.deck.raised or _has_superstructures(ship) or ship.inputs.get("trunks"):
        return []
    rows = [
        [round(float(size), 2) for size in (*each, basis.breadth)] for each in basis.deck.raised
    ]
    question = f"the ship's enclosed_superstructures, such as the hull's raised parts: {rows}"
    return [(question, replace(ship, inputs={**ship.inputs, "enclosed_superstructures": rows}))]


def _needs_flooding(ship: Ship, figures: LoadLineShip) -> bool:
    """Regulation 27 asks it of a long ship that is given less freeboard than type B has."""
    if ship.design_draft is None or figures.kind == "B":
        return False
    if figures.kind == "A" and figures.length <= 150:
        return False
    of_type_b = rule.freeboard_steps(replace(figures, kind="B"))[-1].freeboard
    return (figures.deck_line or figures.depth) - ship.design_draft < of_type_b


def _freeboard(ship: Ship) -> Freeboard:
    basis = ship.basis
    aft, forward = basis.length_ends
    length = basis.length
    depth = basis.depth
    if length < 24:
        return Freeboard(tuple(each.not_applicable("L is under 24 m.") for each in _EVERY))
    deck = _freeboard_deck(ship, aft, forward)
    if missing := _missing(ship, deck, aft, forward):
        return Freeboard(tuple(each.not_evaluated(missing) for each in _EVERY))
    d1 = basis.load_line_draft - basis.keel
    middle = (aft + forward) / 2
    moulded_deck = np.interp(middle, *deck.T)
    deck = deck + np.array([0, depth - moulded_deck])  # it gives the sheer, and not the depth
    breadth = basis.breadth_at(middle)
    if not breadth:
        raise InputError(f"The middle of L, x = {middle:.2f} m, misses the hull. Check its length.")
    volume, fore_area = _form(ship.hull.mesh, middle, basis.load_line_draft)
    block, fore_waterplane = volume / (length * breadth * d1), fore_area / (breadth * length / 2)
    kind, _ = _kind(ship, length)
    erections, dropped = erections_of(ship, aft, length)
    figures = LoadLineShip(
        kind=kind,
        length=length,
        depth=depth + ship.inputs.get("deck_thickness", 0.0),
        block_coefficient=block,
        ordinates=np.interp(aft + length * STATIONS, *deck.T) - depth,
        erections=tuple(erections),
        deck_line=ship.inputs.get("deck_line_depth"),
        portable_covers=ship.inputs.get("portable_covers", False),
        unmanned_barge=ship.inputs.get("unmanned_barge", False),
        keel=basis.keel,
    )
    bow_deck, bow_notes = _bow_deck(figures, deck, forward, depth)
    found = Freeboard(
        criteria=(),
        figures=figures,
        steps=tuple(rule.freeboard_steps(figures)),
        deck=deck,
        form=(breadth, d1, fore_waterplane),
        bow_deck=bow_deck,
        notes=(*dropped, *bow_notes),
    )
    bow = rule.least_bow_height(length, min(block, 1.0), fore_waterplane, d1)
    found = replace(found, criteria=_criteria(ship, found, figures, bow))
    if not figures.unmanned_barge:
        least = found.steps[-1].freeboard
        more = max(found.deck_line - (bow_deck - bow) - least, 0.0)
        note = Measured("At least {:.3f m}.", bow)
        step = Step("bow", "Bow height", "39", more, least + more, note, recalled=True)
        found = replace(found, steps=(*found.steps, step))
        found = replace(found, steps=(*found.steps, *_reserve_step(ship, found, figures)))
    return replace(found, marks=_marks(ship, found, figures))


def _freeboard_deck(ship: Ship, aft: float, forward: float) -> Floats:
    span, slack = ship.basis.freeboard_deck_span, 0.02 * (forward - aft)
    if span and (span[0] > aft + slack or span[1] < forward - slack):
        raise InputError(
            f"'freeboard_deck' must span L, from x = {aft:.2f} to {forward:.2f} m. Add its ends."
        )
    return ship.basis.deck_line


def _missing(ship: Ship, deck: Floats, aft: float, forward: float) -> str:
    length = forward - aft
    if math.isnan(rule.tabular(length, "B")):
        return "the tabular freeboard between 365 and 400 m, which is not built in"
    if ship.inputs.get("portable_covers") and math.isnan(rule.tabular(length, "covers")):
        return "the flag's increase for portable covers above 200 m"
    if ship.basis.freeboard_deck_span:
        return ""
    # A typed deck edge may climb onto a forecastle, which would be mistaken for sheer.
    depth = ship.basis.depth
    for (x0, z0), (x1, z1) in pairwise(deck[(deck[:, 0] > aft) & (deck[:, 0] < forward)]):
        if abs(z1 - z0) > max(0.3 * (x1 - x0), 0.02 * depth) and min(z0, z1) >= 0.98 * depth:
            return Measured("the ship's freeboard_deck, since its deck steps near x = {:.1f m}", x1)
    return ""


@per_mesh(4)
def _form(hull: Mesh, middle: float, level: float) -> tuple[float, float]:
    """The volume under a level, and the area of that waterplane forward of x = `middle`."""
    fore_body = clip(hull, (-1, 0, 0), -middle)
    return float(cut_level(hull, level).volume[0]), float(cut_level(fore_body, level).area[0])


def _kind(ship: Ship, length: float) -> tuple[str, list[str]]:
    kind = ship.inputs.get("load_line_type")
    if kind is None:
        return "B", ["No load_line_type is given, so the most severe, B, is taken."]
    if kind != "B" and ship.inputs.get("portable_covers"):
        raise InputError(f"Type {kind} cannot have portable covers. Choose load line type B.")
    if kind in ("B-60", "B-100") and length <= 100:
        return "B", [f"Type {kind} is for an L over 100 m, so B is taken."]
    return kind, []


def _bow_deck(
    figures: LoadLineShip, deck: Floats, forward: float, depth: float
) -> tuple[float, list[str]]:
    rise = float(figures.ordinates[-1])
    notes = []
    forecastle = figures.forecastle
    if rise > 1e-3 and np.interp(forward - 0.149 * figures.length, *deck.T) < depth + 1e-6:
        rise, notes = 0.0, ["The sheer is shorter than 0.15 L, and adds nothing to the bow height."]
    if forecastle and forecastle.length < 0.07 - 1e-9:
        notes.append("The forecastle is shorter than 0.07 L, and adds nothing to the bow height.")
    elif forecastle:
        rise += forecastle.height
    return figures.depth + rise, notes


def _criteria(
    ship: Ship, found: Freeboard, figures: LoadLineShip, least_bow: float
) -> tuple[Criterion, ...]:
    draft, least = ship.design_draft, found.steps[-1].freeboard
    if draft is None:
        return tuple(each.not_evaluated(NO_DRAFT) for each in _EVERY)
    summer = FREEBOARD.judge(round(found.deck_line - draft, 9), round(least, 9))
    if figures.unmanned_barge:
        return summer, *(each.not_applicable("It is an unmanned barge.") for each in (BOW, RESERVE))
    bow = BOW.judge(round(found.bow_deck - draft, 9), round(least_bow, 9))
    if not _needs_reserve(ship, figures):
        return summer, bow, RESERVE.not_applicable("It is of type A, or a tanker.")
    area = _reserve(ship, found, figures, draft)
    return summer, bow, RESERVE.judge(area, rule.least_reserve(figures))


def _needs_reserve(ship: Ship, figures: LoadLineShip) -> bool:
    return figures.kind != "A" and not tank_codes(ship)


def _reserve(ship: Ship, found: Freeboard, figures: LoadLineShip, draft: float) -> float:
    """The side area above a waterline, within 0.15 L of the bow."""
    length, forward = figures.length, ship.basis.length_ends[1]
    x = forward - 0.15 * length * (np.arange(200) + 0.5) / 200
    area = 0.15 * length * np.maximum(np.interp(x, *found.deck.T) - draft, 0).mean()
    area += sum(
        length * max(each.forward - max(each.aft, 0.85), 0) * each.height
        for each in figures.erections
        if each.kind != "trunk"
    )
    return float(area)


def _reserve_step(ship: Ship, found: Freeboard, figures: LoadLineShip) -> list[Step]:
    """What the reserve buoyancy adds to the freeboard, if anything."""
    least = rule.least_reserve(figures)
    before = found.steps[-1].freeboard

    def spare(more: float) -> float:
        return _reserve(ship, found, figures, found.deck_line - before - more) - least

    if not _needs_reserve(ship, figures) or spare(0) >= 0:
        return []
    from scipy.optimize import brentq  # slow to import

    enough = found.deck_line - found.deck[:, 1].min() + least / (0.15 * figures.length)
    more = brentq(spare, 0, enough)
    note = Measured("At least {:.1f m²}.", least)
    return [Step("reserve", "Reserve buoyancy", "39", more, before + more, note, recalled=True)]


def _marks(ship: Ship, found: Freeboard, figures: LoadLineShip) -> dict[str, float]:
    """Regulation 40: the least freeboard of each load line."""
    summer = found.steps[-1].freeboard
    draft = found.deck_line - summer
    afloat = cut_level(ship.hull.mesh, draft)
    if not afloat.area[0] > 0:
        return {"summer": summer}
    floor = (0.15 if figures.portable_covers else 0.05) + found.deck_line - figures.depth
    moulded = draft - figures.keel
    winter, fresh = summer + moulded / 48, float(afloat.volume[0] / afloat.area[0]) / 40
    return {
        "summer": summer,
        "tropical": max(summer - moulded / 48, floor),
        "winter": winter,
        "winter_north_atlantic": winter + 0.05 if figures.length <= 100 else winter,
        "fresh_water": summer - fresh,
    }
