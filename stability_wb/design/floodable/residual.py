"""The floodable length by residual stability: D1 to D3 of the IGC Code."""

from dataclasses import replace

import numpy as np

from stability_wb.design.edge_search import find_edges
from stability_wb.design.floodable.bonjean import HeeledSections, Levers
from stability_wb.design.floodable.strips import floods_between, permeabilities
from stability_wb.geometry.arrays import Floats, Integers
from stability_wb.model.condition import Condition
from stability_wb.model.ship import Ship
from stability_wb.rules.damage.survival import SURVIVAL, WINDOW, residual_criteria
from stability_wb.solver.flooding import (
    SINKS,
    UPENDS,
    FloodingStage,
    flooded_stages,
    stage_of,
)
from stability_wb.solver.load import Load
from stability_wb.solver.sweep import Sweep

_TOLERANCE = 5e-4  # of the hull's length
_STEP = 2.5  # degrees
_LAST_START = max(SURVIVAL["igc"].heel)
_NAMES = {"igc/range": "D1", "igc/gz": "D2", "igc/area": "D3"}
_IN_DOUBT = ""


def judged(stage: FloodingStage) -> tuple[float, str]:
    """The least margin as a share of its limit, and whose it is."""
    if stage.loss:
        return -np.inf, stage.loss
    if abs(stage.sides[0].heel) > _LAST_START:
        return -np.inf, "D1"
    criteria = [each for side in stage.sides for each in residual_criteria(side, "igc")]
    worst = min(criteria, key=lambda each: each.severity)
    return worst.severity[1], _NAMES[worst.id]


class ResidualStability:
    """The loaded ship with a length of it flooded. It has no openings, as in the paper on CNG ships
    (J. Mar. Sci. Eng. 2019, 7, 450).
    """

    def __init__(
        self, ship: Ship, condition: Condition, load: Load, permeability: float | str
    ) -> None:
        self._ship, self._bare = ship, replace(ship, openings=())
        self._condition, self._load, self._permeability = condition, load, permeability
        (intact,) = flooded_stages(self._bare, condition, [load])
        self._intact, worst = judged(intact)
        self.cause = "" if self._intact > 0 else f"{worst} when intact"
        if self.cause:
            return
        assert intact.sweep is not None
        last = _LAST_START + WINDOW + _STEP
        heels = np.arange(0, last + 1, _STEP)
        lopsided = np.abs(intact.sweep.curve(heels) + intact.sweep.curve(-heels)).max()
        self._symmetric = lopsided < 2e-5 * ship.basis.size
        heels = heels if self._symmetric else np.arange(-last, last + 1, _STEP)
        self._sections = HeeledSections(ship, load, heels, permeabilities(ship, permeability))

    def lengths(self, x: Floats, most: Floats) -> tuple[Floats, list[str]]:
        """From tables; and from the meshes where the limit rests on an unconverged trim."""
        found, governing = self._search(x, most, exact=False)
        rows = np.flatnonzero((governing == _IN_DOUBT) & (found < most))
        half = found[rows] / 2 + _TOLERANCE * self._ship.hull.mesh.extents[0]
        for row, (value, name) in zip(
            rows, self._from_meshes(x[rows] - half, x[rows] + half), strict=True
        ):
            governing[row] = name if value < 0 else _IN_DOUBT
        if len(rows := rows[governing[rows] == _IN_DOUBT]):
            found[rows], governing[rows] = self._search(x[rows], most[rows], exact=True)
        return found, governing.tolist()

    def _search(self, x: Floats, most: Floats, exact: bool) -> tuple[Floats, Floats]:
        governing = np.full(len(x), _IN_DOUBT, object)
        seas = np.tile(self._sections.first_guess(), (len(x), 1, 1))

        def margin(rows: Integers, length: Floats) -> Floats:
            ends = x[rows] - length / 2, x[rows] + length / 2
            if exact:
                found = self._from_meshes(*ends)
            else:
                solved = self._sections.solve(*ends, seas[rows])
                found = list(map(self._from_tables, solved))
                for row, levers, (value, _) in zip(rows, solved, found, strict=True):
                    if value >= 0:
                        seas[row] = levers.seas
            for row, (value, name) in zip(rows, found, strict=True):
                if value < 0:
                    governing[row] = name
            return np.array([value for value, _ in found])

        size = self._ship.hull.mesh.extents[0]
        # It climbs from no length, because a much longer flooding may pass again, with less trim.
        margins = self._intact, -np.inf
        lengths, _ = find_edges(
            margin, 0, np.inf, _TOLERANCE * size, margins, stride=size / 4, highest=most
        )
        return lengths, governing

    def _from_meshes(self, afts: Floats, forwards: Floats) -> list[tuple[float, str]]:
        loads = [
            replace(self._load, floods=floods_between(self._ship, self._permeability, *span))
            for span in zip(afts, forwards, strict=True)
        ]
        return list(map(judged, flooded_stages(self._bare, self._condition, loads)))

    def _from_tables(self, levers: Levers) -> tuple[float, str]:
        gz, seas, sinks, converged = levers
        if sinks:
            return -np.inf, SINKS
        heels = self._sections.heels
        if self._symmetric:
            heels = np.append(-heels[:0:-1], heels)
            gz = np.concatenate([-gz[:0:-1], 0 * gz[:1], gz[1:]])
            seas = np.concatenate([seas[:0:-1], seas])
        lost = heels[np.isnan(gz)]
        port, starboard = lost[lost <= 0].max(initial=-np.inf), lost[lost >= 0].min(initial=np.inf)
        kept = (heels > port) & (heels < starboard)
        if min(-port, starboard) <= _STEP:
            return -np.inf, UPENDS if converged else _IN_DOUBT
        heels, gz, centre = heels[kept], gz[kept], self._ship.hull.mesh.bounds.mean(axis=0)
        slope = np.gradient(gz, np.radians(_STEP))
        by_heel = np.array([heels, gz, slope, *self._sections.attitudes(seas[kept], heels, centre)])
        stage = stage_of(
            self._bare, self._load, Sweep(by_heel, centre), self._bare.basis.openings, 0
        )
        value, name = judged(stage)
        if stage.loss and len(lost):
            name = UPENDS
        return value, name if converged else _IN_DOUBT
