"""The exact surfaces behind a model, through OCP, ready to be reshaped."""

import io
import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from stability_wb.design.reshaping.reshape import Reshaped
from stability_wb.errors import InputError
from stability_wb.files import FilePath
from stability_wb.formats.brep.form_solid import form_solid
from stability_wb.formats.brep.reader import (
    BREP_FORMATS,
    brep_shape,
    file_shape,
    kernel_errors,
    states_unit,
)
from stability_wb.formats.brep.shapes import cast, compound, moved, ocp, subshapes, tessellator
from stability_wb.formats.brep.text import is_all_splines
from stability_wb.formats.brep.warp import USE_A_MESH, SplineBody, checked, warped_brep
from stability_wb.formats.freecad.fcstd import read_document
from stability_wb.formats.freecad.fcstd_geometry import default_hull_object, stored_shapes
from stability_wb.formats.freecad.model import axes_of, hull_entries
from stability_wb.formats.freecad.object_tree import MILLIMETRES_TO_METRES, rigid_move
from stability_wb.formats.freecad.schema import values_of
from stability_wb.formats.reading import format_suffix, reading
from stability_wb.formats.ship.any_file import stored_ship
from stability_wb.formats.ship.geometry import SOLID_KEYS, Geometry
from stability_wb.formats.toml_table import TomlTable, read_toml
from stability_wb.geometry.arrays import Floats
from stability_wb.geometry.axes import Axes
from stability_wb.geometry.mesh import is_box
from stability_wb.geometry.tessellation import SEWING_TOLERANCE
from stability_wb.model.hull import Hull
from stability_wb.model.hull_builder import build_hull

Placed = tuple[Any, Floats]  # a shape, and its (4, 4) map to ship axes and metres
_AXES = ("unit", "scale", "bow", "up", "origin")


@dataclass(frozen=True, eq=False)
class BrepSource:
    shapes: Sequence[Placed]
    half: str = "no"

    @cached_property
    def _bodies(self) -> list[SplineBody]:
        return [SplineBody(_as_nurbs(shape), matrix) for shape, matrix in _gathered(self.shapes)]

    def shape(self, reshaped: Reshaped, per_metre: float) -> Any:
        """In ship axes, in a unit of which `per_metre` make a metre."""
        with reading(Path(reshaped.hull.name)), kernel_errors("BREP"):
            bodies = self._bodies
        text = warped_brep(bodies, reshaped, per_metre)
        with reading(Path(reshaped.hull.name)), kernel_errors("BREP"):
            shape = brep_shape(text.encode())
            is_sound = _is_valid(shape) or not all(_is_valid(each) for each, _ in self.shapes)
            if not is_sound:  # such as a face that runs out to a point
                fixer = ocp("ShapeFix").ShapeFix_Shape(shape)
                fixer.Perform()
                is_sound = _is_valid(shape := fixer.Shape())
        if not is_sound:
            raise InputError(f"The reshaped faces do not make a valid shape. {USE_A_MESH}")
        return shape

    def hull(self, reshaped: Reshaped) -> Hull:
        """Meshed afresh from the new B-rep: a `solid` for `make_it_pass`."""
        source = tessellator(self.shape(reshaped, 1000.0), 0.001)
        return checked(reshaped, build_hull([source], reshaped.hull.name, Axes(), self.half)).hull


