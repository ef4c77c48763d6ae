"""Stability before there is a hull: response surfaces in the main proportions."""

from stability_wb.design.concept.assumptions import Assumptions
from stability_wb.design.concept.estimate import ConceptEstimate, estimate_concept
from stability_wb.design.concept.metamodel import Metamodel
from stability_wb.design.concept.parameters import PARAMETERS
from stability_wb.design.concept.published import published_model

__all__ = [
    "PARAMETERS",
    "Assumptions",
    "ConceptEstimate",
    "Metamodel",
    "estimate_concept",
    "published_model",
]
