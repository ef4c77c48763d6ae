"""Operations on two solids. Where their faces coincide, the first one's skin flag is kept."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from stability_wb.errors import InputError
from stability_wb.geometry.arrays import Booleans
from stability_wb.geometry.clipping import EMPTY
from stability_wb.geometry.mesh import Mesh
from stability_wb.geometry.repair.findings import describe_region
from stability_wb.geometry.solids.facets import Facets, closed_facets, is_sound
from stability_wb.geometry.solids.pieces import Pieces, pieces_of
from stability_wb.geometry.solids.winding import sides_of
from stability_wb.store import per_mesh

# Faces nearer than this share of the size are in contact. It covers single-precision files.
# The others are tried if a result fails its check, as when three faces lie within two gaps.
_CONTACT_GAPS = (2.3e-7, 3.1e-6, 3.7e-9, 3.1e-13)
# Of the size. It takes rays off the edges that round coordinates would strike.
_NUDGE = 1e-11 * np.array([0.5772156649, 0.6931471806, 0.4342944819])
_CRACKS_A_RESULT = 8  # Each as wide as the contact gap, and as long as the space in common.


def union(a: Mesh, b: Mesh) -> Mesh:
    """The space in either solid. Faces that are buried or lie against each other are left out."""
    if _are_apart(a, b):
        return Mesh.joined([a, b])

    def outside(first: Pieces, second: Pieces) -> list[Mesh]:
        is_clear = (second.sides.front <= 0) & (second.sides.back <= 0)
        return [first.gathered(first.sides.front <= 0), second.gathered(is_clear)]

    return _combined(a, b, outside, max(a.volume, b.volume), a.volume + b.volume)


def intersection(a: Mesh, b: Mesh) -> Mesh:
    """The space in both solids; an empty mesh if they only touch."""
    if _are_apart(a, b):
        return EMPTY

    def inside(first: Pieces, second: Pieces) -> list[Mesh]:
        return [first.gathered(first.sides.back > 0), _buried(second)]

    return _combined(a, b, inside, 0.0, min(a.volume, b.volume))


def difference(a: Mesh, b: Mesh) -> Mesh:
    """The space in `a` and not in `b`, which may be empty."""
    if _are_apart(a, b):
        return a

    def remaining(first: Pieces, second: Pieces) -> list[Mesh]:
        hollow = _buried(second)
        turned = Mesh(hollow.vertices, hollow.faces[:, ::-1], hollow.skin)
        return [first.gathered(first.sides.back <= 0), turned]

    return _combined(a, b, remaining, max(a.volume - b.volume, 0.0), a.volume)


def contains(mesh: Mesh, points: ArrayLike) -> Booleans:
    """Whether each of `points`, (..., 3), is in the solid. One on the surface may go either way."""
    places = np.asarray(points, float)
    if places.shape[-1:] != (3,) or not np.isfinite(places).all():
        raise InputError("A point needs three coordinates that are finite numbers.")
    facets = _facets_of_body(mesh)
    nudged = places.reshape(-1, 3) + _NUDGE * mesh.extents.max()
    # Rays along z cross the fewest faces of a ship.
    upward = np.broadcast_to([0.0, 0.0, 1.0], nudged.shape)
    return (sides_of(nudged, upward, facets, 0.0).front > 0).reshape(places.shape[:-1])


@per_mesh(1)
def _facets_of_body(mesh: Mesh) -> Facets:
    return closed_facets(mesh, "The body")[0]


def _buried(pieces: Pieces) -> Mesh:
    return pieces.gathered((pieces.sides.front > 0) & (pieces.sides.back > 0))


def _common_box(a: Mesh, b: Mesh) -> tuple[np.ndarray, float]:
    """The corners of the box that both reach, and the size that their rounding follows."""
    box = np.array([np.maximum(a.bounds[0], b.bounds[0]), np.minimum(a.bounds[1], b.bounds[1])])
    return box, float(min(max(a.extents.max(), b.extents.max()), np.abs(box).max()))


def _are_apart(a: Mesh, b: Mesh) -> bool:
    (low, high), size = _common_box(a, b)
    return not len(a) or not len(b) or bool((low - high > _CONTACT_GAPS[0] * size).any())


def _combined(
    a: Mesh, b: Mesh, choose: Callable[[Pieces, Pieces], list[Mesh]], least: float, greatest: float
) -> Mesh:
    first, first_leak = closed_facets(a, "The first body")
    second, second_leak = closed_facets(b, "The second body")
    box, size = _common_box(a, b)
    longest = max(a.extents.max(), b.extents.max())
    reach = 2 * max(_CONTACT_GAPS) * size
    for gap in np.multiply(_CONTACT_GAPS, size):
        pieces = pieces_of(a, first, second, gap, reach), pieces_of(b, second, first, gap, reach)
        result = Mesh.joined(choose(*pieces))
        crack = max(gap, _CONTACT_GAPS[0] * size) * np.abs(box[1] - box[0]).max()
        leak = first_leak + second_leak + _CRACKS_A_RESULT * crack
        if is_sound(result, least, greatest, leak, longest):
            return EMPTY if _is_film(result, gap, leak) else result
    raise InputError(
        f"The bodies cannot be combined with confidence at {describe_region(np.sort(box, axis=0))}."
        " Check that neither surface passes through itself, or combine them in the CAD program."
    )


def _is_film(mesh: Mesh, gap: float, leak: float) -> bool:
    """Whether a result is no thicker than the contact gap, and so only what rounding left over."""
    if mesh.volume > gap * mesh.extents.max() ** 2 * _CRACKS_A_RESULT:
        return False
    area = Facets.of(mesh).areas.sum()
    return bool(area <= leak or mesh.volume <= gap * area / 2)
