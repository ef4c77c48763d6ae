"""A point inside the admissible region, and the region's outline."""

import math
from collections.abc import Iterable, Sequence

import numpy as np

from stability_wb.design.edge_search import find_edge, signed_margin
from stability_wb.design.lightship_limits.judges import CaseCriterion, Judge, worst_first
from stability_wb.design.lightship_limits.moving import Centre
from stability_wb.design.lightship_limits.search import (
    AFT,
    FORWARD,
    UP,
    CentreLimit,
    Search,
    Steps,
    failure,
)

_ROUGHER = 5  # steps of a limit to one of the outline's top
_SHOWN_BELOW = 0.08  # of the breadth: how far under the lightship the outline goes
_CLEAR_OF_THE_LIMIT = 0.025  # of the breadth


def best_trimmed(search: Search, trim: Judge, actual: Centre) -> tuple[Centre, list[CaseCriterion]]:
    """The LCG at which the worst margin of trim or draught is greatest, and the findings there."""

    def worst(lcg: float) -> tuple[int, float]:
        return trim.every(Centre(lcg, actual.kg), whole=True)[0].criterion.severity

    def still_rises(lcg: float) -> float:
        return signed_margin(worst(lcg + search.step / 2) > worst(lcg - search.step / 2))

    best, _ = find_edge(still_rises, search.ends[AFT], search.ends[FORWARD], search.step / 2)
    centre = Centre(round(best, search.digits), actual.kg)
    return centre, trim.every(centre, whole=True)


def admissible_point(
    search: Search, judges: Sequence[Judge], lcgs: Iterable[float], kg: float
) -> tuple[Centre | None, list[CaseCriterion]]:
    """At the first of these LCGs that has one: at `kg` if that passes, else lower, else higher.

    If there is none, what fails at the first LCG with G lowest.
    """
    lcgs = list(dict.fromkeys(lcgs))
    for lcg in lcgs:
        if failure(judges, Centre(lcg, kg)) is None:
            return Centre(lcg, kg), []
        if limit := search.limit(judges, Centre(lcg, search.keel), UP, end=kg):
            lower = round(limit.centre.kg - _CLEAR_OF_THE_LIMIT * search.breadth, search.digits)
            clear = Centre(lcg, max(lower, search.keel))
            return limit.centre if failure(judges, clear) else clear, []
    for rise in (0.05, 0.1, 0.2, 0.4):  # a stiff ship can fail the weather criterion
        if failure(judges, higher := Centre(lcgs[0], kg + rise * search.breadth)) is None:
            return higher, []
    found = failure(judges, Centre(lcgs[0], search.keel)) or failure(judges, Centre(lcgs[0], kg))
    return None, [found] if found else []


def opposed(findings: Iterable[CaseCriterion]) -> list[CaseCriterion]:
    """The worst case of each criterion that is not met."""
    worst: dict[str, CaseCriterion] = {}
    for each in worst_first(findings):
        if not each.met:
            worst.setdefault(each.criterion.id, each)
    return list(worst.values())


def for_kg(judges: Sequence[Judge]) -> list[Judge]:
    """The intact judge first, since trim hardly limits KG."""
    return [judges[1], judges[0], *judges[2:]]


def outline(
    search: Search,
    judges: Sequence[Judge],
    inside: Centre,
    limits: tuple[CentreLimit, CentreLimit, CentreLimit],
    stations: int,
    steps: Steps,
) -> tuple[Centre, ...]:
    """Points round the region, each of which passes. It is cut off a little under `inside`.

    judges: of trim, of the intact ship, and any more. limits: up, aft and forward from `inside`.
    """
    top, *sides = limits
    floor = Centre(inside.lcg, max(search.keel, inside.kg - _SHOWN_BELOW * search.breadth))
    points, ends = [each.centre for each in limits], []
    for way, side in zip((AFT, FORWARD), sides, strict=True):
        with steps.next("the region's sides"):
            low = search.limit(judges, floor, way) or side
            # Trim grows a little with KG, so the sides lean.
            high = search.limit(judges[:1], top.centre, way) or low
        points.append(low.centre)
        nearer = min(way.sign * each.centre.lcg for each in (low, high))
        ends.append(Centre(way.sign * nearer, low.centre.kg))
    base, rough = max(each.kg for each in ends), search.coarser(_ROUGHER)
    for number, lcg in enumerate(np.linspace(ends[0].lcg, ends[1].lcg, stations).tolist()):
        if 0 < number < stations - 1 and (
            abs(lcg - inside.lcg) < (ends[1].lcg - ends[0].lcg) / (2 * stations)
        ):
            continue
        with steps.next("the region's top"):
            limit = rough.limit(for_kg(judges), Centre(round(lcg, search.digits), base), UP)
        points += [limit.centre] if limit else []
    x, z = np.mean(points, axis=0)
    return tuple(sorted(set(points), key=lambda p: math.atan2(p.lcg - x, p.kg - z)))
