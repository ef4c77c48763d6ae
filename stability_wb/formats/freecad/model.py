"""From the workbench's document objects to a Ship, by way of the ship file's tables."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, NamedTuple, NoReturn, Protocol

import numpy as np

from stability_wb.errors import InputError, within
from stability_wb.formats.freecad.object_tree import body_of, is_outline, outline_frame
from stability_wb.formats.freecad.schema import (
    DECK_ADDED,
    HULL_KINDS,
    Values,
    defaults,
    kind_of,
    members,
    particular_property,
    values_of,
)
from stability_wb.formats.ship.geometry import Geometry
from stability_wb.formats.ship.reader import MIRROR_SUFFIX, with_contents
from stability_wb.formats.toml_table import TomlTable
from stability_wb.geometry.arrays import Floats
from stability_wb.geometry.axes import METRES_PER_UNIT, Axes
from stability_wb.geometry.mesh import Mesh
from stability_wb.geometry.repair import Repair
from stability_wb.model.arrangement.divided import with_divided_kept
from stability_wb.model.arrangement.outlined import as_plane, outlined_surface
from stability_wb.model.basis import CLOSED_BEFORE
from stability_wb.model.hull import Hull
from stability_wb.model.plausibility import with_doubts
from stability_wb.model.ship import PLAIN_PARTICULARS, Ship, listed_names
from stability_wb.store import per_mesh

NAMING_KEYS = ("mesh", "inside", "outside")


class Mesher(Protocol):
    """Reads objects at once, and returns the slow rest of the work, which any thread may do."""

    def hull(
        self, objects: Sequence[Any], name: str, axes: Axes, half: str
    ) -> Callable[[], Hull]: ...

    def surface(self, objects: Sequence[Any], axes: Axes) -> Callable[[], Mesh]: ...

    def face_count(self, solid: Any) -> int: ...

    def lines(self, sketch: Any) -> list[Floats]:
        """Points (n, 3) along each of its wires, in millimetres and under its own placement."""


class Edit(NamedTuple):
    """New values for the object of this kind and Name. With a Name that none has, a new object;
    with no values, the object is removed.
    """

    kind: str
    name: str
    values: Values | None


@dataclass(frozen=True, eq=False)
class Model:
    """The properties of a ship, and of its bulkheads and conditions by their Names."""

    ship: Values
    bulkheads: Mapping[str, Values]
    conditions: Mapping[str, Values]

    @classmethod
    def of(cls, ship: Any) -> "Model":
        bulkheads = {each.Name: values_of(each) for each in members(ship, "Bulkhead")}
        conditions = {each.Name: values_of(each) for each in members(ship, "Condition")}
        return cls(values_of(ship), bulkheads, conditions)

    def edited(self, edits: Sequence[Edit]) -> "Model":
        """As it would be after `edits`."""
        ship, parts = self.ship, {"Bulkhead": {**self.bulkheads}, "Condition": {**self.conditions}}
        for kind, name, values in edits:
            if values is None:
                del parts[kind][name]
            elif kind == "Ship":
                ship = ship | values
            else:
                parts[kind][name] = parts[kind].get(name, defaults(kind)) | values
        return Model(ship, parts["Bulkhead"], parts["Condition"])

    def positions(self, ship: Ship) -> dict[str, float]:
        """Where each plane bulkhead stands."""
        found = {}
        for name, each in self.bulkheads.items():
            if not each["Shaped"]:
                with within(f"Bulkhead '{each['Label']}'"):
                    on_frame = each["ByFrame"] and each["Axis"] == "x"
                    found[name] = ship.frame_x(each["Frame"]) if on_frame else each["Position"]
        return found


def axes_of(ship: Values) -> Axes:
    scale = 1000 * METRES_PER_UNIT[ship["Unit"]] * ship["Scale"]
    return Axes("m", scale, ship["Bow"], ship["Up"], ship["Origin"])


def hull_entries(ship: Values) -> list[Any]:
    """The linked objects, with any chosen faces, if all are there and in order."""
    if len(ship["Hull"]) < max(1, ship["HullCount"]):
        raise InputError(
            f"A hull object of '{ship['Label']}' has been deleted. Undo that, or double-click the "
            "ship and choose its hull again."
        )
    for source in ship["Hull"]:
        if kind_of(source) in HULL_KINDS and source.Problem:
            raise InputError(f"'{source.Label}': {source.Problem}")
    faces = ship["Faces"]
    return [(o, listed_names(faces[o.Name])) if o.Name in faces else o for o in ship["Hull"]]


def earlier_repairs(objects: Sequence[Any]) -> tuple[Repair, ...]:
    """What was done to the hull's objects before they came into the document."""
    return (CLOSED_BEFORE,) if any(getattr(obj, DECK_ADDED, False) for obj in objects) else ()


def linked_features(model: Model) -> list[tuple[Any, Any]]:
    """Each feature of a Body that the ship links to, with that Body."""
    linked = [*model.ship["Hull"], *_solids_of(model)]
    return [(obj, body) for obj in linked if (body := body_of(obj))]


