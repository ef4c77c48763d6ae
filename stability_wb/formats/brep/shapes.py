"""Choosing from, joining and tessellating the shapes of OCP, OpenCASCADE without FreeCAD."""

import math
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import Any

import numpy as np

from stability_wb.formats.reading import EXPORT_AGAIN, UnreadableError
from stability_wb.geometry.arrays import Floats
from stability_wb.geometry.mesh import Mesh
from stability_wb.geometry.refinement import Tessellator
from stability_wb.geometry.repair import SurfaceError
from stability_wb.geometry.tessellation import (
    ANGULAR_DEFLECTION,
    SEWING_TOLERANCE,
    TIGHT_TOLERANCE,
    is_faceted,
    joined_faces,
    linear_deflection,
)
from stability_wb.optional import require


def ocp(module: str) -> Any:
    """A module of OCP."""
    return require(f"OCP.{module}", "Reading STEP, IGES, BREP or FreeCAD shapes")


def subshapes(shape: Any, kind: str) -> list[Any]:
    """The different faces, shells or solids of a shape, in the order that FreeCAD numbers them."""
    return distinct(_uses(shape, kind))


def _uses(shape: Any, kind: str) -> Iterator[Any]:
    explorer = ocp("TopExp").TopExp_Explorer(shape, getattr(ocp("TopAbs"), f"TopAbs_{kind}"))
    while explorer.More():
        yield explorer.Current()
        explorer.Next()


def distinct(shapes: Iterable[Any]) -> list[Any]:
    """The first of each set of shapes that differ in orientation at most."""
    found = []
    by_hash: dict[int, list[Any]] = {}
    for shape in shapes:
        # OCP before 7.8 has a method of its own for this.
        code = shape.HashCode(2**31 - 1) if hasattr(shape, "HashCode") else hash(shape)
        alike = by_hash.setdefault(code, [])
        if not any(map(shape.IsSame, alike)):
            alike.append(shape)
            found.append(shape)
    return found


def compound(shapes: Iterable[Any]) -> Any:
    """The shapes as one."""
    whole, builder = ocp("TopoDS").TopoDS_Compound(), ocp("BRep").BRep_Builder()
    builder.MakeCompound(whole)
    for shape in shapes:
        builder.Add(whole, shape)
    return whole


def moved(shape: Any, matrix: Floats) -> Any:
    """A copy under a rigid (4, 4) map."""
    move = ocp("gp").gp_Trsf()
    move.SetValues(*matrix[:3].ravel().tolist())
    return ocp("BRepBuilderAPI").BRepBuilderAPI_Transform(shape, move, True).Shape()


def tessellator(shape: Any, metres_per_unit: float = 1.0) -> Tessellator:
    """The surfaces of a shape, sewn together unless it holds a solid."""
    if shape.IsNull() or not subshapes(shape, "FACE"):
        raise UnreadableError("it holds no surfaces. Export the hull as a solid.")
    box = ocp("Bnd").Bnd_Box()
    ocp("BRepBndLib").BRepBndLib.Add_s(shape, box, False)
    diagonal = math.sqrt(box.SquareExtent())
    if not diagonal < 1e50:
        raise UnreadableError("it holds a surface without bounds. Export the hull alone.")
    if not subshapes(shape, "SOLID"):
        # Only faces that share their edges are tessellated to the same points along them.
        sewing = ocp("BRepBuilderAPI").BRepBuilderAPI_Sewing(SEWING_TOLERANCE * diagonal)
        sewing.Add(shape)
        sewing.Perform()
        shape = sewing.SewedShape()
    tight = ocp("BRepBuilderAPI").BRepBuilderAPI_Copy(shape, False).Shape()
    ocp("ShapeFix").ShapeFix_ShapeTolerance().LimitTolerance(tight, 0, TIGHT_TOLERANCE * diagonal)
    faces = _face_uses(shape)
    faceted = [_is_faceted(face) for face in faces]
    to_metres = np.diag([metres_per_unit] * 3 + [1.0])

    def tessellate(deflection: float) -> Mesh:
        asked = deflection / metres_per_unit
        patches = _patches(tight, linear_deflection(asked, diagonal))
        if None in patches:
            again = _patches(shape, linear_deflection(asked, diagonal))
            patches = min(patches, again, key=lambda meshes: meshes.count(None))
        mesh = joined_faces(
            patches, faceted, asked, lambda i: _area_and_corners(faces[i]), metres_per_unit
        )
        return mesh.transformed(to_metres)

    return tessellate


