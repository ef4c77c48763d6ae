"""Sections as files list them (half or whole, open or closed, either way round) made alike."""

from collections.abc import Sequence

import numpy as np

from stability_wb.geometry.arrays import Floats
from stability_wb.geometry.lofting.curves import area
from stability_wb.geometry.lofting.offsets import OffsetBody, OffsetSection

# Of the breadth: how far a point may stray and still be on the centreline.
_STRAY = 1e-3
_ASYMMETRY = 2e-3


def body_of_outlines(sections: Sequence[OffsetSection], are_whole: bool = False) -> OffsetBody:
    """The body of sections in any order of x. are_whole: none is a half, wherever it lies."""
    if sections and sections[0].x > sections[-1].x:
        sections = sections[::-1]
    ordered = sorted(sections, key=lambda section: section.x)
    y = OffsetBody(tuple(ordered), "rings").points[:, 0]
    stray = _STRAY * np.abs(y).max()
    outlines = [section.points for section in ordered]

    def made(each: list[Floats]) -> tuple[OffsetSection, ...]:
        return tuple(_with_points(*pair) for pair in zip(ordered, each, strict=True))

    is_aside = np.abs(y).min() > stray and 2 * sum(map(_comes_back, outlines)) > len(outlines)
    if not (are_whole or is_aside or min(y.max(), -y.min()) > 20 * stray):
        side = 1 if y.max() > -y.min() else -1
        halves = [_upward(np.maximum(points * (side, 1), (0, -np.inf))) for points in outlines]
        rises = all((np.diff(half[:, 1]) > 0).all() for half in halves)
        heights = np.concatenate(halves)[:, 1]
        varies = any(not np.array_equal(half, halves[0]) for half in halves)
        is_grid = rises and varies and len(np.unique(heights)) == max(map(len, halves)) > 2
        return OffsetBody(made(halves), "waterlines" if is_grid else "points")
    rings = [points if area(points) >= 0 else points[::-1] for points in outlines]
    centre = 0.0 if abs(y.max() + y.min()) < 4 * stray else float(y.max() + y.min()) / 2
    centred = [ring - (centre, 0) for ring in rings]
    halves = [_half(ring) for ring in centred]
    others = [_half(ring[::-1] * (-1, 1)) for ring in centred]
    areas = np.array([[area(each) for each in group] for group in (rings, halves, others)])
    if np.abs(areas[0] - 2 * areas[1:]).max() <= _ASYMMETRY * areas[0].max():
        return OffsetBody(made(halves), "points", centre)
    return OffsetBody(made(rings), "rings")


def _with_points(section: OffsetSection, points: Floats) -> OffsetSection:
    """Knuckles are found again by their height, since the order and the side may have changed."""
    heights = section.points[list(section.knuckles), 1]
    knuckles = np.flatnonzero(np.isin(points[:, 1], heights))
    return OffsetSection(section.x, points, tuple(knuckles.tolist()))


def _comes_back(points: Floats) -> bool:
    """Whether both ends are on the same level or the same spot, as a demihull's are."""
    return bool(abs(points[-1, 1] - points[0, 1]) < 0.25 * np.ptp(points[:, 1]))


def _upward(points: Floats) -> Floats:
    """A half section from the keel up."""
    if len(points) > 3 and np.array_equal(points[0], points[-1]) and not points[:, 0].all():
        return _half(points if area(points) >= 0 else points[::-1])
    if len(points) > 2 and not points[-2:, 0].any() and points[-1, 1] < points[-2, 1]:
        points = points[:-1] if points[0, 1] < points[-2, 1] else points
    closed = np.vstack([(0, points[0, 1]), points, (0, points[-1, 1])])
    sense = area(closed) or points[-1, 1] - points[0, 1]
    return points if sense >= 0 else points[::-1]


def _half(ring: Floats) -> Floats:
    """Of an anticlockwise ring, the way from its lowest point on y = 0 to its highest."""
    following = np.roll(ring, -1, axis=0)
    crosses = np.flatnonzero(ring[:, 0] * following[:, 0] < 0)
    start, end = ring[crosses], following[crosses]
    crossings = (start + (end - start) * start[:, :1] / (start - end)[:, :1]) * (0, 1)
    ring = np.insert(ring, crosses + 1, crossings, axis=0)
    on_centre = np.flatnonzero(ring[:, 0] == 0)
    if not len(on_centre):
        return ring[:1] * (0, 1)
    ring = np.roll(ring, -on_centre[ring[on_centre, 1].argmin()], axis=0)
    top = np.where(ring[:, 0] == 0, ring[:, 1], -np.inf).argmax()
    return np.maximum(ring[: top + 1], (0, -np.inf))
