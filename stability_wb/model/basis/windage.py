"""The ship seen from the side, which is what the wind acts on."""

from collections.abc import Sequence
from itertools import pairwise
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from stability_wb.geometry.arrays import Floats
from stability_wb.geometry.mesh import Mesh, is_box
from stability_wb.geometry.polygons import triangulate_polygon
from stability_wb.geometry.sections import section
from stability_wb.model.basis.facts import Source
from stability_wb.model.condition import Condition
from stability_wb.progress import checkpoint
from stability_wb.store import per_mesh, remembered

if TYPE_CHECKING:
    from stability_wb.model.ship import Ship

_STRIPS = 200
_TALL_STACK = 0.25  # of the length


class Windage(NamedTuple):
    """area: above the water, m². height: of its centre above the water. depth: of the wet centre.

    source: that of the lever. It is assumed where only the area is typed, and is then the least
    that the area can have; `tall_lever` is that with the undrawn part in one tall stack.
    """

    area: float
    height: float
    depth: float
    source: Source = Source.MEASURED
    tall_lever: float | None = None

    @property
    def lever(self) -> float:
        """Z of the weather criterion, IS Code A 2.3: from the wet centre to the dry one."""
        return self.height + self.depth


def windage_of(ship: "Ship", condition: Condition, up: Floats, level: float) -> Windage:
    """As drawn, with the condition's typed area and lever in place of those measured."""
    rectangles = profile_of(ship, condition)
    drawn = drawn_windage(rectangles, up, level)
    area, lever = condition.inputs.get("wind_area", drawn.area), condition.inputs.get("wind_lever")
    if lever is not None:
        return Windage(area, lever - drawn.depth, drawn.depth, Source.TYPED)
    if (undrawn := area - drawn.area) <= 0:
        return drawn._replace(area=area)
    length = float(np.ptp(rectangles[0]) + rectangles[1].min())

    def height(spread: float) -> float:
        centre = drawn.area / length + undrawn / spread / 2
        return (drawn.area * drawn.height + undrawn * centre) / area

    tall = height(_TALL_STACK * length) + drawn.depth
    return Windage(area, height(length), drawn.depth, Source.ASSUMED, tall)


def drawn_windage(rectangles: Floats, up: Floats, level: float) -> Windage:
    """The lateral areas of the upright ship, whose sea is where `up`·x equals `level`."""
    x, width, low, high = rectangles
    sea = (level - up[0] * x) / up[2]
    bottom, top = low - sea, high - sea
    area, dry = _area_and_moment(width, np.maximum(bottom, 0), np.maximum(top, 0))
    under, wet = _area_and_moment(width, np.minimum(bottom, 0), np.minimum(top, 0))
    height, depth = up[2] * dry / (area or 1), -up[2] * wet / (under or 1)
    return Windage(area, float(height), float(depth))


def _area_and_moment(width: Floats, bottom: Floats, top: Floats) -> tuple[float, float]:
    """Of upright strips, about the height 0."""
    return float(width @ (top - bottom)), float(width @ (top**2 - bottom**2) / 2)


def profile_of(ship: "Ship", condition: Condition | None) -> Floats:
    """Rectangles that do not overlap: rows x, width, low, high.

    The hull and what is built on it are always there, however the loading is given, and whatever
    a typed outline leaves out.
    """
    weights = (*ship.lightship, *(condition.weights if condition else ()))
    solids = [weight.solid for weight in weights if weight.solid is not None]
    typed = [_prism(tuple(ship.windage_profile))] if ship.windage_profile else []
    return _union((ship.hull.mesh, *ship.houses, *typed, *solids))


def outline_of(rectangles: Floats) -> Floats:
    """The edges (n, 2, 2) that the rectangles do not share."""
    x, width, low, high = rectangles
    aft, forward = (x - width / 2).round(9), (x + width / 2).round(9)
    edges = [np.stack([aft, z, forward, z], axis=1) for z in (low, high)]
    for place in np.union1d(aft, forward):
        ends = np.sort(rectangles[2:, (aft == place) | (forward == place)], axis=None)
        bottoms, tops = ends.reshape(-1, 2)[ends[1::2] - ends[::2] > 1e-9].T
        edges.append(np.stack(np.broadcast_arrays(place, bottoms, place, tops), axis=1))
    return np.vstack(edges).reshape(-1, 2, 2)


def hull_profile(hull: Mesh) -> Floats:
    return _union((hull,))


@remembered(4)
def _prism(outline: tuple[tuple[float, float], ...]) -> Mesh:
    """The outline as flat triangles, whose shadow is the outline's own."""
    points = np.insert(np.array(outline), 1, 0, axis=1)
    return Mesh(points, triangulate_polygon(points.tolist(), list(range(len(points)))))


def _union(meshes: Sequence[Mesh]) -> Floats:
    return _union_with(meshes[0], tuple(meshes[1:]))


@per_mesh(32)
def _union_with(first: Mesh, others: tuple[Mesh, ...]) -> Floats:
    rectangles = np.vstack([_shadow(mesh) for mesh in (first, *others)])
    edges = np.unique(rectangles[:, :2])
    if len(edges) < _STRIPS:  # the sea slopes along a trimmed box
        edges = np.union1d(edges, np.linspace(edges[0], edges[-1], _STRIPS + 1))
    rows = []
    for start, stop in pairwise(edges):
        spans = rectangles[(rectangles[:, 0] <= start) & (rectangles[:, 1] >= stop), 2:]
        rows += [((start + stop) / 2, stop - start, *span) for span in _merged(spans)]
    return np.transpose(rows)


@per_mesh(1)
def _shadow(mesh: Mesh) -> Floats:
    """Rectangles (n, 4) of x from, x to, z from, z to. A simple body is cut at its corners."""
    corners = np.unique(mesh.vertices[:, 0].round(9))
    aft, forward = mesh.bounds[:, 0]
    edges = np.linspace(aft, forward, 2 if is_box(mesh) else _STRIPS + 1)
    if 2 < len(corners) <= _STRIPS:
        edges = np.union1d(edges, corners)
    rows = []
    for start, stop in pairwise(edges):
        checkpoint()
        spans = np.sort(section(mesh, (1, 0, 0), (start + stop) / 2)[:, :, 2], axis=1)
        rows += [(start, stop, *span) for span in _merged(spans)]
    return np.reshape(rows, (-1, 4))


def _merged(spans: Floats) -> Floats:
    """Intervals (n, 2) joined where they touch or overlap."""
    if len(spans) < 2:
        return spans
    spans = spans[spans[:, 0].argsort()]
    reach = np.maximum.accumulate(spans[:, 1])
    begins = np.flatnonzero(spans[1:, 0] > reach[:-1] + 1e-9) + 1
    return np.column_stack([spans[[0, *begins], 0], reach[[*(begins - 1), -1]]])