def feature_warnings(model: Model) -> tuple[str, ...]:
    return tuple(
        f"The ship follows the feature '{obj.Label}', and misses any later one of '{body.Label}'. "
        "Press Follow the Body in the results dock."
        for obj, body in linked_features(model)
    )


def _solids_of(model: Model) -> list[Any]:
    owners = model.ship, *model.conditions.values()
    houses = *model.ship["Superstructures"], *model.ship["BuoyantSuperstructures"]
    return [*houses, *(obj for each in owners for obj in each["Solids"])]


def solid_names(rows: Any) -> Iterator[str]:
    """The Names of the objects that rows of a table refer to, at any depth."""
    for key, value in rows.items() if isinstance(rows, dict) else enumerate(rows):
        if key in NAMING_KEYS:
            yield from map(str, value if isinstance(value, list | tuple) else [value])
        elif isinstance(value, dict | list | tuple):
            yield from solid_names(value)


def renamed_sides(row: Values, names: Mapping[str, str]) -> Values:
    """A compartment whose spaces call their bulkheads by other names."""

    def renamed(side: str) -> str:
        name = side[1:].removesuffix(MIRROR_SUFFIX)
        suffix = MIRROR_SUFFIX if side.endswith(MIRROR_SUFFIX) else ""
        return side[0] + names.get(name, f"deleted {name}") + suffix

    if not row.get("spaces"):
        return row
    return row | {
        "spaces": [s | {"sides": [*map(renamed, s.get("sides", ()))]} for s in row["spaces"]]
    }


def extent_of(bulkhead: Values, positions: Mapping[str, float]) -> Values:
    """Its limits by axis. An edge attached to another bulkhead stands where that does now."""
    extent = {
        a: list(bulkhead["Extent"][a])
        for a in "xyz"
        if a in bulkhead["Extent"] and a != bulkhead["Axis"]
    }
    for axis, end, name, sign in bulkhead["Extent"].get("ties", ()):
        if axis in extent and name in positions:
            extent[axis][end] = sign * positions[name]
    return extent


def prepare_ship(model: Model, mesher: Mesher) -> Callable[[], Ship]:
    """Read the linked objects now, and return the rest of the work, which touches no document."""
    values = model.ship
    with within(f"'{values['Label']}'"):
        axes = axes_of(values)
    make_hull = mesher.hull(hull_entries(values), values["Label"], axes, values["Half"])
    geometry = _LinkedGeometry(model, mesher, axes, make_hull)
    repairs = earlier_repairs(values["Hull"])
    warnings = feature_warnings(model)
    planar = {
        each["Label"]
        for each in model.bulkheads.values()
        if each["Shaped"] and each["Surface"] and (each["Face"] or is_outline(each["Surface"]))
    }
    above = [{"mesh": obj.Name} for obj in values["Superstructures"]]
    above += [{"mesh": obj.Name, "buoyant": True} for obj in values["BuoyantSuperstructures"]]

    def make() -> Ship:
        hull = with_doubts(make_hull())
        if repairs or warnings:
            hull = replace(hull, repairs=hull.repairs + repairs, warnings=hull.warnings + warnings)
        try:
            ship = Ship(hull, **particulars_of(values))
            ship = with_contents(ship, _tables(model, ship) | {"superstructure": above}, geometry)
        except (TypeError, KeyError, IndexError, AttributeError) as error:
            raise InputError(f"A table of '{values['Label']}' is damaged ({error!r}).") from None
        if planar:
            planes = (as_plane(b, hull.mesh) if b.name in planar else b for b in ship.bulkheads)
            ship = replace(ship, bulkheads=tuple(planes))
        return _with_parts_kept(ship)

    return make


def _with_parts_kept(ship: Ship) -> Ship:
    """A sketch or a property can be edited with no command of the workbench to split the tanks."""
    if not any(anchor.sides for each in ship.compartments for anchor in each.spaces):
        return ship
    try:
        kept, warnings = with_divided_kept(ship)
    except InputError:  # it is named when the compartments are used
        return ship
    if not warnings:
        return ship
    return replace(kept, hull=replace(ship.hull, warnings=ship.hull.warnings + warnings))


def particulars_of(ship: Values) -> Values:
    """The name and the particulars in a ship's properties, as arguments of `Ship`."""
    given = {"name": ship["Label"], "perpendiculars": perpendiculars_of(ship)}
    given["depth"] = None if ship["FollowHull"] else ship["Depth"] or None
    for name, declared in PLAIN_PARTICULARS.items():
        value = ship[declared.stored]
        given[name] = None if value == 0 and declared.default is None else value
    return given


