"""The ship as planes cut it, which the booklet and the arrangement view both draw.

A cut across x is a section, across y a profile and across z a plan. Points in it are (across, up):
(y, z), (x, z) and (x, y), in metres.
"""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from stability_wb.geometry.arrays import Booleans, Floats
from stability_wb.geometry.lines import section_loops
from stability_wb.geometry.mesh import Mesh
from stability_wb.geometry.sections import section
from stability_wb.model.arrangement.grid import Plate, plates_of
from stability_wb.model.arrangement.layout import Room
from stability_wb.model.arrangement.plates import plating
from stability_wb.model.ship import Ship
from stability_wb.progress import checkpoint
from stability_wb.store import per_mesh

SECTION, PROFILE, PLAN = range(3)
IN_CUT = ((1, 2), (0, 2), (0, 1))  # by the axis that is cut, the axes across and up

Loops = tuple[Floats, ...]


class LabelPlace(NamedTuple):
    """The roomiest point of a space, and how far it is from the edges across and up."""

    point: Floats
    clear: Floats


class CutSpace(NamedTuple):
    room: Room
    loops: Loops
    label: LabelPlace


class CutPlate(NamedTuple):
    """A plane bulkhead, which a cut shows as a line.

    It stands at `position` on `axis`, and is seen from `ends[0]` to `ends[1]` on the axis `along`.
    """

    bulkhead: str
    axis: int
    position: float
    along: int
    ends: tuple[float, float]
    is_mirror_image: bool


class ArrangementCut(NamedTuple):
    """shaped: the segments (k, 2, 2) of each bulkhead that is no plane."""

    axis: int
    level: float
    hull: Loops
    houses: Loops
    spaces: list[CutSpace]
    plates: list[CutPlate]
    shaped: dict[str, Floats]


def just_off(hull: Mesh) -> Floats:
    """How far a cut keeps from round figures, on which bulkheads and decks stand."""
    return 1.3e-4 * hull.extents


def profile_level(hull: Mesh) -> float:
    """The y of the centreline, or of one hull of a catamaran."""
    centre = float(hull.bounds[:, 1].mean())
    loops = cut_loops(hull, PROFILE, centre + just_off(hull)[1])
    keel = min((loop[:, 1].min() for loop in loops), default=math.inf)
    if keel > hull.bounds[0, 2] + 0.3 * hull.extents[2]:
        return float(hull.vertices[hull.vertices[:, 2].argmin(), 1])
    return centre


@per_mesh(8)
def cut_loops(mesh: Mesh, axis: int, level: float) -> Loops:
    """Closed curves (n, 2) in the cut; none if it misses the mesh."""
    low, high = mesh.bounds[:, axis]
    if not low < level < high:
        return ()
    return tuple(loop[:, IN_CUT[axis]] for loop in section_loops(mesh, axis, level))


def arrangement_cut(ship: Ship, axis: int, level: float) -> ArrangementCut:
    """All that a plane just off `level` on `axis` passes through."""
    hull = ship.hull.mesh
    cut_at = level + float(just_off(hull)[axis])
    outline = cut_loops(hull, axis, cut_at)
    plates, shaped = [], {}
    for bulkhead in ship.bulkheads:
        if bulkhead.surface is None:
            for plate in plates_of(bulkhead):
                plates += _cut_plate(plate, axis, cut_at, outline)
        else:
            parts = [
                section(each.mesh, np.eye(3)[axis], cut_at) for each in plating(hull, bulkhead)
            ]
            shaped[bulkhead.name] = np.concatenate(parts)[:, :, IN_CUT[axis]]
    return ArrangementCut(
        axis=axis,
        level=level,
        hull=outline,
        houses=tuple(loop for house in ship.houses for loop in cut_loops(house, axis, cut_at)),
        spaces=list(_cut_spaces(ship, axis, cut_at)),
        plates=plates,
        shaped=shaped,
    )


def _cut_spaces(ship: Ship, axis: int, level: float) -> Iterator[CutSpace]:
    for room in ship.layout.rooms.values():
        checkpoint()
        low, high = room.mesh.bounds[:, axis]
        if low < level < high and (loops := cut_loops(room.skin, axis, level)):
            yield CutSpace(room, loops, _label_place(room.skin, axis, level))


def _cut_plate(plate: Plate, axis: int, level: float, hull: Loops) -> list[CutPlate]:
    """Its line from shell to shell, or between its own ends."""
    low, high = plate.limits[axis]
    if plate.axis == axis or not low <= level <= high or not hull:
        return []
    along, position = 3 - axis - plate.axis, plate.limits[plate.axis][0]
    spot = np.zeros((1, 2))
    spot[0, IN_CUT[axis].index(plate.axis)] = position
    crosses, places = _crossings(edges_of(hull), spot, IN_CUT[axis].index(along))
    shell = places[crosses]
    if not len(shell):
        return []
    start = max(plate.limits[along][0], float(shell.min()))
    end = min(plate.limits[along][1], float(shell.max()))
    line = CutPlate(
        plate.bulkhead, plate.axis, position, along, (start, end), plate.is_mirror_image
    )
    return [line] if start < end else []


@per_mesh(8)
def _label_place(mesh: Mesh, axis: int, level: float) -> LabelPlace:
    edges = edges_of(cut_loops(mesh, axis, level))
    spots = spots_within(edges)
    (across, inside), (up, _) = (clearance(edges, spots, each) for each in (0, 1))
    best = int((inside * across * up).argmax())
    return LabelPlace(spots[best], np.array([across[best], up[best]]) * inside[best])


def edges_of(loops: Sequence[Floats]) -> Floats:
    """(k, 4): the start and the end of each edge."""
    return np.vstack([np.hstack([loop[:-1], loop[1:]]) for loop in loops])


def spots_within(edges: Floats) -> Floats:
    """A grid (n, 2) over the box round some edges."""
    low, high = edges[:, :2].min(axis=0), edges[:, :2].max(axis=0)
    shares = np.linspace(0.02, 0.98, 25)
    return low + np.stack(np.meshgrid(shares, shares), axis=-1).reshape(-1, 2) * (high - low)


def clearance(edges: Floats, spots: Floats, axis: int) -> tuple[Floats, Floats]:
    """How far each spot is from an edge along `axis`, and whether it is inside."""
    crosses, places = _crossings(edges, spots, axis)
    ahead = places - spots[:, axis, None]
    nearest = np.where(crosses, np.abs(ahead), 1e4).min(axis=1)
    return nearest, (crosses & (ahead > 0)).sum(axis=1) % 2


def _crossings(edges: Floats, spots: Floats, axis: int) -> tuple[Booleans, Floats]:
    """For each spot and edge: whether a line along `axis` through the spot meets it, and where."""
    start, end, level = edges[:, 1 - axis], edges[:, 3 - axis], spots[:, 1 - axis, None]
    share = (level - start) / np.where(start == end, 1, end - start)
    places = edges[:, axis] + share * (edges[:, 2 + axis] - edges[:, axis])
    return (start <= level) != (end <= level), places
