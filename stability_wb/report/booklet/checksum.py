"""A fingerprint of all that the results rest on, wherever the ship was read from."""

import hashlib
import json
import math
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import fields, is_dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from stability_wb.errors import InputError
from stability_wb.geometry.mesh import Mesh, is_box
from stability_wb.model.arrangement.layout import Room
from stability_wb.model.ship import Ship

_PARTS = 1e6  # of a metre, a tonne and so on, that count
# Rounding turns at an odd place, where neither a typed number nor a halved one lies.
_TURN = 0.381966


def ship_checksum(ship: Ship) -> str:
    """SHA-256 of the ship as it is calculated: its meshes, particulars, spaces and loading.

    A file's layout, the order of triangles and a document's rounding in millimetres do not count.
    """
    parts = _given(ship)
    parts |= {"hull": ship.hull.mesh, "bulkheads": frozenset(ship.bulkheads)}
    with suppress(InputError):  # the sections say why, and the ship counts as it was given
        # What a file may leave to be found, and a document has written down.
        parts |= {
            "perpendiculars": ship.ends,
            "depth": ship.basis.depth,
            "inputs": {**ship.inputs, "rule_length": ship.basis.length},
            "compartments": {name: _room(room) for name, room in ship.layout.rooms.items()},
            "lost": sorted(ship.layout.losses),
        }
    return hashlib.sha256(json.dumps(_plain(parts)).encode()).hexdigest()


def _room(room: Room) -> tuple[Any, ...]:
    """A space between bulkheads counts by where it is, however it is anchored or meshed."""
    own = room.compartment
    place = room.mesh.bounds, room.mesh.centroid, room.volume
    return own.purpose, own.floodable_share, own.steel_deduction, own.cells, *place


def _given(item: Any) -> dict[str, Any]:
    """Its fields, less those left empty, so that a new kind of input changes no old checksum."""
    given = {}
    for field in fields(item):
        value = getattr(item, field.name)
        if value is not None and not (field.default == () and len(value) == 0):
            given[field.name] = value
    return given


def _plain(value: Any) -> Any:
    if isinstance(value, Mesh):
        return _mesh(value)
    if is_dataclass(value):
        value = _given(value)
    if isinstance(value, Mapping):
        return {str(key): _plain(value[key]) for key in sorted(value)}
    if isinstance(value, frozenset):
        return sorted(map(_plain, value), key=json.dumps)
    if isinstance(value, list | tuple | np.ndarray):
        return [_plain(each) for each in value]
    if isinstance(value, int | float | np.number) and not isinstance(value, bool):
        return math.floor(value * _PARTS + _TURN) if math.isfinite(value) else str(float(value))
    return value if value is None or isinstance(value, bool) else str(value)


def _mesh(mesh: Mesh) -> Any:
    if is_box(mesh) and mesh.skin.all():
        return _rounded(mesh.bounds).tolist()
    corners = _rounded(mesh.vertices[mesh.faces.ravel()])
    points, index = np.unique(corners, axis=0, return_inverse=True)
    faces = index.reshape(-1, 3)
    # Each triangle starts at its least corner, and keeps its winding.
    faces = np.take_along_axis(faces, (faces.argmin(axis=1)[:, None] + np.arange(3)) % 3, axis=1)
    rows = np.column_stack([faces, mesh.skin]).astype("<i8")
    return hashlib.sha256(points.tobytes() + rows[np.lexsort(rows.T)].tobytes()).hexdigest()


def _rounded(values: ArrayLike) -> Any:
    return np.floor(np.multiply(values, _PARTS) + _TURN).astype("<i8")
