"""A wave along the ship with its line on the hull, and where the crew stand."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from stability_wb.geometry.arrays import Floats, Integers
from stability_wb.geometry.mesh import Mesh
from stability_wb.geometry.sections import station
from stability_wb.gui.qt import tr
from stability_wb.gui.scene import nodes
from stability_wb.gui.scene.afloat import SEA, WATERLINE, sea_corners
from stability_wb.gui.scene.interior import CHOSEN
from stability_wb.gui.scene.overlay import ink
from stability_wb.model.ship import Ship
from stability_wb.solver.position import FloatingPosition
from stability_wb.solver.waves import Wave
from stability_wb.store import per_mesh

_STATIONS = 100


@per_mesh(1)
def stations(hull: Mesh) -> tuple[Floats, Integers]:
    """The segments of evenly spaced sections, and the number of the section of each."""
    places = hull.bounds[0, 0] + hull.extents[0] * np.linspace(1e-4, 1 - 1e-4, _STATIONS)
    sections = [station(hull, x) for x in places]
    return np.concatenate(sections), np.arange(_STATIONS).repeat([len(each) for each in sections])


def waterline(hull: Mesh, position: FloatingPosition, wave: Wave) -> Floats:
    """Segments (n, 2, 3) that join the outermost wet points of neighbouring sections."""
    segments, number = stations(hull)
    heights = position.heights(segments) - wave.elevation(segments[..., 0])
    crossing = (heights[:, 0] > 0) != (heights[:, 1] > 0)
    (start, end), (above, below) = segments[crossing].transpose(1, 0, 2), heights[crossing].T
    points, number = start + (above / (above - below))[:, None] * (end - start), number[crossing]
    order = np.lexsort((points @ position.frame[1], number))
    wet, first, count = np.unique(number[order], return_index=True, return_counts=True)
    sides = points[order][np.array([first, first + count - 1], int)]
    return np.stack([sides[:, :-1], sides[:, 1:]], axis=2)[:, np.diff(wet) == 1].reshape(-1, 2, 3)


def sea(ship: Ship, position: FloatingPosition, wave: Wave, transparency: float) -> Any:
    corners = sea_corners(ship, position.frame, position.level)
    count = int(np.clip(24 * ship.length / wave.length, 48, 480))
    edges = np.linspace(corners[[0, 3]], corners[[1, 2]], count + 1)
    edges += wave.elevation(edges[..., 0])[..., None] * position.frame[2]
    faces = (2 * np.arange(count)[:, None, None] + [[0, 2, 3], [0, 3, 1]]).reshape(-1, 3)
    return nodes.group(
        nodes.lines(waterline(ship.hull.mesh, position, wave), WATERLINE, 3),
        nodes.lines(np.stack([edges[:-1], edges[1:]], axis=2), SEA, 2),
        nodes.surface(edges.reshape(-1, 3), faces, SEA, transparency),
    )


def crew(points: ArrayLike) -> Any:
    places = np.reshape(points, (-1, 3))
    labels = [
        nodes.label(place, tr("Crew {}").format(n), ink()) for n, place in enumerate(places, 1)
    ]
    return nodes.on_top(nodes.dots(places, CHOSEN), *labels) if labels else nodes.group()
