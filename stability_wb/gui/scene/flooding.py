"""Breached spaces and their water, drawn through all else so that they show from any side."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from stability_wb.geometry.arrays import Floats
from stability_wb.geometry.mesh import Mesh
from stability_wb.geometry.sections import section
from stability_wb.gui.scene import nodes
from stability_wb.gui.scene.interior import ALARM, Bodies
from stability_wb.report.colours import FLOOD_COLOUR
from stability_wb.solver.position import FloatingPosition
from stability_wb.store import per_mesh

BREACHED = "#ff8a70"
_LEAST_WALL = 0.005  # of the whole surface


def flooded(
    meshes: Iterable[Mesh], position: FloatingPosition | None, bodies: Bodies, outlined: bool
) -> Any:
    """With no position, as when the ship is lost, there is no water level to draw."""
    meshes = list(meshes)
    parts = [bodies(mesh, BREACHED, 0.5, glow=0.7) for mesh in meshes]
    if position is not None:
        up, level = position.frame[2], position.level
        water = [bodies(mesh, FLOOD_COLOUR, 0.25, glow=0.7) for mesh in meshes]
        surface = np.concatenate([section(mesh, up, level) for mesh in meshes])
        parts = [
            nodes.group(nodes.clipping(-up, -level), *parts),
            nodes.group(nodes.clipping(up, level), *water),
            nodes.lines(surface, "#ffffff", 1.5),
        ]
    if outlined:
        parts.append(nodes.lines(np.concatenate([creases(mesh) for mesh in meshes]), ALARM, 1.5))
    return nodes.on_top(*parts)


@per_mesh(64)
def creases(mesh: Mesh) -> Floats:
    """Segments (n, 2, 3) round the walls that are square to the ship's axes."""
    corners, hair = mesh.triangles, 1e-6 * mesh.extents.max()
    areas = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    least = _LEAST_WALL * np.linalg.norm(areas, axis=1).sum()
    found: list[Floats] = [np.empty((0, 2, 3))]
    for normal in np.vstack([np.eye(3), -np.eye(3)]):
        heights, facing = corners @ normal, areas @ normal
        is_wall = (np.ptp(heights, axis=1) < hair) & (facing > 0)
        levels, wall = np.unique(np.round(heights[is_wall, 0] / hair), return_inverse=True)
        is_large = np.bincount(wall, facing[is_wall], len(levels)) > least
        found += [section(mesh, normal, (level - 2) * hair) for level in levels[is_large]]
    return np.concatenate(found)
