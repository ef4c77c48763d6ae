"""The parametric hull that is a reshaping of another ship's, and the ship on it."""

import hashlib
import math
from collections.abc import Mapping
from dataclasses import fields, replace
from typing import Any

import FreeCAD
import Mesh as FreeCADMesh
import Part

from stability_wb.design.reshaping.passing import lowered
from stability_wb.design.reshaping.reshape import Reshaped, Reshaping, reshape
from stability_wb.document.importing import add_ship
from stability_wb.document.meshing import LiveMesher, fingerprint
from stability_wb.document.proxy import Proxy, assign, edit
from stability_wb.document.reshaped_shape import ParentShape
from stability_wb.document.ship import FOLLOWERS, PROPOSED, ship_of
from stability_wb.document.solids import document_mesh, to_document
from stability_wb.errors import InputError, StabilityError
from stability_wb.formats.freecad.model import Model, hull_entries, prepare_ship
from stability_wb.formats.freecad.schema import Values, defaults, kind_of, values_of
from stability_wb.geometry.axes import Axes
from stability_wb.model import checks
from stability_wb.model.compartment import Cell

# Properties in which 0 stands for None.
_TARGETS = {
    "Draft": "draft",
    "Length": "length",
    "Breadth": "breadth",
    "NewDraft": "new_draft",
    "CP": "cp",
    "CVP": "cvp",
}
_FORM = ("Half", "FollowHull", *PROPOSED, *FOLLOWERS)  # what of the parent bears on the new hull


class ReshapedHullProxy(Proxy):
    KIND = "ReshapedHull"
    TYPE = "Part::FeaturePython"

    def applicable(self, obj: Any) -> dict[str, bool]:
        return {"LCB": obj.MoveLCB}

    def execute(self, obj: Any) -> None:
        """A problem is shown, not raised, which would print a traceback."""
        try:
            self._update(obj)
        except StabilityError as error:
            self._clear(obj)  # the old shape would pass for the new targets
            FreeCAD.Console.PrintWarning(f"{obj.Label}: {error}\n")
            assign(obj, {"Problem": str(error), "Digest": ""})

    def _update(self, obj: Any) -> None:
        if obj.Parent is None or kind_of(obj.Parent) != "Ship":
            raise InputError(
                "Its parent ship has been deleted. Undo that, or set Parent to a ship."
            )
        parent, reshaping = values_of(obj.Parent), _reshaping_of(values_of(obj))
        form = {name: parent[name] for name in _FORM}
        # Every change of the parent's loading comes here too, and must cost nothing.
        state = repr((fingerprint(hull_entries(parent)), form, reshaping))
        if (digest := hashlib.sha256(state.encode()).hexdigest()) == obj.Digest:
            return
        hull = {name: parent[name] for name in ("Label", "Hull", "HullCount", "Faces")}
        bare = prepare_ship(Model(defaults("Ship") | form | hull, {}, {}), LiveMesher())()
        self._build(obj, reshaped := reshape(bare, reshaping))
        edit(obj, Problem="", Digest=digest, FloatsAt=reshaped.draft)
        for ship in (each for each in obj.InList if kind_of(each) == "Ship"):
            FreeCAD.Console.PrintWarning(
                f"{obj.Label} has changed, and floats at {reshaped.draft:.3f} m. The particulars, "
                f"bulkheads and weights of '{ship.Label}' stay where they were: check them, or "
                "reshape the parent again.\n"
            )

    def _build(self, obj: Any, reshaped: Reshaped) -> None:
        parent = ParentShape(obj.Parent)
        if not parent.is_brep:
            raise InputError("The parent's hull is now a mesh. Reshape the parent again.")
        shape = parent.shape(reshaped)
        for warning in parent.hull(reshaped, shape).warnings:
            FreeCAD.Console.PrintWarning(f"{obj.Label}: {warning}\n")
        obj.Shape = shape

    def _clear(self, obj: Any) -> None:
        obj.Shape = Part.Shape()


class ReshapedMeshProxy(ReshapedHullProxy):
    TYPE = "Mesh::FeaturePython"

    def _build(self, obj: Any, reshaped: Reshaped) -> None:
        mesh = document_mesh(reshaped.hull.mesh.transformed(to_document(Axes())))
        mesh.Placement = obj.Placement
        obj.Mesh = mesh

    def _clear(self, obj: Any) -> None:
        empty = FreeCADMesh.Mesh()
        empty.Placement = obj.Placement
        obj.Mesh = empty


def reshape_ship(ship: Any, *, lower: tuple[str, float] | None = None, **targets: Any) -> Any:
    """Add a reshaped hull, and a ship on it with all that `ship` has.

    Parameters
    ----------
    ship : document object
        A ship, as `make_ship` returns it.
    lower : (str, float), optional
        The label of a condition, and the metres by which its KG falls.
    **targets
        The fields of `Reshaping`, with `protected` as dicts such as ``{"x": [210, math.inf]}``.

    Returns
    -------
    document object
        The new ship.

    Raises
    ------
    InputError
        If `ship` is not a ship, a target is not known or cannot be met, or the reshaped faces do
        not make a valid shape.
    """
    if kind_of(ship) != "Ship":
        raise InputError(f"'{ship.Label}' is not a ship. Create a ship on it first.")
    for name in targets:
        checks.named({each.name: each for each in fields(Reshaping)}, name, "target")
    targets["protected"] = _zones(targets.get("protected", ()))
    reshaping = Reshaping(**targets)
    document, label = ship.Document, f"{ship.Label} reshaped"
    document.recompute()
    carried = replace(reshape(ship_of(ship), reshaping).ship, name=label)
    if lower is not None:
        carried = lowered(carried, lower[0], checks.finite(lower[1], "The fall of KG"))
    parent = ParentShape(ship)
    proxy = ReshapedHullProxy if parent.is_brep else ReshapedMeshProxy
    hull = proxy.create(document, "Reshaped hull", Parent=ship, **_values_of(reshaping))
    document.recompute()
    if not hull.Digest:
        problem = hull.Problem or f"The hull of '{ship.Label}' could not be recomputed."
        document.removeObject(hull.Name)
        raise InputError(problem)
    for each in ship.Hull:
        each.Visibility = False
    return add_ship(hull, carried, half=parent.half if parent.is_brep else "no")


def _zones(rows: Any) -> tuple[Cell, ...]:
    def zone(row: Any) -> Cell:
        if isinstance(row, Cell):
            return row
        if not isinstance(row, Mapping) or not row.keys() <= {*"xyz"}:
            raise InputError(f"A protected zone is like {{'x': [210, inf], 'z': [0, 9]}}: {row!r}")
        return Cell(**row)

    return tuple(map(zone, rows))


def _values_of(reshaping: Reshaping) -> Values:
    zones = [
        {axis: getattr(each, axis) for axis in "xz" if getattr(each, axis) != (-math.inf, math.inf)}
        for each in reshaping.protected
    ]
    return {name: getattr(reshaping, key) or 0.0 for name, key in _TARGETS.items()} | {
        "MoveLCB": reshaping.lcb is not None,
        "LCB": reshaping.lcb or 0.0,
        "ParallelBody": reshaping.parallel_body,
        "Law": reshaping.law,
        "Protected": zones,
    }


def _reshaping_of(values: Values) -> Reshaping:
    targets: Values = {key: values[name] or None for name, key in _TARGETS.items()}
    return Reshaping(
        **targets,
        lcb=values["LCB"] if values["MoveLCB"] else None,
        parallel_body=values["ParallelBody"],
        law=values["Law"],
        protected=_zones(values["Protected"]),
    )
