"""Heels the ship through a range, as finely as the shape of its GZ curve needs."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from math import isnan, prod

import numpy as np
from numpy.typing import ArrayLike

from stability_wb.errors import NoSolutionError
from stability_wb.geometry.arrays import Floats
from stability_wb.model.ship import Ship
from stability_wb.solver.attitude import frames_of
from stability_wb.solver.equilibrium import (
    Equilibria,
    Status,
    find_equilibria,
    founders,
    not_converged,
)
from stability_wb.solver.fate import Fate, foundering_at
from stability_wb.solver.load import Load
from stability_wb.solver.righting import FULL_HEEL, RightingCurve, hermite_terms, turning_points

_FIRST_STEP = 5.0
_FINEST_STEP = 0.01
_SIGN_STEP, _SIGN_ROUNDS = 0.1, 8  # degrees from a solved heel that need no solution of their own
_TOLERANCE = 1e-4  # m; less on a hull under 10 m wide
_LEANING_STEP, _LEANING_TOLERANCE = 10.0, 1e-3  # the last halving leaves about a sixteenth of it
_SMALL_LIST, _SMALL_LEVER = np.radians(1), 2e-4  # the lever as a share of the breadth
_ADVERSE = 2e-3  # a lever, as a share of the breadth
_LIKE_PITCH = 0.01  # radians between two solutions that are taken to have the same kind of trim
_MODEST_PITCH = 0.03  # radians upright that are a safe start at every heel
_SHARES = np.linspace(0, 1, 17)
_OTHERS = ~np.eye(4, dtype=bool)
# The rows of a table of solutions, which has a column for each solved heel angle.
# The three "by KG" are rates of change as G rises, through trim.
HEEL, GZ, SLOPE, LEVEL, PITCH, GZ_BY_KG, LEVEL_BY_KG, PITCH_BY_KG, GML, LOAD, STATUS = range(11)


@dataclass(frozen=True, eq=False)
class Sweep:
    """The solutions, by heel. Levels are measured from `centre`.

    last_pitches: to port and to starboard; where the ship founders, those at which it is lost.
    """

    solutions: Floats
    centre: Floats
    last_pitches: tuple[float, float] = (0.0, 0.0)

    def foundering(self, side: int) -> Fate:
        """How the ship founders, if the curve stops short to starboard (+1) or to port (-1)."""
        port, starboard = self.last_pitches
        return foundering_at(starboard if side > 0 else port)

    @cached_property
    def curve(self) -> RightingCurve:
        return RightingCurve(self.solutions[HEEL], self.solutions[GZ], self.solutions[SLOPE])

    def raised(self, rise: float) -> "Sweep":
        """The sweep with G higher: exact but for the change of trim, which is of first order."""
        solutions = self.solutions.copy()
        solutions[GZ : PITCH + 1] += rise * self._by_kg
        return Sweep(solutions, self.centre, self.last_pitches)

    @cached_property
    def _by_kg(self) -> Floats:
        """How the rows from GZ to PITCH change as G rises."""
        heel, by_trim = np.radians(self.solutions[HEEL]), self.solutions[GZ_BY_KG]
        gz, slope = by_trim - np.sin(heel), np.gradient(by_trim, heel) - np.cos(heel)
        return np.array([gz, slope, self.solutions[LEVEL_BY_KG], self.solutions[PITCH_BY_KG]])

    def scaled(self, factor: float) -> "Sweep":
        """The same righting moments as levers of a mass that is smaller by `factor`."""
        if factor == 1:
            return self
        solutions = self.solutions.copy()
        solutions[[GZ, SLOPE]] *= factor
        return Sweep(solutions, self.centre, self.last_pitches)

    def sea_at(self, heel: float) -> tuple[Floats, float]:
        """The earth's frame at a heel within the sweep, and the sea's level from the origin."""
        *up, level = self.plane_at(heel)
        return frames_of(np.radians([heel]), np.array([-np.arcsin(up[0])]))[0], float(level)

    def solved_at(self, heel: float) -> tuple[Floats, Floats] | None:
        """The level and pitch at this heel, if it is a solved one, to start a search from."""
        solution = self.solutions[:, self.solutions[HEEL] == heel]
        return (solution[LEVEL], solution[PITCH]) if solution.size else None

    def error_when_raised(self, rise: float) -> float:
        """About how many metres `raised` is out, in GZ or in the water's level, up to 60°."""
        solutions = self.solutions[:, np.abs(self.solutions[HEEL]) <= 60]
        first_order = np.abs(solutions[[GZ_BY_KG, LEVEL_BY_KG, PITCH_BY_KG]]).sum(axis=0)
        return float((first_order * rise**2 / solutions[GML]).max())

    def plane_at(self, heel: float) -> Floats:
        """The sea's normal, and its level from the ship's origin, at a heel within the sweep."""
        start = self._nearest_four(heel)
        near = self.solutions[HEEL, start : start + 4].tolist()
        weights = [prod((heel - b) / (a - b) for b in near if b != a) for a in near]
        return np.dot(weights, self._planes[start : start + 4])

    def _nearest_four(self, heel: float) -> int:
        return max(
            0, min(int(self.solutions[HEEL].searchsorted(heel)) - 2, self.solutions.shape[1] - 4)
        )

    def immersion(
        self, points: ArrayLike, side: int, start: float = 0.0, clearance: float = 0.0
    ) -> tuple[float, int] | None:
        """The first heel towards `side`, from `start` on, that brings one of the points (n, 3)
        within `clearance` of the sea; and which point. Both heels count towards that side.
        """
        points = np.reshape(points, (-1, 3))
        heel, planes = side * self.solutions[HEEL, ::side], self._planes[::side]
        ahead = int(heel.searchsorted(start, "right"))
        if not len(points) or ahead == len(heel):
            return None
        is_solved = heel[ahead - 1] == start
        first = planes[ahead - 1 : ahead] if is_solved else self.plane_at(side * start)[None]
        heights = _heights(np.concatenate([first, planes[ahead:]]), points)
        wet = heights.min(axis=1) <= clearance
        if wet[0]:
            return start, int(heights[0].argmin())
        if not (immersed := int(wet.argmax())):
            return None
        which = (heights[immersed] <= clearance).nonzero()[0]
        low = heel[ahead + immersed - 2] if immersed > 1 else start
        high = heel[ahead + immersed - 1]
        fine = low + (high - low) * _SHARES
        heights = _heights(self._planes_at(side * fine), points[which]) - clearance
        lowest = heights.min(axis=1).tolist()
        step = next((n for n in range(1, len(fine)) if lowest[n] <= 0), len(fine) - 1)
        share = min(max(lowest[step - 1] / (lowest[step - 1] - lowest[step] or 1.0), 0.0), 1.0)
        angle = fine[step - 1] + share * (fine[step] - fine[step - 1])
        return float(angle), int(which[heights[step].argmin()])

    @cached_property
    def _planes(self) -> Floats:
        """The sea at each solved heel, (n, 4): its normal, and its level from the origin."""
        up = frames_of(np.radians(self.solutions[HEEL]), self.solutions[PITCH])[:, 2]
        return np.column_stack([up, self.solutions[LEVEL] + up @ self.centre])

    def _planes_at(self, heels: Floats) -> Floats:
        """For heels between two solved ones, from Lagrange's cubic through the nearest four."""
        start = self._nearest_four((heels[0] + heels[-1]) / 2)
        near = self.solutions[HEEL, start : start + 4]
        others = _OTHERS[: len(near), : len(near)]
        products = np.where(others, np.append(heels, near)[:, None, None] - near, 1).prod(axis=2)
        weights = products[: len(heels)] / products[len(heels) :].diagonal()
        return weights @ self._planes[start : start + 4]


