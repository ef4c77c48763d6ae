"""Zones, barriers and decks, read off the compartments."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from math import inf
from typing import NamedTuple

import numpy as np

from stability_wb.errors import InputError
from stability_wb.geometry.arrays import Floats
from stability_wb.geometry.clipping import clip_box
from stability_wb.geometry.mesh import Mesh
from stability_wb.model.arrangement.cells import cell_mesh, is_empty
from stability_wb.model.compartment import Cell, Limits
from stability_wb.model.ship import Ship
from stability_wb.model.solas import MAX_ZONES, Zone
from stability_wb.progress import checkpoint
from stability_wb.rules.damage.waterline import half_breadths, waterline_of
from stability_wb.store import per_mesh

# The directions in plan that the plane at a barrier may be turned to, closest about the ship's.
_SLOPES = 0.1 * np.sinh(np.linspace(-3.7, 3.7, 301))
_DIGITS = 4  # limits that agree to this many decimals of a metre are one
_SLACK = 1e-3  # of the breadth: a space this near the shell is on it


class ZonePart(NamedTuple):
    """What one zone holds of one cell of a room. room: a bit. z: the decks below and above it."""

    room: int
    z: Limits
    mesh: Mesh


class Exposed(NamedTuple):
    """A part as damage meets it. b: the deepest damage that spares it and all that follow it.

    floor: the highest damage that spares it.
    """

    room: int
    b: float
    floor: float
    top: float


@dataclass(frozen=True, eq=False)
class Zoning:
    """limits: of the zones, in ship axes. parts, typed: by zone.

    of_1992: damage stops at the centreline, also where the ship is narrower than its breadth, and
    the plane at a barrier is not turned.
    """

    hull: Mesh
    draft: float
    breadth: float
    limits: tuple[float, ...]
    parts: tuple[tuple[ZonePart, ...], ...]
    typed: tuple[Zone | None, ...]
    of_1992: bool

    def exposed(self, first: int, last: int, side: int) -> list[Exposed]:
        """What a damage of these zones can open from starboard (-1) or port, outermost first."""
        found = [each for zone in range(first, last + 1) for each in self._in_zone[zone, side]]
        if not found:
            return []
        outlines = np.array([_outline(part.mesh, side)[0] for part, _, _ in found])
        caps = np.array([cap for _, cap, _ in found])
        order = np.minimum(self._depths(first, last, side, outlines), caps).argsort(kind="stable")
        # One plane must clear a part together with all that lie deeper.
        together = np.maximum.accumulate(outlines[order[::-1]])[::-1]
        least_caps = np.minimum.accumulate(caps[order[::-1]])[::-1]
        depths = np.minimum(self._depths(first, last, side, together), least_caps)
        exposed: dict[tuple[int, float, float], Exposed] = {}
        for number, b in zip(order.tolist(), depths.tolist(), strict=True):
            part, _, floor = found[number]
            if b < (0.5 - _SLACK) * self.breadth:
                exposed.setdefault(
                    (part.room, floor, part.z[1]), Exposed(part.room, b, floor, part.z[1])
                )
        return list(exposed.values())

    def described(self) -> tuple[Zone, ...]:
        """Each zone with the barriers and decks that count in it, on either side."""
        zones = []
        for number, aft in enumerate(self.limits[:-1]):
            parts = [each for side in (-1, 1) for each in self.exposed(number, number, side)]
            barriers, decks = {p.b for p in parts} - {0.0}, {p.floor for p in parts} - {-inf}
            zones.append(Zone(aft, tuple(barriers), tuple(decks)))
        return tuple(zones)

    @cached_property
    def _in_zone(self) -> dict[tuple[int, int], list[tuple[ZonePart, float, float]]]:
        """By zone and side: each part with the most that it may count as inboard, and its floor."""
        return {
            (zone, side): self._credited(zone, side)
            for zone in range(len(self.parts))
            for side in (-1, 1)
        }

    def _credited(self, zone: int, side: int) -> list[tuple[ZonePart, float, float]]:
        """A group of zones gives no part a greater b than its own zone does, and what is typed
        never spares a part that the damage reaches.
        """
        typed, found = self.typed[zone], []
        parts = [
            part
            for part in self.parts[zone]
            if not self.of_1992 or (side * part.mesh.bounds[:, 1]).max() > 1e-6
        ]
        if not parts:
            return []
        outlines, walls = zip(*(_outline(part.mesh, side) for part in parts), strict=True)
        depths = self._depths(zone, zone, side, np.array(outlines)).tolist()
        for part, own, walled in zip(parts, depths, walls, strict=True):
            cap = own if walled else 0.0
            floor = part.z[0]
            if typed and typed.barriers is not None and walled:
                reach = own + _SLACK * self.breadth
                cap = max(b for b in (0.0, *typed.barriers, self.breadth / 2) if b <= reach)
            if typed and typed.decks is not None:
                floor = max(z for z in (-inf, *typed.decks) if z <= floor + 1e-3)
            found.append((part, cap, floor))
        return found

    def _depths(self, first: int, last: int, side: int, outlines: Floats) -> Floats:
        """b for each outline: the mean distance from the shell to a plane that touches it, at most
        twice the least, with the plane turned to make that greatest: regulation 7-1.
        """
        spans = list(pairwise(self.limits[first : last + 2]))
        sides = [_shell(self.hull, self.draft, side, span) for span in spans]
        aft, forward = spans[0][0], spans[-1][1]
        mean = sum(area for area, _ in sides) / (forward - aft) - _SLOPES * (aft + forward) / 2
        inner = np.min([nearest for _, nearest in sides], axis=0)
        by_slope = np.minimum(mean - outlines, 2 * (inner - outlines))
        b = by_slope[:, len(_SLOPES) // 2] if self.of_1992 else by_slope.max(axis=1)
        return np.where(b < _SLACK * self.breadth, 0.0, b.round(_DIGITS))


def zoning_of(
    ship: Ship, draft: float, typed: Sequence[Zone] = (), of_1992: bool = False
) -> Zoning:
    hull = ship.hull.mesh
    aft, forward = hull.bounds[:, 0].tolist()
    cells = list(_cells(ship))
    starts = [zone.aft for zone in typed] or [x for _, c, mesh in cells for x in _walls(c, mesh)]
    slack = 1e-5 * (forward - aft)
    inner = sorted({round(x, _DIGITS) for x in starts if aft + slack < x < forward - slack})
    if len(inner) >= MAX_ZONES:
        raise InputError(
            f"{ship.name} has {len(inner) + 1} zones, and the index is limited to {MAX_ZONES}. "
            "List fewer zones in the SOLAS settings."
        )
    limits = (aft, *inner, forward)
    parts: list[list[ZonePart]] = [[] for _ in limits[1:]]
    for bit, cell, mesh in cells:
        low, high = mesh.bounds[:, 0].round(_DIGITS).tolist()
        crossed = tuple(x for x in inner if low < x < high)
        first = sum(x <= low for x in inner)
        for zone, piece in enumerate(_divided(mesh, crossed) if crossed else [mesh], first):
            if not crossed or not is_empty(piece, hull):
                parts[zone].append(ZonePart(bit, _heights(cell, piece), piece))
    chosen = [
        next((zone for zone in reversed(typed) if zone.aft < (x1 + x2) / 2), None)
        for x1, x2 in pairwise(limits)
    ]
    zones = tuple(map(_between_decks, parts))
    breadth = ship.basis.breadth_below(draft)
    return Zoning(hull, draft, breadth, limits, zones, tuple(chosen), of_1992)


def _cells(ship: Ship) -> Iterator[tuple[int, Cell, Mesh]]:
    hull = ship.hull.mesh
    for number, room in enumerate(ship.layout.rooms.values()):
        for cell in room.cells:
            if not is_empty(mesh := cell_mesh(hull, cell), hull):
                yield 1 << number, cell, mesh


def _walls(cell: Cell, mesh: Mesh) -> list[float]:
    """Where a cell ends on a bulkhead, and does not just run out on the shell."""
    ends, shaped = mesh.bounds[:, 0].tolist(), cell.inside or cell.outside
    return [
        end for end, limit in zip(ends, cell.x, strict=True) if shaped or abs(end - limit) < 1e-6
    ]


def _heights(cell: Cell, mesh: Mesh) -> Limits:
    low, high = np.round(mesh.bounds[:, 2] if cell.inside or cell.outside else cell.z, _DIGITS)
    return float(low), float(high)


def _between_decks(parts: Sequence[ZonePart]) -> tuple[ZonePart, ...]:
    """Each part with the nearest of the zone's decks, as its cell may reach on outside the hull."""

    def is_within_one_room(z: float) -> bool:
        meeting = [part for part in parts if z in part.z]
        return len({p.room for p in meeting}) == 1 and len({p.z.index(z) for p in meeting}) == 2

    decks = sorted({-inf, inf, *(z for p in parts for z in p.z if not is_within_one_room(z))})

    def bounded(part: ZonePart) -> ZonePart:
        low, high = part.mesh.bounds[:, 2].round(_DIGITS).tolist()
        return part._replace(
            z=(decks[bisect_right(decks, low) - 1], decks[bisect_left(decks, high)])
        )

    return tuple(map(bounded, parts))


