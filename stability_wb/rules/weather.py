"""2008 IS Code, part A 2.3: severe wind and rolling."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from stability_wb.geometry.mesh import Mesh
from stability_wb.geometry.sections import waterline_bounds
from stability_wb.model.measured import Measured, joined
from stability_wb.model.ship import Ship
from stability_wb.rules.criterion import Criterion, Requirement
from stability_wb.rules.heeling import Heeling
from stability_wb.store import per_mesh

GRAVITY = 9.81
KNOT = 1852 / 3600
PRESSURE = 504.0  # Pa
# The tables of IS Code A 2.3: X1 by B/d, X2 by CB, k by the keels' area, s by the roll period.
_X1 = (
    (2.4, 2.5, 2.6, 2.7, 2.8, 2.9, 3.0, 3.1, 3.2, 3.3, 3.4, 3.5),
    (1.0, 0.98, 0.96, 0.95, 0.93, 0.91, 0.90, 0.88, 0.86, 0.84, 0.82, 0.80),
)
_X2 = (0.45, 0.50, 0.55, 0.60, 0.65, 0.70), (0.75, 0.82, 0.89, 0.95, 0.97, 1.0)
_K = (0, 1.0, 1.5, 2.0, 2.5, 3.0, 3.5, 4.0), (1.0, 0.98, 0.95, 0.88, 0.79, 0.74, 0.72, 0.70)
_S = (6, 7, 8, 12, 14, 16, 18, 20), (0.100, 0.098, 0.093, 0.065, 0.053, 0.044, 0.038, 0.035)
Steepness = tuple[Sequence[float], Sequence[float]]  # roll periods, and the waves for them

STEADY_HEEL = Requirement(
    "is-code/weather-heel",
    "IS Code A 2.3",
    "Heel in steady wind",
    "°",
    at_most=True,
    from_levers=True,
)
# The roll period, the root in the roll angle and the limits of the two areas are recalled.
AREAS = Requirement(
    "is-code/weather-area",
    "IS Code A 2.3",
    "Weather area b, against a",
    "m·rad",
    recalled=True,
    from_levers=True,
)


def weather(
    heeling: Heeling,
    pressure: float | None = None,
    deck_edge: bool = True,
    steepness: Steepness = _S,
    period: float | None = None,
) -> list[Criterion]:
    """deck_edge: whether 80 % of the angle of its immersion also limits the steady heel.

    steepness, period: in place of the Code's table of waves, and of its formula for the roll.
    """
    if heeling.draft <= 0:
        return [each.not_evaluated("the keel at z = 0") for each in (STEADY_HEEL, AREAS)]
    windage = heeling.windage
    area, lever = windage.area, windage.lever
    pressure = heeling.given("wind_pressure") or pressure or PRESSURE
    steady = wind_lever(heeling, pressure, area, lever)
    immersion = heeling.deck_edge_angle if deck_edge else None
    limit = 16.0 if immersion is None else min(16.0, 0.8 * immersion)
    heel = heeling.heel_under(steady)
    if heel is None:
        reason = "The steady wind capsizes it."
        return [STEADY_HEEL.failed(limit, reason), AREAS.failed(None, reason)]
    details = {
        "side": heeling.side,
        "wind_area": area,
        "wind_lever": lever,
        "lw1": steady,
        "steady_heel": heel,
    }
    note: str = Measured("Windage {:.4g m²}, lever {:.3g m}.", area, lever)
    if pressure != PRESSURE:
        note = joined(note, f"Wind of {pressure:.4g} Pa.")
    areas = _areas(heeling, heel, 1.5 * steady, steepness, period)
    return [
        replace(STEADY_HEEL.judge(heel, limit, note), details=details),
        replace(areas, details={**details, **areas.details}),
    ]


def wind_lever(heeling: Heeling, pressure: float, area: float, arm: float) -> float:
    """lw1 of IS Code A 2.3, for a pressure in Pa."""
    return pressure * area * arm / (1000 * GRAVITY * heeling.mass)


def restrictions(ship: Ship) -> list[str]:
    """What a pass under the ship's own wind is limited to."""
    pressure = ship.inputs.get("wind_pressure", PRESSURE)
    text = f"an area with a wind of at most {pressure:g} Pa, and not the Code's {PRESSURE:g} Pa"
    return [text] if pressure < PRESSURE else []


