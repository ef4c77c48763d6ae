"""The compartments as a damage from the side or from below meets them."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from stability_wb.geometry.arrays import Floats
from stability_wb.geometry.clipping import clip_box
from stability_wb.geometry.mesh import Mesh
from stability_wb.geometry.sections import section, station
from stability_wb.model.arrangement.cells import cell_mesh, is_empty
from stability_wb.model.arrangement.layout import Room
from stability_wb.model.compartment import Limits
from stability_wb.rules.damage.waterline import half_breadths, waterline_of
from stability_wb.store import per_mesh

_DIGITS = 4  # limits that agree to this many decimals of a metre are one


class Face(NamedTuple):
    """Part of a room, seen along a damage. room: a bit. across: its limits on the damage's face.

    depth: how far in it begins, from the shell. offset: the same from a plane outside the ship.
    """

    room: int
    depth: float
    offset: float
    across: Limits


class Piece(NamedTuple):
    """A face within one zone, which reaches from one end of a room to the next end of any."""

    face: Face
    x: Limits


class Zones:
    """The rooms divided at each other's ends."""

    def __init__(self, hull: Mesh, rooms: Sequence[Room], draft: float) -> None:
        self._hull, self._draft = hull, draft
        cells = [
            (1 << number, mesh)
            for number, room in enumerate(rooms)
            for cell in room.cells
            if len(mesh := cell_mesh(hull, cell))
            if not ((cell.inside or cell.outside) and is_empty(mesh, hull))
        ]
        self._breaks = sorted({end for _, mesh in cells for end in _limits(mesh)[0]})
        heights = {round(z, _DIGITS) for room in rooms for cell in room.cells for z in cell.z}
        self._decks = sorted(heights)
        self._parts = [
            (bit, part, _limits(part)) for bit, mesh in cells for part in self._divided(mesh)
        ]

    def from_side(self, side: int, reach: float) -> list[Piece]:
        """What lies within `reach` of the waterline to starboard (-1) or to port (+1)."""
        waterline = _waterline(self._hull, self._draft)
        return [
            Piece(Face(bit, *tier), x)
            for bit, part, (x, _, z) in self._parts
            for tier in _tiers(part, waterline, side, self._decks_within(*z), reach)
        ]

    def from_below(self, reach: float, midships: float) -> tuple[list[Piece], list[Piece]]:
        """What lies within `reach` of the keel, and what of that is on the shell.

        Where the keel rises towards an end, the damage rises with it, up to half the draught.
        """
        pieces, outer = [], []
        keel = min(_keel(self._hull, midships), self._draft)
        on_keel = {x for _, _, (x, _, z) in self._parts if z[0] <= keel}
        for bit, part, (zone, _, z) in self._parts:
            floor = keel if zone in on_keel else _keel(self._hull, *zone)
            floor = floor if keel < floor < (keel + self._draft) / 2 else keel
            if z[0] < floor + reach and (low := _below(part, floor + reach)):
                x, y, on_shell = low
                depth = max(0.0, round(z[0] - floor, _DIGITS))
                pieces.append(Piece(Face(bit, depth, depth, y), x))
                if on_shell or depth < 0.05 * reach:
                    outer.append(Piece(Face(bit, 0.0, 0.0, y), x))
        return pieces, outer

    def _decks_within(self, low: float, high: float) -> tuple[float, ...]:
        return tuple(z for z in self._decks if low < z < high)

    def _divided(self, mesh: Mesh) -> Sequence[Mesh]:
        aft, forward = _limits(mesh)[0]
        inner = tuple(x for x in self._breaks if aft < x < forward)
        return _divided(mesh, inner) if inner else [mesh]


@per_mesh(1)
def _limits(part: Mesh) -> tuple[Limits, ...]:
    return tuple((low, high) for low, high in part.bounds.T.round(_DIGITS).tolist())


