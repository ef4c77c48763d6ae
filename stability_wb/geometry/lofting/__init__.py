"""From sections of points to a faired, closed surface."""

from stability_wb.geometry.lofting.meshing import offsets_mesh
from stability_wb.geometry.lofting.net import Net, net_of
from stability_wb.geometry.lofting.offsets import OffsetBody, Offsets, OffsetSection
from stability_wb.geometry.lofting.outlines import body_of_outlines

__all__ = [
    "Net",
    "OffsetBody",
    "OffsetSection",
    "Offsets",
    "body_of_outlines",
    "net_of",
    "offsets_mesh",
]
