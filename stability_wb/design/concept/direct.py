"""The direct calculation of what a metamodel estimates, for a ship that has a hull."""

from dataclasses import dataclass

import numpy as np

from stability_wb.design.concept.assumptions import Assumptions
from stability_wb.design.concept.estimate import ConceptEstimate, estimate_design
from stability_wb.design.concept.metamodel import Metamodel
from stability_wb.design.concept.parameters import Design
from stability_wb.design.floodable import DirectCheck, floodable_length, main_bulkheads
from stability_wb.design.floodable.curve import FloodableStudy
from stability_wb.design.floodable.direct import direct_checks
from stability_wb.design.floodable.subdivision import limits_of, spans_of
from stability_wb.errors import InputError, within
from stability_wb.geometry.arrays import Floats
from stability_wb.rules.check import ConditionCheck, check_condition
from stability_wb.rules.heeling import Heeling
from stability_wb.rules.sets import GENERAL_AND_WEATHER
from stability_wb.solver.hydrostatics import hydrostatics
from stability_wb.solver.loaded_ship import LoadedShip

_MEASURING = 0.01  # a generated hull and its mesh meet their particulars more closely than this


@dataclass(frozen=True, eq=False)
class Direct:
    """floodable: at the estimate's stations, as the model defines it; None if it is not solved.

    flooded: the ship's own main compartments, flooded outright with their own permeabilities.
    """

    intact: ConditionCheck
    floodable: Floats | None = None
    flooded: tuple[DirectCheck, ...] = ()


def estimate_for(
    stability: LoadedShip, model: Metamodel, assumptions: Assumptions
) -> ConceptEstimate:
    """For the proportions that a ship has in one condition."""
    ship, heeling = stability.ship, Heeling(stability, 1)
    if (draft := heeling.draft) <= 0:
        raise InputError(f"{ship.name} has no draught amidships. Put its keel at z = 0.")
    uses_cvp = "cvp" in model.design().values
    with within(ship.name):
        design = Design(
            length=ship.length,
            cb=heeling.mass / (ship.density * ship.length * ship.basis.breadth * draft),
            lcb=100 * (stability.upright.cob[0] - ship.midships) / ship.length,
            l_b=ship.length / ship.basis.breadth,
            b_t=ship.basis.breadth / draft,
            d_t=(ship.basis.depth - ship.basis.keel) / draft,
            kg_t=heeling.kg / draft,
            cvp=hydrostatics(ship, draft).cvp[0] if uses_cvp else None,
        )
    return estimate_design(model, design, assumptions, _MEASURING)


def solve_directly(stability: LoadedShip, estimate: ConceptEstimate, damage: bool = True) -> Direct:
    """damage: also the floodable length, which takes far longer than the IS Code."""
    ship, condition, fitted = stability.ship, stability.condition, estimate.model.floodable
    intact = check_condition(stability, [GENERAL_AND_WEATHER])
    if fitted is None or not damage:
        return Direct(intact)
    ends = *ship.hull.mesh.bounds[:, 0], *ship.ends
    x = np.clip(ship.ends[0] + estimate.x, min(ends), max(ends))
    curve = floodable_length(
        ship,
        condition=condition,
        permeability=fitted.permeability,
        criterion=fitted.criterion,
        stations=x,
    )
    positions = [each.position for each in main_bulkheads(ship)]
    if not (positions and ship.layout.rooms):
        return Direct(intact, curve.length)
    spans = spans_of(limits_of(ship, positions), estimate.assumptions.count)
    study = FloodableStudy(ship, condition, fitted.criterion, "compartments")
    return Direct(intact, curve.length, tuple(direct_checks(study, *spans)))
