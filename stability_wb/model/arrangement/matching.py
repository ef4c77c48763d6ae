"""Which space each compartment's anchor names, now that the bulkheads may have moved."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from stability_wb.geometry.arrays import Point
from stability_wb.geometry.mesh import Mesh
from stability_wb.geometry.solids import contains
from stability_wb.model.arrangement.grid import MAX_SPACES, Plate, Space
from stability_wb.model.compartment import Anchor, Side
from stability_wb.progress import checkpoint
from stability_wb.store import per_mesh

_NUDGES = 1e-5 * np.array([[1, 1, 1], [1, -1, -1], [-1, 1, -1], [-1, -1, 1]])  # of the hull's size

Claim = tuple[tuple[float, ...], int]  # its strength, least first, and the index of a space


def matched(
    hull: Mesh, anchors: Sequence[Anchor], spaces: Sequence[Space], plates: Sequence[Plate]
) -> list[int | None]:
    """For each anchor, the index of its space or None. No space is given twice."""
    matcher = _Matcher(hull, spaces, plates)
    found: list[int | None] = [None] * len(anchors)
    taken = set()
    for claims_of in (matcher.by_sides, matcher.by_likeness):
        claims = [
            (strength, index, number)
            for index, anchor in enumerate(anchors)
            if found[index] is None
            for strength, number in claims_of(anchor)
        ]
        for _, index, number in sorted(claims):
            if found[index] is None and number not in taken:
                found[index] = number
                taken.add(number)
    return found


def holds(space: Space, point: Point) -> bool:
    x, y, z = point
    for c in space.cells:
        if (
            c.x[0] <= x <= c.x[1]
            and c.y[0] <= y <= c.y[1]
            and c.z[0] <= z <= c.z[1]
            and all(contains(solid, np.array([point]))[0] for solid in c.inside)
            and not any(contains(solid, np.array([point]))[0] for solid in c.outside)
        ):
            return True
    return False


@per_mesh(2 * MAX_SPACES)
def _is_in(hull: Mesh, point: Point) -> bool:
    return bool(contains(hull, point + _NUDGES * hull.extents.max()).any())


class _Matcher:
    def __init__(self, hull: Mesh, spaces: Sequence[Space], plates: Sequence[Plate]) -> None:
        self._hull, self._spaces = hull, spaces
        self._plates = {plate.side(sign): (plate, sign) for plate in plates for sign in (1, -1)}
        self._mirrored = {
            plate.bulkhead for plate in plates if plate.is_mirror_image and plate.axis == 1
        }
        self._bounded_by = defaultdict(list)
        for number, space in enumerate(spaces):
            self._bounded_by[space.anchor.sides].append(number)

    def by_sides(self, anchor: Anchor) -> Iterator[Claim]:
        """The spaces with the very same sides. The two hulls of a catamaran can have one each."""
        swapped = [_swapped(anchor.sides, name) for name in self._mirrored]
        for rank, sides in enumerate(dict.fromkeys([anchor.sides, *swapped])):
            for number in self._bounded_by.get(sides, ()) if sides else ():
                space = self._spaces[number]
                if holds(space, anchor.point):
                    yield (rank > 0, 0.0), number
                elif not rank and not self._stays_at_its_point(anchor):
                    yield (0, math.dist(anchor.point, space.anchor.point)), number

    def by_likeness(self, anchor: Anchor) -> Iterator[Claim]:
        """The space at the anchor's point, or else one that has most of its sides."""
        checkpoint()
        holders = self._holders(anchor)
        if not anchor.sides:
            if len(holders) == 1 and (len(self._spaces) == 1 or _is_in(self._hull, anchor.point)):
                yield (0, -1.0, 0.0), holders[0]
            return
        may_move = not self._stays_at_its_point(anchor)
        for number, space in enumerate(self._spaces):
            sides, is_here = space.anchor.sides, number in holders
            share = len(anchor.sides & sides) / len(anchor.sides | sides)
            if (is_here or (may_move and share > 0.5)) and not self._is_across(anchor, space):
                yield (not is_here, -share, math.dist(anchor.point, space.anchor.point)), number

    def _holders(self, anchor: Anchor) -> list[int]:
        return [number for number, each in enumerate(self._spaces) if holds(each, anchor.point)]

    def _stays_at_its_point(self, anchor: Anchor) -> bool:
        """Whether none of its bulkheads has moved over its point, which thus still marks it."""
        return all(
            side in self._plates and self._height(side, anchor.point) > 0 for side in anchor.sides
        ) and bool(self._holders(anchor))

    def _is_across(self, anchor: Anchor, space: Space) -> bool:
        """Whether the space lies on the far side of one of the anchor's own bulkheads."""
        sides, point = space.anchor.sides, space.anchor.point
        return any(
            side._replace(sign=-side.sign) in sides
            or (side in self._plates and self._height(side, point) < 0 and self._faces(side, point))
            for side in anchor.sides - sides
        )

    def _height(self, side: Side, point: Point) -> float:
        plate, sign = self._plates[side]
        return sign * (point[plate.axis] - plate.limits[plate.axis][0])

    def _faces(self, side: Side, point: Point) -> bool:
        plate, _ = self._plates[side]
        return all(
            low <= point[axis] <= high
            for axis, (low, high) in enumerate(plate.limits)
            if axis != plate.axis
        )


def _swapped(sides: frozenset[Side], bulkhead: str) -> frozenset[Side]:
    """The same sides, after a longitudinal bulkhead has changed places with its image."""
    return frozenset(
        Side(bulkhead, -side.sign, not side.is_mirror_image) if side.bulkhead == bulkhead else side
        for side in sides
    )
