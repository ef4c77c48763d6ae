"""Sections of a mesh as joined curves, fit to draw."""

import numpy as np

from stability_wb.geometry.arrays import Floats
from stability_wb.geometry.lofting.curves import area, turns
from stability_wb.geometry.mesh import Mesh
from stability_wb.geometry.sections import section

# Of the mesh's size: a face this near a plane lies in it. It covers single-precision files.
_ON_PLANE = 5e-7
_DECK_SLOPE = 0.25
_DECK_CORNER = np.radians(25)


def closeness(mesh: Mesh) -> float:
    """The distance within which two places on the mesh count as one."""
    return _ON_PLANE * float(mesh.extents.max())


def outline_segments(mesh: Mesh, axis: int, level: float) -> Floats:
    """Segments (k, 2, 3) of a section. On a face, such as a transom, it includes that face."""
    normal, near = np.eye(3)[axis], closeness(mesh)
    if not (np.abs(mesh.vertices[:, axis] - level) <= near).any():
        return section(mesh, normal, level)
    sides = [section(mesh, normal, level + step) for step in (near, -near)]
    segments = max(sides, key=lambda side: np.cross(side[:, 0], side[:, 1])[:, axis].sum())
    segments[..., axis] = level
    return segments


def section_loops(mesh: Mesh, axis: int, level: float) -> list[Floats]:
    """Closed curves (n, 3), anticlockwise round the body seen from the axis's positive end."""
    near, plane = closeness(mesh), [(axis + 1) % 3, (axis + 2) % 3]
    loops = [thinned(loop, 2 * near) for loop in joined(outline_segments(mesh, axis, level))]
    # A plane that only grazes a keel or a stem leaves a sliver.
    return [
        loop for loop in loops if abs(area(loop[:, plane])) > 10 * near * np.ptp(loop, axis=0).max()
    ]


def joined(segments: Floats) -> list[Floats]:
    """Directed segments as closed loops, whose last point repeats the first."""
    starts: dict[tuple[float, ...], list[int]] = {}
    for index, start in enumerate(segments[:, 0].tolist()):
        starts.setdefault(tuple(start), []).append(index)
    ends = [tuple(end) for end in segments[:, 1].tolist()]
    loops = []
    while starts:
        first = here = next(iter(starts))
        chain = []
        while True:
            chain.append(starts[here].pop())
            if not starts[here]:
                del starts[here]
            here = ends[chain[-1]]
            if here != first and here not in starts:  # a seam whose sides differ by rounding
                places = [first, *starts]
                here = places[int(np.linalg.norm(np.subtract(places, here), axis=1).argmin())]
            if here == first:
                break
        points = segments[chain, 0]
        # Begun at an extreme point, so that the seam is never in the middle of a straight run.
        points = np.roll(points, -int((points @ (1.0, 0.7, 1.3)).argmin()), axis=0)
        loops.append(np.vstack([points, points[:1]]))
    return loops


def thinned(curve: Floats, tolerance: float) -> Floats:
    """Few of the points, and within `tolerance` of the rest (Douglas and Peucker's method)."""
    kept = np.zeros(len(curve), bool)
    kept[[0, -1]] = True
    while True:
        corners = np.flatnonzero(kept)
        span = np.cumsum(kept)[:-1] - 1
        start = curve[corners[span]]
        chord, reach = curve[corners[span + 1]] - start, curve[:-1] - start
        share = (reach * chord).sum(axis=1) / np.maximum((chord**2).sum(axis=1), 1e-300)
        distances = np.linalg.norm(reach - share.clip(0, 1)[:, None] * chord, axis=1)
        worst = np.maximum.reduceat(distances, corners[:-1])[span]
        wanted = np.flatnonzero((distances == worst) & (distances > tolerance))
        if not len(wanted):
            return curve[kept]
        # Of a straight run parallel to the chord, only an end is needed.
        kept[wanted[np.unique(span[wanted], return_index=True)[1]]] = True


def to_port(curve: Floats) -> list[Floats]:
    """The parts of a curve that have y > 0, each carried to the centreplane."""
    inside = curve[:, 1] > 0
    if inside.all():
        return [curve]
    if np.array_equal(curve[0], curve[-1]):
        first = int(inside.argmin())
        curve = np.vstack([curve[first:-1], curve[: first + 1]])
        inside = curve[:, 1] > 0
    crossed = np.flatnonzero(inside[:-1] != inside[1:])
    start, end = curve[crossed], curve[crossed + 1]
    crossings = (start + (end - start) * start[:, 1:2] / (start - end)[:, 1:2]) * (1, 0, 1)
    curve = np.insert(curve, crossed + 1, crossings, axis=0)
    cuts = crossed + np.arange(len(crossed)) + 1 + inside[crossed]
    return np.split(curve, cuts)[int(not inside[0]) :: 2]


def without_deck(loop: Floats) -> Floats:
    """A transverse loop, opened where a nearly level top lies between two corners."""
    ring = np.roll(loop[:-1], -int(loop[:-1, 2].argmin()), axis=0)
    ring = np.vstack([ring, ring[:1]])
    steps = np.diff(ring[:, 1:], axis=0)
    is_level = np.abs(steps[:, 1]) < -_DECK_SLOPE * steps[:, 0]
    first = last = int(ring[:, 2].argmax())
    while first > 0 and is_level[first - 1]:
        first -= 1
    while last < len(steps) and is_level[last]:
        last += 1
    if first == last or turns(ring[:, 1:])[[first, last]].min() < _DECK_CORNER:
        return loop
    return np.vstack([ring[last:-1], ring[: first + 1]])


def crossings(curves: list[Floats] | tuple[Floats, ...], axis: int, level: float) -> Floats:
    """Points (n, 3) where curves meet or touch a plane."""
    found = [np.zeros((0, 3))]
    for curve in curves:
        heights = curve[:, axis] - level
        at = np.flatnonzero(heights[:-1] * heights[1:] < 0)
        share = heights[at] / (heights[at] - heights[at + 1])
        found.append(curve[at] + share[:, None] * (curve[at + 1] - curve[at]))
        found.append(curve[np.abs(heights) <= 1e-5 * np.ptp(curve, axis=0).max()])
    return np.concatenate(found)