def particular_values(ship: Ship) -> Values:
    """The properties that hold a ship's particulars: the reverse of `particulars_of`."""
    aft, forward = ship.ends if ship.depth is None else ship.perpendiculars or (0.0, 0.0)
    values = {
        "FollowHull": ship.perpendiculars is None and ship.depth is None,
        "AftPerpendicular": aft,
        "ForwardPerpendicular": forward,
        "Depth": ship.depth or 0.0,
    }
    for name, declared in PLAIN_PARTICULARS.items():
        value = getattr(ship, name) or 0.0
        is_length = particular_property(declared).kind == "Length"  # which is never negative
        values[declared.stored] = max(0.0, value) if is_length else value
    return values


def perpendiculars_of(ship: Values) -> tuple[float, float] | None:
    """None if they follow the hull. With both at 0 they do so even when the depth does not."""
    ends = ship.get("AftPerpendicular", 0.0), ship.get("ForwardPerpendicular", 0.0)
    return None if ship["FollowHull"] or not any(ends) else ends


def _tables(model: Model, ship: Ship) -> Values:
    values, positions = model.ship, model.positions(ship)
    labels = {name: each["Label"] for name, each in model.bulkheads.items()}
    bulkheads = []
    for name, each in model.bulkheads.items():
        row = {"name": each["Label"], "mirrored": each["Mirrored"], "fixed": each["Fixed"]}
        if each["Shaped"]:
            row["mesh"] = name
        else:
            row |= {"axis": each["Axis"], "position": positions[name], **extent_of(each, positions)}
        bulkheads.append(row)
    return {
        "bulkhead": bulkheads,
        "compartment": [renamed_sides(row, labels) for row in values["Compartments"]],
        "opening": list(values["Openings"]),
        "lightship": list(values["Lightship"]),
        "damage": list(values["Damages"]),
        "condition": [condition_table(each) for each in model.conditions.values()],
        "rules": list(values["Rules"]),
        "inputs": values["Inputs"],
        **values["Outline"],
        **({"solas": values["Solas"]} if values["Solas"] else {}),
    }


CONDITION_KEYS = {
    "Label": "name",
    "Weights": "weights",
    "Fills": "fills",
    "WithLightship": "with_lightship",
    "FreeSurface": "free_surface",
    "Rule98": "rule_98",
    "Inputs": "inputs",
}


def condition_table(condition: Values) -> Values:
    table = {key: condition[name] for name, key in CONDITION_KEYS.items()}
    return table | {key: list(table[key]) for key in ("weights", "fills")}


class _LinkedGeometry(Geometry):
    """In a document, `mesh` is the Name of a linked object, and no file is ever read."""

    def __init__(self, model: Model, mesher: Mesher, axes: Axes, hull: Callable[[], Hull]) -> None:
        self._solids = {
            obj.Name: mesher.hull([obj], f"'{obj.Label}'", axes, "no") for obj in _solids_of(model)
        }
        self._surfaces = {
            name: _prepare_surface(each, mesher, axes, hull)
            for name, each in model.bulkheads.items()
            if each["Shaped"] and each["Surface"] is not None
        }

    def mesh(self, key: str) -> Mesh:
        if key not in self._solids:
            raise InputError(f"the solid {key} has been deleted. Undo that, or remove its row.")
        return self._solids[key]().mesh

    def surface(self, item: TomlTable) -> Mesh | None:
        if "mesh" in item and item["mesh"] not in self._surfaces:
            raise InputError(
                f"The surface of {item.where} has been deleted. Undo that, or delete it too."
            )
        return self._surfaces[item["mesh"]]() if "mesh" in item else None

    def path(self, item: TomlTable) -> Any:
        raise InputError(f"{item.where} names a file, which a document may not.")


def _prepare_surface(
    bulkhead: Values, mesher: Mesher, axes: Axes, hull: Callable[[], Hull]
) -> Callable[[], Mesh]:
    source, face = bulkhead["Surface"], bulkhead["Face"]
    if face and bulkhead["FaceCount"] and bulkhead["FaceCount"] != mesher.face_count(source):
        return partial(_renumbered, bulkhead["Label"], source.Label)
    if not is_outline(source):
        return mesher.surface([(source, (face,)) if face else source], axes)
    outer, plane = (axes.matrix @ each for each in outline_frame(source))
    drawn = mesher.lines(source) if source.TypeId.startswith("Sketcher::") else []
    lines = [line @ outer[:3, :3].T + outer[:3, 3] for line in drawn]
    key = plane.tobytes(), tuple(line.tobytes() for line in lines)
    return lambda: _outlined(hull().mesh, *key)


def _renumbered(bulkhead: str, solid: str) -> NoReturn:
    raise InputError(
        f"'{solid}' has gained or lost faces, so bulkhead '{bulkhead}' may be on another one. "
        "Double-click the bulkhead, select its face, and press Follow selected surface."
    )


@per_mesh(256)
def _outlined(hull: Mesh, plane: bytes, lines: tuple[bytes, ...]) -> Mesh:
    """The same mesh for the same outline, so that the spaces beside it are remembered."""
    points = [np.frombuffer(line).reshape(-1, 3) for line in lines]
    return outlined_surface(hull, np.frombuffer(plane).reshape(4, 4), points)
