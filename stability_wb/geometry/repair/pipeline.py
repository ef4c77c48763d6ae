"""From triangles as they come to a checked surface: close, unite, check."""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from stability_wb.errors import InputError
from stability_wb.geometry.arrays import Integers
from stability_wb.geometry.keys import renumbered
from stability_wb.geometry.mesh import Mesh
from stability_wb.geometry.repair import halves, orientation, welding
from stability_wb.geometry.repair.closing import close_surface
from stability_wb.geometry.repair.findings import NO_VOLUME, Repair, Repaired, SurfaceError
from stability_wb.geometry.repair.overlaps import united
from stability_wb.geometry.repair.topology import Edges, face_areas, with_flipped
from stability_wb.progress import checkpoint

_COORDINATE_LIMIT = 1e9
_HOLLOW = 0.15  # of the bounding box
_THIN = 0.025  # of the least dimension
_ADDING = {"bridged", "patched", "capped", "deck", "transom"}


def repair(mesh: Mesh, half: str = "auto") -> Repaired:
    """A closed surface that points outward and counts no space twice, or a SurfaceError.

    mesh: in ship axes and metres. half: whether to mirror it in its centreplane.
    """
    if half not in halves.HALF_CHOICES:
        raise InputError(f"half must be one of {', '.join(halves.HALF_CHOICES)}, not {half!r}.")
    if not len(mesh):
        raise SurfaceError(NO_VOLUME)
    if np.abs(mesh.bounds).max() > _COORDINATE_LIMIT:
        raise SurfaceError(
            f"A coordinate is {np.abs(mesh.bounds).max():.3g} m from the origin. "
            "Check the unit and scale, or export the model again."
        )
    surface, shell = _closed(welding.weld_identical(mesh), half)
    checkpoint(text="Checking the hull surface")
    surface = united(_turn_outward(surface, shell), shell)
    if half == "auto" and not any(change.kind == "mirrored" for change in surface.repairs):
        surface = halves.question_closed_half(surface)
    surface = _question_plating(surface)
    return replace(surface, mesh=_without_unused_vertices(surface.mesh))


def _closed(mesh: Mesh, half: str) -> tuple[Repaired, Integers]:
    """A closed surface whose faces agree, and the shell of each face."""
    edges = _edges_of(mesh)
    if half == "yes" or edges.unbalanced.any():
        return _with_shells(close_surface(mesh, half))
    if (edges.uses > 2).any():
        # Solids that touch. If parting them would leave holes, they are united as they are.
        with suppress(SurfaceError):
            parted = close_surface(mesh, "no")
            if not any(change.kind in _ADDING for change in parted.repairs):
                return _with_shells(parted)
    return Repaired(mesh), edges.shells()


def _with_shells(surface: Repaired) -> tuple[Repaired, Integers]:
    """Check afresh that nothing is left open, whatever the steps that closed it believe."""
    edges = _edges_of(surface.mesh)
    if edges.unbalanced.any():
        lines = surface.mesh.vertices[edges.ends[edges.unbalanced]]
        raise SurfaceError("The surface could not be closed. Export the hull as a solid.", lines)
    return surface, edges.shells()


def _edges_of(mesh: Mesh) -> Edges:
    if not len(mesh):
        raise SurfaceError(NO_VOLUME)
    checkpoint(text="Checking the hull surface")
    return Edges(mesh)


def _turn_outward(surface: Repaired, shell: Integers) -> Repaired:
    mesh = surface.mesh
    volumes = orientation.shell_volumes(mesh, shell)
    if np.abs(volumes).sum() <= 1e-9 * mesh.extents.max() ** 3:
        raise SurfaceError(NO_VOLUME)
    inside_out = volumes < -1e-15 * mesh.extents.max() ** 3
    if not inside_out.any():
        return surface
    turned = with_flipped(mesh, inside_out[shell])
    text = f"Turned {inside_out.sum()} inside-out surface(s), which would have counted negative."
    change = -2 * float(volumes[inside_out].sum())
    faces = turned.triangles[inside_out[shell]]
    return surface.changed(turned, Repair("reversed", text, change, faces))


def _question_plating(surface: Repaired) -> Repaired:
    """An open boat drawn with the thickness of its skin is closed, but holds almost nothing."""
    mesh = surface.mesh
    if mesh.volume > _HOLLOW * mesh.extents.prod():
        return surface
    thickness = 2 * mesh.volume / face_areas(mesh).sum()
    if thickness > _THIN * mesh.extents.min():
        return surface
    return surface.warned(
        f"The body is only {thickness:.2g} m thick on average, so it seems to be plating, and "
        "displaces only its own volume. Model the outer surface of the hull alone."
    )


def _without_unused_vertices(mesh: Mesh) -> Mesh:
    used, faces = renumbered(mesh.faces, len(mesh.vertices))
    return mesh if len(used) == len(mesh.vertices) else Mesh(mesh.vertices[used], faces, mesh.skin)
