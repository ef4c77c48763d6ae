"""Sinkage and trim at given heels: Newton's method, with bracketing where it fails."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from stability_wb.errors import NoSolutionError
from stability_wb.geometry.arrays import Booleans, Floats, Integers
from stability_wb.model import checks
from stability_wb.model.ship import Ship
from stability_wb.progress import checkpoint
from stability_wb.solver.attitude import frames_of
from stability_wb.solver.forces import Forces, States
from stability_wb.solver.load import Load
from stability_wb.solver.roots import rising_roots

VOLUME_TOLERANCE = 1e-6  # of the displaced volume
LEVER_TOLERANCE = 1e-4  # m between B and G fore and aft; less on a hull under 100 m long
MAX_PITCH = np.radians(60)  # a ship that has not come to rest by then goes over its end
METHODS = {"newton": 10, "simplified": 300}  # steps before bracketing takes over
_PITCH_STEP = 0.1


class Status(IntEnum):
    FAILED = 0
    CONVERGED = 1
    UPENDS = 2


@dataclass(frozen=True, eq=False)
class Equilibria:
    """Solved states. Only those whose status is BALANCED mean anything.

    heel, pitch: radians. level: height of the water above `centre`, the middle of the hull.
    """

    heel: Floats
    pitch: Floats
    level: Floats
    centre: Floats
    status: Integers
    evaluations: Integers
    forces: Forces
    free_trim: bool

    @property
    def levers(self) -> Floats:
        return self.forces.levers

    @property
    def gz(self) -> Floats:
        return 0.0 - self.levers[:, 1]

    @property
    def gm(self) -> Floats:
        """Height of the transverse metacentre above G."""
        return self.forces.inertias[1] / self.forces.needed + self.levers[:, 2]

    @property
    def gm_longitudinal(self) -> Floats:
        return self.forces.inertias[0] / self.forces.needed + self.levers[:, 2]

    @property
    def slope(self) -> Floats:
        """Exact rise of GZ for a radian of heel, with the change of trim that goes with it."""
        cos, sin = np.cos(self.pitch), np.sin(self.pitch)
        slope = cos * self.gm + sin * self.levers[:, 0]
        if not self.free_trim:
            return slope
        coupling = self.forces.inertias[2] / self.forces.needed
        stiffness = np.where(self.status == Status.CONVERGED, self.gm_longitudinal, np.inf)
        return slope - coupling * (cos * coupling + sin * self.gz) / stiffness

    @property
    def volume_residual(self) -> Floats:
        return self.forces.excess / self.forces.needed

    @property
    def lever_residual(self) -> Floats:
        """How far B is forward of G. At fixed trim this is not solved for."""
        return self.levers[:, 0]

    def require_converged(self, what: str) -> None:
        """Raise the reason why `what` has no result, unless every state is balanced."""
        if (self.status == int(Status.CONVERGED)).all():
            return
        for status in _REASONS:
            if status in self.status:
                raise no_solution(what, status, np.degrees(self.heel[self.status == status]))


def no_solution(what: str, status: Status, heels: Floats) -> NoSolutionError:
    heels = np.unique(heels.round(2))
    listed = ", ".join(f"{heel:g}°" for heel in heels[:6])
    more = f" and {len(heels) - 6} more" if len(heels) > 6 else ""
    kind = FoundersError if status == Status.UPENDS else NoSolutionError
    return kind(f"{what}, at a heel of {listed}{more}: {_REASONS[status]}")


class FoundersError(NoSolutionError):
    """The ship goes over its bow or stern."""


_REASONS = {
    Status.UPENDS: "the ship finds no trim to rest at and goes over its bow or stern. "
    "Check the fore-and-aft position of the centre of gravity.",
    Status.FAILED: "the solver did not converge, so there is no result. "
    "Check that the hull is closed and that the mass suits its size.",
}


def find_equilibria(
    ship: Ship,
    loads: Sequence[Load],
    heel: Floats,
    which: Integers | None = None,
    *,
    pitch: float | None = None,
    method: str = "newton",
    start: tuple[Floats, Floats] | None = None,
    tolerance_factor: float = 1.0,
) -> Equilibria:
    """Balance `loads[which[i]]` at `heel[i]` radians, at free trim unless `pitch` fixes it.

    start: levels and pitches to begin from, such as those of neighbouring solutions. A level
    that is not a number is guessed as usual.
    tolerance_factor: a factor on the tolerances, for a search that is built on this one.
    """
    method = checks.named({name: name for name in METHODS}, method, "method")
    states = States(
        ship, loads, np.zeros(len(heel), int) if which is None else which, tolerance_factor
    )
    search = _Search(states, heel, pitch, start, tolerance_factor)
    search.iterate(METHODS[method], exact=method == "newton")
    if len(unsolved := np.flatnonzero(search.status != Status.CONVERGED)):
        search.bracket(unsolved)
    return Equilibria(
        heel, search.pitch, search.level, states.centre, search.status,
        states.evaluations, states.last_forces(), search.free_trim,
    )  # fmt: skip


class _Search:
    def __init__(
        self,
        states: States,
        heel: Floats,
        pitch: float | None,
        start: tuple[Floats, Floats] | None,
        tolerance_factor: float,
    ) -> None:
        self.states, self.heel, self.free_trim = states, heel, pitch is None
        self.size = states.mesh.extents
        self.volume_tolerance = tolerance_factor * VOLUME_TOLERANCE
        self.lever_tolerance = tolerance_factor * min(LEVER_TOLERANCE, 1e-6 * self.size.max())
        self.status = np.full(len(heel), int(Status.FAILED))
        self.pitch = np.full(len(heel), pitch or 0.0)
        if start is None:
            self.level = states.likely_levels(frames_of(heel, self.pitch))
            return
        known = np.isfinite(start[0])
        self.level = start[0].copy()
        if self.free_trim:
            self.pitch = start[1].copy()
        if not known.all():
            self.level[~known] = states.likely_levels(frames_of(heel, self.pitch))[~known]

    def iterate(self, steps: int, exact: bool) -> None:
        """Newton's method on level and pitch together."""
        rows = np.arange(len(self.heel))
        for _ in range(steps):
            checkpoint()
            pitch, level = self.pitch[rows], self.level[rows]
            frames = frames_of(self.heel[rows], pitch)
            forces = self.states.forces(rows, frames, level)
            lever, stiffness, at_rest = self._pitching(forces)
            done = at_rest & (np.abs(forces.excess) <= self.volume_tolerance * forces.needed)
            self.status[rows[done]] = int(Status.CONVERGED)
            if done.all():
                return
            if exact:
                area, centre = forces.buoyancy.area, forces.buoyancy.area_centre[:, 0]
            else:
                area, centre = self._box_waterplane(frames), np.zeros(len(rows))
                stiffness = area * self.size[0] ** 2 / 12 / forces.needed + forces.levers[:, 2]
            # Sinkage at the centre of flotation and pitch about it are independent.
            reach = 0.25 * (np.abs(frames[:, 2]) @ self.size)
            sinkage = -forces.excess / np.maximum(area, 1e-300 + np.abs(forces.excess) / reach)
            turn = np.zeros(len(rows))
            if self.free_trim:
                shift = forces.excess / forces.needed * (lever + forces.gravity[:, 0] - centre)
                moment = lever + shift
                turn = -moment / np.maximum(stiffness, 1e-300 + np.abs(moment) / _PITCH_STEP)
            going = ~done & (np.abs(pitch + turn) < MAX_PITCH)
            rows = rows[going]
            self.level[rows] = ((level + sinkage) * np.cos(turn) - centre * np.sin(turn))[going]
            self.pitch[rows] += turn[going]
            if not len(rows):
                return

    def bracket(self, rows: Integers) -> None:
        """Follow the ship from even keel to the first trim it rests at, always at its volume."""
        if not self.free_trim:
            self.status[rows[self._sink(rows)]] = Status.CONVERGED
            return

        flotation = np.zeros(len(rows))

        def probe(some: Integers, pitch: Floats) -> tuple[Floats, Floats, Booleans]:
            states = rows[some]
            turn, self.pitch[states] = pitch - self.pitch[states], pitch
            self.level[states] = self.level[states] * np.cos(turn) - flotation[some] * np.sin(turn)
            afloat = self._sink(states)
            forces = self.states.last_forces(states)
            flotation[some] = forces.buoyancy.area_centre[:, 0]
            lever, stiffness, at_rest = self._pitching(forces)
            over = afloat & ~at_rest & (-np.sign(lever) * pitch > MAX_PITCH)
            self.status[states[over]] = Status.UPENDS
            return np.where(afloat & ~over, lever, np.nan), stiffness, afloat & at_rest

        limit = np.full(len(rows), np.pi / 2)
        _, found = rising_roots(probe, np.zeros(len(rows)), -limit, limit, _PITCH_STEP / 2)
        self.status[rows[found]] = Status.CONVERGED

    def _sink(self, rows: Integers) -> Booleans:
        """Solve for the level alone, finely enough that the lever is smooth in pitch."""
        frames = frames_of(self.heel[rows], self.pitch[rows])

        def probe(some: Integers, level: Floats) -> tuple[Floats, Floats, Booleans]:
            forces = self.states.forces(rows[some], frames[some], level)
            # Far from balance in trim, it is enough to know the lever to a few per cent.
            far = np.abs(forces.levers[:, 0]) > 100 * self.lever_tolerance
            rough = 0.03 * np.abs(forces.levers[:, 0]) / self.size.max() * (far & self.free_trim)
            share = np.maximum(0.05 * self.volume_tolerance, rough)
            close = np.abs(forces.excess) <= share * forces.needed
            return forces.excess, forces.buoyancy.area, close

        wavy = self.states.wavy
        reach = np.abs(frames[:, 2]) @ self.size / 2 + (wavy.amplitude if wavy else 0)
        start = np.clip(self.level[rows], -0.9 * reach, 0.9 * reach)
        self.level[rows], found = rising_roots(probe, start, -reach, reach)
        return found

    def _pitching(self, forces: Forces) -> tuple[Floats, Floats, Booleans]:
        """The trimming lever, its rise with pitch, and whether the ship rests there stably."""
        levers = forces.levers
        inertia = forces.buoyancy.inertia_longitudinal - forces.free_surfaces[:, 0]
        stiffness = inertia / forces.needed + levers[:, 2]
        at_rest = (np.abs(levers[:, 0]) <= self.lever_tolerance) & (stiffness > 0)
        return levers[:, 0], stiffness, at_rest | (not self.free_trim)

    def _box_waterplane(self, frames: Floats) -> Floats:
        """Area of the heeled bounding box's waterplane through its middle."""
        length, breadth, depth = self.size
        return length / np.maximum(abs(frames[:, 1, 1]) / breadth, abs(frames[:, 1, 2]) / depth)
