"""What the workbench's document objects share. Their state is all in properties.

The module and class names of a proxy are part of the file format.
"""

import importlib
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, ClassVar

import FreeCAD

from stability_wb.errors import InputError
from stability_wb.formats.freecad.model import solid_names
from stability_wb.formats.freecad.schema import (
    FORMAT_VERSION,
    HIDDEN,
    LENGTHS,
    LISTING,
    READ_ONLY,
    SCHEMA,
    Property,
    Values,
    as_lines,
    kind_of,
    values_of,
)
from stability_wb.model.checks import suggestion
from stability_wb.model.ship import listed_names

# Named, not imported: this layer must load where there is no GUI.
_VIEWS = "stability_wb.gui.view_providers"
_JSON = ("Table", "Record")
_exact_labels = ContextVar("exact_labels", default=False)


class Stateless:
    """Saves nothing of its own, under the names that FreeCAD 0.20 and 1.0 ask by."""

    def dumps(self) -> None:
        return None

    def loads(self, _state: Any) -> None:
        return None

    __getstate__, __setstate__ = dumps, loads


class Proxy(Stateless):
    KIND: ClassVar[str]
    TYPE: ClassVar[str] = "App::FeaturePython"

    @classmethod
    def create(cls, document: Any, label: str, **values: Any) -> Any:
        """Add an object of this kind, with properties given as for `edit`."""
        obj = document.addObject(cls.TYPE, cls.KIND)
        obj.Proxy = cls()
        obj.Proxy.onDocumentRestored(obj)
        if FreeCAD.GuiUp:
            importlib.import_module(_VIEWS).attach_view(obj)
        try:
            edit(obj, Label=label, **values)
        except InputError:
            document.removeObject(obj.Name)
            raise
        return obj

    def onDocumentRestored(self, obj: Any) -> None:
        """Add the properties that the object lacks, being new or from an earlier release."""
        identity = (
            Property("StabilityType", "String", self.KIND, flags=READ_ONLY | HIDDEN),
            Property("FormatVersion", "Integer", FORMAT_VERSION, flags=READ_ONLY | HIDDEN),
        )
        for each in (*SCHEMA[self.KIND], *identity):
            if each.name not in obj.PropertiesList:
                _add_property(obj, each)
        self.onChanged(obj, "")

    def onChanged(self, obj: Any, _name: str) -> None:
        """Hide the properties that do not apply."""
        if "FormatVersion" in obj.PropertiesList and not obj.Document.Restoring:
            for name, shown in self.applicable(obj).items():
                if ("Hidden" in obj.getEditorMode(name)) == shown:
                    obj.setEditorMode(name, [] if shown else ["Hidden"])

    def allowDuplicateLabel(self, _obj: Any) -> bool:
        return _exact_labels.get()

    def applicable(self, obj: Any) -> dict[str, bool]:
        return {}

    def execute(self, obj: Any) -> None:
        """Most objects only hold data."""

    def edited(self, obj: Any, names: Collection[str]) -> None:
        """Called when `edit` has set these properties."""


def _add_property(obj: Any, declared: Property) -> None:
    name, kind, default, group, tooltip, flags = declared
    initial = list(default) if kind == "Enumeration" else _stored(kind, default)
    if kind in _JSON:
        kind, flags = "StringList", HIDDEN
    obj.addProperty(f"App::Property{kind}", name, group, tooltip, flags)
    setattr(obj, name, initial)


@contextmanager
def exact_labels() -> Iterator[None]:
    """Let a ship's members keep their names when another ship in the document has the same."""
    token = _exact_labels.set(True)
    try:
        yield
    finally:
        _exact_labels.reset(token)


def edit(obj: Any, **values: Any) -> Any:
    """Set properties of one of the workbench's objects.

    Parameters
    ----------
    obj : document object
        A ship, a bulkhead, a condition, or a generated or reshaped hull.
    **values
        By the names of the properties, with lengths and points in m. Tables are lists of dicts
        with the ship file's keys. `Rules` is a list of names, or one string with commas.

    Returns
    -------
    document object
        `obj`.

    Raises
    ------
    InputError
        If a property is not known, or cannot take its value.
    """
    kinds = {each.name: each.kind for each in SCHEMA[kind_of(obj)]} | {"Label": "String"}
    for name, value in values.items():
        if name not in kinds:
            raise InputError(f"'{obj.Label}' has no property '{name}'. {suggestion(name, kinds)}")
        try:
            assign(obj, {name: _stored(kinds[name], value)})
        except (TypeError, ValueError, AttributeError) as error:
            raise InputError(f"{name} of '{obj.Label}' cannot be {value!r}: {error}") from None
    if "Solids" in kinds:
        assign(obj, {"Solids": solids_in(obj.Document, values_of(obj))})
    obj.Proxy.edited(obj, values.keys())
    return obj


def solids_in(document: Any, values: Values) -> list[Any]:
    """The objects that the tables name. They are linked, so that their changes are followed."""
    tables = [values.get(name, ()) for name in ("Compartments", "Lightship", "Weights")]
    return list(filter(None, map(document.getObject, dict.fromkeys(solid_names(tables)))))


def assign(obj: Any, values: Mapping[str, Any]) -> None:
    """Set only what differs, so that nothing is touched or recomputed for no reason."""
    for name, value in values.items():
        present = getattr(obj, name)
        if getattr(present, "Value", present) != value:
            setattr(obj, name, value)


def owner_of(obj: Any) -> Any:
    """The ship that `obj` is, belongs to, or is the hull of; None if there is none."""
    return next((each for each in (obj, *obj.InListRecursive) if kind_of(each) == "Ship"), None)


def add_member(ship: Any, obj: Any, folder: str) -> Any:
    """Put an object in the ship, in a group with the others of its kind."""
    name = f"{ship.Name}{folder}"
    group = next((each for each in ship.Group if each.Name.startswith(name)), None)
    if group is None:
        group = ship.Document.addObject("App::DocumentObjectGroup", name)
        group.Label = folder
        ship.addObject(group)
        # The lists of compartments and openings come last, so a script finds the rest in place.
        assign(ship, {"Group": sorted(ship.Group, key=lambda each: kind_of(each) == LISTING)})
    group.addObject(obj)
    return obj


def _stored(kind: str, value: Any) -> Any:
    if kind in LENGTHS:
        if kind == "Length" and not value >= 0:
            raise ValueError("it must be 0 or more")
        return 1000 * float(value)
    if kind == "VectorDistance":
        return FreeCAD.Vector(*(1000 * float(coordinate) for coordinate in value))
    if kind in _JSON:
        return as_lines(value if kind == "Table" else [value])
    if kind == "StringList":
        return list(listed_names(value))
    return list(value) if kind == "LinkListGlobal" else value
