"""One floating attitude, described as a naval architect reads it."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from stability_wb.geometry.arrays import Floats, Point, as_point
from stability_wb.model.ship import Ship
from stability_wb.solver.attitude import frames_of, trim_of
from stability_wb.solver.equilibrium import Equilibria, find_equilibria
from stability_wb.solver.load import Load

_ON_HER_SIDE = np.cos(np.radians(80))


@dataclass(frozen=True, eq=False)
class FloatingPosition:
    """The ship in equilibrium of sinkage and trim at one heel. Points are in ship axes.

    Attributes
    ----------
    condition : str
        The name of the loading.
    mass : float
        Displacement in t.
    heel : float
        Degrees to starboard.
    trim : float
        Metres by the stern.
    draft_aft, draft_mid, draft_forward : float or None
        In m on the centreline, at the perpendiculars and amidships; None beyond 80° of heel.
    gz, gm, gm_longitudinal : float
        The righting lever and the metacentric heights at this heel, in m.
    cog, cob, metacentre : tuple of float
        G, B and the transverse metacentre at this heel, in m.
    frame : ndarray (3, 3)
        The earth's forward, port and up directions, as rows.
    level : float
        In m. The sea's surface is where `frame[2]`·x equals it.
    volume_residual : float
        The share of the displacement that is left unbalanced.
    lever_residual : float
        How far B is left forward of G, in m.
    """

    condition: str
    mass: float
    heel: float
    trim: float
    draft_aft: float | None
    draft_mid: float | None
    draft_forward: float | None
    gz: float
    gm: float
    gm_longitudinal: float
    cog: Point
    cob: Point
    metacentre: Point
    frame: Floats
    level: float
    volume_residual: float
    lever_residual: float

    def heights(self, points: ArrayLike) -> Floats:
        """Heights above the sea.

        Parameters
        ----------
        points : array_like (..., 3)
            In ship axes, in m.

        Returns
        -------
        ndarray (...)
            In m; negative under water.
        """
        return np.asarray(points, float) @ self.frame[2] - self.level


def level_position(ship: Ship, load: Load) -> FloatingPosition:
    """The ship held upright and on even keel."""
    solved = find_equilibria(ship, [load], np.zeros(1), pitch=0.0, tolerance_factor=0.01)
    solved.require_converged(f"{ship.name} in condition '{load.name}'")
    return position_of(ship, load, solved)


def position_of(ship: Ship, load: Load, solved: Equilibria, row: int = 0) -> FloatingPosition:
    frame = frames_of(solved.heel, solved.pitch)[row]
    up = frame[2]
    level = float(solved.level[row] + up @ solved.centre)
    cog = solved.centre + solved.forces.gravity[row] @ frame
    cob = cog + solved.levers[row] @ frame
    aft, mid, forward = (
        float((level - up[0] * x) / up[2]) if np.cos(solved.heel[row]) > _ON_HER_SIDE else None
        for x in (ship.ends[0], ship.midships, ship.ends[1])
    )
    return FloatingPosition(
        condition=load.name,
        mass=load.mass,
        heel=float(np.degrees(solved.heel[row])),
        trim=float(trim_of(solved.pitch, ship.length)[row]),
        draft_aft=aft,
        draft_mid=mid,
        draft_forward=forward,
        gz=float(solved.gz[row]),
        gm=float(solved.gm[row]),
        gm_longitudinal=float(solved.gm_longitudinal[row]),
        cog=as_point(cog),
        cob=as_point(cob),
        metacentre=as_point(cob + up * (solved.gm[row] - solved.levers[row, 2])),
        frame=frame,
        level=level,
        volume_residual=float(solved.volume_residual[row]),
        lever_residual=float(solved.lever_residual[row]),
    )
