"""Warnings for a hull that is probably in the wrong unit or axes."""

from stability_wb.geometry.axes_guess import guess_directions
from stability_wb.geometry.mesh import Mesh
from stability_wb.model.hull import Hull
from stability_wb.model.particulars import proposed_origin
from stability_wb.store import per_mesh

SHORTEST, LONGEST = 0.5, 600.0  # m, from a towing-tank model to beyond the longest ship


def with_doubts(hull: Hull) -> Hull:
    """The hull with a warning for each thing about it that is implausible."""
    return hull.warned(f"{hull.name} {doubt}" for doubt in _doubts(hull.mesh))


@per_mesh(1)
def _doubts(mesh: Mesh) -> list[str]:
    doubts = []
    size = mesh.extents.max()
    if not SHORTEST <= size <= LONGEST:
        length = f"{size / 1000:.3g} km" if size >= 1000 else f"{size:.3g} m"
        doubts.append(f"is {length} long. Check its unit and scale.")
    bow, up = guess_directions(mesh)
    if up != "+z":
        return [*doubts, f"seems to have its deck towards {up} of the ship's axes. Check 'up'."]
    if bow != "+x":
        doubts.append(f"seems to have its bow towards {bow} of the ship's axes. Check 'bow'.")
    _, centreline, keel = proposed_origin(mesh)
    if abs(keel) > 0.1 * mesh.extents[2]:
        doubts.append(
            f"has its keel at z = {keel:.4g} m, but draughts count from z = 0. Check the origin."
        )
    if abs(centreline) > 0.05 * mesh.extents[1] and bow[1] == "x":
        doubts.append(f"has its middle at y = {centreline:.4g} m, not at y = 0. Check the origin.")
    return doubts
