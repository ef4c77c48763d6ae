"""Meshes and boxes as plain FreeCAD objects."""

from collections.abc import Callable
from functools import cache
from typing import Any

import FreeCAD
import Mesh as FreeCADMesh
import numpy as np

from stability_wb.formats.freecad.model import axes_of
from stability_wb.formats.freecad.schema import values_of
from stability_wb.geometry.arrays import Floats
from stability_wb.geometry.axes import Axes
from stability_wb.geometry.mesh import Mesh, is_box


def to_document(axes: Axes) -> Floats:
    """The (4, 4) map from ship axes in metres to the document's millimetres."""
    return np.diag([1000.0, 1000, 1000, 1]) @ np.linalg.inv(axes.matrix)


def add_shape(document: Any, label: str, mesh: Mesh) -> Any:
    """A box or a mesh object, from a mesh in the document's millimetres."""
    if is_box(mesh):
        obj = document.addObject("Part::Box", "Box")
        obj.Length, obj.Width, obj.Height = mesh.extents.tolist()
        obj.Placement.Base = FreeCAD.Vector(*mesh.bounds[0])
        obj.recompute()
    else:
        obj = document.addObject("Mesh::Feature", "Mesh")
        obj.Mesh = document_mesh(mesh)
    obj.Label = label
    return obj


def document_mesh(mesh: Mesh) -> Any:
    made, points = FreeCADMesh.Mesh(), [FreeCAD.Vector(*each) for each in mesh.vertices.tolist()]
    made.addFacets((points, list(map(tuple, mesh.faces.tolist()))), False)
    return made


def mesh_keys(ship: Any) -> Callable[[Mesh], str]:
    """A function that adds a hidden object for a mesh in ship axes, and returns its Name."""

    @cache
    def key(mesh: Mesh) -> str:
        placed = mesh.transformed(to_document(axes_of(values_of(ship))))
        obj = add_shape(ship.Document, "Solid", placed)
        obj.Visibility = False
        return str(obj.Name)

    return key
