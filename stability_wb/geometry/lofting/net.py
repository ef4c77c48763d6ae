"""The faired surface of a body: bicubic patches that serve both the mesh and the solid."""

from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from stability_wb.geometry.arrays import Booleans, Floats
from stability_wb.geometry.lofting import curves
from stability_wb.geometry.lofting.frames import Frame, frames_of, waterline_corners
from stability_wb.geometry.lofting.offsets import OffsetBody
from stability_wb.geometry.lofting.seams import seams_of
from stability_wb.progress import checkpoint

# Of the body's size: how closely the surface follows the faired sections.
_FIT = 5e-4
_SPAN_COUNTS = (1, 2, 4, 6, 8, 12, 16, 24, 32, 48)
# Of its length: the width given to a step.
_STEP_WIDTH = 1e-5
_ABRUPT_SPACING = 20
_LEAST_BEND = 0.02


@dataclass(frozen=True, eq=False)
class Band:
    """A strip along the hull, smooth across its girth.

    poles: Bézier poles (along, across, 2) as y and z. knots: the parameter of each row of points.
    """

    poles: Floats
    knots: Floats
    is_deck: bool = False

    @property
    def is_point(self) -> Booleans:
        """For each column of poles, whether the strip has no width there."""
        return np.asarray((self.poles == self.poles[:, :1]).all(axis=(1, 2)))


@dataclass(frozen=True, eq=False)
class Net:
    """bands: from the keel round to the deck. creases: stations between smooth stretches."""

    x: Floats
    bands: tuple[Band, ...]
    creases: tuple[int, ...]
    centre: float
    is_half: bool

    @property
    def x_poles(self) -> Floats:
        return np.interp(np.arange(3 * len(self.x) - 2) / 3, np.arange(len(self.x)), self.x)

    def is_absent(self, band: Band) -> Booleans:
        """For each column of poles, whether the band is only a point or lies on the centreline."""
        return band.is_point | (self.is_half & ~band.poles[:, :, 0].any(axis=1))


def net_of(body: OffsetBody) -> Net:
    """The surface through the sections of a body."""
    body = _without_repeats(body)
    x = np.array([section.x for section in body.sections], float)
    # Stations that coincide at a step are moved apart by its width.
    spacing = np.arange(len(x)) * _STEP_WIDTH * body.length
    foremost = np.maximum.accumulate(x - spacing)
    x = np.where(foremost > x - spacing, foremost + spacing, x)
    bands = _bands_by_row(body) if _has_rows(body) else _bands_by_girth(x, frames_of(body), body)
    net = Net(x, tuple(bands), (), body.centre, body.kind != "rings")
    creases = _creases(net, body)
    return replace(
        net,
        bands=_on_one_side([_along(x, band, creases) for band in bands], net.is_half),
        creases=tuple(np.flatnonzero(creases).tolist()),
    )


def _without_repeats(body: OffsetBody) -> OffsetBody:
    """Without sections that repeat their neighbour, and empty ones beyond the ends."""
    sections = list(body.sections)
    if body.kind != "rings":
        wide = np.flatnonzero([section.points[:, 0].any() for section in sections])
        sections = sections[max(wide[0] - 1, 0) : wide[-1] + 2]

    def measures(points: Floats) -> Floats:
        closed = np.vstack([(0, points[0, 1]), points, (0, points[-1, 1])])
        mean_width = curves.area(closed) / body_size
        return np.array([mean_width, *points.max(axis=0), points[:, 1].min()])

    body_size = body.size
    kept = sections[:1]
    for section in sections[1:]:
        is_close = section.x - kept[-1].x < 3e-4 * body.length and section is not sections[-1]
        change = np.abs(measures(section.points) - measures(kept[-1].points)).max()
        if not is_close or change > 2e-3 * body_size:
            kept.append(section)
    return replace(body, sections=tuple(kept))


def _has_rows(body: OffsetBody) -> bool:
    """Whether the nth points of all sections lie on one line along the hull."""
    sections = [section.points for section in body.sections]
    if body.kind not in ("lines", "waterlines") or len(set(map(len, sections))) > 1:
        return False
    y, z = np.moveaxis(np.array(sections), 2, 0)
    is_open = ((y[1:-1, 1:] > 0) | (y[1:-1, :-1] > 0)).all()
    return body.kind == "lines" or bool(is_open and (z == z[0]).all())


