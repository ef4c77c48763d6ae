"""The edge over which water enters a hull that has no deck."""

import numpy as np

from stability_wb.geometry.arrays import Floats, as_point
from stability_wb.geometry.mesh import Mesh
from stability_wb.geometry.repair import Repair
from stability_wb.model.basis.survey import survey_of
from stability_wb.model.compartment import Opening
from stability_wb.model.hull import Hull
from stability_wb.store import per_mesh

RIM = "The rim"
_INVENTING = ("deck", "faired")  # the repairs that add a deck
# Of a hull that was closed before it was read, so that its faces no longer show it.
CLOSED_BEFORE = Repair("closed", "Its deck was added when it was imported or reshaped.")


def has_invented_deck(hull: Hull) -> bool:
    """Whether the deck was added to close the surface, and was not in the model."""
    return _has_added_faces(hull) or any(e.kind == CLOSED_BEFORE.kind for e in hull.repairs)


def _has_added_faces(hull: Hull) -> bool:
    return any(each.kind in _INVENTING for each in hull.repairs) and len(_added(hull.mesh)) > 0


def rim_of(hull: Hull, draft: float | None) -> tuple[Opening, ...]:
    """The points of the rim that can be the first to dip, as openings to the whole ship."""
    return _rim(hull.mesh, _has_added_faces(hull), draft)


@per_mesh(2)
def _rim(mesh: Mesh, is_invented: bool, draft: float | None) -> tuple[Opening, ...]:
    points = _added(mesh) if is_invented else survey_of(mesh, draft).rim.reshape(-1, 3)
    points = points[np.isfinite(points).all(axis=1)]
    heel, pitch = np.meshgrid(
        np.radians(np.arange(-90, 91, 2)), 0.02 * np.sinh(np.linspace(-4, 4, 17))
    )
    up = np.stack([pitch, np.sin(heel), np.cos(heel)], axis=-1)
    lowest = np.unique([(points @ row.T).argmin(axis=0) for row in up])
    return tuple(Opening(RIM, as_point(point)) for point in points[lowest])


@per_mesh(1)
def _added(mesh: Mesh) -> Floats:
    """The corners of the faces that only close the hull, and face the sky."""
    a, b, c = mesh.triangles[~mesh.skin].transpose(1, 0, 2)
    normals = np.cross(b - a, c - a)
    upward = normals[:, 2] > 0.1 * np.linalg.norm(normals, axis=1)
    return mesh.vertices[np.unique(mesh.faces[~mesh.skin][upward])]
