"""Pure loss of stability: a fast ship stays on the crest of a following wave."""

import numpy as np

from stability_wb.geometry.arrays import Floats
from stability_wb.rules.sgisc import choices, dead_ship, sea
from stability_wb.rules.sgisc.results import SPEED, VOLUME_RATIO, Level, requirement
from stability_wb.rules.sgisc.vessel import Vessel

LEAST_GM, STANDARD, FAST = 0.05, 0.06, 0.24
GM_MIN = requirement("pure-loss-gm", "GM on a crest", "m", at_most=False, recalled=False)
VANISHING = requirement("pure-loss-cr1", "Index CR1, vanishing angle")
HEEL = requirement("pure-loss-cr2", "Index CR2, heel")
STEEPNESS = 0.0334
_STEP = 0.25  # degrees
_HEELS = np.arange(0, 90 + _STEP, _STEP)


def applies(vessel: Vessel) -> tuple[bool | None, str]:
    by_deck, reason = dead_ship.applies(vessel)
    if not by_deck:
        return False, reason
    if vessel.froude is None:
        return None, f"Needs {SPEED}."
    if vessel.froude <= FAST:
        return False, f"The Froude number, {vessel.froude:.3f}, is no more than {FAST:g}."
    return True, ""


def level1(vessel: Vessel) -> Level:
    """MSC.1/Circ.1627, 2.4, Level 1: GM with the waterplane at the trough of the wave."""
    form = vessel.form
    gm = form.stability.upright.cob[2] + form.radii_in(STEEPNESS)[0] - vessel.kg
    criteria = GM_MIN.judge(gm, LEAST_GM), VOLUME_RATIO.judge(form.volume_ratio, 1)
    return Level(criteria, {"gm_m": vessel.gm, "gm_min_m": gm, "volume_ratio": form.volume_ratio})


def level2(vessel: Vessel) -> Level:
    """MSC.1/Circ.1627, 2.4, Level 2: the vanishing angle and the heel on Grim's effective wave."""
    form, steepness = vessel.form, choices.STEEPNESSES
    if vessel.froude is None:
        return Level((VANISHING.not_evaluated(SPEED), HEEL.not_evaluated(SPEED)))
    levers = form.levers.raised(vessel.rise)
    gz = np.concatenate([side * levers.at(side * _HEELS) for side in form.sides], axis=1)
    vanishing = _stable_range(gz)[1].min(axis=1)
    heel = _stable_range(gz - speed_levers(vessel)[:, None, None])[0].max(axis=1)

    met = sea.grim_steepnesses(form.scatter, form.length, choices.GRIM_HIGHEST_3_PERCENT)
    passengers = vessel.carries_passengers
    greatest = choices.GREATEST_PASSENGER_HEEL if passengers else choices.GREATEST_HEEL
    short = np.interp(met, steepness, vanishing) < choices.LEAST_VANISHING_ANGLE
    heeled = np.interp(met, steepness, heel) > greatest
    cr1, cr2 = float(form.scatter.weight @ short), float(form.scatter.weight @ heeled)
    return Level(
        (VANISHING.judge(cr1, STANDARD), HEEL.judge(cr2, STANDARD, f"Heel over {greatest:g}°.")),
        {"cr1": cr1, "cr2": cr2, "greatest_heel_deg": greatest},
        {"cells": (short | heeled).astype(float), "vanishing": vanishing, "heel": heel},
    )


def speed_levers(vessel: Vessel) -> Floats:
    """The heeling lever of yawing at speed, for each wave steepness."""
    return choices.SPEED_LEVER * choices.STEEPNESSES * vessel.form.draft * (vessel.froude or 0) ** 2


def _stable_range(gz: Floats) -> tuple[Floats, Floats]:
    """The heels where levers at `_HEELS` first turn positive and then end: 180° and 0° if they
    never do.
    """
    positive = gz > 0
    first = positive.argmax(axis=-1)
    beyond = ~positive & (np.arange(len(_HEELS)) > first[..., None])
    end = np.where(beyond.any(axis=-1), _root(gz, beyond.argmax(axis=-1)), _HEELS[-1])
    stable = positive.any(axis=-1)
    return np.where(stable, _root(gz, first), 180.0), np.where(stable, end, 0.0)


def _root(gz: Floats, after: np.ndarray) -> Floats:
    """Between the heel numbered `after` and the one before it, which is taken if the curve ends."""
    before = np.maximum(after - 1, 0)
    left, right = (np.take_along_axis(gz, at[..., None], -1)[..., 0] for at in (before, after))
    share = np.nan_to_num(left / np.where(left == right, np.inf, left - right))
    return _HEELS[before] + _STEP * share
