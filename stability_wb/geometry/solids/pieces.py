"""A surface in pieces, each wholly inside, outside or on another surface."""

from dataclasses import dataclass

import numpy as np

from stability_wb.geometry.arrays import Booleans, Floats, Integers
from stability_wb.geometry.keys import renumbered
from stability_wb.geometry.mesh import Mesh
from stability_wb.geometry.repair.topology import components
from stability_wb.geometry.solids.boxes import enclosing, meet, widened
from stability_wb.geometry.solids.facets import Facets
from stability_wb.geometry.solids.seams import Seams, seams_on
from stability_wb.geometry.solids.tiling import Tiling
from stability_wb.geometry.solids.winding import NO_FACE, Sides, sides_of

# Rays start off the middle of a piece, where the edges of a regular mesh often pass.
_TRIANGLE_WEIGHTS = np.array([0.3141592654, 0.3678794412, 0.3179612934])
_TRAPEZOID_WEIGHTS = np.array([0.2236067977, 0.2645751311, 0.2449489743, 0.2668690969])
_NEGLIGIBLE_SHARE = 1e-10  # Of a face.


@dataclass(frozen=True)
class Pieces:
    """Whole facets, and after them the trapezoids of the facets that seams cross.

    facet: that of each piece.
    """

    mesh: Mesh
    surface: Facets
    seams: Seams
    facet: Integers
    tiling: Tiling
    sides: Sides

    @property
    def face(self) -> Integers:
        """The face of the mesh that each piece is part of."""
        return self.surface.face[self.facet]

    def gathered(self, kept: Booleans) -> Mesh:
        """A mesh of the chosen pieces. A face that loses nothing stays in one piece."""
        share = self._share(kept)
        whole = self.surface.face[share >= 1 - _NEGLIGIBLE_SHARE]
        used, faces = renumbered(self.mesh.faces.take(whole, axis=0), len(self.mesh.vertices))
        tiles = kept[len(kept) - len(self.tiling.facet) :]
        flat, facet = self.tiling.triangles(tiles & _is_partial(share)[self.tiling.facet])
        parts = Mesh.from_triangles(
            _in_space(flat, self.surface, facet), self.mesh.skin[self.surface.face[facet]]
        )
        return Mesh.joined([Mesh(self.mesh.vertices[used], faces, self.mesh.skin[whole]), parts])

    def seam_lines(self, kept: Booleans) -> Floats:
        """The seams, (n, 2, 3), on faces of which only a part is kept."""
        chosen = _is_partial(self._share(kept))[self.seams.facet]
        return _in_space(self.seams.segments[chosen], self.surface, self.seams.facet[chosen])

    def _share(self, kept: Booleans) -> Floats:
        s, t = self.tiling.trapezoids.T
        size = np.ones(len(kept))
        doubled = (s[2] - s[0]) * (t[3] - t[1]) - (t[2] - t[0]) * (s[3] - s[1])
        size[len(kept) - len(doubled) :] = np.abs(doubled)
        count = len(self.surface)
        total = np.bincount(self.facet, size, count)
        return np.asarray(np.bincount(self.facet, size * kept, count) / total)


def pieces_of(mesh: Mesh, surface: Facets, other: Facets, gap: float, reach: float) -> Pieces:
    """Cut `surface`, which are facets of `mesh`, by the closed surface `other`.

    gap: faces so near are in contact. reach: more than that, and than any crack in `other`.
    """
    seams = seams_on(surface, other, gap, reach)
    tiling = Tiling(seams)
    cut = tiling.facet
    is_whole = np.ones(len(surface), bool)
    is_whole[cut] = False
    whole = np.flatnonzero(is_whole)
    may_be_inside = meet(surface.boxes, widened(enclosing(other.boxes), reach))
    leader = _leaders(mesh, surface, may_be_inside & ~seams.is_near)
    probed = np.flatnonzero(is_whole & may_be_inside & (leader == np.arange(len(surface))))
    inner = np.einsum("j,ijk->ik", _TRAPEZOID_WEIGHTS, tiling.trapezoids)[:, None]
    points = [
        np.einsum("j,ijk->ik", _TRIANGLE_WEIGHTS, surface.corners[probed]),
        _in_space(inner, surface, cut)[:, 0],
    ]
    normals = surface.normals[np.concatenate([probed, cut])]
    found = np.array(sides_of(np.concatenate(points), normals, other, gap))
    of_facet = np.repeat([[0], [0], [NO_FACE]], len(surface), axis=1)
    of_facet[:, probed] = found[:, : len(probed)]
    sides = np.concatenate([of_facet.take(leader[whole], axis=1), found[:, len(probed) :]], axis=1)
    return Pieces(mesh, surface, seams, np.concatenate([whole, cut]), tiling, Sides(*sides))


def _leaders(mesh: Mesh, surface: Facets, is_clear: Booleans) -> Integers:
    """For each facet, the one whose ray serves it: joined facets clear of seams share one."""
    leader = np.arange(len(surface))
    clear = np.flatnonzero(is_clear)
    if len(clear):
        used, faces = renumbered(mesh.faces[surface.face[clear]], len(mesh.vertices))
        patch = components(len(used), faces[:, :2].ravel(), faces[:, 1:].ravel())[faces[:, 0]]
        member = np.empty(patch.max() + 1, np.int64)
        member[patch] = clear
        leader[clear] = member[patch]
    return leader


def _in_space(flat: Floats, surface: Facets, facet: Integers) -> Floats:
    corners = surface.corners.take(facet, axis=0)
    a, b, c = corners[:, :1], corners[:, 1:2], corners[:, 2:]
    return np.asarray(a + flat[:, :, :1] * (b - a) + flat[:, :, 1:] * (c - a))


def _is_partial(share: Floats) -> Booleans:
    return (share > _NEGLIGIBLE_SHARE) & (share < 1 - _NEGLIGIBLE_SHARE)