def _heights(planes: Floats, points: Floats) -> Floats:
    return planes[:, :3] @ points.T - planes[:, 3:]


def full_sweep(ship: Ship, load: Load) -> Sweep:
    """Heel the ship to 90° on both sides."""
    (result,) = sweeps(ship, [load])
    if isinstance(result, NoSolutionError):
        raise result
    return result


def sweeps(
    ship: Ship,
    loads: Sequence[Load],
    heels: Sequence[Floats] | None = None,
    *,
    tolerance: float = _TOLERANCE,
    upright: Floats | None = None,
    adverse: float = np.inf,
) -> list[Sweep | NoSolutionError]:
    """Sweep each load, in one batch, from its first `heels`: rising, and including 0.

    upright: the solutions at 0 if they are solved already, which `heels` then leaves out.
    adverse: where GZ is adverse by more than this, the curve is left rough.
    """
    if heels is None:
        heels = [np.arange(-FULL_HEEL, FULL_HEEL + 1, _FIRST_STEP)] * len(loads)

    def solve(heel: Floats, which: Floats, start: tuple[Floats, Floats] | None = None) -> Floats:
        solved = find_equilibria(ship, loads, np.radians(heel), which.astype(int), start=start)
        return _table_of(solved, heel, which)

    which = np.arange(len(loads)).repeat([len(each) for each in heels])
    if upright is None:
        first = solve(np.concatenate(heels), which.astype(float))
    elif not len(which):
        first = upright
    else:
        near = np.where(np.abs(upright[PITCH]) < _MODEST_PITCH, upright[PITCH], 0.0)
        first = solve(np.concatenate(heels), which.astype(float), (np.nan * which, near[which]))
        first = _in_order(np.hstack([first, upright]))
    tolerance *= min(1.0, ship.breadth / 10)
    solutions = _with_signs_solved(
        _in_order(_refined(first, solve, tolerance, adverse)), solve, tolerance
    )
    parts = np.split(solutions, solutions[LOAD].searchsorted(np.arange(1, len(loads))), axis=1)
    return [_about_upright(ship, load, part) for load, part in zip(loads, parts, strict=True)]


