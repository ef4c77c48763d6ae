"""The properties of the workbench's document objects. Their names are part of the file format.

Only properties are used here, so it serves FreeCAD's objects and those read from a saved document.
"""

import json
from collections.abc import Sequence
from typing import Any, NamedTuple

from stability_wb.design.reshaping.reshape import LAWS
from stability_wb.errors import InputError
from stability_wb.geometry.axes import DIRECTIONS
from stability_wb.model.condition import FREE_SURFACE_METHODS
from stability_wb.model.ship import PLAIN_PARTICULARS
from stability_wb.model.ship_fields import Particular

FORMAT_VERSION = 1
READ_ONLY, HIDDEN, OUTPUT = 1, 4, 8
LENGTHS = ("Length", "Distance")

Values = dict[str, Any]


class Property(NamedTuple):
    """kind: the type without 'App::Property'; or 'Table', a list of dicts, or 'Record', one dict.

    Those two are stored as lines of JSON, with the keys and units of the ship file.
    default: with lengths in metres; for an Enumeration its choices, of which the first is chosen.
    """

    name: str
    kind: str
    default: Any
    group: str = "Base"
    tooltip: str = ""
    flags: int = 0

    @property
    def initial(self) -> Any:
        return self.default[0] if self.kind == "Enumeration" else self.default


def particular_property(declared: Particular) -> Property:
    """The property of a ship object that holds one of its particulars."""
    kind, tip = "Float", declared.full_tip
    if declared.unit == "m":
        kind = "Length" if declared.low >= 0 else "Distance"
    elif declared.unit:  # FreeCAD shows the unit of a length only
        tip += f" ({declared.unit})"
    return Property(declared.stored, kind, declared.default or 0.0, "Particulars", tip)


_SOLIDS = Property("Solids", "LinkListGlobal", (), tooltip="What the tables name", flags=HIDDEN)
_END = "Its x in ship axes; with both at 0, they follow the hull"
_UP_FIRST = ("+z", *(direction for direction in DIRECTIONS if direction != "+z"))
# The kinds of row that the tree lists, with their tables; and the kind of a folder of them.
LISTED_TABLES = {"Compartment": "Compartments", "Opening": "Openings"}
LISTING = "Listing"

SCHEMA = {
    "Ship": (
        Property(
            "Hull", "LinkListGlobal", (), "Hull", "The solids or meshes that keep the sea out"
        ),
        Property("HullCount", "Integer", 0, "Hull", "Shows that one was deleted", HIDDEN),
        Property("Faces", "Record", {}),
        Property("Half", "Enumeration", ("auto", "yes", "no"), "Hull", "Mirror a half hull"),
        Property(
            "Unit", "Enumeration", ("mm", "m", "ft", "in"), "Axes", "What 1 mm here stands for"
        ),
        Property("Scale", "Float", 1.0, "Axes", "Size of the ship over size of the model"),
        Property("Bow", "Enumeration", tuple(DIRECTIONS), "Axes", "The direction that is forward"),
        Property("Up", "Enumeration", _UP_FIRST, "Axes", "The direction that is upward"),
        Property("Origin", "VectorDistance", (0, 0, 0), "Axes", "Zero of x, centreline, baseline"),
        *map(particular_property, PLAIN_PARTICULARS.values()),
        Property("FollowHull", "Bool", True, "Particulars", "Measure perpendiculars and depth"),
        Property("AftPerpendicular", "Distance", 0.0, "Particulars", _END),
        Property("ForwardPerpendicular", "Distance", 0.0, "Particulars", _END),
        Property("Depth", "Length", 0.0, "Particulars", "Moulded, amidships"),
        Property("Superstructures", "LinkListGlobal", (), "Rules", "Windage without buoyancy"),
        Property(
            "BuoyantSuperstructures",
            "LinkListGlobal",
            (),
            "Rules",
            "Enclosed: windage and buoyancy",
        ),
        Property("Rules", "StringList", (), "Rules", "The sets that apply; none for the IS Code"),
        Property("Inputs", "Record", {}),
        Property("Outline", "Record", {}),
        Property("Solas", "Record", {}),
        Property("Compartments", "Table", ()),
        Property("Openings", "Table", ()),
        Property("Lightship", "Table", ()),
        Property("Damages", "Table", ()),
        _SOLIDS,
    ),
    "Condition": (
        Property("Weights", "Table", ()),
        Property("Fills", "Table", ()),
        Property("WithLightship", "Bool", True, "Loading", "Add the ship's lightship"),
        Property("FreeSurface", "Enumeration", tuple(FREE_SURFACE_METHODS), "Loading", "Method"),
        Property("Rule98", "Bool", False, "Loading", "Take tanks at 98 % or more as full"),
        Property("Inputs", "Record", {}),
        _SOLIDS,
    ),
    "Bulkhead": (
        Property("Axis", "Enumeration", ("x", "y", "z"), "Place", "The axis that it stands across"),
        Property("Position", "Distance", 0.0, "Place", "In ship axes"),
        Property("ByFrame", "Bool", False, "Place", "Stand on a frame"),
        Property("Frame", "Float", 0.0, "Place", "Counted from the aft perpendicular"),
        Property("Mirrored", "Bool", False, "Place", "Is mirrored across the centreline"),
        Property("Fixed", "Bool", False, "Place", "Proposals leave it where it is"),
        Property("Shaped", "Bool", False, "Place", "Follows its Surface, not a plane"),
        Property("Surface", "LinkGlobal", None, "Place", "A surface, a sketch or a datum plane"),
        Property("Face", "String", "", "Place", "The one face of it to follow, such as Face3"),
        Property("FaceCount", "Integer", 0, "Place", "Shows that its faces have changed", HIDDEN),
        Property("Extent", "Record", {}),
    ),
    "Hull": (
        Property("Length", "Length", 216.0, "Particulars", "Between perpendiculars"),
        Property("Breadth", "Length", 35.0, "Particulars", "Moulded"),
        Property("Depth", "Length", 16.6, "Particulars", "Moulded"),
        Property("Draft", "Length", 9.85, "Particulars", "At which CB and LCB hold"),
        Property("BlockCoefficient", "Float", 0.65, "Particulars", "CB"),
        Property("LCB", "Float", -1.5, "Particulars", "Per cent of the length forward of midships"),
        Property("Bulb", "Bool", True, "Form", "A bulbous bow"),
        Property("UsualForm", "Bool", True, "Form", "Let CB choose the four controls of form"),
        Property("BilgeRadius", "Length", 0.0, "Form", "Amidships"),
        Property("ParallelBody", "Float", 0.0, "Form", "Share of the length"),
        Property("Flare", "Float", 0.0, "Form", "0 for a wall-sided bow, 1 for strong flare"),
        Property("Transom", "Float", 0.0, "Form", "Its breadth at the deck over the ship's"),
        Property("Problem", "String", "", "Status", "Why there is no shape", READ_ONLY | OUTPUT),
    ),
    "ReshapedHull": (
        Property("Parent", "LinkGlobal", None, "Base", "The ship whose hull is reshaped"),
        Property("Draft", "Length", 0.0, "Base", "Where targets hold; 0 for the design draught"),
        Property("Length", "Length", 0.0, "Scaling", "Between perpendiculars; 0 to keep it"),
        Property("Breadth", "Length", 0.0, "Scaling", "0 to keep it"),
        Property("NewDraft", "Length", 0.0, "Scaling", "0 to keep it"),
        Property("CP", "Float", 0.0, "Sections", "Prismatic coefficient; 0 to keep it"),
        Property("MoveLCB", "Bool", False, "Sections", "Move the centre of buoyancy"),
        Property("LCB", "Distance", 0.0, "Sections", "Its x in ship axes, after scaling"),
        Property("ParallelBody", "Distance", 0.0, "Sections", "Added to the parallel body"),
        Property("CVP", "Float", 0.0, "Waterplanes", "Vertical prismatic coefficient; 0 to keep"),
        Property("Law", "Enumeration", LAWS, "Waterplanes", "How the waterplanes move"),
        Property("Protected", "Table", ()),
        Property("FloatsAt", "Length", 0.0, "Status", "The new draught", READ_ONLY | OUTPUT),
        Property("Problem", "String", "", "Status", "Why there is no shape", READ_ONLY | OUTPUT),
        Property("Digest", "String", "", "Status", "Of what it was made from", HIDDEN | OUTPUT),
    ),
    LISTING: (Property("Lists", "String", "", flags=READ_ONLY | HIDDEN),),
    "ListedCompartment": (Property("Row", "Record", {}),),
    "ListedOpening": (Property("Row", "Record", {}),),
}
DECK_ADDED = "DeckAdded"  # a flag on a solid that the workbench closed with a deck of its own
HULL_KINDS = ("Hull", "ReshapedHull")


