"""The B-rep solid of a generated hull, through OCP. It has the faces that FreeCAD's has."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from stability_wb.errors import InputError
from stability_wb.formats.brep.shapes import cast, ocp, subshapes
from stability_wb.geometry.arrays import Floats
from stability_wb.geometry.hull_form import HullForm
from stability_wb.geometry.hull_form.splines import DEGREE

_MILLIMETRES = 1000.0
_TOLERANCE = 1e-6
_MIRROR = np.array([1, -1, 1])


def form_solid(form: HullForm) -> Any:
    """In millimetres."""
    patches = form.surface.patches
    stern = patches[0]
    keel = np.stack([stern.poles[:, 0], stern.poles[:, 0] * _MIRROR], axis=1)
    sewing = ocp("BRepBuilderAPI").BRepBuilderAPI_Sewing(_TOLERANCE)
    for face in (
        *(_face(p.poles * side, p.u_knots, p.v_knots) for side in (1, _MIRROR) for p in patches),
        _face(keel, stern.u_knots, np.array([0.0, 0.0, 1.0, 1.0])),
        _plane([(stern.poles[0], stern.v_knots)]),
        _plane([(patch.poles[:, 0], patch.u_knots) for patch in patches[1:]]),
        _plane([(patch.poles[:, -1], patch.u_knots) for patch in patches]),
    ):
        sewing.Add(face)
    sewing.Perform()
    shells = subshapes(sewing.SewedShape(), "SHELL")
    if len(shells) != 1 or sewing.NbFreeEdges():
        raise InputError(f"The faces of {form} do not join into a solid.")
    return ocp("ShapeFix").ShapeFix_Solid().SolidFromShell(cast("Shell", shells[0]))


def _array(old_name: str, name: str, shape: Sequence[int], values: Sequence[Any]) -> Any:
    """OCP 8 has moved and renamed its arrays."""
    kind = getattr(ocp(old_name.partition("_")[0]), old_name, None)
    array = (kind or getattr(ocp("collections"), name))(*(n for size in shape for n in (1, size)))
    for index, value in zip(np.ndindex(*shape), values, strict=True):
        array.SetValue(*(n + 1 for n in index), value)
    return array


def _points(poles: Floats) -> list[Any]:
    point = ocp("gp").gp_Pnt
    return [point(*each) for each in (poles.reshape(-1, 3) * _MILLIMETRES).tolist()]


def _net(poles: Floats) -> Any:
    ways = poles.ndim - 1
    names = f"TColgp_Array{ways}OfPnt", f"Array{ways}_gp_Pnt"
    return _array(*names, poles.shape[:-1], _points(poles))


def _knots(knots: Floats) -> tuple[Any, Any]:
    values, repeats = np.unique(knots, return_counts=True)
    return (
        _array("TColStd_Array1OfReal", "Array1_double", values.shape, values.tolist()),
        _array("TColStd_Array1OfInteger", "Array1_int", values.shape, repeats.tolist()),
    )


def _face(poles: Floats, u_knots: Floats, v_knots: Floats) -> Any:
    (u, u_repeats), (v, v_repeats) = _knots(u_knots), _knots(v_knots)
    degrees = DEGREE, len(v_knots) - poles.shape[1] - 1
    surface = ocp("Geom").Geom_BSplineSurface(_net(poles), u, v, u_repeats, v_repeats, *degrees)
    return ocp("BRepBuilderAPI").BRepBuilderAPI_MakeFace(surface, _TOLERANCE / 10).Face()


def _plane(curves: list[tuple[Floats, Floats]]) -> Any:
    """The face between a chain of port curves, as poles and knots, and its mirror image."""
    api = ocp("BRepBuilderAPI")

    def along(poles: Floats, knots: Floats) -> Any:
        curve = ocp("Geom").Geom_BSplineCurve(_net(poles), *_knots(knots), DEGREE)
        return api.BRepBuilderAPI_MakeEdge(curve).Edge()

    def across(point: Floats) -> list[Any]:
        ends = _points(np.array([point, point * _MIRROR]))
        return [api.BRepBuilderAPI_MakeEdge(*ends).Edge()] if point[1] > 0 else []

    wire = api.BRepBuilderAPI_MakeWire()
    for edge in (
        *across(curves[0][0][0]),
        *(along(poles, knots) for poles, knots in curves),
        *across(curves[-1][0][-1]),
        *(along(poles * _MIRROR, knots) for poles, knots in reversed(curves)),
    ):
        wire.Add(edge)
    return api.BRepBuilderAPI_MakeFace(wire.Wire(), True).Face()
