"""Heels damaged ships outwards from upright, towards the side that each falls to."""

from collections.abc import Sequence
from math import isnan
from typing import NamedTuple

import numpy as np

from stability_wb.errors import NoSolutionError
from stability_wb.geometry.arrays import Booleans, Floats
from stability_wb.model.ship import Ship
from stability_wb.solver.load import Load
from stability_wb.solver.mirroring import mirror_images, mirrored, to_both_sides
from stability_wb.solver.shortcuts import takes_shortcuts
from stability_wb.solver.sweep import (
    GZ,
    HEEL,
    LEVEL,
    LEVEL_BY_HEEL,
    LOAD,
    PITCH,
    PITCH_BY_HEEL,
    SLOPE,
    Sweep,
)
from stability_wb.solver.sweeping import Sweeper

LAST_HEEL = 60.0  # no rule allows an equilibrium heel over 30°, or asks for levers beyond 50°
_TOLERANCE = 1e-3  # m; the last halving leaves about a sixteenth of it
_SMALL_LIST, _SMALL_LEVER = np.radians(1), 2e-4  # the lever as a share of the breadth
_ADVERSE = 2e-3  # a lever, as a share of the breadth
# Radians of pitch that are a safe start at every heel, and at the next few.
_MODEST_PITCH, _STEADY_PITCH = 0.03, 0.15
# The heels that are solved together: the long way, by the shortcuts, and with a stop in view.
_AT_ONCE = ((10, 20, 30, 40, 50, 60),)
_IN_TWO = (10, 20, 30), (40, 50, 60)
_BY_STEPS = (10,), (20,), (30,), (40,), (50, 60)


class Enough(NamedTuple):
    """What a rule needs to know of a curve, which is followed little further.

    range, gz: in degrees and metres, beyond which there is no more credit.
    heel: in degrees, by which a ship without an equilibrium is lost.
    """

    range: float
    gz: float
    heel: float


def is_near_upright(lever: float, gm: float, breadth: float) -> bool:
    """Whether an upright lever is so small that the ship has no low side to speak of."""
    return bool(abs(lever) <= max(gm * _SMALL_LIST, _SMALL_LEVER * breadth))


def leaning_sweeps(
    ship: Ship, loads: Sequence[Load], enough: Enough | None = None
) -> list[Sweep | NoSolutionError]:
    """Sweep each load to 60° on the side that it falls to, and on both if it may take either.

    enough: the curves may stop short, and are rough where GZ is adverse. They are for judging only.
    """
    if not loads:
        return []
    images = mirror_images(ship, loads) if takes_shortcuts() else [None] * len(loads)
    own = [number for number, image in enumerate(images) if image in (None, number)]
    halves = [images[number] == number for number in own]
    swept = _swept(ship, [loads[number] for number in own], halves, enough)
    by_number = dict(zip(own, swept, strict=True))
    found: list[Sweep | NoSolutionError] = []
    for number, image in enumerate(images):
        result = by_number[number if image is None else image]
        if image is not None and isinstance(result, Sweep):
            result = to_both_sides(result) if image == number else mirrored(result)
        found.append(result)
    return found


def _swept(
    ship: Ship, loads: Sequence[Load], halves: Sequence[bool], enough: Enough | None
) -> list[Sweep | NoSolutionError]:
    """halves: for each load, whether starboard alone is wanted."""
    shortcuts, breadth = takes_shortcuts(), ship.breadth
    sweeper, adverse = Sweeper(ship, loads, shortcuts), _ADVERSE * breadth
    found = [upright := sweeper.solve(np.zeros(len(loads)), np.arange(len(loads), dtype=float))]
    ways = [
        (number, side)
        for number, (lever, gm) in enumerate(upright[[GZ, SLOPE]].T.tolist())
        if not isnan(lever)  # or it does not even float upright
        for side in ((1,) if halves[number] else (1, -1))
        if side * lever < 0 or gm <= 0 or is_near_upright(lever, gm, breadth)
    ]
    numbers, sides = np.array(ways, int).reshape(-1, 2).T
    latest, course = upright[:, numbers], _Course(len(ways))
    for heels in _BY_STEPS if enough else _IN_TWO if shortcuts else _AT_ONCE:
        if not len(sides):
            break
        before = latest.repeat(len(heels), axis=1)
        heel = np.outer(sides, heels).ravel().astype(float)
        found.append(solved := sweeper.solve(heel, before[LOAD], _start(before, heel, shortcuts)))
        before, latest = latest, solved[:, len(heels) - 1 :: len(heels)]
        going = ~np.isnan(latest[GZ])
        if enough:
            going &= ~course.has_shown(enough, sides, before, latest, adverse)
            course.keep(going)
        latest, sides = latest[:, going], sides[going]
    if enough:
        return sweeper.completed(np.hstack(found), _TOLERANCE, adverse, enough.gz)
    return sweeper.completed(np.hstack(found), _TOLERANCE)


def _start(before: Floats, heel: Floats, shortcuts: bool) -> tuple[Floats, Floats]:
    """Levels and pitches at `heel`. The sea turns about the centre of flotation."""
    pitch, turn = before[PITCH], np.radians(heel - before[HEEL])
    if not shortcuts:
        return np.nan * heel, np.where(np.abs(pitch) < _MODEST_PITCH, pitch, 0.0)
    level = before[LEVEL] * np.cos(turn) + before[LEVEL_BY_HEEL] * np.sin(turn)
    pitch = pitch + turn * before[PITCH_BY_HEEL]
    is_steady = np.abs(pitch) < _STEADY_PITCH
    return np.where(is_steady, level, np.nan), np.where(is_steady, pitch, 0.0)


class _Course:
    """Of each curve so far: about where GZ last became positive, and its greatest since."""

    def __init__(self, count: int) -> None:
        self._rest, self._greatest = np.zeros(count), np.zeros(count)

    def has_shown(
        self, enough: Enough, sides: Floats, before: Floats, latest: Floats, small: float
    ) -> Booleans:
        """Whether it has range and lever enough, or has ended, or has not begun in time."""
        start, heel, was, gz = sides * np.array(
            [before[HEEL], latest[HEEL], before[GZ], latest[GZ]]
        )
        rises = (was <= 0) & (gz > 0)
        share = np.maximum(-was, 0) / np.where(rises, gz - was, 1.0)
        # A chord finds the root of a curve that steepens too early, so the tangent is asked too.
        by_tangent = heel - np.degrees(gz / np.maximum(latest[SLOPE], 1e-9))
        root = np.maximum(start + share * (heel - start), by_tangent * (share > 1e-3))
        self._rest = np.where(rises, root, self._rest)
        self._greatest = np.maximum(self._greatest, gz)
        is_ample = (heel - self._rest >= enough.range) & (self._greatest >= enough.gz)
        is_over = (self._greatest > small) | (heel >= enough.heel)
        return np.where(gz > 0, is_ample, is_over)

    def keep(self, chosen: Booleans) -> None:
        self._rest, self._greatest = self._rest[chosen], self._greatest[chosen]