@per_mesh(4)
def _divided(mesh: Mesh, crossed: tuple[float, ...]) -> list[Mesh]:
    spans = pairwise((-inf, *crossed, inf))
    return [Mesh.joined([clip_box(mesh, (a, -inf, -inf), (b, inf, inf))]) for a, b in spans]


@per_mesh(2)
def _outline(part: Mesh, side: int) -> tuple[Floats, bool]:
    """For each slope, the line in plan that touches the part from that side, by where it meets
    x = 0; and whether the part's outermost point is on a bulkhead and not on the shell alone.
    """
    checkpoint()
    x, y, _ = part.vertices[np.bincount(part.faces.ravel()).nonzero()[0]].T
    walls = part.vertices[part.faces[~part.skin]]
    normals = np.cross(walls[:, 1] - walls[:, 0], walls[:, 2] - walls[:, 0])
    facing = side * normals[:, 1] > 0.05 * np.linalg.norm(normals, axis=1) + 1e-9
    walled = (side * walls[facing, :, 1]).max(initial=-inf) >= (side * y).max() - 10.0**-_DIGITS
    return _touching(x, side * y), bool(walled)


def _touching(x: Floats, out: Floats) -> Floats:
    """Only a point that stands out beyond all aft of it, or all forward of it, can touch."""
    order = np.lexsort((out, x))
    x, out = x[order], out[order]
    kept = (out >= np.maximum.accumulate(out)) | (out >= np.maximum.accumulate(out[::-1])[::-1])
    return (out[kept, None] - x[kept, None] * _SLOPES).max(axis=0)


@per_mesh(4 * MAX_ZONES)
def _shell(hull: Mesh, draft: float, side: int, span: Limits) -> tuple[float, Floats]:
    """The area of the waterplane on one side of a zone, and the lines that touch its edge from
    within.
    """
    slack = 1e-7 * hull.extents[0]
    x = np.linspace(span[0] + slack, span[1] - slack, 65)
    out = half_breadths(waterline_of(hull, draft), x, side)
    area = (out[1:] + out[:-1]).mean() / 2 * (span[1] - span[0])
    return float(area), (out[:, None] - x[:, None] * _SLOPES).min(axis=0)
