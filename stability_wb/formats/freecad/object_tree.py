"""Which shapes a FreeCAD object stands for, and where they are.

It reads properties only, so live objects and those of `fcstd` take the same path.
"""

import re
from collections.abc import Callable, Iterable, Iterator
from typing import Any, NamedTuple

import numpy as np

from stability_wb.errors import InputError
from stability_wb.geometry.arrays import Floats

MILLIMETRES_TO_METRES = np.diag([0.001, 0.001, 0.001, 1.0])
MAX_PARTS = 10_000
_MAX_DEPTH = 50
_ELEMENT = re.compile(r"(Face|Shell|Solid)([1-9]\d{0,8})")
_BINDER = "PartDesign::ShapeBinder"

_CONSTRUCTION_TYPES = (
    "App::Origin",
    "App::Plane",
    "Part::Datum",
    "Part::LocalCoordinateSystem",
    "PartDesign::CoordinateSystem",
    "PartDesign::Plane",
    _BINDER,
    "Sketcher::",
)
_DATUM_PLANES = ("PartDesign::Plane", "Part::DatumPlane", "App::Plane")
_HELPERS = (
    *_CONSTRUCTION_TYPES,
    "PartDesign::SubShapeBinder",
    "PartDesign::Line",
    "PartDesign::Point",
)
_INPUT_PROPERTIES = (
    *("Base", "BaseFeature", "Tool", "Tools", "Shapes", "Links"),
    *("Objects", "Sections", "Source", "Sources"),
)


class PlacedPart(NamedTuple):
    """An object that holds geometry.

    matrix: (4, 4), in millimetres. It takes the geometry, already under the object's own
    Placement, to the global frame. elements: those chosen, as ("Face", 3); none for the whole.
    """

    item: Any
    matrix: Floats
    elements: tuple[tuple[str, int], ...] = ()


def placed_parts(objects: Iterable[Any], has_faces: Callable[[Any], bool]) -> list[PlacedPart]:
    """The geometry that `objects` stand for, each piece once.

    An entry is an object, or an object and FreeCAD's names for parts of it, such as
    (object, ("Face3", "Body.Shell1")). has_faces: whether an object holds any surface.
    """
    parts: dict[tuple[Any, ...], PlacedPart] = {}
    count = 0
    for entry in objects:
        item, names = _with_names(entry)
        before, outer = count, _containers_matrix(item)
        for part in (p for name in names for p in _named_parts(item, name, outer, has_faces, 0)):
            count += 1
            if count > MAX_PARTS:
                raise InputError(f"{item.Label} has over {MAX_PARTS:,} parts. Choose the hull.")
            key = (id(part.item.Document), part.item.Name, (part.matrix + 0.0).tobytes())
            earlier = parts.get(key, part).elements
            elements = sorted({*earlier, *part.elements}) if earlier and part.elements else ()
            parts[key] = part._replace(elements=tuple(elements))
        if count == before:
            raise InputError(
                f"{item.Label} has no surfaces. Choose a solid or a mesh, or recompute it."
            )
    return list(parts.values())


def chosen_elements(part: PlacedPart, all_of: Callable[[str], list[Any]]) -> list[Any]:
    """The elements that `part` names. all_of: the shape's list of a kind, such as "Face"."""
    present = {kind: all_of(kind) for kind in {kind for kind, _ in part.elements}}
    for kind, number in part.elements:
        if number > len(present[kind]):
            raise InputError(f"{part.item.Label} has no {kind}{number}. Choose its faces again.")
    return [present[kind][number - 1] for kind, number in part.elements]


def rigid_move(frame: Floats, matrix: Floats) -> Floats | None:
    """The turn and shift that `matrix` is within `frame`; None if it also scales or reflects."""
    move = np.linalg.solve(frame, matrix)
    turn = move[:3, :3]
    is_rigid = np.abs(turn @ turn.T - np.eye(3)).max() < 1e-9 and np.linalg.det(turn) > 0
    return move if is_rigid else None


def final_objects(objects: Iterable[Any], has_faces: Callable[[Any], bool]) -> list[Any]:
    """Those of `objects` that have surfaces and are not merely inputs or members of the others."""
    bodies = [
        item for item in objects if not _is_folder(item) and _has_surfaces(item, has_faces, 0)
    ]
    used = {used.Name for item in bodies for used in (*_members(item), *_inputs(item))}
    return [item for item in bodies if item.Name not in used]


def body_of(item: Any) -> Any:
    """The Body of which this is a solid feature; None for any other object."""
    is_feature = item.TypeId.startswith("PartDesign::") and not item.TypeId.startswith(_HELPERS)
    bodies = (each for each in item.InList if each.TypeId == "PartDesign::Body")
    return next((each for each in bodies if item in each.Group), None) if is_feature else None


