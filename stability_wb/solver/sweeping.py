"""Heels the ship through a range, as finely as the shape of its GZ curve needs."""

from collections.abc import Callable, Sequence
from itertools import pairwise

import numpy as np

from stability_wb.errors import NoSolutionError
from stability_wb.geometry.arrays import Floats
from stability_wb.model.ship import Ship
from stability_wb.solver.equilibrium import (
    Equilibria,
    Status,
    find_equilibria,
    founders,
    not_converged,
)
from stability_wb.solver.load import Load
from stability_wb.solver.load_arrays import LoadArrays
from stability_wb.solver.righting import FULL_HEEL, hermite_terms, turning_points
from stability_wb.solver.sweep import (
    GZ,
    HEEL,
    LEVEL_BY_HEEL,
    LOAD,
    PITCH,
    PITCH_BY_HEEL,
    SLOPE,
    STATUS,
    Sweep,
)

_FIRST_STEP = 5.0
_FINEST_STEP = 0.01
_SIGN_STEP, _SIGN_ROUNDS = 0.1, 8  # degrees from a solved heel that need no solution of their own
_TOLERANCE = 1e-4  # m; less on a hull under 10 m wide
_LIKE_PITCH = 0.01  # radians between two solutions that are taken to have the same kind of trim
_AMPLE_SLACK = 10  # times the tolerance, where GZ is more than enough


def full_sweep(ship: Ship, load: Load) -> Sweep:
    """Heel the ship to 90° on both sides."""
    (result,) = sweeps(ship, [load])
    if isinstance(result, NoSolutionError):
        raise result
    return result


def sweeps(ship: Ship, loads: Sequence[Load]) -> list[Sweep | NoSolutionError]:
    """As `full_sweep`, for each load, in one batch."""
    heels, sweeper = np.arange(-FULL_HEEL, FULL_HEEL + 1, _FIRST_STEP), Sweeper(ship, loads)
    which = np.arange(len(loads), dtype=float).repeat(len(heels))
    return sweeper.completed(sweeper.solve(np.tile(heels, len(loads)), which), _TOLERANCE)


class Sweeper:
    """Solves tables of solutions for some loads. shortcuts: as for `find_equilibria`."""

    def __init__(self, ship: Ship, loads: Sequence[Load], shortcuts: bool = False) -> None:
        self._ship, self._loads, self._shortcuts = ship, loads, shortcuts
        self._arrays = LoadArrays(ship, loads)

    def solve(
        self, heel: Floats, which: Floats, start: tuple[Floats, Floats] | None = None
    ) -> Floats:
        """heel: in degrees. which: the numbers of the loads. start: levels and pitches."""
        solved = find_equilibria(
            self._ship,
            self._arrays,
            np.radians(heel),
            which.astype(int),
            start=start,
            shortcuts=self._shortcuts,
        )
        return _table_of(solved, heel, which)

    def completed(
        self, first: Floats, tolerance: float, adverse: float = np.inf, ample: float = np.inf
    ) -> list[Sweep | NoSolutionError]:
        """The sweeps, from some solutions of each load that include the upright one.

        adverse, ample: where GZ is adverse by more than the one, the curve is left rough, and
        where it is over the other, less fine.
        """
        ship = self._ship
        tolerance *= min(1.0, ship.breadth / 10)
        refined = _refined(_in_order(first), self.solve, tolerance, adverse, ample)
        solutions = _with_signs_solved(_in_order(refined), self.solve, tolerance)
        bounds = solutions[LOAD].searchsorted(np.arange(len(self._loads) + 1)).tolist()
        broken = set(solutions[LOAD, np.isnan(solutions[GZ])].tolist())
        centre, found = ship.envelope.bounds.mean(axis=0), []
        for number, (start, stop) in enumerate(pairwise(bounds)):
            part = solutions[:, start:stop].copy()
            found.append(
                _about_upright(ship, self._loads[number], part)
                if number in broken
                else Sweep(part, centre, (part[PITCH, 0], part[PITCH, -1]))
            )
        return found


def _in_order(solutions: Floats) -> Floats:
    return solutions[:, np.lexsort((solutions[HEEL], solutions[LOAD]))]


def _table_of(solved: Equilibria, heel: Floats, which: Floats) -> Floats:
    balanced, forces = solved.status == Status.CONVERGED, solved.forces
    stiffness = np.where(balanced, solved.gm_longitudinal, np.inf)
    turn = np.sin(solved.pitch) * np.cos(solved.heel) / stiffness
    by_kg = (
        -turn * forces.inertias[2] / forces.needed,
        -turn * forces.buoyancy.area_centre[:, 0],
        turn,
    )
    gz = np.where(balanced, solved.gz, np.nan)
    attitude = heel, gz, solved.slope, solved.level, solved.pitch
    cos, sin = np.cos(solved.pitch), np.sin(solved.pitch)
    pitching = (cos * forces.inertias[2] / forces.needed + sin * solved.gz) / stiffness
    along, across = forces.buoyancy.area_centre.T  # the sea turns about the centre of flotation
    by_heel = cos * across - along * pitching, pitching
    return np.array([*attitude, *by_kg, stiffness, which, solved.status, *by_heel])


