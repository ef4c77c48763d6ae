"""Space that belongs to two compartments, or to none."""

from collections.abc import Iterable
from itertools import combinations
from typing import NamedTuple

from stability_wb.geometry.clipping import EMPTY
from stability_wb.geometry.mesh import Mesh
from stability_wb.geometry.solids import intersection
from stability_wb.model.arrangement.cells import may_meet, mesh_of
from stability_wb.model.arrangement.layout import Layout, Room
from stability_wb.model.compartment import Cell
from stability_wb.progress import checkpoint
from stability_wb.store import per_mesh

_NEGLIGIBLE = 1e-3  # of the smaller volume: two meshes of one curved wall overlap this much


class Overlap(NamedTuple):
    first: str
    second: str
    mesh: Mesh

    @property
    def text(self) -> str:
        return (
            f"Compartments '{self.first}' and '{self.second}' overlap by {self.mesh.volume:.4g} m³."
        )


def overlaps(rooms: Iterable[Room]) -> list[Overlap]:
    """Enclosed spaces never overlap, so only compartments with cells of their own are tried."""
    found = []
    for first, second in combinations([room for room in rooms if room.compartment.cells], 2):
        if may_meet(first.mesh, second.mesh):
            common = _common(first.mesh, second.mesh)
            if common.volume > _NEGLIGIBLE * min(first.volume, second.volume):
                found.append(Overlap(first.name, second.name, common))
    return found


def unassigned(hull: Mesh, layout: Layout) -> Mesh:
    """The part of the hull that no named compartment holds."""
    rooms = list(layout.rooms.values())
    if any(room.compartment.spaces for room in rooms):
        spare = [room.mesh for room in rooms if not room.named]
        return Mesh.joined(spare) if spare else EMPTY
    return mesh_of(hull, (Cell(outside=tuple(room.mesh for room in rooms)),))


@per_mesh(64)
def _common(first: Mesh, second: Mesh) -> Mesh:
    checkpoint()
    return Mesh.joined([intersection(first, second)])
