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
from stability_wb.solver.fate import foundering_at
from stability_wb.solver.forces import Forces, States
from stability_wb.solver.load import Load
from stability_wb.solver.load_arrays import LoadArrays
from stability_wb.solver.roots import rising_roots

VOLUME_TOLERANCE = 1e-6  # of the displaced volume
LEVER_TOLERANCE = 1e-4  # m between B and G fore and aft; less on a hull under 100 m long
MAX_PITCH = np.radians(60)  # a ship that has found no equilibrium by then founders
METHODS = {"newton": 10, "simplified": 300}  # steps before bracketing takes over
_PITCH_STEP = 0.1
_THIN_LAYER = 2e-3  # of the mean depth of the displacement, for each radian of heel


class Status(IntEnum):
    FAILED = 0
    CONVERGED = 1
    UPENDS = 2  # it founders, by the head if its last pitch is positive


@dataclass(frozen=True, eq=False)
class Equilibria:
    """Solved states. Only those whose status is CONVERGED mean anything.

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
        """Height of the transverse metacentre above G: GM = BM - BG, with Bouguer's BM = I / ∇."""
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
        heels = np.degrees(self.heel)
        if len(lost := np.flatnonzero(self.status == Status.UPENDS)):
            same_end = lost[self.pitch[lost] * self.pitch[lost[0]] > 0]
            raise founders(what, heels[same_end], self.pitch[lost[0]])
        raise not_converged(what, heels[self.status == Status.FAILED])


class FoundersError(NoSolutionError):
    """The ship founders. pitch: at which the search gave up, in radians by the head."""

    def __init__(self, message: str, pitch: float = 0.0) -> None:
        super().__init__(message)
        self.fate = foundering_at(pitch)


def founders(what: str, heels: Floats, pitch: float) -> FoundersError:
    return FoundersError(
        f"{what}, {_at(heels)}: the ship finds no equilibrium trim and "
        f"{foundering_at(pitch).value}. Check the fore-and-aft position of the centre of gravity.",
        pitch,
    )


def not_converged(what: str, heels: Floats) -> NoSolutionError:
    return NoSolutionError(
        f"{what}, {_at(heels)}: the solver did not converge, so there is no result. "
        "Check that the hull is closed and that the mass suits its size."
    )


def _at(heels: Floats) -> str:
    heels = np.unique(heels.round(2))
    listed = ", ".join(f"{heel:g}°" for heel in heels[:6])
    more = f" and {len(heels) - 6} more" if len(heels) > 6 else ""
    return f"at a heel of {listed}{more}"


def find_equilibria(
    ship: Ship,
    loads: Sequence[Load] | LoadArrays,
    heel: Floats,
    which: Integers | None = None,
    *,
    pitch: float | None = None,
    method: str = "newton",
    start: tuple[Floats, Floats] | None = None,
    tolerance_factor: float = 1.0,
    shortcuts: bool = False,
) -> Equilibria:
    """Balance `loads[which[i]]` at `heel[i]` radians, at free trim unless `pitch` fixes it.

    start: levels and pitches to begin from, such as those of neighbouring solutions. A level
    that is not a number is guessed as usual.
    tolerance_factor: a factor on the tolerances, for a search that is built on this one.
    shortcuts: states share liquids, and a small enough last step is taken with no cut after it.
    """
    method = checks.named({name: name for name in METHODS}, method, "method")
    arrays = loads if isinstance(loads, LoadArrays) else LoadArrays(ship, loads)
    which = np.zeros(len(heel), int) if which is None else which
    states = States(ship, arrays, which, heel, tolerance_factor, shortcuts)
    search = _Search(states, heel, pitch, start, tolerance_factor)
    search.iterate(METHODS[method], exact=method == "newton", shortcuts=shortcuts)
    if len(unsolved := np.flatnonzero(search.status != Status.CONVERGED)):
        search.bracket(unsolved)
    return Equilibria(
        heel=heel,
        pitch=search.pitch,
        level=search.level,
        centre=states.centre,
        status=search.status,
        evaluations=states.evaluations,
        forces=states.last_forces(),
        free_trim=search.free_trim,
    )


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

    def iterate(self, steps: int, exact: bool, shortcuts: bool) -> None:
        """Newton's method on level and pitch together.

        exact: with the waterplane's Jacobian. Otherwise with the bounding box's, which is the
        Simplified Newton Iteration Method of J. Mar. Sci. Eng. 2022, 10, 1030.
        """
        rows = np.arange(len(self.heel))
        for _ in range(steps):
            checkpoint()
            pitch, level = self.pitch[rows], self.level[rows]
            frames = frames_of(self.heel[rows], pitch)
            forces = self.states.forces(rows, frames, level)
            lever, stiffness, balanced = self._pitching(forces)
            done = balanced & (np.abs(forces.excess) <= self.volume_tolerance * forces.needed)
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
            moved = rows[going]
            self.level[moved] = ((level + sinkage) * np.cos(turn) - centre * np.sin(turn))[going]
            self.pitch[moved] += turn[going]
            if shortcuts:
                layer = np.abs(sinkage) + np.abs(turn) * (self.size[0] / 2 + np.abs(centre))
                last = going & (layer <= self._thin_layer(rows)) & (stiffness > 0) & (area > 0)
                rise = sinkage - turn * centre
                self.states.advance(rows[last], level[last], rise[last], turn[last])
                self.status[rows[last]] = int(Status.CONVERGED)
                going &= ~last
            if not len(rows := rows[going]):
                return

    def _thin_layer(self, rows: Integers) -> Floats:
        """The thickness over which the waterplane stays as it is. Its edge runs fastest over a
        deck, at small heels.
        """
        depth = self.states.needed[rows] / (self.size[0] * self.size[1])
        return _THIN_LAYER * depth * np.maximum(np.abs(np.sin(2 * self.heel[rows])) / 2, 0.02)

    def bracket(self, rows: Integers) -> None:
        """Follow the ship from even keel to its first equilibrium trim, always at its volume."""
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
            lever, stiffness, balanced = self._pitching(forces)
            over = afloat & ~balanced & (-np.sign(lever) * pitch > MAX_PITCH)
            self.status[states[over]] = Status.UPENDS
            return np.where(afloat & ~over, lever, np.nan), stiffness, afloat & balanced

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
        """The trimming lever, its rise with pitch, and whether it is in stable equilibrium."""
        levers = forces.levers
        inertia = forces.buoyancy.inertia_longitudinal - forces.free_surfaces[:, 0]
        stiffness = inertia / forces.needed + levers[:, 2]
        balanced = (np.abs(levers[:, 0]) <= self.lever_tolerance) & (stiffness > 0)
        return levers[:, 0], stiffness, balanced | (not self.free_trim)

    def _box_waterplane(self, frames: Floats) -> Floats:
        """Area of the heeled bounding box's waterplane through its middle."""
        length, breadth, depth = self.size
        return length / np.maximum(abs(frames[:, 1, 1]) / breadth, abs(frames[:, 1, 2]) / depth)
