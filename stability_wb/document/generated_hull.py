"""The parametric hull object."""

from typing import Any

import FreeCAD
import Part

from stability_wb.document.hull_shape import hull_solid
from stability_wb.document.proxy import Proxy, assign, edit
from stability_wb.errors import StabilityError
from stability_wb.formats.freecad.generated_form import CONTROLS, controls_of, form_of
from stability_wb.formats.freecad.schema import defaults, values_of


class HullProxy(Proxy):
    KIND = "Hull"
    TYPE = "Part::FeaturePython"

    def applicable(self, obj: Any) -> dict[str, bool]:
        return dict.fromkeys(CONTROLS, not obj.UsualForm)

    def execute(self, obj: Any) -> None:
        """A problem is shown, not raised, which would print a traceback."""
        try:
            form = form_of(values_of(obj))
            obj.Shape = hull_solid(form)
        except StabilityError as error:
            obj.Shape = Part.Shape()  # the old shape would pass for the new particulars
            FreeCAD.Console.PrintWarning(f"{obj.Label}: {error}\n")
            assign(obj, {"Problem": str(error)})
            return
        edit(obj, Problem="", **(controls_of(form) if obj.UsualForm else {}))


def make_hull(document: Any, label: str = "Hull", **values: Any) -> Any:
    """Add a generated hull; by default that of the example container ship.

    It gets its shape when the document is recomputed. If it cannot, its `Problem` says why.

    Parameters
    ----------
    document : FreeCAD.Document
        The document to add it to.
    label : str
        The hull's name.
    **values
        Its properties, as the like fields of `HullForm`: `Length`, `Breadth`, `Depth` and `Draft`
        in m, `BlockCoefficient`, `LCB` in per cent of the length forward of midships, and `Bulb`.
        `BilgeRadius` in m, `ParallelBody`, `Flare` and `Transom` follow from those unless given.

    Returns
    -------
    document object
        The hull.

    Raises
    ------
    InputError
        If a property is not known, or cannot take its value.
    """
    if any(name in values for name in CONTROLS):
        usual = form_of(defaults("Hull") | values | {"UsualForm": True})
        values = {"UsualForm": False, **controls_of(usual), **values}
    return HullProxy.create(document, label, **values)