def waterline_length(heeling: Heeling) -> float:
    upright = heeling.stability.upright
    return _waterline_length(heeling.ship.hull.mesh, tuple(upright.frame[2]), upright.level)


@per_mesh(64)
def _waterline_length(hull: Mesh, up: tuple[float, float, float], level: float) -> float:
    bounds = waterline_bounds(hull, level, up)
    return float(hull.extents[0] if bounds is None else (bounds[1, 0] - bounds[0, 0]) / up[2])


def _areas(
    heeling: Heeling, steady_heel: float, gust: float, steepness: Steepness, period: float | None
) -> Criterion:
    if heeling.gm <= 0:
        return AREAS.failed(None, "GM is not positive, so there is no roll period.")
    roll, details, note = _roll(heeling, steepness, period or roll_period(heeling, heeling.gm))
    curve, start = heeling.curve, steady_heel - roll
    gust_heel = curve.crossing(steady_heel, rising=True, lever=gust)
    if gust_heel is None or gust_heel > (heeling.vanishing_angle or math.inf):
        return AREAS.failed(None, "The gust capsizes it.")
    if start < curve.first:
        reason = "It founders by the head or stern as it rolls to windward."
        return replace(AREAS.failed(None, reason), details={"roll": roll, "from": start})
    second = curve.crossing(gust_heel, rising=False, lever=gust)
    last = min(50.0, curve.last, 50.0 if second is None else second)
    stop = max(gust_heel, heeling.until_flooding(last))
    a = gust * math.radians(gust_heel - start) - curve.area(start, gust_heel)
    b = curve.area(gust_heel, stop) - gust * math.radians(stop - gust_heel)
    details |= {"lw2": gust, "roll": roll, "from": start, "gust_heel": gust_heel, "to": stop}
    # Past the vanishing angle to windward, negative levers would shrink a and so earn a pass.
    is_past = start < (heeling.heel_under(0.0) or 0.0) - 1e-3 and curve(start) > 0
    if a <= 0 or is_past:
        return replace(AREAS.failed(None, "It capsizes as it rolls to windward."), details=details)
    return replace(
        AREAS.judge(b, a, f"{note} {heeling.flooding_note(50)}".strip()), details=details
    )


def roll_period(heeling: Heeling, gm: float) -> float:
    """T of IS Code A 2.3, in seconds."""
    breadth = heeling.basis.breadth
    c = 0.373 + 0.023 * breadth / heeling.draft - 0.043 * waterline_length(heeling) / 100
    return 2 * c * breadth / math.sqrt(gm)


def _roll(
    heeling: Heeling, steepness: Steepness, period: float
) -> tuple[float, dict[str, float], str]:
    """The roll to windward of IS Code A 2.3 in degrees, its factors, and a note on them."""
    ship = heeling.ship
    draft = heeling.draft
    length = waterline_length(heeling)
    breadth = ship.basis.breadth
    block = heeling.mass / ship.density / (length * breadth * draft)
    sharp = ship.basis.has_sharp_bilge
    keels = 100 * ship.basis.bilge_keels.area / (length * breadth)
    factors = {
        "k": 0.7 if sharp else float(np.interp(keels, *_K)),
        "x1": float(np.interp(breadth / draft, *_X1)),
        "x2": float(np.interp(block, *_X2)),
        "r": max(0.0, 0.73 + 0.6 * (heeling.kg - draft) / draft),
        "s": float(np.interp(period, *steepness)),
    }
    k, x1, x2, r, s = factors.values()
    roll = 109 * k * x1 * x2 * math.sqrt(r * s)
    ranges = {
        "B/d": breadth / draft < 3.5,
        "KG/d": -0.3 <= heeling.kg / draft - 1 <= 0.5,
        "the roll period": period < steepness[0][-1],
    }
    outside = " and ".join(name for name, inside in ranges.items() if not inside)
    note = f"Rolls {roll:.1f}° ({'sharp' if sharp else 'round'} bilge, k {k:.2f})."
    if outside:
        note += f" The Code's tables do not cover {outside} here."
    return roll, {**factors, "period": period}, note