def kind_of(obj: Any) -> str:
    """A key of SCHEMA; empty for an object that is not the workbench's."""
    return "" if obj.TypeId.startswith("App::Link") else getattr(obj, "StabilityType", "")


def defaults(kind: str) -> Values:
    return {"Label": kind} | {each.name: each.initial for each in SCHEMA[kind]}


def values_of(obj: Any) -> Values:
    """The properties, with lengths in metres and tables as dicts; missing ones by default."""
    if obj.FormatVersion > FORMAT_VERSION:
        raise InputError(f"'{obj.Label}' was saved by a later release. Update Stability to use it.")
    present = set(obj.PropertiesList)
    found = {p.name: _value(obj, p) for p in SCHEMA[kind_of(obj)] if p.name in present}
    return defaults(kind_of(obj)) | found | {"Label": obj.Label}


def members(ship: Any, kind: str) -> list[Any]:
    """The ship's objects of one kind, also those in groups within it."""
    found, waiting, seen = [], list(reversed(ship.Group)), set()
    while waiting:
        obj = waiting.pop()
        if obj.Name in seen:
            continue
        seen.add(obj.Name)
        if kind_of(obj) == kind:
            found.append(obj)
        elif obj.TypeId.startswith("App::DocumentObjectGroup") and kind_of(obj) != "Ship":
            waiting.extend(reversed(obj.Group))
    return found


def as_lines(rows: Sequence[Values]) -> list[str]:
    if not all(isinstance(row, dict) for row in rows):
        raise TypeError("each row must be a dict")
    return [json.dumps(row, default=lambda array: array.tolist()) for row in rows]


def _value(obj: Any, declared: Property) -> Any:
    value = getattr(obj, declared.name)
    if declared.kind in LENGTHS:
        return round(float(value) / 1000, 12)
    if declared.kind == "VectorDistance":
        return tuple(round(coordinate / 1000, 12) for coordinate in value)
    if declared.kind not in ("Table", "Record"):
        return value
    try:
        rows = [json.loads(line) for line in value]
        if all(isinstance(row, dict) for row in rows):
            return rows if declared.kind == "Table" else next(iter(rows), {})
    except (ValueError, RecursionError):
        pass
    raise InputError(f"The {declared.name} of '{obj.Label}' are damaged. Enter them again.")