def brep_source(hull: Hull, model: FilePath | None = None, **options: Any) -> BrepSource | None:
    """The surfaces of `hull`, or None if it has only a mesh.

    model, options: what `load_ship` read it from. A generated hull or a box needs neither.
    """
    if hull.form is not None:
        return BrepSource([(form_solid(hull.form), MILLIMETRES_TO_METRES)])
    if is_box(hull.mesh):
        corners = (ocp("gp").gp_Pnt(*corner) for corner in hull.mesh.bounds.tolist())
        return BrepSource([(ocp("BRepPrimAPI").BRepPrimAPI_MakeBox(*corners).Shape(), np.eye(4))])
    if model is None or hull.mesh_error is None:
        return None
    file, name = Path(model), options.get("object")
    if format_suffix(file) == ".toml":
        with reading(file):
            tables = {key.lower(): value for key, value in read_toml(file)[0].items()}
        given = {key: value for key, value in tables["hull"].items() if key.lower() in SOLID_KEYS}
        section = TomlTable(given, "[hull]", SOLID_KEYS)
        if "file" not in section:
            return None
        return _of_hull_file(Geometry(file.parent, {}).path(section), section.given(*SOLID_KEYS))
    if format_suffix(file) == ".fcstd" and (ship := stored_ship(file, name)):
        values = values_of(ship)
        return _placed(stored_shapes(hull_entries(values)), axes_of(values), values["Half"])
    return _of_hull_file(file, options)


def _of_hull_file(file: Path, options: dict[str, Any]) -> BrepSource | None:
    axes = Axes(**{key: options[key] for key in _AXES if key in options})
    half, name = options.get("half", "auto"), options.get("object")
    if format_suffix(file) == ".fcstd":
        document = read_document(file)
        item = document.find(name) if name else default_hull_object(document)
        return _placed(stored_shapes([item]), replace(axes, unit="m"), half)
    if format_suffix(file) not in BREP_FORMATS:
        return None
    used = replace(axes, unit="mm") if states_unit(file) else axes
    return _placed([(file_shape(file), np.eye(4))], used, half)


def _placed(shapes: Sequence[Placed], axes: Axes, half: str) -> BrepSource | None:
    return BrepSource([(shape, axes.matrix @ at) for shape, at in shapes], half) if shapes else None


def _gathered(shapes: Sequence[Placed]) -> list[Placed]:
    """Loose surfaces that are drawn at one scale become one shape, so that they can be sewn."""
    solids, groups = [], list[tuple[list[Any], Floats]]()
    for shape, matrix in shapes:
        if subshapes(shape, "SOLID"):
            solids.append((shape, matrix))
            continue
        for members, frame in groups:
            if (move := rigid_move(frame, matrix)) is not None:
                members.append(moved(shape, move))
                break
        else:
            groups.append(([shape], matrix))
    return solids + [(_sewn(compound(members)), frame) for members, frame in groups]


def _sewn(loose: Any) -> Any:
    """A solid, if the faces close one."""
    box = ocp("Bnd").Bnd_Box()
    ocp("BRepBndLib").BRepBndLib.Add_s(loose, box, False)
    tolerance = SEWING_TOLERANCE * math.sqrt(box.SquareExtent())
    sewing = ocp("BRepBuilderAPI").BRepBuilderAPI_Sewing(tolerance)
    sewing.Add(loose)
    sewing.Perform()
    shells = subshapes(shape := sewing.SewedShape(), "SHELL")
    if len(shells) != 1 or sewing.NbFreeEdges():
        return shape
    return ocp("ShapeFix").ShapeFix_Solid().SolidFromShell(cast("Shell", shells[0]))


def _as_nurbs(shape: Any) -> str:
    if is_all_splines(text := brep_text(shape).decode()):
        return text
    converted = ocp("BRepBuilderAPI").BRepBuilderAPI_NurbsConvert(shape, True).Shape()
    return brep_text(converted).decode()


def brep_text(shape: Any) -> bytes:
    """In the first version of the format, which every OpenCASCADE reads."""
    stream, first = io.BytesIO(), ocp("TopTools").TopTools_FormatVersion_VERSION_1
    ocp("BRepTools").BRepTools.Write_s(shape, stream, False, False, first)
    return stream.getvalue()


def _is_valid(shape: Any) -> bool:
    return not shape.IsNull() and bool(ocp("BRepCheck").BRepCheck_Analyzer(shape).IsValid())
