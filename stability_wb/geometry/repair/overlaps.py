"""Making sure that no space is counted twice, and that no buried face counts as wetted."""

from typing import TYPE_CHECKING

import numpy as np

from stability_wb.errors import InputError
from stability_wb.geometry.arrays import Floats, Integers
from stability_wb.geometry.mesh import Mesh
from stability_wb.geometry.repair.findings import Repair, Repaired, SurfaceError, describe_region
from stability_wb.geometry.repair.orientation import shell_volumes
from stability_wb.geometry.repair.rays import cast_rays
from stability_wb.geometry.repair.topology import Edges, with_faces

if TYPE_CHECKING:
    from stability_wb.geometry.solids import Envelope

# Tessellations of faces that touch cross each other a little; this share of the volume may.
_NEGLIGIBLE_OVERLAP = 1e-4
_NEGLIGIBLE_CONTACT = 1e-3
_MOST_SHELLS = 5000
_CLEARANCE = 1e-5  # Of the greatest dimension; more than any gap that counts as contact.
_REMEDY = "Unite the bodies into one solid (in FreeCAD: Part, Boolean, Union), or choose only one."


def united(surface: Repaired, shell: Integers | None = None) -> Repaired:
    """One body in place of closed, outward shells that overlap or touch. Separate ones stay.

    shell: the number of each face's shell, if it is known. If anything is united, the result has
    T-junctions and is not welded, so steps that follow edges must come before this one.
    """
    shell = Edges(surface.mesh).shells() if shell is None else shell
    if shell.max() >= _MOST_SHELLS:
        raise SurfaceError(
            f"The hull is made of {shell.max() + 1} separate bodies, and the limit is "
            f"{_MOST_SHELLS}. Leave out the outfit, or choose the hull alone."
        )
    overlaps, contacts = _faults_within_shells(surface.mesh, shell)
    if len(overlaps) or len(contacts):
        try:
            return _recorded(surface, _envelope(surface.mesh, None), "parts of the surface")
        except InputError:
            if len(overlaps):
                raise _passes_through_itself(overlaps) from None
            surface = surface.warned(
                f"Faces lie against each other at {describe_region(contacts)}. The volume is "
                f"right, but the wetted area includes them. {_REMEDY}"
            )
    return _shells_united(surface, shell)


def _envelope(mesh: Mesh, shell: Integers | None) -> "Envelope":
    from stability_wb.geometry.solids import envelope  # It builds on this package.

    return envelope(mesh, shell)


def _faults_within_shells(mesh: Mesh, shell: Integers) -> tuple[Floats, Floats]:
    """Lines through space that one shell encloses twice, and points where one lies on itself.

    Either is empty if it is negligible. A shell with a part that is inside out is refused.
    """
    crossings = cast_rays(mesh)
    order = np.argsort(shell[crossings.face], kind="stable")
    start, end = order[:-1], order[1:]
    bodies = np.cumsum(crossings.step[order])[:-1]
    passed = np.cumsum(crossings.volume) - crossings.volume
    is_contact = crossings.is_contact[start] & (end == start + 1)
    is_contact &= shell[crossings.face[start]] == shell[crossings.face[end]]
    volume = (passed[end] - passed[start]) * ~is_contact

    def stretches(surplus: Integers) -> Floats:
        matters = surplus @ volume > _NEGLIGIBLE_OVERLAP * mesh.volume
        at_fault = np.flatnonzero(surplus * volume * matters)
        return crossings.points[np.column_stack([start[at_fault], end[at_fault]])]

    if len(inside_out := stretches(np.maximum(-bodies, 0))):
        raise _passes_through_itself(inside_out)
    is_contact &= is_contact.sum() > _NEGLIGIBLE_CONTACT * len(order)
    return stretches(np.maximum(bodies - 1, 0)), crossings.points[start[is_contact]]


def _passes_through_itself(stretches: Floats) -> SurfaceError:
    return SurfaceError(
        f"The surface passes through itself at {describe_region(stretches.reshape(-1, 3))}, so it "
        "has no clear inside. Repair the faces there.",
        stretches,
    )


def _are_apart(mesh: Mesh, shell: Integers) -> bool:
    """Whether the boxes round the shells are all clear of each other."""
    if not shell.any():
        return True
    order = np.argsort(shell, kind="stable")
    starts = 3 * np.flatnonzero(np.diff(shell[order], prepend=-1))
    corners = mesh.faces.take(order, axis=0).ravel()
    meet = np.ones((len(starts), len(starts)), bool)
    for column in mesh.vertices.T:
        values = column[corners]
        low, high = np.minimum.reduceat(values, starts), np.maximum.reduceat(values, starts)
        meet &= low[:, None] <= high + _CLEARANCE * mesh.extents.max()
    return bool((meet & meet.T).sum() == len(starts))


def _shells_united(surface: Repaired, shell: Integers) -> Repaired:
    if _are_apart(surface.mesh, shell):
        return surface
    volumes = shell_volumes(surface.mesh, shell)
    # The largest comes first, so that the hull keeps its faces where a tank's lie on them.
    order = np.argsort(-volumes[shell], kind="stable")
    mesh, ordered = with_faces(surface.mesh, order), shell[order]
    try:
        outer = _envelope(mesh, ordered)
    except InputError as error:
        smaller = mesh.triangles[ordered != ordered[0]]
        raise SurfaceError(
            f"Bodies at {describe_region(smaller.reshape(-1, 3))} overlap in a way that cannot be "
            f"resolved with confidence. {_REMEDY}",
            smaller[:, :2],
        ) from error
    is_enclosed = np.bincount(ordered, outer.shows) == 0
    if not is_enclosed.any():
        return _recorded(surface, outer, "bodies")
    inner = with_faces(surface.mesh, is_enclosed[shell]).triangles
    region = describe_region(inner.reshape(-1, 3))
    text = f"Left out {is_enclosed.sum()} closed surface(s) inside the hull, at {region}."
    remaining = with_faces(surface.mesh, ~is_enclosed[shell])
    change = -float(volumes[is_enclosed].sum())
    surface = surface.changed(remaining, Repair("enclosed", text, change, inner))
    shell = (np.cumsum(~is_enclosed) - 1)[shell[~is_enclosed[shell]]]
    return _shells_united(surface.warned(text), shell)


def _recorded(surface: Repaired, outer: "Envelope", what: str) -> Repaired:
    if not len(outer.buried):
        return surface
    region = describe_region(outer.buried.reshape(-1, 3))
    text = f"United {what} that overlap or touch at {region}. Buried faces are not wetted area."
    change = outer.mesh.volume - surface.mesh.volume
    return surface.changed(outer.mesh, Repair("overlap", text, change, outer.buried, outer.seams))
