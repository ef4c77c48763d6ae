"""Surf-riding and broaching: a following wave carries the ship at its own speed."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.polynomial import Polynomial
from numpy.polynomial.polynomial import polyfit

from stability_wb.errors import InputError
from stability_wb.geometry.arrays import Floats
from stability_wb.rules.sgisc import choices
from stability_wb.rules.sgisc.form import Stations
from stability_wb.rules.sgisc.results import SPEED, Level, requirement
from stability_wb.rules.sgisc.vessel import Vessel
from stability_wb.rules.weather import GRAVITY, KNOT

LONG, SLOW = 200.0, 0.3
LENGTH = requirement("surf-length", "Length", "m", at_most=False)
FROUDE = requirement("surf-froude", "Froude number", recalled=False)
INDEX = requirement("surf-index", "Index C")
_RATIO_STEP, _STEEPNESS_STEP = 0.025, 0.0012
RATIOS = 1 + _RATIO_STEP * np.arange(81)[:, None]  # of the wave's length to the ship's
STEEPNESSES = 0.03 + _STEEPNESS_STEP * np.arange(101)
_NEEDED = {
    "resistance": "the resistance curve",
    "thrust_curve": "the propeller's thrust curve",
    "propeller_diameter": "the propeller's diameter",
    "thrust_deduction": "the thrust deduction",
    "wake_fraction": "the wake fraction",
}
# The means of cos^n(y/2) over a wave, for Melnikov's integral.
_COSINE_MEANS = (1, 2 / math.pi, 1 / 2, 4 / (3 * math.pi), 3 / 8, 16 / (15 * math.pi))


@dataclass(frozen=True, eq=False)
class Propulsion:
    """resistance: newtons by m/s. thrust: the factors of n², n u and u², with n in rev/s."""

    resistance: Polynomial
    thrust: tuple[float, float, float]


def applies(_: Vessel) -> tuple[bool | None, str]:
    return True, ""


def level1(vessel: Vessel) -> Level:
    """MSC.1/Circ.1627, 2.6.2: a long ship or a slow one is not vulnerable."""
    froude, length = vessel.froude, vessel.form.length
    slow = FROUDE.not_evaluated(SPEED) if froude is None else FROUDE.judge(froude, SLOW)
    values = {"length_m": length, "froude": froude}
    return Level((LENGTH.judge(length, LONG), slow), values, either=True)


def level2(vessel: Vessel) -> Level:
    """MSC.1/Circ.1627, 2.6.3: the chance of meeting a wave on which the ship surf-rides."""
    form, scatter = vessel.form, vessel.form.scatter
    missing = [words for key, words in _NEEDED.items() if vessel.given(key) in (None, ())]
    if vessel.froude is None:
        missing.insert(0, SPEED)
    if missing or vessel.froude is None:
        return Level((INDEX.not_evaluated(", ".join(missing)),))
    propulsion = _propulsion(vessel)
    density = 1000 * form.ship.density
    critical = thresholds(form.length, form.stations, form.volume, density, propulsion)[2]
    caught = vessel.froude * math.sqrt(GRAVITY * form.length) > critical
    states = zip(scatter.hs, scatter.tz, strict=True)
    cells = np.array([wave_weights(form.length, *each)[caught].sum() for each in states])
    index = float(scatter.weight @ cells)
    evidence = {"cells": cells, "critical_froude": critical / math.sqrt(GRAVITY * form.length)}
    criteria = (INDEX.judge(index, choices.SURF_STANDARD),)
    return Level(criteria, {"c": index}, evidence, _cautions(vessel, propulsion))


def wave_weights(length: float, hs: float, tz: float) -> Floats:
    """The chance of each local wave, by `RATIOS` and `STEEPNESSES` (Longuet-Higgins, 1983)."""
    width, period = choices.SPECTRAL_WIDTH, choices.MEAN_PERIOD * tz
    root = math.hypot(1, width)
    size = 4 * math.sqrt(GRAVITY) / (math.pi * width) * length**2.5 * period / hs**3
    size *= root / (1 + root) * _RATIO_STEP * _STEEPNESS_STEP
    detuning = 1 + (1 - period * np.sqrt(GRAVITY / (2 * np.pi * RATIOS * length))) ** 2 / width**2
    heights = length * RATIOS * STEEPNESSES / hs
    return size * STEEPNESSES**2 * RATIOS**1.5 * np.exp(-2 * heights**2 * detuning)


def thresholds(
    length: float, stations: Stations, volume: float, density: float, propulsion: Propulsion
) -> tuple[Floats, Floats, Floats]:
    """For each local wave: the surge force, and the revolutions and the calm-water speed from
    which the ship surf-rides, by Melnikov's method.
    """
    number = 2 * np.pi / (RATIOS * length)
    celerity = np.sqrt(GRAVITY / number)
    along = np.exp(number * (1j * stations.x - stations.draft / 2)) @ stations.area
    force = density * GRAVITY * np.pi * STEEPNESSES * np.abs(along)[:, None] * stations.spacing
    swing = -2 * np.sqrt(force / (number * (1 + choices.ADDED_MASS) * density * volume))
    square, product, by_speed = propulsion.thrust
    drag = propulsion.resistance - Polynomial([0, 0, by_speed])
    mean_drag = sum(
        drag.deriv(power)(celerity) * swing**power * mean / math.factorial(power)
        for power, mean in enumerate(_COSINE_MEANS)
    )
    linear = product * (celerity + swing * _COSINE_MEANS[1])
    discriminant = linear**2 + 4 * square * mean_drag
    revolutions = (np.sqrt(np.abs(discriminant)) - linear) / (2 * square)
    revolutions = np.where(discriminant > 0, np.maximum(revolutions, 0), 0)
    # The revolutions that each calm-water speed takes, held from falling where a fit turns over.
    speed = np.linspace(0, 1.2 * celerity.max(), 2000)
    root = np.sqrt(np.maximum((product * speed) ** 2 + 4 * square * drag(speed), 0))
    needed = np.maximum.accumulate((root - product * speed) / (2 * square))
    return force, revolutions, np.interp(revolutions, needed, speed)


def _propulsion(vessel: Vessel) -> Propulsion:
    given = vessel.given
    knots, resistance = np.array(given("resistance")).T
    advance, thrust = np.array(given("thrust_curve")).T
    powers = range(1, min(len(np.unique(knots[knots > 0])), 5) + 1)
    if len(powers) < 3 or len(np.unique(advance)) < 3:
        raise InputError(
            "The resistance curve and the thrust curve each need three points or more."
        )
    fit = polyfit(advance, thrust, 2)
    kept, wake = 1 - given("thrust_deduction"), 1 - given("wake_fraction")
    if min(fit[0], kept, wake) <= 0:
        raise InputError(
            "The propeller gives no thrust. Check that KT is positive at J = 0, and that the "
            "thrust deduction and the wake fraction are under 1."
        )
    size = (given("propellers") or 1) * kept * 1000 * vessel.form.ship.density
    diameter = given("propeller_diameter")
    a, b, c = (size * fit[n] * wake**n * diameter ** (4 - n) for n in range(3))
    return Propulsion(Polynomial(polyfit(knots * KNOT, 1000 * resistance, list(powers))), (a, b, c))


def _cautions(vessel: Vessel, propulsion: Propulsion) -> tuple[str, ...]:
    fastest = math.sqrt(GRAVITY * RATIOS.max() * vessel.form.length / (2 * math.pi))
    reach = f"{fastest / KNOT:.1f} kn, the speed of the longest wave"
    found = []
    if max(knots for knots, _ in vessel.given("resistance")) * KNOT < 0.99 * fastest:
        found.append(f"The resistance curve is extrapolated to {reach}.")
    if (np.diff(propulsion.resistance(np.linspace(0.1, 1, 50) * fastest)) < 0).any():
        found.append(f"The fitted resistance does not rise all the way to {reach}. Add points.")
    return tuple(found)