def _in_order(solutions: Floats) -> Floats:
    return solutions[:, np.lexsort((solutions[HEEL], solutions[LOAD]))]


def is_near_upright(lever: float, gm: float, breadth: float) -> bool:
    """Whether an upright lever is so small that the ship has no low side to speak of."""
    return bool(abs(lever) <= max(gm * _SMALL_LIST, _SMALL_LEVER * breadth))


def leaning_sweeps(
    ship: Ship, loads: Sequence[Load], last: float, only_righting: bool = False
) -> list[Sweep | NoSolutionError]:
    """Sweep each load to `last` on the side that it falls to, and on both if it may take either.

    only_righting: the curve need be exact only where it comes near to righting the ship.
    """
    if not loads:
        return []
    level, which = np.zeros(len(loads)), np.arange(len(loads))
    upright = _table_of(find_equilibria(ship, loads, level, which), level, which.astype(float))
    starboard = np.arange(_LEANING_STEP, last + 1, _LEANING_STEP)
    port = -starboard[::-1]
    either = np.concatenate([port, starboard])

    def heels_of(lever: float, gm: float) -> Floats:
        if isnan(lever):  # it does not even float upright
            return either[:0]
        if gm <= 0 or is_near_upright(lever, gm, ship.breadth):
            return either
        return starboard if lever < 0 else port

    heels = [heels_of(*each) for each in upright[[GZ, SLOPE]].T.tolist()]
    adverse = _ADVERSE * ship.breadth if only_righting else np.inf
    return sweeps(
        ship, loads, heels, tolerance=_LEANING_TOLERANCE, upright=upright, adverse=adverse
    )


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
    return np.array([*attitude, *by_kg, stiffness, which, solved.status])


def _most_righting(left: Floats, right: Floats) -> Floats:
    """The greatest righting lever that the tangent at either end reaches within the interval."""
    side, width = np.sign(left[HEEL] + right[HEEL]), np.radians(right[HEEL] - left[HEEL])
    ends = left[GZ], left[GZ] + width * left[SLOPE], right[GZ], right[GZ] - width * right[SLOPE]
    return np.fmax.reduce(side * np.array(ends))


def _refined(
    solutions: Floats, solve: Callable[..., Floats], tolerance: float, adverse: float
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
        # Where two trims are stable, a start between unlike neighbours could find the one that a
        # listed GZ curve does not.
        unlike = ~(np.abs(right[PITCH] - left[PITCH]) < _LIKE_PITCH) | np.isnan(gz)
        level[unlike], pitch[unlike] = np.nan, 0.0
        width = np.radians(right[HEEL] - left[HEEL])
        found.append(middle := solve(heel, left[LOAD], (level, pitch)))
        gz_miss = gz + width * (left[SLOPE] - right[SLOPE]) / 8 - middle[GZ]
        rise_miss = 1.5 * (right[GZ] - left[GZ]) - width * (slope / 2 + middle[SLOPE])
        rough = ~(np.maximum(np.abs(gz_miss), np.abs(rise_miss) / 8) <= tolerance)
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