def _bands_by_row(body: OffsetBody) -> list[Band]:
    points = np.array([section.points for section in body.sections], float)
    if body.kind == "lines":
        at = np.arange(points.shape[1], dtype=float)
        corners = np.ones(points.shape[:2], bool)
    else:
        at = points[0, :, 1]
        corners = np.array([waterline_corners(each) for each in points])
    for marked, section in zip(corners, body.sections, strict=True):
        marked[[0, -1, *section.knuckles]] = True
    poles = np.array([curves.fair(at, *pair) for pair in zip(points, corners, strict=True)])
    sides = [
        Band(poles[:, 3 * first : 3 * last + 1], at[first : last + 1])
        for first, last in pairwise(np.flatnonzero(corners.any(axis=0)))
    ]
    outward = np.column_stack([np.arange(4) / 3, np.ones(4)])
    bottom = Band(points[:, :1] * outward, np.arange(2.0))
    return [bottom, *sides, Band(points[:, -1:] * outward[::-1], np.arange(2.0), is_deck=True)]


def _bands_by_girth(x: Floats, frames: list[Frame], body: OffsetBody) -> list[Band]:
    seams, deck = seams_of(x, frames)
    bands = []
    for index, (low, high) in enumerate(pairwise(seams)):
        checkpoint(text="Fairing the offsets")
        if (high > low).any():
            places = np.linspace(low, high, 2 * _SPAN_COUNTS[-1] + 1).T
            points = np.stack([f.at(at) for f, at in zip(frames, places, strict=True)], axis=1)
            bands.append(_fitted(points, _FIT * body.size, index == deck))
    return bands


def _fitted(points: Floats, tolerance: float, is_deck: bool) -> Band:
    """The band with the fewest spans that follows evenly spaced points (across, along, 2)."""
    for count in _SPAN_COUNTS:
        knots = np.arange(count + 1.0)
        poles = curves.fair(knots, points[:: (len(points) - 1) // count], np.zeros(count + 1, bool))
        fitted = curves.sample(poles, np.linspace(0, count, len(points)))
        if np.abs(fitted - points).max() <= tolerance:
            break
    return Band(poles.swapaxes(0, 1), knots, is_deck)


def _creases(net: Net, body: OffsetBody) -> Booleans:
    """Stations at a step, where a band ends, or between two straight stretches."""
    widths = np.diff(net.x)
    poles = np.concatenate([band.poles for band in net.bands], axis=1).reshape(len(net.x), -1)
    changes = np.diff(poles, axis=0)
    bends = np.pad(np.abs(np.diff(changes / widths[:, None], axis=0)).max(axis=1, initial=0), 1)
    is_parallel = np.abs(changes).max(axis=1) < _FIT * body.size
    creases = curves.isolated(bends, is_parallel, _LEAST_BEND) | body.is_ruled
    creases[1:-1] |= np.abs(np.diff(np.log(widths))) > np.log(_ABRUPT_SPACING)
    for band in net.bands:
        for absent in (net.is_absent(band), band.is_point):
            creases[1:-1] |= absent[1:-1] & ~(absent[:-2] & absent[2:])
    creases[[0, -1]] = True
    return creases


def _along(x: Floats, band: Band, creases: Booleans) -> Band:
    """Fair a band of sections from end to end."""
    poles = curves.fair(x, band.poles, creases)
    # Limiting the slopes treats rows unequally; this keeps the band smooth across them.
    widths = np.diff(band.knots)[:, None]
    before, after = poles[:, 2:-2:3], poles[:, 4::3]
    poles[:, 3:-1:3] = before + (after - before) * widths[:-1] / (widths[:-1] + widths[1:])
    return replace(band, poles=poles)


def _on_one_side(bands: list[Band], is_half: bool) -> tuple[Band, ...]:
    """With rounding errors that cross the centreline removed."""
    floor = (0.0 if is_half else -np.inf, -np.inf)
    return tuple(replace(band, poles=np.maximum(band.poles, floor)) for band in bands)
