"""The B-rep of a reshaped hull, by FreeCAD's own OpenCASCADE."""

from functools import cached_property
from typing import Any

import Part

from stability_wb.design.reshaping.reshape import Reshaped
from stability_wb.document.meshing import Snapshot
from stability_wb.errors import InputError
from stability_wb.formats.brep.text import is_all_splines
from stability_wb.formats.brep.warp import USE_A_MESH, SplineBody, checked, warped_brep
from stability_wb.formats.freecad.model import axes_of, hull_entries
from stability_wb.formats.freecad.schema import values_of
from stability_wb.geometry.axes import Axes
from stability_wb.geometry.tessellation import SEWING_TOLERANCE
from stability_wb.model.hull import Hull


class ParentShape:
    """A copy of the geometry of a ship's hull. Any one thread may use it."""

    def __init__(self, ship: Any) -> None:
        values = values_of(ship)
        self._axes, self.half = axes_of(values), values["Half"]
        self._shapes = Snapshot(hull_entries(values)).shapes()
        self.is_brep = bool(self._shapes)

    @cached_property
    def _bodies(self) -> list[SplineBody]:
        return [SplineBody(_as_nurbs(shape), self._axes.matrix @ at) for shape, at in self._shapes]

    def shape(self, reshaped: Reshaped) -> Any:
        """In ship axes and millimetres."""
        shape = Part.Shape()
        shape.importBrepFromString(warped_brep(self._bodies, reshaped, 1000.0), False)
        if not shape.isNull() and not shape.isValid():  # such as a face that runs out to a point
            shape.fix(1e-7, 1e-7, 1.0)
        if shape.isNull() or (
            not shape.isValid() and all(each.isValid() for each, _ in self._shapes)
        ):
            raise InputError(f"The reshaped faces do not make a valid shape. {USE_A_MESH}")
        return shape

    def hull(self, reshaped: Reshaped, shape: Any = None) -> Hull:
        """Meshed afresh from the new B-rep, and checked against the targets."""
        snapshot = Snapshot.of_shape(self.shape(reshaped) if shape is None else shape)
        return checked(reshaped, snapshot.hull(reshaped.hull.name, Axes(), self.half)).hull


def _as_nurbs(original: Any) -> str:
    shape = original.copy()
    try:
        if not shape.Solids:
            shape = Part.Compound([shape])
            shape.sewShape(SEWING_TOLERANCE * shape.BoundBox.DiagonalLength)
            shells = shape.Shells
            if len(shells) == 1 and len(shells[0].Faces) == len(shape.Faces):
                shape = Part.Solid(shells[0]) if shells[0].isClosed() else shape
        text = str(shape.exportBrepToString())
        return text if is_all_splines(text) else str(shape.toNurbs().exportBrepToString())
    except (RuntimeError, Part.OCCError) as error:
        raise InputError(f"The hull cannot become NURBS faces ({error}). {USE_A_MESH}") from None
