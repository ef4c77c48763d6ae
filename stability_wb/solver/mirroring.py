"""Loads that are mirror images of each other, so that one sweep serves both."""

from collections.abc import Hashable, Sequence
from functools import cache

import numpy as np

from stability_wb.geometry.cutting import Forest, cut, tree_of
from stability_wb.geometry.mesh import Mesh
from stability_wb.model.ship import Ship
from stability_wb.solver.attitude import frames_of
from stability_wb.solver.fills import Liquid
from stability_wb.solver.liquids import shared_forest
from stability_wb.solver.load import Flood, Load
from stability_wb.solver.sweep import GZ, GZ_BY_KG, HEEL, LEVEL_BY_HEEL, PITCH_BY_HEEL, Sweep
from stability_wb.store import per_mesh

_DIGITS = 9  # of numbers near 1, beyond which a difference is rounding
_HEELS, _PITCHES = np.array([[0.37, 1.71, 3.33, 4.49], [0.11, -0.23, 0.53, -0.91]])  # radians
# Of each integral of a cut: its power of length, and its sign in the image.
_POWERS = np.array([3, 4, 4, 4, 2, 3, 3, 4, 4, 4])
_FLIPPED = np.array([1, 1, -1, 1, 1, 1, -1, 1, 1, -1])
_ODD_ROWS = [HEEL, GZ, GZ_BY_KG, LEVEL_BY_HEEL, PITCH_BY_HEEL]


def mirror_images(ship: Ship, loads: Sequence[Load]) -> list[int | None]:
    """For each load, the number of its image if that is itself or an earlier one with none."""
    hull, size = ship.envelope, float(ship.envelope.extents.max())
    if not _is_symmetric(hull):
        return [None] * len(loads)

    def rounded(*numbers: float) -> tuple[float, ...]:
        return tuple(round(each, _DIGITS) for each in numbers)

    @cache
    def both_ways(space: Flood | Liquid) -> tuple[Hashable, Hashable]:
        # A liquid's upright centre follows from its volume.
        contents = (
            (space.permeability,)
            if isinstance(space, Flood)
            else rounded(space.volume / space.mesh.volume, space.density)
        )
        own, image = _shapes(space.mesh)
        return (own, contents), (image, contents)

    found: list[int | None] = []
    solved: dict[Hashable, int] = {}
    for number, load in enumerate(loads):
        x, y, z = load.cog
        y, *rest = rounded(
            y / size, x / size, (z + load.virtual_rise) / size, load.mass / hull.volume
        )
        spaces = [both_ways(each) for each in (*load.floods, *load.liquids)]
        own, image = (
            (frozenset(each[way] for each in spaces), -y if way else y, *rest) for way in (0, 1)
        )
        is_plain = not load.wave and len({*spaces}) == len(spaces)
        found.append((number if own == image else solved.get(image)) if is_plain else None)
        if is_plain and found[-1] is None:
            solved[own] = number
    return found


@per_mesh(1)
def _is_symmetric(hull: Mesh) -> bool:
    own, image = _fingerprints(hull, tree_of(hull))
    return own == image


@per_mesh(1)
def _shapes(space: Mesh) -> tuple[bytes, bytes]:
    return _fingerprints(space, shared_forest((space,)))


def _fingerprints(mesh: Mesh, tree: Forest) -> tuple[bytes, bytes]:
    """Of a body and of its image, whatever their triangles: the integrals of some slanting cuts."""
    size = mesh.extents.max()
    frames = frames_of(np.concatenate([_HEELS, -_HEELS]), np.tile(_PITCHES, 2))
    cuts = cut(tree, frames, np.zeros(len(frames)), origin=mesh.centroid).integrals[:, :10]
    own, image = (cuts / size**_POWERS).reshape(2, -1)
    image = (image.reshape(-1, 10) * _FLIPPED).ravel()
    place = np.append(mesh.centroid / size, np.log(size))
    first, second = np.append(own, place), np.append(image, place * (1, -1, 1, 1))
    return (first.round(_DIGITS) + 0.0).tobytes(), (second.round(_DIGITS) + 0.0).tobytes()


def mirrored(sweep: Sweep) -> Sweep:
    solutions = sweep.solutions[:, ::-1].copy()
    solutions[_ODD_ROWS] = 0.0 - solutions[_ODD_ROWS]
    port, starboard = sweep.last_pitches
    return Sweep(solutions, sweep.centre, (starboard, port))


def to_both_sides(sweep: Sweep) -> Sweep:
    """That of a symmetric load, from its half to starboard."""
    solutions = np.hstack([mirrored(sweep).solutions[:, :-1], sweep.solutions])
    return Sweep(solutions, sweep.centre, (sweep.last_pitches[1],) * 2)
