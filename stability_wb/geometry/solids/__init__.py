"""Union, intersection and difference of closed meshes.

Each face is cut into pieces where the other surface meets it, and a ray from each piece tells
whether it is inside. Nothing depends on how faces are joined, so meshes need only be closed in the
sense of integrals: they may be unwelded and have T-junctions, as the results do.
"""

from stability_wb.geometry.solids.booleans import contains, difference, intersection, union
from stability_wb.geometry.solids.envelope import Envelope, envelope

__all__ = ["Envelope", "contains", "difference", "envelope", "intersection", "union"]
