"""The form behind a generated hull object, live or saved, which needs no CAD kernel to mesh."""

import math
import re
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from stability_wb.errors import InputError
from stability_wb.formats.freecad.schema import kind_of, values_of
from stability_wb.geometry.axes import Axes
from stability_wb.geometry.hull_form import HullForm
from stability_wb.geometry.mesh import Mesh
from stability_wb.geometry.refinement import Tessellator
from stability_wb.geometry.sagitta import straddling
from stability_wb.model.hull import Hull
from stability_wb.model.hull_builder import build_hull
from stability_wb.store import remembered

CONTROLS = {
    "BilgeRadius": "bilge_radius",
    "ParallelBody": "parallel_body",
    "Flare": "flare",
    "Transom": "transom",
}
_MAIN = ("Length", "Breadth", "Depth", "Draft", "BlockCoefficient", "LCB", "Bulb")
_MILLIMETRES = 1000.0
_UNIT_DEFLECTION = 1 / 1100  # of the square root of the area: what a refinement of 1 stands for
# In the text of a shape: a bicubic B-spline surface, its numbers of poles and knots, and the rest.
_BICUBIC = re.compile(rb"(?m)^9 0 0 0 0 3 3 (\d+) (\d+) \d+ \d+ ([^A-Za-df-z]*?)\n\s*\n")


def form_of(values: Mapping[str, Any]) -> HullForm:
    """The form that the object's properties describe, with lengths in metres."""
    controls = {} if values["UsualForm"] else {key: values[name] for name, key in CONTROLS.items()}
    return HullForm(*(values[name] for name in _MAIN), **controls)


def controls_of(form: HullForm) -> dict[str, float]:
    return {name: form.controls[key] for name, key in CONTROLS.items()}


def values_of_form(form: HullForm) -> dict[str, Any]:
    """The properties that describe a form; controls only where it sets them."""
    main = (form.length, form.breadth, form.depth, form.draft, form.block_coefficient, form.lcb)
    given = {name: v for name, key in CONTROLS.items() if (v := getattr(form, key)) is not None}
    return dict(zip(_MAIN, (*main, bool(form.bulb)), strict=True)) | given


def generated_values(item: Any) -> dict[str, Any] | None:
    """The properties of a generated hull, as `form_of` takes them; None for any other object."""
    return values_of(item) if kind_of(item) == "Hull" else None


def generated_source(values: Mapping[str, Any] | None, shape_text: bytes) -> Tessellator | None:
    """The hull in millimetres and in its own frame, if its shape is still what `values` give.

    The control nets are compared, which also tells a shape that another release has generated.
    """
    try:
        form = None if values is None else form_of(values)
        if form is None or not _has_nets_of(form, shape_text):
            return None
    except (InputError, ValueError):
        return None
    return _tessellator(form)


@remembered(4)  # a file read again gets the same mesh, and all that is remembered of it
def generated_hull(form: HullForm, name: str) -> Hull:
    """The same hull as a generated object gives in FreeCAD."""
    return replace(build_hull([_tessellator(form)], name, Axes("mm")), form=form)


def _tessellator(form: HullForm) -> Tessellator:
    length, breadth, depth = form.length, form.breadth, form.depth
    unit = _UNIT_DEFLECTION * _MILLIMETRES * math.sqrt(2 * length * (breadth + depth))
    to_millimetres = np.diag([_MILLIMETRES] * 3 + [1.0])

    def tessellate(deflection: float) -> Mesh:
        refinement = float(np.clip(math.sqrt(unit / deflection), 0.25, 16))
        return straddling(form.mesh(refinement).transformed(to_millimetres), unit / refinement**2)

    return tessellate


def _has_nets_of(form: HullForm, shape_text: bytes) -> bool:
    nets = []
    for columns, rows, numbers in _BICUBIC.findall(shape_text):
        shape = int(columns), int(rows), 3
        nets.append(np.array(numbers.split()[: math.prod(shape)], float).reshape(shape))
    wanted = [patch.poles * (1, side, 1) for patch in form.surface.patches for side in (1, -1)]
    slack = 1e-7 * form.length
    return len(nets) == len(wanted) and all(
        any(n.shape == poles.shape and abs(n / _MILLIMETRES - poles).max() <= slack for n in nets)
        for poles in wanted
    )
