"""Excessive acceleration: what people high above the water feel in a beam sea."""

import math

import numpy as np

from stability_wb.geometry.arrays import Floats
from stability_wb.rules.sgisc import choices, sea
from stability_wb.rules.sgisc.form import box_terms
from stability_wb.rules.sgisc.results import NO_GM, Level, requirement
from stability_wb.rules.sgisc.vessel import Vessel
from stability_wb.rules.weather import GRAVITY

GREATEST, STANDARD = 4.64, 0.00039
ACCELERATION = requirement("acceleration", "Lateral acceleration", "m/s²")
INDEX = requirement("acceleration-index", "Index C")
_PLACES = "the positions of the crew"
_LEAST_BOX_GM = 0.02  # of the breadth; under it the box's wave slope grows without bound


def places(vessel: Vessel) -> Floats:
    """Points (n, 3) where people may be: as given, or else on the roof of each superstructure."""
    roofs = vessel.form.ship.basis.roofs
    return np.array(vessel.given("crew_positions") or roofs, float).reshape(-1, 3)


def applies(vessel: Vessel) -> tuple[bool | None, str]:
    form = vessel.form
    points = places(vessel)
    if vessel.solid_rolling.gm <= choices.STIFF_GM * form.breadth:
        return False, f"GM is no more than {choices.STIFF_GM:g} B."
    if not len(points):
        return None, f"Needs {_PLACES}."
    if points[:, 2].max() - form.draft <= choices.HIGH_PLACE * form.breadth:
        return False, f"Nobody is more than {choices.HIGH_PLACE:g} B above the water."
    return True, ""


def _arms(vessel: Vessel) -> tuple[Floats, Floats]:
    """For each place: the factor for yaw and pitch, and its height above the roll axis."""
    form = vessel.form
    x, _, z = places(vessel).T
    along = (x - form.ends[0]) / form.length
    factor = np.select(
        [along < 0.2, along > 0.65], [1.125 - 0.625 * along, 0.527 + 0.727 * along], 1
    )
    return factor, z - (vessel.solid_rolling.kg + form.draft) / 2


def _where(vessel: Vessel, place: int) -> str:
    x, _, z = places(vessel)[place]
    assumed = "" if vessel.given("crew_positions") else ", a roof, as no crew position is given"
    return f"Worst at x = {x:.4g} m, z = {z:.4g} m{assumed}."


def level1(vessel: Vessel) -> Level:
    """MSC.1/Circ.1627, 2.3, Level 1: the acceleration at a characteristic roll amplitude."""
    form, rolling = vessel.form, vessel.solid_rolling
    if not len(places(vessel)):
        return Level((ACCELERATION.not_evaluated(_PLACES),))
    if rolling.gm <= 0:
        return Level((ACCELERATION.failed(GREATEST, NO_GM),))
    depth, above = form.block * form.draft, rolling.kg - form.draft
    box_gm = form.breadth**2 / (12 * depth) - depth / 2 - above
    cautions: tuple[str, ...] = ()
    if box_gm > _LEAST_BOX_GM * form.breadth:
        moment, force = box_terms(rolling.frequency**2 / GRAVITY, form.breadth, depth)
        slope = abs(float(moment + force * above)) / box_gm
    else:
        slope = float(form.wave_slope(rolling.frequency, rolling.gm))
        cautions = ("The box of Level 1 has next to no GM, so the hull's wave slope is used.",)
    steepness = float(np.interp(rolling.period, *sea.STEEPNESS))
    roll = 4.43 * slope * steepness / math.sqrt(0.5 * math.pi * vessel.roll_standard)
    factor, height = _arms(vessel)
    felt = np.abs(roll * factor * (GRAVITY + height * rolling.frequency**2))
    worst = int(felt.argmax())
    values = {
        "acceleration_m_s2": float(felt[worst]),
        "roll_deg": math.degrees(roll),
        "wave_slope": slope,
        "position_factor": float(factor[worst]),
        "height_m": float(height[worst]),
    }
    criterion = ACCELERATION.judge(felt[worst], GREATEST, _where(vessel, worst))
    return Level((criterion,), values, {"places": places(vessel), "accelerations": felt}, cautions)


def level2(vessel: Vessel) -> Level:
    """MSC.1/Circ.1627, 2.3, Level 2: the chance of 1 g, from the linear response spectrum."""
    form, rolling = vessel.form, vessel.solid_rolling
    if not len(places(vessel)):
        return Level((INDEX.not_evaluated(_PLACES),))
    if rolling.gm <= 0:
        return Level((INDEX.failed(STANDARD, NO_GM),))
    low = max(0.5 / rolling.period, 0.2)
    high = min(25 / rolling.period, 2.0)
    if not low < rolling.frequency < high:
        return Level((INDEX.not_evaluated("a roll period from 3.2 to 31 s, the method's range"),))
    damping = float(rolling.damping(choices.ACCELERATION_AMPLITUDE))
    count = int(np.clip(3 * (high - low) / damping, 200, 5000))
    frequency = low + (high - low) * (np.arange(count) + 0.5) / count
    slope = form.wave_slope(frequency, rolling.gm) * frequency**2 / GRAVITY
    natural = rolling.frequency**2
    roll = natural * slope / np.hypot(natural - frequency**2, 2 * damping * frequency)
    factor, height = _arms(vessel)
    felt = factor[:, None] * (GRAVITY + height[:, None] * frequency**2) * roll
    energy = choices.SHORT_CRESTS * (high - low) / count * form.scatter.spectra(frequency)
    variance = np.maximum(felt**2 @ energy.T, 1e-300)
    cells = np.exp(-(choices.FAILURE_ACCELERATION**2) / (2 * variance))
    indices = cells @ form.scatter.weight
    worst = int(np.lexsort((variance.max(axis=1), indices))[-1])
    return Level(
        (INDEX.judge(indices[worst], STANDARD, _where(vessel, worst)),),
        {"c": float(indices[worst]), "damping_per_s": damping},
        {"cells": cells[worst], "deviation": np.sqrt(variance[worst])},
        rolling.cautions,
    )
