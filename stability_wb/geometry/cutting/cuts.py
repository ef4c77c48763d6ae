"""Cuts of bodies by planes, and their integrals.

Volumes are sums of signed tetrahedra (the divergence theorem), and the waterplane's integrals
follow from its edges (Green's theorem). "The cut" in docs/methods.md has the formulas.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from stability_wb.geometry.arrays import Floats, Integers
from stability_wb.geometry.cutting.kernels import kernel
from stability_wb.geometry.cutting.tree import Forest, tree_of
from stability_wb.geometry.mesh import Mesh
from stability_wb.progress import checkpoint

# Planes are lowered by this share of the body's size, so a face that lies in one is dry
# whatever the rounding, and the waterplane is the limit from below.
_LOWERING = 1e-13
_CROSSINGS_A_CHECKPOINT = 500_000  # a fraction of a second in the numpy kernel


@dataclass(frozen=True, eq=False)
class Cuts:
    """What lies below each plane, in that plane's frame (u, v along it, w up from the origin).

    integrals: (planes, 11). Volume and its moments in u, v, w; waterplane area and its
    integrals of u, v, uu, vv, uv; wetted area.
    """

    integrals: Floats

    @property
    def volume(self) -> Floats:
        return self.integrals[:, 0]

    @property
    def moment(self) -> Floats:
        """First moments of the volume, (planes, 3)."""
        return self.integrals[:, 1:4]

    @property
    def area(self) -> Floats:
        return self.integrals[:, 4]

    @property
    def wetted_area(self) -> Floats:
        return self.integrals[:, 10]

    @cached_property
    def area_centre(self) -> Floats:
        """Centroid (u, v) of the waterplane, (planes, 2); zero where there is none."""
        area = self.integrals[:, 4:5]
        return self.integrals[:, 5:7] / np.where(area > 0, area, np.inf)

    @property
    def inertia_longitudinal(self) -> Floats:
        """Second moment of u over the waterplane, about its centroid."""
        return self.integrals[:, 7] - self.integrals[:, 5] * self.area_centre[:, 0]

    @property
    def inertia_transverse(self) -> Floats:
        """Second moment of v over the waterplane, about its centroid."""
        return self.integrals[:, 8] - self.integrals[:, 6] * self.area_centre[:, 1]

    @property
    def inertias(self) -> Floats:
        """The longitudinal, transverse and product moments together, (3, planes)."""
        u, v = self.area_centre.T
        _, au, av, auu, avv, auv = self.integrals.T[4:10]
        return np.array([auu - au * u, avv - av * v, auv - au * v])


def cut(
    forest: Forest,
    frames: Floats,
    levels: Floats,
    bodies: Integers | None = None,
    origin: Floats | None = None,
) -> Cuts:
    """Cut body `bodies[i]` (default 0) by the plane w = `levels[i]` of `frames[i]`.

    frames: (planes, 3, 3), right-handed, with the directions of u, v and w as rows.
    origin: the point that levels and moments are measured from. None, which is quickest and
    most exact, stands for each body's own centre.
    """
    if frames.shape != (len(levels), 3, 3):
        raise ValueError("cut needs one (3, 3) frame for each level")
    bodies = np.zeros(len(levels), np.int64) if bodies is None else bodies
    if len(bodies) != len(levels):  # the compiled kernel does not check its indices
        raise ValueError("cut needs one body for each level")
    if origin is not None:
        offset = np.einsum("ijk,ik->ij", frames, forest.centres[bodies] - origin)
        levels = levels - offset[:, 2]
    levels = levels - _LOWERING * forest.radii[bodies]
    if not np.isfinite(levels.sum() + frames.sum()):  # numba would descend the tree for ever
        raise ValueError("cut needs planes given by finite numbers")
    # Any other layout, or a read-only array, would make numba compile again while the caller waits.
    frames = np.require(frames, float, ["C", "W"])
    roots = forest.roots[bodies]
    integrals = np.empty((len(levels), 11))
    step = max(1, int(_CROSSINGS_A_CHECKPOINT / forest.crossings))
    for start in range(0, len(levels), step):
        if start:
            checkpoint()
        part = slice(start, start + step)
        chosen = kernel(len(levels) * forest.crossings)
        chosen(forest, roots[part], frames[part], levels[part], integrals[part])
    if origin is not None:
        _shift(integrals, offset)
    return Cuts(integrals)


def cut_level(mesh: Mesh, heights: ArrayLike) -> Cuts:
    """Cut a mesh by the planes z = `heights`, so that u, v, w are x, y, z."""
    levels = np.atleast_1d(np.asarray(heights, float))
    frames = np.tile(np.eye(3), (len(levels), 1, 1))
    return cut(tree_of(mesh), frames, levels, origin=np.zeros(3))


def _shift(integrals: Floats, offset: Floats) -> None:
    """Restate integrals for a body moved by `offset`, by the parallel axis theorem."""
    du, dv = offset[:, 0], offset[:, 1]
    area, au, av, auu, avv, auv = integrals.T[4:10]
    integrals[:, 1:4] += integrals[:, :1] * offset
    moved_u, moved_v = au + area * du, av + area * dv
    auu += du * (au + moved_u)
    avv += dv * (av + moved_v)
    auv += du * av + dv * moved_u
    au[:], av[:] = moved_u, moved_v
