"""What the deterministic rules ask of the damaged ship."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from typing import NamedTuple

import numpy as np

from stability_wb.rules.criterion import Criterion, Requirement
from stability_wb.solver.damaged import Flooding
from stability_wb.solver.flooding import FloodingStage, Residual

WINDOW, LEAST_GZ, LEAST_AREA = 20.0, 0.1, 0.0175  # MARPOL I/28.3: degrees, m and m·rad


class SurvivalRule(NamedTuple):
    """heel: its limit, and that with the deck edge dry. slides: the window may start later.

    stages: the intermediate ones at which every criterion must hold too: MSC.1/Circ.1461, 9.
    """

    clause: str
    heel: tuple[float, float]
    slides: bool = False
    asks_gm: bool = False
    recalled: bool = False
    stages: int = 5


UNCHOSEN = "unchosen"  # no damage rule is chosen
SURVIVAL = {
    UNCHOSEN: SurvivalRule("MARPOL I/28.3", (25, 30)),
    "marpol-28": SurvivalRule("MARPOL I/28.3", (25, 30)),
    "ibc": SurvivalRule("IBC Code 2.9", (25, 30)),
    # Read in papers that quote the Code, not in the Code.
    "igc": SurvivalRule("IGC Code 2.7", (30, 30), slides=True, recalled=True),
    "icll-27": SurvivalRule("ICLL 27(13)", (15, 17), asks_gm=True, stages=0),
}
_ASKED = {
    "afloat": ("Reaches equilibrium", "", False),
    "heel": ("Equilibrium heel", "°", True),
    "openings": ("Lowest opening above water", "m", False),
    "range": ("Residual range", "°", False),
    "gz": ("Residual GZ", "m", False),
    "area": ("Residual area", "m·rad", False),
    "gm": ("Residual GM", "m", False),
    "stage-heel": ("Heel while flooding", "°", True),
    "stage-openings": ("Lowest opening while flooding", "m", False),
    "stage-range": ("Residual range while flooding", "°", False),
    "stage-gz": ("Residual GZ while flooding", "m", False),
    "stage-area": ("Residual area while flooding", "m·rad", False),
    "stages": ("Intermediate stages of flooding", "", False),
    "arrangement": ("Whole hull subdivided", "", False),
}


def public_name(rule: str) -> str:
    """With no rule chosen, results carry the name of the one whose criteria judged them."""
    return "marpol-28" if rule == UNCHOSEN else rule


@cache
def requirement(rule: str, key: str) -> Requirement:
    title, unit, at_most = _ASKED[key]
    clause, recalled = SURVIVAL[rule].clause, SURVIVAL[rule].recalled
    return Requirement(f"{public_name(rule)}/{key}", clause, title, unit, at_most, recalled)


def requirement_ids(rule: str) -> set[str]:
    """Those of its own criteria, and of a clause that `grounds.withheld` leaves unjudged."""
    return {f"{public_name(rule)}/{key}" for key in (*_ASKED, "unjudged")}


def survival_criteria(flooding: Flooding, rule: str) -> tuple[Criterion, ...]:
    """Each at its worse side, worst stage and worst outcome. A ship that is lost has one, which
    says how.
    """
    worst: dict[str, Criterion] = {}
    for outcome in flooding.outcomes:
        spread = "".join(f"'{name}' lets the flooding spread. " for name in outcome.inlets)
        if flooding.inlets and not outcome.inlets:
            spread = "With no progressive flooding. "
        for stage in (outcome.final, *outcome.intermediate):
            if stage.is_lost:
                when = "" if stage is outcome.final else " at an intermediate stage"
                note = f"{spread}It {stage.fate_text}{when}."
                return (requirement(rule, "afloat").failed(None, note),)
        for each in _criteria(outcome, rule):
            if each.id not in worst or each.severity < worst[each.id].severity:
                is_noted = spread and (not worst or outcome is not flooding)
                worst[each.id] = (
                    replace(each, note=f"{spread}{each.note}".strip()) if is_noted else each
                )
    return tuple(worst.values())


def _criteria(outcome: Flooding, rule: str) -> Iterator[Criterion]:
    yield from _position(outcome.final, rule, "")
    for side in outcome.final.sides:
        yield from residual_criteria(side, rule)
    if SURVIVAL[rule].asks_gm:
        yield requirement(rule, "gm").judge(outcome.final.sides[0].gm, 1e-6)
    for stage in outcome.intermediate:
        yield from _position(stage, rule, "stage-")
        if SURVIVAL[rule].stages:
            for side in stage.sides:
                yield from residual_criteria(side, rule, "stage-")


def residual_criteria(residual: Residual, rule: str, prefix: str = "") -> list[Criterion]:
    """Range, largest GZ and area in the 20° beyond equilibrium, or the best later 20° allowed."""
    best = _window(residual, rule, prefix, residual.heel)
    if SURVIVAL[rule].slides and not all(each.passed for each in best):
        last = min(30.0 if residual.freeboard > 0 else 25.0, residual.end - WINDOW)
        if last > residual.heel:
            starts = np.linspace(residual.heel, last, 2 + int(2 * (last - residual.heel)))[1:]
            windows = [best, *(_window(residual, rule, prefix, float(start)) for start in starts)]
            best = max(windows, key=lambda criteria: min(each.severity for each in criteria))
    return best


def _window(residual: Residual, rule: str, prefix: str, start: float) -> list[Criterion]:
    # The slack keeps rounding from failing a window that ends just where the range does.
    stop, gz_range = min(start + WINDOW, residual.end), residual.end - start + 1e-9
    note = ""
    if residual.flooding and residual.flooding.heel == residual.end:
        note = f"'{residual.flooding.opening}' floods at {residual.end:.1f}°."
    elif residual.vanishing_angle is None:
        note = f"At least: GZ is followed to {residual.end:.0f}°."
    details = {"side": residual.side, "from": start, "to": stop}
    area = requirement(rule, f"{prefix}area").judge(residual.curve.area(start, stop), LEAST_AREA)
    return [
        requirement(rule, f"{prefix}range").judge(gz_range, WINDOW, note),
        requirement(rule, f"{prefix}gz").judge(residual.curve.peak(start, stop)[1], LEAST_GZ),
        area if prefix else replace(area, details=details),
    ]


def _position(stage: FloodingStage, rule: str, prefix: str) -> list[Criterion]:
    criteria = []
    for side in stage.sides:
        wet_limit, dry_limit = SURVIVAL[rule].heel
        limit = dry_limit if side.freeboard > 0 else wet_limit
        note = "" if side.freeboard > 0 else "The deck edge is under water."
        criteria.append(requirement(rule, f"{prefix}heel").judge(abs(side.heel), limit, note))
        if heights := side.opening_heights:
            lowest = min(heights, key=heights.__getitem__)
            asked = requirement(rule, f"{prefix}openings")
            criteria.append(asked.judge(heights[lowest], 0, f"'{lowest.name}'."))
    return criteria