def _patches(shape: Any, deflection: float) -> list[Mesh | None]:
    ocp("BRepTools").BRepTools.Clean_s(shape)
    mesher = ocp("BRepMesh").BRepMesh_IncrementalMesh
    try:
        mesher(shape, deflection, False, ANGULAR_DEFLECTION, True)
    except Exception as error:  # OCP's exceptions have no common base of their own.
        raise SurfaceError(f"It cannot be tessellated ({error}). {EXPORT_AGAIN}") from None
    return [_face_mesh(face) for face in _face_uses(shape)]


def _face_uses(shape: Any) -> list[Any]:
    """A face between two solids is there twice, back to back."""
    return [cast("Face", face) for face in _uses(shape, "FACE")]


def cast(kind: str, shape: Any) -> Any:
    topology = ocp("TopoDS").TopoDS  # Its casts were renamed in OCP 7.9.
    return (getattr(topology, f"{kind}_s", None) or getattr(topology, kind))(shape)


def _is_faceted(face: Any) -> bool:
    surface = ocp("BRepAdaptor").BRepAdaptor_Surface(face, False)
    return surface.GetType() == ocp("GeomAbs").GeomAbs_BSplineSurface and is_faceted(
        (surface.UDegree(), surface.VDegree()), (surface.NbUPoles(), surface.NbVPoles())
    )


def _area_and_corners(face: Any) -> tuple[float, Floats]:
    properties = ocp("GProp").GProp_GProps()
    ocp("BRepGProp").BRepGProp.SurfaceProperties_s(face, properties)
    point = ocp("BRep").BRep_Tool.Pnt_s
    corners = [point(cast("Vertex", vertex)).Coord() for vertex in subshapes(face, "VERTEX")]
    return abs(properties.Mass()), np.reshape(corners, (-1, 3))


def _face_mesh(face: Any) -> Mesh | None:
    """None for a face that the mesher gave up on."""
    location = ocp("TopLoc").TopLoc_Location()
    patch = ocp("BRep").BRep_Tool.Triangulation_s(face, location)
    if patch is None or not patch.NbTriangles():
        return None
    points = map(ocp("gp").gp_Pnt.Coord, map(patch.Node, range(1, patch.NbNodes() + 1)))
    triangles = map(patch.Triangle, range(1, patch.NbTriangles() + 1))
    indices = map(ocp("Poly").Poly_Triangle.Get, triangles)
    nodes = np.fromiter(chain.from_iterable(points), np.float64).reshape(-1, 3)
    corners = np.fromiter(chain.from_iterable(indices), np.int64).reshape(-1, 3) - 1
    if face.Orientation() == ocp("TopAbs").TopAbs_REVERSED:
        corners = corners[:, ::-1]
    if location.IsIdentity():
        return Mesh(nodes, corners)
    move = location.Transformation()
    rows = [[move.Value(row, column) for column in (1, 2, 3, 4)] for row in (1, 2, 3)]
    return Mesh(nodes, corners).transformed(np.vstack([rows, [0, 0, 0, 1]]))


def edge_points(shape: Any, share: float) -> list[Floats]:
    """Points (n, 3) along each edge. share: of an edge's length, that a chord may lie off it."""
    found = []
    for edge in subshapes(shape, "EDGE"):
        curve = ocp("BRepAdaptor").BRepAdaptor_Curve(cast("Edge", edge))
        deflection = share * ocp("GCPnts").GCPnts_AbscissaPoint.Length_s(curve)
        points = ocp("GCPnts").GCPnts_QuasiUniformDeflection(curve, deflection)
        found.append(np.array([points.Value(n + 1).Coord() for n in range(points.NbPoints())]))
    return found
