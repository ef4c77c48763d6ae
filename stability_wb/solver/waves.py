"""A regular wave along the ship, and the hull cut by it."""

import math
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass

import numpy as np
from numpy.typing import ArrayLike

from stability_wb.errors import InputError
from stability_wb.geometry.arrays import Floats, Integers
from stability_wb.geometry.clipping import clip
from stability_wb.geometry.cutting import Cuts, Forest, cut, forest_of, with_lean_flats
from stability_wb.geometry.mesh import Mesh
from stability_wb.model import checks
from stability_wb.progress import checkpoint
from stability_wb.store import per_mesh

STRIPS, MAX_STRIPS = 40, 640
_STRIPS_A_WAVE, _FEWEST_A_WAVE = 20, 8
_BREAKING = 1 / 7


@dataclass(frozen=True)
class Wave:
    """A sine wave along the ship.

    Parameters
    ----------
    length : float
        From crest to crest, in m.
    height : float
        From trough to crest, in m.
    crest : float
        x of a crest in ship axes, in m.
    strips : int, optional
        Into how many the hull is cut, up to 640; by default enough for the wave's length.

    Raises
    ------
    InputError
        If a number is out of range, or the wave is steeper than 1 in 7, at which it breaks.
    """

    length: float
    height: float
    crest: float
    _: KW_ONLY
    strips: int | None = None

    def __post_init__(self) -> None:
        checks.store(self, "length", checks.positive(self.length, "The wave's length"))
        checks.store(self, "height", checks.not_negative(self.height, "The wave's height"))
        checks.store(self, "crest", checks.finite(self.crest, "The position of the crest"))
        if self.height > self.length * _BREAKING * (1 + 1e-9):
            raise InputError(
                f"A wave {self.length:g} m long breaks at a height of "
                f"{self.length * _BREAKING:.3g} m, so it cannot be {self.height:g} m high. "
                "Give the length first, then the height."
            )
        if self.strips is not None and self.strips not in range(1, MAX_STRIPS + 1):
            raise InputError(f"The strips must number from 1 to {MAX_STRIPS}, not {self.strips}.")

    def __str__(self) -> str:
        return (
            f"wave {self.length:g} m long and {self.height:g} m high, crest at x = {self.crest:g} m"
        )

    def elevation(self, x: ArrayLike) -> Floats:
        """Height of the surface above its mean level.

        Parameters
        ----------
        x : array_like
            Places along the ship, in m.

        Returns
        -------
        ndarray
            In m.
        """
        return self.height / 2 * np.cos(2 * np.pi * (np.asarray(x) - self.crest) / self.length)


def as_wave(wave: Wave | Sequence[float]) -> Wave:
    return wave if isinstance(wave, Wave) else Wave(*checks.point(wave, "The wave"))


class WavyHull:
    """The hull in strips. Each is cut by a level plane at the wave's mean height over it."""

    def __init__(self, hull: Mesh, waves: Sequence[Wave | None], which: Integers) -> None:
        count = max(_strips_for(hull, wave) for wave in waves if wave)
        self._forest, x = _strips(hull, count)
        self._centre, width = hull.bounds.mean(axis=0), hull.extents[0] / count
        rises = [w.elevation(x) * np.sinc(width / w.length) if w else 0 * x for w in waves]
        self._rises = np.array(rises)[which]
        self.amplitude = float(np.abs(self._rises).max())

    def cut(self, rows: Integers, frames: Floats, levels: Floats) -> Cuts:
        """The whole hull of these states, with the mean water `levels` above its centre."""
        count = self._rises.shape[1]
        local = (levels[:, None] + self._rises[rows]).ravel()
        bodies = np.tile(np.arange(count), len(rows))
        strips = cut(self._forest, frames.repeat(count, axis=0), local, bodies, self._centre)
        return Cuts(strips.integrals.reshape(len(rows), count, -1).sum(axis=1))


def _strips_for(hull: Mesh, wave: Wave) -> int:
    """Few sizes are used, so that the strips can be kept."""
    if wave.strips:
        return int(wave.strips)
    if wave.length < (shortest := _FEWEST_A_WAVE * hull.extents[0] / MAX_STRIPS):
        raise InputError(
            f"A wave of {wave.length:g} m is too short for this hull. "
            f"Give a length of at least {shortest:.3g} m."
        )
    wanted = _STRIPS_A_WAVE * hull.extents[0] / wave.length
    return min(STRIPS * 2 ** max(0, math.ceil(math.log2(wanted / STRIPS))), MAX_STRIPS)


@per_mesh(3)
def _strips(hull: Mesh, count: int) -> tuple[Forest, Floats]:
    """The strips that hold anything, and x of their middles."""
    edges = np.linspace(hull.bounds[0, 0], hull.bounds[1, 0], count + 1)

    def halved(part: Mesh, first: int, last: int) -> list[tuple[Mesh, float]]:
        checkpoint(text="Cutting the hull into strips")
        if not len(part):
            return []
        if last - first == 1:
            return [(part, (edges[first] + edges[last]) / 2)]
        middle = (first + last) // 2
        aft, forward = clip(part, (1, 0, 0), edges[middle]), clip(part, (-1, 0, 0), -edges[middle])
        return halved(aft, first, middle) + halved(forward, middle, last)

    meshes, x = zip(*halved(hull, 0, count), strict=True)
    return forest_of([with_lean_flats(each) for each in meshes]), np.array(x)
