"""The sections that stand for a mesh in a file of offsets: the reverse of lofting."""

import heapq
from collections.abc import Iterable
from functools import cache
from itertools import pairwise

import numpy as np

from stability_wb.geometry.arrays import Floats
from stability_wb.geometry.lines import closeness, outline_segments, section_loops, thinned, to_port
from stability_wb.geometry.lofting.offsets import OffsetSection
from stability_wb.geometry.mesh import Mesh
from stability_wb.geometry.sections import area_below
from stability_wb.progress import checkpoint

_MOST_SECTIONS, _MOST_POINTS = 240, 200
_VOLUME_ERROR = 2e-5  # of straight lines between two sections, as a share of the whole
_CLOSEST = 2e-4  # of the length
_DEFLECTION = 1e-4  # of the depth or breadth
_LONGEST_CHORD = 0.08  # of the same. A reader that fairs the points must not bulge between them.


def is_symmetric(mesh: Mesh) -> bool:
    off_centre = max(abs(mesh.centroid[1]), abs(mesh.bounds[:, 1].mean()) / 5)
    return bool(off_centre < 1e-3 * mesh.extents[1])


def offset_sections(mesh: Mesh, stations: Iterable[float]) -> list[OffsetSection]:
    """One run of points (y, z) at `stations` and wherever else the shape needs it.

    Of a symmetric hull it is the port half, from the keel up; else the whole, anticlockwise.
    """
    is_half, size = is_symmetric(mesh), float(mesh.extents[1:].min())
    sections = []
    for x in _places(mesh, stations):
        checkpoint()
        curves = section_loops(mesh, 0, x)
        if is_half:
            curves = [part for loop in curves for part in to_port(loop)]
        if curves:
            sections.append(OffsetSection(x, _one_run(_spaced(curves, size), is_half)))
    return sections


def _places(mesh: Mesh, stations: Iterable[float]) -> list[float]:
    """Halves the worst interval until the sectional areas run straight, at each of six draughts."""
    aft, forward = (_end(mesh, side) for side in (0, 1))
    keel, top = mesh.bounds[:, 2]
    heights, closest = np.linspace(keel, top, 7)[1:], _CLOSEST * (forward - aft)

    @cache
    def areas(x: float) -> Floats:
        checkpoint()
        return area_below(outline_segments(mesh, 0, x), heights)

    def interval(a: float, b: float) -> tuple[float, float, float]:
        error = np.abs(areas((a + b) / 2) - (areas(a) + areas(b)) / 2).max() * (b - a)
        return (-float(error) if b - a > 2 * closest else 0.0), a, b

    places = sorted({aft, forward, *(x for x in stations if aft + closest < x < forward - closest)})
    for x in np.linspace(aft, forward, 21).tolist():
        if np.abs(np.subtract(places, x)).min() > (forward - aft) / 40:
            places.append(x)
    intervals = sorted(interval(a, b) for a, b in pairwise(sorted(places)))
    while len(places) < _MOST_SECTIONS and -intervals[0][0] > _VOLUME_ERROR * mesh.volume:
        _, a, b = heapq.heappop(intervals)
        places.append((a + b) / 2)
        heapq.heappush(intervals, interval(a, places[-1]))
        heapq.heappush(intervals, interval(places[-1], b))
    return sorted(places)


def _end(mesh: Mesh, side: int) -> float:
    """The first place at one end where there is a section to speak of."""
    steps = (1 - 2 * side) * mesh.extents[0] * np.array([0, 2e-4, 1e-3, 5e-3])
    least = max(1e-3 * mesh.extents[1], 100 * closeness(mesh))
    for x in (mesh.bounds[side, 0] + steps).tolist():
        if any(np.ptp(loop[:, 1]) > least for loop in section_loops(mesh, 0, x)):
            break
    return x


def _spaced(curves: list[Floats], size: float) -> list[Floats]:
    """Points (y, z), close on bends and never far apart."""
    for coarseness in 1.3 ** np.arange(40):
        deflection, longest = coarseness * _DEFLECTION * size, coarseness * _LONGEST_CHORD * size
        runs = [_divided(thinned(curve[:, 1:], deflection), longest) for curve in curves]
        if sum(map(len, runs)) <= _MOST_POINTS:
            break
    return runs


def _divided(points: Floats, longest: float) -> Floats:
    counts = np.ceil(np.linalg.norm(np.diff(points, axis=0), axis=1) / longest).astype(int)
    spans = zip(points, points[1:], counts, strict=False)
    return np.vstack([*(np.linspace(a, b, n, endpoint=False) for a, b, n in spans), points[-1:]])


def _one_run(runs: list[Floats], is_half: bool) -> Floats:
    """Parts on the centreline follow each other upward. Others hang on a slit with no area."""
    on_centre = [run for run in runs if is_half and run[0, 0] == 0]
    apart = [run for run in runs if not (is_half and run[0, 0] == 0)]
    if on_centre:
        whole = np.vstack([on_centre[i] for i in np.argsort([run[0, 1] for run in on_centre])])
    else:
        whole = apart.pop(int(np.argmax([np.ptp(run, axis=0).prod() for run in apart])))
    for ring in apart:
        distances = np.linalg.norm(whole[:, None] - ring[:-1], axis=2)
        here, there = np.unravel_index(distances.argmin(), distances.shape)
        whole = np.vstack([whole[: here + 1], ring[there:-1], ring[: there + 1], whole[here:]])
    return whole


def stands_apart(sections: list[OffsetSection]) -> bool:
    """Whether the sections are those of a demihull that nothing joins to the other."""
    return all(section.points[:, 0].min() > 0 for section in sections)


def tied_to_centre(section: OffsetSection) -> OffsetSection:
    """A half section that begins on the centreline: a demihull hangs from it by its deck."""
    points = section.points
    if points[0, 0] == 0:
        return section
    inner = int((points[:-1] @ (-1, 3)).argmax())
    ring = np.vstack([points[inner:-1], points[: inner + 1]])
    return OffsetSection(section.x, np.vstack([(0, ring[0, 1]), ring]))
