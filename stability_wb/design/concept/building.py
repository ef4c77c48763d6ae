"""The ship that a concept stands for, on a generated hull."""

from dataclasses import replace
from itertools import pairwise

from stability_wb.design.concept.estimate import ConceptEstimate
from stability_wb.design.concept.intact import wind_inputs
from stability_wb.errors import within
from stability_wb.geometry.cutting import cut_level
from stability_wb.geometry.hull_form import HullForm
from stability_wb.model.compartment import Anchor, Bulkhead, Compartment
from stability_wb.model.condition import Condition, Weight
from stability_wb.model.hull import Hull
from stability_wb.model.ship import SEA_WATER, Ship


def concept_form(estimate: ConceptEstimate) -> HullForm:
    """With the controls of the model's parent, if that was generated."""
    design, parent = estimate.design, estimate.model.parent
    controls = dict(parent.generator or {}) if parent else {}
    if "bilge_radius_t" in controls:
        controls["bilge_radius"] = controls.pop("bilge_radius_t") * design.draft
    sizes = design.length, design.breadth, design.depth, design.draft
    with within("The hull generator cannot make this design"):
        return HullForm(*sizes, design.cb, design.lcb, **controls)


def concept_ship(estimate: ConceptEstimate, hull: Hull | None = None) -> Ship:
    """With the estimate's bulkheads, and one condition at the design draught on even keel.

    hull: that of `concept_form`, where it is meshed elsewhere.
    """
    design, spaces = estimate.design, estimate.holds.spaces
    if hull is None:
        form = concept_form(estimate)
        hull = Hull(form.mesh(), "Hull", form=form)
    bulkheads = []
    for number, (aft, ahead) in enumerate(pairwise(spaces), 1):
        between_holds = aft.purpose == ahead.purpose == "stores"
        bulkheads.append(Bulkhead(f"Bulkhead {number}", "x", aft.forward, fixed=not between_holds))
    # Under the deck the hull spans the perpendiculars, whatever its stem and stern.
    height = design.depth - 0.05 * (design.depth - design.draft)
    compartments = []
    for name, start, end, purpose, permeability in spaces:
        anchor = Anchor(((start + end) / 2, 0, height))
        compartments.append(
            Compartment(name, spaces=(anchor,), purpose=purpose, permeability=permeability)
        )
    wet = cut_level(hull.mesh, design.draft)
    cog = wet.moment[0, 0] / wet.volume[0], 0, design.kg
    weight = Weight("Ship and cargo", SEA_WATER * wet.volume[0], cog)
    loaded = Condition("Design draught", (weight,), inputs=wind_inputs(estimate.assumptions))
    return Ship(
        replace(hull, name="Concept"),
        design_draft=design.draft,
        depth=design.depth,
        perpendiculars=(0.0, design.length),
        bulkheads=tuple(bulkheads),
        compartments=tuple(compartments),
        conditions=(loaded,),
    )
