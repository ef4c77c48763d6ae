"""The side of the ship at a waterline, from which the depth of a damage is measured."""

import numpy as np

from stability_wb.geometry.arrays import Floats
from stability_wb.geometry.mesh import Mesh
from stability_wb.geometry.sections import section
from stability_wb.store import per_mesh


@per_mesh(4)
def waterline_of(hull: Mesh, draft: float) -> Floats:
    """Its segments in plan, (n, 2, 2)."""
    return section(hull, (0, 0, 1), draft)[:, :, :2]


def half_breadths(waterline: Floats, x: Floats, side: int) -> Floats:
    """How far out it lies to starboard (-1) or to port (+1); 0 beyond its ends."""
    (x0, y0), (x1, y1) = waterline.transpose(1, 2, 0)
    share = (x[:, None] - x0) / np.where(x1 == x0, np.nan, x1 - x0)
    y = np.where((share >= 0) & (share <= 1), y0 + share * (y1 - y0), np.nan)
    return np.nan_to_num(np.fmax.reduce(side * y, axis=1))
