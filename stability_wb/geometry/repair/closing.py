"""The steps that close a damaged surface, in order."""

from collections.abc import Callable

import numpy as np

from stability_wb.geometry.arrays import Floats
from stability_wb.geometry.keys import pair_keys
from stability_wb.geometry.mesh import Mesh
from stability_wb.geometry.repair import halves, surplus, welding
from stability_wb.geometry.repair.account import Account
from stability_wb.geometry.repair.findings import NO_VOLUME, Repaired, SurfaceError, describe_region
from stability_wb.geometry.repair.folds import unfolded
from stability_wb.geometry.repair.gaps import bridge_gaps
from stability_wb.geometry.repair.openings import close_openings
from stability_wb.geometry.repair.orientation import in_patches
from stability_wb.geometry.repair.patchwork import Patchwork
from stability_wb.geometry.repair.sheets import facing_outward

_NOTABLE = 0.01  # of the area


def close_surface(mesh: Mesh, half: str) -> Repaired:
    """A closed surface that points outward, from a mesh whose identical vertices are merged."""
    account = Account()
    work = _sewn(Patchwork.of(mesh), account)
    if half != "no":
        work = _whole(work, half == "yes", account)
    work = facing_outward(_envelope(work, account))
    cones = work.cone_volumes(work.mesh.bounds.mean(axis=0))
    if abs(cones).sum() <= 1e-9 * work.mesh.extents.max() ** 3:
        raise SurfaceError(NO_VOLUME)
    work, doubts = close_openings(work)
    return Repaired(unfolded(work).mesh, account.repairs(work), (*account.warnings, *doubts))


def _sewn(work: Patchwork, account: Account) -> Patchwork:
    if (work.edges.uses == 2).all():
        return in_patches(work)
    work = account.drop(work, welding.repeated_faces(work), "coincident")
    work = _some(account.drop(work, welding.degenerate_faces(work), "degenerate"))
    # Welding can tangle two layers, but loose triangles form no layers until they are welded.
    is_loose = welding.is_loose_triangles(work)
    if not is_loose:
        work = account.drop(work, surplus.doubled_faces(work), "doubled")
    before = work.edges.ends[work.edges.unpaired]
    work = _welded(work, welding.weld_corners, account)
    if is_loose:
        work = account.drop(work, surplus.doubled_faces(work), "doubled")
    work = _welded(work, welding.weld_t_junctions, account)
    if account.seam_width:
        account.seams = _no_longer_open(work, before)
    work, account.gap_width = bridge_gaps(in_patches(work))
    return work


def _welded(
    work: Patchwork, weld: Callable[[Patchwork], tuple[Patchwork, float]], account: Account
) -> Patchwork:
    work, width = weld(work)
    account.seam_width = max(account.seam_width, width)
    return account.drop(work, welding.repeated_faces(_some(work)), "coincident")


def _no_longer_open(work: Patchwork, ends: np.ndarray) -> Floats:
    before, now = (
        pair_keys(each[:, 0], each[:, 1], len(work.vertices))
        for each in (ends, work.edges.ends[work.edges.unpaired])
    )
    return work.vertices[ends[~np.isin(before, now)]]


def _whole(work: Patchwork, is_half: bool, account: Account) -> Patchwork:
    plane = halves.open_centreplane(work, is_half)
    if plane is None and not is_half:
        return work
    account.centreplane = plane or 0.0
    if plane:
        account.warnings.append(
            f"The half hull is open on y = {plane:.3f} m and was mirrored there, so the ship's "
            "centreline is not y = 0. Move the origin to it, unless this is one of several hulls."
        )
    return _some(halves.mirrored(work, account.centreplane))


def _envelope(work: Patchwork, account: Account) -> Patchwork:
    inside, outside = surplus.stray_faces(work)
    if work.areas[outside].sum() > _NOTABLE * work.areas.sum():
        region = describe_region(work.triangles(outside).reshape(-1, 3))
        account.warnings.append(
            f"Plates without thickness at {region} were left out. They give no buoyancy, wetted "
            "area or lateral area."
        )
    return account.drop(account.drop(work, inside, "internal"), outside[~inside], "plates")


def _some(work: Patchwork) -> Patchwork:
    if not len(work):
        raise SurfaceError(NO_VOLUME)
    return work