def _most_righting(left: Floats, right: Floats) -> Floats:
    """The greatest righting lever that the tangent at either end reaches within the interval."""
    side, width = np.sign(left[HEEL] + right[HEEL]), np.radians(right[HEEL] - left[HEEL])
    ends = left[GZ], left[GZ] + width * left[SLOPE], right[GZ], right[GZ] - width * right[SLOPE]
    return np.fmax.reduce(side * np.array(ends))


def _refined(
    solutions: Floats, solve: Callable[..., Floats], tolerance: float, adverse: float, ample: float
) -> Floats:
    """Halve each interval until the Hermite cubic predicts its middle."""
    found = [solutions]
    left, right = solutions[:, :-1], solutions[:, 1:]
    while True:
        wanted = (left[LOAD] == right[LOAD]) & (right[HEEL] - left[HEEL] > _FINEST_STEP)
        wanted &= ~(np.isnan(left[GZ]) & np.isnan(right[GZ]))
        if adverse < np.inf:
            wanted &= ~(_most_righting(left, right) < -adverse)
        left, right = left[:, wanted], right[:, wanted]
        if not wanted.any():
            return np.hstack(found)
        heel, gz, slope, level, pitch = (left[:5] + right[:5]) / 2
        width = np.radians(right[HEEL] - left[HEEL])
        level += width * (left[LEVEL_BY_HEEL] - right[LEVEL_BY_HEEL]) / 8
        pitch += width * (left[PITCH_BY_HEEL] - right[PITCH_BY_HEEL]) / 8
        # Where two trims are stable, a start between unlike neighbours could find the one that a
        # listed GZ curve does not.
        unlike = ~(np.abs(right[PITCH] - left[PITCH]) < _LIKE_PITCH) | np.isnan(gz)
        level[unlike], pitch[unlike] = np.nan, 0.0
        found.append(middle := solve(heel, left[LOAD], (level, pitch)))
        gz_miss = gz + width * (left[SLOPE] - right[SLOPE]) / 8 - middle[GZ]
        rise_miss = 1.5 * (right[GZ] - left[GZ]) - width * (slope / 2 + middle[SLOPE])
        least = (np.sign(heel) * np.array([left[GZ], middle[GZ], right[GZ]])).min(axis=0)
        allowed = np.where(least > ample, _AMPLE_SLACK * tolerance, tolerance)
        rough = ~(np.maximum(np.abs(gz_miss), np.abs(rise_miss) / 8) <= allowed)
        left = np.hstack([left[:, rough], middle[:, rough]])
        right = np.hstack([middle[:, rough], right[:, rough]])


def _with_signs_solved(solutions: Floats, solve: Callable[..., Floats], tolerance: float) -> Floats:
    """Solve where the cubic turns near zero or across it, since a range of stability ends there.

    With GM near 0, an error within the tolerance is enough to make a dip that the ship has not.
    """
    for _ in range(_SIGN_ROUNDS):
        left, right = solutions[:, :-1], solutions[:, 1:]
        width = np.where(left[LOAD] == right[LOAD], right[HEEL] - left[HEEL], np.nan)
        share, gz = turning_points(
            *hermite_terms(width, *(end[GZ : SLOPE + 1] for end in (left, right)))
        )
        doubtful = (np.abs(gz) < 4 * tolerance) | (gz * left[GZ] < 0) | (gz * right[GZ] < 0)
        doubtful &= np.minimum(share, 1 - share) * width > _SIGN_STEP
        if not len(which := np.flatnonzero(doubtful.any(axis=0))):
            break
        share = share[doubtful.argmax(axis=0)[which], which]
        heel, _, _, level, pitch = left[:5, which] + share * (right[:5] - left[:5])[:, which]
        solutions = _in_order(
            np.hstack([solutions, solve(heel, left[LOAD, which], (level, pitch))])
        )
    return solutions


def _about_upright(ship: Ship, load: Load, solutions: Floats) -> Sweep | NoSolutionError:
    """The unbroken run of converged solutions that holds the upright one."""
    heel, title = solutions[HEEL], f"{ship.name} in condition '{load.name}'"
    failed = heel[solutions[STATUS] == Status.FAILED]
    if len(failed):
        return not_converged(title, failed)
    lost = heel[np.isnan(solutions[GZ])]
    port, starboard = lost[lost < 0].max(initial=-np.inf), lost[lost > 0].min(initial=np.inf)
    kept = solutions[:, (heel > port) & (heel < starboard)]
    pitch = solutions[PITCH, (heel >= port) & (heel <= starboard)]
    if 0 in lost or kept.shape[1] < 2:
        nearest = np.where(np.isnan(solutions[GZ]), np.abs(heel), np.inf).argmin()
        return founders(title, np.zeros(1), solutions[PITCH, nearest])
    return Sweep(kept, ship.envelope.bounds.mean(axis=0), (pitch[0], pitch[-1]))