def is_outline(item: Any) -> bool:
    """A sketch or a datum plane, which has no surface of its own."""
    return bool(item.TypeId.startswith(("Sketcher::", *_DATUM_PLANES)))


def outline_frame(item: Any) -> tuple[Floats, Floats]:
    """The (4, 4) maps to global metres of a sketch's or a datum's shape, and of its plane."""
    # A plane of an origin is in no group: the Body or the Part links to that origin.
    origins = [each for each in item.InList if item in getattr(each, "OriginFeatures", ())]
    holders = [h for each in origins for h in each.InList if getattr(h, "Origin", None) == each]
    if holder := next((each for each in holders if not _is_link(each)), None):
        outer = MILLIMETRES_TO_METRES @ _containers_matrix(holder) @ _own_placement(holder)
    else:
        outer = MILLIMETRES_TO_METRES @ _containers_matrix(item)
    return outer, outer @ _own_placement(item)


def placement_matrix(placement: Any) -> Floats:
    """The (4, 4) matrix of a placement, by the Euler–Rodrigues formula for its quaternion."""
    *axis, w = np.divide(placement.Rotation.Q, np.linalg.norm(placement.Rotation.Q))
    cross = np.cross(np.eye(3), axis)
    matrix = np.eye(4)
    matrix[:3, :3] += 2 * w * cross + 2 * cross @ cross
    matrix[:3, 3] = tuple(placement.Base)
    return matrix


def _is_link(item: Any) -> bool:
    """Ask this first: a live link answers for the properties of its target too."""
    return bool(item.TypeId.startswith("App::Link"))


def _is_folder(item: Any) -> bool:
    return bool(item.TypeId.startswith("App::DocumentObjectGroup"))


def _is_container(item: Any) -> bool:
    """A group with a frame of its own: a Part, a Body or an assembly."""
    return not _is_link(item) and {"Group", "Placement"} <= set(item.PropertiesList)


def _holds_geometry(item: Any) -> bool:
    return not _is_link(item) and bool({"Shape", "Mesh"} & set(item.PropertiesList))


def _members(item: Any) -> list[Any]:
    if _is_link(item):
        return list(item.ElementList) if "ElementList" in item.PropertiesList else []
    return list(item.Group) if _is_container(item) or _is_folder(item) else []


def _inputs(item: Any) -> Iterator[Any]:
    """The objects that `item` replaces."""
    if _is_link(item):
        return
    # A mirror image or a scripted clone may stand beside its source; then that is left visible.
    always_replaces = (
        item.TypeId.startswith(("Part::", "PartDesign::"))
        and "Python" not in item.TypeId
        and item.TypeId != "Part::Mirroring"
    )
    for name in set(_INPUT_PROPERTIES) & set(item.PropertiesList):
        value = getattr(item, name)
        for entry in value if isinstance(value, list | tuple) else [value]:
            if hasattr(entry, "InList") and (
                always_replaces or not getattr(entry, "Visibility", True)
            ):
                yield entry


def _containers_matrix(item: Any) -> Floats:
    matrix = np.eye(4)
    for _ in range(_MAX_DEPTH):
        parents = [parent for parent in item.InList if item in _members(parent)]
        if not parents:
            return matrix
        item = min(parents, key=_is_folder)
        matrix = _own_matrix(item) @ matrix
    raise _circular(item)


def _circular(item: Any) -> InputError:
    return InputError(f"{item.Label} contains or links to itself. Remove the circular link.")


def _own_matrix(item: Any) -> Floats:
    matrix = _own_placement(item)
    if _is_link(item) and "ScaleVector" in item.PropertiesList:
        return matrix @ _scaling(item, item.ScaleVector)
    return matrix


def _own_placement(item: Any) -> Floats:
    return placement_matrix(item.Placement) if hasattr(item, "Placement") else np.eye(4)


def _scaling(item: Any, factors: Any) -> Floats:
    if not all(tuple(factors)):
        raise InputError(f"{item.Label} has a scale of zero. Correct its Scale property.")
    return np.diag([*factors, 1.0])


def _has_surfaces(item: Any, has_faces: Callable[[Any], bool], depth: int) -> bool:
    if item.TypeId.startswith(_CONSTRUCTION_TYPES):
        return False
    # A link is followed only when it is used, so that a broken one is reported and not skipped.
    if _is_link(item):
        return True
    if _holds_geometry(item):
        return has_faces(item)
    if depth > _MAX_DEPTH:
        raise _circular(item)
    return any(_has_surfaces(member, has_faces, depth + 1) for member in _members(item))


