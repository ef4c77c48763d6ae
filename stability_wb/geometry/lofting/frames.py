"""Each section as a faired curve, with its corners and its deck."""

from dataclasses import dataclass

import numpy as np

from stability_wb.geometry.arrays import Booleans, Floats
from stability_wb.geometry.lofting import curves
from stability_wb.geometry.lofting.offsets import OffsetBody, OffsetSection

_SHARP = np.radians(35)
_DECK_SLOPE = 0.25
_SAME_POINT = 1e-6
_STEPS_A_SPAN = 8
NECK = 10.0


@dataclass(frozen=True, eq=False)
class Frame:
    """A fine polyline from centreline to centreline, or right round. Places on it are girths.

    corners: the angle turned at each, by girth; -NECK where it meets the centreline on the way.
    deck: where the deck begins and ends.
    """

    points: Floats
    girths: Floats
    corners: dict[float, float]
    deck: tuple[float, float]

    def at(self, girths: Floats | float) -> Floats:
        return np.stack([np.interp(girths, self.girths, axis) for axis in self.points.T], axis=-1)

    def nearest(self, point: Floats, first: float, last: float) -> float:
        """The place between two girths that is closest to `point`."""
        places = np.linspace(first, last, 1001)
        return float(places[np.linalg.norm(self.at(places) - point, axis=1).argmin()])


def waterline_corners(points: Floats) -> Booleans:
    """Chines that lie on a waterline of a table, and where a section leaves the centreline."""
    on_centre = points[:, 0] == 0
    corners = curves.isolated(curves.turns(points), on_centre[1:] & on_centre[:-1])
    corners[1:-1] |= on_centre[1:-1] & (on_centre[:-2] != on_centre[2:])
    return corners


def frames_of(body: OffsetBody) -> list[Frame]:
    tolerance = _SAME_POINT * body.size
    outlines = [_distinct(section.points, tolerance) for section in body.sections]
    if body.kind == "rings":
        outlines = [_from_keel(ring, tolerance) for ring in outlines]
    else:
        trimmed = [_trimmed(points) for points in outlines]
        outlines = [
            _reaching(points, trimmed[max(index - 1, 0) : index] + trimmed[index + 1 : index + 2])
            for index, points in enumerate(trimmed)
        ]
    return [_frame(*pair, body.kind) for pair in zip(outlines, body.sections, strict=True)]


def _distinct(points: Floats, tolerance: float) -> Floats:
    points = np.where(np.abs(points) < (tolerance, 0), 0.0, points)
    return points[np.append(True, np.diff(curves.girths(points)) > tolerance)]


def _from_keel(ring: Floats, tolerance: float) -> Floats:
    lowest = ring[:, 1] <= ring[:, 1].min() + 1e-3 * np.ptp(ring[:, 1])
    ring = np.roll(ring, -np.where(lowest, ring[:, 0], np.inf).argmin(), axis=0)
    return _distinct(np.vstack([ring, ring[0]]), tolerance)


def _trimmed(points: Floats) -> Floats:
    """Without the points that only follow the centreline."""
    wide = points[:, 0] > 0
    kept = wide | np.append(wide[1:], False) | np.append(False, wide[:-1])
    return points[kept if wide.any() else np.unique([0, len(points) - 1])]


def _reaching(points: Floats, neighbours: list[Floats]) -> Floats:
    """Carried along the centreline past a neighbour's bulb or boss, which then ends there."""
    if not points[:, 0].any() and len(points) > 1:
        heights = np.concatenate(neighbours)[:, 1]
        return np.unique(np.clip(points, (0, heights.min()), (0, heights.max())), axis=0)
    for other in neighbours:
        neck = np.flatnonzero(other[1:-1, 0] == 0) + 1
        if len(neck) and points[0, 1] > other[neck[0], 1]:
            below = np.array([other[0, 1], other[neck[0], 1], points[0, 1]])
            points = np.vstack([np.outer(below, (0, 1)), points])
        elif len(neck) and points[-1, 0] == 0 and points[-1, 1] < other[neck[-1], 1]:
            points = np.vstack([points, np.outer(other[[neck[-1], -1], 1], (0, 1))])
    return _distinct(points, 0.0)


def _frame(points: Floats, section: OffsetSection, kind: str) -> Frame:
    given = points
    if kind != "rings":
        points = _distinct(np.vstack([(0, points[0, 1]), points, (0, points[-1, 1])]), 0.0)
    angles = curves.turns(points)
    steps = np.diff(points, axis=0)
    if kind == "waterlines":
        start = int(given[0, 0] > 0)
        corners = np.ones(len(points), bool)
        corners[start : start + len(given)] = waterline_corners(given)
        corners[[start, start + len(given) - 1]] = True
        at = np.append(0, np.cumsum(np.abs(np.where(steps[:, 1], steps[:, 1], steps[:, 0]))))
    else:
        corners = curves.isolated(angles, np.zeros(len(steps), bool)) | (np.abs(angles) > _SHARP)
        at = curves.girths(points)
    for knuckle in section.knuckles:
        corners |= (points == section.points[knuckle]).all(axis=1)
    if kind != "rings":
        angles[points[:, 0] == 0] = -NECK
    deck = _deck(points, corners, kind, is_open=given[-1, 0] > 0)
    corners |= angles == -NECK
    corners[list(deck)] = True
    poles = curves.fair(at, points, corners, long_is_straight=kind != "waterlines")
    fine = curves.sample(poles, np.arange(_STEPS_A_SPAN * len(steps) + 1) / _STEPS_A_SPAN)
    girths = curves.girths(fine)
    places = girths[::_STEPS_A_SPAN].tolist()
    marked = {places[i]: float(angles[i]) for i in np.flatnonzero(corners[1:-1]) + 1}
    return Frame(fine, girths, marked, (places[deck[0]], places[deck[1]]))


def _deck(points: Floats, corners: Booleans, kind: str, is_open: bool) -> tuple[int, int]:
    """The nearly level run at the top, if it begins at a corner."""
    steps = np.diff(points, axis=0)
    is_level = np.abs(steps[:, 1]) < -_DECK_SLOPE * steps[:, 0]
    first = last = top = int(points[:, 1].argmax()) if kind == "rings" else len(steps)
    while first > 0 and is_level[first - 1]:
        first -= 1
    while last < len(steps) and is_level[last]:
        last += 1
    if corners[first]:
        return first, last
    return (top - 1, top) if is_open and kind != "rings" else (top, top)
