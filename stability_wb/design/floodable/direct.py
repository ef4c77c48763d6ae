"""A length of the hull flooded outright, with none of the curve's simplifications."""

from dataclasses import dataclass, replace

from stability_wb.design.floodable.curve import FloodableStudy
from stability_wb.design.floodable.margin_line import MARGIN
from stability_wb.design.floodable.residual import judged
from stability_wb.design.floodable.strips import floods_between
from stability_wb.geometry.arrays import Floats
from stability_wb.solver.flooding import FloodingStage, flooded_stages


@dataclass(frozen=True)
class DirectCheck:
    """The ship in equilibrium with a length of the hull flooded.

    Attributes
    ----------
    aft, forward : float
        The x of the ends of the flooding, in m.
    passes : bool
        By the curve's criterion.
    governing : str
        The criterion nearest its limit, or how the ship is lost; it then has no numbers.
    clearance : float or None
        The least height of the margin line above the sea, in m.
    heel : float or None
        The equilibrium heel, in degrees to the low side.
    gm : float or None
        At that heel, in m.
    """

    aft: float
    forward: float
    passes: bool
    governing: str
    clearance: float | None = None
    heel: float | None = None
    gm: float | None = None


def direct_checks(study: FloodableStudy, afts: Floats, forwards: Floats) -> list[DirectCheck]:
    """By lost buoyancy at free heel and trim. As for the curve, all the mass stays on board."""
    ship = replace(study.damaged, openings=())
    spans = list(zip(afts.tolist(), forwards.tolist(), strict=True))
    loads = [
        replace(study.load, floods=floods_between(study.ship, study.permeability, *span))
        for span in spans
    ]
    stages = flooded_stages(ship, study.condition, loads)
    return [_check(study, *span, stage) for span, stage in zip(spans, stages, strict=True)]


def _check(study: FloodableStudy, aft: float, forward: float, stage: FloodingStage) -> DirectCheck:
    if stage.loss:
        return DirectCheck(aft, forward, False, stage.loss)
    line = study.ship.basis.bulkhead_deck_edge - (0, 0, MARGIN)
    clearance = min(float(side.heights(line).min()) for side in stage.sides)
    margin, name = judged(stage) if study.criterion == "igc" else (clearance, "margin line")
    equilibrium = stage.sides[0]
    return DirectCheck(
        aft, forward, margin >= 0, name, clearance, abs(equilibrium.heel), equilibrium.gm
    )
