"""Dead ship condition: beam wind and sea with no power."""

import math
from dataclasses import replace

import numpy as np

from stability_wb.errors import NoSolutionError
from stability_wb.geometry.arrays import Floats
from stability_wb.rules import weather
from stability_wb.rules.heeling import Heeling
from stability_wb.rules.sgisc import choices, sea
from stability_wb.rules.sgisc.limitations import is_cut
from stability_wb.rules.sgisc.results import NO_GM, Level, requirement
from stability_wb.rules.sgisc.vessel import Vessel

STANDARD = 0.06
INDEX = requirement("dead-ship-index", "Index C")
_NAMES = (("dead-ship-heel", "Heel in steady wind"), ("dead-ship-area", "Area b, against a"))
_AIR = choices.AIR_DENSITY * choices.WIND_COEFFICIENT
_WHOLE_TABLE = "the whole scatter table of an area: one cut at a wave height is not allowed here"
_NARROWEST_PEAK = 0.003  # rad/s


def applies(vessel: Vessel) -> tuple[bool | None, str]:
    low = vessel.given("low_weather_deck")
    return (False, "The ship has an extended low weather deck.") if low else (True, "")


def level1(vessel: Vessel) -> Level:
    """MSC.1/Circ.1627, 2.2, Level 1: the weather criterion, with the longer table of waves."""
    period = vessel.given("roll_period")
    sides = [
        weather.weather(vessel.heeling(side), steepness=sea.STEEPNESS, period=period)
        for side in vessel.form.sides
    ]
    worst = [min(each, key=lambda one: one.severity) for each in zip(*sides, strict=True)]
    criteria = tuple(
        replace(each, id=f"sgisc/{key}", clause=INDEX.clause, title=title)
        for each, (key, title) in zip(worst, _NAMES, strict=True)
    )
    heel, areas = criteria
    values = {"heel_deg": heel.value, "area_a_m_rad": areas.limit, "area_b_m_rad": areas.value}
    return Level(criteria, values | {"roll_deg": areas.details.get("roll")})


def level2(vessel: Vessel) -> Level:
    """MSC.1/Circ.1627, 2.2, Level 2: the chance of failure in an hour, over all sea states."""
    if vessel.gm <= 0:
        return Level((INDEX.failed(STANDARD, NO_GM),))
    weight = vessel.form.scatter.weight
    sides = [sea_states(vessel, side) for side in vessel.form.sides]
    worst = max(sides, key=lambda each: weight @ each["cells"])
    index = float(weight @ worst["cells"])
    judged = INDEX.judge(index, STANDARD)
    # MSC.1/Circ.1627, 4.1.3: a dead ship cannot choose its weather.
    if judged.passed and is_cut(vessel.form.scatter):
        judged = INDEX.not_evaluated(_WHOLE_TABLE)
    return Level((judged,), {"c": index}, worst, vessel.rolling.cautions)


def sea_states(vessel: Vessel, side: int) -> dict[str, Floats]:
    """The chance of failure in each sea state, as `cells`, and the steps on the way to it."""
    scatter = vessel.form.scatter
    heeling = vessel.heeling(side)
    area, arm = heeling.windage.area, heeling.windage.lever
    wind = sea.wind_speed(scatter.hs)
    lever = _AIR / 2 * wind**2 * area * arm / vessel.weight
    levers, row = np.unique(lever, return_inverse=True)
    margins = np.array([_margins(heeling, each) for each in levers.tolist()])
    heel, gm, leeward, windward = margins[row].T
    lost = np.isnan(heel)

    natural = vessel.rolling.frequency
    own = natural * np.sqrt(np.where(lost, vessel.gm, gm) / vessel.gm)[:, None]
    frequency, step = _frequencies(own, max(4.0, 3 * natural))
    squared = frequency**2
    slope = vessel.form.wave_slope(frequency, vessel.gm) * squared / weather.GRAVITY
    waves = slope**2 * scatter.spectra(frequency) * step
    gust_slope = (2 * lever / wind / vessel.gm)[:, None]
    gusts = gust_slope**2 * sea.gust_spectrum(frequency, wind[:, None]) * step
    detuning = (own**2 - squared) ** 2
    rate, damping = _linearised(
        vessel.rolling.coefficients, natural**4 * squared * (waves + gusts), detuning, squared
    )
    damped = 4 * damping[:, None] ** 2 * squared
    relative = ((squared**2 + damped) * waves + natural**4 * gusts) / (detuning + damped)
    variance = relative.sum(axis=1)
    period = 2 * np.pi * np.sqrt(variance / (relative * squared).sum(axis=1))
    failures = sum(np.exp(-(margin**2) / (2 * variance)) for margin in (leeward, windward)) / period
    return {
        "cells": np.where(lost, 1.0, -np.expm1(-choices.EXPOSURE * failures)),
        "lever": lever,
        "heel": heel,
        "gm": gm,
        "leeward": leeward,
        "windward": windward,
        "rate": rate,
        "damping": damping,
        "roll": np.sqrt(variance),
        "period": period,
    }


def _margins(heeling: Heeling, lever: float) -> tuple[float, float, float, float]:
    """The steady heel, GM there, and the radians to leeward and to windward that would hold the
    same energy on a straight curve. None is a number if the wind alone is too much.
    """
    lost = (math.nan,) * 4
    if (heel := heeling.heel_under(lever)) is None:
        return lost
    residual = heeling.curve.less(lever)
    areas = []
    other = Heeling(heeling.stability, -heeling.side)
    for curve, start, towards in ((residual, heel, heeling), (residual.mirrored(), -heel, other)):
        vanishing = curve.crossing(start + 1e-3, rising=False)
        end = min(choices.FAILURE_HEEL, curve.last if vanishing is None else vanishing)
        if (end := towards.until_flooding(end)) <= start:
            return lost
        areas.append(curve.area(start, end))
    gm = float(residual(heel + 0.005) - residual(heel - 0.005)) / math.radians(0.01)
    if not (gm > 0 and min(areas) > 0):
        return lost
    return heel, gm, math.sqrt(2 * areas[0] / gm), math.sqrt(2 * areas[1] / gm)


def _frequencies(resonance: Floats, highest: float) -> tuple[Floats, Floats]:
    """Frequencies and their steps, crowded about each resonance."""
    first, last = (np.arcsinh((end - resonance) / _NARROWEST_PEAK) for end in (0.0, highest))
    edges = resonance + _NARROWEST_PEAK * np.sinh(first + (last - first) * np.linspace(0, 1, 301))
    return (edges[:, 1:] + edges[:, :-1]) / 2, np.diff(edges)


def _linearised(
    coefficients: Floats, forcing: Floats, detuning: Floats, squared: Floats
) -> tuple[Floats, Floats]:
    """The roll rate's standard deviation, and the linear damping that goes with it."""
    linear, quadratic, cubic = coefficients
    rate = np.full(len(forcing), 0.05)
    for _ in range(200):
        damping = linear + math.sqrt(2 / math.pi) * quadratic * rate + 1.5 * cubic * rate**2
        found = np.sqrt((forcing / (detuning + 4 * damping[:, None] ** 2 * squared)).sum(axis=1))
        if (np.abs(found - rate) <= 1e-4 * rate + 1e-12).all():
            return found, damping
        # More damping means less roll, so a whole step would overshoot.
        rate = rate**0.4 * found**0.6
    raise NoSolutionError("The roll damping of the dead ship did not converge. Check its inputs.")