@per_mesh(4)
def _divided(mesh: Mesh, inner: tuple[float, ...]) -> list[Mesh]:
    zones = pairwise((-np.inf, *inner, np.inf))
    parts = (clip_box(mesh, (a, -np.inf, -np.inf), (b, np.inf, np.inf)) for a, b in zones)
    return [Mesh.joined([part]) for part in parts if len(part)]


@per_mesh(2)
def _below(mesh: Mesh, height: float) -> tuple[Limits, Limits, bool] | None:
    """The x and y limits of the part under a height, and whether shell faces down there."""
    top = height - 10.0**-_DIGITS
    wet = (mesh.vertices[:, 2] < top)[mesh.faces]
    if not wet.any():
        return None
    points = np.vstack(
        [mesh.vertices[mesh.faces[wet]], *section(mesh, (0, 0, 1), top).swapaxes(0, 1)]
    )
    (aft, starboard, _), (forward, port, _) = np.round(
        [points.min(axis=0), points.max(axis=0)], _DIGITS
    ).tolist()
    a, b, c = mesh.vertices[mesh.faces[mesh.skin & wet.any(axis=1)].T]
    (ux, uy, _), (vx, vy, _) = (b - a).T, (c - a).T
    downward = np.maximum(uy * vx - ux * vy, 0).sum()
    return (aft, forward), (starboard, port), bool(downward > 1e-6 * mesh.extents[:2].prod())


@per_mesh(256)
def _keel(hull: Mesh, aft: float, forward: float | None = None) -> float:
    """The lowest point of a station, or of the hull between two."""
    if forward is not None:
        x, _, z = hull.vertices.T
        between = z[(x > aft) & (x < forward)].min(initial=np.inf)
        return min(_keel(hull, aft), _keel(hull, forward), round(float(between), _DIGITS))
    return round(float(station(hull, aft)[..., 2].min(initial=np.inf)), _DIGITS)


@per_mesh(4)
def _tiers(
    part: Mesh, waterline: "_Sides", side: int, decks: tuple[float, ...], reach: float
) -> list[tuple[float, float, Limits]]:
    """The depth, offset and heights of the part between any two decks of the ship, if in reach.

    So the cases do not depend on the decks at which a room happens to be divided into cells.
    """
    points = part.vertices[np.bincount(part.faces.ravel()).nonzero()[0]]
    if _depth(points, waterline, side) >= reach - 1e-6:
        return []
    points = np.vstack([points, *(section(part, (0, 0, 1), z).reshape(-1, 3) for z in decks)])
    (low, high), heights = _limits(part)[2], points[:, 2].round(_DIGITS)
    tiers: list[tuple[float, float, Limits]] = []
    for floor, top in pairwise((low, *decks, high)):
        if len(own := points[(heights >= floor) & (heights <= top)]):
            place = _depth(own, waterline, side), round(-float((side * own[:, 1]).max()), _DIGITS)
            bottom = floor
            if tiers and tiers[-1][:2] == place:  # the tier below goes on
                bottom, _ = tiers.pop()[2]
            tiers.append((*place, (bottom, top)))
    return [each for each in tiers if each[0] < reach - 1e-6]


def _depth(points: Floats, waterline: "_Sides", side: int) -> float:
    """The least distance inboard from the side at the summer waterline."""
    x, y, _ = points.T
    inboard = np.interp(x, waterline.x, waterline.breadths[side]) - side * y
    least = float(inboard.min())
    return 0.0 if least < 2e-3 * waterline.breadths[side].max() else round(least, _DIGITS)


@dataclass(frozen=True, eq=False)
class _Sides:
    """How far out the waterline lies to starboard (-1) and to port (+1)."""

    x: Floats
    breadths: dict[int, Floats]


@per_mesh(4)
def _waterline(hull: Mesh, draft: float) -> _Sides:
    segments = waterline_of(hull, draft)
    slack = 1e-6 * hull.extents[0]
    x = np.linspace(segments[..., 0].min() + slack, segments[..., 0].max() - slack, 401)
    return _Sides(x, {side: half_breadths(segments, x, side) for side in (-1, 1)})
