"""Tessellating a shape with FreeCAD's own OpenCASCADE."""

import tempfile
from pathlib import Path
from typing import Any

import FreeCAD
import MeshPart
import numpy as np
import Part

from stability_wb.errors import InputError
from stability_wb.formats.freecad.fcstd_geometry import parse_bms
from stability_wb.geometry.arrays import Floats
from stability_wb.geometry.mesh import Mesh
from stability_wb.geometry.repair import SurfaceError
from stability_wb.geometry.tessellation import (
    ANGULAR_DEFLECTION,
    SEWING_TOLERANCE,
    TIGHT_TOLERANCE,
    is_faceted,
    joined_faces,
    linear_deflection,
)


def tessellated(original: Any, label: str, deflection: float) -> Mesh:
    """The mesh of a copy, sewn together unless it holds a solid. All is in millimetres."""
    shape = original.copy()
    diagonal = shape.BoundBox.DiagonalLength
    if not diagonal < 1e50:
        raise InputError(f"{label} has a surface without bounds. Choose a solid.")
    failure = SurfaceError(
        f"{label} cannot be tessellated. Find the fault with Part, Check geometry."
    )
    try:
        if not shape.Solids:
            # Only faces that share their edges are tessellated to the same points along them.
            shape.sewShape(SEWING_TOLERANCE * diagonal)
        tight, linear = shape.copy(), linear_deflection(deflection, diagonal)
        tight.limitTolerance(0, TIGHT_TOLERANCE * diagonal)
        patches, faces = _patches(tight, linear), _face_uses(shape)
        if None in patches:
            patches = min(patches, _patches(shape, linear), key=lambda meshes: meshes.count(None))
    except (RuntimeError, InputError):
        raise failure from None
    if len(patches) != len(faces):
        raise failure
    faceted = [_is_faceted(face) for face in faces]
    return joined_faces(patches, faceted, deflection, lambda i: _area_and_corners(faces[i]), 0.001)


def unplaced_mesh(mesh: Any) -> bytes:
    """Going through a file is many times faster than making a Python object of each point."""
    copy = mesh.copy()
    copy.Placement = FreeCAD.Placement()
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "mesh.bms")
        copy.write(str(file))
        return file.read_bytes()


def _patches(shape: Any, deflection: float) -> list[Mesh | None]:
    """The mesh of each face, or None where the mesher gave up."""
    mesh = MeshPart.meshFromShape(
        Shape=shape,
        LinearDeflection=deflection,
        AngularDeflection=ANGULAR_DEFLECTION,
        Relative=False,
        Segments=True,
    )
    whole = parse_bms(unplaced_mesh(mesh))
    patches = []
    for index in range(mesh.countSegments()):
        faces = whole.faces[np.array(mesh.getSegment(index), np.int64)]
        used, corners = np.unique(faces.ravel(), return_inverse=True)
        patches.append(Mesh(whole.vertices[used], corners.reshape(-1, 3)) if len(faces) else None)
    return patches


def _face_uses(shape: Any) -> list[Any]:
    """In the mesher's order. A face between two solids is there twice, back to back."""
    if shape.ShapeType == "Face":
        return list(shape.Faces)
    return [face for child in shape.childShapes() for face in _face_uses(child)]


def _area_and_corners(face: Any) -> tuple[float, Floats]:
    return abs(face.Area), np.reshape([tuple(vertex.Point) for vertex in face.Vertexes], (-1, 3))


def _is_faceted(face: Any) -> bool:
    try:
        surface = face.Surface
    except TypeError:  # a kind of surface that FreeCAD has no class for
        return False
    return isinstance(surface, Part.BSplineSurface) and is_faceted(
        (surface.UDegree, surface.VDegree), (surface.NbUPoles, surface.NbVPoles)
    )
