"""The ship solved at a range of heels, and what lies between them."""

from dataclasses import dataclass
from functools import cached_property
from math import prod

import numpy as np
from numpy.typing import ArrayLike

from stability_wb.geometry.arrays import Floats
from stability_wb.solver.attitude import frames_of
from stability_wb.solver.fate import Fate, foundering_at
from stability_wb.solver.righting import RightingCurve

_SHARES = np.linspace(0, 1, 17)
_OTHERS = ~np.eye(4, dtype=bool)
# The rows of a table of solutions, which has a column for each solved heel angle.
# The three "by KG" are rates of change as G rises, through trim.
# The two "by heel" are rates for each radian.
HEEL, GZ, SLOPE, LEVEL, PITCH, GZ_BY_KG, LEVEL_BY_KG, PITCH_BY_KG, GML, LOAD, STATUS = range(11)
LEVEL_BY_HEEL, PITCH_BY_HEEL = 11, 12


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