def _parts(
    item: Any, outer: Floats, has_faces: Callable[[Any], bool], depth: int
) -> Iterator[PlacedPart]:
    if depth > _MAX_DEPTH:
        raise _circular(item)
    if _holds_geometry(item):
        # A binder is construction within a body, but may be chosen by itself.
        if has_faces(item) if item.TypeId == _BINDER else _has_surfaces(item, has_faces, depth):
            yield PlacedPart(item, outer)
        return
    inner = outer @ _own_matrix(item)
    members = _members(item)
    if _is_link(item) and not members and "LinkedObject" in item.PropertiesList:
        for element in _array_elements(item):
            yield from _linked_parts(item, "", inner @ element, has_faces, depth)
        return
    for member in final_objects(_out_of_folders(members, depth), has_faces):
        yield from _parts(member, inner, has_faces, depth + 1)


def _with_names(entry: Any) -> tuple[Any, list[str]]:
    """An object and the names of parts of it, where "" is the whole."""
    item, names = entry if isinstance(entry, tuple) else (entry, "")
    if isinstance(names, str):
        return item, [names]
    return item, list(names) or [""]


def _named_parts(
    item: Any, name: str, outer: Floats, has_faces: Callable[[Any], bool], depth: int
) -> Iterator[PlacedPart]:
    """name: a path of members, each followed by a dot, and then an element or nothing."""
    if depth > _MAX_DEPTH:
        raise _circular(item)
    # FreeCAD 1.0 may put a lasting name, which starts with a semicolon, before the element.
    first, *deeper = [step for step in name.split(".") if not step.startswith(";")] or [name]
    if not deeper:
        parts = _parts(item, outer, has_faces, depth)
        yield from [_element_of(item, list(parts), first)] if first else parts
        return
    inner, members = outer @ _own_matrix(item), _members(item)
    if _is_link(item) and not members and "LinkedObject" in item.PropertiesList:
        elements = _array_elements(item)
        if first.isdecimal() and int(first) < len(elements):
            inner, name = inner @ elements[int(first)], ".".join(deeper)
        yield from _linked_parts(item, name, inner, has_faces, depth)
        return
    for index, member in enumerate(members):
        if first in (member.Name, f"${member.Label}", str(index)):
            yield from _named_parts(member, ".".join(deeper), inner, has_faces, depth + 1)
            return
    raise InputError(f"{item.Label} has no member {first}. Choose the hull again.")


def _element_of(item: Any, parts: list[PlacedPart], name: str) -> PlacedPart:
    element = _ELEMENT.fullmatch(name)
    if not element:
        raise InputError(f"{name} of {item.Label} is not a face, shell or solid. Choose those.")
    if len(parts) != 1 or parts[0].elements or parts[0].item.TypeId.startswith("Mesh::"):
        raise InputError(f"{name} of {item.Label} cannot be told apart. Choose the whole object.")
    return parts[0]._replace(elements=((element[1], int(element[2])),))


def _linked_parts(
    link: Any, name: str, frame: Floats, has_faces: Callable[[Any], bool], depth: int
) -> Iterator[PlacedPart]:
    if link.LinkedObject is None:
        raise InputError(f"The link {link.Label} points to nothing. Set its Linked Object.")
    target, paths = _with_names(link.LinkedObject)
    if not link.LinkTransform:
        frame = frame @ np.linalg.inv(_own_placement(target))
    if name:
        paths = [paths[0][: paths[0].rfind(".") + 1] + name]
    for path in paths:
        yield from _named_parts(target, path, frame, has_faces, depth + 1)


def _out_of_folders(members: list[Any], depth: int) -> list[Any]:
    found = {}
    for member in members:
        if depth > _MAX_DEPTH:
            raise _circular(member)
        inside = _out_of_folders(member.Group, depth + 1) if _is_folder(member) else [member]
        found.update({item.Name: item for item in inside})
    return list(found.values())


def _array_elements(link: Any) -> list[Floats]:
    """The matrices of a link array whose elements are not objects; one for a plain link."""
    if "ElementCount" not in link.PropertiesList or not link.ElementCount:
        return [np.eye(4)]
    # FreeCAD leaves the lists short for elements that were never placed or scaled.
    placements, scales = link.PlacementList, link.ScaleList
    return [
        (placement_matrix(placements[i]) if i < len(placements) else np.eye(4))
        @ _scaling(link, scales[i] if i < len(scales) else (1.0, 1.0, 1.0))
        for i in range(min(link.ElementCount, MAX_PARTS + 1))
    ]
