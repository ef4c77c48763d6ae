"""Where a ray meets a mesh."""

import numpy as np

from stability_wb.geometry.arrays import Floats
from stability_wb.geometry.mesh import Mesh


def first_hit(mesh: Mesh, origin: Floats, direction: Floats) -> float:
    """How many times `direction` from `origin` the line first meets the mesh; inf if never."""
    across = np.linalg.svd(direction[None])[2][1:]
    seen = ((mesh.vertices - origin) @ across.T)[mesh.faces]
    near = np.flatnonzero((seen.min(axis=1) <= 0).all(axis=1) & (seen.max(axis=1) >= 0).all(axis=1))
    after, before = np.roll(seen[near], -1, axis=1), np.roll(seen[near], 1, axis=1)
    weights = after[..., 0] * before[..., 1] - after[..., 1] * before[..., 0]
    total = weights.sum(axis=1)
    inside = (weights * total[:, None] >= 0).all(axis=1) & (total != 0)
    corners = mesh.vertices[mesh.faces[near[inside]]] - origin
    depths = corners @ direction / (direction @ direction)
    return float(((weights[inside] * depths).sum(axis=1) / total[inside]).min(initial=np.inf))
