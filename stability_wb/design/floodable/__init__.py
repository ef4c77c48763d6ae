"""Floodable length, and the transverse subdivision that it allows."""

from stability_wb.design.floodable.curve import FloodableLength, floodable_length
from stability_wb.design.floodable.direct import DirectCheck
from stability_wb.design.floodable.factor import SubdivisionFactor, subdivision_factor
from stability_wb.design.floodable.proposal import BulkheadProposal, propose_bulkheads
from stability_wb.design.floodable.subdivision import (
    Triangle,
    main_bulkheads,
    standing_range,
    triangles,
)

__all__ = [
    "BulkheadProposal",
    "DirectCheck",
    "FloodableLength",
    "SubdivisionFactor",
    "Triangle",
    "floodable_length",
    "main_bulkheads",
    "propose_bulkheads",
    "standing_range",
    "subdivision_factor",
    "triangles",
]
