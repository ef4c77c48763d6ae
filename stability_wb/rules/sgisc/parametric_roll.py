"""Parametric rolling: GM that changes twice in each roll."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from stability_wb.geometry.arrays import Floats
from stability_wb.rules.sgisc import choices, sea
from stability_wb.rules.sgisc.form import ImmersedHull
from stability_wb.rules.sgisc.results import NO_GM, SPEED, VOLUME_RATIO, Level, requirement
from stability_wb.rules.sgisc.roll_simulation import HEELS, Runs, settled_rolls
from stability_wb.rules.sgisc.vessel import Vessel
from stability_wb.rules.weather import GRAVITY

FIRST_STANDARD, SECOND_STANDARD = 0.06, 0.025
CHANGE = requirement("parametric-gm", "Change of GM, over GM", recalled=False)
FIRST = requirement("parametric-c1", "Index C1")
SECOND = requirement("parametric-c2", "Index C2")
STEEPNESS = 0.0167
# Shares of the service speed, from head seas to following. At rest the two are the same run but
# for the way the waves pass, and share one weight.
_SHARES = np.concatenate([-choices.SPEED_FACTORS, [0, 0], choices.SPEED_FACTORS[::-1]])
_FOLLOWING = np.arange(len(_SHARES)) >= len(_SHARES) / 2
_WEIGHTS = np.where(_SHARES == 0, 0.5, 1) / (len(_SHARES) - 1)


def applies(_: Vessel) -> tuple[bool | None, str]:
    return True, ""


def level1(vessel: Vessel) -> Level:
    """MSC.1/Circ.1627, 2.5, Level 1: the change of GM between trough and crest, over GM."""
    form, standard = vessel.form, vessel.roll_standard
    trough, crest = form.radii_in(STEEPNESS)
    change = (crest - trough) / 2
    ratio = CHANGE.failed(standard, "GM is not positive.")
    if vessel.gm > 0:
        ratio = CHANGE.judge(change / vessel.gm, standard)
    values = {"gm_m": vessel.gm, "delta_gm_m": change, "ratio": ratio.value, "r_pr": standard}
    criteria = ratio, VOLUME_RATIO.judge(form.volume_ratio, 1)
    return Level(criteria, values | {"volume_ratio": form.volume_ratio})


def level2(vessel: Vessel) -> Level:
    """MSC.1/Circ.1627, 2.5, Level 2: C1 from GM in waves, and C2 from the roll in time."""
    if vessel.gm <= 0:
        return Level((FIRST.failed(FIRST_STANDARD, NO_GM), SECOND.failed(SECOND_STANDARD, NO_GM)))
    if vessel.speed is None:
        return Level((FIRST.not_evaluated(SPEED), SECOND.not_evaluated(SPEED)))
    failing = _failing_cases(vessel)
    (rolls,) = roll_amplitudes([vessel])
    c1 = float(sea.wave_cases(vessel.form.scatter)[0] @ failing)
    cells = _failing_share(vessel, rolls)
    c2 = float(vessel.form.scatter.weight @ cells)
    return Level(
        (FIRST.judge(c1, FIRST_STANDARD), SECOND.judge(c2, SECOND_STANDARD)),
        {"c1": c1, "c2": c2, "roll_period_s": vessel.rolling.period},
        {"cases": failing, "cells": cells, "speeds": _SHARES * vessel.speed, "rolls": rolls},
        vessel.rolling.cautions,
        either=True,
    )


def passes_level2(vessels: Sequence[Vessel]) -> list[bool]:
    """For one form with several KGs. Only those that fail C1 are simulated, and together."""
    able = [each for each in vessels if each.gm > 0 and each.speed is not None]
    if not able:
        return [False] * len(vessels)
    scatter = able[0].form.scatter
    weights = sea.wave_cases(scatter)[0]
    passed = {each: bool(weights @ _failing_cases(each) <= FIRST_STANDARD) for each in able}
    if failed := [each for each in able if not passed[each]]:
        for each, rolls in zip(failed, roll_amplitudes(failed), strict=True):
            passed[each] = bool(scatter.weight @ _failing_share(each, rolls) <= SECOND_STANDARD)
    return [passed.get(each, False) for each in vessels]


def _failing_cases(vessel: Vessel) -> Floats:
    gms, lengths = vessel.form.case_gms - vessel.rise, sea.wave_cases(vessel.form.scatter)[1]
    mean = gms.mean(axis=1)
    change = np.ptp(gms, axis=1) / 2
    tuned = 2 * lengths / vessel.rolling.period * np.sqrt(np.maximum(mean, 0) / vessel.gm)
    out_of_reach = np.abs(tuned - np.sqrt(GRAVITY * lengths / (2 * np.pi))) > (vessel.speed or 0)
    return 1.0 - ((mean > 0) & ((change < vessel.roll_standard * mean) | out_of_reach))


def _met(form: ImmersedHull) -> Floats:
    """The steepness of the wave that stands for each sea state."""
    return sea.grim_steepnesses(form.scatter, form.length, choices.GRIM_HIGHEST_THIRD)


def _failing_share(vessel: Vessel, rolls: Floats) -> Floats:
    """Of the speeds and headings, in each sea state."""
    met = _met(vessel.form)
    steepnesses = choices.STEEPNESSES[: rolls.shape[1]]
    reached = np.array([np.interp(met, steepnesses, each) for each in rolls])
    return _WEIGHTS @ (reached > choices.GREATEST_ROLL)


def roll_amplitudes(vessels: Sequence[Vessel]) -> Floats:
    """Degrees by vessel, speed and wave steepness, for vessels of one form.

    Waves steeper than any sea state needs are left out.
    """
    form = vessels[0].form
    waves = int(choices.STEEPNESSES.searchsorted(_met(form).max())) + 1
    amidships = int(np.abs(choices.CRESTS).argmin())
    levers = np.roll(form.levers.at(HEELS)[:waves], -amidships, axis=1)
    # Where the ship founders by the head or stern, a lever that capsizes it.
    levers = np.where(np.isnan(levers), -np.sign(HEELS) * form.breadth / 100, levers)
    celerity = math.sqrt(GRAVITY * form.length / (2 * math.pi))
    speeds = np.abs(_SHARES)[:, None] * (vessels[0].speed or 0)
    passing = (np.where(_FOLLOWING[:, None], celerity, -celerity) - speeds) / form.length
    terms = np.array([_roll_terms(each) for each in vessels])
    period, stiffness, rise, linear, lift, cubic = terms.T[..., None, None]
    shape = len(vessels), len(speeds), waves

    def by_run(values: ArrayLike) -> np.ndarray:
        return np.broadcast_to(values, shape).flatten()

    runs = Runs(
        wave=by_run(np.arange(waves)),
        passing=by_run(passing),
        period=by_run(period),
        stiffness=by_run(stiffness),
        rise=by_run(rise),
        linear=by_run(linear + lift * speeds),
        cubic=by_run(cubic),
        start=by_run(form.stability.side * choices.FIRST_ROLL),
    )
    return settled_rolls(levers, runs, form.resolution.time_steps).reshape(shape)


def _roll_terms(vessel: Vessel) -> tuple[float, ...]:
    rolling = vessel.rolling
    small, large = rolling.damping(np.array([1.0, choices.GREATEST_ROLL]))
    rate = rolling.frequency * math.radians(choices.GREATEST_ROLL)
    cubic = max(0.0, (large - small) / (3 / 8 * rate**2))
    return rolling.period, rolling.frequency**2 / vessel.gm, vessel.rise, small, rolling.lift, cubic
