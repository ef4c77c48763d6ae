"""A bulkhead that moves: the edges that follow it, and the room that it has."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from stability_wb.geometry.arrays import Floats
from stability_wb.model.arrangement.grid import Plate, plates_of
from stability_wb.model.arrangement.shaped import mirrored
from stability_wb.model.compartment import Bulkhead, Limits

_SAME = 1e-6  # m


class PlateBox(NamedTuple):
    """The bounds (2, 3) of a bulkhead or its mirror image, and the axis that it stands across."""

    axis: int
    bounds: Floats


class _Edge(NamedTuple):
    """One end of a bulkhead's extent, which lies on the one that moves.

    end: 0 or 1. sign: -1 if it goes the other way, as on a mirror image.
    is_shared: it lies on a third bulkhead too, which it must still reach.
    """

    bulkhead: Bulkhead
    end: int
    sign: int
    is_shared: bool


def boxes_of(bulkhead: Bulkhead) -> list[PlateBox]:
    """A shaped one stands across the axis along which it is thinnest."""
    if (surface := bulkhead.surface) is None:
        return [PlateBox(each.axis, np.transpose(each.limits)) for each in plates_of(bulkhead)]
    surfaces = [surface, mirrored(surface)] if bulkhead.mirrored else [surface]
    return [PlateBox(int(each.extents.argmin()), each.bounds) for each in surfaces]


def with_one_moved(
    bulkheads: Sequence[Bulkhead], moved: Bulkhead, position: float
) -> tuple[Bulkhead, ...]:
    """The bulkheads with one of them elsewhere, and the edges that end on it."""
    changed = {moved.name: replace(moved, position=position)}
    extents: dict[str, list[float]] = {}
    for edge in _edges_on(bulkheads, moved):
        ends = extents.setdefault(edge.bulkhead.name, list(getattr(edge.bulkhead, moved.axis)))
        place = edge.sign * changed[moved.name].position
        further = max if edge.end else min
        ends[edge.end] = further(place, ends[edge.end]) if edge.is_shared else place
    for each in bulkheads:
        if each.name in extents:
            limits: dict[str, Any] = {moved.axis: tuple(extents[each.name])}
            changed[each.name] = replace(each, **limits)
    return tuple(changed.get(each.name, each) for each in bulkheads)


def room_to_move(bulkheads: Sequence[Bulkhead], moved: Bulkhead) -> Limits:
    """The nearest positions either way at which a plane bulkhead would meet a parallel one or its
    own image, or leave nothing of one that ends on it. Either may be infinite.
    """
    axis = "xyz".index(moved.axis)
    stops = [0.0] if moved.mirrored and moved.axis == "y" else []
    if stops and abs(moved.position) <= _SAME:  # both ways are alike
        stops = [-2 * _SAME]
    parallel = [
        box for each in bulkheads if each is not moved for box in boxes_of(each) if box.axis == axis
    ]
    for plate in plates_of(moved):
        for box in parallel:
            across = (k for k in range(3) if k != axis)
            if all(_shared(plate.limits[k], box.bounds[:, k].tolist()) > _SAME for k in across):
                stops += (_sign(plate, axis) * box.bounds[:, axis]).tolist()
    for edge in _edges_on(bulkheads, moved):
        if not edge.is_shared:
            stops.append(edge.sign * getattr(edge.bulkhead, moved.axis)[1 - edge.end])
    return (
        max((each for each in stops if each < moved.position - _SAME), default=-np.inf),
        min((each for each in stops if each > moved.position + _SAME), default=np.inf),
    )


def _edges_on(bulkheads: Sequence[Bulkhead], moved: Bulkhead) -> Iterator[_Edge]:
    axis = "xyz".index(moved.axis)
    planes = [each for each in bulkheads if each.surface is None]
    parallel = [plate for each in planes if each.axis == moved.axis for plate in plates_of(each)]
    for each in planes:
        for end in (0, 1) if each.axis != moved.axis else ():
            place = getattr(each, moved.axis)[end]
            met = [
                (wall.bulkhead, _sign(plate, axis) * _sign(wall, axis))
                for plate in plates_of(each)
                for wall in parallel
                if _ends_on(plate, _sign(plate, axis) * place, wall)
            ]
            if signs := [sign for name, sign in met if name == moved.name]:
                yield _Edge(each, end, signs[0], len(signs) < len(met))


def _ends_on(plate: Plate, place: float, wall: Plate) -> bool:
    """Whether the plate's edge at this place lies on the wall, or along the wall's own edge."""
    along = 3 - plate.axis - wall.axis
    return (
        abs(place - wall.limits[wall.axis][0]) <= _SAME
        and _shared(plate.limits[plate.axis], wall.limits[plate.axis]) >= -_SAME
        and _shared(plate.limits[along], wall.limits[along]) > _SAME
    )


def _shared(first: Sequence[float], second: Sequence[float]) -> float:
    """The length that two ranges have in common; negative if there is a gap."""
    return min(first[1], second[1]) - max(first[0], second[0])


def _sign(plate: Plate, axis: int) -> int:
    return -1 if plate.is_mirror_image and axis == 1 else 1
