"""The keel, the moulded breadth and the load line length, as measured on the hull."""

import numpy as np

from stability_wb.geometry.arrays import Floats
from stability_wb.geometry.mesh import Mesh
from stability_wb.geometry.sections import area_below, section, station, waterline_bounds
from stability_wb.model.basis.survey import sections_of
from stability_wb.store import per_mesh

_NEAR_THE_BASELINE = 2e-3  # of the hull's height
_WIDEST_FIN = 0.15  # of the breadth


@per_mesh(4)
def keel_of(hull: Mesh, midships: float) -> float:
    """z of the moulded keel amidships. A fin or a bar keel may hang below a baseline at 0."""
    segments = station(hull, midships)
    lowest = float(segments[..., 2].min()) if len(segments) else float(hull.bounds[0, 2])
    if abs(lowest) <= _NEAR_THE_BASELINE * hull.extents[2]:
        return 0.0
    if lowest < 0 < hull.bounds[1, 2] and len(segments):
        mean_breadth = area_below(segments, 0.0)[0] / -lowest
        return 0.0 if mean_breadth < _WIDEST_FIN * hull.extents[1] else lowest
    return lowest


@per_mesh(8)
def sides_of(hull: Mesh, deck: bytes) -> tuple[Floats, Floats]:
    """The least and greatest y of the hull up to its deck: without wings or fenders, and with.

    deck: the bytes of its rows (x, z).
    """
    profile, sections = np.frombuffer(deck).reshape(-1, 2), sections_of(hull)
    keel, tops = hull.bounds[0, 2], np.interp(sections.x, *profile.T)
    x, y, z = hull.vertices.T
    under = y[z <= np.interp(x, *profile.T) + 1e-6 * sections.breadth]
    at_deck = sections.edge_at(np.tile(tops, (2, 1)))[..., 1]
    y = np.concatenate([under, at_deck[np.isfinite(at_deck)]])
    overall = np.array([y.min(), y.max()]) if len(y) else hull.bounds[:, 1]
    port, starboard = (
        max(half.under_wings((keel + top) / 2, top) for half, top in zip(side, tops, strict=True))
        for side in sections.halves
    )
    moulded = sections.middle + np.array([-starboard, port])
    # The stations may miss the very broadest place of a hull that has no wings.
    has_wings = 0.5 * np.ptp(overall) < starboard + port < 0.995 * np.ptp(overall)
    return moulded if has_wings else overall, overall


@per_mesh(8)
def waterline_ends(hull: Mesh, level: float) -> tuple[float, float]:
    """x of the aft end and of the stem; those of the hull if the level misses it."""
    bounds = waterline_bounds(hull, level)
    aft, stem = (hull.bounds if bounds is None else bounds)[:, 0].tolist()
    return aft, stem


@per_mesh(4)
def has_sharp_bilge(hull: Mesh, x: float, depth: float) -> bool:
    """Whether the midship section turns from bottom to side with next to nothing between."""
    segments = station(hull, x)
    if not len(segments):
        return False
    half_depth = (segments[..., 2].min() + depth) / 2
    run = np.abs(segments[:, 1] - segments[:, 0])[segments[..., 2].min(axis=1) < half_depth]
    angle, length = np.degrees(np.arctan2(run[:, 2], run[:, 1])), np.hypot(run[:, 1], run[:, 2])
    bottom, side = length[angle <= 15].sum(), length[angle >= 75].sum()
    return bool(min(bottom, side) > 0 and length.sum() - bottom - side < 0.01 * hull.extents[1])


@per_mesh(8)
def breadth_below(hull: Mesh, level: float) -> float:
    """The greatest at or below a level; 0 if the hull lies above it."""
    below = hull.vertices[hull.vertices[:, 2] <= level, 1]
    y = np.append(below, section(hull, (0, 0, 1), level)[..., 1])
    return float(np.ptp(y)) if len(y) else 0.0
