"""Particulars read off a hull, to propose to the user."""

import math

from stability_wb.geometry.arrays import Point
from stability_wb.geometry.mesh import Mesh
from stability_wb.geometry.sections import station
from stability_wb.model.hull import Hull
from stability_wb.model.ship import Ship


def proposed_origin(mesh: Mesh) -> Point:
    """Keeps x, and finds the centreline and the keel amidships. A near miss of 0 is taken as 0."""
    middle, size = mesh.bounds.mean(axis=0), mesh.extents
    section = station(mesh, middle[0]).reshape(-1, 3)
    keel = mesh.bounds[0, 2]
    if len(section) and section[:, 2].min() > keel + 0.01 * size[2]:
        keel = section[:, 2].min()  # what lies lower is a dome, a rudder or a raked keel
    return 0.0, _unless_near_zero(middle[1], size[1]), _unless_near_zero(keel, size[2])


def proposed_draft(mesh: Mesh) -> float:
    """A round figure near 0.6 of the depth; 0 if the hull lies under its baseline."""
    keel, depth = max(mesh.bounds[0, 2], 0), Ship(Hull(mesh)).basis.depth
    if depth <= keel:
        return 0.0
    return round(float(keel + 0.6 * (depth - keel)), 1 - math.floor(math.log10(depth - keel)))


def _unless_near_zero(value: float, size: float) -> float:
    return 0.0 if abs(value) < 2e-3 * size else round(float(value), 6)
