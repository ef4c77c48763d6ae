"""The hull halved again and again along its length, and the permeability of each strip."""

import numpy as np

from stability_wb.errors import InputError
from stability_wb.geometry.arrays import Floats
from stability_wb.geometry.clipping import clip, clip_box
from stability_wb.geometry.cutting import cut, tree_of
from stability_wb.geometry.mesh import Mesh
from stability_wb.model import checks
from stability_wb.model.compartment import PURPOSES
from stability_wb.model.ship import Ship
from stability_wb.progress import checkpoint
from stability_wb.solver.load import Flood
from stability_wb.store import per_mesh

STRIPS = 128
UNASSIGNED = PURPOSES["void"].permeability
_ALONG = np.array([[0.0, 1, 0], [0, 0, 1], [1, 0, 0]])


def edges_of(hull: Mesh, count: int = STRIPS) -> Floats:
    return np.linspace(hull.bounds[0, 0], hull.bounds[1, 0], count + 1)


def part(hull: Mesh, count: int, index: int) -> Mesh:
    """Strip `index` from aft of `count`, a power of two. It is empty where the hull has a gap."""
    return hull if count == 1 else _half(hull, count, index)


@per_mesh(2 * STRIPS)
def _half(hull: Mesh, count: int, index: int) -> Mesh:
    checkpoint(text="Cutting the hull into strips")
    whole, sign = part(hull, count // 2, index // 2), -1 if index % 2 else 1
    if not len(whole):
        return whole
    return clip(whole, (sign, 0, 0), sign * edges_of(hull, count)[index | 1])


def checked_permeability(ship: Ship, permeability: float | str) -> float | str:
    if not isinstance(permeability, str):
        return checks.share(permeability, "Permeability")
    word = checks.one_of(["compartments"], permeability, "permeability")
    if not ship.layout.rooms:
        raise InputError(f"{ship.name} has no compartments. Give the permeability as a number.")
    return word


def permeabilities(ship: Ship, permeability: float | str) -> Floats:
    """Of each strip. That of the compartments is their mean by volume."""
    if not isinstance(permeability, str):
        return np.full(STRIPS, permeability)
    rooms, whole = ship.layout.rooms.values(), strip_volumes(ship.hull.mesh)
    ends = ship.hull.mesh.bounds[:, 0].tolist()
    volumes = np.array([_volumes(room.mesh, *ends) for room in rooms])
    unassigned = np.maximum(whole - volumes.sum(axis=0), 1e-9 * whole.max())
    shares = np.array([room.compartment.floodable_share for room in rooms])
    return (shares @ volumes + UNASSIGNED * unassigned) / (volumes.sum(axis=0) + unassigned)


def strip_volumes(hull: Mesh) -> Floats:
    return _volumes(hull, *hull.bounds[:, 0].tolist())


@per_mesh(2)
def _volumes(body: Mesh, aft: float, forward: float) -> Floats:
    edges, frames = np.linspace(aft, forward, STRIPS + 1), np.tile(_ALONG, (STRIPS + 1, 1, 1))
    return np.maximum(np.diff(cut(tree_of(body), frames, edges, origin=np.zeros(3)).volume), 0)


def floods_between(
    ship: Ship, permeability: float | str, aft: float, forward: float
) -> tuple[Flood, ...]:
    """The hull from side to side, as bodies for the cutting kernel."""
    if isinstance(permeability, str):
        rooms = ship.layout.rooms.values()
        bodies = [(ship.hull.mesh, UNASSIGNED)]
        bodies += [(room.mesh, room.compartment.floodable_share - UNASSIGNED) for room in rooms]
    else:
        bodies = [(ship.hull.mesh, permeability)]
    box = (aft, -np.inf, -np.inf), (forward, np.inf, np.inf)
    floods = (Flood(clip_box(mesh, *box), share) for mesh, share in bodies if share)
    return tuple(each for each in floods if len(each.mesh))
